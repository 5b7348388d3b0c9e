"""The small picture under a slider."""

from urllib.parse import quote

import numpy as np

from popproj.charts import palette
from popproj.model.arrays import Array
from popproj.model.rounding import whole
from popproj.scenarios.levers import Lever, levels_of
from popproj.scenarios.result import Result

YEARS_OBSERVED = 25
_WIDTH, _HEIGHT = 240, 36


def lever_path(result: Result, main_result: Result, lever: Lever) -> str:
    """An SVG of the last years observed, the main projection and the scenario."""
    names = [level.name for level in levels_of(lever.part)]
    history = result.baseline.history
    main, own = (
        np.mean([whole(each.projection).series[name][1:] for name in names], axis=0) for each in (main_result, result)
    )
    paths: dict[str, tuple[Array, Array]] = {palette.MAIN: (np.array(result.years[1:]), main)}
    if not np.allclose(own, main, rtol=0, atol=np.abs(main).max() / 2000):
        paths[palette.SCENARIO] = np.array(result.years[1:]), own
    known = [history.known(name, result.years[0]) for name in names]
    if known[0][0] and all(years == known[0][0] for years, _ in known):
        values = np.mean([values for _, values in known], axis=0)
        paths[palette.OBSERVED] = np.array(known[0][0][-YEARS_OBSERVED:]), values[-YEARS_OBSERVED:]
    paths = {colour: (x[np.isfinite(y)], y[np.isfinite(y)]) for colour, (x, y) in paths.items()}
    years, values = (np.concatenate(part) for part in zip(*paths.values(), strict=True))
    across = _WIDTH / max(np.ptp(years), 1)
    up = (_HEIGHT - 4) / max(np.ptp(values), 1e-6)
    lines = ""
    for colour, (x, y) in paths.items():
        points = np.stack([(x - years.min()) * across, _HEIGHT - 2 - (y - values.min()) * up], axis=1)
        lines += f"<polyline stroke='{quote(colour)}' points='{','.join(map(str, points.round(1).ravel().tolist()))}'/>"
    size = f"viewBox='0 0 {_WIDTH} {_HEIGHT}' preserveAspectRatio='none'"
    style = "fill='none' stroke-width='1.5'"
    return f"data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg' {size} {style}>{lines}</svg>"

"""In words: where the random paths lie in a year, and how many of them pass a value."""

import numpy as np

from popproj.charts import findings
from popproj.charts.scene import Scene
from popproj.formatting import WHOLE_PERCENT
from popproj.model.arrays import Array
from popproj.scenarios.measures import Measure
from popproj.text import Text


def chance_sentence(scene: Scene, measure: Measure, paths: Array, bands: Array, year: int, above: float | None) -> str:
    language = scene.language
    if year == scene.years[0] or np.isnan(bands).any():
        return Text(f"For {year} there are no random paths.", f"För {year} finns inga slumpade banor.")(language)
    span = findings.likely_span(measure, bands, year, language, wide=True) + "."
    if above is None:
        return span
    limit = above / (100 if measure.format.percent else 1)
    share = float(np.mean(paths > limit))
    # A thousand paths cannot tell a very small chance from none.
    side = "under " if share < 0.01 else Text("over ", "över ")(language) if share > 0.99 else ""
    chance, shown = side + WHOLE_PERCENT(min(max(share, 0.01), 0.99), language), measure.format(limit, language)
    return Text(
        f"{span} The chance that it exceeds {shown} is {chance}.",
        f"{span} Sannolikheten att överstiga {shown} är {chance}.",
    )(language)

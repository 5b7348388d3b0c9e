"""The curves of an assumption model as a chart."""

import numpy as np

from popproj.charts import palette
from popproj.charts.chart import Line, LineChart
from popproj.charts.scene import Scene
from popproj.scenarios.advanced.curves import AXIS_LABELS, Curves, Series
from popproj.scenarios.measures import SEX_LABELS

_BY_ROLE = {"scenario": palette.SCENARIO, "reference": palette.MAIN, "observed": palette.OBSERVED}
_BY_LABEL = {label: palette.SEXES[sex] for sex, label in SEX_LABELS.items()}


def curves_chart(scene: Scene, curves: Curves) -> LineChart:
    def line(place: int, series: Series) -> Line:
        name = series.label(scene.language)
        colour = _BY_ROLE.get(series.role) or _BY_LABEL.get(series.label)
        drawn = Line(name, series.x, np.array(series.y), colour or palette.category(place), name)
        return drawn._replace(label=None, style="thin") if series.role == "observed" else drawn

    unit = curves.unit(scene.language)
    references = [series.y for series in curves.series if series.role == "reference"]
    has_history = any(series.role == "observed" for series in curves.series)
    return LineChart(
        title=curves.title(scene.language),
        subtitle=scene.subtitle(unit[:1].upper() + unit[1:]) if unit else "",
        source=scene.source(),
        results=[scene.result],
        language=scene.language,
        format=curves.format,
        lines=[
            line(place, series)
            for place, series in enumerate(curves.series)
            if series.role != "scenario" or series.y not in references
        ],
        across=AXIS_LABELS[curves.by],
        projected_from=scene.years[0] if has_history else None,
        covers=[0] * curves.from_zero,
    )

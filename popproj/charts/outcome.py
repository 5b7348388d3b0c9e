"""A projection against its outcome, and what made the gap."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from popproj.charts import palette
from popproj.charts.chart import Line, LineChart
from popproj.charts.claims import largest_of
from popproj.charts.over_time import observed_line, result_line
from popproj.charts.plan import chart_of
from popproj.charts.scene import Scene
from popproj.formatting import COUNT
from popproj.planning.follow_up import CAUSES, FollowUp, gap_finding
from popproj.scenarios.measures import SUMMARY
from popproj.text import Text

_COLOURS = dict(zip(("births", "deaths", "net_migration"), palette.COMPONENTS.values(), strict=True))
_COLOURS["born_since"] = _COLOURS["births"]


def outcome_chart(scene: Scene, year: FollowUp) -> LineChart:
    population = SUMMARY["population"]
    first = scene.years[0]
    observed = observed_line(scene, population)
    lines = [result_line(scene, scene.result, population), observed._replace(label=observed.name, style="solid")]
    years = range(first - max(5, (year.year - first) // 2), year.year + 1)
    return chart_of(scene, gap_finding(year, scene.language).headline, population.label, lines, years)


def causes_chart(scene: Scene, years: Sequence[FollowUp]) -> LineChart | None:
    """Up to the last of `years`, for those whose gap is split as its gap is."""
    last = years[-1]
    language = scene.language
    if not last.causes:
        return None
    alike = [year for year in years if year.causes.keys() == last.causes.keys()]
    lines = []
    for cause in last.causes:
        effects = np.round([year.effects[cause] for year in alike])
        name = CAUSES[cause](language)
        if effects.any():
            lines.append(
                Line(name, [year.year for year in alike], effects, _COLOURS.get(cause, palette.OTHERS), name, "bars")
            )
    title = Text(f"No gap is left in {last.year}", f"Ingen avvikelse återstår {last.year}")
    if largest := largest_of({cause: round(effect) for cause, effect in last.effects.items()}):
        en, sv = CAUSES[largest]
        title = Text(f"{en} weighed most in the gap", f"{sv} vägde tyngst i avvikelsen")
    what = Text("Outcome less projection: what each cause has added", "Utfall minus framskrivning: varje orsaks bidrag")
    chart = chart_of(replace(scene, awaiting_bands=False), title(language), what, lines, scene.years, COUNT.difference)
    return replace(chart, projected_from=None) if lines else None

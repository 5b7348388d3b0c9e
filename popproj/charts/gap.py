"""Why a scenario differs from the reference: the gap, split into fertility, mortality and migration."""

from typing import NamedTuple

import numpy as np

from popproj.charts import palette
from popproj.charts.alternatives import COMPONENT_NAMES
from popproj.charts.chart import Line, LineChart
from popproj.charts.over_time import measured
from popproj.charts.scene import Scene, same
from popproj.model.arrays import Array
from popproj.scenarios.decomposition import decompose, gap_in_words
from popproj.scenarios.levers import Part
from popproj.scenarios.measures import Measure
from popproj.scenarios.result import Result
from popproj.text import Text


class Gap(NamedTuple):
    result: Result
    measure: Measure
    total: Array
    parts: dict[Part, Array]
    """Rounded so that they sum to the total."""


def explainable(scene: Scene) -> list[Result]:
    """The results whose gap can be split: those that differ from the reference, and share its baseline."""
    if scene.reference.baseline is not scene.baseline:
        return []
    return [each for each in scene.compared() if each.baseline is scene.baseline and not same(each, scene.reference)]


def gap_of(scene: Scene, measure: Measure, result: Result | None = None) -> Gap | None:
    """For one of the `explainable` results, by default the first."""
    result = result or next(iter(explainable(scene)), None)
    if result is None:
        return None
    reference, decimals = scene.reference, measure.format.decimals
    own, other = (np.round(measure.shown(each.projection), decimals) for each in (result, reference))
    exact = decompose(scene.baseline, result.scenario, reference.scenario, measure.exact)
    parts, largest = np.round(list(exact.values()), decimals), np.abs(list(exact.values())).argmax(axis=0)
    parts[largest, np.arange(len(own))] += own - other - parts.sum(axis=0)
    return Gap(result, measure, own - other, dict(zip(exact, parts, strict=True)))


def gap_chart(scene: Scene, gap: Gap) -> LineChart:
    language, year = scene.language, scene.years[-1]
    sizes = {part: abs(float(np.nan_to_num(values[-1]))) for part, values in gap.parts.items()}
    largest = max(sizes, key=sizes.__getitem__)
    en, sv = COMPONENT_NAMES[largest]
    title = Text(f"{en} weighs most in the gap in {year}", f"{sv}en väger tyngst i skillnaden år {year}")
    if not sizes[largest]:
        title = Text(f"The two do not differ in {year}", f"De två skiljer sig inte åt år {year}")
    own, reference, what = scene.name(gap.result), scene.name(scene.reference), measured(gap.measure, scene)
    lines = [
        Line(name := COMPONENT_NAMES[part](language), scene.years, values, palette.COMPONENTS[part], name, "bars")
        for part, values in gap.parts.items()
        if np.nan_to_num(values).any() or part == largest
    ]
    return LineChart(
        title=scene.title(title(language)),
        subtitle=Text(f"{what}: “{own}” less “{reference}”.", f"{what}: ”{own}” minus ”{reference}”.")(language),
        source=scene.source(),
        language=language,
        format=gap.measure.format.difference,
        lines=lines,
    )


def gap_sentence(scene: Scene, gap: Gap, year: int) -> str:
    parts = {part: float(values[scene.years.index(year)]) for part, values in gap.parts.items()}
    return gap_in_words(parts, gap.measure, year, (scene.name(gap.result), scene.name(scene.reference)), scene.language)

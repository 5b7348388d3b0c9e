"""Why a scenario differs from the reference: the gap, split into fertility, mortality and migration."""

from typing import NamedTuple

import numpy as np

from popproj.charts import palette
from popproj.charts.alternatives import COMPONENT_NAMES
from popproj.charts.chart import Line, LineChart
from popproj.charts.over_time import measured
from popproj.charts.scene import Scene, same
from popproj.formatting import ONE_DECIMAL
from popproj.model.arrays import Array
from popproj.scenarios.decomposition import Causes, causes_of, decompose, gap_in_words
from popproj.scenarios.levers import Part
from popproj.scenarios.measures import Measure
from popproj.scenarios.result import Result
from popproj.text import Text


class Gap(NamedTuple):
    result: Result
    measure: Measure
    total: Array
    parts: dict[Part, Array]
    """They sum to the total. Persons are whole."""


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
    total = measure.shown(result.projection) - measure.shown(scene.reference.projection)
    exact = decompose(scene.baseline, result.scenario, scene.reference.scenario, measure.exact)
    if measure.format.places:
        return Gap(result, measure, total, exact)
    parts = np.round(list(exact.values()))
    largest = np.abs(list(exact.values())).argmax(axis=0)
    parts[largest, np.arange(len(total))] += total - parts.sum(axis=0)
    return Gap(result, measure, total, dict(zip(exact, parts, strict=True)))


def causes_in(gap: Gap, place: int) -> Causes | None:
    parts = {part: float(values[place]) for part, values in gap.parts.items()}
    return causes_of(float(gap.total[place]), parts, gap.measure.format.places)


def _title(causes: Causes | None, year: int) -> Text:
    if causes is None or (causes.total and not causes.parts):
        return Text(f"The gap in {year} cannot be split", f"Skillnaden år {year} går inte att dela upp")
    if causes.is_slight and not causes.parts:
        return Text(f"The two hardly differ in {year}", f"De två skiljer sig knappt åt år {year}")
    if not causes.parts:
        return Text(f"The two do not differ in {year}", f"De två skiljer sig inte åt år {year}")
    en, sv = COMPONENT_NAMES[next(iter(causes.parts))]
    return Text(f"{en} weighs most in the gap in {year}", f"{sv}en väger tyngst i skillnaden år {year}")


def gap_chart(scene: Scene, gap: Gap) -> LineChart:
    language = scene.language
    measure = gap.measure
    what = measured(measure, scene)
    scale = 1
    written = measure.format.difference
    if measure.format.percent:
        what = measure.label(language) + Text(", percentage points", ", procentenheter")(language)
        scale = 100
        written = ONE_DECIMAL.difference
    drawn = [part for part, values in gap.parts.items() if (np.abs(values) > 1e-9).any()] or [next(iter(gap.parts))]
    names = {part: COMPONENT_NAMES[part](language) for part in drawn}
    subtitle = Text("{what}: “{own}” less “{reference}”.", "{what}: ”{own}” minus ”{reference}”.")
    return LineChart(
        title=scene.title(_title(causes_in(gap, -1), scene.years[-1])(language)),
        subtitle=subtitle(language, what=what, own=scene.name(gap.result), reference=scene.name(scene.reference)),
        source=scene.source(),
        results=(gap.result, scene.reference),
        language=language,
        format=written,
        lines=[
            Line(name, scene.years, gap.parts[part] * scale, palette.COMPONENTS[part], name, "bars")
            for part, name in names.items()
        ],
    )


def gap_sentence(scene: Scene, gap: Gap, year: int) -> str:
    names = scene.name(gap.result), scene.name(scene.reference)
    return gap_in_words(causes_in(gap, scene.years.index(year)), gap.measure, year, names, scene.language)

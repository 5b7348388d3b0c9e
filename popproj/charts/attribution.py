"""What goes under a chart or a table when it leaves the dashboard, where no slider shows what it assumes."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from popproj.charts.chart import Chart
from popproj.charts.scene import SOURCE
from popproj.scenarios.describe import ESTIMATED_GROUPS, caveats, changes_of, is_plain_variant, name_of
from popproj.scenarios.result import Result
from popproj.text import Language, Text

AnyChart = TypeVar("AnyChart", bound=Chart)
_OWN = Text(
    "Source: a scenario computed with popproj, not by SCB.",
    "Källa: ett scenario beräknat med popproj, inte av SCB.",
)
_BASED_ON = Text("Based on: ", "Underlag: ")
_ASSUMES = Text("“{name}” assumes: {changes}.", "”{name}” antar: {changes}.")


def attributed(chart: AnyChart) -> AnyChart:
    """The chart with a source that names the place, whose scenario it is, and every changed assumption."""
    source = full_source(chart.source, chart.results, chart.language, beside=chart.subtitle, notes=chart.notes)
    return replace(chart, source=source)


def credited(chart: AnyChart) -> AnyChart:
    """For a report, which lists the assumptions once. The source only says whose scenario it is."""
    if not any(map(_is_own, chart.results)):
        return chart
    source = f"{_OWN(chart.language)} {_based_on(chart.source, chart.language)}"
    return replace(chart, source=source)


def credit_of(result: Result, language: Language) -> str:
    """For a workbook, which has the word "Source" in a cell of its own and the assumptions on a sheet."""
    credit = result.baseline.credit(language)
    if not _is_own(result):
        return credit
    own = _OWN(language).removeprefix(SOURCE(language))
    return f"{own[0].upper()}{own[1:]} {_based_on(credit, language)}"


def full_source(
    source: str, results: Sequence[Result], language: Language, beside: str = "", notes: Sequence[Text] = ()
) -> str:
    """`beside` is the text that already goes with the figures, which may have named the place."""
    places = dict.fromkeys(result.baseline.region(language) for result in results)
    told = [f"{place}." for place in places if place not in beside]
    assumed = [text for result in results if (text := _assumptions(result, language))]
    if any(map(_is_own, results)):
        told += [_OWN(language), *assumed, _based_on(source, language) + "."]
    else:
        told += [source.rstrip(".") + ".", *assumed]
    told += [text(language) for result in results for text in caveats(result) if text != ESTIMATED_GROUPS]
    told += [note(language) for note in notes]
    return " ".join(dict.fromkeys(told)) if len(told) > 1 else source


def _is_own(result: Result) -> bool:
    """Whether it is anything but one of the projections that its baseline's credit answers for."""
    baseline = result.baseline
    scenario = result.scenario
    return not is_plain_variant(scenario) or (baseline.official and not baseline.variants[scenario.variant].official)


def _based_on(source: str, language: Language) -> str:
    """A report's chart is `credited` before it is exported, and must not be credited twice."""
    credit = source.removeprefix(f"{_OWN(language)} {_BASED_ON(language)}").removeprefix(SOURCE(language))
    return _BASED_ON(language) + credit.rstrip(".")


def _assumptions(result: Result, language: Language) -> str:
    baseline = result.baseline
    scenario = result.scenario
    changes = [f"{setting}: {value}" for setting, value in changes_of(baseline, scenario, language)]
    if changes and is_plain_variant(scenario) and not scenario.name:
        changes = [baseline.variants[scenario.variant].description(language).rstrip(".")]
    name = name_of(baseline, scenario, language)
    return _ASSUMES(language, name=name, changes=" · ".join(changes)) if changes else ""

"""The report's first page: what a council needs to know of a projection, in sentences computed from it."""

import math

from popproj.charts import findings
from popproj.charts.claims import LikelySpan, change_of, likely_span_of
from popproj.charts.gap import gap_of, gap_sentence
from popproj.charts.plan import programme_effect_chart
from popproj.charts.scene import Scene, has, is_past_round
from popproj.charts.subjects import subject
from popproj.formatting import COUNT, WHOLE_PERCENT
from popproj.model.rounding import whole
from popproj.planning.service_findings import cost_finding, service_finding
from popproj.planning.services import services_of
from popproj.scenarios.measures import PLANNING_GROUPS, SUMMARY, Measure
from popproj.text import Language, Text

_MOST_SERVICES = 6
"""More would not fit on the page. The report's section on services has them all."""


def main_findings(scene: Scene) -> list[str]:
    language, population = scene.language, SUMMARY["population"]
    total = [_change(scene, population)]
    bands = scene.bands(population)
    if bands is not None and (likely := likely_span_of(scene.years[-1], bands[:, -1])):
        total.append(_likely(likely, language))
    gap = gap_of(scene, population)
    ages = [SUMMARY["age_0_19"], SUMMARY["age_20_64"], PLANNING_GROUPS["80-"]]
    shares = [SUMMARY["dependency_ratio"], SUMMARY["foreign_born_share"]]
    points = [
        _overtaken(scene),
        " ".join(total),
        _components(scene),
        gap_sentence(scene, gap, scene.years[-1]) if gap else "",
        f"{programme_effect_chart(scene, scene.years[-1]).title}."
        if scene.result.scenario.dwellings is not None
        else "",
        " ".join(_change(scene, measure) for measure in ages if has(scene.result, measure)),
        " ".join(_share(scene, measure) for measure in shares if has(scene.result, measure)),
    ]
    services = services_of(scene.baseline, scene.result.scenario.services)
    # Where the planner has given the places, the finding is what the council must act on.
    for service in sorted(services, key=lambda each: each.capacity is None)[:_MOST_SERVICES]:
        finding = service_finding(service, scene.result, language, scene.simulation, scene.years[-1])
        points.append(f"{finding.headline}." if service.capacity is None else str(finding))
    if cost := cost_finding(services, scene.result, language, scene.years[-1]):
        points.append(f"{cost.headline}.")
    return [point for point in points if point]


def _overtaken(scene: Scene) -> str:
    title, year = scene.baseline.title, scene.years[1]
    words = Text(
        f"This is an earlier projection, {title.en}: what was expected in {year}, not what happened.",
        f"Det här är en äldre framskrivning, {title.sv}: det som väntades {year}, inte det som hände.",
    )
    return words(scene.language) if is_past_round(scene.baseline) else ""


def _change(scene: Scene, measure: Measure) -> str:
    language = scene.language
    change = change_of(scene.years, measure.shown(scene.result.projection))
    sentence = Text(
        "{name} goes from {start} in {first} to {end} in {last}{change}.",
        "{name} går från {start} år {first} till {end} år {last}{change}.",
    )
    if measure.column != "population":
        sentence = Text("{name} goes from {start} to {end}{change}.", "{name} går från {start} till {end}{change}.")
    return sentence(
        language,
        name=subject(measure)(language),
        start=COUNT.rough(change.start, language),
        end=COUNT.rough(change.end, language),
        first=change.first_year,
        last=change.year,
        change="" if change.relative is None else f" ({WHOLE_PERCENT.difference(change.relative, language)})",
    )


def _likely(span: LikelySpan, language: Language) -> str:
    low, high = findings.ends_of(span, COUNT, language)
    sentence = Text(
        "In {some} futures out of {every} it ends between {low} and {high}.",
        "I {some} fall av {every} hamnar den mellan {low} och {high}.",
    )
    if low == high:
        sentence = Text(
            "In at least {some} futures out of {every} it ends at {low}.",
            "I minst {some} fall av {every} hamnar den på {low}.",
        )
    return sentence(language, some=span.some, every=span.every, low=low, high=high)


def _components(scene: Scene) -> str:
    series = whole(scene.result.projection).series
    births, deaths, moves = (series[name][1:].mean() for name in ("births", "deaths", "net_migration"))
    sentence = Text(
        "In an average year {} are born and {} die, and net migration is {}.",
        "Ett genomsnittligt år föds {} och dör {}, och flyttnettot är {}.",
    )
    counts = [COUNT.rough(count, scene.language) for count in (births, deaths)]
    return sentence(scene.language).format(*counts, COUNT.difference.rough(moves, scene.language))


def _share(scene: Scene, measure: Measure) -> str:
    language = scene.language
    change = change_of(scene.years, measure.shown(scene.result.projection))
    if math.isnan(change.end):
        return findings.blank_words(measure, change.year, language) + "."
    if measure.column == "dependency_ratio":
        sentence = Text(
            "For each person of working age there are {end} young and old in {last}, against {start} in {first}.",
            "På varje person i arbetsför ålder går det {end} yngre och äldre år {last}, mot {start} år {first}.",
        )
    else:
        sentence = Text(
            "The foreign-born share goes from {start} to {end}.", "Andelen utrikes födda går från {start} till {end}."
        )
    start, end = (measure.format.rough(value, language) for value in (change.start, change.end))
    return sentence(language, first=change.first_year, start=start, last=change.year, end=end)

"""The report's findings: what a council needs to know of a projection, in sentences computed from it."""

import math

from popproj.charts import findings
from popproj.charts.claims import LikelySpan, change_of, likely_span_of
from popproj.charts.gap import gap_of, gap_sentence
from popproj.charts.plan import programme_effect_chart, without_programme
from popproj.charts.scene import Scene, has, is_past_round, same
from popproj.charts.subjects import subject
from popproj.formatting import COUNT, WHOLE_PERCENT
from popproj.model.rounding import whole
from popproj.planning.oldest import age_mix_note
from popproj.planning.service_findings import cost_finding, service_finding
from popproj.planning.services import Service, services_of
from popproj.scenarios.events import Events
from popproj.scenarios.measures import PLANNING_GROUPS, SUMMARY, Measure
from popproj.scenarios.projecting import project
from popproj.scenarios.result import Result
from popproj.text import Language, Text, listed

_MOST_NAMED = 3
_MOST_SERVICES = 6
"""More would not fit on the page. The report's section on services has them all."""


def main_findings(scene: Scene) -> list[str]:
    """For the scene's last year. The first is on the whole population."""
    language = scene.language
    last = scene.years[-1]
    scenario = scene.result.scenario
    without = [without_programme(scene.result)] if scenario.dwellings is not None else []
    without += [_without_events(scene.result)] if scenario.events else []
    # Where the programme or the events are all that sets the scenario apart, their own sentence tells the gap.
    gap = None if any(same(each, scene.reference) for each in without) else gap_of(scene, SUMMARY["population"])
    shares = [SUMMARY["dependency_ratio"], SUMMARY["foreign_born_share"]]
    points = [
        _total(scene, last),
        _components(scene, last),
        gap_sentence(scene, gap, scene.years[-1]) if gap else "",
        f"{programme_effect_chart(scene, scene.years[-1]).title}." if scenario.dwellings is not None else "",
        _events(scene),
        _ages(scene, last),
        " ".join(_share(scene, measure) for measure in shares if has(scene.result, measure)),
    ]
    services = services_of(scene.baseline, scene.result.scenario.services)
    for service in _foremost(services):
        finding = service_finding(service, scene.result, language, scene.simulation, scene.years[-1])
        told = f"{finding.headline}." if service.capacity is None else str(finding)
        points.append(f"{told} {age_mix_note(service, scene.result, language, last)}".strip())
    if cost := cost_finding(services, scene.result, language, scene.years[-1]):
        points.append(f"{cost.headline}.")
    return [point for point in points if point]


def near_findings(scene: Scene, year: int) -> list[str]:
    """The same for an earlier year, with the services in brief."""
    services = _foremost(services_of(scene.baseline, scene.result.scenario.services))
    needs = [_need(scene, service, year) for service in services]
    points = [f"{_total(scene, year)} {_components(scene, year)}", _ages(scene, year), ". ".join(needs) + "."]
    return [point for point in points if point]


def _without_events(result: Result) -> Result:
    return project(result.baseline, result.scenario.changed(name="", events=None))


def _events(scene: Scene) -> str:
    """What they add together, with the children who are born to those who move."""
    events = scene.result.scenario.events
    language = scene.language
    if not events:
        return ""
    ends = [whole(each.projection).series["population"][-1] for each in (scene.result, _without_events(scene.result))]
    gain = ends[0] - ends[1]
    words = Text(
        "With {events}, the population in {year} is unchanged.", "Med {events} är folkmängden {year} oförändrad."
    )
    if gain > 0:
        words = Text(
            "With {events}, there are {count} more inhabitants in {year}.",
            "Med {events} blir invånarna {count} fler år {year}.",
        )
    elif gain < 0:
        words = Text(
            "With {events}, there are {count} fewer inhabitants in {year}.",
            "Med {events} blir invånarna {count} färre år {year}.",
        )
    count = COUNT.rough(abs(gain), language)
    return words(language, events=events_named(events, language), count=count, year=scene.years[-1])


def events_named(events: Events, language: Language) -> str:
    """As a part of a sentence. They are counted instead if they are many, or if any lacks a name."""
    names = list(dict.fromkeys(event.name for event in events))
    if not all(names) or len(names) > _MOST_NAMED:
        counted = Text(f"the {len(events)} assumed events", f"de {len(events)} antagna händelserna")
        return (counted if len(events) > 1 else Text("the assumed event", "den antagna händelsen"))(language)
    quoted = listed([Text("“{name}”", "”{name}”")(language, name=name) for name in names], language)
    kind = Text("the events", "händelserna") if len(names) > 1 else Text("the event", "händelsen")
    return f"{kind(language)} {quoted}"


def _need(scene: Scene, service: Service, year: int) -> str:
    """The places of that year alone, since "suffice to 2030" would read as if they ran short after it."""
    language = scene.language
    if service.capacity is None:
        return service_finding(service, scene.result, language, until=year).headline
    users = service.users.count(scene.result.projection.population[scene.years.index(year)])
    spare = round(service.capacity - float(users))
    words = Text("{name}: the places just suffice in {year}", "{name}: platserna räcker precis {year}")
    if spare > 0:
        words = Text("{name}: a surplus of {count} in {year}", "{name}: ett överskott på {count} år {year}")
    elif spare < 0:
        words = Text("{name}: a shortage of {count} in {year}", "{name}: en brist på {count} år {year}")
    places = Text("place", "plats") if abs(spare) == 1 else Text("places", "platser")
    count = f"{COUNT.rough(abs(spare), language)} {places(language)}"
    return words(language, name=service.label(language), count=count, year=year)


def _foremost(services: list[Service]) -> list[Service]:
    """Where the planner has given the places, the finding is what the council must act on."""
    return sorted(services, key=lambda each: each.capacity is None)[:_MOST_SERVICES]


def _total(scene: Scene, year: int) -> str:
    population = SUMMARY["population"]
    told = _change(scene, population, year)
    bands = scene.bands(population)
    likely = None if bands is None else likely_span_of(year, bands[:, scene.years.index(year)])
    return f"{told} {_likely(likely, scene.language)}" if likely else told


def _ages(scene: Scene, year: int) -> str:
    ages = [SUMMARY["age_0_19"], SUMMARY["age_20_64"], PLANNING_GROUPS["80-"]]
    return " ".join(_change(scene, measure, year) for measure in ages if has(scene.result, measure))


def overtaken(scene: Scene) -> str:
    title = scene.baseline.title
    year = scene.years[1]
    words = Text(
        f"This is an earlier projection, {title.en}: what was expected in {year}, not what happened.",
        f"Det här är en äldre framskrivning, {title.sv}: det som väntades {year}, inte det som hände.",
    )
    return words(scene.language) if is_past_round(scene.baseline) else ""


def _change(scene: Scene, measure: Measure, year: int) -> str:
    language = scene.language
    change = change_of(scene.years, measure.shown(scene.result.projection), scene.years.index(year))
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


def _components(scene: Scene, year: int) -> str:
    series = whole(scene.result.projection).series
    last = scene.years.index(year)
    births, deaths, moves = (series[name][1 : last + 1].mean() for name in ("births", "deaths", "net_migration"))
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

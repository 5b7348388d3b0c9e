"""The report's first page: what a council needs to know of a projection, in sentences computed from it."""

from popproj.charts import findings
from popproj.charts.gap import gap_of, gap_sentence
from popproj.charts.plan import programme_effect_chart
from popproj.charts.scene import Scene, has, is_past_round
from popproj.formatting import COUNT, WHOLE_PERCENT
from popproj.model.rounding import whole
from popproj.scenarios.measures import PLANNING_GROUPS, SUMMARY, Measure
from popproj.scenarios.service_findings import cost_finding, service_finding
from popproj.scenarios.services import services_of
from popproj.text import Text

_MOST_SERVICES = 6
"""More would not fit on the page. The report's section on services has them all."""


def main_findings(scene: Scene) -> list[str]:
    language, population = scene.language, SUMMARY["population"]
    total = [_change(scene, population)]
    if (bands := scene.bands(population)) is not None:
        total.append(_likely(scene, *bands[[1, 3], -1]))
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
    language, (start, end) = scene.language, measure.shown(scene.result.projection)[[0, -1]]
    sentence = Text(
        "{name} goes from {start} in {first} to {end} in {last}{change}.",
        "{name} går från {start} år {first} till {end} år {last}{change}.",
    )
    if measure.column != "population":
        sentence = Text("{name} goes from {start} to {end}{change}.", "{name} går från {start} till {end}{change}.")
    return sentence(
        language,
        name=findings.subject(measure)(language),
        start=COUNT.rough(start, language),
        end=COUNT.rough(end, language),
        first=scene.years[0],
        last=scene.years[-1],
        change=f" ({WHOLE_PERCENT.difference(end / start - 1, language)})" if start else "",
    )


def _likely(scene: Scene, low: float, high: float) -> str:
    lowest, highest = (COUNT.rough(bound, scene.language) for bound in (low, high))
    lowest = findings.without_shared_unit(lowest, highest)
    return Text(
        f"In 8 futures out of 10 it ends between {lowest} and {highest}.",
        f"I 8 fall av 10 hamnar den mellan {lowest} och {highest}.",
    )(scene.language)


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
    start, end = (round(100 * value) for value in measure.shown(scene.result.projection)[[0, -1]])
    first, last = scene.years[0], scene.years[-1]
    if measure.column == "dependency_ratio":
        return Text(
            f"For every 100 of working age there are {end} young and old in {last}, against {start} in {first}.",
            f"På 100 i arbetsför ålder går det {end} yngre och äldre år {last}, mot {start} år {first}.",
        )(scene.language)
    return Text(
        f"The foreign-born share goes from {start}% to {end}%.",
        f"Andelen utrikes födda går från {start}\u00a0% till {end}\u00a0%.",
    )(scene.language)

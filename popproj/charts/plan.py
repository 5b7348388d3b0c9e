"""The charts of a plan: each service's users, the cost of them all, and the building programme."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from popproj.charts import palette
from popproj.charts import programme_findings as words
from popproj.charts.chart import Line, LineChart
from popproj.charts.over_time import observed_line, result_line
from popproj.charts.scene import Scene, same
from popproj.formatting import COUNT, Format
from popproj.model.arrays import Array
from popproj.planning.service_findings import cost_finding, horizon_of, service_finding
from popproj.planning.services import Service, cost_by_age, services_of
from popproj.scenarios.households import adults_per_dwelling, dwellings_called_for
from popproj.scenarios.measures import SUMMARY
from popproj.scenarios.programme import follows_growth, neutral_pace, programme_of
from popproj.scenarios.projecting import project
from popproj.scenarios.result import Result
from popproj.text import Text

_YEARS_BACK = 15
_PACE = Text("Past pace", "Tidigare takt")
_CALLED_FOR = Text("Called for", "Behov")
_PROGRAMME = Text("Programme", "Byggprogram")
WITHOUT_PROGRAMME = Text("No programme", "Utan program")


class Plan(NamedTuple):
    """A result with the services that go with it."""

    result: Result
    name: str
    services: list[Service]

    def service(self, name: str) -> Service | None:
        return next((service for service in self.services if service.name == name), None)


def plans_of(scene: Scene) -> list[Plan]:
    """The scene's own, then the others on its baseline. One without a table of services takes the first one's."""
    plans: list[Plan] = []
    for result in (scene.result, scene.reference, *scene.kept):
        services = services_of(result.baseline, result.scenario.services or scene.result.scenario.services)
        name = scene.name(result)
        if plans and services != plans[0].services:
            name += Text(" (own table)", " (egen tabell)")(scene.language)
        is_twin = any(same(result, plan.result) and services == plan.services for plan in plans)
        if result.baseline is scene.baseline and not is_twin:
            plans.append(Plan(result, name, services))
    return plans


def chart_of(
    scene: Scene, title: str, what: Text, lines: Sequence[Line], years: range, number_format: Format = COUNT
) -> LineChart:
    """With the lines cut to `years`."""
    cut = []
    for line in lines:
        kept = np.isin(line.x, years)
        bands = None if line.bands is None else line.bands[:, kept]
        cut.append(line._replace(x=np.array(line.x)[kept].tolist(), y=line.y[kept], bands=bands))
    return LineChart(
        title=scene.title(title),
        subtitle=scene.subtitle(what(scene.language), any(line.bands is not None for line in lines)),
        source=scene.source(),
        results=[scene.result],
        language=scene.language,
        format=number_format,
        lines=[line for line in cut if len(line.x)],
        projected_from=scene.years[0],
    )


def _level(name: str, years: Sequence[int], value: float) -> Line:
    return Line(name, years, np.full(len(years), value), palette.OTHERS, name, "dashed")


def service_chart(scene: Scene, service: Service, until: int | None = None) -> LineChart:
    """It has bands if the scene has a simulation, which must have `service.users` among its groups."""
    language = scene.language
    lines = []
    results = []
    for place, plan in enumerate(plans_of(scene)):
        if own := plan.service(service.name):
            users = own.users.count(plan.result.projection.population)
            colour = scene.colour(plan.result)
            is_twin = place and same(plan.result, scene.result)
            label = plan.name if is_twin else scene.short_name(plan.result)
            line = Line(plan.name, plan.result.years, users, palette.category(place) if is_twin else colour, label)
            lines.append(line._replace(style="thin") if place else line)
            results.append(plan.result)
    if scene.simulation:
        lines[0] = lines[0]._replace(bands=scene.simulation.bands(service.users))
    if service.capacity is not None:
        lines.append(_level(Text("Places", "Platser")(language), scene.years, service.capacity))
    title = service_finding(service, scene.result, language, until=until).headline
    chart = chart_of(
        scene, title, Text("Users", "Antal barn, elever eller brukare"), lines[::-1], horizon_of(scene.result, until)
    )
    return replace(chart, source=f"{chart.source}. {_rates_source(scene)}", results=results)


def _rates_source(scene: Scene) -> str:
    if scene.result.scenario.services:
        return Text("Rates and costs: a local table", "Andelar och kostnader: lokal tabell")(scene.language)
    return Text("Rates and costs: national starting values", "Andelar och kostnader: startvärden för riket")(
        scene.language
    )


def cost_unit(cost: Array | float) -> tuple[float, Text, Format]:
    """What to divide kronor by, its name, and a format that keeps three figures."""
    if np.max(cost) >= 2e10:
        return 1e9, Text("SEK billion", "miljarder kr"), Format(1)
    return 1e6, Text("SEK million", "miljoner kr"), Format(0 if np.max(cost) >= 2e8 else 2)


def cost_chart(scene: Scene, until: int | None = None) -> LineChart | None:
    """The cost of all services by the users' age. What the scenario is compared with is dashed."""
    plans = plans_of(scene)
    language = scene.language
    scene = replace(scene, awaiting_bands=False)
    finding = cost_finding(plans[0].services, scene.result, language, until)
    if finding is None:
        return None
    groups = Text("Young, 0–19", "Unga, 0–19"), Text("Age 20–64", "20–64 år"), Text("Old, 65+", "Äldre, 65+")
    lines = [
        Line(f"{group(language)}: {plan.name}", plan.result.years, cost, palette.category(colour), group(language))
        for plan in plans[:2]
        for group, colour, part in zip(groups, (2, 1, 0), cost_by_age(plan.services), strict=True)
        if (cost := part.count(plan.result.projection.population)).any()
    ]
    own = sum(bool(part.count(scene.result.projection.population).any()) for part in cost_by_age(plans[0].services))
    unit, name, number_format = cost_unit(np.array([line.y[0] for line in lines]))
    lines[own:] = [line._replace(style="dashed", label=None) for line in lines[own:]]
    what = Text(
        f"Cost of all services, {name.en} at fixed prices", f"Verksamheternas kostnad, {name.sv} i fasta priser"
    )
    scaled = [line._replace(y=line.y / unit) for line in lines]
    chart = chart_of(scene, finding.headline, what, scaled, horizon_of(scene.result, until), number_format)
    dashed = f" {Text('Dashed', 'Streckat')(language)}: {plans[1].name}." if lines[own:] else ""
    return replace(
        chart,
        results=[plan.result for plan in plans[:2]],
        subtitle=chart.subtitle + dashed,
        source=f"{chart.source}. {_rates_source(scene)}",
        covers=[0],
    )


def _around_today(scene: Scene, until: int | None) -> range:
    return range(scene.years[0] - _YEARS_BACK + 1, horizon_of(scene.result, until).stop)


def _dwellings_chart(scene: Scene, title: str, what: Text, ahead: list[Line], until: int | None) -> LineChart:
    """The years to come, beside bars of what was built."""
    built = scene.baseline.history.known("dwellings", scene.years[0])
    completed = Line(Text("Completed", "Färdigställda")(scene.language), *built, palette.OBSERVED, style="bars")
    if built[0]:
        what = Text(f"{what.en}. Black: completed", f"{what.sv}. Svart: färdigställda")
    scene = replace(scene, awaiting_bands=False)
    chart = chart_of(scene, title, what, [completed, *ahead], _around_today(scene, until))
    return replace(chart, projected_from=None, covers=[0])


def _per_adults(scene: Scene) -> Text:
    adults = adults_per_dwelling(scene.baseline)
    return Text(
        f"one per {Format(2)(adults, 'en')} added adults", f"en per {Format(2)(adults, 'sv')} tillkommande vuxna"
    )


def programme_chart(scene: Scene, until: int | None = None) -> LineChart:
    """The programme against the neutral pace. Without a programme, the neutral pace alone."""
    language = scene.language
    scenario = scene.result.scenario
    ahead = horizon_of(scene.result, until)[1:]
    neutral = neutral_pace(scene.baseline, scenario, len(ahead))
    programme = programme_of(scene.baseline, scenario, len(ahead))
    built = programme.built if programme else neutral
    extra = float((built - neutral).sum())
    pace = float(neutral.mean())
    if follows_growth(scenario):
        name = _CALLED_FOR(language)
        rate = _per_adults(scene)
        dashed = Text(f"what the main projection calls for, {rate.en}", f"huvudalternativets behov, {rate.sv}")
        title = words.beyond_growth_words(extra, ahead[-1], language)
        alone = words.called_for_words(pace, ahead[-1], language)
    else:
        name = _PACE(language)
        dashed = Text("the past pace", "tidigare takt")
        title = words.extra_dwellings_words(extra, ahead[-1], language)
        alone = words.past_pace_words(pace, language)
    years = np.array(ahead)
    differs = built != neutral
    outside = Text("As projected", "Som framskrivet")
    lines = [
        Line(bars(language), years[chosen].tolist(), built[chosen], colour, style="bars")
        for bars, chosen, colour in ((_PROGRAMME, differs, palette.SCENARIO), (outside, ~differs, palette.RULE))
    ]
    lines.append(Line(name, ahead, neutral, palette.MAIN, None if follows_growth(scenario) else name, "dashed"))
    orange = Text(". Orange: the programme", ". Orange: programmet") if programme else Text("", "")
    what = Text(
        f"Dwellings a year. Dashed: {dashed.en}{orange.en}", f"Bostäder per år. Streckat: {dashed.sv}{orange.sv}"
    )
    return _dwellings_chart(scene, title if programme else alone, what, lines, until)


def called_for_chart(scene: Scene, until: int | None = None) -> LineChart:
    """What the scenario's growth calls for, before any programme has added to it."""
    language = scene.language
    ahead = horizon_of(scene.result, until)[1:]
    rate = _per_adults(scene)
    result = without_programme(scene.result)
    needed = dwellings_called_for(scene.baseline, result.projection)[: len(ahead)]
    title = words.called_for_words(float(needed.mean()), ahead[-1], language)
    what = Text(f"Dwellings a year, {rate.en}", f"Bostäder per år, {rate.sv}")
    bars = Line(_CALLED_FOR(language), ahead, needed, scene.colour(result), style="bars")
    return _dwellings_chart(scene, title, what, [bars], until)


def without_programme(result: Result) -> Result:
    return project(result.baseline, result.scenario.changed(name="", dwellings=None, houses=None))


def programme_effect_chart(scene: Scene, until: int | None = None) -> LineChart:
    """The population with the programme and without it."""
    language = scene.language
    years = _around_today(scene, until)
    population = SUMMARY["population"]
    without = without_programme(scene.result)
    names = WITHOUT_PROGRAMME(language), _PROGRAMME(language)
    plain, housed = (
        result_line(scene, result, population)._replace(name=name, label=name)
        for result, name in zip((without, scene.result), names, strict=True)
    )
    gain = float((housed.y - plain.y)[scene.years.index(years[-1])])
    lines = [observed_line(scene, population), plain, housed]
    return chart_of(scene, words.effect_words(gain, years[-1], language), population.label, lines, years)

"""The services: their users, places and costs, and the rates and unit costs that give them."""

from dataclasses import replace

import numpy as np

from popproj.charts.chart import Chart
from popproj.charts.plan import cost_chart, service_chart
from popproj.charts.scene import Scene
from popproj.formatting import COUNT, ONE_DECIMAL, WHOLE_PERCENT, Format
from popproj.model.arrays import SEXES, Array
from popproj.model.indicators import ratio
from popproj.planning.oldest import age_mix_note
from popproj.planning.service_findings import cost_finding, service_finding
from popproj.planning.services import Service, services_of
from popproj.reports import plan_tables
from popproj.reports.blocks import Brief, Note, Points, Section, Subheading, in_pairs
from popproj.reports.reading_table import Cell, Figures, Table
from popproj.reports.year_tables import ALL
from popproj.scenarios.measures import ages_text
from popproj.scenarios.service_table import COLUMNS, OLDEST, SEX_NAMES
from popproj.text import Text

_HOW = Text(
    "Users are the population of each age times the share that uses the service, and the cost is the users times the "
    "cost per user. The shares, the costs per user and the places are held at today's levels.",
    "Antalet brukare är folkmängden i varje ålder gånger andelen som använder verksamheten, och kostnaden är antalet "
    "brukare gånger kostnaden per brukare. Andelar, kostnader per brukare och platser ligger fast på dagens nivå.",
)
_ROUNDING = Text(
    "Users and costs are worked out before any rounding, so the last digit may differ from a reader's own sum.",
    "Brukare och kostnader är beräknade utan avrundning, så sista siffran kan avvika vid en kontrollräkning.",
)
_MILLION = 1e6


def section(brief: Brief) -> Section:
    scene = brief.scene
    language = brief.language
    far = brief.far
    services = services_of(scene.baseline, scene.result.scenario.services)
    alone = replace(scene, reference=scene.result, kept=())
    charts: dict[str, Chart] = {f"service-{n}": service_chart(alone, each, far) for n, each in enumerate(services, 1)}
    sentences = [
        f"{service_finding(each, scene.result, language, scene.simulation, far)} "
        + age_mix_note(each, scene.result, language, far)
        for each in services
    ]
    if cost := cost_chart(alone, far):
        charts["cost"] = cost
        sentences.append(str(cost_finding(services, scene.result, language, far)))
    return brief.section(
        Text("Services", "Verksamheter"),
        _HOW(language),
        Points([*map(str.strip, sentences), *(each.warning(language) for each in services if each.warning)]),
        _users_table(brief, services),
        _costs_table(brief, services),
        *in_pairs(charts),
        plan_tables.compared_services_table(scene, far),
        Subheading(Text("What the figures rest on", "Underlaget för beräkningen")(language)),
        _inputs_table(scene, services),
        Note(_ROUNDING(language)),
        plan_tables.service_sources_table(scene),
    )


def _cells(brief: Brief) -> Array:
    return brief.scene.result.projection.population[[brief.scene.years.index(year) for year in brief.key_years]]


def _row(name: str, values: Array, written: Format) -> list[Cell]:
    change = Figures(ratio(values, values[:1])[-1] - 1, WHOLE_PERCENT.difference)
    return [name, *(Figures(value, written) for value in values), change]


def _header(brief: Brief) -> list[str]:
    change = Text(f"Change to {brief.far}", f"Ändring till {brief.far}")
    return [COLUMNS["service"](brief.language), *map(str, brief.key_years), change(brief.language)]


def _users_table(brief: Brief, services: list[Service]) -> Table:
    language = brief.language
    header = _header(brief)
    users = [service.users.count(_cells(brief)) for service in services]
    rows = [_row(service.label(language), counts, COUNT) for service, counts in zip(services, users, strict=True)]
    if any(service.capacity is not None for service in services):
        header.append(COLUMNS["capacity"](language))
        header += [Text(f"Spare places {year}", f"Lediga platser {year}")(language) for year in brief.key_years[1:]]
        for row, service, counts in zip(rows, services, users, strict=True):
            places = np.nan if service.capacity is None else round(service.capacity)
            row += [Figures(places, COUNT), *(Figures(places - round(count), COUNT.difference) for count in counts[1:])]
    return Table(Text("Users", "Antal barn, elever och brukare")(language), header, rows, language)


def _costs_table(brief: Brief, services: list[Service]) -> Table | None:
    """The total is that of the rounded rows, so that a reader's own sum agrees with it."""
    language = brief.language
    costs = {
        each.label(language): (each.cost.count(_cells(brief)) / _MILLION).round(1) for each in services if each.cost
    }
    if not costs:
        return None
    rows = [_row(name, values, ONE_DECIMAL) for name, values in costs.items()]
    rows.append(_row(ALL(language), np.sum(list(costs.values()), axis=0), ONE_DECIMAL))
    title = Text("Cost, SEK million at fixed prices", "Kostnad, miljoner kr i fasta priser")
    return Table(title(language), _header(brief), rows, language, totals=[len(costs)])


def _inputs_table(scene: Scene, services: list[Service]) -> Table:
    """Each row is one multiplication. Rates that were scaled to today's users stand as they were used."""
    language = scene.language
    rows = []
    rates = [rate for service in services for _, rate in service.users.terms]
    decimals = next((places for places in (0, 1) if np.allclose(rates, np.round(rates, places + 2))), 2)
    for service in services:
        for place, (people, rate) in enumerate(service.users.terms):
            who = ages_text(replace(people, last_age=None) if people.last_age == OLDEST else people)(language)
            who += "" if people.sex is None else f", {SEX_NAMES[SEXES[people.sex]](language)}"
            inhabitants = float(people.count(scene.baseline.population))
            spent = service.cost.terms[place][1] if service.cost else np.nan
            row: list[Cell] = ["" if place else service.label(language), who, Figures(inhabitants, COUNT)]
            row += [Figures(rate, Format(decimals, percent=True)), Figures(inhabitants * rate, COUNT)]
            row += [
                Figures(spent / rate if rate else np.nan, COUNT),
                Figures(inhabitants * spent / _MILLION, ONE_DECIMAL),
            ]
            rows.append(row)
    header = [COLUMNS["service"], COLUMNS["ages"], Text("Inhabitants", "Invånare"), COLUMNS["use_rate"]]
    header += [Text("Users", "Brukare"), Text("Cost per user, SEK", "Kostnad per brukare, kr")]
    header += [Text("Cost, SEK million", "Kostnad, miljoner kr")]
    year = scene.years[0]
    title = Text(f"From inhabitants to cost in {year}", f"Från invånare till kostnad {year}")
    return Table(title(language), [text(language) for text in header], rows, language)

"""A plan's tables for reading: services, their sources, the programme's effect by age, and the follow-up."""

from collections.abc import Mapping

import numpy as np

from popproj.charts.plan import WITHOUT_PROGRAMME, cost_unit, plans_of, without_programme
from popproj.charts.scene import Scene, same
from popproj.formatting import COUNT, PERCENT, WHOLE_PERCENT, Format
from popproj.model.indicators import People, ratio
from popproj.model.rounding import whole
from popproj.planning.follow_up import Line
from popproj.planning.service_findings import horizon_of
from popproj.planning.services import Weighted, services_of, total_cost
from popproj.reports.reading_table import Cell, Figures, Table
from popproj.scenarios.measures import age_group
from popproj.scenarios.service_table import COLUMNS, sources_of
from popproj.text import Text

_AGES = (0, 5), (6, 15), (16, 19), (20, 64), (65, 79), (80, None)


def _change(before: float, after: float) -> float:
    return float(ratio(np.array(after - before), np.array(before)))


def services_table(scene: Scene, until: int | None = None) -> Table:
    """Users today and at the horizon, the places that are then left over, and the cost."""
    years = horizon_of(scene.result, until)
    language = scene.language
    services = services_of(scene.baseline, scene.result.scenario.services)
    ends = scene.result.projection.population[[0, len(years) - 1]]
    has_places = any(service.capacity is not None for service in services)

    reference = scene.reference
    is_compared = reference.baseline is scene.baseline and years[-1] in reference.years
    is_compared = is_compared and not same(reference, scene.result)

    def row(
        name: str, counted: Weighted, capacity: float | None, written: Format = COUNT, unit: float = 1
    ) -> list[Cell]:
        values = counted.count(ends) / unit
        cells: list[Cell] = [name, *(Figures(value, written) for value in values)]
        cells.append(Figures(_change(*values), WHOLE_PERCENT.difference))
        if is_compared:
            other = counted.count(reference.projection.population[len(years) - 1]) / unit
            cells.append(Figures(values[1] - other, written.difference))
        if has_places:
            cells.append(Figures(np.nan if capacity is None else capacity - values[1], COUNT.difference))
        return cells

    rows = [row(service.label(language), service.users, service.capacity) for service in services]
    if (cost := total_cost(services).count(ends)).any():
        unit, name, number_format = cost_unit(cost)
        label = Text(f"Cost, {name.en}", f"Kostnad, {name.sv}")(language)
        rows.append(row(label, total_cost(services), None, number_format, unit))
    header = [COLUMNS["service"](language), str(years[0]), str(years[-1]), Text("Change", "Ändring")(language)]
    header += [f"{Text('Against', 'Mot')(language)} {scene.short_name(reference)}"] * is_compared
    header += [Text(f"Spare places {years[-1]}", f"Lediga platser {years[-1]}")(language)] * has_places
    title = Text(f"Users today and in {years[-1]}", f"Brukare i dag och {years[-1]}")(language)
    return Table(title, header, rows, language, source=scene.source(), results=[scene.result])


def compared_services_table(scene: Scene, until: int | None = None) -> Table | None:
    """The scenarios side by side at the horizon. None if there is only one."""
    plans = plans_of(scene)
    year = horizon_of(scene.result, until)[-1]
    language = scene.language
    if len(plans) < 2:
        return None

    def counted(place: int, sum_: Weighted) -> float:
        return float(sum_.count(plans[place].result.projection.population[scene.years.index(year)]))

    rows: list[list[Cell]] = []
    for service in plans[0].services:
        each = [plan.service(service.name) for plan in plans]
        label = service.label(language)
        users = np.array([counted(place, own.users) if own else np.nan for place, own in enumerate(each)])
        places = np.array([own.capacity if own else None for own in each], float)
        rows.append([label, *(Figures(value, COUNT) for value in users)])
        if np.isfinite(places).any():
            spare = Text(f"{label}: spare places", f"{label}: lediga platser")(language)
            rows.append([spare, *(Figures(value, COUNT.difference) for value in places - users)])
    costs = np.array([counted(place, total_cost(plan.services)) for place, plan in enumerate(plans)])
    if costs.any():
        unit, name, number_format = cost_unit(costs)
        rows.append(
            [
                Text(f"Cost, {name.en}", f"Kostnad, {name.sv}")(language),
                *(Figures(cost / unit, number_format) for cost in costs),
            ]
        )
    title = Text(f"Users in each scenario in {year}", f"Brukare i varje scenario {year}")(language)
    return Table(
        title,
        [COLUMNS["service"](language), *(plan.name for plan in plans)],
        rows,
        language,
        source=scene.source(),
        results=[plan.result for plan in plans],
    )


def service_sources_table(scene: Scene) -> Table:
    table = scene.result.scenario.services
    language = scene.language
    own = Text("A local figure.", "Lokal uppgift.")
    rows = []
    for service in services_of(scene.baseline, table):
        sources = {source.input: source.source for source in sources_of(service.name, table)}
        rate = sources.get(COLUMNS["use_rate"], own)(language)
        if any(row.users is not None for row in table or () if row.service == service.name):
            rate = rate.rstrip(".") + Text(". Scaled to today's users.", ". Skalat till dagens brukare.")(language)
        cost = sources.get(COLUMNS["cost_per_user"], own if service.cost else Text("Not given", "Inte angiven"))
        rows.append([service.label(language), rate, cost(language)])
    header = [COLUMNS[column](language) for column in ("service", "use_rate", "cost_per_user")]
    return Table(Text("Each value's year and source", "Värdenas år och källa")(language), header, rows, language)


def lines_table(scene: Scene, title: Text, headings: tuple[Text, Text, Text], lines: Mapping[Text, Line]) -> Table:
    """Two figures a row, and how far the second is from the first. `headings` are of the first three columns."""
    rows: list[list[Cell]] = [
        [
            name(scene.language),
            *(Figures(value, COUNT) for value in line),
            Figures(line.difference, COUNT.difference),
            Figures(_change(*line), PERCENT.difference),
        ]
        for name, line in lines.items()
    ]
    header = [text(scene.language) for text in (*headings, Text("Difference", "Skillnad"), Text("In %", "I %"))]
    return Table(title(scene.language), header, rows, scene.language, source=scene.source(), results=[scene.result])


def programme_by_age_table(scene: Scene, until: int | None = None) -> Table:
    years = horizon_of(scene.result, until)
    cells = [
        whole(each.projection).population[len(years) - 1] for each in (without_programme(scene.result), scene.result)
    ]
    groups = {age_group(People(*ages)).label: People(*ages) for ages in _AGES} | {Text("All", "Alla"): People()}
    lines = {name: Line(*(float(people.count(each)) for each in cells)) for name, people in groups.items()}
    title = Text(f"Whom the programme brings, by age in {years[-1]}", f"Programmets verkan efter ålder {years[-1]}")
    headings = Text("Age", "Ålder"), WITHOUT_PROGRAMME, Text("Programme", "Byggprogram")
    return lines_table(scene, title, headings, lines)

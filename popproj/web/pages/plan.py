"""Services: their users, places and cost, from a table that the planner edits."""

from dash import Input, html, set_props

from popproj.baselines.services_file import read_services
from popproj.charts.plan import cost_chart, service_chart
from popproj.errors import InputError
from popproj.formatting import COUNT, all_digits
from popproj.reports.plan_tables import compared_services_table, service_sources_table, services_table
from popproj.scenarios.service_findings import YEARS_AHEAD, cost_finding, service_finding
from popproj.scenarios.service_table import COLUMNS, SEX_NAMES, Row, check_rows, label_of, starters, starting_table
from popproj.scenarios.services import services_of
from popproj.text import Language, Text
from popproj.typed_numbers import FRACTION, parse_number, write_number
from popproj.web import controls, grids
from popproj.web.controls import button, columns, row, section
from popproj.web.options import Choice
from popproj.web.page import Children, Exhibits, Page
from popproj.web.slots import SLOTS, chart_slot, drawn, fill_slots, table_slot, text_slot
from popproj.web.view import View
from popproj.web.wiring import HERE, LINK, Json, acting, callback, navigate, open_view, uploaded

AHEAD = Choice(
    "ahead",
    Text("Look ahead", "Se framåt"),
    {str(years): Text(f"{years} years", f"{years} år") for years in (YEARS_AHEAD, 5, 10, 25)}
    | {"all": Text("To the last year", "Till slutåret")},
)
_GRID = {"grid": "services"}
_SPARE_CHARTS = 1
"""So that a service can be added without the page, and the cell in use, being built anew."""


def horizon(view: View) -> int:
    return view.years[-1] if AHEAD(view.options) == "all" else view.years[0] + int(AHEAD(view.options))


def ahead_control(view: View) -> Children:
    order = sorted(AHEAD.choices, key=lambda key: key.rjust(3))
    choices = {key: AHEAD.choices[key] for key in order}
    identity = controls.parameter(AHEAD.key, str(YEARS_AHEAD))
    return controls.field(view, AHEAD.label, controls.dropdown(view, identity, AHEAD(view.options), choices))


def layout(view: View) -> Children:
    title, table = Text("Your places, rates and costs", "Dina platser, andelar och kostnader"), view.scenario.services
    headings = COLUMNS | {"cost_per_user": Text("Cost per user, SEK", "Kostnad per brukare, kr")}
    explained = controls.explained(
        view,
        title,
        Text(
            "Add a service in an empty row. Several rows with one name make one service, "
            "and clearing a row removes it.",
            "Lägg till en verksamhet på en tom rad. Flera rader med samma namn bildar en verksamhet, "
            "och en rad som töms tas bort.",
        ),
        Text(
            "Places and users are the whole service's, so give them once. With today's users, "
            "the rates are scaled to that number.",
            "Platser och brukare gäller hela verksamheten och anges en gång. "
            "Med dagens brukare skalas andelarna till det antalet.",
        ),
        Text(
            "A file needs the same headings as the table. Rates and costs are held as they are, "
            "so the bands and chances cover the population only.",
            "En fil behöver samma rubriker som tabellen. Andelar och kostnader ligger fast, "
            "så intervall och sannolikheter gäller bara befolkningen.",
        ),
    )
    editing = section(
        view,
        title,
        grids.grid(
            view,
            _GRID,
            title,
            headings,
            _cells(table or starting_table(), view.language),
            words=["service"],
            most_in_sight=30,
        ),
        row(
            controls.upload(view, Text("Open a table from a file…", "Öppna en tabell från fil …"), "open-services"),
            button(view, Text("Back to the starting values", "Återgå till startvärdena"), "reset-services", "quiet"),
            explained,
        ),
        lead=Text(
            "The table starts with national values, to be replaced with your own. "
            "Type today's places to see when they run short.",
            "Tabellen har startvärden för riket, som du bör byta mot egna. "
            "Skriv dagens platser för att se när de inte räcker.",
        ),
    )
    count = len(services_of(view.baseline, table)) + _SPARE_CHARTS
    charts = [
        html.Div([chart_slot(view, f"service-{number}"), text_slot(f"finding-{number}")], className="service")
        for number in range(1, count + 1)
    ]
    overview = html.Section([row(ahead_control(view)), table_slot(view, "services"), text_slot("cost-finding")])
    return [
        columns(overview, chart_slot(view, "cost")),
        editing,
        columns(*charts),
        table_slot(view, "compared"),
        table_slot(view, "sources"),
    ]


def _percent(rate: float, language: Language) -> str:
    return f"{all_digits(100 * rate, language)} %"


def _cells(table: tuple[Row, ...], language: Language) -> grids.Rows:
    rows = []
    for each in table:
        amounts = {column: getattr(each, column) for column in ("cost_per_user", "capacity", "users")}
        cells = {
            "service": label_of(each.service)(language),
            "sex": SEX_NAMES[each.sex](language) if each.sex else "",
            "ages": each.ages,
            "use_rate": _percent(each.use_rate, language),
            "hints": {"sex": Text("all", "alla")(language)},
        }
        rows.append(
            cells | {column: _amount(value, language) for column, value in amounts.items() if value is not None}
        )
    return rows


def _amount(value: float, language: Language) -> str:
    return COUNT(value, language) if value.is_integer() else write_number(value, language)


def exhibits(view: View) -> Exhibits:
    services, until = services_of(view.baseline, view.scenario.services), horizon(view)
    scene = view.banded(always=True, more=[service.users for service in services])
    cost = cost_finding(services, view.result, view.language, until)
    shown: dict[str, Children] = {
        "services": services_table(scene, until),
        "cost": cost_chart(scene, until),
        "cost-finding": cost and cost.detail,
        "compared": compared_services_table(scene, until),
        "sources": service_sources_table(scene),
    }
    for number, service in enumerate(services, 1):
        finding = service_finding(service, view.result, view.language, scene.simulation, until)
        shown[f"service-{number}"] = service_chart(scene, service, until)
        shown[f"finding-{number}"] = [html.P(finding.detail), controls.note(view, service.warning, "caveat")]
    return shown


PAGE = Page(
    "plan",
    "plan",
    Text("Services", "Verksamheter"),
    Text(
        "How many places will preschool, school and elderly care need, and at what cost, if people use them as today?",
        "Hur många platser behövs i förskola, skola och äldreomsorg, och till vilken kostnad, om de används som i dag?",
    ),
    layout,
    exhibits,
    year_control=False,
)


@callback(drawn(PAGE.key), LINK, SLOTS)
def draw(link: Json, slots: list[Json]) -> Json:
    view = open_view(link)
    return fill_slots(view, slots, exhibits(view))


def _as_percent(text: str, language: Language) -> str:
    """A bare number above 1 is in per cent, and any other is a fraction. The cell then shows how it was read."""
    try:
        rate = parse_number(text, FRACTION, language)
    except InputError:
        return text
    return _percent(rate / 100 if rate > 1 and text[-1].isdigit() else rate, language)


@callback(
    *grids.edited(_GRID),
    SLOTS,
    HERE,
    prevent_initial_call=True,
)
def set_services(changed: list[Json], rows: grids.Rows, slots: list[Json], here: Json) -> None:
    """A service with a wrong cell stays as it was, since its other rows alone would give too few users."""
    view, edit = acting(here), grids.Edit(changed, rows, keyed=False)
    keys = {label.casefold(): key for key, starter in starters().items() for label in starter.label}
    edit.rows = [
        each | {"use_rate": _as_percent(rate, view.language)} if (rate := grids.cell(each, "use_rate")) else each
        for each in edit.rows
    ]
    cells, names = [], [""]
    for each in edit.rows:
        name = grids.cell(each, "service")
        cells.append(each | {"service": keys.get(name.casefold(), name)})
        names.append(cells[-1]["service"].casefold() or names[-1])
    good, faults = check_rows(cells, view.language)
    wrong, before = {names[place + 1] for place, _ in faults}, view.scenario.services or starting_table()
    table = [each for each in good if each.service.casefold() not in wrong]
    table += [each for each in before if each.service.casefold() in wrong]
    order = list(dict.fromkeys(names))
    table.sort(key=lambda each: order.index(name) if (name := each.service.casefold()) in order else len(order))
    view.scenario = view.scenario.changed(services=table)
    edit.show(view, faults)
    charts = sum(slot["part"] == "figure" and slot["slot"].startswith("service-") for slot in slots)
    fits = 0 < len({each.service for each in table}) <= charts
    navigate(view, "figures" if fits or faults else "again")


@callback(Input("open-services", "contents"), HERE, prevent_initial_call=True)
def open_services(contents: str, here: Json) -> None:
    view = acting(here)
    set_props("open-services", {"contents": None})
    view.scenario = view.scenario.changed(services=view.in_turn(lambda: read_services(uploaded(contents))))
    navigate(view, "again")


@callback(Input("reset-services", "n_clicks"), HERE, prevent_initial_call=True)
def reset_services(_clicks: int, here: Json) -> None:
    view = acting(here)
    view.scenario = view.scenario.changed(services=None)
    navigate(view, "again")

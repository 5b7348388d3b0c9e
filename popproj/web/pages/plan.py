"""Services: their users, places and cost, from a table that the planner edits."""

from dash import Input, html

from popproj.charts.plan import cost_chart, service_chart
from popproj.planning.oldest import age_mix_note
from popproj.planning.service_findings import YEARS_AHEAD, cost_finding, service_finding
from popproj.planning.services import services_of
from popproj.planning.services_file import read_services
from popproj.reports.plan_tables import compared_services_table, service_sources_table, services_table
from popproj.scenarios.service_table import COLUMNS, starting_table
from popproj.scenarios.typed_tables import read_typed_services, service_rows
from popproj.text import Text
from popproj.typed_numbers import FRACTION, parse_number
from popproj.web import controls, grids, placing
from popproj.web.controls import columns, edit_button, row, section
from popproj.web.edits import Edit, setting, view_edit
from popproj.web.link import parameters_for
from popproj.web.options import Choice
from popproj.web.page import Children, Exhibits, Page
from popproj.web.slots import chart_slot, table_slot, text_slot
from popproj.web.view import View, heavy_work
from popproj.web.wiring import CHANGE, Json, action, change

AHEAD = Choice(
    "ahead",
    Text("Look ahead", "Se framåt"),
    {str(years): Text(f"{years} years", f"{years} år") for years in (YEARS_AHEAD, 5, 10, 25)}
    | {"all": Text("To the last year", "Till slutåret")},
)
_GRID = "services-table"


def horizon(view: View) -> int:
    return view.years[-1] if AHEAD(view.options) == "all" else view.years[0] + int(AHEAD(view.options))


def ahead_control(view: View) -> Children:
    order = sorted(AHEAD.choices, key=lambda key: key.rjust(3))
    choices = {key: AHEAD.choices[key] for key in order}
    identity = controls.setting(AHEAD.key)
    return controls.field(view, AHEAD.label, controls.dropdown(view, identity, AHEAD(view.options), choices))


def layout(view: View) -> Children:
    title = Text("Your places, rates and costs", "Dina platser, andelar och kostnader")
    table = view.scenario.services
    headings = COLUMNS | {"cost_per_user": Text("Cost per user, SEK", "Kostnad per brukare, kr")}
    explained = controls.explained(
        view,
        title,
        Text(
            "Add a service in an empty row. Several rows with one name make one service, "
            "and a new name in its first row renames all of it.",
            "Lägg till en verksamhet på en tom rad. Flera rader med samma namn bildar en verksamhet, "
            "och ett nytt namn på den första raden gäller hela verksamheten.",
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
            service_rows(table or starting_table(), view.language),
            hints={"*": {"sex": view.say(Text("all", "alla"))}},
            shared=["cost_per_user", "capacity", "users"],
            most_in_sight=30,
        ),
        row(
            controls.upload(view, Text("Open a table from a file…", "Öppna en tabell från fil …"), "open-services"),
            edit_button(
                view, Text("Back to the starting values", "Återgå till startvärdena"), {"reset-services": ""}, "quiet"
            ),
            explained,
        ),
        lead=Text(
            "The table starts with national values, to be replaced with your own. "
            "Type today's places to see when they run short.",
            "Från början har tabellen värden för riket, som du bör byta mot egna. "
            "Skriv dagens platser för att se när de inte räcker.",
        ),
    )
    overview = html.Section([row(ahead_control(view)), table_slot(view, "services"), text_slot(view, "cost-finding")])
    return [
        columns(overview, chart_slot(view, "cost")),
        editing,
        text_slot(view, "each-service", "container"),
        table_slot(view, "compared"),
        table_slot(view, "sources"),
    ]


def exhibits(view: View) -> Exhibits:
    services = services_of(view.baseline, view.scenario.services)
    until = horizon(view)
    scene = view.banded(always=True, more=[service.users for service in services])
    cost = cost_finding(services, view.result, view.language, until)

    def with_finding(number: int) -> html.Div:
        parts = [chart_slot(view, f"service-{number}", "medium"), text_slot(view, f"finding-{number}")]
        return html.Div(parts, className="service")

    shown: dict[str, Children] = {
        "each-service": lambda: columns(*map(with_finding, range(1, len(services) + 1))),
        "services": services_table(scene, until),
        "cost": cost_chart(scene, until),
        "cost-finding": cost and cost.detail,
        "compared": compared_services_table(scene, until),
        "sources": service_sources_table(scene),
    }
    for number, service in enumerate(services, 1):
        finding = service_finding(service, view.result, view.language, scene.simulation, until)
        shown[f"service-{number}"] = service_chart(scene, service, until)
        detail = f"{finding.detail} {age_mix_note(service, view.result, view.language, until)}".strip()
        shown[f"finding-{number}"] = [html.P(detail), controls.note(view, service.warning, "caveat")]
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
    charts={"cost": "medium"},
    texts=["services", "cost-finding", "each-service", "compared", "sources"],
    year_control=False,
)


@view_edit(_GRID)
def set_services(view: View, edit: Edit) -> None:
    rows, _ = grids.rows_of(view, edit, placing.services)
    table, rates, errors = read_typed_services(view.scenario.services or starting_table(), rows, view.language)
    if not table and not errors:
        view.notices.append(
            Text(
                "The table is empty, so the starting values are used until it has a service.",
                "Tabellen är tom, så startvärdena används tills den har en verksamhet.",
            )
        )
    shown = {row["use_rate"] for row in service_rows(view.scenario.services or starting_table(), view.language)}
    for typed, read in rates.items():
        if read not in shown and typed[-1].isdigit() and 0 < parse_number(typed, FRACTION, view.language) <= 1:
            view.notices.append(
                Text(
                    f"The use rate {typed} was read as {read}. Type {typed} % if that is what you mean.",
                    f"Nyttjandegraden {typed} tolkades som {read}. Skriv {typed} % om du menar det.",
                )
            )
    view.scenario = view.scenario.changed(services=table)
    grids.mark(view, edit, rows, errors, {"use_rate": rates})


@view_edit("reset-services", opens=True)
def reset_services(view: View, _edit: Edit) -> None:
    view.replace(view.scenario.changed(services=None))


@action(CHANGE, Input("open-services", "contents"))
def open_services(view: View, content: bytes) -> Json:
    before = parameters_for(view)
    with heavy_work():
        view.replace(view.scenario.changed(services=read_services(content)))
    return change(view, setting(parameters_for(view), before), view.notices)

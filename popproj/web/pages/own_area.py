"""Your own files: build a projection from SCB's tables, and open, save or remove those that the browser holds."""

import hashlib
from functools import partial

from dash import MATCH, Input, Output, State, ctx, html, set_props

from popproj.baselines import area
from popproj.baselines.area.example import template
from popproj.baselines.file import write_baseline
from popproj.errors import InputError
from popproj.formatting import COUNT
from popproj.intake import UPLOAD_LIMITS
from popproj.model.baseline import LAST_YEAR
from popproj.reports.reading_table import Table
from popproj.reports.scene_tables import sources_table
from popproj.scenarios.cache import Cache
from popproj.text import Text
from popproj.web import controls, held_files
from popproj.web.controls import button, row, section
from popproj.web.held_files import HeldFile
from popproj.web.library import open_own
from popproj.web.link import baselines_in
from popproj.web.options import Number, Option
from popproj.web.page import Children, Page
from popproj.web.picker import go_to
from popproj.web.slots import html_table
from popproj.web.view import View
from popproj.web.wiring import HERE, LINK, Json, acting, callback, change_link, download, open_view, to_keep, uploaded

_REGION = Option("area", Text("Area", "Område"))
_BASE_YEAR = Number("base-year", Text("Base year", "Basår"), 1900, LAST_YEAR)
_SHELF = "area"
_CHECKS_IN_SIGHT = 3
_read: Cache[area.AreaFile] = Cache(
    32 * 2**20, lambda file: 10_000 + 60 * (len(file.table.cells) + len(file.table.missing))
)


def layout(view: View) -> Children:
    giving = section(
        view,
        Text("1. Add your files", "1. Lägg till dina filer"),
        html.Div([_upload(view, kind) for kind in area.KINDS], className="uploads"),
        html.Ul(id="area-files", className="files"),
        row(
            controls.note(view, Text("No files at hand?", "Inga filer till hands?")),
            button(view, Text("Download a template", "Ladda ned en mall"), {"template": "empty"}, "quiet"),
            button(
                view,
                Text("Download it filled in for Luleå", "Ladda ned den ifylld för Luleå"),
                {"template": "lulea"},
                "quiet",
            ),
        ),
        held_files.shelf(_SHELF),
        lead=Text(
            "Export them from SCB's statistical database and add them as they are: CSV, Excel, PC-Axis or JSON-stat, "
            "at most 16 MB each. Only the population is needed; the rest makes the projection better.",
            "Exportera dem från SCB:s statistikdatabas och lägg till dem som de är: CSV, Excel, "
            "PC-Axis eller JSON-stat, "
            "högst 16 MB var. Bara folkmängden krävs; resten gör framskrivningen bättre.",
        ),
    )
    keeping = section(
        view,
        Text("Projections in this browser", "Framskrivningar i den här webbläsaren"),
        html.Ul([_held(view, name) for name in view.library.held], className="kept"),
        controls.upload(view, Text("Open a saved projection…", "Öppna en sparad framskrivning …"), "open-baseline"),
        lead=Text(
            "The server stores nothing. Your files and projections stay in this browser until you remove them.",
            "Servern sparar ingenting. Dina filer och framskrivningar finns i webbläsaren tills du tar bort dem.",
        ),
    )
    return [
        giving,
        section(view, Text("2. Check and build", "2. Granska och skapa"), html.Section(id="area-check")),
        keeping,
    ]


def _upload(view: View, kind: area.Kind) -> Children:
    (label, explanation), add = area.LABELS[kind], Text("Add a file…", "Lägg till en fil …")
    tables = [
        part
        for table in area.SCB_TABLES[kind]
        for part in (
            " · ",
            html.A(view.say(table.label), href=table.url(view.language), target="_blank", title=table.id),
        )
    ]
    at_scb = html.P([view.say(Text("At SCB: ", "Hos SCB: ")), *tables[1:]], className="note")
    upload = held_files.upload_to(view, _SHELF, kind, add, "primary" if kind == "population" else "plain")
    return html.Div(
        [html.H3(view.say(label)), controls.note(view, explanation), at_scb, upload],
        role="group",
        **controls.aria(label=view.say(label)),
    )


def _held(view: View, name: str) -> html.Li:
    return html.Li(
        [
            html.B(view.say(Text(*view.library.held[name].title))),
            button(view, Text("Show", "Visa"), {"own": name, "do": "show"}, "quiet"),
            button(view, Text("Save as a file", "Spara som fil"), {"save-own": name, "in": "list"}, "quiet"),
            button(view, Text("Remove", "Ta bort"), {"own": name, "do": "remove"}, "quiet"),
        ]
    )


def area_file(file: HeldFile) -> area.AreaFile:
    kind: area.Kind = next((kind for kind in area.KINDS if kind == file.kind), "population")
    key = (kind, file.name, file.options, hashlib.sha256(file.content).digest())
    return _read.get(key, lambda: area.read_file(kind, file.content, file.name, UPLOAD_LIMITS, file.options))


def _area(view: View, files: list[area.AreaFile]) -> area.Area:
    region, regions = view.options.get(_REGION.key), area.regions_in(files)
    return area.build_area(files, None if len(regions) == 1 else region, _BASE_YEAR.whole_or(view.options, 0) or None)


def _check(view: View, files: list[area.AreaFile]) -> Children:
    if not any(file.kind == "population" for file in files):
        waiting = Text(
            "Add the population, and what was understood is shown here.",
            "Lägg till folkmängden, så visas här hur filerna har tolkats.",
        )
        return controls.note(view, waiting)
    regions, chosen = {each.label: each.label for each in area.regions_in(files)}, view.options.get(_REGION.key, "")
    region: Children = (
        None if regions else controls.typed(view, _REGION.key, Text("Name of the area", "Områdets namn"), chosen)
    )
    if len(regions) > 1:
        search = view.say(Text("Search by name or code", "Sök på namn eller kod"))
        identity = controls.parameter(_REGION.key)
        picker = controls.searchable(
            view,
            identity,
            chosen if chosen in regions else None,
            [controls.findable(label, label) for label in regions],
            placeholder=search,
        )
        region = controls.field(view, _REGION.label, picker)
    choices = row(region, controls.number(view, _BASE_YEAR, Text("the latest", "det senaste")))
    if len(regions) > 1 and not chosen:
        return [choices]
    try:
        built = _area(view, files)
    except InputError as error:
        return [choices, html.P(view.say(error.text), className="caveat", role="alert")]
    checks = [controls.note(view, warning, "caveat") for warning in built.warnings]
    details = [*checks[_CHECKS_IN_SIGHT:], *(controls.note(view, fact) for fact in built.facts)]
    sources = html_table(sources_table(built.baseline, view.language))
    return [
        choices,
        html_table(_understood(view, built)),
        *checks[:_CHECKS_IN_SIGHT],
        controls.folded(
            view, Text("More about how the figures are used", "Mer om hur talen används"), *details, sources
        ),
        row(button(view, Text("Build the projection", "Skapa framskrivningen"), "build-area", "primary")),
    ]


def _understood(view: View, built: area.Area) -> Table:
    name, year = view.say(built.baseline.region), built.baseline.base_year
    people = COUNT(built.baseline.population.sum(), view.language)
    title = Text(
        f"{name} had {people} inhabitants at the end of {year}", f"{name} hade {people} invånare vid slutet av {year}"
    )
    header = [
        Text("Figures", "Uppgift"),
        Text("Years", "År"),
        Text("Detail", "Indelning"),
        Text("Latest", "Senast"),
        Text("File", "Fil"),
    ]
    rows = [
        [
            view.say(each.measure),
            each.years,
            view.say(each.detail),
            f"{COUNT(each.latest, view.language)} ({each.latest_year})",
            each.files,
        ]
        for each in built.understood
    ]
    return Table(view.say(title), [view.say(text) for text in header], rows, view.language)


PAGE = Page(
    "own-area",
    None,
    Text("Your own files", "Egna filer"),
    Text(
        "Project any area from your own tables. For a municipality or county, it is quicker to search for it above.",
        "Skriv fram valfritt område med egna tabeller. "
        "För en kommun eller ett län går det fortare att söka här ovanför.",
    ),
    layout,
    lambda _: {},
    sliders=False,
    year_control=False,
)


@callback(
    Output("area-files", "children"),
    Output("area-check", "children"),
    Output({"status": PAGE.key}, "data"),
    LINK,
    Input({"shelf": _SHELF}, "data"),
)
def draw(link: Json, shelved: object) -> tuple[Children, Children, Json]:
    view, rows, files = open_view(link), [], []
    for place, file in enumerate(held_files.held(shelved)):
        try:
            files.append(view.in_turn(partial(area_file, file)))
            rows.append(held_files.file_row(view, _SHELF, place, file))
        except InputError as error:
            rows.append(held_files.file_row(view, _SHELF, place, file, error))
    mend = Text("Settle or remove the marked files first.", "Åtgärda eller ta bort de markerade filerna först.")
    return rows, _check(view, files) if len(files) == len(rows) else controls.note(view, mend), {"notices": []}


def _open(view: View, content: bytes) -> None:
    file = open_own(content)
    go_to(view, file.name, keep=to_keep(file))


@callback(Input("build-area", "n_clicks"), State({"shelf": _SHELF}, "data"), HERE, prevent_initial_call=True)
def build(_clicks: int, shelved: object, here: Json) -> None:
    view = acting(here)
    built = view.in_turn(lambda: _area(view, [area_file(file) for file in held_files.held(shelved)]))
    _open(view, write_baseline(built.baseline, packed=True))


@callback(Input("open-baseline", "contents"), HERE, prevent_initial_call=True)
def open_baseline(contents: str, here: Json) -> None:
    view = acting(here)
    set_props("open-baseline", {"contents": None})
    _open(view, uploaded(contents))


@callback(Input({"own": MATCH, "do": MATCH}, "n_clicks"), HERE, prevent_initial_call=True)
def show_or_remove(_clicks: int, here: Json) -> None:
    view, name = acting(here), ctx.triggered_id["own"]
    if ctx.triggered_id["do"] == "show":
        go_to(view, name)
    else:
        named = [key for key, each in baselines_in(view.opened_with).items() if each == name]
        change_link(dict.fromkeys(named, view.library.default), "again", forget=name)


@callback(Input({"template": MATCH}, "n_clicks"), HERE, prevent_initial_call=True)
def save_template(_clicks: int, here: Json) -> None:
    view, filled = acting(here), ctx.triggered_id["template"] == "lulea"
    download(f"popproj-{'lulea' if filled else 'template'}.csv", template(view.language, filled=filled))

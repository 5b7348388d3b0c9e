"""Your own files: build a projection from SCB's tables, and open, save or remove those that the browser holds."""

from dash import MATCH, Input, State, dcc, html

from popproj.baselines import area
from popproj.baselines.area.example import template
from popproj.baselines.file import write_baseline
from popproj.errors import InputError
from popproj.model.baseline import LAST_YEAR
from popproj.reports.area_tables import understood_table
from popproj.reports.scene_tables import sources_table
from popproj.text import Text
from popproj.web import controls, held_files
from popproj.web.controls import button, row, section
from popproj.web.edits import setting
from popproj.web.exports import saved
from popproj.web.held_files import area_files, read_shelf
from popproj.web.library import open_own
from popproj.web.options import Number, Option
from popproj.web.page import Children, Exhibits, Page
from popproj.web.slots import html_table, text_slot, toggle_slot
from popproj.web.view import View, heavy_work
from popproj.web.wiring import CHANGE, DOWNLOAD, Json, action, change, in_browser

_REGION = Option("area", Text("Area", "Område"))
_NAME = Option("area-name", Text("Name of the area", "Områdets namn"))
_BASE_YEAR = Number("base-year", Text("Base year", "Basår"), 1900, LAST_YEAR)
_YEARS = Option("area-years", Text("Years that the rates rest on", "År som talen vilar på"))
_SHELF = "area"
_CHECKS_IN_SIGHT = 3


def layout(view: View) -> Children:
    giving = section(
        view,
        Text("1. Add your files", "1. Lägg till dina filer"),
        html.Div([_upload(view, kind) for kind in area.KINDS], className="uploads"),
        text_slot(view, "files", "container"),
        row(
            controls.note(view, Text("No files at hand?", "Inga filer till hands?")),
            button(view, Text("Download a template", "Ladda ned en mall"), "save-empty-template", "quiet"),
            button(
                view,
                Text("Download it filled in for Luleå", "Ladda ned den ifylld för Luleå"),
                "save-filled-template",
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
    search = view.say(Text("Search by name or code", "Sök på namn eller kod"))
    regions = controls.searchable(view, controls.setting(_REGION.key), None, [], placeholder=search)
    name = controls.typed(view, _NAME.key, _NAME.label, _name(view) or "")
    choices = row(
        toggle_slot(view, "several", controls.field(view, _REGION.label, regions)),
        toggle_slot(view, "nameless", name),
        controls.number(view, _BASE_YEAR, Text("the latest", "det senaste")),
        controls.typed(
            view, _YEARS.key, _YEARS.label, view.options.get(_YEARS.key, ""), Text("e.g. 2021–2025", "t.ex. 2021–2025")
        ),
    )
    build = button(view, Text("Build the projection", "Skapa framskrivningen"), "build-area", "primary")
    checking = section(
        view,
        Text("2. Check and build", "2. Granska och skapa"),
        toggle_slot(view, "choices", choices),
        text_slot(view, "check", "container"),
        toggle_slot(view, "build", row(build)),
    )
    existing = Text("Bring in a forecast that you already have", "Läs in en prognos som ni redan har")
    return [giving, checking, keeping, html.P(controls.page_link(view.say(existing), page="forecast"))]


def _upload(view: View, kind: area.Kind) -> Children:
    (label, explanation) = area.LABELS[kind]
    add = Text("Add a file…", "Lägg till en fil …")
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
    title = view.say(view.library.title(name))
    added = view.library.held[name].added
    renamed = dcc.Input(view.say(Text(*view.library.held[name].title)), id={"rename-own": name}, maxLength=100)
    question = Text(
        f"Remove “{title}” from this browser, with the scenarios that you have made on it? "
        "Unless you have saved it as a file, it cannot be brought back.",
        f"Ta bort ”{title}” från webbläsaren, med de scenarier du har gjort för den? "
        "Om du inte har sparat den som fil går den inte att få tillbaka.",
    )
    sure = button(view, Text("Yes, remove it", "Ja, ta bort den"), {"forget-own": name}, "primary")
    return html.Li(
        [
            controls.field(view, Text("Name in the list of places", "Namn i listan över områden"), renamed),
            controls.note(view, Text(f"Added {added}", f"Tillagd {added}") if added else title),
            controls.edit_button(view, Text("Show", "Visa"), {"place": name}, "quiet"),
            button(view, Text("Save as a file", "Spara som fil"), {"save-own": name, "in": "list"}, "quiet"),
            controls.menu(view.say(Text("Remove", "Ta bort")), [html.P(question(view.language)), sure], "asks"),
        ]
    )


def _name(view: View) -> str | None:
    """Released links have the name of an area under the key of its region."""
    return view.options.get(_NAME.key, view.options.get(_REGION.key))


def _area(view: View, files: list[area.AreaFile]) -> area.Area:
    regions = [each.label for each in area.regions_in(files)]
    region = view.options.get(_REGION.key) if regions else _name(view)
    base_year = _BASE_YEAR.whole_or(view.options, 0) or None
    years = view.options.get(_YEARS.key)
    return area.build_area(files, None if len(regions) == 1 else region, base_year, years=years)


def exhibits(view: View) -> Exhibits:
    rows, files = read_shelf(view, _SHELF, view.shelved)
    shown: dict[str, Children] = {"files": html.Ul(rows, className="files")}
    if len(files) < len(rows):
        return shown | {"check": controls.note(view, held_files.MEND_FIRST)}
    if not any(file.kind == "population" for file in files):
        waiting = Text(
            "Add the population, and what was understood is shown here.",
            "Lägg till folkmängden, så visas här hur filerna har tolkats.",
        )
        return shown | {"check": controls.note(view, waiting)}
    regions = [each.label for each in area.regions_in(files)]
    chosen = view.options.get(_REGION.key) if view.options.get(_REGION.key) in regions else None
    view.values[_REGION.key] = {"options": [controls.findable(label, label) for label in regions], "value": chosen}
    shown |= {"choices": True, "several": len(regions) > 1, "nameless": not regions}
    if len(regions) > 1 and not chosen:
        return shown
    try:
        with heavy_work():
            built = _area(view, files)
    except InputError as error:
        return shown | {"check": html.P(view.say(error.text), className="caveat", role="alert"), "build": True}
    checks = [controls.note(view, warning, "caveat") for warning in built.warnings]
    details = [*checks[_CHECKS_IN_SIGHT:], *(controls.note(view, fact) for fact in built.facts)]
    sources = html_table(sources_table(built.baseline, view.language))
    more = controls.folded(
        view, Text("More about how the figures are used", "Mer om hur talen används"), *details, sources
    )
    return shown | {
        "check": [html_table(understood_table(built, view.language)), *checks[:_CHECKS_IN_SIGHT], more],
        "build": True,
    }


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
    exhibits,
    texts=["files", "check"],
    toggles=["choices", "several", "nameless", "build"],
    shelf=_SHELF,
    sliders=False,
    year_control=False,
)


in_browser(
    "renameOwn",
    [Input({"rename-own": MATCH}, "n_submit"), Input({"rename-own": MATCH}, "n_blur")],
    State({"rename-own": MATCH}, "value"),
)
in_browser("forgetOwn", Input({"forget-own": MATCH}, "n_clicks"))


@action(CHANGE, Input("build-area", "n_clicks"), State({"shelf": _SHELF}, "data"))
def build(view: View, shelved: object) -> Json:
    """The name and the years are this area's, and must not stay for the next one."""
    with heavy_work():
        built = _area(view, area_files(view, shelved))
    file = open_own(write_baseline(built.baseline, packed=True))
    used = setting({option.key: "" for option in (_REGION, _NAME, _BASE_YEAR, _YEARS)})
    return change(view, used | {"place": file.name}, keep=file)


@action(CHANGE, Input("open-baseline", "contents"))
def open_baseline(view: View, content: bytes) -> Json:
    with heavy_work():
        file = open_own(content)
    return change(view, {"place": file.name}, keep=file)


@action(DOWNLOAD, Input("save-empty-template", "n_clicks"))
def save_empty_template(view: View) -> Json:
    return saved("popproj-template.csv", template(view.language, filled=False))


@action(DOWNLOAD, Input("save-filled-template", "n_clicks"))
def save_filled_template(view: View) -> Json:
    return saved("popproj-lulea.csv", template(view.language, filled=True))

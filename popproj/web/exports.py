"""The header's Download and Share menus, and what the menu of each chart gives."""

from collections.abc import Callable
from functools import partial
from html import escape

from dash import MATCH, Input, Output, dcc, html, no_update

from popproj.charts.attribution import attributed, full_source
from popproj.charts.chart import AgeChart, Chart, title_of
from popproj.charts.map_chart import MapChart
from popproj.errors import InputError
from popproj.reports.district_sheets import add_districts, add_omission
from popproj.reports.map_tables import ranked_table
from popproj.reports.reading_table import Table, chart_table, table_csv
from popproj.reports.workbook import Book, banded_groups, workbook
from popproj.scenarios.link import parameters_of
from popproj.scenarios.losses import replaced
from popproj.scenarios.stored import read_reference, read_scenarios, write_scenarios
from popproj.text import Text
from popproj.web import controls, own_districts
from popproj.web.controls import button, menu
from popproj.web.edits import setting
from popproj.web.embed_link import narrowed_to
from popproj.web.link import joined, link_to, parameters_for
from popproj.web.page import PAGES, Children
from popproj.web.slots import EXPORTS, html_table
from popproj.web.view import View, heavy_work
from popproj.web.wiring import (
    CHANGE,
    DOWNLOAD,
    LINK,
    YEAR,
    Json,
    action,
    callback,
    change,
    in_browser,
    running,
    view_for_action,
)

_SOURCE_ROW_HEIGHT, _SOURCE_ROW_LENGTH = 14, 130
"""In pixels and in characters. A frame is made taller for a long list of assumptions."""
NEEDS_FILE = Text(
    "This projection is your own and lives only in this browser. Whoever opens the link needs its file too.",
    "Framskrivningen är din egen och finns bara i den här webbläsaren. Den som öppnar länken behöver också filen.",
)
_NEEDS_DISTRICTS = Text(
    "Your districts live only in this browser. Whoever opens the link needs their file to see them.",
    "Dina delområden finns bara i den här webbläsaren. Den som öppnar länken behöver deras fil för att se dem.",
)
SAVE_DISTRICTS = "save-districts"


def own_baselines(view: View) -> list[str]:
    names = dict.fromkeys(scenario.baseline or "" for scenario in (view.scenario, *view.kept))
    return [name for name in names if name in view.library.held]


def download_menu(view: View) -> html.Details:
    items = [
        button(view, Text("Report as a Word file", "Rapport som Word-fil"), "save-report"),
        controls.page_link(
            view.say(Text("Report to print or save as PDF", "Rapport för utskrift eller PDF")), page="report"
        ),
        button(view, Text("Excel workbook", "Excel-arbetsbok"), "save-workbook"),
        button(view, Text("Scenario file", "Scenariofil"), "save-scenarios"),
        html.Hr(),
        controls.upload(view, Text("Open a scenario file…", "Öppna en scenariofil …"), "open-scenarios"),
    ]
    return menu(view.say(Text("Download", "Ladda ned")), items, "download")


def share_menu(view: View) -> html.Details:
    files = [
        button(
            view, Text(f"Save “{title[0]}” as a file", f"Spara ”{title[1]}” som fil"), {"save-own": name, "in": "share"}
        )
        for name in own_baselines(view)
        for title in [view.library.title(name)]
    ]
    explanation = Text("The link holds your whole scenario.", "Länken innehåller hela ditt scenario.")
    copy = _to_copy(view, "shared-link", None, Text("Copy the link", "Kopiera länken"))
    items = [controls.note(view, NEEDS_FILE, "caveat") if files else controls.note(view, explanation), *files, copy]
    if own_districts.is_held(view):
        save = button(view, Text("Save the districts as a file", "Spara delområdena som fil"), SAVE_DISTRICTS)
        items[-1:-1] = [controls.note(view, _NEEDS_DISTRICTS, "caveat"), save]
    return menu(view.say(Text("Share", "Dela")), items, "share")


def _to_copy(view: View, identity: str, text: str | None, label: Text) -> html.Div:
    copied = controls.data(copied=view.say(Text("Copied", "Kopierat")))
    shown = html.Pre(text, id=identity, tabIndex=0)
    return html.Div([shown, html.Button(view.say(label), className="primary copy", **copied)], className="to-copy")


def saved(name: str, content: bytes) -> Json:
    """What an action gives to `DOWNLOAD`."""
    sent: Json = dcc.send_bytes(content, name)  # type: ignore[attr-defined, no-untyped-call]
    return sent


def _dialog(view: View, title: str, *content: Children) -> Children:
    close = html.Button(view.say(Text("Close", "Stäng")), className="plain close")
    return [html.Header([html.H2(title, id="dialog-title"), close]), *content]


in_browser("showDialog", Input("dialog", "children"))
in_browser("saveOwn", Input({"save-own": MATCH, "in": MATCH}, "n_clicks"))


@callback(DOWNLOAD, Output("dialog", "children"), Input("export", "data"), LINK, YEAR, running=running())
def export(asked: Json, link: list[Json], year: int | None) -> tuple[Children, Children]:
    """One store stands for the buttons of all charts, since Dash would call this whenever a container got new ones."""
    view = view_for_action(asked, link, year)
    kind = asked["kind"]
    key = asked["exhibit"]
    exhibit = PAGES[view.page].exhibits(view).get(key)
    name = f"popproj-{view.baseline.name}-{key}.{kind}"
    if isinstance(exhibit, Table):
        source = full_source(exhibit.source, exhibit.results, view.language, beside=exhibit.title, notes=exhibit.notes)
        return saved(name, table_csv(exhibit._replace(source=source), view.year)), no_update
    if not isinstance(exhibit, Chart):
        raise InputError("There is nothing to save yet.", "Det finns inget att spara ännu.")
    exhibit = attributed(exhibit)
    if kind == "csv":
        return saved(name, table_csv(_table_of(exhibit, view.year))), no_update
    title = title_of(exhibit, view.year)
    if kind == "table":
        table = _table_of(exhibit, view.year)._replace(title=exhibit.subtitle)
        return no_update, _dialog(view, title, html_table(table), html.Small(exhibit.source))
    if isinstance(exhibit, MapChart) and not exhibit.shapes.rings:
        raise InputError("A map needs boundaries.", "En karta behöver gränser.")
    if kind == "embed":
        return no_update, _embedding(view, key, title, exhibit)
    from popproj.reports.pictures import picture  # matplotlib is large, and most workers never need it

    size = (560, 600) if isinstance(exhibit, AgeChart) and exhibit.is_pyramid else (720, 440)
    if isinstance(exhibit, MapChart):
        box = exhibit.shapes.bounds
        size = (640, 720) if box.top - box.bottom > box.right - box.left else (880, 560)
    with heavy_work():
        return saved(name, picture(exhibit, "svg" if kind == "svg" else "png", view.year, size)), no_update


def _table_of(chart: Chart, year: int | None) -> Table:
    return ranked_table(chart, year) if isinstance(chart, MapChart) else chart_table(chart, year)


def _embedding(view: View, key: str, title: str, chart: Chart) -> Children:
    with heavy_work():
        view, key = narrowed_to(view, key)
    address = link_to(view, "embed", chart=key)
    height = 760 if isinstance(chart, MapChart) else 480
    size = f'width="720" height="{height + _SOURCE_ROW_HEIGHT * (len(chart.source) // _SOURCE_ROW_LENGTH)}"'
    code = f'<iframe src="{escape(address)}" title="{escape(title)}" {size} style="border:0"></iframe>'
    warning = controls.note(view, NEEDS_FILE, "caveat") if own_baselines(view) else None
    districts = controls.note(view, _NEEDS_DISTRICTS, "caveat") if own_districts.is_held(view) else None
    copy = _to_copy(view, "embed-code", code, Text("Copy the code", "Kopiera koden"))
    return _dialog(view, view.say(EXPORTS["embed"]), warning, districts, copy)


@action(DOWNLOAD, Input("save-workbook", "n_clicks"))
def save_workbook(view: View) -> Json:
    with heavy_work():
        scene = view.banded(always=True, more=banded_groups(view.result))
        more = _district_sheets(view)
        content = workbook(scene.compared(), link_to(view), view.language, simulation=scene.simulation, add_sheets=more)
    return saved(f"popproj-{view.baseline.name}.xlsx", content)


def _district_sheets(view: View) -> Callable[[Book], None] | None:
    try:
        shown = own_districts.scene_of(view)
    except InputError as error:
        return partial(add_omission, error.text)
    return partial(add_districts, shown[0]) if shown else None


@action(DOWNLOAD, Input("save-scenarios", "n_clicks"))
def save_scenarios(view: View) -> Json:
    return saved("popproj-scenarios.json", write_scenarios([view.scenario, *view.kept], view.reference_number))


@action(CHANGE, Input("open-scenarios", "contents"))
def open_scenarios(view: View, content: bytes) -> Json:
    """The file becomes a link, so that it is repaired as a link is, and asks for a missing baseline as a link does."""
    opened = [each.changed(baseline=each.baseline or view.scenario.baseline) for each in read_scenarios(content)]
    before = parameters_for(view)
    staying = {key: before.get(key) for key in ("page", "lang", *view.options)}
    after = joined(map(parameters_of, opened), staying | {"reference": read_reference(content)})
    lost = [view.scene.name(each) for each, kept in zip(view.scene.kept, view.kept, strict=True) if kept not in opened]
    notices = replaced(view.scenario, opened[0], kept=lost) or [Text("The file is open.", "Filen är öppnad.")]
    return change(view, setting(after, before), notices)

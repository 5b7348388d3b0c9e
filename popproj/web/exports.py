"""The header's Download and Share menus, and what the menu of each chart gives."""

from html import escape

from dash import MATCH, Input, ctx, dcc, html, set_props

from popproj.charts.chart import AgeChart, LineChart, title_of
from popproj.errors import InputError
from popproj.reports.reading_table import Table, chart_table, table_csv
from popproj.reports.workbook import banded_groups, workbook
from popproj.scenarios.link import parameters_of
from popproj.scenarios.stored import read_scenarios, write_scenarios
from popproj.text import Text
from popproj.web import controls
from popproj.web.controls import aria, button, menu
from popproj.web.link import link_to
from popproj.web.page import PAGES, Children
from popproj.web.slots import EXPORTS, html_table
from popproj.web.view import View
from popproj.web.wiring import HERE, Json, acting, callback, change_link, download, in_browser, uploaded

NEEDS_FILE = Text(
    "This projection is your own and lives only in this browser. Whoever opens the link needs its file too.",
    "Framskrivningen är din egen och finns bara i den här webbläsaren. Den som öppnar länken behöver också filen.",
)


def own_baselines(view: View) -> list[str]:
    names = dict.fromkeys(scenario.baseline or "" for scenario in (view.scenario, *view.kept))
    return [name for name in names if name in view.library.held]


def download_menu(view: View) -> html.Details:
    items = [
        button(view, Text("Report as a Word file", "Rapport som Word-fil"), {"save-report": "menu"}),
        controls.page_link(
            view, Text("Report to print or save as PDF", "Rapport för utskrift eller PDF"), page="report"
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
        for title in [view.library.held[name].title]
    ]
    explanation = Text("The link holds your whole scenario.", "Länken innehåller hela ditt scenario.")
    copy = _to_copy(view, "shared-link", "", Text("Copy the link", "Kopiera länken"))
    items = [controls.note(view, NEEDS_FILE, "caveat") if files else controls.note(view, explanation), *files, copy]
    return menu(view.say(Text("Share", "Dela")), items, "share", id="share")


def _to_copy(view: View, identity: str, text: str, label: Text) -> html.Div:
    copied = {"data-copied": view.say(Text("Copied", "Kopierat"))}
    shown = html.Pre(text, id=identity, tabIndex=0)
    return html.Div([shown, html.Button(view.say(label), className="primary copy", **copied)], className="to-copy")  # type: ignore[arg-type]


def _show(view: View, title: str, *content: Children) -> None:
    close = html.Button(view.say(Text("Close", "Stäng")), className="plain close")
    set_props("dialog", {"children": [html.Header([html.H2(title, id="dialog-title"), close]), *content]})


def dialog() -> list[Children]:
    return [html.Dialog(id="dialog", **aria(labelledby="dialog-title")), dcc.Download("download")]


in_browser("showDialog", Input("dialog", "children"), prevent_initial_call=True)
in_browser("showLink", Input("share", "n_clicks"), prevent_initial_call=True)
in_browser("saveOwn", Input({"save-own": MATCH, "in": MATCH}, "n_clicks"), prevent_initial_call=True)


@callback(Input({"export": MATCH, "exhibit": MATCH}, "n_clicks"), HERE, prevent_initial_call=True)
def export(_clicks: int, here: Json) -> None:
    view, kind, key = acting(here), ctx.triggered_id["export"], ctx.triggered_id["exhibit"]
    exhibit, name = PAGES[view.page].exhibits(view).get(key), f"popproj-{view.baseline.name}-{key}.{kind}"
    if isinstance(exhibit, Table):
        download(name, table_csv(exhibit, view.year))
    elif not isinstance(exhibit, LineChart | AgeChart):
        raise InputError("There is nothing to save yet.", "Det finns inget att spara ännu.")
    elif kind == "csv":
        download(name, table_csv(chart_table(exhibit, view.year)))
    elif kind == "table":
        table = chart_table(exhibit, view.year)._replace(title=exhibit.subtitle)
        _show(view, title_of(exhibit, view.year), html_table(table), html.Small(exhibit.source))
    elif kind == "embed":
        _show_embedding(view, key, title_of(exhibit, view.year))
    else:
        from popproj.reports.pictures import picture  # matplotlib is large, and most workers never need it

        size = (560, 600) if isinstance(exhibit, AgeChart) and exhibit.is_pyramid else (720, 440)
        download(name, view.in_turn(lambda: picture(exhibit, "svg" if kind == "svg" else "png", view.year, size)))


def _show_embedding(view: View, key: str, title: str) -> None:
    source = link_to(view, "embed", chart=key)
    code = f'<iframe src="{escape(source)}" title="{escape(title)}" width="720" height="480" style="border:0"></iframe>'
    warning = controls.note(view, NEEDS_FILE, "caveat") if own_baselines(view) else None
    _show(
        view,
        view.say(EXPORTS["embed"]),
        warning,
        _to_copy(view, "embed-code", code, Text("Copy the code", "Kopiera koden")),
    )


@callback(Input("save-workbook", "n_clicks"), HERE, prevent_initial_call=True)
def save_workbook(_clicks: int, here: Json) -> None:
    view = acting(here)
    scene = view.banded(always=True, more=banded_groups(view.result))
    content = view.in_turn(
        lambda: workbook(scene.compared(), link_to(view), view.language, simulation=scene.simulation)
    )
    download(f"popproj-{view.baseline.name}.xlsx", content)


@callback(Input("save-scenarios", "n_clicks"), HERE, prevent_initial_call=True)
def save_scenarios(_clicks: int, here: Json) -> None:
    view = acting(here)
    download("popproj-scenarios.json", write_scenarios([view.scenario, *view.kept]))


@callback(Input("open-scenarios", "contents"), HERE, prevent_initial_call=True)
def open_scenarios(contents: str, here: Json) -> None:
    """The file becomes a link, so that it is repaired as a link is, and asks for a missing baseline as a link does."""
    view = acting(here)
    set_props("open-scenarios", {"contents": None})
    changes = {key: "" for key in view.opened_with if key not in ("page", "lang", *view.options)}
    for number, scenario in enumerate(read_scenarios(uploaded(contents))):
        parameters = {"baseline": view.scenario.baseline or ""} | parameters_of(scenario)
        changes |= {f"s{number}.{key}" if number else key: text for key, text in parameters.items()}
    opened = Text(
        "The file is open. The browser's Back button returns to what you had.",
        "Filen är öppnad. Webbläsarens bakåtknapp tar dig till det du hade.",
    )
    change_link(changes, notices=[view.say(opened)])

"""The slots of a page's layout, and filling them with its charts, tables and sentences."""

from typing import Any

from dash import ALL, Input, Output, State, dcc, html
from dash.development.base_component import Component

from popproj.charts.chart import AgeChart, LineChart
from popproj.charts.plotly_figure import figure_by_age, figure_of
from popproj.reports.reading_table import Cell, Table, cell_text, cell_texts, is_yearly
from popproj.text import Text
from popproj.web import sidebar
from popproj.web.controls import aria, menu
from popproj.web.page import PAGES, Children, Exhibits
from popproj.web.view import View
from popproj.web.wiring import Json, in_browser
from popproj.web.years import by_year

EXPORTS = {
    "table": Text("Show as a table", "Visa som tabell"),
    "png": Text("Picture (PNG)", "Bild (PNG)"),
    "svg": Text("Vector picture (SVG)", "Vektorbild (SVG)"),
    "csv": Text("Figures (CSV)", "Siffror (CSV)"),
    "embed": Text("Embed on a web page", "Bädda in på en webbsida"),
}
GRAPH_CONFIG: Any = {"displayModeBar": False, "showTips": False}
_BLANK = {"data": [], "layout": {"xaxis": {"visible": False}, "yaxis": {"visible": False}}}
_LEAST_HEIGHT = {"small": 130, "medium": 230, "large": 300}
"""Of the plot itself in each size of slot, in pixels: see `assets/4-exhibits.css`."""
SLOTS = State({"slot": ALL, "part": ALL, "size": ALL, "yearly": ALL}, "id")


def chart_slot(view: View, key: str, size: str = "medium") -> html.Figure:
    return _figure(view, key, size, yearly=False)


def age_chart_slot(view: View, key: str, size: str = "large") -> html.Figure:
    """For a chart that follows the year."""
    return _figure(view, key, size, yearly=True)


def text_slot(key: str, look: str = "", **settings: Any) -> html.Div:
    """For sentences and the like, which may follow the year."""
    return html.Div(html.Div(id=_part(key, "text", yearly=True), **settings), id=f"exhibit-{key}", className=look)


def table_slot(view: View, key: str) -> html.Div:
    save = html.Button("CSV", id={"export": "csv", "exhibit": key}, className="quiet", title=view.say(EXPORTS["csv"]))
    return html.Div([text_slot(key), save], className="table-slot")


def _part(key: str, part: str, size: str = "", *, yearly: bool) -> Json:
    return {"slot": key, "part": part, "size": size, "yearly": yearly}


def _figure(view: View, key: str, size: str, *, yearly: bool) -> html.Figure:
    graph = dcc.Graph(_part(key, "figure", size, yearly=yearly), figure=_BLANK, config=GRAPH_CONFIG, responsive=True)
    parts = [html.Figcaption(id=_part(key, "text", yearly=yearly)), html.Div(graph, className="plot")]
    exports = [html.Button(view.say(label), id={"export": kind, "exhibit": key}) for kind, label in EXPORTS.items()]
    name = view.say(Text("Download or embed the chart", "Ladda ned eller bädda in diagrammet"))
    return html.Figure(
        [*parts, menu("", exports, "exports", title=name, **aria(label=name))],
        f"exhibit-{key}",
        className=f"chart {size}",
    )


def drawn(page: str) -> Output:
    """Where a page's callback puts its result. Dash runs a callback only if its output is on screen.

    The slots are not its outputs, because Dash drops an outdated reply only if no output has a wildcard.
    """
    return Output({"status": page}, "data")


def fill_slots(view: View, slots: list[Json], exhibits: Exhibits) -> Json:
    """What goes to `drawn`, given the value of `SLOTS`. A slot whose exhibit is missing is hidden."""
    filled: dict[str, Json] = {"figure": {}, "text": {}}
    for slot in slots:
        key, part = slot["slot"], slot["part"]
        exhibit = exhibits.get(key)
        filled[part][key] = _figure_of(exhibit, slot["size"]) if part == "figure" else _plain(_children_of(exhibit))
    status = {"slots": filled, "notices": [view.say(notice) for notice in view.notices], "unfinished": view.put_off}
    return status | (sidebar.readings(view) if PAGES[view.page].sliders and not view.embedded else {})


in_browser(
    "fillSlots",
    Output({"slot": ALL, "part": "figure", "size": ALL, "yearly": ALL}, "figure"),
    Output({"slot": ALL, "part": "text", "size": ALL, "yearly": ALL}, "children"),
    Input({"status": ALL}, "data"),
    Input("year", "value", allow_optional=True),
    prevent_initial_call=True,
)


def _plain(children: Children) -> Children:
    """Components as the dicts that they are sent as. With one component left, Plotly's encoder takes its slow way."""
    if isinstance(children, Component):
        sent = children.to_plotly_json()  # type: ignore[no-untyped-call]
        return sent | {"props": {name: _plain(value) for name, value in sent["props"].items()}}
    return [_plain(child) for child in children] if isinstance(children, list | tuple) else children


def _figure_of(chart: object, size: str) -> Json:
    if isinstance(chart, AgeChart):
        return figure_by_age(chart, lambda values: by_year(chart.years, values))
    return figure_of(chart, height=_LEAST_HEIGHT[size]) if isinstance(chart, LineChart) else _BLANK


def _children_of(exhibit: Children) -> Children:
    if isinstance(exhibit, LineChart | AgeChart):
        title: Children = exhibit.title if isinstance(exhibit, LineChart) else [by_year(exhibit.years, exhibit.titles)]
        source = exhibit.source.replace("Statistics Sweden (SCB)", "SCB")  # Exports have room for the whole name.
        return [html.H2(title), html.P(exhibit.subtitle), html.Small(source)]
    if isinstance(exhibit, Table):
        return html_table(exhibit)
    return html.Span(className="absent") if exhibit is None else exhibit


def html_table(table: Table) -> html.Div:
    def content(cell: Cell) -> Children:
        if isinstance(cell, str) or not is_yearly(cell):
            return cell_text(cell, 0, table.language)
        return [by_year(table.years, cell_texts(cell, table.language))]

    looks = ["number" if column in table.numeric_columns else "" for column in range(len(table.header))]
    head = html.Tr(
        [html.Th(content(cell), scope="col", className=look) for cell, look in zip(table.header, looks, strict=True)]
    )
    rows = [
        html.Tr(
            [
                html.Th(content(first), scope="row"),
                *(html.Td(content(cell), className=look) for cell, look in zip(rest, looks[1:], strict=True)),
            ]
        )
        for first, *rest in table.rows
    ]
    bodies = [html.Tbody(rows[: table.first_rows])]
    unfold = None
    if table.first_rows and rows[table.first_rows :]:
        bodies.append(html.Tbody(rows[table.first_rows :], className="rest"))
        words = Text(f"All {len(rows)} rows", f"Alla {len(rows)} rader")(table.language)
        unfold = html.Details(html.Summary(words), className="unfold")
    table_element = html.Table([html.Caption(table.title), html.Thead(head), *bodies])
    return html.Div(
        [html.Div(table_element, className="scroller", role="region", tabIndex=0, **aria(label=table.title)), unfold],
        className="table",
    )

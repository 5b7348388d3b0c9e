"""The slots of a page's layout, and what its charts, tables and sentences look like in them."""

from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from popproj.charts.chart import AgeChart, Chart, LineChart
from popproj.charts.choropleth import choropleth
from popproj.charts.map_chart import MapChart
from popproj.charts.plotly_figure import figure_by_age, figure_of
from popproj.reports.reading_table import Cell, Table, cell_text, is_yearly
from popproj.text import Text
from popproj.web.controls import aria, data
from popproj.web.maps import MAP_CONFIG, legend
from popproj.web.page import EMBED, PAGES, Children, Size
from popproj.web.view import View
from popproj.web.wiring import Json
from popproj.web.years import by_year

EXPORTS = {
    "table": Text("Show as a table", "Visa som tabell"),
    "png": Text("Picture (PNG)", "Bild (PNG)"),
    "svg": Text("Vector picture (SVG)", "Vektorbild (SVG)"),
    "csv": Text("Figures (CSV)", "Siffror (CSV)"),
    "embed": Text("Embed on a web page", "Bädda in på en webbsida"),
}
GRAPH_CONFIG: Any = {"displayModeBar": False, "showTips": False, "responsive": True}
_BLANK = {"data": [], "layout": {"xaxis": {"visible": False}, "yaxis": {"visible": False}}}
_LEAST_HEIGHT = {"small": 130, "medium": 230, "large": 300}
"""Of the plot itself in each size of slot, in pixels: see `assets/4-exhibits.css`."""


def _id(view: View, slot: str) -> str:
    return f"{EMBED if view.embedded else view.page}-{slot}"


def chart_slot(view: View, key: str, size: Size | None = None, slot: str = "") -> html.Figure:
    """A chart in a container needs its `size`. `slot` is the page's name for a place that has one of several charts."""
    slot = slot or key
    size = size or PAGES[view.page].charts[slot]
    chart = view.exhibits.get(key)
    config = GRAPH_CONFIG | MAP_CONFIG if isinstance(chart, MapChart) else GRAPH_CONFIG
    graph = dcc.Graph(_id(view, slot), figure=figure(chart, size), config=config)
    parts = [html.Figcaption(children(chart), _id(view, f"{slot}-caption")), html.Div(graph, className="plot")]
    # The browser fills the menu when it is opened, since each component on a page slows Dash down.
    name = view.say(Text("Download or embed the chart", "Ladda ned eller bädda in diagrammet"))
    parts.append(
        html.Details(html.Summary(title=name, **aria(label=name)), className="menu exports", **data(exhibit=key))
    )
    return html.Figure(parts, f"exhibit-{key}", className=f"chart {size}")


def text_slot(view: View, key: str, look: str = "", slot: str = "", **settings: Any) -> html.Div:
    """For sentences and the like, or for a container of other slots."""
    content = html.Div(children(view.exhibits.get(key)), _id(view, slot or key), **settings)
    return html.Div(content, f"exhibit-{key}", className=look)


def table_slot(view: View, key: str) -> html.Div:
    save = html.Button("CSV", className="quiet", value="csv", title=view.say(EXPORTS["csv"]))
    return html.Div([text_slot(view, key), save], className="table-slot", **data(exhibit=key))


def toggle_slot(view: View, key: str, *content: Children) -> html.Div:
    """Controls and slots that are in sight while the exhibit `key` is true."""
    return html.Div(content, _id(view, key), hidden=not view.exhibits.get(key), className="toggle")


def plain(node: Children) -> Children:
    """Components as the dicts that they are sent as. With one component left, Plotly's encoder takes its slow way."""
    if isinstance(node, Component):
        sent = node.to_plotly_json()  # type: ignore[no-untyped-call]
        return sent | {"props": {name: plain(value) for name, value in sent["props"].items()}}
    return [plain(child) for child in node] if isinstance(node, list | tuple) else node


def figure(chart: object, size: Size) -> Json:
    if isinstance(chart, AgeChart):
        return figure_by_age(chart, lambda values: by_year(chart.years, values))
    if isinstance(chart, MapChart):
        return choropleth(chart, lambda values: by_year(chart.years, values))
    return figure_of(chart, height=_LEAST_HEIGHT[size]) if isinstance(chart, LineChart) else _BLANK


def children(exhibit: Children) -> Children:
    """A chart's caption, a table, or any other content. A slot whose exhibit is missing is hidden."""
    if isinstance(exhibit, Chart):
        title: Children = exhibit.title if isinstance(exhibit, LineChart) else [by_year(exhibit.years, exhibit.titles)]
        source = exhibit.source.replace("Statistics Sweden (SCB)", "SCB")  # Exports have room for the whole name.
        key = [legend(exhibit)] if isinstance(exhibit, MapChart) else []
        return [html.H2(title), html.P(exhibit.subtitle), *key, html.Small(source)]
    if isinstance(exhibit, Table):
        return html_table(exhibit)
    if callable(exhibit):
        return exhibit()
    return html.Span(className="absent") if exhibit is None else exhibit


def html_table(table: Table) -> html.Div:
    def content(cell: Cell) -> Children:
        if isinstance(cell, str) or not is_yearly(cell):
            return cell_text(cell, 0, table.language, table.in_full)
        return [by_year(table.years, lambda place: cell_text(cell, place, table.language, table.in_full))]

    looks = ["number" if column in table.numeric_columns else "" for column in range(len(table.header))]
    head = html.Tr(
        [html.Th(content(cell), scope="col", className=look) for cell, look in zip(table.header, looks, strict=True)]
    )
    rows = [
        html.Tr(
            [
                html.Th(content(first), scope="row"),
                *(html.Td(content(cell), className=look) for cell, look in zip(rest, looks[1:], strict=True)),
            ],
            **({"className": "total"} if number in table.totals else {}),  # type: ignore[arg-type]
        )
        for number, (first, *rest) in enumerate(table.rows)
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

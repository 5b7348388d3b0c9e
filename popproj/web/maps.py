"""A map's legend, and the ranked table beside it. `assets/map.js` fills the table from the map, and ties the two."""

import dash_ag_grid
from dash import Input, Output, State, dcc, html, remount

from popproj.charts.map_chart import MapChart
from popproj.reports.map_tables import RANK
from popproj.text import Text
from popproj.web.controls import aria, data
from popproj.web.page import Children
from popproj.web.view import View
from popproj.web.wiring import in_browser

MAP_CONFIG = {"topojsonURL": "assets/maps/", "scrollZoom": False}
"""Plotly loads a map of the world before it draws any places. It finds an empty one here, and calls no other host."""
_THEME = "themeQuartz.withParams({fontFamily: 'inherit', accentColor: '#0a64a8', headerBackgroundColor: 'white', \
cellHorizontalPadding: 6, wrapperBorder: false, wrapperBorderRadius: 0, headerFontWeight: 600})"
_SEARCH = Text("Search the table", "Sök i tabellen")


def legend(chart: MapChart) -> html.Div:
    """A bar of the classes, with the breaks written where they meet."""
    classes = chart.classes
    language = chart.language
    steps = [
        html.Span(style={"background": colour}, **data(starts=start))
        for colour, start in zip(classes.colours, ["", *classes.break_labels(language)], strict=True)
    ]
    return html.Div(steps, className="legend", role="img", **aria(label=", ".join(classes.labels(language))))


def own_outlines(view: View) -> dict[str, object]:
    """By their addresses. They come with a layout and the browser keeps them, so a slider's reply has none."""
    shapes = [chart.shapes for chart in view.exhibits.values() if isinstance(chart, MapChart)]
    return {each.address: each.geojson for each in shapes if each.geojson}


def ranked_table(view: View, key: str, label: Text, *tools: Children) -> html.Div:
    """For the map in the slot `key`."""
    name = f"{view.page}-{key}"
    search = view.say(_SEARCH)
    options = {
        **{"theme": {"function": _THEME}, "rowHeight": 28, "headerHeight": 32, "animateRows": False, "rowBuffer": 3},
        "ensureDomOrder": True,  # A screen reader then reads the rows in their ranks.
        # The rows come in a moment, but a screen reader would keep the word for loading.
        "localeText": {"loadingOoo": " ", "noRowsToShow": view.say(Text("Nothing found", "Inga träffar"))},
        "getRowStyle": {"function": "placeColour(params)"},
        "rowClassRules": {"pointed": "isPointed(params)"},
        "context": {"rank": view.say(RANK)},
    }
    table = dash_ag_grid.AgGrid(
        id=f"{name}-table",
        getRowId="params.data.code",
        defaultColDef={"resizable": False, "suppressMovable": True, "cellDataType": False},
        eventListeners={
            "gridSizeChanged": ["fitColumns(params)"],
            "cellMouseOver": ["pointAtRow(params)"],
            "cellFocused": ["pointAtRow(params)"],
            "cellKeyDown": ["openRow(params)"],
        },
        dashGridOptions=options,
        style={"height": None},
    )
    box = dcc.Input("", "search", id=f"{name}-search", placeholder=search, autoComplete="off")
    return html.Div(
        [
            html.Div([html.Label(search, htmlFor=f"{name}-search", className="unseen"), box, *tools], className="row"),
            html.Div(remount(table), className="rows", role="group", **aria(label=view.say(label))),
        ],
        className="ranked",
    )


def with_table(chart: Children, beside: list[Children], opens: str, look: str = "") -> html.Div:
    """A map's slot, and its table among other things. A click on a place records its code as the edit `opens`."""
    return html.Div([chart, html.Div(beside, className="beside")], className=f"mapped {look}", **data(opens=opens))


def connect_table(page: str, key: str) -> None:
    """Declares the callbacks in the browser for the map in a page's slot `key`."""
    name = f"{page}-{key}"
    in_browser(
        "fillTable",
        [Output(f"{name}-table", "rowData"), Output(f"{name}-table", "columnDefs")],
        [Input(name, "figure"), Input(f"{name}-search", "value")],
        State(f"{name}-table", "columnDefs"),
        initial=True,
    )
    in_browser("pointAtMap", Input(name, "hoverData"))
    in_browser("openFromMap", Input(name, "clickData"))

"""The one year control. What follows it is sent for all years once the sliders rest, so it needs no server."""

from collections.abc import Callable, Sequence
from operator import is_
from typing import Any

from dash import Input, Output, State, dcc, html

from popproj.charts.chart import OnDemand
from popproj.model.arrays import Array
from popproj.text import Text
from popproj.web.page import PAGES
from popproj.web.view import View
from popproj.web.wiring import in_browser


def by_year(years: range, values: Sequence[object] | Array | Callable[[int], object]) -> Any:
    """Stands for a value in a figure or among children. `assets/years.js` puts the chosen year's in its place.

    A function takes a year's place among the years, and is called for the other years only after the reply has gone.
    """
    return {"firstYear": years[0], "byYear": OnDemand(len(years), values) if callable(values) else values}


def in_year(node: Any, year: int) -> Any:
    """A figure or children with one year's values. If nothing in it follows the year, it is the same object."""
    if type(node) is dict:
        if "byYear" in node:
            return node["byYear"][min(max(year - node["firstYear"], 0), len(node["byYear"]) - 1)]
        chosen = {key: in_year(value, year) for key, value in node.items()}
        return node if all(map(is_, chosen.values(), node.values())) else chosen
    if type(node) is list:
        items = [in_year(item, year) for item in node]
        return node if all(map(is_, items, node)) else items
    return node


def _last_year(view: View) -> int:
    of_page = PAGES[view.page].last_year
    return of_page(view) if of_page else view.years[-1]


def shown_year(view: View) -> int:
    return min(view.year or view.years[-1], _last_year(view))


def year_control(view: View) -> html.Div:
    first = view.years[0]
    last = _last_year(view)
    year = shown_year(view)
    slider = dcc.Slider(first, last, 1, id="year", value=year, marks=None, updatemode="drag", allow_direct_input=False)
    return html.Div(
        [
            html.Button(id="play", className="icon play", title=view.say(Text("Play or pause", "Spela eller pausa"))),
            html.Div(slider, className="named-slider", role="group", title=view.say(Text("Year", "År"))),
            html.Output(year, id="year-shown", **{"aria-live": "off"}),  # type: ignore[arg-type]
            dcc.Interval("playing", 160, disabled=True),
        ],
        className="year-control",
    )


in_browser(
    "play",
    [Output("year", "value"), Output("playing", "disabled"), Output("play", "className")],
    [Input("play", "n_clicks"), Input("playing", "n_intervals")],
    [State("year", "value"), State("year", "min"), State("year", "max"), State("playing", "disabled")],
)
in_browser(
    "rememberYear",
    Output("year-shown", "children"),
    Input("year", "value"),
    State("year", "max"),
)

"""Drawing a page: its callback, and a second one that brings the bands and the other years once the sliders rest."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import orjson
from dash import ClientsideFunction, Dash, Input, Output, State
from dash.exceptions import PreventUpdate
from flask import Response, after_this_request

from popproj.charts.chart import LineChart
from popproj.scenarios.cache import Cache
from popproj.scenarios.link import query_of
from popproj.web import sidebar, slots
from popproj.web.embed import EMBED_PAGE
from popproj.web.link import parameters_for
from popproj.web.national import steered
from popproj.web.page import PAGES, Page
from popproj.web.view import View
from popproj.web.wiring import Json, Visit, callback, draft_of, read_visit
from popproj.web.years import in_year, shown_year

_all_years: Cache[bytes] = Cache(8 * 2**20, len)
"""What the first callback has worked out for the second, which most often comes to the same worker."""


def page_of(view: View) -> Page:
    return EMBED_PAGE if view.embedded else PAGES[view.page]


def outputs_of(page: Page, *, again: bool = False) -> list[Output]:
    named = [each for key in page.charts for each in ((key, "figure"), (f"{key}-caption", "children"))]
    named += [(key, "children") for key in _texts(page)] + [(key, "hidden") for key in page.toggles]
    return [Output(f"{page.key}-{slot}", name, allow_duplicate=again) for slot, name in named]


def _texts(page: Page) -> list[str]:
    return [*page.texts, *sidebar.TEXTS * page.sliders]


def _contents(view: View) -> Iterator[tuple[Any, Any]]:
    """For each Output, its value for all years, and that for the year on screen."""
    page = page_of(view)
    year = shown_year(view)

    def both(content: Any) -> tuple[Any, Any]:
        return content, in_year(content, year)

    for key, size in page.charts.items():
        figure = slots.figure(view.exhibits.get(key), size)
        yield (figure, figure) if isinstance(view.exhibits.get(key), LineChart) else both(figure)
        yield both(slots.plain(slots.children(view.exhibits.get(key))))
    for key in _texts(page):
        yield both(slots.plain(slots.children(view.exhibits.get(key))))
    for key in page.toggles:
        yield both(not view.exhibits.get(key))


def work_out(view: View) -> None:
    page = page_of(view)
    view.exhibits = {**(sidebar.exhibits(steered(view)) if page.sliders else {}), **page.exhibits(view)}


def status_of(view: View, visit: Visit, incomplete: str | None = None) -> Json:
    """What `settle` in `assets/link.js` takes: the link with its edits worked in, and the remarks on them."""
    status = {"serial": visit.serial, "query": query_of(parameters_for(view)), "notices": view.told(view.notices)}
    status |= {"values": view.values, "marks": view.marks, "reopen": view.outdated}
    return status | {"year": shown_year(view), "incomplete": "slow" if view.put_off else incomplete}


def connect(app: Dash, page: Page) -> None:
    """Gives a page its callbacks."""
    status = f"{page.key}-status"
    shelves = [Input({"shelf": page.shelf}, "data")] if page.shelf else []

    @app.callback(
        *outputs_of(page),
        Output(status, "data"),
        Input({"link": page.key}, "data"),
        *shelves,
        prevent_initial_call=True,
    )
    def draw(link: Json, shelved: object = None) -> list[Any]:
        visit = read_visit(link)
        if visit.opening:
            raise PreventUpdate  # The request only makes Dash drop any reply that is still on its way.
        view = draft_of(visit).view()
        if page_of(view) is not page:
            raise PreventUpdate
        view.shelved = shelved
        work_out(view)
        contents = list(_contents(view))
        is_yearly = page.year_control and any(every is not one for every, one in contents)
        if is_yearly and not view.put_off:
            packing = partial(_packed, contents, only_yearly=True)
            _after_reply(partial(_all_years.get, visit.model_dump_json(), packing))
        return [*(one for _, one in contents), status_of(view, visit, "years" if is_yearly else None)]

    in_browser: Callable[..., None] = app.clientside_callback
    in_browser(ClientsideFunction("popproj", "settle"), Input(status, "data"), prevent_initial_call=True)
    in_browser(
        ClientsideFunction("popproj", "showYear"),
        outputs_of(page, again=True),
        [Input("complete", "data"), Input("year", "value", allow_optional=True)],
        State(status, "data"),
        prevent_initial_call=True,
    )


@callback(Output("complete", "data"), Input("resting-link", "data"))
def complete(link: Json) -> Json:
    """The browser shows these only if they belong to the figures on screen, which a late reply does not."""
    visit = read_visit(link)
    packed = _all_years.peek(visit.model_dump_json())
    if packed is None:
        view = draft_of(visit).view()
        view.does_slow_work = True
        work_out(view)
        packed = _packed(list(_contents(view)), only_yearly=False)
    # As a text, since Dash would otherwise walk through every number of every year.
    return {"serial": visit.serial, "outputs": packed.decode()}


def _after_reply(work: Callable[[], object]) -> None:
    @after_this_request
    def wait_for_it(response: Response) -> Response:
        response.call_on_close(work)
        return response


def _packed(contents: list[tuple[Any, Any]], *, only_yearly: bool) -> bytes:
    outputs = [(None if only_yearly and every is one else every, every is not one) for every, one in contents]
    return orjson.dumps(outputs, default=list, option=orjson.OPT_SERIALIZE_NUMPY)

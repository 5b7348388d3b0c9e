"""The button that takes a municipality's districts from SCB, and the poll that follows the fetch."""

import base64

from dash import Input, Output, dcc, html, no_update

from popproj.baselines.places import Place
from popproj.errors import InputError
from popproj.text import Text
from popproj.web import controls
from popproj.web.district_options import FETCH
from popproj.web.district_uploads import with_upload
from popproj.web.edits import setting
from popproj.web.held_files import HeldFile
from popproj.web.page import Children
from popproj.web.refining import progress_of
from popproj.web.view import View
from popproj.web.wiring import CHANGE, LINK, Json, callback, change, draft_in

_STOP = setting({}, {FETCH.key: "1"})


def _municipality(view: View) -> Place | None:
    """None where there is nothing to fetch: offline, for a county, and for the user's own baseline."""
    place = view.library.place_of(view.scenario.baseline or "")
    return place if place and place.kind == "municipality" and not view.library.register.offline else None


def offer(view: View) -> Children:
    """The button, or the progress of the fetch that it has asked for. That fetch begins here."""
    if (place := _municipality(view)) is None:
        return None
    if not FETCH(view.options):
        return controls.edit_button(view, FETCH.label, setting({FETCH.key: "1"}))
    status = view.library.register.start_districts(place.code)
    stop = controls.page_link(view.say(Text("Cancel", "Avbryt")), **_STOP)
    progress = html.Span(progress_of(view, status), id="fetching-districts", role="status")
    return html.P([progress, " ", stop, dcc.Interval("district-ticks", 500, max_intervals=1)], className="note")


@callback(
    [Output("fetching-districts", "children"), Output("district-ticks", "max_intervals"), CHANGE],
    Input("district-ticks", "n_intervals"),
    LINK,
)
def poll(ticks: int, link: list[Json]) -> tuple[Children, int, Children]:
    """Each reply allows one more tick, so no request outdates the one before it."""
    view = draft_in(link).view()
    place = _municipality(view)
    register = view.library.register
    if place is None or not FETCH(view.options):
        return no_update, ticks, no_update
    status = register.districts_status(place.code)
    if status.is_running:
        return progress_of(view, status), ticks + 1, no_update
    if status.state == "absent":
        return no_update, ticks, change(view, {"set": ""})
    if status.state == "failed" or (content := register.load_districts(place.code)) is None:
        return no_update, ticks, change(view, _STOP, [status.message])
    try:
        fetched = with_upload(view, HeldFile(kind="population", name=status.name, content=base64.b64encode(content)))
    except InputError as error:
        return no_update, ticks, change(view, _STOP, [error.text])
    return no_update, ticks, fetched | {"notices": view.told([status.message])}

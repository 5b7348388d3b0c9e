"""What a place's projection is built from, and the button that refines a bundled place from SCB's register."""

from dash import Input, Output, dcc, html, no_update

from popproj.baselines.municipalities.texts import ESTIMATED
from popproj.baselines.places import AreaName, BundledName, Place, parse_area_name
from popproj.baselines.register_areas import Status
from popproj.text import Text, listed
from popproj.web import controls
from popproj.web.edits import Draft, setting
from popproj.web.national import is_bundled
from popproj.web.options import REFINE
from popproj.web.page import Children
from popproj.web.view import FIRST_PAGE, View
from popproj.web.wiring import CHANGE, LINK, Json, callback, change, draft_in

USE_BUNDLED = Text("Use the built-in figures", "Använd de inbyggda uppgifterna")
_FULLER = Text(
    "Ages, sexes, births, deaths and moves are counted by SCB. The projection is popproj's own.",
    "Åldrar, kön, födda, döda och flyttningar är räknade av SCB. Framskrivningen är popprojs egen.",
)
_ALONE = Text(
    "This projection is built from SCB's register and made for the place alone, so it differs from the map's.",
    "Framskrivningen är byggd på SCB:s register och gjord för området ensamt, så den skiljer sig från kartans.",
)
_EARLIER = Text(
    "This projection was made with an earlier method, so it differs from the map's.",
    "Framskrivningen är gjord med en tidigare metod, så den skiljer sig från kartans.",
)
_NOT_COUNTED = Text(
    "These are estimates and not counts: {inputs}. See “About this projection” below.",
    "Det här är skattat och inte räknat: {inputs}. Se ”Om framskrivningen” nedan.",
)
_STAYS = Text("The built-in figures are still shown.", "De inbyggda uppgifterna visas fortfarande.")


def _bundled_place(draft: Draft) -> Place | None:
    name = draft.parameters.get("baseline", "")
    return draft.library.place_of(name) if is_bundled(draft.library, name) else None


def _failure(status: Status) -> Text:
    return Text(f"{status.message.en} {_STAYS.en}", f"{status.message.sv} {_STAYS.sv}")


def begin(draft: Draft) -> None:
    """A link that asks for it starts the fetch, and keeps the bundled place until the register's is ready."""
    if REFINE.key not in draft.parameters:
        return
    if place := _bundled_place(draft):
        status = draft.library.register.start(str(AreaName(place)))
        if status.is_running:
            return
        if status.state == "ready":
            draft.parameters["baseline"] = status.name
        else:
            draft.notices.append(_failure(status))
    del draft.parameters[REFINE.key]


def replaces_lead(view: View) -> bool:
    """On a place's first screen there is room for one of the two, and the visitor has already found the place."""
    is_place = view.library.place_of(view.scenario.baseline or "") is not None
    return view.page == FIRST_PAGE and (is_place or bool(_estimated_inputs(view)))


def _estimated_inputs(view: View) -> list[str]:
    """Of an area that was built from the user's files."""
    sources = () if view.baseline.national else view.baseline.sources
    return [view.say(source.input).lower() for source in sources if source.status == "estimated"]


def origin(view: View) -> Children:
    """One line on the first page, and the progress of a fetch on any page."""
    name = view.scenario.baseline or ""
    place = view.library.place_of(name)
    if place and REFINE(view.options):
        status = view.library.register.status(str(AreaName(place)))
        stop = controls.page_link(view.say(Text("Cancel", "Avbryt")), **setting({}, {REFINE.key: "1"}))
        progress = html.Span(progress_of(view, status), id="refining", role="status")
        return html.P([progress, " ", stop, dcc.Interval("refining-ticks", 500, max_intervals=1)], className="lead")
    if not replaces_lead(view):
        return None
    if not place:
        estimated = _NOT_COUNTED(view.language, inputs=listed(_estimated_inputs(view), view.language))
        return html.P(estimated, id="origin", className="lead")
    offer: Children
    if name != str(BundledName(place)):
        words = _ALONE if parse_area_name(name) else _EARLIER
        offer = controls.page_link(view.say(USE_BUNDLED), place=str(BundledName(place)))
    else:
        words = ESTIMATED if view.baseline.groups_estimated else _FULLER
        refine = controls.page_link(view.say(REFINE.label), **setting({REFINE.key: "1"}))
        offer = None if view.library.register.offline else refine
    return html.P([view.say(words), " ", offer], id="origin", className="lead")


def progress_of(view: View, status: Status) -> Children:
    message = view.say(status.message)
    return [html.Progress(value=str(status.fraction), max=1, **controls.aria(label=message)), f" {message}"]


@callback(
    [Output("refining", "children"), Output("refining-ticks", "max_intervals"), CHANGE],
    Input("refining-ticks", "n_intervals"),
    LINK,
)
def poll(ticks: int, link: list[Json]) -> tuple[Children, int, Children]:
    """Each reply allows one more tick, so no request outdates the one before it."""
    draft = draft_in(link)
    place = _bundled_place(draft)
    view = draft.stand_in()
    if place is None:
        return no_update, ticks, no_update
    status = draft.library.register.status(str(AreaName(place)))
    if status.is_running:
        return progress_of(view, status), ticks + 1, no_update
    if status.state == "failed":
        return no_update, ticks, change(view, setting({}, {REFINE.key: "1"}), [_failure(status)])
    return no_update, ticks, change(view, {"set": ""})

"""What every callback shares: the link that the browser sends, actions on it, and what happens when one fails."""

import base64
import logging
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Protocol, TypeVar
from urllib.parse import urlencode

from dash import ALL, ClientsideFunction, Input, Output, State, hooks, set_props
from dash.exceptions import PreventUpdate
from flask import current_app
from pydantic import Base64Bytes, BaseModel, Field, ValidationError

from popproj.errors import InputError
from popproj.text import Language, Text
from popproj.web.edits import Draft, worked_in
from popproj.web.library import AreaNeededError, Held, Library, TryAgainError
from popproj.web.view import View

Json = dict[str, Any]
LINK = State({"link": ALL}, "data")
"""Each page has a store of its own for the link, or Dash would weigh every page's callback after each edit."""
YEAR = State("year", "value", allow_optional=True)
CHANGE = Output("change", "data", allow_duplicate=True)
DOWNLOAD = Output("download", "data", allow_duplicate=True)
FAULT = Text(
    "Something went wrong on the server, and the figures may be out of date. Your scenario is still in the link.",
    "Något gick fel på servern, och siffrorna kan vara inaktuella. Ditt scenario finns kvar i länken.",
)
_Function = TypeVar("_Function", bound=Callable[..., object])
_log = logging.getLogger(__name__)


class Visit(BaseModel):
    """What the store `link` holds: see `send` in `assets/link.js`."""

    query: str = ""
    serial: int = Field(0, ge=0, lt=2**53)
    """The number of the last edit in the query."""
    opening: bool = False
    """Whether a new layout has been asked for, which will bring its own figures."""
    language: Language = "en"
    """The browser's own."""
    address: str = Field("", max_length=2000)
    embedded: bool = False
    own: dict[str, Held] = Field({}, max_length=200)
    files: dict[str, Base64Bytes] | None = Field(None, exclude=True)
    """The contents of the user's files, which come only when a request is sent again."""


class Storable(Protocol):
    @property
    def record(self) -> Mapping[str, object]:
        """The file as the browser stores it."""


def callback(*dependencies: Any, **settings: Any) -> Callable[[_Function], _Function]:
    """As Dash's own `@callback`, which serves only the first app in a process. This serves each that is made."""
    register: Callable[[_Function], _Function] = hooks.callback(*dependencies, prevent_initial_call=True, **settings)
    return register


def in_browser(function: str, *dependencies: Any, initial: bool = False) -> None:
    """A clientside callback, whose function is in `assets/`."""
    hooks.clientside_callback(ClientsideFunction("popproj", function), *dependencies, prevent_initial_call=not initial)


def read_visit(link: object) -> Visit:
    try:
        return Visit.model_validate(link)
    except ValidationError:
        raise InputError("The request was refused. Reload the page.", "Anropet avvisades. Ladda om sidan.") from None


def draft_of(visit: Visit) -> Draft:
    baselines = {name: held for name, held in visit.own.items() if held.kind == "baseline"}
    districts = {name: held for name, held in visit.own.items() if held.kind == "districts"}
    library = Library(current_app.config["SERVED"], current_app.config["REGISTER"], baselines, visit.files, districts)
    return worked_in(visit.query, Draft(library, visit.language, address=visit.address, embedded=visit.embedded))


def draft_in(stores: list[Json]) -> Draft:
    """From the value of `LINK`."""
    return draft_of(read_visit(stores[0]))


def change(view: View, edits: Mapping[str, str], notices: Iterable[Text] = (), keep: Storable | None = None) -> Json:
    """What an action gives to `CHANGE`: edits for the link, and perhaps a file for the browser to keep."""
    return {"edits": urlencode(edits), "notices": view.told(notices), "keep": keep and keep.record}


def uploaded(contents: str) -> bytes:
    """The bytes of a file from `dcc.Upload`."""
    return base64.b64decode(contents.partition(",")[2])


def running(*buttons: str) -> list[tuple[Output, bool, bool]]:
    """While a callback runs, the page says that it is working, and these buttons are disabled."""
    return [(Output("working", "hidden"), False, True), *((Output(each, "disabled"), True, False) for each in buttons)]


def action(
    output: Output, trigger: Input, *states: State, disabling: Iterable[str] = ()
) -> Callable[[_Function], _Function]:
    """The callback of a button or an upload, which is disabled while it runs, as are those in `disabling`.

    The function takes the view, the content of an uploaded file if there is one, and the values of `states`.
    """
    is_upload = trigger.component_property == "contents"
    emptied = [Output(trigger.component_id, "contents")] * is_upload  # The same file can then be chosen again.

    disabled = dict.fromkeys([str(trigger.component_id), *disabling])

    def register(work: _Function) -> _Function:
        @callback([output, *emptied], trigger, LINK, YEAR, *states, running=running(*disabled))
        def run(value: Any, link: list[Json], year: int | None, *more: object) -> list[object]:
            view = view_for_action(value, link, year)
            content = [uploaded(value)] if is_upload else []
            return [work(view, *content, *more), *[None] * is_upload]

        return work

    return register


def view_for_action(trigger: object, link: list[Json], year: int | None) -> View:
    """The view for an action, which has time for slow work, in the year that the browser shows."""
    if not trigger:
        raise PreventUpdate
    view = draft_in(link).view()
    view.does_slow_work, view.notices = True, []
    if isinstance(year, int) and year in view.years:
        view.year = None if year == view.years[-1] else year
    return view


def on_error(error: Exception) -> None:
    """Whatever stops a callback, the page stays as it is, and the browser tries again or shows the cause."""
    if isinstance(error, TryAgainError):
        raise error
    trouble = {"reopen": True} if isinstance(error, AreaNeededError) else cause_of(error)._asdict()
    set_props("trouble", {"data": trouble})


def cause_of(error: Exception) -> Text:
    """What the user is told. A fault of the server's own goes to the log."""
    if isinstance(error, InputError):
        return error.text
    _log.error("A callback failed", exc_info=error)
    return FAULT

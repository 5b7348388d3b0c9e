"""What every callback shares: reading the link that the browser sends, and telling the browser what to do next.

The link is the only state. A control writes its parameter there (`assets/link.js`), which sets the store `LINK`, and
the visible page's callback draws from that. An action that needs the server reads `HERE` and answers with `navigate`.
"""

import base64
import logging
import time
from collections.abc import Callable
from typing import Any, Literal, TypeVar
from urllib.parse import parse_qsl

from dash import ClientsideFunction, Input, State, ctx, hooks, set_props
from dash.exceptions import PreventUpdate
from flask import current_app
from pydantic import BaseModel, Field, ValidationError

from popproj.errors import InputError
from popproj.text import Language, Text
from popproj.web.library import AreaNeededError, FileNeededError, Held, Library, OwnFile
from popproj.web.link import LONGEST_LINK, parameters_for, parameters_in, view_of
from popproj.web.view import LONGEST_WAIT, BusyError, View

Json = dict[str, Any]
Redraw = Literal["figures", "page", "again"]
"""What a change of the link brings: new figures, or the whole page anew. With "again", even if nothing changed."""
LINK, HERE = Input("link", "data"), State("here", "data")
_Function = TypeVar("_Function", bound=Callable[..., object])
_FAULT = Text(
    "Something went wrong on the server, and the change was not made. Your scenario is still in the link.",
    "Något gick fel på servern och ändringen gjordes inte. Ditt scenario finns kvar i länken.",
)
_BUSY = Text("The server is busy. Try again in a moment.", "Servern är upptagen. Försök igen om en stund.")
_log = logging.getLogger(__name__)


class Visit(BaseModel):
    """What the browser sends with a request."""

    query: str = ""
    language: Language = "en"
    """The browser's own."""
    address: str = Field("", max_length=2000)
    embedded: bool = False
    own: dict[str, Held] = Field({}, max_length=100)
    patient: bool = False


def callback(*dependencies: Any, **settings: Any) -> Callable[[_Function], _Function]:
    """As Dash's own `@callback`, which serves only the first app in a process. This serves each that is made."""
    register: Callable[[_Function], _Function] = hooks.callback(*dependencies, **settings)
    return register


def in_browser(function: str, *dependencies: Any, **settings: Any) -> None:
    """A clientside callback, whose function is in `assets/`."""
    hooks.clientside_callback(ClientsideFunction("popproj", function), *dependencies, **settings)


def read_visit(sent: object) -> tuple[Visit, Library]:
    try:
        visit = Visit.model_validate(sent)
    except ValidationError:
        raise InputError("The request was refused. Reload the page.", "Anropet avvisades. Ladda om sidan.") from None
    return visit, Library(current_app.config["SERVED"], current_app.config["REGISTER"], visit.own)


def open_view(sent: object, parameters: dict[str, str] | None = None) -> View:
    """The view of a link, for drawing."""
    visit, library = read_visit(sent)
    view = view_of(parameters_in(visit.query) if parameters is None else parameters, library, visit.language)
    view.address, view.embedded, view.patience = visit.address, visit.embedded, 0 if visit.patient else None
    return view


def stand_in(sent: object) -> View:
    """A view with only the link's language, for as long as its baseline is not at hand."""
    language = dict(parse_qsl(read_visit(sent)[0].query[:LONGEST_LINK])).get("lang")
    return open_view(sent, {"lang": language} if language in ("en", "sv") else {})


def acting(sent: object, *, unloaded_too: bool = False) -> View:
    """The view for an action, which waits for slow work. Dash also calls an action when its control appears."""
    if not any(trigger["value"] for trigger in ctx.triggered):
        raise PreventUpdate
    try:
        view = open_view(sent)
    except AreaNeededError:
        if not unloaded_too:
            raise
        view = stand_in(sent)
    view.patience, view.notices, view.opened_with = LONGEST_WAIT, [], parameters_for(view)
    return view


def change_link(changes: dict[str, str], redraw: Redraw = "page", **more: object) -> None:
    """Have the browser change some parameters, of which an empty one is removed. Back undoes it."""
    # The time makes each order differ from the one before, or Dash would see no change.
    set_props("order", {"data": {"changes": changes, "redraw": redraw, "time": time.time(), **more}})


def navigate(view: View, redraw: Redraw = "page", keep: Json | None = None, **changes: str) -> None:
    """Have the browser show the view as an action has left it, and store the baseline to `keep`."""
    before, after = view.opened_with, parameters_for(view)
    changed = {key: after.get(key, "") for key in (*before, *after) if before.get(key) != after.get(key)}
    change_link(changed | changes, redraw, notices=[view.say(notice) for notice in view.notices], keep=keep)


def to_keep(file: OwnFile) -> Json:
    """A baseline file as the browser stores it."""
    content = base64.b64encode(file.content).decode()
    return {"name": file.name, "digest": file.digest, "title": list(file.baseline.title), "content": content}


def uploaded(contents: str) -> bytes:
    """The bytes of a file from `dcc.Upload`."""
    return base64.b64decode(contents.partition(",")[2])


def download(name: str, content: bytes) -> None:
    set_props("download", {"data": {"content": base64.b64encode(content).decode(), "filename": name, "base64": True}})


def on_error(error: Exception) -> None:
    """Whatever stops a callback, the page stays as it is, and the browser tries again or shows the cause."""
    trouble: Json = {"notice": _FAULT}
    drawing = any(each["id"] == LINK.component_id for each in ctx.inputs_list if isinstance(each, dict))
    if isinstance(error, InputError):
        trouble = {"notice": error.text}
    elif isinstance(error, BusyError):
        trouble = {"retry": "later"} if drawing else {"notice": _BUSY}
    elif isinstance(error, FileNeededError | AreaNeededError):
        trouble = {"retry": "with-files" if isinstance(error, FileNeededError) else "page"}
    else:
        _log.error("A callback failed", exc_info=error)
    notice = {"notice": trouble["notice"]._asdict()} if "notice" in trouble else {}
    set_props("trouble", {"data": trouble | notice | {"time": time.time()}})

"""The Dash app: one component, and two callbacks that answer it."""

import logging
import re
import threading
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from urllib.parse import quote

from dash import Dash, Input, Output
from dash.development.base_component import Component

from popproj.errors import InputError
from popproj.model.baseline import Baseline
from popproj.resources import ASSETS
from popproj.text import Text
from popproj.web import http
from popproj.web.elements import as_json
from popproj.web.exchange import answer, read_request, refusal
from popproj.web.library import served_baselines

_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="description" content="Explore Sweden's future population with Statistics Sweden's model.">
<title>{%title%}</title>
<link rel="icon" href="ICON">
{%css%}
<script async id="plotly" src="PLOTLY"></script>
</head>
<body>
<noscript><p>popproj needs JavaScript. <span lang="sv">popproj behöver JavaScript.</span></p></noscript>
{%app_entry%}
{%config%}
{%scripts%}
{%renderer%}
</body>
</html>"""
_UNUSED_SCRIPT = re.compile(r'<script src="[^"]*/dash/(dcc/|html/|dash_table/|deps/polyfill)[^"]*"></script>\n?')
_FAULT = Text(
    "Something went wrong on the server, and the change was not made. Your scenario is still in the link.",
    "Något gick fel på servern och ändringen gjordes inte. Ditt scenario finns kvar i länken.",
)
_log = logging.getLogger(__name__)


class Dashboard(Component):
    """Defined in `assets/dashboard.js`. It sets a request, and draws the reply."""

    _type, _namespace = "Dashboard", "popprojComponents"

    def __init__(self) -> None:
        self._prop_names = self.available_properties = ["id", "request", "reply", "slow_request", "slow_reply"]
        self._valid_wildcard_attributes = []
        super().__init__(id="dashboard")  # type: ignore[no-untyped-call]


class _App(Dash):
    """All addresses are relative, so that the app works under any path that a proxy gives it."""

    def _config(self) -> dict[str, Any]:
        config: dict[str, Any] = super()._config()  # type: ignore[no-untyped-call]
        return config | {"requests_pathname_prefix": "./", "python_version": "", "dash_version_url": ""}

    def interpolate_index(self, *_: Any, **parts: str) -> str:
        parts["scripts"] = _UNUSED_SCRIPT.sub("", parts["scripts"]).replace('src="/', 'src="./')
        parts["css"] = parts["css"].replace('href="/', 'href="./')
        return str(super().interpolate_index(**parts))  # type: ignore[no-untyped-call]


def create_app(data: Path | None = None, prefix: str = "") -> Dash:
    """`data` is a folder of more baselines to serve. `prefix` is a path that the proxy in front leaves on requests."""
    served = served_baselines(data)
    # In the page itself, or the browser would ask for it again with each change of address.
    icon = "data:image/svg+xml," + quote((ASSETS / "icon.svg").read_text().strip())
    app = _App(
        __name__,
        title="popproj",
        assets_folder=str(ASSETS),
        index_string=_INDEX.replace("PLOTLY", f".{http.PLOTLY}").replace("ICON", icon),
        update_title=None,
        include_pages_meta=False,
        health_endpoint="healthz",
        shared_storage=None,
        enable_mcp=False,
    )
    app.layout = Dashboard()
    heavy_work = threading.Lock()
    for asked, answered, patient in (("request", "reply", False), ("slow_request", "slow_reply", True)):
        app.callback(Output("dashboard", answered), Input("dashboard", asked), prevent_initial_call=True)(
            lambda posted, patient=patient: _respond(posted, served, patient, heavy_work)
        )
    http.configure(app, prefix)
    return app


def _respond(posted: object, served: Mapping[str, Baseline], patient: bool, heavy_work: threading.Lock) -> str:
    try:
        request = read_request(posted)
    except InputError as error:
        number = posted.get("number") if isinstance(posted, dict) else 0
        return refusal(number if isinstance(number, int) and 0 <= number < 2**50 else 0, error.text, "en")
    # A worker does one heavy thing at a time and turns others away to try again, which leaves threads for sliders.
    heavy = patient or request.heavy
    if heavy and not heavy_work.acquire(blocking=False):
        return as_json({"number": request.number, "busy": True}, request.language)
    try:
        return answer(request, served, patient)
    except Exception:
        _log.exception("A request failed")
        return refusal(request.number, _FAULT, request.language)
    finally:
        if heavy:
            heavy_work.release()

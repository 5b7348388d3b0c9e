"""The Dash app. Importing the shell and the pages declares their callbacks."""

from pathlib import Path
from urllib.parse import quote

from dash import Dash

from popproj.baselines.register_areas import Register
from popproj.resources import ASSETS
from popproj.web import drawing, http, pages, shell  # noqa: F401
from popproj.web.embed import EMBED_PAGE
from popproj.web.library import TryAgainError, served_baselines
from popproj.web.page import PAGES
from popproj.web.wiring import on_error

_STAND_IN = "/relative-to-the-page/"
_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="description" content="Explore Sweden's future population with Statistics Sweden's model.">
<title>{%title%}</title>
<link rel="icon" href="ICON">
{%css%}
</head>
<body>
<noscript><p>popproj needs JavaScript. <span lang="sv">popproj behöver JavaScript.</span></p></noscript>
{%app_entry%}
{%config%}
{%scripts%}
{%renderer%}
</body>
</html>"""


class _RelativeDash(Dash):
    """With relative addresses, the app works under any path that a proxy gives it.

    Dash takes only an absolute prefix, so it gets a stand-in, which is replaced as the page is put together.
    """

    def interpolate_index(self, *parts: str, **named: str) -> str:
        page: str = super().interpolate_index(*parts, **named)  # type: ignore[no-untyped-call]
        return page.replace(_STAND_IN, "./").replace(_STAND_IN.replace("/", r"\u002f"), "./")


def create_app(data: Path | None = None, prefix: str = "", offline: bool = False) -> Dash:
    """`data` is a folder of more baselines to serve. `prefix` is a path that the proxy in front leaves on requests.

    With `offline` the app never calls SCB.
    """
    # In the page itself, or the browser would ask for it again with each change of address.
    icon = "data:image/svg+xml," + quote((ASSETS / "icon.svg").read_text().strip())
    app = _RelativeDash(
        __name__,
        title="popproj",
        requests_pathname_prefix=_STAND_IN,
        assets_folder=str(ASSETS),
        index_string=_INDEX.replace("ICON", icon),
        update_title=None,
        suppress_callback_exceptions=True,
        on_error=on_error,
        include_pages_meta=False,
        health_endpoint="healthz",
        shared_storage=None,
        enable_mcp=False,
    )
    app.layout = shell.layout()
    for page in (*PAGES.values(), EMBED_PAGE):
        drawing.connect(app, page)
    app.server.config.update(SERVED=served_baselines(data), REGISTER=Register(offline=offline))
    http.configure(app, prefix)
    # The browser sends the request again: see assets/requests.js. An error status would be logged as a fault there.
    app.server.register_error_handler(TryAgainError, lambda _: ("", 202, {"Retry-After": "1"}))
    return app

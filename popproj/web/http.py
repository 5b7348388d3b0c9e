"""HTTP: which paths exist, size limits, headers, compression and caching."""

import gzip
from collections.abc import Iterable
from typing import Any

import brotli
from dash import Dash
from dash.exceptions import InvalidCallbackReturnValue, InvalidResourceError
from flask import Flask, Response, abort, request
from werkzeug.exceptions import HTTPException
from werkzeug.utils import redirect

from popproj.scenarios.cache import Cache
from popproj.server.bodies import LARGEST_REQUEST, BoundedRequest

_PAGES = ("/", "/embed")
_CALLBACK = "/_dash-update-component"
_OTHER_PATHS = (_CALLBACK, "/_dash-layout", "/_dash-dependencies", "/healthz")
_STATIC = ("/assets/", "/_dash-component-suites/")
_HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Permissions-Policy": "camera=(), microphone=(), geolocation=()",
    "Cross-Origin-Opener-Policy": "same-origin",
}
_packed: Cache[bytes] = Cache(8 * 2**20, len)


def configure(app: Dash, prefix: str) -> None:
    server: Flask = app.server
    server.request_class = BoundedRequest
    server.config["MAX_CONTENT_LENGTH"] = LARGEST_REQUEST
    # Dash, Plotly and the grid all set styles inline.
    policy = (
        f"default-src 'self'; script-src 'self' {' '.join(app.csp_hashes())}; style-src 'self' 'unsafe-inline'; "
        "img-src 'self' data:; font-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'"
    )

    @server.before_request
    def known_requests_only() -> None:
        if request.path not in (*_PAGES, *_OTHER_PATHS) and not request.path.startswith(_STATIC):
            abort(404)
        if request.path == _CALLBACK and request.method == "POST" and not _names_a_callback(request.get_json(), app):
            abort(400)
        request.get_data()  # Other requests wait for a turn too, since packing a large script takes memory.

    @server.errorhandler(Exception)
    def plain_error(error: Exception) -> Response:
        if isinstance(error, HTTPException):
            status = error.code or 500
        elif _is_static():
            status = 404
        elif request.path == _CALLBACK and not isinstance(error, InvalidCallbackReturnValue):
            status = 400  # A callback's own errors go to `on_error`, so Dash could not read the request.
        else:
            status = 500
            server.logger.error("A request failed", exc_info=error)
        reason = f"A request may be at most {LARGEST_REQUEST // 2**20} MB." if status == 413 else ""
        response = Response(f"{Response(status=status).status} {reason}\n", status, mimetype="text/plain")
        response.retry_after = getattr(error, "retry_after", None)
        return response

    # Dash answers an unknown script with an error text of its own, which names packages and paths.
    server.register_error_handler(InvalidResourceError, plain_error)

    @server.after_request
    def finish(response: Response) -> Response:
        framed = request.path == "/embed"
        response.headers.update(_HEADERS)
        # Even `frame-ancestors *` would shut out a page that is opened from a local file, so an embed has no such rule.
        response.headers["Content-Security-Policy"] = policy + ("" if framed else "; frame-ancestors 'none'")
        if not framed:
            response.headers["X-Frame-Options"] = "DENY"
        # These addresses change whenever their content does.
        versioned = "m" in request.args or request.path.startswith("/assets/fonts/") or response.cache_control.max_age
        lasting = _is_static() and versioned and response.status_code in (200, 304)
        response.headers["Cache-Control"] = "public, max-age=31536000, immutable" if lasting else "no-cache"
        return _compressed(response)

    if prefix.strip("/"):
        server.wsgi_app = _Prefixed(server.wsgi_app, "/" + prefix.strip("/"))  # type: ignore[method-assign]


def _is_static() -> bool:
    return request.path.startswith(_STATIC)


def _names_a_callback(body: object, app: Dash) -> bool:
    return isinstance(body, dict) and isinstance(body.get("output"), str) and body["output"] in app.callback_map


def _compressed(response: Response) -> Response:
    encoding = request.accept_encodings.best_match(["br", "gzip"])
    response.vary.add("Accept-Encoding")
    if response.status_code != 200 or encoding is None or request.path.endswith(".woff2"):
        return response
    response.direct_passthrough = False
    content = response.get_data()
    if len(content) > 500:
        if _is_static():
            packed = _packed.get((request.path, encoding, len(content)), lambda: _pack(content, encoding, tightly=True))
        else:
            packed = _pack(content, encoding, tightly=False)
        response.set_data(packed)
        response.content_encoding = encoding
    return response


def _pack(content: bytes, encoding: str, tightly: bool) -> bytes:
    if encoding == "br":
        return bytes(brotli.compress(content, quality=6 if tightly else 0))
    return gzip.compress(content, 6 if tightly else 1, mtime=0)


class _Prefixed:
    """Answers under a path prefix as well as without it, so that a health check needs no prefix."""

    def __init__(self, application: Any, prefix: str) -> None:
        self._application, self._prefix = application, prefix

    def __call__(self, environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        query = environ.get("QUERY_STRING", "")
        if path == self._prefix:
            return redirect(f"{self._prefix}/{'?' if query else ''}{query}", 308)(environ, start_response)
        if path.startswith(f"{self._prefix}/"):
            environ["PATH_INFO"] = path.removeprefix(self._prefix)
        response: Iterable[bytes] = self._application(environ, start_response)
        return response

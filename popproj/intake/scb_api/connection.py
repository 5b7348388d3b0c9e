"""Calls to one address: paced, limited in time and size, and repeated while the trouble may pass."""

import ipaddress
import logging
import math
import ssl
import threading
import time
from collections.abc import Callable, Mapping
from concurrent.futures import Future, wait
from contextlib import suppress
from email.utils import mktime_tz, parsedate_tz
from http import HTTPStatus
from typing import Any, NamedTuple

import httpx
import orjson

from popproj.intake.notes import quote
from popproj.intake.scb_api import troubles
from popproj.intake.scb_api.certificates import chosen_trust, system_trust
from popproj.intake.scb_api.pacing import Pace
from popproj.intake.scb_api.troubles import ServerError, UnavailableError
from popproj.text import Text

Progress = Callable[[str], None]

LARGEST_REPLY = 50 * 2**20
SLOW = 8.0
"""After so many seconds, whoever waits is told that SCB is slow."""
_log = logging.getLogger(__name__)


class Patience(NamedTuple):
    """How long a call may take, in seconds, and how often it is tried."""

    reply: float = 60.0
    attempts: int = 6
    total: float = math.inf
    """For all attempts together. A pause for the rate limit is not counted, since the server is then known to be up."""
    pause: float = 120.0
    """The longest pause that the server may ask for."""
    first: float = math.inf
    """For all attempts at the first call, which tells whether the server is there at all."""


class Reply(NamedTuple):
    path: str
    status: int
    headers: httpx.Headers
    body: bytes

    @property
    def problem(self) -> str:
        """What the server says went wrong, if it says so in the specification's form."""
        with suppress(ValueError, AttributeError):
            problem = orjson.loads(self.body)
            return ": ".join(dict.fromkeys(str(problem[key]) for key in ("title", "detail") if problem.get(key)))
        return ""

    @property
    def is_page(self) -> bool:
        """Whether it is a web page, which comes from a firewall or a web server and never from the database."""
        return self.body.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<")

    @property
    def detail(self) -> str:
        reason = self.problem or self.headers.get("Location") or self.headers.get("Content-Type", "")
        return f"/{self.path}: HTTP {self.status} {quote(reason)}"


class Connection:
    """It follows no redirect and no link in a reply, so no other address is ever called."""

    def __init__(self, url: str, patience: Patience, pace: Pace, progress: Progress) -> None:
        address = _address(url)
        self._patience = patience
        self._pace = pace
        self._progress = progress
        self._window = 1.0
        self._has_answered = False
        trust = chosen_trust() if address.scheme == "https" else None
        try:
            # Many offices reach the internet only through a proxy, but no proxy can reach this computer's own ports.
            self._http = httpx.Client(
                base_url=address,
                verify=trust or system_trust(),
                trust_env=not _is_loopback(address.host),
                headers={"Accept": "application/json", "User-Agent": "popproj"},
            )
        except (ImportError, ValueError, httpx.InvalidURL) as error:
            trouble = Text("The proxy settings cannot be used.", "Proxyinställningarna går inte att använda.")
            raise ServerError(trouble, troubles.CHECK_NETWORK, str(error)) from None

    def close(self) -> None:
        self._http.close()

    def limit(self, calls: int, window: float) -> None:
        self._window = window
        self._pace.limit(calls, window)

    def wait_out(self, error: ServerError, seconds: float) -> None:
        _log.info("%s", error.detail)
        self._progress(f"{error.trouble.en} Trying again in {seconds:.0f} s")
        time.sleep(seconds)

    def request(
        self, path: str, query: Mapping[str, Any] | None = None, body: object = None, *, must_exist: bool = False
    ) -> Reply:
        """The first reply that is not worth waiting out. With `must_exist`, a 404 is waited out too."""
        patience = self._patience
        left = patience.total if self._has_answered else min(patience.total, patience.first)
        for attempt in range(1, patience.attempts + 1):
            pause = 2.0 ** (attempt - 1)
            too_fast = False
            with self._pace.turn():
                began = time.monotonic()
                outcome = self._attempt(path, query, body, min(patience.reply, left))
                left -= time.monotonic() - began
            if isinstance(outcome, Reply):
                too_fast = outcome.status == HTTPStatus.TOO_MANY_REQUESTS
                mislaid = must_exist and outcome.status == HTTPStatus.NOT_FOUND
                if not (too_fast or mislaid or outcome.status >= HTTPStatus.INTERNAL_SERVER_ERROR):
                    self._has_answered = True
                    return outcome
                trouble = troubles.TOO_MANY_CALLS if too_fast else troubles.OUT_OF_ORDER
                error = UnavailableError(trouble, detail=outcome.detail)
                pause = _retry_after(outcome.headers, max(pause, min(self._window, patience.pause) * too_fast))
            else:
                error = outcome
            if pause > patience.pause:
                raise UnavailableError(troubles.long_pause(pause), detail=error.detail)
            left -= 0 if too_fast else pause
            if attempt == patience.attempts or left <= 0:
                break
            self.wait_out(error, pause)
        raise error

    def _attempt(
        self, path: str, query: Mapping[str, Any] | None, body: object, seconds: float
    ) -> Reply | UnavailableError:
        """The reply, or else trouble that another attempt may escape.

        httpx limits each step of a call alone, and the look-up of the host not at all. The call therefore runs in a
        thread, which is left behind if it outlasts its time.
        """
        reply: Future[Reply] = Future()

        def call() -> None:
            try:
                reply.set_result(self._send(path, query, body, seconds))
            except Exception as error:
                reply.set_exception(error)

        threading.Thread(target=call, daemon=True).start()
        is_slow = seconds > SLOW and not wait([reply], SLOW).done
        if is_slow:
            self._progress(troubles.SLOW.en)
        try:
            return reply.result(seconds - SLOW if is_slow else seconds)
        except (TimeoutError, httpx.TimeoutException):
            return UnavailableError(troubles.silent(seconds), troubles.RAISE_TIMEOUT, f"/{path}: timed out")
        except httpx.RequestError as error:
            if _is_untrusted(error):
                raise UnavailableError(troubles.UNTRUSTED, troubles.ADD_CERTIFICATE, f"/{path}: {error}") from None
            return UnavailableError(troubles.UNREACHED, troubles.CHECK_NETWORK, f"/{path}: {error}")

    def _send(self, path: str, query: Mapping[str, Any] | None, body: object, seconds: float) -> Reply:
        deadline = time.monotonic() + seconds
        content = bytearray()
        with self._http.stream("POST" if body else "GET", path, params=query, json=body, timeout=seconds) as response:
            for chunk in response.iter_bytes():
                content += chunk
                if time.monotonic() > deadline:
                    raise TimeoutError
                if len(content) > LARGEST_REPLY:
                    raise ServerError(troubles.TOO_LONG, detail=f"/{path}: over {LARGEST_REPLY} bytes")
        return Reply(path, response.status_code, response.headers, bytes(content))


def _address(url: str) -> httpx.URL:
    with suppress(httpx.InvalidURL, UnicodeError):
        address = httpx.URL(url)
        if address.scheme in ("http", "https") and address.host and not address.query and (address.port or 0) < 2**16:
            return address
    trouble = Text(
        "The address that is set for SCB cannot be used.", "Adressen som angetts för SCB går inte att använda."
    )
    advice = Text(
        f"{quote(url)} is not an API's address. It starts with https:// and usually ends in /api/v2.",
        f"{quote(url)} är ingen adress till ett API. Den börjar med https:// och slutar oftast med /api/v2.",
    )
    raise ServerError(trouble, advice, advice.en)


def _is_untrusted(error: BaseException) -> bool:
    cause = error.__cause__ or error.__context__
    return isinstance(error, ssl.SSLCertVerificationError) or (cause is not None and _is_untrusted(cause))


def _is_loopback(host: str) -> bool:
    with suppress(ValueError):
        return ipaddress.ip_address(host).is_loopback
    return host == "localhost"


def _retry_after(headers: httpx.Headers, otherwise: float) -> float:
    """Seconds, given as such or as a date. A date is measured on the server's own clock, as ours may be wrong."""
    asked = headers.get("Retry-After", "").strip()
    with suppress(ValueError, OverflowError):
        if until := parsedate_tz(asked):
            now = parsedate_tz(headers.get("Date", ""))
            return max(0, mktime_tz(until) - (mktime_tz(now) if now else time.time()))
        if float(asked) >= 0:
            return float(asked)
    return otherwise

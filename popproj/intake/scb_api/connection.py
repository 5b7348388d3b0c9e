"""Calls to one address: paced, limited in time and size, and repeated while the trouble may pass."""

import ipaddress
import math
import threading
import time
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from contextlib import suppress
from email.utils import mktime_tz, parsedate_tz
from http import HTTPStatus
from typing import Any, NamedTuple

import httpx
import orjson

from popproj.errors import InputError
from popproj.intake.notes import quote
from popproj.intake.scb_api.pacing import Pace
from popproj.text import Text

Progress = Callable[[str], None]

LARGEST_REPLY = 50 * 2**20
LATER = Text("Try again later.", "Försök igen senare.")
_RAISE_TIMEOUT = Text("Try again later, or raise --timeout.", "Försök igen senare, eller öka --timeout.")
_CHECK_NETWORK = Text(
    "Check the address, the network and any proxy (HTTPS_PROXY).",
    "Kontrollera adressen, nätverket och eventuell proxy (HTTPS_PROXY).",
)


class Patience(NamedTuple):
    """How long a call may take, in seconds, and how often it is tried."""

    reply: float = 60.0
    attempts: int = 6
    total: float = math.inf
    """For all attempts together. A pause for the rate limit is not counted, since the server is then known to be up."""
    pause: float = 120.0
    """The longest pause that the server may ask for."""


class ServerError(InputError):
    """A reply that cannot be used. `trouble` is the message without its advice, which is for the command line."""

    def __init__(self, trouble: Text, advice: Text = LATER) -> None:
        super().__init__(*(f"{what} {then}" for what, then in zip(trouble, advice, strict=True)))
        self.trouble = trouble


class UnavailableError(ServerError):
    """Trouble that may pass, and so says nothing about which tables there are."""


def cause_of(error: InputError) -> Text:
    """The message without any advice on flags."""
    return error.trouble if isinstance(error, ServerError) else error.text


class Reply(NamedTuple):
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

    def refusal(self, path: str) -> Text:
        reason = self.problem or self.headers.get("Location", "")
        status = f"HTTP {self.status} {quote(reason)}" if reason else f"HTTP {self.status}"
        return Text(f"answered /{path} with {status}", f"besvarade /{path} med {status}")


class Connection:
    """It follows no redirect and no link in a reply, so no other address is ever called."""

    def __init__(self, url: str, patience: Patience, pace: Pace, progress: Progress) -> None:
        address = _address(url)
        self._host = address.netloc.decode()
        self._patience, self._pace, self._progress = patience, pace, progress
        self._window = 1.0
        try:
            # Many offices reach the internet only through a proxy, but no proxy can reach this computer's own ports.
            self._http = httpx.Client(
                base_url=address,
                trust_env=not _is_loopback(address.host),
                headers={"Accept": "application/json", "User-Agent": "popproj"},
            )
        except (ImportError, ValueError, httpx.InvalidURL) as error:
            raise InputError(
                f"The proxy settings cannot be used: {error}", f"Proxyinställningarna går inte att använda: {error}"
            ) from None

    def close(self) -> None:
        self._http.close()

    def limit(self, calls: int, window: float) -> None:
        self._window = window
        self._pace.limit(calls, window)

    def blame(self, trouble: Text) -> Text:
        """The trouble as a sentence, with the server as its subject."""
        return Text(*(f"{self._host} {what}." for what in trouble))

    def request(
        self, path: str, query: Mapping[str, Any] | None = None, body: object = None, *, must_exist: bool = False
    ) -> Reply:
        """The first reply that waiting would not change. With `must_exist`, a 404 is waited out too."""
        patience, left = self._patience, self._patience.total
        for attempt in range(1, patience.attempts + 1):
            wait, seconds, too_fast = 2.0 ** (attempt - 1), min(patience.reply, left), False
            with self._pace.turn():
                began = time.monotonic()
                outcome = self._attempt(path, query, body, seconds)
                left -= time.monotonic() - began
            if isinstance(outcome, Reply):
                too_fast = outcome.status == HTTPStatus.TOO_MANY_REQUESTS
                mislaid = must_exist and outcome.status == HTTPStatus.NOT_FOUND
                if not (too_fast or mislaid or outcome.status >= HTTPStatus.INTERNAL_SERVER_ERROR):
                    return outcome
                trouble, advice = outcome.refusal(path), LATER
                wait = _retry_after(outcome.headers, max(wait, min(self._window, patience.pause) * too_fast))
            else:
                trouble, advice = outcome
            if wait > patience.pause:
                trouble = Text(f"asks for a pause of {wait:.0f} s", f"begär en paus på {wait:.0f} s")
                break
            left -= 0 if too_fast else wait
            if attempt == patience.attempts or left <= 0:
                break
            self._progress(f"{self._host} {trouble.en}; trying again in {wait:.0f} s")
            time.sleep(wait)
        raise UnavailableError(self.blame(trouble), advice)

    def _attempt(
        self, path: str, query: Mapping[str, Any] | None, body: object, seconds: float
    ) -> Reply | tuple[Text, Text]:
        """The reply, or else the trouble and what to do about it.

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
        try:
            return reply.result(seconds)
        except (TimeoutError, httpx.TimeoutException):
            limit = f"{round(seconds, 1):g} s"
            return Text(
                f"did not answer within {limit}", f"svarade inte inom {limit.replace('.', ',')}"
            ), _RAISE_TIMEOUT
        except httpx.RequestError as error:
            return Text(f"could not be reached ({error})", f"gick inte att nå ({error})"), _CHECK_NETWORK

    def _send(self, path: str, query: Mapping[str, Any] | None, body: object, seconds: float) -> Reply:
        deadline = time.monotonic() + seconds
        content = bytearray()
        with self._http.stream("POST" if body else "GET", path, params=query, json=body, timeout=seconds) as response:
            for chunk in response.iter_bytes():
                content += chunk
                if time.monotonic() > deadline:
                    raise TimeoutError
                if len(content) > LARGEST_REPLY:
                    raise ServerError(self.blame(Text("sent far too long a reply", "skickade ett för långt svar")))
        return Reply(response.status_code, response.headers, bytes(content))


def _address(url: str) -> httpx.URL:
    with suppress(httpx.InvalidURL, UnicodeError):
        address = httpx.URL(url)
        if address.scheme in ("http", "https") and address.host and not address.query and (address.port or 0) < 2**16:
            return address
    raise InputError(
        f"{quote(url)} is not an API's address. It starts with https:// and usually ends in /api/v2.",
        f"{quote(url)} är ingen adress till ett API. Den börjar med https:// och slutar oftast med /api/v2.",
    )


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

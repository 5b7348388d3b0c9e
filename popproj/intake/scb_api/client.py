"""A patient client for PxWebApi 2, the interface to SCB's statistical database."""

import ipaddress
import math
import time
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from email.utils import mktime_tz, parsedate_tz
from http import HTTPStatus
from typing import Any, NamedTuple, Self, TypeVar

import httpx
import numpy as np
import orjson
import pandas as pd
from pydantic import BaseModel, Field, ValidationError

from popproj.errors import InputError
from popproj.intake.formats import jsonstat
from popproj.intake.notes import quote
from popproj.model.arrays import Array
from popproj.text import Text

Progress = Callable[[str], None]
Selection = Mapping[str, Sequence[str]]
"""The value codes wanted of each variable."""

TIMEOUT = 60.0
ATTEMPTS = 6
LONGEST_WAIT = 120.0
LARGEST_REPLY = 50 * 2**20
_SMALLEST_REQUEST = 100
_PAGE_SIZE, _MOST_PAGES = 500, 500
_LATER = Text("Try again later.", "Försök igen senare.")
_CHECK_ADDRESS = Text("Check the address (--api-url).", "Kontrollera adressen (--api-url).")
_Model = TypeVar("_Model", bound=BaseModel)


class _Language(BaseModel):
    id: str


class Config(BaseModel):
    cells: int = Field(alias="maxDataCells", gt=0)
    calls: int = Field(30, alias="maxCallsPerTimeWindow", ge=0, le=10**9)
    window: float = Field(10, alias="timeWindow", ge=0, le=3600)
    languages: list[_Language] = []


class Listed(BaseModel):
    """A table as the search describes it."""

    id: str = Field(pattern=r"^[\w-]+$")
    updated: str | None = None
    first_period: str | None = Field(None, alias="firstPeriod")
    last_period: str | None = Field(None, alias="lastPeriod")
    variables: list[str] | None = Field(None, alias="variableNames")


class _Paging(BaseModel):
    pages: int = Field(alias="totalPages")


class _Page(BaseModel):
    tables: list[Listed]
    page: _Paging


class _Reply(NamedTuple):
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


class Client:
    """Use it in a `with` block, which reads the server's limits and closes the connection."""

    def __init__(self, url: str, timeout: float = TIMEOUT, progress: Progress = lambda message: None) -> None:
        address = _address(url)
        self.progress = progress
        self._host = address.netloc.decode()
        self._timeout = timeout
        self._calls: deque[float] = deque()
        self._config = Config.model_validate({"maxDataCells": 1})
        try:
            # Many offices reach the internet only through a proxy, but no proxy can reach this computer's own ports.
            self._http = httpx.Client(
                base_url=address,
                timeout=timeout,
                trust_env=not _is_loopback(address.host),
                headers={"Accept": "application/json", "User-Agent": "popproj"},
            )
        except (ImportError, ValueError, httpx.InvalidURL) as error:
            raise InputError(
                f"The proxy settings cannot be used: {error}", f"Proxyinställningarna går inte att använda: {error}"
            ) from None

    def __enter__(self) -> Self:
        try:
            self._config = self._read(Config, self._request("config"), "config")
        except BaseException:
            self._http.close()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self._http.close()

    @property
    def language(self) -> str:
        """Swedish where it is offered, as every table has Swedish labels and only some have English."""
        offered = {language.id for language in self._config.languages}
        return "en" if "en" in offered and "sv" not in offered else "sv"

    def search(self, query: str = "") -> Iterator[Listed]:
        """The tables that match, page by page; without a query, all."""
        for number in range(1, _MOST_PAGES + 1):
            asked = {"lang": self.language, "pageSize": _PAGE_SIZE, "pageNumber": number}
            page = self._read(_Page, self._request("tables", asked | ({"query": query} if query else {})), "tables")
            yield from page.tables
            if number >= page.page.pages or not page.tables:
                return

    def metadata(self, table: str) -> dict[str, Any] | None:
        """A table's variables and values, or None if there is no such table."""
        path = f"tables/{table}/metadata"
        reply = self._request(path, {"lang": self.language})
        return None if reply.status == HTTPStatus.NOT_FOUND else self._document(reply, path)

    def data(self, table: str, selection: Selection) -> Array:
        """The cells, with one axis for each variable of the selection and in its order. A missing figure is NaN."""
        path = f"tables/{table}/data"
        cells = np.full([len(codes) for codes in selection.values()], np.nan)
        waiting = [tuple(range(size) for size in cells.shape)]
        done, editions = 0, set()
        while waiting:
            block = waiting.pop()
            size = math.prod(map(len, block))
            if size > self._config.cells:
                waiting += reversed(_split(block, self._config.cells))
                continue
            part = {
                name: [codes[i] for i in span] for (name, codes), span in zip(selection.items(), block, strict=True)
            }
            body = {"selection": [{"variableCode": name, "valueCodes": codes} for name, codes in part.items()]}
            reply = self._request(path, {"lang": self.language, "outputFormat": "json-stat2"}, body)
            if _too_many_cells(reply) and size > _SMALLEST_REQUEST:
                self._config.cells = size // 2
                self.progress(f"{size:,} cells were too many for the server; asking for fewer at a time")
                waiting.append(block)
                continue
            dataset = self._document(reply, path)
            editions.add(str(dataset.get("updated")))
            if len(editions) > 1:
                raise self._failure(
                    Text(f"updated {table} during the download", f"uppdaterade {table} under hämtningen")
                )
            cells[np.ix_(*block)] = self._arranged(dataset, part, path)
            done += size
            self.progress(f"{table}: {done:,} of {cells.size:,} cells")
        return cells

    def _arranged(self, dataset: Mapping[str, Any], asked: Selection, path: str) -> Array:
        """The server orders variables and values as it likes, and must have sent each cell once."""
        cells = np.full([len(codes) for codes in asked.values()], np.nan)
        with suppress(InputError, KeyError):
            rows = jsonstat.decode(dataset)
            places = tuple(pd.Index(codes).get_indexer(pd.Index(rows[name])) for name, codes in asked.items())
            known = len(rows) == cells.size and min(place.min() for place in places) >= 0
            if known and np.bincount(np.ravel_multi_index(places, cells.shape)).max() == 1:
                cells[places] = rows["value"]
                return cells
        raise self._failure(
            Text(f"did not send the cells asked for in /{path}", f"skickade inte de begärda cellerna i /{path}")
        )

    def _request(self, path: str, query: Mapping[str, Any] | None = None, body: object = None) -> _Reply:
        """The first reply that waiting would not change."""
        for attempt in range(1, ATTEMPTS + 1):
            wait = 2.0 ** (attempt - 1)
            try:
                reply = self._send(path, query, body)
            except httpx.TimeoutException:
                seconds = f"{self._timeout:g} s"
                trouble = Text(f"did not answer within {seconds}", f"svarade inte inom {seconds}")
                remedy = Text("Try again later, or raise --timeout.", "Försök igen senare, eller öka --timeout.")
            except httpx.RequestError as error:
                trouble = Text(f"could not be reached ({error})", f"gick inte att nå ({error})")
                remedy = Text(
                    "Check the address, the network and any proxy (HTTPS_PROXY).",
                    "Kontrollera adressen, nätverket och eventuell proxy (HTTPS_PROXY).",
                )
            else:
                if reply.status == HTTPStatus.TOO_MANY_REQUESTS:
                    wait = max(wait, min(self._config.window, LONGEST_WAIT))
                elif reply.status < HTTPStatus.INTERNAL_SERVER_ERROR:
                    return reply
                trouble, remedy = _refusal(reply, path), _LATER
                wait = _retry_after(reply.headers, wait)
            if wait > LONGEST_WAIT:
                raise self._failure(Text(f"asks for a pause of {wait:.0f} s", f"begär en paus på {wait:.0f} s"))
            if attempt < ATTEMPTS:
                self.progress(f"{self._host} {trouble.en}; trying again in {wait:.0f} s")
                time.sleep(wait)
        raise self._failure(trouble, remedy)

    def _send(self, path: str, query: Mapping[str, Any] | None, body: object) -> _Reply:
        while self._calls and len(self._calls) >= self._config.calls > 0:
            time.sleep(max(0, self._calls.popleft() + self._config.window - time.monotonic()))
        # httpx times each read alone, so a reply that trickles in would never time out.
        deadline = time.monotonic() + self._timeout
        content = bytearray()
        try:
            with self._http.stream("POST" if body else "GET", path, params=query, json=body) as response:
                for chunk in response.iter_bytes():
                    content += chunk
                    if time.monotonic() > deadline:
                        raise httpx.ReadTimeout("The reply is too slow")
                    if len(content) > LARGEST_REPLY:
                        raise self._failure(Text("sent far too long a reply", "skickade ett för långt svar"))
        finally:
            # Counted from its end, a call cannot reach the server later than we think it did.
            self._calls.append(time.monotonic())
        return _Reply(response.status_code, response.headers, bytes(content))

    def _document(self, reply: _Reply, path: str) -> dict[str, Any]:
        if reply.status != HTTPStatus.OK:
            raise self._failure(_refusal(reply, path), _CHECK_ADDRESS if path == "config" else _LATER)
        with suppress(ValueError):
            if isinstance(document := orjson.loads(reply.body.removeprefix(b"\xef\xbb\xbf")), dict):
                return document
        raise self._foreign(path)

    def _read(self, model: type[_Model], reply: _Reply, path: str) -> _Model:
        try:
            return model.model_validate(self._document(reply, path))
        except ValidationError:
            raise self._foreign(path) from None

    def _foreign(self, path: str) -> InputError:
        trouble = Text(f"did not answer /{path} as PxWebApi 2 does", f"besvarade inte /{path} som PxWebApi 2 gör")
        return self._failure(trouble, _CHECK_ADDRESS)

    def _failure(self, trouble: Text, remedy: Text = _LATER) -> InputError:
        return InputError(*(f"{self._host} {what}. {then}" for what, then in zip(trouble, remedy, strict=True)))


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


def _split(block: tuple[range, ...], most: int) -> list[tuple[range, ...]]:
    """Cut along the longest axis, into parts that fit or are one value thick."""
    axis = max(range(len(block)), key=lambda axis: len(block[axis]))
    span = block[axis]
    step = max(1, most * len(span) // math.prod(map(len, block)))
    return [(*block[:axis], span[start : start + step], *block[axis + 1 :]) for start in range(0, len(span), step)]


def _too_many_cells(reply: _Reply) -> bool:
    """The specification says 403; SCB's server says 400, with the reason in words."""
    return reply.status == HTTPStatus.FORBIDDEN or (
        reply.status == HTTPStatus.BAD_REQUEST and "cell" in reply.problem.lower()
    )


def _refusal(reply: _Reply, path: str) -> Text:
    reason = reply.problem or reply.headers.get("Location", "")
    status = f"HTTP {reply.status} {quote(reason)}" if reason else f"HTTP {reply.status}"
    return Text(f"answered /{path} with {status}", f"besvarade /{path} med {status}")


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

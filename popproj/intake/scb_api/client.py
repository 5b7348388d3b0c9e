"""A client for PxWebApi 2, the interface to SCB's statistical database."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from http import HTTPStatus
from typing import Any, Self, TypeVar

import numpy as np
import orjson
import pandas as pd
from pydantic import BaseModel, Field, ValidationError

from popproj.errors import InputError
from popproj.intake.formats import jsonstat
from popproj.intake.scb_api import troubles
from popproj.intake.scb_api.connection import Connection, Patience, Progress, Reply
from popproj.intake.scb_api.pacing import OwnPace, Pace
from popproj.intake.scb_api.table_metadata import Selection, Table
from popproj.intake.scb_api.troubles import ServerError, UnavailableError
from popproj.model.arrays import Array

SCB_API = "https://statistikdatabasen.scb.se/api/v2"
PATIENT = Patience()
_SMALLEST_REQUEST = 100
_PAGE_SIZE, _MOST_PAGES = 500, 500
_PAUSE_AFTER_REFUSAL = 2.0
_Model = TypeVar("_Model", bound=BaseModel)


class _Language(BaseModel):
    id: str


class Config(BaseModel):
    cells: int = Field(alias="maxDataCells", gt=0)
    calls: int = Field(30, alias="maxCallsPerTimeWindow", ge=0, le=10**9)
    window: float = Field(10, alias="timeWindow", ge=0, le=3600)
    languages: list[_Language] = []


class Listed(BaseModel):
    """A table as the list of tables describes it."""

    id: str = Field(pattern=r"^[\w-]+$")
    updated: str | None = None
    first_period: str | None = Field(None, alias="firstPeriod")
    last_period: str | None = Field(None, alias="lastPeriod")
    variables: list[str] | None = Field(None, alias="variableNames")
    discontinued: bool | None = None
    """The server says this here only, and never in the table's metadata."""


class _Paging(BaseModel):
    pages: int = Field(alias="totalPages")


class _Page(BaseModel):
    tables: list[Listed]
    page: _Paging


class Client:
    """Use it in a `with` block, which reads the server's limits and closes the connection."""

    def __init__(
        self,
        url: str,
        patience: Patience = PATIENT,
        progress: Progress = lambda message: None,
        pace: Pace | None = None,
    ) -> None:
        self.progress = progress
        self._server = Connection(url, patience, pace or OwnPace(), progress)
        self._config = Config.model_validate({"maxDataCells": 1})

    def __enter__(self) -> Self:
        try:
            self._config = _read(Config, self._server.request("config"))
            self._server.limit(self._config.calls, self._config.window)
        except BaseException:
            self._server.close()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self._server.close()

    @property
    def language(self) -> str:
        """Swedish where it is offered, as every table has Swedish labels and only some have English."""
        offered = {language.id for language in self._config.languages}
        return "en" if "en" in offered and "sv" not in offered else "sv"

    def search(self, query: str = "") -> Iterator[Listed]:
        """The tables that match, page by page; without a query, all."""
        for number in range(1, _MOST_PAGES + 1):
            asked = {"lang": self.language, "pageSize": _PAGE_SIZE, "pageNumber": number}
            reply = self._ask("tables", asked | ({"query": query} if query else {}))
            page = _read(_Page, reply)
            yield from page.tables
            if number >= page.page.pages or not page.tables:
                return

    def listed(self, name: str) -> Listed | None:
        """A table's entry in the list of tables, or None if it has none."""
        reply = self._ask(f"tables/{name}", {"lang": self.language})
        return None if _is_unknown(reply) else _read(Listed, reply)

    def table(self, name: str) -> Table | None:
        """A table's variables and values, or None if there is no such table.

        The server answers 404 to any failure while it reads the metadata. A table is therefore taken as gone only if
        the list of tables lacks it too, and the metadata is refused a second time.
        """
        path = f"tables/{name}/metadata"
        query = {"lang": self.language}
        reply = self._ask(path, query)
        if _is_unknown(reply):
            reply = self._server.request(path, query, must_exist=self.listed(name) is not None)
        return None if _is_unknown(reply) else Table.of(name, _document(reply))

    def data(self, table: str, selection: Selection) -> Array:
        """The cells, with one axis for each variable of the selection and in its order. A missing figure is NaN."""
        path = f"tables/{table}/data"
        query = {"lang": self.language, "outputFormat": "json-stat2"}
        cells = np.full([len(codes) for codes in selection.values()], np.nan)
        waiting = [tuple(range(size) for size in cells.shape)]
        done = 0
        editions = set()
        # A lower limit holds for this table alone, since the refusal that taught it may have had another cause.
        most = self._config.cells
        while waiting:
            block = waiting.pop()
            size = math.prod(map(len, block))
            if size > most:
                waiting += reversed(_split(block, most))
                continue
            part = {
                name: [codes[i] for i in span] for (name, codes), span in zip(selection.items(), block, strict=True)
            }
            body = {"selection": [{"variableCode": name, "valueCodes": codes} for name, codes in part.items()]}
            reply = self._ask(path, query, body, can_split=size > _SMALLEST_REQUEST)
            if _too_many_cells(reply) and size > _SMALLEST_REQUEST:
                most = size // 2
                self.progress(f"{size:,} cells were too many for the server; asking for fewer at a time")
                waiting.append(block)
                continue
            dataset = _document(reply)
            editions.add(str(dataset.get("updated")))
            if len(editions) > 1:
                raise UnavailableError(troubles.UPDATED, detail=f"/{path}: updated {sorted(editions)}")
            cells[np.ix_(*block)] = self._arranged(dataset, part, path)
            done += size
            self.progress(f"{table}: {done:,} of {cells.size:,} cells")
        return cells

    def _ask(self, path: str, query: Mapping[str, Any], body: object = None, *, can_split: bool = False) -> Reply:
        """The server has answered before, so a refusal or a web page may be a slip, and is given a second try."""
        reply = self._server.request(path, query, body)
        is_answer = reply.status == HTTPStatus.OK and not reply.is_page
        if is_answer or _is_unknown(reply) or (can_split and _too_many_cells(reply)):
            return reply
        self._server.wait_out(_unusable(reply), _PAUSE_AFTER_REFUSAL)
        return self._server.request(path, query, body)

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
        raise ServerError(troubles.OTHER_FIGURES, detail=f"/{path}: other cells than those selected")


def _document(reply: Reply) -> dict[str, Any]:
    with suppress(ValueError):
        document = orjson.loads(reply.body.removeprefix(b"\xef\xbb\xbf"))
        if reply.status == HTTPStatus.OK and isinstance(document, dict):
            return document
    raise _unusable(reply)


def _read(model: type[_Model], reply: Reply) -> _Model:
    try:
        return model.model_validate(_document(reply))
    except ValidationError:
        raise _unusable(reply) from None


def _unusable(reply: Reply) -> ServerError:
    if reply.status < HTTPStatus.MULTIPLE_CHOICES or reply.status == HTTPStatus.NOT_FOUND:
        trouble = troubles.FOREIGN
    elif reply.status < HTTPStatus.BAD_REQUEST:
        trouble = troubles.MOVED
    else:
        trouble = troubles.REFUSED
    return ServerError(trouble, troubles.CHECK_ADDRESS if reply.path == "config" else troubles.LATER, reply.detail)


def _is_unknown(reply: Reply) -> bool:
    """Whether the database itself says that it has no such table."""
    return reply.status == HTTPStatus.NOT_FOUND and not reply.is_page


def _split(block: tuple[range, ...], most: int) -> list[tuple[range, ...]]:
    """Cut along the longest axis, into parts that fit or are one value thick."""
    axis = max(range(len(block)), key=lambda axis: len(block[axis]))
    span = block[axis]
    step = max(1, most * len(span) // math.prod(map(len, block)))
    return [(*block[:axis], span[start : start + step], *block[axis + 1 :]) for start in range(0, len(span), step)]


def _too_many_cells(reply: Reply) -> bool:
    """The specification says 403; SCB's server says 400, with the reason in words."""
    return (reply.status == HTTPStatus.FORBIDDEN and not reply.is_page) or (
        reply.status == HTTPStatus.BAD_REQUEST and "cell" in reply.problem.lower()
    )

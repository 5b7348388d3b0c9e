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
from popproj.intake.scb_api.connection import (
    LATER,
    Connection,
    Patience,
    Progress,
    Reply,
    ServerError,
    UnavailableError,
)
from popproj.intake.scb_api.pacing import OwnPace, Pace
from popproj.intake.scb_api.table_metadata import Selection, Table
from popproj.model.arrays import Array
from popproj.text import Text

SCB_API = "https://statistikdatabasen.scb.se/api/v2"
PATIENT = Patience()
_SMALLEST_REQUEST = 100
_PAGE_SIZE, _MOST_PAGES = 500, 500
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
            self._config = self._read(Config, self._server.request("config"), "config")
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
            reply = self._server.request("tables", asked | ({"query": query} if query else {}))
            page = self._read(_Page, reply, "tables")
            yield from page.tables
            if number >= page.page.pages or not page.tables:
                return

    def listed(self, name: str) -> Listed | None:
        """A table's entry in the list of tables, or None if it has none."""
        path = f"tables/{name}"
        reply = self._server.request(path, {"lang": self.language})
        return None if reply.status == HTTPStatus.NOT_FOUND else self._read(Listed, reply, path)

    def table(self, name: str) -> Table | None:
        """A table's variables and values, or None if there is no such table.

        The server answers 404 to any failure while it reads the metadata. A table is therefore taken as gone only if
        the list of tables lacks it too, and the metadata is refused a second time.
        """
        path, query = f"tables/{name}/metadata", {"lang": self.language}
        reply = self._server.request(path, query)
        if reply.status == HTTPStatus.NOT_FOUND:
            reply = self._server.request(path, query, must_exist=self.listed(name) is not None)
        return None if reply.status == HTTPStatus.NOT_FOUND else Table.of(name, self._document(reply, path))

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
            reply = self._server.request(path, {"lang": self.language, "outputFormat": "json-stat2"}, body)
            if _too_many_cells(reply) and size > _SMALLEST_REQUEST:
                self._config.cells = size // 2
                self.progress(f"{size:,} cells were too many for the server; asking for fewer at a time")
                waiting.append(block)
                continue
            dataset = self._document(reply, path)
            editions.add(str(dataset.get("updated")))
            if len(editions) > 1:
                trouble = Text(f"updated {table} during the download", f"uppdaterade {table} under hämtningen")
                raise UnavailableError(self._server.blame(trouble))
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
        trouble = Text(f"did not send the cells asked for in /{path}", f"skickade inte de begärda cellerna i /{path}")
        raise ServerError(self._server.blame(trouble))

    def _document(self, reply: Reply, path: str) -> dict[str, Any]:
        if reply.status != HTTPStatus.OK:
            raise ServerError(self._server.blame(reply.refusal(path)), _CHECK_ADDRESS if path == "config" else LATER)
        with suppress(ValueError):
            if isinstance(document := orjson.loads(reply.body.removeprefix(b"\xef\xbb\xbf")), dict):
                return document
        raise self._foreign(path)

    def _read(self, model: type[_Model], reply: Reply, path: str) -> _Model:
        try:
            return model.model_validate(self._document(reply, path))
        except ValidationError:
            raise self._foreign(path) from None

    def _foreign(self, path: str) -> ServerError:
        trouble = Text(f"did not answer /{path} as PxWebApi 2 does", f"besvarade inte /{path} som PxWebApi 2 gör")
        return ServerError(self._server.blame(trouble), _CHECK_ADDRESS)


def _split(block: tuple[range, ...], most: int) -> list[tuple[range, ...]]:
    """Cut along the longest axis, into parts that fit or are one value thick."""
    axis = max(range(len(block)), key=lambda axis: len(block[axis]))
    span = block[axis]
    step = max(1, most * len(span) // math.prod(map(len, block)))
    return [(*block[:axis], span[start : start + step], *block[axis + 1 :]) for start in range(0, len(span), step)]


def _too_many_cells(reply: Reply) -> bool:
    """The specification says 403; SCB's server says 400, with the reason in words."""
    return reply.status == HTTPStatus.FORBIDDEN or (
        reply.status == HTTPStatus.BAD_REQUEST and "cell" in reply.problem.lower()
    )

"""A PxWebApi 2 on loopback, shaped after the specification and replies recorded at SCB.

Import `scb` into a test module to use it. The client and the server then share a clock that only `sleep` moves, so
waits are checked exactly and take no time. `Server(time)` keeps real time instead.
"""

import math
import re
import threading
import time
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import orjson
import pytest

from popproj.intake.scb_api import connection, pacing

_TOTALS = ("TotSa", "tot", "90")
_LONGEST_ADDRESS = 2100


@dataclass
class ServedTable:
    title: str
    variables: dict
    """Code: (label, {value code: label}), in the order of the axes of `cells`."""
    cells: np.ndarray
    optional: tuple = ()
    updated: str = "2026-04-16T06:00:00Z"
    discontinued: bool = False

    def place(self, chosen):
        """The index into `cells` of the chosen codes, in their order, and of all codes of the other variables."""
        codes = {name: list(labels) for name, (_, labels) in self.variables.items()}
        return np.ix_(*([own.index(code) for code in chosen.get(name, own)] for name, own in codes.items()))

    def default_selection(self):
        """A small corner of the table, which is what a request without a selection gets."""
        return {name: list(labels)[:1] for name, (_, labels) in self.variables.items()}

    def dataset(self, chosen=None):
        """The metadata, or the chosen cells. As at SCB, they come in the table's order and not the request's."""
        values, dimensions = self.cells, {}
        for axis, (code, (name, labels)) in enumerate(self.variables.items()):
            if chosen is not None and code not in chosen:
                # A variable that is left out gives its total, and is summed only if it has none.
                totals = [place for place, value in enumerate(labels) if value in _TOTALS]
                values = values.take(totals, axis) if totals else values.sum(axis=axis, keepdims=True)
                continue
            if chosen is not None:
                values = values.compress([value in chosen[code] for value in labels], axis=axis)
                labels = {value: label for value, label in labels.items() if value in chosen[code]}
            category = {"index": {value: place for place, value in enumerate(labels)}, "label": labels}
            extension = {"elimination": code in self.optional, "show": "value"}
            dimensions[code] = {"label": name, "category": category, "extension": extension}
        blanks = [] if chosen is None else np.flatnonzero(np.isnan(values))
        return {
            "version": "2.0",
            "class": "dataset",
            "label": self.title,
            "source": "Made up",
            "updated": self.updated,
            "role": {"time": ["Tid"], "metric": ["ContentsCode"]},
            "id": list(dimensions),
            "size": [len(dimension["category"]["index"]) for dimension in dimensions.values()],
            "dimension": dimensions,
            "extension": {"px": {"decimals": 0}},
            "value": [] if chosen is None else values.ravel().tolist(),
            **({"status": dict.fromkeys(map(str, blanks), "..")} if len(blanks) else {}),
        }

    def listed(self, table):
        years = list(self.variables["Tid"][1])
        names = [name for name, _ in self.variables.values()]
        periods = {"firstPeriod": years[0], "lastPeriod": years[-1]}
        entry = {"id": table, "label": self.title, "updated": self.updated, **periods, "variableNames": names}
        return entry | ({"discontinued": True} if self.discontinued else {})


@dataclass
class Reply:
    body: object = b""
    status: int = 200
    headers: dict = field(default_factory=dict)
    fault: str = ""
    """`drop` closes the connection at once, `cut` in mid-reply; `hang` never answers; `trickle` never ends.

    `late` sends the proper reply, after the clock has moved on by `seconds`.
    """
    seconds: float = 0


def problem(status, title, **headers):
    return Reply({"type": "Parameter error", "title": title, "status": status}, status, headers)


def page(status=200):
    """A web page, as a firewall or the web server in front of the API sends."""
    return Reply(b"<!DOCTYPE html><html><body>Not here</body></html>", status, {"Content-Type": "text/html"})


class Clock:
    def __init__(self):
        self.now, self.waits = 0.0, []

    def sleep(self, seconds):
        self.now += seconds
        self.waits.append(seconds)

    def monotonic(self):
        return self.now

    def time(self):
        return 1_800_000_000 + self.now


class Server(ThreadingHTTPServer):
    def __init__(self, clock=None, encrypted=None):
        """`encrypted` is an SSL context with the server's certificate."""
        super().__init__(("127.0.0.1", 0), _Handler)
        if encrypted:
            self.socket = encrypted.wrap_socket(self.socket, server_side=True)
        self.url = f"{'https' if encrypted else 'http'}://127.0.0.1:{self.server_port}/api/v2"
        self.clock = clock or Clock()
        self.tables = {}
        self.config = {
            "apiVersion": "2.2.0",
            "languages": [{"id": "en", "label": "English"}, {"id": "sv", "label": "Svenska"}],
            "defaultLanguage": "sv",
            "maxDataCells": 150_000,
            "maxCallsPerTimeWindow": 3,
            "timeWindow": 1,
            "defaultDataFormat": "json-stat2",
        }
        self.true_cell_limit = None
        self.too_many_cells = problem(400, "Too many cells selected")
        self.largest_page = 20
        self.interfere = lambda path: None
        """Called for each request; a Reply that it returns is sent instead of the proper one."""
        self.remembers_for = 0
        """SCB repeats a reply, also an error, for 300 seconds. That is off here, so that a test can change a table."""
        self._remembered = {}
        self.log = []
        """(time, path, status)"""
        self.closing = threading.Event()
        self.counting = threading.Lock()

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.005,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.closing.set()
        self.shutdown()
        self.server_close()

    def fail_with(self, *replies, at="/data"):
        waiting = list(replies)
        self.interfere = lambda path: waiting.pop(0) if waiting and path.endswith(at) else None

    def go_down(self, fault="drop"):
        self.interfere = lambda path: Reply(fault=fault)

    def come_back(self):
        self.interfere = lambda path: None

    def statuses(self, at=""):
        return [status for _, path, status in self.log if path.endswith(at)]

    def remembered(self, request, reply):
        """The reply that was given to the same request a short while ago, or else this one."""
        now = self.clock.monotonic()
        if not self.remembers_for or reply.status == 429 or reply.fault:
            return reply
        if request not in self._remembered or now - self._remembered[request][0] >= self.remembers_for:
            self._remembered[request] = (now, reply)
        return self._remembered[request][1]

    def answer(self, path, query, body):
        recent = sum(when > self.clock.monotonic() - self.config["timeWindow"] for when, _, _ in self.log)
        if recent >= self.config["maxCallsPerTimeWindow"] > 0:
            return problem(429, "Too many requests", **{"Retry-After": "1"})
        if "lang" in query and query["lang"] not in [language["id"] for language in self.config["languages"]]:
            return problem(400, "Unsupported language")
        if path == "/config":
            return Reply(self.config)
        if path == "/tables":
            return self._page(query)
        found = re.fullmatch(r"/tables/(\w+)(?:/(metadata|data))?", path)
        if not found or found[1] not in self.tables:
            return problem(400 if path.endswith("/data") else 404, "Non-existent table")
        table = self.tables[found[1]]
        if not found[2]:
            return Reply({"language": "sv", **table.listed(found[1])})
        return Reply(table.dataset()) if found[2] == "metadata" else self._data(table, query, body)

    def _page(self, query):
        tables = [
            table.listed(name)
            for name, table in self.tables.items()
            if query.get("query", "").lower() in table.title.lower()
            and (query.get("includeDiscontinued") == "true" or not table.discontinued)
        ]
        size, number = min(int(query.get("pageSize", 20)), self.largest_page), int(query.get("pageNumber", 1))
        pages = math.ceil(len(tables) / size)
        if number > max(pages, 1):
            return problem(400, "Non-existent page")
        page = {"pageNumber": number, "pageSize": size, "totalElements": len(tables), "totalPages": pages, "links": []}
        return Reply({"language": "sv", "tables": tables[(number - 1) * size : number * size], "page": page})

    def _data(self, table, query, body):
        if body:
            asked = {part["variableCode"]: part["valueCodes"] for part in orjson.loads(body)["selection"]}
        else:
            named = ((re.fullmatch(r"valueCodes\[(.+)]", key), codes) for key, codes in query.items())
            asked = {name[1]: codes.split(",") for name, codes in named if name}
        chosen = {name: set(codes) for name, codes in (asked or table.default_selection()).items()}
        if any(len(codes) > len(chosen[name]) for name, codes in asked.items()):
            return Reply(status=500)
        if not chosen.keys() <= table.variables.keys():
            return problem(400, "Non-existent variable")
        if any(not codes or not codes <= table.variables[name][1].keys() for name, codes in chosen.items()):
            return problem(400, "Non-existent value")
        if table.variables.keys() - chosen.keys() - set(table.optional):
            return problem(400, "Missing selection for a mandatory variable")
        if math.prod(map(len, chosen.values())) > (self.true_cell_limit or self.config["maxDataCells"]):
            return self.too_many_cells
        return Reply(table.dataset(chosen))


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server, address = self.server, urlsplit(self.path)
        path = address.path.removeprefix("/api/v2")
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        reply = page(404) if len(self.path) > _LONGEST_ADDRESS else server.interfere(path)
        if reply and reply.fault == "late":
            server.clock.now += reply.seconds
            reply = None
        with server.counting:
            arrived = server.clock.monotonic()
            reply = reply or server.answer(path, dict(parse_qsl(address.query)), body)
            reply = server.remembered((self.path, body), reply)
            server.log.append((arrived, path, reply.fault or reply.status))
        if reply.fault == "hang":
            server.closing.wait(60)
        if reply.fault in ("hang", "drop"):
            return
        content = reply.body if isinstance(reply.body, bytes) else orjson.dumps(reply.body)
        kind = "application/json" if reply.status == 200 else "application/problem+json"
        length = len(content) + (10**6 if reply.fault else 0)
        self.send_response_only(reply.status)
        usual = {"Content-Type": kind, "Content-Length": length, "Access-Control-Allow-Origin": "*"}
        for name, value in (usual | reply.headers).items():
            self.send_header(name, str(value))
        try:
            self.end_headers()
            self.wfile.write(content)
            while reply.fault == "trickle" and not server.closing.is_set():
                server.clock.now += 10
                self.wfile.write(b" ")
                time.sleep(0.002)
        except OSError:
            pass  # The client gave up, as it should.

    do_POST = do_GET


@pytest.fixture(autouse=True)
def scb(monkeypatch):
    """Used by every test of a module that imports it, so that none can fall back on SCB's own address."""
    with Server() as server:
        monkeypatch.setenv("POPPROJ_API_URL", server.url)
        for module in (connection, pacing):
            monkeypatch.setattr(module, "time", server.clock)
        yield server

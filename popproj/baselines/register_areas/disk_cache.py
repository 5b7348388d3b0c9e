"""What the workers share on disk: the figures fetched, the fetches under way, and the latest calls to SCB.

It is one SQLite file, whose transactions keep the workers from getting in each other's way. Everything in it is kept
by the address that it came from, so that a test server's figures never pass for SCB's.
"""

import hashlib
import logging
import sqlite3
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from functools import wraps
from pathlib import Path
from typing import Concatenate, NamedTuple, ParamSpec, TypeVar

from popproj.intake.scb_api.register_figures import Figures
from popproj.text import Text

LARGEST_CACHE = 50 * 2**20
DISK_ERRORS = (OSError, sqlite3.Error)
SILENCE = 10.0
"""A fetch that has given no sign of life for so many seconds died with its worker."""
RESUMABLE = 3600
"""For so many seconds, the tables of an unfinished fetch need not be read again."""
_USUAL_LIMIT = (3, 1.0)
"""Calls and seconds, as SCB has announced them. It holds until the server's own limit has been read."""
_LATEST_ARRIVAL = 1.0
"""A call has reached the server after so many seconds, however long the reply then takes."""
_SCHEMA = """
CREATE TABLE IF NOT EXISTS figures (address, code, fetched, content, PRIMARY KEY (address, code));
CREATE TABLE IF NOT EXISTS begun (address, code, fetched, content, PRIMARY KEY (address, code));
CREATE TABLE IF NOT EXISTS fetches (
    address, code, touched, moved, failed, en, sv, fraction, PRIMARY KEY (address, code)
);
CREATE TABLE IF NOT EXISTS limits (address PRIMARY KEY, calls, seconds);
CREATE TABLE IF NOT EXISTS calls (id INTEGER PRIMARY KEY AUTOINCREMENT, address, arrived);
"""
_DAMAGE = (sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_ERROR)
"""The last is given for a table with other columns than the schema's."""
_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")
_log = logging.getLogger(__name__)


class Job(NamedTuple):
    """A fetch that is under way, or that has failed."""

    touched: float
    moved: float
    """When it last got any further."""
    failed: bool
    message: Text
    fraction: float

    @property
    def is_running(self) -> bool:
        return not self.failed and abs(time.time() - self.touched) < SILENCE


def _rebuilding(
    method: Callable[Concatenate["Cache", _Arguments], _Result],
) -> Callable[Concatenate["Cache", _Arguments], _Result]:
    """If the method finds the file damaged, the file is removed and the method runs again on a new one."""

    @wraps(method)
    def run(cache: "Cache", /, *arguments: _Arguments.args, **named: _Arguments.kwargs) -> _Result:
        before = _edition(cache.path)
        try:
            return method(cache, *arguments, **named)
        except sqlite3.DatabaseError as error:
            # The low byte is the kind of error. Python's own error for garbled text has no code.
            if getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT) & 0xFF not in _DAMAGE:
                raise
            # Another worker may have put a sound file in its place already.
            if _edition(cache.path) == before:
                _log.warning("Rebuilding %s: %s", cache.path, error)
                cache.path.unlink(missing_ok=True)
        return method(cache, *arguments, **named)

    return run


def _edition(path: Path) -> tuple[int, int] | None:
    with suppress(FileNotFoundError):
        facts = path.stat()
        return facts.st_ino, facts.st_mtime_ns
    return None


def _packed(figures: Figures | bytes) -> bytes:
    return zlib.compress(figures if isinstance(figures, bytes) else figures.model_dump_json().encode())


class Cache:
    """Any method may raise one of `DISK_ERRORS`. It also serves as the client's `Pace`."""

    def __init__(self, folder: Path, url: str) -> None:
        # The number in the name is to be raised when an older file can no longer be read.
        self.path = folder / "register-1.sqlite"
        self._address = hashlib.sha256(url.rstrip("/").encode(errors="replace")).hexdigest()

    @contextmanager
    def _open(self, *, to_write: bool = False) -> Iterator[sqlite3.Connection]:
        """One transaction. Each has a connection of its own, since none may cross a fork or pass between threads."""
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with closing(sqlite3.connect(self.path, isolation_level=None)) as database, database:
            database.executescript(f"PRAGMA synchronous = NORMAL; {_SCHEMA}")
            database.execute("BEGIN IMMEDIATE" if to_write else "BEGIN")
            yield database

    @_rebuilding
    def _row(self, columns: str, table: str, code: str) -> sqlite3.Row | None:
        with self._open() as database:
            query = f"SELECT {columns} FROM {table} WHERE address = ? AND code = ?"
            row: sqlite3.Row | None = database.execute(query, (self._address, code)).fetchone()
        return row

    @_rebuilding
    def _write(self, statement: str, *values: object) -> None:
        with self._open(to_write=True) as database:
            database.execute(statement, values)

    def _forget(self, table: str, code: str) -> None:
        self._write(f"DELETE FROM {table} WHERE address = ? AND code = ?", self._address, code)

    def _unpacked(self, table: str, code: str, read: Callable[[bytes], _Result]) -> _Result | None:
        """Figures that cannot be read back are forgotten, so that they are fetched again."""
        if row := self._row("content", table, code):
            try:
                return read(zlib.decompress(row[0]))
            except (TypeError, ValueError, zlib.error):
                self._forget(table, code)
        return None

    def fetched(self, code: str) -> float | None:
        """When the place's figures were fetched, if they are kept."""
        row = self._row("fetched", "figures", code)
        return row[0] if row and isinstance(row[0], float) else None

    def figures(self, code: str) -> Figures | None:
        return self._unpacked("figures", code, Figures.model_validate_json)

    def file(self, code: str) -> bytes | None:
        """What was kept as bytes."""
        return self._unpacked("figures", code, bytes)

    @_rebuilding
    def keep(self, code: str, figures: Figures | bytes) -> None:
        """The oldest figures make way when the cache is full."""
        content = _packed(figures)
        with self._open(to_write=True) as database:
            database.execute("REPLACE INTO figures VALUES (?, ?, ?, ?)", (self._address, code, time.time(), content))
            database.execute(
                """DELETE FROM figures WHERE rowid IN (SELECT id FROM (
                    SELECT rowid AS id, SUM(LENGTH(content)) OVER (ORDER BY fetched DESC) AS size FROM figures
                ) WHERE size > ?)""",
                (LARGEST_CACHE,),
            )

    def begun(self, code: str) -> Figures | None:
        """The tables that an unfinished fetch has brought lately."""
        self._write("DELETE FROM begun WHERE ABS(? - fetched) >= ?", time.time(), RESUMABLE)
        return self._unpacked("begun", code, Figures.model_validate_json)

    def keep_begun(self, code: str, figures: Figures) -> None:
        """Their age is counted from the first table."""
        statement = (
            "INSERT INTO begun VALUES (?, ?, ?, ?) ON CONFLICT (address, code) DO UPDATE SET content = excluded.content"
        )
        self._write(statement, self._address, code, time.time(), _packed(figures))

    def forget_begun(self, code: str) -> None:
        self._forget("begun", code)

    def job(self, code: str) -> Job | None:
        row = self._row("touched, moved, failed, en, sv, fraction", "fetches", code)
        return Job(row[0], row[1], bool(row[2]), Text(row[3], row[4]), row[5]) if row else None

    @_rebuilding
    def claim(self, code: str, message: Text, most: int) -> bool | None:
        """True if the caller is to fetch the place, False if another does, and None if `most` others are running."""
        with self._open(to_write=True) as database:
            query = "SELECT code FROM fetches WHERE address = ? AND NOT failed AND ABS(? - touched) < ?"
            running = [row[0] for row in database.execute(query, (self._address, time.time(), SILENCE))]
            if code in running:
                return False
            if len(running) >= most:
                return None
            self._write_job(database, code, message, 0, failed=False)
        return True

    @_rebuilding
    def report(self, code: str, message: Text, fraction: float = 0, *, failed: bool = False) -> None:
        with self._open(to_write=True) as database:
            self._write_job(database, code, message, fraction, failed=failed)

    def _write_job(self, database: sqlite3.Connection, code: str, text: Text, fraction: float, *, failed: bool) -> None:
        row = (self._address, code, time.time(), time.time(), failed, *text, fraction)
        database.execute("REPLACE INTO fetches VALUES (?, ?, ?, ?, ?, ?, ?, ?)", row)

    def touch(self, code: str) -> None:
        self._write("UPDATE fetches SET touched = ? WHERE address = ? AND code = ?", time.time(), self._address, code)

    def finish(self, code: str) -> None:
        self._forget("fetches", code)

    def limit(self, calls: int, window: float) -> None:
        self._write("REPLACE INTO limits VALUES (?, ?, ?)", self._address, calls, window)

    @contextmanager
    def turn(self) -> Iterator[None]:
        """A call counts for one window from the latest time at which it can have arrived at the server."""
        call = self._await_turn()
        try:
            yield
        finally:
            self._write("UPDATE calls SET arrived = MIN(arrived, ?) WHERE id = ?", time.time(), call)

    @_rebuilding
    def _await_turn(self) -> int | None:
        """The id of the call, once there is room for it."""
        while True:
            with self._open(to_write=True) as database:
                query = "SELECT calls, seconds FROM limits WHERE address = ?"
                calls, window = database.execute(query, (self._address,)).fetchone() or _USUAL_LIMIT
                now = time.time()
                # An arrival can lie further ahead than a new call's only if the clock has been set back.
                query = "DELETE FROM calls WHERE address = ? AND NOT (arrived > ? AND arrived <= ?)"
                database.execute(query, (self._address, now - window, now + _LATEST_ARRIVAL))
                query = "SELECT COUNT(*), MIN(arrived) FROM calls WHERE address = ?"
                counting, first = database.execute(query, (self._address,)).fetchone()
                if not 0 < calls <= counting:
                    query = "INSERT INTO calls (address, arrived) VALUES (?, ?)"
                    return database.execute(query, (self._address, now + _LATEST_ARRIVAL)).lastrowid
            # A call that is still under way may end at once, so its place may be free in one window from now.
            time.sleep(max(0, min(first - now, 0) + window))

"""What the workers share on disk: the figures fetched, the fetches under way, and the latest calls to SCB.

It is one SQLite file, whose transactions keep the workers from getting in each other's way. Everything in it is kept
by the address that it came from, so that a test server's figures never pass for SCB's.
"""

import hashlib
import sqlite3
import time
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

from popproj.intake.scb_api.register_tables import Figures
from popproj.text import Text

LARGEST_CACHE = 50 * 2**20
SILENCE = 5.0
"""A fetch that has given no sign of life for so many seconds died with its worker."""
_USUAL_LIMIT = (3, 1.0)
"""Calls and seconds, as SCB has announced them. It holds until the server's own limit has been read."""
_LATEST_ARRIVAL = 1.0
"""A call has reached the server after so many seconds, however long the reply then takes."""
_SCHEMA = """
CREATE TABLE IF NOT EXISTS figures (address, code, fetched, content, PRIMARY KEY (address, code));
CREATE TABLE IF NOT EXISTS jobs (address, code, touched, failed, en, sv, fraction, PRIMARY KEY (address, code));
CREATE TABLE IF NOT EXISTS limits (address PRIMARY KEY, calls, seconds);
CREATE TABLE IF NOT EXISTS calls (id INTEGER PRIMARY KEY AUTOINCREMENT, address, arrived);
"""


class Job(NamedTuple):
    """A fetch that is under way, or that has failed."""

    touched: float
    failed: bool
    message: Text
    fraction: float

    @property
    def is_running(self) -> bool:
        return not self.failed and abs(time.time() - self.touched) < SILENCE


class Cache:
    """Any method may raise OSError or sqlite3.Error. It also serves as the client's `Pace`."""

    def __init__(self, folder: Path, url: str) -> None:
        # The number in the name is to be raised when the tables or `Figures` change.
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

    def _row(self, columns: str, table: str, code: str) -> sqlite3.Row | None:
        with self._open() as database:
            query = f"SELECT {columns} FROM {table} WHERE address = ? AND code = ?"
            row: sqlite3.Row | None = database.execute(query, (self._address, code)).fetchone()
        return row

    def fetched(self, code: str) -> float | None:
        """When the place's figures were fetched, if they are kept."""
        row = self._row("fetched", "figures", code)
        return float(row[0]) if row else None

    def figures(self, code: str) -> Figures | None:
        """Figures that cannot be read back are forgotten, so that they are fetched again."""
        if row := self._row("content", "figures", code):
            try:
                return Figures.model_validate_json(zlib.decompress(row[0]))
            except (ValueError, zlib.error):
                with self._open(to_write=True) as database:
                    database.execute("DELETE FROM figures WHERE address = ? AND code = ?", (self._address, code))
        return None

    def keep(self, code: str, figures: Figures) -> None:
        """The oldest figures make way when the cache is full."""
        content = zlib.compress(figures.model_dump_json().encode())
        with self._open(to_write=True) as database:
            database.execute("REPLACE INTO figures VALUES (?, ?, ?, ?)", (self._address, code, time.time(), content))
            database.execute(
                """DELETE FROM figures WHERE rowid IN (SELECT id FROM (
                    SELECT rowid AS id, SUM(LENGTH(content)) OVER (ORDER BY fetched DESC) AS size FROM figures
                ) WHERE size > ?)""",
                (LARGEST_CACHE,),
            )

    def job(self, code: str) -> Job | None:
        row = self._row("touched, failed, en, sv, fraction", "jobs", code)
        return Job(row[0], bool(row[1]), Text(row[2], row[3]), row[4]) if row else None

    def claim(self, code: str, message: Text, most: int) -> bool | None:
        """True if the caller is to fetch the place, False if another does, and None if `most` others are running."""
        with self._open(to_write=True) as database:
            query = "SELECT code FROM jobs WHERE address = ? AND NOT failed AND ABS(? - touched) < ?"
            running = [row[0] for row in database.execute(query, (self._address, time.time(), SILENCE))]
            if code in running:
                return False
            if len(running) >= most:
                return None
            self._write_job(database, code, message, 0, failed=False)
        return True

    def report(self, code: str, message: Text, fraction: float = 0, *, failed: bool = False) -> None:
        with self._open(to_write=True) as database:
            self._write_job(database, code, message, fraction, failed=failed)

    def _write_job(self, database: sqlite3.Connection, code: str, text: Text, fraction: float, *, failed: bool) -> None:
        row = (self._address, code, time.time(), failed, *text, fraction)
        database.execute("REPLACE INTO jobs VALUES (?, ?, ?, ?, ?, ?, ?)", row)

    def touch(self, code: str) -> None:
        with self._open(to_write=True) as database:
            query = "UPDATE jobs SET touched = ? WHERE address = ? AND code = ?"
            database.execute(query, (time.time(), self._address, code))

    def finish(self, code: str) -> None:
        with self._open(to_write=True) as database:
            database.execute("DELETE FROM jobs WHERE address = ? AND code = ?", (self._address, code))

    def limit(self, calls: int, window: float) -> None:
        with self._open(to_write=True) as database:
            database.execute("REPLACE INTO limits VALUES (?, ?, ?)", (self._address, calls, window))

    @contextmanager
    def turn(self) -> Iterator[None]:
        """A call counts for one window from the latest time at which it can have arrived at the server."""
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
                    call = database.execute(query, (self._address, now + _LATEST_ARRIVAL)).lastrowid
                    break
            # A call that is still under way may end at once, so its place may be free in one window from now.
            time.sleep(max(0, min(first - now, 0) + window))
        try:
            yield
        finally:
            with self._open(to_write=True) as database:
                database.execute("UPDATE calls SET arrived = MIN(arrived, ?) WHERE id = ?", (time.time(), call))

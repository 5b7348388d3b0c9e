"""Fetching places in the background, for a server whose workers must never wait for SCB."""

import logging
import os
import sqlite3
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from functools import lru_cache
from pathlib import Path
from typing import Literal, NamedTuple

from popproj.baselines.places import AreaName, Place, parse_area_name
from popproj.baselines.register_areas.disk_cache import SILENCE, Cache
from popproj.baselines.register_areas.from_figures import build_from_register
from popproj.errors import InputError
from popproj.intake.notes import quote
from popproj.intake.scb_api.client import SCB_API, Client
from popproj.intake.scb_api.connection import Patience, UnavailableError, cause_of
from popproj.intake.scb_api.register_tables import download_register
from popproj.model.baseline import Baseline
from popproj.text import Text

PATIENCE = Patience(reply=8, attempts=3, total=8, pause=30)
"""Someone is watching, and is to be told within ten seconds if SCB does not answer."""
FRESH = 24 * 3600
"""For so many seconds, figures are used without asking SCB again."""
RECENT = 60
"""For so many seconds, a failure is remembered, and figures that gave no area are not fetched again."""
MOST_AT_ONCE = 8
_BASELINES_IN_MEMORY = 16
_DISK_ERRORS = (OSError, sqlite3.Error)

_CALLING = Text("Calling SCB", "Kontaktar SCB")
_BUILDING = Text("Working out the projection", "Beräknar framskrivningen")
_OFFLINE = Text(
    "This server runs offline, and fetches nothing from SCB.",
    "Den här servern körs frånkopplad och hämtar inget från SCB.",
)
_BUSY = Text(
    "Many places are being fetched from SCB just now. Try again in a minute.",
    "Många områden hämtas från SCB just nu. Försök igen om en minut.",
)
_NO_CACHE = Text(
    "The server cannot use its cache. Its administrator needs to set POPPROJ_CACHE to an empty, writable folder.",
    "Servern kan inte använda sin cache. Administratören behöver sätta POPPROJ_CACHE till en tom, skrivbar mapp.",
)
_UNEXPECTED = Text(
    "The fetch failed unexpectedly. The cause is in the server's log.",
    "Hämtningen misslyckades oväntat. Orsaken finns i serverns logg.",
)
_log = logging.getLogger(__name__)


class Status(NamedTuple):
    state: Literal["absent", "working", "ready", "failed"]
    """A place is absent until a fetch is started, and again if the worker that fetched it dies."""
    name: str
    """The baseline's. Once it is ready, the name has the base year."""
    message: Text
    fraction: float = 0.0
    stale: bool = False
    """Whether old figures stand in, because new ones could not be had. The message then says so."""


class Register:
    """Baselines by names such as `area-2580` and `area-2580-2025`. Only `start` ever leads to a call to SCB."""

    def __init__(self, *, offline: bool = False, url: str | None = None, folder: Path | None = None) -> None:
        self._offline = offline
        self._url = url or os.environ.get("POPPROJ_API_URL") or SCB_API
        self._cache = Cache(folder or _usual_folder(), self._url)
        self._built = lru_cache(_BASELINES_IN_MEMORY)(self._build)

    def start(self, name: str) -> Status:
        """Begin to fetch the place, unless it is at hand or on its way."""
        return self._answer(name, self._start)

    def status(self, name: str) -> Status:
        return self._answer(name, self._status)

    def load(self, name: str) -> Baseline | None:
        """The baseline, from the figures in the cache whatever their age; None if there are none."""
        with suppress(*_DISK_ERRORS):
            if (area := parse_area_name(name)) and (fetched := self._cache.fetched(area.place.code)):
                return self._built(area, fetched)
        return None

    def _build(self, area: AreaName, fetched: float) -> Baseline | None:
        """`fetched` tells one edition of the figures from another among those kept in memory."""
        figures = self._cache.figures(area.place.code)
        if figures and area.base_year is None:
            return self._built(area._replace(base_year=figures.last_year), fetched)
        return build_from_register(figures, area).baseline if figures else None

    def _answer(self, name: str, ask: Callable[[AreaName], Status]) -> Status:
        if (area := parse_area_name(name)) is None:
            unknown = Text(f"{quote(name)} is no municipality or county.", f"{quote(name)} är ingen kommun eller län.")
            return Status("failed", name, unknown)
        try:
            return ask(area)
        except _DISK_ERRORS as error:
            _log.error("Cannot use %s: %s", self._cache.path, error)
            return Status("failed", name, _OFFLINE if self._offline else _NO_CACHE)
        except Exception:  # A page that polls must get an answer, whatever went wrong.
            _log.exception("Could not build %s", area)
            return Status("failed", name, _UNEXPECTED)

    def _start(self, area: AreaName) -> Status:
        status, code = self._status(area), area.place.code
        just_fetched = _is_within(RECENT, self._cache.fetched(code))
        if self._offline or status.state in ("ready", "working") or just_fetched:
            return status
        claimed = self._cache.claim(code, _CALLING, MOST_AT_ONCE)
        if claimed is None:
            self._cache.report(code, _BUSY, failed=True)
            return self._status(area)
        if claimed:
            threading.Thread(target=self._stand_by, args=(area.place,), daemon=True).start()
        return Status("working", str(area), _CALLING)

    def _status(self, area: AreaName) -> Status:
        # The job is read first, because a fetch stores its figures before it ends its job.
        job, fetched = self._cache.job(area.place.code), self._cache.fetched(area.place.code)
        name, kept = str(area), self._kept(area, fetched) if fetched else None
        if kept and kept.state == "ready" and (self._offline or _is_within(FRESH, fetched)):
            return kept
        if self._offline:
            return kept or Status("failed", name, _OFFLINE)
        if job and job.is_running:
            return Status("working", name, job.message, job.fraction)
        if job and job.failed and _is_within(RECENT, job.touched):
            if kept and kept.state == "ready":
                both = Text(*(f"{cause} {age}" for cause, age in zip(job.message, kept.message, strict=True)))
                return kept._replace(message=both, stale=True)
            return Status("failed", name, job.message)
        return kept if kept and _is_within(RECENT, fetched) else Status("absent", name, _CALLING)

    def _kept(self, area: AreaName, fetched: float) -> Status | None:
        """What the figures in the cache give."""
        try:
            baseline = self._built(area, fetched)
        except InputError as error:
            return Status("failed", str(area), error.text)
        day = date.fromtimestamp(fetched).isoformat()
        age = Text(f"The figures were fetched from SCB on {day}.", f"Uppgifterna hämtades från SCB {day}.")
        return Status("ready", baseline.name, age, 1.0) if baseline else None

    def _stand_by(self, place: Place) -> None:
        """Show the other workers that the fetch is alive, for as long as it runs."""
        fetch = threading.Thread(target=self._fetch, args=(place,), daemon=True)
        fetch.start()
        while fetch.is_alive():
            with suppress(*_DISK_ERRORS):
                self._cache.touch(place.code)
            fetch.join(SILENCE / 5)

    def _fetch(self, place: Place) -> None:
        try:
            self._download(place)
            self._cache.finish(place.code)
            return
        except InputError as error:
            _log.warning("Could not fetch %s: %s", place.label, cause_of(error).en)
            message = _failure(error)
        except Exception as error:  # Whoever waits must get an answer, whatever went wrong.
            _log.exception("Could not fetch %s", place.label)
            message = _NO_CACHE if isinstance(error, sqlite3.Error) else _UNEXPECTED
        with suppress(*_DISK_ERRORS):
            self._cache.report(place.code, message, failed=True)

    def _download(self, place: Place) -> None:
        def report(message: Text, fraction: float) -> None:
            self._cache.report(place.code, message, 0.05 + 0.9 * fraction)

        with Client(self._url, PATIENCE, pace=self._cache) as client:
            figures = download_register(client, place.code, report)
        report(_BUILDING, 1)
        # Stored links rest on the old figures, so these make way only for figures that give an area as well.
        if old := self._cache.figures(place.code):
            build_from_register(figures, AreaName(place, old.last_year))
        self._cache.keep(place.code, figures)


def _failure(error: InputError) -> Text:
    cause = cause_of(error)
    if isinstance(error, UnavailableError):
        return Text(f"SCB cannot be reached just now: {cause.en}", f"SCB går inte att nå just nu: {cause.sv}")
    return Text(f"SCB's tables could not be used: {cause.en}", f"SCB:s tabeller gick inte att använda: {cause.sv}")


def _is_within(seconds: float, moment: float | None) -> bool:
    return moment is not None and abs(time.time() - moment) < seconds


def _usual_folder() -> Path:
    if folder := os.environ.get("POPPROJ_CACHE"):
        return Path(folder)
    # Unlike Path.home, expanduser does not raise for a user who has no home.
    return Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")) / "popproj"  # noqa: PTH111

"""Fetched places and the state of each fetch, for a server whose workers must never wait for SCB."""

import logging
import os
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from functools import lru_cache, partial
from pathlib import Path
from typing import Literal, NamedTuple

from popproj.baselines.places import AreaName, find_municipality, parse_area_name
from popproj.baselines.register_areas import job
from popproj.baselines.register_areas.disk_cache import DISK_ERRORS, Cache, Job
from popproj.baselines.register_areas.from_figures import build_from_register
from popproj.baselines.register_areas.job import Request
from popproj.errors import InputError
from popproj.intake.notes import quote
from popproj.intake.scb_api import troubles
from popproj.intake.scb_api.client import SCB_API
from popproj.intake.scb_api.connection import SLOW
from popproj.model.baseline import Baseline
from popproj.text import Text

FRESH = 24 * 3600
"""For so many seconds, figures are used without asking SCB again."""
FRESH_IF_INCOMPLETE = 600
"""The same where a table failed to come. SCB repeats an error for five minutes, so sooner is of no use."""
RECENT = 60
"""For so many seconds, a failure is remembered, and figures that gave no area are not fetched again."""
MOST_AT_ONCE = 8
_BASELINES_IN_MEMORY = 16

_CALLING = Text("Calling SCB", "Kontaktar SCB")
_OFFLINE = Text(
    "This server runs offline, and fetches nothing from SCB.",
    "Den här servern körs frånkopplad och hämtar inget från SCB.",
)
_BUSY = Text(
    "Many places are being fetched from SCB just now. Try again in a minute.",
    "Många områden hämtas från SCB just nu. Försök igen om en minut.",
)
_log = logging.getLogger(__name__)


class Status(NamedTuple):
    state: Literal["absent", "working", "slow", "ready", "failed"]
    """A place is absent until a fetch is begun, and again when its figures are due to be renewed."""
    name: str
    """The baseline's. Once it is ready, the name has the base year."""
    message: Text
    """What is being done, why it failed, or when the figures were fetched."""
    fraction: float = 0.0
    stale: bool = False
    """Whether old figures stand in, because new ones could not be had. The message then says so."""
    missing: tuple[Text, ...] = ()
    """Once it is ready: each table that is done without or could not be renewed, and why."""

    @property
    def is_running(self) -> bool:
        return self.state in ("working", "slow")


class _Built(NamedTuple):
    baseline: Baseline
    missing: tuple[Text, ...]
    fresh_for: float


class _Wanted(NamedTuple):
    name: str
    request: Request
    kept: Callable[[float], tuple[Status | None, float]]
    """What the figures that were fetched at this time give, and for how many seconds from then that will do."""


class Register:
    """Baselines by names such as `area-2580` and `area-2580-2025`, and districts by their municipality's code.

    Only `start` and `start_districts` ever lead to a call to SCB.
    """

    def __init__(self, *, offline: bool = False, url: str | None = None, folder: Path | None = None) -> None:
        self.offline = offline
        self._url = url or os.environ.get("POPPROJ_API_URL") or SCB_API
        self._cache = Cache(folder or _usual_folder(), self._url)
        self._built = lru_cache(_BASELINES_IN_MEMORY)(self._build)

    def start(self, name: str) -> Status:
        """Begin to fetch the place, unless it is at hand or on its way."""
        return self._answer(name, self._area, self._start)

    def status(self, name: str) -> Status:
        """How far the place has come, whichever worker fetches it. It never raises, and never waits for SCB."""
        return self._answer(name, self._area, self._status)

    def load(self, name: str) -> Baseline | None:
        """The baseline, from the figures in the cache whatever their age; None if there are none."""
        with suppress(*DISK_ERRORS):
            if (area := parse_area_name(name)) and (fetched := self._cache.fetched(area.place.code)):
                built = self._built(area, fetched)
                return built.baseline if built else None
        return None

    def start_districts(self, code: str) -> Status:
        """As `start`, for a municipality's districts."""
        return self._answer(code, self._districts, self._start)

    def districts_status(self, code: str) -> Status:
        """As `status`. Once they are ready, its name is one for their file."""
        return self._answer(code, self._districts, self._status)

    def load_districts(self, code: str) -> bytes | None:
        """The file that `popproj fetch --districts` writes, from the cache whatever its age; None if it is absent."""
        with suppress(InputError, *DISK_ERRORS):
            return self._cache.file(self._districts(code).request.key)
        return None

    def _area(self, name: str) -> _Wanted:
        if (area := parse_area_name(name)) is None:
            raise InputError(
                f"{quote(name)} is no municipality or county.", f"{quote(name)} är ingen kommun eller län."
            )
        return _Wanted(str(area), Request(area.place), partial(self._kept_area, area))

    def _districts(self, code: str) -> _Wanted:
        request = Request(find_municipality(code), districts=True)
        name = f"regso-{request.place.code}.csv"

        def kept(fetched: float) -> tuple[Status | None, float]:
            return (_ready(name, fetched) if self._cache.file(request.key) else None), FRESH

        return _Wanted(name, request, kept)

    def _build(self, area: AreaName, fetched: float) -> _Built | None:
        """`fetched` tells one edition of the figures from another among those kept in memory."""
        figures = self._cache.figures(area.place.code)
        if figures is None:
            return None
        if area.base_year is None:
            return self._built(area._replace(base_year=figures.last_year), fetched)
        missing = tuple(gap.sentence for gap in figures.gaps)
        fresh_for = FRESH_IF_INCOMPLETE if figures.incomplete else FRESH
        return _Built(build_from_register(figures, area).baseline, missing, fresh_for)

    def _answer(self, name: str, find: Callable[[str], _Wanted], ask: Callable[[_Wanted], Status]) -> Status:
        try:
            return ask(find(name))
        except InputError as error:
            return Status("failed", name, error.text)
        except DISK_ERRORS as error:
            _log.error("Cannot use %s: %s", self._cache.path, error)
            return Status("failed", name, _OFFLINE if self.offline else job.NO_CACHE)
        except Exception:  # A page that polls must get an answer, whatever went wrong.
            _log.exception("Could not build %s", name)
            return Status("failed", name, job.UNEXPECTED)

    def _start(self, wanted: _Wanted) -> Status:
        status = self._status(wanted)
        code = wanted.request.key
        just_fetched = _is_within(RECENT, self._cache.fetched(code))
        if self.offline or status.state == "ready" or status.is_running or just_fetched:
            return status
        claimed = self._cache.claim(code, _CALLING, MOST_AT_ONCE)
        if claimed is None:
            self._cache.report(code, _BUSY, failed=True)
            return self._status(wanted)
        if claimed:
            job.begin(self._url, self._cache, wanted.request)
        return Status("working", wanted.name, _CALLING)

    def _status(self, wanted: _Wanted) -> Status:
        # The job is read first, because a fetch stores its figures before it ends its job.
        latest = self._cache.job(wanted.request.key)
        fetched = self._cache.fetched(wanted.request.key)
        kept, fresh_for = (None, 0.0) if fetched is None else wanted.kept(fetched)
        name = wanted.name
        if self.offline:
            return kept or Status("failed", name, _OFFLINE)
        if kept and kept.state == "ready" and _is_within(fresh_for, fetched):
            return kept
        if latest and latest.is_running:
            return _running(name, latest)
        if latest and _is_within(RECENT, latest.touched):
            # A fetch that died counts as failed, or a page would start it anew for ever.
            cause = latest.message if latest.failed else job.INTERRUPTED
            if kept and kept.state == "ready":
                return kept._replace(message=troubles.joined(cause, kept.message), stale=True)
            return Status("failed", name, cause)
        return kept if kept and _is_within(RECENT, fetched) else Status("absent", name, _CALLING)

    def _kept_area(self, area: AreaName, fetched: float) -> tuple[Status | None, float]:
        try:
            if (built := self._built(area, fetched)) is None:
                return None, 0
        except InputError as error:
            return Status("failed", str(area), error.text), 0
        return _ready(built.baseline.name, fetched)._replace(missing=built.missing), built.fresh_for


def _ready(name: str, fetched: float) -> Status:
    day = date.fromtimestamp(fetched).isoformat()
    age = Text(f"The figures were fetched from SCB on {day}.", f"Uppgifterna hämtades från SCB {day}.")
    return Status("ready", name, age, 1.0)


def _running(name: str, latest: Job) -> Status:
    if _is_within(SLOW, latest.moved):
        return Status("working", name, latest.message, latest.fraction)
    return Status("slow", name, troubles.joined(troubles.SLOW, latest.message), latest.fraction)


def _is_within(seconds: float, moment: float | None) -> bool:
    return moment is not None and abs(time.time() - moment) < seconds


def _usual_folder() -> Path:
    if folder := os.environ.get("POPPROJ_CACHE"):
        return Path(folder)
    # Unlike Path.home, expanduser does not raise for a user who has no home.
    return Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")) / "popproj"  # noqa: PTH111

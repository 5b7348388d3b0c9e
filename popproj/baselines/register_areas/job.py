"""One fetch of one place, in the background. All that others learn of it goes through the cache."""

import logging
import os
import sqlite3
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date
from functools import partial
from typing import NamedTuple

from popproj.baselines.places import AreaName, Place, find_place
from popproj.baselines.register_areas.disk_cache import DISK_ERRORS, SILENCE, Cache
from popproj.baselines.register_areas.from_figures import build_from_register
from popproj.baselines.register_areas.renewal import renewed
from popproj.errors import InputError
from popproj.intake.scb_api.client import Client
from popproj.intake.scb_api.connection import Patience
from popproj.intake.scb_api.district_table import download_districts
from popproj.intake.scb_api.register_figures import Figures
from popproj.intake.scb_api.register_tables import download_register
from popproj.intake.scb_api.troubles import ServerError, detail_of, joined
from popproj.text import Text

PATIENCE = Patience(first=8, reply=60, total=60, attempts=3, pause=30)
"""Whoever watches is told within ten seconds if SCB is not there. Once it has answered, it may take its time."""
IN_OWN_PROCESS = sys.platform == "darwin"
"""On macOS a forked worker may be killed when it asks the system for proxies or certificates, as a fetch does."""

NO_CACHE = Text(
    "The server cannot use its cache. Its administrator needs to set POPPROJ_CACHE to an empty, writable folder.",
    "Servern kan inte använda sin cache. Administratören behöver sätta POPPROJ_CACHE till en tom, skrivbar mapp.",
)
UNEXPECTED = Text(
    "The fetch failed unexpectedly. The cause is in the server's log.",
    "Hämtningen misslyckades oväntat. Orsaken finns i serverns logg.",
)
INTERRUPTED = Text(
    "The fetch was cut short, because the program that ran it stopped.",
    "Hämtningen avbröts, eftersom programmet som skötte den stannade.",
)
_UNUSABLE = Text(
    "SCB's figures for this place could not be used. SCB may have changed its tables.",
    "SCB:s uppgifter om området gick inte att använda. SCB kan ha ändrat sina tabeller.",
)
_GOES_ON = Text(
    "What has come is kept, and another try goes on from there.",
    "Det som har hämtats är sparat, och ett nytt försök fortsätter därifrån.",
)
_BUILDING = Text("Working out the projection", "Beräknar framskrivningen")
_log = logging.getLogger(__name__)


class Request(NamedTuple):
    """What is fetched: a place's register tables, or else its districts."""

    place: Place
    districts: bool = False

    @property
    def key(self) -> str:
        """Its name in the cache."""
        return f"districts-{self.place.code}" if self.districts else self.place.code

    @classmethod
    def of(cls, key: str) -> "Request":
        kind, _, code = key.rpartition("-")
        return cls(find_place(code), bool(kind))

    def __str__(self) -> str:
        return f"the districts of {self.place.label}" if self.districts else self.place.label


def begin(url: str, cache: Cache, request: Request) -> None:
    """Returns at once. The caller must have claimed the request in the cache."""
    run = _fetch_in_own_process if IN_OWN_PROCESS else fetch
    threading.Thread(target=run, args=(url, cache, request), daemon=True).start()


def _fetch_in_own_process(url: str, cache: Cache, request: Request) -> None:
    # The new process must import this very popproj, whatever its working folder holds.
    command = [sys.executable, "-P", "-m", "popproj.baselines.register_areas", str(cache.path.parent), request.key]
    settings = os.environ | {"POPPROJ_API_URL": url, "PYTHONPATH": os.pathsep.join(sys.path)}
    try:
        with _signs_of_life(cache, request):
            subprocess.run(command, env=settings, stdin=subprocess.DEVNULL, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        _log.error("Could not fetch %s: %s", request, error)
        with suppress(*DISK_ERRORS):
            cache.report(request.key, INTERRUPTED, failed=True)


@contextmanager
def _signs_of_life(cache: Cache, request: Request) -> Iterator[None]:
    """Shows the workers that the fetch is alive, however long it waits for SCB."""
    ended = threading.Event()

    def keep_touching() -> None:
        while not ended.wait(SILENCE / 10):
            with suppress(*DISK_ERRORS):
                cache.touch(request.key)

    threading.Thread(target=keep_touching, daemon=True).start()
    try:
        yield
    finally:
        ended.set()


def fetch(url: str, cache: Cache, request: Request) -> None:
    """Ends with either the figures or the cause of the failure in the cache."""
    try:
        with _signs_of_life(cache, request):
            if request.districts:
                cache.keep(request.key, _download_districts(url, cache, request))
            else:
                _keep(cache, request.place, _download(url, cache, request.place))
        cache.finish(request.key)
        return
    except InputError as error:
        _log.warning("Could not fetch %s: %s", request, detail_of(error))
        message = error.trouble if isinstance(error, ServerError) else _UNUSABLE
    except Exception as error:  # Whoever waits must get an answer, whatever went wrong.
        _log.exception("Could not fetch %s", request)
        message = NO_CACHE if isinstance(error, sqlite3.Error) else UNEXPECTED
    with suppress(*DISK_ERRORS):
        cache.report(request.key, joined(message, _GOES_ON) if cache.begun(request.key) else message, failed=True)


def _download_districts(url: str, cache: Cache, request: Request) -> bytes:
    with Client(url, PATIENCE, pace=cache) as client:
        return download_districts(client, request.place.code, partial(cache.report, request.key))


def _download(url: str, cache: Cache, place: Place) -> Figures:
    """The tables are stored as they come, for as long as another try may bring the rest."""
    figures = cache.begun(place.code) or Figures()

    def report(message: Text, fraction: float) -> None:
        if figures.extracts:
            cache.keep_begun(place.code, figures)
        cache.report(place.code, message, 0.05 + 0.9 * fraction)

    try:
        with Client(url, PATIENCE, pace=cache) as client:
            download_register(client, place.code, report, figures)
    except InputError as error:
        if not isinstance(error, ServerError):
            cache.forget_begun(place.code)
        raise
    report(_BUILDING, 1)
    if not figures.incomplete:
        cache.forget_begun(place.code)
    return figures


def _keep(cache: Cache, place: Place, figures: Figures) -> None:
    fetched = cache.fetched(place.code)
    if fetched and (old := cache.figures(place.code)):
        figures = renewed(old, date.fromtimestamp(fetched), figures)
        # Stored links rest on the old figures, so these make way only for figures that give the same base year too.
        build_from_register(figures, AreaName(place, old.last_year))
    for gap in figures.gaps:
        _log.warning("Could not fetch %s of %s: %s", gap.content.en, place.label, gap.detail)
    cache.keep(place.code, figures)

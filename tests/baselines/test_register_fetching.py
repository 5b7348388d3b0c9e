"""Fetching in the background. Two `Register`s on one folder share nothing else, as two workers do."""

import sqlite3
import subprocess
import sys
import threading
import time
from contextlib import closing
from functools import partial
from pathlib import Path

import pytest

from popproj.baselines.register_areas import Register, disk_cache, fetching, job
from popproj.baselines.register_areas.from_figures import build_from_register
from popproj.intake.scb_api import connection
from popproj.intake.scb_api.connection import Patience
from popproj.intake.scb_api.register_figures import Figures
from popproj.text import Text
from tests.scb_register import register_server
from tests.scb_server import Clock, Reply

PATIENCE = job.PATIENCE
BUILT = {}


def build_once(figures, name):
    """The tests build the same few areas over and over."""
    key = (hash(figures.model_dump_json()), name)
    return BUILT.get(key) or BUILT.setdefault(key, build_from_register(figures, name))


@pytest.fixture(autouse=True)
def scb(monkeypatch, tmp_path):
    with register_server() as server:
        monkeypatch.setenv("POPPROJ_API_URL", server.url)
        monkeypatch.setenv("POPPROJ_CACHE", str(tmp_path / "cache"))
        monkeypatch.setattr(job, "PATIENCE", Patience(attempts=1))
        monkeypatch.setattr(job, "IN_OWN_PROCESS", False)
        for module in (fetching, job):
            monkeypatch.setattr(module, "build_from_register", build_once)
        # The waits between attempts then take no time. The cache, which paces the calls, keeps real time.
        server.clock = Clock()
        monkeypatch.setattr(connection, "time", server.clock)
        yield server


@pytest.fixture
def held(scb):
    """Holds back the first call for births until it is released."""
    reached, release = threading.Event(), threading.Event()

    def interfere(path):
        if path.endswith("TAB1264/data") and not reached.is_set():
            reached.set()
            release.wait(60)

    scb.interfere = interfere
    yield reached, release
    release.set()


def outcome(name, register=None):
    register = register or Register()
    for _ in range(6000):
        if not (status := register.status(name)).is_running:
            return status
        time.sleep(0.01)
    raise TimeoutError(name)


def fetch(name):
    register = Register()
    register.start(name)
    return outcome(name, register)


def change(tmp_path, statement):
    with closing(sqlite3.connect(next((tmp_path / "cache").glob("*.sqlite")))) as database, database:
        database.execute(statement)


def later(tmp_path, seconds):
    change(tmp_path, f"UPDATE figures SET fetched = fetched - {seconds}")


def a_day_later(tmp_path):
    later(tmp_path, fetching.FRESH)


def test_only_starting_calls_scb(scb, tmp_path):
    register = Register()
    assert not (tmp_path / "cache").exists()
    assert (register.status("area-2580").state, register.load("area-2580"), scb.log) == ("absent", None, [])


def test_any_worker_follows_a_fetch_and_loads_it_under_the_name_with_its_base_year(scb, held):
    reached, release = held
    one, other = Register(), Register()
    assert one.start("area-2580").state == "working"
    assert reached.wait(60)
    status = other.start("area-2580-2024")
    assert (status.state, status.message.sv) == ("working", "Hämtar från SCB: födda till och med 2024")
    assert 0.1 < status.fraction < 0.3
    release.set()
    status = outcome("area-2580", other)
    assert (status.state, status.name, status.fraction, status.stale) == ("ready", "area-2580-2025", 1, False)
    assert other.load("area-2580") is other.load(status.name)
    assert other.load(status.name).population.sum() == pytest.approx(80_304)
    assert other.start("area-2580-2024").name == "area-2580-2024"
    assert "The base year may be" in other.start("area-2580-2026").message.en
    assert scb.statuses("/config") == [200]


@pytest.mark.slow
def test_one_slow_fetch_holds_up_no_other(held):
    reached, release = held
    Register().start("area-2580")
    assert reached.wait(60)
    assert fetch("area-2584").state == "ready"
    assert Register().status("area-2580").state == "working"
    release.set()
    assert outcome("area-2580").state == "ready"


def test_only_so_many_places_are_fetched_at_once(held, monkeypatch):
    reached, release = held
    monkeypatch.setattr(fetching, "MOST_AT_ONCE", 1)
    Register().start("area-2580")
    assert reached.wait(60)
    assert "Try again in a minute" in Register().start("area-2584").message.en
    release.set()
    outcome("area-2580")
    assert fetch("area-2584").state == "ready"


def test_a_failure_names_its_cause_and_no_flag_and_can_be_tried_again(scb):
    scb.go_down()
    status = fetch("area-2580")
    assert (status.state, status.message) == ("failed", ("SCB could not be reached.", "SCB gick inte att nå."))
    scb.come_back()
    assert fetch("area-2580").state == "ready"


@pytest.mark.parametrize("reply", [Reply(fault="drop"), Reply(status=503), Reply(b"{", fault="trickle")])
def test_a_server_that_is_not_there_is_given_up_on_within_ten_seconds(scb, monkeypatch, reply):
    """The clock moves only when the client sleeps or a reply trickles in."""
    monkeypatch.setattr(job, "PATIENCE", PATIENCE)
    scb.fail_with(*[reply] * 100, at="/config")
    assert fetch("area-2580").state == "failed"
    last_attempt = scb.log[-1][0]
    assert last_attempt < PATIENCE.first < 10 and sum(scb.clock.waits) < PATIENCE.first


def test_a_fetch_that_gets_no_further_says_that_scb_is_slow(held, tmp_path):
    reached, release = held
    Register().start("area-2580")
    assert reached.wait(60)
    change(tmp_path, f"UPDATE fetches SET moved = moved - {connection.SLOW}")
    status = Register().start("area-2580")
    assert (status.state, status.message.en) == ("slow", "SCB is slow to answer. Reading from SCB: births up to 2024")
    release.set()
    assert outcome("area-2580").state == "ready"


@pytest.mark.parametrize(("module", "part"), [(job, "download_register"), (fetching, "build_from_register")])
def test_a_fault_in_popproj_still_gives_an_answer(monkeypatch, caplog, module, part):
    monkeypatch.setattr(module, part, lambda *_: 1 / 0)
    assert "unexpectedly" in fetch("area-2580").message.en and "ZeroDivisionError" in caplog.text


@pytest.mark.slow
def test_old_figures_serve_when_scb_is_down_and_are_renewed_when_it_is_back(scb, tmp_path):
    register = Register()
    fetch("area-2580")
    a_day_later(tmp_path)
    scb.go_down()
    status = fetch("area-2580")
    assert (status.state, status.name, status.stale) == ("ready", "area-2580-2025", True)
    assert "could not be reached" in status.message.en and "were fetched from SCB on 20" in status.message.en
    assert register.start("area-2580") == status
    assert register.load(status.name).population.sum() == pytest.approx(80_304)

    scb.come_back()
    scb.tables["TAB5557"].cells *= 1.01
    change(tmp_path, f"UPDATE fetches SET touched = touched - {fetching.RECENT}")
    assert not fetch("area-2580").stale
    assert register.load(status.name).population.sum() == pytest.approx(80_304 * 1.01)


def test_figures_that_give_no_area_do_not_replace_those_that_do(scb, tmp_path, monkeypatch):
    fetch("area-2580")
    a_day_later(tmp_path)
    monkeypatch.setattr(job, "build_from_register", lambda figures, name: build_once(Figures(), name))
    scb.tables["TAB5557"].cells *= 1.01
    status = fetch("area-2580")
    assert (status.name, status.stale) == ("area-2580-2025", True)
    assert Register().load(status.name).population.sum() == pytest.approx(80_304)


def test_a_population_of_zeros_does_not_take_the_latest_year_away(scb, tmp_path):
    fetch("area-2580")
    a_day_later(tmp_path)
    scb.tables["TAB5557"].cells *= 0
    status = fetch("area-2580")
    assert status.name == "area-2580-2025" and "population from 2025 on could not be renewed" in status.missing[0].en


def test_offline_only_the_cache_serves(scb, tmp_path):
    fetch("area-2580")
    a_day_later(tmp_path)
    scb.log.clear()
    offline = Register(offline=True)
    assert offline.start("area-2580").name == "area-2580-2025"
    status = offline.start("area-2584")
    assert (status.state, "offline" in status.message.en, scb.log) == ("failed", True, [])


def test_one_servers_figures_never_pass_for_anothers(scb):
    fetch("area-2580")
    assert Register(url=f"{scb.url}/").load("area-2580")
    assert Register(url=f"{scb.url}/other").load("area-2580") is None


def test_the_oldest_figures_make_way_in_a_full_cache(scb, tmp_path, monkeypatch):
    fetch("area-2580")
    kept = disk_cache.Cache(tmp_path / "cache", scb.url)
    figures, size = kept.figures("2580"), kept.path.stat().st_size
    monkeypatch.setattr(disk_cache, "LARGEST_CACHE", 2 * size)
    for code in "abcdefghijkl":
        kept.keep(code, figures)
    assert [code for code in ("2580", "a", "k", "l") if kept.fetched(code)] == ["k", "l"]
    assert kept.path.stat().st_size < 5 * size


def test_a_fetch_whose_worker_died_has_failed_and_can_be_tried_again(scb, tmp_path):
    assert disk_cache.Cache(tmp_path / "cache", scb.url).claim("2580", Text("Reading", "Hämtar"), 1)
    assert (Register().start("area-2580").state, scb.log) == ("working", [])
    change(tmp_path, f"UPDATE fetches SET touched = touched - {disk_cache.SILENCE}")
    assert Register().status("area-2580")[:3] == ("failed", "area-2580", job.INTERRUPTED)
    assert fetch("area-2580").state == "ready"


@pytest.mark.slow
def test_in_a_process_of_its_own_the_worker_never_opens_a_connection(scb, monkeypatch, tmp_path):
    """Opening one is what asks the system for proxies and certificates."""
    monkeypatch.setattr(job, "IN_OWN_PROCESS", True)
    monkeypatch.delattr(connection.httpx, "Client")
    monkeypatch.chdir(tmp_path)
    assert fetch("area-2580").state == "ready"
    assert Register().load("area-2580").population.sum() == pytest.approx(80_304)


@pytest.mark.slow
def test_a_process_that_is_killed_is_a_failure(held, monkeypatch):
    reached, _ = held
    started = []
    monkeypatch.setattr(job, "IN_OWN_PROCESS", True)
    monkeypatch.setattr(subprocess.Popen, "__enter__", lambda process: started.append(process) or process)
    Register().start("area-2580")
    assert reached.wait(60)
    started[0].kill()
    assert outcome("area-2580")[:3] == ("failed", "area-2580", job.INTERRUPTED)


def test_a_long_wait_is_not_taken_for_a_dead_worker(held, tmp_path, monkeypatch):
    reached, release = held
    monkeypatch.setattr(job, "SILENCE", 0.05)
    Register().start("area-2580")
    assert reached.wait(60)
    change(tmp_path, "UPDATE fetches SET touched = 0")
    assert any(time.sleep(0.01) or Register().status("area-2580").state == "working" for _ in range(1000))
    release.set()
    outcome("area-2580")


@pytest.mark.parametrize(
    "damage",
    [
        "UPDATE figures SET content = x'00'",
        "UPDATE figures SET content = 'text'",
        "UPDATE figures SET fetched = 'text'",
        "ALTER TABLE figures RENAME COLUMN content TO other",
        lambda content: b"Something else. " * 100,
        lambda content: content[: len(content) // 2],
        lambda content: content[:4096] + b"\xff" * (len(content) - 4096),
    ],
)
@pytest.mark.slow
def test_a_damaged_cache_is_rebuilt(tmp_path, damage):
    fetch("area-2580")
    a_day_later(tmp_path)
    if callable(damage):
        (file,) = (tmp_path / "cache").iterdir()
        file.write_bytes(damage(file.read_bytes()))
    else:
        change(tmp_path, damage)
    status = fetch("area-2580")
    assert (status.state, status.stale, status.missing) == ("ready", False, ())


def test_a_cache_that_is_only_busy_is_left_alone(scb, tmp_path, monkeypatch):
    fetch("area-2580")
    kept = disk_cache.Cache(tmp_path / "cache", scb.url)
    with closing(sqlite3.connect(kept.path)) as other, monkeypatch.context() as patch:
        other.execute("BEGIN EXCLUSIVE")
        patch.setattr(sqlite3, "connect", partial(sqlite3.connect, timeout=0))
        with pytest.raises(sqlite3.OperationalError, match="locked"):
            kept.fetched("2580")
    assert kept.figures("2580").last_year == 2025


def test_a_cache_that_cannot_be_used_is_named(scb, tmp_path):
    (tmp_path / "cache").write_text("A file, and not a folder")
    status = Register().start("area-2580")
    assert (status.state, "POPPROJ_CACHE" in status.message.en, scb.log) == ("failed", True, [])
    assert Register().load("area-2580") is None


@pytest.mark.parametrize("name", ["", "scb2026", "area-9999", "area-2580/../config"])
def test_a_name_that_is_no_place_calls_nobody(scb, name):
    assert (Register().start(name).state, Register().load(name), scb.log) == ("failed", None, [])


def test_a_page_that_is_not_the_api_is_a_failure(scb):
    scb.interfere = lambda path: Reply(b"<html>Log in</html>")
    assert "Something other than SCB's database answered" in fetch("area-2580").message.en


@pytest.mark.slow
def test_two_fetches_share_the_rate_limit(scb):
    scb.clock = time
    scb.config |= {"maxCallsPerTimeWindow": 3, "timeWindow": 0.1}
    names = ("area-2580", "area-2584")
    for name in names:
        Register().start(name)
    assert ([outcome(name).state for name in names], set(scb.statuses())) == (["ready"] * 2, {200})


WORKER = """
import sys
from pathlib import Path
from popproj.baselines.register_areas.disk_cache import Cache
from popproj.baselines.register_areas.from_figures import build_from_register
from popproj.intake.scb_api.client import Client

print(flush=True), input()
with Client(sys.argv[1], pace=Cache(Path(sys.argv[2]), sys.argv[1])) as client:
    for _ in range(8):
        client.listed("TAB638")
"""


@pytest.mark.slow
def test_two_processes_together_keep_to_the_rate_limit(scb, tmp_path):
    scb.clock = time
    scb.config |= {"maxCallsPerTimeWindow": 3, "timeWindow": 0.2}
    command, pipe = [sys.executable, "-c", WORKER, scb.url, tmp_path], subprocess.PIPE
    workers = [subprocess.Popen(command, stdin=pipe, stdout=pipe, cwd=Path(__file__).parents[2]) for _ in range(2)]
    for worker in workers:
        worker.stdout.readline()
    for worker in workers:
        worker.stdin.write(b"\n")
        worker.stdin.flush()
    assert [worker.communicate() and worker.returncode for worker in workers] == [0, 0]
    assert scb.statuses() == [200] * 18

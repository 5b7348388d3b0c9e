"""A fetch that goes wrong midway: it makes no figures poorer, says what is missing, and keeps what has come."""

import re
from datetime import date

import numpy as np
import pytest

from popproj.baselines.register_areas import Register, disk_cache, fetching, job
from tests.baselines.test_register_fetching import PATIENCE, change, fetch, later, scb  # noqa: F401
from tests.scb_server import Reply, page, problem

# ruff: noqa: F811
PLACE = "area-2580"
REFUSALS = {
    "400": problem(400, "Non-existent table"),
    "403": problem(403, "Forbidden"),
    "page": page(),
    "403 page": page(403),
    "404 page": page(404),
}
INTERNALS = re.compile(r"HTTP|\b[345]\d\d\b|/|TAB\d|PxWeb|JSON|127\.0|Errno|--")


@pytest.fixture
def kept(scb, tmp_path):
    """Reads the place's figures from the cache."""
    return lambda: disk_cache.Cache(tmp_path / "cache", scb.url).figures("2580")


def tables_asked_for(server):
    return {path.split("/")[2] for _, path, _ in server.log if path.startswith("/tables/")}


def assert_plain(*messages):
    for message in messages:
        assert message.en != message.sv and not INTERNALS.search(" ".join(message)), message


@pytest.mark.parametrize("refusal", REFUSALS.values(), ids=REFUSALS)
@pytest.mark.parametrize("call", ["TAB1212/metadata", "TAB2538/data"])
@pytest.mark.slow
def test_one_refusal_costs_no_table(scb, kept, refusal, call):
    scb.fail_with(refusal, at=call)
    status = fetch(PLACE)
    assert (status.state, status.missing, len(kept().extracts)) == ("ready", (), 11)
    assert len(scb.log) <= 26 + 2


@pytest.mark.parametrize("refusal", REFUSALS.values(), ids=REFUSALS)
@pytest.mark.slow
def test_a_lasting_refusal_leaves_the_old_table_in_place_and_renews_the_others(scb, kept, tmp_path, refusal):
    fetch(PLACE)
    before = kept()
    later(tmp_path, fetching.FRESH)
    scb.fail_with(*[refusal] * 100, at="TAB1212/data")
    scb.tables["TAB2538"].cells[..., -1] += 1
    status = fetch(PLACE)
    after = kept()
    assert [new.table for old, new in zip(before.extracts, after.extracts, strict=True) if old != new] == ["TAB2538"]
    (told,) = status.missing
    assert told.en.startswith("The figures on moves up to 2024 could not be renewed, so those fetched on 20")
    assert_plain(told)


def spoil(server, fault):
    moves = server.tables["TAB1212"]
    if fault == "gone":
        del server.tables["TAB1212"]
    elif fault == "no projection":
        del server.tables["TAB698"]
    elif fault == "older projection":
        name, years = server.tables["TAB698"].variables["Tid"]
        server.tables["TAB698"].variables["Tid"] = (name, {str(int(year) - 2): str(int(year) - 2) for year in years})
    elif fault == "blank flow":
        moves.cells[..., 2, -1] = np.nan
    elif fault == "year of zeros":
        moves.cells[..., -1] = 0
    else:
        moves.cells = moves.cells[..., :-1]
        del moves.variables["Tid"][1]["2024"]


@pytest.mark.parametrize(
    "fault", ["gone", "no projection", "older projection", "blank flow", "year of zeros", "year removed"]
)
@pytest.mark.slow
def test_a_poorer_table_never_replaces_the_old_one_whose_date_is_told(scb, kept, tmp_path, fault):
    fetch(PLACE)
    before = kept()
    later(tmp_path, 3 * fetching.FRESH)
    day = date.fromtimestamp(disk_cache.Cache(tmp_path / "cache", scb.url).fetched("2580"))
    spoil(scb, fault)
    for _ in range(2):
        (told,) = fetch(PLACE).missing
        assert (kept().extracts, kept().projection) == (before.extracts, before.projection)
        assert f"fetched on {day}" in told.en and f"hämtades {day}" in told.sv
        later(tmp_path, fetching.FRESH)


@pytest.mark.slow
def test_a_missing_table_is_named_and_is_soon_asked_for_again_alone(scb, kept, tmp_path):
    scb.fail_with(*[page(403)] * 100, at="TAB6640/data")
    status = fetch(PLACE)
    (told,) = status.missing
    assert told.en.startswith("The figures on moves from 2025 on are missing. The projection is made without them")
    assert told.sv.startswith("Uppgifterna om flyttningar från och med 2025 saknas.") and "refused" in told.en
    assert told in Register().load(status.name).notes and Register().start(PLACE) == status

    scb.come_back()
    scb.log.clear()
    later(tmp_path, fetching.FRESH_IF_INCOMPLETE)
    assert (fetch(PLACE).missing, tables_asked_for(scb)) == ((), {"TAB6640"})
    mended = kept()
    later(tmp_path, fetching.FRESH)
    fetch(PLACE)
    assert (kept(), len(tables_asked_for(scb))) == (mended, 12)


def test_a_table_that_is_gone_is_not_asked_for_again_that_day(scb, tmp_path):
    del scb.tables["TAB2538"]
    (told,) = fetch(PLACE).missing
    assert "completed dwellings are missing" in told.en and "removed or changed" in told.en
    later(tmp_path, fetching.FRESH - 60)
    assert Register().status(PLACE).missing == (told,)


@pytest.mark.parametrize(
    ("call", "seconds", "state"),
    [("/config", 20, "failed"), ("TAB6645/data", 50, "ready"), ("TAB6645/data", 70, "failed")],
)
def test_only_the_first_call_must_be_quick_and_the_others_get_a_minute(scb, monkeypatch, call, seconds, state):
    monkeypatch.setattr(job, "PATIENCE", PATIENCE)
    scb.fail_with(Reply(fault="late", seconds=seconds), at=call)
    status = fetch(PLACE)
    assert status.state == state
    if state == "failed":
        assert status.message.en.startswith(f"SCB did not answer within {8 if call == '/config' else 60} s.")


@pytest.mark.parametrize(("waited", "tables"), [(0, 3), (disk_cache.RESUMABLE, 12)])
@pytest.mark.slow
def test_a_new_try_goes_on_from_what_has_come_within_the_hour(scb, kept, tmp_path, waited, tables):
    scb.fail_with(Reply(fault="late", seconds=70), at="TAB6645/data")
    assert "What has come is kept" in fetch(PLACE).message.en
    assert Register().load(PLACE) is None
    scb.log.clear()
    change(tmp_path, f"UPDATE begun SET fetched = fetched - {waited}")
    assert (fetch(PLACE).missing, len(tables_asked_for(scb)), len(kept().extracts)) == ((), tables, 11)


@pytest.mark.parametrize(
    "reply",
    [*REFUSALS.values(), problem(503, "Down"), problem(429, "Wait"), Reply(fault="drop"), Reply(status=301), Reply({})],
)
@pytest.mark.parametrize("call", ["/config", "TAB638/metadata", "TAB638/data"])
def test_a_failure_names_no_internals_which_go_to_the_log(scb, caplog, reply, call):
    scb.fail_with(*[reply] * 100, at=call)
    status = fetch(PLACE)
    assert status.state == "failed" and call.strip("/").partition("/")[0] in caplog.text
    assert_plain(status.message)

"""SCB's RegSO from the stand-in, by the command and for the dashboard."""

import io
import threading
import time

import numpy as np
import pandas as pd
import pytest

from popproj import load_baseline
from popproj.baselines.districts.files import with_file
from popproj.baselines.register_areas import Register, fetching, job
from popproj.intake.scb_api import troubles
from tests.scb_districts import NAMES, districts_table, true_counts
from tests.scb_server import problem, scb  # noqa: F401

# ruff: noqa: F811


@pytest.fixture(autouse=True)
def table(scb, monkeypatch, tmp_path):
    monkeypatch.setenv("POPPROJ_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(job, "IN_OWN_PROCESS", False)
    scb.config["maxCallsPerTimeWindow"] = 0
    scb.tables = {"TAB6574": districts_table()}
    return scb.tables["TAB6574"]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "regso.csv"


@pytest.fixture
def fetch(cli, path):
    return lambda region="2580", *flags: cli("fetch", "--region", region, "--districts", "-o", path, *flags)


def read(path, place="place-2580-2025"):
    return with_file(None, "population", path, path.name, load_baseline(place))


def outcome(code):
    for _ in range(3000):
        if not (status := Register().districts_status(code)).is_running:
            return status
        time.sleep(0.01)
    raise TimeoutError(code)


def test_the_fetched_file_is_projected_as_it_is(fetch, cli, path):
    assert fetch("Luleå")[:2] == (0, "")
    code, out, err = cli("districts", "2580", "--population", path, "--until", "2026")
    assert code == 0 and "Check" not in err, err
    first = pd.read_csv(io.StringIO(out)).query("year == 2026").set_index("region")["name"]
    assert list(first[:4].items()) == [(f"2580R00{number}", name) for number, name in enumerate(NAMES, 1)]


def test_only_the_new_division_is_read_and_a_year_without_noise_is_exact(fetch, path, table):
    # Not even figures that the table should lack may join the series.
    table.cells[np.isnan(table.cells)] = 1
    assert fetch()[0] == 0
    rows = pd.read_csv(path)
    assert set(rows["year"]) == {2024, 2025}
    np.testing.assert_array_equal(rows.query("year == 2024")["population"], true_counts("2580")[:, -2].ravel())
    assert {tuple(district.totals) for district in read(path).districts} == {(2024, 2025)}


def test_noisy_cells_are_made_to_sum_to_each_districts_published_total(fetch, path, table):
    assert fetch()[0] == 0
    people = np.array([district.population for district in read(path).districts])
    codes = [f"2580R{number:03}_RegSO2025" for number in range(1, 13)]
    served = table.cells[table.place({"Region": codes, "Tid": ["2025"]})].squeeze()
    assert (served[:, 1:, :2].sum(axis=(1, 2)) != served[:, 0, 2]).any()
    np.testing.assert_array_equal(people.sum(axis=(1, 2)), served[:, 0, 2])
    np.testing.assert_allclose(people, true_counts("2580")[:, -1], atol=4, rtol=0.01)


@pytest.mark.parametrize(("announced", "true", "calls"), [(150_000, None, 1), (5000, None, 4), (150_000, 5000, 7)])
def test_stockholm_keeps_within_the_cell_limit(fetch, scb, path, announced, true, calls):
    """147 districts, 2 years, 3 sexes and 18 ages are 15,876 cells. Two halvings give twice 36, 36 and 1, and 1."""
    scb.config["maxDataCells"], scb.true_cell_limit = announced, true
    assert fetch("Stockholm")[0] == 0
    assert scb.statuses("/data").count(200) == calls
    sizes = [np.sum(district.population) for district in read(path, "Stockholm").districts]
    np.testing.assert_allclose(sizes, true_counts("0180")[:, -1].sum(axis=(1, 2)), atol=3, rtol=0)


def test_a_refusal_in_mid_fetch_leaves_the_earlier_file(fetch, scb, path):
    path.write_text("earlier")
    scb.config["maxDataCells"] = 500
    scb.fail_with(None, *[problem(401, "Unauthorized")] * 2)
    code, _, err = fetch()
    assert (code, scb.statuses("/data"), path.read_text()) == (2, [200, 401, 401], "earlier")
    assert troubles.REFUSED.en in err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["25"], "Norrbottens län is a county"),
        (["9999"], "no municipality"),
        (["00"], "no municipality"),
        (["2580", "--register"], "does not go with"),
    ],
)
def test_what_is_no_municipality_is_refused_before_any_call(fetch, scb, arguments, cause):
    code, _, err = fetch(*arguments)
    assert (code, scb.log) == (2, []) and cause in err


def test_a_table_that_lacks_something_is_refused(fetch, scb, path, table):
    assert "lacks districts (RegSO2025) in 0580" in fetch("0580")[2]
    table.cells[table.place({"Region": ["2580R003_RegSO2025"], "Tid": ["2025"]})] = np.nan
    assert "lacks figures for some districts" in fetch()[2]
    table.variables["Alder"][1]["5-9"] = "5–8 år"
    assert "lacks women and men in age groups" in fetch()[2]
    scb.tables.clear()
    assert "TAB6574 is gone" in fetch()[2] and not path.exists()


def test_a_year_that_is_listed_but_not_yet_counted_is_left_out(fetch, path, table):
    table.cells[..., -1] = np.nan
    assert fetch()[0] == 0 and read(path).year == 2024


@pytest.mark.parametrize("in_own_process", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_the_dashboard_gets_the_same_file_without_waiting(fetch, scb, path, monkeypatch, in_own_process):
    monkeypatch.setattr(job, "IN_OWN_PROCESS", in_own_process)
    release, register = threading.Event(), Register()
    scb.interfere = lambda _: release.wait(60) and None
    assert register.districts_status("2580").state == "absent"
    assert register.start_districts("2580").is_running and register.start_districts("2580").is_running
    assert register.load_districts("2580") is None and register.status("area-2580").state == "absent"
    release.set()
    assert outcome("2580")[:2] == ("ready", "regso-2580.csv")
    assert Register(offline=True).start_districts("2580").state == register.start_districts("2580").state == "ready"
    assert scb.statuses("/data") == [200] and register.load("area-2580") is None
    assert fetch()[0] == 0 and register.load_districts("2580") == path.read_bytes()


def test_the_dashboard_is_told_why_there_is_no_file(scb):
    assert "offline" in Register(offline=True).start_districts("2580").message.en
    assert "is a county" in Register().start_districts("25").message.en
    assert Register().start_districts("9999").state == "failed" and Register().load_districts("9999") is None
    assert not scb.log
    scb.fail_with(*[problem(401, "Unauthorized")] * 2)
    Register().start_districts("2580")
    assert outcome("2580")[:3] == ("failed", "regso-2580.csv", troubles.REFUSED)


def test_an_older_file_stands_in_when_it_cannot_be_renewed(scb, monkeypatch):
    Register().start_districts("2580")
    assert outcome("2580").state == "ready"
    earlier, later = Register().load_districts("2580"), time.time() + fetching.FRESH
    monkeypatch.setattr(time, "time", lambda: later)
    scb.config["maxDataCells"] = "none"
    assert Register().start_districts("2580").is_running
    assert outcome("2580").stale and Register().load_districts("2580") == earlier

"""`popproj fetch` against a server on loopback; what it wrote is opened and run as a user would."""

import numpy as np
import pytest

from popproj.baselines.catalogue import load_baseline
from popproj.baselines.observed import national_history
from popproj.model import lifetable
from popproj.scenarios.projecting import project
from popproj.scenarios.scenario import Scenario
from tests.scb_server import problem, scb  # noqa: F401
from tests.scb_tables import AREAS, area, nation, national_tables, regional_table, register_table

# ruff: noqa: F811


@pytest.fixture
def fetch(cli, tmp_path):
    def run(*options):
        code, out, err = cli("fetch", "-o", tmp_path / "fetched.json", *options)
        assert (code, out) == (0, ""), err
        assert "Largest difference" in err
        return load_baseline(tmp_path / "fetched.json")

    return run


def gap(ours, served):
    return np.abs(ours - served).max()


def assert_levers_work(baseline, migrants):
    main = project(baseline, Scenario(until=2120)).projection.levels
    moved = project(baseline, Scenario(until=2120, tfr_shift=-0.3, e0_shift=3, migration_shift=migrants))
    assert moved.warnings == ()
    assert moved.projection.levels.tfr[-1] - main.tfr[-1] == pytest.approx(-0.3, abs=0.001)
    assert moved.projection.levels.e0[-1] - main.e0[-1] == pytest.approx([3, 3], abs=0.01)
    assert moved.projection.levels.net_migration[-1] - main.net_migration[-1] == pytest.approx(migrants, abs=1)


@pytest.mark.slow
def test_the_national_projection_is_reproduced_to_the_person(scb, fetch):
    made = nation(years=95, balanced=True)
    scb.tables = national_tables(made)
    baseline = fetch()
    run = project(baseline).projection
    assert set(scb.statuses()) == {200}
    assert [group.id for group in baseline.groups] == ["sweden", "nordic-eu", "africa", "asia", "other"]
    assert (baseline.base_year, baseline.horizon, baseline.national, baseline.official) == (2025, 2120, True, True)
    assert baseline.history is national_history()
    assert gap(baseline.population[..., :-2], made.base[..., :-2]) == 0
    assert gap(run.population[1:], made.cells["population"]) < 0.05
    assert gap(run.births, made.births) < 0.05
    for name in ("deaths", "immigrants", "emigrants"):
        assert gap(getattr(run, name), made.cells[name]) < 0.5
    # The rates were never served.
    assert gap(run.levels.tfr, made.run.levels.tfr) < 0.001
    assert gap(run.levels.e0, made.run.levels.e0) < 0.05
    assert_levers_work(baseline, 20_000)


@pytest.mark.parametrize("with_base", [False, True])
def test_cells_rounded_one_by_one_leave_their_errors_in_the_moves(scb, fetch, with_base):
    scb.tables = national_tables(with_base=with_base)
    baseline = fetch()
    run, cells = project(baseline).projection, nation().cells
    assert gap(run.population[1:], cells["population"]) < 0.1
    assert gap(run.deaths, cells["deaths"]) < 0.1
    assert gap((run.immigrants - run.emigrants)[..., 1:], (cells["immigrants"] - cells["emigrants"])[..., 1:]) < 2.5
    assert baseline.sources[0].status == ("published" if with_base else "derived")


def test_nobody_is_immortal_in_cells_that_were_served_empty(scb, fetch):
    made = nation(size=1e5, balanced=True)
    scb.tables = national_tables(made)
    baseline = fetch()
    empty = (made.cells["population"][1:, ..., 1:] + made.cells["population"][:-1, ..., :-1] == 0)[..., :-1]
    empty[..., :95] = False
    assert empty.sum() > 100
    assert baseline.main.mortality.rates[1:, ..., 1:-1][empty].min() > 0.05
    assert gap(project(baseline).projection.population[1:], made.cells["population"]) < 0.1


@pytest.mark.parametrize("code", AREAS)
def test_a_region_from_another_model_is_reproduced(scb, fetch, code):
    name, size = AREAS[code]
    scb.tables = {"TAB698": regional_table()}
    baseline = fetch("--region", code)
    run, cells, migration = project(baseline).projection, area(size).cells, baseline.main.migration
    assert (baseline.name, baseline.region.sv, baseline.horizon) == (f"scb2024-{code}", name, 2070)
    assert (baseline.national, baseline.official) == (False, True)
    assert gap(run.population[1:], cells["population"]) < 0.01
    assert gap(run.deaths, cells["deaths"]) < 0.01
    assert gap(run.births.sum(axis=(1, 2)), cells["births"].sum(axis=(1, 2, 3))) < 0.01
    assert gap(run.immigrants * (1 - migration.domestic_in_share), cells["immigrants"]) < 0.01
    assert gap(run.emigrants * (1 - migration.domestic_out_share), cells["emigrants"]) < 0.01
    net = run.immigrants * migration.domestic_in_share - run.emigrants * migration.domestic_out_share
    adjustment = cells["population"] * (1 - 1 / 1.0001)
    assert gap(net[1:], (cells["domestic_in"] - cells["domestic_out"] + adjustment)[1:]) < 0.01
    assert [source.status for source in baseline.sources[:2]] == ["derived", "estimated"]


@pytest.mark.parametrize(
    ("code", "decimals", "e0", "tfr", "population"),
    [
        ("0999", 4, 0.3, 0.03, 0.005),
        ("0999", 0, 2, 0.12, 0.05),
        ("0998", 0, 2, 0.03, 0.02),
        ("09", 0, 0.5, 0.03, 0.005),
    ],
)
def test_rates_stay_near_the_unrounded_ones_to_2120(scb, fetch, code, decimals, e0, tfr, population):
    size = AREAS[code][1]
    scb.tables = {"TAB698": regional_table(decimals)}
    baseline = fetch("--region", code)
    run, truth = project(baseline, Scenario(until=2120)).projection, area(size, 97)
    assert gap(run.population[1:48], truth.cells["population"][:47].round(decimals)) <= 0.5
    assert gap(run.deaths[:46], truth.cells["deaths"][:46].round(decimals)) <= 0.51
    assert gap(run.deaths[46], truth.cells["deaths"][46].round(decimals)) <= 1.01
    assert gap(run.levels.e0, lifetable.life_expectancy(truth.death_rates)) < e0
    assert gap(run.levels.tfr, truth.tfr) < tfr
    assert run.population[-1].sum() == pytest.approx(truth.cells["population"][-1].sum(), rel=population)
    assert_levers_work(baseline, size // 100)


def test_the_register_gives_the_base_and_the_history(scb, fetch):
    scb.tables = {"TAB698": regional_table(years=5), "TAB638": register_table()}
    baseline = fetch("--region", "Mellanstad")
    assert gap(baseline.population, area(40_000).base) < 1e-4
    assert (baseline.sources[0].status, "TAB638" in baseline.sources[0].source.sv) == ("published", True)
    years, population = baseline.history.known("population")
    assert (years[0], years[-1], population[-2]) == (2015, 2023, pytest.approx(40_000 / 1.01))
    assert gap(project(baseline).projection.population[1:], area(40_000, 5).cells["population"]) < 0.01


def test_a_register_that_the_projection_did_not_start_from_is_left_out(scb, fetch):
    scb.tables = {"TAB698": regional_table(years=5), "TAB638": register_table()}
    scb.tables["TAB638"].cells *= 1.1
    baseline = fetch("--region", "0998")
    assert baseline.population.sum() == pytest.approx(40_000, abs=5)
    assert (baseline.sources[0].status, baseline.history.series) == ("derived", {})
    assert "earlier years are left out" in baseline.notes[0].en


@pytest.mark.parametrize("layout", ["by mother", "only in the total"])
def test_other_layouts_of_a_regions_births(scb, fetch, layout):
    scb.tables = {"TAB698": regional_table(years=5)}
    births = scb.tables["TAB698"].cells[:, :, :, 1]
    if layout == "by mother":
        births[:, :, 25:35] = births[:, :, :1] / 10
    births[:, :, 0] = 0
    run = project(fetch("--region", "0998")).projection
    assert gap(run.births.sum(axis=(1, 2)), area(40_000, 5).cells["births"].sum(axis=(1, 2, 3))) < 0.1
    assert (run.births[..., 36:].sum() < 0.01) == (layout == "by mother")


def test_region_00_is_the_nation(scb, fetch):
    scb.tables = national_tables()
    assert fetch("--region", "00", "--api-url", scb.url + "/").national


@pytest.mark.parametrize("trouble", ["server fails", "births do not add up"])
def test_a_failure_leaves_the_old_file_and_nothing_else(scb, cli, tmp_path, trouble):
    scb.tables = national_tables()
    if trouble == "server fails":
        scb.fail_with(*[problem(503, "Down")] * 10, at="TAB5959/data")
    else:
        scb.tables["TAB5959"].cells *= 1.1
    (tmp_path / "mine.json").write_text("old")
    code, _, err = cli("fetch", "-o", tmp_path / "mine.json")
    assert code == 2
    assert ("out of order" if trouble == "server fails" else "do not add up: in 2026") in err.splitlines()[-1]
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("name", "timeout", "message"),
    [("no/such.json", 9, "Cannot write"), ("", 9, "Cannot write"), ("a", "nan", "above")],
)
def test_bad_options_are_refused_before_any_call(scb, cli, tmp_path, name, timeout, message):
    code, _, err = cli("fetch", "-o", tmp_path / name, "--timeout", timeout)
    assert (code, message in err, scb.log) == (2, True, [])

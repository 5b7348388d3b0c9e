"""`popproj fetch --register` against a server on loopback."""

import json

import numpy as np
import pandas as pd
import pytest

from popproj.baselines.area import build_area, read_file
from popproj.baselines.catalogue import load_baseline
from popproj.baselines.places import AreaName, find_place
from popproj.baselines.register_areas.from_figures import build_from_register
from popproj.errors import InputError
from popproj.intake.scb_api.client import Client
from popproj.intake.scb_api.register_tables import download_register
from popproj.intake.scb_api.troubles import UnavailableError
from popproj.resources import DATA
from popproj.scenarios.projecting import project
from tests.scb_register import deaths_table, dwellings_table, lulea, population_table, register_tables
from tests.scb_server import ServedTable, page, problem, scb  # noqa: F401

# ruff: noqa: F811


@pytest.fixture(autouse=True)
def served(scb):
    scb.tables = register_tables()


def download(server, code="2580"):
    server.clock.sleep(1)
    with Client(server.url) as client:
        return download_register(client, code, lambda message, fraction: None)


def build(server, code="2580", base_year=None):
    return build_from_register(download(server, code), AreaName(find_place(code), base_year))


def totals(baseline):
    return project(baseline).projection.population.sum(axis=(1, 2, 3))


@pytest.mark.slow
def test_lulea_comes_back_with_its_published_figures(scb, cli, tmp_path):
    code, out, err = cli("fetch", "--region", "lulea", "--register", "-o", tmp_path / "lulea.json.gz")
    assert (code, out, set(scb.statuses())) == (0, "", {200}), err
    assert "Check:" not in err
    baseline = load_baseline(tmp_path / "lulea.json.gz")
    assert (baseline.name, baseline.region.sv, baseline.official) == ("area-2580-2025", "Luleå", False)
    assert baseline.population.sum() == pytest.approx(80_304)
    events, long = lulea("events"), lulea("totals")
    published = {
        "population": long["population"],
        "dwellings": long["dwellings_completed"].dropna(),
        "births": events["births"],
        "deaths": events["deaths"],
        "domestic_in": events["domestic_in_moves"],
        "domestic_out": events["domestic_out_moves"],
        "immigrants": events["domestic_in_moves"] + events["immigrants"],
        "emigrants": events["domestic_out_moves"] + events["emigrants"],
        "foreign_born": lulea("foreign_born")["foreign_born"].groupby("year").sum(),
    }
    for name, series in published.items():
        years, values = baseline.history.known(name)
        assert dict(zip(years, values, strict=True)) == pytest.approx(series.to_dict(), abs=0.01), name
    assert baseline.history.known("dwellings_houses")[1][-1] == long.at[2025, "dwellings_completed"] // 4
    np.testing.assert_equal(baseline.observed.population[-2].ravel(), lulea("population").loc[2024, "population"])
    theirs = baseline.scb_projection
    assert (theirs.published, theirs.years[-1], theirs.totals[-1]) == (2024, 2050, pytest.approx(79_614, abs=0.1))
    assert [group.id for group in baseline.groups] == ["sweden", "foreign"]


@pytest.mark.slow
def test_lulea_is_projected_as_from_its_files(scb):
    names = {"population": "population", "births": "births_by_mother_age", "deaths": "events", "moves": "events"}
    folder = DATA / "areas" / "lulea"
    files = [read_file(kind, folder / f"{name}.csv") for kind, name in (names | {"totals": "totals"}).items()]
    # The server's deaths and moves have made-up ages, which the files lack, so the two part a little with time.
    np.testing.assert_allclose(totals(build(scb).baseline)[:11], totals(build_area(files).baseline)[:11], rtol=0.003)


@pytest.mark.slow
def test_later_years_do_not_change_what_an_earlier_base_year_gives(scb):
    before = build(scb, base_year=2024).baseline
    for name in ("TAB5557", "TAB6401", "TAB6756", "TAB6640", "TAB6645"):
        scb.tables[name].cells *= 1.02
    after = build(scb, base_year=2024).baseline
    assert (after.name, after.history.known("population")[1][-1]) == ("area-2580-2024", pytest.approx(80_304 * 1.02))
    np.testing.assert_allclose(totals(after), totals(before))


@pytest.mark.parametrize(("code", "size"), [("2403", 2_409), ("25", 240_912)])
def test_a_small_municipality_and_a_county_start_from_their_published_totals(scb, code, size):
    area = build(scb, code)
    table = scb.tables["TAB5557"]
    total = {"Region": [code], "Civilstand": ["SC"], "Alder": ["TotSA"], "Kon": ["TotSa"], "ContentsCode": ["000007ME"]}
    published = table.cells[table.place(total)].item()
    assert published == pytest.approx(size, rel=0.005)
    assert (area.baseline.population.sum(), area.warnings) == (pytest.approx(published), ())


def test_years_before_a_municipality_was_formed_are_left_out(scb):
    for name in ("TAB638", "TAB1264", "TAB959", "TAB1212"):
        scb.tables[name].cells[..., :-13] = 0
    assert build(scb).baseline.history.known("population")[0][0] == 2012


@pytest.mark.parametrize(
    ("fault", "content"),
    [
        ("TAB2538 is gone", "completed dwellings"),
        ("TAB959 lacks figures of deaths", "deaths up to 2024"),
        ("TAB1212 lacks cells that sum", "moves up to 2024"),
        ("TAB6401 lacks figures for the region", "births from 2025 on"),
    ],
)
def test_a_table_that_is_gone_or_not_understood_is_left_out_with_a_warning(scb, fault, content):
    if "gone" in fault:
        del scb.tables["TAB2538"]
    elif "deaths" in fault:
        scb.tables["TAB959"].variables["ContentsCode"][1]["BE0101D8"] = "Medelfolkmängd"
    elif "region" in fault:
        scb.tables["TAB6401"].cells[:] = np.nan
    else:
        scb.tables["TAB1212"].cells[:, :-1] *= 2
    figures = download(scb)
    area = build_from_register(figures, AreaName(find_place("2580"), None))
    assert fault in figures.gaps[0].detail and not figures.incomplete
    assert f"on {content} are missing" in area.warnings[0].en and area.warnings[0] in area.baseline.notes


@pytest.mark.slow
def test_any_one_table_but_the_populations_can_be_done_without(scb):
    figures = download(scb)
    for left_out in figures.extracts[2:]:
        others = figures.model_copy(update={"extracts": [each for each in figures.extracts if each is not left_out]})
        baseline = build_from_register(others, AreaName(find_place("2580"), None)).baseline
        assert baseline.population.sum() == pytest.approx(80_304), left_out.table


def test_the_area_is_built_without_scbs_projection_if_there_is_none(scb):
    del scb.tables["TAB698"]
    area = build(scb)
    assert area.baseline.scb_projection is None and "regional projection is missing" in area.warnings[0].en


@pytest.mark.parametrize(("path", "status"), [("TAB6640/metadata", 404), ("TAB2538/data", 503), ("TAB698/data", 429)])
def test_trouble_that_may_pass_gives_no_poorer_area(scb, path, status):
    scb.fail_with(*[problem(status, "No")] * 100, at=path)
    with pytest.raises(
        UnavailableError,
    ) as error:
        download(scb)
    assert f"{path}: HTTP {status}" in error.value.detail


@pytest.mark.slow
def test_a_fetch_that_lacks_a_table_writes_a_new_file_but_replaces_none(scb, cli, tmp_path):
    scb.fail_with(*[page(403)] * 100, at="TAB6640/data")
    file = tmp_path / "lulea.json"
    command = ("fetch", "--region", "2580", "--register", "-o", file)
    code, _, err = cli(*command)
    assert (code, "moves from 2025 on are missing" in err, "HTTP" in err) == (0, True, False)
    file.write_text("complete")
    code, _, err = cli(*command, "--verbose")
    assert (code, file.read_text(), "is left as it was" in err) == (2, "complete", True)
    assert "/tables/TAB6640/data: HTTP 403" in err


@pytest.mark.parametrize("verbose", [False, True])
def test_the_servers_answer_is_shown_only_on_request(scb, cli, tmp_path, verbose):
    scb.fail_with(page(403), at="/config")
    code, _, err = cli("fetch", "-o", tmp_path / "sweden.json", *["--verbose"] * verbose)
    assert (code, "/config: HTTP 403" in err) == (2, verbose)
    assert err.splitlines()[-1].startswith("popproj: The request was refused, by SCB or by a firewall on the way.")


def test_an_earlier_year_never_stands_in_for_the_latest_population(scb):
    del scb.tables["TAB5557"]
    with pytest.raises(InputError, match="TAB5557 is gone"):
        download(scb)


@pytest.mark.parametrize(
    ("options", "message", "calls"),
    [
        (("--register",), "--register needs --region", False),
        (("--region", "2580", "--base-year", 2024), "--base-year needs both", False),
        (("--register", "--region", "Lulå"), 'Did you mean "2580 Luleå"', False),
        (("--register", "--region", "Motala"), "TAB638 lacks yearly figures for the region 0583", True),
        (("--register", "--region", "2580", "--base-year", 2026), "Luleå cannot be projected from 2026", True),
    ],
)
def test_a_request_that_cannot_be_met_is_refused_by_name(scb, cli, tmp_path, options, message, calls):
    code, _, err = cli("fetch", "-o", tmp_path / "area.json", *options)
    assert (code, message in err, bool(scb.log), list(tmp_path.iterdir())) == (2, True, calls, []), err


def test_recorded_births_with_noise_bands_and_totals_are_counted_once(scb, real_files):
    rows = json.loads((real_files / "api" / "v1_FoddaKCKM_motala_2025_data.json").read_bytes())["data"]
    # The reply has codes but no labels. Motala's figures are served as Luleå's, which the other tables have.
    ages, sexes = ({row["key"][place]: row["key"][place] for row in rows} for place in (1, 2))
    variables = {
        "Region": ("region", {"2580": "Luleå"}),
        "AlderModer": ("moderns ålder", ages),
        "Kon": ("kön", sexes),
        "ContentsCode": ("tabellinnehåll", {"00000863": "Antal"}),
        "Tid": ("år", {"2025": "2025"}),
    }
    cells = np.array([row["values"] for row in rows], float).reshape(1, len(ages), len(sexes), 1, 1)
    scb.tables["TAB6401"] = ServedTable("Födda efter region, moderns ålder och barnets kön", variables, cells)
    (births,) = (extract for extract in download(scb).extracts if extract.table == "TAB6401")
    assert (births.ages, births.totals) == (list(range(14, 50)), [[334]])
    assert np.sum(births.cells) == pytest.approx(334, abs=15)


def real_tables(folder, codes):
    """The real municipal figures in the layout of the register. Before 2010 there are only totals."""

    def read(name):
        rows = pd.read_csv(folder / name, skiprows=2, na_values="..", encoding="utf-8")
        rows.index = rows.pop("region").str[:4]
        return rows.loc[codes]

    def by_age(name):
        rows = read(name)
        assert list(rows["sex"].iloc[:2]) == ["men", "women"]
        return rows.iloc[:, 2:].to_numpy(float).reshape(len(codes), 101, 2, 10).transpose(0, 3, 2, 1)[:, :, ::-1]

    stocks, built = by_age("population_2010-2019.csv"), read("dwellings_2011-2019.csv").to_numpy(float)
    earlier = read("totals_1950-2019.csv").loc[:, "1968":"2009"].fillna(0).to_numpy(float)
    shape = stocks[:, :1] / stocks[:, :1].sum(axis=(2, 3), keepdims=True)
    stocks = np.concatenate([earlier[..., None, None] * shape, stocks], axis=1)
    until_2018 = population_table(codes, range(1968, 2019), stocks[:, :-1])
    until_2018.cells[:, :, :-1, ..., : earlier.shape[1]] = np.nan
    return {
        "TAB638": until_2018,
        # The last year stands in the later table, as 2025 does at SCB.
        "TAB5557": population_table(codes, [2019], stocks[:, -1:]),
        "TAB959": deaths_table(codes, range(2010, 2020), by_age("deaths_2010-2019.csv")),
        "TAB2538": dwellings_table(codes, range(2011, 2020), built),
    }


@pytest.mark.slow
def test_real_municipalities_come_out_as_from_their_files(scb, real_files):
    folder, codes = real_files / "municipal", ["0180", "0330", "2403"]
    scb.tables = real_tables(folder, codes)
    names = {"population": "population_2010", "deaths": "deaths_2010", "totals": "totals_1950"}
    files = [read_file(kind, folder / f"{name}-2019.csv") for kind, name in names.items()]
    for code, built in zip(codes, scb.tables["TAB2538"].cells[:, :, 0].sum(axis=1), strict=True):
        fetched, own = build(scb, code).baseline, build_area(files, code).baseline
        np.testing.assert_equal(fetched.population, own.population)
        np.testing.assert_equal(fetched.history.known("dwellings")[1], built)
        np.testing.assert_allclose(totals(fetched), totals(own), rtol=1e-6)

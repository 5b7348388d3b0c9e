"""Districts sum to their municipality, and follow their ages, their trends and the building plan."""

import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import popproj
from benchmarks import districts as backtest
from benchmarks.backtest import Trial, municipal_files
from benchmarks.backtest_2025 import To2025
from popproj import InputError, Scenario, project
from popproj.methods.district_trend import share_rates
from popproj.model.rounding import both_ways, nearest_summing_to, whole
from popproj.planning.district_misses import MISSES
from tests.checks import assert_accounts_balance
from tests.made_up_districts import TOWN, as_file, plan, population, totals

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
TO_2045 = Scenario(until=2045)
CENTRE, CAMPUS, VILLAS, COUNTRY = range(4)


def run(scenario=TO_2045, **files):
    return popproj.districts(TOWN, scenario, **{"population": population()} | files)


@pytest.mark.parametrize(
    "scenario",
    [TO_2045, Scenario(until=2040, tfr_shift=0.4, migration_shift=-600), Scenario(until=2035, net_migration=-9000)],
)
def test_the_districts_sum_to_the_municipality_and_their_accounts_balance(scenario):
    projected = run(scenario, plan=plan(("Centrum", 2027, 400, "flerbostadshus"), ("Nya hamnen", 2029, 200, "småhus")))
    results, town = [result for _, result in projected.results()], projected.whole.projection
    for result in results:
        assert_accounts_balance(result.projection, TOWN.boys_share)
    np.testing.assert_allclose(
        sum(each.projection.population[:, 0] for each in results), town.population.sum(axis=1), atol=0.05
    )
    for measure in ("births", "deaths", "net_migration"):
        summed = sum(each.series[measure][1:] for each in results)
        np.testing.assert_allclose(summed, projected.whole.series[measure][1:], atol=0.5, err_msg=measure)
    np.testing.assert_allclose(
        np.transpose([each.series["population"] for each in results]), projected.aged(), atol=0.05
    )


def test_the_base_year_keeps_the_files_totals_and_groups():
    projected, given = run(), population().iloc[:, 2:]
    np.testing.assert_allclose(projected.aged()[0], given.sum(axis=1), atol=2)
    np.testing.assert_allclose(projected.aged(6, 15)[0], given["6-15 år"], atol=2)


def test_the_students_stay_students_and_without_a_trend_the_shares_stay():
    projected = run()
    students, everyone = (
        people / people.sum(axis=1, keepdims=True) for people in (projected.aged(19, 24), projected.aged())
    )
    assert students[:, CAMPUS].min() > 0.42
    np.testing.assert_allclose(everyone[-1], everyone[0], rtol=0.002)


def test_a_higher_fertility_reaches_every_district():
    infants = [run(Scenario(until=2045, tfr_shift=shift)).aged(0, 0)[-1] for shift in (0, 0.4)]
    assert (infants[1] / infants[0] > 1.2).all()


def test_a_trend_goes_on_and_fades_unless_it_was_building():
    history = totals(Centrum=3000)
    size = history["Folkmängd"][10]

    def gain(**files):
        people = run(totals=history, **files).aged()
        return np.log(people[10, CENTRE] / people[10, CAMPUS] / (people[0, CENTRE] / people[0, CAMPUS]))

    # Nine tenths of the yearly rate in the first year, and 5 % less in each further one.
    assert gain() == pytest.approx(300 / size * 0.9 * (1 - 0.95**10) / 0.05, rel=0.05)
    built = pd.DataFrame({"Delområde": "Centrum", "År": range(2016, 2026), "Färdigställda bostäder": 150})
    assert abs(gain(built=built)) < 0.005
    assert gain(plan=plan(("Landet", 2027, 50, "småhus"))) < 0.025


def test_a_redrawn_border_is_no_trend():
    split_in_2022, joined = [5000, 5200, 5400, 5600, 3000, 3000], [1000, 1000, 1000, 3000, 3000, 3000]
    assert share_rates(np.array([split_in_2022, joined], float), np.full(6, 1e5)).tolist() == [0, 0]


def test_new_homes_bring_full_households_most_of_them_from_the_municipality():
    flats = run(plan=plan(("Nya hamnen", 2027, 1000, "flerbostadshus")))
    nothing = project(TOWN, Scenario(until=2045, dwellings={2027: 0}))
    new = flats.aged(only_new=True)
    assert flats.whole.scenario.dwellings == ((2027, 1000),) and flats.names[-1] == "Nya hamnen"
    assert not new[:2].round().any() and not new[:, :-1].any()
    np.testing.assert_allclose(new[2:, -1], 1980, rtol=0.03)
    assert 400 < flats.whole.series["population"][2] - nothing.series["population"][2] < 1980 / 2


def test_the_kind_of_home_sets_the_ages_and_the_children_grow_older_in_place():
    kinds = ("småhus", "flerbostadshus", "studentbostäder", "seniorbostäder")
    projected = run(
        plan=plan(*((name, 2026, 100, kind) for name, kind in zip(("10", "20", "30", "40"), kinds, strict=True)))
    )
    small, pupils, young, old, everyone = (
        projected.aged(*ages, only_new=True) for ages in ((0, 5), (6, 15), (19, 30), (70,), ())
    )
    assert small[1, 0] == pytest.approx(67, abs=2) and small[1, 1] == pytest.approx(22, abs=1)
    assert pupils[8, 0] > 1.3 * pupils[1, 0] and small[8, 0] < 0.7 * small[1, 0]
    assert (young[1:, 2] > 0.9 * everyone[1:, 2]).all() and (old[1:, 3] > 0.85 * everyone[1:, 3]).all()


def test_the_share_that_is_built_scales_the_new_homes():
    half = run(Scenario(until=2030, share_built=0.5), plan=plan(("Centrum", 2027, 1000, "flerbostadshus")))
    assert half.aged(only_new=True)[2, CENTRE] == pytest.approx(990, rel=0.01)


def test_tiny_and_empty_districts_and_a_plan_too_large_break_nothing():
    table = population()
    table.loc[4], table.loc[5] = ["50 Skogen", 2025, *[0] * 8], ["60 Ön", 2025, *[0] * 7, 2]
    projected = run(population=table, plan=plan(("Skogen", 2026, 90_000, "småhus"), ("Ön", 2030, 1, "senior")))
    people = projected.aged()
    assert np.isfinite(people).all() and people.min() >= 0 and people[0, 4] < 0.01
    np.testing.assert_allclose(people.sum(axis=1), projected.whole.series["population"])
    assert projected.summary()["population"].notna().all()


def test_people_without_a_district_become_a_remainder():
    table = population()
    table.loc[0, "25-44 år"] -= 500
    projected = run(population=table)
    assert projected.names[-1] == "Without a district"
    assert projected.aged(25, 44)[0, -1] == pytest.approx(500, abs=10) == projected.aged()[0, -1]


def test_the_groups_are_whole_persons_that_add_up_both_ways():
    projected = run(plan=plan(("Centrum", 2027, 400, "flerbostadshus")))
    table, town = projected.groups(), whole(projected.whole.projection)
    assert (table.loc[:, "0":"80+"].sum(axis=1) == table["population"]).all()
    assert (table["existing_homes"] + table["new_homes"] == table["population"]).all()
    np.testing.assert_array_equal(table.groupby("year")["population"].sum(), town.series["population"])
    np.testing.assert_array_equal(table.groupby("year")["1-5"].sum(), town.population[..., 1:6].sum(axis=(1, 2, 3)))
    assert np.abs(table["1-5"].to_numpy() - projected.aged(1, 5).T.ravel()).max() < 2


@given(arrays(float, (2, 6, 4), elements=st.sampled_from([0, 0, 0.2, 0.5, 0.9, 3.4, 120.7])))
def test_any_table_is_rounded_to_both_its_totals(cells):
    grand = cells.sum(axis=(1, 2)).round()
    parts, groups = (nearest_summing_to(cells.sum(axis=axis), grand) for axis in (2, 1))
    rounded = both_ways(cells, parts, groups)
    assert rounded.min() >= 0 and (rounded % 1 == 0).all() and np.abs(rounded - cells).max() < 3
    assert (rounded.sum(axis=2) == parts).all() and (rounded.sum(axis=1) == groups).all()


def test_a_school_area_has_its_districts_pupils_against_its_places():
    projected = run()
    areas = projected.areas(
        [{"name": "Norr", "districts": "Centrum, 20", "places": 2000}, {"name": "Landet", "ages": "1-5"}]
    )
    north, groups = areas[areas["area"] == "Norr"], projected.groups().query("region in ('10', '20')")
    np.testing.assert_array_equal(
        north["pupils"], groups.groupby("year")[["6", "7-9", "10-12", "13-15"]].sum().sum(axis=1)
    )
    assert (north["shortfall"] == north["pupils"] - 2000).all() and areas["shortfall"][21:].isna().all()


@pytest.mark.parametrize(
    ("second", "cause"),
    [
        ({"districts": "Campus, Centrum"}, 'area 2: "Centrum" is already in "Norr"'),
        ({"districts": "Kampus"}, 'no district "Kampus"'),
        ({"districts": "Campus", "ages": "F-9"}, "Write the ages"),
    ],
)
def test_a_wrong_school_area_is_named(second, cause):
    with pytest.raises(InputError, match=cause):
        run().areas([{"name": "Norr", "districts": ["Centrum"]}, second])


def test_the_command_prints_the_tables_of_run_and_a_saved_file_gives_the_same(cli, tmp_path):
    files = {"population": population(), "totals": totals(Centrum=900), "plan": plan(("=Kajen", 2027, 40, "småhus"))}
    files["areas"] = pd.DataFrame({"Skolområde": ["Norr"], "Delområden": ["Centrum; Campus"], "Platser": [2500]})
    flags = []
    for name, table in files.items():
        (tmp_path / name).write_bytes(as_file(table))
        flags += [f"--{name}", tmp_path / name]
    common = ("districts", "Sundsvall", "--until", 2030, "--tfr-shift", 0.1)
    code, out, err = cli(*common, *flags, "--save", tmp_path / "saved.json.gz")
    assert code == 0 and "taken to be new ones" in err and "\n,'=Kajen,2030," in out
    assert out.partition("\n")[0].startswith("region,name,year,population,births,deaths,immigrants")
    again = (*common, "--population", tmp_path / "saved.json.gz")
    assert cli(*again)[1] == out
    assert pd.read_csv(io.StringIO(cli(*again, "--table", "areas")[1]))["places"].tolist() == [2500] * 6


@pytest.mark.slow
def test_municipalities_as_districts_beat_constant_shares_by_a_quarter(real_files):
    files = municipal_files(real_files)
    for trial in (Trial(files, 2014, 5), To2025(files, 2019, 6)):
        ours, constant = backtest.county_errors(trial)
        assert ours <= 0.75 * constant


def test_the_rule_for_totals_does_as_well_as_half_a_line_and_its_misses_are_those_told(real_files):
    for ahead, most, told in ((5, 0.038, "after_five"), (10, 0.070, "after_ten")):
        errors = backtest.total_errors(real_files, backtest.by_popproj, ahead)
        assert errors.query("always_large")["error"].median() <= most
        sizes = pd.cut(errors["size"], [*(miss.smallest for miss in MISSES), np.inf], right=False)
        found = errors.groupby(sizes, observed=True)["error"].quantile(0.8)
        np.testing.assert_allclose(found, [getattr(miss, told) for miss in MISSES], atol=0.0051)


def test_stockholms_boroughs_come_near_the_citys_own_forecast(real_files):
    table = backtest.stockholm(real_files)
    assert (
        table["2024"].sum() == pytest.approx(995_574) and (table["popproj"] / table["city"]).between(0.95, 1.05).all()
    )

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.new_homes import households
from popproj import InputError, Scenario, load_baseline, project
from popproj.methods import housing
from popproj.model.baseline import History
from popproj.scenarios.describe import caveats
from popproj.scenarios.households import ADULTS_IN_SWEDEN, dwellings_called_for, own_household_size
from popproj.scenarios.link import scenario_from
from popproj.scenarios.programme import observed_pace, programme_of, usual_houses
from tests.toy import toy_baseline

BUILT = {"dwellings": np.array([900.0, 900, *[80, 120] * 5, 5000])}
"""From 2014: the ten years to the base year have a mean of 100."""
TOWN = toy_baseline(size=50_000, years=12, history=History(2014, BUILT))


def added(scenario, column="net_migration", baseline=TOWN):
    return (project(baseline, scenario).series[column] - project(baseline).series[column])[1:]


def test_the_past_pace_is_that_of_the_ten_years_to_the_base_year():
    assert observed_pace(TOWN) == (100, list(range(2016, 2026)), None)


@pytest.mark.parametrize("settings", [{"dwellings": 100}, {"dwellings": {2027: 200, 2030: 200}, "share_built": "50 %"}])
def test_a_programme_at_the_past_pace_changes_nothing(settings):
    assert project(TOWN, Scenario(neutral_pace="past", **settings)).projection is project(TOWN).projection


def test_only_the_difference_from_the_past_pace_moves_people_and_only_in_the_programmes_years():
    scenario = Scenario(dwellings={2027: 300, 2029: 500, 2030: 0}, persons_per_dwelling=1.5, neutral_pace="past")
    np.testing.assert_allclose(added(scenario), [0, 300, 450, 600, -150, *[0] * 7], atol=0.01)
    assert added(scenario.changed(share_built=0.8, past_pace=40))[1] == pytest.approx(1.5 * (240 - 40))
    assert added(scenario.changed(migration_shift=70, phase_in=0))[1] == pytest.approx(370)


@pytest.mark.parametrize("dwellings", [0, 3000])
def test_the_accounts_balance_and_no_cell_is_negative(dwellings):
    result = project(TOWN, Scenario(dwellings=dwellings, past_pace=1500))
    series = result.series
    growth = series["births"] - series["deaths"] + series["immigrants"] - series["emigrants"]
    np.testing.assert_allclose(np.diff(series["population"]), growth[1:], atol=1e-6)
    assert min(np.nanmin(cells) for cells in result.cells().values()) >= 0 and not result.warnings


def test_the_newcomers_have_the_estimated_ages():
    runs = (project(TOWN, each).projection for each in (Scenario(dwellings={2026: 1100}), Scenario()))
    extra = np.subtract(*(run.immigrants[0].sum(axis=(0, 1)) for run in runs))
    shares = np.add.reduceat(extra, list(housing.NEWCOMERS_AGES)) / extra.sum()
    np.testing.assert_allclose(100 * shares, list(housing.NEWCOMERS_AGES.values()), atol=0.3)


def test_against_the_past_pace_houses_hold_more_than_flats():
    half_houses = replace(TOWN, history=History(2014, BUILT | {"dwellings_houses": BUILT["dwellings"] / 2}))
    scenario = Scenario(dwellings=dict.fromkeys((2026, 2027, 2028), 100), houses={2026: 100, 2027: 50, 2028: 0})
    scenario = scenario.changed(neutral_pace="past")
    gain = 0.7 * 100 * (2.6 / 2.2 - 1)
    np.testing.assert_allclose(programme_of(half_houses, scenario, 4).movers, [gain, 0, -gain, 0], atol=1e-9)
    # Where the past mix is unknown, a steady mix at the past pace must still change nothing.
    np.testing.assert_allclose(programme_of(TOWN, scenario.changed(dwellings=100, houses=0), 3).movers, 0, atol=1e-9)


def test_levels_of_net_migration_overrule_the_programme_and_say_so():
    result = project(TOWN, Scenario(dwellings=900, net_migration=10))
    assert result.series["net_migration"][1:] == pytest.approx(10)
    assert "has no effect" in caveats(result)[0].en


@pytest.mark.parametrize(
    ("baseline", "settings", "cause"),
    [
        (TOWN, {"dwellings": {2027: -5}}, "between 0 and"),
        (TOWN, {"dwellings": {2025: 5}}, "first projected year is 2026"),
        (TOWN, {"dwellings": {2027: 5}, "houses": {2027: 6}}, "a part of the dwellings"),
        (TOWN, {"houses": 6}, "a part of the dwellings"),
        (TOWN, {"dwellings": 5, "share_built": 80}, "between 0 and 1"),
        (replace(TOWN, history=History()), {"dwellings": 5, "neutral_pace": "past"}, "Give past-pace"),
        (replace(TOWN, national=True), {"dwellings": 5}, "not all Sweden"),
    ],
)
def test_a_programme_that_cannot_be_run_names_the_cause(baseline, settings, cause):
    with pytest.raises(InputError, match=cause):
        project(baseline, Scenario(**settings))


def test_a_link_with_a_programme_opens_on_the_nation_without_it():
    notices = []
    scenario = scenario_from({"dwellings": "2030:5", "tfr-shift": "0.1"}, "toy", replace(TOWN, national=True), notices)
    assert (scenario.dwellings, scenario.tfr_shift, len(notices)) == (None, 0.1, 1)


def test_growth_calls_for_a_dwelling_for_each_new_household_of_adults():
    sweden = load_baseline("scb2026").population
    assert pytest.approx(2.1 * sweden[..., 20:].sum() / sweden.sum(), abs=0.005) == ADULTS_IN_SWEDEN
    result = project(TOWN)
    adults = result.series["age_20_64"] + result.series["age_65_plus"]
    called_for = dwellings_called_for(TOWN, result.projection)
    assert called_for.any() and called_for == pytest.approx(np.maximum(np.diff(adults), 0) / 1.63)


def test_a_place_has_its_own_household_size():
    assert own_household_size(load_baseline("Linköping")) == 2.03 and own_household_size(TOWN) is None
    assert own_household_size(load_baseline("lulea")) == 1.96
    # Between 2.14 in 2015 and 2.10 in 2020.
    assert own_household_size(replace(TOWN, region_code="0580", base_year=2016)) == pytest.approx(2.132)
    # Gotland is a county of one municipality.
    county, town = (own_household_size(replace(TOWN, region_code=code)) for code in ("09", "0980"))
    assert county == pytest.approx(town)


@pytest.mark.parametrize("place", ["Linköping", "lulea", "Pajala"])
def test_building_what_the_growth_calls_for_changes_nothing(place):
    main = project(place, Scenario(until=2040))
    needed = dwellings_called_for(main.baseline, main.projection)
    yearly, steady = (
        project(place, Scenario(until=2040, dwellings=plan)).series["population"]
        for plan in (dict(zip(main.years[1:], needed.round(), strict=True)), round(needed.mean()))
    )
    assert yearly == pytest.approx(main.series["population"], abs=10)
    # Homes that come earlier or later than they are needed move some births.
    assert steady[-1] == pytest.approx(main.series["population"][-1], rel=0.001)


def test_a_programme_adds_to_a_shift_and_needs_no_past_pace():
    town, plan = replace(TOWN, history=History()), Scenario(dwellings={2027: 900, 2028: 900})
    needed = dwellings_called_for(town, project(town).projection)
    alone = added(plan, baseline=town)
    np.testing.assert_allclose(alone, [0, *(0.7 * (900 - needed[1:3])), *[0] * 9], atol=0.01)
    np.testing.assert_allclose(added(plan.changed(migration_shift=70, phase_in=0), baseline=town), alone + 70, atol=0.1)


def test_houses_bring_more_people_than_flats_and_more_of_them_children():
    lulea = load_baseline("lulea")
    usual = usual_houses(lulea)
    assert usual == pytest.approx((1.96 - 1.8) / (2.6 - 1.8))
    unsplit, as_usual, houses, flats = (
        programme_of(lulea, Scenario(dwellings=500, houses=count), 1).newcomers[0]
        for count in (None, 500 * usual, 500, 0)
    )
    np.testing.assert_allclose(as_usual, unsplit, atol=1e-9)
    # A new house has 3.339 persons, 1.14 of them under 16. A new flat has 1.98 and 0.367.
    per_household = 0.7 * 500 / (0.2 * 3.339 + 0.8 * 1.98)
    assert (houses - flats).sum() == pytest.approx(per_household * (3.339 - 1.98))
    assert (houses - flats)[:16].sum() == pytest.approx(per_household * (1.14 - 0.367))
    young = [project(lulea, Scenario(dwellings=500, houses=count)).series["age_0_19"][10] for count in (500, 0)]
    assert young[0] - young[1] > 1000


def test_new_households_are_those_of_stockholms_forecast(real_files):
    persons, _ = households(real_files)
    for kind in ("houses", "flats"):
        by_group = np.add.reduceat(housing.new_household(kind), list(persons.columns))
        np.testing.assert_allclose(by_group, persons.loc[kind], atol=0.0005)
        assert housing.new_household(kind, 80).sum() == pytest.approx(by_group.sum())

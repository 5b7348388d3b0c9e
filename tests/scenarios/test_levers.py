from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from popproj import InputError, Scenario, load_baseline, project
from popproj.baselines.catalogue import round_names
from popproj.model.assumptions import Mortality
from popproj.scenarios.cache import Cache
from popproj.scenarios.presets import PRESETS
from tests.checks import assert_accounts_balance
from tests.toy import toy_baseline

ROUNDS = round_names()
SCB2026 = load_baseline("scb2026")


def assert_levels(result, tfr, women, men, net):
    for column, wanted, tolerance in (("tfr", tfr, 1e-3), ("e0_women", women, 0.01), ("e0_men", men, 0.01)):
        np.testing.assert_allclose(result.series[column][1:], wanted, atol=tolerance, rtol=0)
    np.testing.assert_allclose(result.series["net_migration"][1:], net, atol=1, rtol=0)


@given(st.sampled_from(ROUNDS), st.floats(-1, 1), st.floats(-6, 6), st.integers(-60_000, 100_000), st.integers(0, 30))
def test_the_result_has_the_shifts_asked_for(name, tfr, e0, migration, phase_in):
    baseline = load_baseline(name)
    main = project(baseline).series
    result = project(baseline, Scenario(tfr_shift=tfr, e0_shift=e0, migration_shift=migration, phase_in=phase_in))
    year = np.arange(1, baseline.main.years + 1)
    phased, gained = np.minimum(year / max(phase_in, 1), 1), e0 * year / year[-1]
    assert_accounts_balance(result.projection, baseline.boys_share)
    if not result.warnings:
        own = [main[column][1:] for column in ("tfr", "e0_women", "e0_men", "net_migration")]
        assert_levels(result, own[0] + tfr * phased, own[1] + gained, own[2] + gained, own[3] + migration * phased)
    assert not result.warnings or migration < -30_000


def test_levels_run_from_the_observed_value_and_then_stay_flat():
    result = project(SCB2026, Scenario(tfr="2030:1.5,2050:1.7", e0_women=90, e0_men={2035: 80}, net_migration=0))
    years, observed = result.years[1:], SCB2026.history.latest
    tfr = np.interp(years, [2025, 2030, 2050], [observed("tfr"), 1.5, 1.7])
    assert_levels(result, tfr, 90, np.interp(years, [2025, 2035], [observed("e0_men"), 80]), 0)
    assert result.series["immigrants"][-1] > 10_000


@pytest.mark.parametrize("name", ROUNDS)
@pytest.mark.parametrize("others", [{}, {"tfr_shift": 0.4, "e0_shift": 3, "migration_shift": -20_000}])
@pytest.mark.parametrize("lever", ["tfr_shift", "e0_shift", "migration_shift"])
def test_nothing_jumps_as_a_slider_leaves_zero(name, others, lever):
    at_zero, just_off = (project(load_baseline(name), Scenario(**others | {lever: size})) for size in (0, 1e-9))
    np.testing.assert_allclose(just_off.projection.population, at_zero.projection.population, atol=0.01)


@pytest.mark.parametrize("name", ROUNDS)
def test_a_target_that_cannot_be_met_is_told_with_its_year(name):
    baseline = load_baseline(name)
    result = project(baseline, Scenario(net_migration=-1_000_000))
    *_, unmet, shrunk = result.warnings
    assert "cannot be met in " in unmet.en and shrunk.en.startswith("Sweden shrinks from")
    assert_accounts_balance(result.projection, baseline.boys_share)


@pytest.mark.parametrize("name", ROUNDS)
def test_every_round_runs_closed_and_to_2120(name):
    baseline = load_baseline(name)
    closed = project(baseline, Scenario(variant="no-migration", until=2120, tfr_shift=0.1))
    assert closed.years[-1] == 2120
    assert not closed.projection.immigrants.any() and not closed.projection.emigrants.any()
    longer, official = project(baseline, Scenario(until=2120)).series, project(baseline).series
    horizon = baseline.main.years
    np.testing.assert_array_equal(longer["population"][: horizon + 1], official["population"])
    np.testing.assert_allclose(longer["immigrants"][horizon:], official["immigrants"][-1])
    assert longer["e0_men"][-1] >= official["e0_men"][-1] - 1e-9


def test_migration_can_be_added_to_a_closed_country():
    result = project(SCB2026, Scenario(variant="no-migration", net_migration="2030:20000,2040:-5000"))
    assert not result.warnings
    assert result.series["net_migration"][[5, -1]] == pytest.approx([20_000, -5000], abs=1)


def test_life_expectancy_is_met_where_groups_die_at_different_rates():
    toy = toy_baseline(3)
    rates = toy.main.mortality.rates * np.array([1, 0.7, 1.3])[:, None, None]
    baseline = replace(toy, main=replace(toy.main, mortality=Mortality(rates)))
    assert_levels(project(baseline, Scenario(tfr=2, e0_women=90, e0_men=88, net_migration=0)), 2, 90, 88, 0)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"tfr_shift": "many"}, "not a number"),
        ({"tfr_shift": float("nan")}, "not a number"),
        ({"tfr": 7}, "between 0 and 6"),
        ({"tfr": 2, "tfr_shift": 0.1}, "not both"),
        ({"tfr": "2030:1,2030:2"}, "two levels"),
        ({"tfr": "2020:1.5"}, "first projected year is 2026"),
        ({"until": 2121}, "up to 2120"),
        ({"variant": "asylum-a"}, "no variant"),
        ({"colour": "red"}, "no setting"),
    ],
)
def test_bad_settings_name_their_cause(settings, cause):
    with pytest.raises(InputError, match=cause):
        project(SCB2026, Scenario(**settings))


def test_decimal_commas_and_grouped_persons_are_read():
    assert Scenario(tfr="2030:1,5; 2050:1,7", migration_shift="−10 000") == Scenario(
        tfr={2030: 1.5, 2050: 1.7}, migration_shift=-10_000
    )


def test_starting_points():
    today, replacement = (PRESETS[key].settings(SCB2026) for key in ("today", "replacement"))
    assert project(SCB2026, Scenario(**today)).series["tfr"][-1] == pytest.approx(1.42, abs=0.005)
    assert 2.05 < replacement["tfr"] < 2.1


def test_results_are_cached_by_content_and_cannot_be_changed():
    first = project(toy_baseline(), Scenario(tfr_shift=0.2, name="One"))
    assert project(toy_baseline(), Scenario(tfr_shift="0,2")).projection is first.projection
    assert project(toy_baseline(seed=1), Scenario(tfr_shift=0.2)).projection is not first.projection
    with pytest.raises(ValueError, match="read-only"):
        first.projection.population[1] = 0


def test_the_cache_drops_what_was_used_longest_ago():
    cache = Cache(4, len)
    for key in "abac":
        cache.get(key, lambda key=key: key * 2)
    assert [cache.peek(key) for key in "abc"] == ["aa", None, "cc"]


@pytest.mark.parametrize(("typed", "persons"), [("10.000", 10_000), ("10,000", 10_000), ("±0", 0), ("10.125", 10.125)])
def test_persons_as_they_are_typed(typed, persons):
    assert Scenario(migration_shift=typed).migration_shift == persons


def test_levels_take_the_place_of_a_variant_that_changes_only_them():
    low, main = (project(SCB2026, Scenario(variant=name, tfr=1.6)) for name in ("low-fertility", "main"))
    np.testing.assert_array_equal(low.projection.population, main.projection.population)


def test_a_scenario_made_for_another_baseline_warns():
    with pytest.warns(UserWarning, match="made for scb2012, but runs on scb2026"):
        result = project(SCB2026, Scenario(baseline="scb2012"))
    assert "made for scb2012" in result.warnings[0].en
    assert not any(project(SCB2026, Scenario(baseline=name)).warnings for name in ("scb2026", "scb2026~0a1b", None))

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from popproj import InputError, Scenario, load_baseline, project, simulate
from popproj.model.assumptions import Mortality
from popproj.model.indicators import People
from popproj.scenarios.uncertainty import bands_of, coverage
from popproj.scenarios.uncertainty.autoregression import Autoregression
from popproj.scenarios.uncertainty.interpolated import interpolated_blocks
from popproj.scenarios.uncertainty.paths import Paths, relative_death_rates
from popproj.scenarios.uncertainty.processes import processes_of
from popproj.scenarios.uncertainty.record_paths import RecordPaths
from tests.toy import toy_baseline

SCB2012, SCB2026 = load_baseline("scb2012"), load_baseline("scb2026")


def test_the_bands_of_2012_are_near_scbs():
    simulation = simulate(SCB2012, spread="scb")
    low, *_, high = simulation.bands("population")[:, -1]
    assert (low, high) == pytest.approx((10.6e6, 12.7e6), abs=0.25e6)
    for measure, printed in (("age_0_19", 650_000), ("age_20_64", 1_300_000), ("age_65_plus", 400_000)):
        assert np.ptp(simulation.bands(measure)[:, -1]) == pytest.approx(printed, rel=0.3)


def test_scbs_spread_gives_the_bands_of_the_first_release():
    bands = simulate(SCB2026, spread="scb").bands("population")[:, -1]
    assert bands == pytest.approx([10_064_838, 10_589_803, 11_865_016, 13_006_902, 13_611_572], rel=1e-5)
    area = load_baseline(Path(__file__).parents[1] / "frozen" / "area-v1.json.gz")
    bands = simulate(area, paths=100, spread="scb").bands("population")[:, -1]
    assert bands == pytest.approx([25_831.725, 27_291.5, 31_099, 34_188.3, 36_308.85])


def test_the_processes_are_fitted_up_to_the_base_year():
    fitted = processes_of(SCB2012, project(SCB2012).projection)
    assert fitted.tfr.coefficients == pytest.approx((1.65, -0.79), abs=0.02)
    assert fitted.net_migration.coefficients == pytest.approx((0.81,), abs=0.02)
    assert processes_of(SCB2026, project(SCB2026).projection).net_migration.sigma > 1.2 * fitted.net_migration.sigma


def test_a_fit_recovers_its_process():
    true = Autoregression((1.2, -0.4), 3.0)
    fitted = Autoregression.fitted(true.deviations(np.random.default_rng(0).standard_normal(5000)), 2)
    assert (*fitted.coefficients, fitted.sigma) == pytest.approx((1.2, -0.4, 3), rel=0.08)


@pytest.mark.parametrize(
    ("baseline", "scenario"),
    [
        (SCB2026, Scenario(until=2120)),
        (SCB2026, Scenario(variant="no-migration")),
        (SCB2026, Scenario(tfr=0.5, e0_shift=12, net_migration=-60_000)),
        (SCB2012, Scenario()),
    ],
)
@pytest.mark.parametrize(
    ("kind", "blocks", "flows_within"), [(Paths, interpolated_blocks, 2e-4), (RecordPaths, RecordPaths.blocks, 3e-3)]
)
def test_the_quick_paths_equal_the_plain_step_in_double_precision(baseline, scenario, kind, blocks, flows_within):
    paths = kind(baseline, project(baseline, scenario).projection, lots=1, seed=3)
    (quick,) = blocks(paths)
    for got, expected in zip(quick, paths.stepwise(0), strict=True):
        np.testing.assert_allclose(got.population.sum(axis=(0, 1, 2)), expected.population.sum(axis=(0, 1, 2)), 5e-5)
        np.testing.assert_allclose(got.population, expected.population, rtol=1e-3, atol=1)
        np.testing.assert_allclose(got.flows, expected.flows, rtol=flows_within, atol=50)
        assert got.population.dtype == np.float32


@pytest.mark.parametrize("spread", ["record", "scb"])
def test_the_paths_lie_around_the_users_scenario(spread):
    scenario = Scenario(tfr_shift=-0.3, migration_shift=40_000)
    own, simulation = project(SCB2026, scenario).series["population"][-1], simulate(SCB2026, scenario, spread=spread)
    assert simulation.chance("population", own, 2070) == pytest.approx(0.5, abs=0.06)
    assert (np.diff(simulation.bands("population")[:, 1:], axis=0) > 0).all()


def test_a_path_depends_only_on_the_seed_and_its_number():
    few, many, other = (simulate(SCB2026, paths=n, seed=seed).paths("births") for n, seed in ((7, 1), (120, 1), (7, 2)))
    np.testing.assert_allclose(few, many[:, :7], rtol=1e-5)
    assert not np.allclose(few[1:], other[1:])


def test_groups_and_the_pyramid_agree():
    girls = People(3, 3, sex=0)
    simulation = simulate(SCB2026, paths=100, groups=[girls], pyramid=True)
    np.testing.assert_allclose(simulation.bands(girls), simulation.pyramid_bands()[:, :, 0, 3], rtol=1e-5)


def test_a_small_area_has_whole_persons_and_wider_bands():
    def spread(size):
        births = simulate(toy_baseline(1, years=5, size=size), paths=200).paths("births")[-1]
        assert (births == births.round()).all()
        return births.std() / births.mean()

    assert spread(2400) > 1.5 * spread(1e6)


def test_coverage_shows_the_misses():
    found = {each.measure: each for each in coverage(load_baseline("scb2016"), "scb")}
    assert found["tfr"].years == tuple(range(2016, 2026))
    assert 2025 in found["tfr"].missed_95


def test_bands_are_quantiles():
    values = np.random.default_rng(0).normal(size=(3, 101))
    np.testing.assert_allclose(bands_of(values), np.quantile(values, [0.025, 0.1, 0.5, 0.9, 0.975], axis=-1))


@pytest.mark.parametrize("arguments", [{"paths": 0}, {"paths": 10_001}, {"seed": -1}, {"paths": 2.5}])
def test_limits_are_named(arguments):
    with pytest.raises(InputError, match="whole number between"):
        simulate(SCB2026, **arguments)


def test_the_paths_keep_each_birth_groups_own_mortality():
    main = toy_baseline().main
    doubled = Mortality(main.mortality.rates * np.reshape([1, 2], (2, 1, 1)))
    run = project(toy_baseline(main=replace(main, mortality=doubled))).projection
    born_here, abroad = run.exposure[0, :, 0, 40]
    lower = (born_here + abroad) / (born_here + 2 * abroad)
    assert relative_death_rates(run)[0, :, 0, 40] == pytest.approx([lower, 2 * lower])

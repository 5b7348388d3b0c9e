"""The default bands: that they hold what happened, and are as wide as their constants say."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from popproj import Scenario, load_baseline, project, simulate
from popproj.baselines.area import build_area
from popproj.model import lifetable
from popproj.model.indicators import People
from popproj.model.step import aged
from popproj.scenarios.uncertainty import area_errors, coverage, national_errors, past_misses
from popproj.scenarios.uncertainty.area_errors import AgeErrors, GrowthError
from popproj.scenarios.uncertainty.chance import QuickDraws
from popproj.scenarios.uncertainty.coverage import COUNTS
from popproj.scenarios.uncertainty.national_errors import Error
from popproj.scenarios.uncertainty.record_paths import RecordPaths
from tests.made_up_area import made_up_area, population_file
from tests.toy import toy_baseline

SCB2026, LULEA = load_baseline("scb2026"), load_baseline("lulea")
STORED_AREA = load_baseline(Path(__file__).parents[1] / "frozen" / "area-v1.json.gz")


def half_width(simulation, measure):
    """[year], of the 80 % band, as a share of the median."""
    _, lower, median, upper, _ = simulation.bands(measure)
    return (upper - lower) / (2 * median)


def municipality(size):
    return build_area([population_file(made_up_area(size))]).baseline


def first_lot(baseline, scenario=None):
    projection = project(baseline, scenario).projection
    return projection, RecordPaths(baseline, projection, lots=1, seed=0)


@pytest.mark.slow
def test_the_bands_hold_what_happened_after_the_rounds_that_they_were_calibrated_to():
    found = [each for name in ("scb2011", "scb2012", "scb2016") for each in coverage(load_baseline(name))]

    def held(*measures):
        counts = [(each.held_80, each.held_95, len(each.years)) for each in found if each.measure in measures]
        in_80, in_95, years = np.sum(counts, axis=0)
        assert years == 39 * len(measures)
        return in_80 / years, in_95 / years

    in_80, in_95 = held(*COUNTS)
    assert 0.65 <= in_80 <= 0.90 and in_95 >= 0.88
    assert {measure for measure in COUNTS if held(measure)[1] < 0.75} == set()


@pytest.mark.parametrize("name", ["scb1986", "scb2011", "scb2016", "scb2026", "lulea"])
def test_every_band_has_a_width(name):
    baseline = load_baseline(name)
    table = simulate(baseline, Scenario(until=baseline.base_year + 5), paths=100).intervals().dropna()
    table = table[table["year"] > baseline.base_year]
    assert "emigrants" in set(table["measure"])
    assert (table["upper_80"] - table["lower_80"] > 2e-4 * table["median"].abs()).all()


def test_emigration_and_the_oldest_are_uncertain():
    simulation = simulate(SCB2026, Scenario(until=2035), groups=[People(100)])
    # Emigration has changed by a tenth from one year to the next, and the deaths by 2 %.
    assert half_width(simulation, "emigrants")[1] == pytest.approx(1.28 * 0.104, rel=0.15)
    assert half_width(simulation, "deaths")[1] == pytest.approx(1.28 * 0.021, rel=0.2)
    # One in 15 lives from 90 to 100, so 2 % on the death rates is ln(15) × 2 % on the survivors.
    assert half_width(simulation, People(100))[-1] > 0.05


@pytest.mark.parametrize("name", ["scb1986", "scb2026", "lulea"])
def test_without_errors_a_year_is_the_scenarios_own(name, monkeypatch):
    monkeypatch.setattr(national_errors, "ERRORS", dict.fromkeys(national_errors.ERRORS, Error(0, 0, 0, 0)))
    monkeypatch.setattr(area_errors, "GROWTH", GrowthError(0, 0, 0))
    monkeypatch.setattr(area_errors, "BY_AGE", AgeErrors(0, 0, 0))
    baseline = replace(load_baseline(name), parameters={})
    scenario = Scenario(tfr_shift=-0.3, e0_shift=2, migration_shift=-0.004 * baseline.population.sum())
    projection, paths = first_lot(baseline, scenario)
    year = paths.step(20, aged(projection.population[20, ..., None]), slice(1))
    np.testing.assert_allclose(year.population[..., 0], projection.population[21], rtol=1e-5, atol=1e-3)


def test_a_paths_life_expectancy_is_that_of_its_death_rates():
    projection, paths = first_lot(SCB2026)
    rates = projection.death_rate * paths.mortality.T[..., None, None]
    expected = lifetable.life_expectancy(rates, projection.assumptions.mortality.open_expectancy)
    np.testing.assert_allclose(paths.e0, np.moveaxis(expected, 0, -1), atol=0.005)


@pytest.mark.parametrize("baseline", [SCB2026, LULEA])
def test_the_accounts_balance_and_closed_borders_stay_closed(baseline):
    simulation = simulate(baseline, Scenario(until=2035), paths=50)
    change = simulation.paths("births") - simulation.paths("deaths") + simulation.paths("net_migration")
    grown = np.diff(simulation.paths("population"), axis=0)
    np.testing.assert_allclose(grown, change[1:], atol=5e-6 * baseline.population.sum())
    closed = simulate(baseline, Scenario(variant="no-migration", until=2035), paths=50)
    assert not closed.paths("immigrants")[1:].any() and not closed.paths("emigrants")[1:].any()


def test_an_errors_deviation_is_worked_out():
    # A shock of 2 is worth 2, then 2 × (0.5 + 0.25), and the noise adds 3 squared.
    error = Error(shock=2, memory=0.5, momentum=0.25, noise=3)
    assert error.deviation(2) == pytest.approx([13**0.5, 15.25**0.5])
    drawn = error.drawn(np.random.default_rng(0).standard_normal((2, 6, 20_000)))
    assert drawn.std(axis=1) == pytest.approx(error.deviation(6), rel=0.02)


def test_the_error_of_a_total_is_worked_out():
    # At four times the usual size the yearly error is halved. Two years have 2 + 2 × 0.5 times its variance.
    growth = GrowthError(yearly=0.02, size_power=0.5, memory=0.5)
    assert growth.of_total(80_000, 2) == pytest.approx((3 * 0.01**2 + 2 * 0.14 / 80_000) ** 0.5)
    drawn = growth.standard(np.random.default_rng(0).standard_normal((3, 20_000)))
    assert np.cov(drawn)[0] == pytest.approx([1, 0.5, 0.25], abs=0.03)


@pytest.mark.slow
@pytest.mark.parametrize("area", [LULEA, STORED_AREA, 3_000])
def test_an_areas_bands_are_as_wide_as_places_of_its_size_have_missed(area):
    area = municipality(area) if isinstance(area, int) else area
    scenario = Scenario(until=area.base_year + 10)
    simulation = simulate(area, scenario)
    for miss in past_misses(area).by_horizon[:3]:
        assert half_width(simulation, "population")[miss.years] == pytest.approx(miss.four_in_five, rel=0.15)
    own = project(area, scenario).series["population"][-1]
    assert simulation.chance("population", own, scenario.until) == pytest.approx(0.5, abs=0.05)


@pytest.mark.slow
def test_the_middle_municipalitys_bands_are_narrow_enough_to_use_and_its_children_less_certain():
    school = People(6, 15)
    simulation = simulate(municipality(16_000), Scenario(until=2035), groups=[school])
    total = half_width(simulation, "population")
    assert 0.03 < total[5] <= 0.05 and 0.06 < total[10] <= 0.09
    assert half_width(simulation, school)[10] > 1.2 * total[10]


def test_a_tiny_area_has_as_many_births_as_its_projection():
    area = toy_baseline(1, years=5, size=100)
    births = simulate(area, paths=500).paths("births")[1:].mean()
    assert births == pytest.approx(project(area).series["births"][1:].mean(), rel=0.08)


def test_quick_draws_are_whole_possible_and_unbiased():
    draw, people = QuickDraws(np.random.default_rng(0)), np.array([[0.0], [1], [3], [40], [900]]) * np.ones(20_000)
    for risk in (0.02, 0.3, 0.97):
        lost, events = draw.binomial(people, risk), draw.poisson(people * risk)
        assert (lost == lost.round()).all() and (lost >= 0).all() and (lost <= people).all() and (events >= 0).all()
        for counts in (lost, events):
            assert counts.mean(axis=1) == pytest.approx(people[:, 0] * risk, rel=0.01, abs=0.01)
        assert (lost[-1].var(), events[-1].var()) == pytest.approx((900 * risk * (1 - risk), 900 * risk), rel=0.15)


def test_a_planner_is_told_how_far_places_of_this_size_have_missed():
    misses, small = past_misses(LULEA), past_misses(toy_baseline(1, size=500))
    assert "about 80,000 inhabitants came within 3.3% of the population after five years" in misses.sentence.en
    assert "6,1\xa0% efter tio, vilket här är omkring 4\xa0900 personer." in misses.sentence.sv
    assert "extrapolated" in small.sentence.en and "extrapolated" not in misses.sentence.en
    five = misses.by_horizon[1]
    assert (five.years, five.half, five.nineteen_in_twenty) == pytest.approx((5, 0.0171, 0.0497), rel=0.01)
    assert past_misses(SCB2026) is None

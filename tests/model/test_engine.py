import math
from dataclasses import replace
from decimal import Decimal, getcontext

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from popproj.model import engine
from popproj.model.arrays import MEN, WOMEN
from popproj.model.assumptions import Assumptions, Fertility, Migration, Mortality
from popproj.model.baseline import History
from popproj.model.projection import all_groups, project_freely
from popproj.model.step import staying
from tests.checks import assert_accounts_balance
from tests.toy import toy_baseline


def scalar_year(before, f, m, immigration, e, boys_share):
    """SCB's formulas (BE0401, 2009–2060), one cell at a time, with losses as start less end."""
    groups, _, ages = before.shape
    after, deaths, emigrants = (np.zeros_like(before) for _ in range(3))
    births = np.zeros((groups, ages))

    def count(g, s, x, start, end):
        z = m[s, x] + e[g, s, x]
        after[g, s, x] += end
        deaths[g, s, x] += (start - end) * m[s, x] / z
        emigrants[g, s, x] += (start - end) * e[g, s, x] / z

    for g, s, x in np.ndindex(before.shape):
        z = m[s, x] + e[g, s, x]
        residents = (before[g, s, x - 1] if x else 0) + (before[g, s, x] if x == ages - 1 else 0)
        arrivals = immigration[g, s, x]
        count(g, s, x, residents, residents * math.exp(-z))
        count(g, s, x, arrivals, arrivals * (1 - math.exp(-z)) / z)
        if s == WOMEN:
            exposure = residents * (1 - math.exp(-z)) / z + arrivals / z + arrivals * (math.exp(-z) - 1) / z**2
            births[g, x] = exposure * f[g, x]
    for s, share in ((WOMEN, 1 - boys_share), (MEN, boys_share)):
        z = m[s, 0] + e[0, s, 0]
        count(0, s, 0, births.sum() * share, births.sum() * share * (1 - math.exp(-z)) / z)
    return after, births, deaths, emigrants


@pytest.mark.parametrize("groups", [1, 2, 7])
def test_the_engine_equals_a_scalar_transcription_of_the_formulas(groups):
    baseline = toy_baseline(groups, years=4)
    main, population = baseline.main, baseline.population
    run = project_freely(baseline, main)
    for t in range(4):
        rates = main.fertility.rates[t], main.mortality.rates[t, 0], main.migration.immigration[t]
        population, *flows = scalar_year(population, *rates, main.migration.emigration[t], baseline.boys_share)
        np.testing.assert_allclose(run.population[t + 1], population, rtol=1e-8)
        for got, expected in zip((run.births, run.deaths, run.emigrants), flows, strict=True):
            np.testing.assert_allclose(got[t], expected, rtol=1e-7)


def test_a_closed_population_settles_at_lotkas_growth_rate():
    baseline = toy_baseline(1, years=1)
    f, m = baseline.main.fertility.rates[0, 0], baseline.main.mortality.rates[0, 0, WOMEN]
    held = Assumptions(baseline.main.fertility, baseline.main.mortality, baseline.main.migration.stopped()).over(1200)
    totals = project_freely(baseline, held).population.sum(axis=(1, 2, 3))

    alive = (1 - np.exp(-m[0])) / m[0] * np.exp(-np.cumsum(m[1:-1]) + m[1:-1])
    daughters = (1 - baseline.boys_share) * f[1:-1] * alive * (1 - np.exp(-m[1:-1])) / m[1:-1]
    rate = brentq(lambda r: daughters @ np.exp(-r * np.arange(1, len(m) - 1)) - 1, -0.1, 0.1, xtol=1e-14)
    assert math.log(totals[-1] / totals[-2]) == pytest.approx(rate, abs=1e-8)


@pytest.mark.parametrize("z", [1e-300, 1e-17, 1e-12, 1e-8, 9.9e-5, 1.01e-4, 1e-2, 1, 50])
def test_times_at_risk_are_accurate_as_rates_go_to_zero(z):
    getcontext().prec = 700
    exact, survival = Decimal(z), (-Decimal(z)).exp()
    expected = [survival, (1 - survival) / exact, 1 / exact + (survival - 1) / exact**2]
    np.testing.assert_allclose(np.ravel(staying(np.array([z]))), np.array(expected, float), rtol=1e-11, atol=1e-16)


factors = st.sampled_from([0, 1e-12, 0.3, 1, 4, 60])


@given(st.integers(1, 4), st.sampled_from(["competing-risks", "death-risks"]), factors, factors, factors, factors)
def test_accounts_balance_and_nothing_is_negative(groups, convention, births, deaths, arrivals, departures):
    baseline = toy_baseline(groups, years=6, convention=convention)
    main = baseline.main
    scaled = Assumptions(
        Fertility(main.fertility.rates * births),
        Mortality(main.mortality.rates * deaths),
        Migration(main.migration.immigration * arrivals, main.migration.emigration * departures),
    )
    assert_accounts_balance(project_freely(baseline, scaled), baseline.boys_share)


@given(st.lists(st.integers(0, 99), min_size=2, max_size=4), st.sampled_from(["competing-risks", "death-risks"]))
def test_a_batch_equals_its_single_runs(seeds, convention):
    toys = [toy_baseline(years=5, seed=seed, convention=convention) for seed in seeds]
    singles = [engine.single(toy.population, toy.main, 0.5145, convention) for toy in toys]
    arrays = [np.concatenate(parts, axis=-1) for parts in zip(*(single[:5] for single in singles), strict=True)]
    together = engine.run(engine.Batch(*arrays, 0.5145, convention))
    for place, single in enumerate(singles):
        for whole, alone in zip(together, engine.run(single), strict=True):
            np.testing.assert_allclose(whole[..., place], alone[..., 0], rtol=1e-12)


def test_every_child_born_in_the_country_is_native():
    baseline = toy_baseline(3, years=1)
    run = project_freely(baseline, replace(baseline.main, migration=baseline.main.migration.stopped()))
    assert run.births[0, 1:].sum() > 0
    assert run.population[1, 1:, :, 0].sum() == 0


def test_everyones_death_rate_weighs_each_birth_group_by_its_exposure():
    rates, exposure = np.reshape([0.01, 0.05], (1, 2, 1, 1)), np.reshape([300.0, 100.0], (1, 2, 1, 1))
    assert all_groups(rates, exposure).item() == pytest.approx((3 + 5) / 400)


def test_death_rates_go_on_at_their_last_pace_but_a_jump_does_not_compound():
    mortality = Mortality(np.reshape([[0.100, 0.100], [0.098, 0.050]], (2, 1, 1, 2)))
    last = Mortality._carried_on(mortality.rates, 4)[-1].ravel()
    assert last == pytest.approx([0.098 * 0.98**2, 0.050 * 0.95**2])


def test_the_latest_observation_is_from_no_later_than_the_year_asked_for():
    history = History(2020, {"tfr": np.array([1.7, np.nan, 1.5])})
    assert [history.latest("tfr", year) for year in (2019, 2020, 2021, 2022)] == [None, 1.7, 1.7, 1.5]

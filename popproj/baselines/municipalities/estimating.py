"""The 290 municipalities as parts of Sweden, estimated from their bundled figures. docs/places.md has the method."""

import numpy as np

from popproj.baselines.area.bundled import build_bundled
from popproj.baselines.area.method import LATEST
from popproj.baselines.area.nation import FIRST_YEAR, OPEN_AGE
from popproj.baselines.area.totals import line_through
from popproj.baselines.catalogue import load_baseline
from popproj.baselines.municipalities import figures as bundled
from popproj.baselines.municipalities.figures import BASE_YEAR, figures
from popproj.baselines.municipalities.vital_levels import fertility_ratios, mortality_ratios
from popproj.baselines.places import find_place
from popproj.methods.cohort_drift import drift_of
from popproj.methods.moving import moving_rate
from popproj.model.arrays import NATIVE, TINY, Array
from popproj.model.baseline import Baseline
from popproj.model.parts import Habits, Parts
from popproj.model.projection import Projection, project_freely
from popproj.subareas import estimates
from popproj.subareas.course import course_of

IMMIGRATION_POWER = 0.7
"""Immigrants per inhabitant rise with a municipality's foreign-born share to about this power, as in 2020-2024."""
_USUAL_SIZE = 30_000
"""Some 5 % leave a municipality for another in a year, whatever its size, which is `moving_rate` at this size."""


def estimate_parts() -> Parts:
    sweden = load_baseline(bundled.ROUND)
    codes = tuple(figures("totals").index)
    main = project_freely(sweden, sweden.main)
    fuller = {codes.index(code): build_bundled(name, LATEST) for code, name in bundled.FULLER.items()}
    population = _population(sweden, fuller)
    people = population.sum(axis=(0, 1))
    trend = _trends()

    fertility = fertility_ratios(population, main)
    mortality = mortality_ratios(population, main)
    immigration = estimates.immigration_weights(population, IMMIGRATION_POWER)
    drift = drift_of(people.T, people.sum(axis=1), trend).T
    rate = np.repeat(moving_rate(_USUAL_SIZE, len(people))[:, None], len(codes), axis=1)
    for place, own in fuller.items():
        run = project_freely(own, own.main)
        fertility[:, place] = _ratio(run.fertility_rate[0], main.fertility_rate[0])
        mortality[..., place] = _ratio(run.death_rate[0], main.death_rate[0])
        drift[:OPEN_AGE, place] = _net_rate(run)[:OPEN_AGE] - _net_rate(main)[:OPEN_AGE]
        rate[:, place] *= _moving_out(run) / (rate[:, place] @ people[:, place])
        immigration[..., place] = _share_of_immigrants(run, main)

    between = estimates.moves_between(population, immigration, drift, rate, main)
    habits = Habits(fertility, mortality, immigration, *between)
    course = course_of(population, habits, trend, main, sweden.boys_share)
    return Parts(sweden, codes, tuple(find_place(code).name for code in codes), population, habits, course)


def _population(sweden: Baseline, fuller: dict[int, Baseline]) -> Array:
    """[group, sex, age, part]: the counted ages, divided by sex and birth group so as to sum to Sweden's cells."""
    national = sweden.population
    totals = figures("totals")[BASE_YEAR].to_numpy()
    population = np.zeros((*national.shape, len(totals)))
    for place, own in fuller.items():
        population[..., place] = _with_all_ages(own.population, national)
    others = ~np.isin(np.arange(len(totals)), list(fuller))
    rest = np.maximum(national - population.sum(axis=-1), 0)
    # SCB's noise leaves the totals a few persons from Sweden's. Spread evenly, they change no rounded total.
    totals = totals[others] + (rest.sum() - totals[others].sum()) / others.sum()

    ages = _with_all_ages(figures("population_2025_by_age").to_numpy()[others], national.sum(axis=(0, 1))).T
    people = estimates.fitted(np.stack([ages, ages]), rest.sum(axis=0), totals)
    foreign = _foreign_born()[others]
    abroad = estimates.born_abroad(people, rest[NATIVE + 1], foreign * rest[NATIVE + 1].sum() / foreign.sum())
    population[..., others] = people - abroad, abroad
    return population


def _with_all_ages(counts: Array, national: Array) -> Array:
    """Counts that end at OPEN_AGE, with that age divided as in Sweden."""
    oldest = national[..., OPEN_AGE:] / national[..., OPEN_AGE:].sum(axis=-1, keepdims=True)
    return np.concatenate([counts[..., :OPEN_AGE], counts[..., OPEN_AGE:] * oldest], axis=-1)


def _foreign_born() -> Array:
    """[part]: each municipality's share at the last count, times its population in the base year."""
    totals = figures("totals")
    counted = figures("foreign_born")[bundled.FOREIGN_BORN_YEAR]
    then = totals[bundled.FOREIGN_BORN_YEAR]
    shares = (counted / then).fillna(bundled.FOREIGN_BORN_UNPLACED / then[counted.isna()].sum())
    return (shares * totals[BASE_YEAR]).to_numpy()


def _trends() -> Array:
    totals = figures("totals").reindex(columns=range(FIRST_YEAR, BASE_YEAR + 1)).to_numpy()
    return np.array([line_through(own, totals.sum(axis=0), BASE_YEAR).rate for own in totals])


def _ratio(own: Array, national: Array) -> Array:
    """By Sweden's ages. The oldest have the ratio of the area's last single age."""
    ages = np.minimum(np.arange(national.shape[-1]), OPEN_AGE - 1)
    return np.where(national[..., ages] > 0, own[..., ages] / (national[..., ages] + TINY), 1)


def _net_rate(run: Projection) -> Array:
    """[age]: net migration in the first year, for each person who is there before any moves within Sweden."""
    net = (run.immigrants[0] - run.emigrants[0]).sum(axis=(0, 1))
    before = (run.population[1] + run.deaths[0]).sum(axis=(0, 1)) - net
    before[0] /= 2
    return np.asarray(net / (before + 1))


def _moving_out(run: Projection) -> float:
    """The persons who leave an area for the rest of Sweden in the first year."""
    within = run.assumptions.migration.domestic_out_share
    assert within is not None
    return float((run.emigrants[0] * within[0]).sum())


def _share_of_immigrants(run: Projection, main: Projection) -> Array:
    """[group, 1, 1]: an area's share of those who come to Sweden from abroad."""
    within = run.assumptions.migration.domestic_in_share
    assert within is not None
    own, national = (
        cells.sum(axis=(1, 2), keepdims=True) for cells in (run.immigrants[0] * (1 - within[0]), main.immigrants[0])
    )
    return np.asarray(own / national)

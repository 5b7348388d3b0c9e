"""An area's population in the years that its files lack: between two counts, or before the only one."""

import numpy as np

from popproj.baselines.area.nation import AGES, FIRST_YEAR, Nation
from popproj.methods.cohort_drift import drift_of
from popproj.methods.moving import moving_rate
from popproj.model.arrays import TINY, Array
from popproj.model.step import aged

TRACED_YEARS = 5


def bridge(population: Array, death_rate: Array) -> None:
    """Fill the years between the first and the last: each cohort dies at national rates, and moves evenly."""
    span = len(population) - 1
    survived = [population[0]]
    for rates in death_rate[1:]:
        survived.append(aged(survived[-1][None])[0] * np.exp(-rates))
    moved = population[-1] - survived[-1]
    for year in range(1, span):
        change = np.zeros_like(moved)
        change[:, : year - span - 1] = moved[:, span - year : -1]
        # Children who were born in the gap have been there since their birth.
        population[year] = np.maximum(survived[year] + change * np.where(year > AGES, 1, year / span), 0)


def traced_back(base: Array, nation: Nation, trend: float, totals: Array) -> Array:
    """[year, sex, age] for the TRACED_YEARS before the base year, as places with such ages and such a trend have moved.

    The area's rates are then found as for any other. `totals` is by [year], and each year that has one sums to it.
    """
    last = nation.base_year - FIRST_YEAR
    drift = drift_of(base.sum(axis=0)[None], nation.population[last].sum(axis=0), np.array([trend]))[0]
    mobility = moving_rate(base.sum())
    years = [base]
    for t in range(last, last - TRACED_YEARS, -1):
        later = years[-1]
        national = nation.population[t]
        # The open age mixes many cohorts, so the two oldest ages keep their share of Sweden's.
        before = later * nation.population[t - 1] / (national + TINY)
        before[:, :-2] = (later / (1 + drift) / (national + TINY))[:, 1:-1] * nation.population[t - 1, :, :-2]
        if np.isfinite(totals[t - 1]):
            movers = before * np.roll(mobility, -1)
            before += movers * np.clip((totals[t - 1] - before.sum()) / (movers.sum() + TINY), -1, 1)
        years.append(before)
    return np.array(years[:0:-1])

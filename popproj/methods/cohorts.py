"""Fertility by birth cohort: from calendar years to cohorts and back, and SCB's completion of unfinished cohorts.

Here the age axis covers only the fertile ages. Age is age at the end of the year, so a cohort is a diagonal.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from popproj.methods.published import table
from popproj.model.arrays import TINY, Array

FIRST_AGE, LAST_AGE = 14, 49
AGES = np.arange(FIRST_AGE, LAST_AGE + 1)
YOUNGEST_TELLING_AGE = 21
"""A younger cohort's births say little about its end. In 1985 SCB gave those the curve of the women born in 1964."""
EXTREME_SHIFT = 2.0
"""Years by which the early and the late curve differ from the latest age pattern. SCB's own were not printed."""


def fertile(rates: Array) -> Array:
    """[..., fertile age] from [..., age]. The few births outside the fertile ages count at the nearest one."""
    inside = np.zeros((*rates.shape[:-1], len(AGES)))
    kept = rates[..., FIRST_AGE : LAST_AGE + 1]
    inside[..., : kept.shape[-1]] = kept
    inside[..., 0] += rates[..., :FIRST_AGE].sum(axis=-1)
    inside[..., -1] += rates[..., LAST_AGE + 1 :].sum(axis=-1)
    return inside


def pattern_of(rates: Array) -> Array:
    """The rates as shares of their sum over age."""
    shares: Array = rates / (rates.sum(axis=-1, keepdims=True) + TINY)
    return shares


def mean_age(rates: Array) -> Array:
    """Mothers' mean exact age. Those aged x at the end of the year give birth at x on average."""
    return np.asarray(pattern_of(rates) @ AGES)


def postponed(pattern: Array, years: float) -> Array:
    """The age pattern moved to higher ages, or to lower ones if `years` is negative."""
    return pattern_of(np.interp(AGES - years, AGES, pattern, left=0, right=0))


def by_cohort(period: Array) -> Array:
    """[cohort, age] from [year, age], starting with those of the last fertile age in the first year.

    Ages that a cohort passes before the first year or after the last are NaN.
    """
    year, age = np.indices(period.shape)
    cohorts = np.full((len(period) + len(AGES) - 1, len(AGES)), np.nan)
    cohorts[year + len(AGES) - 1 - age, age] = period
    return cohorts


def by_period(cohorts: Array) -> Array:
    """The inverse of `by_cohort`."""
    year, age = np.indices((len(cohorts) - len(AGES) + 1, len(AGES)))
    return np.asarray(cohorts[year + len(AGES) - 1 - age, age])


def past_rates(tfr: Mapping[int, float], years: range, next_rates: Array) -> Array:
    """[year, age], an estimate: each year's observed TFR, spread over the ages by published patterns.

    The pattern runs straight from one published year to the next, and on to `next_rates` in the year after `years`.
    A year without an observed TFR lies between its neighbours.
    """
    published = table("fertility_by_age").pivot(index="year", columns="age", values="rate").loc[: years.stop - 1]
    at = [*published.index, years.stop]
    patterns = pattern_of(np.vstack([published.to_numpy(), next_rates]))
    known = {year: tfr[year] for year in sorted(tfr) if year < years.stop} | {years.stop: next_rates.sum()}
    levels = np.interp(years, list(known), list(known.values()))
    return np.stack([levels * np.interp(years, at, shares) for shares in patterns.T], axis=1)


class Completed(NamedTuple):
    rates: Array
    """[age]"""
    early_weight: float
    """SCB's a: 1 if the remaining births follow the early curve, and 0 if they follow the late one."""


def complete_cohort(so_far: Array, total: float, early: Array, late: Array) -> Completed:
    """Solve TFR = Σ f(x ≤ z) + TFR · Σ (a · f0 + (1 − a) · f1)(x > z) for a, and fill in the ages above z.

    Where no a between the two curves gives `total`, the nearer curve is taken and the total gives way.
    """
    born = so_far.sum()
    z = len(so_far)
    left_early = early[z:].sum()
    left_late = late[z:].sum()
    weight = float(np.clip((left_late - 1 + born / (total + TINY)) / (left_late - left_early + TINY), 0, 1))
    to_come = weight * early[z:] + (1 - weight) * late[z:]
    reached = born / (1 - to_come.sum()) if born > 0 else 0.0
    return Completed(np.concatenate([so_far, reached * to_come]), weight)


def completed_cohorts(period: Array) -> Array:
    """[cohort, age], from those of the first fertile age in the first year to those of that age in the last.

    Each unfinished cohort is expected to end as the one before it. It needs as many years as there are fertile ages.
    """
    cohorts = by_cohort(period)[len(AGES) - 1 :]
    latest = pattern_of(period[-1])
    early = postponed(latest, -EXTREME_SHIFT)
    late = postponed(latest, EXTREME_SHIFT)
    for cohort in range(len(cohorts) - len(AGES) + 1, len(cohorts)):
        lived = len(cohorts) - cohort
        before = cohorts[cohort - 1]
        if AGES[lived - 1] >= YOUNGEST_TELLING_AGE:
            cohorts[cohort] = complete_cohort(cohorts[cohort, :lived], before.sum(), early, late).rates
        else:
            cohorts[cohort, lived:] = before[lived:]
    return cohorts

"""The pace at which death rates fall: Lee-Carter, SCB's simple trend estimate, and the stepping down of the pace.

Deaths and exposure are [sex, age, year], by single ages from 0. A pace is the yearly reduction as a fraction.
"""

from typing import Literal, NamedTuple

import numpy as np

from popproj.errors import InputError
from popproj.model.arrays import MEN, TINY, WOMEN, Array

Method = Literal["lee-carter", "trend"]

END_YEARS = 3
"""The trend estimate compares means of this many years, as single years are too much a matter of chance."""
FEWEST_YEARS = 2 * END_YEARS
SMOOTHED_AGES = 5
MOST_EMPTY_CELLS = 0.1
STEPPING_YEARS = 5


class LeeCarter(NamedTuple):
    """ln m(x, t) = a(x) + b(x) · k(t), with Σ b = 1 and Σ k = 0."""

    level: Array
    age_weight: Array
    time_index: Array

    @property
    def pace(self) -> Array:
        """[age]. SCB's slope of k is its range divided by the years less one."""
        index = self.time_index
        slope = np.ptp(index) / (len(index) - 1) * np.sign(index.argmax() - index.argmin())
        pace: Array = -np.expm1(self.age_weight * slope)
        return pace


def lee_carter(death_rate: Array) -> LeeCarter:
    """The unweighted fit to rates by [age, year], from the first singular vectors of their centred logarithms."""
    logarithm = np.log(death_rate)
    level = logarithm.mean(axis=1)
    by_age, size, by_year = np.linalg.svd(logarithm - level[:, None], full_matrices=False)
    total = by_age[:, 0].sum() + TINY
    return LeeCarter(level, by_age[:, 0] / total, size[0] * by_year[0] * total)


def simple_trend(deaths: Array, exposure: Array) -> float:
    """1 − (μ(j) / μ(i))^(1 / (j − i)) for one age group, from cells by [..., year].

    Both rates are weighted by the same exposure, so that ageing within the group is not taken for a trend.
    """
    ends = (slice(END_YEARS), slice(-END_YEARS, None))
    first, last = (deaths[..., end].sum(axis=-1) / (exposure[..., end].sum(axis=-1) + TINY) for end in ends)
    weights = exposure.sum(axis=-1)
    before = (first * weights).sum()
    after = (last * weights).sum()
    return float(1 - (after / before) ** (1 / (deaths.shape[-1] - END_YEARS))) if before and after else np.nan


def estimate_pace(deaths: Array, exposure: Array, method: Method, first_age: int, last_age: int) -> Array:
    """[sex, age up to `last_age`]. As at SCB, the ages below `first_age` share one simple trend for both sexes."""
    if deaths.shape[-1] < FEWEST_YEARS:
        raise InputError(
            f"The base period needs at least {FEWEST_YEARS} years, and has {deaths.shape[-1]}.",
            f"Basperioden behöver minst {FEWEST_YEARS} år, och har {deaths.shape[-1]}.",
        )
    chosen = slice(first_age, last_age + 1)
    estimate = _lee_carter_pace if method == "lee-carter" else _trend_pace
    pace = np.stack([estimate(deaths[sex, chosen], exposure[sex, chosen], first_age) for sex in (WOMEN, MEN)])
    young = simple_trend(deaths[:, :first_age], exposure[:, :first_age])
    return _smoothed(np.hstack([np.full((2, first_age), pace[:, 0].mean() if np.isnan(young) else young), pace]))


def _lee_carter_pace(deaths: Array, exposure: Array, first_age: int) -> Array:
    if (deaths == 0).mean() > MOST_EMPTY_CELLS or not (exposure > 0).all():
        raise InputError(
            f"Too many of the ages {first_age}–{first_age + len(deaths) - 1} have years without deaths or people for "
            "Lee-Carter. Choose fewer ages, a larger area or the simple trend.",
            f"För många av åldrarna {first_age}–{first_age + len(deaths) - 1} har år utan döda eller invånare för "
            "Lee-Carter. Välj färre åldrar, ett större område eller den enkla trenden.",
        )
    # A rate of zero has no logarithm, so half a death stands in.
    return lee_carter(np.where(deaths > 0, deaths, 0.5) / exposure).pace


def _trend_pace(deaths: Array, exposure: Array, first_age: int) -> Array:
    """Estimated for age 0, 1–4 and five-year groups, with straight lines between their middles."""
    ages = first_age + np.arange(len(deaths))
    group = ages // 5 + (ages > 0)
    members = [group == number for number in np.unique(group)]
    trends = np.array([simple_trend(deaths[member], exposure[member]) for member in members])
    middles = np.array([ages[member].mean() for member in members])
    known = np.isfinite(trends)
    if not known.any():
        raise InputError(
            "No age group has deaths in both the first and the last three years of the base period.",
            "Ingen åldersgrupp har döda under både de tre första och de tre sista åren i basperioden.",
        )
    return np.asarray(np.interp(ages, middles[known], trends[known]))


def _smoothed(pace: Array) -> Array:
    padded = np.pad(pace, [(0, 0), (SMOOTHED_AGES // 2,) * 2], mode="edge")
    return np.asarray(np.lib.stride_tricks.sliding_window_view(padded, SMOOTHED_AGES, axis=1).mean(axis=-1))


def stepped_down(pace: Array, share: Array, men_as_women_from: float) -> Array:
    """[year, sex, age] from [sex, age], at each year's share of it.

    Men move to women's pace over the five years up to `men_as_women_from`, a projected year counted from 1.
    """
    paces = np.repeat(pace[None], len(share), axis=0)
    alike = np.clip(1 + (np.arange(1, len(share) + 1) - men_as_women_from) / STEPPING_YEARS, 0, 1)[:, None]
    paces[:, MEN] += alike * (pace[WOMEN] - pace[MEN])
    stepped: Array = paces * share[:, None, None]
    return stepped


def remaining_share(paces: Array) -> Array:
    """[year, sex, age]: each year's death rate as a share of the first year's, by m(t) = m(t − 1) · (1 − pace)."""
    return np.concatenate([np.ones_like(paces[:1]), np.cumprod(1 - paces[1:], axis=0)])

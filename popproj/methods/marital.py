"""SCB's two-sex model of marital status, from its projection of 1986. Age is age at the end of the year."""

from typing import NamedTuple

import numpy as np

from popproj.model.arrays import MEN, TINY, WOMEN, Array
from popproj.model.step import aged

SINGLE = ("never_married", "widowed", "divorced")
STATUSES = (*SINGLE, "married")
NEVER_MARRIED, WIDOWED, DIVORCED, MARRIED = range(4)
FIRST_AGE, LAST_WEDDING_AGE = 15, 80


class Households(NamedTuple):
    single: Array
    """[status, sex, age]"""
    couples: Array
    """[his age, her age]. The married are only ever counted here, so married men equal married women."""

    @property
    def by_status(self) -> Array:
        """[status, sex, age], the married last."""
        return np.concatenate([self.single, _spouses(self.couples)[None]])


class MaritalRates(NamedTuple):
    marriage: Array
    """[his status, his age, her status, her age]: SCB's g."""
    divorce: Array
    """[his age, her age]: SCB's r."""
    mortality_index: Array
    """[status, sex, age]: SCB's I, which is 1 for the married."""


def _spouses(couples: Array) -> Array:
    """[sex, age]"""
    married = np.empty((2, len(couples)))
    married[MEN], married[WOMEN] = couples.sum(axis=1), couples.sum(axis=0)
    return married


def affinity(ages: int, gap: float, spread: float) -> Array:
    """[his age, her age]: an assumed bell around the mean years by which he is older, with long thin tails."""
    his, her = np.indices((ages, ages))
    return np.asarray((1 + ((his - her - gap) / spread) ** 2 / 5) ** -4 * (np.minimum(his, her) >= FIRST_AGE))


def paired(pattern: Array, men: Array, women: Array) -> Array:
    """The table nearest to `pattern` with these sums by row and by column. A sum that is NaN is free."""
    if np.isfinite(men).all() and np.isfinite(women).all():
        # Registers count a few more of one sex, whose spouses live elsewhere.
        total = min(men.sum(), women.sum())
        men = men * total / (men.sum() + TINY)
        women = women * total / (women.sum() + TINY)
    table = pattern * (np.isfinite(men)[:, None] | np.isfinite(women))
    for _ in range(100):
        table = table * np.nan_to_num(men / (table.sum(axis=1) + TINY), nan=1)[:, None]
        table = table * np.nan_to_num(women / (table.sum(axis=0) + TINY), nan=1)
    return table


def households_of(population: Array, shares: Array, likeness: Array) -> Households:
    """From [sex, age], and shares by [status, sex, age] that are NaN at the ages for which none are known."""
    counts = shares * population
    pattern = likeness * np.sqrt(np.outer(population[MEN], population[WOMEN])) / likeness.sum(axis=1).max()
    couples = paired(pattern, counts[MARRIED, MEN], counts[MARRIED, WOMEN])
    return _fitted_to(population, np.nan_to_num(counts[:MARRIED]), couples)


def propensities(start: Households, marrying: Array, likeness: Array) -> Array:
    """g = V / √(M · K), for weddings V that give the rates `marrying`, by [status, sex, age], in the first year."""
    ages = len(likeness)
    weddings = marrying * start.single * (np.arange(ages) <= LAST_WEDDING_AGE)
    table = paired(np.tile(likeness, (len(SINGLE),) * 2), weddings[:, MEN].ravel(), weddings[:, WOMEN].ravel())
    # A status that hardly anyone has at an age gives no evidence of a high propensity.
    men, women = (np.maximum(start.single[:, sex].ravel(), 1) for sex in (MEN, WOMEN))
    return np.asarray(table / np.sqrt(np.outer(men, women))).reshape(len(SINGLE), ages, len(SINGLE), ages)


def next_year(before: Households, rates: MaritalRates, death_risk: Array, population: Array) -> Households:
    """`death_risk` and the year's final `population`, both [sex, age], are the main projection's."""
    single = aged(before.single)
    couples = aged(aged(before.couples[None])[0].T[None])[0].T

    # p(i, x) = p(x) · I(i, x) / Σ w(k, x) · I(k, x)
    people = Households(single, couples).by_status
    mean_index = (people * rates.mortality_index).sum(axis=0) / (people.sum(axis=0) + TINY)
    risk = np.minimum(death_risk * rates.mortality_index / (mean_index + TINY), 1)
    p = risk[MARRIED, MEN, :, None]
    q = risk[MARRIED, WOMEN]

    # V = g · √(M · K). It can ask for more than there are of a scarce sex, and is then cut back.
    left = single * (1 - risk[:MARRIED])
    weddings = rates.marriage * np.multiply.outer(np.sqrt(single[:, MEN]), np.sqrt(single[:, WOMEN]))
    weddings *= np.minimum(left[:, MEN] / (weddings.sum(axis=(2, 3)) + TINY), 1)[..., None, None]
    weddings *= np.minimum(left[:, WOMEN] / (weddings.sum(axis=(0, 1)) + TINY), 1)
    left[:, MEN] -= weddings.sum(axis=(2, 3))
    left[:, WOMEN] -= weddings.sum(axis=(0, 1))

    left[WIDOWED, WOMEN] += (couples * p * (1 - q)).sum(axis=0)
    left[WIDOWED, MEN] += (couples * (1 - p) * q).sum(axis=1)
    both_alive = couples * (1 - p) * (1 - q)
    left[DIVORCED] += _spouses(rates.divorce * both_alive)
    left = np.maximum(left, 0)
    couples = both_alive * (1 - rates.divorce) + weddings.sum(axis=(0, 2))

    # What remains of the main projection's change is migration. Migrants have the statuses of those who stay.
    growth = population / np.maximum(left.sum(axis=0) + _spouses(couples), 0.5 * population + TINY)
    return _fitted_to(population, left, couples * np.sqrt(np.outer(growth[MEN], growth[WOMEN])))


def _fitted_to(population: Array, single: Array, couples: Array) -> Households:
    """With the sums by sex and age of the main projection. Whoever has no known status is never married."""
    couples = couples * np.minimum(population[MEN] / (couples.sum(axis=1) + TINY), 1)[:, None]
    couples = couples * np.minimum(population[WOMEN] / (couples.sum(axis=0) + TINY), 1)
    single = single.copy()
    single[NEVER_MARRIED] += 1e-9
    return Households(single / single.sum(axis=0) * np.maximum(population - _spouses(couples), 0), couples)


def project_statuses(start: Households, rates: MaritalRates, death_rate: Array, population: Array) -> Array:
    """[year, status, sex, age] from the base year on. `death_rate` and `population` start with the year after."""
    years = [start.by_status]
    for dying, people in zip(death_rate, population, strict=True):
        start = next_year(start, rates, -np.expm1(-dying), people)
        years.append(start.by_status)
    return np.array(years)

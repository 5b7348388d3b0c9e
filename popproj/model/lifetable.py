"""SCB's life table, and Brass's shift of it to a wanted life expectancy.

Here age is the last axis. Death rates go by age at the end of the year, so the year of life from one birthday to
the next takes half of each of two rates.
"""

import numpy as np

from popproj.model.arrays import TINY, Array

INFANT_AGE_AT_DEATH = 0.1


def survivors(death_rate: Array) -> Array:
    """l(x), the share alive at each birthday, from q(x) = 1 − exp(−(m(x) + m(x+1)) / 2)."""
    hazard = np.cumsum(death_rate, axis=-1)
    alive: Array = np.exp(0.5 * (death_rate + death_rate[..., :1]) - hazard)
    return alive


def life_expectancy(death_rate: Array, open_expectancy: Array | None = None, age: int = 0) -> Array:
    """e(x), the years that remain at a birthday."""
    return _years_left(survivors(death_rate), death_rate[..., -1], open_expectancy, age)


def _years_left(alive: Array, last_rate: Array, open_expectancy: Array | None, age: int = 0) -> Array:
    if open_expectancy is None:
        open_expectancy = 1 / np.maximum(last_rate, 0.05)
    # Those who die live half of their last year, and infants a tenth of it.
    lived = alive[..., age:] @ np.ones(alive.shape[-1] - age, alive.dtype) - 0.5 * (alive[..., age] + alive[..., -1])
    if age == 0:
        lived -= (0.5 - INFANT_AGE_AT_DEATH) * (alive[..., 0] - alive[..., 1])
    remaining: Array = lived + alive[..., -1] * open_expectancy
    return remaining / (alive[..., age] + TINY)


def odds_of_death(death_rate: Array) -> Array:
    """The odds of having died by the end of the year in which each age is reached."""
    hazard = np.cumsum(death_rate, axis=-1) - 0.5 * death_rate[..., :1]
    return np.asarray(np.expm1(np.minimum(hazard, 60.0)))


def _with_age_before(operation: np.ufunc, values: Array) -> Array:
    """`operation(values(x), values(x − 1))`. The caller fills in age 0, so all tables can be taken end to end."""
    flat = values.ravel()
    result = np.empty(values.shape, values.dtype)
    operation(flat[1:], flat[:-1], out=result.ravel()[1:])
    return result


def life_expectancy_from(odds: Array, open_expectancy: Array | None) -> Array:
    """`life_expectancy(rates_from(odds))`, without a logarithm and an exponential for every age.

    The share alive at the end of the year in which age x is reached is 1 / (1 + odds(x)). The birthday lies halfway
    through that year's hazard, so l(x) is the geometric mean of two such shares.
    """
    born_per_survivor = odds + 1
    alive = _with_age_before(np.multiply, born_per_survivor)
    alive[..., 0] = 1
    np.reciprocal(np.sqrt(alive, out=alive), out=alive)
    return _years_left(alive, np.log(born_per_survivor[..., -1] / born_per_survivor[..., -2]), open_expectancy)


def brass_shift(death_rate: Array, shift: Array) -> Array:
    """The death rates after adding `shift` to the log odds of having died by each age (twice Brass's alpha)."""
    return rates_from(np.exp(shift)[..., None] * odds_of_death(death_rate))


def rates_from(odds: Array) -> Array:
    """The inverse of `odds_of_death`."""
    hazard = np.log1p(odds)
    rates = _with_age_before(np.subtract, hazard)
    rates[..., 0] = 2 * hazard[..., 0]
    return rates


def shifted_to(death_rate: Array, wanted: Array, open_expectancy: Array | None = None) -> Array:
    """The death rates, shifted on Brass's logit scale until life expectancy at birth is as wanted."""
    return brass_shift(death_rate, shift_to(death_rate, wanted, open_expectancy))


def shift_to(death_rate: Array, wanted: Array, open_expectancy: Array | None = None) -> Array:
    """The shift that gives a life expectancy at birth, or comes nearest to it."""
    reached = life_expectancy(death_rate, open_expectancy)
    shift = np.zeros_like(wanted)
    slope = np.full_like(wanted, -9.0)  # years per unit of shift in a modern life table; secants refine it
    for _ in range(30):
        if np.abs(wanted - reached).max() < 1e-6:
            break
        move = np.clip(shift + np.clip((wanted - reached) / slope, -1.5, 1.5), -12, 12) - shift
        shift = shift + move
        before = reached
        reached = life_expectancy(brass_shift(death_rate, shift), open_expectancy)
        moved = np.abs(move) > 1e-9
        slope = np.where(moved, np.minimum((reached - before) / np.where(moved, move, 1), -0.05), slope)
    return shift

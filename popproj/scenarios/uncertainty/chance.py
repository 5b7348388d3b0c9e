"""The chance of single births, deaths and moves, which is much of the uncertainty in a small area."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from popproj.model.arrays import MEN, NATIVE, TINY, WOMEN, Array
from popproj.model.step import Year


class QuickDraws:
    """Stands in for a generator: counts with the right mean at a fraction of the cost.

    The variance is nearly right too, but up to half too low for a mean near 1.
    """

    def __init__(self, random: np.random.Generator) -> None:
        self._random = random

    def poisson(self, mean: Array) -> Array:
        return self._rounded(mean, mean, mean)

    def binomial(self, people: NDArray[Any], risk: Array | float) -> Array:
        mean = people * risk
        return self._rounded(mean, mean * (1 - risk), np.minimum(mean, people - mean))

    def _rounded(self, mean: Array, variance: Array, room: Array) -> Array:
        """A uniform number over a whole width w keeps its mean when it is rounded, and has a variance near w² / 12."""
        width = np.floor(np.minimum(np.sqrt(12 * variance), 2 * room) + 1)
        return np.asarray(np.rint(mean + width * (self._random.random(mean.shape) - 0.5)))


def whole_persons(population: Array, paths: int, random: np.random.Generator) -> Array:
    """[group, sex, age, path]: rounded up or down at random, so that no sum by sex and age is off by a whole person."""
    by_age = np.moveaxis(population, 0, -1)
    counted = np.floor(by_age.cumsum()[:, None] + random.random(paths))
    return np.asarray(np.moveaxis(np.diff(counted, axis=0, prepend=0).reshape(*by_age.shape, paths), -2, 0))


def by_chance(residents: Array, expected: Year, boys_share: float, random: np.random.Generator | QuickDraws) -> Year:
    """A year in whole persons, with the expected year as its mean. Only someone who is there can die or leave."""
    births = random.poisson(expected.births)
    immigrants = random.poisson(expected.immigrants)
    newborns = births.sum(axis=(0, 1))
    boys = random.binomial(newborns, boys_share)
    present: NDArray[Any] = residents.astype(int) + immigrants
    present[NATIVE, MEN, 0] += boys
    present[NATIVE, WOMEN, 0] += newborns - boys

    losses = expected.deaths + expected.emigrants
    lost: NDArray[Any] = random.binomial(present, np.clip(losses / (losses + expected.population + TINY), 0, 1))
    deaths = random.binomial(lost, np.clip(expected.deaths / (losses + TINY), 0, 1))
    counts = (present - lost, births, deaths, immigrants, lost - deaths)
    return Year._make([*(count.astype(residents.dtype, copy=False) for count in counts), expected.exposure])

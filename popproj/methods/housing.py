"""How building more or less than in the past moves people. `benchmarks/housing.py` estimates the constants."""

import numpy as np

from popproj.model.arrays import TINY, Array

PERSONS_PER_DWELLING = 0.7
"""Net moves in for each dwelling beyond the past pace. Its other residents come from within the area."""
NEWCOMERS_AGES = {0: 10, 6: 8, 16: 3, 20: 14, 25: 17, 30: 12, 35: 15, 45: 8, 55: 6, 65: 6, 80: 1}
"""The first age of each group, and its per cent of those moves. The last group ends at 89."""
IN_A_HOUSE, IN_A_FLAT = 2.6, 1.8
"""Persons per household in Sweden in 2025, from SCB."""
ADULTS_PER_DWELLING = 1.63
"""Persons aged 20 or more per household in Sweden in 2025: SCB's 2.1 persons times their share of the population."""


def extra_movers(built: Array, pace: float, houses: Array | None = None, past_houses: float | None = None) -> Array:
    """[year]: the net moves that follow from `built` in place of `pace`, at one person per dwelling of the past mix.

    `houses` and `past_houses` are shares. An unknown past mix is taken to be that of the programme as a whole.
    """
    if houses is None:
        return built - pace
    if past_houses is None:
        past_houses = float(built @ houses / (built.sum() + TINY))
    size, past_size = (IN_A_FLAT + share * (IN_A_HOUSE - IN_A_FLAT) for share in (houses, past_houses))
    return np.asarray(built * size / past_size - pace)


def with_newcomers(arrivals: Array, movers: Array, usual: Array) -> Array:
    """`arrivals` by [year, group, sex, age] with `movers` more a year, of the newcomers' ages. No cell goes negative.

    Within an age, the sexes and birth groups are as among the `usual` arrivals.
    """
    firsts = np.array([*NEWCOMERS_AGES, 90])
    widths = np.diff(firsts)
    by_age = np.repeat(np.array(list(NEWCOMERS_AGES.values())) / widths, widths)
    ages = np.bincount(np.minimum(np.arange(len(by_age)), arrivals.shape[-1] - 1), by_age, arrivals.shape[-1])
    within_age = (usual + TINY) / (usual + TINY).sum(axis=(1, 2), keepdims=True)
    return np.asarray(np.maximum(arrivals + movers[:, None, None, None] * within_age * ages / ages.sum(), 0))

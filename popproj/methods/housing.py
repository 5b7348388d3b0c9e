"""Who lives in a new home, and how building more or less than a projection holds moves people.

`benchmarks/housing.py` estimates the newcomers, and `benchmarks/new_homes.py` the households of new homes.
"""

from typing import Literal

import numpy as np

from popproj.methods.age_splitting import split
from popproj.methods.moving import moving_rate
from popproj.model.arrays import TINY, Array

HomeKind = Literal["houses", "flats"]

PERSONS_PER_DWELLING = 0.7
"""Net moves in for each dwelling beyond the neutral pace. Its other residents come from within the area."""
NEWCOMERS_AGES = {0: 10, 6: 8, 16: 3, 20: 14, 25: 17, 30: 12, 35: 15, 45: 8, 55: 6, 65: 6, 80: 1}
"""The first age of each group, and its per cent of those moves."""
NEW_HOUSEHOLD_AGES = (0, 1, 6, 10, 13, 16, 19, 25, 45, 65, 80)
NEW_HOUSEHOLDS: dict[HomeKind, tuple[float, ...]] = {
    "houses": (0.098, 0.572, 0.260, 0.114, 0.096, 0.089, 0.182, 1.527, 0.363, 0.035, 0.003),
    "flats": (0.052, 0.167, 0.073, 0.040, 0.035, 0.037, 0.198, 1.074, 0.237, 0.059, 0.008),
}
"""Persons per new home in the groups that start at NEW_HOUSEHOLD_AGES, as the City of Stockholm assumes them."""
IN_A_HOUSE, IN_A_FLAT = 2.6, 1.8
"""Persons per household in all of Sweden's houses and flats in 2025, from SCB."""
_END_OF_LAST_GROUP = 90


def new_household(kind: HomeKind, open_age: int = 100) -> Array:
    """[age]: the persons in one new home at the end of the year in which it is completed, wherever they come from."""
    group = np.searchsorted(NEW_HOUSEHOLD_AGES, np.arange(_END_OF_LAST_GROUP), side="right") - 1
    # Within a group, the ages at which people move most often are the commonest.
    return _up_to(open_age, split(np.array(NEW_HOUSEHOLDS[kind]), group, moving_rate(1, len(group))))


def newcomers_ages(open_age: int) -> Array:
    """[age]: the shares of those whom extra dwellings of an area's usual mix bring to it."""
    widths = np.diff([*NEWCOMERS_AGES, _END_OF_LAST_GROUP])
    by_age = np.repeat(np.array(list(NEWCOMERS_AGES.values())) / widths, widths)
    return _up_to(open_age, by_age / by_age.sum())


def _up_to(open_age: int, by_age: Array) -> Array:
    return np.asarray(np.bincount(np.minimum(np.arange(len(by_age)), open_age), by_age, open_age + 1), float)


def house_for_flat(usual_houses: float, open_age: int) -> Array:
    """[age]: what a house in place of a flat adds, in households of a mix with the share `usual_houses`."""
    house = new_household("houses", open_age)
    flat = new_household("flats", open_age)
    return np.asarray((house - flat) / (flat + usual_houses * (house - flat)).sum())


def houses_implied_by(household_size: float) -> float:
    """The share of houses at which Sweden's houses and flats would have this many persons per household."""
    return float(np.clip((household_size - IN_A_FLAT) / (IN_A_HOUSE - IN_A_FLAT), 0, 1))


def weighed_by_size(built: Array, houses: Array, past_houses: float | None) -> Array:
    """[year]: `built` as dwellings of the past mix, by the sizes of Sweden's households.

    `houses` and `past_houses` are shares. An unknown past mix is taken to be that of the programme as a whole.
    """
    if past_houses is None:
        past_houses = float(built @ houses / (built.sum() + TINY))
    size, past_size = (IN_A_FLAT + share * (IN_A_HOUSE - IN_A_FLAT) for share in (houses, past_houses))
    return np.asarray(built * size / past_size)


def with_newcomers(arrivals: Array, newcomers: Array, usual: Array) -> Array:
    """`arrivals` by [year, group, sex, age] with `newcomers` by [year, age] added. No cell goes negative.

    Within an age, the sexes and birth groups are as among the `usual` arrivals.
    """
    within_age = (usual + TINY) / (usual + TINY).sum(axis=(1, 2), keepdims=True)
    return np.asarray(np.maximum(arrivals + newcomers[:, None, None] * within_age, 0))

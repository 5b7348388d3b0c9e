"""The ages of those who move in an event. All the figures here are popproj's assumptions, and rest on no table."""

import numpy as np

from popproj.model.arrays import Array

OLDEST = 120
PROFILES: dict[str, dict[tuple[int, int], int]] = {
    "workers": {
        (0, 5): 12,
        (6, 15): 13,
        (16, 19): 2,
        (20, 24): 8,
        (25, 34): 36,
        (35, 44): 18,
        (45, 54): 8,
        (55, 64): 3,
    },
    "students": {(19, 21): 50, (22, 24): 32, (25, 29): 18},
    "retirees": {(60, 64): 20, (65, 69): 45, (70, 74): 22, (75, 84): 13},
}
"""Per cent by first and last age."""
_THINNING = (70, 100, OLDEST), (1, 0.02, 0.0001)
"""A range is filled evenly up to 70, and ever more thinly after that, so that `65+` brings few centenarians."""


def profile_weights(profile: str, ages: int) -> Array:
    """[age], summing to 1."""
    weights = np.zeros(OLDEST + 1)
    for (first, last), share in PROFILES[profile].items():
        weights[first : last + 1] = share / (last + 1 - first)
    return _up_to_open_age(weights, ages)


def range_weights(first: int, last: int | None, ages: int) -> Array:
    """[age], summing to 1."""
    age = np.arange(OLDEST + 1)
    return _up_to_open_age(np.interp(age, *_THINNING) * (age >= first) * (last is None or age <= last), ages)


def _up_to_open_age(weights: Array, ages: int) -> Array:
    return np.asarray(np.bincount(np.minimum(np.arange(len(weights)), ages - 1), weights, ages) / weights.sum())

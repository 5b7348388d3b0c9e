"""Who moves into a new home of each kind, and how soon they move on."""

import numpy as np

from popproj.methods.housing import new_household
from popproj.methods.moving import moving_rate
from popproj.model.arrays import Array

_ASSUMED = {"student": (1.1, 23, 2.5), "senior": (1.2, 81, 7)}
"""Persons per home, and the mean and standard deviation of their ages. These have no source."""
_MOBILITY = {"houses": 0.3, "flats": 1.0, "senior": 0.3}
"""Assumed, against the usual rate of moving within a municipality."""
_STUDENTS_LEAVING = ((22, 28), (0.2, 0.6))


def household_of(kind: str, open_age: int) -> Array:
    """[age]: the persons in one home when they have just moved in."""
    if kind not in _ASSUMED:
        return new_household("houses" if kind == "houses" else "flats", open_age)
    (persons, mean, spread) = _ASSUMED[kind]
    ages = np.arange(open_age + 1)
    weights = np.exp(-0.5 * ((ages - mean) / spread) ** 2) * (ages >= 19)
    return np.asarray(persons * weights / weights.sum())


def leaving_of(kind: str, open_age: int) -> Array:
    """[age]: the share who move to another home in the municipality in a year."""
    if kind == "student":
        return np.interp(np.arange(open_age + 1), *_STUDENTS_LEAVING)
    return _MOBILITY[kind] * moving_rate(1, open_age + 1)

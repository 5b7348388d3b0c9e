"""How a place's cohorts change through moves, told from one year's ages and the long trend alone.

A cohort's drift is how much faster it grows in a year than the same cohort does in the whole that the place is part of.
It is a regression on four traits of the place, with coefficients that vary smoothly by age. The first trait is the
slope of the place's own age profile: where students come and go, the profile stays and the cohorts pass through it.
"""

import numpy as np

from popproj.methods.published import table
from popproj.model.arrays import TINY, Array

TRAITS = ("profile_slope", "trend", "aged_20_24", "aged_25_34")
KNOTS = (1, 7, 17, 20, 23, 26, 32, 45, 65, 85)
"""The ages at which the coefficients are estimated. They change evenly between these."""
_SMOOTHING = ((0, 14, 18, 24, 32, 45, 100), (2, 2, 0.7, 0.9, 2, 3, 4))
"""Ages, and the years of age over which a profile is smoothed there. The student peak is left sharp."""
_FEW = 3.0
"""Persons added to both sides of a ratio, so that a place with next to nobody looks like the whole."""
_MOST_TREND = 0.03
_MOST_DRIFT = (-0.35, 0.8)
_PROFILE_STAYS = ((15, 19, 30, 38), (0.3, 1, 1, 0))
"""Ages, and how far a district's age profile stays at each, whatever its cohorts were."""


def smoothed(counts: Array) -> Array:
    """[..., age]"""
    ages = np.arange(counts.shape[-1])
    kernel = np.exp(-0.5 * ((ages[:, None] - ages) / np.interp(ages, *_SMOOTHING)) ** 2)
    return np.asarray(counts @ (kernel / kernel.sum(axis=0)))


def traits_of(people: Array, whole: Array, trend: Array) -> Array:
    """[place, age, trait], from `people` by [place, age] and the yearly change in the log of each place's share."""
    usual = people.sum(axis=1, keepdims=True) * whole / (whole.sum() + TINY)

    def excess(first: int, last: int) -> Array:
        own, expected = (each[:, first : last + 1].sum(axis=1, keepdims=True) + _FEW for each in (people, usual))
        return np.asarray(np.log(own / expected))

    profile = np.log((smoothed(people) + _FEW) / (smoothed(usual) + _FEW))
    slope = np.diff(profile, axis=1, prepend=profile[:, :1])
    traits = slope, np.clip(trend, -_MOST_TREND, _MOST_TREND)[:, None], excess(20, 24), excess(25, 34)
    return np.stack(np.broadcast_arrays(*traits), axis=-1)


def between_knots(ages: int) -> Array:
    """[age, knot]: each knot's weight at each age."""
    return np.stack([np.interp(np.arange(ages), KNOTS, row) for row in np.eye(len(KNOTS))], axis=1)


def drift_of(people: Array, whole: Array, trend: Array) -> Array:
    """[place, age], by the age at the year's end."""
    coefficients = between_knots(len(whole)) @ table("cohort_drift")[list(TRAITS)].to_numpy()
    drift = (traits_of(people, whole, trend) * coefficients).sum(axis=-1)
    return np.asarray(np.clip(drift, *_MOST_DRIFT))


def district_drift(people: Array, whole: Array, trend: Array) -> Array:
    """[district, age]. Districts differ far more than the municipalities that the regression was estimated on.

    Among young adults their profiles are therefore taken to stay, as their student rooms and small flats do. Among
    children they partly stay, since families move from flats to houses.
    """
    staying = np.exp(traits_of(people, whole, trend)[..., 0] + trend[:, None]) - 1
    weight = np.interp(np.arange(len(whole)), *_PROFILE_STAYS)
    return np.asarray(weight * staying + (1 - weight) * drift_of(people, whole, trend))

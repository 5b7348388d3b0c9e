"""A year that is steered to a TFR and a net migration.

Fertility is scaled. Foreign-born immigration is scaled too, and once that is zero, emigration rates are raised.
In an area, where most who move in come from within Sweden, the moves in of all birth groups are scaled.
"""

from typing import NamedTuple

import numpy as np

from popproj.model.arrays import NATIVE, TINY, Array
from popproj.model.assumptions import Migration
from popproj.model.baseline import Baseline
from popproj.model.step import STEPS, Rates, Year

MOST_EXTRA_EMIGRATION = 30.0
LEAST_GAIN = 0.01
"""Where an extra immigrant adds less than this to net migration, their number is not found by division."""


class Movers(NamedTuple):
    """[year, group, sex, age]: who moves when net migration is steered."""

    profile: Array
    """The extra immigrants, as shares."""
    own: Array
    """[year]: how many immigrants there are to take away."""
    leavers: Array
    """The emigration that is raised."""

    @classmethod
    def of(cls, migration: Migration, baseline: Baseline) -> "Movers":
        """The main projection stands in for a year that has no immigrants, or no emigrants, of its own."""

        def total(cells: Array) -> Array:
            return np.asarray(cells.sum(axis=(1, 2, 3), keepdims=True))

        fallback = baseline.main.migration.over(len(migration.immigration))
        movable = np.ones((migration.immigration.shape[1], 1, 1))
        movable[NATIVE] = len(movable) == 1 or not baseline.national
        own = total(migration.immigration * movable)
        profile = np.where(own > 0, migration.immigration, fallback.immigration) * movable
        leavers = np.where(total(migration.emigration) > 0, migration.emigration, fallback.emigration)
        return cls(profile / (total(profile) + TINY), own.ravel(), leavers)

    def of_year(self, t: int) -> "Movers":
        """With a scenario axis."""
        return Movers(self.profile[t, ..., None], self.own[t : t + 1], self.leavers[t, ..., None])


class Aim(NamedTuple):
    """[scenario]: what one year must have."""

    tfr: Array
    net_migration: Array
    first_try: Array | float = 0.0
    """Extra immigrants."""
    tolerance: float = 1e-4


class Course(NamedTuple):
    """[year]: what the result must have."""

    tfr: Array
    net_migration: Array
    births: Array
    """A first guess. It only tells how many of the year's newborns will emigrate."""


def by_trial(baseline: Baseline, residents: Array, rates: Rates, aim: Aim, movers: Movers) -> Year:
    """One year, by repeating the plain step until net migration is right. Every array ends in a scenario axis."""

    def total(cells: Array) -> Array:
        return np.asarray(cells.sum(axis=(0, 1, 2)))

    profile, own, leavers = movers
    scale = total(leavers * residents if baseline.convention == "competing-risks" else leavers) + 1e-6
    lowest = -own - MOST_EXTRA_EMIGRATION * scale
    extra = np.maximum(np.zeros(residents.shape[-1]) + aim.first_try, lowest)
    slope, before, move = np.ones_like(extra), extra, extra
    for attempt in range(40):
        changed = rates._replace(
            immigration=np.maximum(rates.immigration + np.maximum(extra, -own) * profile, 0),
            emigration=rates.emigration + np.maximum(-own - extra, 0) / scale * leavers,
        )
        year = STEPS[baseline.convention](residents, changed, baseline.boys_share, aim.tfr)
        net = total(year.immigrants) - total(year.emigrants)
        if attempt:
            moved = np.abs(move) > 1e-6
            slope = np.where(moved, np.clip((net - before) / np.where(moved, move, 1), 0.01, 2), slope)
        move = np.maximum(extra + (aim.net_migration - net) / slope, lowest) - extra
        if np.abs(move).max() < aim.tolerance:
            break
        extra, before = extra + move, net
    return year


def fertile_ages(fertility: Array) -> slice:
    """From [year, group, age]."""
    bearing = np.flatnonzero(np.ones(fertility[..., 0].size) @ fertility.reshape(-1, fertility.shape[-1]))
    return slice(bearing[0], bearing[-1] + 1) if len(bearing) else slice(1)

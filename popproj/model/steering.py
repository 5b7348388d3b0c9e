"""A year that is steered to a TFR and a net migration.

Fertility is scaled. Foreign-born immigration is scaled too, and once that is zero, emigration rates are raised.
In an area that popproj has built, the moves in of all birth groups are scaled, as most come from within Sweden.
"""

from typing import NamedTuple

import numpy as np

from popproj.model.arrays import NATIVE, TINY, Array, held
from popproj.model.assumptions import Migration
from popproj.model.baseline import Baseline
from popproj.model.step import STEPS, Rates, Year, aged

ALL_GROUPS_MOVE = "all_groups_move"
"""The parameter by which a baseline with birth groups says that steering moves its natives too."""
MOST_EXTRA_EMIGRATION = 30.0
LEAST_GAIN = 0.01
"""Where an extra immigrant adds less than this to net migration, their number is not found by division."""


class Movers(NamedTuple):
    """[year, group, sex, age]: who moves when net migration is steered."""

    profile: Array
    """The extra immigrants, as shares."""
    own: Array
    """[year]: how many of the year's own immigrants there are to take away."""
    leavers: Array
    """The emigration rates, or counts, that are raised once no immigrants are left to take away."""

    @classmethod
    def of(cls, migration: Migration, baseline: Baseline) -> "Movers":
        """The main projection stands in for a year that has no immigrants, or no emigrants, of its own."""

        def total(cells: Array) -> Array:
            return np.asarray(cells.reshape(len(cells), -1) @ np.ones(cells[0].size))

        def or_main(cells: Array, totals: Array, of_main: Array) -> Array:
            has_some = totals[:, None, None, None] > 0
            return cells if has_some.all() else np.where(has_some, cells, held(of_main, len(cells)))

        main = baseline.main.migration
        movable = np.ones((len(baseline.population), 1, 1))
        movable[NATIVE] = len(movable) == 1 or ALL_GROUPS_MOVE in baseline.parameters
        own = total(migration.immigration[:, 0 if movable[NATIVE] else NATIVE + 1 :])
        profile = or_main(migration.immigration, own, main.immigration) * movable
        profile /= total(profile)[:, None, None, None] + TINY
        return cls(profile, own, or_main(migration.emigration, total(migration.emigration), main.emigration))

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
    """A first guess, from which the quick run works out how many of the year's newborns emigrate."""


def by_trial(baseline: Baseline, residents: Array, rates: Rates, aim: Aim, movers: Movers) -> Year:
    """One year, by repeating the plain step until net migration is right. Every array ends in a scenario axis.

    One number, `extra`, is sought by the secant method. Down to minus the year's own immigrants it is added to those.
    Below that, the rest raises emigration, scaled so that one unit is about one more emigrant.
    """

    def total(cells: Array) -> Array:
        return np.asarray(cells.sum(axis=(0, 1, 2)))

    profile, own, leavers = movers
    scale = total(leavers * residents if baseline.convention == "competing-risks" else leavers) + 1e-6
    lowest = -own - MOST_EXTRA_EMIGRATION * scale
    extra = np.maximum(np.zeros(residents.shape[-1]) + aim.first_try, lowest)
    slope = np.ones_like(extra)
    before = extra
    move = extra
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
        extra = extra + move
        before = net
    return year


def steered_year(baseline: Baseline, rates: Rates, course: Course, movers: Movers, t: int, residents: Array) -> Year:
    """Year t of one scenario, by the plain step. No array has a scenario axis."""
    aim = Aim(course.tfr[t : t + 1], course.net_migration[t : t + 1])
    year = by_trial(baseline, residents[..., None], rates.of_year(t), aim, movers.of_year(t))
    return Year._make(part[..., 0] for part in year)


def run_stepwise(baseline: Baseline, rates: Rates, course: Course, movers: Movers) -> Year:
    """All years of one scenario by the plain step of either convention. The population starts with the base year."""
    populations = [baseline.population]
    flows = []
    for t in range(len(course.tfr)):
        year = steered_year(baseline, rates, course, movers, t, aged(populations[-1]))
        populations.append(year.population)
        flows.append(year[1:])
    return Year(np.array(populations), *map(np.array, zip(*flows, strict=True)))


def fertile_ages(fertility: Array) -> slice:
    """The ages at which any children are born, from rates by [year, group, age]."""
    bearing = np.flatnonzero(fertility.any(axis=(0, 1)))
    return slice(bearing[0], bearing[-1] + 1) if len(bearing) else slice(1)

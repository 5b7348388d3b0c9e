"""One year for all parts at once. Arrays are [group, sex, age, part].

Each of the whole's counts is shared out among the parts by weights, cell by cell, so the parts always sum to the whole.
"""

from typing import NamedTuple

import numpy as np

from popproj.model.arrays import NATIVE, TINY, WOMEN, Array
from popproj.model.parts import Course, Habits
from popproj.model.projection import Projection
from popproj.model.step import aged, sex_shares

Scales = dict[str, Array]
"""For each event, the whole's count in each cell over the sum of the parts' weights."""
_LEAST_LEFT = 1e-6
"""The share of a cell that always stays, so that every loss can be stated as a finite rate."""

_MOST_SETTLING = 0.3
"""The largest share of a cell that moves into new homes in one year, however many are built."""


class WholeYear(NamedTuple):
    """[group, sex, age]: what happens in the whole."""

    present: Array
    """The residents, and half of those who arrive or are born."""
    births: Array
    """[mother's group, mother's age]"""
    deaths: Array
    immigrants: Array
    emigrants: Array
    population: Array
    sex_shares: Array

    @classmethod
    def of(cls, whole: Projection, t: int, boys_share: float) -> "WholeYear":
        shares = sex_shares(boys_share)
        present = aged(whole.population[t]) + whole.immigrants[t] / 2
        present[NATIVE, :, 0] += shares * whole.births[t].sum() / 2
        events = whole.births[t], whole.deaths[t], whole.immigrants[t], whole.emigrants[t]
        return cls(present, *events, whole.population[t + 1], shares)


class PartsYear(NamedTuple):
    population: Array
    births: Array
    """[mother's group, mother's age, part]"""
    deaths: Array
    immigrants: Array
    """From outside the whole."""
    emigrants: Array
    moves_in: Array
    """From the other parts."""
    moves_out: Array


def summed(cells: Array) -> Array:
    """The sum over the parts. A product with ones is the quickest sum."""
    parts = cells.shape[-1]
    return np.asarray(cells.reshape(-1, parts) @ np.ones(parts)).reshape(cells.shape[:-1])


def attraction(residents: Array, habits: Habits, size: Array, whole: WholeYear) -> Array:
    """Each part's weight in the moves between parts."""
    weights = (habits.attracting * size) * whole.present[..., None]
    weights += habits.replacing * residents
    return np.asarray(weights)


def step(residents: Array, habits: Habits, course: Course, whole: WholeYear, scales: Scales) -> PartsYear:
    """`course` is the year's own. An empty `scales` is filled. With a filled one, any few parts can be run alone."""
    is_all = not scales

    def shared(event: str, weights: Array, total: Array) -> Array:
        if is_all:
            scales[event] = total / (summed(weights) + TINY)
        weights *= scales[event][..., None]
        return weights

    immigrants = shared("immigrants", habits.immigration * course.size + np.zeros_like(residents), whole.immigrants)
    present = immigrants / 2
    present += residents
    births = shared("births", habits.fertility * present[:, WOMEN], whole.births)
    newborns = whole.sex_shares[:, None] * births.sum(axis=(0, 1))
    present[NATIVE, :, 0] += newborns / 2

    moves_out = present * (habits.leaving * course.departures)
    moves_in = attraction(residents, habits, course.size, whole)
    moves_in *= course.arrivals
    moves_in = shared("moves", moves_in, summed(moves_out))
    if "settlers" in scales or (is_all and course.settling.any()):
        staying = present - moves_out
        wanted = course.settling * (whole.present / (whole.present.sum(axis=(0, 1)) + TINY))[..., None]
        settlers = np.minimum(summed(wanted), _MOST_SETTLING * summed(staying))
        moves_in += shared("settlers", wanted, settlers)
        moves_out += shared("vacating", staying, settlers)

    population: Array = moves_in - moves_out
    at_risk = population / 2
    at_risk += present
    deaths = shared("deaths", at_risk * habits.mortality, whole.deaths)
    emigrants = shared("emigrants", at_risk, whole.emigrants)
    population += residents
    population += immigrants
    population[NATIVE, :, 0] += newborns
    population -= deaths
    population -= emigrants

    if "stayers" in scales or (is_all and population.min() < 0):
        # When nearly all of a cell leave the whole, some part is asked for more people than it has.
        alive = np.maximum(population + emigrants, 0)
        deaths += population + emigrants - alive
        population = shared("stayers", np.maximum(population, _LEAST_LEFT * alive), whole.population)
        emigrants = alive - population
    return PartsYear(population, births, deaths, immigrants, emigrants, moves_in, moves_out)

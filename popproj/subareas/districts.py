"""A municipality's districts as parts: the existing homes of each, and then each group of new homes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from popproj.methods import district_trend, local_growth
from popproj.methods.cohort_drift import district_drift, smoothed
from popproj.methods.moving import moving_rate, student_shape
from popproj.model.arrays import TINY, WOMEN, Array
from popproj.model.parts import Course, Habits
from popproj.model.projection import Projection
from popproj.model.step import aged
from popproj.subareas.course import totals_of
from popproj.subareas.estimates import moves_between
from popproj.subareas.step import WholeYear, step

_INFANT_AGES = 3
_FERTILITY_SPREAD = 0.2
"""An assumption: how far the fertility of districts truly differs from their municipality's, as a share of it."""
_MOST_IN_NEW_HOMES = 0.8
"""The largest share of the whole that lives in new homes, however many are planned."""


class NewHomes(NamedTuple):
    """The homes of one kind that are built in one district."""

    persons: Array
    """[year]: the room in those that are completed."""
    ages: Array
    """[age]: the shares of those who move in."""
    leaving: Array
    """[age]: the share who move to another home in the municipality in a year."""


def as_parts(
    existing: Array, rates: Array, homes: Sequence[NewHomes], whole: Projection, boys_share: float
) -> tuple[Array, Habits, Course]:
    """`existing` is by [sex, age, district], and sums to the whole, which has one birth group.

    `rates` are the districts' trends, as `district_trend.share_rates` gives them.
    """
    habits = _habits(existing[None], rates, whole)
    population = _padded(existing[None], 0, len(homes))
    if homes:
        leaving = np.stack([each.leaving for each in homes], axis=-1)[None]
        # New homes are filled and refilled by settlers alone, so they draw none of the other moves.
        padded = (_padded(each, value, len(homes)) for each, value in zip(habits, (1, 1, 0, 0, 0, 0), strict=True))
        habits = Habits._make(padded)._replace(leaving=np.concatenate([habits.leaving, leaving], axis=-1))
    return population, habits, _course(population, habits, rates, homes, whole, boys_share)


def _padded(cells: Array, value: float, more: int) -> Array:
    return np.concatenate([cells, np.full((*cells.shape[:-1], more), float(value))], axis=-1)


def _habits(population: Array, rates: Array, whole: Projection) -> Habits:
    people = population.sum(axis=(0, 1))
    everyone = people.sum(axis=1)
    # Those who come from outside settle where people of their age live.
    immigration = (smoothed(people.T).T + TINY)[None, None]
    drift = district_drift(people.T, everyone, district_trend.WEIGHT * rates).T
    mobility = moving_rate(1, len(everyone))[:, None]
    between = moves_between(population, immigration, drift, mobility, whole)
    mortality = np.ones((1, 1, len(rates)))
    return Habits(_fertility(population[0], whole), mortality, immigration, *between)


def _fertility(cells: Array, whole: Projection) -> Array:
    """[age, district]: from its infants against its women. With few of them it is near the municipality's."""
    shape = student_shape(cells[WOMEN])
    infants = cells[:, :_INFANT_AGES].sum(axis=(0, 1))
    expected = whole.fertility_rate[0] @ (shape * cells[WOMEN])
    expected *= infants.sum() / (expected.sum() + TINY)
    prior = _FERTILITY_SPREAD**-2
    return np.asarray(shape * (infants + prior) / (expected + prior))


def _course(
    population: Array, habits: Habits, rates: Array, homes: Sequence[NewHomes], whole: Projection, boys_share: float
) -> Course:
    """The new homes are kept full, and the existing ones share everyone else by their trends."""
    old = slice(len(rates))
    new = slice(len(rates), None)
    years = len(whole.births)
    (*_, ages, count) = population.shape
    shares = district_trend.shares_ahead(totals_of(population)[old], rates, years)
    first_shares = totals_of(population)[old] / population.sum()
    room = np.cumsum(np.array([each.persons for each in homes]).reshape(len(homes), years).T, axis=0)
    newcomers = np.array([each.ages for each in homes]).reshape(len(homes), ages).T
    rows = []
    bend = np.ones(count)
    settlers = np.zeros(len(homes))
    for t in range(years):
        residents = aged(population)
        this_year = WholeYear.of(whole, t, boys_share)
        everyone = this_year.population.sum()
        wanted = room[t] * min(1, _MOST_IN_NEW_HOMES * everyone / (room[t].sum() + TINY))
        size = np.ones(count)
        size[old] = (shares[t] + TINY) / (first_shares + TINY)
        for _ in range(5):
            settling = np.zeros((ages if homes else 1, count))
            settling[:, new] = newcomers * settlers if homes else 0
            course = Course(size, bend, 1 / bend, settling)
            year = step(residents, habits, course, this_year, {})
            reached = totals_of(year.population)
            moves = totals_of(year.moves_in + year.moves_out)
            settlers = np.clip(settlers + 1.1 * (wanted - reached[new]), 0, 2 * wanted)
            missing = shares[t] * reached[old].sum() - reached[old]
            bend = np.concatenate([local_growth.bent_further(bend[old], missing, moves[old]), bend[new]])
        population = year.population
        rows.append(course)
    return Course._make(np.array(factors) for factors in zip(*rows, strict=True))

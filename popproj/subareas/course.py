"""Each part's course: the factors by which its moves follow its size and are bent towards its long trend."""

import numpy as np

from popproj.methods import local_growth
from popproj.model.arrays import TINY, Array
from popproj.model.parts import Course, Habits
from popproj.model.projection import Projection
from popproj.model.step import aged
from popproj.subareas.step import WholeYear, attraction, step


def course_of(population: Array, habits: Habits, trend: Array, whole: Projection, boys_share: float) -> Course:
    """`trend` is by [part]: the yearly change in the log of its share of the whole. `whole` is the main projection."""
    base = population
    rows = []
    nobody = np.zeros((1, len(trend)))
    first_shares = totals_of(base) / base.sum()
    usual_cohorts = aged(base) / (aged(whole.population[0])[..., None] + TINY)
    for t in range(len(whole.births)):
        residents = aged(population)
        this_year = WholeYear.of(whole, t, boys_share)
        shares = totals_of(population) / population.sum()
        size = (shares + TINY) / (first_shares + TINY)
        # The cohorts decide the ages of those who move in, and the part's size decides their number.
        as_at_first = attraction(usual_cohorts * aged(whole.population[t])[..., None], habits, np.ones(1), this_year)
        now = attraction(residents, habits, size, this_year)
        following = size**local_growth.FOLLOWING * totals_of(as_at_first) / (totals_of(now) + TINY)
        course = Course(size, following, np.ones_like(size), nobody)
        bend = np.ones_like(size)
        year = step(residents, habits, course, this_year, {})

        on_trend = shares * np.exp(trend)
        on_trend *= year.population.sum() / on_trend.sum()
        weight = local_growth.TREND_WEIGHT
        wanted = weight * on_trend + (1 - weight) * totals_of(year.population)
        for _ in range(3):
            moves = totals_of(year.moves_in) + totals_of(year.moves_out)
            bend = local_growth.bent_further(bend, wanted - totals_of(year.population), moves)
            course = Course(size, following * bend, 1 / bend, nobody)
            year = step(residents, habits, course, this_year, {})
        population = year.population
        rows.append(course)
    return Course._make(np.array(factors) for factors in zip(*rows, strict=True))


def totals_of(cells: Array) -> Array:
    """[part]"""
    return np.asarray(cells.sum(axis=(0, 1, 2)))

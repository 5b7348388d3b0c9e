"""All years, for all parts at once or for a few of them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from popproj.model.arrays import NATIVE, Array, read_only
from popproj.model.parts import Course, Habits, Parts
from popproj.model.projection import Projection
from popproj.model.step import aged
from popproj.subareas.quick_step import QuickStep
from popproj.subareas.step import PartsYear, Scales, WholeYear, step


class Run(NamedTuple):
    """The population on 31 December of each year, from the base year, and what it takes to follow any part alone."""

    by_age: Array
    """[year, age, part]"""
    foreign_born: Array
    """[year, part]: NaN if the whole has no birth groups."""
    scales: list[Scales]


def run_parts(parts: Parts, whole: Projection) -> Run:
    groups, sexes, ages, count = parts.population.shape
    by_age = np.empty((len(whole.years), ages, count))
    foreign_born = np.empty((len(whole.years), count))
    quick = QuickStep(parts.population, parts.habits)
    scales = []
    for t in range(len(whole.years)):
        if t:
            scales.append(
                quick.advance(parts.course.of_year(t - 1), WholeYear.of(whole, t - 1, parts.whole.boys_share))
            )
        np.matmul(np.ones(groups * sexes), quick.population.reshape(groups * sexes, -1), out=by_age[t].ravel())
        abroad = quick.population[NATIVE + 1 :].reshape(-1, count)
        foreign_born[t] = np.ones(len(abroad)) @ abroad if groups > 1 else np.nan
    read_only(by_age, foreign_born)
    return Run(by_age, foreign_born, scales)


def years_of(parts: Parts, whole: Projection, scales: list[Scales], members: Sequence[int]) -> Iterator[PartsYear]:
    """Every event in some of the parts, by the plain step. `scales` are from a run of all parts."""
    population = parts.population.take(members, axis=-1)
    habits = Habits._make(each.take(members, axis=-1) for each in parts.habits)
    course = Course._make(each.take(members, axis=-1) for each in parts.course)
    for t, own in enumerate(scales):
        year = step(aged(population), habits, course.of_year(t), WholeYear.of(whole, t, parts.whole.boys_share), own)
        population = year.population
        yield year

"""The parts' year in half as many passes over the cells, for a slider. Tests hold it to `step.step`.

It finds the same scales and the same population, but never writes out the deaths and moves. With R for the residents,
the plain step's `at_risk` is A = R + (immigrants + newborns + moves in - moves out) / 2. The deaths are A times the
part's mortality times a scale, and the emigrants are A times a scale, so the population at the year's end is

    2A - R - deaths - emigrants = A (2 - mortality x deaths' scale - emigrants' scale) - R.
"""

import numpy as np

from popproj.model.arrays import NATIVE, TINY, WOMEN, Array
from popproj.model.parts import Course, Habits
from popproj.model.step import aged
from popproj.subareas.step import Scales, WholeYear, step, summed


class QuickStep:
    """It keeps its arrays from year to year, since getting new memory takes longer than filling it."""

    def __init__(self, population: Array, habits: Habits) -> None:
        self.population, self._habits = population.copy(), habits
        self._residents, self._at_risk, self._spare = (np.zeros_like(population) for _ in range(3))
        ages = np.flatnonzero(habits.replacing.any(axis=(0, 2)))
        self._young = slice(ages[0], ages[-1] + 1) if len(ages) else slice(0)

    def advance(self, course: Course, whole: WholeYear) -> Scales:
        if course.settling.any():
            return self._advance_plainly(course, whole)
        habits = self._habits
        young = self._young
        scales = {}
        residents = self._residents
        at_risk = self._at_risk
        spare = self._spare
        residents[:, :, 1:] = self.population[:, :, :-1]
        residents[:, :, -1] += self.population[:, :, -1]

        weights = habits.immigration * course.size
        scales["immigrants"] = whole.immigrants / (summed(weights) + TINY)
        np.multiply(weights, scales["immigrants"][..., None] / 2, out=at_risk)
        at_risk += residents
        mothers = habits.fertility * at_risk[:, WOMEN]
        scales["births"] = whole.births / (summed(mothers) + TINY)
        births = scales["births"].ravel() @ mothers.reshape(whole.births.size, -1)
        at_risk[NATIVE, :, 0] += whole.sex_shares[:, None] * births / 2

        leaving = habits.leaving * course.departures
        attracting = habits.attracting * (course.size * course.arrivals)
        replacing = habits.replacing[:, young] * course.arrivals * residents[:, :, young]
        drawn = summed(attracting) * whole.present
        drawn[:, :, young] += summed(replacing)
        scales["moves"] = np.vecdot(at_risk, leaving) / (drawn + TINY)
        at_risk *= 1 - leaving / 2
        at_risk += np.multiply(attracting, (whole.present * scales["moves"] / 2)[..., None], out=spare)
        at_risk[:, :, young] += replacing * (scales["moves"][:, :, young, None] / 2)

        scales["deaths"] = whole.deaths / (np.vecdot(at_risk, habits.mortality) + TINY)
        scales["emigrants"] = whole.emigrants / (summed(at_risk) + TINY)
        np.multiply(habits.mortality, -scales["deaths"][..., None], out=spare)
        spare += 2 - scales["emigrants"][..., None]
        spare *= at_risk
        spare -= residents
        if spare.min() < 0:
            return self._advance_plainly(course, whole)
        self.population, self._spare = spare, self.population
        return scales

    def _advance_plainly(self, course: Course, whole: WholeYear) -> Scales:
        scales: Scales = {}
        self.population = step(aged(self.population), self._habits, course, whole, scales).population
        return scales

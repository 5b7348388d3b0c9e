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

_CELLS_AT_ONCE = 130_000
"""A few ages are worked out at a time, so that their arrays stay in the processor's cache however many the parts."""


def _aged(cells: Array, ages: slice) -> Array:
    """Some ages of an array by [..., age, part], whose ages may be 1."""
    return cells if cells.shape[-2] == 1 else cells[..., ages, :]


class QuickStep:
    """It keeps its arrays from year to year, since getting new memory takes longer than filling it."""

    def __init__(self, population: Array, habits: Habits) -> None:
        self.population = population.copy()
        self._next = np.zeros_like(population)
        self._habits = habits
        groups, sexes, ages, parts = population.shape
        width = min(max(_CELLS_AT_ONCE // (groups * sexes * parts), 1), ages)
        self._buffers = np.zeros((3, groups * sexes * width * parts))
        # The oldest come first, so that all births are known when the infants' turn comes.
        blocks = [slice(max(end - width, 0), end) for end in range(ages, 0, -width)]
        self._blocks = [(block, Habits._make(_aged(each, block).copy() for each in habits)) for block in blocks]
        self._replaces = [bool(own.replacing.any()) for _, own in self._blocks]

    def advance(self, course: Course, whole: WholeYear) -> Scales:
        if course.settling.any():
            return self._advance_plainly(course, whole)
        scales = {event: np.empty_like(whole.deaths) for event in ("immigrants", "moves", "deaths", "emigrants")}
        scales["births"] = np.empty_like(whole.births)
        births = np.zeros(self.population.shape[-1])
        for (ages, habits), replaces in zip(self._blocks, self._replaces, strict=True):
            own = {event: each[..., ages] for event, each in scales.items()}
            counts = WholeYear._make((*(each[..., ages] for each in whole[:-1]), whole.sex_shares))
            ending = self._of_ages(ages, habits, course, counts, own, births, replaces=replaces)
            if ending.min() < 0:
                return self._advance_plainly(course, whole)
            self._next[:, :, ages] = ending
        self.population, self._next = self._next, self.population
        return scales

    def _of_ages(
        self,
        ages: slice,
        habits: Habits,
        course: Course,
        whole: WholeYear,
        scales: Scales,
        births: Array,
        *,
        replaces: bool,
    ) -> Array:
        """The population of some ages at the year's end. It fills their `scales`, and adds their `births`."""
        shape = self.population[:, :, ages].shape
        residents, at_risk, spare = (each[: np.prod(shape)].reshape(shape) for each in self._buffers)
        infants = int(ages.start == 0)
        residents[:, :, :infants] = 0
        residents[:, :, infants:] = self.population[:, :, ages.start + infants - 1 : ages.stop - 1]
        if ages.stop == self.population.shape[2]:
            residents[:, :, -1] += self.population[:, :, -1]

        weights = habits.immigration * course.size
        scales["immigrants"][...] = whole.immigrants / (summed(weights) + TINY)
        np.multiply(weights, scales["immigrants"][..., None] / 2, out=at_risk)
        at_risk += residents
        mothers = habits.fertility * at_risk[:, WOMEN]
        scales["births"][...] = whole.births / (summed(mothers) + TINY)
        births += scales["births"].ravel() @ mothers.reshape(whole.births.size, -1)
        if infants:
            at_risk[NATIVE, :, 0] += whole.sex_shares[:, None] * births / 2

        leaving = habits.leaving * course.departures
        attracting = habits.attracting * (course.size * course.arrivals)
        drawn = summed(attracting) * whole.present
        if replaces:
            replacing = habits.replacing * course.arrivals * residents
            drawn += summed(replacing)
        scales["moves"][...] = np.vecdot(at_risk, leaving) / (drawn + TINY)
        at_risk *= 1 - leaving / 2
        at_risk += np.multiply(attracting, (whole.present * scales["moves"] / 2)[..., None], out=spare)
        if replaces:
            at_risk += np.multiply(replacing, scales["moves"][..., None] / 2, out=spare)

        scales["deaths"][...] = whole.deaths / (np.vecdot(at_risk, habits.mortality) + TINY)
        scales["emigrants"][...] = whole.emigrants / (summed(at_risk) + TINY)
        np.multiply(habits.mortality, -scales["deaths"][..., None], out=spare)
        spare += 2 - scales["emigrants"][..., None]
        spare *= at_risk
        spare -= residents
        return np.asarray(spare)

    def _advance_plainly(self, course: Course, whole: WholeYear) -> Scales:
        scales: Scales = {}
        self.population = step(aged(self.population), self._habits, course, whole, scales).population
        return scales

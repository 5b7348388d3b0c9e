"""Goal seek: the value of a lever that brings a measure to a value in a year.

SciPy has root finders and minimisers, but the dashboard's workers are kept small by not loading it.
"""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from popproj.errors import InputError
from popproj.formatting import COUNT, TWO_DECIMALS
from popproj.model.arrays import Array
from popproj.model.baseline import Baseline
from popproj.model.projection import Projection
from popproj.scenarios.levers import LEVELS, PHASE_IN, Lever, shift_of
from popproj.scenarios.measures import Measure
from popproj.scenarios.projecting import project
from popproj.scenarios.scenario import Scenario
from popproj.text import Language, Text
from popproj.typed_numbers import PERSONS, Unit

_EVEN_STEPS = 12
_MIGRATION_STEPS = (-2, -1, -0.5, 0, 0.25, 0.5, 1, 2, 3, 5, 10, 30, 100)
"""In multiples of the slider's reach, since a lever's range is far wider than a small area can use."""
_CLOSE = 2e-6
"""A goal is reached when the measure misses it by less than this share."""
_GOLDEN = (3 - math.sqrt(5)) / 2


class Goal(NamedTuple):
    reached: bool
    level: float
    """The level that reaches the goal, or else the feasible one that comes nearest."""
    value: float
    """The measure at that level."""
    lowest: float
    highest: float
    """The feasible levels that were tried. If the goal is not reached, no level outside them is feasible."""


def at_level(scenario: Scenario, lever: Lever, level: float) -> Scenario:
    """The scenario with a constant level, or a shift. One sex's life expectancy leaves the other's levels alone."""
    cleared = scenario.changed(**{shift_of(lever.part).name: 0}) if lever in LEVELS else scenario.without(lever.part)
    return cleared.changed(**{lever.name: level})


def seek(
    baseline: Baseline,
    scenario: Scenario,
    lever: Lever,
    measure: Callable[[Projection], Array],
    wanted: float,
    year: int,
) -> Goal:
    """Of several answers, the one nearest the scenario's own level is given.

    A level is feasible if the projection has it in every year, and misses no other level that it met before.
    """
    if lever is PHASE_IN:
        raise InputError("Goal seek moves a shift or a level.", "Målsökningen söker en ändring eller en nivå.")
    scenario = scenario.changed(until=year)
    own = project(baseline, scenario)
    unmet_anyway = {other for other in own.unmet if other.part != lever.part}
    present = float(
        np.nan_to_num(own.series[lever.name][1:]).mean() if lever in LEVELS else getattr(scenario, lever.name)
    )

    def miss(level: float) -> float:
        result = project(baseline, at_level(scenario, lever, level))
        return float(measure(result.projection)[-1]) - wanted if result.unmet.keys() <= unmet_anyway else math.nan

    search = _Search(miss, lever.decimals, _CLOSE * abs(wanted))
    for level in _grid(baseline, lever, present):
        search.at(level)
    if not search.feasible():
        raise InputError("The measure has no value in that year.", "Måttet saknar värde det året.")
    # The measure need not move one way only, so a goal may lie beyond the grid's ends or in a turn between its points.
    for look_closer in (search.find_edges, search.find_turns):
        if not search.brackets():
            look_closer()
    if brackets := search.brackets():
        level = search.root(*min(brackets, key=lambda pair: abs(sum(pair) / 2 - present)))
    else:
        level = min(search.feasible(), key=lambda each: (abs(search.at(each)), abs(each - present)))
    reached = bool(brackets) or abs(search.at(level)) <= search.tolerance
    return Goal(reached, level, wanted + search.at(level), search.feasible()[0], search.feasible()[-1])


def unit_of(measure: Measure) -> Unit:
    """For a typed value of a measure. A share is typed as it is shown, in per cent, and read as a fraction."""
    if measure.format.percent:
        return Unit(measure.unit, percent=0.01, bare=0.01)
    return PERSONS._replace(name=measure.unit) if measure.format.decimals == 0 else Unit(measure.unit)


def answer(goal: Goal, lever: Lever, measure: Measure, wanted: float, year: int, language: Language) -> str:
    """What a goal seek found, as a sentence."""
    written = COUNT if lever.counts_persons else TWO_DECIMALS
    label = lever.label
    if lever not in LEVELS:
        written = written.difference
        label = Text(f"The shift in {label.en.lower()}", f"Ändrad {label.sv.lower()}")
    reached = Text(
        "{lever} at {level} {unit} brings the {measure} to {wanted} in {year}, with all else as in your scenario.",
        "{lever} på {level} {unit} ger {measure} {wanted} år {year}, med allt annat som i ditt scenario.",
    )
    missed = Text(
        "{lever} can be from {lowest} to {highest} {unit}, and none of these brings the {measure} to {wanted} in "
        "{year}. The nearest is {value}, at {level}.",
        "{lever} kan vara från {lowest} till {highest} {unit}, och inget av det ger {measure} {wanted} år {year}. "
        "Närmast är {value}, vid {level}.",
    )
    return (reached if goal.reached else missed)(
        language,
        lever=label(language),
        unit=lever.unit(language),
        measure=measure.label(language).lower(),
        year=year,
        wanted=measure.format(wanted, language),
        value=measure.format(goal.value, language),
        **{name: written(getattr(goal, name), language) for name in ("level", "lowest", "highest")},
    )


def _grid(baseline: Baseline, lever: Lever, present: float) -> set[float]:
    if lever.counts_persons:
        levels = lever.slider(baseline)[0] * np.array(_MIGRATION_STEPS)
    else:
        levels = np.linspace(lever.lowest, lever.highest, _EVEN_STEPS + 1)
    inside = np.clip([*levels, present], lever.lowest, lever.highest).round(lever.decimals)
    return {lever.lowest, *inside.tolist(), lever.highest}


class _Search:
    """The levels tried so far, each with how far its measure lies above the goal, or NaN if it is not feasible."""

    def __init__(self, miss: Callable[[float], float], decimals: int, tolerance: float) -> None:
        self._miss, self._decimals, self.tolerance = miss, decimals, tolerance
        self._tried: dict[float, float] = {}

    def at(self, level: float) -> float:
        if level not in self._tried:
            self._tried[level] = self._miss(level)
        return self._tried[level]

    def feasible(self) -> list[float]:
        return sorted(level for level, missed in self._tried.items() if math.isfinite(missed))

    def brackets(self) -> list[tuple[float, float]]:
        """Neighbouring levels with the goal between their measures."""
        return [(a, b) for a, b in pairwise(sorted(self._tried)) if self.at(a) * self.at(b) <= 0]

    def find_edges(self) -> None:
        """Halve each gap between a feasible level and one that is not, until it closes or the goal is passed."""
        for low, high in pairwise(sorted(self._tried)):
            if math.isfinite(self.at(low)) == math.isfinite(self.at(high)):
                continue
            inside, outside = (low, high) if math.isfinite(self.at(low)) else (high, low)
            while not self.brackets() and low < (middle := round((inside + outside) / 2, self._decimals)) < high:
                inside, outside = (middle, outside) if math.isfinite(self.at(middle)) else (inside, middle)
                low, high = sorted((inside, outside))

    def find_turns(self) -> None:
        """Narrow in, by golden sections, around each level that misses by less than its neighbours."""
        levels = self.feasible()
        for low, best, high in zip([levels[0], *levels], levels, [*levels[1:], levels[-1]], strict=False):
            misses = [abs(self.at(level)) for level in (low, best, high)]
            if misses[1] > min(misses) or misses[1] == max(misses):
                continue
            while not self.brackets():
                # At an end of the range, one small step inwards tells whether the measure turns before it.
                share = 1e-3 if best in (low, high) else _GOLDEN
                far = low if best - low > high - best else high
                trial = round(best + share * (far - best), self._decimals)
                if trial in (low, best, high):
                    break
                if abs(self.at(trial)) < abs(self.at(best)):
                    low, best, high = (low, trial, best) if trial < best else (best, trial, high)
                else:
                    low, high = (trial, high) if trial < best else (low, trial)

    def root(self, a: float, b: float) -> float:
        """The level between two that reaches the goal, by the Illinois method, in as few decimals as will do."""
        a, b = sorted((a, b), key=lambda level: -abs(self.at(level)))
        miss_a = self.at(a)
        for _ in range(40):
            if abs(self.at(b)) <= self.tolerance / 100 + 1e-9:
                break
            level = b - self.at(b) * (b - a) / (self.at(b) - miss_a)
            if not math.isfinite(self.at(level)):
                raise InputError(
                    "The goal lies between two levels, but those between them are not feasible.",
                    "Målet ligger mellan två nivåer, men nivåerna mellan dem går inte att nå.",
                )
            a, miss_a = (b, self.at(b)) if self.at(level) * self.at(b) < 0 else (a, miss_a / 2)
            b = level
        rounded = (round(b, self._decimals + more) for more in range(4))
        return next((level for level in rounded if abs(self.at(level)) <= self.tolerance + 1e-6), b)

"""The parts of a whole, such as Sweden's municipalities: how each differs from the whole. `subareas` projects them."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from popproj.model.arrays import Array, fingerprint, read_only
from popproj.model.baseline import Baseline


class Habits(NamedTuple):
    """What sets each part's share of the whole's events. Arrays end in [part], and may have 1 for another axis."""

    fertility: Array
    """[age, part]: relative to the other parts."""
    mortality: Array
    """[sex, age, part]: relative to the other parts."""
    immigration: Array
    """[group, sex, age, part]: the weight in the arrivals from outside the whole."""
    leaving: Array
    """[sex, age, part]: the share of those present who move to another part in a year."""
    attracting: Array
    """[group, sex, age, part]: the moves in from other parts, for each person in the whole."""
    replacing: Array
    """[sex, age, part]: further moves in, for each of the part's own residents."""


class Course(NamedTuple):
    """[year, part]: factors that follow from each part's size and long trend in the whole's main projection.

    They stay the same in every scenario, so that they never work against what a user changes.
    """

    size: Array
    """The part's share of the whole at the year's start, over that in the base year."""
    arrivals: Array
    departures: Array
    settling: Array
    """[year, age, part]: persons who move into new homes from all the parts. The years and ages may be 1."""

    def of_year(self, t: int) -> "Course":
        """Beyond the last year, the factors are held."""
        return Course._make(factors[min(t, len(factors) - 1)] for factors in self)


@dataclass(frozen=True, eq=False, repr=False)
class Parts:
    whole: Baseline
    codes: tuple[str, ...]
    names: tuple[str, ...]
    population: Array
    """[group, sex, age, part] in the whole's base year. It sums to the whole's."""
    habits: Habits
    course: Course

    def __post_init__(self) -> None:
        read_only(self.population, *self.habits, *self.course)

    def __repr__(self) -> str:
        return f"<{len(self.codes)} parts of {self.whole.name}>"

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint(self.whole.fingerprint, self.codes, self.population, *self.habits, *self.course)

"""What a chart may claim of its series, decided apart from any wording. `findings` puts each claim into words.

A function gives None where there is nobody to say it of, as in a place that has emptied.
"""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from popproj.formatting import Format
from popproj.model.arrays import Array
from popproj.model.indicators import FIRST_OLD_AGE, FIRST_WORKING_AGE

Key = TypeVar("Key")
Direction = Literal["up", "down", "level"]
LEAST_CHANGE = 0.005
"""A count that changes by less than this share is called level."""
_ONE_IN = (2, 3, 4, 5, 6, 7, 8, 10)
OLDEST_PEAK = 90
"""From this age, a handful of persons would decide where a share peaks."""


class Change(NamedTuple):
    """A series in two years."""

    first_year: int
    start: float
    year: int
    end: float

    @property
    def relative(self) -> float | None:
        return self.end / self.start - 1 if self.start > 0 else None


def change_of(years: Sequence[int], values: Array, place: int = -1) -> Change:
    return Change(years[0], float(values[0]), years[place], float(values[place]))


class Course(NamedTuple):
    change: Change
    """From the first known year to the first turn, or else to the last year."""
    direction: Direction
    turns: bool
    """Whether it goes the other way afterwards."""


class Vanishing(NamedTuple):
    """From this year on a count is zero, or a ratio has nobody to count."""

    year: int


def course_of(years: Sequence[int], values: Array, written: Format, *, is_count: bool) -> Course | Vanishing | None:
    """Only a count is followed to its first turn. Two values that are `written` alike are level."""
    is_there = values > 0 if is_count else np.isfinite(values)
    if not is_there.any():
        return None
    if not is_there[-1]:
        return Vanishing(years[np.flatnonzero(is_there)[-1] + 1])
    known = np.isfinite(values)
    years = np.array(years)[known].tolist()
    values = values[known]
    place = first_turn(values) if is_count and values[0] > 0 else len(values) - 1
    change = change_of(years, values, place)
    reads_alike = written.rough(change.start, "en") == written.rough(change.end, "en")
    if reads_alike or (is_count and abs(change.end - change.start) < LEAST_CHANGE * change.start):
        return Course(change, "level", turns=False)
    return Course(change, "up" if change.end > change.start else "down", turns=place < len(values) - 1)


def first_turn(values: Array) -> int:
    """The place of the first peak or trough that matters to a planner, or else the last place."""
    least = max(0.03 * abs(values[0]), 0.25 * float(np.ptp(values)))
    steps = np.diff(values)
    turns = steps[:-1] * steps[1:] <= 0
    for place in (np.flatnonzero(turns) + 1).tolist():
        direction = np.sign(values[place] - values[0])
        ahead = direction * (values[place] - values[place:])
        is_extreme = (direction * (values[place] - values[:place]) > 0).all()
        turned = np.flatnonzero(ahead >= least)
        # A series that later passes this turn must not be told as if it ended by going the other way.
        is_extreme &= ahead[-1] > 0
        if is_extreme and abs(values[place] - values[0]) >= least and len(turned) and (ahead[: turned[0]] >= 0).all():
            return place
    return len(values) - 1


def one_in(share: float) -> int | None:
    """The 4 of "one in four", if the share lies within 3 % of such a fraction."""
    return next((count for count in _ONE_IN if abs(share * count - 1) < 0.03), None)


class NaturalChange(NamedTuple):
    years: int
    more_births: int
    """The number of years in which births outnumber deaths."""
    more_deaths: int
    more_deaths_from: int | None
    """The first year with more deaths, if all the later years have more deaths too."""


def natural_change_of(years: Sequence[int], *, births: Array, deaths: Array) -> NaturalChange:
    shrinks = deaths > births
    first = int(shrinks.argmax())
    lasting_from = years[first] if shrinks[first:].all() else None
    return NaturalChange(len(years), int((births > deaths).sum()), int(shrinks.sum()), lasting_from)


class Span(NamedTuple):
    """The range of several projections' values in one year."""

    year: int
    low: float
    high: float


def span_of(year: int, values: ArrayLike) -> Span | None:
    known = np.asarray(values, float)
    known = known[np.isfinite(known)]
    return Span(year, float(known.min()), float(known.max())) if len(known) else None


class LikelySpan(NamedTuple):
    """The range that holds `some` random paths out of `every`."""

    year: int
    low: float
    high: float
    some: int
    every: int


def likely_span_of(year: int, bounds: Array, *, wide: bool = False) -> LikelySpan | None:
    """The 80 % band, or the `wide` one of 95 %, from a year's five bounds."""
    if not np.isfinite(bounds).all():
        return None
    lower_95, lower_80, _, upper_80, upper_95 = bounds.tolist()
    if wide:
        return LikelySpan(year, lower_95, upper_95, 19, 20)
    return LikelySpan(year, lower_80, upper_80, 8, 10)


def chance_of_exceeding(paths: Array, limit: float) -> float:
    return float(np.mean(paths > limit))


class AgeShares(NamedTuple):
    young: float
    working: float
    old: float


def age_shares_of(by_age: Array) -> AgeShares | None:
    """From whole persons by single age."""
    everyone = float(by_age.sum())
    if not everyone > 0:
        return None
    young, working, old = (float(part.sum()) for part in np.split(by_age, [FIRST_WORKING_AGE, FIRST_OLD_AGE]))
    return AgeShares(young / everyone, working / everyone, old / everyone)


class Peak(NamedTuple):
    age: int
    share: float
    is_passed_later: bool
    """Whether some age from `OLDEST_PEAK` on has a larger share."""


def peak_of(shares: Array) -> Peak | None:
    known = np.nan_to_num(shares)
    age = int(known[:OLDEST_PEAK].argmax())
    return Peak(age, float(known[age]), bool(known.max() > known[age])) if known[age] else None


def largest_of(sizes: Mapping[Key, float]) -> Key | None:
    """The key of the value that lies farthest from zero, unless all are zero or unknown."""
    known = {key: abs(size) for key, size in sizes.items() if abs(size) > 0}
    return max(known, key=known.__getitem__, default=None)

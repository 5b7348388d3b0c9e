"""What may be claimed of a district and of school areas. `district_findings` puts each claim into words."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from popproj.charts.claims import LEAST_CHANGE, Change, Direction, change_of
from popproj.formatting import COUNT
from popproj.model.arrays import Array


class Outlook(NamedTuple):
    change: Change
    direction: Direction
    in_new_homes: float
    """In the last year."""


def outlook_of(years: range, people: Array, in_new_homes: float = 0) -> Outlook:
    """From the first year to the last. Two counts that are written alike are level."""
    change = change_of(years, people)
    reads_alike = COUNT.rough(change.start, "en") == COUNT.rough(change.end, "en")
    if reads_alike or abs(change.end - change.start) < LEAST_CHANGE * change.start:
        return Outlook(change, "level", in_new_homes)
    return Outlook(change, "up" if change.end > change.start else "down", in_new_homes)


class Crowding(NamedTuple):
    """How many areas lack places in some year, and where and when the places are fewest against the pupils."""

    short: int
    every: int
    last_year: int
    name: str
    year: int
    spare: float
    """Negative if places are lacking."""


def crowding_of(years: range, names: Sequence[str], spare: Array) -> Crowding:
    """`spare` are the places less the pupils, by [year, area]. Of equal years the first is named."""
    year, area = divmod(int(np.argmin(spare)), len(names))
    short = int((spare < 0).any(axis=0).sum())
    return Crowding(short, len(names), years[-1], names[area], years[year], float(spare[year, area]))

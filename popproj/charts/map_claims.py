"""What may be claimed of several places, decided apart from any wording. `map_findings` puts each claim into words."""

from typing import Literal, NamedTuple

import numpy as np

from popproj.charts.claims import LEAST_CHANGE, Direction
from popproj.formatting import WHOLE_PERCENT, Format
from popproj.model.arrays import Array


class Tally(NamedTuple):
    """How many of the places have fewer people than at another time or in another projection, or else more."""

    side: Literal["fewer", "more", "same"]
    some: int
    every: int


def tally_of(counts: Array, before: Array) -> Tally:
    """From whole persons by place. It names the side that most places are on, and "same" only if all are."""
    fewer = int((counts < before).sum())
    more = int((counts > before).sum())
    if not fewer and not more:
        return Tally("same", len(counts), len(counts))
    return Tally("fewer", fewer, len(counts)) if fewer >= more else Tally("more", more, len(counts))


class Extreme(NamedTuple):
    name: str
    value: float


class Extremes(NamedTuple):
    lowest: Extreme
    highest: Extreme | None
    """None if it would be written as the lowest is."""


def extremes_of(names: list[str], values: Array, written: Format) -> Extremes | None:
    if not np.isfinite(values).any():
        return None
    low, high = (Extreme(names[at], float(values[at])) for at in (np.nanargmin(values), np.nanargmax(values)))
    return Extremes(low, None if written.rough(low.value, "en") == written.rough(high.value, "en") else high)


Side = Literal["above", "below", "alike"]


class Against(NamedTuple):
    name: str
    change: float
    side: Side
    """Where the place's own change lies, seen from this one."""


class Standing(NamedTuple):
    """A place's relative change in population, beside those of the wholes that it is a part of."""

    change: float
    direction: Direction
    wholes: tuple[Against, ...]
    rank: int
    """1 if none of its peers has a higher change."""
    every: int


def standing_of(change: float, wholes: dict[str, float], peers: Array) -> Standing:
    """`peers` are the changes of the other places of its kind. Changes that are written alike count as alike."""

    def side(other: float) -> Side:
        if WHOLE_PERCENT(change, "en") == WHOLE_PERCENT(other, "en"):
            return "alike"
        return "above" if change > other else "below"

    against = tuple(Against(name, other, side(other)) for name, other in wholes.items())
    direction: Direction = "level" if abs(change) < LEAST_CHANGE else "up" if change > 0 else "down"
    return Standing(change, direction, against, int((peers > change).sum()) + 1, len(peers) + 1)

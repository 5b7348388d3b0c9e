"""A map's classes: round breaks between them, and a colour for each."""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from popproj.charts import palette
from popproj.formatting import COUNT, Format
from popproj.model.arrays import Array
from popproj.text import Language, Text

_CHANGES = (
    *((0.002, 0.005, 0.01), (0.005, 0.01, 0.02), (0.01, 0.02, 0.05), (0.01, 0.05, 0.1), (0.02, 0.1, 0.2)),
    *((0.02, 0.15, 0.3), (0.05, 0.25, 0.5), (0.1, 0.5, 1)),
)
"""Round breaks on one side of no change, from the finest to the widest."""
_MOST_BREAKS, _LEAST_BREAKS = 6, 4


class Classes(NamedTuple):
    breaks: Sequence[float]
    """They rise, and a value on one of them belongs to the class above."""
    colours: Sequence[str]
    format: Format

    def of(self, values: Array) -> Array:
        """Each value's class, counted from 0. A missing value gets the number after the last class."""
        return np.where(np.isfinite(values), np.searchsorted(self.breaks, values, side="right"), len(self.colours))

    @property
    def fills(self) -> list[str]:
        """By the numbers that `of` gives."""
        return [*self.colours, palette.NO_VALUE]

    def break_labels(self, language: Language) -> list[str]:
        """With no more decimals than the breaks have."""
        formats = (self.format._replace(decimals=decimals) for decimals in itertools.count())
        exact = next(each for each in formats if all(abs(round(at, each.places) - at) < 1e-9 for at in self.breaks))
        return [exact(at, language) for at in self.breaks]

    def labels(self, language: Language) -> list[str]:
        """One for each class, such as "+2% to +10%"."""
        marks = self.break_labels(language)
        between = [Text("{a} to {b}", "{a} till {b}")(language, a=a, b=b) for a, b in itertools.pairwise(marks)]
        return [f"Under {marks[0]}", *between, marks[-1] + Text(" or more", " eller mer")(language)]


def around_no_change(reach: float, number_format: Format) -> Classes:
    """Seven classes of relative change. The outermost begin at about `reach`."""
    rises = min(_CHANGES, key=lambda breaks: abs(breaks[-1] - reach))
    # Nothing can fall by more than all of it.
    falls = [-each for each in reversed(rises)] if rises[-1] < 1 else [-0.5, -0.25, -0.1]
    return Classes([*falls, *rises], palette.DIVERGING, number_format)


def of_changes(usual: Array, number_format: Format) -> Classes:
    """About a fifth of the `usual` changes fall in the outermost classes."""
    sizes = np.abs(usual[np.isfinite(usual)])
    return around_no_change(float(np.quantile(sizes, 0.8)) if len(sizes) else 1, number_format)


def of_gains(usual: Array) -> Classes:
    """Seven classes of change in persons. About a tenth of the `usual` changes fall in the outermost."""
    reach = float(np.quantile(np.abs(usual), 0.9))
    rounds = [digit * 10**power for power in range(8) for digit in (1, 2, 5)]
    top = min(range(3, len(rounds)), key=lambda place: abs(rounds[place] - reach))
    rises = [rounds[top - 3], rounds[top - 1], rounds[top]]
    return Classes([*(-each for each in reversed(rises)), *rises], palette.DIVERGING, COUNT.difference)


def of_levels(usual: Array, number_format: Format) -> Classes:
    """Five to seven classes of one round width, with all but the extremes of the `usual` levels between the breaks."""
    known = usual[np.isfinite(usual)]
    low, high = np.quantile(known, (0.05, 0.95)).tolist() if len(known) else (0, 1)
    finest = math.floor(math.log10(max((high - low) / _MOST_BREAKS, 10**-number_format.places)))
    steps = (digit * 10.0**power for power in itertools.count(finest) for digit in (1, 2, 5))
    step = next(step for step in steps if round(high / step) - round(low / step) < _MOST_BREAKS)
    first = max(round(low / step), 1)
    count = max(round(high / step) - first + 1, _LEAST_BREAKS)
    shades = np.linspace(0, len(palette.SEQUENTIAL) - 1, count + 1).round().astype(int)
    breaks = [round((first + place) * step, 10) for place in range(count)]
    return Classes(breaks, [palette.SEQUENTIAL[shade] for shade in shades], number_format)

"""Telling ages that a file leaves out from ages at which nothing happened."""

import numpy as np
from numpy.typing import NDArray

from popproj.baselines.area.nation import OPEN_AGE
from popproj.intake.notes import runs
from popproj.model.arrays import TINY, Array

Mask = NDArray[np.bool_]

_SURELY_SOME = 8
"""Where this many events are expected, none at all has a chance of 1 in 3,000."""
_SURELY_SOME_IN_A_YEAR = 15
"""Higher, since every year and sex is a new opportunity for chance."""


def unlisted_runs(unlisted: Mask, expected: Array, least: float) -> Mask:
    """[age]: the unbroken runs of unlisted ages in which at least so many are expected."""
    run = np.cumsum(~unlisted)
    return np.asarray(unlisted & (np.bincount(run, expected * unlisted)[run] >= least))


def absent_cells(unlisted: Mask, expected: Array, counted: float) -> Mask:
    """[year, sex, age]: the cells without a row that cannot all have been empty.

    A small area's file may leave out its empty cells, so a few cells without a row are no sign of a gap.
    `counted` is the sum of the listed cells.
    """
    expected = expected * min(counted / (expected[~unlisted].sum() + TINY), 1)
    never_listed = (unlisted | (expected == 0)).all(axis=(0, 1))
    absent = unlisted & unlisted_runs(never_listed, expected.sum(axis=(0, 1)), _SURELY_SOME)
    for place in zip(*np.nonzero((expected * unlisted).sum(axis=2) >= _SURELY_SOME_IN_A_YEAR), strict=True):
        absent[place] |= unlisted_runs(unlisted[place], expected[place], _SURELY_SOME_IN_A_YEAR)
    return np.asarray(absent & (expected > 0))


def age_spans(cells: Mask) -> str:
    """The ages that any of the cells [..., age] has, such as `0–14, 90–100+`."""
    ages = np.asarray(cells.reshape(-1, cells.shape[-1]).any(axis=0))
    return runs(np.flatnonzero(ages).tolist()) + ("+" if ages[OPEN_AGE] else "")

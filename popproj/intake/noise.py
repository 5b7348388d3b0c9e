"""The noise that SCB adds to every counted figure from 2025, and scaling cells to a total that has less of it."""

import numpy as np
from numpy.typing import ArrayLike

from popproj.model.arrays import Array

FIRST_NOISY_YEAR = 2025
MOST_IN_A_CELL = 3
_MOST_IN_A_SUM = 150
"""The persons by which the noise can set the sum of some 200 cells apart from their total."""


def factors_to(totals: ArrayLike, sums: ArrayLike) -> Array:
    """What brings each sum of cells to its total. It is 1 where either is zero or unknown."""
    totals = np.asarray(totals, float)
    sums = np.asarray(sums, float)
    return np.asarray(np.divide(totals, sums, out=np.ones_like(sums), where=(sums > 0) & (totals > 0)))


def noise_factors(years: ArrayLike, totals: ArrayLike, sums: ArrayLike, most_share: float) -> Array:
    """As `factors_to`, but only where noise can explain the gap, and it is at most `most_share` of the total."""
    totals = np.asarray(totals, float)
    sums = np.asarray(sums, float)
    is_small = np.abs(totals - sums) <= np.minimum(_MOST_IN_A_SUM, most_share * totals)
    return np.where(is_small & (np.asarray(years) >= FIRST_NOISY_YEAR), factors_to(totals, sums), 1)

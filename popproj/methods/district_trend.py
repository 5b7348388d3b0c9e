"""How a district's share of its municipality goes on. The constants were chosen with `benchmarks/districts.py`."""

import numpy as np

from popproj.model.arrays import TINY, Array

YEARS = 10
WEIGHT, FADING = 0.9, 0.95
"""The share of the past rate that goes on in the first year, and what is left of it after each further year."""
JUMP = 0.1
"""A year that changes a district by a larger share than this had a new border or a large project, and is left out."""
FASTEST = 0.03
FASTEST_WITHOUT_BUILDING = 0.003
"""How much faster than the median district the existing homes of any district are taken to fill, in a year."""


def share_rates(totals: Array, whole: Array, moved_in: Array | None = None) -> Array:
    """[district]: the yearly change in its share of the whole in the last years, relative to its last share.

    `totals` are by [district, year] and NaN where unknown, and `whole` is by [year]. `moved_in` is as `totals`: the
    persons who came to new homes, who are no part of a trend.
    """
    totals = np.where(totals > 0, totals, np.nan)[:, -YEARS - 1 :]
    whole = whole[-YEARS - 1 :]
    arrived = np.zeros_like(totals) if moved_in is None else moved_in[:, -YEARS - 1 :]
    rates = np.zeros(len(totals))
    for place, (own, came) in enumerate(zip(totals, np.cumsum(arrived, axis=1), strict=True)):
        known = np.flatnonzero(np.isfinite(own * whole))
        if len(known) < 2:
            continue
        shares = own[known] / whole[known]
        changes = (np.diff(shares) - np.diff(came[known]) / whole[known[1:]]) / shares[-1]
        jumps = np.abs(changes) > JUMP * np.diff(known)
        # Before a district lost a part, its changes may have been those of that part.
        before_a_loss = np.cumsum((jumps & (changes < 0))[::-1])[::-1] > 0
        changes[jumps | before_a_loss] = 0
        # Dividing by all the years, known or not, gives a short series less weight.
        rates[place] = changes.sum() / YEARS
    return np.clip(rates, -FASTEST, FASTEST)


def of_existing_homes(rates: Array, sizes: Array) -> Array:
    """The rates where a plan says where homes are built. Quick growth in the past is then put down to building."""
    order = np.argsort(rates)
    usual = rates[order][np.searchsorted(np.cumsum(sizes[order]), sizes.sum() / 2)]
    return np.asarray(np.minimum(rates, usual + FASTEST_WITHOUT_BUILDING))


def shares_ahead(sizes: Array, rates: Array, years: int) -> Array:
    """[year, district], from the year after that of `sizes`."""
    grown = sizes * np.exp(np.cumsum(WEIGHT * FADING ** np.arange(years))[:, None] * rates)
    return np.asarray(grown / (grown.sum(axis=1, keepdims=True) + TINY))

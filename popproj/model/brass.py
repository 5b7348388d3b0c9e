"""Brass's shift of a table of death rates, solved once for every life expectancy near its own."""

import numpy as np

from popproj.model import lifetable
from popproj.model.arrays import Array

_SHIFTS = np.array([-1.2, -0.8, -0.4, 0.4, 0.8, 1.2])
"""These span some ten years of life each way. A polynomial through them is right to a thousandth of a year."""
_HIGHEST_ODDS = 1e15
"""No one survives such odds of dying, and their square still fits in single precision."""


class Brass:
    def __init__(self, death_rate: Array, open_expectancy: Array | None, own: Array | None = None) -> None:
        """`death_rate` is [year, sex, age]. `own` is its life expectancy, if that is at hand."""
        self._death_rate, self._open_expectancy = death_rate, open_expectancy
        self._odds = lifetable.odds_of_death(death_rate)
        self._own = lifetable.life_expectancy(death_rate, open_expectancy) if own is None else own
        # Single precision is far finer than the polynomial, and takes half the time.
        odds = np.minimum(self._odds, _HIGHEST_ODDS, dtype=np.float32)
        shifted = np.exp(_SHIFTS, dtype=np.float32)[:, None, None, None] * odds
        gains = (lifetable.life_expectancy_from(shifted, open_expectancy) - self._own).transpose(1, 2, 0)
        # Where hardly anyone dies, or hardly anyone lives, no shift gains anything and no polynomial fits.
        regular = (gains[..., 0] > 2) & (gains[..., -1] < -2) & (np.diff(gains) < -0.5).all(axis=-1)
        gains = np.where(regular[..., None], gains, _SHIFTS)
        self._reach = np.where(regular, gains[..., -1], 1), np.where(regular, gains[..., 0], -1)
        # The shift as a polynomial in the gain, through zero and the points tried: shift = Σ term(k)·gain^k.
        powers = np.vander(gains.ravel(), len(_SHIFTS) + 1, increasing=True)[:, 1:].reshape(*gains.shape, -1)
        self._terms = np.linalg.solve(powers, _SHIFTS).transpose(2, 0, 1)[::-1, ..., None].copy()

    def shifts(self, wanted: Array) -> Array:
        """The shifts that give the wanted life expectancies. Both are [year, sex, path]."""
        gain = wanted - self._own[..., None]
        shift: Array = np.zeros_like(gain)
        for term in self._terms:
            shift += term
            shift *= gain
        beyond = (gain < self._reach[0][..., None]) | (gain > self._reach[1][..., None])
        if beyond.any():
            row = np.nonzero(beyond)[:2]
            remaining = None if self._open_expectancy is None else self._open_expectancy[row]
            shift[beyond] = lifetable.shift_to(self._death_rate[row], wanted[beyond], remaining)
        return shift

    def rates(self, shift: Array, years: slice = slice(None)) -> Array:
        """[year, sex, age, path] from shifts by [year, sex, path]."""
        return lifetable.rates_from(self._odds[years, :, None] * np.exp(shift)[..., None]).swapaxes(-1, -2)

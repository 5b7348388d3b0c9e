"""SCB's model of the Sweden-born who move back: a stock abroad, return rates and a regression."""

from typing import NamedTuple

import numpy as np

from popproj.model.arrays import TINY, Array
from popproj.model.step import aged

# The future population of Sweden 2012–2060, "Facts about the statistics": fitted by SCB to 1980–2011, R² = 0.96.
INTERCEPT = -5553.0
PER_EXPECTED_RETURN = 0.67212
PER_EMIGRANT = 0.49233
LAG = 3
HIGHEST_RATE = 0.5


class Abroad(NamedTuple):
    """The Sweden-born who live abroad, by [sex, age]."""

    stock: Array
    return_rate: Array
    """The share of those abroad at the start of a year who return in it, by their age at its end."""

    @property
    def crude_rate(self) -> float:
        return float((self.return_rate * _older(self.stock)).sum() / (self.stock.sum() + TINY))

    def scaled(self, persons: float, crude_rate: float) -> "Abroad":
        """The same age patterns, for a stock of another size and another share that returns each year."""
        rates = self.return_rate * crude_rate / (self.crude_rate + TINY)
        return Abroad(self.stock * persons / (self.stock.sum() + TINY), np.minimum(rates, 1))


class Returns(NamedTuple):
    returns: Array
    """[year]"""
    abroad: Array
    """[year]: the stock at the end of the year."""


def regression(expected: float, emigrants_earlier: float) -> float:
    """I(t) = −5553 + 0.67212 · Ir(t) + 0.49233 · E(t − 3), where Ir is what the return rates give."""
    return max(INTERCEPT + PER_EXPECTED_RETURN * expected + PER_EMIGRANT * emigrants_earlier, 0.0)


def expected_for(returns: float, emigrants_earlier: float) -> float:
    """The Ir for which the regression gives a number of returns."""
    return max((returns - INTERCEPT - PER_EMIGRANT * emigrants_earlier) / PER_EXPECTED_RETURN, 0.0)


def steady_abroad(emigrants: Array, returns: Array, death_rate: Array) -> Abroad:
    """An estimate: the stock and the rates if one year's flows by [sex, age] had always held."""
    stock = np.zeros_like(emigrants)
    rate = np.zeros_like(emigrants)
    before = np.zeros(2)
    for age in range(emigrants.shape[1]):
        rate[:, age] = np.minimum(returns[:, age] / (before + TINY), HIGHEST_RATE)
        before = stock[:, age] = (before * (1 - rate[:, age]) + emigrants[:, age]) * np.exp(-death_rate[:, age])
    return Abroad(stock, rate)


def project_returns(start: Abroad, emigrants: Array, earlier: Array, death_rate: Array) -> Returns:
    """From emigrants and death rates by [year, sex, age], and the emigrants of the three years before the first."""
    lagged = np.concatenate([earlier, emigrants.sum(axis=(1, 2))])
    survival = np.exp(-death_rate)
    stock = start.stock
    returns = np.zeros(len(emigrants))
    abroad = np.zeros(len(emigrants))
    for year in range(len(emigrants)):
        stock = _older(stock)
        expected = start.return_rate * stock
        returning = np.minimum(expected * (regression(expected.sum(), lagged[year]) / (expected.sum() + TINY)), stock)
        stock = (stock - returning + emigrants[year]) * survival[year]
        returns[year], abroad[year] = returning.sum(), stock.sum()
    return Returns(returns, abroad)


def _older(stock: Array) -> Array:
    return np.asarray(aged(stock[None])[0])

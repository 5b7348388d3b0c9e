"""An area's total population over many years, and the trend that it has followed."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from popproj.baselines.area.checks import Checks, Rank
from popproj.baselines.area.nation import FIRST_YEAR
from popproj.baselines.area.stocks import Stocks, years_of
from popproj.errors import InputError
from popproj.formatting import COUNT
from popproj.intake.noise import noise_factors
from popproj.intake.notes import listing
from popproj.model.arrays import Array

LINE_YEARS = 20
_BORDER_CHANGE = 0.04
"""A year whose growth is further than this from the usual, beyond chance, is taken for a change of borders."""
_MOST_DISAGREEMENT = 0.02


class Line(NamedTuple):
    pace: float
    """The area's yearly growth less Sweden's, each as a share of its population in the base year."""
    rate: float
    """The yearly change in the log of the area's share of Sweden."""
    years: int
    """How many years up to the base year it spans."""
    jumps: NDArray[np.bool_]
    """[year]: those that were left out as changes of borders."""


def totals_of(rows: pd.DataFrame, stocks: Stocks) -> Array:
    """[year]: the population by age where that is counted, else the long totals; NaN where neither is given."""
    totals = yearly_sums(rows, len(stocks.counted))
    counted = stocks.population.sum(axis=(1, 2))
    totals[totals <= 0] = np.nan  # SCB writes 0 for the years before a municipality was formed.
    differing = np.abs(totals - counted) > _MOST_DISAGREEMENT * counted + 10
    shared = stocks.counted & np.isfinite(totals) & stocks.nation.last(LINE_YEARS + 1)
    # A single year may differ because one of the two is on older borders. Most years differ only for another area.
    if 2 * (differing & shared).sum() > shared.sum():
        t = np.flatnonzero(differing & shared)[-1]
        files = listing(rows["file"])
        raise InputError(
            f"{files}: the total for {FIRST_YEAR + t} is {COUNT(totals[t], 'en')}, but the population by age sums "
            f"to {COUNT(counted[t], 'en')}. Export the totals for the same area, or leave the file out.",
            f"{files}: totalen för {FIRST_YEAR + t} är {COUNT(totals[t], 'sv')}, men folkmängden efter ålder summerar "
            f"till {COUNT(counted[t], 'sv')}. Exportera totalerna för samma område, eller utelämna filen.",
        )
    return np.where(stocks.counted, counted, totals)


def without_noise(stocks: Stocks, rows: pd.DataFrame) -> Stocks:
    """From 2025 SCB adds noise to every cell. A total has the noise of one cell only, so the cells are scaled to it."""
    totals = yearly_sums(rows, len(stocks.counted))
    sums = stocks.population.sum(axis=(1, 2))
    factors = noise_factors(FIRST_YEAR + np.arange(len(totals)), totals, sums, _MOST_DISAGREEMENT)
    return replace(stocks, population=stocks.population * np.where(stocks.counted, factors, 1)[:, None, None])


def yearly_sums(rows: pd.DataFrame, years: int) -> Array:
    """[year]: NaN for a year that has no row, or an empty one."""
    places = rows["year"].to_numpy(int) - FIRST_YEAR
    sums = np.bincount(places, rows["value"].to_numpy(float), years)
    return np.where(np.bincount(places, minlength=years) > 0, sums, np.nan)[:years]


def line_through(totals: Array, national: Array, base_year: int) -> Line:
    """From an area's and Sweden's totals by [year], over the last LINE_YEARS years or as many as there are."""
    last = base_year - FIRST_YEAR
    known = np.flatnonzero(np.isfinite(totals[: last + 1]))
    span = np.arange(max(known[0], last - LINE_YEARS), last + 1)
    if len(span) < 2:
        return Line(0.0, 0.0, 0, np.zeros(len(totals), bool))
    own = np.interp(span, known, totals[known])
    growth = np.diff(own) / own[:-1]
    usual = np.abs(growth - np.sort(growth)[len(growth) // 2]) <= _BORDER_CHANGE + 2 / np.sqrt(own[:-1])
    lead = np.diff(own) / own[-1] - np.diff(national[span]) / national[last]
    rates = np.diff(np.log(own / national[span]))
    jumps = np.isin(np.arange(len(totals)), span[1:][~usual])
    return Line(float(lead[usual].mean()), float(rates[usual].mean()), len(growth), jumps)


def line_of(totals: Array, stocks: Stocks, checks: Checks) -> Line:
    line = line_through(totals, stocks.nation.totals, stocks.nation.base_year)
    if line.jumps.any():
        checks.warn(
            f"the total population jumps in {years_of(line.jumps)}, as when a border is moved. The jump is left out "
            "of the long trend.",
            f"den totala folkmängden gör ett språng {years_of(line.jumps)}, som när en gräns flyttas. Språnget "
            "räknas inte med i den långa trenden.",
            Rank.SMALL_GAP,
        )
    if not line.years:
        wanted = stocks.nation.base_year - LINE_YEARS
        checks.warn(
            "there is no long trend, so the area is taken to have grown as Sweden has. Add the total population "
            f"since {wanted}: it matters more than any other file.",
            "lång trend saknas, så området antas ha vuxit som riket. Lägg till total folkmängd sedan "
            f"{wanted}: den betyder mer än någon annan fil.",
        )
    elif line.years < LINE_YEARS * 3 / 4:
        first = stocks.nation.base_year - line.years
        wanted = stocks.nation.base_year - LINE_YEARS
        checks.warn(
            f"the long trend goes back only to {first}. The total population since {wanted} would steady it.",
            f"den långa trenden går bara tillbaka till {first}. Total folkmängd sedan {wanted} gör den säkrare.",
            Rank.WEAK_BASIS,
        )
    return line

"""An area's population at the end of each year, by sex and single age."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from popproj.baselines.area.checks import Checks, Rank
from popproj.baselines.area.missing_years import TRACED_YEARS, bridge, traced_back
from popproj.baselines.area.nation import FIRST_YEAR, OPEN_AGE, Nation
from popproj.baselines.area.year_cells import Cells, counted_in, refusal
from popproj.errors import InputError
from popproj.intake.notes import runs
from popproj.model.arrays import Array
from popproj.model.step import aged
from popproj.text import Text

FEWEST_PEOPLE = 100
FEWEST_YEARS = 4
"""Rates that rest on fewer years than this are easily set by an unusual one."""
LONGEST_GAP = 5
"""The most years between two counts of the population that are bridged."""
_JUMP = 0.05


@dataclass(frozen=True, eq=False)
class Stocks:
    """Arrays by [year, sex, age] over the nation's years, NaN where the population is not known."""

    nation: Nation
    population: Array
    counted: NDArray[np.bool_]
    """[year]: whether the files give it. The other known years are bridged."""
    open_age: int
    """The files' own in the base year."""
    is_grouped: bool = False
    """Whether the files give the base year in age groups, which have been divided."""
    is_by_sex: bool = True
    is_traced: bool = False
    """Whether the files have no year shortly before the base year, so that those years are traced back from it."""
    chosen: frozenset[int] = frozenset()
    """The years that the user has chosen for the rates to rest on, if any."""

    @property
    def base(self) -> Array:
        base: Array = self.population[self.nation.base_year - FIRST_YEAR]
        return base

    @property
    def share(self) -> float:
        """The area's part of the nation."""
        return float(self.base.sum() / self.nation.population[self.nation.base_year - FIRST_YEAR].sum())

    @property
    def is_nation(self) -> bool:
        return self.share > 0.85

    @cached_property
    def residents(self) -> Array:
        """Those who were there at the year's start, by their age at its end."""
        return np.concatenate([np.full_like(self.population[:1], np.nan), aged(self.population[:-1])])

    @cached_property
    def exposure(self) -> Array:
        return (self.residents + self.population) / 2

    @cached_property
    def followed(self) -> NDArray[np.bool_]:
        """[year]: whether the population is known at both its ends."""
        return np.asarray(np.isfinite(self.exposure[:, 0, 1]))

    def recent(self, years: int) -> NDArray[np.bool_]:
        """[year]: those that are followed, among so many up to the base year, or else among the chosen."""
        if self.chosen:
            return self.followed & np.isin(np.arange(len(self.counted)) + FIRST_YEAR, list(self.chosen))
        return self.followed & self.nation.last(years)


def years_of(chosen: NDArray[np.bool_]) -> str:
    return runs((np.flatnonzero(chosen) + FIRST_YEAR).tolist())


def base_year_of(rows: pd.DataFrame, wanted: int | None) -> int:
    """`rows` are the population's. SCB writes 0 for the years before a municipality was formed."""
    years = np.unique(rows["year"][rows["value"] > 0]).tolist()
    if not years:
        raise InputError(
            f"The files have no population for this area since {FIRST_YEAR}. Choose another region or file.",
            f"Filerna saknar folkmängd för området sedan {FIRST_YEAR}. Välj en annan region eller fil.",
        )
    if wanted is not None and wanted not in years:
        raise InputError(
            f"The files have no population for {wanted}. Choose a base year among {runs(years)}.",
            f"Filerna saknar folkmängd för {wanted}. Välj ett basår bland {runs(years)}.",
        )
    return int(wanted or years[-1])


def stocks_of(rows: pd.DataFrame, nation: Nation, checks: Checks, chosen: frozenset[int] = frozenset()) -> Stocks:
    population = np.full_like(nation.population, np.nan)
    counted, emptied, left_out = (np.zeros(len(population), bool) for _ in range(3))
    cells = Cells.of(rows)
    for year in np.unique(cells.year[(cells.value > 0) & (cells.year <= nation.horizon)]).tolist():
        t = year - FIRST_YEAR
        found = counted_in(cells.in_year(year), nation.population[t])
        if not isinstance(found, Text):
            (population[t], emptied[t]), counted[t] = found, True
        elif year == nation.base_year:
            raise refusal(rows, year, found)
        else:
            left_out[t] = True
    if left_out.any():
        checks.warn(
            f"the population of {years_of(left_out)} lacks some sex or age, and is left out.",
            f"folkmängden {years_of(left_out)} saknar något kön eller någon ålder och utelämnas.",
            Rank.SMALL_GAP,
        )
    if emptied.any():
        checks.warn(
            f"ages that have no figure, and where few would live, are taken as empty in {years_of(emptied)}.",
            f"åldrar som saknar tal, och där få skulle bo, räknas som tomma {years_of(emptied)}.",
            Rank.SMALL_GAP,
        )
    for first, last in pairwise(np.flatnonzero(counted).tolist()):
        if 1 < last - first <= LONGEST_GAP:
            bridge(population[first : last + 1], nation.death_rate[first : last + 1])
    base = cells.in_year(nation.base_year)
    open_age = int(base.low[base.high == OPEN_AGE].min(initial=OPEN_AGE))
    stocks = Stocks(nation, population, counted, open_age, base.is_grouped, base.is_by_sex, chosen=chosen)
    _check_chosen(stocks)
    _check(stocks, checks)
    return stocks


def with_earlier_years(stocks: Stocks, trend: float, totals: Array, checks: Checks) -> Stocks:
    """The same stocks, with the years before the base year traced back if the files have none of them."""
    if stocks.recent(1).any():
        return stocks
    nation = stocks.nation
    population = stocks.population.copy()
    last = nation.base_year - FIRST_YEAR
    population[last - TRACED_YEARS : last] = traced_back(stocks.base, nation, trend, totals)
    checks.warn(
        f"the files have no ages for the years just before {nation.base_year}, so the moves are those of "
        "municipalities with similar ages and growth. With eleven years of population they would be the area's own.",
        f"filerna saknar åldrar för åren närmast före {nation.base_year}, så flyttningarna är som i kommuner med "
        "liknande åldrar och tillväxt. Med elva års folkmängd blir de områdets egna.",
        Rank.WEAK_BASIS,
    )
    return replace(stocks, population=population, is_traced=True)


def _check_chosen(stocks: Stocks) -> None:
    usable = stocks.followed & stocks.nation.last(len(stocks.followed))
    if lacking := runs(stocks.chosen - set((np.flatnonzero(usable) + FIRST_YEAR).tolist())):
        base_year = stocks.nation.base_year
        years = years_of(usable)
        advice = Text(f"Choose among {years}.", f"Välj bland {years}.")
        if not years:
            advice = Text("The files have no such year.", "Filerna har inget sådant år.")
        raise InputError(
            f"The rates cannot rest on {lacking}. A year needs the population by age at its start and its end, and "
            f"cannot come after the base year, {base_year}. {advice.en}",
            f"Talen kan inte vila på {lacking}. Ett år behöver folkmängd efter ålder vid årets början och slut, och "
            f"kan inte ligga efter basåret {base_year}. {advice.sv}",
        )


def _check(stocks: Stocks, checks: Checks) -> None:
    year = stocks.nation.base_year
    size = stocks.base.sum()
    if size < FEWEST_PEOPLE or stocks.share > 1.15:
        raise InputError(
            f"The population of {year} sums to {size:.0f}. An area needs at least {FEWEST_PEOPLE} inhabitants, "
            "and can have no more than Sweden. See that the file counts persons, and each of them once.",
            f"Folkmängden {year} summerar till {size:.0f}. Ett område behöver minst {FEWEST_PEOPLE} invånare och "
            "kan inte ha fler än riket. Se till att filen räknar personer, och var och en en gång.",
        )
    if stocks.is_grouped:
        checks.warn(
            "the population is in age groups, which are divided into single ages after Sweden's pattern. Single ages, "
            "and groups that cut across the file's, are estimates.",
            "folkmängden är i åldersgrupper, som delas upp i ettårsklasser efter rikets mönster. Enskilda åldrar, och "
            "grupper som skär filens, är skattningar.",
            Rank.WEAK_BASIS,
        )
    if not stocks.is_by_sex:
        checks.warn(
            "the population has both sexes together. Each age is divided between women and men as in Sweden.",
            "folkmängden gäller båda könen tillsammans. Varje ålder fördelas på kvinnor och män som i riket.",
            Rank.SMALL_GAP,
        )
    recent = stocks.recent(10)
    if 0 < recent.sum() < FEWEST_YEARS:
        best = Text("Eleven years of population is best.", "Elva års folkmängd är bäst.")
        if stocks.chosen:
            best = Text(f"Choose {FEWEST_YEARS} years or more if you can.", f"Välj helst minst {FEWEST_YEARS} år.")
        checks.warn(
            f"the rates rest on {years_of(recent)} alone, which may be unusual. {best.en}",
            f"talen vilar bara på {years_of(recent)}, som kan vara ovanligt. {best.sv}",
            Rank.WEAK_BASIS,
        )
    if (bridged := recent & ~stocks.counted).any():
        checks.warn(
            f"the population of {years_of(bridged)} is not given, and is estimated from the years around.",
            f"folkmängden {years_of(bridged)} anges inte och skattas ur åren omkring.",
            Rank.SMALL_GAP,
        )
    before = stocks.residents.sum(axis=(1, 2))
    after = stocks.population.sum(axis=(1, 2))
    if (jumps := recent & (np.abs(after - before) > _JUMP * before + 2 * np.sqrt(before))).any():
        checks.warn(
            f"the population jumps by over {_JUMP:.0%} in {years_of(jumps)}, and this counts as moves. If a border "
            "moved, export only the years after it.",
            f"folkmängden ändras med över {100 * _JUMP:.0f} % {years_of(jumps)}, vilket räknas som flyttningar. Om en "
            "gräns flyttades, exportera bara åren därefter.",
        )

"""An area's population at the end of each year, by sex and single age."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from popproj.baselines.area.checks import Checks, Rank
from popproj.baselines.area.nation import AGES, FIRST_YEAR, OPEN_AGE, Nation
from popproj.errors import InputError
from popproj.intake.notes import listing, runs
from popproj.model.arrays import MEN, SEXES, Array
from popproj.model.step import aged
from popproj.text import Text

FEWEST_PEOPLE = 100
LONGEST_GAP = 5
"""The most years between two counts of the population that are bridged."""
_LOWEST_OPEN_AGE = 80
_FEW = 5
"""A cell that the file lacks is taken as empty if the nation's age structure would put fewer persons in it."""
_JUMP = 0.05
_SEX_NAMES = (Text("women", "kvinnor"), Text("men", "män"))


@dataclass(frozen=True, eq=False)
class Stocks:
    """Arrays by [year, sex, age] over the nation's years, NaN where the population is not known."""

    nation: Nation
    population: Array
    counted: NDArray[np.bool_]
    """[year]: whether the files give it. The other known years are bridged."""
    open_age: int
    """The files' own in the base year."""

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
        """[year]: those that are followed, among so many up to the base year."""
        return self.followed & self.nation.last(years)


class _Cells(NamedTuple):
    """The columns of the population's rows. As arrays they are many times quicker to take a year from."""

    year: NDArray[np.int_]
    sex: NDArray[np.object_]
    low: NDArray[np.int_]
    high: NDArray[np.int_]
    value: Array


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


def stocks_of(rows: pd.DataFrame, nation: Nation, checks: Checks) -> Stocks:
    population = np.full_like(nation.population, np.nan)
    counted, emptied, left_out = (np.zeros(len(population), bool) for _ in range(3))
    cells = _Cells(*(rows[column].to_numpy() for column in _Cells._fields))
    for year in np.unique(cells.year[(cells.value > 0) & (cells.year <= nation.horizon)]).tolist():
        t, chosen = year - FIRST_YEAR, (cells.year == year) & ~np.isnan(cells.value)
        found = _one_year(_Cells(*(column[chosen] for column in cells)), nation.population[t])
        if not isinstance(found, Text):
            (population[t], emptied[t]), counted[t] = found, True
        elif year == nation.base_year:
            files = listing(rows["file"][rows["year"] == year])
            raise InputError(f"{files}: the population of {year} {found.en}", f"{files}: folkmängden {year} {found.sv}")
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
            _bridge(population[first : last + 1], nation.death_rate[first : last + 1])
    wide = rows[(rows["year"] == nation.base_year) & (rows["low"] < rows["high"])]
    stocks = Stocks(nation, population, counted, int(wide["low"].min()) if len(wide) else OPEN_AGE)
    _check(stocks, checks)
    return stocks


def population_in(rows: pd.DataFrame, year: int, national: Array) -> Array:
    """[sex, age] in one year, which must be complete. `national` gives the shape within an open age class."""
    rows = rows[rows["year"] == year].dropna(subset="value")
    found = _one_year(_Cells(*(rows[column].to_numpy() for column in _Cells._fields)), national)
    if isinstance(found, Text):
        files = listing(rows["file"])
        raise InputError(f"{files}: the population of {year} {found.en}", f"{files}: folkmängden {year} {found.sv}")
    return found[0]


def _one_year(cells: _Cells, national: Array) -> tuple[Array, bool] | Text:
    """The population and whether any cell was taken as empty, or else what is wrong with it."""
    single, wide = (cells.low >= 0) & (cells.low == cells.high), cells.low < cells.high
    if (cells.sex == "").any() or not single.any() or (cells.low[wide] < _LOWEST_OPEN_AGE).any():
        return Text(
            f"is not divided by sex and by single years of age up to at least {_LOWEST_OPEN_AGE}. "
            "Export the table with women and men apart, and with 1-year age classes.",
            f"är inte uppdelad efter kön och ettårsklasser upp till minst {_LOWEST_OPEN_AGE} år. "
            "Exportera tabellen med kvinnor och män för sig, och med 1-årsklasser.",
        )
    population, given = np.zeros_like(national), np.zeros(national.shape, bool)
    sexes = (cells.sex == SEXES[MEN]).astype(int)
    np.add.at(population, (sexes[single], cells.low[single]), cells.value[single])
    given[sexes[single], cells.low[single]] = True
    for row in np.flatnonzero(wide):
        place = sexes[row], slice(cells.low[row], cells.high[row] + 1)
        population[place] += cells.value[row] * national[place] / national[place].sum()
        given[place] = True
    lacking = ~given & (national * population.sum() / national[given].sum() >= _FEW)
    for number, sex in enumerate(_SEX_NAMES):
        if not given[number].any():
            return Text(
                f"has no {sex.en}. Export the table with both women and men.",
                f"saknar {sex.sv}. Exportera tabellen med både kvinnor och män.",
            )
        if ages := runs(AGES[lacking[number]].tolist()):
            return Text(
                f"has no figure for {sex.en} aged {ages}. Export all ages, or choose another base year.",
                f"saknar tal för {sex.sv} i åldern {ages}. Exportera alla åldrar, eller välj ett annat basår.",
            )
    # Those of unknown age are spread over the known ages.
    return population * cells.value.sum() / max(population.sum(), 1e-9), not given.all()


def _bridge(population: Array, death_rate: Array) -> None:
    """Fill the years between the first and the last: each cohort dies at national rates, and moves evenly."""
    span = len(population) - 1
    survived = [population[0]]
    for rates in death_rate[1:]:
        survived.append(aged(survived[-1][None])[0] * np.exp(-rates))
    moved = population[-1] - survived[-1]
    for year in range(1, span):
        change = np.zeros_like(moved)
        change[:, : year - span - 1] = moved[:, span - year : -1]
        # Children who were born in the gap have been there since their birth.
        population[year] = np.maximum(survived[year] + change * np.where(year > AGES, 1, year / span), 0)


def _check(stocks: Stocks, checks: Checks) -> None:
    year, size = stocks.nation.base_year, stocks.base.sum()
    if size < FEWEST_PEOPLE or stocks.share > 1.15:
        raise InputError(
            f"The population of {year} sums to {size:.0f}. An area needs at least {FEWEST_PEOPLE} inhabitants, "
            "and can have no more than Sweden. See that the file counts persons, and each of them once.",
            f"Folkmängden {year} summerar till {size:.0f}. Ett område behöver minst {FEWEST_PEOPLE} invånare och "
            "kan inte ha fler än riket. Se till att filen räknar personer, och var och en en gång.",
        )
    if not stocks.recent(1).any():
        first = year - LONGEST_GAP
        raise InputError(
            f"The population is needed for at least one year in {first}–{year - 1} as well as for {year}, to tell "
            "how people move. Export more years; eleven is best.",
            f"Folkmängden behövs för minst ett av åren {first}–{year - 1} utöver {year}, för att visa hur människor "
            "flyttar. Exportera fler år; elva är bäst.",
        )
    recent = stocks.recent(10)
    if recent.sum() < 4:
        checks.warn(
            f"the rates rest on {years_of(recent)} alone, which may be unusual. Eleven years of population is best.",
            f"talen vilar bara på {years_of(recent)}, som kan vara ovanligt. Elva års folkmängd är bäst.",
            Rank.WEAK_BASIS,
        )
    if (bridged := recent & ~stocks.counted).any():
        checks.warn(
            f"the population of {years_of(bridged)} is not given, and is estimated from the years around.",
            f"folkmängden {years_of(bridged)} anges inte och skattas ur åren omkring.",
            Rank.SMALL_GAP,
        )
    before, after = stocks.residents.sum(axis=(1, 2)), stocks.population.sum(axis=(1, 2))
    if (jumps := recent & (np.abs(after - before) > _JUMP * before + 2 * np.sqrt(before))).any():
        checks.warn(
            f"the population jumps by over {_JUMP:.0%} in {years_of(jumps)}, and this counts as moves. If a border "
            "moved, export only the years after it.",
            f"folkmängden ändras med över {100 * _JUMP:.0f} % {years_of(jumps)}, vilket räknas som flyttningar. Om en "
            "gräns flyttades, exportera bara åren därefter.",
        )

"""An area's population at the end of each year, by sex and single age."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from popproj.baselines.area.nation import AGES, FIRST_YEAR, OPEN_AGE, Nation
from popproj.errors import InputError
from popproj.intake.notes import Notes, listing, runs
from popproj.model.arrays import SEXES, Array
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


def years_of(chosen: NDArray[np.bool_]) -> str:
    return runs((np.flatnonzero(chosen) + FIRST_YEAR).tolist())


def base_year_of(rows: pd.DataFrame, wanted: int | None) -> int:
    """`rows` are the population's. SCB writes 0 for the years before a municipality was formed."""
    years = sorted(set(rows["year"][rows["value"] > 0]))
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


def stocks_of(rows: pd.DataFrame, nation: Nation, notes: Notes) -> Stocks:
    population = np.full_like(nation.population, np.nan)
    counted, emptied, left_out = (np.zeros(len(population), bool) for _ in range(3))
    for year in sorted(set(rows["year"][(rows["value"] > 0) & (rows["year"] <= nation.horizon)])):
        t, cells = year - FIRST_YEAR, rows[rows["year"] == year]
        found = _one_year(cells, nation.population[t])
        if not isinstance(found, Text):
            (population[t], emptied[t]), counted[t] = found, True
        elif year == nation.base_year:
            files = listing(cells["file"])
            raise InputError(f"{files}: the population of {year} {found.en}", f"{files}: folkmängden {year} {found.sv}")
        else:
            left_out[t] = True
    if left_out.any():
        notes.warn(
            f"the population of {years_of(left_out)} lacks some sex or age, and is left out.",
            f"folkmängden {years_of(left_out)} saknar något kön eller någon ålder och utelämnas.",
        )
    if emptied.any():
        notes.warn(
            f"ages that have no figure, and where few would live, are taken as empty in {years_of(emptied)}.",
            f"åldrar som saknar tal, och där få skulle bo, räknas som tomma {years_of(emptied)}.",
        )
    for first, last in pairwise(np.flatnonzero(counted).tolist()):
        if 1 < last - first <= LONGEST_GAP:
            _bridge(population[first : last + 1], nation.death_rate[first : last + 1])
    wide = rows[(rows["year"] == nation.base_year) & (rows["low"] < rows["high"])]
    stocks = Stocks(nation, population, counted, int(wide["low"].min()) if len(wide) else OPEN_AGE)
    _check(stocks, notes)
    return stocks


def _one_year(cells: pd.DataFrame, national: Array) -> tuple[Array, bool] | Text:
    """The population and whether any cell was taken as empty, or else what is wrong with it."""
    cells = cells.dropna(subset="value")
    by_age = cells[cells["low"] >= 0]
    wide = by_age[by_age["low"] < by_age["high"]]
    if (cells["sex"] == "").any() or by_age.empty or (wide["low"] < _LOWEST_OPEN_AGE).any():
        return Text(
            f"is not divided by sex and by single years of age up to at least {_LOWEST_OPEN_AGE}. "
            "Export the table with women and men apart, and with 1-year age classes.",
            f"är inte uppdelad efter kön och ettårsklasser upp till minst {_LOWEST_OPEN_AGE} år. "
            "Exportera tabellen med kvinnor och män för sig, och med 1-årsklasser.",
        )
    population, given = np.zeros_like(national), np.zeros(national.shape, bool)
    for sex, low, high, value in zip(*(by_age[column] for column in ("sex", "low", "high", "value")), strict=True):
        place = SEXES.index(sex), slice(low, high + 1)
        population[place] += value * national[place] / national[place].sum()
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
    return population * cells["value"].sum() / max(population.sum(), 1e-9), not given.all()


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


def _check(stocks: Stocks, notes: Notes) -> None:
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
        notes.warn(
            f"the rates rest on {years_of(recent)} alone, which may be unusual. Eleven years of population is best.",
            f"talen vilar bara på {years_of(recent)}, som kan vara ovanligt. Elva års folkmängd är bäst.",
        )
    if (bridged := recent & ~stocks.counted).any():
        notes.warn(
            f"the population of {years_of(bridged)} is not given, and is estimated from the years around.",
            f"folkmängden {years_of(bridged)} anges inte och skattas ur åren omkring.",
        )
    before, after = stocks.residents.sum(axis=(1, 2)), stocks.population.sum(axis=(1, 2))
    if (jumps := recent & (np.abs(after - before) > _JUMP * before + 2 * np.sqrt(before))).any():
        notes.warn(
            f"the population jumps by over {_JUMP:.0%} in {years_of(jumps)}, and this counts as moves. If a border "
            "moved, export only the years after it.",
            f"folkmängden ändras med över {100 * _JUMP:.0f} % {years_of(jumps)}, vilket räknas som flyttningar. Om en "
            "gräns flyttades, exportera bara åren därefter.",
        )

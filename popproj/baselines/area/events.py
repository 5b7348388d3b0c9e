"""An area's births, deaths and moves, in whatever detail its files give them."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from popproj.baselines.area.absent_ages import absent_cells, age_spans
from popproj.baselines.area.checks import Checks, Rank
from popproj.baselines.area.nation import FIRST_YEAR, OPEN_AGE
from popproj.baselines.area.sizes import reject
from popproj.baselines.area.stocks import Stocks, years_of
from popproj.intake import MEASURES, MOVES
from popproj.intake.notes import listing
from popproj.model.arrays import SEXES, TINY, WOMEN, Array
from popproj.text import Text

YEARS = 10
"""The most years up to the base year that any rate rests on."""
MOST_MISSING = 0.1
"""The part of a year's expected count that may stand in empty cells."""
_AGES_NEEDED = {"births": (25, 35), "deaths": (80, 85)}
_AGES_OF_MOVERS = (15, 50)
"""A file that has nobody this young, or nobody this old, is for a part of the population."""
_PLAUSIBLE = {"births": (0.7, 1.4), "deaths": (0.55, 1.8), "immigrants": (0.02, 20), "emigrants": (0.02, 20)}
_PLAUSIBLE_MOVES = (0.2, 6)
"""The lowest and highest ratio to the expected count, beyond chance. Births are compared with the children aged 0."""
_MAY_BE_NONE = 5
"""Where fewer events than this are usual, a year without a row may be a year without events."""


@dataclass(frozen=True, eq=False)
class Counts:
    """Events in blocks of cells: a block may be one cell, an age band, both sexes or a whole year."""

    block: NDArray[np.int_]
    """[year, sex, age]: the cell's place in `totals`."""
    totals: Array
    """NaN for a block that is not known."""
    known: NDArray[np.bool_]
    """[year]"""
    by_age: bool
    files: str

    def spread(self, expected: Array) -> Array:
        """[year, sex, age]: each block's events, divided as `expected` is. An unknown cell has what is expected."""
        expected = np.nan_to_num(expected)
        weights = expected + TINY
        sums = np.bincount(self.block.ravel(), weights.ravel(), len(self.totals))
        counts = self.totals[self.block] * (weights / sums[self.block])
        return np.where(np.isnan(counts) | ~self.known[:, None, None], expected, counts)

    def yearly(self, expected: Array) -> Array:
        return np.where(self.known, self.spread(expected).sum(axis=(1, 2)), np.nan)


def events_of(
    rows: Mapping[str, pd.DataFrame], stocks: Stocks, expected: dict[str, Array], checks: Checks
) -> dict[str, Counts]:
    """The measures that can be used. One that was asked for and cannot be is refused."""
    found: dict[str, Counts] = {}
    for measure in ("births", "deaths", *MOVES):
        cells = rows[measure]
        # Moves within Sweden neither add to the nation nor take from it.
        if cells.empty or (stocks.is_nation and measure.startswith("domestic")):
            continue
        if stocks.is_nation and measure.endswith("_moves") and found.keys() & {"immigrants", "emigrants"}:
            continue
        cells = cells[cells["year"] <= stocks.nation.horizon]
        counts = _counts(cells, measure, stocks, expected[measure], checks)
        if isinstance(counts, Counts):
            found[measure] = counts
            continue
        reject(cells, MEASURES[measure], counts, checks)
    return found


def _counts(cells: pd.DataFrame, measure: str, stocks: Stocks, expected: Array, checks: Checks) -> Counts | Text:
    """The counts, or what is wrong with them."""
    given = np.isin(np.arange(len(expected)) + FIRST_YEAR, cells["year"])
    wanted = stocks.recent(YEARS)
    if not (given & wanted).any():
        return Text(
            f"are for {years_of(given)}, but are needed for some of the years {years_of(wanted)}.",
            f"gäller {years_of(given)}, men behövs för något av åren {years_of(wanted)}.",
        )
    latest = cells[cells["year"].isin(np.flatnonzero(wanted) + FIRST_YEAR)].dropna(subset="value")
    if fault := partial(latest, measure):
        return fault
    block, totals, absent = blocks_with_gaps(cells, measure, expected)
    lacking = age_spans(absent[given & wanted])
    counts = Counts(block, totals, given & stocks.followed, bool((latest["low"] >= 0).any()), listing(latest["file"]))

    usual = expected.sum(axis=(1, 2))
    too_few = (np.isnan(totals[block]) * expected).sum(axis=(1, 2)) > MOST_MISSING * usual
    if measure == "births":
        usual = stocks.population[..., 0].sum(axis=1)
    yearly = counts.yearly(expected)
    odd = is_implausible(measure, yearly, usual)
    odd |= (yearly == 0) & (np.nanmedian(yearly[counts.known & wanted]) >= 20)
    usable = counts.known & ~too_few & ~odd
    used = counts.known & wanted
    if 2 * (too_few & used).sum() > used.sum():
        if lacking:
            return lacks_ages(lacking)
        return Text(
            f"have many empty cells in {years_of(too_few & used)}. A cell where nobody is counted needs a 0.",
            f"har många tomma celler {years_of(too_few & used)}. En cell där ingen räknas behöver en nolla.",
        )
    total = yearly[used & ~too_few].sum()
    all_usual = usual[used & ~too_few].sum()
    if not (usable & used).any() or is_implausible(measure, total, all_usual):
        return does_not_fit(total, all_usual, years_of(used))
    _tell_of_gaps(measure, absent[usable & wanted], given, wanted, usual, checks)
    if (left_out := used & ~usable).any():
        name = MEASURES[measure]
        checks.warn(
            f"the figures for {name.en} in {years_of(left_out)} are incomplete or do not fit the population, and "
            "are left out.",
            f"talen för {name.sv} {years_of(left_out)} är ofullständiga eller passar inte folkmängden, och utelämnas.",
            Rank.SMALL_GAP,
        )
    return Counts(block, totals, usable, counts.by_age, counts.files)


def is_implausible(measure: str, count: Array | float, usual: Array | float) -> NDArray[np.bool_]:
    """Whether a count is too far from the usual one to be that of the same measure and area."""
    lowest, highest = _PLAUSIBLE.get(measure, _PLAUSIBLE_MOVES)
    chance = 2 * np.sqrt(usual) + 3
    return np.asarray((count < lowest * usual - chance) | (count > highest * usual + chance))


def does_not_fit(total: float, usual: float, years: str) -> Text:
    return Text(
        f"sum to {total:.0f} in {years}, where the population suggests about {usual:.0f}. "
        "They may be for another area, or for a part of this one.",
        f"summerar till {total:.0f} {years}, där folkmängden tyder på omkring {usual:.0f}. "
        "De kan gälla ett annat område, eller en del av detta.",
    )


def lacks_ages(ages: str) -> Text:
    return Text(
        f"lack the ages {ages}. An age where nobody is counted needs a 0.",
        f"saknar åldrarna {ages}. En ålder där ingen räknas behöver en nolla.",
    )


def _tell_of_gaps(
    measure: str,
    absent: NDArray[np.bool_],
    given: NDArray[np.bool_],
    wanted: NDArray[np.bool_],
    usual: Array,
    checks: Checks,
) -> None:
    """Say what stands in for the ages, and for the years between the first and the last, that the files lack."""
    name = MEASURES[measure]
    if ages := age_spans(absent):
        checks.warn(
            f"the figures for {name.en} lack the ages {ages}. Those are estimated, and not counted as 0.",
            f"talen för {name.sv} saknar åldrarna {ages}. De skattas och räknas inte som 0.",
            Rank.WEAK_BASIS,
        )
    first, last = np.flatnonzero(given)[[0, -1]]
    skipped = wanted & ~given
    skipped[:first] = skipped[last:] = False
    if not skipped.any():
        return
    years = years_of(skipped)
    if usual[skipped].min() < _MAY_BE_NONE:
        checks.warn(
            f"there are no figures for {name.en} in {years}, so they are estimated. If there were none, write 0.",
            f"tal för {name.sv} saknas {years} och skattas därför. Om det inte fanns några, skriv 0.",
            Rank.SMALL_GAP,
        )
    else:
        checks.add(
            f"There are no figures for {name.en} in {years}, so they are estimated.",
            f"Tal för {name.sv} saknas {years} och skattas därför.",
        )


def partial(cells: pd.DataFrame, measure: str) -> Text | None:
    """What shows that the cells are for a part of the population only, if anything does."""
    sexes = set(cells["sex"])
    if measure != "births" and len(sexes) == 1 and sexes != {""}:
        return Text("are for one sex only.", "gäller bara ett kön.")
    by_age = cells[cells["low"] >= 0]
    young, old = _AGES_NEEDED.get(measure, _AGES_OF_MOVERS)
    # A small area's file may leave out its empty cells, so the range of ages tells nothing where events are few.
    if by_age["value"].sum() >= 100 and (by_age["low"].min() > young or by_age["high"].max() < old):
        first = by_age["low"].min()
        last = by_age["high"].max()
        return Text(f"are for the ages {first}–{last} only.", f"gäller bara åldrarna {first}–{last}.")
    return None


def _by_mother(cells: pd.DataFrame) -> pd.DataFrame:
    """Girls and boys together, on the women's rows. A sex without any figure is the template's empty rows for men."""
    cells = cells[cells.groupby(["year", "sex"])["value"].transform("count") > 0]
    return cells.assign(sex=SEXES[WOMEN])


def blocks_with_gaps(
    cells: pd.DataFrame, measure: str, expected: Array
) -> tuple[NDArray[np.int_], Array, NDArray[np.bool_]]:
    """As `blocks_of`, and the cells that the files leave out although they cannot be empty. Those are unknown."""
    block, totals = blocks_of(_by_mother(cells) if measure == "births" else cells, expected.shape)
    years = block.any(axis=(1, 2)) & np.isfinite(expected).all(axis=(1, 2))
    absent = np.zeros(block.shape, bool)
    absent[years] = absent_cells(block[years] == 0, expected[years], float(np.nansum(totals[np.unique(block[years])])))
    return np.where(absent, len(totals), block), np.append(totals, np.nan), absent


def blocks_of(cells: pd.DataFrame, shape: tuple[int, ...]) -> tuple[NDArray[np.int_], Array]:
    """The `block` and `totals` of `Counts`. A cell with no row had no events."""
    years, sexes, low, high, values = (cells[name].to_numpy() for name in ("year", "sex", "low", "high", "value"))
    # Events of unknown age are spread over the known ages of the same year and sex, if there are any.
    group = np.unique(3 * years + (sexes == SEXES[WOMEN]) + 2 * (sexes == ""), return_inverse=True)[1]
    has_age = low >= 0
    counts = np.nan_to_num(values)
    with_age, everyone, ages = (np.bincount(group, each)[group] for each in (counts * has_age, counts, has_age))
    is_by_age = (with_age > 0) | ((ages > 0) & (everyone == 0))
    values = values * np.divide(everyone, with_age, out=np.ones(len(values)), where=with_age > 0)
    columns = years, sexes, np.maximum(low, 0), np.where(has_age, high, OPEN_AGE), values
    block = np.zeros(shape, int)
    totals = [0.0]
    places: dict[tuple[int, str, int], int] = {}
    for year, sex, first, last, value in zip(*(each[has_age == is_by_age].tolist() for each in columns), strict=True):
        number = places.setdefault((year, sex, first), len(totals))
        if number == len(totals):
            totals.append(0.0)
            block[year - FIRST_YEAR, SEXES.index(sex) if sex else slice(None), first : last + 1] = number
        totals[number] += value
    return block, np.array(totals)

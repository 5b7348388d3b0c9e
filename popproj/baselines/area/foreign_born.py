"""An area's foreign-born at the end of each year, by sex and single age."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from popproj.baselines.area.checks import Checks, Rank
from popproj.baselines.area.events import MOST_MISSING, Counts, blocks_of, partial
from popproj.baselines.area.nation import FIRST_YEAR
from popproj.baselines.area.national_groups import national_groups
from popproj.baselines.area.stocks import LONGEST_GAP, Stocks, years_of
from popproj.errors import InputError
from popproj.intake.notes import listing
from popproj.model.arrays import TINY, Array
from popproj.text import Text

_HIGH_SHARE, _HIGHEST_SHARE = 0.5, 0.75
"""No municipality comes near the second. A file that does holds everyone, or those born in Sweden."""


class ForeignBorn(NamedTuple):
    population: Array
    """[year, sex, age], wherever the whole population is known."""
    given: NDArray[np.bool_]
    """[year]: whether the file gives it. Other years keep the nearest given year's ratio to Sweden at each age."""
    is_counted: bool
    """Whether the base year is given by sex and single age."""
    files: str


def foreign_born_of(rows: pd.DataFrame, stocks: Stocks, checks: Checks) -> ForeignBorn | None:
    """Figures that were asked for and cannot be used are refused."""
    rows = rows[rows["year"] <= stocks.nation.horizon]
    if rows.empty:
        return None
    found = _read(rows, stocks, checks)
    files = listing(rows["file"])
    if isinstance(found, ForeignBorn):
        return found
    if rows["asked"].any():
        raise InputError(
            f"{files}: the figures for the foreign-born {found.en} Export the table again, or leave the file out.",
            f"{files}: talen för utrikes födda {found.sv} Exportera tabellen på nytt, eller utelämna filen.",
        )
    checks.warn(
        f"the figures for the foreign-born in {files} are not used. They {found.en}",
        f"talen för utrikes födda i {files} används inte. De {found.sv}",
    )
    return None


def _read(rows: pd.DataFrame, stocks: Stocks, checks: Checks) -> ForeignBorn | Text:
    """The foreign-born, or what is wrong with the figures."""
    nation = stocks.nation
    everyone = np.nan_to_num(stocks.population)
    base = nation.base_year - FIRST_YEAR
    listed = np.isin(np.arange(len(everyone)) + FIRST_YEAR, rows["year"])
    given = listed & stocks.counted
    wanted = stocks.counted & nation.last(LONGEST_GAP + 1)
    if not (given & wanted).any():
        return Text(
            f"are for {years_of(listed)}, but are needed for some of the years {years_of(wanted)}.",
            f"gäller {years_of(listed)}, men behövs för något av åren {years_of(wanted)}.",
        )
    national = national_groups(nation.base_year).living
    block, totals = blocks_of(rows, everyone.shape)
    expected = everyone * national
    unknown = (np.isnan(totals[block]) * expected).sum(axis=(1, 2))
    has_gaps = given & (unknown > MOST_MISSING * expected.sum(axis=(1, 2)))
    given &= ~has_gaps
    if not (given & wanted).any():
        return Text(
            f"have many empty cells in {years_of(has_gaps & wanted)}. A cell where nobody is counted needs a 0.",
            f"har många tomma celler {years_of(has_gaps & wanted)}. En cell där ingen räknas behöver en nolla.",
        )
    usable = np.flatnonzero(given[: base + 1])
    latest = usable[-1]
    last_rows = rows[rows["year"] == FIRST_YEAR + latest]
    if fault := partial(last_rows.dropna(subset="value"), "foreign_born"):
        return fault
    counts = Counts(block, totals, given, by_age=True, files="").spread(expected)
    share = counts[latest].sum() / everyone[latest].sum()
    if share > _HIGHEST_SHARE:
        return Text(
            f"make up {share:.0%} of the population. They may count everyone, or those born in Sweden.",
            f"utgör {100 * share:.0f} % av folkmängden. De kan gälla alla, eller de inrikes födda.",
        )
    if share > _HIGH_SHARE:
        checks.warn(
            f"the foreign-born make up {share:.0%} of the population. See that the file counts them alone.",
            f"de utrikes födda utgör {100 * share:.0f} % av folkmängden. Se till att filen räknar bara dem.",
        )
    if latest < base:
        checks.warn(
            f"the foreign-born of {nation.base_year} are missing or incomplete, and are estimated from "
            f"{FIRST_YEAR + latest}.",
            f"utrikes födda {nation.base_year} saknas eller är ofullständiga och skattas ur {FIRST_YEAR + latest}.",
            Rank.SMALL_GAP,
        )
    nearest = usable[np.abs(np.arange(len(everyone))[:, None] - usable).argmin(axis=1)]
    filled = expected * (counts / (expected + TINY))[nearest]
    is_single = (last_rows["sex"] != "").all() and (np.diff(block[latest, :, 20:60]) != 0).mean() > 0.5
    population = np.minimum(np.where(given[:, None, None], counts, filled), stocks.population)
    is_counted = latest == base and is_single and last_rows["value"].notna().all()
    return ForeignBorn(population, given, bool(is_counted), listing(last_rows["file"]))

"""Holding dwellings, long totals and the foreign-born against the population. `events.py` does so for events."""

import numpy as np
import pandas as pd

from popproj.baselines.area.absent_ages import age_spans, unlisted_runs
from popproj.baselines.area.checks import Checks, Rank
from popproj.baselines.area.kinds import MEASURES_OF, TOTALS, label_of
from popproj.baselines.area.nation import OPEN_AGE
from popproj.errors import InputError
from popproj.formatting import COUNT
from popproj.intake.notes import listing, runs
from popproj.text import Text

_PACE_YEARS = 10
"""The years up to the base year whose mean is the past pace of building."""
_FEWEST_PACE_YEARS = 3
_HIGH_PACE = 0.03
_HIGHEST_PACE = 0.1
"""Dwellings a year per inhabitant, beyond one for each added inhabitant. The whole stock is about 0.5."""
_ONE_PROJECT = 40
"""The dwellings that a single project may bring to an area of any size."""
_LOW_PACE = 0.00005
_MOST_YEARLY_CHANGE = 0.05
_LOW_FOREIGN_BORN = 0.01
_SURELY_SOME_FOREIGN_BORN = 40
"""Ages that would hold this many at the area's own share are not empty, though the share varies much by age."""
_MOST_UNKNOWN = 0.1


def held_against_population(
    rows: dict[str, pd.DataFrame], base_year: int | None, checks: Checks
) -> dict[str, pd.DataFrame]:
    """The rows that can be used. Figures that were asked for and cannot be what they were given as are refused."""
    people = _yearly(rows["population"])
    people = people[people > 0]
    if people.empty:
        return rows
    base_year = base_year or int(people.index[-1])
    _check_totals(rows[TOTALS], people)
    rows = rows | {"foreign_born": _usable_foreign_born(rows["foreign_born"], rows["population"], base_year, checks)}
    if not _are_completed_dwellings(rows, people, base_year, checks):
        rows |= {measure: rows[measure].iloc[:0] for measure in MEASURES_OF["built"]}
    return rows


def reject(cells: pd.DataFrame, name: Text, fault: Text, checks: Checks) -> None:
    """Refuse figures that a file was given for, and only warn of those that it merely holds."""
    files = listing(cells["file"])
    if cells["asked"].any():
        raise InputError(
            f"{files}: the figures for {name.en} {fault.en} Export the table again, or leave the file out.",
            f"{files}: talen för {name.sv} {fault.sv} Exportera tabellen på nytt, eller utelämna filen.",
        )
    checks.warn(
        f"the figures for {name.en} in {files} are not used. They {fault.en}",
        f"talen för {name.sv} i {files} används inte. De {fault.sv}",
    )


def _yearly(cells: pd.DataFrame) -> "pd.Series[float]":
    return cells.groupby("year")["value"].sum(min_count=1).dropna()


def _count(value: float) -> Text:
    return Text(COUNT(value, "en"), COUNT(value, "sv"))


def _check_totals(cells: pd.DataFrame, people: "pd.Series[float]") -> None:
    """Totals that share a year with the population are compared in that year when the long trend is drawn."""
    totals = _yearly(cells)
    totals = totals[totals > 0]
    if totals.empty or totals.index.isin(people.index).any():
        return
    gap, year, counted = min((abs(one - other), one, other) for one in totals.index for other in people.index)
    if abs(np.log(totals[year] / people[counted])) <= 0.1 + _MOST_YEARLY_CHANGE * gap + 10 / people[counted] ** 0.5:
        return
    total = _count(totals[year])
    size = _count(people[counted])
    files = listing(cells["file"])
    raise InputError(
        f"{files}: the total for {year} is {total.en}, but the population by age sums to {size.en} in {counted}. "
        "Export the totals for the same area, or leave the file out.",
        f"{files}: totalen för {year} är {total.sv}, men folkmängden efter ålder summerar till {size.sv} år "
        f"{counted}. Exportera totalerna för samma område, eller utelämna filen.",
    )


def _are_completed_dwellings(
    rows: dict[str, pd.DataFrame], people: "pd.Series[float]", base_year: int, checks: Checks
) -> bool:
    whole, houses, flats = (_yearly(rows[measure]) for measure in MEASURES_OF["built"])
    built = whole.combine_first(houses.add(flats, fill_value=0))
    if built.empty:
        return True
    cells = pd.concat([rows[measure] for measure in MEASURES_OF["built"]])
    wanted = range(base_year - _PACE_YEARS + 1, base_year + 1)
    recent = built[built.index.isin(wanted)]
    pace = float((built if recent.empty else recent).mean())
    size = float(np.interp(base_year, people.index, people))
    first = max(wanted[0] - 1, int(people.index[0]))
    # A district that is being built has many new dwellings for its size, but it also grows.
    growth = (size - float(np.interp(first, people.index, people))) / max(base_year - first, 1)
    beyond_growth = pace - max(growth, 0) - _ONE_PROJECT
    dwellings = _count(pace)
    inhabitants = _count(size)
    files = listing(cells["file"])
    if beyond_growth > _HIGHEST_PACE * size:
        fault = Text(
            f"average {dwellings.en} a year for {inhabitants.en} inhabitants, which cannot be one year's building. "
            "They may be all the dwellings that exist, or be for a larger area.",
            f"är i snitt {dwellings.sv} per år på {inhabitants.sv} invånare, vilket inte kan vara ett års byggande. "
            "De kan gälla hela bostadsbeståndet, eller ett större område.",
        )
        reject(cells, label_of("dwellings"), fault, checks)
        return False
    is_high = beyond_growth > _HIGH_PACE * size
    if is_high or pace < _LOW_PACE * size - 1:
        amount = Text("many", "många") if is_high else Text("few", "få")
        checks.warn(
            f"{dwellings.en} completed dwellings a year are very {amount.en} for {inhabitants.en} inhabitants. See "
            f"that {files} counts each year's new dwellings, in this area.",
            f"{dwellings.sv} färdigställda lägenheter per år är mycket {amount.sv} för {inhabitants.sv} invånare. Se "
            f"till att {files} räknar varje års nya lägenheter, i det här området.",
        )
    complete = whole.combine_first((houses + flats).dropna())
    _tell_of_absent_years(complete[complete.index.isin(wanted)], wanted, files, checks)
    return True


def _tell_of_absent_years(built: "pd.Series[float]", wanted: range, files: str, checks: Checks) -> None:
    """A list of projects has no row for a year without building, and its mean is then too high."""
    absent = [year for year in wanted if year not in built.index]
    if not absent:
        return
    if built.empty:
        checks.warn(
            f"{files} gives all completed dwellings for none of the years {runs(wanted)}, so the past pace of "
            "building is not known.",
            f"{files} anger inte alla färdigställda lägenheter för något av åren {runs(wanted)}, så den tidigare "
            "byggtakten är inte känd.",
            Rank.WEAK_BASIS,
        )
        return
    mean = _count(built.mean())
    with_zeros = _count(built.sum() / len(wanted))
    en = (
        f"{files} has no completed dwellings for {len(absent)} of the {len(wanted)} years {runs(wanted)} "
        f"({runs(absent)}), so the past pace is the mean of the others: {mean.en} a year."
    )
    sv = (
        f"{files} saknar färdigställda lägenheter för {len(absent)} av de {len(wanted)} åren {runs(wanted)} "
        f"({runs(absent)}), så den tidigare byggtakten är snittet av de övriga: {mean.sv} per år."
    )
    # A series may simply start late, and SCB publishes a year's dwellings some months after its population.
    has_gaps = any(built.index[0] < year < wanted[-1] for year in absent)
    if has_gaps or len(built) < _FEWEST_PACE_YEARS:
        checks.warn(
            f"{en} If nothing was completed in those years, it is {with_zeros.en}: write 0 for them.",
            f"{sv} Om inget färdigställdes de åren är den {with_zeros.sv}: skriv 0 för dem.",
            Rank.MAY_BE_WRONG if has_gaps else Rank.WEAK_BASIS,
        )
    else:
        checks.add(en, sv)


def _usable_foreign_born(cells: pd.DataFrame, population: pd.DataFrame, base_year: int, checks: Checks) -> pd.DataFrame:
    """The rows, with those for the ages that the file leaves out added as unknown. Too many are refused elsewhere."""
    years = np.intersect1d(cells["year"], population["year"][population["value"] > 0])
    years = years[years <= base_year]
    if not len(years):
        return cells
    latest, everyone = (each[each["year"] == years[-1]] for each in (cells, population))
    size = everyone["value"].sum()
    count = latest["value"].sum()
    if count < _LOW_FOREIGN_BORN * size - 10 and latest["value"].notna().all():
        checks.warn(
            f"{_count(count).en} foreign-born are very few among {_count(size).en} inhabitants. See that "
            f"{listing(latest['file'])} counts them all.",
            f"{_count(count).sv} utrikes födda är mycket få bland {_count(size).sv} invånare. Se till att "
            f"{listing(latest['file'])} räknar alla.",
        )
    by_age = latest[latest["low"] >= 0]
    everyone = everyone[everyone["low"] >= 0]
    if by_age.empty or everyone.empty:
        return cells
    ages = np.arange(OPEN_AGE + 1)
    listed = ((by_age["low"].to_numpy()[:, None] <= ages) & (ages <= by_age["high"].to_numpy()[:, None])).any(axis=0)
    residents = np.bincount(everyone["low"], everyone["value"].fillna(0), len(ages))
    unknown = unlisted_runs(~listed, residents * count / size, _SURELY_SOME_FOREIGN_BORN)
    if not unknown.any():
        return cells
    span = age_spans(unknown)
    if residents[unknown].sum() > _MOST_UNKNOWN * size:
        fault = Text(f"lack the ages {span}.", f"saknar åldrarna {span}.")
        reject(cells, Text("the foreign-born", "utrikes födda"), fault, checks)
        return cells.iloc[:0]
    checks.warn(
        f"the foreign-born aged {span} are not given, and are estimated from Sweden's.",
        f"utrikes födda i åldrarna {span} anges inte och skattas ur rikets.",
        Rank.SMALL_GAP,
    )
    groups = by_age.drop_duplicates("sex")
    added = [groups.assign(low=age, high=age, value=np.nan) for age in ages[unknown]]
    return pd.concat([cells, *added], ignore_index=True)

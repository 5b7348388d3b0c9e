"""From months and quarters to whole years. Events are added up over time, and a stock never is."""

from itertools import takewhile

import numpy as np
import pandas as pd

from popproj.errors import InputError
from popproj.intake.formats.cube import Index, group_numbers
from popproj.intake.notes import runs
from popproj.intake.tidying.figures import Legend, Mask, add_up, compare, has_any, is_measure, keys, months_of, only
from popproj.intake.vocabulary.measure_names import MAY_BE_ZERO, MEANS, MEASURES, STOCKS

# Events are taken as Poisson: where 5 are expected, none at all has a chance of under 1 %.
_SURELY_SOME = 5
_LIKELY_SOME = 1.5
_SIZEABLE = 20


class NoWholeYearError(InputError):
    """One measure has no whole year, though the file's other measures may."""


def whole_years(frame: pd.DataFrame, measure: str, unreported: Index, legend: Legend) -> pd.DataFrame:
    """The population at the end of December, or the events of all twelve months."""
    if not frame["month"].any():
        return _without_empty_years(frame.drop(columns="month"), measure, legend)
    given = _region_years(frame)
    frame = only(frame, ~_is_unreported(frame, measure, unreported, legend))
    first, last = months_of(frame["month"].to_numpy())
    is_whole = last == 0
    if measure in STOCKS:
        wanted = (last == 12) | (is_whole & ~has_any(frame, last == 12, ["region", "year"]))
    elif measure in MEANS:
        wanted = is_whole
    else:
        wanted = _covering(frame, last - first + 1, is_whole, legend)
    name = MEASURES[measure]
    left = runs((np.setdiff1d(given, _region_years(frame)[wanted]) % 10_000).tolist())
    if not wanted.any():
        raise NoWholeYearError(
            f"The table is by month, quarter or date and has no whole year of {name.en} ({left}). Export 31 December "
            "for the population and all twelve months for events, or a table by year.",
            f"Tabellen är per månad, kvartal eller datum och har inget helt år med {name.sv} ({left}). Exportera "
            "31 december för folkmängden och alla tolv månader för händelser, eller en tabell per år.",
        )
    if (last % 12).any() or measure not in STOCKS:
        legend.notes.add(
            "Parts of years are made into years: the end of December for the population, and the sum for events.",
            "Delar av år görs om till år: slutet av december för folkmängden och summan för händelser.",
        )
    if left:
        legend.notes.warn(f"incomplete years are left out: {left}.", f"ofullständiga år utelämnas: {left}.")
    return _without_empty_years(add_up(only(frame, wanted).drop(columns="month")), measure, legend)


def _region_years(frame: pd.DataFrame) -> Index:
    numbers: Index = frame["region"].to_numpy(np.int32) * 10_000 + frame["year"].to_numpy()
    return numbers


def _empty_decembers(frame: pd.DataFrame) -> Index:
    """The `_region_years` that have figures earlier in the year, and nothing but zeros or gaps at its end."""
    places = _region_years(frame)
    last = months_of(frame["month"].to_numpy())[1]
    has_figure = (frame["value"] > 0).to_numpy()
    at_end = np.setdiff1d(places[last == 12], places[(last == 12) & has_figure])
    return np.intersect1d(at_end, places[(last > 0) & has_figure])


def unreported_years(frame: pd.DataFrame) -> Index:
    """The `_region_years` whose population falls to zero or is missing, so that their end is not yet reported."""
    return _empty_decembers(frame[is_measure(frame, "population") & (frame["month"] > 0)])


def _is_unreported(frame: pd.DataFrame, measure: str, unreported: Index, legend: Legend) -> Mask:
    """The rows of years whose last months are zeros that stand for figures still to come."""
    rows = np.isin(_region_years(frame), np.intersect1d(unreported, _empty_decembers(frame)))
    parts = frame[frame["month"] > 0]
    by_month = parts["value"].groupby([parts["year"], months_of(parts["month"].to_numpy())[1]]).sum()
    sums = dict(zip(by_month.index, by_month, strict=True))
    if any(sums.values()) and measure not in (*STOCKS, *MAY_BE_ZERO, *MEANS):
        trailing = list(takewhile(lambda month: not sums[month], reversed(sums)))
        expected = sum(sums.values()) / (len(sums) - len(trailing)) * len(trailing)
        doubtful = {year for year, _ in trailing} - set(frame["year"][rows])
        if expected >= _SURELY_SOME:
            rows |= frame["year"].isin(doubtful).to_numpy()
        elif expected >= _LIKELY_SOME and doubtful:
            name = MEASURES[measure]
            legend.notes.warn(
                f"the last months of {min(doubtful)} have no {name.en}, which may mean that they are not yet reported.",
                f"de sista månaderna {min(doubtful)} har inga {name.sv}, vilket kan betyda att de inte är redovisade.",
            )
    return rows


def _covering(frame: pd.DataFrame, lengths: np.ndarray, is_whole: Mask, legend: Legend) -> Mask:
    """For each region and year the shortest spans that cover it, and otherwise the year's own figure."""
    groups = group_numbers(frame, ["region", "year"])
    wanted = np.zeros(len(frame), np.bool_)
    for length in (1, 3, 4, 6):
        starts = months_of(frame["month"].to_numpy())[0]
        rows = (lengths == length) & ~is_whole & ((starts - 1) % length == 0) & ~np.isin(groups, groups[wanted])
        found = frame["month"].where(rows).groupby(groups).transform("nunique").to_numpy()
        wanted |= rows & (found == 12 // length)
    cells = group_numbers(frame, keys(frame, "month"))
    totals = compare(frame, cells, is_whole, wanted)
    # The year's own figure may include events whose month is not known, so it serves unless the months exceed it.
    is_short = totals["disagrees"] & (totals["value"] < totals["parts"])
    legend.warn_of_gaps(totals[is_short])
    serves = np.isin(cells, cells[is_whole][~is_short & totals["value"].notna()])
    return np.where(serves | ~np.isin(cells, cells[wanted]), is_whole, wanted)


def _without_empty_years(frame: pd.DataFrame, measure: str, legend: Legend) -> pd.DataFrame:
    """A year of nothing but zeros among sizeable ones has not been reported."""
    sums = only(frame, frame["value"].notna()).groupby("year")["value"].sum()
    empty = sums.index[sums == 0]
    if measure in MAY_BE_ZERO or empty.empty or not sums[sums > 0].median() >= _SIZEABLE:
        return frame
    name = MEASURES[measure]
    years = runs(empty)
    legend.notes.warn(
        f"every figure for {name.en} is 0 in {years}, so they are left out as not reported.",
        f"alla tal för {name.sv} är 0 för {years}, så de utelämnas som inte redovisade.",
    )
    return only(frame, ~frame["year"].isin(empty))

"""One table of what was understood in an area's files, for the user to hold against what they know."""

from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd

from popproj.baselines.area.kinds import KIND_OF, Kind, label_of
from popproj.baselines.area.nation import OPEN_AGE
from popproj.intake.notes import runs
from popproj.text import Text

_DETAILS = {
    (True, "single"): Text("by sex and single age", "efter kön och ettårsklass"),
    (True, "bands"): Text("by sex and age group", "efter kön och åldersgrupp"),
    (True, ""): Text("by sex", "efter kön"),
    (False, "single"): Text("by single age", "efter ettårsklass"),
    (False, "bands"): Text("by age group", "efter åldersgrupp"),
    (False, ""): Text("one figure a year", "ett tal per år"),
}
_BY_MOTHER = Text("by the mother's age", "efter moderns ålder")


class Understood(NamedTuple):
    kind: Kind
    measure: Text
    files: str
    years: str
    detail: Text
    latest_year: int
    """The last year up to the base year, or the first after it if there is none."""
    latest: float
    """That year's sum."""


def understood_in(rows: Mapping[str, pd.DataFrame], base_year: int) -> tuple[Understood, ...]:
    return tuple(_row(measure, cells, base_year) for measure, cells in rows.items() if len(cells))


def _row(measure: str, cells: pd.DataFrame, base_year: int) -> Understood:
    years = cells["year"].unique().tolist()
    year = max((each for each in years if each <= base_year), default=min(years))
    last = cells[cells["year"] == year]
    low = last["low"].to_numpy()
    high = last["high"].to_numpy()
    closed = (low >= 0) & (high < OPEN_AGE)
    ages = "" if not closed.any() else "single" if (low == high)[closed].mean() > 0.5 else "bands"
    detail = _BY_MOTHER if ages and measure == "births" else _DETAILS[bool((last["sex"] != "").any()), ages]
    name = label_of(measure)
    label = Text(*(text[0].upper() + text[1:] for text in name))
    files = ", ".join(cells["file"].unique())
    return Understood(KIND_OF[measure], label, files, runs(years), detail, year, float(last["value"].sum()))

"""The births and deaths of an outcome, held against its population."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from popproj.baselines.area.absent_ages import age_spans
from popproj.baselines.area.checks import Checks
from popproj.baselines.area.events import blocks_with_gaps, does_not_fit, is_implausible, lacks_ages, partial
from popproj.baselines.area.nation import FIRST_YEAR, nation_in
from popproj.baselines.area.sizes import reject
from popproj.intake import MEASURES
from popproj.intake.notes import runs
from popproj.model.arrays import MEN, Array
from popproj.text import Text

_FEW = 1.0
"""The events that may be expected in a year's empty cells, for its sum to count as the year's."""


def yearly_events(
    cells: pd.DataFrame, measure: str, population: Mapping[int, Array], base_year: int, checks: Checks
) -> dict[int, float]:
    """Each year's sum after the base year. `population` is by [sex, age] for the years that have one."""
    cells = cells[(cells["year"] > base_year) & (cells["year"] <= max(population, default=base_year))]
    if cells.empty:
        return {}
    found = _sums(cells, measure, population, base_year)
    if isinstance(found, Text):
        reject(cells, MEASURES[measure], found, checks)
        return {}
    return found


def _sums(
    cells: pd.DataFrame, measure: str, population: Mapping[int, Array], base_year: int
) -> dict[int, float] | Text:
    if fault := partial(cells.dropna(subset="value"), measure):
        return fault
    nation = nation_in(base_year)
    counted = np.array(list(population))
    years = np.arange(FIRST_YEAR, counted.max() + 1)
    people = np.array(list(population.values()))[np.abs(years[:, None] - counted).argmin(axis=1)]
    rows = np.minimum(years, nation.horizon) - FIRST_YEAR
    expected = people * (nation.fertility[rows, None] if measure == "births" else nation.death_rate[rows])
    if measure == "births":
        expected[:, MEN] = 0
    usual = people[..., 0].sum(axis=1) if measure == "births" else expected.sum(axis=(1, 2))
    block, totals, absent = blocks_with_gaps(cells, measure, expected)
    if absent.any():
        return lacks_ages(age_spans(absent))
    unknown = (np.isnan(totals[block]) * expected).sum(axis=(1, 2))
    if gaps := runs(years[unknown > _FEW].tolist()):
        return Text(
            f"have empty cells in {gaps}. A cell where nobody is counted needs a 0.",
            f"har tomma celler {gaps}. En cell där ingen räknas behöver en nolla.",
        )
    sums = {year: float(cells["value"][cells["year"] == year].sum()) for year in sorted(set(cells["year"].tolist()))}
    for year, total in sums.items():
        if is_implausible(measure, total, usual[year - FIRST_YEAR]):
            return does_not_fit(total, usual[year - FIRST_YEAR], str(year))
    return sums


def tell_of_absent_years(
    measure: str, given: Mapping[int, float], series: Mapping[str, Mapping[int, float]], base_year: int, checks: Checks
) -> None:
    """Events are summed from the base year, so one year without them keeps the later years from being compared."""
    absent = runs(set(range(base_year + 1, max(given, default=0))) - series[measure].keys())
    if absent:
        name = MEASURES[measure]
        checks.warn(
            f"there are no figures for {name.en} in {absent}, so those of later years are not compared.",
            f"tal för {name.sv} saknas {absent}, så senare års tal jämförs inte.",
        )

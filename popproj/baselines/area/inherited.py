"""What an area inherits from the national round that it follows, and that a reader would take for an error."""

from functools import cache
from typing import NamedTuple

from popproj.baselines.area.records import national_round
from popproj.model.baseline import Baseline
from popproj.scenarios.projecting import project
from popproj.scenarios.result import Result
from popproj.text import Text

_LEAST_PEAK = 1.2
"""Emigration has a passing peak in a year with this many times the emigrants of both its neighbours."""


class Dip(NamedTuple):
    year: int
    note: Text


@cache
def _peak_of_emigration(round_: Baseline) -> int | None:
    result = project(round_)
    emigrants = result.series["emigrants"]
    for place in range(2, len(emigrants) - 1):
        if emigrants[place] > _LEAST_PEAK * max(emigrants[place - 1], emigrants[place + 1]):
            return result.years[place]
    return None


def inherited_dip(baseline: Baseline) -> Dip | None:
    """The year in which the nation's emigration peaks, if the baseline is an area that follows the nation then."""
    round_ = national_round(baseline)
    year = _peak_of_emigration(round_) if round_ else None
    if year is None or not baseline.base_year < year <= baseline.horizon:
        return None
    note = Text(
        f"Net migration dips in {year}, since SCB assumes a passing peak of emigration from all of Sweden that year.",
        f"Flyttnettot har en svacka {year}, eftersom SCB antar en tillfällig topp i utvandringen från riket det året.",
    )
    return Dip(year, note)


def dips_in(result: Result, year: int) -> bool:
    """Whether net migration is at least one person lower in the year than in the projected years beside it."""
    by_year = dict(zip(result.years[1:], result.series["net_migration"][1:], strict=True))
    beside = [by_year[other] for other in (year - 1, year + 1) if other in by_year]
    return year in by_year and bool(beside) and by_year[year] <= min(beside) - 1


def notes_of(baseline: Baseline) -> tuple[Text, ...]:
    """The baseline's notes. That on the dip is worked out here, so that baseline files saved earlier get it too."""
    dip = inherited_dip(baseline)
    return (*baseline.notes, dip.note) if dip and dips_in(project(baseline), dip.year) else baseline.notes

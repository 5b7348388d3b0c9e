"""Where a forecast starts: its base year, and the population of that year."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from popproj.baselines.area import AreaFile
from popproj.baselines.forecast.figures import refusal
from popproj.methods.given_population import Counts, a_year_earlier, scaled_to
from popproj.model.arrays import TINY, Array
from popproj.model.baseline import Baseline, ByAge
from popproj.model.projection import Projection

MOST_YEARS_BACK = 10
"""How far from a counted year the base population may be estimated."""
_NOISE_IN_A_TOTAL, _NOISE_IN_AN_AGE = 30, 3
"""Two tables of the same count differ by a few persons, since SCB adds noise to each."""


class Start(NamedTuple):
    year: int
    population: Array
    """[group, sex, age], as the area's own figures have it."""
    years_from_a_count: int
    """It is 0 if the area has counted the year by age."""


def counted_by_age(area: Baseline) -> ByAge:
    return area.observed or ByAge([area.base_year], area.population.sum(axis=0)[None])


def _counted(area: Baseline) -> dict[int, Counts]:
    """In the area's own ages, which may go higher or less high than those that were counted."""
    found = {}
    for year, cells in zip(*counted_by_age(area), strict=True):
        ages = min(cells.shape[-1], area.open_age + 1)
        group = np.minimum(np.arange(area.open_age + 1), ages - 1) + np.array([[0], [ages]])
        found[year] = Counts(group, np.add.reduceat(cells, np.arange(ages), axis=1).ravel())
    return found


def start_of(
    file: AreaFile, figures: Mapping[int, Counts], area: Baseline, own: Projection, base_year: int | None
) -> Start:
    """`own` is the area's main projection."""
    counted = _counted(area)
    totals = dict(zip(*area.history.known("population"), strict=True))
    year = _base_year(figures, area, counted, totals) if base_year is None else base_year
    if year >= max(figures):
        raise refusal(
            file,
            f"The table has no forecast: its last year is {max(figures)}, and the years to {year} are the outcome.",
            f"Tabellen har ingen prognos: dess sista år är {max(figures)}, och åren till och med {year} är utfall.",
        )
    later = [each for each in counted if year <= each <= year + MOST_YEARS_BACK]
    if not later:
        first = min(counted) - MOST_YEARS_BACK
        last = max(counted)
        raise refusal(
            file,
            f"The forecast cannot start from {year}. The figures for {area.region.en} allow {first}–{last}.",
            f"Prognosen kan inte utgå från {year}. Uppgifterna om {area.region.sv} räcker till {first}–{last}.",
        )
    pattern = own.population[np.clip(year - area.base_year, 0, len(own.population) - 1)]
    cells = scaled_to(counted[later[0]], pattern.sum(axis=0))
    for _ in range(later[0] - year):
        cells = a_year_earlier(cells, *own.population[:2].sum(axis=1))
    if later[0] > year and year in totals:
        cells *= totals[year] / cells.sum()
    return Start(year, in_groups(cells, pattern), later[0] - year)


def in_groups(cells: Array, pattern: Array) -> Array:
    """[group, sex, age] from [sex, age], with the birth groups' shares of `pattern`."""
    return np.asarray(cells * (pattern + TINY) / (pattern + TINY).sum(axis=0))


def _base_year(
    figures: Mapping[int, Counts], area: Baseline, counted: Mapping[int, Counts], totals: Mapping[int, float]
) -> int:
    """The table's last year that is the outcome. Without one, the year before its first, or the last counted."""

    def is_outcome(year: int) -> bool:
        given = figures[year]
        total = counted[year].persons.sum() if year in counted else totals.get(year, np.inf)
        if abs(given.persons.sum() - total) > min(_NOISE_IN_A_TOTAL, max(1, total / 1000)):
            return False
        if year not in counted or len(given.persons) <= 2:
            return True
        # The sexes are taken together, since a bundled place only estimates them.
        cells = scaled_to(counted[year], area.population.sum(axis=0))
        gaps = np.bincount(given.group[0], (scaled_to(given, cells) - cells).sum(axis=0))
        return bool(np.abs(gaps).sum() <= _NOISE_IN_AN_AGE * np.sqrt(np.bincount(given.group[0])).sum())

    # A forecast's total may meet the outcome by chance in one year, so the year before must have met it too.
    years = list(figures)
    met = list(map(is_outcome, figures))
    outcome = [year for year, now, before in zip(years, met, [True, *met], strict=False) if now and before]
    return min(max(outcome, default=years[0] - 1), max(counted))

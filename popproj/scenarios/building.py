"""A scenario's building programme: the dwellings of each year, and the moves that they add or take away."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from popproj.errors import InputError
from popproj.methods import housing
from popproj.model.arrays import Array
from popproj.model.assumptions import Assumptions
from popproj.model.baseline import Baseline
from popproj.model.indicators import FIRST_WORKING_AGE, People
from popproj.model.projection import Projection
from popproj.scenarios.levels import Levels, path_of
from popproj.scenarios.scenario import Scenario

PACE_YEARS = 10
"""As many years as an area's moves are estimated from."""


class Pace(NamedTuple):
    dwellings: float
    """Completed a year."""
    years: list[int]
    houses: float | None
    """Their share, if it is known."""


class Programme(NamedTuple):
    """Arrays are by projected year."""

    pace: float
    built: Array
    """The share of the plan that gets built, and the past pace in the years outside the plan."""
    movers: Array
    """What it adds to net migration."""


def observed_pace(baseline: Baseline) -> Pace | None:
    """The mean of the last years up to the base year, if the baseline has any."""

    def recent(series: str) -> dict[int, float]:
        known = zip(*baseline.history.known(series, baseline.base_year), strict=True)
        return {year: float(count) for year, count in known if year > baseline.base_year - PACE_YEARS}

    dwellings, houses = recent("dwellings"), recent("dwellings_houses")
    if not dwellings:
        return None
    total = sum(dwellings.values())
    share = sum(houses.values()) / total if total and houses.keys() == dwellings.keys() else None
    return Pace(total / len(dwellings), list(dwellings), share)


def past_pace(baseline: Baseline, scenario: Scenario) -> float | None:
    """The one that the scenario gives, or else the observed one."""
    observed = observed_pace(baseline)
    return observed.dwellings if observed and scenario.past_pace is None else scenario.past_pace


def programme_of(baseline: Baseline, scenario: Scenario, years: int) -> Programme | None:
    plan, pace = scenario.dwellings, past_pace(baseline, scenario)
    if plan is None:
        return None
    if baseline.national:
        raise InputError(
            "A building programme moves people between areas, so it needs a municipality or a county, not all Sweden.",
            "Ett byggprogram flyttar människor mellan områden och gäller därför en kommun eller ett län, inte riket.",
        )
    if pace is None:
        raise InputError(
            f"The past pace of building is not known. Give past-pace, the dwellings completed a year in the "
            f"{PACE_YEARS} years to {baseline.base_year}, or build the area with its completed dwellings (--built).",
            f"Den tidigare byggtakten är inte känd. Ange past-pace, färdigställda bostäder per år under de "
            f"{PACE_YEARS} åren till {baseline.base_year}, eller läs in områdets färdigställda bostäder (--built).",
        )
    # The whole plan is worked out, so that an early last year changes no figure.
    first, last = (plan[0][0], plan[-1][0]) if isinstance(plan, tuple) else (0, baseline.base_year + years)
    calendar = np.arange(baseline.base_year, max(last, baseline.base_year + years)) + 1
    planned = (calendar >= first) & (calendar <= last)
    built, movers = np.full(len(calendar), pace), np.zeros(len(calendar))
    built[planned] = scenario.share_built * path_of(plan, baseline.base_year, pace, len(calendar))[planned]
    observed = observed_pace(baseline)
    houses = _share_of_houses(plan, scenario.houses, calendar[planned])
    movers[planned] = housing.extra_movers(built[planned], pace, houses, observed.houses if observed else None)
    return Programme(pace, built[:years], scenario.persons_per_dwelling * movers[:years])


def _share_of_houses(dwellings: Levels, houses: Levels | None, years: NDArray[np.int_]) -> Array | None:
    """A year whose dwellings are not split has the mix of the years around it."""
    if houses is None:
        return None
    whole, part = (dict(each) if isinstance(each, tuple) else {0: each} for each in (dwellings, houses))
    shares = {year: count / whole[year] for year, count in part.items() if whole[year]}
    return np.asarray(np.interp(years, list(shares), list(shares.values()))) if shares else None


def with_programme(baseline: Baseline, assumptions: Assumptions, movers: Array) -> Assumptions:
    """The assumptions with the newcomers among the arrivals. Steering then holds net migration, so that they stay."""
    usual = baseline.main.migration.over(len(movers)).immigration
    arrivals = housing.with_newcomers(assumptions.migration.immigration, movers, usual)
    return replace(assumptions, migration=replace(assumptions.migration, immigration=arrivals))


def dwellings_called_for(projection: Projection) -> Array:
    """[projected year]: the growth in adults, in households of the nation's size. It is negative where they decline."""
    return np.diff(People(FIRST_WORKING_AGE).count(projection.population)) / housing.ADULTS_PER_DWELLING

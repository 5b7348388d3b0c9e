"""A scenario's building programme: the dwellings of each year, and the moves that they add or take away."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from popproj.errors import InputError
from popproj.methods import housing
from popproj.model.arrays import Array, read_only
from popproj.model.assumptions import Assumptions
from popproj.model.baseline import Baseline
from popproj.model.projection import project_freely
from popproj.scenarios.cache import Cache
from popproj.scenarios.households import IN_SWEDEN, dwellings_called_for, own_household_size
from popproj.scenarios.levels import Levels, path_of
from popproj.scenarios.scenario import Scenario

PACE_YEARS = 10
"""As many years as an area's moves are estimated from."""
_called_for: Cache[Array] = Cache(64)


class Pace(NamedTuple):
    dwellings: float
    """Completed a year."""
    years: list[int]
    houses: float | None
    """Their share, if it is known."""


class Programme(NamedTuple):
    """Arrays are by projected year."""

    neutral: Array
    """The dwellings that would change nothing."""
    built: Array
    """The share of the plan that gets built, and the neutral pace in the years outside the plan."""
    newcomers: Array
    """[year, age]: what it adds to the moves in."""

    @property
    def movers(self) -> Array:
        """What it adds to net migration."""
        return np.asarray(self.newcomers.sum(axis=1))


def observed_pace(baseline: Baseline) -> Pace | None:
    """The mean of the last years up to the base year, if the baseline has any."""

    def recent(series: str) -> dict[int, float]:
        known = zip(*baseline.history.known(series, baseline.base_year), strict=True)
        return {year: float(count) for year, count in known if year > baseline.base_year - PACE_YEARS}

    dwellings = recent("dwellings")
    houses = recent("dwellings_houses")
    if not dwellings:
        return None
    total = sum(dwellings.values())
    share = sum(houses.values()) / total if total and houses.keys() == dwellings.keys() else None
    return Pace(total / len(dwellings), list(dwellings), share)


def follows_growth(scenario: Scenario) -> bool:
    """Whether a programme is set against the dwellings that growth calls for, and not against a past pace."""
    return scenario.neutral_pace == "growth" and scenario.past_pace is None


def past_pace(baseline: Baseline, scenario: Scenario) -> float | None:
    """The one that the scenario gives, or else the observed one."""
    observed = observed_pace(baseline)
    return observed.dwellings if observed and scenario.past_pace is None else scenario.past_pace


def neutral_pace(baseline: Baseline, scenario: Scenario, years: int) -> Array:
    """[year]: the dwellings that the projection already holds.

    The growth is the main projection's whatever the scenario, so that a programme adds to its other changes.
    """

    def called_for() -> Array:
        dwellings = dwellings_called_for(baseline, project_freely(baseline, baseline.main.over(span)))
        read_only(dwellings)
        return dwellings

    if follows_growth(scenario):
        span = max(years, baseline.main.years)
        return _called_for.get((baseline.fingerprint, span), called_for)[:years]
    pace = past_pace(baseline, scenario)
    if pace is None:
        raise InputError(
            f"The past pace of building is not known. Give past-pace, the dwellings completed a year in the "
            f"{PACE_YEARS} years to {baseline.base_year}, or build the area with its completed dwellings (--built).",
            f"Den tidigare byggtakten är inte känd. Ange past-pace, färdigställda bostäder per år under de "
            f"{PACE_YEARS} åren till {baseline.base_year}, eller läs in områdets färdigställda bostäder (--built).",
        )
    return np.full(years, pace)


def usual_houses(baseline: Baseline) -> float:
    """The share of houses in what the area has built, or else the share that its household size implies."""
    observed = observed_pace(baseline)
    if observed and observed.houses is not None:
        return observed.houses
    return housing.houses_implied_by(own_household_size(baseline) or IN_SWEDEN)


def programme_of(baseline: Baseline, scenario: Scenario, years: int) -> Programme | None:
    plan = scenario.dwellings
    if plan is None:
        return None
    if baseline.national:
        raise InputError(
            "A building programme moves people between areas, so it needs a municipality or a county, not all Sweden.",
            "Ett byggprogram flyttar människor mellan områden och gäller därför en kommun eller ett län, inte riket.",
        )
    # The whole plan is worked out, so that an early last year changes no figure.
    first, last = (plan[0][0], plan[-1][0]) if isinstance(plan, tuple) else (0, baseline.base_year + years)
    calendar = np.arange(baseline.base_year, max(last, baseline.base_year + years)) + 1
    planned = (calendar >= first) & (calendar <= last)
    neutral = neutral_pace(baseline, scenario, len(calendar))
    built = np.where(planned, scenario.share_built * path_of(plan, baseline.base_year, 0, len(calendar)), neutral)
    newcomers = np.outer(built - neutral, housing.newcomers_ages(baseline.open_age))
    if (houses := _share_of_houses(plan, scenario.houses, calendar[planned])) is not None:
        newcomers[planned] += _from_the_mix(baseline, scenario, built[planned], houses)
    return Programme(neutral[:years], built[:years], scenario.persons_per_dwelling * newcomers[:years])


def _from_the_mix(baseline: Baseline, scenario: Scenario, built: Array, houses: Array) -> Array:
    """[year, age]: what a share of `houses` other than the area's usual one adds, at one newcomer a dwelling."""
    if scenario.neutral_pace == "past":
        # Stored scenarios keep their figures, in which the mix changes how many come and not who they are.
        observed = observed_pace(baseline)
        weighed = housing.weighed_by_size(built, houses, observed.houses if observed else None)
        return np.outer(weighed - built, housing.newcomers_ages(baseline.open_age))
    usual = usual_houses(baseline)
    return np.outer(built * (houses - usual), housing.house_for_flat(usual, baseline.open_age))


def _share_of_houses(dwellings: Levels, houses: Levels | None, years: NDArray[np.int_]) -> Array | None:
    """A year whose dwellings are not split has the mix of the years around it."""
    if houses is None:
        return None
    whole, part = (dict(each) if isinstance(each, tuple) else {0: each} for each in (dwellings, houses))
    shares = {year: count / whole[year] for year, count in part.items() if whole[year]}
    return np.asarray(np.interp(years, list(shares), list(shares.values()))) if shares else None


def with_programme(baseline: Baseline, assumptions: Assumptions, programme: Programme) -> Assumptions:
    """The assumptions with the newcomers among the arrivals. Steering then holds net migration, so that they stay."""
    usual = baseline.main.migration.over(len(programme.built)).immigration
    arrivals = housing.with_newcomers(assumptions.migration.immigration, programme.newcomers, usual)
    return replace(assumptions, migration=replace(assumptions.migration, immigration=arrivals))

"""An area's fertility and mortality, as ratios to the nation's rates by age."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from popproj.baselines.area.checks import Checks
from popproj.baselines.area.events import YEARS, Counts
from popproj.baselines.area.nation import AGES
from popproj.baselines.area.smoothed_ratios import Fit, alike, both_sexes, shrunk
from popproj.baselines.area.stocks import Stocks
from popproj.model.arrays import TINY, WOMEN, Array

FERTILITY_YEARS = 5
"""Fewer than for deaths and moves: births are many, and the mothers' ages shift."""

# How far Sweden's areas are assumed to differ from the nation. They differ most in when women have their children,
# and in deaths before old age.
_FERTILITY = alike(AGES, 0.06) + alike(AGES, np.minimum(0.08 + 0.03 * np.abs(AGES - 31), 0.5), reach=8)
_MORTALITY = both_sexes(alike(AGES, 0.06) + alike(AGES, np.interp(AGES, (40, 90), (0.2, 0.05)), reach=25), 0.8)
_SELDOM_MOVING = slice(75, -2)
_INFANTS_OF_THE_YEAR = 0.9
"""Of those who die before their first birthday, the share who were born in the same calendar year."""


class Vital(NamedTuple):
    fit: Fit
    events: Array
    """[year, sex, age]: as the files give them, and estimated for the other years that are followed."""
    years: NDArray[np.bool_]
    """[year]: those that the fit rests on."""


def mortality_of(stocks: Stocks, deaths: Counts | None, expected: Array, checks: Checks) -> Vital:
    """Without deaths, the area has the nation's death rates."""
    years = stocks.recent(YEARS) & (deaths.known if deaths else False)
    counts = expected if deaths is None else deaths.spread(expected)
    by_cohort = _by_year_of_birth(counts)
    # SCB counts deaths both by age at death and by age at the year's end. The cohorts' losses tell which this is.
    losses = (stocks.residents - stocks.population)[years]
    as_given, moved = (np.square(each[years] - losses)[..., _SELDOM_MOVING].sum() for each in (counts, by_cohort))
    is_single = deaths is not None and (np.diff(deaths.block[years][..., _SELDOM_MOVING]) != 0).mean() > 0.5
    if is_single and moved < as_given:
        counts = by_cohort
        checks.add(
            "The deaths fit the cohorts best as counted by age at death, and are moved to age at the year's end.",
            "De döda passar kohorterna bäst som räknade efter ålder vid dödsfallet, och förs om till ålder vid "
            "årets slut.",
        )
    fit = shrunk(counts[years].sum(axis=0), expected[years].sum(axis=0), _MORTALITY)
    if deaths is None:
        return Vital(Fit(fit.ratio, float(np.sqrt(_MORTALITY[80, 80]))), expected, years)
    return Vital(fit, np.where(deaths.known[:, None, None], counts, expected * fit.ratio), years)


def _by_year_of_birth(deaths: Array) -> Array:
    """Half of those who die at an age would have had another birthday by the year's end."""
    older = deaths / 2
    older[..., 0], older[..., -1] = deaths[..., 0] * (1 - _INFANTS_OF_THE_YEAR), 0
    return deaths - older + np.roll(older, 1, axis=-1)


def fertility_of(stocks: Stocks, births: Counts | None, expected: Array, deaths: Array) -> Vital:
    """For a year without births, the children aged 0 stand in."""
    infants = (stocks.population + deaths)[..., 0].sum(axis=1)
    counts = expected * (infants / (expected.sum(axis=(1, 2)) + TINY))[:, None, None]
    if births:
        counts = births.spread(counts)
    years = stocks.recent(FERTILITY_YEARS)
    fit = shrunk(counts[years, WOMEN].sum(axis=0), expected[years, WOMEN].sum(axis=0), _FERTILITY)
    return Vital(fit, counts, years)

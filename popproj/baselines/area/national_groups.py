"""How Sweden's people and moves divide between those born in Sweden and abroad."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from popproj.baselines.area.nation import FIRST_YEAR, nation_in, national_rounds, regrouped, run_round
from popproj.baselines.observed import national_history
from popproj.model.arrays import NATIVE, TINY, Array
from popproj.model.baseline import MAIN

_RARE = 1e-4
"""No group is without moves or people at any age, though a round may print none."""


class NationalGroups(NamedTuple):
    """[year, sex, age] over the years of `Nation`."""

    living: Array
    """The foreign-born as a share of the population."""
    arriving: Array
    """The foreign-born as a share of the immigrants."""
    leaving: Array
    """The emigration rate of the foreign-born over that of the Sweden-born."""


@lru_cache(maxsize=4)
def national_groups(base_year: int) -> NationalGroups:
    """From the round that the base year rests on, or, if that has no birth groups, the oldest one that has."""
    nation = nation_in(base_year)
    divided = [round_ for round_ in national_rounds() if len(round_.groups) > 1]
    round_ = nation.round if nation.round in divided else divided[-1]
    run = run_round(round_, MAIN, max(nation.horizon - round_.base_year, 1))

    def apart(cells: Array) -> tuple[Array, Array]:
        return regrouped(cells[:, NATIVE]), regrouped(cells[:, NATIVE + 1 :].sum(axis=1))

    def share(cells: Array) -> Array:
        native, foreign = apart(cells)
        return np.clip(foreign / (native + foreign + TINY), _RARE, 1 - _RARE)

    leaving = apart(run.emigrants)
    exposure = apart(run.exposure)
    native_rate, foreign_rate = (leaving[group] / (exposure[group] + TINY) + _RARE for group in (0, 1))
    years = np.arange(FIRST_YEAR, nation.horizon + 1)
    stock_rows, flow_rows = (np.maximum(years - round_.base_year - first, 0) for first in (0, 1))
    # The years before the round have its first age pattern, at the level that was observed.
    level = np.interp(years, *national_history().known("foreign_born_share", round_.base_year))
    return NationalGroups(
        share(run.population)[stock_rows] * (level / level[-1])[:, None, None],
        share(run.immigrants)[flow_rows],
        (foreign_rate / native_rate)[flow_rows],
    )

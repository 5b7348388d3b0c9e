"""The assumptions of a round whose documentation prints them by birth group, sex and single age."""

import numpy as np

from popproj.baselines.rounds.recipes.tables_by_span import projected_years, spread
from popproj.baselines.rounds.round import Round
from popproj.model.arrays import Array
from popproj.model.assumptions import Assumptions, Fertility, Migration, Mortality


def single_ages(round_: Round) -> range:
    return range(round_.spec["open_age"] + 1)


def yearly_reductions(round_: Round) -> Array:
    """[year, 1, sex, age]: how much each death rate falls from the year before, in per cent."""
    return spread(round_.table("death_rate_reductions"), projected_years(round_), single_ages(round_))


def falling_mortality(round_: Round, reductions: Array) -> Mortality:
    """The first year's printed death rates, reduced in every year after it."""
    first = spread(round_.table("death_rates"), projected_years(round_), single_ages(round_)) / 1000
    return Mortality(np.cumprod(np.concatenate([first, 1 - reductions[1:] / 100]), axis=0))


def documented_assumptions(round_: Round) -> Assumptions:
    def printed(name: str) -> Array:
        return spread(round_.table(name), projected_years(round_), single_ages(round_), list(round_.spec["groups"]))

    return Assumptions(
        Fertility(printed("fertility")[:, :, 0]),
        falling_mortality(round_, yearly_reductions(round_)),
        Migration(printed("immigrants"), printed("emigration_rates") / 1000),
    )

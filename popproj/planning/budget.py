"""The budget table: the population of each age group at the year's end, and as the mean of the year's two ends."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from popproj.model.arrays import Array
from popproj.model.indicators import People, from_base_year
from popproj.model.rounding import whole
from popproj.scenarios.budget_groups import group_name, groups_of
from popproj.scenarios.result import Result


class Budget(NamedTuple):
    """One group's, by year. The base year has no mean, since the projection starts at its end."""

    year_end: Array
    mean: Array


def budget_for(result: Result, people: People, *, rounded: bool = True) -> Budget:
    """Rounded, the groups of any division of the ages add up to the whole population, in the means too."""
    cells = whole(result.projection).population if rounded else result.projection.population
    by_age = cells.sum(axis=(1, 2))
    means = (by_age[:-1] + by_age[1:]) / 2
    if rounded:
        # With the running sum rounded, every run of ages is within half a person of the mean of its two ends.
        means = np.diff(np.ceil(means.cumsum(axis=1)), axis=1, prepend=0)
    year_end, mean = (people.count(each[:, None, None]) for each in (by_age, means))
    return Budget(year_end, from_base_year(mean))


def budget_of(result: Result, *, rounded: bool = True) -> dict[People, Budget]:
    """For the scenario's groups, in their order."""
    groups = groups_of(result.baseline, result.scenario.groups)
    return {people: budget_for(result, people, rounded=rounded) for people in groups}


def budget_frame(result: Result, *, rounded: bool = False) -> pd.DataFrame:
    frames = [
        pd.DataFrame({"year": result.years, "group": group_name(people), **budget._asdict()})
        for people, budget in budget_of(result, rounded=rounded).items()
    ]
    return pd.concat(frames).sort_values("year", kind="stable", ignore_index=True)

"""The paths of the spread `scb`, which are steered to random levels, and what the paths of both spreads share.

All paths take a year together, so only one year's cells are ever kept.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from popproj.model.arrays import TINY, Array
from popproj.model.baseline import Baseline
from popproj.model.projection import Projection, Steerable, Targets, all_groups
from popproj.model.steering import Aim, by_trial
from popproj.model.step import Rates, Year, aged
from popproj.scenarios.uncertainty.chance import QuickDraws, by_chance, whole_persons
from popproj.scenarios.uncertainty.processes import processes_of

LOT = 50
"""Paths that share a stream of random numbers. Lots are always drawn whole, so a path is the same in every run."""
BLOCK_CELLS = 450_000
"""The cells that take a step together: enough to hide Python's overhead, few enough to stay in the CPU's cache."""
_TOO_MANY_TO_DRAW = 1e12


class Tally(NamedTuple):
    """One year of a block of paths."""

    population: Array
    """[group, sex, age, path]"""
    flows: Array
    """[births, deaths, immigrants and emigrants; path]"""

    @classmethod
    def of(cls, year: Year) -> "Tally":
        return cls(year.population, np.array([flow.reshape(-1, flow.shape[-1]).sum(axis=0) for flow in year[1:5]]))


def relative_death_rates(projection: Projection) -> Array:
    """[year, 1 or group, sex, age]: each birth group's death rate as a share of everyone's."""
    own = projection.assumptions.mortality.rates
    return own / (all_groups(own, projection.exposure)[:, None] + TINY) if own.shape[1] > 1 else np.sign(own)


def years_of_lot(
    baseline: Baseline,
    step: Callable[[int, Array, slice], Year],
    years: int,
    seed: int,
    lot: int,
    quick_draws: bool = False,
) -> Iterator[Tally]:
    """One lot, year by year. In an area, chance decides each birth, death and move."""
    random = np.random.default_rng([seed, lot, 1])
    population = np.repeat(baseline.population[..., None], LOT, axis=-1)
    if not baseline.national:
        population = whole_persons(baseline.population, LOT, random)
    for t in range(years):
        year = step(t, residents := aged(population), slice(lot * LOT, (lot + 1) * LOT))
        if not baseline.national and max(part.max() for part in year) < _TOO_MANY_TO_DRAW:
            year = by_chance(residents, year, baseline.boys_share, QuickDraws(random) if quick_draws else random)
        population = year.population
        yield Tally.of(year)


class Paths:
    """The levels that each path has in each year, and the rates that go with them."""

    def __init__(self, baseline: Baseline, projection: Projection, lots: int, seed: int) -> None:
        self.baseline, self.central, self._seed = baseline, Steerable(baseline, projection), seed
        shape = (len(projection.years) + 1, 3, LOT)
        shocks = [np.random.default_rng([seed, lot, 0]).standard_normal(shape) for lot in range(lots)]
        self.levels: Targets = processes_of(baseline, projection).around(projection.levels, np.dstack(shocks))
        self.shifts = self.central.brass.shifts(self.levels.e0)
        given = projection.assumptions
        relative = relative_death_rates(projection)
        self.rates = Rates(given.fertility.rates, relative, given.migration.immigration, given.migration.emigration)
        """In place of death rates, each group's as a share of everyone's."""

    def step(self, t: int, residents: Array, these: slice | NDArray[np.intp], first_try: Array | float = 0.0) -> Year:
        """A year of some of the paths, by the plain step."""
        baseline = self.baseline
        rates = self.rates.of_year(t)
        pooled = self.central.brass.rates(self.shifts[t : t + 1, :, these], slice(t, t + 1))[0]
        # Net migration is random by far more than this.
        tolerance = 2e-6 * float(baseline.population.sum()) + 0.1
        aim = Aim(self.levels.tfr[t, these], self.levels.net_migration[t, these], first_try, tolerance)
        rates = rates._replace(death_rate=rates.death_rate * pooled)
        return by_trial(baseline, residents, rates, aim, self.central.movers.of_year(t))

    def stepwise(self, lot: int) -> Iterator[Tally]:
        return years_of_lot(self.baseline, self.step, len(self.shifts), self._seed, lot)

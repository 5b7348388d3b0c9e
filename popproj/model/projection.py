"""One finished projection, with every component by year, birth group, sex and age."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from popproj.model import engine, lifetable
from popproj.model.arrays import TINY, WOMEN, Array, read_only
from popproj.model.assumptions import Assumptions
from popproj.model.baseline import Baseline
from popproj.model.brass import Brass
from popproj.model.quick_run import run_freely, run_steered
from popproj.model.steering import Course, Movers, run_stepwise
from popproj.model.step import Rates, Year


class Targets(NamedTuple):
    """The three headline assumptions, for the projected years."""

    tfr: Array
    """[year]"""
    e0: Array
    """[year, sex]"""
    net_migration: Array
    """[year]"""


class Miss(NamedTuple):
    """The first year in which a flow, or the net that events call for, could not be had."""

    name: str
    year: int
    wanted: float
    got: float


@dataclass(frozen=True, eq=False, repr=False)
class Projection:
    """`population` starts with the base year; every other array starts with the year after it."""

    base_year: int
    assumptions: Assumptions
    """The assumptions before any steering to targets."""
    population: Array
    """[year, group, sex, age]"""
    births: Array
    """[year, mother's group, mother's age]"""
    deaths: Array
    immigrants: Array
    emigrants: Array
    exposure: Array
    death_rate: Array
    """[year, sex, age], all groups together."""
    asked: Targets | None = None
    """What it was steered to."""
    missed: tuple[Miss, ...] = ()

    def __post_init__(self) -> None:
        read_only(*(value for value in vars(self).values() if isinstance(value, np.ndarray)))

    def __repr__(self) -> str:
        return f"<Projection {self.years[0]}–{self.years[-1]}>"

    @property
    def years(self) -> range:
        return range(self.base_year, self.base_year + len(self.population))

    @property
    def fertility_rate(self) -> Array:
        """[year, age], all women together."""
        groups = np.ones(self.births.shape[1])
        rates: Array = groups @ self.births / (groups @ self.exposure[:, :, WOMEN] + TINY)
        return rates

    def life_expectancy(self, age: int = 0) -> Array:
        """[year, sex]"""
        return lifetable.life_expectancy(self.death_rate, self.assumptions.mortality.open_expectancy, age)

    @cached_property
    def levels(self) -> Targets:
        """The TFR, life expectancy and net migration that the projection has, from its own output."""
        cells = np.ones(self.immigrants[0].size)  # A product with ones is the quickest sum.
        net = self.immigrants.reshape(-1, len(cells)) @ cells - self.emigrants.reshape(-1, len(cells)) @ cells
        levels = Targets(self.fertility_rate.sum(axis=1), self.life_expectancy(), net)
        read_only(*levels)
        return levels


def all_groups(death_rate: Array, exposure: Array) -> Array:
    """[year, sex, age] from rates by [year, 1 or group, sex, age]."""
    if death_rate.shape[1] == 1:
        return death_rate[:, 0]
    weights = exposure + TINY
    rates: Array = (death_rate * weights).sum(axis=1) / weights.sum(axis=1)
    return rates


def project_freely(baseline: Baseline, assumptions: Assumptions) -> Projection:
    """The projection that the assumptions give as they stand."""
    death_rate = assumptions.mortality.rates
    if baseline.convention == "competing-risks":
        years = run_freely(baseline, _rates(assumptions, death_rate))
    else:
        batch = engine.single(baseline.population, assumptions, baseline.boys_share, baseline.convention)
        population, *flows = (part[..., 0] for part in engine.run(batch))
        years = Year(np.concatenate([baseline.population[None], population]), *flows)
    return projection_of(baseline, assumptions, death_rate, years)


def _rates(given: Assumptions, death_rate: Array) -> Rates:
    return Rates(given.fertility.rates, death_rate, given.migration.immigration, given.migration.emigration)


@dataclass(frozen=True, eq=False)
class Steerable:
    """A projection, and what it takes to steer it to other levels. That is worked out once, for all targets."""

    baseline: Baseline
    free: Projection

    @cached_property
    def movers(self) -> Movers:
        assumptions = self.free.assumptions
        return Movers.of(assumptions.migration, self.baseline)

    @cached_property
    def brass(self) -> Brass:
        return Brass(self.free.death_rate, self.free.assumptions.mortality.open_expectancy, self.free.levels.e0)

    @cached_property
    def births_per_tfr(self) -> Array:
        return np.asarray(self.free.births.sum(axis=(1, 2)) / (self.free.levels.tfr + TINY))

    def to(self, targets: Targets, run: Callable[[Array, Targets], Projection] | None = None) -> Projection:
        """The projection with a TFR, a life expectancy and a net migration in every year.

        A `run` settles the moves in its own way. It is given the death rates and the targets.
        """
        mortality = self.free.assumptions.mortality
        run = run or self._with
        if mortality.rates.shape[1] == 1:
            return run(self.brass.rates(self.brass.shifts(targets.e0[..., None]))[:, None, ..., 0], targets)
        # Where the groups' death rates differ, life expectancy depends on the groups' sizes, which the run gives.
        projection = self.free
        for _ in range(4):
            pooled = all_groups(mortality.rates, projection.exposure)
            change = lifetable.shifted_to(pooled, targets.e0, mortality.open_expectancy) / (pooled + TINY)
            projection = run(mortality.rates * change[:, None], targets)
            if np.abs(projection.levels.e0 - targets.e0).max() < 1e-4:
                break
        return projection

    def _with(self, death_rate: Array, targets: Targets) -> Projection:
        baseline = self.baseline
        given = self.free.assumptions
        rates = _rates(given, death_rate)
        tfr = np.maximum(targets.tfr, 0)
        course = Course(tfr, targets.net_migration, tfr * self.births_per_tfr)
        run = run_steered if baseline.convention == "competing-risks" else run_stepwise
        return projection_of(baseline, given, death_rate, run(baseline, rates, course, self.movers), targets)


def projection_of(
    baseline: Baseline, assumptions: Assumptions, death_rate: Array, years: Year, asked: Targets | None = None
) -> Projection:
    pooled = all_groups(death_rate, years.exposure)
    return Projection(baseline.base_year, assumptions, *years, pooled, asked)

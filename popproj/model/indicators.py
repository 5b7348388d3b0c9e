"""Figures that sum up a projection. Each series starts with the base year, where flows and rates are NaN."""

from dataclasses import dataclass

import numpy as np

from popproj.model import lifetable
from popproj.model.arrays import MEN, NATIVE, TINY, WOMEN, Array
from popproj.model.projection import Projection

FIRST_WORKING_AGE, FIRST_OLD_AGE = 20, 65


@dataclass(frozen=True)
class People:
    """A part of the population. `None` means no limit."""

    first_age: int = 0
    last_age: int | None = None
    sex: int | None = None
    groups: tuple[int, ...] | None = None

    def count(self, cells: Array) -> Array:
        """The sum over the chosen cells of an array that ends in [group, sex, age]."""
        chosen = cells[..., self.first_age : None if self.last_age is None else self.last_age + 1].sum(axis=-1)
        chosen = chosen.sum(axis=-1) if self.sex is None else chosen[..., self.sex]
        return np.asarray((chosen if self.groups is None else chosen[..., list(self.groups)]).sum(axis=-1))


_FERTILE_WOMEN = People(15, 49, WOMEN)
_NO_FERTILITY = 0.005
"""A total fertility rate that reads as 0.00."""


def age_bands(working_age: int = FIRST_WORKING_AGE, old_age: int = FIRST_OLD_AGE) -> tuple[People, People, People]:
    """The young, those of working age, and the old."""
    return People(0, working_age - 1), People(working_age, old_age - 1), People(old_age)


def ratio(part: Array, whole: Array) -> Array:
    """The quotient, which is NaN where there is nothing to divide by."""
    return part / np.where(whole > 0, whole, np.nan)


def per_person(part: Array, persons: Array) -> Array:
    """The quotient, which is NaN where the persons to divide by round to nobody.

    A projection counts fractions of persons, so a place that empties never reaches zero exactly.
    """
    return part / np.where(persons > 0.5, persons, np.nan)


def from_base_year(flow: Array) -> Array:
    return np.concatenate([np.full((1, *flow.shape[1:]), np.nan), flow])


def counted_in_summary(groups: int) -> tuple[People, ...]:
    """Those whom `stocks` needs counted: the three age bands, and the foreign-born if there are birth groups."""
    return (*age_bands(), People(groups=tuple(range(NATIVE + 1, groups)))) if groups > 1 else age_bands()


def stocks(young: Array, working: Array, old: Array, foreign_born: Array | None = None) -> dict[str, Array]:
    """The summary's columns that describe the population on 31 December."""
    population = young + working + old
    if foreign_born is None:
        foreign_born = np.full_like(population, np.nan)
    return {
        "population": population,
        "age_0_19": young,
        "age_20_64": working,
        "age_65_plus": old,
        "dependency_ratio": per_person(young + old, working),
        "foreign_born": foreign_born,
        "foreign_born_share": per_person(foreign_born, population),
    }


def _tfr(projection: Projection) -> Array:
    """Blank where no children are born because no woman is left to bear them."""
    tfr = projection.levels.tfr
    if tfr.min() > _NO_FERTILITY:
        return tfr
    women = _FERTILE_WOMEN.count(projection.population[1:])
    return np.where((tfr > _NO_FERTILITY) | (women > 0.5), tfr, np.nan)


def summary(projection: Projection) -> dict[str, Array]:
    """The summary table's columns, but for `year`."""
    everyone = People()
    levels = projection.levels
    cells = projection.population
    counted = stocks(*(people.count(cells) for people in counted_in_summary(cells.shape[1])))
    columns = {
        "population": counted.pop("population"),
        "births": from_base_year(projection.births.sum(axis=(1, 2))),
        "deaths": from_base_year(everyone.count(projection.deaths)),
        "immigrants": from_base_year(everyone.count(projection.immigrants)),
        "emigrants": from_base_year(everyone.count(projection.emigrants)),
        "net_migration": from_base_year(levels.net_migration),
        "tfr": from_base_year(_tfr(projection)),
        "e0_women": from_base_year(levels.e0[:, WOMEN]),
        "e0_men": from_base_year(levels.e0[:, MEN]),
        **counted,
    }
    migration = projection.assumptions.migration
    if migration.domestic_in_share is not None and migration.domestic_out_share is not None:
        columns["domestic_in"] = from_base_year(everyone.count(projection.immigrants * migration.domestic_in_share))
        columns["domestic_out"] = from_base_year(everyone.count(projection.emigrants * migration.domestic_out_share))
    return columns


def median_age(population: Array) -> Array:
    """From [..., group, sex, age]. Those aged x on 31 December are spread evenly between x and x + 1."""
    by_age = population.sum(axis=(-3, -2))
    younger = np.cumsum(by_age, axis=-1) - by_age
    half = by_age.sum(axis=-1, keepdims=True) / 2
    median = np.clip((half - younger) / (by_age + TINY), 0, 1).sum(axis=-1)
    return np.where(by_age.sum(axis=-1) > 0.5, median, np.nan)


def cohort_life_expectancy(projection: Projection) -> Array:
    """[year of birth, sex], from the year after the base year: the years that each cohort will live on average.

    Death rates after the projection's last year fall on at their last pace.
    """
    years, _, ages = projection.death_rate.shape
    mortality = projection.assumptions.mortality
    lifelong = type(mortality)(projection.death_rate[:, None], mortality.open_expectancy).over(years + ages)
    born = np.arange(years)[:, None]
    age = np.arange(ages)
    rates = np.moveaxis(lifelong.rates[born + age, 0, :, age], 1, 2)
    open_expectancy = lifelong.open_expectancy
    return lifetable.life_expectancy(rates, None if open_expectancy is None else open_expectancy[ages - 1 : -1])

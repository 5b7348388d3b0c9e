"""The districts in their municipality's base year: single ages and sexes that sum to its own, and their trends."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from popproj.baselines.districts.figures import District, DistrictFigures
from popproj.baselines.districts.population import check_sum
from popproj.formatting import COUNT
from popproj.intake.notes import listing
from popproj.methods import district_trend
from popproj.methods.age_splitting import split
from popproj.methods.new_homes import household_of
from popproj.model.arrays import TINY, Array
from popproj.model.baseline import Baseline
from popproj.subareas.estimates import fitted
from popproj.text import Text

REMAINDER = Text("Without a district", "Utan delområde")
_NOISE_A_DISTRICT = 4
"""Persons. A smaller gap to the municipality is taken for SCB's noise, and shared by all districts."""
_PROFILE_STAYS = range(19, 36)
_QUICK = 0.015
"""A yearly growth in a district's share that is worth a word."""
_ROUNDS = 60


class StartingPoint(NamedTuple):
    districts: tuple[District, ...]
    population: Array
    """[sex, age, district]"""
    rates: Array
    notes: tuple[Text, ...]


def starting_point(baseline: Baseline, figures: DistrictFigures) -> StartingPoint:
    whole = baseline.population.sum(axis=0)
    districts = tuple(figures.districts)
    group = np.searchsorted(figures.first_ages, np.arange(whole.shape[-1]), side="right") - 1
    members = np.eye(group[-1] + 1)[group]
    cells = _by_single_age(figures, whole, group)
    check_sum(cells.sum(), figures.year, baseline)
    rates = _rates(figures, baseline)
    notes = []
    gap = whole.sum() - cells.sum()
    if figures.year != baseline.base_year:
        cells = _carried(cells, baseline.base_year - figures.year)
        notes.append(_other_year(figures.year, baseline.base_year))
    elif gap > _NOISE_A_DISTRICT * len(districts) ** 0.5 + 5:
        by_group = whole.sum(axis=0) @ members
        lacking = whole * np.maximum(1 - cells.sum(axis=(0, 2)) @ members / (by_group + TINY), 0)[group]
        cells = np.dstack([cells, lacking * gap / lacking.sum()])
        districts = (*districts, District())
        rates = np.append(rates, 0)
    elif gap < -0.002 * whole.sum():
        notes.append(_scaled_down(-gap))
    sizes = cells.sum(axis=(0, 1))
    if figures.plan:
        rates = district_trend.of_existing_homes(rates, sizes)
    elif quick := [
        each.title for each, rate, size in zip(districts, rates, sizes, strict=True) if rate > _QUICK and size > 500
    ]:
        notes.append(_quick_growth(quick))
    return StartingPoint(districts, _held_to(whole, cells, members), rates, tuple(notes))


def _held_to(whole: Array, cells: Array, members: Array) -> Array:
    """The cells, summing to the whole's, with each district's total and as nearly as that allows its age groups.

    `members` is by [age, group]: 1 where the age is in the group.
    """
    sizes = cells.sum(axis=(0, 1))
    groups = fitted(members.T @ cells.sum(axis=0), whole.sum(axis=0) @ members, sizes * whole.sum() / sizes.sum())
    cells = cells + 1e-9
    for _ in range(_ROUNDS):
        cells *= members @ (groups / (members.T @ cells.sum(axis=0) + TINY))
        cells *= (whole / (cells.sum(axis=-1) + TINY))[..., None]
    return cells


def _by_single_age(figures: DistrictFigures, whole: Array, group: NDArray[np.int_]) -> Array:
    """[sex, age, district]. Age groups are split, and sexes divided, as in the municipality."""
    cells = np.zeros((len(figures.districts), *whole.shape))
    for sexes, pattern in ((1, whole.sum(axis=0, keepdims=True)), (2, whole)):
        chosen = [place for place, each in enumerate(figures.districts) if len(each.population) == sexes]
        if chosen:
            counts = np.array([figures.districts[place].population for place in chosen])
            counts = np.add.reduceat(counts, range(group[-1] + 1), axis=-1)
            cells[chosen] = split(counts, group, pattern + 1e-6) * (whole + 1e-6) / (pattern + 2e-6 / sexes)
    return np.moveaxis(cells, 0, -1)


def _carried(cells: Array, years: int) -> Array:
    """The districts' shares of each age so many years later: those of their cohorts, except among young adults."""
    ages = np.arange(cells.shape[1])
    earlier = np.where(np.isin(ages, _PROFILE_STAYS), ages, np.clip(ages - years, 0, len(ages) - 1))
    shares = cells / (cells.sum(axis=-1, keepdims=True) + TINY)
    return np.asarray(shares[:, earlier] * cells.sum(axis=-1, keepdims=True))


def _rates(figures: DistrictFigures, baseline: Baseline) -> Array:
    years = range(figures.year - district_trend.YEARS, figures.year + 1)
    totals = np.array([[each.totals.get(year, np.nan) for year in years] for each in figures.districts])
    built = np.array([[each.built.get(year, 0) for year in years] for each in figures.districts])
    counted = dict(zip(*baseline.history.known("population"), strict=True))
    summed = np.nansum(totals, axis=0)
    # The municipality's own count serves only if it covers every year, so that all shares are of one whole.
    has_all = all(year in counted for year, people in zip(years, summed, strict=True) if people)
    whole = np.array([counted.get(year, np.nan) for year in years]) if has_all else np.where(summed > 0, summed, np.nan)
    return district_trend.share_rates(totals, whole, built * household_of("flats", baseline.open_age).sum())


def _other_year(year: int, base_year: int) -> Text:
    return Text(
        f"The districts are counted in {year}, so their population in {base_year} is an estimate.",
        f"Delområdena är räknade {year}, så deras folkmängd {base_year} är en skattning.",
    )


def _scaled_down(excess: float) -> Text:
    return Text(
        f"The districts have {COUNT(excess, 'en')} more people than the municipality, and are scaled down to it.",
        f"Delområdena har {COUNT(excess, 'sv')} fler invånare än kommunen och skalas ned till den.",
    )


def _quick_growth(names: list[str]) -> Text:
    return Text(
        f"Some districts have grown quickly, and part of that is assumed to go on: {listing(names)}. That overstates "
        "any that is now fully built, which a building plan or the completed dwellings would show.",
        f"Några delområden har vuxit snabbt, och en del av det antas fortsätta: {listing(names)}. Det överskattar "
        "dem som nu är färdigbyggda, vilket en byggplan eller de färdigställda bostäderna skulle visa.",
    )

"""A baseline that gives a forecast's figures."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from popproj.baselines.area import AreaFile
from popproj.baselines.area.texts import VARIANTS
from popproj.baselines.forecast import texts
from popproj.baselines.forecast.figures import figures_by_year
from popproj.baselines.forecast.plausibility import check_reachable, check_same_place
from popproj.baselines.forecast.start import Start, counted_by_age, in_groups, start_of
from popproj.errors import InputError
from popproj.methods.given_population import Counts, on_the_way, one_year, rates_that_give, scaled_to
from popproj.model.arrays import TINY, Array
from popproj.model.assumptions import Assumptions, Component, Fertility
from popproj.model.baseline import Baseline, Variant
from popproj.model.projection import project_freely
from popproj.model.step import Rates, aged
from popproj.text import Text

_AnyComponent = TypeVar("_AnyComponent", bound=Component)


class Forecast(NamedTuple):
    baseline: Baseline
    facts: tuple[Text, ...]
    """What was read, and what it took to give it."""
    warnings: tuple[Text, ...]


def build_forecast(file: AreaFile, area: Baseline, region: str | None = None, base_year: int | None = None) -> Forecast:
    """The area's rates with the forecast's figures. It keeps all that the area has observed, also after its start."""
    if area.convention != "competing-risks":
        raise InputError(
            f"{area.title.en} counts deaths and moves in an older way. Choose a later projection for the forecast.",
            f"{area.title.sv} räknar döda och flyttningar på ett äldre sätt. Välj en senare framskrivning.",
        )
    figures = figures_by_year(file, area, region)
    start = start_of(file, figures, area, project_freely(area, area.main), base_year)
    figures = {year: counts for year, counts in figures.items() if year >= start.year}
    years = range(start.year + 1, max(figures) + 1)
    own = Assumptions(*(_in_years(part, area, years) for part in vars(area.main).values()))
    population, main = _fitted(file, figures, area, start, own)
    baseline = replace(
        area,
        **texts.names_of(area, years),
        parent=None,
        official=False,
        base_year=start.year,
        population=population,
        groups_estimated=len(area.groups) > 1 and (area.groups_estimated or start.year != area.base_year),
        main=main,
        alternatives={
            name: _around(main, own, variant, area, years, VARIANTS[name][0])
            for name, variant in area.alternatives.items()
            if name in VARIANTS
        },
        observed=counted_by_age(area),
        sources=texts.sources_of(area, figures, start),
        notes=(texts.ESTIMATED_FLOWS,),
    )
    moves = (project_freely(baseline, each).levels.net_migration.mean() for each in (main, own))
    return Forecast(baseline, texts.facts_of(area, figures, start, *moves), file.table.warnings)


def _in_years(component: _AnyComponent, area: Baseline, years: range) -> _AnyComponent:
    """The years before the area's first projected one have its rates."""
    rows = np.maximum(np.array(years) - area.base_year - 1, 0)
    arrays = component.over(max(int(rows[-1]) + 1, area.main.years)).arrays()
    return type(component)(**{name: None if array is None else array[rows] for name, array in arrays.items()})


def _fitted(
    file: AreaFile, figures: Mapping[int, Counts], area: Baseline, start: Start, own: Assumptions
) -> tuple[Array, Assumptions]:
    """The base population and the assumptions. Each given year is reached from the one before it."""
    rates = Rates(own.fertility.rates, own.mortality.rates, own.migration.immigration, own.migration.emigration)
    base = start.population
    if given := figures.get(start.year):
        check_same_place(file, area.region, start.year, given, base.sum(axis=0), start.years_from_a_count)
        base = in_groups(scaled_to(given, base.sum(axis=0)), base)
    population = base
    fitted = list[Rates]()
    for year, given in ((year, given) for year, given in figures.items() if year > start.year):
        ahead = [Rates._make(each[t] for each in rates) for t in range(len(fitted), year - start.year)]
        free = _run(population, ahead, area.boys_share)
        if year == min(figures):
            check_same_place(file, area.region, year, given, free[-1], start.years_from_a_count + len(ahead))
        check_reachable(file, year, given, free[-1], len(ahead))
        for usual, counts in zip(ahead, on_the_way(given, free), strict=True):
            residents = aged(population)
            fitted.append(rates_that_give(counts, residents, usual, area.boys_share))
            population = one_year(residents, fitted[-1], area.boys_share).population
    fertility, _, immigration, emigration = map(np.array, zip(*fitted, strict=True))
    migration = replace(own.migration, immigration=immigration, emigration=emigration)
    return base, Assumptions(Fertility(fertility), own.mortality, migration)


def _run(population: Array, rates: list[Rates], boys_share: float) -> Array:
    """[year, sex, age]"""
    years = []
    for each in rates:
        population = one_year(aged(population), each, boys_share).population
        years.append(population.sum(axis=0))
    return np.array(years)


def _around(main: Assumptions, own: Assumptions, variant: Variant, area: Baseline, years: range, part: str) -> Variant:
    """One of the area's variants, as far from the forecast's `main` as it is from the area's `own` assumptions."""
    theirs = _in_years(getattr(variant, part) or getattr(area.main, part), area, years)
    if part == "fertility":
        theirs = Fertility(theirs.rates * (main.fertility.rates + TINY) / (own.fertility.rates + TINY))
    elif part == "migration":
        moves = {
            name: np.maximum(getattr(main.migration, name) + getattr(theirs, name) - getattr(own.migration, name), 0)
            for name in ("immigration", "emigration")
        }
        theirs = replace(theirs, **moves)
    return Variant(variant.label, variant.description, False, **{part: theirs})

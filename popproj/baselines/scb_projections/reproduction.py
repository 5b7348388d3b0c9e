"""A baseline from a projection in SCB's database, and the check that it reproduces what was served."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from popproj.baselines.observed import history_of, national_history
from popproj.baselines.scb_projections import texts
from popproj.baselines.scb_projections.rates import Counts, Pattern, base_population, invert, rounding_of
from popproj.errors import InputError
from popproj.intake.scb_api.projection_tables import Published
from popproj.intake.vocabulary.measure_names import MEASURES
from popproj.model.arrays import MEN, NATIVE, TINY, Array
from popproj.model.assumptions import Migration
from popproj.model.baseline import LAST_YEAR, Baseline, History
from popproj.model.indicators import People, age_bands
from popproj.model.projection import Projection, project_freely
from popproj.model.step import aged
from popproj.text import Text

# SCB fits its regions to the national projection afterwards, so a region's flows do not quite explain its growth.
_MOST_UNEXPLAINED = {"national": 0.01, "regional": 0.2}
"""The share of a year's moves that may be unexplained. More means that the tables are not what we take them for."""


class Gap(NamedTuple):
    """The largest differences, in persons, between the baseline's projection and the one served."""

    measure: str
    cell: float
    yearly_total: float


class Fetched(NamedTuple):
    baseline: Baseline
    gaps: list[Gap]
    warnings: Sequence[Text]
    """They are among the baseline's notes too."""


def build(published: Published, nation: Baseline) -> Fetched:
    """`nation` lends its age patterns where the tables have none."""
    cells = published.cells
    national = published.region is None
    counts = Counts(
        cells["population"],
        cells["deaths"],
        cells["immigrants"] + cells.get("domestic_in", 0),
        cells["emigrants"] + cells.get("domestic_out", 0),
    )
    newborns = np.maximum(counts.entering[:, NATIVE, :, 0], 0) if published.newborns is None else published.newborns
    births = newborns.sum(axis=1) if published.births is None else published.births
    boys_share = float(np.clip(newborns[:, MEN].sum() / (newborns.sum() + TINY), 0.45, 0.55))
    # The register is of no use if the projection did not start from it, as when a border has moved since.
    register = published.observed.get(published.base_year)
    if register is None or _imbalance(published, register.population, counts, births):
        unused = [texts.UNUSED_REGISTER] if published.observed else []
        published = replace(published, observed={}, warnings=[*published.warnings, *unused])
    elif published.base is None:
        published = replace(published, base=register.population)
    base = base_population(counts) if published.base is None else published.base
    if fault := _imbalance(published, base, counts, births):
        raise fault

    pattern = _pattern(nation, published.base_year, counts.population.shape)
    main = invert(base, counts, births, boys_share, pattern, unround=not national)
    baseline = Baseline(
        **texts.names_of(published),
        national=national,
        official=True,
        base_year=published.base_year,
        groups=texts.groups_of(published),
        population=base,
        main=main,
        boys_share=boys_share,
        history=national_history() if national else _history(published),
        sources=texts.sources_of(published, nation),
    )
    projection = project_freely(baseline, main)
    if not national:
        shares = (
            _domestic_share(projection.immigrants, cells["immigrants"]),
            _domestic_share(projection.emigrants, cells["emigrants"]),
        )
        main = replace(main, migration=Migration(main.migration.immigration, main.migration.emigration, *shares))
    gaps = _gaps(published, births, replace(projection, assumptions=main))
    _check_stocks(gaps[0], rounding_of(counts))
    worst_moves = max(gap.yearly_total for gap in gaps[3:])
    notes = texts.notes_of(published, gaps[0].cell, worst_moves, whole_persons=rounding_of(counts) == 0.5)
    return Fetched(replace(baseline, main=main, notes=(*published.warnings, *notes)), gaps, published.warnings)


def _pattern(nation: Baseline, base_year: int, shape: tuple[int, ...]) -> Pattern:
    """The nation's rates for these years and ages. Its first year stands in for earlier ones."""
    years = shape[0]
    ages = shape[-1]
    run = project_freely(nation, nation.main.over(LAST_YEAR - nation.base_year))
    when = np.maximum(np.arange(years) + base_year - nation.base_year, 0)
    age = np.minimum(np.arange(ages), nation.open_age)
    death_rate = run.death_rate[..., age]
    deaths, exposure = (array[..., age[-1] :].sum(axis=(1, 3)) for array in (run.deaths, run.exposure))
    death_rate[..., -1] = deaths / (exposure + TINY)
    return Pattern(run.fertility_rate[when][:, age], death_rate[when])


def _history(published: Published) -> History:
    if not published.observed:
        return History()
    years = range(min(published.observed), published.base_year + 1)
    stocks = np.full((len(years), *published.cells["population"].shape[1:]), np.nan)
    for year, observed in published.observed.items():
        stocks[year - years[0]] = observed.population
    names = ("population", "age_0_19", "age_20_64", "age_65_plus")
    people = zip(names, (People(), *age_bands()), strict=True)
    return history_of(years[0], {name: part.count(stocks) for name, part in people})


def _domestic_share(moves: Array, foreign: Array) -> Array:
    """Moves abroad keep their number, so any adjustment falls on the domestic ones."""
    usual = 1 - min(foreign.sum() / (moves.sum() + TINY), 1)
    return np.where(moves > 1e-6, 1 - np.minimum(foreign / (moves + TINY), 1), usual)


def _gaps(published: Published, births: Array, run: Projection) -> list[Gap]:
    """Population, births and deaths, and then the moves."""
    ours = {
        "population": run.population[1:],
        "births": run.births if births.ndim > 1 else run.births.sum(axis=(1, 2)),
        "deaths": run.deaths,
        "immigrants": run.immigrants,
        "emigrants": run.emigrants,
    }
    migration = run.assumptions.migration
    for domestic, foreign, share in (
        ("domestic_in", "immigrants", migration.domestic_in_share),
        ("domestic_out", "emigrants", migration.domestic_out_share),
    ):
        if share is not None:
            ours[domestic], ours[foreign] = ours[foreign] * share, ours[foreign] * (1 - share)
    served = {**published.cells, "births": births}
    differences = {name: (cells - served[name]).reshape(len(cells), -1) for name, cells in ours.items()}
    return [Gap(name, float(abs(d).max()), float(abs(d.sum(axis=1)).max())) for name, d in differences.items()]


def _imbalance(published: Published, base: Array, counts: Counts, births: Array) -> InputError | None:
    """The moves would absorb any error, such as births from another projection, so large ones are refused first."""
    gap = counts.entering - np.stack([aged(stock) for stock in (base, *counts.population[:-1])])
    gap[:, NATIVE, :, 0] = (gap[:, NATIVE, :, 0].sum(axis=1) - births.reshape(len(gap), -1).sum(axis=1))[:, None] / 2
    rounded_figures = len(published.cells) + 2
    unexplained = np.maximum(abs(gap) - rounded_figures * rounding_of(counts), 0).sum(axis=(1, 2, 3))
    most = _MOST_UNEXPLAINED["regional" if published.region else "national"]
    allowed = most * (counts.moves_in + counts.moves_out).sum(axis=(1, 2, 3)) + 1
    tables = ", ".join(table.id for table in published.tables)
    if base.sum() < 1:
        return InputError(f"{tables} has no population for this area.", f"{tables} saknar folkmängd för området.")
    if len(faults := np.flatnonzero(unexplained > allowed)):
        year = published.base_year + 1 + faults[0]
        persons = unexplained[faults[0]]
        return InputError(
            f"The figures in {tables} do not add up: in {year} births, deaths and moves leave {persons:.0f} persons "
            "unexplained. SCB may be updating the tables; try again later.",
            f"Uppgifterna i {tables} går inte ihop: år {year} lämnar födda, döda och flyttningar {persons:.0f} "
            "personer oförklarade. SCB kanske uppdaterar tabellerna; försök igen senare.",
        )
    return None


def _check_stocks(gap: Gap, rounding: float) -> None:
    # A cell that people enter and all leave within the year keeps a fraction of them, at any finite rate.
    if not gap.cell <= rounding + 0.5:
        name = MEASURES[gap.measure]
        raise InputError(
            f"No rates reproduce SCB's {name.en}: one cell is off by {gap.cell:.1f} persons.",
            f"Inga tal återskapar SCB:s {name.sv}: en cell avviker med {gap.cell:.0f} personer.",
        )

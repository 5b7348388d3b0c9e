"""Runs of the engine in which each year's emigration and fertility rates are scaled to published totals."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from popproj.baselines.rounds.round import Round
from popproj.baselines.rounds.validate import people_of, series_keys
from popproj.model import engine
from popproj.model.arrays import TINY, WOMEN, Array
from popproj.model.assumptions import Assumptions, Fertility, Migration, Mortality
from popproj.model.indicators import People

QUICK, EXACT = 3, 9
"""Each pass over a year leaves a thirtieth of its error. Their number is fixed, as a fit needs a smooth function."""

Scaling = Callable[[int, Array], Array]
"""From a year's index and the emigrants of a pass, [group, sex, age, scenario], to a factor on their rates."""


class Run(NamedTuple):
    batch: engine.Batch
    """With the scaled rates, so that the plain engine repeats the run."""
    population: Array
    """[year, group, sex, age, scenario], from the base year."""
    births: Array
    """[year, mother's group, mother's age, scenario]"""
    deaths: Array

    def assumptions(self, open_expectancy: Array | None = None) -> Assumptions:
        """Those of the first scenario."""
        batch = self.batch
        return Assumptions(
            Fertility(batch.fertility[..., 0]),
            Mortality(batch.death_rate[..., 0], open_expectancy),
            Migration(batch.immigration[..., 0], batch.emigration[..., 0]),
        )


def run_to_totals(batch: engine.Batch, scaling: Scaling, all_women: Array, passes: int) -> Run:
    """Project with the batch's emigration rates as age profiles, whose level `scaling` sets year by year.

    The batch's fertility says only how the birth groups differ. It is scaled at each age so that the groups together
    have the rates `all_women`, [year, age, scenario].
    """
    population = batch.population
    level = np.ones(1)
    years = []
    for t in range(len(batch.fertility)):
        fertility = batch.fertility[t]
        for _ in range(passes):
            year = batch._replace(
                population=population,
                fertility=fertility[None],
                death_rate=batch.death_rate[t, None],
                immigration=batch.immigration[t, None],
                emigration=batch.emigration[t, None] * level,
            )
            step = engine.run(year)
            level = level * scaling(t, step.emigrants[0])
            pooled = step.births[0].sum(axis=0) / (step.exposure[0, :, WOMEN].sum(axis=0) + TINY)
            fertility = fertility * (all_women[t] / (pooled + TINY))
        population = step.population[0]
        years.append((step.population, step.births, step.deaths, year.fertility, year.emigration))
    population, births, deaths, fertility, emigration = (np.concatenate(part) for part in zip(*years, strict=True))
    base = np.broadcast_to(batch.population, population[:1].shape)
    scaled = batch._replace(fertility=fertility, emigration=emigration)
    return Run(scaled, np.concatenate([base, population]), births, deaths)


def aims(round_: Round) -> pd.DataFrame:
    """The main results that a round is fitted to, each with a `tolerance`: how far a right answer may be from it."""
    results = round_.table("results").query("variant == 'main'")
    return pd.concat(
        round_.rows(results, aim["rows"]).assign(tolerance=aim["tolerance"], assumed=aim.get("assumed", False))
        for aim in round_.spec["fit"]["figures"]
    )


class Figures:
    """The rows that a fit aims at. With `until`, later ones are kept only where they are assumptions."""

    def __init__(self, round_: Round, until: int) -> None:
        rows = aims(round_)
        rows = rows[(rows["year"] <= until) | rows["assumed"]]
        self._values, self._tolerance = (rows[name].to_numpy(float)[:, None] for name in ("value", "tolerance"))
        self._years = rows["year"].to_numpy() - round_.spec["base_year"]
        places: dict[tuple[Any, ...], list[int]] = {}
        for place, key in enumerate(series_keys(rows)):
            places.setdefault(key, []).append(place)
        groups = list(round_.spec["groups"])
        self._series = [(measure, people_of(groups, *who), at) for (_, measure, *who), at in places.items()]

    def misfit(self, run: Run) -> Array:
        """[row, scenario]: the run's errors, in tolerances."""
        women = run.population[1:, :, WOMEN]
        # All are laid out as [year, group, sex, age, scenario]; mothers take the place of the only sex.
        cells = {
            "population": run.population,
            "population_share": run.population,
            "deaths": run.deaths,
            "births": run.births[:, :, None],
            "tfr": np.broadcast_to(run.batch.fertility, women.shape)[:, :, None],
        }
        computed = np.empty((len(self._values), women.shape[-1]))
        for measure, people, places in self._series:
            counts = np.moveaxis(cells[measure], -1, 1)
            series = people.count(counts) / (People().count(counts) if measure == "population_share" else 1)
            computed[places] = series[self._years[places] - (cells[measure] is not run.population)]
        errors: Array = (computed - self._values) / self._tolerance
        return errors

"""A baseline that runs directly on documented assumptions, from a base that a later round recovered."""

import numpy as np

from popproj.baselines.catalogue import BASELINE_FILE, load_baseline
from popproj.baselines.rounds.recipes.documented_assumptions import documented_assumptions, single_ages
from popproj.baselines.rounds.recipes.tables_by_span import cells_of
from popproj.baselines.rounds.round import Round
from popproj.model.arrays import Array
from popproj.model.assumptions import Assumptions
from popproj.model.baseline import Baseline


def build(round_: Round) -> dict[str, Baseline]:
    main = documented_assumptions(round_)
    population = _a_year_earlier(load_baseline(round_.spec["next_round"]).population, main)
    printed = round_.table("base_population")
    # Raking: the rounded sums do not quite agree, so the table ends with the most exact ones, which then hold.
    sums = list(zip(cells_of(printed, len(population), single_ages(round_)) > 0, printed["value"], strict=True))
    for _ in range(20):
        for cells, value in sums:
            population[cells] *= value / population[cells].sum()
    return {BASELINE_FILE: round_.baseline(population, main, {})}


def _a_year_earlier(population: Array, main: Assumptions) -> Array:
    """Undo the first year's deaths, migration and ageing."""
    staying = np.exp(-main.mortality.rates[0] - main.migration.emigration[0])
    # In a small group's youngest ages the assumed immigrants can outnumber the estimated stock.
    residents = np.maximum(population - main.migration.immigration[0] * np.sqrt(staying), population / 10) / staying
    halves = residents[..., -1:] / 2
    return np.concatenate([residents[..., 1:-1], halves, halves], axis=-1)

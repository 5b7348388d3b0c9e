"""A baseline from printed death risks and counts of migrants, with its base recovered from the first years' results."""

import numpy as np
import pandas as pd

from popproj.baselines.catalogue import BASELINE_FILE
from popproj.baselines.rounds.recipes.documented_assumptions import single_ages
from popproj.baselines.rounds.recipes.tables_by_span import cells_of, projected_years, spread, with_total
from popproj.baselines.rounds.round import Round
from popproj.model import engine
from popproj.model.arrays import Array
from popproj.model.assumptions import Assumptions, Component, Fertility, Migration, Mortality
from popproj.model.baseline import NO_MIGRATION, Baseline


def build(round_: Round) -> dict[str, Baseline]:
    years = projected_years(round_)
    ages = single_ages(round_)
    fertility = spread(round_.table("fertility"), years, ages)[:, :, 0] / 1000
    main = Assumptions(Fertility(fertility), _mortality(round_), _migration(round_))
    variants: dict[str, Component] = {
        str(name): Fertility(with_total(fertility, spread(tfr, years, ages)[:, 0]))
        for name, tfr in round_.table("variant_tfr").groupby("variant", sort=False)
    }
    variants[NO_MIGRATION] = main.migration.stopped()
    return {BASELINE_FILE: round_.baseline(_recovered_base(round_, main), main, variants)}


def _mortality(round_: Round) -> Mortality:
    """A risk by age at the year's start becomes a rate at the next age; newborns are at risk for half a year."""
    years = projected_years(round_)
    start_ages = range(-1, round_.spec["open_age"])
    first = spread(round_.table("death_risks"), years, start_ages) / 100_000
    reduction = 1 - spread(round_.table("death_risk_factors"), years, start_ages) / 100
    pace = spread(pd.DataFrame(round_.spec["reduction_pace"]), years, start_ages)
    rates = -np.log1p(-first * np.cumprod(1 - pace * reduction, axis=0))
    rates[..., 0] *= 2
    return Mortality(rates)


def _migration(round_: Round) -> Migration:
    def persons(measure: str) -> Array:
        profile, total = (
            spread(table[table["measure"] == measure], projected_years(round_), single_ages(round_))
            for table in map(round_.table, ("migrant_ages", "migrants"))
        )
        return with_total(profile, total)

    net = persons("net_migration")
    immigration = np.maximum(persons("immigrants"), net)
    return Migration(immigration, immigration - net)


def _recovered_base(round_: Round, main: Assumptions) -> Array:
    """[1, sex, age]. The step is linear in the base, so least squares on the printed age groups gives it."""
    rows = round_.table("results").query(round_.spec["base_fitted_to"])
    ages = single_ages(round_)
    when = rows["year"].to_numpy() - projected_years(round_).start
    cells = cells_of(rows, 1, ages)
    # The trial base is large, so that no cell runs out of emigrants, which would make the step non-linear.
    trial = 100_000.0
    count = 2 * len(ages)
    bases = trial + np.eye(count, count + 1).reshape(1, 2, len(ages), -1)
    batch = engine.single(bases[..., 0], main.over(when.max() + 1), round_.spec["boys_share"], "death-risks")
    projected = engine.run(batch._replace(population=bases)).population
    figures = np.stack([np.tensordot(cell, projected[year], axes=3) for cell, year in zip(cells, when, strict=True)])
    slopes = figures[:, :-1] - figures[:, -1:]
    wanted = rows["value"].to_numpy() - figures[:, -1] + trial * slopes.sum(axis=1)

    # The oldest ages merge before any table shows them apart, so they are assumed to fall with their death rates.
    tail = np.zeros((2, 2, 2, len(ages)))
    for sex, staying in enumerate(np.exp(-main.mortality.rates[0, 0])):
        tail[sex, 0, sex, -3:-1] = staying[-2], -1
        tail[sex, 1, sex, -2:] = staying[-1] / (1 - staying[-1]), -1
    equations = np.concatenate([slopes, tail.reshape(4, count) / 10])
    solution = np.linalg.lstsq(equations, np.concatenate([wanted, np.zeros(4)]))[0]
    return np.asarray(solution.reshape(1, 2, -1))

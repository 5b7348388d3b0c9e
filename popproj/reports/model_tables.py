"""What the assumption models give besides the projection."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from popproj.methods import cohorts
from popproj.methods.marital import STATUSES
from popproj.model.arrays import NATIVE, SEXES, TINY, WOMEN, Array
from popproj.scenarios.advanced.birth_order import BirthOrder, past_rates
from popproj.scenarios.advanced.marital import Marital
from popproj.scenarios.advanced.returns import ReturnMigration
from popproj.scenarios.result import Result

_PAST_YEARS = 50
_MARITAL_AGE_GROUPS = range(15, 100, 5)


def cohort_table(result: Result) -> pd.DataFrame:
    """The children of each cohort of native women. Births up to the base year are estimated from the observed TFR."""
    run = result.projection
    rates = cohorts.fertile(run.births[:, NATIVE] / (run.exposure[:, NATIVE, WOMEN] + TINY))
    period = np.vstack([past_rates(result.baseline, _PAST_YEARS, rates[0]), rates])
    completed = cohorts.completed_cohorts(period)
    born = run.base_year + 1 - _PAST_YEARS - cohorts.FIRST_AGE + np.arange(len(completed))
    table = {
        "cohort": born,
        "completed_fertility": completed.sum(axis=1).round(4),
        "mean_age": cohorts.mean_age(completed).round(2),
        "finished": born + cohorts.LAST_AGE <= run.years[-1],
    }
    return pd.DataFrame(table)


def returns_table(result: Result) -> pd.DataFrame:
    model = ReturnMigration()
    run = result.projection
    modelled = model.returns(result.scenario.advanced.inputs(model, result.baseline), run)
    flows = {
        "native_emigrants": run.emigrants[:, NATIVE].sum(axis=(1, 2)),
        "native_immigrants": run.immigrants[:, NATIVE].sum(axis=(1, 2)),
        "modelled_returns": modelled.returns,
        "abroad": modelled.abroad,
    }
    return pd.DataFrame({"year": result.years[1:], **flows}).round().astype(int)


def in_marital_age_groups(cells: Array) -> tuple[list[int], Array]:
    """Each five-year group's lowest age, and the sums of [..., age] by group. The last is open."""
    ages = [age for age in _MARITAL_AGE_GROUPS if age < cells.shape[-1]]
    return ages, np.add.reduceat(cells, ages, axis=-1)


def marital_table(result: Result) -> pd.DataFrame:
    """By five-year group, from its lowest age; the last is open. Groups whose statuses are unknown are left out."""
    model = Marital()
    cells = model.statuses(result.scenario.advanced.inputs(model, result.baseline), result.projection)
    ages, grouped = in_marital_age_groups(cells)
    index = pd.MultiIndex.from_product([result.years, SEXES, ages], names=["year", "sex", "age"])
    table = pd.DataFrame(np.moveaxis(grouped, 1, -1).reshape(-1, len(STATUSES)), index, list(STATUSES))
    return table.dropna().round().astype(int).reset_index()


MODEL_TABLES: dict[str, tuple[str, Callable[[Result], pd.DataFrame]]] = {
    "cohorts": (BirthOrder.key, cohort_table),
    "returns": (ReturnMigration.key, returns_table),
    "marital": (Marital.key, marital_table),
}
"""Each table's model, and the function that makes it."""

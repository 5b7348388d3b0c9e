"""The size of a place's households, and the dwellings that a projection's growth calls for."""

from functools import cache

import numpy as np
import pandas as pd

from popproj.model.arrays import Array
from popproj.model.baseline import Baseline
from popproj.model.indicators import FIRST_WORKING_AGE, People
from popproj.model.projection import Projection
from popproj.resources import DATA

IN_SWEDEN = 2.1
"""Persons per household in 2025, from SCB."""
ADULTS_IN_SWEDEN = 1.63
"""Those of them who are 20 or older, by their share of the population."""
_ADULTS = People(FIRST_WORKING_AGE)


@cache
def _sizes() -> dict[str, pd.Series]:
    """Persons per household by year, under the code and under the name of each municipality and county."""
    sizes, totals = (
        pd.read_csv(DATA / "municipalities" / f"{name}.csv", comment="#", dtype={"code": str}, index_col="code")
        for name in ("persons_per_household", "totals")
    )
    persons = totals[sizes.columns]
    county = persons.index.str[:2]
    sizes = pd.concat([sizes, persons.groupby(county).sum() / (persons / sizes).groupby(county).sum()])
    by_code = {str(code): row for code, row in sizes.rename(columns=int).iterrows()}
    names = pd.read_csv(DATA / "places.csv", dtype=str, index_col="code")["name"]
    return by_code | {name: by_code[str(code)] for code, name in names.items()}


def own_household_size(baseline: Baseline) -> float | None:
    """Persons per household in the base year, if the baseline is of one of Sweden's municipalities or counties."""
    sizes = _sizes().get(baseline.region_code or baseline.region.sv)
    return None if sizes is None else float(np.interp(baseline.base_year, sizes.index, sizes))


def adults_per_dwelling(baseline: Baseline) -> float:
    size = own_household_size(baseline)
    adults = float(_ADULTS.count(baseline.population))
    return size * adults / float(baseline.population.sum()) if size and adults else ADULTS_IN_SWEDEN


def dwellings_called_for(baseline: Baseline, projection: Projection) -> Array:
    """[projected year]: the growth in adults, in households of the place's size. A year of decline calls for none."""
    return np.maximum(np.diff(_ADULTS.count(projection.population)), 0) / adults_per_dwelling(baseline)

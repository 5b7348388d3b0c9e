"""SCB's figures for all municipalities, from the tables in `data/municipalities`."""

from functools import cache

import pandas as pd

from popproj.baselines.places import BUNDLED_YEAR
from popproj.resources import DATA

FOLDER = DATA / "municipalities"
ROUND = "scb2026"
"""The national projection that starts from the same day as the figures."""
BASE_YEAR = BUNDLED_YEAR
FULLER = {"2580": "lulea"}
"""The municipalities that have fuller figures among the bundled areas."""
FOREIGN_BORN_YEAR = 2023
FOREIGN_BORN_UNPLACED = 12_995
"""The foreign-born of the municipalities that have no figure of their own, together."""


@cache
def figures(name: str) -> pd.DataFrame:
    """One row for each municipality, by its code. Columns that are years or ages are numbers. Do not change it."""
    table = pd.read_csv(FOLDER / f"{name}.csv", comment="#", dtype={"code": str}, index_col="code").astype(float)
    return table.rename(columns=lambda column: int(age) if (age := column.rstrip("+")).isdigit() else column)

"""What has been observed in a bundled municipality, or in several together."""

import numpy as np
import pandas as pd

from popproj.baselines.municipalities.figures import BASE_YEAR, figures
from popproj.model.arrays import Array
from popproj.model.baseline import History
from popproj.model.indicators import age_bands, ratio


def history_of_places(codes: list[str], population: Array) -> History:
    """`population` is the base year's. A sum is unknown in a year where any of the municipalities lacks its figure."""
    totals = figures("totals").loc[codes]

    def by_year(name: str) -> pd.DataFrame:
        return figures(name).loc[codes].reindex(columns=totals.columns)

    def together(counts: pd.DataFrame) -> Array:
        return np.asarray(counts.to_numpy().sum(axis=0))

    everyone = together(totals)
    working = together(totals / (1 + by_year("dependency_ratio") / 100))
    series = {
        "population": everyone,
        "net_migration": together((by_year("net_migration_per_1000") * totals / 1000).round()),
        "dwellings": together((by_year("dwellings_per_1000") * totals / 1000).round()),
        "foreign_born": together(by_year("foreign_born")),
        "foreign_born_share": ratio(together(by_year("foreign_born")), everyone),
        "dependency_ratio": everyone / working - 1,
    }
    if len(codes) == 1:
        series["tfr"] = together(by_year("tfr"))
    young, adults, old = (float(band.count(population)) for band in age_bands())
    is_base = totals.columns == BASE_YEAR
    for name, count in (("age_0_19", young), ("age_20_64", adults), ("age_65_plus", old)):
        series[name] = np.where(is_base, count, np.nan)
    series["dependency_ratio"][is_base] = (young + old) / adults
    return History(int(totals.columns[0]), {name: each for name, each in series.items() if np.isfinite(each).any()})

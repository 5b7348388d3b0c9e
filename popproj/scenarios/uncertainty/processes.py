"""The spread `scb`: how far fertility, life expectancy and net migration stray, by SCB's method of 2012."""

from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from popproj.model.arrays import Array
from popproj.model.baseline import Baseline, History
from popproj.model.projection import Projection, Targets
from popproj.resources import DATA
from popproj.scenarios.uncertainty.autoregression import Autoregression

FITTED_YEARS = 32
"""SCB fitted its 2012 projection to 1980–2011. Every baseline takes as many years, ending with its base year."""
FEWEST_YEARS = 10
E0_DRIFT = 0.02
"""The standard deviation of life expectancy's yearly drift. SCB prints none; this gives its interval for ages 65+."""
AREA_MEMORY, AREA_SHOCK = 0.5, 0.003
"""Assumed for an area with no history of moves: a1, and the yearly shock beyond chance as a share of its population."""


class Processes(NamedTuple):
    tfr: Autoregression
    net_migration: Autoregression
    e0_noise: float
    """The standard deviation of a single year's life expectancy around its trend."""
    tfr_level: float = 0.0
    """The standard error of an area's own level of fertility."""
    e0_level: float = 0.0
    migration_level: float = 0.0

    def around(self, central: Targets, shocks: Array) -> Targets:
        """Levels that end in a path axis, from standard normal shocks as [2 + year, 3, path].

        The first two rows of shocks hold what a path keeps for good: its three levels and its drift.
        """
        (tfr_level, e0_level, migration_level) = shocks[0]
        drift = shocks[1, 0]
        yearly = shocks[2:]
        years_ahead = np.arange(1, len(yearly) + 1)[:, None]
        migration = self.migration_level * migration_level + self.net_migration.deviations(yearly[:, 2])
        tfr = self.tfr_level * tfr_level + self.tfr.deviations(yearly[:, 0])
        e0 = self.e0_level * e0_level + E0_DRIFT * drift * years_ahead + self.e0_noise * yearly[:, 1]
        return Targets(
            np.clip(central.tfr[:, None] + tfr, 0, 2 * central.tfr.max() + 2),
            central.e0[..., None] + e0[:, None],
            central.net_migration[:, None] + migration,
        )


def processes_of(baseline: Baseline, projection: Projection) -> Processes:
    """The processes for the paths around one of a baseline's projections."""
    # With noise around a trend, a year's change holds the noise of two years.
    changes = [np.diff(_national(baseline, measure)).var(ddof=1) for measure in ("e0_women", "e0_men")]
    if not (projection.immigrants.any() or projection.emigrants.any()):
        migration = Autoregression((0.0,), 0.0)  # closed borders are an assumption, not a forecast that can miss
    elif baseline.national:
        migration = Autoregression.fitted(_national(baseline, "net_migration"), 1)
    else:
        migration = _area_migration(baseline, float(projection.immigrants[0].sum() + projection.emigrants[0].sum()))
    return Processes(
        Autoregression.fitted(_national(baseline, "tfr"), 2),
        migration,
        float(np.sqrt(np.mean(changes) / 2)),
        float(np.sum(baseline.parameters.get("tfr_level_sd", 0.0))),
        float(np.sum(baseline.parameters.get("e0_level_sd", 0.0))),
        # An area's level of migration is a mean of some ten years, and has that mean's standard error.
        0.0 if baseline.national else migration.sigma / (1 - migration.memory) / FEWEST_YEARS**0.5,
    )


def _area_migration(baseline: Baseline, moves: float) -> Autoregression:
    """An area's own variation, less the part that the chance of its single moves will add again."""
    observed = _latest_years(baseline.history, "net_migration", baseline.base_year)
    if len(observed) < FEWEST_YEARS:
        return Autoregression((AREA_MEMORY,), AREA_SHOCK * float(baseline.population.sum()))
    process = Autoregression.fitted(observed, 1)
    by_chance = moves * (1 - process.memory**2)
    return process._replace(sigma=max(process.sigma**2 - by_chance, 0) ** 0.5)


def _national(baseline: Baseline, measure: str) -> Array:
    """The nation's series up to the base year: the baseline's own where it has one."""
    own = _latest_years(baseline.history, measure, baseline.base_year)
    if baseline.national and len(own) >= FEWEST_YEARS:
        return own
    sweden = _sweden()
    return _latest_years(sweden, measure, max(baseline.base_year, sweden.first_year + FEWEST_YEARS))


def _latest_years(history: History, measure: str, until: int) -> Array:
    """The last unbroken run of observations, at most FITTED_YEARS long."""
    years, values = history.known(measure, until)
    gaps = np.flatnonzero(np.diff(years) > 1)
    return values[gaps[-1] + 1 if len(gaps) else 0 :][-FITTED_YEARS:]


@cache
def _sweden() -> History:
    table = pd.read_csv(DATA / "observed.csv", comment="#").eval("net_migration = immigrants - emigrants")
    assert isinstance(table, pd.DataFrame)
    return History(int(table["year"].iloc[0]), {name: table[name].to_numpy(float) for name in table.columns})

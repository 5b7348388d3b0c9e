"""Running a scenario, once or as random paths."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from popproj.baselines.catalogue import load_baseline
from popproj.model.baseline import Baseline
from popproj.planning.budget import budget_frame
from popproj.planning.services import services_frame
from popproj.scenarios import projecting, result, uncertainty
from popproj.scenarios.scenario import Scenario
from popproj.scenarios.uncertainty.simulation import Countable, Simulation
from popproj.scenarios.uncertainty.spreads import SpreadName
from popproj.text import Language

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

AnyBaseline = Baseline | str | Path
"""A baseline, the name of a bundled one, or the path of a baseline file."""


def loaded(baseline: AnyBaseline) -> Baseline:
    return baseline if isinstance(baseline, Baseline) else load_baseline(baseline)


class Result(result.Result):
    """A projected scenario. `summary`, `detail`, `services` and `budget` give its tables, and `plot` its charts."""

    def services(self) -> pd.DataFrame:
        """One row for each year and service, unrounded: users, cost in SEK, capacity, and users less capacity."""
        return services_frame(self)

    def budget(self, groups: str | Sequence[str] | None = None) -> pd.DataFrame:
        """One row for each year and age group, unrounded: the population at the year's end, and the year's mean.

        Args:
            groups: Such as `"0,1-5,80-89,90+"`. Without them, the scenario's or else the usual ones.
        """
        return budget_frame(self if groups is None else replace(self, scenario=self.scenario.changed(groups=groups)))

    def plot(
        self, what: str = "population", *, year: int | None = None, bands: bool = False, language: Language = "en"
    ) -> "Figure":
        """One of the dashboard's charts, as a Plotly figure. A scenario is drawn beside the main projection.

        Args:
            what: `pyramid`, a column of the summary, a further measure such as `median_age`, or ages such as `6-15`.
            year: The pyramid's year. Without it, the last.
            bands: Draw the 80 % and 95 % bands of a measure, from 1,000 random paths.
            language: `en` or `sv`.
        """
        from popproj.library.plots import plot  # Plotly is slow to import, and most programs draw nothing.

        return plot(self, what, year, bands, language)


def project(baseline: AnyBaseline, scenario: Scenario | None = None) -> Result:
    """Run a scenario on a baseline, which may be given by name or path. Without a scenario, the main projection."""
    projected = projecting.project(loaded(baseline), scenario, stacklevel=3)
    return Result(projected.baseline, projected.scenario, projected.projection)


def simulate(
    baseline: AnyBaseline,
    scenario: Scenario | None = None,
    paths: int = 1000,
    seed: int = 0,
    *,
    spread: SpreadName = "record",
    groups: Sequence[Countable] = (),
    pyramid: bool = False,
) -> Simulation:
    """Run random paths around a scenario. Without a scenario, around the main projection.

    Args:
        seed: A path depends only on the seed and its own number.
        spread: `record` follows the errors of past projections, and `scb` is SCB's model of 2012.
        groups: Parts of the population to keep paths for, such as `People(6, 15)`, besides the summary's columns.
        pyramid: Keep the bands of every sex and age too.
    """
    return uncertainty.simulate(loaded(baseline), scenario, paths, seed, spread=spread, groups=groups, pyramid=pyramid)

"""All of Sweden's municipalities or counties under one scenario."""

from typing import TYPE_CHECKING

import pandas as pd

from popproj.baselines.municipalities import all_places
from popproj.notebook import facts_table
from popproj.reports.parts_tables import tables_of
from popproj.scenarios.scenario import Scenario
from popproj.text import Language

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class Places(all_places.Places):
    """Places that sum to Sweden. `summary` and `detail` give their tables, with `region` and `name` in front."""

    def __repr__(self) -> str:
        return f"<{len(self.places)} places under {self.sweden.scenario!r}, {self.years[0]}–{self.years[-1]}>"

    def _repr_html_(self) -> str:
        facts = {"Scenario for Sweden": repr(self.sweden.scenario), "Years": f"{self.years[0]}–{self.years[-1]}"}
        return facts_table(f"{len(self.places)} places", facts)

    def summary(self) -> pd.DataFrame:
        """One row for each place and year, unrounded."""
        return pd.concat(tables_of(self.results(), "summary", None), ignore_index=True)

    def detail(self) -> pd.DataFrame:
        """One row for each place, year, birth group, sex and age, unrounded. All 290 have 5.7 million rows."""
        return pd.concat(tables_of(self.results(), "detail", None), ignore_index=True)

    def plot(self, what: str = "growth", *, year: int | None = None, language: Language = "en") -> "Figure":
        """The dashboard's map, as a Plotly figure that needs no network.

        Args:
            what: `growth`, ages such as `6-15` for their growth, `share_80_plus`, `dependency_ratio`,
                `foreign_born_share`, or `difference` from the main projection.
            year: Without it, the last.
            language: `en` or `sv`.
        """
        from popproj.library.plots import plot_places  # Plotly is slow to import, and most programs draw nothing.

        return plot_places(self, what, year, language)


def places(scenario: Scenario | None = None, *, counties: bool = False, within: str | None = None) -> Places:
    """Project all municipalities under a scenario for Sweden. Without a scenario, under SCB's main projection.

    Args:
        counties: Give the 21 counties, each as the sum of its municipalities.
        within: Keep to one county, by its code or name.
    """
    projected = all_places.project_places(scenario, counties=counties, within=within)
    return Places(projected.sweden, projected.places, projected.run)

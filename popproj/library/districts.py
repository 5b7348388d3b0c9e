"""A municipality's districts under one scenario."""

import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from popproj.baselines.districts import projecting
from popproj.baselines.districts.figures import Subject
from popproj.baselines.districts.files import read_files
from popproj.baselines.districts.plan import with_programme_of
from popproj.library.results import AnyBaseline, loaded
from popproj.notebook import facts_table
from popproj.planning.district_groups import groups_frame
from popproj.planning.school_areas import areas_frame, checked_areas, rows_of
from popproj.reports.parts_tables import tables_of
from popproj.scenarios.projecting import project
from popproj.scenarios.scenario import Scenario
from popproj.text import Language

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

AnyTable = str | Path | pd.DataFrame


class Districts(projecting.Districts):
    """Districts that sum to their municipality. Their tables have `region` and `name` in front."""

    def __repr__(self) -> str:
        place = self.whole.baseline.region.en
        return f"<{len(self.districts)} districts of {place} under {self.whole.scenario!r}>"

    def _repr_html_(self) -> str:
        facts = {"Scenario": repr(self.whole.scenario), "Years": f"{self.years[0]}–{self.years[-1]}"}
        return facts_table(f"{len(self.districts)} districts of {self.whole.baseline.region.en}", facts)

    def summary(self) -> pd.DataFrame:
        """One row for each district and year, unrounded."""
        return pd.concat(tables_of(self.results(), "summary", None), ignore_index=True)

    def detail(self) -> pd.DataFrame:
        """One row for each district, year, sex and age, unrounded."""
        return pd.concat(tables_of(self.results(), "detail", None), ignore_index=True)

    def groups(self) -> pd.DataFrame:
        """One row for each district and year: existing and new homes, and the planning groups, in whole persons."""
        return groups_frame(self)

    def areas(self, rows: Iterable[Mapping[str, object]] | None = None) -> pd.DataFrame:
        """Pupils against places by year. Each row has `name`, `districts`, and perhaps `ages` and `places`."""
        return areas_frame(self, checked_areas(self.figures.areas if rows is None else rows_of(rows), self.districts))

    def plot(
        self, what: str = "growth", *, district: str | None = None, year: int | None = None, language: Language = "en"
    ) -> "Figure":
        """One of the dashboard's charts, as a Plotly figure. Without boundaries, the map is a ranking in bars.

        Args:
            what: `growth`, ages such as `6-15`, `areas` for a saved file's school areas, or a district's `pyramid`.
            district: A code or a name, for that district over time in place of the map.
            year: The last year to show. Without it, ten years ahead.
            language: `en` or `sv`.
        """
        from popproj.library.plots import plot_districts  # Plotly is slow to import, and most programs draw nothing.

        return plot_districts(self, what, district, year, language)


def districts(
    baseline: AnyBaseline,
    scenario: Scenario | None = None,
    *,
    population: AnyTable,
    totals: AnyTable | None = None,
    built: AnyTable | None = None,
    plan: AnyTable | None = None,
    boundaries: str | Path | None = None,
) -> Districts:
    """Project a municipality's districts, so that they sum to it. What you should check comes as warnings.

    Args:
        population: The districts by age or age group, or a saved districts file.
        totals: Their total population by year.
        built: Their completed dwellings by year.
        plan: Projects with district, year, dwellings and kind. Their sum becomes the scenario's building programme.
        boundaries: A GeoJSON file, for `plot`.
    """
    given: dict[Subject, AnyTable | None] = {"population": population, "totals": totals, "built": built}
    given |= {"plan": plan, "boundaries": boundaries}
    whole = loaded(baseline)
    figures = read_files(whole, {subject: _source(table) for subject, table in given.items() if table is not None})
    result = project(whole, with_programme_of(figures, scenario or Scenario()), stacklevel=3)
    projected = Districts(result, figures, projecting.project_districts(result, figures).division)
    for check in (*(check for checks in figures.checks.values() for check in checks), *projected.notes):
        warnings.warn(check.en, stacklevel=2)
    return projected


def _source(table: AnyTable) -> Path | bytes:
    if isinstance(table, pd.DataFrame):
        return table.to_csv(index=any(table.index.names)).encode()
    return Path(table)

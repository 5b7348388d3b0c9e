"""A file's contents in the one tidy form that the rest of the package reads."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from popproj.intake.vocabulary.regions import Region, find_region
from popproj.text import Text


@dataclass(frozen=True, eq=False)
class Table:
    cells: pd.DataFrame
    """One row a cell, with no totals, in the columns:

    - `region`: a `Region.label`, empty if the file has no regions. A county and its municipalities may
      both be there, so choose a region before adding up.
    - `sex`: `women`, `men`, or empty if the figure is for both. For births, the child's.
    - `age`: nullable whole number; the open age as its lower bound; null if unknown or not given.
      For births, the mother's.
    - `year`, and `measure`, one of `MEASURES`.
    - `value`: never NaN. A figure given as `..` has no row.
    """
    regions: tuple[Region, ...]
    open_age: int | None
    """The age that stands for itself and all above it, if there is one."""
    age_bands: Mapping[int, int]
    """The upper end of each band by its lower end. Empty unless bands were asked for."""
    notes: tuple[Text, ...]
    """What was understood, followed by the warnings."""
    warnings: tuple[Text, ...]
    """The notes that the user should check before trusting the figures."""
    missing: pd.DataFrame
    """The cells that are empty or given as `..`, in the same columns."""
    selected: tuple[tuple[str, str], ...] = ()
    """The dimensions and labels of `select` that applied to this file."""

    @property
    def measures(self) -> tuple[str, ...]:
        return tuple(self.cells["measure"].unique())

    def find_region(self, text: str) -> Region:
        """The region with this code or name, forgiving of case, å, ä, ö, "län" and "kommun"."""
        return find_region(self.regions, text)

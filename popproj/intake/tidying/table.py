"""A file's contents in the one tidy form that the rest of the package reads."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

import pandas as pd

from popproj.errors import InputError, Remedy
from popproj.intake.notes import quote
from popproj.intake.tidying.selection import ADD_UP
from popproj.intake.vocabulary.regions import Region, find_region, parse_region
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
    - `value`: never NaN, and negative only for `net_moves`. A figure given as `..` has no row.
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
    within: tuple[str, ...] = ()
    """The labels of the wider places that the regions lie in, where the file has a column for them."""
    areas: str = ""
    """The name of the regions' dimension, where they lie in such places."""
    faults: Mapping[str, Text] = field(default_factory=dict)
    """With `faults_by_region`: why a region's figures must not be used, by its label."""
    forecast_mark: str = ""
    """The title or label that calls the figures a forecast, if nothing tells an outcome from it."""

    @property
    def measures(self) -> tuple[str, ...]:
        return tuple(self.cells["measure"].unique())

    def widened(self) -> "Table":
        """A compact table has categories and 16-bit numbers. This one has plain types, at three times the memory."""
        return replace(self, cells=_widened(self.cells), missing=_widened(self.missing))

    def as_frame(self, region: str | None = None) -> pd.DataFrame:
        """The cells of all regions or of one, with any age bands written out, as in `5-9`."""
        cells = self.cells if region is None else self.cells[self.cells["region"] == self.find_region(region).label]
        bands = {str(low): f"{low}-{high}" for low, high in self.age_bands.items()}
        return cells.assign(age=cells["age"].astype("string").replace(bands)) if bands else cells

    def find_region(self, text: str) -> Region:
        """The region with this code or name, forgiving of case, å, ä, ö, "län" and "kommun"."""
        try:
            return find_region(self.regions, text)
        except InputError:
            if not any(_is_named(parse_region(label), text) for label in self.within):
                raise
        choice = {f"{self.areas}={ADD_UP}": Text("Add up its areas", "Summera dess områden")}
        raise InputError(
            f"The file divides {quote(text)} into smaller areas. Choose one of them, or export it undivided.",
            f"Filen delar {quote(text)} i mindre områden. Välj ett av dem, eller exportera det odelat.",
            remedy=Remedy("select", Text("The whole instead", "Helheten i stället"), choice),
        )


def _widened(cells: pd.DataFrame) -> pd.DataFrame:
    types = {name: cells[name].cat.categories.dtype for name in ("region", "sex", "measure")}
    return cells.astype({**types, "age": "Int64", "year": "int64"})


def _is_named(region: Region, text: str) -> bool:
    with suppress(InputError):
        return bool(find_region([region], text))
    return False

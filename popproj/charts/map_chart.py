"""What a map of places shows, apart from how it is drawn. It knows nothing of which places they are."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from popproj.charts.classes import Classes
from popproj.charts.shapes import Shapes
from popproj.charts.years import nearest_place
from popproj.formatting import Format
from popproj.model.arrays import Array
from popproj.scenarios.result import Result
from popproj.text import Language, Text


class MapColumn(NamedTuple):
    """A column of the table beside a map."""

    heading: str
    """`{year}` stands for the year that is shown."""
    values: Array
    """[year, place], and after the last place the whole."""
    format: Format


@dataclass(frozen=True, kw_only=True)
class MapChart:
    """A map that shows one year at a time, in classes that hold for all the years."""

    titles: Sequence[str]
    """The finding for each year."""
    subtitle: str
    source: str
    results: Sequence[Result] = ()
    """The projections that it shows, whose assumptions must follow it out of the dashboard."""
    notes: Sequence[Text] = ()
    """What else must be said of the figures wherever they go."""
    language: Language
    years: range
    kind: str
    """What one of the places is called, such as "Municipality"."""
    codes: Sequence[str]
    names: Sequence[str]
    whole: str
    """The name of all the places together."""
    columns: Sequence[MapColumn]
    """The last one colours the map and ranks the places."""
    classes: Classes
    shapes: Shapes
    marked: Sequence[str] = ()
    """The codes of the places that are outlined."""

    def place_of(self, year: int | None) -> int:
        return nearest_place(self.years, year)

    @property
    def values(self) -> Array:
        """[year, place]: what the colours stand for."""
        return self.columns[-1].values[:, :-1]

    def in_last_year(self) -> "MapChart":
        """A map that no year control moves."""
        columns = [column._replace(values=column.values[-1:]) for column in self.columns]
        return replace(self, titles=[self.titles[-1]], years=self.years[-1:], columns=columns)

    def headings(self, at: int) -> list[str]:
        """`at` is a place among the years."""
        return [column.heading.replace("{year}", str(self.years[at])) for column in self.columns]

    def ranks(self, at: int) -> Array:
        """[place]: 1 for the highest value. Equal values share a rank, and a missing value has none."""
        values = self.values[at]
        higher = np.searchsorted(np.sort(-values), -values)
        return np.where(np.isfinite(values), higher + 1, np.nan)

"""A table for reading, on screen or in the report. Some of its cells follow the chosen year."""

import csv
import io
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from popproj.charts.chart import AGE, BAND_NAMES, AgeChart, LineChart, title_of
from popproj.charts.years import nearest_place
from popproj.formatting import YEAR, Format
from popproj.model.arrays import Array
from popproj.scenarios.result import Result
from popproj.text import Language, Text


class Figures(NamedTuple):
    values: Array | float
    """One number, or one for each of the table's years."""
    format: Format
    unit: str = ""


Cell = str | Figures


class Table(NamedTuple):
    title: str
    header: Sequence[Cell]
    rows: Sequence[Sequence[Cell]]
    language: Language
    years: range = range(1)
    source: str = ""
    first_rows: int | None = None
    """How many rows are in sight before the rest are unfolded."""
    results: Sequence[Result] = ()
    """The projections that it shows, whose assumptions must follow it out of the dashboard."""
    in_full: bool = False
    """Whether counts are written in whole persons, rather than with three significant figures."""
    totals: Sequence[int] = ()
    """The places of the rows that stand out as sums."""
    notes: Sequence[Text] = ()
    """What else must be said of the figures wherever they go."""

    @property
    def numeric_columns(self) -> set[int]:
        return {column for row in self.rows for column, cell in enumerate(row) if not isinstance(cell, str)}

    def place_of(self, year: int | None) -> int:
        return nearest_place(self.years, year)


def chosen_year(years: range) -> Figures:
    """A heading that names the year which its column shows."""
    return Figures(np.array(years, float), YEAR)


def is_yearly(cell: Cell) -> bool:
    return isinstance(cell, Figures) and np.ndim(cell.values) > 0


def _value(cell: Figures, place: int) -> float:
    return float(np.asarray(cell.values)[place] if is_yearly(cell) else cell.values)


def in_last_year(table: Table) -> Table:
    """A table that no year control moves."""

    def fixed(cells: Sequence[Cell]) -> list[Cell]:
        return [cell if isinstance(cell, str) else cell._replace(values=_value(cell, -1)) for cell in cells]

    return table._replace(header=fixed(table.header), rows=list(map(fixed, table.rows)))


def cell_text(cell: Cell, place: int, language: Language, in_full: bool = False) -> str:
    """The cell as it is read. `place` is that of the year among the table's."""
    if isinstance(cell, str):
        return cell
    value = _value(cell, place)
    write = cell.format if in_full else cell.format.rough
    return write(value, language) + (cell.unit if math.isfinite(value) else "")


def table_csv(table: Table, year: int | None = None) -> bytes:
    """With whole persons, and the separators that Excel expects in the table's language."""
    place = table.place_of(year)
    swedish = table.language == "sv"

    def written(cell: Cell) -> str:
        if isinstance(cell, str):
            # A spreadsheet would take a text that starts like this for a formula.
            return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell
        value = _value(cell, place)
        decimals = 6 if cell.format.decimals or cell.format.percent else 0
        text = np.format_float_positional(round(value, decimals) + 0.0, trim="-") if math.isfinite(value) else ""
        return text.replace(".", ",") if swedish else text

    content = io.StringIO()
    rows = [table.header, *table.rows, *([[], [table.title], [table.source]] if table.source else [])]
    csv.writer(content, delimiter=";" if swedish else ",").writerows([map(written, row) for row in rows])
    return content.getvalue().encode("utf-8-sig")


def chart_table(chart: LineChart | AgeChart, year: int | None = None) -> Table:
    """All that a chart shows, its bands included. A chart by age gives the figures of one year."""
    columns = _by_place(chart) if isinstance(chart, LineChart) else _by_age(chart, chart.place_of(year))
    places = sorted({place for _, values in columns for place in values})
    across = chart.across if isinstance(chart, LineChart) else AGE
    top = chart.open_age if isinstance(chart, AgeChart) else None
    rows: list[list[Cell]] = [
        [f"{at}+" if at == top else str(at), *(Figures(values.get(at, np.nan), chart.format) for _, values in columns)]
        for at in places
    ]
    header = [across(chart.language), *(name for name, _ in columns)]
    return Table(f"{title_of(chart, year)}. {chart.subtitle}", header, rows, chart.language, source=chart.source)


Column = tuple[str, dict[int, float]]


def _columns(name: str, places: Sequence[int], values: Array, bands: Array | None, language: Language) -> list[Column]:
    named = [(name, values)]
    if bands is not None:
        named += [(f"{name}: {band(language)}", row) for band, row in zip(BAND_NAMES, bands, strict=True)]
    return [(heading, dict(zip(places, row.tolist(), strict=True))) for heading, row in named]


def _by_place(chart: LineChart) -> list[Column]:
    return [
        column for line in chart.lines for column in _columns(line.name, line.x, line.y, line.bands, chart.language)
    ]


def _by_age(chart: AgeChart, place: int) -> list[Column]:
    return [
        column
        for layer in chart.layers
        for column in _columns(
            layer.name,
            range(chart.open_age + 1),
            layer.values[place] if layer.values.ndim == 2 else layer.values,
            None if layer.bands is None else layer.bands[:, place],
            chart.language,
        )
    ]

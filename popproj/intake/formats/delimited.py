"""CSV and other delimited text."""

import csv
import re
from collections.abc import Iterator

import numpy as np

from popproj.errors import InputError
from popproj.intake.formats.grid import Grid, build_grid
from popproj.intake.formats.limits import MAX_COLUMNS, Limits, too_many
from popproj.intake.formats.numbers import is_figure
from popproj.text import Text

# In order of preference: commas and spaces also occur inside labels and numbers.
_SEPARATORS = {
    "\t": Text("tabs", "tabb"),
    ";": Text("semicolons", "semikolon"),
    "|": Text("bars", "lodstreck"),
    ",": Text("commas", "komma"),
    " ": Text("spaces", "blanksteg"),
}
_LINE = re.compile(r"[^\r\n]*(?:\r\r?\n|[\r\n])|[^\r\n]+")
_LONGEST_LINE = 64 * MAX_COLUMNS


def read_delimited(text: str, encoding: str, limits: Limits) -> Grid:
    limits.check_cells(text.count("\n"))
    separator = _separator(text)
    name = _SEPARATORS[separator]
    format = Text(f"text separated by {name.en}, {encoding}", f"text avgränsad med {name.sv}, {encoding}")
    return build_grid(_rows(text, separator), limits, format)


def split_lone_column(grid: Grid, limits: Limits) -> Grid:
    """Excel puts a whole CSV line in each cell of column A when it expects another separator."""
    if np.flatnonzero(grid.ids.any(axis=0)).tolist() != [0]:
        return grid
    limits.check_file(int(np.array([len(text) + 1 for text in grid.texts])[grid.ids[:, 0]].sum()))
    text = "\n".join(grid.texts[position] for position in grid.ids[:, 0].tolist())
    separator = _separator(text)
    return grid if separator == " " else build_grid(_rows(text, separator), limits, grid.format, grid.sheet)


def _lines(text: str) -> Iterator[str]:
    for found in _LINE.finditer(text):
        if found.end() - found.start() > _LONGEST_LINE:
            raise too_many(Text("characters in a line", "tecken på en rad"), _LONGEST_LINE)
        yield found[0]


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    reader = csv.reader(_lines(text), delimiter=separator, skipinitialspace=True)
    line = 0
    try:
        for row in reader:
            # An unclosed quotation mark would swallow the rows below it into one cell.
            if reader.line_num > line + 1 and any(_holds_rows(cell, separator) for cell in row):
                raise csv.Error
            line = reader.line_num
            yield row
    except csv.Error:
        raise InputError(
            f"Line {line + 1} has a quotation mark that is never closed, or a cell that is far too long. "
            "Correct the line or export the table again.",
            f"Rad {line + 1} har ett citattecken som aldrig avslutas, eller en alldeles för lång cell. "
            "Rätta raden eller exportera tabellen igen.",
        ) from None


def _holds_rows(cell: str, separator: str) -> bool:
    return any(separator in line and is_figure(line.rpartition(separator)[2]) for line in cell.splitlines())


def _separator(text: str) -> str:
    """The separator that sets a number apart in the most lines, or else that splits the most lines."""
    if declared := re.match(r'"?sep=([\t;|,])', text):
        return declared[1]
    lines = [line[:2000] for line in text[:200_000].splitlines() if line.strip()][:300]
    with_figures = {}
    split = {}
    for separator in _SEPARATORS:
        rows = [next(csv.reader([line], delimiter=separator, skipinitialspace=True)) for line in lines]
        rows = [row for row in rows if len(row) > 1]
        # A number before a comma or a space may be the start of a label, as in "9901 Fiktuna".
        first = 1 if separator in ", " else 0
        with_figures[separator] = sum(any(is_figure(cell.strip()) for cell in row[first:]) for row in rows)
        split[separator] = len(rows) if separator != " " else 0
    # Titles and footnotes have numbers between spaces too, so spaces must win by far.
    with_figures[" "] //= 4 if any(count > 1 for key, count in with_figures.items() if key != " ") else 1
    scores = with_figures if any(with_figures.values()) else split
    return next(separator for separator, score in scores.items() if 2 * score >= max(scores.values()))

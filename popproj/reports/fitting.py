"""Tables on an A4 page: how wide their columns are, and dividing one that would otherwise break its numbers."""

import math

from popproj.reports.reading_table import Table, cell_text
from popproj.text import Text

WIDTH = 17.0
"""Of the text on the page. All widths are in centimetres."""
_CHARACTER, _PADDING = 0.165, 0.3
"""A digit's width in a table's typeface, and a cell's two margins."""
_LONGEST_WORD, _LONGEST_LABEL, _LONGEST_LINE = 20, 25, 90


def texts_of(table: Table) -> list[list[str]]:
    """The header and the rows, as they are read in the table's last year."""
    place = table.place_of(None)
    rows = (table.header, *table.rows)
    return [[cell_text(cell, place, table.language, table.in_full) for cell in row] for row in rows]


def _least_widths(table: Table) -> list[float]:
    """Room for each number and each word on one line, and for the rows' names unless they are long."""
    numeric = table.numeric_columns
    widths = []
    for column, (heading, *cells) in enumerate(zip(*texts_of(table), strict=True)):
        word = min(max(len(word) for text in (heading, *cells) for word in text.split(" ")), _LONGEST_WORD)
        longest = max(map(len, cells), default=0)
        unbroken = longest if column in numeric else 0 if column else min(longest, _LONGEST_LABEL)
        widths.append(_PADDING + _CHARACTER * max(word, unbroken))
    return widths


def widths_of(table: Table) -> list[float]:
    """What is left over goes to the columns of text as they need it, and else evenly to all."""
    least = _least_widths(table)
    longest = [min(max(map(len, cells), default=0), _LONGEST_LINE) for _, *cells in zip(*texts_of(table), strict=True)]
    more = [max(_PADDING + _CHARACTER * length - need, 0) for length, need in zip(longest, least, strict=True)]
    share = min(max(WIDTH - sum(least), 0) / (sum(more) or 1), 1)
    widths = [need + share * extra for need, extra in zip(least, more, strict=True)]
    return [width + (WIDTH - sum(widths)) / len(widths) for width in widths]


def fitted(table: Table) -> list[Table]:
    """The table in as few parts as fit the page. They are about equally wide, and each repeats the first column."""
    first, *others = _least_widths(table)
    columns = range(1, len(others) + 1)
    for count in columns:
        size = math.ceil(len(columns) / count)
        parts = [columns[start : start + size] for start in range(0, len(columns), size)]
        if all(first + sum(others[column - 1] for column in part) <= WIDTH for part in parts):
            break
    continued = Text(f"{table.title} (continued)", f"{table.title} (forts.)")(table.language)
    return [
        table._replace(
            title=continued if place else table.title,
            header=[table.header[column] for column in (0, *part)],
            rows=[[row[column] for column in (0, *part)] for row in table.rows],
        )
        for place, part in enumerate(parts)
    ]

"""The lines of a file or a paste, and what a reader makes of them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import NamedTuple

from popproj.errors import InputError
from popproj.intake.formats.delimited import read_delimited
from popproj.intake.formats.limits import Limits
from popproj.intake.vocabulary.spelling import fold
from popproj.text import Text

LIMITS = Limits(file_bytes=2_000_000, unpacked_bytes=10_000_000, cells=100_000)
_NUMBER = re.compile(r"[-+−–]?[.,]?\d[\d .,'’]*(?: ?(?:%|[tm]?kr|sek|st))?", re.IGNORECASE)
_TOTAL = re.compile(r"(?:(?:del|total)?summa|sum|(?:sub|grand )?totalt?|sammanlagt|in all|ackumul\w+|cumulative)\b")
_NOTE = re.compile(r"(?:kalla|kallor|sources?|anm|notes?|not|kommentar) ?[:.]")
_WRAPPING = re.compile(r"\A(?:```\w*|sep=.)\r?\n|\r?\n```\s*\Z")
"""What a chat's code block or Excel's CSV puts around a table."""
_ONE_NUMBER = re.compile(r"[^,]*,[^,]*|[-+−–]?\d{1,3}(?:,\d{3})+(?:[^,\d][^,]*)?")
_MOST_QUOTED = 4


class Line(NamedTuple):
    number: int
    """As a spreadsheet counts rows."""
    cells: list[str]


@dataclass
class Reading:
    """The cells are still texts, so that a wrong one can be shown and mended where it stands."""

    columns: list[str]
    rows: list[dict[str, str]] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)
    """The line that each row came from."""
    is_headed: bool = True
    doubts: list[Text] = field(default_factory=list)
    """A file is refused for these. A paste is taken with a notice, since its cells are then in sight."""
    notes: list[Text] = field(default_factory=list)
    """What was done beyond copying the cells."""

    def keep(self, places: Sequence[int]) -> None:
        self.rows = [self.rows[place] for place in places]
        self.numbers = [self.numbers[place] for place in places]


def numbered(rows: Iterable[list[str]]) -> list[Line]:
    return [Line(number, cells) for number, cells in enumerate(rows, 1)]


def pasted_lines(text: str) -> list[Line]:
    """A spreadsheet puts tabs between cells. Without them a comma is most often a decimal mark, in a lone column."""
    text = _WRAPPING.sub("", text.lstrip("\ufeff")).rstrip("\r\n")
    separator = "\t"
    if "\t" not in text and ";" in text:
        separator = ";"
    elif "\t" not in text and _has_commas_between_cells(text):
        separator = ","
    grid = read_delimited(f"sep={separator}\n{text}\n", "", LIMITS)
    # The line that declares the separator has made the grid at least two cells wide.
    width = None if separator in text else 1
    return numbered(grid.row(index)[:width] for index in range(1, len(grid.ids)))


def _has_commas_between_cells(text: str) -> bool:
    """A lone column may have a comma in each line too, as in "Cost, SEK" above 146,9."""
    filled = [line.strip() for line in text.splitlines() if line.strip()]
    if len(filled) > 1 and re.search(r"[^\d ],[^\d ]", filled[0]) and all("," in line for line in filled):
        return True
    rows = sum(map(_has_figures_between_commas, filled))
    return rows > 1 and 2 * rows > sum("," in line for line in filled)


def _has_figures_between_commas(line: str) -> bool:
    if is_number(line) and _ONE_NUMBER.fullmatch(line):
        return False
    return any(is_number(cell.strip()) for cell in line.split(",")[1:])


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def has_numbers(line: Line) -> bool:
    return any(map(is_number, line.cells))


def is_total(label: str) -> bool:
    return bool(_TOTAL.match(fold(label)))


def without_notes(lines: Sequence[Line]) -> list[Line]:
    """Without a source or a remark that stands on a line of its own, or after #."""

    def is_note(line: Line) -> bool:
        first = line.cells[0]
        return first.startswith(("#", "```")) or (bool(_NOTE.match(fold(first))) and not has_numbers(line))

    return [line for line in lines if not is_note(line)]


def turned(lines: Sequence[Line]) -> list[Line]:
    """The columns as lines."""
    return numbered(map(list, zip_longest(*(line.cells for line in lines), fillvalue="")))


def quoted(texts: Iterable[str]) -> Text:
    unique = list(dict.fromkeys(texts))
    shown = [text[:40] for text in unique[:_MOST_QUOTED]]
    more = " …" if len(unique) > _MOST_QUOTED else ""
    return Text(", ".join(f"“{text}”" for text in shown) + more, ", ".join(f"”{text}”" for text in shown) + more)


def by_position(lines: Sequence[Line], columns: Sequence[str]) -> Reading:
    """For a paste whose headings say nothing. `columns` are the table's, from the cell that was pasted into."""
    notes = []
    if _starts_with_headings(lines):
        notes.append(in_table_order(filter(None, lines[0].cells)))
        lines = lines[1:]
    if any(any(line.cells[len(columns) :]) for line in lines):
        raise too_wide()
    rows = [dict(zip(columns, line.cells, strict=False)) for line in lines]
    used = [column for column in columns if any(column in row for row in rows)]
    return Reading(used, rows, [line.number for line in lines], is_headed=False, notes=notes)


def _starts_with_headings(lines: Sequence[Line]) -> bool:
    if not lines or any(re.match(r"[-−–]?\d", cell) for cell in lines[0].cells):
        return False
    pairs = (pair for line in lines[1:] for pair in zip(lines[0].cells, line.cells, strict=False))
    return any(any(map(str.isalpha, above)) and is_number(below) for above, below in pairs)


def in_table_order(headings: Iterable[str]) -> Text:
    names = quoted(headings)
    return Text(
        f"The table has no column called {names.en}, so the figures were put in its own order. Check them.",
        f"Tabellen har ingen kolumn som heter {names.sv}, så talen lades in i tabellens ordning. Kontrollera dem.",
    )


def too_wide() -> InputError:
    return InputError(
        "The pasted cells are wider than the table is from this cell on. Paste them with the table's headings.",
        "De inklistrade cellerna är bredare än tabellen är från den här rutan. Klistra in dem med tabellens rubriker.",
    )

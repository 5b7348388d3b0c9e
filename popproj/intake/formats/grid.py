"""A sheet of text cells, as it stands in a CSV file or a workbook."""

import re
from array import array
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from popproj.intake.formats.limits import MAX_COLUMNS, Limits, too_many
from popproj.intake.formats.numbers import is_figure
from popproj.text import Text

_PLAIN = str.maketrans("０１２３４５６７８９．", "0123456789.", "\ufeff\u200b")
_EXPONENT = re.compile(r"\d(?:[.,]\d{1,20})?[eE]\+?[01]?\d")


@dataclass(frozen=True)
class Grid:
    """Each distinct text is kept once, so a million rows of labels cost little and are examined once."""

    texts: list[str]
    """Trimmed. The first is the empty text."""
    ids: NDArray[np.int32]
    """Rows × columns, as positions in `texts`. Empty rows are kept, so row numbers match the file's."""
    format: Text
    sheet: str = ""

    def row(self, index: int) -> list[str]:
        return [self.texts[position] for position in self.ids[index].tolist()]

    def figures(self) -> NDArray[np.bool_]:
        """Which cells hold a number or a sign that stands in for one."""
        return np.fromiter(map(is_figure, self.texts), np.bool_)[self.ids]


def place(row: int, column: int) -> Text:
    """A cell's place as a spreadsheet shows it."""
    letters = ""
    column += 1
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return Text(f"row {row + 1}, column {letters}", f"rad {row + 1}, kolumn {letters}")


def _trim(text: str) -> str:
    text = " ".join(text.translate(_PLAIN).split())
    # A column that is formatted as scientific has its ages, years and codes in that form too.
    if _EXPONENT.fullmatch(text) and (number := float(text.replace(",", "."))).is_integer():
        return f"{number:.0f}"
    # Two ways of telling a spreadsheet that a cell is text.
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1]
    return text.removeprefix("'")


class _Texts(dict[str, int]):
    """Numbers each raw text by its trimmed form."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.trimmed = {"": 0}

    def __missing__(self, raw: str) -> int:
        self.limits.check_texts(len(self))
        text = raw if raw.isalnum() and raw.isascii() else _trim(raw)
        self[raw] = position = self.trimmed.setdefault(raw if text == raw else text, len(self.trimmed))
        return position


def build_grid(rows: Iterable[list[str]], limits: Limits, format: Text, sheet: str = "") -> Grid:
    """Gather rows of any lengths, stopping as soon as they pass a limit."""
    texts = _Texts(limits)
    cells = array("i")
    lengths = array("i")
    width = 1
    for row in rows:
        if len(row) > width:
            width = len(row)
            if width > MAX_COLUMNS:
                raise too_many(Text("columns", "kolumner"), MAX_COLUMNS)
        lengths.append(len(row))
        limits.check_cells(len(lengths) * width)
        cells.extend(map(texts.__getitem__, row))
    ids = np.zeros((len(lengths), width), np.int32)
    ids[np.arange(width) < np.asarray(lengths)[:, None]] = cells
    return Grid(list(texts.trimmed), ids, format, sheet)

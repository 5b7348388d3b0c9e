"""Files that are filled in from a template: a row of column names, and figures under it."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from popproj.errors import InputError
from popproj.intake import Limits, read_rows
from popproj.intake.formats.numbers import is_figure
from popproj.intake.vocabulary.labels import fold
from popproj.text import Language, Text
from popproj.typed_numbers import NUMBER, Unit, parse_number

LIMITS = Limits(file_bytes=2_000_000, unpacked_bytes=10_000_000, cells=100_000)


@dataclass(frozen=True)
class Row:
    number: int
    cells: Mapping[str, str]

    def refusal(self, column: str, cause: Text) -> InputError:
        return InputError(f"Row {self.number}, {column}: {cause.en}", f"Rad {self.number}, {column}: {cause.sv}")

    def figure(self, column: str, unit: Unit = NUMBER) -> float | None:
        """None for an empty cell. As in SCB's tables, `..` is a missing figure and a dash is zero."""
        cell = self.cells.get(column, "")
        if not cell or (is_figure(cell) and not any(map(str.isdigit, cell))):
            return 0.0 if cell in ("-", "–", "—", "−") else None
        try:
            value = parse_number(cell, unit)
        except InputError as error:
            raise self.refusal(column, error.text) from None
        if value < 0:
            raise self.refusal(column, Text("it cannot be negative.", "talet kan inte vara negativt."))
        return value


def _column_name(heading: str) -> str:
    return "_".join(fold(heading).replace("_", " ").replace("-", " ").split())


def read_form(
    source: Path | bytes, needed: Sequence[str], optional: Sequence[str] = (), labels: Mapping[str, Text] | None = None
) -> Iterator[Row]:
    """The rows under the heading, where `labels` may stand for the names. Empty rows and notes after # are left out."""
    named = {_column_name(heading): column for column, label in (labels or {}).items() for heading in label}
    columns: list[str] = []
    for number, cells in enumerate(read_rows(source, limits=LIMITS), 1):
        cells = [cell.strip() for cell in cells]
        if not any(cells) or cells[0].startswith("#"):
            continue
        if not columns:
            names = [named.get(name, name) for name in map(_column_name, cells)]
            if set(needed) <= set(names):
                columns = _once_each(names)
            continue
        row = Row(number, dict(zip(columns, cells, strict=True)))
        # A column of remarks does no harm, but figures under a misspelt name would be lost.
        for column, cell in zip(columns, cells, strict=True):
            if column not in (*needed, *optional) and any(map(str.isdigit, cell)) and is_figure(cell):
                cause = Text("the column is not in the template.", "kolumnen finns inte i mallen.")
                raise row.refusal(column[:40] or "?", cause)
        yield row
    if not columns:
        raise InputError(
            f"No row has the column names {', '.join(needed)}. Start from the template.",
            f"Ingen rad har kolumnnamnen {', '.join(needed)}. Utgå från mallen.",
        )


def _once_each(names: list[str]) -> list[str]:
    for name in filter(None, names):
        if names.count(name) > 1:
            raise InputError(f"The column {name[:40]!r} stands twice.", f"Kolumnen {name[:40]!r} står två gånger.")
    return names


def write_form(notes: Iterable[Text], rows: Iterable[Sequence[object]], language: Language) -> bytes:
    """CSV that a spreadsheet in that language opens, with the notes under the table."""
    table = [list(row) for row in rows]
    text = io.StringIO()
    lines: list[Sequence[object]] = [*table, [], *([f"# {note(language)}"] for note in notes)]
    writer = csv.writer(text, delimiter=";" if language == "sv" else ",")
    writer.writerows([*line, *[""] * (len(table[0]) - len(line))] for line in lines)
    return text.getvalue().encode("utf-8-sig")

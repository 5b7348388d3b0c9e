"""Excel workbooks (.xlsx).

The XML is streamed here rather than handed to a spreadsheet library, because those lay out a whole sheet
before its size can be checked: two cells in opposite corners of a 2 kB file would ask for gigabytes.
"""

import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date, timedelta
from xml.parsers import expat

from popproj.intake.formats.grid import Grid, build_grid
from popproj.intake.formats.limits import MAX_COLUMNS, MAX_SHEETS, Limits, too_many
from popproj.text import Text

WORKBOOK_PART = "xl/workbook.xml"
_FORMAT = Text("Excel workbook", "Excel-arbetsbok")
_DATE_FORMATS = {"14", "15", "16", "17", "22"}
_MOST_ENTRIES = 70_000  # Excel allows 65,490 cell styles.
_DEEPEST = 50
_CHUNK = 1 << 18


def read_workbook(archive: zipfile.ZipFile, limits: Limits) -> list[Grid]:
    """The visible sheets that hold anything."""
    strings: list[str] = []
    if "xl/sharedStrings.xml" in archive.namelist():
        strings = _shared_strings(archive, limits)
    links = _entries(archive, "xl/_rels/workbook.xml.rels", "Relationships/Relationship")
    parts = {link["Id"]: "xl/" + link["Target"].removeprefix("/xl/") for link in links}
    sheets = _entries(archive, WORKBOOK_PART, "sheets/sheet")
    if len(sheets) > MAX_SHEETS:
        raise too_many(Text("sheets", "blad"), MAX_SHEETS)
    dates = _date_styles(archive)

    grids: list[Grid] = []
    for sheet in sheets:
        # Popped, so that one part named by many sheets cannot multiply the work.
        part = parts.pop(next(value for key, value in sheet.items() if key.endswith(":id")))
        parts = {key: other for key, other in parts.items() if other != part}
        if sheet.get("state", "visible") == "visible":
            grid = build_grid(_Sheet(strings, dates, limits).rows(archive, part), limits, _FORMAT)
            if len(grid.texts) > 1:
                grids.append(replace(grid, sheet=sheet["name"]))
            limits.check_cells(sum(grid.ids.size for grid in grids))
            limits.check_texts(sum(len(grid.texts) for grid in grids))
    return grids


def _stream(
    archive: zipfile.ZipFile,
    part: str,
    start: Callable[[str, str, dict[str, str]], None],
    end: Callable[[str, str], None] = lambda tag, text: None,
) -> Iterator[None]:
    """Parse a part chunk by chunk. `start` gets parent, tag and attributes; `end` gets tag and text."""
    path = [""]
    pieces: list[str] = []

    def opened(tag: str, attributes: dict[str, str]) -> None:
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if len(path) > _DEEPEST:
            raise ValueError("nested too deeply")
        pieces.clear()
        start(path[-1], tag, attributes)
        path.append(tag)

    def closed(_: str) -> None:
        tag = path.pop()
        if path[-1] != "rPh":  # A pronunciation guide, not part of the text.
            end(tag, "".join(pieces))
        pieces.clear()

    def refuse_doctype(*_: object) -> None:
        raise ValueError("entities could expand without limit")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = opened, closed
    parser.CharacterDataHandler = pieces.append
    parser.StartDoctypeDeclHandler = refuse_doctype
    with archive.open(part) as stream:
        while chunk := stream.read(_CHUNK):
            if len(chunk) == _CHUNK and b"<" not in chunk:
                raise ValueError("no cell is this long")
            parser.Parse(chunk)
            yield
    parser.Parse(b"", True)
    yield


def _entries(archive: zipfile.ZipFile, part: str, path: str) -> list[dict[str, str]]:
    """The attributes of each `parent/tag` element in a small part."""
    found: list[dict[str, str]] = []

    def start(parent: str, tag: str, attributes: dict[str, str]) -> None:
        if f"{parent}/{tag}" == path:
            found.append(attributes)

    for _ in _stream(archive, part, start):
        if sum(map(len, found)) + len(found) > 10 * _MOST_ENTRIES:
            raise ValueError("too many entries")
    return found


def _shared_strings(archive: zipfile.ZipFile, limits: Limits) -> list[str]:
    strings: list[str] = []
    pieces: list[str] = []

    def end(tag: str, text: str) -> None:
        if tag == "t":
            pieces.append(text)
        elif tag == "si":
            strings.append("".join(pieces))
            pieces.clear()

    for _ in _stream(archive, "xl/sharedStrings.xml", lambda *_: None, end):
        limits.check_texts(len(strings) + len(pieces))
    return strings


def _date_styles(archive: zipfile.ZipFile) -> set[str]:
    """The numbers of the cell styles that show a number as a date."""
    if "xl/styles.xml" not in archive.namelist():
        return set()
    formats = _DATE_FORMATS | {
        entry["numFmtId"]
        for entry in _entries(archive, "xl/styles.xml", "numFmts/numFmt")
        if re.search("yy|dd|mmm", re.sub(r'"[^"]*"|\[[^]]*]', "", entry["formatCode"][:255].lower()))
    }
    styles = _entries(archive, "xl/styles.xml", "cellXfs/xf")
    return {str(number) for number, style in enumerate(styles) if style.get("numFmtId") in formats}


def _number_text(stored: str) -> str:
    if stored.isdigit() or not stored:
        return stored
    text = f"{float(stored):.15g}"
    # A workbook's 1.234 is never a thousand and more; a fourth decimal tells the number parser so.
    return text + "0" if text[-4:-3] == "." else text


class _Sheet:
    """Turns one sheet's XML into rows of text."""

    def __init__(self, strings: list[str], dates: set[str], limits: Limits) -> None:
        self.strings, self.dates, self.limits = strings, dates, limits
        self.finished: list[tuple[int, dict[int, str]]] = []
        self.row: dict[int, str] = {}
        self.row_number = self.column = 0
        self.cell: dict[str, str] = {}
        self.content = ""

    def rows(self, archive: zipfile.ZipFile, part: str) -> Iterator[list[str]]:
        last = 0
        for _ in _stream(archive, part, self._start, self._end):
            for number, cells in self.finished:
                self.limits.check_cells(number)
                yield from ([] for _ in range(last + 1, number))
                yield [cells.get(column, "") for column in range(1, max(cells) + 1)]
                last = max(last, number)
            self.finished.clear()

    def _start(self, _: str, tag: str, attributes: dict[str, str]) -> None:
        if tag == "c":
            self.cell, self.content = attributes, ""
            letters = attributes.get("r", "")[:12].rstrip("0123456789")
            self.column = 0 if letters else self.column + 1
            for letter in letters:
                self.column = 26 * self.column + ord(letter) - ord("A") + 1
            if not 0 < self.column <= MAX_COLUMNS:
                raise ValueError("no such column")
        elif tag == "row":
            self.row, self.column = {}, 0
            self.row_number = int(attributes.get("r", self.row_number + 1))

    def _end(self, tag: str, text: str) -> None:
        if tag in ("v", "t"):
            self.content += text
            if len(self.content) > _CHUNK:
                raise ValueError("no cell is this long")
        elif tag == "c" and self.content:
            self.row[self.column] = self._text()
        elif tag == "row" and self.row:
            self.finished.append((self.row_number, self.row))

    def _text(self) -> str:
        kind = self.cell.get("t", "n")
        if kind == "s":
            return self.strings[int(self.content)]
        if kind == "b":
            return "TRUE" if self.content == "1" else "FALSE"
        if kind != "n":
            return self.content
        if self.cell.get("s") in self.dates:
            return str(date(1899, 12, 30) + timedelta(float(self.content)))
        return _number_text(self.content)

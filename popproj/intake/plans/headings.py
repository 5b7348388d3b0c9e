"""Finding a table's headings, and the column and the unit that each of them names."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from popproj.errors import InputError
from popproj.intake.plans.lines import Line, Reading, has_numbers, is_number, quoted, turned
from popproj.intake.vocabulary.spelling import fold
from popproj.text import Text

PERCENT, THOUSAND, MILLION = "%", "thousand", "million"
_SCALES = {
    PERCENT: re.compile(r"%|\b(?:procent|per ?cent(?:age)?|pct)\b"),
    THOUSAND: re.compile(r"(?<!per )\b(?:[tk]kr|[kt]sek|tusen(?:tals?)?|thousands?|1 ?000(?: tals?| s)?)\b"),
    MILLION: re.compile(r"\b(?:mn?kr|msek|miljon(?:er)?|millions?)\b"),
}
_FILLERS = re.compile(
    r"\b(?:(?:per|a) (?:ar|year)|(?:och|and) (?:ar|year)|i ?dag|today|dagens|nuvarande|current|befintliga|antal|"
    r"number|no|of|kr|kronor|sek|st|personer|persons|ar|years?|in?|(?:19|20)\d\d)\b"
)
_LINES_SEARCHED = 40


class Column(NamedTuple):
    pattern: str
    """What its heading may be, as folded words."""
    scales: tuple[str, ...] = ()
    """The units other than the plain one that its heading may give."""


Vocabulary = Mapping[str, Column]


class Heading(NamedTuple):
    text: str
    column: str = ""
    """Empty if the heading is not known."""
    scale: str = ""


class Headed(NamedTuple):
    headings: list[Heading]
    lines: list[Line]
    """Those under the headings."""

    @property
    def columns(self) -> list[str]:
        return [heading.column for heading in self.headings if heading.column]

    def cells(self, place: int) -> list[str]:
        return [line.cells[place] for line in self.lines]

    def unknown_with_numbers(self) -> list[int]:
        unknown = (place for place, heading in enumerate(self.headings) if not heading.column)
        return [place for place in unknown if any(map(is_number, self.cells(place)))]

    def name(self, place: int, column: str) -> None:
        self.headings[place] = self.headings[place]._replace(column=column)

    def heading_of(self, column: str) -> Heading:
        return next((heading for heading in self.headings if heading.column == column), Heading(""))


def words_of(heading: str) -> str:
    return " ".join(re.findall(r"[^\W_]+|%", fold(heading).replace("/", " per ")))


def heading_in(text: str, vocabulary: Vocabulary) -> Heading:
    """All its words must be understood, so that a cost per inhabitant never passes as a cost per user."""
    words = words_of(text)
    scale = next((name for name, pattern in _SCALES.items() if pattern.search(words)), "")
    unscaled = _SCALES[scale].sub("", words) if scale else words
    for form in (unscaled, _FILLERS.sub("", unscaled)):
        name = " ".join(form.split())
        for key, column in vocabulary.items():
            if scale in ("", *column.scales) and re.fullmatch(column.pattern, name):
                return Heading(text, key, scale)
    return Heading(text)


def find_headings(lines: Sequence[Line], vocabulary: Vocabulary) -> Headed | None:
    """The line that names most columns, or the first column if that names more."""
    across = _under_best_line(lines, vocabulary)
    down = _under_best_line(turned([line for line in lines if any(line.cells[1:])])[:1_000], vocabulary)
    if down and len(set(down.columns)) > (len(set(across.columns)) if across else 1):
        return down
    return across


def _under_best_line(lines: Sequence[Line], vocabulary: Vocabulary) -> Headed | None:
    best = None
    most = 0
    filled = [place for place, line in enumerate(lines) if any(line.cells)]
    for place in filled[:_LINES_SEARCHED]:
        if has_numbers(lines[place]):
            # One known word under figures is a label among them rather than a heading.
            most = max(most, 1)
            continue
        headings = [heading_in(cell, vocabulary) if cell else Heading("") for cell in lines[place].cells]
        known = len({heading.column for heading in headings} - {""})
        # A title may be a known word too, as "Bostäder" is, and then the wider line under it has the headings.
        is_wider = best and known == len(best.columns) == 1 and _width(headings) > _width(best.headings) == 1
        if known > most or is_wider:
            most = known
            best = Headed(headings, [line for line in lines[place + 1 :] if line.cells != lines[place].cells])
    if best and best.lines and _are_units(units := best.lines[0].cells):
        texts = (f"{heading.text} {unit}".strip() for heading, unit in zip(best.headings, units, strict=True))
        return Headed([heading_in(text, vocabulary) for text in texts], best.lines[1:])
    return best


def _are_units(cells: Sequence[str]) -> bool:
    """A dash is a column without a unit, but a line of dashes alone may be a line of zeros."""
    return any(cell not in ("", "-") for cell in cells) and all(map(_is_unit, cells))


def _is_unit(cell: str) -> bool:
    words = words_of(cell)
    for pattern in (*_SCALES.values(), _FILLERS):
        words = pattern.sub("", words)
    return not is_number(cell) and not words.strip()


def _width(headings: Sequence[Heading]) -> int:
    return sum(bool(heading.text) for heading in headings)


def by_headings(table: Headed) -> Reading:
    """A column of remarks does no harm, but figures under an unknown heading would be lost, so they raise a doubt."""
    for column in table.columns:
        same = [heading.text for heading in table.headings if heading.column == column]
        if len(same) > 1:
            names = quoted(same)
            raise InputError(
                f"Two columns hold the same thing: {names.en}. Keep one of them.",
                f"Två kolumner innehåller samma sak: {names.sv}. Behåll en av dem.",
            )
    rows = [
        {heading.column: cell for heading, cell in zip(table.headings, line.cells, strict=True) if heading.column}
        for line in table.lines
    ]
    reading = Reading(table.columns, rows, [line.number for line in table.lines])
    if unknown := table.unknown_with_numbers():
        names = quoted(table.headings[place].text or "?" for place in unknown)
        reading.doubts.append(
            Text(
                f"The figures under {names.en} cannot be used, since the table has no such column.",
                f"Talen under {names.sv} kan inte användas, eftersom tabellen inte har någon sådan kolumn.",
            )
        )
    return reading


def with_unit(reading: Reading, column: str, unit: str) -> None:
    """Writes the unit after each bare number of a column, where the user sees it and the number parser reads it."""
    for row in reading.rows:
        if is_bare(row.get(column, "")):
            row[column] += f" {unit}"


def is_bare(cell: str) -> bool:
    return is_number(cell) and cell[-1].isdigit()

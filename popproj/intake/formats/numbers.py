"""Numbers as people and spreadsheets write them."""

import math
import re
from collections.abc import Callable, Sequence
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from popproj.errors import InputError, Remedy
from popproj.intake.notes import Notes, quote
from popproj.text import Text
from popproj.typed_numbers import read_with_mark

DecimalMark = Literal[".", ","]
DECIMAL_MARKS: dict[str, DecimalMark] = {"point": ".", "comma": ","}
_WHICH_MARK = Remedy(
    "decimal", Text("Decimal mark", "Decimaltecken"), {"point": Text("Point", "Punkt"), "comma": Text("Comma", "Komma")}
)

_MISSING = {"", "na", "n/a", "n.a.", "#n/a", "#saknas!", "nan", "null", "none", ":", "…", "\\n"}
_MISSING |= {"." * dots for dots in range(1, 8)}
_NIL = {"-", "–", "—", "−"}  # SCB's sign for an exact zero.
_SUPPRESSED = re.compile(r"(?:<=?|≤) ?(10|[1-9])")


def _readings(text: str) -> tuple[float | None, float | None]:
    """The value if the decimal mark is a point, and if it is a comma."""
    if text.isascii() and text.isdigit() and len(text) <= 20:
        return float(text), float(text)
    if text.lower() in _MISSING:
        return math.nan, math.nan
    if text in _NIL:
        return 0.0, 0.0
    return read_with_mark(text, "."), read_with_mark(text, ",")


def is_figure(text: str) -> bool:
    """Whether a cell holds a number or a sign that stands in for one."""
    return bool(text) and _readings(text) != (None, None)


def with_suppressed_estimated(texts: Sequence[str], notes: Notes) -> list[str]:
    """Small areas' tables hide their smallest counts, as "<5". Each is taken as half of its limit, rounded down."""
    estimates = {text: str(int(found[1]) // 2) for text in texts if (found := _SUPPRESSED.fullmatch(text))}
    for text, estimate in estimates.items():
        notes.warn(f"{quote(text)} is taken as {estimate}.", f"{quote(text)} räknas som {estimate}.")
    return [estimates.get(text, text) for text in texts]


def parse_number(text: str, decimal: DecimalMark | None = None) -> float:
    """One cell's number: NaN for `..` or nothing, 0 for a dash. `1,234` needs `decimal`."""
    return float(parse_numbers([text.strip()], decimal, None, Notes())[0])


def parse_numbers(
    texts: Sequence[str], decimal: DecimalMark | None, place: Callable[[int], Text] | None, notes: Notes
) -> NDArray[np.float64]:
    """The numbers of one table. Cells such as `0,5` settle what the mark in `1,234` means."""

    def refuse(position: int, en: str, sv: str, remedy: Remedy | None = None) -> InputError:
        where = Text(*(f" ({part})" for part in place(position))) if place else Text("", "")
        cell = quote(texts[position])
        return InputError(f"{cell}{where.en} {en}", f"{cell}{where.sv} {sv}", remedy=remedy)

    values = np.empty(len(texts))
    marks: set[str] = set()
    unclear = []
    for position, text in enumerate(texts):
        with_point, with_comma = _readings(text)
        value = with_comma if with_point is None else with_point
        if value is None and notes.faults is not None:
            values[position] = np.inf  # The check of the range reports it, once its region is known.
            continue
        if value is None:
            raise refuse(
                position,
                "is not a number. Correct it, or write .. if the figure is missing.",
                "är inte ett tal. Rätta det, eller skriv .. om uppgiften saknas.",
            )
        values[position] = value
        if with_point is None or with_comma is None:
            marks.add("," if with_point is None else ".")
        elif with_point != with_comma and not math.isnan(value):
            unclear.append(position)
    if not unclear:
        return values

    mark = decimal or (marks.pop() if len(marks) == 1 else None)
    if mark is None:
        example = texts[unclear[0]]
        clear = np.delete(values, unclear)
        clear = np.abs(clear[~np.isnan(clear) & (clear != 0)])
        # Whole numbers up to 999 beside marked ones, and none larger without a mark: it groups thousands.
        all_small = len(clear) and clear.max() < 1000 and not (clear % 1).any()
        if marks or not all_small or len({texts[i][-4] for i in unclear}) > 1:
            raise refuse(
                unclear[0],
                "is ambiguous: its mark may be a decimal mark or a thousands separator. "
                "Save the file without thousands separators.",
                "är tvetydigt: tecknet kan vara decimaltecken eller tusentalsavgränsare. "
                "Spara filen utan tusentalsavgränsare.",
                _WHICH_MARK,
            )
        mark = "." if "," in example else ","
        whole = read_with_mark(example, mark)
        notes.warn(
            f"{quote(example)} is read as {whole:.0f}, since all other figures are whole numbers.",
            f"{quote(example)} läses som {whole:.0f}, eftersom alla andra tal är heltal.",
        )
    values[unclear] = [read_with_mark(texts[position], mark) for position in unclear]
    return values

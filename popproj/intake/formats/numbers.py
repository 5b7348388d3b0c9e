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

DecimalMark = Literal[".", ","]
DECIMAL_MARKS: dict[str, DecimalMark] = {"point": ".", "comma": ","}
_WHICH_MARK = Remedy(
    "decimal", Text("Decimal mark", "Decimaltecken"), {"point": Text("Point", "Punkt"), "comma": Text("Comma", "Komma")}
)

_MISSING = {"", "na", "n/a", "n.a.", "#n/a", "#saknas!", "nan", "null", "none", ":", "…", "\\n"}
_MISSING |= {"." * dots for dots in range(1, 8)}
_NIL = {"-", "–", "—", "−"}  # SCB's sign for an exact zero.
_GAPS = " \u00a0\u202f\u2009'’"
_FORMS = {
    mark: re.compile(
        rf"[-+−]?(?P<whole>\d{{0,20}}|[1-9]\d{{0,2}}(?:[{_GAPS}{other}]\d{{3}}){{1,5}})"
        rf"(?:[{mark}](?P<fraction>\d{{0,30}}))?(?P<power>[eE][-+]?\d{{1,2}})?",
        re.ASCII,
    )
    for mark, other in (".,", ",.")
}


def _read(text: str, mark: str) -> float | None:
    found = _FORMS[mark].fullmatch(text)
    if not found or not (found["whole"] or found["fraction"]):
        return None
    whole = "".join(filter(str.isdigit, found["whole"]))
    value = float(f"{whole or 0}.{found['fraction'] or 0}{found['power'] or ''}")
    return -value if text[0] in "-−" else value


def _readings(text: str) -> tuple[float | None, float | None]:
    """The value if the decimal mark is a point, and if it is a comma."""
    if text.isascii() and text.isdigit() and len(text) <= 20:
        return float(text), float(text)
    if text.lower() in _MISSING:
        return math.nan, math.nan
    if text in _NIL:
        return 0.0, 0.0
    return _read(text, "."), _read(text, ",")


def is_figure(text: str) -> bool:
    """Whether a cell holds a number or a sign that stands in for one."""
    return bool(text) and _readings(text) != (None, None)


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
        notes.warn(
            f"{quote(example)} is read as {_read(example, mark):.0f}, since all other figures are whole numbers.",
            f"{quote(example)} läses som {_read(example, mark):.0f}, eftersom alla andra tal är heltal.",
        )
    values[unclear] = [_read(texts[position], mark) for position in unclear]
    return values

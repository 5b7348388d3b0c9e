"""Numbers as people type them in flags, links, boxes and templates: `1,5`, `−30 000`, `83 %`, `12 million`."""

import math
import re
from decimal import Decimal
from numbers import Real
from typing import Literal, NamedTuple

from popproj.errors import InputError
from popproj.text import Language, Text


class Unit(NamedTuple):
    """What a number measures, which settles what its marks and a word after it can mean."""

    name: Text
    size: Literal["small", "count", "any"] = "small"
    """`1,250` is 1.25 in a unit that never runs to thousands, and 1250 in a count. In any other it is ambiguous."""
    percent: float | None = None
    """The value of `1 %`, or None if the number cannot be a percentage."""
    words: tuple[str, ...] = ()
    """What may follow the number, besides the unit's name."""
    bare: float = 1
    """The value of `1` without a per cent sign."""


_PEOPLE = ("persons", "personer", "people", "inhabitants", "invånare")
NUMBER = Unit(Text("", ""), "any")
RATIO = Unit(Text("", ""))
WHOLE = Unit(Text("", ""), "count")
CHILDREN = Unit(Text("children per woman", "barn per kvinna"), words=("children", "child", "barn"))
YEARS = Unit(Text("years", "år"), words=("year",))
PERSONS = Unit(Text("persons", "personer"), "count", words=_PEOPLE)
PERSONS_A_YEAR = Unit(Text("persons a year", "personer per år"), "count", words=(*_PEOPLE, "a year", "per år"))
PERCENT = Unit(Text("%", "%"), percent=1)
PERCENT_A_YEAR = Unit(Text("% a year", "% per år"), percent=1)
FRACTION = Unit(Text("", ""), percent=0.01)
"""`0.85` and `85 %` are the same."""

_LONGEST = 400
_GAPS = " \u00a0\u202f\u2009'’"
_FORMS = {
    mark: re.compile(
        rf"[-+−]?(?P<whole>\d{{0,20}}|[1-9]\d{{0,2}}(?:[{_GAPS}{other}]\d{{3}}){{1,5}})"
        rf"(?:[{mark}](?P<fraction>\d*))?(?P<power>[eE][-+]?\d{{1,2}})?",
        re.ASCII,
    )
    for mark, other in (".,", ",.")
}
_PARTS = re.compile(r"(?P<sign>[-+]?) ?(?P<digits>[0-9.,'’ ]*[0-9.,](?:e[-+]?[0-9]+)?) ?(?P<after>.*)")
_MULTIPLE = re.compile(r"(?:(?P<thousand>k|thousand|tusen)|millions?|miljon(?:er)?|milj\.?)(?: |$)")
_SHORT_MULTIPLES = {
    **dict.fromkeys(("tkr", "kkr", "tsek", "ksek"), "thousand kr"),
    **dict.fromkeys(("mkr", "mnkr", "msek"), "million kr"),
}
_PERCENT_SIGNS = ("%", "per cent", "percent", "procent")
_DASHES = str.maketrans("−–—‐‑", "-----")


def read_with_mark(text: str, mark: str) -> float | None:
    """The value of a bare number if `mark` is its decimal mark, or None if it cannot be read so."""
    found = _FORMS[mark].fullmatch(text)
    if not found or not (found["whole"] or found["fraction"]):
        return None
    whole = "".join(filter(str.isdigit, found["whole"]))
    value = float(f"{whole or 0}.{found['fraction'] or 0}{found['power'] or ''}")
    return -value if text[0] in "-−" else value


def parse_number(value: object, unit: Unit = NUMBER, language: Language | None = None) -> float:
    """A finite number from a text or a number. Give the `language` of a box; flags, links and files have none."""
    number = math.nan
    if isinstance(value, str):
        number = _from_text(value, unit, language) if len(value) <= _LONGEST else math.nan
    elif isinstance(value, Real) and not isinstance(value, bool) and abs(value) < 1e30:  # type: ignore[operator]
        number = float(value)
    if not abs(number) < 1e30:
        raise _refusal(value, "is not a number.", "är inte ett tal.")
    return number + 0.0  # A negative zero would give one scenario two cache keys.


def parse_whole(value: object, unit: Unit = WHOLE, language: Language | None = None) -> int:
    number = parse_number(value, unit, language)
    if not number.is_integer():
        raise _refusal(value, "is not a whole number.", "är inte ett heltal.")
    return int(number)


def write_number(number: float, language: Language | None = None) -> str:
    """The shortest text that `parse_number` reads back as the same number, in the same language."""
    text = f"{Decimal(repr(float(number) + 0.0)):f}".removesuffix(".0")
    return text.replace(".", ",") if language == "sv" else text


def _from_text(typed: str, unit: Unit, language: Language | None) -> float:
    parts = _PARTS.fullmatch(" ".join(typed.lower().translate(_DASHES).split()).removeprefix("±").strip())
    if not parts:
        return math.nan
    digits = parts["sign"] + parts["digits"]
    after = _SHORT_MULTIPLES.get(parts["after"], parts["after"])
    with_point = read_with_mark(digits, ".")
    with_comma = read_with_mark(digits, ",")
    number = with_comma if with_point is None else with_point
    if number is None:
        return math.nan
    factor = 1.0
    if unit.size != "small" and (multiple := _MULTIPLE.match(after)):
        factor = 1e3 if multiple["thousand"] else 1e6
        after = after[multiple.end() :]
    factor *= _value_of_word(typed, after, unit)
    if with_point is not None and with_comma is not None and with_point != with_comma:
        decimal, grouped = sorted((with_point, with_comma), key=abs)
        size = unit.size if factor == 1 else "any" if factor > 1 else "small"
        is_decimal = _is_decimal_mark(digits, size, language)
        if is_decimal is None:
            plain = write_number(grouped)
            # A fourth decimal cannot be taken for a group of thousands.
            short = write_number(decimal, language) if digits.endswith("0") else f"{digits}0"
            raise _refusal(
                typed,
                f"is ambiguous: its mark may separate thousands or decimals. Write {plain} or {short}.",
                f"är tvetydigt: tecknet kan avgränsa tusental eller decimaler. Skriv {plain} eller {short}.",
            )
        number = decimal if is_decimal else grouped
    return number if factor == 1 else float(f"{number * factor:.15g}")


def _value_of_word(typed: str, word: str, unit: Unit) -> float:
    """What the word after a number multiplies it by. A word of another unit is refused."""
    if not word or word in unit.name or word in unit.words:
        return unit.bare
    if word not in _PERCENT_SIGNS:
        if not any(unit.name) or any(map(str.isdigit, word)):
            return math.nan
        raise _refusal(typed, f"is not a number in {unit.name.en}.", f"är inte ett tal i {unit.name.sv}.")
    if unit.percent is None:
        en, sv = (f" in {unit.name.en}", f" i {unit.name.sv}") if any(unit.name) else (" without %", " utan %")
        raise _refusal(typed, f"is a percentage. Give a number{en}.", f"är ett procenttal. Ange ett tal{sv}.")
    return unit.percent


def _is_decimal_mark(digits: str, size: str, language: Language | None) -> bool | None:
    """Whether the one mark in a number such as `12,500` is a decimal mark, or None if nothing settles it."""
    mark = "," if "," in digits else "."
    if size == "small":
        return True
    if language is None:
        if size == "count":
            # Programs write decimals with a point and without a zero at the end, so `10.000` is ten thousand.
            return mark == "." and not digits.endswith("0")
        return True if mark == "." else None
    if mark == ("," if language == "sv" else "."):
        return None if size == "count" else True
    # Swedish groups thousands with spaces, so a point there is as likely a decimal mark from an English keyboard.
    return False if size == "count" or language == "en" else None


def _refusal(value: object, en: str, sv: str) -> InputError:
    shown = repr(value[:38] if isinstance(value, str) else value)[:40]
    return InputError(f"{shown} {en}", f"{shown} {sv}")

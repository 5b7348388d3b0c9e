"""Years, parts of years and dates, alone in a label or among other words."""

import re
from typing import NamedTuple

from popproj.intake.vocabulary.spelling import fold, spaced, without_code


class Period(NamedTuple):
    year: int
    """0 where the text gives only a part of some year."""
    month: int = 0
    """The last month, or 0 for the whole year."""
    first_month: int = 0
    day: int = 0
    """Given for a date only."""


YEAR = r"(?:1[789]|2[01])\d\d"
_Y = rf"(?<!\d)(?P<year>{YEAR})"
_MONTHS = (
    *("jan(?:uar[iy]?)?", "feb(?:ruar[iy]?)?", "mar(?:s|ch|ts)?", "apr(?:il)?", "ma[jyi]", "jun[ie]?", "jul[iy]?"),
    *("aug(?:usti?)?", "sep(?:t|tember)?", "o[ck]t(?:ober)?", "nov(?:ember)?", "de[csz](?:ember)?"),
)
_NAME = rf"(?<![a-z])(?:{'|'.join(_MONTHS)})(?![a-z])"
_MONTH = r"(?:1[0-2]|0?[1-9])"
_DAY = r"(?:3[01]|[12]\d|0?[1-9])"
_TH = r"(?:st|nd|rd|th|:?[ae])?"
_ROMAN = {"i": "1", "ii": "2", "iii": "3", "iv": "4"}
_ORDINALS = ("forsta|first", "andra|second", "tredje|third", "fjarde|fourth")
_DIVISIONS = {
    3: r"kvartal\w*|quarter|quartal|qtr|(?:vuosi)?neljannes|kv|q|k",
    4: r"tertial\w*",
    6: r"halvar\w*|half(?:[ -]?year)?|h",
}
"""By their length in months."""
_DIVISION = f"(?P<division>{'|'.join(_DIVISIONS.values())})"
_START = (
    r"(?:arets|kvartalets|manadens|periodens) (?:borjan|ingang)|(?:borjan|ingangen) av \w+|\bingaende\b|\bprimo\b"
    r"|\b(?:start|beginning|first day) of (?:the )?(?:year|quarter|month|period)|\byear start\b"
    r"|(?:inn?gangen|begynnelsen|begyndelsen|starten) (?:av|af|til|pa) (?:aret|kvartalet)|arets (?:begyn\w+|start)"
    r"|\b(?:den )?(?:1\.?|forste|forsta)(?: dag\w*)? i (?:kvartalet|maneden|manaden)"
    r"|jahres(?:anfang|beginn)|vuoden alussa"
)
# The first form that is found decides, so a longer one comes before its parts.
_WITH_YEAR = [
    rf"{_Y}([-/. ])(?P<month>{_MONTH})\2(?P<day>{_DAY})(?:[ t]\d\d:[\d:.]+z?)?(?!\d)",
    rf"{_Y}(?P<month>12|01)(?P<day>31|01)(?!\d)",
    # With slashes 1/4/2024 may be April or January, so it is not among these.
    rf"(?<![\d./])(?P<day>{_DAY})([.-])(?P<month>{_MONTH})\2 ?{_Y}(?!\d)",
    rf"(?<![\d./])(?P<day>2[89]|3[01]|0?1(?=/0?1/))/(?P<month>{_MONTH})/{_Y}(?!\d)",
    rf"(?<![\d./])(?P<month>{_MONTH})/(?P<day>2[89]|3[01])/{_Y}(?!\d)",
    rf"{_Y}(?:m|-(?=\d\d$))(?P<month>{_MONTH})(?!\d)",
]
_WITHOUT_YEAR = [
    rf"(?:{_DAY} )?(?P<first>{_NAME})(?: {_DAY})? ?(?:-|to|till) ?(?:{_DAY} )?(?P<month>{_NAME})(?: {_DAY}\b)?",
    rf"(?<![\d.])(?P<day>{_DAY}){_TH}[-. ]*(?:of )?(?P<month>{_NAME})",
    rf"(?P<month>{_NAME})[-. ]*(?P<day>{_DAY}){_TH}\b",
    rf"(?<![\w./])(?P<day>0?1|2[89]|3[01])[./](?P<month>{_MONTH})(?![\d/])",
    rf"(?<![a-z]){_DIVISION}\.? ?(?P<first>[1-4])(?: ?- ?(?:kv|q|k)? ?(?P<last>[1-4]))?\b",
    rf"\b(?P<first>[1-4]|{'|'.join(_ORDINALS)}){_TH}\.? {_DIVISION}\b",
    r"(?<![a-z])m(?P<month>1[0-2]|0[1-9])\b",
    rf"(?P<month>{_NAME})",
    _START,
]


def _position(text: str, names: tuple[str, ...]) -> int:
    return int(text) if text.isdigit() else next(n for n, name in enumerate(names, 1) if re.fullmatch(name, text))


def _length(division: str) -> int | None:
    return next((months for months, names in _DIVISIONS.items() if re.fullmatch(names, division)), None)


def _period(year: int, parts: dict[str, str]) -> Period | None:
    if length := _length(parts.get("division", "")):
        first = _position(parts["first"], _ORDINALS)
        last = int(parts.get("last") or first)
        first = (first - 1) * length + 1
        last = last * length
    elif "month" in parts:
        last = _position(parts["month"], _MONTHS)
        first = _position(parts["first"], _MONTHS) if "first" in parts else last
    else:
        return Period(year, 1, 1, day=1)
    if (first, last) == (1, 12):
        return Period(year)
    return Period(year, last, first, int(parts.get("day", 0))) if first <= last <= 12 else None


def find_period(text: str) -> tuple[Period | None, str]:
    """The time that a text names, and the folded text without it. "At the start of the year" is 1 January."""
    text = re.sub(r"\b(?:forsta|first(?: of)?) (?=jan)", "1 ", spaced(text))
    for form in _WITH_YEAR:
        if found := re.search(form, text):
            return _period(int(found["year"]), found.groupdict()), text.replace(found[0], " ").strip()
    years = set(re.findall(rf"{_Y}(?!\d)", text))
    year = int(years.pop()) if len(years) == 1 else 0
    text = re.sub(rf"(?<!\d){year}(?!\d)", " ", text).strip() if year else text
    for form in _WITHOUT_YEAR:
        if (found := re.search(form, text)) and (period := _period(year, found.groupdict())):
            return period, text.replace(found[0], " ").strip()
    return Period(year) if year else None, text


def ungrouped(label: str) -> str:
    """A year that a spreadsheet has formatted as a number, such as 2 024, without its separator."""
    return re.sub(r"^([12])[ ,.](\d{3})$", r"\1\2", label)


def _alone(label: str) -> Period | None:
    period, rest = find_period(label)
    return period if re.fullmatch(r"(?:[-/.,:() ]|\b(?:ar|year|den|per|x|y)\b)*", rest) else None


def parse_period(label: str, name: str = "") -> Period | None:
    """A label that is a year, a date, or a part of a year such as 2024M12 or Q4 2024.

    The dimension's `name` says whether 2024:3 is a month or a quarter.
    """
    if name and (found := re.fullmatch(rf"{_Y}[-:/. ]?({_MONTH})", label)):
        is_clear = _length(fold(name)) or len(found[2]) == 2 or re.fullmatch("manad|month", fold(name))
        part = parse_part_of_year(found[2], name) if is_clear else None
        return part and part._replace(year=int(found["year"]))
    if label.isascii() and label.isdigit() and len(label) != 8:
        return Period(int(label)) if re.fullmatch(YEAR, label) else None
    text = re.sub(r"^(\S+) \1$|^(\d{4})[.,]0+$", r"\1\2", fold(without_code(label) or label))
    period = _alone(text) if re.search(YEAR, text) else None
    return period if period and period.year else None


def parse_part_of_year(label: str, name: str = "") -> Period | None:
    """A month, quarter, day or whole year without its year. A bare number needs the dimension's `name`."""
    text = fold(without_code(label) or label)
    if re.fullmatch(r"hela aret|helar(?:et)?|hele aret|(?:the )?(?:whole|full|entire) year", text):
        return Period(0)
    text = _ROMAN.get(text, text)
    if name and re.fullmatch(_MONTH, text):
        text = f"{name} {int(text)}" if _length(fold(name)) else f"m{int(text):02}"
    period = _alone(text)
    if period and period.day == period.month and (period.day > 1 or re.fullmatch("manad|month", fold(name))):
        return period._replace(day=0)  # "03 mars" is a code and its text.
    return period if period and not period.year else None


def years_in(text: str) -> set[str]:
    """The years that stand among other words, each with the month, quarter or day that is joined to it."""
    joined = r"[MQKHmqkh]\d\d?|-\d\d-\d\d|-(?:0[1-9]|1[0-2])$|_\d\d_\d\d"
    return set(re.findall(rf"(?<!\d)(?:\d\d?[./]\d\d?[./])?{YEAR}(?:{joined})?(?!\d)", text))

"""Finding the district that a label in another file means."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence

from popproj.baselines.districts.figures import District
from popproj.errors import InputError
from popproj.intake.notes import listing, quote
from popproj.intake.scb_api.district_table import FIRST_YEAR
from popproj.intake.vocabulary.spelling import fold

_CODE_AND_NAME = re.compile(r"([A-Za-z]{0,5}\d[\w.]*)(?:\s*[-–:]\s+|\s+)(\S.*)")
_CODE = re.compile(r"[A-Za-z]{0,5}\d[\w.]*")
_SCBS_CODE = re.compile(r"\d{4}(?:R\d{3}|[ABC]\d{4})")


def code_and_name(label: str) -> tuple[str, str]:
    """Of a label such as `111 Ryd`, `SDO01 - Järva`, `111` or `Ryd`."""
    label = " ".join(label.split())
    if found := _CODE_AND_NAME.fullmatch(label):
        return found[1], found[2]
    return (re.sub(r"[.,]0+$", "", label), "") if _CODE.fullmatch(label) else ("", label)


def spans_scbs_divisions(code: str, years: Collection[int]) -> bool:
    """Whether it is the code of a RegSO or DeSO, with years from both before and after SCB redrew them."""
    return bool(_SCBS_CODE.match(code)) and {year < FIRST_YEAR for year in years} == {True, False}


def _plain(code: str) -> str:
    """Spreadsheets drop leading zeros, and SCB ends a code with the name of its division."""
    return code.partition("_")[0].casefold().lstrip("0")


class Finder:
    def __init__(self, districts: Sequence[District]) -> None:
        self._districts = districts
        self._by_code: dict[str, list[int]] = defaultdict(list)
        self._by_name: dict[str, list[int]] = defaultdict(list)
        for place, district in enumerate(districts):
            self._by_code[_plain(district.code)].append(place)
            for name in dict.fromkeys((district.name.casefold(), fold(district.name))):
                self._by_name[name].append(place)

    def __call__(self, label: str, *, within: bool = False) -> int | None:
        """Codes decide over names. With `within`, a longer code lies in the district whose code it starts with."""
        code, name = code_and_name(label)
        lengths = range(len(_plain(code)), 1 if within else len(_plain(code)) - 1, -1)
        by_code = [self._by_code.get(_plain(code)[:length], []) for length in lengths] if _plain(code) else []
        by_name = [self._by_name.get(key, []) for key in (label.strip().casefold(), name.casefold(), fold(name)) if key]
        if code and name:
            by_name[1:] = [[place for place in found if not self._districts[place].code] for found in by_name[1:]]
        return next((found[0] for found in (*by_code, *by_name) if len(found) == 1), None)

    def refuse_if_ambiguous(self, label: str) -> None:
        """For a label that was not found, since it may be the name of several districts."""
        if len(namesakes := self._by_name.get(fold(label), [])) > 1 and label:
            choices = listing(self._districts[place].label for place in namesakes)
            raise InputError(
                f"{quote(label)} could be {choices}. Give its code.", f"{quote(label)} kan vara {choices}. Ange koden."
            )

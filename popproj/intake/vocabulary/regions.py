"""The regions in a table, and finding the one that a user names."""

import difflib
import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from popproj.errors import InputError
from popproj.intake.notes import listing, quote
from popproj.intake.vocabulary.spelling import fold

Level = Literal["nation", "county", "municipality", ""]

_NATION = {"riket", "hela riket", "sverige", "sweden", "hela landet", "the whole country"}
_COUNTY = re.compile(r"^region |^county of | lan$| county$")
_MUNICIPALITY = re.compile(r"^municipality of |^city of | kommun$| stad$| municipality$")
CODE = re.compile(r"\d{1,4}|\d{4}[A-Z]\d{3,4}|\d{5,9}")


class Region(NamedTuple):
    """Either part is empty where the file does not give it; both are for a file without regions."""

    code: str
    name: str

    @property
    def label(self) -> str:
        """As it stands in a table's `region` column, such as `0583 Motala`."""
        return f"{self.code} {self.name}".strip()

    @property
    def level(self) -> Level:
        if self.code == "00" or (not self.code and fold(self.name) in _NATION):
            return "nation"
        return _level_in_name(self.name) if not self.code else _LEVEL_BY_DIGITS.get(len(self.code), "")


_LEVEL_BY_DIGITS: dict[int, Level] = {2: "county", 4: "municipality"}


def _level_in_name(name: str) -> Level:
    return "county" if _COUNTY.search(fold(name)) else "municipality" if _MUNICIPALITY.search(fold(name)) else ""


def _padded(code: str) -> str:
    """Spreadsheets drop the leading zero of 01 and 0114."""
    return "0" + code if code.isdigit() and len(code) in (1, 3) else code


def parse_region(label: str, code: str = "", *, is_small: bool = False) -> Region:
    """A label may hold the code, the name or both. The code of a part of a municipality has no fixed length."""
    label = unicodedata.normalize("NFC", re.sub(r"^(\d+)[.,]00?$", r"\1", label))
    label = re.sub(r"^(\d)[ ,.](\d{3})$", r"\1\2", label)  # A code that was formatted as a number.
    first, _, rest = label.partition(" ")
    if CODE.fullmatch(first.removesuffix(":")) or first == code:
        code = first.removesuffix(":")
        label = rest.lstrip("-–: ")
    elif found := re.fullmatch(r"(.+) \((\d\d|\d{4})\)", label):
        label = found[1]
        code = found[2]
    code = re.sub(r"[.,]0+$", "", code)
    return Region(code if is_small else _padded(code), label)


def looks_like_region(label: str) -> bool:
    return bool(re.fullmatch(r"(?:\d\d|\d{4}) [^\W\d]\D+|0\d|0\d{3}", label) or Region("", label).level)


def _stem(name: str) -> str:
    """A name without "län" or "kommun", or the genitive s that goes with them."""
    folded = fold(name)
    return "riket" if folded in _NATION else _MUNICIPALITY.sub("", _COUNTY.sub("", folded)).removesuffix("s")


def find_region(regions: Sequence[Region], text: str) -> Region:
    """The closest kind of match wins, so "Stockholm" is the municipality where the county is there too."""
    wanted = parse_region(" ".join(text.split()))
    level = _level_in_name(wanted.name)

    def same_stem(region: Region) -> bool:
        return _stem(region.name) == _stem(wanted.name) and (not level or region.level in (level, ""))

    def same_letters(region: Region) -> bool:
        return same_stem(region) and region.name.casefold()[:4] == wanted.name.casefold()[:4]

    tests: list[Callable[[Region], bool]] = [
        lambda region: region.name.casefold() == wanted.name.casefold(),
        lambda region: fold(region.name) == fold(wanted.name),
        same_letters,  # Håbo and Habo are two municipalities.
        same_stem,
        lambda region: fold(region.name).startswith(f"{fold(wanted.name)}, "),
        lambda region: region.level == "nation" and _stem(wanted.name) == "riket",
    ]
    for test in [lambda region: _padded(region.code) == wanted.code] if wanted.code else tests:
        found = [region for region in regions if test(region)]
        if len(found) == 1:
            return found[0]
        if found:
            choices = listing(region.label for region in found)
            raise InputError(
                f"{quote(text)} could be {choices}. Give the code or the full name.",
                f"{quote(text)} kan vara {choices}. Ange koden eller hela namnet.",
            )
    raise _not_found(regions, text)


def _not_found(regions: Sequence[Region], text: str) -> InputError:
    if not any(region.label for region in regions):
        return InputError(
            f"The file names no regions, so {quote(text)} cannot be chosen. Leave the region out.",
            f"Filen anger inga regioner, så {quote(text)} går inte att välja. Utelämna regionen.",
        )
    stems = {_stem(region.name): region.label for region in regions}
    close = [stems[stem] for stem in difflib.get_close_matches(_stem(text), stems)]
    choices = listing(close or (region.label for region in regions))
    return InputError(
        f"The file has no region {quote(text)}. " + (f"Did you mean {choices}?" if close else f"It has {choices}."),
        f"Filen har ingen region {quote(text)}. " + (f"Menade du {choices}?" if close else f"Den har {choices}."),
    )

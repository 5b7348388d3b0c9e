"""The years that a user chooses for an area's rates to rest on: `2021-2025`, or `2018-2019,2022-2025`."""

import re
from collections.abc import Iterable
from numbers import Integral

from popproj.errors import InputError

Years = str | int | Iterable[int]
_SPAN = re.compile(r"([12][0-9]{3})(?:-([12][0-9]{3}))?")


def parse_years(given: Years | None) -> frozenset[int]:
    """Empty if none are given."""
    if given is None or (isinstance(given, str) and not given.strip()):
        return frozenset()
    if isinstance(given, str):
        parts = re.findall(r"[^,;\s]+", re.sub(r"\s*[-–—−]\s*", "-", given))
    else:
        parts = [str(year) for year in ([given] if isinstance(given, int | Integral) else given)]
    spans = [found and range(int(found[1]), int(found[2] or found[1]) + 1) for found in map(_SPAN.fullmatch, parts)]
    if not spans or not all(spans):
        raise InputError(
            "Write the years that the rates rest on as 2021-2025, or as 2018-2019,2022-2025.",
            "Skriv åren som talen ska vila på som 2021–2025, eller som 2018–2019, 2022–2025.",
        )
    return frozenset(year for span in spans for year in span or ())

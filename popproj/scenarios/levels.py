"""Years and paths of levels as people type them: `2030:1.5,2050:1.7`."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

import numpy as np

from popproj.errors import InputError
from popproj.model.arrays import Array
from popproj.model.baseline import LAST_YEAR
from popproj.text import Language
from popproj.typed_numbers import WHOLE, Unit, parse_number, write_number

Levels = float | tuple[tuple[int, float], ...]
"""One level for every year, or (year, level) points in order."""

Level = TypeVar("Level")

MOST_POINTS = 140
_NEXT_POINT = re.compile(r"[,;\s]+(?=[0-9]{4}\s*:)")


def parse_year(value: object) -> int:
    year = parse_number(value, WHOLE)
    if year != int(year) or not 1900 <= year <= LAST_YEAR:
        raise InputError(
            f"{year:g} is not a year up to {LAST_YEAR}.", f"{year:g} är inte ett år till och med {LAST_YEAR}."
        )
    return int(year)


def parse_levels(value: object, unit: Unit, language: Language | None = None) -> Levels:
    """From a number, a text, a mapping of years to levels, or pairs."""
    return parse_points(value, lambda level: parse_number(level, unit, language))


def parse_points(value: object, read: Callable[[object], Level]) -> Level | tuple[tuple[int, Level], ...]:
    pairs: list[object]
    if isinstance(value, str) and ":" in value:
        pairs = [point.split(":") for point in _NEXT_POINT.split(value[:5000].strip(" ,;"))]
    elif isinstance(value, Mapping):
        pairs = list(value.items())
    elif isinstance(value, Sequence) and not isinstance(value, str):
        pairs = list(value)
    else:
        return read(value)
    points = [pair for pair in pairs if isinstance(pair, list | tuple) and len(pair) == 2]
    if len(points) != len(pairs) or not 0 < len(points) <= MOST_POINTS:
        raise InputError(
            f"Write levels as one number, or as up to {MOST_POINTS} points such as 2030:1.5,2050:1.7.",
            f"Skriv nivåer som ett tal, eller som högst {MOST_POINTS} punkter, till exempel 2030:1.5,2050:1.7.",
        )
    levels: dict[int, Level] = {}
    for given_year, level in points:
        year = parse_year(given_year)
        if year in levels:
            raise InputError(f"The year {year} has two levels.", f"År {year} har två nivåer.")
        levels[year] = read(level)
    return tuple(sorted(levels.items()))


def write_levels(levels: float | str | tuple[tuple[int, float | str], ...]) -> str:
    """A level that is a text, as a flow's per cent is, stands as it is."""
    if isinstance(levels, tuple):
        return ",".join(f"{year}:{write_levels(level)}" for year, level in levels)
    return levels if isinstance(levels, str) else write_number(levels)


def path_of(levels: Levels, base_year: int, start: float, years: int) -> Array:
    """[year]: straight from `start` in the base year through the points, and flat after the last."""
    if not isinstance(levels, tuple):
        return np.full(years, levels)
    if levels[0][0] <= base_year:
        raise InputError(
            f"A level is set for {levels[0][0]}, but the first projected year is {base_year + 1}.",
            f"En nivå är satt för {levels[0][0]}, men det första framskrivna året är {base_year + 1}.",
        )
    at, values = zip((base_year, start), *levels, strict=True)
    return np.asarray(np.interp(base_year + 1 + np.arange(years), at, values))

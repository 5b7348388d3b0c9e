"""The meaning of each of a dimension's labels, or a refusal that points at the one that has none."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from popproj.errors import InputError
from popproj.intake.formats.cube import Cube, Dimension, Index
from popproj.intake.notes import quote
from popproj.intake.vocabulary.spelling import same_name
from popproj.text import Text

_Meaning = TypeVar("_Meaning")
_EXPECTED = {
    "sex": Text("a sex. Write women or men", "ett kön. Skriv kvinnor eller män"),
    "age": Text(
        "an age. Write 5, 5-9 or 100+, and see that the spreadsheet has not made dates of the age groups",
        "en ålder. Skriv 5, 5-9 eller 100+, och se till att kalkylprogrammet inte gjort datum av åldersgrupperna",
    ),
    "year": Text(
        "a year. Write 2024, 2024-12-31, 2024M12 or 2024Q4", "ett år. Skriv 2024, 2024-12-31, 2024M12 eller 2024K4"
    ),
    "birth year": Text("a year of birth. Write 2018 or 2015-2019", "ett födelseår. Skriv 2018 eller 2015-2019"),
    "month": Text("a month or quarter. Write January or Q1", "en månad eller ett kvartal. Skriv januari eller K1"),
    "region": Text("a region. Write its code or name", "en region. Skriv dess kod eller namn"),
}


def meanings(cube: Cube, dimension: Dimension, parse: Callable[[str], _Meaning | None], kind: str) -> list[_Meaning]:
    found = []
    for position, label in enumerate(dimension.labels):
        meaning = parse(label)
        if meaning is None and dimension.codes:
            meaning = parse(dimension.codes[position])
        if meaning is None:
            raise not_understood(cube, dimension, position, kind)
        found.append(meaning)
    return found


def not_understood(cube: Cube, dimension: Dimension, position: int, kind: str) -> InputError:
    label = quote(dimension.labels[position])
    where = cube.place(int((dimension.index == position).argmax()))
    return InputError(
        f"The label {label} (for the figure at {where.en}) is not {_EXPECTED[kind].en}.",
        f"Etiketten {label} (till talet vid {where.sv}) är inte {_EXPECTED[kind].sv}.",
    )


def first_spellings(dimension: Dimension) -> Index:
    """As its `index`, but labels that are one name in several spellings all have the position of the first."""
    first: dict[str, int] = {}
    positions = [first.setdefault(same_name(label), position) for position, label in enumerate(dimension.labels)]
    return np.array(positions, dimension.index.dtype)[dimension.index]


def spread(numbers: list[int], index: Index) -> Index:
    """From one number a label to one a figure, in the smallest type that holds them."""
    table: Index = np.array(numbers, np.min_scalar_type(-1 - max(0, *numbers)))
    return table[index]

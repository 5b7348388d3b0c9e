"""Results that follow from their assumptions but that no place could see: it empties, multiplies or leaps."""

from typing import Literal, NamedTuple

import numpy as np

from popproj.formatting import COUNT
from popproj.model.arrays import Array
from popproj.text import Language, Text

MOST_TIMES = 4
"""A population that grows or shrinks by more than this factor is far from any that the rates were observed in."""
LARGEST_LEAP = 0.1
"""The share of the base population that is too much to gain or lose in one year."""
_LEAST_LEAP = 200
"""In persons. One new block of flats may add a tenth to a small district."""


class Oddity(NamedTuple):
    kind: Literal["empty", "multiplied", "dwindled", "leap"]
    year: int
    persons: float
    """The population in that year, or for a leap that year's change."""
    base_year: int
    base: float


def oddities_of(years: range, population: Array) -> list[Oddity]:
    """A leap in one year is told only if the size itself gives no cause for a warning."""
    base = float(population[0])

    def at(kind: Literal["empty", "multiplied", "dwindled", "leap"], place: np.intp, values: Array) -> Oddity:
        return Oddity(kind, years[place], float(values[place]), years[0], base)

    found = []
    is_empty = np.rint(population) == 0
    if is_empty.any():
        found.append(at("empty", is_empty.argmax(), population))
    elif population.min() < base / MOST_TIMES:
        found.append(at("dwindled", population.argmin(), population))
    if population.max() > base * MOST_TIMES:
        found.append(at("multiplied", population.argmax(), population))
    changes = np.diff(population, prepend=base)
    if not found and np.abs(changes).max() > max(LARGEST_LEAP * base, _LEAST_LEAP):
        found.append(at("leap", np.abs(changes).argmax(), changes))
    return found


_SENTENCES = {
    "empty": Text(
        "{place} is empty in {year}: nobody is left. Ratios and shares are blank where there is nobody to count.",
        "{place} saknar invånare år {year}. Kvoter och andelar lämnas tomma där det inte finns någon att räkna.",
    ),
    "multiplied": Text(
        "{place} grows from {base} inhabitants in {base_year} to {persons} in {year}. {advice}",
        "{place} växer från {base} invånare år {base_year} till {persons} år {year}. {advice}",
    ),
    "dwindled": Text(
        "{place} shrinks from {base} inhabitants in {base_year} to {persons} in {year}. {advice}",
        "{place} krymper från {base} invånare år {base_year} till {persons} år {year}. {advice}",
    ),
    "leap": Text(
        "{place} had {base} inhabitants in {base_year}, and changes by {persons} in {year} alone. {advice}",
        "{place} hade {base} invånare år {base_year} och förändras med {persons} enbart under {year}. {advice}",
    ),
}
_ADVICE = Text(
    "That is not plausible, so check the assumptions.",
    "Det är inte rimligt, så kontrollera antagandena.",
)


def oddity_words(oddity: Oddity, place: Text) -> Text:
    written = COUNT.difference if oddity.kind == "leap" else COUNT

    def told(language: Language) -> str:
        return _SENTENCES[oddity.kind](
            language,
            place=place(language),
            year=oddity.year,
            persons=written.rough(oddity.persons, language),
            base_year=oddity.base_year,
            base=COUNT.rough(oddity.base, language),
            advice=_ADVICE(language),
        )

    return Text(told("en"), told("sv"))

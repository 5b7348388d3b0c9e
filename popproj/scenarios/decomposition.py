"""Why two scenarios differ: the gap between them, split into fertility, mortality and migration."""

import math
from collections.abc import Callable, Mapping
from itertools import permutations, product
from typing import NamedTuple

import numpy as np

from popproj.formatting import ONE_DECIMAL
from popproj.model.arrays import Array
from popproj.model.baseline import Baseline
from popproj.model.projection import Projection
from popproj.scenarios.levers import PARTS, Part
from popproj.scenarios.measures import Measure
from popproj.scenarios.projecting import project_mixed
from popproj.scenarios.scenario import Scenario
from popproj.text import Language, Text

_CAUSES: dict[Part, Text] = {
    "fertility": Text("fertility", "fruktsamheten"),
    "mortality": Text("mortality", "dödligheten"),
    "migration": Text("migration", "migrationen"),
}
_NOBODY = Text(
    "{what} in {year}: the two cannot be compared, with nobody to count.",
    "{what} år {year}: de två går inte att jämföra, då ingen finns att räkna.",
)
_NO_GAP = Text("{what} in {year}: the two do not differ.", "{what} år {year}: de två skiljer sig inte åt.")
_SLIGHT = Text("{what} in {year}: the two hardly differ.", "{what} år {year}: de två skiljer sig knappt åt.")
_HIGHER = Text(
    "{what} in {year} is {size} higher in “{own}” than in “{reference}”",
    "{what} år {year} är {size} högre i ”{own}” än i ”{reference}”",
)
_LOWER = Text(
    "{what} in {year} is {size} lower in “{own}” than in “{reference}”",
    "{what} år {year} är {size} lägre i ”{own}” än i ”{reference}”",
)
_EVEN = Text(
    "{what} in {year} is about the same in “{own}” as in “{reference}”",
    "{what} år {year} är ungefär lika i ”{own}” som i ”{reference}”",
)
_ADDS = Text("{part} adds {size}", "{part} ger {size} mer")
_TAKES = Text("{part} takes away {size}", "{part} ger {size} mindre")


def decompose(
    baseline: Baseline, scenario: Scenario, reference: Scenario, measure: Callable[[Projection], Array]
) -> dict[Part, Array]:
    """Each component's share of `measure(scenario) − measure(reference)`, over the scenario's years.

    The shares are Shapley values: what swapping one component adds, averaged over the six orders in which the three
    can be swapped. So they sum to the gap exactly, and a component that is about the same in both gets nothing.
    """
    reference = reference.changed(until=scenario.until)
    values = {
        swapped: measure(project_mixed(baseline, *(scenario if taken else reference for taken in swapped)))
        for swapped in product((False, True), repeat=len(PARTS))
    }
    gains: dict[Part, list[Array]] = {part: [] for part in PARTS}
    for order in permutations(PARTS):
        for done, part in enumerate(order):
            before, after = (tuple(other in order[:count] for other in PARTS) for count in (done, done + 1))
            gains[part].append(values[after] - values[before])
    return {part: np.mean(gain, axis=0) for part, gain in gains.items()}


class Causes(NamedTuple):
    """One year's gap between two scenarios, in the digits that its measure is shown with."""

    total: float
    parts: dict[Part, float]
    """Those that are known and not zero, the largest first."""
    is_slight: bool
    """Whether there is a gap, but too small a one for those digits."""


def causes_of(gap: float, parts: Mapping[Part, float], places: int) -> Causes | None:
    """None if there is no gap to tell, since one of the scenarios has nobody to count."""
    total = round(gap, places)
    if not math.isfinite(total):
        return None
    shown = {part: size for part, exact in parts.items() if abs(size := round(exact, places)) > 0}
    return Causes(total, dict(sorted(shown.items(), key=lambda each: -abs(each[1]))), not total and abs(gap) > 1e-9)


def gap_in_words(causes: Causes | None, measure: Measure, year: int, names: tuple[str, str], language: Language) -> str:
    """`names` are the scenario's and the reference's."""

    def size(value: float) -> str:
        if measure.format.percent:
            return ONE_DECIMAL(100 * abs(value), language) + Text(" points", " procentenheter")(language)
        return measure.format.rough(abs(value), language)

    words = {"what": measure.label(language), "year": year, "own": names[0], "reference": names[1]}
    if causes is None:
        return _NOBODY(language, **words)
    if not causes.total and not causes.parts:
        return (_SLIGHT if causes.is_slight else _NO_GAP)(language, **words)
    gap = _HIGHER if causes.total > 0 else _LOWER if causes.total < 0 else _EVEN
    parts = [
        (_ADDS if value > 0 else _TAKES)(language, part=_CAUSES[part](language), size=size(value))
        for part, value in causes.parts.items()
    ]
    return gap(language, **words, size=size(causes.total)) + (f": {', '.join(parts)}." if parts else ".")

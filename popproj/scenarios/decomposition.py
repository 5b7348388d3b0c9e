"""Why two scenarios differ: the gap between them, split into fertility, mortality and migration."""

from collections.abc import Callable, Mapping
from itertools import permutations, product

import numpy as np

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


def decompose(
    baseline: Baseline, scenario: Scenario, reference: Scenario, measure: Callable[[Projection], Array]
) -> dict[Part, Array]:
    """Each component's share of `measure(scenario) − measure(reference)`, over the scenario's years.

    The shares are Shapley values: what swapping one component adds, averaged over the six orders in which the three
    can be swapped. So they sum to the gap exactly, and a component that is the same in both gets nothing.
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


def gap_in_words(
    parts: Mapping[Part, float], measure: Measure, year: int, names: tuple[str, str], language: Language
) -> str:
    """One year's parts as a sentence, the largest first. `names` are the scenario's and the reference's."""

    def size(value: float) -> str:
        return measure.format.rough(abs(value), language)

    total, words = sum(parts.values()), {"what": measure.label(language), "year": year}
    shown = sorted((part for part in parts if size(parts[part]) != size(0)), key=lambda part: -abs(parts[part]))
    if not np.isfinite(total) or not shown:
        return Text("{what} in {year}: the two do not differ.", "{what} år {year}: de två skiljer sig inte åt.")(
            language, **words
        )
    adds, takes = (
        Text("{part} adds {size}", "{part} ger {size} mer"),
        Text("{part} takes away {size}", "{part} ger {size} mindre"),
    )
    causes = ", ".join(
        (adds if parts[part] > 0 else takes)(language, part=_CAUSES[part](language), size=size(parts[part]))
        for part in shown
    )
    side = Text("higher", "högre") if total > 0 else Text("lower", "lägre")
    return Text(
        "{what} in {year} is {size} {side} in “{own}” than in “{reference}”: {causes}.",
        "{what} år {year} är {size} {side} i ”{own}” än i ”{reference}”: {causes}.",
    )(language, **words, size=size(total), side=side(language), own=names[0], reference=names[1], causes=causes)

"""Moves in and moves out that share a column, and must never be added up."""

import re
from dataclasses import replace

from popproj.intake.formats.cube import Cube
from popproj.intake.vocabulary.labels import is_total
from popproj.intake.vocabulary.measure_names import parse_content
from popproj.intake.vocabulary.spelling import fold

_BARE = {
    **dict.fromkeys(("in", "inn", "inward", "inflow", "inflode", "arrivals"), "inflyttade"),
    **dict.fromkeys(("ut", "out", "outward", "outflow", "utflode", "departures"), "utflyttade"),
    **dict.fromkeys(("netto", "net"), "flyttnetto"),
}
_KINDS = {
    "inrikes": r"\b(?:inrikes|domestic|internal)\b",
    "utrikes": r"\b(?:utrikes(?! fod)|international|utlandet|abroad)\b",
}
_KIND_OF = {"domestic_in": "inrikes", "domestic_out": "inrikes", "immigrants": "utrikes", "emigrants": "utrikes"}


def with_directions_named(cube: Cube, stated: str | None) -> Cube:
    """The labels "in" and "out" become measures, of the kind of moves that the title or the caller names."""
    for position, dimension in enumerate(cube.dimensions):
        ways = [_BARE.get(fold(label)) for label in dimension.labels[:10]]
        is_rest_plain = all(
            way or is_total(label) or parse_content(label) for way, label in zip(ways, dimension.labels, strict=False)
        )
        if len(dimension.labels) > 10 or not {"inflyttade", "utflyttade"} <= set(ways) or not is_rest_plain:
            continue
        said = fold(" ".join((*cube.titles, *(each.labels[0] for each in cube.dimensions if len(each.labels) == 1))))
        kinds = [kind for kind, pattern in _KINDS.items() if re.search(pattern, said)]
        kind = kinds[0] if len(kinds) == 1 else _KIND_OF.get(stated or "", "")
        labels = [f"{kind} {way}".strip() if way else label for way, label in zip(ways, dimension.labels, strict=True)]
        dimensions = cube.dimensions.copy()
        dimensions[position] = replace(dimension, name="measure", labels=labels)
        return replace(cube, dimensions=dimensions)
    return cube

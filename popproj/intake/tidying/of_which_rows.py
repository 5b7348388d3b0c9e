"""Rows and columns marked "of which", whose people another row already counts."""

from dataclasses import replace

import numpy as np

from popproj.intake.formats.cube import Cube, Dimension
from popproj.intake.notes import Notes, listing
from popproj.intake.vocabulary.labels import MEN, WOMEN, is_born_abroad, is_total, parse_age, parse_sex
from popproj.intake.vocabulary.measure_names import BUILDINGS, MEASURES, MOVES, building_type, parse_content
from popproj.intake.vocabulary.qualifiers import of_which


def without_of_which(cube: Cube, notes: Notes) -> Cube:
    """A part stays only as something that is never added to its whole: an age, a sex or a measure of its own."""
    for position in reversed(range(len(cube.dimensions))):
        dimension = cube.dimensions[position]
        parts = {label: part for label in dimension.labels if (part := of_which(label)) is not None}
        if not parts or len(parts) == len(dimension.labels):
            continue
        kept = _readable(parts, dimension)
        is_left = np.array([label in parts and label not in kept for label in dimension.labels])
        if left := listing(label for label in parts if label not in kept):
            notes.add(f"Left out as parts of other figures: {left}.", f"Utelämnade som delar av andra tal: {left}.")
        dimensions = cube.dimensions.copy()
        dimensions[position] = replace(dimension, labels=[kept.get(label, label) for label in dimension.labels])
        cube = replace(cube, dimensions=dimensions).only(~is_left[dimension.index])
        if cube.dimensions[position].labels == [""]:
            cube = cube.without(position)
    return cube


def _readable(parts: dict[str, str], dimension: Dimension) -> dict[str, str]:
    wholes = [label for label in dimension.labels if label not in parts]
    labels = [*wholes, *parts.values()]
    has_ages = any(parse_age(label) for label in wholes if not is_total(label))
    has_measures = any(_measure(label) in MEASURES for label in wholes)
    has_both_sexes = {WOMEN, MEN} <= {parse_sex(label, codes=False) for label in labels}
    types = [building_type(label) for label in labels]
    has_both_types = all(types.count(each) == 1 for each in BUILDINGS)

    def is_readable(part: str) -> bool:
        is_age = has_ages and parse_age(part) is not None
        is_sex = has_both_sexes and parse_sex(part, codes=False) is not None
        is_type = has_both_types and building_type(part) is not None
        is_measure = has_measures and (is_born_abroad(part) or _measure(part) in MOVES)
        is_origin = is_born_abroad(part) is not None and all(map(is_total, wholes))
        return bool(is_age or is_sex or is_type or is_measure or is_origin) and part not in wholes

    return {label: part for label, part in parts.items() if is_readable(part)}


def _measure(label: str) -> str:
    return said.measure if (said := parse_content(label)) else ""

"""Narrowing a table to the part that the caller asks for."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from popproj.errors import InputError
from popproj.intake.formats.cube import Cube
from popproj.intake.notes import Notes, listing, quote
from popproj.intake.vocabulary.labels import is_born_abroad, is_total, is_unknown
from popproj.intake.vocabulary.measure_names import MEASURES, measure_in_title, parse_content
from popproj.intake.vocabulary.spelling import fold

ADD_UP = "*"
"""In place of a label, this asks for the sum of a dimension's values."""
_BORN_ABROAD = {"09": False, "11": True, "13": False, "23": True, "300": False}
"""SCB's codes for the region of birth, in the register's tables and in the projections'."""
_TOTAL_CODES = ("83", "90")


def apply_selection(cube: Cube, selection: Iterable[tuple[str, str]], shared: bool, notes: Notes) -> Cube:
    """Keep one label of each named dimension. An empty name stands for whichever has the label."""
    for name, label in selection:
        named = [each for each in cube.dimensions if not name or fold(each.name) == fold(name)]
        matches = [
            (each, position)
            for each in named
            for position, text in enumerate(each.labels)
            if fold(label) in (fold(text), fold(each.codes[position]) if each.codes else None)
        ]
        if label == ADD_UP and name and named:
            dimensions = [replace(each, is_summed=True) if each in named else each for each in cube.dimensions]
            cube = replace(cube, dimensions=dimensions)
        elif matches:
            dimension, position = matches[0]
            cube = cube.only(dimension.index == position)
            notes.add(f"Only {quote(label)} is read, as asked.", f"Endast {quote(label)} läses, enligt valet.")
        elif shared and not (name and named):
            continue
        else:
            have = listing(named[0].labels if name and named else (each.name for each in cube.dimensions))
            raise InputError(
                f"{quote(f'{name}={label}')} matches nothing in the file, which has {have}.",
                f"{quote(f'{name}={label}')} finns inte i filen, som har {have}.",
            )
        notes.selected.append((name, label))
    return cube


def foreign_born_only(cube: Cube, notes: Notes) -> Cube:
    """From a population by region of birth: the foreign-born, or else all regions but Sweden."""
    for position, dimension in enumerate(cube.dimensions):
        labels = dimension.labels
        if any((said := parse_content(label)) and said.measure in MEASURES for label in labels[:300]):
            continue
        is_coded = fold(dimension.name).startswith(("fodelse", "inrikesutrikes"))
        abroad = [_BORN_ABROAD.get(x.zfill(2)) if is_coded and x.isdigit() else is_born_abroad(x) for x in labels]
        is_of_birth = is_coded or any(word in fold(f"{dimension.name} {labels}") for word in ("fod", "birth", "born"))
        if True in abroad:
            wanted = [each is True for each in abroad]
        elif False in abroad and is_of_birth:
            is_rest = [not (is_total(label) or is_unknown(label) or label in _TOTAL_CODES) for label in labels]
            wanted = [each is None and rest for each, rest in zip(abroad, is_rest, strict=True)]
        else:
            continue
        if not any(wanted):
            continue
        shown = listing(label for label, is_wanted in zip(labels, wanted, strict=True) if is_wanted)
        notes.add(f"The foreign-born are {shown}.", f"De utrikes födda är {shown}.")
        cube = cube.only(np.array(wanted)[dimension.index])
        # The titles say what the figures count, so they must now say whose they are.
        titles = [f"Foreign-born: {x}" if measure_in_title(x) == "population" else x for x in cube.titles]
        cube = replace(cube, titles=titles if any(map(measure_in_title, titles)) else [*titles, "Foreign-born"])
        return cube.without(position) if sum(wanted) == 1 else cube
    return cube

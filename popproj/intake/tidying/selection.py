"""Narrowing a table to the part that the caller asks for."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from popproj.errors import InputError
from popproj.intake.formats.cube import Cube, Dimension, group_numbers
from popproj.intake.noise import MOST_IN_A_CELL
from popproj.intake.notes import Notes, listing, quote
from popproj.intake.tidying.label_meanings import first_spellings
from popproj.intake.vocabulary.labels import is_born_abroad, is_plain_total, is_total, is_unknown
from popproj.intake.vocabulary.measure_names import MEASURES, Content, measure_in_title, parse_content
from popproj.intake.vocabulary.spelling import fold

ADD_UP = "*"
"""In place of a label, this asks for the sum of a dimension's values."""
_BORN_ABROAD = {"09": False, "11": True, "13": False, "23": True, "300": False}
"""SCB's codes for the region of birth, in the register's tables and in the projections'."""
_TOTAL_CODES = ("83", "90")
_EVERYONE = Content("population")
_MOST_GAP = 0.02
"""The regions of birth may fall this far from all the foreign-born, through noise and those of unknown origin."""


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
    """From a population by region of birth: the foreign-born, or else everyone but those born in Sweden."""
    for position, dimension in enumerate(cube.dimensions):
        labels = dimension.labels
        measures = {said.measure for label in labels[:300] if (said := parse_content(label))} & MEASURES.keys()
        if measures and (measures != {"population"} or any(map(is_born_abroad, labels))):
            continue
        is_coded = fold(dimension.name).startswith(("fodelse", "inrikesutrikes"))
        abroad = [_BORN_ABROAD.get(x.zfill(2)) if is_coded and x.isdigit() else is_born_abroad(x) for x in labels]
        is_of_birth = is_coded or any(word in fold(f"{dimension.name} {labels}") for word in ("fod", "birth", "born"))
        if True in abroad:
            wanted = [each is True for each in abroad]
        elif False in abroad and is_of_birth:
            is_rest = [not (measures or is_total(x) or is_unknown(x) or x in _TOTAL_CODES) for x in labels]
            wanted = [each is None and rest for each, rest in zip(abroad, is_rest, strict=True)]
            rest = _all_but_natives(cube, dimension, abroad.index(False), wanted, notes)
            if rest is not None:
                return _titled(rest.without(position))
        elif is_coded and all(is_plain_total(label, dimension.name) for label in labels):
            wanted = []
        else:
            continue
        if measures:
            continue
        if not any(wanted):
            held = listing(labels)
            raise InputError(
                f"The file has {held}, but not the foreign-born. Export all regions of birth.",
                f"Filen har {held}, men inte de utrikes födda. Exportera alla födelseregioner.",
            )
        shown = listing(label for label, is_wanted in zip(labels, wanted, strict=True) if is_wanted)
        notes.add(f"The foreign-born are {shown}.", f"De utrikes födda är {shown}.")
        cube = _titled(cube.only(np.array(wanted)[dimension.index]))
        return cube.without(position) if sum(wanted) == 1 else cube
    return cube


def _titled(cube: Cube) -> Cube:
    """The titles say what the figures count, so they must now say whose they are."""
    titles = [f"Foreign-born: {x}" if measure_in_title(x) == "population" else x for x in cube.titles]
    return replace(cube, titles=titles if any(map(measure_in_title, titles)) else [*titles, "Foreign-born"])


def _all_but_natives(cube: Cube, dimension: Dimension, native: int, wanted: list[bool], notes: Notes) -> Cube | None:
    """The total less those born in Sweden, unless there is no total or the wanted regions already make that."""
    labels = dimension.labels
    totals = [x in _TOTAL_CODES or is_plain_total(x, dimension.name) or parse_content(x) == _EVERYONE for x in labels]
    if True not in totals:
        return None
    whole = totals.index(True)
    others = {
        str(number): first_spellings(each) for number, each in enumerate(cube.dimensions) if each is not dimension
    }
    groups = group_numbers(pd.DataFrame(others, index=range(len(cube.values))), list(others))
    natives = np.full(groups.max() + 1, np.nan)
    natives[groups[dimension.index == native]] = cube.values[dimension.index == native]
    values = cube.values - natives[groups]
    # SCB's noise can make a total a little smaller than one of its parts.
    values[(values < 0) & (values >= -2 * MOST_IN_A_CELL)] = 0
    rest = replace(cube, values=values).only(dimension.index == whole)
    listed = np.nansum(cube.values[np.array(wanted)[dimension.index]])
    if any(wanted) and abs(listed - np.nansum(rest.values)) <= _MOST_GAP * listed:
        return None
    total = quote(labels[whole])
    born_here = quote(labels[native])
    notes.add(f"The foreign-born are {total} less {born_here}.", f"De utrikes födda är {total} minus {born_here}.")
    return rest

"""Headings whose meaning depends on the rest of the table: the foreign-born, dwellings and kinds of moves."""

from dataclasses import replace

import numpy as np
import pandas as pd

from popproj.errors import InputError
from popproj.intake.formats.cube import Cube, Dimension
from popproj.intake.notes import Notes, listing, quote
from popproj.intake.vocabulary.labels import is_born_abroad, is_total
from popproj.intake.vocabulary.measure_names import (
    DWELLINGS,
    MEASURES,
    MOVES,
    OTHER,
    Content,
    building_type,
    is_table_title,
    measure_in_title,
    names_dwellings,
    parse_content,
    says_completed,
)

_MOST_KINDS = 12
_GROSS_MOVES = (("in_moves", "domestic_in"), ("out_moves", "domestic_out"))


def with_origin_in_measure(cube: Cube) -> Cube:
    """Moves in from within the county, from other counties and from abroad are three measures, not one to add up."""

    def measure(label: str) -> str:
        return said.measure if (said := parse_content(label)) else ""

    def is_origin(label: str) -> bool:
        return measure(f"inflyttade {label}") in ("domestic_in", "immigrants")

    small = [each for each in cube.dimensions if len(each.labels) <= _MOST_KINDS]
    origins = next(
        (x for x in small if all(is_origin(y) or is_total(y) for y in x.labels) and any(map(is_origin, x.labels))), None
    )
    if origins is None:
        return cube
    ways = next((each for each in small if {"in_moves", "out_moves"} & set(map(measure, each.labels))), None)
    in_title = [MEASURES[x].sv for x in ("in_moves", "out_moves") if x in map(measure_in_title, cube.titles)]
    if ways is None and len(in_title) != 1:
        return cube
    ways = ways or Dimension("", in_title, np.zeros_like(origins.index))
    labels = [way if is_total(origin) else f"{way} {origin}" for way in ways.labels for origin in origins.labels]
    index, used = pd.factorize(ways.index.astype(np.int16) * len(origins.labels) + origins.index)
    joined = Dimension("measure", [labels[each] for each in used], index.astype(np.int16))
    return replace(cube, dimensions=[joined, *(each for each in cube.dimensions if each not in (ways, origins))])


def with_further_measures(
    cube: Cube, labels: list[str], said: list[Content | None], stated: str | None, notes: Notes
) -> list[Content | None]:
    """The foreign-born and dwellings, whose headings are measures in one table and mere divisions in another."""
    said = said.copy()
    has_others = any(each and each.measure in MEASURES for each in said)
    is_of_people = set(map(measure_in_title, cube.titles)) <= {None, "population", "foreign_born"}
    is_stock = any(is_table_title(title) and measure_in_title(title) == OTHER for title in cube.titles)
    for position, label in enumerate(labels):
        building = building_type(label)
        if is_born_abroad(label) and (has_others or (len(labels) == 1 and is_of_people)):
            said[position] = Content("foreign_born")
        elif (building or names_dwellings(label)) and is_stock:
            said[position] = Content(OTHER)
        elif building or names_dwellings(label):
            # The bare names are those of this reader's own output.
            is_completed = label in DWELLINGS or any(map(says_completed, (label, *cube.titles)))
            if is_completed or stated in DWELLINGS or not has_others:
                said[position] = Content(building or "dwellings")
            if not is_completed and said[position]:
                notes.warn(
                    f"{quote(label)} is read as the dwellings completed in the year, not all that there are.",
                    f"{quote(label)} läses som lägenheter som färdigställts under året, inte hela beståndet.",
                )
    return said


def without_needless_moves(
    contents: list[Content | None], labels: list[str], stated: str | None, notes: Notes
) -> list[Content | None]:
    """A net is needless beside moves in and out. Moves by county serve only together, and if the whole is lacking."""
    parts = {measure: {x.part for x in contents if x and x.measure == measure} for measure in MOVES}
    lone = [bool(x and x.part and len(parts[x.measure]) == 1) for x in contents]
    if left := listing(label for label, is_lone in zip(labels, lone, strict=True) if is_lone):
        if not any(x and not is_lone for x, is_lone in zip(contents, lone, strict=True)):
            raise InputError(
                f"{left} is only a part of the domestic moves. Export those within the county and those with other "
                "counties, or all domestic moves.",
                f"{left} är bara en del av de inrikes flyttningarna. Exportera både dem inom länet och dem mot övriga "
                "län, eller alla inrikes flyttningar.",
            )
        notes.warn(
            f"only a part of the domestic moves, and so left out: {left}.",
            f"bara en del av de inrikes flyttningarna, och därför utelämnat: {left}.",
        )
    has_gross = all(parts[whole] or parts[domestic] for whole, domestic in _GROSS_MOVES) and stated != "net_moves"

    def is_needless(content: Content) -> bool:
        return has_gross if content.measure == "net_moves" else bool(content.part) and 0 in parts[content.measure]

    return [None if not x or is_lone or is_needless(x) else x for x, is_lone in zip(contents, lone, strict=True)]

"""Headings whose meaning depends on the rest of the table: the foreign-born, dwellings and kinds of moves."""

from dataclasses import replace

import numpy as np
import pandas as pd

from popproj.intake.formats.cube import Cube, Dimension
from popproj.intake.notes import Notes, quote
from popproj.intake.vocabulary.labels import is_born_abroad, is_total
from popproj.intake.vocabulary.measure_names import (
    DWELLINGS,
    MEASURES,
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
    has_dwellings = Content("dwellings") in said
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
            is_completed = is_completed or (bool(building) and has_dwellings)
            if is_completed or stated in DWELLINGS or not has_others:
                said[position] = Content(building or "dwellings")
            if not is_completed and said[position]:
                notes.warn(
                    f"{quote(label)} is read as the dwellings completed in the year, not all that there are.",
                    f"{quote(label)} läses som lägenheter som färdigställts under året, inte hela beståndet.",
                )
    return said

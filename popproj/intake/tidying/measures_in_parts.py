"""Measures that a file gives in parts: moves within and between counties, and dwellings by type of building."""

import re

import numpy as np
import pandas as pd

from popproj.intake.formats.cube import group_numbers
from popproj.intake.notes import listing
from popproj.intake.tidying.figures import Legend, add_up, has_any, is_measure, keys, measure_number, only
from popproj.intake.vocabulary.labels import ALL_AGES, BOTH, is_total
from popproj.intake.vocabulary.measure_names import (
    BETWEEN_COUNTIES,
    BUILDINGS,
    DWELLINGS,
    WITHIN_COUNTY,
    WITHIN_MUNICIPALITY,
    building_type,
)
from popproj.intake.vocabulary.spelling import fold

_FURTHER_TYPES = re.compile(r"special|ovrig|annan|andra|other")


def with_moves_joined(frame: pd.DataFrame, legend: Legend) -> pd.DataFrame:
    """Domestic moves are all that cross the region's own border, however far they go."""
    if "part" not in frame:
        return frame
    is_county = np.array([region.level == "county" for region in legend.regions])[frame["region"].to_numpy()]
    is_internal = is_county & frame["part"].isin((WITHIN_COUNTY, WITHIN_MUNICIPALITY))
    if is_internal.any():
        legend.notes.add(
            "For a county, moves within it are left out, since they cross no border of its own.",
            "För ett län utelämnas flyttningar inom länet, eftersom de inte går över dess gräns.",
        )
    parts = set(np.unique(frame["part"]).tolist())
    if BETWEEN_COUNTIES in parts:
        legend.notes.add(
            "Moves within the county and with other counties are added up as domestic moves.",
            "Flyttningar inom länet och mot övriga län räknas samman som inrikes flyttningar.",
        )
    if WITHIN_MUNICIPALITY in parts:
        legend.notes.add(
            "Moves within the municipality count as domestic moves, since they cross a district's border.",
            "Flyttningar inom kommunen räknas som inrikes flyttningar, eftersom de går över ett delområdes gräns.",
        )
    frame = only(frame, ~is_internal)
    _warn_of_absent_parts(frame[(frame["part"] > 0) & ~is_county[~is_internal]], legend)
    return add_up(frame.drop(columns="part"))


def _warn_of_absent_parts(parts: pd.DataFrame, legend: Legend) -> None:
    """A kind of move that one direction, region or year has and another lacks would silently count as none."""
    kinds = parts.groupby(["measure", "region", "year"])["part"].transform("nunique")
    if len(lacking := parts[kinds < parts["part"].nunique()]):
        what = legend.describe(lacking.iloc[0])
        legend.notes.warn(
            f"some kinds of domestic moves have no figure for {what.en}, and are counted as 0.",
            f"vissa slag av inrikes flyttningar saknar tal för {what.sv} och räknas som 0.",
        )


def with_dwellings(frame: pd.DataFrame, legend: Legend) -> pd.DataFrame:
    """All dwellings, and houses and flats where the file tells them apart, without sex or age."""
    if not is_measure(frame, *DWELLINGS).any():
        return frame
    frame = _without_sex_and_age(frame, legend)
    for key, dimension in legend.extras.items():
        types = [building_type(label) for label in dimension.labels]
        _warn_of_strange_types(dimension.labels, types, legend)
        for building in (each for each in BUILDINGS if each in types):
            spellings = [position for position, each in enumerate(types) if each == building]
            rows = frame[is_measure(frame, "dwellings") & frame[key].isin(spellings)]
            rows = rows.assign(measure=measure_number(building))
            rows[key] = -1  # No longer divided by this dimension.
            frame = pd.concat([frame, add_up(rows)], ignore_index=True)
    is_part = is_measure(frame, *BUILDINGS)
    if all(is_measure(frame, each).any() for each in BUILDINGS):
        lacking = is_part & ~has_any(frame, is_measure(frame, "dwellings"), ["region", "year"])
        wholes = add_up(frame[lacking].assign(measure=measure_number("dwellings")))
        frame = pd.concat([frame, wholes], ignore_index=True)
    return frame


def _warn_of_strange_types(labels: list[str], types: list[str | None], legend: Legend) -> None:
    """Student flats are among the flats, whether or not their row says so. A total settles the matter."""
    if not set(BUILDINGS) <= set(types) or any(map(is_total, labels)):
        return
    strange = (label for label, known in zip(labels, types, strict=True) if not known)
    if added := listing(label for label in strange if not _FURTHER_TYPES.match(fold(label))):
        legend.notes.warn(
            f'{added} is added to the houses and flats. If it is a part of them, write "of which" before it.',
            f'{added} läggs till småhusen och flerbostadshusen. Om det är en del av dem, skriv "varav" framför.',
        )


def _without_sex_and_age(frame: pd.DataFrame, legend: Legend) -> pd.DataFrame:
    """A table of people that has a column of dwellings repeats the year's figure on its rows, or gives it once."""
    is_dwellings = is_measure(frame, *DWELLINGS)
    rows = frame[is_dwellings].sort_values("value", ascending=False)
    groups = group_numbers(rows, keys(rows, "sex", "age"))
    if (rows["value"].where(rows["value"] > 0).groupby(groups).nunique() > 1).any():
        legend.notes.warn(
            "the dwellings are left out, since their number differs by sex or age.",
            "bostäderna utelämnas, eftersom antalet skiljer sig mellan kön eller åldrar.",
        )
        return only(frame, ~is_dwellings)
    if ALL_AGES not in legend.ages:
        legend.ages.append(ALL_AGES)
    rows = rows[~pd.Series(groups).duplicated().to_numpy()].assign(sex=BOTH, age=legend.ages.index(ALL_AGES))
    return pd.concat([frame[~is_dwellings], rows], ignore_index=True)

"""A table's regions: one for each place, and none for a row that only sums the others."""

from collections import Counter
from typing import NamedTuple

import numpy as np
import pandas as pd

from popproj.intake.formats.cube import Cube, group_numbers
from popproj.intake.notes import Notes, listing, quote
from popproj.intake.tidying.figures import add_up, keys, noise, only
from popproj.intake.tidying.label_meanings import not_understood, spread
from popproj.intake.tidying.roles import Roles
from popproj.intake.vocabulary.labels import is_plain_total, is_total, says_total, says_whole_area, without_total
from popproj.intake.vocabulary.regions import Region, parse_region
from popproj.intake.vocabulary.spelling import same_name

_LARGEST_GAP = 0.01
"""SCB's noise could hide a large gap in a table of small cells, so a total must also be this near overall."""


class _Place(NamedTuple):
    region: Region
    within: str
    """The label of the region that contains it, if the file has a column for that."""


def with_regions(frame: pd.DataFrame, cube: Cube, roles: Roles, notes: Notes) -> tuple[pd.DataFrame, list[Region]]:
    """Turn the frame's `region` from the position of a label into a position in the list that is returned."""
    dimension = roles.core.get("region")
    if dimension is None:
        return frame, [Region("", "")]
    if "" in dimension.labels:
        raise not_understood(cube, dimension, dimension.labels.index(""), "region")
    codes = dimension.codes or [""] * len(dimension.labels)
    places = [
        _Place(parse_region(label, code, is_small=roles.has_small_areas), within)
        for label, code, within in zip(dimension.labels, codes, roles.within or [""] * len(codes), strict=True)
    ]
    kept = _without_totals(frame, places, dimension.name, notes)
    regions = _told_apart(kept)
    distinct = {region: number for number, region in enumerate(dict.fromkeys(filter(None, regions)))}
    numbers = spread([distinct[each] if each else -1 for each in regions], frame["region"].to_numpy())
    frame = only(frame.assign(region=numbers), numbers >= 0)
    _warn_of_whole(frame, list(distinct), notes)
    return frame, list(distinct)


def _warn_of_whole(frame: pd.DataFrame, regions: list[Region], notes: Notes) -> None:
    """A whole among its parts stays a region, since it may be the one to project. Mixed levels are told of later."""
    if len(regions) < 2 or len({region.level for region in regions}) > 1:
        return
    sizes = np.bincount(frame["region"], np.nan_to_num(frame["value"].to_numpy()), len(regions))
    largest = int(sizes.argmax())
    is_whole = says_whole_area(regions[largest].name)
    if not is_whole and abs(2 * sizes[largest] - sizes.sum()) <= _LARGEST_GAP * sizes[largest]:
        everyone = np.ones(len(regions), np.bool_)
        is_whole = _verdicts(frame, np.zeros(len(regions), int), [largest], everyone).get(largest, False)
    if is_whole:
        name = quote(regions[largest].label)
        notes.warn(
            f"{name} contains the other regions. Choose among them; do not add them up.",
            f"{name} omfattar de övriga regionerna. Välj bland dem; summera dem inte.",
        )


def _without_totals(frame: pd.DataFrame, places: list[_Place], name: str, notes: Notes) -> list[_Place | None]:
    """A label only makes a row a candidate, since "Alla Helgona" is a parish. The figures decide."""
    labels = [place.region.name for place in places]
    candidates = [position for position, label in enumerate(labels) if is_total(label)]
    if not candidates:
        return list(places)
    by_name = {place.region.name.casefold(): place for place in places}
    # A pivot table's "Åby Summa" holds that region's totals over sex and age.
    summed = [by_name.get(without_total(label).casefold()) if says_total(label) else None for label in labels]
    is_part = np.array([not (own or is_plain_total(label, name)) for label, own in zip(labels, summed, strict=True)])
    parents = pd.factorize(np.array([place.within for place in places]))[0]
    verdicts = [_verdicts(frame, among, candidates, is_part) for among in (parents, np.zeros_like(parents))]
    kept: list[_Place | None] = list(places)
    for position in candidates:
        place = places[position]
        (among_siblings, among_all) = (each.get(position) for each in verdicts)
        is_alone = not is_part[parents == parents[position]].any()
        if (among_siblings or among_all) and not (is_alone and place.within and not says_total(place.within)):
            kept[position] = None
        elif not is_plain_total(labels[position], name):
            kept[position] = (summed[position] if among_all is None else None) or place
        elif is_alone and not (says_total(place.within) and is_part.any()):
            kept[position] = _Place(parse_region("" if says_total(place.within) else place.within), "")
        elif among_siblings is not None:
            notes.warn(
                f"{listing([labels[position]])} is not the sum of the other regions, so it is kept as a region.",
                f"{listing([labels[position]])} är inte summan av övriga regioner och behålls som en region.",
            )
        else:
            kept[position] = None
    if left := listing(label for label, place in zip(labels, kept, strict=True) if place is None):
        notes.add(f"Totals of regions are left out: {left}.", f"Summor av regioner utelämnas: {left}.")
    return kept


def _verdicts(frame: pd.DataFrame, parents: np.ndarray, candidates: list[int], is_part: np.ndarray) -> dict[int, bool]:
    """Whether each candidate equals the sum of the others of its parent. One that shares no cell has no verdict."""
    frame = add_up(only(frame, frame["value"].notna()))
    region = frame["region"].to_numpy()
    groups = group_numbers(frame.assign(region=parents[region]), keys(frame))
    own = {column: frame[column].to_numpy() * is_part[region] for column in ("value", "terms")}
    parts, terms = (np.bincount(groups, each)[groups] - each for each in own.values())
    cells = frame.assign(parts=parts, terms=terms, allowed=noise(frame["year"], terms + 1))[
        np.isin(region, candidates) & (terms > 0)
    ]
    verdicts = {}
    for _, rows in cells.groupby("region"):
        position = int(rows["region"].iloc[0])
        gaps = rows["value"] - rows["parts"]
        is_near = abs(gaps.sum()) <= _LARGEST_GAP * rows["parts"].sum() + 1
        # Two places may happen to be equally large.
        is_sum = rows["terms"].max() > 1 or not is_part[position]
        verdicts[position] = bool(is_sum and is_near and (gaps.abs() <= rows["allowed"]).all())
    return verdicts


def _told_apart(places: list[_Place | None]) -> list[Region | None]:
    """Case and full stops do not tell regions apart. A name that two parents share gets the parent's too."""

    def key(place: _Place) -> tuple[str, str]:
        return place.region.code or same_name(place.region.name), same_name(place.within)

    first: dict[tuple[str, str], _Place] = {}
    for place in filter(None, places):
        first.setdefault(key(place), place)
    uses = Counter(own for own, _ in first)

    def region(place: _Place) -> Region:
        if uses[key(place)[0]] == 1:
            return place.region
        parent = parse_region(place.within)
        name = place.region.name
        code = place.region.code
        return Region("", f"{name or 'Nr'}{f' {code}' if code else ''}, {parent.name or parent.code}")

    return [place and region(first[key(place)]) for place in places]

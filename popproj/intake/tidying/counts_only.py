"""Keeping out figures that are not plain counts, wherever the file gives their unit."""

import re
from collections.abc import Sequence

import numpy as np

from popproj.intake.formats.cube import Cube
from popproj.intake.notes import Notes, listing, quote
from popproj.intake.tidying.roles import Roles
from popproj.intake.vocabulary.measure_names import MEANS, MEASURES, Content, measure_in_title, parse_content
from popproj.intake.vocabulary.spelling import fold
from popproj.intake.vocabulary.units import UNIT, is_count, is_multiple, is_other_unit, is_share, not_counts

_OF_THE_FIGURES = re.compile(r"\b(?:siffror\w*|tal|talen|uppgifter\w*|varden\w*|figures|values|numbers|data|anges)\b")
_LONGEST_UNIT = 30
_MOST_KEY_RATIOS = 200


def without_unit_dimension(cube: Cube, notes: Notes) -> Cube:
    """Where a column gives each row's unit, only the counts are kept."""
    cube = _without_key_ratios(cube, notes)
    for position, dimension in enumerate(cube.dimensions):
        other = [len(label) <= _LONGEST_UNIT and is_other_unit(label) for label in dimension.labels[:50]]
        counts = [is_count(label) for label in dimension.labels[:50]]
        is_named = re.fullmatch(UNIT, fold(dimension.name))
        is_all_units = not dimension.across and any(other) and all(np.logical_or(other, counts))
        if len(dimension.labels) > 50 or not (is_all_units or (is_named and (any(other) or all(counts)))):
            continue
        if left := listing(label for label, is_other in zip(dimension.labels, other, strict=True) if is_other):
            if all(other):
                raise not_counts(left)
            notes.add(f"Units left out: {left}.", f"Utelämnade enheter: {left}.")
            cube = cube.only(~np.array(other)[dimension.index])
        return cube.without(position) if other.count(False) == 1 else cube
    return cube


def _without_key_ratios(cube: Cube, notes: Notes) -> Cube:
    """A label may name both what is counted and its unit, as Kolada's "Completed dwellings, per 1,000" does."""
    for dimension in cube.dimensions:
        labels = dimension.labels
        if len(labels) > _MOST_KEY_RATIOS:
            continue
        is_ratio = [_is_key_ratio(label) for label in labels]
        if not any(is_ratio) or any((said := parse_content(x)) and said.measure in MEASURES for x in labels):
            continue
        if all(is_ratio):
            raise not_counts(_with_unit(labels[0]))
        left = listing(label for label, is_left in zip(labels, is_ratio, strict=True) if is_left)
        notes.add(f"Left out, since they are not counts: {left}.", f"Utelämnade, eftersom de inte är antal: {left}.")
        return cube.only(~np.array(is_ratio)[dimension.index])
    return cube


def _is_key_ratio(label: str) -> bool:
    return is_other_unit(label) and measure_in_title(re.split(r"[,(/]| per ", label)[0]) in MEASURES


def with_counts_only(
    cube: Cube, roles: Roles, contents: Sequence[Content | None], notes: Notes
) -> list[Content | None]:
    """The contents, without those that are declared to be in another unit."""
    dimension = roles.core.get("measure")
    labels = dimension.labels if dimension else [""]
    only_one = next(iter(cube.units.values())) if len(cube.units) == len(labels) == 1 else ""
    units = [cube.units.get(label, cube.units.get("", only_one)) for label in labels]
    kept = [None if is_other_unit(unit) else content for content, unit in zip(contents, units, strict=True)]
    if not any(kept):
        raise not_counts(listing(unit for content, unit in zip(contents, units, strict=True) if content))
    for content, unit in zip(contents, units, strict=True):
        if content and is_other_unit(unit):
            name = MEASURES[content.measure]
            notes.warn(
                f"the figures for {name.en} are left out, since their unit is {quote(unit)}.",
                f"talen för {name.sv} utelämnas, eftersom deras enhet är {quote(unit)}.",
            )
        elif content and content.measure not in MEANS and not is_count(unit):
            notes.warn(
                f"the unit {quote(unit)} is not understood, and is taken to mean a plain count.",
                f"enheten {quote(unit)} går inte att tolka och antas betyda ett vanligt antal.",
            )
    if not all(unit and is_count(unit) for content, unit in zip(kept, units, strict=True) if content):
        is_kept = np.array([each is not None for each in kept])
        _check_titles(cube, cube.values[is_kept[dimension.index]] if dimension else cube.values, notes)
    return kept


def _check_titles(cube: Cube, values: np.ndarray, notes: Notes) -> None:
    """A title's "per cent" may be about a column that is left out, so figures that are plainly counts overrule it."""
    footnotes = [line for line in cube.footnotes if len(line) < 80 and _OF_THE_FIGURES.search(fold(line))]
    for line in (*cube.titles, *footnotes):
        if not is_other_unit(line):
            continue
        is_whole = not np.nansum(values % 1)
        is_per_cent = is_share(line) and not is_multiple(line) and not re.search(r"(?i)\bper (?!cent)|index", line)
        names_count = re.search(r"\b(?:antal|numbers?) (?:och|and|samt)\b", fold(line))
        if not (is_whole and (names_count or (is_per_cent and np.nanmax(values, initial=0) > 100))):
            raise not_counts(_with_unit(line))
        notes.warn(
            f"{quote(line)} names another unit, but the figures that are read look like counts.",
            f"{quote(line)} nämner en annan enhet, men talen som läses ser ut som antal.",
        )


def _with_unit(line: str) -> str:
    """A long line is quoted from shortly before its unit, so that the shortened quotation still names it."""
    if len(line) <= 60:
        return quote(line)
    end = next(end for end in range(len(line) + 1) if is_other_unit(line[:end]))
    return quote("…" + line[end - 40 :] if end > 40 else line)

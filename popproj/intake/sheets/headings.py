"""Column headings as dimensions: "Population 2024" is a measure and a year."""

import re
from dataclasses import replace

import numpy as np

from popproj.intake.formats.cube import Dimension, from_labels
from popproj.intake.formats.grid import Grid
from popproj.intake.notes import Notes, listing
from popproj.intake.sheets.layout import Layout, is_name
from popproj.intake.vocabulary.labels import (
    SEX_WORDS,
    fold,
    is_population_group,
    is_total,
    parse_age,
    parse_period,
    parse_sex,
    role_of_name,
    years_in,
)
from popproj.intake.vocabulary.measures import OTHER, parse_content


def read_headings(grid: Grid, layout: Layout, notes: Notes) -> tuple[list[int], list[Dimension]]:
    """The columns worth reading, and dimensions with one entry for each of them."""
    years_down = any(role_of_name(name) == "year" for name in layout.label_columns.values())
    facets: list[tuple[str, list[str]]] = []
    whole = [""] * len(layout.value_columns)
    for row in layout.heading_rows:
        every = grid.row(row)
        cells = [every[column] for column in layout.value_columns]
        if all(is_name(cell) for cell in cells if cell):
            continue
        if row != layout.heading_rows[-1]:
            cells = _filled_right(cells)
        whole = [f"{before} {cell}".strip() for before, cell in zip(whole, cells, strict=True)]
        names = [cell for cell in every[: layout.value_columns[0]] if is_name(cell)]
        name = names[-1] if names and row != layout.heading_rows[-1] else ""
        years, rests = zip(*(_split_year(cell, years_down) for cell in cells), strict=True)
        if any(years):
            facets.append(("year", list(years)))
            name = ""
        sexes, others = zip(*map(_split_sex, rests), strict=True)
        facets += [("sex", list(sexes)), ("", list(others))] if all(sexes) else [(name, list(rests))]

    keep = np.ones(len(whole), np.bool_)
    for name, labels in facets:
        if name == "year":
            keep &= [bool(label) for label in labels]
    for name, labels in facets:
        understood = np.array([_is_understood(label) for label in labels])
        if not name and any(keep[i] and understood[i] and not is_total(label) for i, label in enumerate(labels)):
            keep &= understood
    if not keep.all():
        left = listing(np.array(whole, dtype=object)[~keep])
        notes.add(f"Columns left out: {left}.", f"Utelämnade kolumner: {left}.")
    kept = np.flatnonzero(keep).tolist()
    dimensions = [from_labels(name, [labels[i] for i in kept]) for name, labels in facets]
    return (
        [layout.value_columns[i] for i in kept],
        [replace(dimension, across=True) for dimension in dimensions if any(dimension.labels)],
    )


def _filled_right(cells: list[str]) -> list[str]:
    """An upper heading stands once, over the first of its columns."""
    filled = [cells[0]]
    for cell in cells[1:]:
        filled.append(cell or filled[-1])
    return filled


def _split_year(heading: str, years_down: bool) -> tuple[str, str]:
    if parse_period(heading):
        return heading, ""
    years = years_in(heading)
    # With the years in the rows, "1880 Örebro" is a municipality.
    if len(years) != 1 or years_down:
        return "", heading
    rest = heading.replace(year := years.pop(), " ").replace("()", "")
    return year, " ".join(rest.split()).strip(" ,._:/|")


def _split_sex(heading: str) -> tuple[str, str]:
    """For headings such as "men 0 years". A sex beside a measure is left to `parse_content`."""
    parts = re.split(r"[\s_,]+", heading)
    for position in (0, -1):
        rest = " ".join(parts[1:] if position == 0 else parts[:-1])
        is_sex = fold(parts[position]) in SEX_WORDS or is_total(parts[position])
        if is_sex and (parse_age(rest) or is_population_group(rest)):
            return parts[position], rest
    return "", heading


def _is_understood(heading: str) -> bool:
    content = parse_content(heading)
    if content and content.measure != OTHER:
        return True
    return parse_age(heading) is not None or parse_sex(heading) is not None

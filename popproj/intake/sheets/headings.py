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
    is_born_abroad,
    is_population_group,
    is_total,
    names_birth_year,
    parse_age,
    parse_sex,
    role_of_name,
)
from popproj.intake.vocabulary.measure_names import MEASURES, OTHER, building_type, names_dwellings, parse_content
from popproj.intake.vocabulary.periods import find_period, parse_part_of_year, parse_period, ungrouped, years_in
from popproj.intake.vocabulary.qualifiers import of_which, says_forecast, says_outcome
from popproj.intake.vocabulary.spelling import fold
from popproj.intake.vocabulary.units import is_other_unit, not_counts


def read_headings(grid: Grid, layout: Layout, notes: Notes) -> tuple[list[int], list[Dimension]]:
    """The columns worth reading, and dimensions with one entry for each of them."""
    years_down = any(role_of_name(name) == "year" for name in layout.label_columns.values())
    facets: list[tuple[str, list[str]]] = []
    whole = [""] * len(layout.value_columns)
    year_name = "year"
    for row in layout.heading_rows:
        every = grid.row(row)
        cells = [every[column] for column in layout.value_columns]
        if all(is_name(cell) for cell in cells if cell):
            year_name = next(filter(names_birth_year, cells), year_name)
            continue
        if row != layout.heading_rows[-1]:
            cells = _filled_right(cells)
        whole = [f"{before} {cell}".strip() for before, cell in zip(whole, cells, strict=True)]
        names = [cell for cell in every[: layout.value_columns[0]] if is_name(cell)]
        name = names[-1] if names and row != layout.heading_rows[-1] else ""
        years, rests = zip(*(_split_year(cell, years_down) for cell in cells), strict=True)
        if any(years):
            facets.append((year_name, list(years)))
            name = ""
        facets += _facets(name, list(rests))

    units = [layout.units[column] if layout.units else "" for column in layout.value_columns]
    keep = ~np.array([is_other_unit(unit) for unit in units])
    if not keep.any():
        raise not_counts(listing(units))
    is_strange = np.zeros_like(keep)
    for name, labels in facets:
        if name == year_name:
            keep &= [bool(label) for label in labels]
    for name, labels in facets:
        understood = np.array([_is_understood(label) for label in labels])
        if not name and any(keep[i] and understood[i] and not is_total(label) for i, label in enumerate(labels)):
            if any((said := parse_content(label)) and said.measure in MEASURES for label in labels):
                understood |= [_is_further_measure(label) for label in labels]
            understood |= [_is_qualified(label) for label in labels]
            is_strange |= keep & ~understood & [parse_content(label) is None for label in labels]
            keep &= understood
    if left := listing(np.array(whole, dtype=object)[~keep & ~is_strange]):
        notes.add(f"Columns left out: {left}.", f"Utelämnade kolumner: {left}.")
    if left := listing(np.array(whole, dtype=object)[is_strange]):
        notes.warn(
            f"columns that are not understood are left out: {left}.",
            f"kolumner som inte går att tolka utelämnas: {left}.",
        )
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
    if parse_period(ungrouped(heading)):
        return ungrouped(heading), ""
    years = years_in(heading)
    # With the years in the rows, "1880 Örebro" is a municipality.
    if len(years) != 1 or years_down:
        return "", heading
    rest = heading.replace(year := years.pop(), " ").replace("()", "")
    return year, " ".join(rest.split()).strip(" ,._:/|")


def _facets(name: str, headings: list[str]) -> list[tuple[str, list[str]]]:
    """Headings such as "men 0 years" or "population_0_4" hold two dimensions."""
    for role, split in (("sex", _split_sex), ("", _split_measure)):
        firsts, rests = zip(*map(split, headings), strict=True)
        # In "Population 1" and "Population 2" the numbers are footnotes or tell two columns apart.
        is_numbered = not role and len(rests) < 5 and all(map(str.isdigit, rests))
        if any(firsts) and not is_numbered and all(x or is_total(rest) for x, rest in zip(firsts, rests, strict=True)):
            for_totals = "total" if role else next(filter(None, firsts))
            return [(role, [first or for_totals for first in firsts]), ("", list(rests))]
    # Among columns of ages, "Population" is their total and says what they count.
    others = [heading for heading in headings if not parse_age(heading)]
    if len(others) == 1 < len(headings) - 1 and (said := parse_content(others[0])) and said.measure in MEASURES:
        return [("", others * len(headings)), (name, ["total" if x in others else x for x in headings])]
    return [(name, headings)]


def _split_sex(heading: str) -> tuple[str, str]:
    """A sex beside a measure is left to `parse_content`."""
    for form in (r"(?P<sex>[^\s_,]+)[\s_,]+(?P<rest>.+)", r"(?P<rest>.+?)[\s_,]+(?P<sex>[^\s_,]+)"):
        if found := re.fullmatch(form, heading[:200]):
            is_sex = fold(found["sex"]) in (*SEX_WORDS, "m", "k", "f") or is_total(found["sex"])
            if is_sex and (parse_age(found["rest"]) or is_population_group(found["rest"])):
                return found["sex"], found["rest"]
    return "", heading


def _split_measure(heading: str) -> tuple[str, str]:
    found = re.fullmatch(r"(\D+?)[\s_,.:(]*((?:age\w?|ålder)?[\s_]*\d.*?|total\w*)\)?", heading[:200], re.I)
    if (
        found
        and not (find_period(heading)[0] or is_other_unit(heading))
        and parse_content(found[1])
        and parse_age(found[2])
    ):
        return found[1], found[2]
    return "", heading


def _is_understood(heading: str) -> bool:
    content = parse_content(heading)
    if content and content.measure != OTHER:
        return True
    return any(parse(heading) is not None for parse in (parse_age, parse_sex, parse_part_of_year))


def _is_further_measure(heading: str) -> bool:
    """Beside a measure these are measures too. On their own they divide whatever the title names."""
    return bool(is_born_abroad(heading) is not None or building_type(heading) or names_dwellings(heading))


def _is_qualified(heading: str) -> bool:
    """Parts, outcomes and forecasts are sorted out later, in the same way for rows and columns."""
    return of_which(heading) is not None or says_forecast(heading) or says_outcome(heading)

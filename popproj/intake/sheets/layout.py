"""Where the table is on a sheet: its titles, headings, labels and figures."""

import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from popproj.errors import InputError
from popproj.intake.formats.cube import Index
from popproj.intake.formats.grid import Grid, place
from popproj.intake.formats.numbers import is_figure
from popproj.intake.notes import quote
from popproj.intake.vocabulary.labels import (
    BOTH,
    is_pivot_caption,
    is_total,
    names_birth_year,
    names_small_area,
    parse_age,
    parse_sex,
    role_of_name,
)
from popproj.intake.vocabulary.measure_names import MEASURES, parse_content
from popproj.intake.vocabulary.periods import parse_period, years_in
from popproj.intake.vocabulary.units import is_count, is_other_unit

_TOP = 100  # The headings are looked for in this many rows that are not empty.
_MOST_HEADINGS = 6
_MOST_FOOTNOTES = 300
_REMARK = re.compile(r"(?i)#|//|\*|\d\) |(?:source|källa|notes?|obs|anm\w*|kommentar)\b|.*:$")


@dataclass(frozen=True)
class Layout:
    """Rows and columns are positions in the grid."""

    titles: list[str]
    footnotes: list[str]
    heading_rows: list[int]
    body_rows: Index
    """Rows of figures, and the rows among them that only give a label to those below."""
    label_columns: dict[int, str]
    """With each one's name, which may be empty."""
    value_columns: list[int]
    units: list[str]
    """Each column's, where a row below the headings gives them."""


def find_layout(grid: Grid) -> Layout:
    figure = grid.figures()
    filled = grid.ids != 0
    counts = filled.sum(axis=1, dtype=np.int16)
    numeric = figure.any(axis=1) & (counts > 1)
    if not numeric.any():
        raise _no_table()
    remarks = _remarks(grid, (counts > 0) & (~numeric | (counts < np.median(counts[numeric]))))
    top = np.flatnonzero(counts)[:_TOP].tolist()
    unit_row = next((row for above, row in pairwise(top) if _is_unit_row(grid.row(above), grid.row(row))), None)
    if unit_row is not None:
        top.remove(unit_row)
        remarks[unit_row] = True
    fewest = 0.6 * float(np.median(counts[numeric]))
    first = _first_figures(grid, top, numeric & ~remarks & (counts >= fewest))
    lowest = _lowest_heading(grid, [row for row in top if row < first], first)

    sample = np.flatnonzero(numeric & ~remarks)
    sample = sample[sample >= first]
    used = filled[sample].sum(axis=0)
    textual = 2 * figure[sample].sum(axis=0) < used
    headings = _heading_rows(grid, [row for row in top if row < lowest], lowest, textual)
    labels, values = _columns(grid, headings, textual, used > 0)

    body: Index = np.flatnonzero((counts > 0) & ~remarks)
    body = body[body > lowest]
    # Exports pasted under one another repeat their titles and headings.
    for row in (row for row in top if row <= lowest):
        alike = body[counts[body] == counts[row]]
        body = np.setdiff1d(body, alike[(grid.ids[alike] == grid.ids[row]).all(axis=1)], assume_unique=True)
    body = _without_footer(grid, body, np.asarray(figure[:, values].any(axis=1)), list(labels), values)
    titles = [" ".join(filter(None, grid.row(row))) for row in top if row < headings[0]]
    below = np.flatnonzero(counts)
    footnotes = [" ".join(filter(None, grid.row(row))) for row in below[below > body[-1]][:_MOST_FOOTNOTES].tolist()]
    return Layout(titles, footnotes, headings, body, labels, values, [] if unit_row is None else grid.row(unit_row))


def _is_unit_row(above: list[str], cells: list[str]) -> bool:
    """Whether a row below the columns' names gives only units, and dashes for the columns that have none."""
    units = [(name, cell.strip("-–()[] ")) for name, cell in zip(above, cells, strict=True)]
    of_labels = [unit for name, unit in units if is_name(name)]
    of_figures = [unit for name, unit in units if name and unit and not is_name(name)]
    if not of_labels or any(map(is_figure, of_figures)):
        return False
    if not of_figures:
        return not any(unit for _, unit in units)
    is_known = all(is_count(unit) or is_other_unit(unit) for unit in of_figures)
    is_marked = cells[0] in ("-", "–") or all(cell[0] in "([" for cell in cells if cell)
    return (is_known or is_marked) and all(not unit or is_name(unit) or is_marked for unit in of_labels)


def is_name(text: str) -> bool:
    """Whether a cell names a dimension, as "age" does and "age 5" does not."""
    is_known = role_of_name(text) is not None or is_pivot_caption(text)
    return is_known and parse_age(text) is None and parse_period(text) is None


def _remarks(grid: Grid, candidates: NDArray[np.bool_]) -> NDArray[np.bool_]:
    cells = grid.ids[candidates]
    openings = cells[np.arange(len(cells)), (cells != 0).argmax(axis=1)]
    remarks = candidates.copy()
    remarks[candidates] = np.isin(openings, [i for i in np.unique(openings) if _REMARK.match(grid.texts[i])])
    return remarks


def _first_figures(grid: Grid, top: list[int], candidates: NDArray[np.bool_]) -> int:
    """The first row of figures. Years and ages are numbers too, so headings must be told apart."""
    # Lines such as "Rows;120" may come before a row that plainly holds the names.
    named = next((row for row in top[:30] if sum(map(is_name, grid.row(row)[:30])) > 1), top[0])
    labels_named = years_seen = False
    names: list[str] = []
    for row in top[top.index(named) :]:
        cells = grid.row(row)
        figures = [cell for cell in cells if is_figure(cell)]
        texts = [cell for cell in cells if cell and not is_figure(cell)]
        if any(is_name(text) and role_of_name(text) != "spare" for text in texts):
            labels_named = True
            names = cells
        elif candidates[row]:
            if _fills_named_columns(names, cells) or _years_run_down(grid, row):
                return row
            may_head = all(map(is_total, texts)) or not (labels_named or any(map(_is_row_label, texts[:3])))
            if may_head and not years_seen and all(map(parse_period, figures)):
                years_seen = True
            elif not (may_head and figures[:5] == ["0", "1", "2", "3", "4"]):
                return row
        elif not cells[0]:
            years_seen = years_seen or any(map(years_in, cells))
        elif said := parse_content(texts[-1]) if len(texts) > 1 else None:
            labels_named = labels_named or said.measure in MEASURES or not figures
    raise _no_table()


def _fills_named_columns(names: list[str], cells: list[str]) -> bool:
    """Whether a row has a label under a dimension's name, and a figure under a year or a measure."""
    pairs = list(zip(names, cells, strict=False))
    has_label = any(is_name(name) and cell and not is_name(cell) for name, cell in pairs)
    headed = [name for name, cell in pairs if is_figure(cell) and not is_name(name)]
    return has_label and bool(headed) and all(headed)


def _years_run_down(grid: Grid, row: int) -> bool:
    """Whether the first column has three years in a row from here, which no row of headings begins."""
    cells = [grid.texts[i] for i in grid.ids[row : row + 3, 0].tolist()]
    years = [period.year for cell in cells if (period := parse_period(cell))]
    return len(years) == 3 and years[1] - years[0] == years[2] - years[1] in (1, -1)


def _is_row_label(text: str) -> bool:
    return not is_total(text) and (parse_age(text) is not None or parse_sex(text, codes=False) not in (None, BOTH))


def _lowest_heading(grid: Grid, above: list[int], first: int) -> int:
    """The last row above the figures that names a dimension or has something over the last figure."""
    last = max(column for column, cell in enumerate(grid.row(first)) if is_figure(cell))
    for row in reversed(above):
        cells = grid.row(row)
        if cells[0].startswith("#") and not any(map(is_name, cells[1:])):
            continue
        # A row with the labels of the next and no figure is a faulty row of the table, not its heading.
        repeats_label = any(x == y != "" and not is_figure(x) for x, y in zip(cells, grid.row(first), strict=True))
        if repeats_label and row != above[0] and not any(map(is_name, cells)):
            continue
        if (any(map(is_name, cells)) and sum(map(bool, cells)) > 1) or any(cells[max(last, 1) :]):
            return row
    # Figures beyond the last heading, which `_columns` will point out.
    if wide := [row for row in above if np.count_nonzero(grid.ids[row]) > 1]:
        return wide[-1]
    raise InputError(
        f"No headings were found above the figures in row {first + 1}. Add a row that names the columns, "
        "such as: region, sex, age, 2023, 2024.",
        f"Inga rubriker hittades ovanför talen på rad {first + 1}. Lägg till en rad som namnger kolumnerna, "
        "till exempel: region, kön, ålder, 2023, 2024.",
    )


def _heading_rows(grid: Grid, above: list[int], lowest: int, textual: NDArray[np.bool_]) -> list[int]:
    """Further headings stand right above the lowest, over the figures rather than in the first column."""
    rows = [lowest]
    margin = int(grid.ids[lowest:].any(axis=0).argmax())
    for row in reversed(above[1 - _MOST_HEADINGS :]):
        cells = grid.row(row)
        over_figures = [cell for column, cell in enumerate(cells) if cell and column > margin and not textual[column]]
        lower_is_bare = not any(cell and not is_name(cell) for cell in grid.row(rows[0])[margin + 1 :])
        spans = all(map(parse_period, over_figures)) or all(map(_is_row_label, over_figures))
        starts_well = not cells[margin] or (is_name(cells[margin]) and (spans or lower_is_bare))
        if row != rows[0] - 1 or not over_figures or not starts_well:
            break
        rows.insert(0, row)
    return rows


def _columns(
    grid: Grid, headings: list[int], textual: NDArray[np.bool_], used: NDArray[np.bool_]
) -> tuple[dict[int, str], list[int]]:
    labels: dict[int, str] = {}
    values: list[int] = []
    ends_in_figures = any(parse_period(x) or parse_content(x) for x in grid.row(headings[-1])[-3:] if x)
    for column, cells in enumerate(zip(*map(grid.row, headings), strict=True)):
        name = next(filter(None, reversed(cells)), "")
        heads_figures = bool(parse_period(name)) or bool(name and parse_content(name) and not is_name(name))
        # Small areas are often given by number alone, before the figures.
        is_area = not values and names_small_area(name) and ends_in_figures
        # SCB's "förändringar" sounds like a heading of figures, but its cells say what the figures count.
        is_label = is_name(name) or (textual[column] and _lists_measures(grid, headings[-1] + 1, column))
        is_label = is_label or (not values and names_birth_year(name))
        if is_label or is_area or (textual[column] and not heads_figures) or not (name or values):
            if used[column]:
                labels[column] = name
        elif name:
            values.append(column)
        elif used[column]:
            row = headings[-1] + 1 + int((grid.ids[headings[-1] + 1 :, column] != 0).argmax())
            cell = quote(grid.texts[grid.ids[row, column]])
            where = place(row, column)
            raise InputError(
                f"{cell} ({where.en}) has no heading above it. Add the heading, or see if the row has too "
                "many cells: decimal commas need semicolons between the cells.",
                f"{cell} ({where.sv}) saknar rubrik. Lägg till rubriken, eller se om raden har för många "
                "celler: decimalkomma kräver semikolon mellan cellerna.",
            )
    if not values:
        raise _no_table()
    return labels, values


def _lists_measures(grid: Grid, first: int, column: int) -> bool:
    texts = (grid.texts[i] for i in np.unique(grid.ids[first:, column])[:_TOP].tolist())
    return any((said := parse_content(text)) and said.measure in MEASURES for text in texts)


def _without_footer(
    grid: Grid, body: Index, has_figure: NDArray[np.bool_], labels: list[int], values: list[int]
) -> Index:
    """The table ends with its last figure, or with a later row that has the table's own labels."""
    with_figures = np.flatnonzero(has_figure[body])
    if not len(with_figures):
        raise _no_table()
    end = int(with_figures[-1]) + 1
    known = set(np.unique(grid.ids[:, labels][body[:end]]).tolist())
    for row in body[end : end + _TOP].tolist():
        own = [i in known or _is_row_label(grid.texts[i]) for i in grid.ids[row, labels].tolist() if i]
        if not (any(own) and grid.ids[row, values].any()):
            break
        end += 1
    return body[:end]


def _no_table() -> InputError:
    return InputError(
        "No table was found: it needs a row of headings, and below it rows of labels and figures. "
        "Export the table from SCB's statistical database as CSV or Excel.",
        "Ingen tabell hittades: det behövs en rad med rubriker och under den rader med etiketter och tal. "
        "Exportera tabellen från SCB:s statistikdatabas som CSV eller Excel.",
    )

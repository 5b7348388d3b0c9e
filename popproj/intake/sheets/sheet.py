"""A sheet's table, wide or long, as one figure a cell with its labels."""

from dataclasses import replace

import numpy as np
import pandas as pd

from popproj.errors import InputError
from popproj.intake.formats.cube import Cube, Dimension, Index, check_dimensions
from popproj.intake.formats.grid import Grid, place
from popproj.intake.formats.limits import MAX_CATEGORIES
from popproj.intake.formats.numbers import DecimalMark, parse_numbers, with_suppressed_estimated
from popproj.intake.notes import Notes
from popproj.intake.sheets.headings import read_headings
from popproj.intake.sheets.layout import Layout, find_layout
from popproj.intake.sheets.remarks import REFERENCE_TIME, declared
from popproj.intake.vocabulary.labels import is_total, names_alternatives, parse_sex, role_of_name
from popproj.intake.vocabulary.periods import parse_period
from popproj.intake.vocabulary.qualifiers import of_which, says_forecast, says_outcome
from popproj.intake.vocabulary.units import UNIT
from popproj.text import Text

# In the output of `popproj read` an empty label means what it says; it does not repeat the one above.
_OWN_BLANKS = {"sex": "total", "age": "unknown"}
_LONGEST_MARK = 30
_OWN_COLUMNS = ("region", "sex", "age", "year", "measure", "value")


def read_sheet(grid: Grid, decimal: DecimalMark | None, notes: Notes, *, suppressed: bool = False) -> Cube:
    layout = find_layout(grid)
    columns, across = read_headings(grid, layout, notes)
    check_dimensions(len(layout.label_columns) + len(across))
    has_values = (grid.ids != 0)[:, layout.value_columns].any(axis=1)[layout.body_rows]
    rows = layout.body_rows[has_values].astype(np.int32)
    is_own_output = tuple(grid.row(layout.heading_rows[-1])) == _OWN_COLUMNS
    down = _row_dimensions(grid, layout, has_values, is_own_output)
    if not down and len(rows) > 1:
        raise InputError(
            f"The ages are missing: rows {rows[0] + 1}–{rows[-1] + 1} have figures but no labels. Put back the "
            "column that gives each row's age (and sex and region), or export the table again.",
            f"Åldrarna saknas: raderna {rows[0] + 1}–{rows[-1] + 1} har tal men inga etiketter. Lägg tillbaka "
            "kolumnen med varje rads ålder (och kön och region), eller exportera tabellen igen.",
        )
    if not columns:
        raise InputError(
            "The headings contradict each other: no column has one year and one measure. Export the table again.",
            "Rubrikerna motsäger varandra: ingen kolumn har ett år och ett mått. Exportera tabellen igen.",
        )

    def cell_place(cell: int) -> Text:
        return place(int(rows[cell // len(columns)]), columns[cell % len(columns)])

    index, ids = pd.factorize(grid.ids[np.ix_(rows, columns)].ravel())
    texts = [grid.texts[i] for i in ids.tolist()]
    texts = with_suppressed_estimated(texts, notes) if suppressed else texts
    values = parse_numbers(texts, decimal, lambda text: cell_place(int((index == text).argmax())), notes)
    corners = cell_place(0), cell_place(len(index) - 1)
    notes.add(f"Figures from {corners[0].en} to {corners[1].en}.", f"Tal från {corners[0].sv} till {corners[1].sv}.")
    dimensions = [replace(each, index=np.repeat(each.index, len(columns))) for each in down]
    dimensions += [replace(each, index=np.tile(each.index, len(rows))) for each in across]
    units, times = (declared([*layout.titles, *layout.footnotes], key) for key in (UNIT, REFERENCE_TIME))
    # A workbook may have a sheet for each sex, and say so only on its tabs.
    titles = layout.titles if parse_sex(grid.sheet, codes=False) is None else [*layout.titles, grid.sheet]
    return Cube(dimensions, values[index], titles, cell_place, layout.footnotes, units, times)


def _row_dimensions(grid: Grid, layout: Layout, has_values: np.ndarray, is_own_output: bool) -> list[Dimension]:
    any_named = any(layout.label_columns.values())
    after_total = np.zeros(len(layout.body_rows), np.bool_)
    begins_anew = np.zeros_like(after_total)
    dimensions = []
    for column, name in layout.label_columns.items():
        ids = grid.ids[layout.body_rows, column]
        role = role_of_name(name)
        is_remark = not role and column > layout.value_columns[0] and not ids[has_values].all()
        # A column such as "status" is kept if it tells the preliminary figures from the final.
        is_spare = role == "spare" and not (ids[has_values].all() and names_alternatives(name))
        if (is_spare or is_remark) and (marks := _forecast_marks(grid, ids[has_values])):
            dimensions.append(marks)
        if is_spare or is_remark or (any_named and not name and _counts_rows(grid, ids[has_values])):
            continue
        blank = ids == 0
        if not is_own_output:
            ids = _filled_down(grid, ids, begins_anew)
        begins_anew |= ~blank
        # "Total,,,9876" is a total of everything to its right, not of the labels above the blanks.
        ids[blank & after_total] = -1
        # A last row of column sums adds up the years too.
        if role == "year" and after_total[-1] and grid.texts[ids[-1]].isdigit() and (ids == ids[-1]).sum() == 1:
            ids[-1] = ids[-1] if parse_period(grid.texts[ids[-1]]) else -1
        index, distinct = pd.factorize(ids[has_values])
        empty = _OWN_BLANKS.get(name, "") if is_own_output else ""
        labels = [(grid.texts[i] or empty) if i >= 0 else "total" for i in distinct[: MAX_CATEGORIES + 1].tolist()]
        dimensions.append(Dimension(name, labels, index.astype(np.int16)))
        after_total[has_values] |= np.array([is_total(label) for label in labels])[index] & ~blank[has_values]
    return dimensions


def _forecast_marks(grid: Grid, ids: Index) -> Dimension | None:
    """A column of remarks matters where it marks some rows as a forecast."""
    marks = [i for i in np.unique(ids).tolist() if len(grid.texts[i]) <= _LONGEST_MARK and says_forecast(grid.texts[i])]
    is_marked = np.isin(ids, marks)
    if is_marked.all() or not is_marked.any():
        return None
    forecast = grid.texts[marks[0]]
    is_blank = ids == 0
    if is_blank.any() and any(says_outcome(grid.texts[i]) for i in np.unique(ids[~is_marked]).tolist()):
        # Each word may stand on the first row of its years only, so the years must tell what a blank is.
        return Dimension("", ["outcome", forecast, ""], (is_marked + 2 * is_blank).astype(np.int16))
    return Dimension("", ["outcome", forecast], is_marked.astype(np.int16))


def _filled_down(grid: Grid, ids: Index, begins_anew: np.ndarray) -> Index:
    """A blank repeats the label above it, but "of which" ends where a column to its left has a new label."""
    rows = np.arange(len(ids))
    above = np.maximum.accumulate(np.where(ids == 0, 0, rows))
    has_ended = above < np.maximum.accumulate(np.where(begins_anew, rows, 0))
    parts = [i for i in np.unique(ids[above[has_ended]]).tolist() if of_which(grid.texts[i]) is not None]
    return np.where(has_ended & np.isin(ids[above], parts), 0, ids[above])


def _counts_rows(grid: Grid, ids: Index) -> bool:
    """The nameless running number that R and pandas put first."""
    texts = [grid.texts[i] for i in ids[:1000].tolist()]
    return (
        len(set(texts)) == len(texts)
        and all(text.isdigit() and text[:-1][:1] != "0" for text in texts)
        and (texts[:2] in (["0", "1"], ["1", "2"]) or len(texts) == 1000)
    )

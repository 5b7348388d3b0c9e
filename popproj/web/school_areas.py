"""The grid of school or planning areas. Its rows stand in the link as they were typed."""

from collections.abc import Sequence

from popproj.baselines.districts.figures import District
from popproj.intake.plans.headings import find_headings
from popproj.intake.plans.lines import by_position, without_notes
from popproj.planning.school_areas import HEADINGS, read_area_table, read_areas
from popproj.reports.district_tables import AREA_COLUMNS
from popproj.text import Text
from popproj.web import controls, grids, link, placing
from popproj.web.district_options import AREAS, area_of, areas_in, areas_text
from popproj.web.edits import Edit, view_edit
from popproj.web.own_districts import named_file
from popproj.web.page import Children
from popproj.web.view import View

TITLE = Text("School and planning areas", "Skol- och planeringsområden")
_GRID = "school-areas-table"
_MOST_FAULTS = 5


def _districts(view: View) -> Sequence[District]:
    return file.figures.districts if (file := named_file(view)) else ()


def grid(view: View) -> Children:
    areas = areas_in(view.options)
    _, faults = read_areas(areas, _districts(view), view.language)
    rows = [area.model_dump() for area in areas]
    hints = {"*": {"ages": "6–15"}}
    return grids.grid(view, _GRID, TITLE, AREA_COLUMNS, rows, hints=hints, named=True, long="districts", errors=faults)


def not_counted(view: View) -> Children:
    """Lasts as long as a row is wrong, which it may also become when the districts change."""
    areas = areas_in(view.options)
    _, faults = read_areas(areas, _districts(view), view.language)
    words = Text("“{name}” is not counted. {cause}", "”{name}” räknas inte. {cause}")
    lines = [
        words(view.language, name=(areas[at].name or areas[at].districts)[:40] or "?", cause=view.say(cause))
        for (at, _), cause in list(faults.items())[:_MOST_FAULTS]
    ]
    return controls.note(view, "\n".join(lines), "faults")


def _placed(rows: placing.Rows, pasted: placing.Pasted) -> placing.Placed:
    """With headings, an area may have one row for each of its districts, as in a key between the two."""
    lines = without_notes(pasted.lines)
    table = find_headings(lines, HEADINGS)
    if table is None or len(set(table.columns)) < 2:
        return placing.listed(rows, by_position(lines, pasted.columns), pasted.row)
    return placing.listed(rows, read_area_table(table), pasted.row)


@view_edit(_GRID)
def set_areas(view: View, edit: Edit) -> None:
    rows, _ = grids.rows_of(view, edit, _placed)
    areas = list(map(area_of, rows))
    link.set_parameter(view, AREAS.key, areas_text(areas))
    grids.mark(view, edit, rows, read_areas(areas, _districts(view), view.language)[1])
    view.marks[edit.key]["messages"] = ""  # `not_counted` has them.

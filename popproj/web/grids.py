"""Tables to type in. A grid owns its rows and records them as an edit (`assets/grids.js`). Every cell holds a text."""

from collections.abc import Mapping, Sequence

import dash_ag_grid
from dash import html, remount

from popproj.text import Text
from popproj.web.controls import Words, aria
from popproj.web.edits import Edit
from popproj.web.pastes import Paster, read_unread, with_pastes
from popproj.web.placing import Rows
from popproj.web.view import View
from popproj.web.wiring import Json

Texts = Mapping[str, Mapping[str, str]]
_MOST_FAULTS = 5
_ROW_HEIGHT = 32
_THEME = "themeQuartz.withParams({fontFamily: 'inherit', accentColor: '#0a64a8', headerBackgroundColor: '#f5f7fa', \
cellHorizontalPadding: 8, wrapperBorderRadius: 6, columnBorder: true, headerFontWeight: 600})"
_COLUMN = {
    **{"flex": 1, "minWidth": 62, "sortable": False, "resizable": False, "suppressMovable": True, "editable": True},
    **{"cellDataType": False, "wrapHeaderText": True, "autoHeaderHeight": True},
    "valueSetter": {"function": "setCell(params)"},
    "valueFormatter": {"function": "cellText(params)"},
    "tooltipValueGetter": {"function": "cellError(params)"},
    "cellClassRules": {"wrong": "cellError(params)", "hint": "!params.value"},
}


def grid(
    view: View,
    key: str,
    label: Words,
    columns: Mapping[str, Words],
    rows: Sequence[Mapping[str, str]],
    *,
    spare: int = 2,
    most_in_sight: int = 11,
    hints: Texts | None = None,
    shared: Sequence[str] = (),
    named: bool = False,
    wide: Mapping[str, int] = {},
    long: str = "",
    errors: Mapping[tuple[int, str], Text] = {},
) -> html.Div:
    """`spare` rows are empty. `hints` stand in grey in empty cells, by the row's first cell or "*", and by column.

    With `shared` columns, which are given once for several rows, the first column names the group that a row is in.
    In a `named` table it names the row itself. The rows of both can be removed. `wide` columns have their least
    pixels, and the `long` one holds a list of names. `errors` are for a table that keeps its wrong cells.
    """
    definitions: list[Json] = [
        {"field": name, "headerName": view.say(heading), "type": "rightAligned"} for name, heading in columns.items()
    ]
    if shared or named:
        definitions[0] |= {"type": None, "flex": 2, "minWidth": 130}
        remove = {"field": "remove", "headerName": view.say(Text("Remove", "Ta bort")), "cellClass": "remove"}
        definitions.append(
            remove
            | {"editable": False, "flex": 0, "width": 78 if shared else 72, "valueFormatter": {"function": "'×'"}}
        )
    for definition in (each for each in definitions if each["field"] in wide):
        definition |= {"flex": 2, "minWidth": wide[definition["field"]]}
    for definition in (each for each in definitions if each["field"] == long):
        definition |= {"type": None, "flex": 5, "minWidth": 140}
    marked = {f"{at} {column}": view.say(text) for (at, column), text in errors.items()}
    context = {"key": key, "columns": list(columns), "hints": hints or {}, "errors": marked, "readAs": {}}
    shown = [{**row, "id": str(place)} for place, row in enumerate([*rows, *[{}] * spare])]
    scrolls = len(shown) > most_in_sight + 3
    table = dash_ag_grid.AgGrid(
        id=f"grid-{key}",
        columnDefs=definitions,
        rowData=shown,
        getRowId="params.data.id",
        defaultColDef=_COLUMN,
        eventListeners={"cellClicked": ["removeRow(params)"], "cellKeyDown": ["removeRow(params)"]},
        dashGridOptions={
            **{"theme": {"function": _THEME}, "rowHeight": _ROW_HEIGHT, "headerHeight": _ROW_HEIGHT},
            **{"stopEditingWhenCellsLoseFocus": True, "enterNavigatesVerticallyAfterEdit": True},
            **{"tooltipShowDelay": 0, "animateRows": False, "domLayout": "normal" if scrolls else "autoHeight"},
            "context": context | {"shared": shared, "groupedBy": (shared and next(iter(columns))) or None},
        },
        style={"height": _ROW_HEIGHT * (most_in_sight + 1.5) if scrolls else None},
    )
    faults = html.Div(id=f"faults-{key}", className="cell-errors", role="alert")
    return html.Div([remount(table), faults], className="grid", role="group", **aria(label=view.say(label)))


def rows_of(view: View, edit: Edit, paste: Paster) -> tuple[Rows, str]:
    """A grid's rows with its pastes worked in, and the column that was typed in, which is empty after a paste."""
    first, header, *lines = [line.split("\t") for line in f"{edit.text}\n".split("\n")]
    rows = [dict(zip(header, map(str.strip, line), strict=False)) for line in lines[:-1]]
    view.marks[edit.key] = {"messages": ""}
    if len(first) > 1:
        unread = read_unread(first[1])
        rows, notices = with_pastes(unread, rows, header[1:], paste)
        view.notices += notices
        if any(text and column not in header for row in rows for column, text in row.items()):
            view.outdated = True  # The table needs more columns, as for houses and flats apart.
        else:
            view.marks[edit.key]["pasted"] = {"turn": unread.turn, "rows": rows}
    return rows, first[0]


def mark(
    view: View, edit: Edit, rows: Rows, errors: Mapping[tuple[int, str], Text], read_as: Texts | None = None
) -> None:
    """`errors` are by the row's place and the column. `read_as` shows how texts were read, by column and text."""
    row = view.say(Text("Row", "Rad"))
    if view.outdated and rows:
        # The grid is built anew from the scenario, so it will not have the wrong cells to mark.
        view.notices += [_not_used(rows[at], cause) for (at, _), cause in list(errors.items())[:_MOST_FAULTS]]
    view.marks[edit.key] |= {
        "errors": {f"{rows[at].get('id')} {column}": view.say(text) for (at, column), text in errors.items() if rows},
        "messages": "\n".join(
            f"{row} {at + 1}: {view.say(text)}" for (at, _), text in list(errors.items())[:_MOST_FAULTS]
        ),
        "readAs": read_as or {},
    }


def _not_used(row: Mapping[str, str], cause: Text) -> Text:
    cells = "; ".join(text[:20] for column, text in row.items() if text and column != "id")
    return Text(f"The row “{cells}” was not used. {cause.en}", f"Raden ”{cells}” användes inte. {cause.sv}")

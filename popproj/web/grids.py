"""Tables to type in, which also take a paste from a spreadsheet (`assets/page.js`). Every cell holds a text."""

from collections.abc import Collection, Mapping, Sequence

import dash_ag_grid
from dash import Input, State, ctx, html, set_props

from popproj.errors import InputError
from popproj.model.baseline import LAST_YEAR
from popproj.text import Text
from popproj.typed_numbers import parse_whole
from popproj.web.controls import Words
from popproj.web.view import View
from popproj.web.wiring import Json

Rows = list[Json]
CellErrors = Mapping[tuple[int, str], Text]
"""By the row's place and the column's key."""
_ROW_HEIGHT, _MOST_ROWS = 32, 280
_THEME = "themeQuartz.withParams({fontFamily: 'inherit', accentColor: '#0a64a8', headerBackgroundColor: '#f5f7fa', \
cellHorizontalPadding: 8, wrapperBorderRadius: 6, columnBorder: true, headerFontWeight: 600})"


def grid(
    view: View,
    identity: Json,
    label: Words,
    columns: Mapping[str, Words],
    rows: Sequence[Mapping[str, object]],
    *,
    spare: int = 2,
    most_in_sight: int = 11,
    words: Collection[str] = (),
    fixed: Collection[str] = (),
) -> html.Div:
    """`spare` rows are empty, `words` are the columns that hold no numbers, and `fixed` ones cannot be edited.

    A row's `hints`, by column, are shown in grey in its empty cells.
    """
    definitions = [
        {
            "field": key,
            "headerName": view.say(heading),
            "editable": key not in fixed,
            **({"flex": 2, "minWidth": 130} if key in words else {"type": "rightAligned"}),
        }
        for key, heading in columns.items()
    ]
    error, hint = (f"(params.data.{part} && params.data.{part}[params.colDef.field])" for part in ("errors", "hints"))
    shown = [{"errors": {}, **row, "id": str(place)} for place, row in enumerate([*rows, *[{}] * spare])]
    scrolls = len(shown) > most_in_sight + 3
    table = dash_ag_grid.AgGrid(
        id=identity,
        columnDefs=definitions,
        rowData=shown,
        getRowId="params.data.id",
        defaultColDef={
            **{"flex": 1, "minWidth": 62, "sortable": False, "resizable": False, "suppressMovable": True},
            **{"cellDataType": False, "wrapHeaderText": True, "autoHeaderHeight": True},
            "valueFormatter": {"function": f"params.value || {hint} || ''"},
            "tooltipValueGetter": {"function": error},
            "cellClassRules": {"wrong": error, "hint": "!params.value"},
        },
        dashGridOptions={
            **{"theme": {"function": _THEME}, "rowHeight": _ROW_HEIGHT, "headerHeight": _ROW_HEIGHT},
            **{"stopEditingWhenCellsLoseFocus": True, "enterNavigatesVerticallyAfterEdit": True},
            **{"tooltipShowDelay": 0, "animateRows": False, "domLayout": "normal" if scrolls else "autoHeight"},
        },
        style={"height": _ROW_HEIGHT * (most_in_sight + 1.5) if scrolls else None},
    )
    faults = html.Div(id=identity | {"errors": True}, className="cell-errors", role="alert")
    return html.Div([table, faults], className="grid", role="group", **{"aria-label": view.say(label)})  # type: ignore[arg-type]


def edited(identity: Json) -> tuple[Input, State]:
    """The dependencies of a callback that is called whenever a cell has changed. They are the arguments of `Edit`."""
    return Input(identity, "cellValueChanged"), State(identity, "rowData")


def cell(row: Json, column: str) -> str:
    return str(row.get(column) or "").strip()


class Edit:
    """A grid's rows after a cell was typed in, or after a paste. With `keyed`, the first column names each row."""

    def __init__(self, changed: Sequence[Json] | None, rows: Rows, *, keyed: bool = True) -> None:
        self._sent, paste = rows, (changed or [{}])[0]
        if "pasted" in paste:
            rows = pasted(rows, paste["pasted"], paste["row"], paste["column"], paste["columns"], keyed=keyed)
        self.rows = rows

    def show(self, view: View, errors: CellErrors) -> None:
        """Marks each wrong cell, says under the grid what is wrong with it, and leaves an empty row at the end."""
        is_full = any(cell(self.rows[-1], key) for key in self.rows[-1].keys() - {"id", "errors", "hints"})
        shown = [
            row
            | {"id": str(place), "errors": {key: view.say(text) for (at, key), text in errors.items() if at == place}}
            for place, row in enumerate([*self.rows, *[{}] * is_full])
        ]
        # Rows that are sent back in vain could overwrite what the user has typed since.
        if shown != self._sent:
            set_props(ctx.triggered_id, {"rowData": shown})
        row = view.say(Text("Row", "Rad"))
        messages = [html.P(f"{row} {place + 1}: {view.say(text)}") for (place, _), text in list(errors.items())[:5]]
        set_props({**ctx.triggered_id, "errors": True}, {"children": messages})


def pasted(rows: Rows, text: str, row: int, column: str, columns: Sequence[str], *, keyed: bool = True) -> Rows:
    """The rows with a spreadsheet's copied cells laid over them from one cell on. A row of headings is left out."""
    lines = [line.split("\t") for line in text.rstrip("\r\n").splitlines()]
    if (
        len(lines) > 1
        and not any(map(str.isdigit, "".join(lines[0])))
        and any(map(str.isdigit, text))
        and any(lines[0])
    ):
        lines = lines[1:]
    keys = columns[columns.index(column) :] if column in columns else []
    if any(each.strip() for line in lines for each in line[len(keys) :]):
        raise InputError(
            f"The pasted cells are wider than the table, which has room for {len(keys)} from here.",
            f"De inklistrade cellerna är bredare än tabellen, som har plats för {len(keys)} härifrån.",
        )
    if not 0 <= row <= _MOST_ROWS - len(lines):
        raise InputError(f"A table has at most {_MOST_ROWS} rows.", f"En tabell har högst {_MOST_ROWS} rader.")
    # New years or ages replace the rest of the table, where the old ones would otherwise mix with them.
    replaces = keyed and keys == columns and len(lines) > 1 and all(len(line) >= len(keys) for line in lines)
    changed = [dict(each) for each in (rows[:row] if replaces else rows)]
    changed += [{} for _ in range(row + len(lines) - len(changed))]
    for cells, line in zip(changed[row:], lines, strict=False):
        cells.update(zip(keys, map(str.strip, line), strict=False))
    return changed


def projected_year(view: View, text: str, taken: Collection[int]) -> int:
    first, year = view.baseline.base_year + 1, parse_whole(text) if text else 0
    if not first <= year <= LAST_YEAR:
        raise InputError(f"Give a year from {first} to {LAST_YEAR}.", f"Ange ett år från {first} till {LAST_YEAR}.")
    if year in taken:
        raise InputError(f"{year} stands in two rows.", f"År {year} står på två rader.")
    return year

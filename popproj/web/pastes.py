"""Working pastes into a grid's rows, together with what was typed before the grid could show them.

A paste is an edit like any other: the browser records its text at once, with the rows that it met. Until the grid shows
the result, each later edit of the grid carries the paste along, and what the user has changed since is laid on top.
"""

from collections.abc import Callable, Sequence

from pydantic import BaseModel, Field, ValidationError

from popproj.errors import InputError
from popproj.intake.plans.lines import pasted_lines
from popproj.text import Text
from popproj.web.placing import Pasted, Placed, Rows, is_filled

MOST_ROWS = 280
Paster = Callable[[Rows, Pasted], Placed]


class Paste(BaseModel):
    rows: Rows = Field(max_length=1000)
    """As the grid showed them."""
    row: int = Field(ge=0, le=1000)
    column: str
    text: str


class Unread(BaseModel):
    """See `record` in `assets/grids.js`."""

    turn: int = Field(ge=0, lt=2**53)
    """Comes back with the rows, so that the grid can tell whether they hold its last edit."""
    pastes: list[Paste] = Field(min_length=1, max_length=100)


def read_unread(text: str) -> Unread:
    try:
        return Unread.model_validate_json(text)
    except ValidationError:
        raise InputError("The paste could not be read.", "Det inklistrade gick inte att läsa.") from None


def with_pastes(unread: Unread, shown: Rows, columns: Sequence[str], place: Paster) -> tuple[Rows, list[Text]]:
    """`shown` are the grid's rows now. A paste that is refused changes nothing, and the other edits stand."""
    rows = seen = unread.pastes[0].rows
    notices = []
    for number, paste in enumerate(unread.pastes):
        rows = _with_typing(rows, seen, paste.rows, columns)
        seen = paste.rows
        try:
            placed = _placed(rows, paste, columns, place)
        except InputError as error:
            notices.append(Text(f"Nothing was pasted. {error.text.en}", f"Inget klistrades in. {error.text.sv}"))
            continue
        # A new row must not get the id of a row that the paste dropped, since that may still be typed in.
        taken = {row.get("id") for row in (*rows, *seen)}
        free = (name for at in range(len(taken) + len(placed.rows)) if (name := f"pasted{number}-{at}") not in taken)
        rows = [row if "id" in row else {**row, "id": next(free)} for row in placed.rows]
        notices += placed.notices
    return _with_typing(rows, seen, shown, columns), notices


def _placed(rows: Rows, paste: Paste, columns: Sequence[str], place: Paster) -> Placed:
    onwards = list(columns[columns.index(paste.column) :]) if paste.column in columns else []
    placed = place([dict(row) for row in rows], Pasted(pasted_lines(paste.text), min(paste.row, len(rows)), onwards))
    if len(placed.rows) > max(MOST_ROWS, len(rows)):
        raise InputError(f"A table has at most {MOST_ROWS} rows.", f"En tabell har högst {MOST_ROWS} rader.")
    return placed


def _with_typing(rows: Rows, before: Rows, after: Rows, columns: Sequence[str]) -> Rows:
    """`rows` with the changes that lie between `before` and `after`. A row that was typed in is never dropped."""
    earlier = {row.get("id"): row for row in before}
    removed = earlier.keys() - {row.get("id") for row in after}
    merged = {row.get("id"): dict(row) for row in rows if row.get("id") not in removed}
    for row in after:
        was = earlier.get(row.get("id"), {})
        changes = {column: row.get(column, "") for column in columns if row.get(column, "") != was.get(column, "")}
        if row.get("id") in merged:
            merged[row.get("id")] |= changes
        elif is_filled(changes):
            merged[row.get("id")] = dict(row)
    return list(merged.values())

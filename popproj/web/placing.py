"""Where pasted cells go in each table, and which of its old rows give way."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from popproj.errors import InputError
from popproj.intake.plans import by_year, dwellings, moves
from popproj.intake.plans.lines import Line, Reading
from popproj.intake.plans.services import NEEDED, pasted_services
from popproj.scenarios.service_table import service_key
from popproj.text import Language, Text

Rows = list[dict[str, str]]
_OF_WHOLE_SERVICE = ("cost_per_user", "capacity", "users")
_REPLACED = Text(
    "The paste replaced earlier rows. The browser's Back button returns to what you had.",
    "Det inklistrade ersatte tidigare rader. Webbläsarens bakåtknapp tar dig till det du hade.",
)


class Pasted(NamedTuple):
    lines: list[Line]
    row: int
    """The place of the row that was pasted into."""
    columns: list[str]
    """The table's, from the one that was pasted into."""


class Placed(NamedTuple):
    rows: Rows
    """A row that goes on keeps its id, and a new one has none."""
    notices: list[Text]


def is_filled(row: Mapping[str, str], besides: str = "id") -> bool:
    return any(text for column, text in row.items() if column not in ("id", besides))


def levels(language: Language, rows: Rows, pasted: Pasted) -> Placed:
    reading = by_year.pasted_by_year(pasted.lines, pasted.columns, by_year.LEVELS, language)
    return _by_key(rows, reading, pasted.row, "year", reading.columns)


def labelled(headings: Mapping[str, Text], language: Language, rows: Rows, pasted: Pasted) -> Placed:
    """For any table whose first column is the year or the age."""
    reading = by_year.pasted_by_year(pasted.lines, pasted.columns, by_year.vocabulary_of(headings), language)
    return _by_key(rows, reading, pasted.row, next(iter(headings)), reading.columns)


def programme(first_year: int, language: Language, rows: Rows, pasted: Pasted) -> Placed:
    reading = dwellings.pasted_programme(pasted.lines, pasted.columns, first_year, language)
    return _by_key(rows, reading, pasted.row, "year", dwellings.COUNTS)


def flows(names: Sequence[str], language: Language, rows: Rows, pasted: Pasted) -> Placed:
    reading = by_year.pasted_by_year(pasted.lines, pasted.columns, moves.flow_vocabulary(names), language)
    return _by_key(rows, reading, pasted.row, "year", reading.columns)


def events(rows: Rows, pasted: Pasted) -> Placed:
    return listed(rows, moves.pasted_events(pasted.lines, pasted.columns), pasted.row)


def listed(rows: Rows, reading: Reading, first: int) -> Placed:
    """A list with headings takes the place of the table's rows, unless it is pasted below them."""
    _check_not_empty(reading)
    notices = [*reading.doubts, *reading.notes]
    new = list(filter(is_filled, reading.rows)) if reading.is_headed else reading.rows
    if not reading.is_headed or not any(map(is_filled, rows[first:])):
        return Placed(_cell_by_cell(rows, new, first), notices)
    emptied = [{"id": row["id"]} if "id" in row else {} for row in rows[: len(new)]]
    return Placed(_cell_by_cell(emptied, new, 0), [*notices, _REPLACED])


def services(rows: Rows, pasted: Pasted) -> Placed:
    reading = pasted_services(pasted.lines, pasted.columns)
    _check_not_empty(reading)
    first = pasted.row
    has_whole_rows = set(NEEDED) <= set(reading.columns)
    is_below = not any(map(is_filled, rows[first:]))
    if "service" in reading.columns:
        above = rows[first - 1 : first] if first and not reading.is_headed else []
        _fill_names([*above, *reading.rows])
    if has_whole_rows and reading.is_headed and is_below:
        placed = _in_place_of(rows, reading.rows, _names(reading.rows))
    elif has_whole_rows and (reading.is_headed or (first == 0 and len(reading.rows) > 1)):
        placed = _in_place_of(rows, reading.rows, _names(rows))
    elif reading.is_headed and "service" in reading.columns:
        placed = Placed(_by_name(rows, reading.rows), [])
    elif has_whole_rows:
        placed = _over_rows(rows, reading.rows, first)
    else:
        placed = Placed(_cell_by_cell(rows, reading.rows, first), [])
    _fill_names(placed.rows)
    return Placed(placed.rows, [*reading.doubts, *reading.notes, *placed.notices])


def _check_not_empty(reading: Reading) -> None:
    if not reading.rows or not reading.columns:
        causes = [Text("No figures for this table were found.", "Inga tal för den här tabellen hittades.")]
        causes += reading.doubts
        raise InputError(" ".join(cause.en for cause in causes), " ".join(cause.sv for cause in causes))


def _cell_by_cell(rows: Rows, new: Rows, first: int) -> Rows:
    rows += [{} for _ in range(first + len(new) - len(rows))]
    for row, cells in zip(rows[first:], new, strict=False):
        row.update(cells)
    return rows


def _by_key(rows: Rows, reading: Reading, first: int, key: str, replaced: Sequence[str]) -> Placed:
    """Cells that come with their years take the place of the `replaced` columns. Other columns keep their own years."""
    _check_not_empty(reading)
    notices = [*reading.doubts, *reading.notes]
    if key not in reading.columns or (reading.columns == [key] and not reading.is_headed):
        return Placed(_cell_by_cell(rows, reading.rows, first), notices)
    new = [row for row in reading.rows if is_filled(row)]
    if not any(is_filled(row, key) for row in new):
        _check_not_empty(Reading([], doubts=reading.doubts))
    if reading.is_headed and any(is_filled(row, key) for row in rows[first:]):
        first = 0
    end = len(rows) if reading.is_headed or len(new) > 1 else first + 1
    years = {row.get(key) for row in new}
    heirs = {}
    kept = []
    for place, row in enumerate(rows):
        is_covered = first <= place < end
        rest = {column: text for column, text in row.items() if column == key or column not in replaced}
        if row.get(key) in years and row.get(key) not in heirs:
            heirs[row.get(key)] = rest
        elif not is_covered:
            kept.append(row)
        else:
            kept += [rest] * is_filled(rest, key)
            notices += [_REPLACED] * any(row.get(column) for column in replaced if column != key)
    result = [row for row in kept if is_filled(row)] + [heirs.pop(row.get(key), {}) | row for row in new]
    if all(row.get(key, "").isdecimal() and len(row[key]) < 5 for row in result):
        result.sort(key=lambda row: int(row[key]))
    return Placed(result, notices)


def _name(row: Mapping[str, str]) -> str:
    return service_key(row.get("service", "")).casefold()


def _names(rows: Iterable[Mapping[str, str]]) -> set[str]:
    return set(map(_name, rows))


def _fill_names(rows: Rows) -> None:
    """A row without a name continues the service above it."""
    name = ""
    for row in filter(is_filled, rows):
        name = row.get("service") or name
        row["service"] = name


def _in_place_of(rows: Rows, new: Rows, names: set[str]) -> Placed:
    """The new rows come last, and the services with these names go."""

    def identity(row: Mapping[str, str]) -> tuple[str, ...]:
        return _name(row), row.get("sex", ""), row.get("ages", "")

    old = list(filter(is_filled, rows))
    ids = {identity(row): {"id": row["id"]} for row in old if _name(row) in names and "id" in row}
    kept = [row for row in old if _name(row) not in names]
    added = [ids.pop(identity(row), {}) | row for row in new if is_filled(row)]
    return Placed(kept + added, [_REPLACED] * (len(kept) < len(old)))


def _over_rows(rows: Rows, new: Rows, first: int) -> Placed:
    """A row that gets another service keeps nothing of the old one, which goes whole if that was its first row."""
    end = first + len(new)
    gone = _names(filter(is_filled, rows[first:end])) - _names(rows[:first]) - _names(new)
    notices = []
    for place, cells in zip(range(first, len(rows)), new, strict=False):
        if is_filled(rows[place]) and _name(rows[place]) != _name(cells):
            rows[place] = {column: text for column, text in rows[place].items() if column == "id"}
            notices = [_REPLACED]
    rows = _cell_by_cell(rows, new, first)
    return Placed(rows[:end] + [row for row in rows[end:] if _name(row) not in gone], notices)


def _by_name(rows: Rows, new: Rows) -> Rows:
    """Some columns for services that the table has. Any other service is added, and its empty cells get marked."""
    old = list(filter(is_filled, rows))
    added = []
    for cells in new:
        service = [row for row in old if _name(row) == _name(cells)]
        which = {column: _plain(cells[column]) for column in ("sex", "ages") if cells.get(column)}
        meant = [row for row in service if all(_plain(row.get(column, "")) == text for column, text in which.items())]
        if not meant:
            added.append(cells)
            continue
        for column in (column for column in ("use_rate", *_OF_WHOLE_SERVICE) if cells.get(column)):
            is_once = column in _OF_WHOLE_SERVICE and not which
            for row in meant:
                row[column] = "" if is_once and row is not meant[0] else cells[column]
    return old + added


def _plain(text: str) -> str:
    return text.casefold().replace("–", "-").replace(" ", "").removesuffix("år").removesuffix("years")

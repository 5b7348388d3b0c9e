"""An assumption model's settings as boxes and tables of text, and the way back from those to a scenario."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from popproj.errors import InputError
from popproj.formatting import COUNT, TWO_DECIMALS
from popproj.model.baseline import LAST_YEAR, Baseline
from popproj.scenarios.advanced import find
from popproj.scenarios.advanced.curves import AXIS_LABELS, Axis, Curves, Series, series
from popproj.scenarios.advanced.model import Inputs, Model
from popproj.scenarios.advanced.setting import OLDEST, Setting, Value, shown
from popproj.scenarios.describe import origin_of
from popproj.scenarios.levels import MOST_POINTS
from popproj.scenarios.projecting import assumptions_of, inputs_of, last_year
from popproj.scenarios.scenario import Scenario
from popproj.text import Language, Text
from popproj.typed_numbers import parse_number, parse_whole, write_number

INTRODUCTION = Text(
    "The models behind SCB's three headline assumptions. Each starts at the projection's own values, and the sliders "
    "move on from what the models give.",
    "Modellerna bakom SCB:s tre huvudantaganden. Var och en börjar på framskrivningens egna värden, och reglagen "
    "utgår från det som modellerna ger.",
)
AT = "at"
"""The key of a table's first column, which has the year or the age."""
MOST_ROWS = 300
_AXES: dict[str, Axis] = {"levels": "year", "ages": "age", "age groups": "age"}
_AGE_LABELS = {
    "ages": re.compile(r"([0-9]+)\+? ?(?:years?|år)?"),
    "age groups": re.compile(r"([0-9]+) ?(?:\+|[-–] ?[0-9w]*)? ?(?:years?|år)?"),
}
"""Ages as they stand in a spreadsheet from SCB: `65 år`, `100+`, and for a group `65–69`."""

Row = Mapping[str, object]


class CellErrors(InputError):
    """What is wrong in a table, by row index and column key. The message is that of the first cell."""

    def __init__(self, cells: Mapping[tuple[int, str], Text]) -> None:
        (row, _), cause = next(iter(cells.items()))
        super().__init__(f"Row {row + 1}: {cause.en}", f"Rad {row + 1}: {cause.sv}")
        self.cells = cells


@dataclass(frozen=True)
class Field:
    key: str
    label: Text
    unit: Text
    help: Text
    folded: bool
    """Whether few users need it."""
    given: bool
    """Whether the user has changed it."""
    origin: Text


@dataclass(frozen=True)
class Box(Field):
    kind: Literal["number", "text"]
    value: Value | None

    def text(self, language: Language) -> str:
        return shown(self.value, language)


class Column(NamedTuple):
    key: str
    label: Text
    points: Mapping[int, float]


@dataclass(frozen=True)
class Table(Field):
    by: Axis
    columns: tuple[Column, ...]
    chart: Curves

    @property
    def by_label(self) -> Text:
        return AXIS_LABELS[self.by]

    def rows(self, language: Language) -> list[dict[str, str]]:
        """A cell is empty where its column has no point."""
        return [
            {AT: str(at)}
            | {key: write_number(points[at], language) if at in points else "" for key, _, points in self.columns}
            for at in sorted({at for column in self.columns for at in column.points})
        ]


class Form(NamedTuple):
    model: Model
    in_use: bool
    boxes: list[Box]
    tables: list[Table]
    shortcuts: list[tuple[Text, Mapping[str, Value]]]


def form_of(baseline: Baseline, scenario: Scenario, model_key: str) -> Form:
    model = find(model_key)[0]
    inputs = inputs_of(baseline, scenario, model)
    years = last_year(baseline, scenario) - baseline.base_year
    return Form(
        model,
        model in scenario.advanced.models,
        [_box(inputs, setting) for setting in inputs.settings.values() if setting.kind not in _AXES],
        [_table(inputs, key, settings, years) for key, settings in _tables(inputs).items()],
        model.shortcuts(baseline),
    )


def with_settings(baseline: Baseline, scenario: Scenario, settings: Mapping[str, object]) -> Scenario:
    """The scenario with advanced settings changed, or taken away by None, once it is known to run."""
    changed = scenario.changed(advanced=scenario.advanced.changed(settings))
    assumptions_of(baseline, changed)
    return changed


def with_box(baseline: Baseline, scenario: Scenario, key: str, typed: object, language: Language) -> Scenario:
    """An empty box, or the projection's own value, takes the setting away."""
    inputs = inputs_of(baseline, scenario, find(key)[0])
    if key not in inputs.settings:
        raise _missing(key)
    setting = inputs.settings[key]
    value = None if _is_empty(typed) else setting.checked(typed, language)
    if value == inputs.value(key):
        return scenario
    return with_settings(baseline, scenario, {key: None if value == setting.default else value})


def with_table(baseline: Baseline, scenario: Scenario, key: str, rows: Sequence[Row], language: Language) -> Scenario:
    """Only the columns that were edited change. One that is emptied goes back to the projection's own values."""
    inputs = inputs_of(baseline, scenario, find(key.partition(":")[0])[0])
    if key not in _tables(inputs):
        raise _missing(key)
    settings = _tables(inputs)[key]
    changes = dict[str, object]()
    for setting, points in zip(settings, _read(baseline, settings, rows, language), strict=True):
        if points != _points(baseline, setting, inputs.value(setting.key)):
            is_own = not points or points == _points(baseline, setting, setting.default)
            changes[setting.key] = None if is_own else points
    return with_settings(baseline, scenario, changes)


def _missing(key: str) -> InputError:
    return InputError(f"There is no advanced setting {key[:40]!r}.", f"Det finns ingen inställning {key[:40]!r}.")


def _is_empty(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def _box(inputs: Inputs, setting: Setting) -> Box:
    key = setting.key
    given = setting.key in inputs.given
    kind: Literal["number", "text"] = "text" if setting.kind == "text" else "number"
    origin = origin_of(setting, given)
    return Box(key, setting.label, setting.unit, setting.help, setting.folded, given, origin, kind, inputs.value(key))


def _tables(inputs: Inputs) -> dict[str, list[Setting]]:
    """The settings of each table, by a key of the form `model:table`."""
    tables: dict[str, list[Setting]] = {}
    for setting in inputs.settings.values():
        if setting.kind in _AXES:
            name = setting.place.table if setting.place else setting.key
            tables.setdefault(f"{find(setting.key)[0].key}:{name}", []).append(setting)
    return tables


def _table(inputs: Inputs, key: str, settings: Sequence[Setting], years: int) -> Table:
    first = settings[0]
    given = any(setting.key in inputs.given for setting in settings)
    title = first.place.title if first.place else first.label
    by = _AXES[first.kind]
    columns = tuple(
        Column(s.key, s.place.column if s.place else s.label, _points(inputs.baseline, s, inputs.value(s.key)))
        for s in settings
    )
    curves = [_curve(inputs, column, years) for column in columns if column.points]
    chart = Curves(key, title, first.unit, COUNT if first.measured_in.size == "count" else TWO_DECIMALS, by, curves)
    # The columns of one table can differ in status, and the table claims no more than the weakest.
    weakest = next((setting for setting in settings if setting.status == "estimated"), first)
    return Table(key, title, first.unit, first.help, first.folded, given, origin_of(weakest, given), by, columns, chart)


def _points(baseline: Baseline, setting: Setting, value: Value | None) -> dict[int, float]:
    """One number for all years or ages is a single point at the first of them."""
    if value is None or isinstance(value, str):
        return {}
    return (
        dict(value) if isinstance(value, tuple) else {baseline.base_year + 1 if setting.kind == "levels" else 0: value}
    )


def _curve(inputs: Inputs, column: Column, years: int) -> Series:
    kind = inputs.settings[column.key].kind
    first_year = inputs.baseline.base_year + 1
    if kind == "levels":
        return series(column.label, range(first_year, first_year + years), inputs.path(column.key, years))
    if kind == "ages":
        return series(column.label, range(inputs.baseline.open_age + 1), inputs.by_age(column.key))
    return series(column.label, list(column.points), list(column.points.values()))


def _read(
    baseline: Baseline, settings: Sequence[Setting], rows: Sequence[Row], language: Language
) -> list[dict[int, float]]:
    """Each column's points. Every cell is looked at, so that all errors can be marked at once."""
    if len(rows) > MOST_ROWS:
        raise InputError(f"A table has at most {MOST_POINTS} rows.", f"En tabell har högst {MOST_POINTS} rader.")
    columns: list[dict[int, float]] = [{} for _ in settings]
    errors: dict[tuple[int, str], Text] = {}
    taken: set[int] = set()
    for index, row in enumerate(rows):
        if all(_is_empty(row.get(setting.key)) for setting in settings):
            continue
        at = -1
        try:
            at = _year_or_age(baseline, settings[0], row.get(AT), taken)
            taken.add(at)
        except InputError as error:
            errors[index, AT] = error.text
        for setting, points in zip(settings, columns, strict=True):
            try:
                if not _is_empty(cell := row.get(setting.key)):
                    points[at] = setting.in_range(parse_number(cell, setting.measured_in, language))
            except InputError as error:
                errors[index, setting.key] = error.text
    if errors:
        raise CellErrors(errors)
    return columns


def _year_or_age(baseline: Baseline, setting: Setting, cell: object, taken: set[int]) -> int:
    if setting.kind == "levels":
        lowest = 1900 if setting.start is None else baseline.base_year + 1
        highest = LAST_YEAR
        what = Text("a year", "ett år")
    else:
        lowest = 0
        highest = OLDEST
        what = Text("an age", "en ålder")
        if found := _AGE_LABELS[setting.kind].fullmatch(str(cell).strip()):
            cell = found[1]
    at = None if _is_empty(cell) else parse_whole(cell)
    if at is None or not lowest <= at <= highest:
        raise InputError(f"Give {what.en} from {lowest} to {highest}.", f"Ange {what.sv} från {lowest} till {highest}.")
    if at in taken:
        raise InputError(f"{at} stands on two rows.", f"{at} står på två rader.")
    return at

"""Reading a file from start to end: format, layout, roles, contents, tidy table."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from popproj.errors import InputError, Remedy
from popproj.intake.formats.cube import Cube
from popproj.intake.formats.grid import Grid
from popproj.intake.formats.jsonstat import read_json
from popproj.intake.formats.limits import COMMAND_LINE_LIMITS, Limits
from popproj.intake.formats.numbers import DecimalMark
from popproj.intake.formats.opening import Document, open_file
from popproj.intake.formats.pcaxis import read_pcaxis
from popproj.intake.notes import Notes, listing, quote
from popproj.intake.sheets.sheet import read_sheet
from popproj.intake.tidying.birth_years import with_birth_years_named
from popproj.intake.tidying.contents import ANY_MOVES, OtherMeasureError, decide_contents, wanted_measures
from popproj.intake.tidying.counts_only import without_unit_dimension
from popproj.intake.tidying.directions import with_directions_named
from popproj.intake.tidying.forecasts import only_forecast, without_forecast
from popproj.intake.tidying.further_measures import with_origin_in_measure
from popproj.intake.tidying.keyed_frame import encode
from popproj.intake.tidying.of_which_rows import without_of_which
from popproj.intake.tidying.roles import assign_roles
from popproj.intake.tidying.selection import apply_selection, foreign_born_only
from popproj.intake.tidying.table import Table
from popproj.intake.tidying.tidy import tidy
from popproj.intake.vocabulary.measure_names import MEASURES
from popproj.text import Text

_FEW_FIGURES = 20  # A sheet of notes may have a date or a telephone number.


def read_table(
    source: Path | bytes,
    *,
    name: str = "",
    measure: str | None = None,
    limits: Limits = COMMAND_LINE_LIMITS,
    age_bands: bool = False,
    sheet: str | None = None,
    year: int | None = None,
    decimal: DecimalMark | None = None,
    select: Mapping[str, str] | Iterable[tuple[str, str]] | None = None,
    shared: bool = False,
    faults_by_region: bool = False,
    compact: bool = False,
    small_areas: bool = False,
    forecast: bool = False,
) -> Table:
    """Read CSV, text, a workbook, PC-Axis or JSON-stat, or raise an `InputError` with cause, place and remedy.

    Args:
        name: The file's name, for messages and as a last hint of what it holds.
        measure: One of `MEASURES`, or `moves` for any kind of them. It serves where the file does not say
            what it holds. A file that says, and lacks this measure, is refused; other measures are kept.
        age_bands: Accept a table whose finest ages are bands. `age` is then each band's lower end.
        sheet: Which sheet to read, where several hold tables.
        year: The year of a table that gives none.
        decimal: The decimal mark, where figures such as 1,234 leave it open.
        select: One label to keep for each named dimension, where its values cannot be added up.
            The label `*` adds them up.
        shared: The options were given for several files, so a sheet or dimension that this one lacks is no fault.
        faults_by_region: A cell that is no count is told of in `Table.faults`, and the other regions are read.
        compact: Give labels as categories, and ages and years in 16 bits, which takes a third of the memory.
        small_areas: The regions are parts of a municipality, so a code of three digits has not lost a zero,
            and a count may be suppressed as "<5".
        forecast: Where labels tell a forecast from an outcome, read the forecast and not the outcome.
    """
    if measure not in (None, ANY_MOVES, *MEASURES):
        choices = ", ".join((*MEASURES, ANY_MOVES))
        raise InputError(
            f"{quote(str(measure))} is not a measure. Use one of {choices}.",
            f"{quote(str(measure))} är inget mått. Använd något av {choices}.",
        )
    name = name or (source.name if isinstance(source, Path) else "")
    selection = list(select.items() if isinstance(select, Mapping) else select or ())

    def understand(cube: Cube, notes: Notes) -> Table:
        cube = without_unit_dimension(apply_selection(cube, selection, shared, notes), notes)
        cube, forecast_mark = (only_forecast(cube), "") if forecast else without_forecast(cube, notes)
        cube = with_birth_years_named(without_of_which(cube, notes), year, notes)
        if measure == "foreign_born":
            cube = foreign_born_only(cube, notes)
        cube = with_origin_in_measure(with_directions_named(cube, measure))
        roles = assign_roles(cube, small_areas=small_areas)
        contents = decide_contents(cube, roles, measure, name, notes)
        table = tidy(*encode(cube, roles, contents, year, notes), age_bands, wanted_measures(measure))
        table = replace(table if compact else table.widened(), forecast_mark=forecast_mark)
        return (
            replace(table, within=tuple(dict.fromkeys(roles.within)), areas=roles.core["region"].name)
            if roles.within
            else table
        )

    def from_sheet(grid: Grid, notes: Notes) -> Table:
        notes.faults = {} if faults_by_region else None
        return understand(read_sheet(grid, decimal, notes, suppressed=small_areas), notes)

    try:
        opened = open_file(source, limits)
        if isinstance(opened, Document):
            cube, notes = _read_document(opened, limits)
            del opened
            notes.faults = {} if faults_by_region else None
            return understand(cube, notes)
        grids = _wanted_sheets(opened, sheet, shared)
        return _read_sheets(grids, from_sheet)
    except InputError as error:
        prefix = f"{quote(name)[1:-1]}: " if name else ""
        remedy = error.remedy and error.remedy._replace(file=name)
        raise InputError(prefix + error.text.en, prefix + error.text.sv, remedy=remedy) from None


def _format_note(format: Text) -> Text:
    return Text(f"Format: {format.en}.", f"Format: {format.sv}.")


def _read_document(document: Document, limits: Limits) -> tuple[Cube, Notes]:
    notes = Notes()
    if document.is_json:
        cube, format = read_json(document.text, limits)
    else:
        cube = read_pcaxis(document.text, limits, notes)
        format = Text("PC-Axis", "PC-Axis")
    notes.facts.append(_format_note(Text(*(f"{each}, {document.encoding}" for each in format))))
    return cube, notes


def _which_sheet(names: Iterable[str]) -> Remedy:
    return Remedy("sheet", Text("Sheet to read", "Blad att läsa"), {name: Text(name, name) for name in names})


def _wanted_sheets(grids: list[Grid], wanted: str | None, shared: bool) -> list[Grid]:
    found = [grid for grid in grids if wanted is not None and grid.sheet.casefold() == wanted.casefold()]
    if found or wanted is None or shared:
        return found or grids
    if not grids[0].sheet:
        raise InputError(
            "The file is not a workbook, so it has no sheets.", "Filen är ingen arbetsbok och har inga blad."
        )
    names = [grid.sheet for grid in grids]
    raise InputError(
        f"There is no sheet {quote(wanted)}. The sheets are {listing(names)}.",
        f"Det finns inget blad {quote(wanted)}. Bladen är {listing(names)}.",
        remedy=_which_sheet(names),
    )


def _read_sheets(grids: list[Grid], read: Callable[[Grid, Notes], Table]) -> Table:
    """The one sheet that holds a table. If none does, the largest one's fault is the one to tell of."""
    names = listing(grid.sheet for grid in grids)
    faults: list[InputError] = []
    tables: dict[str, Table] = {}
    for grid in sorted(grids, key=lambda grid: -grid.ids.size):
        notes = Notes([_format_note(grid.format)])
        if len(grids) > 1:
            notes.warn(
                f"of the sheets {names}, only {quote(grid.sheet)} is read.",
                f"av bladen {names} läses bara {quote(grid.sheet)}.",
            )
        try:
            tables[grid.sheet] = read(grid, notes)
        except InputError as error:
            if len(grids) == 1:
                raise
            sheet = quote(grid.sheet)
            remedy = error.remedy or _which_sheet(each.sheet for each in grids)
            faults.append(
                InputError(f"Sheet {sheet}: {error.text.en}", f"Blad {sheet}: {error.text.sv}", remedy=remedy)
            )
            # A small summary must not be read in place of a large table that has a fault.
            if not tables and grid.figures().sum() > _FEW_FIGURES and not isinstance(error, OtherMeasureError):
                raise faults[-1] from None
    if not tables:
        raise faults[0]
    if len(tables) > 1:
        raise InputError(
            f"Several sheets hold a table: {listing(tables)}. Save the one to read in a file of its own.",
            f"Flera blad innehåller en tabell: {listing(tables)}. Spara den som ska läsas i en egen fil.",
            remedy=_which_sheet(tables),
        )
    return tables.popitem()[1]

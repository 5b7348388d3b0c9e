"""Reading a file from start to end: format, layout, roles, contents, tidy table."""

from collections.abc import Callable, Mapping
from pathlib import Path

from popproj.errors import InputError
from popproj.intake.formats.cube import Cube
from popproj.intake.formats.files import Document, open_file
from popproj.intake.formats.grid import Grid
from popproj.intake.formats.jsonstat import read_json
from popproj.intake.formats.limits import COMMAND_LINE_LIMITS, Limits
from popproj.intake.formats.numbers import DecimalMark
from popproj.intake.formats.pcaxis import read_pcaxis
from popproj.intake.notes import Notes, listing, quote
from popproj.intake.sheets.sheet import read_sheet
from popproj.intake.tidying.coding import encode
from popproj.intake.tidying.contents import ANY_MOVES, decide_contents
from popproj.intake.tidying.roles import apply_selection, assign_roles
from popproj.intake.tidying.table import Table
from popproj.intake.tidying.tidy import tidy
from popproj.intake.vocabulary.measures import MEASURES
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
    select: Mapping[str, str] | None = None,
) -> Table:
    """Read CSV, text, xlsx, PC-Axis or JSON-stat, or raise an `InputError` with cause, place and remedy.

    Args:
        name: The file's name, for messages and as a last hint of what it holds.
        measure: One of `MEASURES`, or `moves` for any kind of them. It serves where the file does not say
            what it holds. A file that says, and lacks this measure, is refused; other measures are kept.
        age_bands: Accept a table whose finest ages are bands. `age` is then each band's lower end.
        sheet: Which sheet to read, where several hold tables.
        year: The year of a table that gives none.
        decimal: The decimal mark, where figures such as 1,234 leave it open.
        select: One label to keep for each named dimension, where its values cannot be added up.
    """
    if measure not in (None, ANY_MOVES, *MEASURES):
        choices = ", ".join((*MEASURES, ANY_MOVES))
        raise InputError(
            f"{quote(str(measure))} is not a measure. Use one of {choices}.",
            f"{quote(str(measure))} är inget mått. Använd något av {choices}.",
        )
    name = name or (source.name if isinstance(source, Path) else "")

    def understand(cube: Cube, notes: Notes) -> Table:
        cube = apply_selection(cube, select or {}, notes)
        roles = assign_roles(cube)
        contents = decide_contents(cube, roles, measure, name, notes)
        return tidy(*encode(cube, roles, contents, year, notes), keep_bands=age_bands)

    try:
        opened = open_file(source, limits)
        if isinstance(opened, Document):
            cube, notes = _read_document(opened, limits)
            del opened
            return understand(cube, notes)
        return _read_sheets(opened, sheet, lambda grid, notes: understand(read_sheet(grid, decimal, notes), notes))
    except InputError as error:
        prefix = f"{quote(name)[1:-1]}: " if name else ""
        raise InputError(prefix + error.text.en, prefix + error.text.sv) from None


def _opening_notes(format: Text) -> Notes:
    return Notes([Text(f"Format: {format.en}.", f"Format: {format.sv}.")])


def _read_document(document: Document, limits: Limits) -> tuple[Cube, Notes]:
    if document.is_json:
        cube, format = read_json(document.text, limits)
    else:
        cube, format = read_pcaxis(document.text, limits), Text("PC-Axis", "PC-Axis")
    return cube, _opening_notes(Text(*(f"{each}, {document.encoding}" for each in format)))


def _read_sheets(grids: list[Grid], wanted: str | None, read: Callable[[Grid, Notes], Table]) -> Table:
    """The one sheet that holds a table. If none does, the largest one's fault is the one to tell of."""
    names = listing(grid.sheet for grid in grids)
    if wanted is not None:
        grids = [grid for grid in grids if grid.sheet.casefold() == wanted.casefold()]
        if not grids:
            raise InputError(
                f"There is no sheet {quote(wanted)}. The sheets are {names}.",
                f"Det finns inget blad {quote(wanted)}. Bladen är {names}.",
            )
    tables: dict[str, Table] = {}
    for grid in sorted(grids, key=lambda grid: -grid.ids.size):
        notes = _opening_notes(grid.format)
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
            # A small summary must not be read in place of a large table that has a fault.
            if not tables and grid.figures().sum() > _FEW_FIGURES:
                sheet = quote(grid.sheet)
                raise InputError(f"Sheet {sheet}: {error.text.en}", f"Blad {sheet}: {error.text.sv}") from None
    if len(tables) != 1:
        raise InputError(
            f"Exactly one sheet must hold a table, but {len(tables)} of {names} do. Save the table in a file "
            "of its own, or choose its sheet with --sheet.",
            f"Precis ett blad ska innehålla en tabell, men {len(tables)} av {names} gör det. Spara tabellen i en "
            "egen fil, eller välj dess blad med --sheet.",
        )
    return tables.popitem()[1]

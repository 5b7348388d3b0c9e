"""`popproj read`: what the reader makes of a file."""

import io
import sys
from pathlib import Path
from typing import Annotated

import typer

from popproj.cli.reading_options import Decimal, Flags, Measure, Select, Sheet, Year
from popproj.intake import read_table

_FORMULA_SIGNS = ("=", "+", "-", "@")


def command(
    file: Annotated[Path, typer.Argument(help="CSV, text, Excel, PC-Axis or JSON-stat.")],
    measure: Measure = None,
    region: Annotated[str | None, typer.Option(help="Print this region only, by code or name.")] = None,
    year: Year = None,
    sheet: Sheet = None,
    decimal: Decimal = None,
    select: Select = None,
) -> None:
    """Print a table from SCB as tidy CSV, and what was understood of it."""
    flags = Flags([file], measure=measure, sheet=sheet, year=year, decimal=decimal, select=select)
    with flags.as_remedies():
        table = read_table(file, age_bands=True, **flags.of(file)._asdict())
        cells = table.as_frame(region)
    for note in table.notes:
        print(note.en, file=sys.stderr)

    # An apostrophe keeps a spreadsheet from running a region's name as a formula.
    guarded = {each.label: "'" + each.label for each in table.regions if each.label.startswith(_FORMULA_SIGNS)}
    if guarded:
        cells = cells.assign(region=cells["region"].map(lambda label: guarded.get(label, label)))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    cells.to_csv(sys.stdout, index=False, float_format="%.15g", lineterminator="\n")

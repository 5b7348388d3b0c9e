"""`popproj forecast`"""

from pathlib import Path
from typing import Annotated

import typer

from popproj.baselines.catalogue import load_baseline
from popproj.baselines.file import save_baseline
from popproj.baselines.forecast import build_forecast, read_forecast
from popproj.cli.reading_options import Decimal, Flags, Select, Sheet, Year
from popproj.errors import InputError


def command(
    file: Annotated[Path, typer.Argument(help="The population by year: by sex and age, in age groups, or as totals.")],
    area: Annotated[
        str, typer.Option(metavar="BASELINE", help="The place that it is for: a municipality or county, or a file.")
    ],
    output: Annotated[Path, typer.Option("--output", "-o", help="The baseline file, gzipped if it ends in .gz.")],
    region: Annotated[str | None, typer.Option(metavar="NAME", help="The area's code or name in the file.")] = None,
    base_year: Annotated[
        int | None, typer.Option(metavar="YEAR", help="The last year that was known when the forecast was made.")
    ] = None,
    select: Select = None,
    sheet: Sheet = None,
    year: Year = None,
    decimal: Decimal = None,
) -> None:
    """Turn a forecast that you already have into a baseline that gives its figures, with moves as the difference."""
    if output.resolve() in (file.resolve(), Path(area).resolve()):
        raise InputError(f"{output} is one of the files to read. Give the baseline another name.")
    own = load_baseline(area)
    flags = Flags([file], select=select, sheet=sheet, year=year, decimal=decimal)
    with flags.as_remedies():
        read = read_forecast(file, options=flags.of(file))
        flags.check_used([read.table])
        forecast = build_forecast(read, own, region, base_year)
    save_baseline(forecast.baseline, output)
    for note in (*forecast.facts, *forecast.warnings):
        typer.echo(note.en, err=True)
    typer.echo(f"Wrote {output}: {forecast.baseline.title.en}.", err=True)

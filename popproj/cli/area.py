"""`popproj area`"""

from pathlib import Path
from typing import Annotated

import typer

from popproj.baselines.area import KINDS, build_area, read_file
from popproj.baselines.file import save_baseline
from popproj.cli.reading_options import Decimal, Flags, Measure, Select, Sheet, Year
from popproj.errors import InputError
from popproj.scenarios.describe import STATUS
from popproj.scenarios.projecting import project

_Files = list[Path] | None


def command(
    population: Annotated[
        list[Path],
        typer.Option(metavar="FILE", help="Population by sex and single age, for two years or more. May be repeated."),
    ],
    output: Annotated[Path, typer.Option("--output", "-o", help="The baseline file; gzipped if it ends in .gz.")],
    births: Annotated[_Files, typer.Option(metavar="FILE", help="Births, best by the mother's age.")] = None,
    deaths: Annotated[_Files, typer.Option(metavar="FILE", help="Deaths, best by sex and age.")] = None,
    moves: Annotated[_Files, typer.Option(metavar="FILE", help="Moves in and out, best by sex and age.")] = None,
    region: Annotated[
        str | None, typer.Option(metavar="NAME", help="The area's code or name, if the files have several or none.")
    ] = None,
    base_year: Annotated[
        int | None, typer.Option(metavar="YEAR", help="The year to start from; without it, the files' last.")
    ] = None,
    select: Select = None,
    sheet: Sheet = None,
    measure: Measure = None,
    year: Year = None,
    decimal: Decimal = None,
) -> None:
    """Build a baseline for a municipality, a county or any other area, from files of its population.

    The last five options apply to every file that they fit. FILE:VALUE, as in --year old.csv:2023, is for one file.
    """
    given = [
        (kind, path)
        for kind, paths in zip(KINDS, (population, births, deaths, moves), strict=True)
        for path in paths or ()
    ]
    if any(path.resolve() == output.resolve() for _, path in given):
        raise InputError(f"{output} is one of the files to read. Give the baseline another name.")
    flags = Flags([path for _, path in given], select=select, sheet=sheet, measure=measure, year=year, decimal=decimal)
    with flags.as_remedies():
        files = [read_file(kind, path, options=flags.of(path)) for kind, path in given]
    flags.check_used(file.table for file in files)
    for line in dict.fromkeys(f"{file.name}: {note.en}" for file in files for note in file.table.warnings):
        _say(line)
    baseline, facts, warnings = build_area(files, region, base_year)
    for source in baseline.sources:
        _say(f"{source.input.en} ({STATUS[source.status].en.lower()}): {source.source.en}")
    for note in (*facts, *warnings):
        _say(note.en)
    save_baseline(baseline, output)
    people = project(baseline).series["population"]
    _say(
        f"Wrote {output}: {baseline.region.en}, your own projection and not SCB's. {people[0]:,.0f} inhabitants in "
        f"{baseline.base_year}, and {people[10]:,.0f} in {baseline.base_year + 10}."
    )


def _say(message: str) -> None:
    typer.echo(message, err=True)

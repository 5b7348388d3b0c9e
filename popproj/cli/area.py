"""`popproj area`"""

import re
import sys
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from popproj.baselines.area import KINDS, Area, AreaFile, build_area, build_areas, read_file, regions_in
from popproj.baselines.file import save_baseline
from popproj.cli.reading_options import Decimal, Flags, Measure, Select, Sheet, Year
from popproj.errors import InputError
from popproj.intake import Region
from popproj.intake.notes import listing, quote
from popproj.intake.vocabulary.labels import fold
from popproj.scenarios.describe import STATUS
from popproj.scenarios.projecting import project

_Files = list[Path] | None
_ALL = "all"


def command(
    population: Annotated[
        list[Path],
        typer.Option(metavar="FILE", help="Population by age, best by sex for eleven years. May be repeated."),
    ],
    output: Annotated[
        Path,
        typer.Option("--output", "-o", help="The baseline file, gzipped if it ends in .gz; a folder for --region all."),
    ],
    births: Annotated[_Files, typer.Option(metavar="FILE", help="Births, best by the mother's age.")] = None,
    deaths: Annotated[_Files, typer.Option(metavar="FILE", help="Deaths, best by sex and age.")] = None,
    moves: Annotated[_Files, typer.Option(metavar="FILE", help="Moves in and out, best by sex and age.")] = None,
    totals: Annotated[_Files, typer.Option(metavar="FILE", help="The total population, for 21 years or more.")] = None,
    built: Annotated[_Files, typer.Option(metavar="FILE", help="Completed dwellings by year.")] = None,
    foreign_born: Annotated[_Files, typer.Option(metavar="FILE", help="The foreign-born, best by sex and age.")] = None,
    region: Annotated[
        str | None,
        typer.Option(metavar="NAME", help='The area\'s code or name, if the files have several or none; or "all".'),
    ] = None,
    base_year: Annotated[
        int | None, typer.Option(metavar="YEAR", help="The year to start from; without it, the files' last.")
    ] = None,
    years: Annotated[
        str | None,
        typer.Option("--years", metavar="YEARS", help="The years that the rates rest on, such as 2021-2025."),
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
    paths = population, births, deaths, moves, totals, built, foreign_born
    given = [(kind, path) for kind, each in zip(KINDS, paths, strict=True) for path in each or ()]
    if any(path.resolve() == output.resolve() for _, path in given):
        raise InputError(f"{output} is one of the files to read. Give the baseline another name.")
    flags = Flags([path for _, path in given], select=select, sheet=sheet, measure=measure, year=year, decimal=decimal)
    is_all = (region or "").casefold() == _ALL
    with flags.as_remedies():
        files = [
            read_file(kind, path, options=flags.of(path)._replace(faults_by_region=is_all)) for kind, path in given
        ]
        flags.check_used(file.table for file in files)
        if is_all:
            _write_all(files, base_year, years, output)
        else:
            _write_one(build_area(files, region, base_year, years=years), output)


def _write_one(area: Area, output: Path) -> None:
    baseline = area.baseline
    for row in area.understood:
        _say(f"Read {row.measure.en.lower()} for {row.years}, {row.detail.en}: {row.latest:,.0f} in {row.latest_year}.")
    for source in baseline.sources:
        _say(f"{source.input.en} ({STATUS[source.status].en.lower()}): {source.source.en}")
    for note in (*area.facts, *area.warnings):
        _say(note.en)
    save_baseline(baseline, output)
    people = project(baseline).series["population"]
    _say(
        f"Wrote {output}: {baseline.region.en}, your own projection and not SCB's. {people[0]:,.0f} inhabitants in "
        f"{baseline.base_year}, and {people[10]:,.0f} in {baseline.base_year + 10}."
    )


def _write_all(files: Sequence[AreaFile], base_year: int | None, years: str | None, folder: Path) -> None:
    """An area that cannot be built is reported at the end, after all the others are written."""
    areas = build_areas(files, base_year, years=years)
    names = _file_names(regions_in(files))
    folder.mkdir(parents=True, exist_ok=True)
    failures = []
    concerned = defaultdict(list)
    with typer.progressbar(areas, len(names), label=f"Building {len(names)} areas", file=sys.stderr) as bar:
        for region, area in bar:
            try:
                if isinstance(area, InputError):
                    raise area
                save_baseline(area.baseline, folder / names[region])
            except InputError as error:
                earlier = " The file from an earlier run is still there." if (folder / names[region]).exists() else ""
                failures.append(f"{quote(region.label)} is not built: {error}{earlier}")
                continue
            for warning in area.warnings:
                concerned[warning.en].append(region.label)
    for text, labels in concerned.items():
        is_common = len(labels) == len(names) - len(failures) > 1
        _say(text if is_common else f"{listing(labels, len(labels))}: {text}")
    for failure in failures:
        _say(failure)
    _say(f"Wrote {len(names) - len(failures)} of {len(names)} areas to {folder}: your own projections and not SCB's.")
    if failures:
        raise InputError(f"{len(failures)} of the areas could not be built. The causes are listed above.")


def _file_names(regions: Sequence[Region]) -> dict[Region, str]:
    """By code, or else by name in plain letters. Håbo and Habo are two places, so a repeated name gets a number."""
    names: dict[Region, str] = {}
    for region in regions:
        stem = "-".join(re.findall("[A-Za-z0-9]+", region.code or fold(region.name)))[:60] or "area"
        name = f"{stem}.json.gz"
        number = 1
        while name in names.values():
            name = f"{stem}-{(number := number + 1)}.json.gz"
        names[region] = name
    return names


def _say(message: str) -> None:
    typer.echo(message, err=True)

"""`popproj districts`"""

import sys
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Annotated, Literal

import pandas as pd
import typer

from popproj.baselines.districts.figures import DistrictFigures, Subject, write_districts
from popproj.baselines.districts.files import read_files
from popproj.baselines.districts.plan import with_programme_of
from popproj.baselines.districts.projecting import Districts, project_districts
from popproj.charts.district_scene import DistrictScene
from popproj.cli.reading_options import Decimal, Flags, Select, Sheet, Year
from popproj.cli.scenario_options import with_scenario
from popproj.errors import InputError
from popproj.model.baseline import Baseline
from popproj.planning.district_groups import groups_frame
from popproj.planning.school_areas import areas_frame, checked_areas, read_areas_file
from popproj.reports.district_sheets import add_districts
from popproj.reports.parts_tables import as_one_csv, tables_of
from popproj.reports.workbook import workbook
from popproj.resources import write_whole
from popproj.scenarios.describe import caveats
from popproj.scenarios.link import link_to
from popproj.scenarios.projecting import project
from popproj.scenarios.scenario import Scenario

TableName = Literal["summary", "detail", "groups", "areas"]
_File = Path | None


def _file(help_text: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(metavar="FILE", help=help_text)
    return option


@with_scenario
def command(
    baseline: Baseline,
    scenario: Scenario,
    population: Annotated[Path, _file("The districts by age or age group, or a saved districts file.")],
    totals: Annotated[_File, _file("Their total population by year.")] = None,
    built: Annotated[_File, _file("Their completed dwellings by year.")] = None,
    plan: Annotated[_File, _file("Projects with district, year, dwellings and kind.")] = None,
    boundaries: Annotated[_File, _file("GeoJSON, which is kept in a saved districts file.")] = None,
    areas: Annotated[_File, _file("School areas with name, districts, ages and places.")] = None,
    table: Annotated[TableName, typer.Option(help="As in run, by planning group, or by school area.")] = "summary",
    decimals: Annotated[int, typer.Option(min=0, max=12, help="Decimals of a person.")] = 0,
    output: Annotated[_File, typer.Option("--output", "-o", help="A .csv file, or an .xlsx workbook.")] = None,
    save: Annotated[_File, _file("Write all that was read as a districts file, for the dashboard.")] = None,
    sheet: Sheet = None,
    year: Year = None,
    decimal: Decimal = None,
    select: Select = None,
) -> None:
    """Project a municipality's districts, so that they sum to it."""
    if output and output.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"{output}: the output's name must end in .csv or .xlsx.")
    given: dict[Subject, _File] = {"totals": totals, "built": built, "plan": plan, "boundaries": boundaries}
    paths: dict[Subject, Path] = {"population": population, **{key: path for key, path in given.items() if path}}
    flags = Flags(list(paths.values()), sheet=sheet, year=year, decimal=decimal, select=select)
    with flags.as_remedies():
        figures = read_files(baseline, paths, flags.of)
    if areas:
        figures = figures.changed(areas=read_areas_file(areas))
    if figures.plan and scenario.dwellings is not None:
        typer.echo("Note: the plan's sum replaces the scenario's building programme.", err=True)
    projected = project_districts(project(baseline, with_programme_of(figures, scenario)), figures)
    _tell(projected, figures)
    is_workbook = output is not None and output.suffix.lower() == ".xlsx"
    tables = () if is_workbook else _tables(projected, table, decimals)
    texts = as_one_csv(tables)
    if output:
        write_whole(output, _workbook(projected) if is_workbook else b"".join(text.encode() for text in texts))
    if save:
        write_whole(save, write_districts(figures))
    if not output:
        sys.stdout.writelines(texts)


def _workbook(projected: Districts) -> bytes:
    """The municipality's own, with the districts' sheets in it."""
    whole = projected.whole
    rows = projected.figures.areas
    scene = DistrictScene(projected, areas=checked_areas(rows, projected.districts) if rows else ())
    link = link_to(whole.scenario.changed(baseline=whole.baseline.name))
    return workbook([whole], link, labelled=False, add_sheets=partial(add_districts, scene))


def _tell(projected: Districts, figures: DistrictFigures) -> None:
    for subject, checks in figures.checks.items():
        for check in checks:
            typer.echo(f"{figures.sources.get(subject, subject)}: Check: {check.en.removeprefix('Check: ')}", err=True)
    for note in (*caveats(projected.whole), *projected.notes):
        typer.echo(f"Note: {note.en}", err=True)


def _tables(projected: Districts, name: TableName, decimals: int) -> Iterable[pd.DataFrame]:
    if name == "groups":
        return [groups_frame(projected)]
    if name == "areas":
        return [areas_frame(projected, checked_areas(projected.figures.areas, projected.districts))]
    return tables_of(projected.results(), name, decimals)

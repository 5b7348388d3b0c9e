"""`popproj places`"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from popproj.baselines.municipalities.all_places import project_places
from popproj.baselines.municipalities.figures import ROUND
from popproj.baselines.municipalities.texts import ESTIMATED
from popproj.cli.scenario_options import with_scenario_on
from popproj.errors import InputError
from popproj.model.baseline import Baseline
from popproj.reports.parts_tables import ALL_MOVES, PartsTable, as_one_csv, tables_of
from popproj.resources import write_whole
from popproj.scenarios.describe import caveats
from popproj.scenarios.scenario import Scenario


@with_scenario_on(ROUND)
def command(
    _sweden: Baseline,
    scenario: Scenario,
    counties: Annotated[bool, typer.Option("--counties", help="The 21 counties instead.")] = False,
    within: Annotated[str | None, typer.Option(metavar="COUNTY", help="One county, by its code or name.")] = None,
    table: Annotated[PartsTable, typer.Option(help="By year, or by year, birth group, sex and age.")] = "summary",
    decimals: Annotated[int, typer.Option(min=0, max=12, help="Decimals of a person.")] = 0,
    output: Annotated[Path | None, typer.Option("--output", "-o", help="A .csv file.")] = None,
) -> None:
    """Project all municipalities under a scenario for Sweden, so that they sum to it."""
    if output and output.suffix.lower() != ".csv":
        raise InputError(f"{output}: the output's name must end in .csv.")
    projected = project_places(scenario, counties=counties, within=within)
    for caveat in (*caveats(projected.sweden), ESTIMATED):
        typer.echo(f"Note: {caveat.en}", err=True)
    typer.echo(f"Note: {ALL_MOVES}", err=True)
    if scenario.services:
        typer.echo("Note: the services are shown by `popproj run PLACE --table services`.", err=True)
    tables = tables_of(projected.results(), table, decimals)
    texts = as_one_csv(tables)
    if output:
        write_whole(output, b"".join(text.encode() for text in texts))
    else:
        sys.stdout.writelines(texts)

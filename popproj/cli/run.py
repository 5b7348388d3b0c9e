"""`popproj run`"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from popproj.cli.scenario_options import with_scenario
from popproj.errors import InputError
from popproj.model.baseline import Baseline
from popproj.planning.oldest import age_mix_note
from popproj.planning.service_findings import service_finding
from popproj.planning.services import services_of
from popproj.reports.parts_tables import ALL_MOVES
from popproj.reports.tables import TableName, as_csv, table_of
from popproj.reports.workbook import banded_groups, workbook
from popproj.resources import write_whole
from popproj.scenarios.describe import caveats
from popproj.scenarios.link import link_to
from popproj.scenarios.national import whole_of
from popproj.scenarios.projecting import project
from popproj.scenarios.result import Result
from popproj.scenarios.scenario import Scenario
from popproj.scenarios.service_table import sources_of
from popproj.scenarios.uncertainty import simulate


@with_scenario
def command(
    baseline: Baseline,
    scenario: Scenario,
    table: Annotated[
        TableName,
        typer.Option(
            help="By year; by year, birth group, sex and age; by service; by budget group; or a model's own table."
        ),
    ] = "summary",
    decimals: Annotated[
        int, typer.Option(min=0, max=12, help="Decimals of a person. With 0, the parts add up to their totals.")
    ] = 0,
    output: Annotated[Path | None, typer.Option("--output", "-o", help="A .csv file, or an .xlsx workbook.")] = None,
) -> None:
    """Project a baseline under a scenario."""
    if output and output.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"{output}: the output's name must end in .csv or .xlsx.")
    result = project(baseline, scenario)
    for caveat in caveats(result):
        typer.echo(f"Note: {caveat.en}", err=True)
    if table in ("summary", "detail") and whole_of(baseline):
        typer.echo(f"Note: {ALL_MOVES}", err=True)
    if table == "services":
        _tell_of_services(result)
    elif scenario.services and not (output and output.suffix.lower() == ".xlsx"):
        typer.echo("Note: the services are shown with --table services.", err=True)
    if scenario.groups and table != "budget" and not (output and output.suffix.lower() == ".xlsx"):
        typer.echo("Note: the groups are shown with --table budget.", err=True)
    if output is None:
        sys.stdout.write(as_csv(table_of(result, table, decimals)))
    elif output.suffix.lower() == ".csv":
        write_whole(output, as_csv(table_of(result, table, decimals)).encode())
    else:
        link = link_to(scenario.changed(baseline=baseline.name))
        paths = simulate(baseline, scenario, groups=banded_groups(result))
        write_whole(output, workbook([result], link, first=table, decimals=decimals, labelled=False, simulation=paths))


def _tell_of_services(result: Result) -> None:
    """The findings. Random paths take some seconds, so they are drawn only for the chance that places run short."""
    services = services_of(result.baseline, result.scenario.services)
    limited = any(service.capacity is not None for service in services)
    groups = [service.users for service in services]
    simulation = simulate(result.baseline, result.scenario, groups=groups) if limited else None
    if result.scenario.services is None:
        typer.echo("Note: these are national starting values. Give your own with --services FILE.", err=True)
    for service in services:
        typer.echo(service_finding(service, result, "en", simulation), err=True)
        if note := age_mix_note(service, result, "en"):
            typer.echo(f"  {note}", err=True)
        for source in sources_of(service.name, result.scenario.services):
            typer.echo(f"  {source.input.en}: {source.source.en}", err=True)
        if service.warning:
            typer.echo(f"Note: {service.warning.en}", err=True)

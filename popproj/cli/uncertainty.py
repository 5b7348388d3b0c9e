"""`popproj uncertainty`"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from popproj.cli.scenario_options import with_scenario
from popproj.errors import InputError
from popproj.formatting import COUNT
from popproj.model.baseline import Baseline
from popproj.reports.tables import RATE_DECIMALS, as_csv
from popproj.resources import write_whole
from popproj.scenarios.describe import caveats
from popproj.scenarios.measures import SUMMARY
from popproj.scenarios.projecting import project
from popproj.scenarios.scenario import Scenario
from popproj.scenarios.uncertainty import BANDS, MOST_PATHS, SpreadName, past_misses, simulate


@with_scenario
def command(
    baseline: Baseline,
    scenario: Scenario,
    paths: Annotated[int, typer.Option(help=f"The number of random paths, up to {MOST_PATHS}.")] = 1000,
    seed: Annotated[int, typer.Option(help="The same seed gives the same paths.")] = 0,
    spread: Annotated[
        SpreadName,
        typer.Option(help="record: as wide as past errors. scb: SCB's method of 2012, which has proved too narrow."),
    ] = "record",
    output: Annotated[Path | None, typer.Option("--output", "-o", help="A .csv file.")] = None,
) -> None:
    """Give the 80 % and 95 % bands around a scenario."""
    if output and output.suffix.lower() != ".csv":
        raise InputError(f"{output}: the output's name must end in .csv.")
    table = simulate(baseline, scenario, paths, seed, spread=spread).intervals()
    for caveat in caveats(project(baseline, scenario)):
        typer.echo(f"Note: {caveat.en}", err=True)
    if spread == "record" and (misses := past_misses(baseline)):
        typer.echo(f"Note: {misses.sentence.en}", err=True)
    persons = table["measure"].map(lambda measure: SUMMARY[measure].format == COUNT)
    for band in BANDS:
        # Counts and rates share a column, so it holds objects: whole persons are written without a decimal point.
        counts = table[band].round().astype("Int64").astype(object)
        table[band] = counts.where(persons, table[band].round(RATE_DECIMALS))
    if output:
        write_whole(output, as_csv(table).encode())
    else:
        sys.stdout.write(as_csv(table))

"""`popproj follow-up`"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from popproj.baselines.area import read_file
from popproj.baselines.area.kinds import Kind
from popproj.baselines.catalogue import load_baseline
from popproj.cli.reading_options import Decimal, Flags, Measure, Select, Sheet, Year
from popproj.cli.scenario_options import with_scenario
from popproj.errors import InputError
from popproj.model.baseline import Baseline
from popproj.planning.follow_up import follow_up, follow_up_frame, gap_finding
from popproj.planning.outcome import outcome_of_files, outcome_of_later, outcome_warnings
from popproj.reports.tables import as_csv
from popproj.scenarios.projecting import project
from popproj.scenarios.scenario import Scenario

_Files = Annotated[list[Path] | None, typer.Option(metavar="FILE", help="The outcome since the base year.")]


@with_scenario
def command(
    baseline: Baseline,
    scenario: Scenario,
    population: _Files = None,
    births: _Files = None,
    deaths: _Files = None,
    outcome: Annotated[
        str | None, typer.Option(metavar="BASELINE", help="A later baseline of the same area, in place of files.")
    ] = None,
    region: Annotated[str | None, typer.Option(metavar="NAME", help="The area's code or name in the files.")] = None,
    select: Select = None,
    sheet: Sheet = None,
    measure: Measure = None,
    year: Year = None,
    decimal: Decimal = None,
) -> None:
    """Set a projection against what has since been observed. Births, deaths and moves are summed from the base year."""
    paths: dict[Kind, list[Path] | None] = {"population": population, "births": births, "deaths": deaths}
    given = [(kind, path) for kind, each in paths.items() for path in each or ()]
    if given and (outcome or not population):
        raise InputError("Give the outcome either as --outcome, or as --population with any --births and --deaths.")
    observed = outcome_of_later(baseline, load_baseline(outcome)) if outcome else None
    if given:
        flags = Flags(
            [path for _, path in given], select=select, sheet=sheet, measure=measure, year=year, decimal=decimal
        )
        with flags.as_remedies():
            files = [read_file(kind, path, options=flags.of(path)) for kind, path in given]
            flags.check_used(file.table for file in files)
            observed = outcome_of_files(baseline, files, region)
    years = follow_up(project(baseline, scenario), observed)
    for warning in observed.warnings if observed else outcome_warnings(baseline):
        typer.echo(warning.en, err=True)
    if not years:
        raise InputError(
            f"No population after {baseline.base_year}, the base year, is known. Give a later year's with --population."
        )
    typer.echo(gap_finding(years[-1], "en"), err=True)
    table = follow_up_frame(years).round().astype({"projected": int, "observed": int})
    sys.stdout.write(as_csv(table.assign(difference=table["observed"] - table["projected"])))

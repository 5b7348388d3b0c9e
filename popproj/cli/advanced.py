"""`popproj advanced`"""

import csv
import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from popproj.baselines.estimates.mortality import FIRST_AGE, LAST_AGE, Choices, pace_settings, read_counts
from popproj.baselines.estimates.templates import TEMPLATES
from popproj.cli.scenario_options import with_scenario
from popproj.errors import InputError
from popproj.methods.mortality_trend import Method
from popproj.model.baseline import Baseline
from popproj.resources import write_whole
from popproj.scenarios.advanced import MODELS
from popproj.scenarios.advanced.form import with_settings
from popproj.scenarios.advanced.setting import written
from popproj.scenarios.projecting import inputs_of
from popproj.scenarios.scenario import Scenario
from popproj.scenarios.stored import write_scenarios

_File = Path | None


@with_scenario
def command(
    baseline: Baseline,
    scenario: Scenario,
    deaths: Annotated[_File, typer.Option(metavar="FILE", help="Deaths by sex, single age and year.")] = None,
    population: Annotated[_File, typer.Option(metavar="FILE", help="The population that goes with them.")] = None,
    method: Annotated[Method, typer.Option(help="How the fall in death rates is estimated.")] = "lee-carter",
    first_year: Annotated[int | None, typer.Option(help="Of the base period; by default 27 years.")] = None,
    last_year: Annotated[int | None, typer.Option(help="Of the base period; by default the files' last.")] = None,
    first_age: Annotated[int, typer.Option(help="Younger ages share one simple trend.")] = FIRST_AGE,
    last_age: Annotated[int, typer.Option(help="Older ages take this one's pace.")] = LAST_AGE,
    region: Annotated[str, typer.Option(metavar="NAME", help="If those files have several.")] = "",
    origins: Annotated[_File, typer.Option(metavar="FILE", help="Populations of the countries of origin.")] = None,
    marital: Annotated[_File, typer.Option(metavar="FILE", help="Persons and rates by marital status.")] = None,
    template: Annotated[
        Literal["origins", "marital"] | None, typer.Option(help="Print the template for such a file.")
    ] = None,
    output: Annotated[_File, typer.Option("--output", "-o", help="A scenario file to write.")] = None,
) -> None:
    """List the settings of SCB's assumption models, or estimate them from files."""
    if template:
        content = TEMPLATES[template].write(baseline, "en")
        write_whole(output, content) if output else sys.stdout.write(content.decode("utf-8-sig"))
        return
    if (deaths is None) != (population is None):
        raise InputError("--deaths and --population go together.")
    if output and any(path and path.resolve() == output.resolve() for path in (deaths, population, origins, marital)):
        raise InputError(f"{output} is one of the files to read. Give the scenario file another name.")
    settings: dict[str, object] = {}
    if deaths and population:
        tables = [read_counts("deaths", deaths, deaths.name), read_counts("population", population, population.name)]
        for warning in (warning for table in tables for warning in table.warnings):
            typer.echo(warning.en, err=True)
        choices = Choices(method, first_year, last_year, first_age, last_age, region)
        settings |= pace_settings(tables[0], tables[1], choices, deaths.name)
    settings |= _from_template("origins", origins, baseline) | _from_template("marital", marital, baseline)
    scenario = with_settings(baseline, scenario.changed(baseline=baseline.name), settings)
    if output:
        write_whole(output, write_scenarios([scenario]))
    else:
        _list(baseline, scenario)


def _from_template(model: str, path: _File, baseline: Baseline) -> dict[str, object]:
    try:
        return dict(TEMPLATES[model].read(path, baseline, path.name)) if path else {}
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _list(baseline: Baseline, scenario: Scenario) -> None:
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(["model", "setting", "label", "unit", "value", "status", "source"])
    for model in (model for model in MODELS.values() if not model.obstacle(baseline)):
        inputs = inputs_of(baseline, scenario, model)
        for key, setting in inputs.settings.items():
            value = inputs.value(key)
            source = setting.source.en if setting.source else ""
            origin = ("yours", "") if key in inputs.given else (setting.status, source)
            table.writerow(
                [model.key, key, setting.label.en, setting.unit.en, "" if value is None else written(value), *origin]
            )

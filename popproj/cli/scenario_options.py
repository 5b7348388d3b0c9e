"""The BASELINE argument and the SCENARIO flags, which several commands share."""

import inspect
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from popproj.baselines.catalogue import load_baseline
from popproj.baselines.places import find_place, namesakes
from popproj.errors import InputError
from popproj.model.baseline import Baseline
from popproj.planning.services_file import read_services
from popproj.scenarios.advanced.model import ON
from popproj.scenarios.levers import BY_YEAR, FLOWS, LEVERS, PARTS, levels_of, shift_of
from popproj.scenarios.link import ADVANCED, FIELDS
from popproj.scenarios.scenario import Scenario
from popproj.scenarios.stored import LARGEST_FILE, read_scenarios


def _flag(name: str, metavar: str, help_text: str, kind: Any = str) -> inspect.Parameter:
    option = typer.Option(f"--{name.replace('_', '-')}", metavar=metavar, help=help_text)
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=Annotated[kind | None, option]
    )


_BASELINE = inspect.Parameter(
    "baseline",
    inspect.Parameter.POSITIONAL_OR_KEYWORD,
    annotation=Annotated[
        str, typer.Argument(help="A municipality or county, a name from `popproj baselines`, or a file.")
    ],
)
_FLAGS = [
    _flag("variant", "NAME", "The variant to start from; `popproj baselines` lists them."),
    _flag("scenario", "FILE", "A scenario file. Other flags change what it says."),
    _flag("pick", "NAME", "The scenario to take from a file with several; otherwise the first."),
    _flag("until", "YEAR", "The last year, up to 2120."),
    *(
        _flag(name, "LEVELS", f"{lever.label.en} ({lever.unit.en}): one number, or YEAR:LEVEL,YEAR:LEVEL.")
        if lever in BY_YEAR
        else _flag(name, "LEVELS", f"{lever.help.en} Persons a year, or a per cent of its own path such as 50%.")
        if lever in FLOWS
        else _flag(name, "NUMBER", lever.help.en)
        for name, lever in LEVERS.items()
    ),
    _flag("neutral_pace", "growth|past", "What --dwellings is set against; by default what the growth calls for."),
    _flag(
        "event",
        "YEARS:NET:AGES[:NAME]",
        "Net moves in each of some years, as in 2028-2029:1000:20-44. The ages may be workers, students or retirees. "
        "May be repeated.",
        list[str],
    ),
    _flag("services", "FILE", "A table of service, sex, ages, use_rate, cost_per_user, capacity and users."),
    _flag("groups", "AGES", "The budget table's age groups, such as 0,1-5,80-89,90+."),
    _flag("set", "KEY=VALUE", "An advanced setting; `popproj advanced` lists them. May be repeated.", list[str]),
]
_SWEDEN = _flag(
    "sweden", "KEY=VALUE", "For a place, a setting for all Sweden, such as tfr-shift=0.2. May be repeated.", list[str]
)


def with_scenario_on(baseline: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """As `with_scenario`, for a command that always runs on one baseline."""
    return partial(with_scenario, fixed=baseline)


def with_scenario(command: Callable[..., None], fixed: str = "") -> Callable[..., None]:
    """Give a command whose first parameters are a `Baseline` and a `Scenario` the flags that make them."""
    flags = _FLAGS if fixed else [*_FLAGS, _SWEDEN]

    def with_flags(baseline: str = fixed, **options: Any) -> None:
        given = {flag.name: value for flag in flags if (value := options.pop(flag.name)) is not None}
        loaded = load_baseline(baseline)
        _tell_of_namesakes(baseline, loaded)
        scenario = _stored(given.pop("scenario", None), given.pop("pick", None))
        if scenario.made_for_another(loaded):
            typer.echo(f"Note: the scenario was made for {scenario.baseline}; it runs on {loaded.name}.", err=True)
            scenario = scenario.changed(baseline=loaded.name)
        for part in PARTS:
            if shift_of(part).name in given:
                scenario = scenario.without(part)
            elif any(lever.name in given for lever in levels_of(part)):
                scenario = scenario.changed(**{shift_of(part).name: 0})
        if "dwellings" in given:
            given = {"houses": None, "neutral_pace": "growth"} | given
        if "event" in given:
            given["events"] = given.pop("event")
        if path := given.pop("services", None):
            try:
                given["services"] = read_services(Path(path))
            except InputError as error:
                raise InputError(f"{path}: {error}") from None
        pairs = (setting.partition("=") for setting in given.pop("set", ()))
        given["advanced"] = scenario.advanced.changed(
            {key: value or (None if is_set else ON) for key, is_set, value in pairs}
        )
        if settings := given.pop("sweden", None):
            given["sweden"] = _for_sweden(scenario.sweden or Scenario(), settings)
        command(loaded, scenario.changed(**given), **options)

    own = [p.replace(kind=p.KEYWORD_ONLY) for p in list(inspect.signature(command).parameters.values())[2:]]
    parameters = [*([] if fixed else [_BASELINE]), *flags, *own]
    with_flags.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_flags.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    with_flags.__doc__ = command.__doc__
    return with_flags


def _tell_of_namesakes(asked: str, baseline: Baseline) -> None:
    place = find_place(baseline.region_code) if baseline.region_code else None
    if place and asked.casefold() == place.name.casefold():
        for other in namesakes(place):
            typer.echo(f"Note: this is {place.label}, the {place.kind}. For {other.name}, give {other.code}.", err=True)


def _for_sweden(scenario: Scenario, settings: list[str]) -> Scenario:
    """The keys are those of the flags, and those of --set."""
    given = [setting.removeprefix("--").partition("=") for setting in settings]
    pairs = {key: value for key, _, value in given if key != "event"}
    if events := [value for key, _, value in given if key == "event"]:
        scenario = scenario.changed(events=events)
    advanced = {key.removeprefix(ADVANCED): value or ON for key, value in pairs.items() if key not in FIELDS}
    own = {FIELDS[key]: value for key, value in pairs.items() if key in FIELDS}
    return scenario.changed(**own, advanced=scenario.advanced.changed(advanced))


def _stored(path: str | None, name: str | None) -> Scenario:
    if path is None:
        if name is not None:
            raise InputError("--pick chooses a scenario in a file. Name the file with --scenario.")
        return Scenario()
    with Path(path).open("rb") as file:
        content = file.read(LARGEST_FILE + 1)
    try:
        scenarios = read_scenarios(content)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    names = ", ".join(repr(scenario.name) for scenario in scenarios)
    if name is None and len(scenarios) > 1:
        typer.echo(f"Note: {path} holds {names}. The first is run; --pick NAME takes another.", err=True)
    for scenario in scenarios:
        if name in (None, scenario.name):
            return scenario
    raise InputError(f"{path} has no scenario named {name!r}. It has: {names}.")

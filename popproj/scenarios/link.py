"""A scenario as the parameters of a link. What cannot be used is repaired, and the repair is told."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

from popproj.errors import InputError
from popproj.model.baseline import LAST_YEAR, Baseline
from popproj.scenarios.advanced import MODELS, find
from popproj.scenarios.advanced.model import Model
from popproj.scenarios.advanced.setting import Setting, Value, written
from popproj.scenarios.budget_groups import groups_of, parse_groups
from popproj.scenarios.events import MOST_EVENTS, Event, events_in, parse_event, write_events, years_text
from popproj.scenarios.flows import FlowLevels, check_flow, parse_flow
from popproj.scenarios.levels import parse_levels, write_levels
from popproj.scenarios.levers import BUILDING, BY_YEAR, FLOWS, LEVELS, LEVERS, Lever, shift_of
from popproj.scenarios.names import LONGEST_NAME
from popproj.scenarios.programme import programme_of
from popproj.scenarios.projecting import assumptions_of
from popproj.scenarios.scenario import LABELS, UNSAID_PACE, Scenario
from popproj.scenarios.service_table import COLUMNS, cells_of, check_rows, fault_text, write_table
from popproj.text import Text
from popproj.typed_numbers import WHOLE, parse_number

VERSION = 1
_APART = ("baseline", "advanced", "sweden")
FIELDS = {name.replace("_", "-"): name for name in Scenario.model_fields if name not in _APART}
"""The scenario's fields by their names in a link."""
ADVANCED = "a."
"""What the key of an advanced setting starts with."""
SWEDEN = "sweden."
"""What the keys of a place's scenario for Sweden start with."""


def is_scenarios(key: str) -> bool:
    return key in FIELDS or key.startswith((ADVANCED, SWEDEN))


def parameters_of(scenario: Scenario) -> dict[str, str]:
    """Only what differs from the main projection, and the baseline, whose default changes with each new round."""
    parameters = {}
    for name, value in scenario.stored_settings("python").items():
        if name not in ("advanced", "events", "services", "sweden"):
            parameters[name.replace("_", "-")] = write_levels(value) if name in LEVERS else str(value)
    if scenario.events:
        parameters["events"] = write_events(scenario.events)
    if scenario.services:
        parameters["services"] = write_table(scenario.services)
    if scenario.sweden:
        parameters |= {SWEDEN + key: text for key, text in parameters_of(scenario.sweden).items()}
    return parameters | {ADVANCED + key: written(value) for key, value in scenario.advanced.root.items()}


def query_of(parameters: Mapping[str, str]) -> str:
    return urlencode({"v": VERSION, **parameters}, safe=":,;~")


def link_to(scenario: Scenario) -> str:
    """What follows a dashboard's address to open the scenario."""
    return "?" + query_of(parameters_of(scenario))


def scenario_from(parameters: Mapping[str, str], name: str, baseline: Baseline, notices: list[Text]) -> Scenario:
    """The nearest scenario that runs on the baseline. Each repair is added to `notices`."""
    scenario = Scenario(baseline=name, neutral_pace=UNSAID_PACE)
    if national := {key.removeprefix(SWEDEN): text for key, text in parameters.items() if key.startswith(SWEDEN)}:
        scenario = _with_sweden(scenario, baseline, national, notices)
    for key in FIELDS:
        if parameters.get(key):
            scenario = with_parameter(scenario, baseline, key, parameters[key], notices)
    if scenario.dwellings is None:
        scenario = scenario.changed(neutral_pace="growth")
    advanced = {key.removeprefix(ADVANCED): text for key, text in parameters.items() if key.startswith(ADVANCED)}
    return _with_advanced(scenario, baseline, advanced, notices) if advanced else scenario


def _with_sweden(scenario: Scenario, baseline: Baseline, texts: Mapping[str, str], notices: list[Text]) -> Scenario:
    parts = baseline.parent and baseline.parent.parts
    try:
        if not all(key in FIELDS or key.startswith(ADVANCED) for key in texts):
            raise InputError("There is no such setting.", "Inställningen finns inte.")
        # Without parts, the baseline itself stands in, and the scenario is refused with the cause.
        whole = parts.whole if parts else baseline
        changed = scenario.changed(sweden=scenario_from(texts, whole.name, whole, notices))
        assumptions_of(baseline, changed)
    except InputError as error:
        notices.append(unused(LABELS["sweden"], error))
        return scenario
    return changed


def _with_advanced(scenario: Scenario, baseline: Baseline, texts: Mapping[str, str], notices: list[Text]) -> Scenario:
    """A model's settings depend on each other, so they are taken or left together."""
    by_model: dict[Model, dict[str, object]] = {}
    for key, text in texts.items():
        label = LABELS["advanced"]
        try:
            model, setting = find(key)
            label = model.label_on(baseline, key)
            value = _nearest_setting(setting, text, notices) if setting and text else text or None
            by_model.setdefault(model, {})[key] = value
        except InputError as error:
            notices.append(unused(label, error))
    for settings in (by_model[model] for model in MODELS.values() if model in by_model):
        try:
            changed = scenario.changed(advanced=scenario.advanced.changed(settings))
            assumptions_of(baseline, changed)
            scenario = changed
        except InputError as error:
            notices.append(unused(LABELS["advanced"], error))
    return scenario


def _nearest_setting(setting: Setting, text: str, notices: list[Text]) -> Value:
    def near(number: float) -> float:
        return within(number, setting.lowest, setting.highest, setting.label, notices)

    value = setting.read(text)
    if isinstance(value, tuple):
        return tuple((at, near(number)) for at, number in value)
    return value if isinstance(value, str) else near(value)


def with_parameter(scenario: Scenario, baseline: Baseline, key: str, text: str, notices: list[Text]) -> Scenario:
    """The scenario with one setting changed, or cleared by an empty text; unchanged if the text cannot be used."""
    if key.startswith(SWEDEN):
        before = parameters_of(scenario.sweden or Scenario())
        return _with_sweden(scenario, baseline, before | {key.removeprefix(SWEDEN): text.strip()}, notices)
    if key.startswith(ADVANCED):
        return _with_advanced(scenario, baseline, {key.removeprefix(ADVANCED): text.strip()}, notices)
    name = FIELDS[key]
    label = LABELS[name]
    try:
        text = text.strip()
        value = _nearest(baseline, name, text, notices) if text else Scenario.model_fields[name].default
        settings = {name: value}
        if text and LEVERS.get(name) in LEVELS and getattr(scenario, shift := shift_of(LEVERS[name].part).name):
            settings[shift] = 0
            notices.append(
                Text(
                    f"{label.en}: the levels take the place of the slider's shift.",
                    f"{label.sv}: nivåerna ersätter reglagets ändring.",
                )
            )
        if name == "dwellings" and value is None:
            settings["houses"] = None
        changed = scenario.changed(**settings)
        if LEVERS.get(name) in BUILDING or name == "neutral_pace":
            programme_of(baseline, changed, 1)
        elif name not in LEVERS:
            assumptions_of(baseline, changed)
    except InputError as error:
        notices.append(unused(label, error))
        return scenario
    return changed


def unused(label: Text, error: InputError) -> Text:
    cause = error.text
    if not cause.en.startswith(f"{label.en}:"):
        cause = Text(f"{label.en}: {cause.en}", f"{label.sv}: {cause.sv}")
    return Text(f"{cause.en} It was not used.", f"{cause.sv} Värdet användes inte.")


def within(value: float, lowest: float, highest: float, label: Text, notices: list[Text]) -> float:
    nearest = min(max(value, lowest), highest)
    if nearest != value:
        given = f"{value:.10g}"
        used = f"{nearest:.10g}"
        notices.append(
            Text(
                f"{label.en}: {given} is out of range and was changed to {used}.",
                f"{label.sv}: {given.replace('.', ',')} ligger utanför gränserna och ändrades till "
                f"{used.replace('.', ',')}.",
            )
        )
    return nearest


def _nearest(baseline: Baseline, name: str, text: str, notices: list[Text]) -> Any:
    if name in LEVERS:
        return _nearest_lever(baseline, LEVERS[name], text, notices)
    if name == "events":
        return _nearest_events(baseline, text, notices)
    if name == "services":
        rows, faults = check_rows(cells_of(text))
        for (place, column), cause in list(faults.items())[:3]:
            en, sv = COLUMNS.get(column, Text(column, column))
            fault = InputError(fault_text(place + 1, en, cause).en, fault_text(place + 1, sv, cause).sv)
            notices.append(unused(LABELS[name], fault))
        return rows
    if name == "groups":
        groups_of(baseline, parse_groups(text))
        return text
    if name == "until":
        label = LABELS[name]
        until = round(within(parse_number(text, WHOLE), baseline.base_year + 1, LAST_YEAR, label, notices))
        return None if until == baseline.horizon else until
    if name == "name" and len(text) > LONGEST_NAME:
        notices.append(
            Text(f"The name was cut to {LONGEST_NAME} characters.", f"Namnet kortades till {LONGEST_NAME} tecken.")
        )
        return text[:LONGEST_NAME]
    return text[:100]


def _nearest_events(baseline: Baseline, text: str, notices: list[Text]) -> list[Event]:
    """An event that cannot be read is left out, and the others stand."""
    events = []
    first = baseline.base_year + 1
    for each in events_in(text)[: MOST_EVENTS + 1]:
        try:
            event = parse_event(each)
        except InputError as error:
            notices.append(unused(LABELS["events"], error))
            continue
        if event.span[0] < first:
            notices.append(
                Text(
                    f"Events: the years before {first}, the first projected year, were left out.",
                    f"Händelser: åren före {first}, det första framskrivna året, togs bort.",
                )
            )
        if event.span[-1] >= first:
            events.append(event._replace(years=years_text(max(event.span[0], first), event.span[-1])))
    return events


def _nearest_lever(baseline: Baseline, lever: Lever, text: str, notices: list[Text]) -> FlowLevels | None:
    def near(level: float | str) -> float | str:
        return level if isinstance(level, str) else within(level, lever.lowest, lever.highest, lever.label, notices)

    if lever in FLOWS:
        check_flow(baseline, lever)
        levels = parse_flow(text, lever)
    else:
        levels = (parse_levels if lever in BY_YEAR else parse_number)(text, lever.measured_in)
    if not isinstance(levels, tuple):
        return near(levels)
    if levels[0][0] <= baseline.base_year:
        first = baseline.base_year + 1
        notices.append(
            Text(
                f"{lever.label.en}: levels before {first}, the first projected year, were left out.",
                f"{lever.label.sv}: nivåer före {first}, det första framskrivna året, togs bort.",
            )
        )
    return tuple((year, near(level)) for year, level in levels if year > baseline.base_year) or None

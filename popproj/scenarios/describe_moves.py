"""A scenario's flows and events in words."""

from popproj.formatting import COUNT, all_digits
from popproj.model.baseline import Baseline
from popproj.scenarios.events import PROFILE_LABELS, Event
from popproj.scenarios.flows import FlowLevel, FlowLevels, flows_in, is_split, levels_in, percent_of
from popproj.scenarios.result import Result
from popproj.scenarios.scenario import Scenario
from popproj.text import Language, Text
from popproj.typed_numbers import PERSONS_A_YEAR

_OF_OWN_PATH = Text("of its own path", "av den egna banan")
_EITHER = Text("(persons a year, or per cent of its own path)", "(personer per år, eller procent av den egna banan)")
_OVERRULED = Text(
    "The flows and events have no effect, as your levels of net migration say how many move.",
    "Flyttströmmarna och händelserna har ingen verkan, eftersom dina nivåer anger flyttnettot.",
)
_NOT_SPLIT = Text(
    "This projection does not tell moves within Sweden from those abroad, so the flows that are set are all moves.",
    "Framskrivningen skiljer inte inrikes flyttningar från utrikes, så de angivna strömmarna gäller alla flyttningar.",
)


def level_text(level: FlowLevel, language: Language) -> str:
    if isinstance(level, str):
        return all_digits(percent_of(level), language) + Text("%", "\u00a0%")(language)
    return COUNT(level, language) if level.is_integer() else all_digits(level, language)


def _flow_text(levels: FlowLevels, language: Language) -> str:
    in_percent = [isinstance(level, str) for level in levels_in(levels)]
    unit = _OF_OWN_PATH if all(in_percent) else _EITHER if any(in_percent) else PERSONS_A_YEAR.name
    if isinstance(levels, tuple):
        return "; ".join(f"{year}: {level_text(level, language)}" for year, level in levels) + f" {unit(language)}"
    return f"{level_text(levels, language)} {unit(language)}"


def _event_row(event: Event, language: Language) -> tuple[str, str]:
    ages = event.ages_text(language)
    who = Text(f"aged {ages}", f"{ages} år")
    if event.ages in PROFILE_LABELS:
        who = Text(f"{ages.lower()} (assumed ages)", f"{ages.lower()} (antagna åldrar)")
    size = ("−" if event.net < 0 else "+") + level_text(abs(event.net), language)
    unit = PERSONS_A_YEAR.name if len(event.span) > 1 else Text("persons", "personer")
    label = Text(f"Event “{event.name}”", f"Händelse ”{event.name}”") if event.name else Text("Event", "Händelse")
    return label(language), f"{event.years.replace('-', '–')}: {size} {unit(language)}, {who(language)}"


def changes_of_moves(baseline: Baseline, scenario: Scenario, language: Language) -> list[tuple[str, str]]:
    labels = flows_in(baseline)
    rows = [
        (labels.get(lever, lever.label)(language), _flow_text(levels, language))
        for lever, levels in scenario.flows.items()
    ]
    return rows + [_event_row(event, language) for event in scenario.events or ()]


def caveats_of_moves(result: Result) -> list[Text]:
    baseline = result.baseline
    scenario = result.scenario
    if any(
        each and each.net_migration is not None and (each.flows or each.events) for each in (scenario, scenario.sweden)
    ):
        return [_OVERRULED]
    return [_NOT_SPLIT] if scenario.flows and not baseline.national and not is_split(baseline) else []

"""The tables of flows and events as texts to type in, and the way back from those to a scenario."""

from popproj.errors import InputError
from popproj.model.baseline import Baseline
from popproj.scenarios.describe_moves import level_text
from popproj.scenarios.events import MOST_EVENTS, READERS, Event, check_projected
from popproj.scenarios.flows import FlowLevel, flows_in, parse_flow_level
from popproj.scenarios.levers import Lever
from popproj.scenarios.projecting import last_year
from popproj.scenarios.scenario import Scenario
from popproj.scenarios.service_table import Faults
from popproj.scenarios.typed_tables import Rows, projected_year
from popproj.text import Language, Text
from popproj.typed_numbers import write_number

_FIRST_YEARS = 5


def _points(baseline: Baseline, scenario: Scenario, lever: Lever) -> dict[int, FlowLevel]:
    """One level for all years is the same as a point in the first projected year."""
    levels = scenario.flows.get(lever, ())
    return dict(levels) if isinstance(levels, tuple) else {baseline.base_year + 1: levels}


def _typed(level: FlowLevel, language: Language) -> str:
    return level_text(level, language) if isinstance(level, str) else write_number(level, language)


def flow_rows(baseline: Baseline, scenario: Scenario, language: Language) -> Rows:
    """The first years, two further ahead, and those that have a level."""
    years = range(baseline.base_year + 1, last_year(baseline, scenario) + 1)
    points = {lever.name: _points(baseline, scenario, lever) for lever in scenario.flows}
    offered = {*years[:_FIRST_YEARS], *years[9:25:15]}
    return [
        {"year": str(year)} | {name: _typed(own[year], language) for name, own in points.items() if year in own}
        for year in sorted(offered.union(*points.values()))
    ]


def with_typed_flows(baseline: Baseline, scenario: Scenario, rows: Rows, language: Language) -> tuple[Scenario, Faults]:
    """A wrong cell keeps the level that it had, and the others take effect."""
    settings = {}
    faults = {}
    for lever in flows_in(baseline):
        points: dict[int, FlowLevel] = {}
        before = _points(baseline, scenario, lever)
        for place, row in enumerate(rows):
            if not row.get(lever.name):
                continue
            column = "year"
            year = 0
            try:
                year = projected_year(baseline, row.get("year"), points)
                column = lever.name
                points[year] = parse_flow_level(row[column], lever, language)
            except InputError as error:
                faults[place, column] = error.text
                points |= {year: before[year]} if year in before else {}
        settings[lever.name] = scenario.flows.get(lever) if points == before else points or None
    return scenario.changed(**settings), faults


def event_rows(scenario: Scenario, language: Language) -> Rows:
    return [
        {
            "name": event.name,
            "years": event.years.replace("-", "–"),
            "net": write_number(event.net, language),
            "ages": event.ages_text(language),
        }
        for event in scenario.events or ()
    ]


def with_typed_events(
    baseline: Baseline, scenario: Scenario, rows: Rows, language: Language
) -> tuple[Scenario, dict[str, str], Faults]:
    """The scenario, how each text of ages was read, and the faults. An event with a wrong cell stays as it was."""
    read: dict[int, dict[str, object]] = {}
    faults = {}
    for place, row in enumerate(rows):
        if not any(map(row.get, READERS)):
            continue
        if len(read) == MOST_EVENTS:
            faults[place, "name"] = Text(f"Give at most {MOST_EVENTS} events.", f"Ange högst {MOST_EVENTS} händelser.")
            break
        cells = read[place] = {}
        for column, reader in READERS.items():
            try:
                value = reader(row.get(column, ""), language)
                if column == "years":
                    check_projected(Event(str(value), 0), baseline.base_year)
                cells[column] = value
            except InputError as error:
                faults[place, column] = error.text

    events = {place: Event._make(cells.values()) for place, cells in read.items() if len(cells) == len(READERS)}
    ages = {rows[place]["ages"]: each.ages_text(language) for place, each in events.items() if rows[place].get("ages")}
    for place in sorted(read.keys() - events.keys()):
        earlier = (each for each in scenario.events or () if read[place].items() <= each._asdict().items())
        if same := next((each for each in earlier if each not in events.values()), None):
            events[place] = same
    return scenario.changed(events=[events[place] for place in sorted(events)]), ages, faults

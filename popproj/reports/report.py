"""The report for a council: what it says, in which order. `word` writes it as a file, and the dashboard prints it."""

from collections.abc import Mapping
from datetime import date
from typing import NamedTuple

from popproj.baselines.area.inherited import notes_of
from popproj.charts.alternatives import alternatives_charts
from popproj.charts.attribution import credited
from popproj.charts.by_age import compared_pyramids
from popproj.charts.chart import Chart
from popproj.charts.over_time import measure_chart, scenarios_chart
from popproj.charts.plan import cost_chart, programme_chart, programme_effect_chart, service_chart
from popproj.charts.scene import Scene, has
from popproj.planning.service_findings import cost_finding, service_finding
from popproj.planning.services import services_of
from popproj.reports import plan_tables, scene_tables
from popproj.reports.main_findings import main_findings
from popproj.reports.reading_table import Table
from popproj.scenarios.describe import caveats
from popproj.scenarios.measures import PLANNING_GROUPS, SUMMARY, Measure
from popproj.scenarios.uncertainty import SPREADS, SpreadName, past_misses
from popproj.text import Language, Text

_METHOD = Text(
    "The projection uses Statistics Sweden's (SCB) cohort-component model. Each year everyone grows a year older. "
    "Births and moves in are added, and deaths and moves out are taken away, by sex and single year of age. "
    "The figures follow from the assumptions, and are not a promise of what will happen.",
    "Framskrivningen använder SCB:s kohortkomponentmodell. Varje år blir alla ett år äldre. Födda och inflyttade "
    "läggs till och döda och utflyttade dras ifrån, efter kön och ettårsklass. Talen följer av antagandena och är "
    "inget löfte om vad som kommer att hända.",
)
_ALTERNATIVES = Text(
    "Each alternative changes one assumption and keeps the others. They show what matters, not how likely it is.",
    "Varje alternativ ändrar ett antagande och behåller de andra. De visar vad som spelar roll, "
    "inte hur troligt det är.",
)
_SERVICES = Text(
    "Users are the population of each age times the share that uses the service. "
    "The shares and the cost per user are held at today's levels.",
    "Antalet brukare är folkmängden i varje ålder gånger andelen som använder verksamheten. "
    "Andelarna och kostnaden per brukare ligger fast på dagens nivå.",
)
_STARTING_VALUES = Text(
    "The services' use rates and costs are national starting values, not local ones.",
    "Verksamheternas nyttjandegrader och kostnader är startvärden för riket, inte lokala uppgifter.",
)
_BANDS = Text(
    "The bands come from 1,000 random paths, in which fertility, mortality and migration all vary. "
    "The darker band in the charts holds 80% of the paths, and the lighter one 95%. "
    "They do not allow for events unlike any in the observed years.",
    "Intervallen bygger på 1 000 slumpade banor, där fruktsamhet, dödlighet och migration varierar. "
    "Det mörkare fältet i diagrammen rymmer 80 % av banorna och det ljusare 95 %. "
    "De tar inte höjd för händelser utan motstycke under de observerade åren.",
)
_NO_BANDS = Text("No bands could be drawn for this projection.", "Inga intervall kunde beräknas för framskrivningen.")


class Points(NamedTuple):
    """A list with bullets."""

    items: list[str]


class Charts(NamedTuple):
    """One row of charts, by the keys that an embed finds them by."""

    by_key: Mapping[str, Chart]


class Link(NamedTuple):
    address: str


Block = str | Points | Charts | Table | Link


class Section(NamedTuple):
    title: str
    blocks: list[Block]


class Report(NamedTuple):
    title: str
    subtitle: str
    language: Language
    sections: list[Section]
    """The first is the findings, which have the first page to themselves."""


def usual_title(scene: Scene) -> str:
    region, year = scene.baseline.region, scene.years[-1]
    return Text(f"{region.en}: the population to {year}", f"{region.sv}: befolkningen till {year}")(scene.language)


def report(
    scene: Scene, link: list[Block], title: str = "", spread: SpreadName = "record", more: Mapping[str, Measure] = {}
) -> Report:
    """It runs to the scene's last year, and has the same blocks whether or not the scene's bands have come.

    `link` says how to get the figures again. `more` are measures to compare the scenarios on, by their charts' keys.
    """
    language, baseline = scene.language, scene.baseline
    parts = {
        Text("Findings", "Sammanfattning"): _findings(scene),
        Text("Assumptions", "Antaganden"): _assumptions(scene),
        Text("The main projection and its alternatives", "Huvudalternativ och alternativ"): _alternatives(scene, more),
        Text("Ages", "Åldrar"): _ages(scene),
        Text("Services", "Verksamheter"): _services(scene),
        Text("Uncertainty", "Osäkerhet"): _uncertainty(scene, spread),
        Text("Method and sources", "Metod och källor"): [*_method(scene), *link],
    }
    subtitle = f"{baseline.title(language)} · {scene.name(scene.result)} · {date.today().isoformat()}"
    sections = [Section(heading(language), list(map(_credited, blocks))) for heading, blocks in parts.items()]
    return Report(title or usual_title(scene), subtitle, language, sections)


def _credited(block: Block) -> Block:
    return Charts({key: credited(chart) for key, chart in block.by_key.items()}) if isinstance(block, Charts) else block


def _in_pairs(charts: Mapping[str, Chart]) -> list[Block]:
    keys = list(charts)
    return [Charts({key: charts[key] for key in keys[first : first + 2]}) for first in range(0, len(keys), 2)]


def _compared(scene: Scene, *columns: str) -> dict[str, Chart]:
    measures = (SUMMARY[column] for column in columns)
    draw = scenarios_chart if scene.kept else measure_chart
    return {each.column.replace("_", "-"): draw(scene, each) for each in measures if has(scene.result, each)}


def _findings(scene: Scene) -> list[Block]:
    warnings = [text for result in scene.compared() for text in caveats(result)]
    warnings += [] if scene.result.scenario.services or scene.baseline.national else [_STARTING_VALUES]
    return [
        Points(main_findings(scene)),
        Charts(_compared(scene, "population")),
        *(text(scene.language) for text in dict.fromkeys(warnings)),
    ]


def _assumptions(scene: Scene) -> list[Block]:
    blocks: list[Block] = [
        scene.baseline.description(scene.language),
        scene_tables.scenarios_table(scene),
        scene_tables.assumptions_table(scene),
        Charts(_compared(scene, "tfr", "net_migration")),
    ]
    if scene.result.scenario.dwellings is not None:
        until = scene.years[-1]
        blocks += _in_pairs(
            {"programme": programme_chart(scene, until), "effect": programme_effect_chart(scene, until)}
        )
    return blocks


def _alternatives(scene: Scene, more: Mapping[str, Measure]) -> list[Block]:
    population = SUMMARY["population"]
    blocks: list[Block] = [
        _ALTERNATIVES(scene.language),
        Charts({f"alternatives-{part}": chart for part, chart in alternatives_charts(scene, population).items()}),
        scene_tables.variants_table(scene, [population]),
    ]
    if len(scene.compared()) > 1:
        blocks.append(scene_tables.differences_table(scene, scene_tables.headline_measures(scene)))
    shown = ("population", "dependency_ratio", "foreign_born_share")
    charts = {key: scenarios_chart(scene, measure) for key, measure in more.items() if measure.column not in shown}
    return blocks + _in_pairs(charts)


def _ages(scene: Scene) -> list[Block]:
    groups = {group.label: group for group in PLANNING_GROUPS.values() if has(scene.result, group)}
    pyramids: dict[str, Chart] = {f"pyramid-{n}": chart for n, chart in enumerate(compared_pyramids(scene), 1)}
    if len(pyramids) % 2 and has(scene.result, oldest := PLANNING_GROUPS["80-"]):
        pyramids["oldest"] = measure_chart(scene, oldest)
    return [
        *_in_pairs(pyramids),
        scene_tables.groups_table(scene, Text("Planning groups", "Planeringsgrupper"), groups),
        Charts(_compared(scene, "dependency_ratio", "foreign_born_share")),
    ]


def _services(scene: Scene) -> list[Block]:
    language, until = scene.language, scene.years[-1]
    services = services_of(scene.baseline, scene.result.scenario.services)
    charts: dict[str, Chart] = {f"service-{n}": service_chart(scene, each, until) for n, each in enumerate(services, 1)}
    sentences = [str(service_finding(each, scene.result, language, scene.simulation, until)) for each in services]
    if cost := cost_chart(scene, until):
        charts["cost"] = cost
        sentences.append(str(cost_finding(services, scene.result, language, until)))
    compared = plan_tables.compared_services_table(scene, until)
    return [
        _SERVICES(language),
        plan_tables.services_table(scene, until),
        Points(sentences + [each.warning(language) for each in services if each.warning]),
        *_in_pairs(charts),
        *([compared] if compared else []),
        plan_tables.service_sources_table(scene),
    ]


def _uncertainty(scene: Scene, spread: SpreadName) -> list[Block]:
    language, misses = scene.language, past_misses(scene.baseline)
    groups = [PLANNING_GROUPS[key] for key in ("1-5", "16-18", "80-") if has(scene.result, PLANNING_GROUPS[key])]
    width = misses.sentence if misses and spread == "record" else SPREADS[spread].description
    return [
        f"{_BANDS(language)} {width(language)}" if scene.simulation or scene.awaiting_bands else _NO_BANDS(language),
        scene_tables.intervals_table(scene, [*scene_tables.headline_measures(scene), *groups]),
    ]


def _method(scene: Scene) -> list[Block]:
    baselines = dict.fromkeys(result.baseline for result in scene.compared())
    notes = [note(scene.language) for note in notes_of(scene.baseline)]
    return [
        _METHOD(scene.language),
        *([Points(notes)] if notes else []),
        *(scene_tables.sources_table(baseline, scene.language) for baseline in baselines),
    ]

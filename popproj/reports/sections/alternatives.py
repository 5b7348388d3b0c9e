"""The low and high alternatives around the forecast, and the scenarios that were kept beside it."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from popproj.charts.alternatives import COMPONENT_NAMES, alternatives_charts
from popproj.charts.over_time import scenarios_chart
from popproj.charts.scene import Scene
from popproj.formatting import COUNT
from popproj.model.baseline import MAIN
from popproj.reports.blocks import Block, Brief, Charts, Section, Subheading, in_pairs
from popproj.reports.reading_table import Cell, Figures, Table
from popproj.scenarios.around import Alternative, alternatives_around
from popproj.scenarios.describe import changes_of, is_plain_variant, variant_label
from popproj.scenarios.levers import levels_of
from popproj.scenarios.measures import SUMMARY
from popproj.scenarios.names import LONGEST_NAME
from popproj.scenarios.result import Result
from popproj.text import Language, Text, listed

_ONE_AT_A_TIME = Text(
    "Each alternative changes one assumption and keeps all the others. They show what matters, not how likely it is.",
    "Varje alternativ ändrar ett antagande och behåller alla de andra. De visar vad som spelar roll, "
    "inte hur troligt det är.",
)
_MOVED = Text(
    "For {parts}, the forecast's own level is moved by as much as the usual alternative differs from the main one.",
    "För {parts} flyttas prognosens egen nivå lika mycket som det vanliga alternativet avviker från huvudalternativet.",
)
_YEARS_BACK = 5
"""The panels are small, and more history would hide how the alternatives fan out."""
_POPULATION = SUMMARY["population"]


def section(brief: Brief) -> Section:
    scene = brief.scene
    around = alternatives_around(brief.scene.result)
    blocks: list[Block] = []
    if around:
        results = {MAIN: scene.result} | {name: _named(scene, name, each.result) for name, each in around.items()}
        charts = alternatives_charts(scene, _POPULATION, results, _YEARS_BACK)
        blocks += [
            _opening(around, brief.language),
            Charts({f"alternatives-{part}": chart for part, chart in charts.items()}),
            _alternatives_table(brief, around),
        ]
    if len(scene.compared()) > 1:
        blocks += [Subheading(Text("Other scenarios", "Andra scenarier")(brief.language)), _differences_table(scene)]
        blocks += [_scenarios_table(brief)]
    shown = ("population", "dependency_ratio", "foreign_born_share")
    more = {key: scenarios_chart(scene, measure) for key, measure in brief.more.items() if measure.column not in shown}
    return brief.section(Text("Alternatives", "Alternativ"), *blocks, *in_pairs(more))


def _named(scene: Scene, variant: str, result: Result) -> Result:
    if is_plain_variant(result.scenario):
        return result
    name = variant_label(scene.baseline, variant, scene.language)[:LONGEST_NAME]
    return replace(result, scenario=result.scenario.changed(name=name))


def _opening(around: Mapping[str, Alternative], language: Language) -> str:
    parts = [COMPONENT_NAMES[each.part](language).lower() for each in around.values() if each.is_moved]
    moved = _MOVED(language, parts=listed(list(dict.fromkeys(parts)), language)) if parts else ""
    return f"{_ONE_AT_A_TIME(language)} {moved}".strip()


def _populations(brief: Brief, result: Result) -> list[Cell]:
    """In the near and the far year, each with its difference from the forecast."""
    scene = brief.scene
    own, counts = (scene.aligned(each, _POPULATION.shown(each.projection)) for each in (scene.result, result))
    gaps = counts - own if result is not scene.result else np.full(len(own), np.nan)
    places = [scene.years.index(year) for year in brief.key_years[1:]]
    return [cell for at in places for cell in (Figures(counts[at], COUNT), Figures(gaps[at], COUNT.difference))]


def _population_headings(brief: Brief) -> list[str]:
    pairs = [
        (Text(f"Population {year}", f"Folkmängd {year}"), Text("Difference", "Skillnad"))
        for year in brief.key_years[1:]
    ]
    return [text(brief.language) for pair in pairs for text in pair]


def _alternatives_table(brief: Brief, around: Mapping[str, Alternative]) -> Table:
    scene = brief.scene
    language = brief.language
    rows: list[list[Cell]] = [[scene.name(scene.result), *_populations(brief, scene.result), ""]]
    rows += [
        [variant_label(scene.baseline, name, language), *_populations(brief, each.result), _level(each, language)]
        for name, each in around.items()
    ]
    assumed = Text(f"Assumed for {brief.far}", f"Antagande för {brief.far}")
    header = [Text("Alternative", "Alternativ")(language), *_population_headings(brief), assumed(language)]
    title = Text("The alternatives in figures", "Alternativen i siffror")
    return Table(title(language), header, rows, language, totals=[0])


def _level(alternative: Alternative, language: Language) -> str:
    words = {
        "fertility": Text("{} children per woman", "{} barn per kvinna"),
        "mortality": Text("Life expectancy {} (women) and {} (men)", "Medellivslängd {} (kvinnor) och {} (män)"),
        "migration": Text("Net migration {}", "Flyttnetto {}"),
    }
    measures = [SUMMARY[lever.name] for lever in levels_of(alternative.part)]
    levels = [each.format(each.shown(alternative.result.projection)[-1], language) for each in measures]
    return words[alternative.part](language).format(*levels)


def _differences_table(scene: Scene) -> Table:
    language = scene.language
    name = scene.name(scene.result)
    rows = [[scene.name(each), _differences(scene, each)] for each in scene.compared()[1:]]
    title = Text(f"How the scenarios differ from “{name}”", f"Så skiljer sig scenarierna från ”{name}”")
    return Table(title(language), ["Scenario", Text("Assumptions", "Antaganden")(language)], rows, language)


def _differences(scene: Scene, other: Result) -> str:
    language = scene.language
    own, theirs = (changes_of(each.baseline, each.scenario, language) for each in (scene.result, other))
    told = []
    if other.baseline is not scene.baseline:
        start = Text("{title}, from the population of {year}", "{title}, från folkmängden {year}")
        told = [start(language, title=other.baseline.title(language), year=other.years[0])]
        own = []
    elif not theirs and own:
        return Text("None of the added assumptions.", "Inget av de tillagda antagandena.")(language)
    added = [row for row in theirs if row not in own]
    told += [f"{setting}: {value}" for setting, value in added]
    settings = [setting for setting, _ in own]
    for setting, value in (row for row in own if row not in theirs):
        # A setting that may be given several times, such as an event, is known by its value.
        if settings.count(setting) > 1 or setting not in dict(added):
            words = Text("Left out: {setting} ({value})", "Ingår inte: {setting} ({value})")
            told.append(words(language, setting=setting, value=value))
    return ". ".join(told or [Text("The same assumptions", "Samma antaganden")(language)]) + "."


def _scenarios_table(brief: Brief) -> Table:
    """A scenario in each row, so that any number of them fits the page."""
    scene = brief.scene
    language = brief.language
    measures = [SUMMARY[column] for column in ("age_0_19", "age_20_64", "age_65_plus")]
    rows: list[list[Cell]] = [
        [
            scene.name(result),
            *_populations(brief, result),
            *(Figures(scene.aligned(result, each.shown(result.projection))[-1], each.format) for each in measures),
        ]
        for result in scene.compared()
    ]
    ages = [Text(f"{each.label.en} in {brief.far}", f"{each.label.sv} {brief.far}")(language) for each in measures]
    title = Text("The scenarios in figures", "Scenarierna i siffror")
    return Table(title(language), ["Scenario", *_population_headings(brief), *ages], rows, language, totals=[0])

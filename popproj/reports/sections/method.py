"""The method, what the forecast allows for beyond the past, and its sources."""

from popproj.baselines.area.inherited import notes_of
from popproj.reports.blocks import Brief, Points, Section
from popproj.reports.main_findings import events_named
from popproj.reports.scene_tables import sources_table
from popproj.scenarios.describe import is_plain_variant
from popproj.scenarios.scenario import Scenario
from popproj.text import Language, Text

_METHOD = Text(
    "The projection uses Statistics Sweden's (SCB) cohort-component model. Each year everyone grows a year older. "
    "Births and moves in are added, and deaths and moves out are taken away, by sex and single year of age. "
    "The figures follow from the assumptions, and are not a promise of what will happen.",
    "Framskrivningen använder SCB:s kohortkomponentmodell. Varje år blir alla ett år äldre. Födda och inflyttade "
    "läggs till och döda och utflyttade dras ifrån, efter kön och ettårsklass. Talen följer av antagandena och är "
    "inget löfte om vad som kommer att hända.",
)
_FROM_THE_PAST = Text(
    "The forecast is not SCB's. It starts from the area's past years, and adds the assumptions that are listed above.",
    "Prognosen är inte SCB:s. Den utgår från områdets tidigare utveckling och lägger till de antaganden som redovisas "
    "ovan.",
)
_ON_THE_TREND = "knows nothing of planned housing"
"""It marks the note in which an area's baseline speaks of itself, which may be untrue of a scenario on it."""


def section(brief: Brief) -> Section:
    scene = brief.scene
    language = brief.language
    notes = [
        _allowed_for(scene.result.scenario, note, language) if _ON_THE_TREND in note.en else note(language)
        for note in notes_of(scene.baseline)
    ]
    baselines = dict.fromkeys(result.baseline for result in (scene.result, scene.reference))
    return brief.section(
        Text("Method and sources", "Metod och källor"),
        _METHOD(language),
        Points(notes),
        *(sources_table(baseline, language) for baseline in baselines if baseline.sources),
        *brief.link,
    )


def _allowed_for(scenario: Scenario, note: Text, language: Language) -> str:
    """What the scenario has added to the area's past, in the place of the baseline's own note."""
    if is_plain_variant(scenario):
        return note(language)
    sentences = [_FROM_THE_PAST]
    if scenario.dwellings is None:
        sentences.append(Text("No building programme is included.", "Inget byggprogram ingår."))
    elif scenario.net_migration is None:
        sentences.append(
            Text(
                "Planned housing is included, through the building programme.",
                "Planerade bostäder ingår, genom byggprogrammet.",
            )
        )
    told = [sentence(language) for sentence in sentences]
    if scenario.events and scenario.net_migration is None:
        words = Text("The forecast allows for {events}.", "Prognosen tar hänsyn till {events}.")
        told.append(words(language, events=events_named(scenario.events, language)))
    return " ".join(told)

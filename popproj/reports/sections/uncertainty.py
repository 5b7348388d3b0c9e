"""How sure the forecast is: the bands, and what they rest on."""

from popproj.charts.scene import has
from popproj.reports.blocks import Brief, Section
from popproj.reports.scene_tables import headline_measures, intervals_table
from popproj.scenarios.measures import PLANNING_GROUPS
from popproj.scenarios.uncertainty import SPREADS, past_misses
from popproj.text import Text

_BANDS = Text(
    "The bands come from 1,000 random paths, in which fertility, mortality and migration all vary. "
    "The darker band in the charts holds 80% of the paths, and the lighter one 95%. "
    "They do not allow for events unlike any in the observed years.",
    "Intervallen bygger på 1 000 slumpade banor, där fruktsamhet, dödlighet och migration varierar. "
    "Det mörkare fältet i diagrammen rymmer 80 % av banorna och det ljusare 95 %. "
    "De tar inte höjd för händelser utan motstycke under de observerade åren.",
)
_NO_BANDS = Text("No bands could be drawn for this projection.", "Inga intervall kunde beräknas för framskrivningen.")


def section(brief: Brief) -> Section:
    scene = brief.scene
    language = brief.language
    misses = past_misses(brief.scene.baseline)
    title = Text("Uncertainty", "Osäkerhet")
    if not (scene.simulation or scene.awaiting_bands):
        return brief.section(title, _NO_BANDS(language))
    groups = [PLANNING_GROUPS[key] for key in ("1-5", "16-18", "80-") if has(scene.result, PLANNING_GROUPS[key])]
    width = misses.sentence if misses and brief.spread == "record" else SPREADS[brief.spread].description
    table = intervals_table(scene, [*headline_measures(scene), *groups])
    return brief.section(title, f"{_BANDS(language)} {width(language)}", table)

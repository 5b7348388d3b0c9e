"""A scene in the words of a report, whose readers did not make the scenario and have never seen its files."""

import re
from dataclasses import replace
from weakref import WeakKeyDictionary

from popproj.charts.scene import Scene, is_main, same
from popproj.model.baseline import Baseline
from popproj.scenarios.result import Result
from popproj.text import Text

_FORECAST = Text("The forecast", "Prognosen")
BASE_CASE = Text("Base case", "Grundkalkyl")
_FILES = re.compile(r',? (?:from|in|ur|i|från) "[^"]*"(?:, "[^"]*")*(?:, …)?')
"""As `intake.notes.listing` writes them."""
_REWORDED = {
    " (own)": "",
    " (egen)": "",
    "your own projection": "a local projection",
    "din egen framskrivning": "en lokal framskrivning",
    "Own projection": "Local projection",
    "Egen framskrivning": "Lokal framskrivning",
    "your files": "its own statistics",
    "dina filer": "dess egen statistik",
    "the user's files": "local statistics",
    "användarens filer": "lokal statistik",
    "Your area": "The area",
    "Ditt område": "Området",
}
_TO_THE_PLANNER = re.compile(r"\b[Yy]our?\b|\bfiles?\b")
_reworded: WeakKeyDictionary[Baseline, Baseline] = WeakKeyDictionary()


def for_council(scene: Scene) -> Scene:
    """The same figures. A changed scenario is the forecast, and what it was changed from is the base case."""

    def told(result: Result) -> Result:
        scenario = result.scenario
        if not scenario.name and same(result, scene.result) and not is_main(result):
            scenario = scenario.changed(name=name)
        elif not scenario.name and is_main(result) and result.baseline is scene.baseline and is_changed:
            scenario = scenario.changed(name=BASE_CASE(scene.language))
        return Result(_without_the_planner(result.baseline), scenario, result.projection)

    # A nameless scenario that has just been kept goes by the name that it was kept under.
    name = scene.compared()[0].scenario.name or _FORECAST(scene.language)
    is_changed = not (is_main(scene.result) or scene.baseline.official)
    return replace(scene, result=told(scene.result), reference=told(scene.reference), kept=[*map(told, scene.kept)])


def _without_the_planner(baseline: Baseline) -> Baseline:
    """Baseline files hold their texts, so those that were saved earlier can only be reworded here."""
    if baseline.official:
        return baseline
    if baseline not in _reworded:
        notes = map(_plain, baseline.notes)
        _reworded[baseline] = replace(
            baseline,
            title=_plain(baseline.title),
            description=_plain(baseline.description),
            credit=_plain(baseline.credit),
            region=_plain(baseline.region),
            sources=tuple(each._replace(source=_plain(each.source)) for each in baseline.sources),
            notes=tuple(note for note in notes if not _TO_THE_PLANNER.search(note.en)),
        )
    return _reworded[baseline]


def _plain(text: Text) -> Text:
    def reworded(words: str) -> str:
        for old, new in _REWORDED.items():
            words = words.replace(old, new)
        return _FILES.sub("", words)

    return Text(*map(reworded, text))

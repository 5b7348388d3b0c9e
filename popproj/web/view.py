"""Everything that a page is drawn from: what the link says, and the results that follow from it."""

import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

from popproj.charts.scene import Scene
from popproj.model.baseline import Baseline
from popproj.scenarios.kept import told_apart, told_from_namesake
from popproj.scenarios.losses import replaced
from popproj.scenarios.measures import SUMMARY, Measure
from popproj.scenarios.projecting import project
from popproj.scenarios.result import Result
from popproj.scenarios.scenario import Scenario
from popproj.scenarios.uncertainty import Countable, SpreadName, simulate
from popproj.scenarios.uncertainty.interpolated import is_quick
from popproj.text import Language, Text
from popproj.web.library import Library, TryAgainError
from popproj.web.options import BANDS, SPREAD

T = TypeVar("T")
FIRST_PAGE = "overview"
MOST_CELLS = 250_000
"""By group, sex, age and year, for bands. Beyond it one visitor's file could hold a worker for minutes."""
_TOO_LARGE = Text(
    "This baseline is too large for bands in the dashboard. Choose an earlier last year, or use popproj uncertainty.",
    "Framskrivningen är för stor för osäkerhetsintervall här. Välj ett tidigare slutår, "
    "eller använd popproj uncertainty.",
)
_heavy_work = threading.RLock()


@contextmanager
def heavy_work() -> Iterator[None]:
    """A worker does one heavy thing at a time. Others are asked to come back, and hold no thread while they wait."""
    if not _heavy_work.acquire(blocking=False):
        raise TryAgainError
    try:
        yield
    finally:
        _heavy_work.release()


@dataclass
class View:
    """An edit changes the fields. The cached results are for drawing, which has a view of its own."""

    library: Library
    language: Language
    address: str = ""
    """Where the dashboard is, for links in exports."""
    embedded: bool = False
    notices: list[Text] = field(default_factory=list)
    causes: dict[Text, str] = field(default_factory=dict)
    """The key of the edit that a notice answers."""

    scenario: Scenario = field(default_factory=Scenario)
    kept: list[Scenario] = field(default_factory=list)
    reference_number: int = 0
    """Which kept scenario is the reference, from 1. With 0 it is the baseline's main projection."""
    page: str = FIRST_PAGE
    year: int | None = None
    options: dict[str, str] = field(default_factory=dict)

    outdated: bool = False
    """Whether an edit has changed what a table to type in should hold, so that the page needs a new layout."""
    shelved: object = None
    """The uploads of a page that is drawn from them."""
    does_slow_work: bool = False
    """Whether slow work is done. Otherwise it is `put_off`, so that the rest is drawn at once."""
    put_off: bool = False
    exhibits: Mapping[str, Any] = field(default_factory=dict)
    """What fills the page's slots."""
    values: dict[str, dict[str, Any]] = field(default_factory=dict)
    """By their keys, the properties of controls that follow from other controls, as a slider's box does."""
    marks: dict[str, dict[str, object]] = field(default_factory=dict)
    """By their keys, what the grids that were edited are to show of their cells."""

    def told(self, notices: Iterable[Text]) -> list[dict[str, str]]:
        return [{"text": self.say(notice), "key": self.causes.get(notice, "")} for notice in dict.fromkeys(notices)]

    def replace(self, scenario: Scenario, *, sliders: bool = True) -> None:
        """Puts another scenario on screen, and says what of the user's that drops."""
        self.notices += replaced(self.scenario, scenario, sliders=sliders)
        self.scenario = scenario

    def say(self, words: Text | str) -> str:
        return words if isinstance(words, str) else words(self.language)

    def baseline_of(self, scenario: Scenario) -> Baseline:
        return self.library[scenario.baseline or self.library.default]

    @property
    def baseline(self) -> Baseline:
        return self.baseline_of(self.scenario)

    @cached_property
    def result(self) -> Result:
        return project(self.baseline, told_from_namesake(self.scenario, self.kept, self.language))

    @cached_property
    def main(self) -> Result:
        """The baseline's main projection, over the scenario's years."""
        return project(self.baseline, Scenario(baseline=self.scenario.baseline, until=self.scenario.until))

    @property
    def years(self) -> range:
        return self.result.years

    @property
    def spread(self) -> SpreadName:
        return "scb" if SPREAD(self.options) == "scb" else "record"

    def run(self, scenario: Scenario) -> Result:
        """A kept scenario. On the baseline on screen, it runs for the same years as the scenario there."""
        if scenario.baseline == self.scenario.baseline and scenario.until != self.scenario.until:
            scenario = scenario.changed(until=self.scenario.until)
        return project(self.baseline_of(scenario), scenario)

    @cached_property
    def scene(self) -> Scene:
        """What charts are drawn from, without bands."""
        kept = [self.run(scenario) for scenario in told_apart(self.kept)]
        reference = kept[self.reference_number - 1] if self.reference_number else self.main
        return Scene(self.result, reference, self.language, kept=kept)

    def slowly(self, work: Callable[[], T]) -> T | None:
        """The result of slow work, or None for now: the page is drawn again with time for it once all is still."""
        if not self.does_slow_work:
            self.put_off = True
            return None
        with heavy_work():
            return work()

    def banded(
        self,
        measures: Iterable[Measure] = (),
        *,
        pyramid: bool = False,
        always: bool = False,
        more: Sequence[Countable] = (),
    ) -> Scene:
        """The scene with random paths for all of a page's measures at once, if the user has asked for bands."""
        if not (always or BANDS(self.options)):
            return self.scene
        if self.baseline.population.size * len(self.years) > MOST_CELLS / (1 if is_quick(self.baseline) else 5):
            self.notices.append(_TOO_LARGE)
            return self.scene
        groups = [*(people for measure in measures if measure.column not in SUMMARY for people in measure.parts), *more]
        simulation = self.slowly(
            lambda: simulate(self.baseline, self.scenario, spread=self.spread, groups=groups, pyramid=pyramid)
        )
        return replace(self.scene, simulation=simulation, awaiting_bands=simulation is None)

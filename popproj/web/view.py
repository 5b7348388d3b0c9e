"""Everything that a page is drawn from: what the link says, and the results that follow from it."""

import threading
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeVar

from popproj.charts.scene import Scene
from popproj.model.baseline import Baseline
from popproj.scenarios.measures import SUMMARY, Measure
from popproj.scenarios.projecting import project
from popproj.scenarios.result import Result
from popproj.scenarios.scenario import Scenario
from popproj.scenarios.uncertainty import Countable, SpreadName, simulate
from popproj.scenarios.uncertainty.interpolated import is_quick
from popproj.text import Language, Text
from popproj.web.library import Library
from popproj.web.options import BANDS, SPREAD

T = TypeVar("T")
FIRST_PAGE = "overview"
LONGEST_WAIT = 30
MOST_CELLS = 250_000
"""By group, sex, age and year, for bands. Beyond it one visitor's file could hold a worker for minutes."""
_TOO_LARGE = Text(
    "This baseline is too large for bands in the dashboard. Choose an earlier last year, or use popproj uncertainty.",
    "Framskrivningen är för stor för osäkerhetsintervall här. Välj ett tidigare slutår, "
    "eller använd popproj uncertainty.",
)
_heavy_work = threading.RLock()


class BusyError(Exception):
    """A worker does one heavy thing at a time and asks others to try again, which leaves threads for the sliders."""


@dataclass
class View:
    """An action changes the fields. The cached results are for drawing, which comes after."""

    library: Library
    language: Language
    scenario: Scenario
    kept: list[Scenario] = field(default_factory=list)
    reference_number: int = 0
    """Which kept scenario is the reference, from 1. With 0 it is the baseline's main projection."""
    page: str = FIRST_PAGE
    year: int | None = None
    options: dict[str, str] = field(default_factory=dict)
    notices: list[Text] = field(default_factory=list)

    address: str = ""
    """Where the dashboard is, for links in exports."""
    embedded: bool = False
    opened_with: dict[str, str] = field(default_factory=dict)
    """The link's parameters before an action changed anything."""
    patience: float | None = None
    """The seconds that slow work may wait for its turn. With None it is put off, so that the rest is drawn at once."""
    put_off: bool = False

    def say(self, words: Text | str) -> str:
        return words if isinstance(words, str) else words(self.language)

    def baseline_of(self, scenario: Scenario) -> Baseline:
        return self.library[scenario.baseline or self.library.default]

    @property
    def baseline(self) -> Baseline:
        return self.baseline_of(self.scenario)

    @cached_property
    def result(self) -> Result:
        return project(self.baseline, self.scenario)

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
        kept = [self.run(scenario) for scenario in self.kept]
        reference = kept[self.reference_number - 1] if self.reference_number else self.main
        return Scene(self.result, reference, self.language, kept=kept)

    def slowly(self, work: Callable[[], T]) -> T | None:
        """The result of slow work, or None for now: the page is drawn again with time for it once all is still."""
        if self.patience is None:
            self.put_off = True
            return None
        return self.in_turn(work, self.patience)

    def in_turn(self, work: Callable[[], T], patience: float = LONGEST_WAIT) -> T:
        """The result of slow work that cannot be put off."""
        if not _heavy_work.acquire(timeout=patience):
            raise BusyError
        try:
            return work()
        finally:
            _heavy_work.release()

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

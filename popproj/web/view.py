"""Everything that a page is drawn from: the state in the link, and what came with the request."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from popproj.model.arrays import Array
from popproj.model.baseline import Baseline
from popproj.model.indicators import People
from popproj.scenarios.describe import name_of
from popproj.scenarios.projecting import project
from popproj.scenarios.result import Result
from popproj.scenarios.scenario import Scenario
from popproj.scenarios.uncertainty import Simulation, simulate
from popproj.scenarios.uncertainty.interpolated import is_quick
from popproj.text import Language, Text
from popproj.web.library import Library

FIRST_PAGE = "overview"
MOST_CELLS = 250_000
"""By group, sex, age and year, for bands. Beyond it one visitor's file could hold a worker for minutes."""
_TOO_LARGE = Text(
    "This baseline is too large for bands in the dashboard. Choose an earlier last year, or use popproj uncertainty.",
    "Framskrivningen är för stor för osäkerhetsband här. Välj ett tidigare slutår, eller använd popproj uncertainty.",
)


class File(NamedTuple):
    name: str
    content: bytes


@dataclass
class View:
    """Edits and actions change the fields. The cached results are for drawing, which comes after."""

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
    upload: File | None = None
    """The file that came with the action."""
    held: dict[str, File] = field(default_factory=dict)
    """Uploads that an action has put here. The browser holds them, and sends them with each request for this page."""
    download: File | None = None
    """An action sets this to have the browser save a file."""
    patient: bool = False
    put_off: bool = False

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

    @cached_property
    def reference(self) -> Result:
        return self.run(self.kept[self.reference_number - 1]) if self.reference_number else self.main

    def run(self, scenario: Scenario) -> Result:
        """A kept scenario. On the baseline on screen, it runs for the same years as the scenario there."""
        if scenario.baseline == self.scenario.baseline and scenario.until != self.scenario.until:
            scenario = scenario.changed(until=self.scenario.until)
        return project(self.baseline_of(scenario), scenario)

    @property
    def years(self) -> range:
        return self.result.years

    def name(self, result: Result) -> str:
        name = name_of(result.baseline, result.scenario, self.language)
        elsewhere = result.scenario.baseline != self.scenario.baseline and not result.scenario.name
        return f"{result.baseline.title(self.language)}: {name}" if elsewhere else name

    def aligned(self, result: Result, values: Array) -> Array:
        """Another result's [year, ...] over the years on screen, with NaN where it has none."""
        if result.years == self.years:
            return values
        places = np.array(self.years) - result.years[0]
        known = (places >= 0) & (places < len(values))
        aligned = np.full((len(places), *values.shape[1:]), np.nan)
        aligned[known] = values[places[known]]
        return aligned

    def may_be_slow(self) -> bool:
        """Whether there is time for slow work. If not, the page is drawn again with time for it, once all is still."""
        self.put_off = not self.patient
        return self.patient

    def simulation(self, groups: Sequence[People] = (), pyramid: bool = False) -> Simulation | None:
        """The random paths around the scenario, once there is time for them."""
        most = MOST_CELLS if is_quick(self.baseline) else MOST_CELLS // 5
        if self.baseline.population.size * len(self.years) > most:
            self.notices.append(_TOO_LARGE)
            return None
        return simulate(self.baseline, self.scenario, groups=groups, pyramid=pyramid) if self.may_be_slow() else None

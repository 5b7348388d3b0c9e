"""All municipalities or counties under one scenario for Sweden."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from popproj.baselines.municipalities.bundle import municipalities
from popproj.baselines.municipalities.place import members_of
from popproj.baselines.places import Place, find_county, places
from popproj.model.arrays import Array
from popproj.scenarios.held import results_under, run_under
from popproj.scenarios.projecting import project
from popproj.scenarios.result import Result
from popproj.scenarios.scenario import Scenario
from popproj.subareas.run import Run


@dataclass(frozen=True, eq=False, repr=False)
class Places:
    """Arrays end in [place], in the order of `places`, and start with the base year."""

    sweden: Result
    places: tuple[Place, ...]
    run: Run

    @property
    def years(self) -> range:
        return self.sweden.years

    @cached_property
    def _members(self) -> Array:
        """[municipality, place]: 1 where the municipality is the place, or lies in it."""
        members = np.zeros((self.run.by_age.shape[-1], len(self.places)))
        for column, place in enumerate(self.places):
            members[members_of(place.code), column] = 1
        return members

    def aged(self, first: int = 0, last: int | None = None) -> Array:
        """[year, place]: the population from one age to another, both included."""
        chosen = self.run.by_age[:, first : None if last is None else last + 1]
        return np.asarray((np.ones(chosen.shape[1]) @ chosen) @ self._members)

    @property
    def foreign_born(self) -> Array:
        """[year, place]"""
        return np.asarray(self.run.foreign_born @ self._members)

    def results(self) -> Iterator[tuple[Place, Result]]:
        """Each place's own result, with all its births, deaths and moves."""
        areas = [members_of(place.code) for place in self.places]
        return zip(self.places, results_under(municipalities(), self.sweden, areas), strict=True)


def project_places(scenario: Scenario | None = None, *, counties: bool = False, within: str | None = None) -> Places:
    """`within` is a county's code or name."""
    parts = municipalities()
    kind = "county" if counties else "municipality"
    prefix = find_county(within).code if within else ""
    sweden = project(parts.whole, scenario, stacklevel=4)
    chosen = tuple(place for place in places() if place.kind == kind and place.code.startswith(prefix))
    return Places(sweden, chosen, run_under(parts, sweden))

"""The districts under a scenario for their municipality."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from popproj.baselines.districts.example import MADE_UP
from popproj.baselines.districts.figures import District, DistrictFigures, HomeKind
from popproj.baselines.districts.plan import has_programme_of
from popproj.baselines.districts.starting_point import REMAINDER, starting_point
from popproj.intake import Region
from popproj.methods.new_homes import household_of, leaving_of
from popproj.model.arrays import Array
from popproj.model.baseline import EVERYONE, LAST_YEAR, Baseline
from popproj.model.parts import Parts
from popproj.model.projection import Projection
from popproj.scenarios.cache import MEGABYTE, Cache
from popproj.scenarios.held import results_under, run_under
from popproj.scenarios.levers import BUILDING
from popproj.scenarios.projecting import project
from popproj.scenarios.result import Result
from popproj.scenarios.scenario import Scenario
from popproj.subareas.districts import NewHomes, as_parts
from popproj.subareas.estimates import USUAL_YEARS
from popproj.subareas.run import Run
from popproj.text import Language, Text

_NOT_THE_PLANS_SUM = Text(
    "The municipality's building programme is not the sum of the districts' plan. The planned homes are filled all "
    "the same, so the difference falls on the existing ones.",
    "Kommunens byggprogram är inte summan av delområdenas plan. De planerade bostäderna fylls ändå, så skillnaden "
    "hamnar på de befintliga.",
)


@dataclass(frozen=True, eq=False)
class Division:
    """The parts are the existing homes of each district, followed by the groups of new homes."""

    districts: tuple[District, ...]
    """Those of the figures, and last the people without a district, if there are any."""
    parts: Parts
    owners: tuple[int, ...]
    """The district of each part."""
    notes: tuple[Text, ...]


_ROOM = 64 * MEGABYTE
# A division that is larger than the cache is kept alone, or every move of a slider would work it out again.
_divisions: Cache[Division] = Cache(_ROOM, lambda each: min(each.parts.course.settling.nbytes + 2 * MEGABYTE, _ROOM))


@dataclass(frozen=True, eq=False, repr=False)
class Districts:
    """Arrays start with the base year, and end in [district]."""

    whole: Result
    figures: DistrictFigures
    division: Division

    @property
    def years(self) -> range:
        return self.whole.years

    @cached_property
    def districts(self) -> tuple[District, ...]:
        """The division is shared by figures that differ in their boundaries, so only the remainder is taken from it."""
        return (*self.figures.districts, *self.division.districts[len(self.figures.districts) :])

    @property
    def names(self) -> list[str]:
        """For a table's column `name`."""
        return [district.name if district.title else REMAINDER.en for district in self.districts]

    @property
    def notes(self) -> tuple[Text, ...]:
        """What must be said wherever the figures are shown."""
        figures = self.figures
        place = self.whole.baseline.region
        read_for_another = Text(
            f"The districts were read for {figures.place}, and are here held to {place.en}.",
            f"Delområdena lästes in för {figures.place} och stäms här av mot {place.sv}.",
        )
        return (
            *[MADE_UP] * figures.made_up,
            *[read_for_another] * (figures.place != place.sv[:100]),
            *[_NOT_THE_PLANS_SUM] * (not has_programme_of(figures, self.whole.scenario)),
            *self.division.notes,
        )

    @cached_property
    def keys(self) -> list[str]:
        """What names each district in a link and on a map: its code, or else its name."""
        keys = [district.code or district.name or "-" for district in self.districts]
        counts = Counter(keys)
        return [key if counts[key] == 1 else f"{key} ({place})" for place, key in enumerate(keys, 1)]

    def titles(self, language: Language) -> list[str]:
        """A name that two districts share gets their codes too."""
        names = [district.title or REMAINDER(language) for district in self.districts]
        counts = Counter(names)
        return [each.label if counts[name] > 1 else name for each, name in zip(self.districts, names, strict=True)]

    @cached_property
    def _as_one_group(self) -> Result:
        return replace(self.whole, projection=_one_group(self.whole.projection))

    @cached_property
    def _run(self) -> Run:
        return run_under(self.division.parts, self._as_one_group)

    def aged(self, first: int = 0, last: int | None = None, *, only_new: bool = False) -> Array:
        """[year, district]: the population from one age to another, both included, in all homes or in the new ones."""
        chosen = self._run.by_age[:, first : None if last is None else last + 1]
        by_part = np.ones(chosen.shape[1]) @ chosen
        count = len(self.districts)
        people = np.zeros((len(by_part), count)) if only_new else by_part[:, :count].copy()
        np.add.at(people.T, list(self.division.owners[count:]), by_part[:, count:].T)
        return people

    def _members(self, district: int) -> list[int]:
        return [part for part, owner in enumerate(self.division.owners) if owner == district]

    def result(self, district: int) -> Result:
        """One district's own result, with all its births, deaths and moves."""
        return next(self._results([district]))

    def results(self) -> Iterator[tuple[Region, Result]]:
        named = (Region(each.code, name) for each, name in zip(self.districts, self.names, strict=True))
        return zip(named, self._results(range(len(self.districts))), strict=True)

    def _results(self, districts: Sequence[int]) -> Iterator[Result]:
        areas = list(map(self._members, districts))
        for result in results_under(self.division.parts, self._as_one_group, areas):
            # The engine would call the moves between districts domestic, which is SCB's word for those within Sweden.
            rates = result.projection.assumptions
            moves = replace(rates.migration, domestic_in_share=None, domestic_out_share=None)
            yield replace(result, projection=replace(result.projection, assumptions=replace(rates, migration=moves)))


def project_districts(whole: Result, figures: DistrictFigures) -> Districts:
    """`whole` is the municipality's result. Give it the plan's sum as its programme: see `plan.with_programme_of`."""
    baseline = whole.baseline
    # The districts' courses are found under the programme alone, so that they never work against the other settings.
    # They take the same years of its moves however short the projection is.
    until = min(max(whole.years[-1], baseline.base_year + USUAL_YEARS), LAST_YEAR)
    reference = _programme_alone(whole.scenario, until)
    key = (baseline.fingerprint, figures.fingerprint, reference.content)
    return Districts(whole, figures, _divisions.get(key, lambda: _divided(project(baseline, reference), figures)))


def unsteered(districts: Districts) -> Districts:
    """The same districts and years, with nothing of their scenario but its building programme."""
    whole = districts.whole
    return replace(districts, whole=project(whole.baseline, _programme_alone(whole.scenario, whole.years[-1])))


def _programme_alone(scenario: Scenario, until: int) -> Scenario:
    names = ("neutral_pace", *(lever.name for lever in BUILDING))
    return Scenario(**{name: getattr(scenario, name) for name in names}, until=until)


def _divided(reference: Result, figures: DistrictFigures) -> Division:
    baseline = reference.baseline
    start = starting_point(reference.baseline, figures)
    homes = _new_homes(reference, figures)
    projection = _one_group(reference.projection)
    arrays = as_parts(start.population, start.rates, list(homes.values()), projection, baseline.boys_share)
    owners = (*range(len(start.districts)), *(district for district, _ in homes))
    codes, names = (tuple(getattr(start.districts[owner], key) for owner in owners) for key in ("code", "name"))
    return Division(start.districts, Parts(_everyone(baseline), codes, names, *arrays), owners, start.notes)


def _new_homes(reference: Result, figures: DistrictFigures) -> dict[tuple[int, HomeKind], NewHomes]:
    years = reference.years[1:]
    open_age = reference.baseline.open_age
    dwellings: dict[tuple[int, HomeKind], Array] = defaultdict(lambda: np.zeros(len(years)))
    for project_ in figures.plan:
        if project_.district is not None and project_.year in years:
            dwellings[project_.district, project_.kind][years.index(project_.year)] += project_.dwellings
    homes = {}
    for (district, kind), built in dwellings.items():
        household = household_of(kind, open_age)
        persons = reference.scenario.share_built * built * household.sum()
        homes[district, kind] = NewHomes(persons, household / household.sum(), leaving_of(kind, open_age))
    return homes


def _everyone(baseline: Baseline) -> Baseline:
    """Nothing is known of the districts' countries of birth, so they have one birth group."""
    population = baseline.population.sum(axis=0, keepdims=True)
    return replace(baseline, groups=(EVERYONE,), population=population, parent=None, alternatives={}, parameters={})


def _one_group(run: Projection) -> Projection:
    names = ("population", "births", "deaths", "immigrants", "emigrants", "exposure")
    return replace(run, **{name: getattr(run, name).sum(axis=1, keepdims=True) for name in names})

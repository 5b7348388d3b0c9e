"""A baseline: a base population, the assumptions that carry it forward, and where they came from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from popproj.errors import InputError
from popproj.model.arrays import Array, fingerprint, read_only
from popproj.model.assumptions import Assumptions, Fertility, Migration, Mortality
from popproj.notebook import facts_table
from popproj.text import Text

if TYPE_CHECKING:
    from popproj.model.parts import Parts

Convention = Literal["competing-risks", "death-risks"]
Status = Literal["published", "derived", "estimated"]

MAIN = "main"
NO_MIGRATION = "no-migration"
LAST_YEAR = 2120


class Group(NamedTuple):
    """A birth-country group. The first of a baseline's groups receives the newborns."""

    id: str
    label: Text


EVERYONE = Group("all", Text("Everyone", "Alla"))
SWEDEN = Group("sweden", Text("Born in Sweden", "Inrikes födda"))
ABROAD = Group("foreign", Text("Foreign-born", "Utrikes födda"))


class Source(NamedTuple):
    """Where one input came from."""

    input: Text
    status: Status
    source: Text


@dataclass(frozen=True, eq=False)
class Variant:
    """An alternative to the main assumptions. A component left out is the main one."""

    label: Text
    description: Text
    official: bool
    fertility: Fertility | None = None
    mortality: Mortality | None = None
    migration: Migration | None = None


@dataclass(frozen=True, eq=False)
class History:
    """Observed yearly series, named as the summary's columns. An unknown value is NaN."""

    first_year: int = 0
    series: Mapping[str, Array] = field(default_factory=dict)

    def known(self, measure: str, until: int = LAST_YEAR) -> tuple[list[int], Array]:
        """The years with an observation, up to a year, and the observations."""
        values = self.series.get(measure, np.empty(0))[: max(0, until - self.first_year + 1)]
        places = np.flatnonzero(np.isfinite(values))
        return (places + self.first_year).tolist(), values[places]

    def latest(self, measure: str, until: int = LAST_YEAR) -> float | None:
        values = self.known(measure, until)[1]
        return float(values[-1]) if len(values) else None


class ByAge(NamedTuple):
    years: list[int]
    """Rising, and not always without gaps."""
    population: Array
    """[year, sex, age] on 31 December. The last age stands for itself and all above it."""


class ScbProjection(NamedTuple):
    """SCB's own projection for an area."""

    years: list[int]
    totals: Array
    by_age: ByAge | None = None
    published: int | None = None
    """The year in which it came out."""


class Parent(NamedTuple):
    """The national projection that an area follows."""

    base_year: int
    """That of the national round."""
    parts: "Parts | None" = None
    """If the area is held to the nation's figures, all the parts that share them."""
    members: tuple[int, ...] = ()
    """The places among `parts` of those that make up the area."""


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Baseline:
    name: str
    title: Text
    """Short, for a list: "SCB 2016"."""
    description: Text
    credit: Text
    """One line under every chart and table."""
    region: Text
    region_code: str = ""
    """SCB's code, if the region is one of Sweden's municipalities or counties."""
    parent: Parent | None = None
    national: bool
    """Whether it covers all of Sweden, and so shares the nation's observed history."""
    official: bool
    """Whether it reproduces a projection by SCB, rather than being the user's own."""
    base_year: int
    groups: tuple[Group, ...]
    population: Array
    """[group, sex, age] on 31 December of the base year."""
    main: Assumptions
    alternatives: Mapping[str, Variant] = field(default_factory=dict)
    convention: Convention = "competing-risks"
    boys_share: float = 0.5145
    groups_estimated: bool = False
    """Whether the base population's split into birth groups is an estimate."""
    history: History = field(default_factory=History)
    observed: ByAge | None = None
    """An area's counted population by sex and age, which may go on after the base year."""
    scb_projection: ScbProjection | None = None
    """Shown for comparison, and never used to project."""
    sources: tuple[Source, ...] = ()
    notes: tuple[Text, ...] = ()
    parameters: Mapping[str, Array] = field(default_factory=dict)
    """Further named inputs that a model may use, such as an area's own variation in migration."""

    def __post_init__(self) -> None:
        read_only(self.population)

    def __repr__(self) -> str:
        people = f"{self.population.sum():,.0f} people in {self.base_year}"
        return f"<Baseline {self.name}: {self.region.en}, {people}, projected to {self.horizon}>"

    def _repr_html_(self) -> str:
        facts = {
            "Title": self.title.en,
            "Region": self.region.en,
            "Years": f"{self.base_year}–{self.horizon}",
            f"Population in {self.base_year}": f"{self.population.sum():,.0f}",
            "Birth groups": ", ".join(group.id for group in self.groups),
            "Variants": ", ".join(self.variants),
            "Source": self.credit.en,
        }
        return facts_table(f"Baseline {self.name}", facts)

    @property
    def horizon(self) -> int:
        return self.base_year + self.main.years

    @property
    def open_age(self) -> int:
        return int(self.population.shape[-1]) - 1

    @cached_property
    def variants(self) -> Mapping[str, Variant]:
        """The main projection, its alternatives, and no migration, which every baseline offers."""
        main = Variant(
            Text("Main projection", "Huvudalternativ"),
            Text("The baseline's own assumptions.", "Framskrivningens egna antaganden."),
            self.official,
        )
        closed = Variant(
            Text("No migration", "Ingen migration"),
            Text("Nobody moves in or out.", "Ingen flyttar in eller ut."),
            official=False,
            migration=self.main.migration.stopped(),
        )
        return {MAIN: main, **self.alternatives, NO_MIGRATION: self.alternatives.get(NO_MIGRATION, closed)}

    def assumptions(self, variant: str = MAIN) -> Assumptions:
        if variant not in self.variants:
            names = ", ".join(self.variants)
            raise InputError(
                f"{self.name} has no variant {variant!r}. It has: {names}.",
                f"{self.name} har inget alternativ {variant!r}. Det finns: {names}.",
            )
        chosen = self.variants[variant]
        return Assumptions(
            chosen.fertility or self.main.fertility,
            chosen.mortality or self.main.mortality,
            chosen.migration or self.main.migration,
        )

    @cached_property
    def fingerprint(self) -> str:
        """Equal for two baselines that give the same figures for every scenario."""
        held = self.parent and self.parent.parts and (self.parent.parts.fingerprint, self.parent.members)
        return fingerprint(
            self.base_year,
            [group.id for group in self.groups],
            self.population,
            self.convention,
            self.boys_share,
            self.national,
            # The place decides the size of its households.
            self.region_code or self.region.sv,
            # The variants of an area that is held with others follow from those parts, and are slow to work out.
            [(name, held or self.assumptions(name).fingerprint) for name in self.variants],
            self.main.fingerprint,
            self.history.first_year,
            *(part for item in (*self.history.series.items(), *self.parameters.items()) for part in item),
        )

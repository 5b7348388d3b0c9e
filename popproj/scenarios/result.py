"""A scenario's result, and its tables."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from popproj.model import indicators
from popproj.model.arrays import MEN, SEXES, WOMEN, Array
from popproj.model.baseline import Baseline
from popproj.model.projection import Miss, Projection, Targets
from popproj.model.rounding import whole
from popproj.notebook import table
from popproj.scenarios.flows import flows_in
from popproj.scenarios.levers import LEVELS, LEVERS, NET_MIGRATION, Lever
from popproj.scenarios.measures import SUMMARY
from popproj.scenarios.oddities import oddities_of, oddity_words
from popproj.scenarios.scenario import LABELS, Scenario
from popproj.text import Text

_SWEDISH = str.maketrans(",.-", "\u00a0,−")
_TOLERANCE = {"fertility": 0.001, "mortality": 0.01, "migration": 1.0}


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    baseline: Baseline
    scenario: Scenario
    projection: Projection

    def __repr__(self) -> str:
        first, last = (f"{self.series['population'][end]:,.0f} in {self.years[end]}" for end in (0, -1))
        warned = f"; warnings: {len(self.warnings)}" if self.warnings else ""
        return f"<Result of {self.scenario!r} on {self.baseline.name}: population {first}, {last}{warned}>"

    def _repr_html_(self) -> str:
        """The summary of the first year, every tenth and the last, with the warnings."""
        years = [year for year in self.years if year % 10 == 0 or year in (self.years[0], self.years[-1])]
        rows = {
            name: [SUMMARY[name].format(values[self.years.index(year)], "en") for year in years]
            for name, values in whole(self.projection).series.items()
        }
        caption = f"{self.baseline.title.en}, {self.baseline.region.en}: {self.scenario!r}"
        return table(caption, rows, years, [warning.en for warning in self.warnings])

    @cached_property
    def warnings(self) -> tuple[Text, ...]:
        """The targets that could not be met, each with its first year, and whatever else makes the result unsound."""
        mismatch = self.scenario.made_for_another(self.baseline)
        oddities = oddities_of(self.years, self.projection.population.sum(axis=(1, 2, 3)))
        told = [oddity_words(oddity, self.baseline.region) for oddity in oddities]
        return (*self.unmet.values(), *told, *([mismatch] if mismatch else []))

    @cached_property
    def unmet(self) -> dict[Lever, Text]:
        """The levels that could not be met, each with its warning."""
        moves = {
            LEVERS.get(miss.name, NET_MIGRATION): _moves_unmet(self.baseline, miss) for miss in self.projection.missed
        }
        return moves | (_unmet(self.projection, self.projection.asked) if self.projection.asked else {})

    @property
    def years(self) -> range:
        return self.projection.years

    @cached_property
    def series(self) -> dict[str, Array]:
        """The summary's columns as arrays."""
        return indicators.summary(self.projection)

    def cells(self) -> dict[str, Array]:
        """The detail's columns as arrays by [year, group, sex, age]. The base year's flows are NaN."""
        projection = self.projection
        births = np.zeros_like(projection.deaths)
        births[:, :, WOMEN] = projection.births
        flows = {
            "births": births,
            "deaths": projection.deaths,
            "immigrants": projection.immigrants,
            "emigrants": projection.emigrants,
        }
        return {"population": projection.population} | {
            name: indicators.from_base_year(flow) for name, flow in flows.items()
        }

    def summary(self) -> pd.DataFrame:
        """One row a year, unrounded. The base year comes first, with stocks only."""
        return pd.DataFrame({"year": self.years, **self.series})

    def detail(self) -> pd.DataFrame:
        """One row for each year, birth group, sex and age, unrounded. Births stand with their mothers."""
        index = pd.MultiIndex.from_product(
            [
                self.years,
                [group.id for group in self.baseline.groups],
                SEXES,
                range(self.baseline.open_age + 1),
            ],
            names=["year", "birth_group", "sex", "age"],
        )
        return pd.DataFrame({name: cells.ravel() for name, cells in self.cells().items()}, index).reset_index()


def _moves_unmet(baseline: Baseline, miss: Miss) -> Text:
    want = f"{miss.wanted:,.0f}"
    have = f"{miss.got:,.0f}"
    want_sv = want.translate(_SWEDISH)
    have_sv = have.translate(_SWEDISH)
    if miss.name in LEVERS:
        label = flows_in(baseline)[LEVERS[miss.name]]
        en = f"{want} asked for, {have} reached"
        sv = f"{want_sv} begärt, {have_sv} uppnått"
    else:
        label = LABELS[miss.name]
        en = f"too few of those ages are left to move out, so net migration is {have} and not {want}"
        sv = f"för få i de åldrarna finns kvar att flytta ut, så flyttnettot blir {have_sv} och inte {want_sv}"
    return Text(
        f"{label.en}: the target cannot be met in {miss.year} ({en}). The nearest possible level is used.",
        f"{label.sv}: nivån går inte att nå år {miss.year} ({sv}). Närmaste möjliga nivå används.",
    )


def _unmet(projection: Projection, asked: Targets) -> dict[Lever, Text]:
    def columns(levels: Targets) -> tuple[Array, ...]:
        return levels.tfr, levels.e0[:, WOMEN], levels.e0[:, MEN], levels.net_migration

    warnings = {}
    for lever, wanted, got in zip(LEVELS, columns(asked), columns(projection.levels), strict=True):
        missed = np.abs(wanted - got) > _TOLERANCE[lever.part]
        if missed[first := missed.argmax()]:
            year = projection.base_year + 1 + first
            want, have = (f"{path[first]:,.{0 if lever.counts_persons else 2}f}" for path in (wanted, got))
            warnings[lever] = Text(
                f"{lever.label.en}: the target cannot be met in {year} "
                f"({want} asked for, {have} reached). The nearest possible level is used.",
                f"{lever.label.sv}: nivån går inte att nå år {year} ({want.translate(_SWEDISH)} begärt, "
                f"{have.translate(_SWEDISH)} uppnått). Närmaste möjliga nivå används.",
            )
    return warnings

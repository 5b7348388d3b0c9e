"""What a chart is drawn from: a result, its reference, its bands, and the names and colours that go with them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from popproj.charts import palette
from popproj.model.arrays import Array
from popproj.model.baseline import MAIN, Baseline, History
from popproj.scenarios.around import parts_varied
from popproj.scenarios.describe import is_plain_variant, name_of
from popproj.scenarios.measures import COLUMN_OF, SUMMARY, Measure
from popproj.scenarios.result import Result
from popproj.scenarios.uncertainty import Simulation, bands_of
from popproj.text import Language, Text

SOURCE = Text("Source: ", "Källa: ")


@dataclass(frozen=True)
class Scene:
    result: Result
    reference: Result
    """What differences are measured from."""
    language: Language = "en"
    simulation: Simulation | None = None
    """Random paths around `result`."""
    awaiting_bands: bool = False
    kept: Sequence[Result] = ()

    @property
    def baseline(self) -> Baseline:
        return self.result.baseline

    @property
    def years(self) -> range:
        return self.result.years

    def name(self, result: Result) -> str:
        name = name_of(result.baseline, result.scenario, self.language)
        elsewhere = result.baseline is not self.baseline and not result.scenario.name
        return f"{result.baseline.title(self.language)}: {name}" if elsewhere else name

    def short_name(self, result: Result) -> str:
        """For the end of a line."""
        if not is_main(result) or result.scenario.name:
            return self.name(result)
        named = result.baseline.official or result.baseline is not self.baseline
        return (result.baseline.title if named else Text("Main", "Huvudalt."))(self.language)

    def colour(self, result: Result) -> str:
        if is_main(result) and result.baseline is self.baseline:
            return palette.MAIN
        if same(result, self.result):
            return palette.SCENARIO
        parts = parts_varied(result.baseline, result.scenario.variant)
        if is_plain_variant(result.scenario) and len(parts) == 1:
            return palette.COMPONENTS[parts[0]]
        return palette.category(next((place for place, kept in enumerate(self.kept) if same(kept, result)), 0))

    def compared(self) -> list[Result]:
        """The result, the reference and the kept scenarios. A nameless twin of another is left out."""
        chosen: list[Result] = []
        for result in (self.result, self.reference, *self.kept):
            twins = [place for place, other in enumerate(chosen) if same(result, other)]
            names = [chosen[place].scenario.name for place in twins]
            if not twins or (result.scenario.name not in ("", *names) and "" not in names):
                chosen.append(result)
            elif result.scenario.name and "" in names:
                chosen[twins[names.index("")]] = result
        return chosen

    def reference_for(self, measure: Measure) -> Result | None:
        """The reference, unless it is the result itself or lacks the measure."""
        reference = self.reference
        other_groups = any(part.groups for part in measure.parts) and reference.baseline.groups != self.baseline.groups
        return None if other_groups or same(reference, self.result) or not has(reference, measure) else reference

    def aligned(self, result: Result, values: Array) -> Array:
        """Another result's [year, ...] over this scene's years, with NaN where it has none."""
        if result.years == self.years:
            return values
        places = np.array(self.years) - result.years[0]
        known = (places >= 0) & (places < len(values))
        aligned = np.full((len(places), *values.shape[1:]), np.nan)
        aligned[known] = values[places[known]]
        return aligned

    def paths(self, measure: Measure) -> Array | None:
        """[year, path], if there are random paths for the measure."""
        if self.simulation is None or not (measure.column in SUMMARY or measure.people):
            return None
        if measure.column in SUMMARY:
            return self.simulation.paths(measure.column)
        return measure.from_counts(self.simulation.paths)

    def bands(self, measure: Measure) -> Array | None:
        paths = self.paths(measure)
        return None if paths is None else bands_of(paths)

    def title(self, finding: str) -> str:
        """A finding of a round that events have overtaken says whose it is, so that it does not read as a fact."""
        return f"{self.baseline.title(self.language)}: {finding}" if self._past_round else finding

    @cached_property
    def _past_round(self) -> bool:
        return is_past_round(self.baseline)

    def subtitle(self, measured: str, banded: bool = False, *remarks: Text) -> str:
        sentences = [f"{measured}, {self.baseline.region(self.language)}.", *(text(self.language) for text in remarks)]
        if self.awaiting_bands:
            sentences.append(Text("Computing the bands…", "Beräknar intervallen …")(self.language))
        elif banded:
            sentences.append(Text("Shaded: 80% and 95% bands.", "Skuggat: 80- och 95\u00a0%-intervall.")(self.language))
        return " ".join(sentences)

    def source(self, *others: Result) -> str:
        credits = dict.fromkeys(result.baseline.credit(self.language) for result in (self.result, *others))
        return SOURCE(self.language) + ". ".join(credits)


def same(one: Result, other: Result) -> bool:
    return one is other or (one.baseline is other.baseline and one.scenario.content == other.scenario.content)


def is_main(result: Result) -> bool:
    return result.scenario.variant == MAIN and is_plain_variant(result.scenario)


def is_past_round(baseline: Baseline) -> bool:
    """Whether it is a national projection of years that have since been observed."""
    return baseline.national and max(baseline.history.known("population")[0], default=0) > baseline.base_year


def has(result: Result, measure: Measure) -> bool:
    """Whether the result's baseline tells apart all whom the measure counts."""
    baseline = result.baseline
    if measure.column.startswith("foreign_born"):
        return len(baseline.groups) > 1
    return all(max(people.first_age, (people.last_age or 0) + 1) <= baseline.open_age for people in measure.parts)


def observed(baseline: Baseline, measure: Measure) -> tuple[list[int], Array]:
    """The years in which the measure is known, and its values."""
    history = baseline.history
    if measure.column or not measure.people:
        return history.known(measure.column)
    if all(COLUMN_OF.get(people) in history.series for people in measure.parts):
        values = measure.from_counts(lambda people: history.series[COLUMN_OF[people]])
        return History(history.first_year, {"": values}).known("")
    by_age = baseline.observed
    return counted(by_age.years, by_age.population, measure) if by_age else ([], np.empty(0))


def counted(years: list[int], population: Array, measure: Measure) -> tuple[list[int], Array]:
    """The measure in a population by [year, sex, age], or nothing if that does not tell its people apart."""
    top = population.shape[-1] - 1
    if not measure.people or any(p.groups or max(p.first_age, (p.last_age or 0) + 1) > top for p in measure.parts):
        return [], np.empty(0)
    return years, measure.from_counts(lambda people: people.count(population[:, None]))

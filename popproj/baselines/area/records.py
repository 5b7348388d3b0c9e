"""What an area's baseline carries beside its assumptions, for showing next to the projection.

It is kept among the baseline's parameters, which any baseline file may have.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from popproj.baselines.area.nation import STILL_CURRENT, national_rounds
from popproj.model.arrays import Array
from popproj.model.baseline import Baseline, Source
from popproj.text import Text

_OBSERVED = ("observed_years", "observed_population")
_SCB_BY_AGE = ("scb_age_years", "scb_population")
_ROUND = "national_round_year"
_SCB_PROJECTION = Text("SCB's regional projection", "SCB:s regionala framskrivning")


class ByAge(NamedTuple):
    years: list[int]
    """Rising, and not always without gaps."""
    population: Array
    """[year, sex, age] on 31 December. The last age stands for itself and all above it."""


class ScbProjection(NamedTuple):
    """SCB's own projection for the area."""

    years: list[int]
    totals: Array
    by_age: ByAge | None = None
    published: int | None = None
    """The year in which it came out."""


def records_of(observed: ByAge, round_: Baseline) -> dict[str, Array]:
    """The parameters that `observed_by_age` and `national_round` read."""
    return _stored(_OBSERVED, observed) | {_ROUND: np.array([float(round_.base_year)])}


def observed_by_age(baseline: Baseline) -> ByAge | None:
    """The population that the area's files gave, also for the years after the base year."""
    return _by_age(baseline, _OBSERVED)


def with_observed(baseline: Baseline, observed: ByAge) -> Baseline:
    return replace(baseline, parameters={**baseline.parameters, **_stored(_OBSERVED, observed)})


def national_round(baseline: Baseline) -> Baseline | None:
    """The bundled round whose trends the area follows."""
    year = _number(baseline, _ROUND)
    return next((round_ for round_ in national_rounds() if round_.base_year == year), None)


def rests_on(baseline: Baseline) -> Text | None:
    """One sentence on the national round that the area follows."""
    round_ = national_round(baseline)
    return round_sentence(round_, baseline.base_year) if round_ else None


def round_sentence(round_: Baseline, base_year: int) -> Text:
    newest, published = national_rounds()[0], round_.base_year + 1
    if round_ is newest:
        return Text(
            f"The area follows the trends in SCB's national projection of {published}.",
            f"Området följer utvecklingen i SCB:s riksframskrivning från {published}.",
        )
    first, latest = newest.base_year - STILL_CURRENT, newest.base_year + 1
    return Text(
        f"The projection starts from {base_year}, so it rests on SCB's national assumptions of {published}; starting "
        f"from {first} or later it would rest on those of {latest}.",
        f"Framskrivningen utgår från {base_year} och vilar därför på SCB:s antaganden för riket från {published}; med "
        f"start {first} eller senare skulle den vila på dem från {latest}.",
    )


def scb_projection(baseline: Baseline) -> ScbProjection | None:
    years, totals = (baseline.parameters.get(name) for name in ("scb_years", "scb_totals"))
    if years is None or totals is None or years.shape != totals.shape or years.ndim != 1 or not len(years):
        return None
    by_age = _by_age(baseline, _SCB_BY_AGE)
    return ScbProjection(years.astype(int).tolist(), totals, by_age, _number(baseline, "scb_published"))


def with_scb_projection(baseline: Baseline, projection: ScbProjection) -> Baseline:
    """The baseline with SCB's projection attached for comparison. Its own figures stay the same."""
    years, totals, by_age, published = projection
    parameters = {name: array for name, array in baseline.parameters.items() if not name.startswith("scb_")}
    parameters |= {"scb_years": np.array(years, float), "scb_totals": np.array(totals, float)}
    if by_age:
        parameters |= _stored(_SCB_BY_AGE, by_age)
    if published:
        parameters["scb_published"] = np.array([float(published)])
    span, edition = f"{years[0]}–{years[-1]}", Text("", "")
    if published:
        edition = Text(f", published in {published}", f", publicerad {published}")
    source = Source(
        _SCB_PROJECTION,
        "published",
        Text(
            f"For {span}{edition.en}. It is shown for comparison, and is not used to project.",
            f"För {span}{edition.sv}. Den visas som jämförelse och används inte i framskrivningen.",
        ),
    )
    others = (each for each in baseline.sources if each.input != _SCB_PROJECTION)
    return replace(baseline, parameters=parameters, sources=(*others, source))


def _stored(names: tuple[str, str], figures: ByAge) -> dict[str, Array]:
    return dict(zip(names, (np.array(figures.years, float), np.round(figures.population, 4)), strict=True))


def _by_age(baseline: Baseline, names: tuple[str, str]) -> ByAge | None:
    """A baseline file may have been edited, so arrays that do not fit together count as absent."""
    years, population = (baseline.parameters.get(name) for name in names)
    if years is None or population is None or population.ndim != 3 or not population.size:
        return None
    return ByAge(years.astype(int).tolist(), population) if population.shape[:2] == (*years.shape, 2) else None


def _number(baseline: Baseline, name: str) -> int | None:
    values = baseline.parameters.get(name)
    return int(values.item()) if values is not None and values.size == 1 else None

"""Sweden as it could be known in a base year: the standard that an area is measured against, and follows.

It is the newest bundled round that starts no later than the base year, brought up to date with the observed
series up to that year. Files that end just before the current round starts take that round.
"""

from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from popproj.baselines.catalogue import load_baseline, round_names
from popproj.baselines.observed import national_history
from popproj.errors import InputError
from popproj.model import engine, lifetable
from popproj.model.arrays import TINY, Array
from popproj.model.assumptions import Assumptions, Fertility, Migration, Mortality
from popproj.model.baseline import LAST_YEAR, MAIN, Baseline
from popproj.model.projection import Projection, project_freely

OPEN_AGE = 100
AGES = np.arange(OPEN_AGE + 1)
FIRST_YEAR = 1960
"""The first year of the observed series. Arrays by year start here, and older rows in a file are left out."""

VARIANTS = tuple(f"{side}-{part}" for part in ("fertility", "mortality", "migration") for side in ("low", "high"))
_SHORTEST_PROJECTION = 30
_MOST_YEARS_UNOBSERVED = 10
STILL_CURRENT = 3
"""How many years before the newest round an area's files may end, and still be meant for today's planning."""
_HALF_LIFE = 15
"""Years until half is left of the gap between an older round and what has happened since."""


@dataclass(frozen=True, eq=False)
class Nation:
    """Arrays by [year, sex, age] from FIRST_YEAR to the horizon, for all birth groups together."""

    round: Baseline
    base_year: int
    start: Array
    """[sex, age]: the population in the round's own base year."""
    fertility: Array
    """[year, age]"""
    death_rate: Array
    immigration: Array
    emigration_rate: Array

    @property
    def horizon(self) -> int:
        return FIRST_YEAR + len(self.fertility) - 1

    @property
    def future(self) -> slice:
        return slice(self.base_year + 1 - FIRST_YEAR, None)

    def last(self, years: int) -> NDArray[np.bool_]:
        """[year]: whether it is one of so many years that end with the base year."""
        year = np.arange(FIRST_YEAR, self.horizon + 1)
        return (self.base_year - years < year) & (year <= self.base_year)

    @cached_property
    def population(self) -> Array:
        """Projected from the round's base year, and survived backwards to the years before it."""
        first = self.round.base_year + 1 - FIRST_YEAR
        assumptions = Assumptions(
            Fertility(self.fertility[first:, None]),
            Mortality(self.death_rate[first:, None]),
            Migration(self.immigration[first:, None], self.emigration_rate[first:, None]),
        )
        batch = engine.single(self.start[None], assumptions, self.round.boys_share, "competing-risks")
        earlier = [self.start]
        for t in range(first - 1, 0, -1):
            later = earlier[-1]
            stayed = np.maximum(later - self.immigration[t], later / 2)
            # The open age mixes many cohorts, so the two oldest ages cannot be traced back and are kept as they are.
            before = later.copy()
            before[:, :-2] = (stayed * np.exp(self.death_rate[t] + self.emigration_rate[t]))[:, 1:-1]
            earlier.append(before)
        return np.concatenate([earlier[::-1], engine.run(batch).population[:, 0, ..., 0]])

    @cached_property
    def totals(self) -> Array:
        """[year]: Sweden's population as observed by the base year, and growing as projected after the last count."""
        years, observed = national_history().known("population", self.base_year)
        projected = self.population.sum(axis=(1, 2))
        last = years[-1] - FIRST_YEAR
        totals: Array = projected * observed[-1] / projected[last]
        totals[:last] = np.interp(FIRST_YEAR + np.arange(last), years, observed)
        return totals

    @cached_property
    def variants(self) -> dict[str, "Nation"]:
        """The nation on each of the usual variants, from the newest round that has it."""
        sources = {name: round_ for round_ in _rounds(self.base_year)[::-1] for name in round_.alternatives}
        return {name: self._variant(name, sources[name]) for name in VARIANTS if name in sources}

    def _variant(self, name: str, source: Baseline) -> "Nation":
        """The variant opens from this base year as it did from the round's own."""
        future = self.future
        changed = source.alternatives[name]
        main, other = (run_round(source, variant, self.horizon - self.base_year) for variant in (MAIN, name))

        def scaled(array: Array, new: Array, old: Array) -> Array:
            factor = np.ones(len(array))
            factor[future] = new / (old + TINY)
            return _by_year(factor, array)

        if changed.fertility:
            return replace(self, fertility=scaled(self.fertility, other.levels.tfr, main.levels.tfr))
        if changed.mortality:
            e0 = lifetable.life_expectancy(self.death_rate)
            e0[future] += other.levels.e0 - main.levels.e0
            return replace(self, death_rate=lifetable.shifted_to(self.death_rate, e0))
        arrivals = [_totals(run.immigrants) for run in (other, main)]
        leaving = [_totals(run.emigrants) / _totals(run.exposure) for run in (other, main)]
        return replace(
            self,
            immigration=scaled(self.immigration, *arrivals),
            emigration_rate=scaled(self.emigration_rate, *leaving),
        )


def _fading(years: int, half_life: float) -> Array:
    """The part that is left after each of a number of years."""
    left: Array = 0.5 ** (np.arange(1, years + 1) / half_life)
    return left


@lru_cache(maxsize=4)
def nation_in(base_year: int) -> Nation:
    round_ = _rounds(base_year)[0]
    horizon = min(max(round_.horizon, base_year + _SHORTEST_PROJECTION), LAST_YEAR)
    run = run_round(round_, MAIN, horizon - round_.base_year)
    # The years up to the round's start take the age patterns of its first year.
    rows = np.maximum(np.arange(FIRST_YEAR, horizon + 1) - round_.base_year - 1, 0)

    def updated(measure: str, own: Array) -> Array:
        return _updated(measure, own[rows], round_.base_year, max(base_year, round_.base_year))

    exposure = regrouped(run.exposure.sum(axis=1)) + TINY
    tfr = run.levels.tfr
    arrivals = _totals(run.immigrants)
    departures = _totals(run.emigrants)
    e0 = np.stack([updated(name, run.levels.e0[:, sex]) for sex, name in enumerate(("e0_women", "e0_men"))], axis=1)
    return Nation(
        round_,
        base_year,
        regrouped(round_.population.sum(axis=0)),
        _by_year(updated("tfr", tfr) / tfr[rows], regrouped(run.fertility_rate)[rows]),
        lifetable.shifted_to(_death_rates(run)[rows], e0),
        _by_year(updated("immigrants", arrivals) / arrivals[rows], regrouped(run.immigrants.sum(axis=1))[rows]),
        _by_year(
            updated("emigrants", departures) / departures[rows],
            (regrouped(run.emigrants.sum(axis=1)) / exposure)[rows],
        ),
    )


def base_years() -> range:
    """The base years that the bundled rounds can support."""
    starts = [round_.base_year for round_ in national_rounds()]
    return range(min(starts), max(starts) + _MOST_YEARS_UNOBSERVED + 1)


@cache
def national_rounds() -> tuple[Baseline, ...]:
    """The newest first."""
    return tuple(round_ for round_ in map(load_baseline, round_names()) if round_.national)


def _rounds(base_year: int) -> list[Baseline]:
    """The rounds that a base year may draw on, the newest first."""
    possible = base_years()
    if base_year not in possible:
        raise InputError(
            f"The base year must be between {possible[0]} and {possible[-1]}, which the national projections cover, "
            f"not {base_year}. Choose another base year.",
            f"Basåret måste ligga mellan {possible[0]} och {possible[-1]}, som riksframskrivningarna täcker, "
            f"inte {base_year}. Välj ett annat basår.",
        )
    rounds = list(national_rounds())
    if base_year >= rounds[0].base_year - STILL_CURRENT:
        return rounds
    return [round_ for round_ in rounds if round_.base_year <= base_year]


def run_round(round_: Baseline, variant: str, years: int) -> Projection:
    return project_freely(round_, round_.assumptions(variant).over(years))


def _totals(cells: Array) -> Array:
    return np.asarray(cells.sum(axis=(1, 2, 3)))


def _by_year(factor: Array, array: Array) -> Array:
    return factor.reshape(-1, *[1] * (array.ndim - 1)) * array


def _updated(measure: str, own: Array, round_year: int, base_year: int) -> Array:
    """A round's path, with observations where there are any by the base year, and carried on from the last."""
    years, observed = national_history().known(measure, base_year)
    path = own.copy()
    last = years[-1] + 1 - FIRST_YEAR
    path[:last] = np.interp(FIRST_YEAR + np.arange(last), years, observed)
    since = slice(round_year + 1 - FIRST_YEAR, last)
    if since.start >= last:
        return path
    left = _fading(len(own) - last, _HALF_LIFE)
    if measure.startswith("e0"):
        # The years of life that the round has missed are kept. If it has missed more each year, that goes on at a
        # fading pace, which is trusted less the fewer years it is seen in.
        errors = (path - own)[since][-15:]
        pace = np.polyfit(np.arange(len(errors)), errors, 1)[0] * (1 - 5 / len(errors)) if len(errors) > 5 else 0
        path[last:] += errors[-3:].mean() + pace * (1 + np.cumsum(left))
    else:
        # Fertility and migration move in long waves, so the path sets out from the last observed level.
        path[last:] *= (path[last - 1] / own[last]) ** left
    return path


def regrouped(counts: Array) -> Array:
    """Counts by age with OPEN_AGE as the last. A lower open group thins out by a third for each year of age."""
    last = min(counts.shape[-1] - 1, OPEN_AGE)
    shares = (2 / 3) ** np.arange(OPEN_AGE + 1 - last)
    shares[:-1] /= 3
    return np.concatenate([counts[..., :last], counts[..., last:].sum(axis=-1, keepdims=True) * shares], axis=-1)


def _death_rates(run: Projection) -> Array:
    rates = run.death_rate
    exposure = run.exposure.sum(axis=1) + TINY
    last = rates.shape[-1] - 1
    if last >= OPEN_AGE:
        return regrouped(rates * exposure) / regrouped(exposure)
    # Gompertz's law beyond the round's single ages. The open group is a year or so older than its lowest age.
    older = np.append(np.arange(1, OPEN_AGE + 1 - last), OPEN_AGE + 2 - last)
    return np.concatenate([rates[..., :last], rates[..., last - 1, None] * np.exp(0.08 * older)], axis=-1)

"""Many random paths around a scenario, and the bands that they give."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
import pandas as pd

from popproj.errors import InputError
from popproj.model import indicators
from popproj.model.arrays import MEN, WOMEN, Array, read_only
from popproj.model.baseline import Baseline
from popproj.scenarios.cache import MEGABYTE, Cache
from popproj.scenarios.projecting import project
from popproj.scenarios.result import Result
from popproj.scenarios.scenario import Scenario
from popproj.scenarios.uncertainty.interpolated import interpolated_blocks, is_quick
from popproj.scenarios.uncertainty.paths import LOT, Paths, Tally
from popproj.scenarios.uncertainty.record_paths import RecordPaths
from popproj.scenarios.uncertainty.spreads import SPREADS, SpreadName
from popproj.text import Text

BANDS = {"lower_95": 0.025, "lower_80": 0.1, "median": 0.5, "upper_80": 0.9, "upper_95": 0.975}
MOST_PATHS = 10_000
MOST_GROUPS = 50
HIGHEST_SEED = 2**64 - 1
_FLOWS = ("births", "deaths", "immigrants", "emigrants")


class Countable(Hashable, Protocol):
    """A weighted sum of the population, such as `People` or the users of a service. It must be hashable."""

    def count(self, cells: Array) -> Array:
        """The sum from an array that ends in [group, sex, age]. It must be linear in the cells."""


def bands_of(paths: Array) -> Array:
    """[5, ...] from [..., path]: the quantiles in BANDS, of the paths that have a value."""
    ordered = np.sort(paths, axis=-1)  # NaN sorts last; a full sort is several times faster than np.quantile
    last = np.maximum(np.count_nonzero(~np.isnan(ordered), axis=-1, keepdims=True) - 1, 0)
    place = last * np.array(list(BANDS.values()))
    below, above = (np.take_along_axis(ordered, side(place).astype(int), axis=-1) for side in (np.floor, np.ceil))
    return np.asarray(np.moveaxis(below + (place % 1) * (above - below), -1, 0))


@dataclass(frozen=True, eq=False, repr=False)
class Simulation:
    years: range
    """The base year comes first, with stocks only."""
    warnings: tuple[Text, ...]
    """The scenario's own targets that could not be met."""
    _paths: Mapping[str | Countable, Array]
    _pyramid: Array | None

    def __repr__(self) -> str:
        return f"<Simulation of {self.paths('population').shape[1]:,} paths, {self.years[0]}–{self.years[-1]}>"

    def paths(self, measure: str | Countable) -> Array:
        """[year, path] for a column of the summary, or for one of the `groups` that were asked for."""
        if measure not in self._paths:
            names = ", ".join(self.columns)
            raise InputError(
                f"The simulation has no measure {measure!r}. It has the groups asked for, and: {names}.",
                f"Simuleringen har inget mått {measure!r}. Den har de begärda grupperna och: {names}.",
            )
        return self._paths[measure]

    def bands(self, measure: str | Countable) -> Array:
        """[5, year]: lower_95, lower_80, median, upper_80 and upper_95."""
        return bands_of(self.paths(measure))

    def pyramid_bands(self) -> Array:
        """[5, year, sex, age], all birth groups together."""
        if self._pyramid is None:
            raise InputError(
                "Simulate with pyramid=True to get bands by sex and age.",
                "Simulera med pyramid=True för att få intervall efter kön och ålder.",
            )
        return self._pyramid

    def chance(self, measure: str | Countable, above: float, year: int) -> float:
        """The share of the paths that are above a value in a year; NaN if the measure has no value then."""
        if year not in self.years:
            first = self.years[0]
            last = self.years[-1]
            raise InputError(
                f"The year must be between {first} and {last}, not {year}.",
                f"Året måste ligga mellan {first} och {last}, inte {year}.",
            )
        values = self.paths(measure)[self.years.index(year)]
        values = values[~np.isnan(values)]
        return float(np.mean(values > above)) if len(values) else np.nan

    def intervals(self) -> pd.DataFrame:
        """One row for each year and column of the summary, unrounded."""
        index = pd.MultiIndex.from_product([self.years, self.columns], names=["year", "measure"])
        bands = np.stack([self.bands(measure) for measure in self.columns], axis=-1)
        return pd.DataFrame(bands.reshape(len(BANDS), -1).T, index, list(BANDS)).reset_index()

    @property
    def columns(self) -> list[str]:
        """The summary's columns that have paths."""
        return [measure for measure in self._paths if isinstance(measure, str)]

    @property
    def nbytes(self) -> int:
        return sum(array.nbytes for array in (*self._paths.values(), self._pyramid) if array is not None)


_simulations: Cache[Simulation] = Cache(48 * MEGABYTE, lambda simulation: simulation.nbytes)


def simulate(
    baseline: Baseline,
    scenario: Scenario | None = None,
    paths: int = 1000,
    seed: int = 0,
    *,
    spread: SpreadName = "record",
    groups: Sequence[Countable] = (),
    pyramid: bool = False,
) -> Simulation:
    """Run random paths around a scenario; without one, around the main projection.

    A path depends only on the seed and its own number. Besides the summary's columns, the paths are kept for each
    of `groups`, and with `pyramid` the bands for every sex and age.
    """
    groups = tuple(dict.fromkeys(groups))
    _check("paths", paths, 1, MOST_PATHS)
    _check("seed", seed, 0, HIGHEST_SEED)
    _check("groups", len(groups), 0, MOST_GROUPS)
    if spread not in SPREADS:
        names = ", ".join(SPREADS)
        shown = str(spread)[:40]
        raise InputError(
            f"There is no spread {shown!r}. Choose one of: {names}.",
            f"Det finns ingen spridning {shown!r}. Välj en av: {names}.",
        )
    scenario = scenario or Scenario()
    key = (
        baseline.fingerprint,
        scenario.content,
        scenario.made_for_another(baseline),
        paths,
        seed,
        spread,
        groups,
        pyramid,
    )
    return _simulations.get(key, lambda: _simulate(project(baseline, scenario), paths, seed, spread, groups, pyramid))


def _check(name: str, value: object, lowest: int, highest: int) -> None:
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or not lowest <= value <= highest:
        shown = str(value)[:40]
        raise InputError(
            f"{name} must be a whole number between {lowest} and {highest}, not {shown}.",
            f"{name} måste vara ett heltal mellan {lowest} och {highest}, inte {shown}.",
        )


def _drawn(result: Result, lots: int, seed: int, spread: SpreadName) -> tuple[Array, Array, Iterable[Iterator[Tally]]]:
    """The paths' TFR and life expectancy, and their years in blocks of paths."""
    baseline = result.baseline
    projection = result.projection
    if spread == "record":
        record = RecordPaths(baseline, projection, lots, seed)
        return record.tfr, record.e0, record.blocks()
    scb = Paths(baseline, projection, lots, seed)
    blocks = interpolated_blocks(scb) if is_quick(baseline) else map(scb.stepwise, range(lots))
    return scb.levels.tfr, scb.levels.e0, blocks


def _simulate(
    result: Result, paths: int, seed: int, spread: SpreadName, groups: tuple[Countable, ...], pyramid: bool
) -> Simulation:
    base = result.baseline.population
    years = len(result.years)
    counted = indicators.counted_in_summary(len(base))
    cells = np.eye(base.size, dtype=np.float32).reshape(base.size, *base.shape)
    weights = np.array([people.count(cells) for people in (*counted, *groups)])
    counts = np.empty((len(weights), years, paths))
    flows = np.full((len(_FLOWS), years, paths), np.nan)
    counts[:, 0] = (weights @ base.ravel())[:, None]
    by_age = [bands_of(base.sum(axis=0)[..., None])]

    tfr, e0, blocks = _drawn(result, -(-paths // LOT), seed, spread)
    for t, tallies in enumerate(zip(*blocks, strict=True), 1):
        stocks = [tally.population for tally in tallies]
        counts[:, t] = np.hstack([weights @ stock.reshape(base.size, -1) for stock in stocks])[:, :paths]
        flows[:, t] = np.hstack([tally.flows for tally in tallies])[:, :paths]
        if pyramid:
            by_age.append(bands_of(np.dstack([stock.sum(axis=0) for stock in stocks])[..., :paths]))

    levels = {"tfr": tfr, "e0_women": e0[:, WOMEN], "e0_men": e0[:, MEN]}
    columns = {name: indicators.from_base_year(level[:, :paths]) for name, level in levels.items()}
    columns |= dict(zip(_FLOWS, flows, strict=True)) | indicators.stocks(*counts[: len(counted)])
    columns["net_migration"] = columns["immigrants"] - columns["emigrants"]
    kept: dict[str | Countable, Array] = {name: columns[name] for name in result.series if name in columns}
    kept.update(zip(groups, counts[len(counted) :], strict=True))
    pyramid_bands = np.stack(by_age, axis=1) if pyramid else None
    read_only(*kept.values(), pyramid_bands)
    return Simulation(result.years, result.warnings, kept, pyramid_bands)

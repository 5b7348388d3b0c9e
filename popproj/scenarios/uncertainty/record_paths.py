"""The paths of the spread `record`: a projection's own rates, times errors like those of past projections."""

from collections.abc import Iterator

import numpy as np

from popproj.model import lifetable
from popproj.model.arrays import NATIVE, TINY, WOMEN, Array
from popproj.model.baseline import Baseline
from popproj.model.projection import Projection
from popproj.model.step import STEPS, Rates, Year, aged
from popproj.scenarios.uncertainty import area_errors, national_errors
from popproj.scenarios.uncertainty.interpolated import is_quick
from popproj.scenarios.uncertainty.national_errors import factor
from popproj.scenarios.uncertainty.paths import LOT, Tally, relative_death_rates, years_of_lot
from popproj.scenarios.uncertainty.scaled import scaled_blocks

_HIGHEST_QUICK_RATE = 1.5
_LARGE_AREA = 15_000
"""From this size, chance is so small a part of the uncertainty that quick draws will do."""
_MOST_BENT = 20
_YEARS_OF_LIFE = 9.0
"""Life expectancy falls by about 0.09 years when all death rates rise by 1 %."""


class RecordPaths:
    """Each error is a factor by [year, path]. Nothing is steered in a nation: more immigrants give more emigrants."""

    def __init__(self, baseline: Baseline, projection: Projection, lots: int, seed: int) -> None:
        self.baseline, self.central, self._lots, self._seed = baseline, projection, lots, seed
        self._counts_emigrants = baseline.convention == "death-risks"
        fertility = projection.assumptions.fertility.rates
        unsteered = (fertility * projection.exposure[:, :, WOMEN]).sum(axis=(1, 2))
        self.rates = Rates(
            fertility * (projection.births.sum(axis=(1, 2)) / (unsteered + TINY))[:, None, None],
            relative_death_rates(projection) * projection.death_rate[:, None],
            projection.immigrants,
            projection.emigrants / (1 if self._counts_emigrants else projection.exposure + TINY),
        )
        errors = {
            name: error.drawn(self._shocks(stream, 2).swapaxes(0, 1))
            for stream, (name, error) in enumerate(national_errors.ERRORS.items())
        }
        if not baseline.national:
            self._add_local(errors)
        self.fertility, self.mortality = factor(errors["fertility"]), np.exp(errors["mortality"])
        self.tfr = projection.levels.tfr[:, None] * self.fertility
        self.immigration, self.emigration = factor(errors["immigration"]), factor(errors["emigration"])
        self.e0 = _life_expectancy(projection, errors["mortality"])

    def _shocks(self, stream: int, series: int) -> Array:
        """[year, series, path]. The year comes first, so a longer run starts as a shorter one does."""
        shape = (len(self.rates.fertility), series, LOT)
        generators = (np.random.default_rng([self._seed, lot, 2 + stream]) for lot in range(self._lots))
        return np.dstack([random.standard_normal(shape) for random in generators])

    def _add_local(self, errors: dict[str, Array]) -> None:
        """An area's own errors. The one in its growth includes the nation's error in migration."""
        baseline = self.baseline
        growth = area_errors.GROWTH
        by_age = area_errors.BY_AGE
        shocks = self._shocks(len(errors), 3 + len(by_age))
        local = growth.standard(shocks[:, 2:]) * growth.scale(baseline.population.sum())
        self._growth = growth.yearly * local[:, 0]
        fertility, children, old = (local[:, 1:] * np.array(by_age)[:, None]).swapaxes(0, 1)
        self._children, self._old = factor(children), factor(old)
        # An area's levels are estimated from few events, and a path keeps the error of that estimate for good.
        tfr_sd, e0_sd = (np.sum(baseline.parameters.get(name, 0.0)) for name in ("tfr_level_sd", "e0_level_sd"))
        errors["fertility"] += fertility + shocks[0, 0] * tfr_sd / max(baseline.main.fertility.rates[0, 0].sum(), 0.5)
        errors["mortality"] += shocks[0, 1] * min(e0_sd / _YEARS_OF_LIFE, 1)

    def blocks(self) -> list[Iterator[Tally]]:
        """The years of all paths, in blocks of paths."""
        if not is_quick(self.baseline) or (self.rates.death_rate + self.rates.emigration).max() > _HIGHEST_QUICK_RATE:
            return [self.stepwise(lot) for lot in range(self._lots)]
        return scaled_blocks(
            self.baseline, self.rates, Rates(self.fertility, self.mortality, self.immigration, self.emigration)
        )

    def stepwise(self, lot: int) -> Iterator[Tally]:
        large = bool(self.baseline.population.sum() >= _LARGE_AREA)
        return years_of_lot(self.baseline, self.step, len(self.tfr), self._seed, lot, quick_draws=large)

    def step(self, t: int, residents: Array, these: slice) -> Year:
        """A year of some of the paths, by the plain step."""
        rates = self.rates.of_year(t)
        moves: tuple[Array, Array]
        if self.baseline.national:
            moves = rates.immigration * self.immigration[t, these], rates.emigration * self.emigration[t, these]
        else:
            moves = self._moves_of_area(t, residents, these)
        rates = Rates(rates.fertility * self.fertility[t, these], rates.death_rate * self.mortality[t, these], *moves)
        return STEPS[self.baseline.convention](residents, rates, self.baseline.boys_share, None)

    def _moves_of_area(self, t: int, residents: Array, these: slice) -> tuple[Array, Array]:
        """The moves in and out, with their errors by age, bent so that their net has the path's error in growth."""

        def total(cells: Array) -> Array:
            return np.asarray(cells.sum(axis=(0, 1, 2)))

        central = self.central
        rates = self.rates.of_year(t)
        size = total(residents)
        # The net follows the path's size. Otherwise the moves out would wear every error away.
        share = size / (central.population[t].sum() + TINY)
        net = share * central.levels.net_migration[t] + size * self._growth[t, these]
        drawn_here = np.ones(residents.shape[2:])
        drawn_here[area_errors.CHILDREN], drawn_here[area_errors.OLD] = self._children[t, these], self._old[t, these]
        arrivals = rates.immigration * (drawn_here * share)
        leaving = rates.emigration * (2 - drawn_here)
        arrivals[NATIVE + 1 :] *= self.immigration[t, these]
        if self._counts_emigrants:
            departures = total(leaving)
        else:
            usual = total(rates.emigration * aged(central.population[t, ..., None]))
            departures = central.emigrants[t].sum() * total(leaving * residents) / (usual + TINY)
        # Arrivals × k and departures ÷ k keep their product, and differ by `net`.
        gross = np.sqrt(net**2 + 4 * total(arrivals) * departures)
        return (
            arrivals * np.minimum((gross + net) / (2 * total(arrivals) + TINY), _MOST_BENT),
            leaving * np.minimum((gross - net) / (2 * departures + TINY), _MOST_BENT),
        )


def _life_expectancy(projection: Projection, errors: Array) -> Array:
    """[year, sex, path] with all death rates times e^error. It is nearly a straight line in the error."""
    nodes = np.linspace(-1, 1, 5) * max(np.abs(errors).max(), 0.1)
    rates = projection.death_rate * np.exp(nodes)[:, None, None, None]
    at_nodes = lifetable.life_expectancy(rates, projection.assumptions.mortality.open_expectancy)
    terms = np.linalg.solve(np.vander(nodes), at_nodes.reshape(len(nodes), -1)).reshape(at_nodes.shape)
    e0 = np.zeros((*at_nodes.shape[1:], errors.shape[-1]))
    for term in terms:
        e0 = e0 * errors[:, None] + term[..., None]
    return e0

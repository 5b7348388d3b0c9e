"""A nation's paths at speed, when each is steered to its own levels.

SCB's step is linear in the population, and a path changes its factors only through its Brass shift. So the step's
factors are worked out at a few shifts and interpolated for each path, as matrix products in single precision. The
tests hold the result to `Paths.stepwise`, which takes the plain step in double precision.
"""

from collections.abc import Iterator

import numpy as np

from popproj.model.arrays import NATIVE, TINY, WOMEN, Array
from popproj.model.baseline import Baseline
from popproj.model.steering import LEAST_GAIN, fertile_ages
from popproj.model.step import aged, sex_shares, staying
from popproj.scenarios.uncertainty.paths import BLOCK_CELLS, Paths, Tally

NODES = 6
_CHEBYSHEV = np.cos(np.pi * (np.arange(NODES) + 0.5) / NODES)
_TO_POWERS = np.linalg.inv(np.vander(_CHEBYSHEV, increasing=True)).T


def is_quick(baseline: Baseline) -> bool:
    """An area's paths need every cell's flows for their chance events, and the step of 1986 is not linear."""
    return baseline.national and baseline.convention == "competing-risks"


def interpolated_blocks(paths: Paths) -> list[Iterator[Tally]]:
    factors = _Factors(paths)
    count = paths.shifts.shape[-1]
    size = max(BLOCK_CELLS // paths.baseline.population.size, 1)
    return [_years(paths, factors, slice(first, min(first + size, count))) for first in range(0, count, size)]


class _Factors:
    """[year, group, sex, age, power]: polynomials in a path's shift, which is scaled to lie between −1 and 1."""

    def __init__(self, paths: Paths) -> None:
        fertility, relative, immigration, emigration = (rates[..., None] for rates in paths.rates)
        profile = paths.central.movers.profile[..., None]
        self.reach = np.abs(paths.shifts).max(axis=-1, keepdims=True) + 1e-6
        death_rate = relative * paths.central.brass.rates(self.reach * _CHEBYSHEV)[:, None]
        survival, resident_time, entrant_time = staying(death_rate + emigration)

        def fitted(*at_nodes: Array) -> Array:
            parts = [(part.reshape(-1, NODES) @ _TO_POWERS).reshape(part.shape) for part in at_nodes]
            return np.concatenate(parts, axis=-1, dtype=np.float32)

        self.ages = fertile_ages(fertility[..., 0])
        mothers = np.s_[:, :, WOMEN, self.ages]
        self.fertility = fertility[:, :, self.ages].astype(np.float32)
        self.survival = fitted(survival)
        self.entrants = fitted(immigration * resident_time, profile * resident_time)
        self.mothers_time = fitted(resident_time[mothers])
        self.new_mothers = fitted(*(moves[mothers] * entrant_time[mothers] for moves in (immigration, profile)))
        self.residents_lost = fitted(death_rate * resident_time, emigration * resident_time).swapaxes(-1, -2)

        sexes = sex_shares(paths.baseline.boys_share)[:, None]
        newborn = np.s_[:, NATIVE, :, 0]
        self.newborns = fitted(sexes * resident_time[newborn])
        losses = []
        for lost in (death_rate * entrant_time, emigration * entrant_time):
            losses += [(moves.swapaxes(-1, -2) @ lost).sum(axis=(1, 3)) for moves in (immigration, profile)]
            losses.append(sexes * lost[newborn])
        # [year, loss, sex × power]: deaths, then emigrants, among the immigrants, per extra one and per newborn.
        self.entrants_lost = np.stack([fitted(loss).reshape(len(loss), -1) for loss in losses], axis=1)
        self.immigrants, self.extra = immigration.sum(axis=(1, 2, 3, 4)), profile.sum(axis=(1, 2, 3, 4))


def _years(paths: Paths, factors: _Factors, block: slice) -> Iterator[Tally]:
    levels = paths.levels
    count = block.stop - block.start
    population = np.repeat(paths.baseline.population[..., None].astype(np.float32), count, axis=-1)
    powers = np.ones((2, 2 * NODES, count), np.float32)
    plain = powers[:, :NODES]
    times_extra = powers[:, NODES:]
    for t, (tfr, net) in enumerate(zip(levels.tfr[:, block], levels.net_migration[:, block], strict=True)):
        shift = paths.shifts[t, :, block] / factors.reach[t]
        for power in range(1, NODES):
            plain[:, power] = plain[:, power - 1] * shift
        residents = aged(population)
        lost = (factors.residents_lost[t] @ residents).sum(axis=0).reshape(2, 2, NODES, count)
        deaths, emigrants = np.einsum("slkp,skp->lp", lost, plain)
        of_entrants = factors.entrants_lost[t] @ plain.reshape(-1, count)
        dead, dead_extra, dead_newborn, gone, gone_extra, gone_newborn = of_entrants

        short = net - factors.immigrants[t] + emigrants + gone
        net_per_extra = factors.extra[t] - gone_extra + TINY
        times_extra[:] = plain * ((short + gone_newborn * tfr * paths.central.births_per_tfr[t]) / net_per_extra)
        women = residents[:, WOMEN, factors.ages] * (factors.mothers_time[t] @ plain[WOMEN])
        women += factors.new_mothers[t] @ powers[WOMEN]
        by_age = (factors.fertility[t] * women).sum(axis=0)
        births = tfr * by_age.sum(axis=0) / ((by_age / (women.sum(axis=0) + TINY)).sum(axis=0) + TINY)

        extra = (short + gone_newborn * births) / net_per_extra
        futile = (extra != 0) & (net_per_extra < LEAST_GAIN)
        beyond = np.flatnonzero((extra < -paths.central.movers.own[t]) | futile)
        first_try = np.where(futile, 0, extra)[beyond]
        extra[beyond] = 0
        times_extra[:] = plain * extra
        population = factors.survival[t] @ plain
        population *= residents
        population += factors.entrants[t] @ powers
        population[NATIVE, :, 0] += births * (factors.newborns[t, :, None] @ plain)[:, 0]
        deaths = deaths + dead + dead_extra * extra + dead_newborn * births
        immigrants = factors.immigrants[t] + extra
        flows = np.array([births, deaths, immigrants, immigrants - net])
        if len(beyond):  # Immigration would be negative, so emigration rates must rise, which is not linear.
            exceptions = Tally.of(paths.step(t, residents[..., beyond], beyond + block.start, first_try))
            population[..., beyond], flows[:, beyond] = exceptions
        yield Tally(population, flows)

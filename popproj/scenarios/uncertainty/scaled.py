"""A nation's paths at speed, when each has the same rates times its own factors.

Survival S = e^−z is computed for every cell and path. The years lived are so nearly linear that their tangents at the
scenario's own rates will do: a resident's in S, and an entrant's in z, with one more term for the large errors in
emigration. Their sums are then matrix products, in single precision. The tests hold the result to
`RecordPaths.stepwise`, which takes the plain step in double precision.
"""

from collections.abc import Iterator

import numpy as np

from popproj.model.arrays import NATIVE, WOMEN, Array
from popproj.model.baseline import Baseline
from popproj.model.step import Rates, aged, sex_shares, staying
from popproj.scenarios.uncertainty.paths import BLOCK_CELLS, Tally

_NUDGE = 1e-4


def scaled_blocks(baseline: Baseline, rates: Rates, factors: Rates) -> list[Iterator[Tally]]:
    """`factors` are by [year, path]."""
    tangents = _Tangents(baseline, rates)
    size = max(BLOCK_CELLS // baseline.population.size, 1)
    by_path = np.stack(factors, axis=1, dtype=np.float32)
    return [
        _years(baseline, tangents, by_path[..., first : first + size]) for first in range(0, by_path.shape[-1], size)
    ]


class _Tangents:
    """A last axis of 4 holds the terms in 1, a − 1, k − 1 and (k − 1)², where a scales deaths and k emigration."""

    def __init__(self, baseline: Baseline, rates: Rates) -> None:
        causes = np.stack(np.broadcast_arrays(rates.death_rate, rates.emigration), axis=-1)
        z = causes.sum(axis=-1)
        years = len(causes)
        at = staying(z)
        survival_slope, resident_slope, entrant_slope = (
            (b - a) / _NUDGE for a, b in zip(at, staying(z + _NUDGE), strict=True)
        )

        def terms(value: Array, slope: Array, bend: float) -> Array:
            """`bend` is the term in z² over that in z, near z = 0."""
            parts = value, slope * rates.death_rate, slope * rates.emigration, slope * bend * rates.emigration**2
            return np.stack(parts, axis=-1, dtype=np.float32)

        def lost(time: Array) -> Array:
            """[year, cause, cell]"""
            return np.asarray((causes * time[..., None]).reshape(years, -1, 2).swapaxes(1, 2), np.float32)

        per_survivor = resident_slope / survival_slope
        per_resident = at.resident_time - per_survivor * at.survival
        self.minus_causes = -causes.reshape(years, -1, 2).astype(np.float32)
        self.residents_lost, self.survivors_lost = lost(per_resident), lost(per_survivor)

        stay = terms(at.resident_time, resident_slope, -1 / 3)
        time = terms(at.entrant_time, entrant_slope, -1 / 4)
        immigration = rates.immigration[..., None].astype(np.float32)
        self.immigrants = rates.immigration.sum(axis=(1, 2, 3))
        self.entrants = (immigration * stay).reshape(years, -1, 4)
        self.entrants_lost = lost(rates.immigration) @ time.reshape(years, -1, 4)

        sexes = sex_shares(baseline.boys_share)[:, None]
        newborn = np.s_[:, NATIVE, :, 0]
        self.newborns = (sexes * stay[newborn]).astype(np.float32)
        self.newborns_lost = causes[newborn].swapaxes(1, 2) @ (sexes * time[newborn])

        fertility = rates.fertility[..., None].astype(np.float32)
        self.births_per_woman = (fertility * stay[:, :, WOMEN]).swapaxes(-1, -2)
        self.births_to_entrants = (fertility * (immigration * time)[:, :, WOMEN]).sum(axis=(1, 2))[..., None]


def _years(baseline: Baseline, tangents: _Tangents, factors: Array) -> Iterator[Tally]:
    cells = baseline.population.size
    count = factors.shape[-1]
    population = np.repeat(baseline.population[..., None].astype(np.float32), count, axis=-1)
    terms = np.ones((4, count), np.float32)
    for t, (fertility, mortality, immigration, emigration) in enumerate(factors):
        causes = np.array([mortality, emigration])
        terms[1:3], terms[3] = causes - 1, (emigration - 1) ** 2
        entering = terms * immigration
        residents = aged(population)

        to_residents = (tangents.births_per_woman[t] @ residents[:, WOMEN]).sum(axis=0)
        births = fertility * (to_residents * terms + tangents.births_to_entrants[t] * entering).sum(axis=0)

        flat = residents.reshape(cells, count)
        survivors = tangents.minus_causes[t] @ causes
        np.exp(survivors, out=survivors)
        survivors *= flat
        lost = tangents.residents_lost[t] @ flat + tangents.survivors_lost[t] @ survivors
        lost = causes * (lost + tangents.entrants_lost[t] @ entering + tangents.newborns_lost[t] @ terms * births)

        survivors += np.matmul(tangents.entrants[t], entering, out=flat)
        population = survivors.reshape(residents.shape)
        population[NATIVE, :, 0] += births * (tangents.newborns[t] @ terms)
        yield Tally(population, np.array([births, lost[0], tangents.immigrants[t] * immigration, lost[1]]))

"""Meeting a population that someone else has given: its cells, and the births and moves that lead to it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from popproj.model.arrays import NATIVE, TINY, Array
from popproj.model.step import Rates, Year, competing_risks, newborns_of, staying

_ROUNDS = 40
_MOST_EXTRA_EMIGRATION = 10.0
_MOST_SCALED_FERTILITY = 2.0
_LEAST_TURNOVER = 0.02
"""Even ages at which nobody moves take a little of a gap, so that every group can be met."""


class Counts(NamedTuple):
    """One year's population, in groups of cells: single ages by sex at the finest, and one total at the coarsest."""

    group: NDArray[np.int_]
    """[sex, age]: the group that each cell belongs to."""
    persons: Array
    """[group]"""

    def of(self, cells: Array) -> Array:
        """[group] from [sex, age]."""
        return np.asarray(np.bincount(self.group.ravel(), cells.ravel(), len(self.persons)), float)

    @property
    def has_infants_apart(self) -> bool:
        return not np.isin(self.group[:, 0], self.group[:, 1:]).any()


def scaled_to(counts: Counts, cells: Array) -> Array:
    """[sex, age] with each group's count, and the proportions of `cells` within it."""
    cells = cells + 1e-9
    return np.asarray(cells * (counts.persons / counts.of(cells))[counts.group])


def _moved_to(counts: Counts, cells: Array, moves: Array) -> Array:
    """As `scaled_to`, but each cell takes a part of its group's gap that follows its `moves` in and out."""
    cells = cells + 1e-9
    turnover = np.clip(moves / cells, _LEAST_TURNOVER, 1)
    for _ in range(_ROUNDS):
        sums = counts.of(cells)
        step = np.log((counts.persons + 1e-9) / sums) * sums / counts.of(cells * turnover)
        cells = cells * np.exp(np.clip(step, -1, 1)[counts.group] * turnover)
    return scaled_to(counts, cells)


def one_year(residents: Array, rates: Rates, boys_share: float) -> Year:
    """The plain step, on arrays without a scenario axis."""
    year = competing_risks(residents[..., None], Rates._make(each[..., None] for each in rates), boys_share, None)
    return Year._make(part[..., 0] for part in year)


def rates_that_give(counts: Counts, residents: Array, rates: Rates, boys_share: float) -> Rates:
    """One year's rates with the moves that end the year in `counts`.

    Where the infants are a group of their own, fertility is first scaled to give them. The mothers' own moves change
    the births, so the moves are found once for the mothers and once more for their children.
    """
    usual = one_year(residents, rates, boys_share)
    wanted = _moved_to(counts, usual.population.sum(axis=0), (usual.immigrants + usual.emigrants).sum(axis=0))
    births = one_year(residents, _moves_that_give(wanted, residents, rates, 0), boys_share).births
    if counts.has_infants_apart:
        stays = staying(rates.death_rate + rates.emigration).resident_time[..., 0]
        born = newborns_of(births[..., None], boys_share)[:, 0] @ stays[NATIVE]
        factor = (wanted[:, 0].sum() - (rates.immigration[..., 0] * stays).sum()) / (born + TINY)
        factor = np.clip(factor, 1 / _MOST_SCALED_FERTILITY, _MOST_SCALED_FERTILITY)
        rates = rates._replace(fertility=rates.fertility * factor)
        births = births * factor
    return _moves_that_give(wanted, residents, rates, newborns_of(births[..., None], boys_share)[:, 0])


def _moves_that_give(wanted: Array, residents: Array, rates: Rates, newborns: Array | float) -> Rates:
    """As when net migration is steered, the moves in are scaled, and the moves out are raised once those are gone."""
    entrants = np.zeros_like(residents)
    entrants[NATIVE, :, 0] = newborns

    def remaining(emigration: Array) -> Array:
        stay = staying(rates.death_rate + emigration)
        return np.asarray((residents * stay.survival + entrants * stay.resident_time).sum(axis=0))

    missing = wanted - remaining(rates.emigration)
    profile = rates.immigration + 1e-9 * (residents + 1)
    arriving = (profile * staying(rates.death_rate + rates.emigration).resident_time).sum(axis=0)
    extra = np.zeros_like(wanted)
    for _ in range(_ROUNDS if (missing < 0).any() else 0):
        surplus = np.log((remaining(rates.emigration + extra) + 1e-9) / (wanted + 1e-9))
        extra = np.clip(extra + surplus, 0, _MOST_EXTRA_EMIGRATION)
    return rates._replace(immigration=profile * np.maximum(missing, 0) / arriving, emigration=rates.emigration + extra)


def on_the_way(counts: Counts, free: Array) -> list[Counts]:
    """For each year of `free`, by [year, sex, age]: its groups, with the last year's gap to `counts` closed evenly."""
    gap = counts.persons - counts.of(free[-1])
    return [
        counts._replace(persons=np.maximum(counts.of(cells) + gap * year / len(free), 0))
        for year, cells in enumerate(free, 1)
    ]


def a_year_earlier(population: Array, before: Array, after: Array) -> Array:
    """[sex, age], if each cohort changed as it does from `before` to `after`. The two oldest ages stay as they are."""
    earlier = population.copy()
    earlier[:, :-2] = population[:, 1:-1] * (before[:, :-2] + 1e-3) / (after[:, 1:-1] + 1e-3)
    return earlier

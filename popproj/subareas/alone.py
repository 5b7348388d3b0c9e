"""Some of the parts as one area, with ordinary rates that give the same figures when the engine runs it alone."""

from collections.abc import Iterator, Sequence

import numpy as np

from popproj.model.arrays import NATIVE, TINY, WOMEN, Array
from popproj.model.assumptions import Assumptions, Fertility, Migration, Mortality
from popproj.model.parts import Parts
from popproj.model.projection import Projection
from popproj.model.step import aged, sex_shares, staying
from popproj.subareas.run import years_of
from popproj.subareas.step import PartsYear, Scales, summed

_AREAS_AT_ONCE = 32
_NOBODY = 1e-9
"""Below so many years of exposure a cell has no rates of its own, and is given the whole's."""


def assumptions_alone(
    parts: Parts, whole: Projection, scales: list[Scales], areas: Sequence[Sequence[int]]
) -> Iterator[Assumptions]:
    """For each area, which is a list of parts. `scales` are from a run of all parts under the whole's projection."""
    for first in range(0, len(areas), _AREAS_AT_ONCE):
        some = areas[first : first + _AREAS_AT_ONCE]
        members = [part for area in some for part in area]
        belongs = np.repeat(np.eye(len(some)), [len(area) for area in some], axis=0).T
        by_year = (
            [belongs @ cells.reshape(-1, len(members)).T for cells in year]
            for year in years_of(parts, whole, scales, members)
        )
        events = [np.stack(each, axis=1) for each in zip(*by_year, strict=True)]
        for place, area in enumerate(some):
            counts = PartsYear._make(
                cells[place].reshape((whole.births if name == "births" else whole.deaths).shape)
                for name, cells in zip(PartsYear._fields, events, strict=True)
            )
            base = parts.population.take(area, axis=-1)
            within = _share_within(base.sum(axis=(0, 1, 2))) * np.minimum(counts.moves_in, counts.moves_out)
            counts = counts._replace(moves_in=counts.moves_in - within, moves_out=counts.moves_out - within)
            yield rates_of(summed(base), counts, whole, parts.whole.boys_share)


def _share_within(sizes: Array) -> float:
    """The assumed share of the parts' moves that go to one another, and so neither enter nor leave their sum.

    It is nothing for one part, and a half for eight of equal size.
    """
    equal_parts = sizes.sum() ** 2 / ((sizes**2).sum() + TINY)
    return float(1 - max(equal_parts, 1) ** (-1 / 3))


def rates_of(base: Array, counts: PartsYear, whole: Projection, boys_share: float) -> Assumptions:
    """The rates under which the competing-risks step turns `base` into `counts`, which are by [year, ...]."""
    residents = np.array([aged(each) for each in (base, *counts.population[:-1])])
    arrivals = counts.immigrants + counts.moves_in
    departures = counts.emigrants + counts.moves_out
    entrants = arrivals.copy()
    entrants[:, NATIVE, :, 0] += counts.births.sum(axis=(1, 2))[:, None] * sex_shares(boys_share)
    losing = _losing_rate(residents, entrants, counts.deaths + departures)
    _, resident_time, entrant_time = staying(losing)
    exposure = residents * resident_time + entrants * entrant_time

    def rate(events: Array, time: Array, otherwise: Array) -> Array:
        return np.where(time > _NOBODY, events / (time + TINY), otherwise)

    fertility = rate(counts.births, exposure[:, :, WOMEN], whole.fertility_rate[:, None])
    death_rate = rate(counts.deaths.sum(axis=1), exposure.sum(axis=1), whole.death_rate)[:, None]
    is_seen = exposure > _NOBODY
    if (is_seen & (losing < death_rate - _NOBODY)).any():
        # One death rate for all birth groups would be more than some group loses in all.
        death_rate = rate(counts.deaths, exposure, death_rate)
    leaving = np.where(is_seen, np.maximum(losing - death_rate, 0), 0)
    shares = counts.moves_in / (arrivals + TINY), counts.moves_out / (departures + TINY)
    migration = Migration(arrivals, leaving, *(np.clip(share, 0, 1) for share in shares))
    return Assumptions(Fertility(fertility), Mortality(death_rate), migration)


def _losing_rate(residents: Array, entrants: Array, lost: Array) -> Array:
    """The rate z of dying or leaving at which z times the exposure is `lost`, by Newton's method.

    The losses are concave in z, so from a first guess that is too low every step is too short, and none overshoots.
    """
    losing = np.maximum(lost, 0) / (residents + entrants / 2 + TINY)
    for _ in range(40):
        survival, resident_time, entrant_time = staying(losing)
        missing = lost - losing * (residents * resident_time + entrants * entrant_time)
        if np.abs(missing).max() < 1e-9:
            break
        slope = residents * survival + entrants * (resident_time - entrant_time)
        losing = np.clip(losing + missing / (slope + TINY), 0, 1e7)
    return np.asarray(losing)

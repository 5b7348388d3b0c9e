"""What a part's figures leave open, estimated so that the parts sum to the whole. Arrays end in [part]."""

from typing import NamedTuple

import numpy as np

from popproj.methods.local_growth import replacing_share
from popproj.methods.moving import tilt
from popproj.model.arrays import NATIVE, TINY, Array
from popproj.model.projection import Projection
from popproj.model.step import aged

_ROUNDS = 200
_MOST_LEAVING = 0.6
USUAL_YEARS = 10
"""The whole's moves are averaged over so many of its first years, since a single one may have a peak."""


def fitted(seed: Array, cells: Array, totals: Array) -> Array:
    """The array nearest to `seed` that sums to `cells` over the parts, and to `totals` within each part."""
    inner = tuple(range(seed.ndim - 1))
    result = seed + TINY
    for _ in range(_ROUNDS):
        result *= totals / (result.sum(axis=inner) + TINY)
        result *= (cells / result.sum(axis=-1))[..., None]
        result += TINY
    return result


def born_abroad(people: Array, cells: Array, totals: Array) -> Array:
    """[sex, age, part]: those of `people` who sum to `cells` over the parts, and to `totals` within each part.

    The odds of being among them are a factor for the cell times one for the part, so no cell has more than its people.
    """
    odds = np.full_like(people, 0.25)

    def corrected(wanted: Array, everyone: Array, now: Array) -> Array:
        return (wanted + TINY) / (now + TINY) * (everyone - now + 1e-9) / np.maximum(everyone - wanted, 1e-9)

    for _ in range(_ROUNDS):
        now = people * odds / (1 + odds)
        odds *= corrected(totals, people.sum(axis=(0, 1)), now.sum(axis=(0, 1)))
        now = people * odds / (1 + odds)
        odds *= corrected(cells, people.sum(axis=-1), now.sum(axis=-1))[..., None]
        odds = np.clip(odds, 1e-12, 1e9)
    return people * odds / (1 + odds)


class Between(NamedTuple):
    """As in `Habits`."""

    leaving: Array
    attracting: Array
    replacing: Array


def moves_between(population: Array, immigration: Array, drift: Array, rate: Array, whole: Projection) -> Between:
    """The moves between the parts that give each its `drift` by [age, part], beside its moves beyond the whole.

    `immigration` is as in `Habits`. `rate` is by [age, 1 or part]: how often people usually move to another part.
    """
    residents = aged(population)
    years = slice(USUAL_YEARS)
    residents[:, :, 0] = population[:, :, 0] / 2
    exposure = whole.exposure[years].sum(axis=0) + TINY
    arriving = whole.immigrants[years].mean(axis=0)[..., None] * immigration / immigration.sum(axis=-1, keepdims=True)
    leaving = (whole.emigrants[years].sum(axis=0) / exposure)[..., None] * residents
    beyond, own = (cells.sum(axis=(0, 1)) for cells in (arriving - leaving, residents + arriving / 2))
    everyone = own.sum(axis=-1, keepdims=True) + TINY
    net = own * (drift + beyond.sum(axis=-1, keepdims=True) / everyone) - beyond

    shares = population.sum(axis=(0, 1, 2)) / population.sum()
    usual_in = rate * everyone * shares + TINY
    usual_out = rate * own + TINY
    leaving = np.minimum(rate / tilt(usual_in, usual_out, net), _MOST_LEAVING)
    moves_out = leaving * own
    moves_in = np.maximum(net + moves_out, usual_in / 100)
    replacing = moves_in * replacing_share(moves_in.T, moves_out.T).T

    # Each part draws the birth groups in the mix that it has, against the whole's mix.
    groups = population.sum(axis=(1, 2)) + TINY
    liking = (groups / groups.sum(axis=-1, keepdims=True))[:, None]
    pool = residents.sum(axis=(1, 3))[..., None] + TINY
    attracting = (moves_in - replacing) * liking / (liking * pool).sum(axis=0)
    return Between(leaving[None], attracting[:, None], (replacing / (residents.sum(axis=(0, 1)) + 1))[None])


def immigration_weights(population: Array, power: float) -> Array:
    """[group, 1, 1, part]: by size, and for the foreign-born also by their share in the part to a `power`."""
    sizes = population.sum(axis=(0, 1, 2)) + TINY
    weights = np.tile(sizes, (len(population), 1, 1, 1))
    weights[NATIVE + 1 :] *= (population[NATIVE + 1 :].sum(axis=(0, 1, 2)) / sizes + 1e-6) ** power
    return np.asarray(weights / weights.sum(axis=-1, keepdims=True))

"""Regularised least squares for what a publication does not print.

Each unknown is a curve, usually by age, that says how far the truth lies from a starting guess on a log scale. A curve
is a basis times coefficients that are standard normal beforehand, so the basis holds all that is assumed of it: how
far it may stray and how smooth it is. The fit is the most probable set of curves given the published figures.
"""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import least_squares

from popproj.model.arrays import Array

Curves = Mapping[str, Array]
"""Each is [..., point, scenario]."""

_AGES, _DETAIL = (0, 12, 24, 36, 66, 110), (0, 3, 7, 9.5, 12.5, 15)
"""The age axis, stretched where migration changes fast with age: one unit is the width of a bump."""
_STEP, _BLOCK = 1e-5, 48


class Unknown(NamedTuple):
    basis: Array
    """[point, coefficient]"""
    copies: tuple[int, ...] = ()
    """The curve's leading axes, such as one for each sex."""

    @property
    def size(self) -> int:
        return int(np.prod((*self.copies, self.basis.shape[1])))


def smooth(ages: int, spread: float, width: float = 1.0) -> Array:
    """A basis of overlapping bumps along the age axis, for a curve with the standard deviation `spread`."""
    place = np.interp(np.arange(ages), _AGES, _DETAIL) / width
    bumps = np.exp(-(((place[:, None] - np.arange(np.ceil(place[-1]) + 1)) / 1.2) ** 2))
    basis: Array = spread * bumps / np.linalg.norm(bumps, axis=1, keepdims=True)
    return basis


def rough(points: int, spread: float, memory: float) -> Array:
    """A basis for a curve that may jump from point to point, with a likeness that fades over `memory` points."""
    distance = np.abs(np.subtract.outer(np.arange(points), np.arange(points)))
    return spread * np.linalg.cholesky(np.exp(-distance / memory))


def ramps(years: range, knots: list[int]) -> Array:
    """[year, ramp]: each goes from 0 to 1 between two neighbouring knots, and stays there."""
    first = np.array(knots[:-1])
    last = np.array(knots[1:])
    return np.asarray(np.clip((np.array(years)[:, None] - first) / (last - first), 0.0, 1.0))


def normalised(profile: Array, axes: int | tuple[int, ...] = -2) -> Array:
    """Shares that sum to 1 over the age axis of [..., age, scenario], or over `axes`."""
    shares: Array = profile / profile.sum(axis=axes, keepdims=True)
    return shares


def fit(unknowns: Mapping[str, Unknown], misfit: Callable[[Curves], Array]) -> Curves:
    """The curves, as one scenario, that best balance `misfit`, [figure, scenario], against their own size."""
    ends = np.cumsum([unknown.size for unknown in unknowns.values()])

    def curves(coefficients: Array) -> Curves:
        parts = zip(unknowns.items(), np.split(coefficients, ends[:-1]), strict=True)
        return {name: u.basis @ part.reshape(*u.copies, -1, part.shape[-1]) for (name, u), part in parts}

    def residuals(coefficients: Array) -> Array:
        return np.concatenate([misfit(curves(coefficients)), coefficients])

    def misfit_at(at: Any) -> Any:
        return residuals(at[:, None])[:, 0]

    def jacobian(at: Any) -> Any:
        # The engine's scenario axis takes the finite differences, a block at a time to stay in the cache.
        trials = at[:, None] + _STEP * np.eye(len(at))
        moved = [residuals(trials[:, first : first + _BLOCK]) for first in range(0, len(at), _BLOCK)]
        return (np.hstack(moved) - residuals(at[:, None])) / _STEP

    # The scale is the length of the first step, as the solver starts from zero.
    best = least_squares(misfit_at, np.zeros(ends[-1]), jacobian, ftol=1e-3, x_scale=np.sqrt(ends[-1]))
    return curves(best.x[:, None])

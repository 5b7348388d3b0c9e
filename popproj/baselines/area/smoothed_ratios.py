"""Local rates from few events: a standard schedule, bent towards what was observed as far as the events bear out.

Events are Poisson counts, and the log of the local rate over the standard is a Gaussian process across age and
sex. With many events the result is the observed rates; with few it is the standard's shape at the local level.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from popproj.model.arrays import Array


class Fit(NamedTuple):
    ratio: Array
    """The local rate over the standard, in the shape of the events."""
    level_sd: float
    """The standard error of the log of the overall level."""


def alike(ages: NDArray[Any], spread: float | Array, reach: float = np.inf) -> NDArray[np.float64]:
    """[age, age]: how areas differ from the standard, by `spread` on the log scale, alike over `reach` years of age."""
    distance = np.sqrt(3) * np.abs(ages[:, None] - ages) / reach
    spreads = np.broadcast_to(spread, ages.shape)
    covariance: NDArray[np.float64] = np.outer(spreads, spreads) * (1 + distance) * np.exp(-distance)
    return covariance


def both_sexes(covariance: Array, correlation: float) -> Array:
    """[sex × age, sex × age]"""
    return np.kron([[1, correlation], [correlation, 1]], covariance)


def shrunk(observed: Array, expected: Array, covariance: Array) -> Fit:
    """The most probable ratio of observed to expected events, by Newton's method."""
    standard = expected.ravel()
    events = np.where(standard > 0, observed.ravel(), 0)
    # From above, Newton's method closes in on a Poisson mean without overshooting.
    log_ratio = np.log(np.maximum((events + 1) / (standard + 1), 1))
    for _ in range(50):
        mean = standard * np.exp(log_ratio)
        system = np.eye(len(mean)) + mean[:, None] * covariance
        step = covariance @ np.linalg.solve(system, events - mean + mean * log_ratio) - log_ratio
        log_ratio = log_ratio + np.minimum(step, 2)
        if np.abs(step).max() < 1e-6:
            break
    weights = mean / max(mean.sum(), 1e-9)
    variance = weights @ covariance @ np.linalg.solve(system, weights)
    return Fit(np.exp(log_ratio).reshape(expected.shape), float(np.sqrt(max(variance, 0))))

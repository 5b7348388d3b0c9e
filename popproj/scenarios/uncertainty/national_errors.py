"""How far the national assumptions have missed. `python -m benchmarks.bands --fit` estimates the constants."""

from typing import NamedTuple

import numpy as np

from popproj.model.arrays import Array
from popproj.scenarios.uncertainty.autoregression import Autoregression


class Error(NamedTuple):
    """The log of outcome over assumption: a part that builds up over the years, and a part that lasts one year."""

    shock: float
    """The standard deviation of what a year adds to the lasting part."""
    memory: float
    """The share of the lasting part that is left a year later."""
    momentum: float
    """The share of a year's addition that is added again the next year."""
    noise: float
    """The standard deviation of the part that lasts one year."""

    @property
    def lasting(self) -> Autoregression:
        return Autoregression((self.memory + self.momentum, -self.memory * self.momentum), self.shock)

    def drawn(self, shocks: Array) -> Array:
        """[year, path] from standard normal shocks as [2, year, path]."""
        return np.asarray(self.lasting.deviations(shocks[0]) + self.noise * shocks[1])

    def deviation(self, years: int) -> Array:
        """[year]: the standard deviation, from one year ahead."""
        response = self.lasting.deviations(np.eye(1, years)[0])
        return np.asarray(np.sqrt(np.cumsum(response**2) + self.noise**2))


ERRORS = {
    "fertility": Error(shock=0.033, memory=0.8, momentum=0.75, noise=0.0),
    "mortality": Error(shock=0.0026, memory=1.0, momentum=0.9, noise=0.021),
    "immigration": Error(shock=0.13, memory=0.7, momentum=0.7, noise=0.013),
    "emigration": Error(shock=0.037, memory=0.9, momentum=0.8, noise=0.1),
}


def factor(error: Array) -> Array:
    """Near e^error, but as far above 1 as below it, so that the paths' mean stays on the scenario."""
    return np.asarray(1 + np.tanh(error))

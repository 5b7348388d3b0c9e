"""A random series that remembers its last years."""

from typing import NamedTuple

import numpy as np

from popproj.model.arrays import Array

LONGEST_MEMORY = 0.95
"""The most of a deviation that may last into the next year. Below 1, every process is stationary."""


class Autoregression(NamedTuple):
    """x(t) = a1 · x(t−1) + a2 · x(t−2) + … + e(t), where e(t) is normal with standard deviation sigma."""

    coefficients: tuple[float, ...]
    sigma: float

    @classmethod
    def fitted(cls, series: Array, order: int) -> "Autoregression":
        """By least squares around a constant level, and damped if the fit would never return to that level."""
        earlier = [series[order - lag : -lag] for lag in range(1, order + 1)]
        design = np.column_stack([*earlier, np.ones(len(series) - order)])
        fit = np.linalg.lstsq(design, series[order:])[0]
        residuals = series[order:] - design @ fit
        sigma = np.sqrt(residuals @ residuals / (len(residuals) - order - 1))
        return cls(tuple(fit[:order].tolist()), float(sigma)).damped()

    @property
    def memory(self) -> float:
        """The largest root: the share of a deviation that, in the long run, lasts from one year to the next."""
        return float(np.abs(np.roots([1, *(-a for a in self.coefficients)])).max())

    def damped(self) -> "Autoregression":
        damping = LONGEST_MEMORY / max(self.memory, LONGEST_MEMORY)
        return self._replace(coefficients=tuple(a * damping**lag for lag, a in enumerate(self.coefficients, 1)))

    def deviations(self, shocks: Array) -> Array:
        """[year, ...] from standard normal shocks. The base year is known, so deviations start at zero."""
        path = self.sigma * shocks
        for t in range(len(path)):
            for lag, a in enumerate(self.coefficients[:t], 1):
                path[t] += a * path[t - lag]
        return path

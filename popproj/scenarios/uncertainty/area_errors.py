"""How far the municipalities' projections have missed. `python -m benchmarks.bands --fit` estimates the constants."""

from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from popproj.formatting import COUNT, PERCENT
from popproj.model.arrays import Array
from popproj.model.baseline import Baseline
from popproj.scenarios.uncertainty.autoregression import Autoregression
from popproj.text import Text

USUAL_SIZE = 20_000
SIZES = (2_400, 1_000_000)
"""The smallest and the largest municipality. Beyond them, only the part that is chance goes on changing."""
EVENTS_PER_PERSON = 0.14
"""A municipality's births, deaths and moves in a year, roughly. Each adds 1 to the variance of its total."""
HORIZONS = (1, 5, 10, 20)


class GrowthError(NamedTuple):
    """The error in an area's yearly growth, beyond the chance of single events."""

    yearly: float
    """Its standard deviation at USUAL_SIZE."""
    size_power: float
    memory: float
    """The correlation of one year's error with the next year's."""

    def scale(self, size: Array | float) -> Array:
        return np.asarray((np.clip(size, *SIZES) / USUAL_SIZE) ** -self.size_power)

    def standard(self, shocks: Array) -> Array:
        """[year, ...]: series with this memory and a standard deviation of 1 from the first year on."""
        renewed = np.sqrt(1 - self.memory**2)
        return Autoregression((self.memory,), renewed).deviations(np.concatenate([shocks[:1] / renewed, shocks[1:]]))

    def of_total(self, size: Array | float, years: int) -> Array:
        """The standard deviation of the log of the total, so many years ahead, chance included."""
        ahead = np.arange(years)
        summed = (self.memory ** np.abs(ahead[:, None] - ahead)).sum()
        return np.asarray(np.sqrt((self.yearly * self.scale(size)) ** 2 * summed + EVENTS_PER_PERSON * years / size))


class AgeErrors(NamedTuple):
    """The standard deviations, at USUAL_SIZE, of the errors that change an area's ages rather than its total."""

    fertility: float
    children: float
    """In the moves at the ages of CHILDREN. The adults are most of the movers, and follow the total."""
    old: float


GROWTH = GrowthError(yearly=0.0063, size_power=0.12, memory=0.93)
BY_AGE = AgeErrors(fertility=0.062, children=0.076, old=0.127)
CHILDREN = slice(0, 19)
OLD = slice(65, None)


class Miss(NamedTuple):
    """The error of the total, as a share, that half, 80 % and 95 % of the projections stayed within."""

    years: int
    half: float
    four_in_five: float
    nineteen_in_twenty: float


class PastMisses(NamedTuple):
    sentence: Text
    by_horizon: tuple[Miss, ...]


def past_misses(baseline: Baseline) -> PastMisses | None:
    """How far projections for places of an area's size have missed; None for the nation."""
    if baseline.national:
        return None
    size = max(float(baseline.population.sum()), 1.0)
    widths = [NormalDist().inv_cdf((1 + share) / 2) for share in (0.5, 0.8, 0.95)]
    misses = {n: Miss(n, *(width * float(GROWTH.of_total(size, n)) for width in widths)) for n in HORIZONS}
    five = misses[5].four_in_five
    ten = misses[10].four_in_five
    about, persons = (float(f"{count:.2g}") for count in (size, ten * size))
    en = (
        f"In tests on Sweden's municipalities since 1980, four projections in five for a place of about "
        f"{COUNT(about, 'en')} inhabitants came within {PERCENT(five, 'en')} of the population after five years, and "
        f"within {PERCENT(ten, 'en')} after ten, which here is about {COUNT(persons, 'en')} people."
    )
    sv = (
        f"I test på Sveriges kommuner sedan 1980 hamnade fyra av fem framskrivningar för ett område med omkring "
        f"{COUNT(about, 'sv')} invånare inom {PERCENT(five, 'sv')} från folkmängden efter fem år och inom "
        f"{PERCENT(ten, 'sv')} efter tio, vilket här är omkring {COUNT(persons, 'sv')} personer."
    )
    if not SIZES[0] <= size <= SIZES[1]:
        en += " No municipality is of this size, so the figures are extrapolated."
        sv += " Ingen kommun har den här storleken, så talen är extrapolerade."
    return PastMisses(Text(en, sv), tuple(misses.values()))

"""Random paths around any scenario, and the bands that they give."""

from popproj.scenarios.uncertainty.area_errors import Miss, PastMisses, past_misses
from popproj.scenarios.uncertainty.coverage import Coverage, coverage
from popproj.scenarios.uncertainty.simulation import BANDS, MOST_PATHS, Countable, Simulation, bands_of, simulate
from popproj.scenarios.uncertainty.spreads import SPREADS, SpreadName

__all__ = [
    "BANDS",
    "MOST_PATHS",
    "SPREADS",
    "Countable",
    "Coverage",
    "Miss",
    "PastMisses",
    "Simulation",
    "SpreadName",
    "bands_of",
    "coverage",
    "past_misses",
    "simulate",
]

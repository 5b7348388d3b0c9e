"""How often a baseline's bands held what then happened."""

from typing import NamedTuple

import numpy as np

from popproj.model.baseline import Baseline
from popproj.scenarios.uncertainty.simulation import simulate
from popproj.scenarios.uncertainty.spreads import SpreadName

COUNTS = ("population", "age_0_19", "age_20_64", "age_65_plus", "births", "deaths", "immigrants", "emigrants")
MEASURES = (*COUNTS, "tfr", "e0_women", "e0_men", "net_migration")


class Coverage(NamedTuple):
    measure: str
    years: tuple[int, ...]
    """The projected years that have since been observed."""
    missed_80: tuple[int, ...]
    """The years whose outcome lay outside the 80 % band."""
    missed_95: tuple[int, ...]

    @property
    def held_80(self) -> int:
        return len(self.years) - len(self.missed_80)

    @property
    def held_95(self) -> int:
        return len(self.years) - len(self.missed_95)


def coverage(baseline: Baseline, spread: SpreadName = "record") -> list[Coverage]:
    """The main projection's bands against the outcome, for each measure that has been observed since the base year."""
    found = []
    for measure in MEASURES:
        known, observed = baseline.history.known(measure, baseline.horizon)
        years = np.array([year for year in known if year > baseline.base_year], dtype=int)
        if len(years):
            outcome = observed[-len(years) :]
            bands = simulate(baseline, spread=spread).bands(measure)
            lower_95, lower_80, _, upper_80, upper_95 = bands[:, years - baseline.base_year]
            missed_80 = years[(outcome < lower_80) | (outcome > upper_80)]
            missed_95 = years[(outcome < lower_95) | (outcome > upper_95)]
            found.append(Coverage(measure, *(tuple(part.tolist()) for part in (years, missed_80, missed_95))))
    return found

"""The events that an area would have if it were like the nation: what its own are measured against."""

import numpy as np

from popproj.baselines.area.nation import Nation
from popproj.baselines.area.stocks import Stocks
from popproj.methods.moving import moving_rate
from popproj.model.arrays import MEN, Array

INWARD = ("domestic_in", "immigrants")
OUTWARD = ("domestic_out", "emigrants")
FLOWS = (*INWARD, *OUTWARD)
PARTS = {"in_moves": INWARD, "out_moves": OUTWARD} | {flow: (flow,) for flow in FLOWS}
"""The flows that each measure of moves counts."""


def standard_flows(stocks: Stocks, nation: Nation) -> dict[str, Array]:
    """[year, sex, age]: persons who move in, and rates of moving out.

    Moves in from the rest of Sweden follow the number of people there are to come, as in SCB's regional model.
    """
    rate = moving_rate(stocks.base.sum()) * (not stocks.is_nation)
    # No age is closed to moves abroad, though a round may print none for it.
    rare = 1e-4
    return {
        "domestic_in": stocks.share * nation.population * rate,
        "immigrants": stocks.share * (nation.immigration + rare * nation.population),
        "domestic_out": np.broadcast_to(rate, nation.population.shape),
        "emigrants": nation.emigration_rate + rare,
    }


def expected_events(stocks: Stocks) -> dict[str, Array]:
    """[year, sex, age] for each measure, NaN in the years that are not followed. Births stand with their mothers."""
    nation = stocks.nation
    exposure = stocks.exposure
    births = nation.fertility[:, None] * exposure
    births[:, MEN] = 0
    flows = standard_flows(stocks, nation)
    counts = {flow: flows[flow] * (exposure if flow in OUTWARD else np.isfinite(exposure)) for flow in FLOWS}
    moves = {measure: np.sum([counts[flow] for flow in parts], axis=0) for measure, parts in PARTS.items()}
    return {"births": births, "deaths": nation.death_rate * exposure, **moves}

"""How an area's moves change with its own growth, and how they are bent towards its long trend.

The result is a factor a year on the moves in and on the moves out. The baseline stores the moves with the factors
applied, so the engine runs it as any other and its accounts balance.
"""

from typing import NamedTuple

import numpy as np

from popproj.baselines.area.stocks import Stocks
from popproj.model.arrays import TINY, Array
from popproj.model.step import Rates, aged, competing_risks

FOLLOWING = 0.5
"""Moves in follow the area's share of Sweden to this power: the homes that people leave behind still draw some."""
LINE_WEIGHT = ((10, 30), (0.5, 0.0))
"""Years ahead, and the straight line's weight in a year's growth: a half for ten years, and nothing after thirty."""
_MOST_BENT = 1.5


class Factors(NamedTuple):
    """[year]"""

    arrivals: Array
    departures: Array


def factors_of(stocks: Stocks, rates: Rates, pace: float) -> Factors:
    """`rates` are for one birth group and an area that keeps its share of Sweden. `pace` is that of `totals.Line`."""
    nation, boys_share = stocks.nation, stocks.nation.round.boys_share
    national = nation.population[nation.future.start - 1 :].sum(axis=(1, 2))
    # These are the sizes that the area would have if it grew as Sweden does.
    in_step = stocks.base.sum() * national / national[0]
    population, factors = stocks.base[None, ..., None], []
    for t in range(len(rates.fertility)):
        size, residents, own = population.sum(), aged(population), rates.of_year(t)
        following, bend = (size / in_step[t]) ** FOLLOWING, 1.0
        year = competing_risks(residents, own._replace(immigration=own.immigration * following), boys_share, None)
        if weight := np.interp(t + 1, *LINE_WEIGHT):
            on_line = (size / in_step[t] + pace) * in_step[t + 1]
            wanted = weight * on_line + (1 - weight) * year.population.sum()
            # Moves in times k and moves out over k add about ln(k) × all moves. Each round corrects the last.
            for _ in range(3):
                moves = year.immigrants.sum() + year.emigrants.sum() + TINY
                step = np.clip((wanted - year.population.sum()) / moves, -1, 1)
                bend = min(max(bend * np.exp(step), 1 / _MOST_BENT), _MOST_BENT)
                bent = own._replace(immigration=own.immigration * (following * bend), emigration=own.emigration / bend)
                year = competing_risks(residents, bent, boys_share, None)
        population = year.population
        factors.append((following * bend, 1 / bend))
    return Factors(*np.array(factors).T)

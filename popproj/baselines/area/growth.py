"""The factors by which an area's moves follow its size, its cohorts and its long trend.

The baseline stores the moves with the factors applied, so the engine runs it as any other and its accounts balance.
"""

from typing import NamedTuple

import numpy as np

from popproj.baselines.area.method import Method
from popproj.baselines.area.moves import Moves
from popproj.baselines.area.standard_events import INWARD, OUTWARD
from popproj.baselines.area.stocks import Stocks
from popproj.baselines.area.totals import Line
from popproj.methods import local_growth
from popproj.model.arrays import Array
from popproj.model.step import Rates, aged, competing_risks

_FADING = (10, 30)
"""The years ahead between which a straight line's weight falls to nothing."""


class Factors(NamedTuple):
    """[year, 1, 1, age]"""

    arrivals: Array
    departures: Array


def factors_of(stocks: Stocks, rates: Rates, moves: Moves, line: Line, method: Method) -> Factors:
    """`rates` are for one birth group and an area that keeps its share of Sweden."""
    nation = stocks.nation
    boys_share = stocks.nation.round.boys_share
    national = nation.population[nation.future.start - 1 :].sum(axis=(1, 2))
    # These are the sizes that the area would have if it grew as Sweden does.
    in_step = stocks.base.sum() * national / national[0]
    replacing, usual_cohorts = _usual_cohorts(stocks, moves)
    replacing *= method.follows_cohorts
    population = stocks.base[None, ..., None]
    arrivals = []
    departures = []
    for t, usual in enumerate(usual_cohorts):
        size = population.sum() / in_step[t]
        residents = aged(population)
        own = rates.of_year(t)
        cohorts = (residents.sum(axis=(0, 1, 3)) + 1) / (size * usual + 1)
        by_age = (1 + replacing * (cohorts - 1))[:, None]
        by_age *= size**local_growth.FOLLOWING * own.immigration.sum() / (own.immigration * by_age).sum()
        own = own._replace(immigration=own.immigration * by_age)
        year = competing_risks(residents, own, boys_share, None)
        bend: Array = np.ones(1)

        weight, on_trend = _trend(line, size, t + 1, method)
        wanted = weight * on_trend * in_step[t + 1] + (1 - weight) * year.population.sum()
        for _ in range(3 if weight else 0):
            moving = year.immigrants.sum() + year.emigrants.sum()
            bend = local_growth.bent_further(bend, wanted - year.population.sum(), moving)
            bent = own._replace(immigration=own.immigration * bend, emigration=own.emigration / bend)
            year = competing_risks(residents, bent, boys_share, None)
        population = year.population
        arrivals.append(by_age[:, 0] * bend)
        departures.append(1 / bend)
    return Factors(np.array(arrivals)[:, None, None], np.array(departures)[:, None, None])


def _trend(line: Line, size: float, ahead: int, method: Method) -> tuple[float, float]:
    """The trend's weight, and the size that it leads to in a year. Sizes are 1 for the base year's share of Sweden."""
    if method.lasting_trend:
        return local_growth.TREND_WEIGHT, size * np.exp(line.rate)
    return float(np.interp(ahead, _FADING, (local_growth.TREND_WEIGHT, 0))), size + line.pace


def _usual_cohorts(stocks: Stocks, moves: Moves) -> tuple[Array, Array]:
    """The replacing share of the moves in by [age], and by [year, age] the cohorts that those moves were seen with.

    These are the cohorts that the area would have if it kept its past share of Sweden at each age.
    """
    nation = stocks.nation
    years = moves.weights > 0

    def past(cells: Array) -> Array:
        return np.asarray(moves.weights[years] @ cells[years].sum(axis=1))

    arrivals, departures = (past(moves.past[within] + moves.past[abroad]) for within, abroad in (INWARD, OUTWARD))
    national = np.roll(aged(nation.population), 1, axis=0)
    shares = past(stocks.residents) / (past(national) + 1)
    return local_growth.replacing_share(arrivals, departures), shares * national[nation.future].sum(axis=1)

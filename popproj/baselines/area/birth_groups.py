"""An area's moves, divided between those born in Sweden and abroad so that their sums stay as they were.

The files count the foreign-born, but not their moves. Those who move out are divided by assumption: both groups are
as likely to move within Sweden, and the foreign-born emigrate as much more often as they do in the nation. Those who
move in are then divided so as to explain how each cohort of the foreign-born has changed.
"""

import numpy as np

from popproj.baselines.area.events import YEARS
from popproj.baselines.area.foreign_born import ForeignBorn
from popproj.baselines.area.moves import Flows, Moves
from popproj.baselines.area.nation import AGES
from popproj.baselines.area.national_groups import national_groups
from popproj.baselines.area.smoothed_ratios import alike, both_sexes, shrunk
from popproj.baselines.area.standard_events import INWARD
from popproj.baselines.area.stocks import Stocks
from popproj.model.arrays import TINY, Array
from popproj.model.step import Rates, aged, competing_risks

# Areas are assumed to differ freely in level, and most sharply at the ages when students come.
_SHARP = np.interp(AGES, (15, 19, 26, 35), (0.1, 0.3, 0.3, 0.1))
_ARRIVALS = both_sexes(alike(AGES, 1.0) + alike(AGES, 0.3, reach=15) + alike(AGES, _SHARP, reach=3), 0.9)
_MOST_ODDS = 100


def arrival_odds(stocks: Stocks, foreign: ForeignBorn, moves: Moves, deaths: Array) -> Array:
    """[sex, age]: the odds that someone who moves in is foreign-born, over the odds in Sweden as a whole."""
    national = national_groups(stocks.nation.base_year)
    years = stocks.recent(YEARS)
    if (both_ends := years & foreign.given & np.roll(foreign.given, 1)).any():
        years = both_ends
    end = foreign.population[years]
    start = aged(np.roll(foreign.population, 1, axis=0)[years])
    share = (start + end) / 2 / (stocks.exposure[years] + TINY)
    past = {flow: cells[years] for flow, cells in moves.past.items()}

    foreign_out = past["domestic_out"] * share + past["emigrants"] * _at_odds(share, national.leaving[years])
    foreign_in = (end - start + deaths[years] * share + foreign_out).sum(axis=0)
    all_in = (moves.net[years] + past["domestic_out"] + past["emigrants"]).sum(axis=0)
    standard = national.living[years], national.arriving[years]

    def expected(odds: Array) -> tuple[Array, Array]:
        """The foreign-born and the Sweden-born who would have moved in."""
        born_abroad = sum(past[flow] * _at_odds(each, odds) for flow, each in zip(INWARD, standard, strict=True))
        everyone = past["domestic_in"] + past["immigrants"]
        return np.sum(born_abroad, axis=0) + TINY, np.sum(everyone - born_abroad, axis=0) + TINY

    odds: Array = np.ones_like(foreign_in)
    wanted = [
        usual * shrunk(seen, usual, _ARRIVALS).ratio
        for seen, usual in zip((foreign_in, all_in - foreign_in), expected(odds), strict=True)
    ]
    # Each of the two flows keeps its size, so the odds that give the wanted mix of both are found by repetition.
    for _ in range(20):
        born_abroad, born_here = expected(odds)
        odds = np.clip(odds * (wanted[0] / born_abroad) / (wanted[1] / born_here + TINY), 1 / _MOST_ODDS, _MOST_ODDS)
    return odds


def group_factors(stocks: Stocks, base: Array, rates: Rates, flows: Flows, odds: Array) -> Flows:
    """[year, group, sex, age]: each group's share of the moves in, and its rate of moving out over everyone's.

    `base` is the population by group. `rates` and `flows` are the projected years', for everyone together.
    """
    national = national_groups(stocks.nation.base_year)
    future = stocks.nation.future
    factors = {}
    for flow, standard in zip(INWARD, (national.living, national.arriving), strict=True):
        share = _at_odds(standard[future], odds)
        factors[flow] = np.stack([1 - share, share], axis=1)
    arrivals = factors["domestic_in"] * flows["domestic_in"] + factors["immigrants"] * flows["immigrants"]
    risk = np.stack([np.ones_like(national.leaving[future]), national.leaving[future]], axis=1)

    population = base[..., None]
    for t in range(len(risk)):
        residents = aged(population)
        own = rates.of_year(t)._replace(immigration=arrivals[t, ..., None])
        # The groups' rates must average to everyone's, weighted by the time that each group spends in the area.
        for _ in range(2):
            year = competing_risks(residents, own, stocks.nation.round.boys_share, None)
            exposure = year.exposure[..., 0] + TINY
            risk[t] *= exposure.sum(axis=0) / (exposure * risk[t]).sum(axis=0)
            own = own._replace(emigration=(flows["domestic_out"][t] + flows["emigrants"][t] * risk[t])[..., None])
        population = year.population
    return factors | {"domestic_out": np.ones_like(risk), "emigrants": risk}


def _at_odds(share: Array, odds: Array) -> Array:
    """The share that results when its odds are multiplied."""
    return share * odds / (share * odds + 1 - share)

"""An area's assumptions: its ratios to the nation, on the nation's path and on each of the nation's variants."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from popproj.baselines.area import texts
from popproj.baselines.area.birth_groups import arrival_odds, group_factors
from popproj.baselines.area.foreign_born import ForeignBorn
from popproj.baselines.area.growth import factors_of
from popproj.baselines.area.method import Method
from popproj.baselines.area.moves import Flows, Moves
from popproj.baselines.area.nation import Nation
from popproj.baselines.area.standard_events import FLOWS, INWARD, OUTWARD, standard_flows
from popproj.baselines.area.stocks import Stocks
from popproj.baselines.area.totals import Line
from popproj.baselines.area.vital_rates import Vital
from popproj.model.arrays import TINY, Array
from popproj.model.assumptions import Assumptions, Fertility, Migration, Mortality
from popproj.model.baseline import Variant
from popproj.model.step import Rates

_DIGITS = 5
"""Far more than any rate is known to. The file travels to and from a browser, so it carries no more."""
_HIGHEST_RATE = 2.0


class Estimates(NamedTuple):
    """What the files say about the area."""

    stocks: Stocks
    fertility: Vital
    mortality: Vital
    moves: Moves
    line: Line
    foreign: ForeignBorn | None
    method: Method

    @property
    def base(self) -> Array:
        """[group, sex, age]"""
        if self.foreign is None:
            return self.stocks.base[None].copy()
        born_abroad = self.foreign.population[self.stocks.nation.future.start - 1]
        return np.stack([self.stocks.base - born_abroad, born_abroad])


def assumptions_of(area: Estimates) -> tuple[Assumptions, dict[str, Variant]]:
    """The main assumptions and the variants. The variants' moves have the main projection's factors."""
    nation = area.stocks.nation
    factors = _factors(area)

    def fertility(path: Nation) -> Fertility:
        return Fertility(_kept(_fertility_rates(area, path), _HIGHEST_RATE).repeat(len(area.base), axis=1))

    def mortality(path: Nation) -> Mortality:
        return Mortality(_kept(_death_rates(area, path), _HIGHEST_RATE))

    def migration(path: Nation) -> Migration:
        flows: Flows = {flow: cells * factors[flow] for flow, cells in _flows(area, path).items()}
        arrivals, leaving = _in_and_out(flows)
        whole = Migration(_kept(arrivals), _kept(leaving, _HIGHEST_RATE))
        if not area.moves.is_split:
            return whole
        return replace(
            whole,
            domestic_in_share=(flows["domestic_in"] / (arrivals + TINY)).round(3),
            domestic_out_share=(flows["domestic_out"] / (leaving + TINY)).round(3),
        )

    variants = {}
    for name, path in nation.variants.items():
        part, label, description = texts.VARIANTS[name]
        variants[name] = Variant(
            label,
            description,
            official=False,
            fertility=fertility(path) if part == "fertility" else None,
            mortality=mortality(path) if part == "mortality" else None,
            migration=migration(path) if part == "migration" else None,
        )
    return Assumptions(fertility(nation), mortality(nation), migration(nation)), variants


def _factors(area: Estimates) -> Flows:
    """What each flow is multiplied by, as [year, group, sex, age]: for the area's growth, and for the birth groups."""
    stocks = area.stocks
    nation = area.stocks.nation
    flows = _flows(area, nation)
    rates = Rates(_fertility_rates(area, nation), _death_rates(area, nation), *_in_and_out(flows))
    factors: Flows = {flow: np.ones(1) for flow in FLOWS}
    if not stocks.is_nation:
        arrivals, departures = factors_of(stocks, rates, area.moves, area.line, area.method)
        factors = dict.fromkeys(INWARD, arrivals) | dict.fromkeys(OUTWARD, departures)
    if area.foreign is None:
        return factors
    flows = {flow: flows[flow] * factors[flow] for flow in FLOWS}
    rates = Rates(rates.fertility, rates.death_rate, *_in_and_out(flows))
    odds = arrival_odds(stocks, area.foreign, area.moves, area.mortality.events)
    return {flow: factors[flow] * part for flow, part in group_factors(stocks, area.base, rates, flows, odds).items()}


def _fertility_rates(area: Estimates, path: Nation) -> Array:
    return path.fertility[path.future, None] * area.fertility.fit.ratio


def _death_rates(area: Estimates, path: Nation) -> Array:
    return path.death_rate[path.future, None] * area.mortality.fit.ratio


def _flows(area: Estimates, path: Nation) -> Flows:
    standard = standard_flows(area.stocks, path)
    return {flow: standard[flow][path.future, None] * area.moves.ratios[flow] for flow in FLOWS}


def _in_and_out(flows: Flows) -> tuple[Array, Array]:
    return flows["domestic_in"] + flows["immigrants"], flows["domestic_out"] + flows["emigrants"]


def _kept(values: Array, highest: float = np.inf) -> Array:
    unit = 10.0 ** (np.floor(np.log10(values + TINY)) + 1 - _DIGITS)
    kept: Array = np.minimum(np.round(values / unit) * unit, highest)
    return kept

"""An area's four flows of moves, as ratios to the standard ones by sex and age.

What the files say of moves is kept. What they leave open is taken from the cohorts: the part of a cohort's change
that births and deaths do not explain is its net migration.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from popproj.baselines.area.checks import Checks, Rank
from popproj.baselines.area.events import YEARS, Counts
from popproj.baselines.area.method import Method
from popproj.baselines.area.nation import AGES, FIRST_YEAR
from popproj.baselines.area.smoothed_ratios import alike, both_sexes, shrunk
from popproj.baselines.area.standard_events import FLOWS, INWARD, OUTWARD, PARTS
from popproj.baselines.area.stocks import FEWEST_YEARS, Stocks, years_of
from popproj.baselines.area.totals import yearly_sums
from popproj.formatting import COUNT
from popproj.intake.notes import listing
from popproj.methods.moving import tilt
from popproj.model.arrays import MEN, TINY, WOMEN, Array

# How far areas are assumed to differ from the standard: freely in level, and most sharply around the student years.
_SHARP = np.interp(AGES, (15, 19, 24, 32), (0.1, 0.5, 0.5, 0.1))
_MOVES = both_sexes(alike(AGES, 2.0) + alike(AGES, 0.5, reach=15) + alike(AGES, _SHARP, reach=2), 0.9)
_MOST_UNEXPLAINED = 0.03
"""As a share of all moves. Late registrations leave less than this between the moves and the population's change."""
_NOISE = 60
"""The persons that SCB's noise in the cells may add to the unexplained change."""

Flows = dict[str, Array]


class Moves(NamedTuple):
    ratios: Flows
    """[sex, age] for each flow."""
    past: Flows
    """[year, sex, age]: the moves that those ratios give in the years that are followed."""
    net: Array
    """[year, sex, age]: net migration as the cohorts show it."""
    weights: Array
    """[year]: how much each year counts in the ratios."""
    given: tuple[str, ...]
    """The measures of moves that the files have."""

    @property
    def years(self) -> NDArray[np.bool_]:
        return self.weights > 0

    def knows(self, direction: tuple[str, ...]) -> int:
        """How many of a direction's two flows and their sum are given. With two, the third follows."""
        return sum(set(PARTS[measure]) <= set(direction) for measure in self.given)

    @property
    def is_split(self) -> bool:
        return min(self.knows(INWARD), self.knows(OUTWARD)) >= 2


def year_weights(stocks: Stocks, method: Method) -> Array:
    """[year]: how much its moves count. Unusual years are left out where enough others remain."""
    if stocks.chosen:
        return stocks.recent(YEARS).astype(float)
    years = stocks.recent(YEARS)
    calendar = FIRST_YEAR + np.arange(len(stocks.counted))
    usual = years & ~np.isin(calendar, method.unusual_years)
    if usual.sum() >= FEWEST_YEARS and not (stocks.is_nation or stocks.is_traced):
        years = usual
    weights = np.where(years, 0.5 ** ((stocks.nation.base_year - calendar) / method.half_life), 0)
    # The weights sum to as many years as they are worth in a mean, so that the smoothing knows how much was seen.
    return np.asarray(weights * weights.sum() / (weights**2).sum())


def moves_of(
    stocks: Stocks,
    events: Mapping[str, Counts],
    expected: Flows,
    births: Array,
    deaths: Array,
    weights: Array,
    checks: Checks,
) -> Moves:
    net = stocks.population - stocks.residents + deaths
    boys_share = stocks.nation.round.boys_share
    for sex, share in ((WOMEN, 1 - boys_share), (MEN, boys_share)):
        net[:, sex, 0] -= share * births.sum(axis=(1, 2))

    years = weights > 0
    # The measures are fitted in turn, so the one with the most detail goes last and is met most closely.
    given = dict(sorted(((m, events[m]) for m in PARTS if m in events), key=lambda item: len(item[1].totals)))
    ratios: Flows = {flow: np.ones_like(stocks.base) for flow in FLOWS}
    counts = {flow: np.zeros_like(stocks.base) for flow in FLOWS}
    # Years that have the same measures are fitted together. Those with the most go first, and their pattern is the
    # starting point for the years with fewer.
    has = [tuple(m for m in given if given[m].known[t]) if years[t] else None for t in range(len(years))]
    done = np.zeros_like(years)
    for measures in sorted({each for each in has if each is not None}, key=lambda each: (-len(each), each)):
        chosen = np.array([each == measures for each in has])
        start = {flow: np.where(chosen[:, None, None], expected[flow] * ratios[flow], 0) for flow in FLOWS}
        fitted = _fitted(start, {m: given[m] for m in measures}, net, weights * chosen, checks)
        done |= chosen
        for flow in FLOWS:
            counts[flow] += fitted[flow]
            ratios[flow] = shrunk(counts[flow], _weighted(expected[flow], weights * done), _MOVES).ratio
    past: Flows = {flow: expected[flow] * ratios[flow] for flow in FLOWS}
    return Moves(ratios, past, net, weights, tuple(measure for measure in PARTS if measure in given))


def tell_of_net(rows: pd.DataFrame, moves: Moves, checks: Checks) -> None:
    """Net moves add nothing to what the cohorts show by sex and age, so they serve as a check on the other files."""
    if rows.empty:
        return
    given = yearly_sums(rows, len(moves.years))
    files = listing(rows["file"])
    years = moves.years & np.isfinite(given)
    if not years.any():
        checks.warn(
            f"the net moves in {files} are not used, as they are for none of the years {years_of(moves.years)}.",
            f"flyttningsnettot i {files} används inte, eftersom det inte gäller något av åren {years_of(moves.years)}.",
            Rank.SMALL_GAP,
        )
        return
    net = given[years].sum()
    shown = moves.net[years].sum()
    en = f"give a net of {COUNT(net, 'en')} in {years_of(years)}, and the cohorts show {COUNT(shown, 'en')}."
    sv = f"ger nettot {COUNT(net, 'sv')} {years_of(years)}, och årskullarna visar {COUNT(shown, 'sv')}."
    everyone = sum(cells[years].sum() for cells in moves.past.values())
    if abs(net - shown) <= _MOST_UNEXPLAINED * everyone + _NOISE:
        checks.add(
            f"The moves in {files} {en} The cohorts' net is used, since it is by sex and age.",
            f"Flyttningarna i {files} {sv} Årskullarnas netto används, eftersom det finns efter kön och ålder.",
        )
    else:
        checks.warn(
            f"the moves in {files} {en} The cohorts' net is used. See that the files are for the same area.",
            f"flyttningarna i {files} {sv} Årskullarnas netto används. Se till att filerna gäller samma område.",
        )


def _weighted(cells: Array, weights: Array) -> Array:
    """The sum over the years. Those that do not count may be NaN."""
    years = weights > 0
    return np.asarray((weights[years, None, None] * cells[years]).sum(axis=0))


def _fitted(start: Flows, given: Mapping[str, Counts], nets: Array, weights: Array, checks: Checks) -> Flows:
    """[sex, age]: the flows nearest to `start` that fit the cohorts and the given moves, by fitting to each in turn."""
    years = weights > 0
    net = _weighted(nets, weights)
    flows = {flow: _weighted(cells, weights) for flow, cells in start.items()}
    timing = {flow: cells / (flows[flow] + TINY) for flow, cells in start.items()}
    # A flow that reached zero could never be scaled up again, so a trace of each is always kept.
    least = {flow: 1e-6 * cells for flow, cells in flows.items()}
    for _ in range(60 if given else 0):
        flows = _balanced({flow: cells + least[flow] for flow, cells in flows.items()}, net)
        for measure, counts in given.items():
            now = np.sum([timing[flow] * (flows[flow] + least[flow]) for flow in PARTS[measure]], axis=0)
            factor = _weighted(counts.spread(now), weights) / (_weighted(now, weights) + TINY)
            flows |= {flow: (flows[flow] + least[flow]) * factor for flow in PARTS[measure]}
    arrivals, departures = (sum(flows[flow].sum() for flow in direction) for direction in (INWARD, OUTWARD))
    if given and abs(net.sum() - arrivals + departures) <= _MOST_UNEXPLAINED * (arrivals + departures) + _NOISE:
        return flows
    if given:
        by_moves, by_cohorts = (f"{each / weights.sum():.0f}" for each in (arrivals - departures, net.sum()))
        checks.warn(
            f"the moves give a net of {by_moves} a year in {years_of(years)}, but the population's change shows "
            f"{by_cohorts}. They are adjusted to that. See that the file has moves both within Sweden and abroad.",
            f"flyttningarna ger nettot {by_moves} per år {years_of(years)}, men folkmängdens förändring visar "
            f"{by_cohorts}. De justeras till det. Se till att filen har både inrikes och utrikes flyttningar.",
        )
    return _balanced({flow: cells + least[flow] for flow, cells in flows.items()}, net)


def _balanced(flows: Flows, net: Array) -> Flows:
    """Moves in times k and moves out over k, with the k in each cell that gives its net."""
    arrivals, departures = (flows[first] + flows[second] + TINY for first, second in (INWARD, OUTWARD))
    factors = {INWARD: tilt(arrivals, departures, net), OUTWARD: tilt(departures, arrivals, -net)}
    return {flow: flows[flow] * factor for direction, factor in factors.items() for flow in direction}

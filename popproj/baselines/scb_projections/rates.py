"""The engine's step run backwards: the rates under which it gives published stocks and flows.

Arrays are [year, group, sex, age]. Stocks, births and deaths are kept, and the moves take up whatever keeps a cohort
from balancing. Each year starts from the engine's own result for the year before, so errors do not add up.
"""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import gaussian_filter

from popproj.model.arrays import NATIVE, TINY, WOMEN, Array
from popproj.model.assumptions import Assumptions, Fertility, Migration, Mortality
from popproj.model.step import Rates, aged, competing_risks, sex_shares, staying

HIGHEST_RATE, HIGHEST_FERTILITY = 20.0, 2.0
"""The highest rates that a baseline file allows. Only a cell that is emptied within the year comes near them."""
_STEADY_YEARS = 10
_FEW = 200
"""A cell is small if it is under this many times its rounding error. For whole persons, that is under a hundred."""


class Counts(NamedTuple):
    population: Array
    """At the end of each year."""
    deaths: Array
    moves_in: Array
    moves_out: Array

    @property
    def entering(self) -> Array:
        """Those who by the flows were there at the year's start, or were born during it."""
        return self.population + self.deaths + self.moves_out - self.moves_in


class Pattern(NamedTuple):
    """National rates, for what the published counts leave open."""

    fertility: Array
    """[year, age]"""
    death_rate: Array
    """[year, sex, age]"""


def rounding_of(counts: Counts) -> float:
    """How far a figure may be from its unrounded value: half a unit of the last digit that any figure uses."""
    values = np.stack(counts)
    return 0.5 * 0.1 ** next((d for d in range(4) if np.abs(values - values.round(d)).max() < 1e-7), 4)


def base_population(counts: Counts) -> Array:
    """[group, sex, age] a year before the first stock, from the first year's balance."""
    residents = np.maximum(counts.entering[0], 0)
    base = np.zeros_like(residents)
    base[..., :-1] = residents[..., 1:]
    # The two oldest ages merge in the first step, so their split changes no projected figure.
    oldest = counts.population[0, ..., -2:] + TINY
    base[..., -2:] = residents[..., -1:] * oldest / oldest.sum(axis=-1, keepdims=True)
    return np.asarray(base)


def invert(
    base: Array, counts: Counts, births: Array, boys_share: float, pattern: Pattern, *, unround: bool
) -> Assumptions:
    """`births` are [year, mother's group, mother's age], or [year] to be spread by the pattern.

    With `unround`, a figure may move within its rounding, to where the rates are smooth. In a small area most cells
    have less than half a death, and the figures as they stand would let nearly everyone reach a hundred.
    """
    slack = rounding_of(counts) * 0.999 if unround else 0.0
    starts = np.stack([aged(stock) for stock in (base, *counts.population[:-1])])
    exposures = (starts + counts.population) / 2
    all_deaths, all_exposure = (cells.sum(axis=1, keepdims=True) for cells in (counts.deaths, exposures))
    usual_deaths = _smooth_death_rates(all_deaths, all_exposure, pattern.death_rate[:, None], slack)
    usual_moves = np.minimum(_blurred(counts.moves_out, 3) / (_blurred(exposures, 3) + 1e-3), 1)
    # Any rate reproduces an empty cell. It gets the usual rates, because a lever may put people there.
    empty = (starts + sum(counts) == 0) & (not unround)

    fertility, death_rate, moves_in, out_rate = (
        np.zeros_like(counts.population[:, :, 0]),
        *(np.zeros_like(counts.population) for _ in range(3)),
    )
    population = base
    years = len(starts)
    for t in range(years):
        residents = aged(population)
        exposure = exposures[t]
        newborns = np.zeros_like(residents)
        newborns[NATIVE, :, 0] = sex_shares(boys_share) * births[t].sum()
        served = Counts(*(cells[t] for cells in counts))
        # The last year's moves, and its change in mortality, are repeated to 2120. So that its rounding errors are
        # not repeated too, its small cells are drawn towards the mean of the years before.
        last = t == years - 1 > 0
        steady = last & (served.population < _FEW * slack)
        smooth = usual_deaths[t] * (death_rate[t - 1] / (usual_deaths[t - 1] + TINY) if last else 1)
        recent = slice(max(0, t - _STEADY_YEARS), t)
        recent_in = moves_in[recent].sum(axis=0) / max(len(moves_in[recent]), 1)
        recent_out = (out_rate[recent] * exposures[recent]).sum(axis=0) / (exposures[recent].sum(axis=0) + TINY)
        for _ in range(4 if unround else 1):  # Smooth rates give counts through the exposure, which follows from them.
            deaths = _within(smooth * exposure, served.deaths, slack * (1 + last))
            arrive = _within(recent_in, served.moves_in, steady * slack)
            leave = _within(recent_out * exposure, served.moves_out, steady * slack)
            reached = residents + newborns + arrive - leave - deaths
            stock = _within(reached, served.population, (steady | (served.population == 0)) * slack)
            arrive, leave = _balanced(arrive, leave, stock - reached)
            leaving = _leaving_rate(residents, arrive + newborns, stock)
            _, resident_time, entrant_time = staying(leaving)
            exposure = residents * resident_time + (arrive + newborns) * entrant_time
        exposures[t] = exposure
        unknown = (empty[t] & (newborns == 0)) | (exposure < 1e-9)
        dying = deaths / (deaths + leave + TINY)
        death_rate[t] = np.where(unknown, usual_deaths[t], leaving * dying)
        out_rate[t] = np.where(unknown, usual_moves[t], leaving * (1 - dying))
        moves_in[t] = np.where(unknown, 0, arrive)
        fertility[t] = _fertility(births[t], exposure[:, WOMEN], pattern.fertility[t])
        rates = Rates(*(array[t, ..., None] for array in (fertility, death_rate, moves_in, out_rate)))
        population = competing_risks(residents[..., None], rates, boys_share, None).population[..., 0]
    return Assumptions(Fertility(fertility), Mortality(death_rate), Migration(moves_in, out_rate))


def _within(wanted: Array, published: Array, slack: Array | float) -> Array:
    return np.clip(wanted, np.maximum(published - slack, 0), published + slack)


def _blurred(cells: Array, ages: float) -> Array:
    """A moving average over some years and ages."""
    return np.asarray(gaussian_filter(cells, (5, 0, 0, ages), mode="reflect"))


def _smooth_death_rates(deaths: Array, exposure: Array, national: Array, slack: float) -> Array:
    """The national rates times a smooth factor, fitted in turns to the deaths and drawn back within their rounding."""
    expected = national * exposure
    factor = np.ones_like(expected)
    # Neighbouring ages lend strength at first; then each age settles at its own level, smooth over the years alone.
    for ages, rounds in ((6, 40), (0, 20)) if slack else ((6, 1),):
        weight = _blurred(expected, ages) + 1e-3
        for _ in range(rounds):
            factor = (_blurred(_within(factor * expected, deaths, slack), ages) + 1e-3 * factor) / weight
    return np.minimum(national * factor, HIGHEST_RATE)


def _balanced(arrive: Array, leave: Array, gap: Array) -> tuple[Array, Array]:
    """The moves with their net raised by `gap`, each changed in proportion to its size and neither below zero."""
    net = arrive - leave + gap
    arrive = np.maximum(arrive + gap * arrive / (arrive + leave + TINY), np.maximum(net, 0))
    return arrive, arrive - net


def _leaving_rate(residents: Array, entrants: Array, stock: Array) -> Array:
    """The z that solves stock = residents · e^−z + entrants · (1 − e^−z) / z.

    The right side falls and is convex, so Newton's method climbs to the root from zero without passing it.
    """
    leaving = np.zeros_like(stock)
    for _ in range(50):
        _, resident_time, entrant_time = staying(leaving)
        stayers = residents * np.exp(-leaving)
        slope = stayers + entrants * (resident_time - entrant_time) + TINY
        before = leaving
        leaving = np.clip(leaving + (stayers + entrants * resident_time - stock) / slope, 0, HIGHEST_RATE)
        if np.abs(leaving - before).max() < 1e-10:
            break
    return leaving


def _fertility(births: Array, women: Array, national: Array) -> Array:
    """[group, age]. The national pattern stands in where there are no births by age, or next to no women."""
    rates = np.broadcast_to(national, women.shape)
    if births.ndim:
        rates = np.where((women >= 0.5) | (births > 0), births / (women + TINY), rates)
    rates = np.minimum(rates, HIGHEST_FERTILITY)
    scaled: Array = np.minimum(rates * births.sum() / ((rates * women).sum() + TINY), HIGHEST_FERTILITY)
    return scaled

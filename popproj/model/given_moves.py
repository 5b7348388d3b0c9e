"""Projections in which moves are given as numbers of persons: a flow's yearly total, or an event's net.

Moves in are counts already. Moves out are rates, so a year's step is repeated until its rates give the count.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from popproj.model.arrays import TINY, Array
from popproj.model.assumptions import Migration
from popproj.model.baseline import Baseline
from popproj.model.projection import Miss, Projection, Steerable, Targets, projection_of
from popproj.model.step import STEPS, Rates, Year, aged

INWARD = ("immigration", "domestic_in")
OUTWARD = ("emigration", "domestic_out")
EVENTS = "events"
Flows = dict[str, Array]
"""By the names above. Where moves within the country are not told apart, the first of each pair is all moves."""

_HIGHEST_RATE = 5.0
"""No flow's rate is raised beyond this, at which 99 % of a cell leave in a year."""
_MOST_LEAVING = 0.99
_MOST_TRIALS = 100
_CLOSE = 1e-4
"""In persons."""


class NetMoves(NamedTuple):
    persons: Array
    """[year]: moves in if positive, and moves out if negative."""
    ages: Array
    """[age]: weights."""


def _split(arrivals: Array, departures: Array, migration: Migration) -> Flows:
    into = migration.domestic_in_share
    out = migration.domestic_out_share
    if into is None or out is None:
        return {"immigration": arrivals, "emigration": departures}
    return {
        "immigration": arrivals * (1 - into),
        "emigration": departures * (1 - out),
        "domestic_in": arrivals * into,
        "domestic_out": departures * out,
    }


def _joined(flows: Flows) -> Migration:
    if "domestic_in" not in flows:
        return Migration(flows["immigration"], flows["emigration"])
    arrivals, departures = (flows[abroad] + flows[within] for abroad, within in (INWARD, OUTWARD))
    shares = flows["domestic_in"] / (arrivals + TINY), flows["domestic_out"] / (departures + TINY)
    return Migration(arrivals, departures, *shares)


def _yearly(cells: Array) -> Array:
    return np.asarray(cells.sum(axis=(1, 2, 3)))


def flows_of(projection: Projection) -> Flows:
    """[projected year]: the persons in each flow."""
    flows = _split(projection.immigrants, projection.emigrants, projection.assumptions.migration)
    return {name: _yearly(cells) for name, cells in flows.items()}


def _main_flows(baseline: Baseline, years: int) -> Flows:
    main = baseline.main.migration.over(years)
    return _split(main.immigration, main.emigration, main)


def _leaving(baseline: Baseline, projection: Projection) -> Array:
    """The emigration rates, or counts, that the projection has after any steering."""
    if baseline.convention == "death-risks":
        return projection.emigrants
    assumed = projection.assumptions.migration.emigration
    return np.divide(projection.emigrants, projection.exposure, out=assumed.copy(), where=projection.exposure > TINY)


Step = Callable[[Array], Year]
"""One year, from its emigration rates. No array has a scenario axis."""


def _run(baseline: Baseline, rates: Rates, tfr: Array, settle: Callable[[int, Step], Year]) -> Year:
    """All years, each of which `settle` finds by trying emigration rates. The population starts with the base year."""
    populations = [baseline.population]
    flows = []
    for t in range(len(tfr)):

        def step(leaving: Array, t: int = t, residents: Array = aged(populations[-1])[..., None]) -> Year:  # noqa: B008
            own = rates.of_year(t)._replace(emigration=leaving[..., None])
            year = STEPS[baseline.convention](residents, own, baseline.boys_share, np.maximum(tfr[t : t + 1], 0))
            return Year._make(part[..., 0] for part in year)

        year = settle(t, step)
        populations.append(year.population)
        flows.append(year[1:])
    return Year(np.array(populations), *map(np.array, zip(*flows, strict=True)))


def _misses(name: str, wanted: Array, got: Array, base_year: int) -> tuple[Miss, ...]:
    """The first year that is more than a person off, if any is."""
    years = np.flatnonzero(np.abs(wanted - got) > 1)[:1].tolist()
    return tuple(Miss(name, base_year + 1 + t, float(wanted[t]), float(got[t])) for t in years)


def with_flows(steerable: Steerable, start: Projection, totals: Mapping[str, Array]) -> Projection:
    """`start` with some flows scaled to yearly totals. The other moves in keep their counts, and those out their rates.

    The main projection lends its ages to a flow in a year when `start` has none of it.
    """
    baseline = steerable.baseline
    given = start.assumptions
    flows = _split(np.maximum(start.immigrants, 0), _leaving(baseline, start), given.migration)
    usual = _main_flows(baseline, given.years)
    for name, total in totals.items():
        flows[name] = np.where(_yearly(flows[name])[:, None, None, None] > 1e-9, flows[name], usual[name])
        if name in INWARD:
            flows[name] *= (total / (_yearly(flows[name]) + TINY))[:, None, None, None]
    outward = [name for name in OUTWARD if name in flows]
    sought = [name for name in outward if name in totals]
    highest = np.inf if baseline.convention == "death-risks" else _HIGHEST_RATE

    def run(death_rate: Array, targets: Targets) -> Projection:
        found = flows | {name: flows[name].copy() for name in sought}
        factors = dict.fromkeys(sought, 1.0)

        def settle(t: int, step: Step) -> Year:
            # Last year's factor is a good first guess, unless that year had none or all of the flow.
            factors.update({name: min(max(factor, 0.1), 10) for name, factor in factors.items()})
            before = dict.fromkeys(sought, -1.0)
            for _ in range(_MOST_TRIALS):
                for name in sought:
                    found[name][t] = np.minimum(flows[name][t] * factors[name], np.maximum(flows[name][t], highest))
                leaving = np.sum([found[name][t] for name in outward], axis=0)
                year = step(leaving)
                per_rate = year.emigrants / (leaving + TINY)
                got = {name: float(np.vdot(found[name][t], per_rate)) for name in sought}
                if all(min(abs(got[name] - totals[name][t]), abs(got[name] - before[name])) < _CLOSE for name in got):
                    break
                before = got
                for name in sought:
                    factors[name] = min(factors[name] * float(totals[name][t]) / (got[name] + TINY), 1e12)
            return year

        pattern = _joined(flows)
        rates = Rates(given.fertility.rates, death_rate, pattern.immigration, pattern.emigration)
        years = _run(baseline, rates, targets.tfr, settle)
        return projection_of(baseline, replace(given, migration=_joined(found)), death_rate, years)

    levels = start.asked or start.levels
    projection = steerable.to(levels, run)
    got = flows_of(projection)
    missed = [miss for name, total in totals.items() for miss in _misses(name, total, got[name], baseline.base_year)]
    asked = levels._replace(net_migration=projection.levels.net_migration)
    return replace(projection, asked=asked, missed=tuple(missed))


def with_events(steerable: Steerable, start: Projection, events: Sequence[NetMoves]) -> Projection:
    """`start` with the events' moves added. Every cell keeps the moves that it had, in every year.

    In an area the added moves are within the country. Within an age, those who come have the sexes and birth groups of
    the main projection's arrivals. Those who leave are drawn from the residents, with the ages' weights.
    """
    baseline = steerable.baseline
    given = start.assumptions
    counts = _split(np.maximum(start.immigrants, 0), start.emigrants, given.migration)
    into, out = ("domestic_in", "domestic_out") if "domestic_in" in counts else ("immigration", "emigration")
    usual = _main_flows(baseline, given.years)[into] + TINY
    by_age = sum(np.outer(np.maximum(event.persons, 0), event.ages / event.ages.sum()) for event in events)
    counts[into] = counts[into] + np.asarray(by_age)[:, None, None] * usual / usual.sum(axis=(1, 2), keepdims=True)
    first_guess = _leaving(baseline, start)

    def run(death_rate: Array, targets: Targets) -> Projection:
        added = np.zeros_like(first_guess)
        leaving = first_guess.copy()

        def settle(t: int, step: Step) -> Year:
            year = step(leaving[t])
            staying = np.maximum(year.population + year.emigrants - start.emigrants[t], 0)
            for event in (event for event in events if event.persons[t] < 0):
                weights = staying * event.ages
                added[t] -= event.persons[t] * weights / (weights.sum() + TINY)
            year, leaving[t] = _with_emigrants(baseline, step, year, leaving[t], start.emigrants[t] + added[t])
            return year

        arrivals = _joined(counts).immigration
        years = _run(baseline, Rates(given.fertility.rates, death_rate, arrivals, leaving), targets.tfr, settle)
        migration = replace(_joined(counts | {out: counts[out] + added}), emigration=leaving)
        return projection_of(baseline, replace(given, migration=migration), death_rate, years)

    levels = start.asked or start.levels
    projection = steerable.to(levels, run)
    wanted = start.levels.net_migration + sum(event.persons for event in events)
    got = projection.levels.net_migration
    # A net migration that `start` fell short of is still short by as much.
    asked = levels._replace(net_migration=got + levels.net_migration - start.levels.net_migration)
    return replace(projection, asked=asked, missed=start.missed + _misses(EVENTS, wanted, got, baseline.base_year))


def _with_emigrants(baseline: Baseline, step: Step, year: Year, leaving: Array, wanted: Array) -> tuple[Year, Array]:
    """The year in which `wanted` leave each cell, or all who can, and its rates. `year` is a try at `leaving`."""
    if baseline.convention == "death-risks":
        return step(wanted), wanted
    most = np.maximum(year.emigrants / (year.population + year.emigrants + TINY), _MOST_LEAVING)
    for _ in range(_MOST_TRIALS):
        alive = year.population + year.emigrants + TINY
        share = np.minimum(wanted / alive, most)
        if np.abs(share * alive - year.emigrants).sum() < _CLOSE:
            break
        # With a share s of the survivors leaving, −log(1 − s) is nearly proportional to the rate.
        aim, now = (-np.log1p(-np.minimum(each, 1 - 1e-12)) for each in (share, year.emigrants / alive))
        leaving = np.where(now > 1e-12, leaving * aim / (now + TINY), aim)
        year = step(leaving)
    return year, leaving

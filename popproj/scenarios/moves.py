"""A scenario's flows and events as numbers of persons, and how they add up with its other levers."""

from dataclasses import replace

import numpy as np

from popproj.model.arrays import TINY, Array
from popproj.model.baseline import Baseline
from popproj.model.given_moves import INWARD, OUTWARD, Flows, NetMoves, flows_of, with_flows
from popproj.model.projection import Projection, Steerable
from popproj.scenarios.events import check_projected
from popproj.scenarios.flows import check_flow, flow_path, levels_in, observed_flow
from popproj.scenarios.scenario import Scenario


def flows_asked(baseline: Baseline, scenario: Scenario, own: Projection) -> Flows:
    """[year] for each flow that is set, where `own` is the variant's projection. Nothing, if none has any effect."""
    if not scenario.flows:
        return {}
    paths = flows_of(own)
    asked = {}
    for lever, levels in scenario.flows.items():
        check_flow(baseline, lever)
        observed = dict(zip(*observed_flow(baseline, lever), strict=True)).get(baseline.base_year)
        asked[lever.name] = flow_path(levels, baseline.base_year, observed, paths[lever.name])
    is_neutral = all(level == "100%" for levels in scenario.flows.values() for level in levels_in(levels))
    return {} if is_neutral or scenario.net_migration is not None else asked


def events_asked(baseline: Baseline, scenario: Scenario, years: int) -> list[NetMoves]:
    """Those that move anybody in the projected years."""
    calendar = baseline.base_year + 1 + np.arange(years)
    asked = []
    for event in scenario.events or ():
        persons = event.net * np.isin(calendar, check_projected(event, baseline.base_year).span)
        if persons.any() and scenario.net_migration is None:
            asked.append(NetMoves(persons, event.weights(baseline.open_age + 1)))
    return asked


def with_flows_kept(flowed: Steerable, steered: Projection, given: Flows) -> Projection:
    """`steered` with the flows of `flowed`, to which only its change in net migration is added.

    Steering meets more moves out with more moves in, which would take a flow off the path that it was given. The change
    goes to the moves in, and once those are used up to the moves out. Flows that are not `given` take it first.
    """
    totals = flows_of(flowed.free)
    change = (steered.asked or steered.levels).net_migration - flowed.free.levels.net_migration

    def add(direction: tuple[str, str], persons: Array) -> Array:
        """Returns what could not be taken away."""
        names = [name for name in direction if name in totals]
        names = [name for name in names if name not in given] or names
        before = sum(totals[name] + TINY for name in names)
        after = np.maximum(before + persons, 0)
        totals.update({name: (totals[name] + TINY) / before * after for name in names})
        return np.asarray(after - before - persons)

    add(OUTWARD, add(INWARD, change))
    kept = with_flows(flowed, steered, totals)
    asked = (steered.asked or steered.levels) if kept.missed else kept.asked
    return replace(kept, asked=asked, missed=flowed.free.missed)

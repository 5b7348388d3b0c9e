"""From a baseline and a scenario to a projection, through caches that are keyed by content."""

import warnings
from dataclasses import replace
from functools import lru_cache

import numpy as np

from popproj.errors import InputError
from popproj.model.arrays import MEN, WOMEN, Array
from popproj.model.assumptions import Assumptions
from popproj.model.baseline import LAST_YEAR, MAIN, NO_MIGRATION, Baseline, Parent
from popproj.model.given_moves import with_events, with_flows
from popproj.model.projection import Projection, Steerable, Targets, project_freely
from popproj.scenarios.advanced.model import Inputs, Model
from popproj.scenarios.cache import MEGABYTE, Cache
from popproj.scenarios.held import assumptions_under
from popproj.scenarios.levels import path_of
from popproj.scenarios.levers import E0_MEN, E0_WOMEN, NET_MIGRATION, TFR, Lever, Part, shift_of
from popproj.scenarios.moves import events_asked, flows_asked, with_flows_kept
from popproj.scenarios.programme import programme_of, with_programme
from popproj.scenarios.result import Result
from popproj.scenarios.scenario import Scenario

_ARRAYS_IN_A_PROJECTION = 8
_assumptions: Cache[Assumptions] = Cache(16 * MEGABYTE, lambda a: 4 * a.migration.immigration.nbytes)
_free: Cache[Steerable] = Cache(40 * MEGABYTE, lambda s: (_ARRAYS_IN_A_PROJECTION + 3) * s.free.population.nbytes)
_steered: Cache[Projection] = Cache(24 * MEGABYTE, lambda p: _ARRAYS_IN_A_PROJECTION * p.population.nbytes)


def project(baseline: Baseline, scenario: Scenario | None = None, *, stacklevel: int = 2) -> Result:
    """Run a scenario on a baseline; without one, the main projection. `stacklevel` is that of `warnings.warn`."""
    scenario = scenario or Scenario()
    if mismatch := scenario.made_for_another(baseline):
        warnings.warn(mismatch.en, stacklevel=stacklevel)
    return Result(baseline, scenario, project_mixed(baseline, scenario, scenario, scenario))


def project_mixed(baseline: Baseline, fertility: Scenario, mortality: Scenario, migration: Scenario) -> Projection:
    """The projection that takes each component from its own scenario."""
    alone = fertility is mortality is migration
    assumptions = assumptions_of(baseline, fertility)
    if not alone:
        others = assumptions_of(baseline, mortality).mortality, assumptions_of(baseline, migration).migration
        assumptions = Assumptions(assumptions.fertility, *others)
    key = (baseline.fingerprint, assumptions.fingerprint)
    steerable = own = _free.get(key, lambda: Steerable(baseline, project_freely(baseline, assumptions)))
    events = events_asked(baseline, migration, assumptions.years)
    if flows := flows_asked(baseline, migration, own.free):
        flowed = (*key, *migration.flows.items())
        steerable = _free.get(flowed, lambda: Steerable(baseline, with_flows(own, own.free, flows)))
    free = steerable.free
    programme = programme_of(baseline, migration, assumptions.years)
    # Where net migration is given as levels, a building programme adds nobody to it.
    movers = programme.movers if programme and programme.movers.any() and migration.net_migration is None else None
    steers = fertility.steers("fertility") or mortality.steers("mortality") or migration.steers("migration")
    is_free = not steers and movers is None
    if is_free and not events:
        return free

    def steered() -> Projection:
        # A lever that is not moved is steered too, to the variant's own path. Otherwise more births would mean more
        # emigrating children, and so a lower net migration than the user sees on its slider.
        asked = Targets(
            _wanted(baseline, fertility, TFR, free.levels.tfr),
            np.stack(
                [
                    _wanted(baseline, mortality, E0_WOMEN, free.levels.e0[:, WOMEN]),
                    _wanted(baseline, mortality, E0_MEN, free.levels.e0[:, MEN]),
                ],
                axis=1,
            ),
            _wanted(baseline, migration, NET_MIGRATION, free.levels.net_migration),
        )
        if programme is None or movers is None:
            return steerable.to(asked)
        housed = replace(free, assumptions=with_programme(baseline, free.assumptions, programme))
        return Steerable(baseline, housed).to(asked._replace(net_migration=asked.net_migration + movers))

    def finished() -> Projection:
        projection = free if is_free else with_flows_kept(steerable, steered(), flows) if flows else steered()
        return with_events(steerable, projection, events) if events else projection

    contents = [fertility.content] * 3 if alone else [each.content for each in (fertility, mortality, migration)]
    return _steered.get((*key, *contents), finished)


def last_year(baseline: Baseline, scenario: Scenario) -> int:
    until = scenario.until or baseline.horizon
    if until <= baseline.base_year:
        first = baseline.base_year + 1
        raise InputError(
            f"The last year must be between {first} and {LAST_YEAR} for {baseline.title.en}, not {until}.",
            f"Slutåret måste ligga mellan {first} och {LAST_YEAR} för {baseline.title.sv}, inte {until}.",
            for_programs=f"The last year (until) must be between {first} and {LAST_YEAR}, not {until}.",
        )
    return until


def check_variant(baseline: Baseline, name: str) -> None:
    if name not in baseline.variants:
        raise InputError(
            f"{baseline.title.en} has no variant of that name.",
            f"{baseline.title.sv} har inget alternativ med det namnet.",
            for_programs=f"{baseline.name} has no variant {name!r}. It has: {', '.join(baseline.variants)}.",
        )


def is_overridden(baseline: Baseline, scenario: Scenario) -> bool:
    """Whether the scenario's levels replace everything that its variant changes.

    The main assumptions are then used. Otherwise a low-fertility variant with its TFR replaced would still differ from
    the main projection, through the net migration that its fewer emigrating children had given it.
    """
    variant = baseline.alternatives.get(scenario.variant)
    if variant is None or variant.migration:
        return False
    both_sexes = scenario.e0_women is not None and scenario.e0_men is not None
    return (not variant.fertility or scenario.tfr is not None) and (not variant.mortality or both_sexes)


def assumptions_of(baseline: Baseline, scenario: Scenario) -> Assumptions:
    """The scenario's rates before its shifts and levels: its variant, with any advanced models applied."""
    years = last_year(baseline, scenario) - baseline.base_year
    check_variant(baseline, scenario.variant)
    name = MAIN if is_overridden(baseline, scenario) else scenario.variant

    def resolve() -> Assumptions:
        # The models always get the whole official period, so that ending a scenario early changes none of its years.
        variant = _variant(baseline, name, scenario.sweden, max(years, baseline.main.years))
        return scenario.advanced.apply(baseline, variant).over(years)

    national = scenario.sweden and scenario.sweden.content
    return _assumptions.get((baseline.fingerprint, name, years, scenario.advanced, national), resolve)


def _variant(baseline: Baseline, name: str, sweden: Scenario | None, years: int) -> Assumptions:
    parent = baseline.parent
    if not (parent and parent.parts):
        if sweden:
            raise InputError(
                "Only a bundled municipality or county can follow a scenario for Sweden.",
                "Bara en medföljande kommun eller ett medföljande län kan följa ett scenario för Sverige.",
            )
        return baseline.assumptions(name).over(years)
    if not sweden and years == baseline.main.years:
        return baseline.assumptions(name)
    # A place's alternatives are Sweden's, carried down. Only its closed borders are its own.
    national = (sweden or Scenario()).changed(until=baseline.base_year + years)
    if name == NO_MIGRATION:
        held = assumptions_in(parent, national)
        return replace(held, migration=held.migration.stopped())
    return assumptions_in(parent, national if name == MAIN else national.changed(variant=name))


def assumptions_in(parent: Parent, scenario: Scenario) -> Assumptions:
    """The rates of an area that is held with other parts to a whole, under a scenario for that whole."""
    assert parent.parts is not None
    return assumptions_under(parent.parts, project(parent.parts.whole, scenario), parent.members)


def inputs_of(baseline: Baseline, scenario: Scenario, model: Model) -> Inputs:
    """An assumption model's settings in a scenario.

    A setting that is not given gets the value that reproduces the rates which the model receives: those of the
    variant, after any models that are applied before this one.
    """
    before = scenario.changed(advanced=scenario.advanced.before(model), until=None)
    return scenario.advanced.inputs(model, baseline, assumptions_of(baseline, before))


def _wanted(baseline: Baseline, scenario: Scenario, lever: Lever, own: Array) -> Array:
    """[year]: the scenario's levels, or else the variant's `own` levels with the scenario's shift phased in."""
    levels = getattr(scenario, lever.name)
    if levels is not None:
        observed = baseline.history.latest(lever.name, baseline.base_year)
        return path_of(levels, baseline.base_year, float(own[0]) if observed is None else observed, len(own))
    shift = getattr(scenario, shift_of(lever.part).name)
    wanted: Array = own + shift * phased_in(baseline, scenario, lever.part)
    return wanted


def phased_in(baseline: Baseline, scenario: Scenario, part: Part) -> Array:
    """[year]: the share of a component's shift that applies."""
    until_full = baseline.main.years if part == "mortality" else scenario.phase_in
    return _phasing_in(last_year(baseline, scenario) - baseline.base_year, until_full)


@lru_cache(maxsize=64)
def _phasing_in(years: int, until_full: float) -> Array:
    return np.asarray(np.minimum(np.arange(1, years + 1) / max(until_full, 1), 1))

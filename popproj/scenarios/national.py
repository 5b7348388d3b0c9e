"""The part of a bundled place's scenario that holds for all of Sweden, and the part that is the place's own."""

from popproj.model.baseline import MAIN, NO_MIGRATION, Baseline
from popproj.scenarios.levers import PARTS
from popproj.scenarios.scenario import Scenario


def whole_of(baseline: Baseline) -> Baseline | None:
    """Sweden's baseline, if this is one of the places that are held to it."""
    return baseline.parent.parts.whole if baseline.parent and baseline.parent.parts else None


def national_scenario(scenario: Scenario) -> Scenario:
    """What Sweden follows in a bundled place's scenario. The place's alternatives are Sweden's, carried down."""
    national = (scenario.sweden or Scenario()).changed(until=scenario.until)
    return national if scenario.variant in (MAIN, NO_MIGRATION) else national.changed(variant=scenario.variant)


def with_national(scenario: Scenario, national: Scenario) -> Scenario:
    """The place's scenario under another one for Sweden. An alternative that stood in for Sweden's gives way to it."""
    return scenario.changed(sweden=national, variant=NO_MIGRATION if scenario.variant == NO_MIGRATION else MAIN)


def has_own_changes(scenario: Scenario) -> bool:
    """Whether a bundled place's figures differ from those that it has among all places."""
    is_steered = any(map(scenario.steers, PARTS)) or bool(scenario.advanced.root or scenario.flows or scenario.events)
    return is_steered or scenario.dwellings is not None or scenario.variant == NO_MIGRATION

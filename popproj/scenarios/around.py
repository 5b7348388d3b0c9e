"""A baseline's low and high alternatives, moved so that they stand around a scenario."""

from typing import NamedTuple

import numpy as np

from popproj.model.arrays import Array
from popproj.model.baseline import MAIN, NO_MIGRATION, Baseline
from popproj.scenarios.levers import PARTS, Part, levels_of, shift_of
from popproj.scenarios.projecting import phased_in, project
from popproj.scenarios.result import Result
from popproj.scenarios.scenario import Scenario

_LEAST_EFFECT = 0.9
"""A variant is taken to be overruled where the scenario leaves less than this share of its usual effect."""


class Alternative(NamedTuple):
    result: Result
    part: Part
    is_moved: bool
    """Whether the scenario's own levels were moved, since they leave no room for the variant itself."""


def parts_varied(baseline: Baseline, variant: str) -> list[Part]:
    """A bundled place has rates of its own for all three under each of Sweden's variants, so Sweden's tell."""
    if baseline.parent and baseline.parent.parts:
        baseline = baseline.parent.parts.whole
    return [part for part in PARTS if getattr(baseline.variants[variant], part) is not None]


def alternatives_around(result: Result) -> dict[str, Alternative]:
    """By their variants' names. Each keeps all that the scenario holds, and changes one component."""
    found = {}
    for name in result.baseline.alternatives:
        parts = parts_varied(result.baseline, name)
        is_closed = parts[:1] == ["migration"] and NO_MIGRATION in (name, result.scenario.variant)
        if parts and not is_closed:
            found[name] = _alternative(result, name, parts[0])
    return found


def _alternative(result: Result, name: str, part: Part) -> Alternative:
    baseline = result.baseline
    scenario = result.scenario.changed(name="")
    plain = Scenario(baseline=scenario.baseline, until=scenario.until)
    main, usual = (_levels(project(baseline, plain.changed(variant=each)), part) for each in (MAIN, name))
    own = _levels(result, part)
    gap = usual - main
    # A scenario has room for one variant only, and that for Sweden is the same one.
    if {each.variant for each in (scenario, scenario.sweden or plain)} == {MAIN} and not scenario.has_levels(part):
        varied = project(baseline, scenario.changed(variant=name))
        if ((_levels(varied, part) - own) * gap).sum() >= _LEAST_EFFECT * (gap * gap).sum():
            return Alternative(varied, part, is_moved=False)
    if part == "migration" and not scenario.has_levels(part):
        # Levels would overrule the flows, the events and the programme. A shift adds to them, here by as many in all.
        shift = scenario.migration_shift + gap.sum() / phased_in(baseline, scenario, part).sum()
        nearest = float(np.clip(round(shift), shift_of(part).lowest, shift_of(part).highest))
        return Alternative(project(baseline, scenario.changed(migration_shift=nearest)), part, is_moved=True)
    levels = {
        lever.name: dict(zip(result.years[1:], path.clip(lever.lowest, lever.highest).tolist(), strict=True))
        for lever, path in zip(levels_of(part), (own + gap).round(4), strict=True)
    }
    return Alternative(project(baseline, scenario.without(part).changed(**levels)), part, is_moved=True)


def _levels(result: Result, part: Part) -> Array:
    """[lever, year]"""
    levels = result.projection.levels
    return np.atleast_2d({"fertility": levels.tfr, "mortality": levels.e0.T, "migration": levels.net_migration}[part])

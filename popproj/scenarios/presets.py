"""One-click starting points for a scenario."""

from collections.abc import Callable
from typing import Any, NamedTuple

from popproj.model.arrays import WOMEN
from popproj.model.baseline import NO_MIGRATION, Baseline
from popproj.model.lifetable import survivors
from popproj.scenarios.levers import LEVELS
from popproj.scenarios.projecting import project
from popproj.text import Text


class Preset(NamedTuple):
    label: Text
    help: Text
    settings: Callable[[Baseline], dict[str, Any]]


def _todays_levels(baseline: Baseline) -> dict[str, Any]:
    """The base year's observed levels; where one was not observed, the first projected year's."""
    first_year = {lever.name: float(project(baseline).series[lever.name][1]) for lever in LEVELS}
    observed = {lever: baseline.history.latest(lever.name, baseline.base_year) for lever in LEVELS}
    return {
        lever.name: round(first_year[lever.name] if level is None else level, 0 if lever.counts_persons else 2)
        for lever, level in observed.items()
    }


def _replacement(baseline: Baseline) -> dict[str, Any]:
    """The TFR at which a newborn girl can expect one daughter, on the first projected year's rates."""
    projection = project(baseline).projection
    pattern = projection.fertility_rate[0] / projection.levels.tfr[0]
    daughters = (1 - baseline.boys_share) * (pattern * survivors(projection.death_rate[0, WOMEN])).sum()
    return {"tfr": round(float(1 / daughters), 2)}


PRESETS = {
    "today": Preset(
        Text("Today's levels continue", "Dagens nivåer består"),
        Text(
            "Fertility, life expectancy and net migration stay as in the base year.",
            "Fruktsamhet, medellivslängd och flyttnetto ligger kvar på basårets nivå.",
        ),
        _todays_levels,
    ),
    "replacement": Preset(
        Text("Replacement fertility", "Reproduktionsnivå"),
        Text(
            "Just enough children for each generation to replace itself.",
            "Precis så många barn att varje generation ersätter sig själv.",
        ),
        _replacement,
    ),
    "closed": Preset(
        Text("No migration", "Ingen migration"),
        Text("Nobody moves in or out.", "Ingen flyttar in eller ut."),
        lambda _: {"variant": NO_MIGRATION},
    ),
}

"""The box beside a slider, which shows and takes the level that a component has in the scenario's last year."""

from typing import NamedTuple

import numpy as np

from popproj.errors import InputError
from popproj.formatting import COUNT, ONE_DECIMAL, TWO_DECIMALS, Format
from popproj.model.baseline import Baseline
from popproj.model.projection import Targets
from popproj.scenarios.levers import Part, levels_of, shift_of
from popproj.scenarios.projecting import last_year, phased_in, project
from popproj.scenarios.scenario import Scenario
from popproj.text import Language, Text
from popproj.typed_numbers import parse_number

_FORMATS = {"fertility": TWO_DECIMALS, "mortality": ONE_DECIMAL, "migration": COUNT}


class Level(NamedTuple):
    value: float
    """For life expectancy, the mean of women's and men's."""
    year: int
    difference: float
    """From the main projection's level in that year."""
    label: Text
    unit: Text
    format: Format


def level_of(baseline: Baseline, scenario: Scenario, part: Part) -> Level:
    """The level that the projection reaches, which is not the one asked for if that is out of reach."""
    value, official = (
        _last(project(baseline, each).projection.levels, part) for each in (scenario, Scenario(until=scenario.until))
    )
    shift = shift_of(part)
    return Level(value, last_year(baseline, scenario), value - official, shift.label, shift.unit, _FORMATS[part])


def with_level(baseline: Baseline, scenario: Scenario, part: Part, typed: object, language: Language) -> Scenario:
    """The scenario whose shift gives the typed level in its last year. An empty box takes the shift away."""
    unshifted = scenario.without(part)
    lever = shift_of(part)
    decimals = _FORMATS[part].decimals
    if typed is None or not str(typed).strip():
        return unshifted
    level = parse_number(typed, lever.measured_in, language)
    run = project(baseline, unshifted).projection
    own = _last(run.asked or run.levels, part)
    # The box shows a rounded level, and typing that again must not move the projection.
    if level == round(level_of(baseline, scenario, part).value, decimals):
        return scenario
    if level == round(own, decimals):
        return unshifted

    share = float(phased_in(baseline, scenario, part)[-1])
    limits = levels_of(part)[0]
    lowest = max(limits.lowest, own + share * lever.lowest)
    highest = min(limits.highest, own + share * lever.highest)
    # Only net migration has a sign, so `+0.2` is meant as a change, and would be a far lower level.
    if not lowest <= level <= highest or (not lever.counts_persons and str(typed).strip().startswith("+")):
        step = 10.0**-decimals
        low = np.ceil(lowest / step) * step
        high = np.floor(highest / step) * step
        written = _FORMATS[part]
        year = last_year(baseline, scenario)
        raise InputError(
            f"{lever.label.en}: give the level in {year}, not a change, "
            f"from {written(low, 'en')} to {written(high, 'en')} "
            f"{lever.unit.en}.",
            f"{lever.label.sv}: ange nivån år {year}, inte en ändring, "
            f"från {written(low, 'sv')} till {written(high, 'sv')} "
            f"{lever.unit.sv}.",
        )
    shift = min(max(round((level - own) / share, lever.decimals), lever.lowest), lever.highest)
    return unshifted.changed(**{lever.name: shift})


def _last(levels: Targets, part: Part) -> float:
    paths = {"fertility": levels.tfr, "mortality": levels.e0, "migration": levels.net_migration}
    return float(np.mean(paths[part][-1]))

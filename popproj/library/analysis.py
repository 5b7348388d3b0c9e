"""Explaining the gap between two scenarios, and finding the scenario that reaches a goal."""

import warnings

import pandas as pd

from popproj.errors import InputError
from popproj.library.measure_names import measure_named
from popproj.library.results import AnyBaseline, loaded
from popproj.scenarios import decomposition, goal, projecting
from popproj.scenarios.levers import LEVELS, SHIFTS
from popproj.scenarios.scenario import Scenario
from popproj.typed_numbers import parse_number


def decompose(
    baseline: AnyBaseline, scenario: Scenario, reference: Scenario | None = None, measure: str = "population"
) -> pd.DataFrame:
    """How much of the gap between two scenarios is due to fertility, mortality and migration.

    Args:
        reference: What the gap is measured from. Without it, the main projection.
        measure: A column of the summary, a further measure such as `median_age`, or ages such as `6-15`.

    Returns:
        The columns `year, fertility, mortality, migration, total`. The three parts add up to the total, which is the
        scenario's value less the reference's.
    """
    baseline = loaded(baseline)
    reference = reference or Scenario()
    for each in (reference.changed(until=scenario.until), scenario):
        result = projecting.project(baseline, each, stacklevel=3)
        for unmet in result.unmet.values():
            warnings.warn(unmet.en, stacklevel=2)
    parts = decomposition.decompose(baseline, scenario, reference, measure_named(measure, baseline).exact)
    return pd.DataFrame({"year": result.years}).assign(**parts, total=sum(parts.values()))


def seek(
    baseline: AnyBaseline,
    scenario: Scenario | None = None,
    *,
    measure: str = "population",
    value: float,
    year: int,
    lever: str,
) -> Scenario:
    """The scenario in which one lever brings a measure to a value in a year.

    Args:
        scenario: What everything else stays at. Without it, the main projection.
        measure: As for `decompose`. A share is a fraction.
        lever: A shift such as `migration_shift`, or a level such as `tfr`, which is then held in every year.

    Raises:
        InputError: If no feasible setting of the lever reaches the value. The message gives the nearest.
    """
    baseline = loaded(baseline)
    scenario = scenario or Scenario()
    levers = {each.name: each for each in (*SHIFTS, *LEVELS)}
    measured = measure_named(measure, baseline)
    if lever not in levers:
        raise InputError(f"There is no lever {str(lever)[:40]!r} to seek with. Give one of: {', '.join(levers)}.")
    wanted = parse_number(value, goal.unit_of(measured)._replace(bare=1))
    found = goal.seek(baseline, scenario, levers[lever], measured.exact, wanted, year)
    if not found.reached:
        raise InputError(*(goal.answer(found, levers[lever], measured, wanted, year, each) for each in ("en", "sv")))
    # A goal beyond the scenario's last year must be among the years of the answer.
    until = year if year > projecting.last_year(baseline, scenario) else scenario.until
    return goal.at_level(scenario, levers[lever], found.level).changed(until=until)

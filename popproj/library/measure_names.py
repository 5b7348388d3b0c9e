"""A measure by the name that an analyst types."""

import re

from popproj.errors import InputError
from popproj.model.baseline import Baseline
from popproj.model.indicators import People
from popproj.scenarios.measures import FURTHER, SUMMARY, Measure, age_group

NAMED = SUMMARY | FURTHER
AGES = re.compile(r"(\d{1,3})(?:[-–](\d{1,3})|(\+))?", re.ASCII)


def measure_named(name: str, baseline: Baseline, also: str = "") -> Measure:
    """A column of the summary, a further measure, or ages such as `6`, `6-15` and `80+`.

    `also` names what else the caller takes, for the refusal.
    """
    if ages := AGES.fullmatch(str(name)):
        first = int(ages[1])
        last = None if ages[3] else int(ages[2] or ages[1])
        top = baseline.open_age
        if not (first <= top if last is None else first <= last < top):
            raise InputError(f"{baseline.name} has no ages {name}. Its ages run from 0 to {top - 1}, and then {top}+.")
        return age_group(People(first, last))
    lacking = {"foreign_born": len(baseline.groups) == 1, "domestic": baseline.main.migration.domestic_in_share is None}
    names = [each for each in NAMED if not any(lacks and each.startswith(start) for start, lacks in lacking.items())]
    if name not in names:
        raise InputError(
            f"{baseline.name} has no measure {str(name)[:40]!r}. "
            f"Give ages such as '6-15' or '80+', or one of: {also}{', '.join(names)}."
        )
    return NAMED[name]

"""The age groups of the budget table, as they are typed and stored: `0,1-5,80-89,90+`."""

import re

from popproj.errors import InputError
from popproj.model.baseline import Baseline
from popproj.model.indicators import People

USUAL_GROUPS = "0,1-5,6-15,16-18,19-24,25-64,65-79,80-89,90+"
MOST_GROUPS = 120
_OLDEST = 130
_GROUP = re.compile(r"(\d{1,3})\s*(?:[-–—−]\s*(\d{1,3})|(\+|[-–—]w?))?(?:\s*(?:years?|år))?", re.ASCII)


def parse_groups(value: object) -> str | None:
    """The stored form of a text or a list of groups. None stands for the usual ones. Groups may overlap."""
    typed = ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
    names = dict.fromkeys(group_name(_group(part.strip())) for part in re.split("[,;\t\n]", typed) if part.strip())
    if len(names) > MOST_GROUPS:
        raise InputError(f"Give at most {MOST_GROUPS} groups.", f"Ange högst {MOST_GROUPS} grupper.")
    stored = ",".join(names)
    return None if stored in ("", USUAL_GROUPS) else stored


def _group(text: str) -> People:
    if found := _GROUP.fullmatch(text.casefold()):
        first = int(found[1])
        last = int(found[2] or found[1])
        if first <= last <= _OLDEST:
            return People(first, None if found[3] else last)
    raise InputError(
        f"{text[:40]!r} is not an age group. Write the groups with commas between them, as 0, 1-5, 80-89, 90+.",
        f"{text[:40]!r} är ingen åldersgrupp. Skriv grupperna med komma emellan, som 0, 1-5, 80-89, 90+.",
    )


def group_name(people: People) -> str:
    first = people.first_age
    last = people.last_age
    return f"{first}+" if last is None else str(first) if first == last else f"{first}-{last}"


def groups_of(baseline: Baseline, groups: str | None) -> list[People]:
    """The usual groups end where the baseline's single ages do. A given one that goes beyond them is refused."""
    top = baseline.open_age
    asked = [_group(name) for name in (groups or USUAL_GROUPS).split(",")]
    beyond = [each for each in asked if (each.first_age if each.last_age is None else each.last_age + 1) > top]
    if not beyond:
        return asked
    if groups is None:
        return [*asked[: asked.index(beyond[0])], People(beyond[0].first_age)]
    name = group_name(beyond[0])
    raise InputError(
        f"The group {name} cannot be counted, since all aged {top} or more are counted together. End with {top}+.",
        f"Gruppen {name} går inte att räkna, eftersom alla från {top} år räknas ihop. Avsluta med {top}+.",
    )

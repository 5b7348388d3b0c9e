"""The scenarios that a user keeps for comparison: what tells them apart, and adding to them."""

import hashlib
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import count

from popproj.errors import InputError
from popproj.scenarios.describe import is_plain_variant
from popproj.scenarios.names import LONGEST_NAME
from popproj.scenarios.scenario import Scenario
from popproj.scenarios.stored import MOST_KEPT
from popproj.text import Language, Text


def identities(kept: Sequence[Scenario]) -> list[str]:
    """A short key for each, which holds when it is renamed and when another is removed."""
    seen: Counter[str] = Counter()
    keys = []
    for scenario in kept:
        idle = {"name"} if scenario.events else {"name", "events"}
        digest = hashlib.sha256(scenario.model_dump_json(exclude=idle, exclude_defaults=True).encode()).hexdigest()
        keys.append(digest[:6] + "+" * seen[digest])
        seen[digest] += 1
    return keys


def told_apart(kept: Sequence[Scenario]) -> list[Scenario]:
    """The scenarios with a name each that no other has. An alternative goes by its own label, and needs none."""
    taken: list[str] = []
    for scenario in kept:
        name = scenario.name
        if not name and not is_plain_variant(scenario):
            name = _unused_name([*taken, *(other.name for other in kept)])
        elif name and name in taken:
            name = next(other for number in count(2) if (other := _marked(name, str(number))) not in taken)
        taken.append(name)
    return [each if name == each.name else each.changed(name=name) for each, name in zip(kept, taken, strict=True)]


def told_from_namesake(scenario: Scenario, kept: Sequence[Scenario], language: Language) -> Scenario:
    """The scenario on screen, which keeps its name when a kept one is opened and then changed."""
    namesake = next((each for each in kept if scenario.name and each.name == scenario.name), None)
    aside = {name: getattr(scenario, name) for name in ("until", "services", "groups")}
    if namesake is None or namesake.changed(**aside) == scenario:
        return scenario
    return scenario.changed(name=_marked(scenario.name, Text("changed", "ändrat")(language)))


def with_kept(kept: Sequence[Scenario], scenario: Scenario, notices: list[Text]) -> list[Scenario]:
    """Under a name that is taken, the scenario replaces the one that has it. Without a name, it is not kept twice."""
    names = [each.name for each in kept]
    if scenario in kept or (not scenario.name and any(each.changed(name="") == scenario for each in kept)):
        raise InputError("This scenario is already kept.", "Det här scenariot är redan sparat.")
    if scenario.name and scenario.name in names:
        notices.append(
            Text(
                f"The earlier “{scenario.name}” was replaced. The browser's Back button brings it back.",
                f"Det tidigare ”{scenario.name}” ersattes. Webbläsarens bakåtknapp tar tillbaka det.",
            )
        )
        place = names.index(scenario.name)
        return [*kept[:place], scenario, *kept[place + 1 :]]
    if len(kept) >= MOST_KEPT:
        raise InputError(
            f"At most {MOST_KEPT} scenarios can be kept. Remove one first.",
            f"Högst {MOST_KEPT} scenarier kan sparas. Ta bort ett först.",
        )
    return [
        *kept,
        scenario if scenario.name or is_plain_variant(scenario) else scenario.changed(name=_unused_name(names)),
    ]


def _unused_name(taken: Collection[str]) -> str:
    return next(name for number in count(1) if (name := f"Scenario {number}") not in taken)


def _marked(name: str, mark: str) -> str:
    return f"{name[: LONGEST_NAME - len(mark) - 3]} ({mark})"

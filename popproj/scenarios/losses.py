"""What a user loses when one scenario takes the place of another, and what stays behind with a place."""

from collections.abc import Iterable, Mapping
from contextlib import suppress

from popproj.errors import InputError
from popproj.scenarios.advanced import find
from popproj.scenarios.levers import BUILDING, FLOWS, LEVELS, SHIFTS, Lever
from popproj.scenarios.link import ADVANCED, SWEDEN, parameters_of
from popproj.scenarios.scenario import Scenario
from popproj.text import Text, listed

_PROGRAMME = Text("the building programme", "byggprogrammet")
_PLACES = Text("the services' places and users", "verksamheternas platser och brukare")
_COUNTS = Text("the numbers of persons in SCB's models", "antalen personer i SCB:s modeller")
_SWEDEN = Text("the scenario for Sweden", "scenariot för Sverige")
_LEFT_BEHIND = Text(
    "Left behind with the earlier projection: {}.", "Följde inte med från den förra framskrivningen: {}."
)
_EVENTS = Text("the events", "händelserna")
_FLOWS = {
    lever.key: Text(f"the levels of {lever.label.en.lower()}", f"nivåerna för {lever.label.sv.lower()}")
    for lever in FLOWS
}
_MIGRATION = Text("net migration", "flyttnettot")


def replaced(before: Scenario, after: Scenario, *, sliders: bool = True, kept: Iterable[str] = ()) -> list[Text]:
    """A notice that names what `after` no longer has, if there is anything.

    `sliders` counts their shifts too, and `kept` are the names of kept scenarios that are lost with it.
    """
    lost = _lost(before, after, sliders=sliders)
    lost += [Text(f"the kept scenario “{name}”", f"det sparade scenariot ”{name}”") for name in kept]
    return _notice(Text("This replaced {}.", "Det här ersatte {}."), lost)


def left_for_another(before: Scenario, after: Scenario) -> list[Text]:
    """A notice of what did not go along to another place, if there is anything."""
    lost = _lost(before.changed(services=after.services), after, sliders=True)
    if before.variant != after.variant:
        lost.append(Text("the alternative", "alternativet"))
    return _notice(_LEFT_BEHIND, lost + [_PLACES] * (before.services != after.services))


def _lost(before: Scenario, after: Scenario, *, sliders: bool) -> list[Text]:
    def is_lost(lever: Lever) -> bool:
        return getattr(before, lever.name) not in (getattr(after, lever.name), getattr(Scenario(), lever.name))

    lost = [_of(lever, "the slider for {}", "reglaget för {}") for lever in SHIFTS if sliders and is_lost(lever)]
    lost += [_of(lever, "the levels of {}", "nivåerna för {}") for lever in LEVELS if is_lost(lever)]
    lost += [_FLOWS[lever.key] for lever in FLOWS if is_lost(lever)]
    if not set(before.events or ()) <= set(after.events or ()):
        lost.append(_EVENTS)
    if not before.advanced.root.items() <= after.advanced.root.items():
        lost.append(Text("the settings of SCB's models", "inställningarna i SCB:s modeller"))
    if before.sweden not in (None, after.sweden):
        lost.append(_SWEDEN)
    if any(map(is_lost, BUILDING)) or (before.dwellings is not None and before.neutral_pace != after.neutral_pace):
        lost.append(_PROGRAMME)
    if before.services not in (None, after.services):
        lost.append(Text("the table of services", "tabellen över verksamheter"))
    if before.groups not in (None, after.groups):
        lost.append(Text("the budget's age groups", "budgetens åldersgrupper"))
    return lost


def left_behind(parameters: Mapping[str, str], *, same_people: bool) -> tuple[dict[str, str], list[Text]]:
    """A scenario's parameters without those that belong to one projection, and a notice of what was taken out.

    With `same_people`, as between two of Sweden's rounds, numbers of persons still make sense.
    """
    kept = {}
    lost = []
    for key, text in parameters.items():
        if key in ("neutral-pace", "past-pace", "dwellings", "houses"):
            lost.append(_PROGRAMME)
        elif key in ("migration-shift", "net-migration") and not same_people:
            lost.append(_MIGRATION)
        elif key in _FLOWS and not same_people and not all(each.endswith("%") for each in text.split(",")):
            lost.append(_FLOWS[key])
        elif key == "events" and not same_people:
            lost.append(_EVENTS)
        elif key.startswith(ADVANCED) and not same_people and _counts_persons(key.removeprefix(ADVANCED)):
            lost.append(_COUNTS)
        else:
            kept[key] = text
    with suppress(InputError):  # A table that cannot be read is repaired when the link is opened.
        table = Scenario(services=kept.get("services"))
        if (elsewhere := table.for_another_area()) != table:
            kept["services"] = parameters_of(elsewhere).get("services", "")
            lost.append(_PLACES)
    return kept, _notice(_LEFT_BEHIND, lost)


def without_sweden(parameters: Mapping[str, str]) -> tuple[dict[str, str], list[Text]]:
    """A scenario's parameters for a projection that cannot follow a scenario for Sweden, and a notice if it had one."""
    kept = {key: text for key, text in parameters.items() if not key.startswith(SWEDEN)}
    return kept, _notice(_LEFT_BEHIND, [_SWEDEN] * (len(kept) < len(parameters)))


def _counts_persons(key: str) -> bool:
    try:
        setting = find(key)[1]
    except InputError:
        return False
    return setting is not None and "persons" in setting.measured_in.words


def _of(lever: Lever, en: str, sv: str) -> Text:
    sex = {"e0_women": ("women's ", "kvinnors "), "e0_men": ("men's ", "mäns ")}.get(lever.name, ("", ""))
    what = next(shift.label for shift in SHIFTS if shift.part == lever.part)
    return Text(en.format(sex[0] + what.en.lower()), sv.format(sex[1] + what.sv.lower()))


def _notice(sentence: Text, lost: list[Text]) -> list[Text]:
    if not lost:
        return []
    en, sv = zip(*dict.fromkeys(lost), strict=True)
    return [
        Text(
            f"{sentence.en.format(listed(en, 'en'))} The browser's Back button returns to what you had.",
            f"{sentence.sv.format(listed(sv, 'sv'))} Webbläsarens bakåtknapp tar dig till det du hade.",
        )
    ]

"""Events as people type them: `2028-2029:1000:20-44:Factory` is 1,000 net moves in, in each of two years."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from popproj.errors import InputError
from popproj.formatting import COUNT
from popproj.methods.event_ages import OLDEST, profile_weights, range_weights
from popproj.model.arrays import Array
from popproj.model.baseline import LAST_YEAR
from popproj.scenarios.levels import parse_year
from popproj.scenarios.names import LONGEST_NAME, clean_name
from popproj.text import Language, Text
from popproj.typed_numbers import PERSONS_A_YEAR, parse_number, write_number

MOST_EVENTS = 50
MOST_PERSONS = 1_000_000
USUAL_PROFILE = "workers"
PROFILE_LABELS = {
    "workers": Text("Workers with families", "Arbetande med familj"),
    "students": Text("Students", "Studenter"),
    "retirees": Text("Retirees", "Pensionärer"),
}
_OTHER_NAMES = {
    "workers": ("families", "familjer", "arbetskraft"),
    "students": ("studerande",),
    "retirees": ("seniorer",),
}
_DASH = r" ?(?:[-–—−]|to|till) ?"
_YEARS = re.compile(rf"([0-9]{{4}})(?:({_DASH})([0-9]{{4}}|[0-9]{{2}})?)?")
_AGES = re.compile(rf"([0-9]{{1,3}})(?:( ?\+|{_DASH}w?)|{_DASH}([0-9]{{1,3}}))?(?: ?(?:år|years?))?")


class Event(NamedTuple):
    """The texts are in the one form that `parse_event` gives them."""

    years: str
    """`2028` or `2028-2029`."""
    net: float
    """Moves in less moves out, in each of those years."""
    ages: str = USUAL_PROFILE
    """`6`, `20-44`, `65+`, or a profile."""
    name: str = ""

    @property
    def span(self) -> range:
        return range(int(self.years[:4]), int(self.years[-4:]) + 1)

    def weights(self, ages: int) -> Array:
        """[age]"""
        if self.ages in PROFILE_LABELS:
            return profile_weights(self.ages, ages)
        first, _, last = self.ages.removesuffix("+").partition("-")
        return range_weights(int(first), None if self.ages.endswith("+") else int(last or first), ages)

    def ages_text(self, language: Language) -> str:
        return PROFILE_LABELS[self.ages](language) if self.ages in PROFILE_LABELS else self.ages.replace("-", "–")


Events = tuple[Event, ...]


def years_text(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}-{last}"


def _years(value: object, _language: Language | None) -> str:
    text = " ".join(str(value).split())
    if not (found := _YEARS.fullmatch(text)):
        raise InputError("Give a year, or years such as 2028-2029.", "Ange ett år, eller en period som 2028–2029.")
    first = parse_year(found[1])
    last = parse_year(found[1][: 4 - len(found[3])] + found[3]) if found[3] else LAST_YEAR if found[2] else first
    if last < first:
        raise InputError(f"The years {text} end before they start.", f"Perioden {text} slutar innan den börjar.")
    return years_text(first, last)


def _net(value: object, language: Language | None) -> float:
    if value in ("", None):
        raise InputError(
            "Give the net number of persons a year, with a minus sign if they leave.",
            "Ange nettot i personer per år, med minustecken om de flyttar ut.",
        )
    net = parse_number(value, PERSONS_A_YEAR, language)
    if abs(net) > MOST_PERSONS:
        raise InputError(
            f"An event moves at most {COUNT(MOST_PERSONS, 'en')} persons a year.",
            f"En händelse flyttar högst {COUNT(MOST_PERSONS, 'sv')} personer per år.",
        )
    return net


def _ages(value: object, _language: Language | None) -> str:
    text = " ".join(str("" if value is None else value).casefold().split()) or USUAL_PROFILE
    if text in ("all", "alla", "all ages", "alla åldrar"):
        return "0+"
    for profile, label in PROFILE_LABELS.items():
        if len(text) >= 3 and any(name.casefold().startswith(text) for name in (*label, *_OTHER_NAMES[profile])):
            return profile
    found = _AGES.fullmatch(text)
    if not found or not int(found[1]) <= int(found[3] or found[1]) <= OLDEST:
        raise InputError(
            f"Give ages such as 20-44 or 65+, or one of workers, students and retirees, not {text[:40]!r}.",
            f"Ange åldrar som 20–44 eller 65+, eller arbetande, studenter eller pensionärer, inte {text[:40]!r}.",
        )
    return f"{int(found[1])}+" if found[2] else years_text(int(found[1]), int(found[3] or found[1]))


def _name(value: object, _language: Language | None) -> str:
    name = clean_name(str(value or ""))
    if len(name) > LONGEST_NAME:
        raise InputError(f"A name has at most {LONGEST_NAME} characters.", f"Ett namn har högst {LONGEST_NAME} tecken.")
    return name


READERS: dict[str, Callable[[object, Language | None], object]] = {
    "years": _years,
    "net": _net,
    "ages": _ages,
    "name": _name,
}
"""How each of an event's cells is read."""


def parse_event(value: object, language: Language | None = None) -> Event:
    """From a text, a mapping with the keys of `READERS`, or the cells in their order."""
    cells = value.split(":", 3) if isinstance(value, str) else value
    if isinstance(cells, list | tuple) and 2 <= len(cells) <= len(READERS):
        cells = dict(zip(READERS, cells, strict=False))
    if not isinstance(cells, Mapping) or not cells.keys() <= READERS.keys():
        raise InputError(
            "An event has years, net, ages and name, and is written as 2028-2029:1000:20-44:Factory.",
            "En händelse har år, netto, åldrar och namn, och skrivs som 2028-2029:1000:20-44:Fabrik.",
        )
    return Event._make(read(cells.get(column), language) for column, read in READERS.items())


def events_in(text: str) -> list[str]:
    """The events of a link, which stand between semicolons."""
    return [each.replace("%3B", ";").replace("%25", "%") for each in text.split(";") if each.strip()]


def parse_events(value: object) -> Events | None:
    """From a link's text, or a list of what `parse_event` takes."""
    given = events_in(value) if isinstance(value, str) else [value] if isinstance(value, Mapping | Event) else value
    if not isinstance(given, Sequence) or len(given) > MOST_EVENTS:
        raise InputError(f"Give a list of at most {MOST_EVENTS} events.", f"Ange högst {MOST_EVENTS} händelser.")
    return tuple(parse_event(each) for each in given if not isinstance(each, str) or each.strip()) or None


def write_events(events: Events) -> str:
    texts = (
        f"{each.years}:{write_number(each.net)}:{each.ages}" + f":{each.name}" * bool(each.name) for each in events
    )
    return ";".join(text.replace("%", "%25").replace(";", "%3B") for text in texts)


def check_projected(event: Event, base_year: int) -> Event:
    if event.span[0] <= base_year:
        raise InputError(
            f"An event starts in {event.span[0]}, but the first projected year is {base_year + 1}.",
            f"En händelse börjar {event.span[0]}, men det första framskrivna året är {base_year + 1}.",
        )
    return event

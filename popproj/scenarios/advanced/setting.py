"""One input of an assumption model. It drives the control, the link's parameter, `--set` and validation."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from popproj.errors import InputError
from popproj.model.baseline import Status
from popproj.scenarios.levels import Levels, parse_levels, write_levels
from popproj.text import Language, Text
from popproj.typed_numbers import RATIO, Unit, parse_number, parse_whole, write_number

Value = Levels | str
Kind = Literal["number", "whole", "levels", "ages", "age groups", "text"]
"""`levels` are one number or points by year, and `ages` the same by age. In `age groups` a point holds to the next."""

OLDEST = 120
LONGEST_NOTE = 160
_NEXT_AGE = re.compile(r"[,;\s]+(?=[0-9]{1,3}\s*:)")


class Place(NamedTuple):
    """Where a setting stands in a table that it shares with others."""

    table: str
    title: Text
    column: Text


@dataclass(frozen=True)
class Setting:
    key: str
    label: Text
    measured_in: Unit
    help: Text
    lowest: float = 0
    highest: float = 100
    """For a text, its greatest length."""
    kind: Kind = "number"
    default: Value | None = None
    """The value that is shown until the user gives one. It is what the projection itself has."""
    start: float | None = None
    """The base year's value, from which levels run to their first point. Without it they are flat up to that point."""
    status: Status | None = None
    """That of the default, if it is a claim about the world."""
    source: Text | None = None
    recorded_in: str | None = None
    """The setting that says where this one came from. It is cleared when this one is changed alone."""
    folded: bool = False
    """Whether few users need it."""
    place: Place | None = None

    @property
    def unit(self) -> Text:
        return self.measured_in.name

    def starting_at(self, default: Value, status: Status, source: Text) -> "Setting":
        return replace(self, default=default, status=status, source=source)

    def of(self, suffix: str, name: Text) -> "Setting":
        """This setting for one sex, group or reason, as a column of their common table."""
        label = Text(*(f"{what}: {who}" for what, who in zip(self.label, name, strict=True)))
        return replace(self, key=f"{self.key}-{suffix}", label=label, place=Place(self.key, self.label, name))

    @staticmethod
    def source_note(key: str) -> "Setting":
        label = Text("Your figures come from", "Dina uppgifter kommer från")
        explanation = Text("It goes with the scenario into exports.", "Det följer med scenariot till exporter.")
        return Setting(key, label, RATIO, explanation, highest=LONGEST_NOTE, kind="text", folded=True)

    @staticmethod
    def note(text: str) -> str:
        """Any text, made fit for a `source_note`."""
        return " ".join("".join(c if c.isprintable() else " " for c in text).split())[:LONGEST_NOTE].strip()

    def described(self, value: Value, language: Language) -> str:
        """On a line with other settings. A long list of points is only counted."""
        if isinstance(value, tuple) and len(value) > 4:
            return f"{self.label(language)} ({len(value)} {Text('figures', 'tal')(language)})"
        return f"{self.label(language)} {shown(value, language)} {self.unit(language)}".strip()

    def read(self, given: object, language: Language | None = None) -> Value:
        """The value of what was typed or stored, whatever its range."""
        if self.kind == "text":
            if not isinstance(given, str) or len(given) > self.highest or not given.isprintable():
                raise InputError(
                    f"Give a text of at most {self.highest:g} characters, on one line.",
                    f"Ange en text på högst {self.highest:g} tecken, på en rad.",
                )
            return given.strip()
        if self.kind == "levels":
            return parse_levels(given, self.measured_in, language)
        if self.kind in ("ages", "age groups"):
            return _by_age(given, self.measured_in, language)
        return float((parse_whole if self.kind == "whole" else parse_number)(given, self.measured_in, language))

    def checked(self, given: object, language: Language | None = None) -> Value:
        value = self.read(given, language)
        numbers = [] if isinstance(value, str) else dict(value).values() if isinstance(value, tuple) else [value]
        for number in numbers:
            self.in_range(number)
        return value

    def in_range(self, number: float) -> float:
        if not self.lowest <= number <= self.highest:
            low = self.lowest
            high = self.highest
            found = number
            raise InputError(
                f"The value must be between {write_number(low)} and {write_number(high)}, not {write_number(found)}.",
                f"Värdet måste ligga mellan {write_number(low, 'sv')} och {write_number(high, 'sv')}, "
                f"inte {write_number(found, 'sv')}.",
            )
        return number


def written(value: Value) -> str:
    """As it stands in a link."""
    return value if isinstance(value, str) else write_levels(value)


def shown(value: Value | None, language: Language) -> str:
    """As it stands in a field or a report, with the language's decimal mark. It reads back as the same value."""
    if value is None or isinstance(value, str):
        return value or ""
    text = written(value).replace(",", "; ").replace(":", ": ")
    return text.replace(".", ",") if language == "sv" else text


def _by_age(given: object, unit: Unit, language: Language | None) -> Levels:
    if isinstance(given, str) and ":" in given:
        given = [point.split(":") for point in _NEXT_AGE.split(given[:5000].strip(" ,;"))]
    elif isinstance(given, Mapping):
        given = list(given.items())
    if not isinstance(given, list | tuple):
        return parse_number(given, unit, language)
    pairs = [pair for pair in given[: OLDEST + 1] if isinstance(pair, list | tuple) and len(pair) == 2]
    points = {parse_number(age): parse_number(value, unit, language) for age, value in pairs}
    if not 0 < len(points) == len(given) or not all(age == int(age) and 0 <= age <= OLDEST for age in points):
        raise InputError(
            f"Write one number, or points such as 0:2,65:1.8,100:0.2, with each age once and up to {OLDEST}.",
            f"Skriv ett tal, eller punkter som 0:2; 65:1,8; 100:0,2, med varje ålder en gång och högst {OLDEST}.",
        )
    return tuple(sorted((int(age), value) for age, value in points.items()))

"""A page's own settings, which travel in the link beside the scenario."""

from collections.abc import Mapping
from dataclasses import dataclass

from popproj.errors import InputError
from popproj.model.baseline import LAST_YEAR
from popproj.scenarios.link import within
from popproj.scenarios.uncertainty import SPREADS
from popproj.text import Language, Text
from popproj.typed_numbers import WHOLE, Unit, parse_number, write_number

Settings = Mapping[str, str]
OPTIONS: dict[str, "Option"] = {}
"""Every option that a module has declared, by its key."""


@dataclass(frozen=True)
class Option:
    """A short text. An empty one leaves the option out of the link."""

    key: str
    label: Text

    def __post_init__(self) -> None:
        OPTIONS[self.key] = self

    def read(self, text: str, notices: list[Text], language: Language | None = None) -> str:
        """The text as it stands in a link. `language` is that of a box. Raises `InputError` if it cannot be used."""
        return text[:100]

    def among(self, settings: Settings, choices: Mapping[str, object]) -> str:
        """For choices that depend on the baseline: the one in the link, or else the first."""
        chosen = settings.get(self.key, "")
        return chosen if chosen in choices else next(iter(choices))


@dataclass(frozen=True)
class Words(Option):
    """A text of the user's own."""

    longest: int

    def read(self, text: str, notices: list[Text], language: Language | None = None) -> str:
        if len(text) > self.longest:
            notices.append(
                Text(
                    f"{self.label.en}: the text was cut to {self.longest} characters.",
                    f"{self.label.sv}: texten kortades till {self.longest} tecken.",
                )
            )
        return text[: self.longest]


@dataclass(frozen=True)
class Choice(Option):
    choices: Mapping[str, Text]
    """The first is the default."""

    def read(self, text: str, notices: list[Text], language: Language | None = None) -> str:
        if text not in self.choices:
            raise InputError(f"There is no choice {text[:40]!r}.", f"Valet {text[:40]!r} finns inte.")
        return "" if text == next(iter(self.choices)) else text

    def __call__(self, settings: Settings) -> str:
        return self.among(settings, self.choices)


@dataclass(frozen=True)
class Switch(Option):
    def read(self, text: str, notices: list[Text], language: Language | None = None) -> str:
        if text not in ("0", "1"):
            raise InputError("Give 1 for on, or 0 for off.", "Ange 1 för på eller 0 för av.")
        return text.strip("0")

    def __call__(self, settings: Settings) -> bool:
        return self.key in settings


@dataclass(frozen=True)
class Number(Option):
    lowest: float
    highest: float
    unit: Unit = WHOLE

    def read(self, text: str, notices: list[Text], language: Language | None = None) -> str:
        # A link writes numbers as English does, which settles what `1.234` means in a unit of any size.
        language = language or ("en" if self.unit.size == "any" else None)
        value = within(parse_number(text, self.unit, language), self.lowest, self.highest, self.label, notices)
        return write_number(round(value) if self.unit.size == "count" else value)

    def __call__(self, settings: Settings) -> float | None:
        return float(settings[self.key]) if self.key in settings else None

    def whole_or(self, settings: Settings, default: int) -> int:
        value = self(settings)
        return default if value is None else int(value)


BANDS = Switch("bands", Text("Show uncertainty", "Visa osäkerhet"))
SPREAD = Choice(
    "spread", Text("Width of the bands", "Intervallens bredd"), {key: each.label for key, each in SPREADS.items()}
)
REFINE = Switch("refine", Text("Refine from SCB's register", "Förfina med SCB:s register"))
LAST_REPORTED = Number("last-year", Text("Last year", "Slutår"), 0, LAST_YEAR)
"""The report's last year, with 0 for the usual one."""
EMBEDDED_CHART = Option("chart", Text("Chart", "Diagram"))

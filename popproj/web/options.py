"""A page's own settings, which travel in the link beside the scenario."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from popproj.errors import InputError
from popproj.formatting import typed
from popproj.scenarios.link import within
from popproj.text import Text
from popproj.typed_numbers import WHOLE, parse_number, write_number
from popproj.web import controls
from popproj.web.elements import Element, Words
from popproj.web.view import View


@dataclass(frozen=True)
class Option:
    """A short text. An empty one leaves the option out of the link."""

    key: str
    label: Text
    outdates: tuple[str, ...] = field(default=(), kw_only=True)
    """The keys of options that lose their meaning when the user changes this one."""

    def read(self, text: str, notices: list[Text]) -> str:
        """The text as it stands in a link. Raises `InputError` if it cannot be used."""
        return text[:100]

    def text(self, view: View) -> str:
        return view.options.get(self.key, "")

    def among(self, view: View, choices: Mapping[str, object]) -> str:
        """For choices that depend on the baseline: the one in the link, or else the first."""
        return self.text(view) if self.text(view) in choices else next(iter(choices))

    def select(self, view: View, choices: Mapping[str, Words], explanation: Words | None = None) -> Element:
        return controls.labelled(self.label, controls.select(self.key, self.among(view, choices), choices), explanation)


@dataclass(frozen=True)
class Choice(Option):
    choices: Mapping[str, Words]
    """The first is the default."""

    def read(self, text: str, notices: list[Text]) -> str:
        if text not in self.choices:
            raise InputError(f"There is no choice {text[:40]!r}.", f"Valet {text[:40]!r} finns inte.")
        return "" if text == next(iter(self.choices)) else text

    def __call__(self, view: View) -> str:
        return self.among(view, self.choices)

    def control(self, view: View, explanation: Words | None = None) -> Element:
        return self.select(view, self.choices, explanation)


@dataclass(frozen=True)
class Switch(Option):
    def read(self, text: str, notices: list[Text]) -> str:
        if text not in ("0", "1"):
            raise InputError("Give 1 for on, or 0 for off.", "Ange 1 för på eller 0 för av.")
        return text.strip("0")

    def __call__(self, view: View) -> bool:
        return self.key in view.options

    def control(self, view: View) -> Element:
        return controls.checkbox(self.key, self(view), self.label)


@dataclass(frozen=True)
class Number(Option):
    lowest: float
    highest: float
    whole: bool = True

    def read(self, text: str, notices: list[Text]) -> str:
        value = parse_number(text, WHOLE._replace(percent=1))
        value = within(value, self.lowest, self.highest, self.label, notices)
        return write_number(float(round(value)) if self.whole else value)

    def __call__(self, view: View) -> float | None:
        return float(self.text(view)) if self.text(view) else None

    def whole_or(self, view: View, default: int) -> int:
        value = self(view)
        return default if value is None else int(value)

    def control(
        self, view: View, placeholder: Words = "", explanation: Words | None = None, unit: Words | None = None
    ) -> Element:
        value = self(view)
        shown = "" if value is None else typed(value, view.language)
        return controls.labelled(
            self.label, controls.field(self.key, shown, placeholder=placeholder), explanation, unit
        )


BANDS = Switch("bands", Text("Show uncertainty", "Visa osäkerhet"))
EMBEDDED_CHART = Option("chart", Text("Chart", "Diagram"))

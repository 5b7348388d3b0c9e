"""What the reader tells the user about a file."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from popproj.text import Text


@dataclass
class Notes:
    """Facts say what was understood. Warnings say what the user should check."""

    facts: list[Text] = field(default_factory=list)
    warnings: list[Text] = field(default_factory=list)
    selected: list[tuple[str, str]] = field(default_factory=list)
    """The chosen dimensions and labels that the file turned out to have."""
    faults: dict[str, Text] | None = None
    """Where a cell that is no count spoils only its own region: the first such fault of each region."""

    def add(self, en: str, sv: str) -> None:
        self.facts.append(Text(en, sv))

    def warn(self, en: str, sv: str) -> None:
        self.warnings.append(Text(f"Check: {en}", f"Kontrollera: {sv}"))


def quote(text: str) -> str:
    """A user's text, safe to show in a message: short, on one line and without control characters."""
    shown = "".join(letter if letter.isprintable() else " " for letter in text[:60])
    return f'"{shown}…"' if len(text) > 60 else f'"{shown}"'


def listing(texts: Iterable[str], most: int = 6) -> str:
    """The first few of a user's texts, quoted."""
    distinct = list(dict.fromkeys(texts))
    return ", ".join(map(quote, distinct[:most])) + (", …" if len(distinct) > most else "")


def runs(numbers: Iterable[int]) -> str:
    """Whole numbers in short form, such as `3, 7–9`."""
    spans: list[list[int]] = []
    for number in sorted(set(numbers)):
        if spans and number == spans[-1][1] + 1:
            spans[-1][1] = number
        else:
            spans.append([number, number])
    shown = [str(low) if low == high else f"{low}–{high}" for low, high in spans]
    return ", ".join(shown if len(shown) <= 8 else [*shown[:6], "…", shown[-1]])

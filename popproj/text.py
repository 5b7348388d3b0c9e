"""Words in the two languages that users read."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

Language = Literal["en", "sv"]
_DIRECTION_CONTROLS = re.compile("[\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]")


def without_direction_controls(text: str) -> str:
    """These characters are unseen, and one of them in a name would make the rest of its sentence run backwards."""
    return _DIRECTION_CONTROLS.sub("", text)


class Text(NamedTuple):
    """A message or label in English and Swedish."""

    en: str
    sv: str

    def __call__(self, language: Language, /, **values: object) -> str:
        """The text in one language, with any `{placeholders}` filled in."""
        text = self.sv if language == "sv" else self.en
        return without_direction_controls(text.format(**values) if values else text)


def listed(words: Sequence[str], language: Language) -> str:
    """Such as "a, b and c"."""
    if len(words) < 2:
        return "".join(words)
    return ", ".join(words[:-1]) + Text(" and ", " och ")(language) + words[-1]

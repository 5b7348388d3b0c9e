"""Words in the two languages that users read."""

from typing import Literal, NamedTuple

Language = Literal["en", "sv"]


class Text(NamedTuple):
    """A message or label in English and Swedish."""

    en: str
    sv: str

    def __call__(self, language: Language, /, **values: object) -> str:
        """The text in one language, with any `{placeholders}` filled in."""
        text = self.sv if language == "sv" else self.en
        return text.format(**values) if values else text

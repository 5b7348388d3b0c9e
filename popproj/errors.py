"""The error that bad input raises, in the languages that users read."""

from collections.abc import Mapping
from typing import NamedTuple

from popproj.text import Text


class Remedy(NamedTuple):
    """A choice that would settle an error. A command offers it as a flag, and a page as a control."""

    option: str
    question: Text
    choices: Mapping[str, Text]
    """Each value with its label. It is empty where the user types the value, as for a year."""
    file: str = ""
    """The name of the file that the choice concerns."""


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and, where there is one, the remedy.

    Pages show `text`, which calls things by their labels. The command and the library show `str(error)`, which is
    `for_programs` if that is given, because their users need the names that they type.
    """

    def __init__(self, en: str, sv: str | None = None, *, remedy: Remedy | None = None, for_programs: str = "") -> None:
        super().__init__(for_programs or en)
        self.text = Text(en, sv or en)
        self.remedy = remedy

"""The error that bad input raises, in the languages that users read."""

from popproj.text import Text


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and, where there is one, the remedy."""

    def __init__(self, en: str, sv: str | None = None) -> None:
        super().__init__(en)
        self.text = Text(en, sv or en)

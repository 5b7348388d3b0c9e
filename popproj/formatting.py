"""Numbers as they are written for readers, in English and Swedish."""

import math
from typing import NamedTuple

from popproj.text import Language, Text

_MILLION, _MILLION_SHORT = Text(" million", " miljoner"), Text("m", "\u00a0milj.")


class Format(NamedTuple):
    decimals: int = 0
    percent: bool = False
    """The number is a fraction, shown times 100."""
    signed: bool = False
    grouped: bool = True

    @property
    def difference(self) -> "Format":
        return self._replace(signed=True)

    def __call__(self, number: float, language: Language) -> str:
        return self._written(number * 100 if self.percent else number, self.decimals, language)

    def rough(self, number: float, language: Language, *, short: bool = False) -> str:
        """With at most three significant figures, as on screen. `short` abbreviates the millions."""
        shown = number * 100 if self.percent else number
        if not (self.grouped and 0 < abs(shown) < math.inf):
            return self._written(shown, self.decimals, language)
        power = int(f"{shown:.2e}".partition("e")[2])
        if power >= 6 and not self.percent:
            return self._written(shown / 1e6, 8 - power, language) + (_MILLION_SHORT if short else _MILLION)(language)
        return self._written(shown, min(self.decimals, 2 - power), language)

    def _written(self, shown: float, decimals: int, language: Language) -> str:
        if not math.isfinite(shown):
            return "–"
        shown = round(shown, decimals)
        digits = f"{abs(shown):{',' if self.grouped else ''}.{max(decimals, 0)}f}"
        if language == "sv":
            digits = digits.replace(",", "\u00a0").replace(".", ",")
        sign = "−" if shown < 0 else "+" if self.signed and shown > 0 else ""
        return sign + digits + (("\u00a0%" if language == "sv" else "%") if self.percent else "")


COUNT = Format()
YEAR = Format(grouped=False)
ONE_DECIMAL, TWO_DECIMALS, THREE_DECIMALS = Format(1), Format(2), Format(3)
PERCENT, WHOLE_PERCENT = Format(1, percent=True), Format(percent=True)


def all_digits(number: float, language: Language) -> str:
    """A number as it stands in a field: every digit, and the language's decimal mark."""
    text = f"{number:.10g}"
    return text.replace(".", ",") if language == "sv" else text

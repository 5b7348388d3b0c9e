"""Number formats. `assets/format.js` writes the same ones in the browser."""

import math
from typing import NamedTuple

from popproj.text import Language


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
        if not math.isfinite(number):
            return "–"
        shown = round(number * (100 if self.percent else 1), self.decimals)
        digits = f"{abs(shown):{',' if self.grouped else ''}.{self.decimals}f}"
        if language == "sv":
            digits = digits.replace(",", "\u00a0").replace(".", ",")
        sign = "−" if shown < 0 else "+" if self.signed and shown > 0 else ""
        return sign + digits + (("\u00a0%" if language == "sv" else "%") if self.percent else "")


COUNT = Format()
YEAR = Format(grouped=False)
ONE_DECIMAL, TWO_DECIMALS, THREE_DECIMALS = Format(1), Format(2), Format(3)
PERCENT = Format(1, percent=True)


def typed(number: float, language: Language) -> str:
    """A number as it stands in a field: every digit, and the language's decimal mark."""
    text = f"{number:.10g}"
    return text.replace(".", ",") if language == "sv" else text

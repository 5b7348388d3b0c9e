"""Numbers as they are written for readers, in English and Swedish."""

import math
from typing import NamedTuple

from popproj.text import Language, Text

_MILLION = Text(" million", " miljoner")
_MILLION_SHORT = Text("m", "\u00a0milj.")
_PER_CENT = Text("%", "\u00a0%")
_POINTS = Text(" points", " p.e.")


class Format(NamedTuple):
    decimals: int = 0
    percent: bool = False
    """The number is a fraction, shown times 100."""
    signed: bool = False
    grouped: bool = True
    points: bool = False
    """The number is the difference between two shares, which is told in percentage points."""

    @property
    def places(self) -> int:
        """How many decimals of the number itself are shown. 25.2% shows three of 0.252."""
        return self.decimals + 2 * self.percent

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
        if not self.percent:
            return sign + digits
        return sign + digits + (_POINTS if self.points else _PER_CENT)(language)


COUNT = Format()
YEAR = Format(grouped=False)
ONE_DECIMAL = Format(1)
TWO_DECIMALS = Format(2)
THREE_DECIMALS = Format(3)
PERCENT = Format(1, percent=True)
WHOLE_PERCENT = Format(percent=True)
POINTS = Format(1, percent=True, signed=True, points=True)


def share_words(share: float, language: Language) -> str:
    """A share in whole per cent, which never reads as none or all unless it is."""
    if 0 < share <= 0.005:
        return "under " + WHOLE_PERCENT(0.01, language)
    if 0.995 <= share < 1:
        return Text("over ", "över ")(language) + WHOLE_PERCENT(0.99, language)
    return WHOLE_PERCENT(share, language)


def change_words(change: float, language: Language) -> str:
    """The size of a relative change in whole per cent. Only a fall to nothing reads as a fall of 100%."""
    return WHOLE_PERCENT(change, language) if change >= 0.01 else share_words(abs(change), language)


def without_shared_unit(first: str, second: str) -> str:
    """The first of two figures, without the word for millions if the second has it too."""
    figure, _, unit = first.partition(" ")
    return figure if unit and second.endswith(unit) else first


def all_digits(number: float, language: Language) -> str:
    """A number as it stands in a field: every digit, and the language's decimal mark."""
    text = f"{number:.10g}"
    return text.replace(".", ",") if language == "sv" else text

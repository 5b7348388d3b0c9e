"""Reading a sentence as its reader does, so that it can be held to figures that were worked out another way."""

import math
import re

_NUMBER = r"((?:under |over )?[−+]?[\d,.]*\d(?: million|%| points)?)"


def read(sentence, pattern):
    """The numbers that stand for each # of the pattern, and its other groups. None if the sentence is another."""
    found = re.search(pattern.replace("#", _NUMBER), sentence)
    return found and [Written(text) if re.fullmatch(_NUMBER, text or "") else text for text in found.groups()]


class Written:
    """A number as it is written. It equals any value that would be rounded to it."""

    def __init__(self, text):
        self.text = text
        digits = re.search(r"[−+]?[\d,.]*\d", text)[0].replace(",", "").replace("−", "-")
        scale = 1e6 if "million" in text else 0.01 if text.endswith(("%", "points")) else 1
        self.value = float(digits) * scale
        self._step = 10.0 ** -len(digits.partition(".")[2]) * scale
        if "," in text:
            self._step = 10.0 ** (math.floor(math.log10(abs(self.value))) - 2)

    def __eq__(self, value):
        if self.text.startswith(("under", "over")):
            return value < self.value if self.text.startswith("under") else value > self.value
        return abs(value - self.value) <= self._step * 0.5001

    def __int__(self):
        return round(self.value)

    def __repr__(self):
        return self.text


def text_of(node):
    """The words in a part of a page."""
    if isinstance(node, list):
        return " ".join(filter(None, map(text_of, node)))
    return text_of(node["props"].get("children")) if isinstance(node, dict) else str(node or "")

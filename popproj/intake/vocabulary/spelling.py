"""Labels in a form in which different spellings can be compared."""

import re
import unicodedata

_PLAIN = str.maketrans({**dict.fromkeys("‐‑‒–—−", "-"), "ø": "o", "æ": "ae"})


def fold(text: str) -> str:
    """Lower case, without accents, footnote marks or fancy dashes."""
    text = re.sub(r"(?:[*¹²³†]+|(?<=\S) \(?\d\)| ?\[\d])$", "", text[:200]).casefold()
    if not text.isascii():
        text = unicodedata.normalize("NFKD", text.translate(_PLAIN))
        text = "".join(letter for letter in text if not unicodedata.combining(letter))
    return " ".join(text.replace("_", " ").split())


def same_name(text: str) -> str:
    """A key that is equal for two ways of typing one name. Unlike `fold`, it keeps Håbo and Habo apart."""
    return unicodedata.normalize("NFKC", text).casefold().rstrip(".")


def spaced(text: str) -> str:
    """A folded name with spaces between its words, be it written `age_of_mother` or `AgeOfMother`."""
    return fold(re.sub(r"(?<=[a-zåäö])(?=[A-ZÅÄÖ])", " ", text[:200]))


def words(text: str) -> list[str]:
    return re.findall(r"[a-z]+|\d+|%", spaced(text))


def without_code(label: str) -> str | None:
    """The text of a label that is written "code - text" or "code: text"."""
    found = re.fullmatch(r"(\S+?)(?: [-–—|=] |: )(.+)", label)
    # "5 - 9" is a range, not a code and its text.
    return found[2] if found and (found[1] == found[2] or not found[2].isdigit()) else None

"""PC-Axis (.px) files, in their default language."""

import math
import re
from array import array

import numpy as np

from popproj.errors import InputError
from popproj.intake.formats.cube import Cube, Dimension, check_dimensions, row_major
from popproj.intake.formats.limits import Limits
from popproj.intake.formats.numbers import parse_numbers
from popproj.intake.notes import Notes, quote
from popproj.text import Text

_STATEMENT = re.compile(r'((?:[^"=;]++|"[^"]*+")++)=')
_VALUE = re.compile(r'((?:[^";]++|"[^"]*+")*+);')
_KEY = re.compile(r'([\w-]+)\s*(?:\(\s*"([^"]*)"\s*\))?')
_FIGURE = re.compile(r"[^\s,;]+")


def read_pcaxis(text: str, limits: Limits) -> Cube:
    limits.check_texts(text.count("=") + text.count('","'))
    keywords, data_start = _keywords(text)
    if any(keyword == "KEYS" for keyword, _ in keywords):
        raise _damaged("lists its rows with KEYS, which is not supported", "använder KEYS, som inte stöds")
    names = [name for side in ("STUB", "HEADING") for name in _strings(keywords.get((side, ""), ""))]
    check_dimensions(len(names))
    labels = [_strings(keywords.get(("VALUES", name), "")) for name in names]
    if not names:
        raise _damaged("has no STUB or HEADING", "saknar STUB och HEADING")
    for name, each in zip(names, labels, strict=True):
        if not each:
            raise _damaged(f"has no VALUES for {quote(name)}", f"saknar VALUES för {quote(name)}")
    sizes = [len(each) for each in labels]
    dimensions = []
    for name, each, index in zip(names, labels, row_major(sizes, limits), strict=True):
        codes = _strings(keywords.get(("CODES", name), ""))
        dimensions.append(Dimension(name, each, index, codes if len(codes) == len(each) else None))

    texts: dict[str, int] = {}
    ids = array("i")
    expected = math.prod(sizes)
    for found in _FIGURE.finditer(text, data_start):
        ids.append(texts.setdefault(found[0], len(texts)))
        if len(ids) > expected:
            break
        limits.check_texts(len(texts))
    if len(ids) != expected:
        count = Text("more", "fler") if len(ids) > expected else Text(str(len(ids)), str(len(ids)))
        raise _damaged(
            f"should have {expected} values after DATA but has {count.en}",
            f"ska ha {expected} värden efter DATA men har {count.sv}",
        )

    def place(position: int) -> Text:
        number = ids.index(position) + 1
        return Text(f"value {number} after DATA", f"värde {number} efter DATA")

    values = parse_numbers([figure.strip('"') for figure in texts], ".", place, Notes())
    titles = [title for key in ("TITLE", "CONTENTS") for title in _strings(keywords.get((key, ""), ""))]
    return Cube(dimensions, values[np.asarray(ids)], titles)


def _keywords(text: str) -> tuple[dict[tuple[str, str], str], int]:
    """Each keyword's raw value by keyword and variable, and where the figures begin."""
    keywords: dict[tuple[str, str], str] = {}
    position = 0
    while statement := _STATEMENT.match(text, position):
        # Keywords in other languages, such as VALUES[en], do not match.
        key = _KEY.fullmatch(statement[1].strip())
        if key and key[1].upper() == "DATA":
            return keywords, statement.end()
        if not (value := _VALUE.match(text, statement.end())):
            break
        if key:
            keywords[key[1].upper(), " ".join((key[2] or "").split())] = value[1]
        position = value.end()
    line = text.count("\n", 0, position + 2) + 1
    raise _damaged(f"breaks off near line {line}, before DATA", f"bryts nära rad {line}, före DATA")


def _strings(value: str) -> list[str]:
    """A list of quoted texts. Two with no comma between them are one text that runs over two lines."""
    strings: list[list[str]] = []
    for found in re.finditer(r'(,?)\s*+"([^"]*+)"', " ".join(value.splitlines()).strip()):
        if found[1] or not strings:
            strings.append([])
        strings[-1].append(found[2])
    return [" ".join("".join(pieces).split()) for pieces in strings]


def _damaged(en: str, sv: str) -> InputError:
    return InputError(
        f"The PC-Axis file {en}. Export the table again, or as CSV.",
        f"PC-Axis-filen {sv}. Exportera tabellen igen, eller som CSV.",
    )

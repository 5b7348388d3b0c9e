"""PC-Axis (.px) files, in their default language."""

import itertools
import math
import re
from array import array
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from popproj.errors import InputError
from popproj.intake.formats.cube import Cube, Dimension, check_dimensions, row_major
from popproj.intake.formats.limits import Limits
from popproj.intake.formats.numbers import parse_numbers
from popproj.intake.notes import Notes, quote
from popproj.text import Text

_STATEMENT = re.compile(r'((?:[^"=;]++|"[^"]*+")++)=')
# A note of several paragraphs may end each with a semicolon.
_VALUE = re.compile(r'((?:[^";]++|"[^"]*+"|;(?=\s*+"))*+);')
_KEY = re.compile(r'([\w-]+)\s*(?:\(\s*"([^"]*)"\s*\))?')
_ITEM = re.compile(r'"[^"]*+"|[^\s,;]+')
_Keywords = dict[tuple[str, str], str]


def read_pcaxis(text: str, limits: Limits, notes: Notes) -> Cube:
    limits.check_texts(text.count("=") + text.count('","'))
    keywords, data_start = _keywords(text)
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

    items = (found[0] for found in _ITEM.finditer(text, data_start))
    if keyed := [each for each in dimensions if ("KEYS", each.name) in keywords]:
        if keyed != dimensions[: len(keyed)]:
            raise _damaged("has KEYS for only some of its rows' variables", "har KEYS för bara några radvariabler")
        values = _keyed_values(items, keyed, keywords, sizes, limits, notes)
    else:
        values = _values(items, math.prod(sizes), limits)

    def by_label(wanted: str) -> dict[str, str]:
        return {label: " ".join(_strings(value)) for (key, label), value in keywords.items() if key == wanted}

    def texts(*keys: str) -> list[str]:
        return [each for key in keys for each in _strings(keywords.get((key, ""), ""))]

    return Cube(
        dimensions,
        values,
        texts("TITLE", "CONTENTS", "DESCRIPTION"),
        footnotes=texts("NOTE", "NOTEX"),
        units=by_label("UNITS"),
        reference_times=by_label("REFPERIOD"),
    )


def _values(items: Iterator[str], expected: int | None, limits: Limits) -> NDArray[np.float64]:
    texts: dict[str, int] = {}
    ids = array("i")
    for item in items:
        ids.append(texts.setdefault(item, len(texts)))
        if expected is not None and len(ids) > expected:
            break
        limits.check_texts(len(texts))
    if expected not in (None, len(ids)):
        count = Text("more", "fler") if len(ids) > (expected or 0) else Text(str(len(ids)), str(len(ids)))
        raise _damaged(
            f"should have {expected} values after DATA but has {count.en}",
            f"ska ha {expected} värden efter DATA men har {count.sv}",
        )

    def place(position: int) -> Text:
        number = ids.index(position) + 1
        return Text(f"value {number} after DATA", f"värde {number} efter DATA")

    return parse_numbers([figure.strip('"') for figure in texts], ".", place, Notes()).take(ids)


def _keyed_values(
    items: Iterator[str], keyed: list[Dimension], keywords: _Keywords, sizes: list[int], limits: Limits, notes: Notes
) -> NDArray[np.float64]:
    """With KEYS each row begins with its labels or codes, and a row of nothing but zeros may be left out."""
    positions = [
        {key: i for i, key in enumerate(("CODES" in keywords["KEYS", each.name].upper() and each.codes) or each.labels)}
        for each in keyed
    ]
    width = math.prod(sizes[len(keyed) :])
    rows: dict[int, None] = {}

    def figures() -> Iterator[str]:
        while row := list(itertools.islice(items, len(keyed) + width)):
            keys = [among.get(" ".join(key.strip('"').split()), -1) for among, key in zip(positions, row, strict=False)]
            is_whole = len(row) == len(keyed) + width and -1 not in keys
            if not is_whole or (number := int(np.ravel_multi_index(keys, sizes[: len(keyed)]))) in rows:
                raise _damaged(
                    f"has an unknown, repeated or incomplete row after DATA (row {len(rows) + 1})",
                    f"har en okänd, upprepad eller ofullständig rad efter DATA (rad {len(rows) + 1})",
                )
            rows[number] = None
            yield from row[len(keyed) :]

    listed = _values(figures(), None, limits).reshape(-1, width)
    values = np.zeros((math.prod(sizes) // width, width))
    values[list(rows)] = listed
    if absent := len(values) - len(rows):
        notes.warn(
            f"rows that the file does not list are read as zeros: {absent}.",
            f"rader som filen inte tar upp läses som nollor: {absent}.",
        )
    return values.ravel()


def _keywords(text: str) -> tuple[_Keywords, int]:
    """Each keyword's raw value by keyword and variable, and where the figures begin."""
    keywords: _Keywords = {}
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
    for found in re.finditer(r'([,;]?)\s*+"([^"]*+)"', " ".join(value.splitlines()).strip()):
        if found[1] or not strings:
            strings.append([])
        strings[-1].append(found[2])
    return [" ".join("".join(pieces).split()) for pieces in strings]


def _damaged(en: str, sv: str) -> InputError:
    return InputError(
        f"The PC-Axis file {en}. Export the table again, or as CSV.",
        f"PC-Axis-filen {sv}. Exportera tabellen igen, eller som CSV.",
    )

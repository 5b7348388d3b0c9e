"""JSON-stat 2, and the two older JSON forms that PxWeb writes."""

import json
import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from popproj.errors import InputError
from popproj.intake.formats.cube import Cube, Dimension, check_dimensions, from_labels, row_major
from popproj.intake.formats.limits import COMMAND_LINE_LIMITS, Limits
from popproj.intake.formats.numbers import parse_number, parse_numbers
from popproj.intake.notes import Notes
from popproj.text import Text


def decode(dataset: Mapping[str, Any], limits: Limits = COMMAND_LINE_LIMITS) -> pd.DataFrame:
    """One row a cell: a column of category codes for each dimension id, and `value` (NaN if missing)."""
    with _well_formed():
        cube = _dataset(dataset, limits)
        codes = {
            name: np.array(dimension.codes, dtype=object)[dimension.index]
            for name, dimension in zip(dataset["id"], cube.dimensions, strict=True)
        }
    return pd.DataFrame({**codes, "value": cube.values})


def categories(dataset: Mapping[str, Any], dimension: str) -> dict[str, str]:
    """A dimension's labels by code, in the table's order. Works on metadata replies too."""
    with _well_formed():
        category = dataset["dimension"][dimension]["category"]
        labels = category.get("label", {})
        index = category.get("index", list(labels))
        codes = sorted(index, key=index.__getitem__) if isinstance(index, dict) else index
        if isinstance(index, dict) and [index[code] for code in codes] != list(range(len(codes))):
            raise ValueError
        return {str(code): _text(labels.get(code, code)) for code in codes}


def read_json(text: str, limits: Limits) -> tuple[Cube, Text]:
    """The table in a JSON file, and the name of its format."""
    limits.check_cells(text.count(","))
    limits.check_texts(text.count("[") + text.count("{") + text.count('"') // 4)
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        line = getattr(error, "lineno", 1)
        raise InputError(
            f"The JSON is damaged or cut short at line {line}. Download the file again.",
            f"JSON-filen är skadad eller avbruten på rad {line}. Hämta filen igen.",
        ) from None
    with _well_formed():
        if "columns" in document and "data" in document:
            return _keyed_rows(document, limits), Text("PxWeb JSON", "PxWeb-JSON")
        if "dataset" in document:
            old = document["dataset"]
            document = {**old, "id": old["dimension"]["id"], "size": old["dimension"]["size"]}
        return _dataset(document, limits), Text("JSON-stat", "JSON-stat")


@contextmanager
def _well_formed() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
        raise InputError(
            "The JSON is not a JSON-stat 2 table: it needs id, size, dimension and value, and they must "
            "agree. Export the table's data as JSON-stat 2.",
            "JSON-filen är ingen tabell i JSON-stat 2: id, size, dimension och value måste finnas och stämma "
            "överens. Exportera tabellens data som JSON-stat 2.",
        ) from None


def _text(value: object) -> str:
    if not isinstance(value, str | int):
        raise TypeError
    # JSON can spell half a character, which no output could then encode.
    return " ".join(str(value).encode(errors="replace").decode().split())


def _dataset(dataset: Mapping[str, Any], limits: Limits) -> Cube:
    check_dimensions(len(dataset["id"]))
    labels = [categories(dataset, name) for name in dataset["id"]]
    sizes = [len(each) for each in labels]
    if sizes != dataset["size"] or not sizes or 0 in sizes:
        raise ValueError
    dimensions = [
        Dimension(
            _text(dataset["dimension"][name].get("label") or name),
            list(each.values()),
            index,
            [_text(code) for code in each],
        )
        for name, each, index in zip(dataset["id"], labels, row_major(sizes, limits), strict=True)
    ]
    values = _values(dataset["value"], math.prod(sizes))
    nil = _nil_cells(dataset.get("status"), len(values))
    values[nil] = np.nan_to_num(values[nil])
    units: dict[str, str] = {}
    times: dict[str, str] = {}
    for name, each in zip(dataset["id"], labels, strict=True):
        about = dataset["dimension"][name]
        for code, unit in (about["category"].get("unit") or {}).items():
            scale = 10 ** min(int(unit.get("multiplier") or 0), 9)
            said = _text(unit.get("label") or unit.get("base") or unit.get("symbol") or "")
            units[each.get(code, code)] = f"{said} (x {scale})" if scale > 1 else said
        for code, time in ((about.get("extension") or {}).get("refperiod") or {}).items():
            times[each.get(code, code)] = _text(time or "")
    footnotes = [_text(note) for note in dataset.get("note") or () if isinstance(note, str)]
    titles = [_text(dataset.get("label") or "")]
    return Cube(dimensions, values, titles, footnotes=footnotes, units=units, reference_times=times)


def _nil_cells(status: Any, count: int) -> NDArray[np.int64]:
    """PxWeb writes an exact zero like a missing figure, but gives it the status "-".

    The status may be one for all cells, a list with one for each, or an object by cell number.
    """
    if status in ("-", ["-"]):
        return np.arange(count)
    if isinstance(status, list) and len(status) not in (0, 1, count):
        raise ValueError
    signs = status.items() if isinstance(status, dict) else enumerate(status if isinstance(status, list) else ())
    return np.array([int(cell) for cell, sign in signs if sign == "-"], np.int64)


def _values(given: Any, count: int) -> NDArray[np.float64]:
    cells = given.items() if isinstance(given, dict) else enumerate(given)
    if not isinstance(given, list | dict) or (isinstance(given, list) and len(given) != count):
        raise InputError(
            f"The JSON-stat dimensions make {count} cells, but the file does not hold that many values. "
            "Download the table's data again; its metadata alone is not enough.",
            f"Variablerna i JSON-stat-filen ger {count} celler, men filen har inte så många värden. "
            "Hämta tabellens data igen; enbart metadata räcker inte.",
        )
    values = np.full(count, np.nan)
    for cell, value in cells:
        if isinstance(value, bool | list) or int(cell) < 0:
            raise TypeError
        values[int(cell)] = parse_number(value, ".") if isinstance(value, str) else value
    return values


def _keyed_rows(document: Mapping[str, Any], limits: Limits) -> Cube:
    """Version 1 of PxWeb's API: rows of codes, with one value for each content column."""
    keys = [column for column in document["columns"] if column.get("type") != "c"]
    contents = [column for column in document["columns"] if column.get("type") == "c"]
    rows = document["data"]
    check_dimensions(len(keys))
    limits.check_cells(len(rows) * len(contents))
    if not rows or not contents or {(len(r["key"]), len(r["values"])) for r in rows} != {(len(keys), len(contents))}:
        raise ValueError
    dimensions = [
        from_labels(_text(key["text"]), [_text(row["key"][position]) for row in rows for _ in contents])
        for position, key in enumerate(keys)
    ]
    names, codes = ([_text(column[field]) for column in contents] for field in ("text", "code"))
    dimensions.append(Dimension("contents", names, np.tile(np.arange(len(names)), len(rows)), codes))
    values = parse_numbers([str(value) for row in rows for value in row["values"]], ".", None, Notes())
    return Cube(dimensions, values, [_text(entry.get("label", "")) for entry in document.get("metadata", [])])

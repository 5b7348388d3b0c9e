"""Curves as plain data, for whatever draws them."""

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from popproj.formatting import Format
from popproj.text import Text

Axis = Literal["age", "year"]
Role = Literal["scenario", "reference", "observed", "category"]
AXIS_LABELS: dict[Axis, Text] = {"age": Text("Age", "Ålder"), "year": Text("Year", "År")}


class Series(NamedTuple):
    label: Text
    x: list[int]
    y: list[float]
    role: Role


class Curves(NamedTuple):
    """What one chart shows."""

    key: str
    title: Text
    unit: Text
    format: Format
    by: Axis
    series: list[Series]
    from_zero: bool = False


def series(label: Text, x: ArrayLike, y: ArrayLike, role: Role = "category") -> Series:
    """The points whose value is known."""
    values = np.asarray(y, float)
    known = np.isfinite(values)
    return Series(label, np.asarray(x, int)[known].tolist(), values[known].tolist(), role)

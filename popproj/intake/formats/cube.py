"""A file's figures and labels, freed from its format but not yet understood."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from popproj.intake.formats.limits import MAX_CATEGORIES, MAX_DIMENSIONS, Limits, too_many
from popproj.text import Text

Index = NDArray[np.integer[Any]]


@dataclass(frozen=True, eq=False)
class Dimension:
    name: str
    """Empty where the file gives none, as in SCB's workbooks."""
    labels: list[str]
    index: Index
    """For each figure, the position of its label."""
    codes: list[str] | None = None
    across: bool = False
    """Whether the labels are column headings."""
    is_summed: bool = False
    """Whether the user has asked for its values to be added up."""

    def __post_init__(self) -> None:
        if len(self.labels) > MAX_CATEGORIES:
            raise too_many(Text("labels in a dimension", "värden i en variabel"), MAX_CATEGORIES)

    def determines(self, other: "Dimension") -> bool:
        """Whether each of these labels always goes with the same one of the other's."""
        return bool((self.partners(other)[self.index] == other.index).all())

    def partners(self, other: "Dimension") -> Index:
        """For each of these labels, the position of one of the other's that it goes with."""
        partners = np.zeros(len(self.labels), other.index.dtype)
        partners[self.index] = other.index
        return partners


@dataclass(frozen=True)
class Cube:
    dimensions: list[Dimension]
    values: NDArray[np.float64]
    """NaN where the figure is missing."""
    titles: list[str]
    place: Callable[[int], Text] = lambda cell: Text(f"value {cell + 1}", f"värde {cell + 1}")
    """Where in the file a figure stands."""
    footnotes: Sequence[str] = ()
    units: Mapping[str, str] = field(default_factory=dict)
    """As the file declares them, by the label of the measure. The empty label stands for the whole table."""
    reference_times: Mapping[str, str] = field(default_factory=dict)
    """In the same way, such as "31 December"."""

    def only(self, wanted: NDArray[np.bool_]) -> "Cube":
        """These figures, with the labels that they use."""
        cells = np.flatnonzero(wanted)
        dimensions = []
        for each in self.dimensions:
            index, used = pd.factorize(each.index[cells])
            codes = each.codes and [each.codes[i] for i in used]
            dimensions.append(
                replace(each, labels=[each.labels[i] for i in used], index=index.astype(np.int16), codes=codes)
            )
        return replace(
            self, dimensions=dimensions, values=self.values[cells], place=lambda cell: self.place(int(cells[cell]))
        )

    def without(self, position: int) -> "Cube":
        """The same figures, with one dimension fewer."""
        return replace(self, dimensions=[*self.dimensions[:position], *self.dimensions[position + 1 :]])


def check_dimensions(count: int) -> None:
    if count > MAX_DIMENSIONS:
        raise too_many(Text("dimensions", "variabler"), MAX_DIMENSIONS)


def from_labels(name: str, labels: Sequence[str]) -> Dimension:
    """A dimension from one label for each figure."""
    positions: dict[str, int] = {}
    index = np.array([positions.setdefault(label, len(positions)) for label in labels])
    return Dimension(name, list(positions), index.astype(np.int16))


def row_major(sizes: Sequence[int], limits: Limits) -> list[Index]:
    """Each dimension's index for a full table whose last dimension changes fastest."""
    check_dimensions(len(sizes))
    limits.check_cells(math.prod(sizes))
    return [
        np.broadcast_to(axis, sizes).astype(np.min_scalar_type(-size)).ravel()
        for axis, size in zip(np.indices(sizes, sparse=True), sizes, strict=True)
    ]


def group_numbers(frame: pd.DataFrame, columns: Sequence[str]) -> Index:
    """A number from 0 for each row, equal for rows that agree in these whole-number columns."""
    key = np.zeros(len(frame), np.int64)
    span = 1
    for column in columns if len(frame) else ():
        values = frame[column].to_numpy()
        low = int(values.min())
        width = int(values.max()) - low + 1
        if span * width >= 2**62:
            key = pd.factorize(key)[0]
            span = len(frame)
        key *= width
        key += values
        key -= low
        span *= width
    if span > 4 * len(frame):
        return pd.factorize(key)[0].astype(np.int32)
    # Tables are mostly full, and then counting off the keys in use is far cheaper than hashing them.
    used = np.zeros(span, np.bool_)
    used[key] = True
    return (np.cumsum(used, dtype=np.int32) - 1)[key]


def first_rows(groups: Index) -> Index:
    """For each of the numbers that `group_numbers` gave, the first row that has it."""
    first = np.zeros(groups.max(initial=-1) + 1, np.int32)
    first[groups[::-1]] = np.arange(len(groups), dtype=np.int32)[::-1]
    return first

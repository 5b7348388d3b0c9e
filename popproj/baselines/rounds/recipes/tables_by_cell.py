"""From a round's tables with one row a cell to the model's arrays."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from popproj.baselines.rounds.recipes.tables_by_span import spread, straight_lines, with_total
from popproj.errors import InputError
from popproj.model.arrays import Array


def grid(table: pd.DataFrame, column: str, missing: float | None = None, **axes: Iterable[object]) -> Array:
    """A column as an array with one axis for each of `axes`. A cell without a row is `missing`, or else refused."""
    labels = [list(values) for values in axes.values()]
    wanted = pd.MultiIndex.from_product(labels, names=list(axes)).to_frame(index=False)
    cells = wanted.merge(table[[*axes, column]], how="left", on=list(axes))
    faults = {"has two rows for": cells.duplicated(list(axes))}
    if missing is None:
        faults["lacks"] = cells[column].isna()
    for fault, rows in faults.items():
        if rows.any():
            place = ", ".join(f"{axis} {cells.loc[rows, axis].iloc[0]}" for axis in axes)
            raise InputError(f"{table.attrs.get('file', 'A table')} {fault} {column} at {place}.")
    return cells[column].fillna(missing or 0).to_numpy(float).reshape([len(values) for values in labels])


def between(years: range, knots: list[int], values: Array) -> Array:
    """[year, ...] from values at the knots, [knot, ...], joined by straight lines."""
    return np.tensordot(straight_lines(years, knots), values, axes=1)


def fertility_shape(table: pd.DataFrame, column: str, years: range, ages: int) -> Array:
    """[year, age]: each age's share of the TFR, straight between the printed years."""
    return with_total(spread(table.rename(columns={column: "value"}), years, range(ages))[:, 0, 0], np.ones(1))

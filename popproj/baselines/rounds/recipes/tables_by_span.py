"""From a round's tables whose rows each cover a span of ages or years to the model's arrays."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from popproj.baselines.rounds.round import Round
from popproj.model.arrays import NATIVE, SEXES, Array

FOREIGN_BORN = slice(NATIVE + 1, None)
"""All birth groups but the first."""


def projected_years(round_: Round) -> range:
    return range(round_.spec["base_year"] + 1, round_.spec["horizon"] + 1)


def spread(table: pd.DataFrame, years: range, ages: range, groups: Sequence[str] = ()) -> Array:
    """A table's `value` as [year, group, sex, age]. An axis that the table has no column for has length 1.

    A row holds for its `age`, or from `age_from` to `age_to`, and likewise for years; ages without a row are zero.
    Between the years that a group has rows for, values run straight, and outside them they are held.
    """
    if "birth_group" in table:
        by_group = (table[table["birth_group"] == group].drop(columns="birth_group") for group in groups)
        return np.concatenate([spread(rows, years, ages) for rows in by_group], axis=1)
    first_year, last_year = _spans(table, "year", years)
    first_age, last_age = _spans(table, "age", ages)
    printed = np.union1d(first_year, last_year)
    cells = np.zeros((len(printed), 1, 2 if "sex" in table else 1, len(ages) if _has(table, "age") else 1))
    sexes = table["sex"].map(SEXES.index) if "sex" in table else [0] * len(table)
    for start, end, sex, young, old, value in zip(
        first_year, last_year, sexes, first_age - ages.start, last_age - ages.start, table["value"], strict=True
    ):
        cells[(printed >= start) & (printed <= end), 0, sex, young : old + 1] = value
    return np.tensordot(straight_lines(years, printed), cells, axes=1) if _has(table, "year") else cells[:1]


def _has(table: pd.DataFrame, name: str) -> bool:
    return name in table or f"{name}_from" in table


def _spans(table: pd.DataFrame, name: str, whole: range) -> tuple[Array, Array]:
    """Each row's first and last year or age. An empty limit is the axis's own."""
    rows = table.reindex(columns=[name, name] if name in table else [f"{name}_from", f"{name}_to"])
    return rows.iloc[:, 0].fillna(whole[0]).to_numpy(int), rows.iloc[:, 1].fillna(whole[-1]).to_numpy(int)


def straight_lines(at: Sequence[float] | Array, knots: Sequence[float] | Array) -> Array:
    """[place, knot]: the weights that join values at the knots by straight lines, and hold them beyond the ends."""
    return np.stack([np.interp(at, knots, unit) for unit in np.eye(len(knots))], axis=1)


def cells_of(rows: pd.DataFrame, groups: int, ages: range) -> Array:
    """[row, group, sex, age]: 1 for the cells that each row counts. `foreign` is all groups but the first."""
    chosen = np.zeros((len(rows), groups, 2, len(ages)))
    for row, (group, sex, first, last) in enumerate(
        zip(rows["birth_group"], rows["sex"], *_spans(rows, "age", ages), strict=True)
    ):
        in_groups = slice(None) if pd.isna(group) else slice(1, None) if group == "foreign" else slice(1)
        chosen[row, in_groups, slice(None) if pd.isna(sex) else SEXES.index(sex), first : last + 1] = 1
    return chosen


def with_total(profile: Array, total: Array, axis: int | tuple[int, ...] = -1) -> Array:
    """The profile, scaled so that it adds up to the total along the axes."""
    scaled: Array = profile * total / profile.sum(axis=axis, keepdims=True)
    return scaled

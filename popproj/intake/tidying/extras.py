"""Removing the dimensions that a projection has no use for: months, marital status and the like."""

import re

import numpy as np
import pandas as pd

from popproj.errors import InputError, Remedy
from popproj.intake.formats.cube import Dimension, group_numbers
from popproj.intake.notes import listing, quote, runs
from popproj.intake.tidying.figures import Legend, add_up, compare, has_any, keys, noise, only
from popproj.intake.vocabulary.labels import (
    MARITAL_STATUSES,
    fold,
    is_population_group,
    is_total,
    parse_marital_status,
    role_of_name,
)
from popproj.intake.vocabulary.measures import MEASURES, RATES, STOCKS
from popproj.text import Text

_ALTERNATIVES = re.compile(r"alternativ|scenario|variant|version|prognos|forecast|projection|\bunit\b|enhet")
_MOST_SEARCHED = 40


def whole_years(frame: pd.DataFrame, measure: str, legend: Legend) -> pd.DataFrame:
    """From months: December's population, or the sum of all twelve months' events."""
    if not frame["month"].any():
        return frame.drop(columns="month")
    months = frame.groupby("year")["month"]
    has_whole = months.transform("min") == 0
    wanted = frame["month"] == 0
    if measure == "population":
        wanted |= ~has_whole & (frame["month"] == 12)
    elif measure not in (*RATES, *STOCKS):
        wanted |= ~has_whole & (months.transform("nunique") == 12)
    name, left = MEASURES[measure], runs(set(frame["year"]) - set(frame["year"][wanted]))
    if not wanted.any():
        raise InputError(
            f"The table is by month and has no whole year of {name.en} ({left}). Export December for the "
            "population and all twelve months for events, or a table by year.",
            f"Tabellen är per månad och har inget helt år med {name.sv} ({left}). Exportera december för "
            "folkmängden och alla tolv månader för händelser, eller en tabell per år.",
        )
    legend.notes.add(
        "Months are made into years: December for the population, the sum of all twelve for events.",
        "Månader görs om till år: december för folkmängden, summan av alla tolv för händelser.",
    )
    if left:
        legend.notes.warn(f"incomplete years are left out: {left}.", f"ofullständiga år utelämnas: {left}.")
    return add_up(only(frame, wanted).drop(columns="month"))


def sum_over(frame: pd.DataFrame, key: str, measure: str, legend: Legend) -> pd.DataFrame:
    """Everyone in each cell, counted once, whatever totals and subtotals the dimension has."""
    dimension, notes = legend.extras[key], legend.notes
    category = frame[key].to_numpy()
    groups = group_numbers(frame, keys(frame, key))
    sizes = np.bincount(category, np.nan_to_num(frame["value"].to_numpy()))
    present = np.flatnonzero(np.bincount(category)).tolist()
    totals = [each for each in present if _is_total(dimension, each)]
    parts = [each for each in present if each not in set(totals)]
    name = quote(dimension.name) if dimension.name else listing(dimension.labels, 2)
    is_part = np.isin(category, parts)
    cannot_add = measure in RATES or _ALTERNATIVES.search(fold(dimension.name))

    if totals:
        is_whole = category == max(totals, key=lambda each: sizes[each])
        compared = compare(frame, groups, is_whole, is_part)
        if not parts or cannot_add or compared["disagrees"].any():
            if parts and not cannot_add:
                notes.warn(
                    f"the parts of {name} do not add up to its total, so the total is used.",
                    f"delarna av {name} går inte ihop med totalen, så totalen används.",
                )
            has_whole = has_any(frame, is_whole, keys(frame, key)) | bool(cannot_add)
            return add_up(only(frame, np.where(has_whole, is_whole, is_part)).drop(columns=key))
        needs_whole = np.isin(groups, groups[is_whole][compared["parts"].isna()])
        is_part = np.where(needs_whole, is_whole, is_part)
    elif cannot_add and groups.max() + 1 < len(frame):
        choices = {f"{dimension.name}={label}": Text(label, label) for label in (dimension.labels[i] for i in parts)}
        raise InputError(
            f"The figures cannot be added up over {name}. Export just one of its values or its total.",
            f"Talen går inte att summera över {name}. Exportera bara ett av värdena eller totalen.",
            remedy=Remedy(
                "select", Text(f"Which value of {name} to read", f"Vilket värde för {name} som ska läsas"), choices
            ),
        )
    else:
        subtotals = _subtotals(frame, key, groups, sorted(parts, key=lambda each: -sizes[each]), dimension)
        if subtotals:
            left = listing(dimension.labels[each] for each in subtotals)
            notes.warn(f"left out as sums of other values: {left}.", f"utelämnade som summor av andra värden: {left}.")
            parts = [each for each in parts if each not in subtotals]
            is_part = np.isin(category, parts)
        _warn_if_partial(dimension, name, parts, legend)
    shown = listing(dimension.labels[each] for each in parts)
    if len(parts) > 1:
        notes.add(f"Added together: {shown}.", f"Sammanräknade: {shown}.")
    return add_up(only(frame, is_part).drop(columns=key))


def _is_total(dimension: Dimension, position: int) -> bool:
    label = fold(dimension.labels[position])
    # "Foreign born, total" is not everyone.
    is_one_side = len(set(re.findall(r"utrikes|inrikes|foreign|\bswed\w+", label))) == 1 and "och" not in label
    return (is_total(label) and not is_one_side) or bool(dimension.codes and is_total(dimension.codes[position]))


def _subtotals(
    frame: pd.DataFrame, key: str, groups: np.ndarray, largest_first: list[int], dimension: Dimension
) -> list[int]:
    """The categories that are, in every cell, the sum of some smaller ones, though no label says so."""
    is_marital = all(parse_marital_status(dimension.labels[each]) is not None for each in largest_first)
    if is_marital or not 3 <= len(largest_first) <= _MOST_SEARCHED:
        return []
    sample = groups % (groups.max() // 2000 + 1) == 0
    table = frame[sample].assign(group=groups[sample]).pivot(index=["group", "year"], columns=key, values="value")
    table = table.reindex(columns=largest_first).dropna()
    figures, years = table.to_numpy(), table.reset_index()["year"]
    found: list[int] = []
    for column in reversed(range(len(largest_first) - 2)):
        whole = figures[:, column]
        smaller = figures[:, [i for i in range(column + 1, len(largest_first)) if largest_first[i] not in found]]
        allowed = noise(years, smaller.shape[1] + 1)
        if np.count_nonzero(whole > 3 * allowed) < 3:
            continue
        fitted = np.linalg.lstsq(smaller, whole)[0] > 0.5
        for chosen in (np.ones_like(fitted), fitted):
            if chosen.sum() > 1 and (np.abs(smaller[:, chosen].sum(axis=1) - whole) <= allowed).all():
                found.append(largest_first[column])
                break
    return found


def _warn_if_partial(dimension: Dimension, name: str, parts: list[int], legend: Legend) -> None:
    labels = [dimension.labels[each] for each in parts]
    statuses = {parse_marital_status(label) for label in labels}
    is_group = role_of_name(dimension.name) == "extra" or all(map(is_population_group, labels))
    if (None not in statuses and len(statuses) < MARITAL_STATUSES) or (is_group and len(labels) == 1):
        legend.notes.warn(
            f"the file has only {listing(labels)}, which is not everyone. Export all values of {name}, or none.",
            f"filen har bara {listing(labels)}, vilket inte är alla. Exportera alla värden för {name}, eller inga.",
        )
    elif len(labels) == 1:
        legend.notes.add(f"All figures are for {listing(labels)}.", f"Alla tal gäller {listing(labels)}.")
    elif not is_group:
        legend.notes.warn(
            f"{name} is an unfamiliar dimension. Its values are added up, which is right if each person is in one.",
            f"{name} är en okänd variabel. Dess värden summeras, vilket stämmer om varje person ingår i ett av dem.",
        )

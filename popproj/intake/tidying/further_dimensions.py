"""Removing the dimensions that a projection has no use for, such as marital status."""

import re

import numpy as np
import pandas as pd

from popproj.errors import InputError, Remedy
from popproj.intake.formats.cube import Dimension, group_numbers
from popproj.intake.notes import listing, quote
from popproj.intake.tidying.figures import Legend, add_up, compare, has_any, keys, noise, only
from popproj.intake.tidying.selection import ADD_UP
from popproj.intake.vocabulary.labels import (
    MARITAL_STATUSES,
    is_alternative,
    is_born_abroad,
    is_plain_total,
    is_population_group,
    is_total,
    names_alternatives,
    parse_marital_status,
    role_of_name,
    says_total,
)
from popproj.intake.vocabulary.measure_names import (
    INWARD,
    MEANS,
    MEASURES,
    MOVES,
    RATES,
    STOCKS,
    building_type,
    is_inward,
    measure_in_title,
    parse_content,
)
from popproj.intake.vocabulary.periods import find_period
from popproj.intake.vocabulary.spelling import fold
from popproj.text import Text

_TIMES = re.compile(
    r"veck|week|\buke\b|\bdag\b|\bday\b|datum|date\b|tidpunkt|tillfalle|sasong|arstid|season|termin|period"
    r"|matning|measurement|\bwave\b"
)
_VITAL = ("births", "deaths")
_MOST_SEARCHED = 40
_BEYOND_CHANCE = 50
_ALIKE = 1.1
"""Groups of people are seldom all within this ratio of one another, but counts of the same people are."""


def sum_over(frame: pd.DataFrame, key: str, measure: str, legend: Legend) -> pd.DataFrame:
    """Everyone in each cell, counted once, whatever totals and subtotals the dimension has."""
    dimension = legend.extras[key]
    notes = legend.notes
    category = frame[key].to_numpy()
    if (category < 0).all():
        return frame.drop(columns=key)
    frame = _own_events(frame, key, measure, legend)
    category = frame[key].to_numpy()
    groups = group_numbers(frame, keys(frame, key))
    sizes = np.bincount(category, np.abs(np.nan_to_num(frame["value"].to_numpy())))
    present = sorted(np.flatnonzero(np.bincount(category)).tolist(), key=lambda each: -sizes[each])
    name = quote(dimension.name) if dimension.name else listing(dimension.labels, 2)
    has_several = groups.max() + 1 < len(frame)
    whole = next((each for each in present if _is_plain_total(dimension, each)), None)

    if has_several and measure in (*STOCKS, "mean_population") and _is_time(dimension):
        raise _choose_one(dimension, name, [each for each in present if each != whole], may_add=False)
    if measure in RATES or _has_alternatives(dimension):
        if has_several and whole is None:
            raise _choose_one(dimension, name, present, may_add=measure not in RATES)
        if has_several or len(present) > 1:
            return (only(frame, category == whole) if has_several else frame).drop(columns=key)

    # A label only makes a category a candidate: "both parents born abroad" is no total. The figures decide.
    for candidate in [each for each in present if is_total(dimension.labels[each]) or each == whole][:_MOST_SEARCHED]:
        others = [each for each in present if each != candidate]
        for parts in (others, [each for each in others if not says_total(dimension.labels[each])]):
            is_whole = category == candidate
            is_part = np.isin(category, parts)
            compared = compare(frame, groups, is_whole, is_part)
            is_borne_out = len(parts) > 1 and compared["parts"].notna().any() and parts is others
            if (is_borne_out or candidate == whole) and not compared["disagrees"].any():
                needs_whole = np.isin(groups, groups[is_whole][compared["parts"].isna()])
                _note_sum(dimension, parts, legend)
                return add_up(only(frame, np.where(needs_whole, is_whole, is_part)).drop(columns=key))
    parts = [each for each in present if each != whole]
    if whole is not None:
        is_whole = category == whole
        totals = compare(frame, groups, is_whole, ~is_whole)
        largest = compare(frame, groups, is_whole, category == parts[0])
        if measure == "net_moves" or (largest["value"] - largest["parts"]).sum() >= 0:
            notes.warn(
                f"the parts of {name} do not add up to its total, so the total is used.",
                f"delarna av {name} går inte ihop med totalen, så totalen används.",
            )
            has_whole = has_any(frame, is_whole, keys(frame, key))
            return add_up(only(frame, has_whole == is_whole).drop(columns=key))
        legend.warn_of_gaps(totals)

    if subtotals := _subtotals(frame, key, groups, parts, dimension):
        left = listing(dimension.labels[each] for each in subtotals)
        notes.warn(f"left out as sums of other values: {left}.", f"utelämnade som summor av andra värden: {left}.")
        parts = [each for each in parts if each not in subtotals]
    if has_several and not dimension.is_summed and _may_overlap(dimension, parts, sizes, measure):
        raise _choose_one(dimension, name, present, may_add=True)
    _warn_if_partial(dimension, name, sorted(parts), measure, legend)
    _note_sum(dimension, parts, legend)
    return add_up(only(frame, np.isin(category, parts)).drop(columns=key))


def _own_events(frame: pd.DataFrame, key: str, measure: str, legend: Legend) -> pd.DataFrame:
    """Where the labels name moves both in and out, or both births and deaths, only the measure's own are added up."""
    labels = legend.extras[key].labels
    if len(labels) > _MOST_SEARCHED or measure not in (*MOVES, *_VITAL):
        return frame
    is_move = measure in MOVES
    kinds = [is_inward(label) if is_move else measure_in_title(label) for label in labels]
    own = measure in INWARD if is_move else measure
    is_own = np.array([kind == own for kind in kinds])[frame[key].to_numpy()]
    if not set((True, False) if is_move else _VITAL) <= set(kinds) or not is_own.any():
        return frame
    name = MEASURES[measure]
    left = listing(label for label, kind in zip(labels, kinds, strict=True) if kind != own)
    legend.notes.warn(
        f"left out, since they are not {name.en}: {left}.", f"utelämnade, eftersom de inte är {name.sv}: {left}."
    )
    return only(frame, is_own)


def _is_plain_total(dimension: Dimension, position: int) -> bool:
    texts = [dimension.labels[position], *([dimension.codes[position]] if dimension.codes else [])]
    return any(is_plain_total(text, dimension.name) for text in texts)


def _is_time(dimension: Dimension) -> bool:
    dated = [find_period(label)[0] or re.fullmatch(r"[vw]\.? ?\d\d?", fold(label)) for label in dimension.labels[:60]]
    is_of_birth = re.search(
        r"fod|birth|born|invandr|immigr|kohort|cohort", fold(f"{dimension.name} {dimension.labels[0]}")
    )
    return not is_of_birth and (bool(_TIMES.search(fold(dimension.name))) or 2 * sum(map(bool, dated)) > len(dated))


def _has_alternatives(dimension: Dimension) -> bool:
    is_said = names_alternatives(dimension.name) or any(map(is_alternative, dimension.labels[:_MOST_SEARCHED]))
    return is_said and not dimension.is_summed


def _may_overlap(dimension: Dimension, parts: list[int], sizes: np.ndarray, measure: str) -> bool:
    """Whether one is called a total that the figures do not explain, or all look like counts of the same people."""
    labels = [dimension.labels[each] for each in parts]
    if len(parts) < 2:
        return False
    is_two_sided = len(labels) == 2 and set(map(is_born_abroad, labels)) == {True, False}
    if any(map(says_total, labels)) and not (all(map(says_total, labels)) or is_two_sided):
        return True
    is_known = role_of_name(dimension.name) == "extra" or all(map(is_population_group, labels))
    return not is_known and measure in (*STOCKS, *MEANS) and 0 < sizes[parts].max() <= _ALIKE * sizes[parts].min()


def _choose_one(dimension: Dimension, name: str, among: list[int], may_add: bool) -> InputError:
    labels = [dimension.labels[each] for each in sorted(among)]
    choices = {f"{dimension.name}={label}": Text(label, label) for label in labels}
    if may_add and dimension.name:
        choices[f"{dimension.name}={ADD_UP}"] = Text("Add them up", "Summera dem")
    return InputError(
        f"The figures cannot be added up over {name}, whose values may count the same people. Export just one of "
        "its values or its total.",
        f"Talen går inte att summera över {name}, vars värden kan avse samma personer. Exportera bara ett av "
        "värdena eller totalen.",
        remedy=Remedy(
            "select", Text(f"Which value of {name} to read", f"Vilket värde för {name} som ska läsas"), choices
        ),
    )


def _note_sum(dimension: Dimension, parts: list[int], legend: Legend) -> None:
    if len(parts) > 1:
        shown = listing(dimension.labels[each] for each in sorted(parts))
        legend.notes.add(f"Added together: {shown}.", f"Sammanräknade: {shown}.")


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
    figures = table.to_numpy()
    years = table.reset_index()["year"]
    found: list[int] = []
    for column in reversed(range(len(largest_first) - 2)):
        whole = figures[:, column]
        smaller = figures[:, [i for i in range(column + 1, len(largest_first)) if largest_first[i] not in found]]
        allowed = noise(years, smaller.shape[1] + 1)
        # In a table of a few cells, only a sizeable and exact sum of all the others is beyond chance.
        if np.count_nonzero(whole > 3 * allowed) < 3 and not says_total(dimension.labels[largest_first[column]]):
            if whole.sum() >= _BEYOND_CHANCE and np.array_equal(smaller.sum(axis=1), whole):
                found.append(largest_first[column])
            continue
        fitted = np.linalg.lstsq(smaller, whole)[0] > 0.5
        for chosen in (np.ones_like(fitted), fitted):
            if len(whole) and chosen.sum() > 1 and (np.abs(smaller[:, chosen].sum(axis=1) - whole) <= allowed).all():
                found.append(largest_first[column])
                break
    return found


def _warn_if_partial(dimension: Dimension, name: str, parts: list[int], measure: str, legend: Legend) -> None:
    labels = [dimension.labels[each] for each in parts]
    statuses = {parse_marital_status(label) for label in labels}
    is_group = role_of_name(dimension.name) == "extra" or all(map(is_population_group, labels))
    is_group = is_group or all(map(building_type, labels))
    is_kind_of_move = measure in MOVES and not names_alternatives(dimension.name) and not is_alternative(labels[0])
    is_kind_of_move = is_kind_of_move and not parse_content(labels[0])  # A heading such as "value" names no kind.
    if (None not in statuses and len(statuses) < MARITAL_STATUSES) or (
        (is_group or is_kind_of_move) and len(labels) == 1
    ):
        legend.notes.warn(
            f"the file has only {listing(labels)}, which is not everyone. Export all values of {name}, or none.",
            f"filen har bara {listing(labels)}, vilket inte är alla. Exportera alla värden för {name}, eller inga.",
        )
    elif len(labels) == 1:
        legend.notes.add(f"All figures are for {listing(labels)}.", f"Alla tal gäller {listing(labels)}.")
    elif not (is_group or dimension.is_summed):
        legend.notes.warn(
            f"{name} is an unfamiliar dimension. Its values are added up, which is right if each person is in one.",
            f"{name} är en okänd variabel. Dess värden summeras, vilket stämmer om varje person ingår i ett av dem.",
        )

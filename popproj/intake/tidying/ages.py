"""Choosing, among single ages, bands and totals, a set that counts each person once."""

import numpy as np
import pandas as pd

from popproj.errors import InputError
from popproj.intake.formats.cube import group_numbers
from popproj.intake.notes import runs
from popproj.intake.tidying.figures import (
    Legend,
    Mask,
    add_up,
    age_text,
    compare,
    has_any,
    is_measure,
    keys,
    noise,
    only,
)
from popproj.intake.vocabulary.labels import ABOVE_THE_REST, ALL_AGES, BOTH, OLDEST, OPEN, UNKNOWN_AGE, Age
from popproj.intake.vocabulary.measure_names import BY_MOTHER, RATES

_YOUNGEST_OPEN_AGE = 80  # A band such as 65+ is a summary, never the top of a table by single age.


def place_open_ended_class(frame: pd.DataFrame, legend: Legend) -> pd.DataFrame:
    """A class that is only called open-ended begins above the highest age that has a figure.

    Where that age differs between regions or years, the lowest serves for all.
    """
    if ABOVE_THE_REST not in legend.ages:
        return frame
    highs = np.array([age.high if age.high < OPEN else -1 for age in legend.ages])[frame["age"].to_numpy()]
    known = frame["value"].notna().to_numpy()
    groups = group_numbers(frame, ["measure", "region", "year"])
    is_open = _rows(frame, legend, [ABOVE_THE_REST])
    ends = pd.Series(np.where(known, highs, -1)).groupby(groups).transform("max")[is_open & known]
    if ends.empty:
        return only(frame, ~is_open)
    top = Age(int(ends.min()) + 1, OPEN)
    legend.notes.add(
        f"The open-ended class is read as {age_text(top)}.", f"Den öppna åldersklassen läses som {age_text(top)}."
    )
    single = [age for age in legend.ages if top.low <= age.low == age.high]
    is_joined = _rows(frame, legend, single)
    # A row that already has this open age holds the same people.
    is_repeated = _rows(frame, legend, [top]) & has_any(frame, is_open, keys(frame, "age"))
    return add_up(_relabelled(only(frame, (known | ~is_joined) & ~is_repeated), legend, single, top))


def merge_open_ages(frame: pd.DataFrame, legend: Legend) -> pd.DataFrame:
    """Where 100+ and the ages above 100 each hold people that the other lacks, keep 100+ for all.

    That happens in tables joined from several of SCB's, which end at different ages.
    """
    for top in sorted(age for age in legend.ages if _YOUNGEST_OPEN_AGE <= age.low < age.high == OPEN):
        finer = _disjoint([age for age in legend.ages if age != top and top.low <= age.low < OPEN])
        if not finer:
            continue
        groups = group_numbers(frame, keys(frame, "age"))
        is_top = _rows(frame, legend, [top])
        is_finer = _rows(frame, legend, finer)
        compared = compare(frame, groups, is_top, is_finer)
        either_empty = (compared["value"] == 0) | (compared["parts"] == 0)
        if finer[-1].high == OPEN and not (compared["disagrees"] & either_empty).any():
            continue
        if is_measure(frame, *RATES).any():
            continue
        legend.notes.add(
            f"Ages from {top.low} are joined as {age_text(top)}.",
            f"Åldrar från {top.low} slås ihop till {age_text(top)}.",
        )
        top_serves = np.isin(groups, groups[is_top][~((compared["parts"] > 0) & ~(compared["value"] > 0))])
        is_within = _rows(frame, legend, [age for age in legend.ages if age.low >= top.low])
        frame = only(frame, ~is_within | np.where(top_serves, is_top, is_finer))
        return add_up(_relabelled(frame, legend, finer, top))
    return frame


def choose_ages(frame: pd.DataFrame, measure: str, keep_bands: bool, legend: Legend) -> pd.DataFrame:
    """The finest ages that do not overlap. The others are checked against them and left out."""
    present = [legend.ages[each] for each in np.unique(frame["age"].to_numpy()).tolist()]
    chosen = _disjoint([age for age in present if age not in (ALL_AGES, UNKNOWN_AGE)])
    if not chosen:
        return only(frame, _rows(frame, legend, [ALL_AGES])) if ALL_AGES in present else frame
    if keep_bands and measure not in RATES:
        frame, chosen = _with_everyone(frame, present, chosen, legend)
        present = [legend.ages[each] for each in np.unique(frame["age"].to_numpy()).tolist()]
    if summaries := [age for age in present if age not in (*chosen, UNKNOWN_AGE)]:
        frame = _without_summaries(frame, summaries, chosen, measure, legend)

    if measure in BY_MOTHER:
        frame, chosen = _by_mother(frame, chosen, legend)
    bands = [age for age in chosen if age.low < age.high < OPEN]
    if bands and bands[0].low >= _YOUNGEST_OPEN_AGE and chosen[-1].high == OPEN and measure not in RATES:
        top = Age(bands[0].low, OPEN)
        _warn_of_missing(chosen, measure, legend)
        legend.notes.add(
            f"Single ages end at {top.low - 1}; the bands above are joined as {age_text(top)}.",
            f"Ettårsklasserna slutar vid {top.low - 1}; grupperna däröver slås ihop till {age_text(top)}.",
        )
        return add_up(_relabelled(frame, legend, [age for age in chosen if age.low >= top.low], top))
    if bands and not keep_bands:
        shown = ", ".join(map(age_text, bands[:3])) + (", …" if len(bands) > 3 else "")
        raise InputError(
            f"The ages are in bands ({shown}), but single years of age are needed. Export the table with "
            "1-year age classes.",
            f"Åldrarna är i grupper ({shown}), men ettårsklasser behövs. Exportera tabellen med 1-årsklasser.",
        )
    _warn_of_missing(chosen, measure, legend)
    return frame


def _disjoint(ages: list[Age]) -> list[Age]:
    """Narrow ones first, leaving out whatever overlaps those already taken. In order of age."""
    chosen: list[Age] = []
    for age in sorted(ages, key=lambda age: (age.high - age.low, age.low)):
        if all(age.high < other.low or other.high < age.low for other in chosen):
            chosen.append(age)
    return sorted(chosen)


def _with_everyone(
    frame: pd.DataFrame, present: list[Age], finest: list[Age], legend: Legend
) -> tuple[pd.DataFrame, list[Age]]:
    """Where the finest groups leave people out, as 1–5 and 80+ do beside 0–19 and 65+, wider ones serve."""
    ages = [age for age in present if age not in (ALL_AGES, UNKNOWN_AGE)]
    if len(ages) == len(finest):
        return frame, finest
    widest = _widest_cover(ages)
    is_finest = _rows(frame, legend, finest)
    is_widest = _rows(frame, legend, widest)
    lost = frame["value"][is_widest].sum() - frame["value"][is_finest].sum()
    allowed = noise(frame["year"].nlargest(1), int((is_finest != is_widest).sum()))[0]
    if lost <= allowed:
        return frame, finest
    inner = [age for age in ages if any(_cuts(age, other) for other in widest)]
    # A year that has only the inner groups keeps them, so that their loss is told of.
    is_inner = _rows(frame, legend, inner) & has_any(frame, is_widest, ["region", "year"])
    shown = ", ".join(map(age_text, sorted(inner)[:6])) + (", …" if len(inner) > 6 else "")
    legend.notes.add(
        f"Ages that overlap the groups that hold everyone are left out: {shown}.",
        f"Åldrar som överlappar de grupper som omfattar alla utelämnas: {shown}.",
    )
    return only(frame, ~is_inner), widest


def _cuts(age: Age, other: Age) -> bool:
    """Whether a group holds some of the other's ages, but not all."""
    overlaps = age.low <= other.high and other.low <= age.high
    return overlaps and not (age.low <= other.low and other.high <= age.high)


def _widest_cover(ages: list[Age]) -> list[Age]:
    """The groups that do not overlap and cover the most ages, and of such sets the one with the most groups."""

    def merit(cover: list[Age]) -> tuple[int, int]:
        return sum(min(age.high, OLDEST) - age.low + 1 for age in cover), len(cover)

    best_up_to: dict[int, list[Age]] = {-1: []}
    for age in sorted(ages, key=lambda age: age.high):
        below = best_up_to[max(end for end in best_up_to if end < age.low)]
        best_up_to[age.high] = max(best_up_to[max(best_up_to)], [*below, age], key=merit)
    return best_up_to[max(best_up_to)]


def _rows(frame: pd.DataFrame, legend: Legend, ages: list[Age]) -> Mask:
    wanted = set(ages)
    return np.array([age in wanted for age in legend.ages])[frame["age"].to_numpy()]


def _relabelled(frame: pd.DataFrame, legend: Legend, ages: list[Age], new: Age) -> pd.DataFrame:
    if new not in legend.ages:
        legend.ages.append(new)
    return frame.assign(age=np.where(_rows(frame, legend, ages), np.int16(legend.ages.index(new)), frame["age"]))


def _without_summaries(
    frame: pd.DataFrame, summaries: list[Age], chosen: list[Age], measure: str, legend: Legend
) -> pd.DataFrame:
    is_chosen = _rows(frame, legend, [*chosen, UNKNOWN_AGE])
    has_ages = has_any(frame, is_chosen, ["region", "year"])
    if measure not in RATES:
        groups = group_numbers(frame, keys(frame, "age"))
        wrong = []
        for summary in summaries:
            within = [age for age in chosen if summary.low <= age.low and age.high <= summary.high]
            is_part = is_chosen if summary == ALL_AGES else _rows(frame, legend, within)
            is_summary = _rows(frame, legend, [summary]) & (has_ages | (summary != ALL_AGES))
            compared = compare(frame, groups, is_summary, is_part)
            # A band with no single ages beside it would otherwise vanish unnoticed.
            alone = ~np.isin(groups[is_summary], groups[is_part]) & (compared["value"] > 0)
            alone &= (compared["sex"] != BOTH) | ~has_ages[is_summary]
            compared = compared.assign(parts=compared["parts"].mask(alone, 0), disagrees=compared["disagrees"] | alone)
            wrong.append(compared[compared["disagrees"]])
        legend.warn_of_gaps(pd.concat(wrong))
    legend.notes.add(
        "Totals and bands of ages are left out where the file has finer ages.",
        "Ålderstotaler och åldersgrupper utelämnas där filen har finare åldrar.",
    )
    return only(frame, is_chosen | (_rows(frame, legend, [ALL_AGES]) & ~has_ages))


def _by_mother(frame: pd.DataFrame, chosen: list[Age], legend: Legend) -> tuple[pd.DataFrame, list[Age]]:
    first = chosen[0]
    if first.low == 0 and 10 <= first.high < 20:
        # "-14 years": the few mothers below the age are counted at it, as SCB does.
        youngest = Age(first.high, first.high)
        return _relabelled(frame, legend, [first], youngest), [youngest, *chosen[1:]]
    newborn = _rows(frame, legend, [Age(0, 0)])
    if frame["value"][newborn].sum() > 0 and not frame["value"][~newborn].sum():
        legend.notes.add(
            "All births stand at age 0, so the mothers' ages are not known.",
            "Alla födda står på 0 år, så mödrarnas ålder är okänd.",
        )
        return _relabelled(only(frame, newborn), legend, [first], ALL_AGES), []
    return frame, chosen


def _warn_of_missing(chosen: list[Age], measure: str, legend: Legend) -> None:
    if not chosen:
        return
    covered = {year for age in chosen for year in range(age.low, min(age.high, chosen[-1].low) + 1)}
    first = chosen[0].low if measure in BY_MOTHER else 0
    if missing := runs(set(range(first, chosen[-1].low)) - covered):
        legend.notes.warn(f"these ages are missing: {missing}.", f"dessa åldrar saknas: {missing}.")
    if measure not in BY_MOTHER and chosen[-1].high < 100:
        legend.notes.warn(
            f"the ages end at {chosen[-1].high}, with no group for those older, such as 100+.",
            f"åldrarna slutar vid {chosen[-1].high}, utan någon grupp för de äldre, som 100+.",
        )

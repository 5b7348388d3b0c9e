"""A table's figures with their labels understood, and the sums and comparisons made on them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from popproj.intake.formats.cube import Cube, Dimension, Index, first_rows, group_numbers
from popproj.intake.noise import FIRST_NOISY_YEAR, MOST_IN_A_CELL
from popproj.intake.notes import Notes, quote
from popproj.intake.vocabulary.labels import ALL_AGES, OPEN, UNKNOWN_AGE, Age
from popproj.intake.vocabulary.measure_names import MEASURES
from popproj.intake.vocabulary.regions import Region
from popproj.text import Text

Mask = NDArray[np.bool_]

_ROUNDING = 0.5
_NOT_KEYS = ("value", "cell", "terms")
_SEXES = (Text("women", "kvinnor"), Text("men", "män"), Text("both sexes", "båda könen"))


@dataclass(frozen=True)
class Legend:
    """What the whole numbers in a frame of figures stand for.

    The frame has the keys `measure` (a position in MEASURES), `region`, `sex`, `age`, `year`, `month` (a `span`)
    and one for each extra dimension; `value`; `cell`, the figure's number in the cube; and `terms`, how many of
    the file's figures were added to make it.
    """

    cube: Cube
    regions: list[Region]
    ages: list[Age]
    extras: dict[str, Dimension]
    notes: Notes

    def describe(self, row: "pd.Series[Any]") -> Text:
        """A cell in words, such as `population, "0583 Motala", women, age 5, 2024`."""
        region = self.regions[int(row["region"])].label
        age = self.ages[int(row["age"])]
        parts = [measure_name(row), _SEXES[int(row["sex"])], Text(*[str(int(row["year"]))] * 2)]
        if age not in (ALL_AGES, UNKNOWN_AGE):
            parts.insert(2, Text(f"age {age_text(age)}", f"{age_text(age)} år"))
        if region:
            parts.insert(1, Text(quote(region), quote(region)))
        return Text(*(", ".join(texts) for texts in zip(*parts, strict=True)))

    def warn_of_gaps(self, totals: pd.DataFrame) -> None:
        """Tell of the totals, as `compare` gives them, that their parts do not add up to."""
        wrong = totals[totals["disagrees"]]
        if len(wrong):
            worst = wrong.iloc[int((wrong["value"] - wrong["parts"]).abs().argmax())]
            what = self.describe(worst)
            where = self.cube.place(int(worst["cell"]))
            total = f"{worst['value']:.10g}"
            parts = f"{worst['parts']:.10g}"
            self.notes.warn(
                f"totals that differ from their parts by more than SCB's noise: {len(wrong)}. The worst is "
                f"{what.en} ({where.en}): {total}, but the parts make {parts}. The parts are used.",
                f"summor som avviker från sina delar mer än SCB:s brus förklarar: {len(wrong)}. Störst är "
                f"{what.sv} ({where.sv}): {total}, men delarna ger {parts}. Delarna används.",
            )


def measure_name(row: "pd.Series[Any]") -> Text:
    return list(MEASURES.values())[int(row["measure"])]


def measure_number(measure: str) -> np.int8:
    return np.int8(list(MEASURES).index(measure))


def is_measure(frame: pd.DataFrame, *measures: str) -> Mask:
    return np.array([measure in measures for measure in MEASURES])[frame["measure"].to_numpy()]


def span(first_month: int, last_month: int) -> int:
    """Some months of a year as one number, which is 0 for the whole year."""
    return 16 * first_month + last_month


def months_of(spans: Index) -> tuple[Index, Index]:
    """The first and the last month of each `span`."""
    return spans // 16, spans % 16


def age_text(age: Age) -> str:
    return str(age.low) if age.low == age.high else f"{age.low}+" if age.high == OPEN else f"{age.low}–{age.high}"


def keys(frame: pd.DataFrame, *without: str) -> list[str]:
    return [column for column in frame.columns if column not in (*_NOT_KEYS, *without)]


def only(frame: pd.DataFrame, wanted: "Mask | pd.Series[bool]") -> pd.DataFrame:
    """These rows, without the cost of a copy when they are all of them."""
    return frame if wanted.all() else frame[wanted].reset_index(drop=True)


def add_up(frame: pd.DataFrame) -> pd.DataFrame:
    """Merge the rows that have the same keys. A sum with a missing part is missing."""
    groups = group_numbers(frame, keys(frame))
    value, terms = (np.bincount(groups, frame[column].to_numpy()) for column in ("value", "terms"))
    return frame.take(first_rows(groups)).reset_index(drop=True).assign(value=value, terms=terms.astype(np.float32))


def noise(years: "pd.Series[Any]", terms: NDArray[Any] | int) -> NDArray[np.float64]:
    """How far this many figures may stray in all. Independent errors grow as the root of their number."""
    each = np.where(years.to_numpy() >= FIRST_NOISY_YEAR, MOST_IN_A_CELL, _ROUNDING)
    return np.asarray(each * np.minimum(terms, 2.7 * np.sqrt(terms)), np.float64)


def compare(frame: pd.DataFrame, groups: NDArray[Any], is_total: Mask, is_part: Mask) -> pd.DataFrame:
    """The total rows, with `parts` (their group's sum, NaN if it has none) and whether that `disagrees`."""
    size = int(groups.max(initial=-1)) + 1
    sums, terms = (
        np.bincount(groups[is_part], frame[column].to_numpy()[is_part], size)[groups[is_total]]
        for column in ("value", "terms")
    )
    totals = frame[is_total]
    parts = np.where(terms > 0, sums, np.nan)
    allowed = noise(totals["year"], terms + totals["terms"].to_numpy())
    return totals.assign(parts=parts, disagrees=np.abs(totals["value"].to_numpy() - parts) > allowed)


def has_any(frame: pd.DataFrame, rows: Mask, among: Sequence[str]) -> Mask:
    """For each row, whether one of these rows agrees with it in the given keys and has a figure."""
    groups = group_numbers(frame, among)
    found = np.zeros(len(frame), np.bool_)
    found[groups[rows & frame["value"].notna().to_numpy()]] = True
    return found[groups]

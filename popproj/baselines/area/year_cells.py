"""One year's rows of an area's population, as an array by sex and single age."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from popproj.baselines.area.nation import AGES
from popproj.errors import InputError
from popproj.intake.notes import listing, runs
from popproj.methods.age_splitting import split
from popproj.model.arrays import MEN, SEXES, TINY, Array
from popproj.text import Text

_LOWEST_OPEN_AGE = 80
"""With single ages up to this, a file counts as being by single age."""
_FEWEST_GROUPS = 3
_FEW = 5
"""A cell that the file lacks is taken as empty if the nation's age structure would put fewer persons in it."""
_SEX_NAMES = (Text("women", "kvinnor"), Text("men", "män"))


class Cells(NamedTuple):
    """The columns of the population's rows. As arrays they are many times quicker to take a year from."""

    year: NDArray[np.int_]
    sex: NDArray[np.object_]
    low: NDArray[np.int_]
    high: NDArray[np.int_]
    value: Array

    @classmethod
    def of(cls, rows: pd.DataFrame) -> "Cells":
        return cls(*(rows[column].to_numpy() for column in cls._fields))

    def in_year(self, year: int) -> "Cells":
        chosen = (self.year == year) & ~np.isnan(self.value)
        return Cells(*(column[chosen] for column in self))

    @property
    def is_grouped(self) -> bool:
        return bool(((self.low < self.high) & (self.low < _LOWEST_OPEN_AGE)).any())

    @property
    def is_by_sex(self) -> bool:
        return bool((self.sex != "").all())


class Counted(NamedTuple):
    population: Array
    """[sex, age]"""
    has_gaps: bool
    """Whether any cell without a figure was taken as empty."""


def population_in(rows: pd.DataFrame, year: int, national: Array) -> Array:
    """[sex, age] in one year, which must be complete and by sex and single age, since it is taken as observed."""
    cells = Cells.of(rows).in_year(year)
    found: Counted | Text = Text(
        f"is not divided by sex and by single years of age up to at least {_LOWEST_OPEN_AGE}. "
        "Export the table with women and men apart, and with 1-year age classes.",
        f"är inte uppdelad efter kön och ettårsklasser upp till minst {_LOWEST_OPEN_AGE} år. "
        "Exportera tabellen med kvinnor och män för sig, och med 1-årsklasser.",
    )
    if cells.is_by_sex and not cells.is_grouped and (cells.low >= 0).any():
        found = counted_in(cells, national)
    if isinstance(found, Text):
        raise refusal(rows, year, found)
    return found.population


def refusal(rows: pd.DataFrame, year: int, fault: Text) -> InputError:
    files = listing(rows["file"][rows["year"] == year])
    return InputError(f"{files}: the population of {year} {fault.en}", f"{files}: folkmängden {year} {fault.sv}")


def counted_in(cells: Cells, national: Array) -> Counted | Text:
    """One year's population, or else what is wrong with it. `national` divides age groups, and the sexes if needed."""
    if len(np.unique(cells.low[cells.low >= 0])) < _FEWEST_GROUPS:
        return Text(
            "is not divided by age. Export the table with 1-year age classes, or with the finest age groups it has.",
            "är inte uppdelad efter ålder. Exportera tabellen med ettårsklasser, eller med de finaste åldersgrupper "
            "som den har.",
        )
    patterns = national if cells.is_by_sex else national.sum(axis=0, keepdims=True)
    rows = (cells.sex == SEXES[MEN]).astype(int) * cells.is_by_sex
    population = np.zeros_like(patterns)
    given = np.zeros(patterns.shape, bool)
    for row, pattern in enumerate(patterns):
        own = Cells(*(column[(rows == row) & (cells.low >= 0)] for column in cells))
        population[row], given[row] = _single_ages(own, pattern)
    lacking = ~given & (patterns * population.sum() / patterns[given].sum() >= _FEW)
    for row, who in enumerate(_SEX_NAMES if cells.is_by_sex else [Text("those", "personer")]):
        if not given[row].any():
            return Text(
                f"has no {who.en}. Export the table with both women and men.",
                f"saknar {who.sv}. Exportera tabellen med både kvinnor och män.",
            )
        if ages := runs(AGES[lacking[row]].tolist()):
            return Text(
                f"has no figure for {who.en} aged {ages}. Export all ages, or choose another base year.",
                f"saknar tal för {who.sv} i åldern {ages}. Exportera alla åldrar, eller välj ett annat basår.",
            )
    if not cells.is_by_sex:
        population = population * national / (patterns + TINY)
    # Those of unknown age are spread over the known ages.
    return Counted(population * cells.value.sum() / max(population.sum(), 1e-9), not given.all())


def _single_ages(cells: Cells, pattern: Array) -> tuple[Array, NDArray[np.bool_]]:
    """[age]: the persons, and whether the rows cover the age."""
    covers = (cells.low[:, None] <= AGES) & (cells.high[:, None] >= AGES)
    given = np.asarray(covers.any(axis=0))
    if cells.is_grouped:
        lows, group = np.unique(np.where(given, cells.low[covers.argmax(axis=0)], AGES), return_inverse=True)
        counts = np.bincount(np.searchsorted(lows, cells.low), cells.value, len(lows)).astype(float)
        return split(counts, group, pattern), given
    weights = covers * (pattern + TINY)
    return cells.value @ (weights / weights.sum(axis=1, keepdims=True)), given

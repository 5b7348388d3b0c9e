"""The pace at which death rates fall, from deaths and population by sex, age and year."""

from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from popproj.errors import InputError
from popproj.intake import COMMAND_LINE_LIMITS, Limits, Table, read_table
from popproj.intake.notes import runs
from popproj.methods.mortality_trend import Method, estimate_pace
from popproj.model.arrays import SEXES, Array
from popproj.scenarios.advanced.setting import Setting, Value
from popproj.text import Text

USUAL_YEARS, FIRST_AGE, LAST_AGE = 27, 50, 100
"""As in SCB's projection of 2012: 1985–2011, and Lee-Carter for the ages 50–100."""
HELP = Text(
    "Deaths and population by sex, single age and year, as SCB exports them. By default the last 27 years are used. "
    "Younger ages than those chosen share one simple trend.",
    "Döda och folkmängd efter kön, ettårsklass och år, som SCB exporterar dem. Som standard används de senaste 27 "
    "åren. Yngre åldrar än de valda får en gemensam enkel trend.",
)
FILE_LABELS = {"deaths": Text("Deaths", "Döda"), "population": Text("Population", "Folkmängd")}
METHOD_LABELS = {"lee-carter": Text("Lee-Carter", "Lee-Carter"), "trend": Text("Trend", "Trend")}
CHOICE_LABELS = {
    "method": Text("Method", "Metod"),
    "first_year": Text("From year", "Från år"),
    "last_year": Text("To year", "Till år"),
    "first_age": Text("From age", "Från ålder"),
    "last_age": Text("To age", "Till ålder"),
    "region": Text("Region, if several", "Region, om flera"),
}
"""For each field of `Choices`."""


class Choices(NamedTuple):
    method: Method = "lee-carter"
    first_year: int | None = None
    last_year: int | None = None
    first_age: int = FIRST_AGE
    last_age: int = LAST_AGE
    region: str = ""


def read_counts(kind: str, source: Path | bytes, name: str, limits: Limits = COMMAND_LINE_LIMITS) -> Table:
    """`kind` is `deaths` or `population`, which may be that of 31 December or the year's mean."""
    try:
        return read_table(source, name=name, measure=kind, limits=limits)
    except InputError:
        if kind == "population":
            with suppress(InputError):
                return read_table(source, name=name, measure="mean_population", limits=limits)
        raise


def pace_settings(deaths: Table, population: Table, choices: Choices, name: str) -> dict[str, Value]:
    """`name` is the files', for the note of where the pace came from."""
    died = _cells(deaths, ("deaths",), choices.region)
    people = _cells(population, ("mean_population", "population"), choices.region)
    is_mean = people["measure"].iloc[0] == "mean_population"
    usable = sorted(set(died["year"]) & set(people["year"]) & set(people["year"] + (not is_mean)))
    last = choices.last_year or max(usable, default=0)
    first = choices.first_year or max(min(usable, default=0), last + 1 - USUAL_YEARS)
    if first > last or not set(range(first, last + 1)) <= set(usable):
        have = runs(usable) if usable else "–"
        raise InputError(
            f"The base period must lie within the years that both files cover: {have}.",
            f"Basperioden måste ligga inom de år som båda filerna täcker: {have}.",
        )
    # An open age group grows older over the years, which would pass for a slower fall.
    oldest = min(int(cells["age"].max()) for cells in (died, people)) - 1
    first_age = choices.first_age
    last_age = min(choices.last_age, oldest)
    if not 0 <= first_age <= last_age - 9:
        raise InputError(
            f"Choose at least ten ages, up to {oldest}, the files' last single age.",
            f"Välj minst tio åldrar, högst {oldest}, som är filernas sista ettårsklass.",
        )
    years = range(first, last + 1)
    exposure = _grid(people, years, last_age, complete=True)
    if not is_mean:  # SCB's mean of a cohort at the year's two ends
        before = _grid(people, range(first - 1, last), last_age, complete=True)
        exposure = (exposure + np.pad(before[:, :-1], [(0, 0), (1, 0), (0, 0)])) / 2
    counts = _grid(died, years, last_age, complete=False, missing=deaths.missing)
    if not 0.001 < counts.sum() / max(exposure.sum(), 1) < 0.1:
        raise InputError(
            "The deaths do not fit the population. See that both files count persons, in the same area.",
            "De döda passar inte folkmängden. Se till att båda filerna räknar personer, i samma område.",
        )
    pace = 100 * estimate_pace(counts, exposure, choices.method, first_age, last_age)
    note = f"{METHOD_LABELS[choices.method].en}, {first}–{last}, {first_age}–{last_age}: {choices.region} {name}"
    by_age = {f"pace-{sex}": tuple(enumerate(row.round(2).tolist())) for sex, row in zip(SEXES, pace, strict=True)}
    return {**by_age, "pace-source": Setting.note(note)}


def _cells(table: Table, measures: tuple[str, ...], region: str) -> pd.DataFrame:
    cells = table.cells
    if len(table.regions) > 1:
        if not region:
            raise InputError(
                f"A file has {len(table.regions)} regions. Name one of them.",
                f"En fil har {len(table.regions)} regioner. Ange en av dem.",
            )
        cells = cells[cells["region"] == table.find_region(region).label]
    measure = next((measure for measure in measures if measure in set(cells["measure"])), None)
    cells = cells[(cells["measure"] == measure) & cells["age"].notna() & cells["sex"].isin(SEXES)]
    if set(cells["sex"]) != set(SEXES):
        raise InputError(
            "Both the deaths and the population are needed for women and for men, by single age.",
            "Både döda och folkmängd behövs för kvinnor och för män, i ettårsklasser.",
        )
    return cells


def _grid(
    cells: pd.DataFrame, years: range, last_age: int, complete: bool, missing: pd.DataFrame | None = None
) -> Array:
    """[sex, age, year]. Unless it must be `complete`, a cell without a row had nobody, if it is not `missing`."""
    keys = ["sex", "age", "year"]
    index = pd.MultiIndex.from_product([SEXES, range(last_age + 1), years], names=keys)
    values = cells.astype({"age": int}).groupby(keys)["value"].sum().reindex(index)
    unknown = values.isna().to_numpy(copy=True)
    if not complete and missing is not None:
        stated = missing[missing["measure"].isin(cells["measure"]) & missing["region"].isin(cells["region"])]
        # A whole age without a row was not exported.
        absent = values.groupby(["sex", "age"]).transform("count").eq(0) & (index.get_level_values("age") >= 50)
        unknown &= index.isin(list(stated[keys].itertuples(index=False, name=None))) | absent.to_numpy()
    if unknown.any():
        sex, age, year = index[int(unknown.argmax())]
        raise InputError(
            f"There is no figure for {sex} aged {age} in {year}. Export all ages, or choose other years.",
            f"Det saknas tal för {'kvinnor' if sex == 'women' else 'män'} i åldern {age} år {year}. "
            "Exportera alla åldrar, eller välj andra år.",
        )
    return values.fillna(0).to_numpy().reshape(len(SEXES), last_age + 1, len(years))

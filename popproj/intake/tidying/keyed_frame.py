"""From a cube's labels to a frame of whole-number keys, refusing any label or figure that makes no sense."""

import numpy as np
import pandas as pd

from popproj.errors import InputError
from popproj.intake.formats.cube import Cube, Dimension, Index, group_numbers
from popproj.intake.formats.limits import MAX_AGES, too_many
from popproj.intake.noise import FIRST_NOISY_YEAR
from popproj.intake.notes import Notes
from popproj.intake.tidying.birth_years import ages_by_birth_year
from popproj.intake.tidying.dating import date_figures
from popproj.intake.tidying.figures import Legend, is_measure, keys, measure_number, noise, only
from popproj.intake.tidying.label_meanings import first_spellings, meanings, not_understood, spread
from popproj.intake.tidying.region_rows import with_regions
from popproj.intake.tidying.roles import Roles
from popproj.intake.vocabulary.labels import BOTH, MEN, OPEN, UNKNOWN_AGE, WOMEN, Age, parse_age, parse_sex
from popproj.intake.vocabulary.measure_names import Content
from popproj.text import Text

_LARGEST = 1e10


def encode(
    cube: Cube, roles: Roles, contents: list[Content | None], year: int | None, notes: Notes
) -> tuple[pd.DataFrame, Legend]:
    """The frame that `Legend` describes, with one row for each distinct cell."""
    count = len(cube.values)
    nothing = Dimension("", ["total"], np.zeros(count, np.int8))
    sex, age, region, measure = (roles.core.get(role, nothing) for role in ("sex", "age", "region", "measure"))
    years, months = date_figures(cube, roles, contents, year, notes)
    if set(sex.labels) == {"0", "1"}:
        raise not_understood(cube, sex, sex.labels.index("0"), "sex")
    ages: list[Age | None] = [*meanings(cube, age, parse_age, "age")]
    age_index = age.index
    if born := roles.core.get("birth_year"):
        ages, age_index = ages_by_birth_year(cube, born, years, notes)
    distinct_ages = list(dict.fromkeys(filter(None, ages)))
    if len(distinct_ages) > MAX_AGES:
        raise too_many(Text("ages and age groups", "åldrar och åldersgrupper"), MAX_AGES)
    extras = {f"extra{number}": dimension for number, dimension in enumerate(roles.extras)}
    columns = {
        "measure": spread([int(measure_number(each.measure)) if each else -1 for each in contents], measure.index),
        "region": region.index,
        "sex": spread(meanings(cube, sex, parse_sex, "sex"), sex.index),
        "age": spread([distinct_ages.index(each) if each else -1 for each in ages], age_index),
        "year": years,
        "month": months,
        **{key: first_spellings(each) for key, each in extras.items()},
    }
    if any(each and each.part for each in contents):
        columns["part"] = spread([each.part if each else 0 for each in contents], measure.index)
    figures = {"value": cube.values, "cell": np.arange(count, dtype=np.int32), "terms": np.ones(count, np.float32)}
    frame = pd.DataFrame({**columns, **figures}, copy=False)
    frame = only(frame, (frame["measure"] >= 0) & (frame["year"] > 0) & (frame["age"] >= 0))
    sexes = spread([each.sex if each else BOTH for each in contents], measure.index)
    frame, regions = with_regions(_with_sex_from_headings(frame, sexes, notes), cube, roles, notes)
    legend = Legend(cube, regions, distinct_ages, extras, notes)
    return _without_repeats(_within_range(frame, legend), legend), legend


def _within_range(frame: pd.DataFrame, legend: Legend) -> pd.DataFrame:
    is_wrong = ((frame["value"] < 0) & ~is_measure(frame, "net_moves")) | (frame["value"].abs() > _LARGEST)
    for region, figure, cell in frame[is_wrong].drop_duplicates("region")[["region", "value", "cell"]].to_numpy():
        value = Text(f"{figure:.10g}", f"{figure:.10g}") if np.isfinite(figure) else Text("The text", "Texten")
        where = legend.cube.place(int(cell))
        fault = Text(
            f"{value.en} ({where.en}) cannot be a number of people. Correct it, or write .. if the figure is missing.",
            f"{value.sv} ({where.sv}) kan inte vara ett antal personer. Rätta det, eller skriv .. om uppgiften saknas.",
        )
        if legend.notes.faults is None:
            raise InputError(*fault)
        legend.notes.faults[legend.regions[int(region)].label] = fault
    return frame.assign(value=frame["value"].mask(is_wrong)) if is_wrong.any() else frame


def _with_sex_from_headings(frame: pd.DataFrame, in_heading: Index, notes: Notes) -> pd.DataFrame:
    """For births, `sex` is the child's. A table that puts all births on the women's rows means the mother's."""
    births = is_measure(frame, "births")
    to_men, to_women = (frame["value"][births & (frame["sex"] == sex)] for sex in (MEN, WOMEN))
    if len(to_men) and not to_men.sum() and to_women.sum() >= 20:
        notes.add(
            "Births stand on the women's rows only, so that sex is the mother's and not the child's.",
            "Födda står bara på kvinnornas rader, så det könet är moderns och inte barnets.",
        )
        frame = only(frame.assign(sex=frame["sex"].mask(births, BOTH)), ~births | (frame["sex"] == WOMEN))
    if (in_heading == BOTH).all():
        return frame
    sexes = in_heading[frame["cell"].to_numpy()]
    return frame.assign(sex=np.where(sexes == BOTH, frame["sex"], sexes))


def _without_repeats(frame: pd.DataFrame, legend: Legend) -> pd.DataFrame:
    """Of cells with the same labels one is kept, provided that they agree."""
    groups = group_numbers(frame, keys(frame))
    if groups.max(initial=-1) + 1 == len(frame):
        return frame
    values = frame["value"].to_numpy()
    chosen = np.zeros(len(frame), np.int32)
    for candidates in (np.arange(len(frame)), np.flatnonzero(~np.isnan(values))):
        chosen[groups[candidates[::-1]]] = candidates[::-1]
    chosen = chosen[groups]
    repeats = np.flatnonzero(chosen != np.arange(len(frame)))
    again = frame.iloc[repeats]
    # From 2025 SCB lists 100+, -14, the unknown and the total once for each width of age group.
    is_listed_often = [age.low == 0 < age.high or age.high == OPEN or age == UNKNOWN_AGE for age in legend.ages]
    expected = np.array(is_listed_often)[again["age"]] & (len(legend.ages) > 1)
    differs = np.abs(values[repeats] - values[chosen[repeats]]) > np.where(
        expected & (again["year"] >= FIRST_NOISY_YEAR), noise(again["year"], 2), 0
    )
    if differs.any():
        second = int(repeats[differs.argmax()])
        rows = frame.iloc[int(chosen[second])], frame.iloc[second]
        what = legend.describe(rows[0])
        (one, other) = (legend.cube.place(int(row["cell"])) for row in rows)
        raise InputError(
            f"Two different figures have the same labels ({what.en}): {rows[0]['value']:.10g} at {one.en} and "
            f"{rows[1]['value']:.10g} at {other.en}. Remove one, or put back the column that tells them apart, "
            "such as age, sex or region.",
            f"Två olika tal har samma etiketter ({what.sv}): {rows[0]['value']:.10g} vid {one.sv} och "
            f"{rows[1]['value']:.10g} vid {other.sv}. Ta bort det ena, eller lägg tillbaka kolumnen som skiljer "
            "dem åt, till exempel ålder, kön eller region.",
        )
    if len(unexpected := again[~expected & again["value"].notna()]):
        where = legend.cube.place(int(unexpected["cell"].iloc[0]))
        legend.notes.warn(
            f"figures that repeat an earlier one are counted once: {len(unexpected)}, the first at {where.en}.",
            f"tal som upprepar ett tidigare räknas en gång: {len(unexpected)}, det första vid {where.sv}.",
        )
    return only(frame, chosen == np.arange(len(frame)))

"""From a cube's labels to a frame of whole-number keys, refusing any label or figure that makes no sense."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np
import pandas as pd

from popproj.errors import InputError, Remedy
from popproj.intake.formats.cube import Cube, Dimension, Index, group_numbers
from popproj.intake.formats.limits import MAX_AGES, too_many
from popproj.intake.notes import Notes, quote
from popproj.intake.tidying.figures import FIRST_NOISY_YEAR, Legend, keys, noise, only
from popproj.intake.tidying.roles import Roles
from popproj.intake.vocabulary.labels import (
    BOTH,
    MEN,
    OPEN,
    UNKNOWN_AGE,
    WOMEN,
    Period,
    fold,
    is_total,
    parse_age,
    parse_month,
    parse_period,
    parse_sex,
    years_in,
)
from popproj.intake.vocabulary.measures import MEASURES, Content
from popproj.intake.vocabulary.regions import Region, parse_region
from popproj.text import Text

_Meaning = TypeVar("_Meaning")
_LARGEST = 1e10
_EXPECTED = {
    "sex": Text("a sex. Write women or men", "ett kön. Skriv kvinnor eller män"),
    "age": Text(
        "an age. Write 5, 5-9 or 100+, and see that the spreadsheet has not made dates of the age groups",
        "en ålder. Skriv 5, 5-9 eller 100+, och se till att kalkylprogrammet inte gjort datum av åldersgrupperna",
    ),
    "year": Text("a year. Write 2024, 2024-12-31 or 2024M12", "ett år. Skriv 2024, 2024-12-31 eller 2024M12"),
    "month": Text("a month. Write 1 to 12", "en månad. Skriv 1 till 12"),
    "region": Text("a region. Write its code or name", "en region. Skriv dess kod eller namn"),
}


def encode(
    cube: Cube, roles: Roles, contents: list[Content | None], year: int | None, notes: Notes
) -> tuple[pd.DataFrame, Legend]:
    """The frame that `Legend` describes, with one row for each distinct cell."""
    count = len(cube.values)
    nothing = Dimension("", ["total"], np.zeros(count, np.int8))
    sex, age, month, region = (roles.core.get(role, nothing) for role in ("sex", "age", "month", "region"))
    time = roles.core.get("year") or Dimension("", [str(year or _year_in_title(cube, notes))], nothing.index)
    content_index = roles.core.get("measure", nothing).index

    if set(sex.labels) == {"0", "1"}:
        raise _not_understood(cube, sex, sex.labels.index("0"), "sex")
    ages = _meanings(cube, age, parse_age, "age")
    periods = _meanings(cube, time, lambda label: Period(0) if is_total(label) else parse_period(label), "year")
    regions = _regions(cube, region)
    legend = Legend(
        cube,
        list(dict.fromkeys(filter(None, regions))),
        list(dict.fromkeys(ages)),
        {f"extra{number}": dimension for number, dimension in enumerate(roles.extras)},
        notes,
    )
    if len(legend.ages) > MAX_AGES:
        raise too_many(Text("ages and age groups", "åldrar och åldersgrupper"), MAX_AGES)
    region_numbers = {each: number for number, each in enumerate(legend.regions)}
    columns = {
        "measure": _spread([list(MEASURES).index(each.measure) if each else -1 for each in contents], content_index),
        "region": _spread([region_numbers[each] if each else -1 for each in regions], region.index),
        "sex": _spread(_meanings(cube, sex, parse_sex, "sex"), sex.index),
        "age": _spread([legend.ages.index(each) for each in ages], age.index),
        "year": _spread([period.year for period in periods], time.index),
        "month": _spread(_meanings(cube, month, parse_month, "month"), month.index)
        if month is not nothing
        else _spread([period.month for period in periods], time.index),
        **{key: _spread(_first_spellings(each), each.index) for key, each in legend.extras.items()},
    }
    frame = pd.DataFrame(
        {
            **columns,
            "value": cube.values,
            "cell": np.arange(count, dtype=np.int32),
            "terms": np.ones(count, np.float32),
        },
        copy=False,
    )
    frame = only(frame, (frame["measure"] >= 0) & (frame["region"] >= 0) & (frame["year"] > 0))
    _check_range(frame, cube)
    frame = _with_sex_from_headings(
        frame, _spread([each.sex if each else BOTH for each in contents], content_index), notes
    )
    return _without_repeats(frame, legend), legend


def _spread(numbers: list[int], index: Index) -> Index:
    table: Index = np.array(numbers, np.min_scalar_type(-1 - max(0, *numbers)))
    return table[index]


def _meanings(cube: Cube, dimension: Dimension, parse: Callable[[str], _Meaning | None], kind: str) -> list[_Meaning]:
    meanings = []
    for position, label in enumerate(dimension.labels):
        meaning = parse(label)
        if meaning is None and dimension.codes:
            meaning = parse(dimension.codes[position])
        if meaning is None:
            raise _not_understood(cube, dimension, position, kind)
        meanings.append(meaning)
    return meanings


def _not_understood(cube: Cube, dimension: Dimension, position: int, kind: str) -> InputError:
    label, where = quote(dimension.labels[position]), cube.place(int((dimension.index == position).argmax()))
    return InputError(
        f"The label {label} (for the figure at {where.en}) is not {_EXPECTED[kind].en}.",
        f"Etiketten {label} (till talet vid {where.sv}) är inte {_EXPECTED[kind].sv}.",
    )


def _year_in_title(cube: Cube, notes: Notes) -> int:
    years = {year for title in cube.titles if not _is_dated(title) for year in years_in(title)}
    if len(years) != 1:
        raise InputError(
            "The year is missing: no column, heading or title gives it. Add a column named year.",
            "Året saknas: ingen kolumn eller rubrik anger det. Lägg till en kolumn som heter år.",
            remedy=Remedy("year", Text("The year of the figures", "Året som talen gäller"), {}),
        )
    year = int(years.pop()[:4])
    notes.warn(f"the year, {year}, is taken from the title.", f"året, {year}, är hämtat från tabellens rubrik.")
    return year


def _is_dated(title: str) -> bool:
    """The day on which a table was saved is not its year."""
    return any(
        word in fold(title) for word in ("export", "updated", "uppdater", "hamta", "created", "skapad", "generated")
    )


def _regions(cube: Cube, dimension: Dimension) -> list[Region | None]:
    """None for a row of totals. Spellings that differ only in case are one region."""
    totals = [is_total(label) and not label[0].isdigit() for label in dimension.labels]
    if all(totals):
        return [Region("", "")] + [None] * (len(totals) - 1)
    if "" in dimension.labels:
        raise _not_understood(cube, dimension, dimension.labels.index(""), "region")
    first: dict[str, Region] = {}
    regions = map(parse_region, dimension.labels, dimension.codes or [""] * len(totals))
    return [
        None if total else first.setdefault(region.code or region.name.casefold(), region)
        for region, total in zip(regions, totals, strict=True)
    ]


def _first_spellings(dimension: Dimension) -> list[int]:
    first: dict[str, int] = {}
    return [first.setdefault(label.casefold(), position) for position, label in enumerate(dimension.labels)]


def _check_range(frame: pd.DataFrame, cube: Cube) -> None:
    wrong = frame[(frame["value"] < 0) | (frame["value"] > _LARGEST)]
    if len(wrong):
        value, where = f"{wrong['value'].iloc[0]:.10g}", cube.place(int(wrong["cell"].iloc[0]))
        raise InputError(
            f"{value} ({where.en}) cannot be a number of people. Correct it, or write .. if the figure is missing.",
            f"{value} ({where.sv}) kan inte vara ett antal personer. Rätta det, eller skriv .. om uppgiften saknas.",
        )


def _with_sex_from_headings(frame: pd.DataFrame, in_heading: Index, notes: Notes) -> pd.DataFrame:
    """For births, `sex` is the child's. A table that puts all births on the women's rows means the mother's."""
    births = frame["measure"] == list(MEASURES).index("births")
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
        what, (one, other) = legend.describe(rows[0]), (legend.cube.place(int(row["cell"])) for row in rows)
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

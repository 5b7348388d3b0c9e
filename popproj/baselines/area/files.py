"""A user's files, and the one area's rows in them."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from popproj.baselines.area.nation import FIRST_YEAR, OPEN_AGE
from popproj.errors import InputError
from popproj.intake import COMMAND_LINE_LIMITS, MEASURES, MOVES, Limits, ReadOptions, Region, Table, read_table
from popproj.intake.notes import Notes, listing, quote
from popproj.intake.vocabulary.regions import parse_region

Kind = Literal["population", "births", "deaths", "moves"]
KINDS: tuple[Kind, ...] = ("population", "births", "deaths", "moves")
EVENTS = ("births", "deaths", *MOVES)
_LONGEST_NAME = 80


class AreaFile(NamedTuple):
    kind: Kind
    """What the file was given as. It may hold the other kinds too."""
    name: str
    table: Table


def read_file(
    kind: Kind,
    source: Path | bytes,
    name: str = "",
    limits: Limits = COMMAND_LINE_LIMITS,
    options: ReadOptions | None = None,
) -> AreaFile:
    """Events may come in age bands; the population must have single ages."""
    name = name or (source.name if isinstance(source, Path) else kind)
    options = options or ReadOptions()
    # The kind says what a file holds, so a chosen measure can only narrow it, as "immigrants" narrows "moves".
    if options.measure is None or (options.measure in MEASURES and kind_of(options.measure) != kind):
        options = options._replace(measure=kind)
    table = read_table(source, name=name, limits=limits, age_bands=kind != "population", **options._asdict())
    return AreaFile(kind, name, table)


def kind_of(measure: str) -> str:
    return "moves" if measure in MOVES else measure


def choose_region(files: Sequence[AreaFile], wanted: str | None) -> Region:
    """The area to project. Where no file names a region, `wanted` is simply its name."""
    named = next((file for file in files if any(region.label for region in file.table.regions)), None)
    wanted = " ".join((wanted or "").split())
    if named is None:
        region = parse_region(wanted)
    elif wanted:
        region = _find(named, parse_region(wanted))
    elif len(named.table.regions) == 1:
        region = named.table.regions[0]
    else:
        regions = named.table.regions
        name, some = quote(named.name), listing((region.label for region in regions), 3)
        raise InputError(
            f"{name} has {len(regions)} regions ({some}). Choose one by its code or name, with --region.",
            f"{name} har {len(regions)} regioner ({some}). Välj en efter kod eller namn, med --region.",
        )
    return region


def name_of(region: Region) -> str:
    name = "".join(letter for letter in region.name or region.code if letter.isprintable())
    return name[:_LONGEST_NAME]


def _find(file: AreaFile, region: Region) -> Region:
    """Codes decide where both sides have them, so that Stockholm's county never stands in for its city."""
    regions = file.table.regions
    if not any(each.label for each in regions):
        return regions[0]
    by_code = region.code and (not region.name or any(each.code for each in regions))
    try:
        return file.table.find_region(region.label if by_code else region.name)
    except InputError as error:
        raise InputError(*(f"{quote(file.name)[1:-1]}: {text}" for text in error.text)) from None


def rows_of(files: Sequence[AreaFile], region: Region, notes: Notes) -> pd.DataFrame:
    """The area's cells, with the ages of each from `low` to `high`; -1 if it has none. A missing value is NaN.

    SCB's tables break at 2025, so a measure may come in several files. Where they overlap, a file that was given
    for the measure comes before one that merely holds it, and a later file before an earlier.
    """
    parts = []
    for number, file in enumerate(files):
        table, label = file.table, _find(file, region).label
        rows = pd.concat([cells[cells["region"] == label] for cells in (table.cells, table.missing)])
        rows = rows[rows["measure"].isin(["population", *EVENTS]) & (rows["year"] >= FIRST_YEAR)]
        low = rows["age"].fillna(-1).to_numpy(int)
        high = np.array([table.age_bands.get(age, age) for age in low.tolist()], int)
        if table.open_age is not None:
            high[low == table.open_age] = OPEN_AGE
        is_asked = np.array([kind_of(measure) == file.kind for measure in rows["measure"]], bool)
        rows = rows.drop(columns=["region", "age"]).assign(
            low=np.minimum(low, OPEN_AGE),
            high=np.minimum(high, OPEN_AGE),
            file=file.name,
            asked=is_asked,
            rank=number + len(files) * is_asked,
        )
        parts.append(rows[(rows["measure"] != "population") | (file.kind == "population")])
    rows = pd.concat(parts, ignore_index=True)
    rows = rows[rows.groupby(["measure", "year", "rank"])["value"].transform("count") > 0]
    _warn_of_overlap(rows, notes)
    rows = rows[rows["rank"] == rows.groupby(["measure", "year", "sex"])["rank"].transform("max")]
    is_by_sex = rows["sex"] != ""
    return rows[is_by_sex == is_by_sex.groupby([rows["measure"], rows["year"]]).transform("any")]


def _warn_of_overlap(rows: pd.DataFrame, notes: Notes) -> None:
    totals = rows.groupby(["measure", "year", "sex", "rank", "file"], as_index=False)[["value"]].sum()
    differing = totals[totals.groupby(["measure", "year", "sex"])["value"].transform("nunique") > 1]
    if len(differing):
        used = differing.iloc[-1]
        what, name = MEASURES[used["measure"]], quote(used["file"])
        notes.warn(
            f"the files disagree on {what.en} in {used['year']}. {name} is used.",
            f"filerna har olika uppgifter om {what.sv} för {used['year']}. {name} används.",
        )

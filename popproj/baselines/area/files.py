"""A user's files, and the one area's rows in them."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from popproj.baselines.area.checks import Checks
from popproj.baselines.area.kinds import KIND_OF, MEASURES_OF, TOTALS, Kind, label_of
from popproj.baselines.area.nation import FIRST_YEAR, OPEN_AGE
from popproj.baselines.area.observed_years import observed_only
from popproj.baselines.area.sizes import held_against_population
from popproj.errors import InputError, Remedy
from popproj.intake import COMMAND_LINE_LIMITS, MEASURES, Limits, ReadOptions, Region, Table, read_table
from popproj.intake.noise import noise_factors
from popproj.intake.notes import listing, quote
from popproj.intake.vocabulary.regions import parse_region
from popproj.text import Text

_ASKED_FOR = {"totals": "population", "built": "dwellings"}
"""What the reader calls a kind, where the names differ."""
_COLUMNS = {"year": int, "sex": object, "low": int, "high": int, "value": float, "file": object, "asked": bool}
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
    """Only years that have ended are kept."""
    name = name or (source.name if isinstance(source, Path) else kind)
    options = options or ReadOptions()
    # The kind says what a file holds, so a chosen measure can only narrow it, as "immigrants" narrows "moves".
    if options.measure is None or (options.measure in MEASURES and options.measure not in MEASURES_OF[kind]):
        options = options._replace(measure=_ASKED_FOR.get(kind, kind))
    # The tables are compact because the dashboard holds all of a user's files at once.
    table = read_table(source, name=name, limits=limits, age_bands=True, compact=True, **options._asdict())
    return AreaFile(kind, name, observed_only(table, name))


def tidy_file(kind: Kind, name: str, frame: pd.DataFrame) -> AreaFile:
    """Figures that are already tidy: the columns of `Table.cells`, of which only `year` and `value` are needed.

    The age 100 stands for 100 and over, and a value of NaN is unknown.
    """
    absent: dict[str, Any] = {"region": "", "sex": "", "age": pd.NA, "measure": _ASKED_FOR.get(kind, kind)}
    rows = frame.assign(**{column: value for column, value in absent.items() if column not in frame})
    rows = rows[["region", "sex", "age", "year", "measure", "value"]]
    rows = rows.astype({"region": str, "age": "Int64", "year": int, "value": float})
    regions = {label: parse_region(label) for label in rows["region"].unique()}
    rows["region"] = rows["region"].map({label: region.label for label, region in regions.items()})
    known = rows["value"].notna()
    named = tuple(regions.values()) or (Region("", ""),)
    return AreaFile(kind, name, Table(rows[known], named, OPEN_AGE, {}, notes=(), warnings=(), missing=rows[~known]))


def regions_in(files: Sequence[AreaFile]) -> tuple[Region, ...]:
    """The regions to choose among: those of the first population file that names any."""
    tables = (file.table for file in files if file.kind == "population")
    # A region whose cells are all empty is included, so that it is reported rather than passed over.
    listed = ((*map(parse_region, table.missing["region"].unique()), *table.regions) for table in tables)
    named = (tuple(sorted({each.label: each for each in regions if each.label}.values())) for regions in listed)
    return next(filter(None, named), ())


class ByRegion:
    """The files, indexed once so that each region's part can be taken without going through them again."""

    def __init__(self, files: Sequence[AreaFile]) -> None:
        self._files = files
        self._places: list[list[dict[Any, Any]]] = [
            [cells.groupby("region", observed=True).indices for cells in (file.table.cells, file.table.missing)]
            for file in files
        ]

    def files_of(self, region: Region) -> list[AreaFile]:
        parts = []
        for file, (known, missing) in zip(self._files, self._places, strict=True):
            table = file.table
            found = _find(file, region)
            cells = table.cells.take(known.get(found.label, []))
            gaps = table.missing.take(missing.get(found.label, []))
            parts.append(file._replace(table=replace(table, cells=cells, missing=gaps, regions=(found,))))
        return parts


def choose_region(files: Sequence[AreaFile], wanted: str | None) -> Region:
    """The area to project. Where no file names a region, `wanted` is simply its name."""
    files = sorted(files, key=lambda file: file.kind != "population")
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
        name = quote(named.name)
        some = listing((region.label for region in regions), 3)
        raise InputError(
            f"{name} has {len(regions)} regions ({some}). Choose one by its code or name.",
            f"{name} har {len(regions)} regioner ({some}). Välj en efter kod eller namn.",
            remedy=Remedy(
                "region",
                Text("Which area?", "Vilket område?"),
                {each.code or each.name: Text(each.label, each.label) for each in regions},
            ),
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
        has_figures = any(each.label == region.label for each in regions)
        if not has_figures and (file.table.missing["region"] == region.label).any():
            raise InputError("All the area's cells are empty.", "Alla områdets celler är tomma.")
        found = file.table.find_region(region.label if by_code else region.name)
        if fault := file.table.faults.get(found.label):
            raise InputError(*fault)
        return found
    except InputError as error:
        raise InputError(*(f"{quote(file.name)[1:-1]}: {text}" for text in error.text), remedy=error.remedy) from None


def rows_of(
    files: Sequence[AreaFile], region: Region, checks: Checks, base_year: int | None = None
) -> dict[str, pd.DataFrame]:
    """The area's cells by measure, with the ages of each from `low` to `high`; -1 if it has none.

    A missing value is NaN. SCB's tables break at 2025, so a measure may come in several files. Where they overlap, a
    file that was given for the measure comes before one that merely holds it, and a later file before an earlier.
    Their sizes are held against the population of the base year, which is the last one unless another is given.
    """
    parts: dict[str, list[pd.DataFrame]] = {measure: [] for measure in KIND_OF}
    for file in files:
        for measure, rows in _rows_in(file, region).items():
            parts[measure].append(rows)
    nothing = pd.DataFrame({name: np.empty(0, kind) for name, kind in _COLUMNS.items()})
    merged = {measure: _merged(measure, each, checks) if each else nothing for measure, each in parts.items()}
    return held_against_population(merged, base_year, checks)


def _rows_in(file: AreaFile, region: Region) -> dict[str, pd.DataFrame]:
    table = file.table
    label = _find(file, region).label
    cells = pd.concat([each[each["region"] == label] for each in (table.cells, table.missing)])
    sexes, measures, values = (cells[name].to_numpy() for name in ("sex", "measure", "value"))
    years = cells["year"].to_numpy(int)
    low = cells["age"].fillna(-1).to_numpy(int)
    high = np.array([OPEN_AGE if age == table.open_age else table.age_bands.get(age, age) for age in low.tolist()], int)
    columns = years, sexes, np.minimum(low, OPEN_AGE), np.minimum(high, OPEN_AGE), values
    found = {}
    for measure in dict.fromkeys(measures.tolist()):
        chosen = (measures == measure) & (years >= FIRST_YEAR)
        # A year without a single figure counts as absent, so that another file can give it.
        chosen &= np.isin(years, years[chosen & ~np.isnan(values)])
        name = measure if measure != "population" else {"population": measure, "totals": TOTALS}.get(file.kind)
        if name in KIND_OF and chosen.any():
            rows = [*(column[chosen] for column in columns), file.name, KIND_OF[name] == file.kind]
            found[name] = pd.DataFrame(dict(zip(_COLUMNS, rows, strict=True)))
    return found


def _merged(measure: str, parts: list[pd.DataFrame], checks: Checks) -> pd.DataFrame:
    """One measure's rows from all files, with each year and sex from the file that comes first."""
    rows = parts[0]
    if len(parts) > 1:
        parts = sorted(parts, key=lambda part: bool(part["asked"].iloc[0]))
        rows = pd.concat([part.assign(rank=rank) for rank, part in enumerate(parts)], ignore_index=True)
        rows = _scaled_to_totals(rows)
        _warn_of_overlap(measure, rows, checks)
        rows = rows[rows["rank"] == rows.groupby(["year", "sex"])["rank"].transform("max")]
    is_by_sex = rows["sex"].to_numpy() != ""
    years = rows["year"].to_numpy()
    return rows.take(np.flatnonzero(is_by_sex == np.isin(years, years[is_by_sex])))


def _scaled_to_totals(rows: pd.DataFrame) -> pd.DataFrame:
    """Where one file has a year's cells with SCB's noise and another has its total, the cells are scaled to that."""
    by_file = rows.groupby(["year", "rank"])
    sums = by_file["value"].transform("sum")
    is_total = by_file["low"].transform("max") < 0
    totals = sums.where(is_total).groupby(rows["year"]).transform("last")
    return rows.assign(value=rows["value"] * np.where(is_total, 1, noise_factors(rows["year"], totals, sums, 0.1)))


def _warn_of_overlap(measure: str, rows: pd.DataFrame, checks: Checks) -> None:
    totals = rows.groupby(["year", "sex", "rank", "file"], as_index=False)[["value"]].sum().round(3)
    differing = totals[totals.groupby(["year", "sex"])["value"].transform("nunique") > 1]
    if len(differing):
        used = differing.iloc[-1]
        what = label_of(measure)
        name = quote(used["file"])
        checks.warn(
            f"the files disagree on {what.en} in {used['year']}. {name} is used.",
            f"filerna har olika uppgifter om {what.sv} för {used['year']}. {name} används.",
        )

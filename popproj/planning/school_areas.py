"""Districts gathered into school or planning areas, with each area's pupils against its places."""

import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from pydantic import ValidationError

from popproj.baselines.districts.figures import District, SchoolArea
from popproj.baselines.districts.matching import Finder
from popproj.baselines.districts.projecting import Districts
from popproj.errors import InputError
from popproj.intake import read_rows
from popproj.intake.notes import listing, quote
from popproj.intake.plans.headings import Column, Headed, by_headings, find_headings, heading_in
from popproj.intake.plans.lines import LIMITS, Reading, is_total, numbered, without_notes
from popproj.model.arrays import Array
from popproj.model.indicators import People
from popproj.planning.district_groups import persons_aged
from popproj.scenarios.budget_groups import group_name
from popproj.scenarios.service_table import parse_ages
from popproj.text import Language, Text
from popproj.typed_numbers import WHOLE, parse_number

PUPILS = People(6, 15)
HEADINGS = {
    "name": Column("name|namn|(?:school |planning )?area|(?:skol|planerings|upptagnings)?omrade|school|skola"),
    "districts": Column("districts?|delomraden?|stadsdel(?:ar)?|distrikt|nyko|regso|deso"),
    "ages": Column("ages?|alder|aldrar|aldersgrupp"),
    "places": Column("places|capacity|(?:elev|skol)?platser|kapacitet"),
}
_GRADES = Column("arskurs(?:er)?|ak|stadi(?:um|er)|skolform|grades?|stages?")
Faults = dict[tuple[int, str], Text]
"""By a row's place and a column."""


class Area(NamedTuple):
    name: str
    members: tuple[int, ...]
    """The places of its districts."""
    pupils: People
    places: float | None


def read_areas(
    rows: Sequence[SchoolArea], districts: Sequence[District], language: Language | None = None
) -> tuple[list[Area], Faults]:
    """The rows that can be used, and what is wrong with the others. An empty row is passed over."""
    find = Finder(districts)
    areas = list[Area]()
    faults = Faults()
    for place, row in enumerate(rows):
        if row == SchoolArea():
            continue
        column = "ages"
        try:
            pupils = parse_ages(row.ages) if row.ages else PUPILS
            column = "places"
            places = parse_number(row.places, WHOLE, language) if row.places else None
            if places is not None and places < 0:
                raise InputError("Places cannot be negative.", "Antalet platser kan inte vara negativt.")
            column = "districts"
            members = _members(row.districts or row.name, find)
            _check_overlap(members, pupils, areas, districts)
        except InputError as error:
            faults[place, column] = error.text
            continue
        areas.append(Area(row.name or districts[members[0]].title, members, pupils, places))
    return areas, faults


def _members(text: str, find: Finder) -> tuple[int, ...]:
    """A name may have a comma of its own, as SCB's often do, so a semicolon or a plus sign goes first."""
    labels = [each.strip() for each in re.split(r"[;+]", text)]
    labels = [part.strip() for each in labels for part in ([each] if find(each) is not None else each.split(","))]
    labels = [part for each in labels for part in (each.split() if re.fullmatch(r"[\d ]+", each) else [each]) if part]
    found = [find(label) for label in labels]
    if not labels:
        raise InputError("Name its districts, with commas between.", "Ange dess delområden, med komma emellan.")
    if lacking := [label for label, place in zip(labels, found, strict=True) if place is None]:
        find.refuse_if_ambiguous(lacking[0])
        unknown = listing(lacking)
        raise InputError(f"There is no district {unknown}.", f"Det finns inget delområde {unknown}.")
    return tuple(dict.fromkeys(place for place in found if place is not None))


def _check_overlap(members: Sequence[int], pupils: People, earlier: list[Area], districts: Sequence[District]) -> None:
    """The same child must not be counted against two areas' places."""
    for other in earlier:
        lasts = [each.last_age for each in (pupils, other.pupils) if each.last_age is not None]
        shares_ages = max(pupils.first_age, other.pupils.first_age) <= min(lasts, default=np.inf)
        if shares_ages and (both := listing(districts[each].title for each in members if each in other.members)):
            raise InputError(
                f"{both} is already in {quote(other.name)} for these ages.",
                f"{both} ingår redan i {quote(other.name)} för de här åldrarna.",
            )


def pupils_of(districts: Districts, areas: Sequence[Area]) -> Array:
    """[year, area]: all who live in it and are of its ages, wherever they go to school."""
    counts = {pupils: persons_aged(districts, pupils) for pupils in {area.pupils for area in areas}}
    by_area = [counts[area.pupils][:, area.members].sum(axis=1) for area in areas]
    return np.array(by_area).reshape(len(areas), len(districts.years)).T


def areas_frame(districts: Districts, areas: Sequence[Area]) -> pd.DataFrame:
    """One row for each area and year. The shortfall is the pupils less the places."""
    rows = [
        (area.name, group_name(area.pupils), year, int(count), area.places)
        for area, pupils in zip(areas, pupils_of(districts, areas).T, strict=True)
        for year, count in zip(districts.years, pupils, strict=True)
    ]
    table = pd.DataFrame(rows, columns=["area", "ages", "year", "pupils", "places"]).astype({"places": float})
    table["places"] = table["places"].round().astype("Int64")
    return table.assign(shortfall=table["pupils"] - table["places"])


def checked_areas(rows: Sequence[SchoolArea], districts: Sequence[District]) -> list[Area]:
    """As `read_areas`, where a wrong cell is refused."""
    areas, faults = read_areas(rows, districts)
    for (place, _), cause in faults.items():
        raise InputError(f"School area {place + 1}: {cause.en}", f"Skolområde {place + 1}: {cause.sv}")
    if not areas:
        raise InputError("No school areas are given.", "Inga skolområden har angetts.")
    return areas


def rows_of(rows: Iterable[Mapping[str, object]]) -> list[SchoolArea]:
    """From mappings, whose districts may be a list."""

    def text(cell: object) -> str:
        return "; ".join(map(str, cell)) if isinstance(cell, list | tuple) else "" if cell is None else str(cell)

    try:
        return [SchoolArea(**{column: text(cell) for column, cell in row.items()}) for row in rows]
    except ValidationError:
        raise InputError(
            "A school area has a name, districts, ages and places, and no cell that is very long.",
            "Ett skolområde har namn, delområden, åldrar och platser, och ingen mycket lång ruta.",
        ) from None


def read_areas_file(source: Path | bytes) -> list[SchoolArea]:
    reading = read_area_table(find_headings(without_notes(numbered(read_rows(source, limits=LIMITS))), HEADINGS))
    for doubt in reading.doubts:
        raise InputError(*doubt)
    return rows_of(reading.rows)


def read_area_table(table: Headed | None) -> Reading:
    if table is None or not {"name", "districts"} <= set(table.columns):
        raise InputError(
            "The school areas need the headings name, districts, ages and places.",
            "Skolområdena behöver rubrikerna namn, delområden, åldrar och platser.",
        )
    if "ages" not in table.columns and any(
        heading_in(each.text, {"grades": _GRADES}).column for each in table.headings
    ):
        raise InputError(
            "Give the school areas' ages instead of grades, under the heading ages. Grades F–6 are ages 6–12.",
            "Ange skolområdenas åldrar i stället för årskurser, under rubriken åldrar. Årskurs F–6 är 6–12 år.",
        )
    reading = by_headings(table)
    filled = (row for row in reading.rows if any(cell not in ("", "-") for cell in row.values()))
    reading.rows = _gathered(row for row in filled if row["districts"] or not is_total(row["name"]))
    return reading


def _gathered(rows: Iterable[dict[str, str]]) -> list[dict[str, str]]:
    """One row for each area, where a file has one for each district and repeats the area's cells or leaves them out."""
    areas: list[dict[str, str]] = []
    for row in rows:
        given = {column: cell for column, cell in row.items() if cell and column != "districts"}
        earlier = areas[::-1] if row["name"] else [] if given else [area for area in areas[-1:] if area["name"]]
        if same := next((area for area in earlier if given.items() <= area.items()), None):
            same["districts"] += f"; {row['districts']}"
        else:
            areas.append(dict(row))
    return areas

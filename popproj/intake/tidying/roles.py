"""Which dimension is the region, the sex, the age, the year and the measure."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from popproj.errors import InputError
from popproj.intake.formats.cube import Cube, Dimension, first_rows, group_numbers
from popproj.intake.notes import quote
from popproj.intake.vocabulary.labels import (
    OLDEST,
    Role,
    is_born_abroad,
    is_pivot_caption,
    is_population_group,
    is_total,
    names_alternatives,
    names_birth_year,
    names_part_of_municipality,
    names_small_area,
    parse_age,
    parse_sex,
    role_of_name,
)
from popproj.intake.vocabulary.measure_names import MEASURES, building_type, parse_content
from popproj.intake.vocabulary.periods import YEAR, parse_part_of_year, parse_period, ungrouped
from popproj.intake.vocabulary.regions import CODE, looks_like_region
from popproj.intake.vocabulary.spelling import fold

_CODE_LIKE = re.compile(r"[^a-zåäö ]+|[Tt]ot(?:S[Aa])?|us")


@dataclass(frozen=True)
class Roles:
    core: dict[Role, Dimension]
    extras: list[Dimension]
    """Those that divide a cell further, such as marital status."""
    within: list[str]
    """For each of the region's labels, that of the region it lies in. Empty if the file does not say."""
    has_small_areas: bool


def assign_roles(cube: Cube, *, small_areas: bool = False) -> Roles:
    """`small_areas` says that the table is by district, so headings that are nothing else are districts."""
    found: dict[Role | None, list[Dimension]] = {}
    for dimension in _with_codes_joined(cube.dimensions):
        found.setdefault(_role(dimension), []).append(dimension)
    unknown = found.pop(None, [])
    if "age" in found:
        found.setdefault("extra", []).extend(found.pop("birth_year", ()))
    for each in unknown.copy():
        if is_pivot_caption(each.name):
            found.setdefault(_role_in_pivot(each), []).append(each)
            unknown.remove(each)
    is_pivot = any(is_pivot_caption(each.name) for each in cube.dimensions)
    if "region" not in found:
        # SCB's workbooks name no columns. Taking a nameless one for the region at least adds nothing up.
        nameless = [each for each in unknown if not each.name and _most(each, _has_letters)]
        nameless = [
            each
            for each in nameless
            if not each.across or (is_pivot and not _most(each, parse_content) and len(each.labels) > 1)
        ]
        if small_areas and not nameless:
            nameless = [
                each
                for each in unknown
                if each.across and not each.name and len(each.labels) > 1 and not _most(each, parse_content)
            ]
        if nameless:
            found["region"] = nameless[:1]
            unknown.remove(nameless[0])
    if "measure" not in found and (headings := [each for each in unknown if each.across and not each.name]):
        found["measure"] = headings[-1:]
        unknown.remove(headings[-1])
    if "measure" not in found:
        lone = [x for x in found.get("extra", ()) if x.across and len(x.labels) == 1 and is_born_abroad(x.labels[0])]
        if lone:
            found["measure"] = lone[:1]
            found["extra"].remove(lone[0])
    # A dimension whose every label belongs to one of several regions divides those regions.
    for each in unknown.copy():
        if any(
            len(each.labels) > len(place.labels) > 1 and each.determines(place) for place in found.get("region", ())
        ):
            found["region"].append(each)
            unknown.remove(each)
    extras = (
        found.pop("extra", []) + unknown + [each for each in found.pop("spare", ()) if names_alternatives(each.name)]
    )
    names = [each.name for each in found.get("region", ())]
    places = _nested(found.pop("region", []))
    # Of two for one role, such as age and age group, the finer serves. If the other mattered, cells
    # come out with the same labels and are refused as duplicates.
    core = {role: max(dimensions, key=_detail) for role, dimensions in found.items() if role}
    within: list[str] = []
    if places:
        core["region"], within = _region_within(places, core.get("year"))
    for extra in extras.copy():
        others = [*core.values(), *(each for each in extras if each is not extra)]
        if len(extra.labels) > 1 and any(other.determines(extra) for other in others):
            extras.remove(extra)
    # On its own, "område" may well hold municipalities.
    is_small = any(map(names_small_area, names)) and (len(places) > 1 or not fold(names[0]).startswith("omrade"))
    return Roles(core, extras, within, is_small or small_areas)


def _most(dimension: Dimension, test: Callable[[str], object]) -> bool:
    """Most, not all: one mistyped age should be pointed out, not turn the ages into something else."""
    labels = [label for label in dimension.labels[:300] if not is_total(label)]
    return bool(labels) and 2 * sum(bool(test(label)) for label in labels) >= len(labels)


def _has_letters(label: str) -> bool:
    return any(map(str.isalpha, label))


def _role(dimension: Dimension) -> Role | None:
    role = _role_by_name_or_labels(dimension)
    if dimension.is_summed and role in ("year", "month", "measure"):
        raise InputError(
            "Times and measures cannot be added up on request. Choose one of them, or leave the choice out.",
            "Tidpunkter och mått går inte att summera på begäran. Välj ett av värdena, eller utelämna valet.",
        )
    return "extra" if dimension.is_summed else role


def _role_by_name_or_labels(dimension: Dimension) -> Role | None:
    named = role_of_name(dimension.name) or ("region" if names_small_area(dimension.name) else None)
    if named in ("year", None) and _most(dimension, lambda x: _has_letters(x) and parse_part_of_year(x)):
        return "month"
    if named == "month" and _most(dimension, lambda label: re.search(YEAR, label)):
        return "year"
    if names_birth_year(dimension.name) and _most(dimension, lambda label: re.search(YEAR, ungrouped(label))):
        return "birth_year"
    if named:
        return named
    if _most(dimension, parse_period):
        return "year"
    if _most(dimension, lambda label: parse_sex(label, codes=False) is not None):
        return "sex"
    if {fold(label) for label in dimension.labels if not is_total(label)} in ({"m", "k"}, {"m", "f"}):
        return "sex"
    if _most(dimension, parse_age):
        bare = all(label.isdigit() or is_total(label) for label in dimension.labels)
        runs_from_zero = {"0", "1", "2", "3", "4", "5"} <= set(dimension.labels)
        runs_through_motherhood = {str(age) for age in range(20, 40)} <= set(dimension.labels)
        if not bare or (not dimension.name and (runs_from_zero or runs_through_motherhood)):
            return "age"
    if _says_measure(dimension):
        return "measure"
    if _most(dimension, is_population_group) or _most(dimension, building_type):
        return "extra"
    if _most(dimension, looks_like_region) or _most(dimension, lambda label: re.fullmatch(r"\d{4}", label)):
        return "region"
    if not dimension.across and _most(dimension, parse_content):
        return "measure"
    return None


def _role_in_pivot(dimension: Dimension) -> Role:
    """Rows that are nothing else are places, so that nothing is added up. Bare numbers from 0 are ages."""
    numbers = sorted(int(label) for label in dimension.labels if label.isascii() and label.isdigit())
    if _most(dimension, _has_letters) or not numbers or numbers[0] > OLDEST:
        return "region"
    if numbers[:2] == [0, 1] and numbers[-1] <= OLDEST:
        return "age"
    name = quote(dimension.name)
    raise InputError(
        f"The heading {name} does not say whether the numbers below it are ages or areas. Replace it with age or area.",
        f"Rubriken {name} anger inte om talen under den är åldrar eller områden. Byt ut den mot ålder eller område.",
    )


def _with_codes_joined(dimensions: list[Dimension]) -> list[Dimension]:
    """SCB's workbooks give a dimension's codes and its texts a nameless column each."""
    joined: list[Dimension] = []
    for text in dimensions:
        code = joined[-1] if joined else None
        is_pair = (
            code is not None
            and not (code.name or code.across or code.codes or text.across)
            and all(map(_CODE_LIKE.fullmatch, code.labels))
            and all(map(_has_letters, text.labels))
            # A few codes can share a text, as 100+1, 100+5 and 100+10 do.
            and len(code.labels) <= 1.1 * len(text.labels)
            and code.determines(text)
            and (_role(code) != "year" or sum(_role(each) == "year" for each in dimensions) > 1)
        )
        if code and is_pair:
            joined[-1] = _joined(code, text)
        else:
            joined.append(text)
    return joined


def _joined(code: Dimension, text: Dimension) -> Dimension:
    return replace(text, labels=[text.labels[i] for i in code.partners(text)], index=code.index, codes=code.labels)


def _says_measure(dimension: Dimension) -> bool:
    return any((said := parse_content(label)) and said.measure in MEASURES for label in dimension.labels[:300])


def _detail(dimension: Dimension) -> tuple[int, bool, bool]:
    return len(dimension.labels), _says_measure(dimension), _most(dimension, _has_letters)


def _level(dimension: Dimension) -> int:
    """From a county's 0 to a small area's 3."""
    name = fold(dimension.name)
    levels = ("lan|ln|county|fylke", "region|geo", "kommun(?!del)|munic|kn|kunta")
    return next((level for level, names in enumerate(levels) if re.match(names, name)), len(levels))


def _is_code(label: str) -> bool:
    return bool(CODE.fullmatch(re.sub(r"[.,]00?$", "", label)))


def _nested(dimensions: list[Dimension]) -> list[Dimension]:
    """The dimensions of places from the finest to the widest, each column of codes joined with its names."""
    codes = [each for each in dimensions if not each.codes and _most(each, _is_code)]
    places = [each for each in dimensions if each not in codes]
    for code in codes:
        names = [
            each
            for each in places
            if not each.codes and len(code.labels) <= 1.1 * len(each.labels) and code.determines(each)
        ]
        # In a file of one municipality, its code goes with the county's name too.
        names = [each for each in names if _level(code) in (_level(each), 3) or _level(each) in (1, 3)]
        if names:
            name = max(names, key=lambda each: (_level(each) == _level(code), _level(each)))
            places[places.index(name)] = _joined(code, name)
        else:
            places.append(code)

    def fineness(place: Dimension) -> tuple[bool, int, int]:
        is_grouping = any(len(each.labels) > len(place.labels) and each.determines(place) for each in places)
        # An extract of every municipality's "Centrum" holds those districts, and not the municipalities.
        is_one_district = len(place.labels) == 1 and names_part_of_municipality(place.name)
        return (is_one_district and not is_total(place.labels[0])) or not is_grouping, _level(place), len(place.labels)

    return sorted(places, key=fineness, reverse=True)


def _region_within(places: list[Dimension], time: Dimension | None) -> tuple[Dimension, list[str]]:
    """The finest places, each with the label of its parent. One that two parents share becomes two.

    A place that has moved from one parent to another over the years stays one.
    """
    finest, *parents = places
    if not parents:
        return finest, []
    frame = pd.DataFrame({str(number): each.index for number, each in enumerate([*places, time or finest])})
    used = ["0"]
    year = frame.columns[-1]
    for column in frame.columns[1:-1]:
        if group_numbers(frame, [*used, column, year]).max() > group_numbers(frame, [*used, year]).max():
            used.append(column)
    index = group_numbers(frame, used)
    rows = frame.iloc[first_rows(index)]
    own = rows["0"].tolist()
    labels = [finest.labels[i] for i in own]
    codes = finest.codes and [finest.codes[i] for i in own]
    shown = [[places[int(column)].labels[i] for i in rows[column]] for column in used[1:] or ["1"]]
    region = replace(finest, labels=labels, codes=codes, index=index.astype(np.int16))
    return region, [", ".join(each) for each in zip(*shown, strict=True)]

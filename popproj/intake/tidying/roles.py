"""Which dimension is the region, the sex, the age, the year and the measure."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from popproj.errors import InputError
from popproj.intake.formats.cube import Cube, Dimension
from popproj.intake.notes import Notes, listing, quote
from popproj.intake.vocabulary.labels import (
    Role,
    fold,
    is_population_group,
    is_total,
    parse_age,
    parse_month,
    parse_period,
    parse_sex,
    role_of_name,
)
from popproj.intake.vocabulary.measures import MEASURES, parse_content
from popproj.intake.vocabulary.regions import CODE, looks_like_region

_CODE_LIKE = re.compile(r"[^a-zåäö ]+|[Tt]ot(?:S[Aa])?|us")


@dataclass(frozen=True)
class Roles:
    core: dict[Role, Dimension]
    extras: list[Dimension]
    """Those that divide a cell further, such as marital status."""


def assign_roles(cube: Cube) -> Roles:
    found: dict[Role | None, list[Dimension]] = {}
    for dimension in _with_codes_joined(cube.dimensions):
        found.setdefault(_role(dimension), []).append(dimension)
    unknown = found.pop(None, [])
    if "region" not in found:
        # SCB's workbooks name no columns. Taking a nameless one for the region at least adds nothing up.
        nameless = [each for each in unknown if not each.name and not each.across and _most(each, _has_letters)]
        if nameless:
            found["region"] = nameless[:1]
            unknown.remove(nameless[0])
    if "measure" not in found and (headings := [each for each in unknown if each.across and not each.name]):
        found["measure"] = headings[-1:]
        unknown.remove(headings[-1])
    found.pop("spare", None)
    extras = found.pop("extra", []) + unknown
    # Of two for one role, such as age and age group, the finer serves. If the other mattered, cells
    # come out with the same labels and are refused as duplicates.
    core = {role: _finest(role, dimensions) for role, dimensions in found.items() if role}
    for extra in extras.copy():
        others = [*core.values(), *(each for each in extras if each is not extra)]
        if len(extra.labels) > 1 and any(other.determines(extra) for other in others):
            extras.remove(extra)
    return Roles(core, extras)


def apply_selection(cube: Cube, selection: Iterable[tuple[str, str]], shared: bool, notes: Notes) -> Cube:
    """Keep one label of each named dimension. An empty name stands for whichever has the label."""
    for name, label in selection:
        named = [each for each in cube.dimensions if not name or fold(each.name) == fold(name)]
        matches = [
            (each, position)
            for each in named
            for position, text in enumerate(each.labels)
            if fold(label) in (fold(text), fold(each.codes[position]) if each.codes else None)
        ]
        if not matches and shared and not (name and named):
            continue
        if not matches:
            have = listing(named[0].labels if name and named else (each.name for each in cube.dimensions))
            raise InputError(
                f"{quote(f'{name}={label}')} matches nothing in the file, which has {have}.",
                f"{quote(f'{name}={label}')} finns inte i filen, som har {have}.",
            )
        dimension, position = matches[0]
        cube = cube.only(dimension.index == position)
        notes.selected.append((name, label))
        notes.add(f"Only {quote(label)} is read, as asked.", f"Endast {quote(label)} läses, enligt valet.")
    return cube


def _most(dimension: Dimension, test: Callable[[str], object]) -> bool:
    """Most, not all: one mistyped age should be pointed out, not turn the ages into something else."""
    labels = [label for label in dimension.labels[:300] if not is_total(label)]
    return bool(labels) and 2 * sum(bool(test(label)) for label in labels) >= len(labels)


def _has_letters(label: str) -> bool:
    return any(map(str.isalpha, label))


def _role(dimension: Dimension) -> Role | None:
    named = role_of_name(dimension.name)
    if named and not (named == "month" and _most(dimension, parse_period)):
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
    if any((said := parse_content(label)) and said.measure in MEASURES for label in dimension.labels[:300]):
        return "measure"
    if _most(dimension, is_population_group):
        return "extra"
    if _most(dimension, looks_like_region) or _most(dimension, lambda label: re.fullmatch(r"\d{4}", label)):
        return "region"
    if _most(dimension, lambda label: _has_letters(label) and parse_month(label)):
        return "month"
    if not dimension.across and _most(dimension, parse_content):
        return "measure"
    return None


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


def _finest(role: Role, dimensions: list[Dimension]) -> Dimension:
    def detail(dimension: Dimension) -> tuple[int, bool, bool]:
        says_measure = role == "measure" and any(
            (said := parse_content(label)) and said.measure in MEASURES for label in dimension.labels
        )
        return len(dimension.labels), says_measure, _most(dimension, _has_letters)

    if role == "region":
        if any(re.match("kommun|munic", fold(each.name)) for each in dimensions):
            dimensions = [each for each in dimensions if not re.match("lan|county", fold(each.name))]
        codes = [each for each in dimensions if not each.codes and _most(each, CODE.match)]
        codes = [each for each in codes if not _most(each, lambda label: " " in label)]
        names = [each for each in dimensions if each not in codes]
        if codes and names:
            code, name = max(codes, key=detail), max(names, key=detail)
            if len(code.labels) <= 1.1 * len(name.labels) and code.determines(name):
                return _joined(code, name)
    return max(dimensions, key=detail)

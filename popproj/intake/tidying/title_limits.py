"""What a table's title or the file's name says of whom the figures count."""

import re
from collections.abc import Sequence

from popproj.intake.formats.cube import Cube
from popproj.intake.notes import Notes, quote
from popproj.intake.tidying.roles import Roles
from popproj.intake.vocabulary.labels import BOTH, WOMEN
from popproj.intake.vocabulary.measure_names import BY_MOTHER, DWELLINGS, MEASURES, Content, measure_in_title
from popproj.intake.vocabulary.qualifiers import names_any_sex, names_other_subject, sex_in_title
from popproj.intake.vocabulary.spelling import fold, words
from popproj.text import Text

_LONGEST_CAPTION = 8
"""Words. A longer line that names no measure is a remark, and may speak of anything."""
_CHILDREN = {"flickor", "pojkar", "girls", "boys"}
_SOME_AGES = re.compile(
    r"(?<![\d-])(?:[1-9]\d? ?(?:- ?\d\d?|\+|-w)|0 ?- ?[1-7]?\d) ?(?:ar|years)\b"
    r"|\b[1-9]\d? (?:ar|years) (?:och|eller|and|or) (?:aldre|older|over)|\baged [1-9]\d?\b"
)


def captions(cube: Cube) -> list[str]:
    """The lines above the table that say what it is."""
    return [line for line in cube.titles if measure_in_title(line) or len(words(line)) <= _LONGEST_CAPTION]


def with_sex_of_title(
    cube: Cube, roles: Roles, contents: Sequence[Content | None], file_name: str, notes: Notes
) -> list[Content | None]:
    """A table that is not divided by sex may still be for one of them."""
    if "sex" in roles.core or any(each and each.sex != BOTH for each in contents):
        return list(contents)
    lines = [line for line in captions(cube) if names_any_sex(line)] or [file_name]
    sexes = {sex_in_title(line) for line in lines}
    sex = sexes.pop()
    if sex is None or sexes:
        return list(contents)
    # In a table of births, "women" are the mothers.
    others = DWELLINGS if _CHILDREN & set(words(lines[0])) else (*DWELLINGS, *BY_MOTHER)
    changed = [each._replace(sex=sex) if each and each.measure not in others else each for each in contents]
    if changed != list(contents):
        who = Text("women", "kvinnor") if sex == WOMEN else Text("men", "män")
        line = quote(lines[0])
        notes.add(f"The figures are for {who.en}, as {line} says.", f"Talen gäller {who.sv}, enligt {line}.")
    return changed


def warn_of_other_subject(cube: Cube, roles: Roles, measures: Sequence[str], file_name: str, notes: Notes) -> None:
    """Tell of a title or a name that suggests other people, or fewer, than the measures count."""
    names = Text(*(", ".join(each) for each in zip(*(MEASURES[x] for x in dict.fromkeys(measures)), strict=True)))
    has_ages = "age" in roles.core or "birth_year" in roles.core
    # A file's name counts only where no title says what the file holds.
    lines = captions(cube) if any(map(measure_in_title, cube.titles)) else [*captions(cube), file_name]
    for line in lines:
        is_some_ages = not has_ages and not set(measures) <= set(BY_MOTHER) and _SOME_AGES.search(fold(line))
        if is_some_ages or (names_other_subject(line) and len(set(measures)) == 1):
            notes.warn(
                f"the figures are read as {names.en}, but {quote(line)} suggests a part of them or something else.",
                f"talen läses som {names.sv}, men {quote(line)} tyder på en del av dem eller på något annat.",
            )
            return

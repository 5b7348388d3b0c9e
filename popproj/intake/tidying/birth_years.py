"""Tables by year of birth, which gives the age at the end of the year that the figures are for."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from popproj.errors import InputError, Remedy
from popproj.intake.formats.cube import Cube, Dimension, Index
from popproj.intake.notes import Notes, quote, runs
from popproj.intake.tidying.dating import day_in_title, years_in_titles
from popproj.intake.tidying.label_meanings import meanings
from popproj.intake.vocabulary.labels import (
    ABOVE_THE_REST,
    ALL_AGES,
    BIRTH_YEAR,
    OLDEST,
    OPEN,
    UNKNOWN_AGE,
    Age,
    is_total,
    is_unknown,
    names_birth_year,
    parse_age,
    role_of_name,
)
from popproj.intake.vocabulary.measure_names import measure_in_title, parse_content
from popproj.intake.vocabulary.periods import YEAR, parse_period, ungrouped, years_in
from popproj.intake.vocabulary.spelling import fold, words
from popproj.text import Text

_NAME = "year of birth"
_EARLIER = r"(?:eller|och|or|and) (?:tidigare|aldre|earlier|before|older)"
_ANY_YEAR = (0, 0)
_UNKNOWN_YEAR = (-1, -1)
_BORN = ("fodda", "fodd", "born")


def with_birth_years_named(cube: Cube, year: int | None, notes: Notes) -> Cube:
    """Years across the columns are years of birth if the title or the corner says so, and there are no ages."""
    if any(map(_holds_ages, cube.dimensions)):
        return cube
    dated = [each for each in cube.dimensions if _holds_years(each)]
    named = [each for each in cube.dimensions if names_birth_year(each.name)]
    if _counts_births(cube):
        is_only_time = len(dated) == 1 and dated[0] in named
        return _renamed(cube, dated[0], "year") if is_only_time else cube
    if any(each in dated for each in named):
        _check_year(cube, dated, year)
        return cube
    born = next((each for each in cube.dimensions if each.across and _says_born(each)), None)
    is_said = named or born or any(re.search(rf"\b(?:{BIRTH_YEAR})\b", " ".join(words(x))) for x in cube.titles)
    if not (is_said and dated):
        _warn_of_other_date(cube, dated, notes)
        return cube
    _check_year(cube, dated, year)
    cube = _renamed(cube, min(dated, key=_earliest), _NAME)
    for corner in named:
        cube = _renamed(cube, corner, "")
    return replace(cube, dimensions=[each for each in cube.dimensions if each is not born])


def _warn_of_other_date(cube: Cube, dated: list[Dimension], notes: Notes) -> None:
    """Under "Population on 31 December 2024", columns for 2018–2020 are probably years of birth."""
    years = [period.year for each in dated for label in each.labels if (period := parse_period(label))]
    for title in cube.titles if years else ():
        day = day_in_title(title)
        if (
            measure_in_title(title) == "population"
            and day
            and (day.month, day.day) == (12, 31)
            and day.year > max(years)
        ):
            notes.warn(
                f"the title names {day.year}, but the figures are read as those of {runs(years)}. If those are years "
                'of birth, write "by year of birth" in the title.',
                f"rubriken anger {day.year}, men talen läses som tal för {runs(years)}. Om det är födelseår, "
                'skriv "efter födelseår" i rubriken.',
            )


def _renamed(cube: Cube, dimension: Dimension, name: str) -> Cube:
    return replace(cube, dimensions=[replace(x, name=name) if x is dimension else x for x in cube.dimensions])


def _holds_ages(dimension: Dimension) -> bool:
    is_worded = any(not x.isdigit() and not is_total(x) and parse_age(x) for x in dimension.labels[:3])
    return role_of_name(dimension.name) == "age" or is_worded


def _holds_years(dimension: Dimension) -> bool:
    labels = [label for label in dimension.labels[:300] if not is_total(label)]
    return 2 * sum(bool(parse_period(label) or _span(label)) for label in labels) > len(labels)


def _earliest(dimension: Dimension) -> int:
    return min((int(year) for label in dimension.labels for year in re.findall(YEAR, label)), default=9999)


def _says_born(dimension: Dimension) -> bool:
    """Under a title that names the population, "Born 2018" is a cohort and not that year's births."""
    return [fold(label) in _BORN for label in dimension.labels] == [True]


def _counts_births(cube: Cube) -> bool:
    """Whether the figures are births, for which the year of birth is simply the year."""
    in_titles = set(map(measure_in_title, cube.titles))
    headings = (label for each in cube.dimensions if each.across for label in each.labels[:30])
    in_headings = {said.measure for label in headings if (said := parse_content(label))}
    if any(map(_says_born, cube.dimensions)):
        is_one_day = any(measure_in_title(x) == "population" and len(years_in(x)) == 1 for x in cube.titles)
        return not is_one_day
    return "births" in in_titles | in_headings and "population" not in in_headings


def _check_year(cube: Cube, dated: list[Dimension], year: int | None) -> None:
    if len(dated) == 1 and year is None and len(years_in_titles(cube)) != 1:
        raise InputError(
            "The table is by year of birth, but does not say which year it counts, so the ages are not known. "
            "Add a column named year.",
            "Tabellen är indelad efter födelseår men anger inte vilket år den gäller, så åldrarna är okända. "
            "Lägg till en kolumn som heter år.",
            remedy=Remedy("year", Text("The year of the figures", "Året som talen gäller"), {}),
        )


def _span(label: str) -> tuple[int, int] | None:
    """The first and the last year of birth. The first is 0 for "1924 or earlier"."""
    text = re.sub(rf"^(?:{'|'.join(_BORN)}|f\.) ?|[.,]0+$", "", fold(ungrouped(label)))
    if is_total(text):
        return _ANY_YEAR
    if is_unknown(text):
        return _UNKNOWN_YEAR
    if found := re.fullmatch(rf"({YEAR})(?: ?- ?({YEAR}))?", text):
        years = int(found[1]), int(found[2] or found[1])
        return min(years), max(years)
    if found := re.fullmatch(rf"(?:-|<=|≤) ?({YEAR})|({YEAR}) {_EARLIER}", text):
        return 0, int(found[1] or found[2])
    if found := re.fullmatch(rf"(?:<|fore|before) ?({YEAR})", text):
        return 0, int(found[1]) - 1
    return None


def ages_by_birth_year(cube: Cube, born: Dimension, years: Index, notes: Notes) -> tuple[list[Age | None], Index]:
    """Ages, and each figure's position among them. None is for those who were not yet born."""
    spans = meanings(cube, born, _span, "birth year")
    index, pairs = pd.factorize(years.astype(np.int64) * len(spans) + born.index)
    sums = np.bincount(index, np.nan_to_num(cube.values))
    has_several_years = len(np.unique(years[years > 0])) > 1
    ages: list[Age | None] = []
    for pair, count in zip(pairs.tolist(), sums.tolist(), strict=True):
        year, position = divmod(pair, len(spans))
        first, last = spans[position]
        label = quote(born.labels[position])
        if not year or last <= 0:
            ages.append(UNKNOWN_AGE if last < 0 else ALL_AGES)
        elif first > year or year - last > OLDEST:
            if count:
                raise InputError(
                    f"The year of birth {label} has figures for {year}, when nobody born then was alive. "
                    "Correct the year.",
                    f"Födelseåret {label} har tal för {year}, då ingen som var född det året levde. Rätta årtalet.",
                )
            ages.append(None)
        elif not first:
            ages.append(ABOVE_THE_REST if has_several_years else Age(max(year - last, 0), OPEN))
        elif first < last and has_several_years:
            raise InputError(
                f"The years of birth {label} are other ages in each year. Give single years of birth, or ages.",
                f"Födelseåren {label} är olika åldrar för varje år. Ange enskilda födelseår, eller åldrar.",
            )
        else:
            ages.append(Age(max(year - last, 0), year - first))
    notes.add("Years of birth are read as ages at the year's end.", "Födelseår läses som ålder vid årets slut.")
    return ages, index

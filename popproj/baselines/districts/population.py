"""The districts' population from a user's table, held against their municipality."""

import re
from collections import defaultdict
from pathlib import Path

import numpy as np
import pandas as pd

from popproj.baselines.area.observed_years import observed_only
from popproj.baselines.districts.figures import FIRST_YEAR, LARGEST_COUNT, MOST_DISTRICTS, District, DistrictFigures
from popproj.baselines.districts.matching import code_and_name
from popproj.errors import InputError
from popproj.formatting import COUNT
from popproj.intake import Limits, ReadOptions, Table, read_table
from popproj.intake.notes import listing, quote, runs
from popproj.intake.vocabulary.labels import is_total, says_total, says_whole_area
from popproj.model.arrays import SEXES
from popproj.model.baseline import Baseline
from popproj.text import Text

MOST_YEARS_APART = 3
_MOST_OVER, _MOST_WITHOUT_DISTRICT = 0.02, 0.05
_MOST_HIDDEN = 0.01
_YEARLY_CHANGE = 0.02
"""How much the municipality may have changed in each year between the districts' count and its own."""


def check_sum(people: float, year: int, baseline: Baseline) -> None:
    """Refuses districts that are not those of the baseline's municipality."""
    if baseline.national:
        raise InputError("Districts need a municipality, not all Sweden.", "Delområden kräver en kommun, inte riket.")
    place = baseline.region
    base = baseline.base_year
    if abs(year - base) > MOST_YEARS_APART:
        raise InputError(
            f"The districts are counted in {year}, but the projection of {place.en} starts from {base}. Give their "
            f"population in {base}, or at most {MOST_YEARS_APART} years from it.",
            f"Delområdena är räknade {year}, men framskrivningen för {place.sv} utgår från {base}. Ange deras "
            f"folkmängd {base}, eller högst {MOST_YEARS_APART} år därifrån.",
        )
    if not _is_about(people, year, baseline):
        en, sv = (
            [COUNT(count, language) for count in (people, baseline.population.sum())] for language in ("en", "sv")
        )
        raise InputError(
            f"The districts add up to {en[0]} people in {year}, but {place.en} has {en[1]} in {base}. Give all of its "
            "districts, each of them once.",
            f"Delområdena summerar till {sv[0]} personer {year}, men {place.sv} har {sv[1]} år {base}. Ange alla "
            "kommunens delområden, vart och ett en gång.",
        )


def _is_about(people: float, year: int, baseline: Baseline) -> bool:
    leeway = _YEARLY_CHANGE * abs(year - baseline.base_year)
    return bool(-_MOST_WITHOUT_DISTRICT - leeway <= people / baseline.population.sum() - 1 <= _MOST_OVER + leeway)


def read_population(
    source: Path | bytes, name: str, baseline: Baseline, limits: Limits, options: ReadOptions
) -> DistrictFigures:
    table, checks = _table(source, name, baseline, limits, options)
    cells = table.cells[table.cells["measure"] == "population"]
    try:
        by_age = cells[cells["age"].notna()]
        if by_age["age"].nunique() < 2 or cells["region"].nunique() < 2:
            raise InputError(
                "The table needs two districts or more, and their population by age or age group.",
                "Tabellen behöver minst två delområden, och deras folkmängd efter ålder eller åldersgrupp.",
            )
        year = int(min(by_age["year"].unique(), key=lambda year: (abs(year - baseline.base_year), year)))
        counted = by_age[by_age["year"] == year]
        labels = _districts_among(counted.groupby("region", sort=False)["value"].sum(), year, baseline, checks)
        counted = counted[counted["region"].isin(labels)]
        check_sum(counted["value"].sum(), year, baseline)
        first_ages = _first_ages(counted, table)
    except InputError as error:
        raise InputError(*(f"{quote(name)[1:-1]}: {words}" for words in error.text)) from None

    sexes = list(SEXES) if set(counted["sex"]) == set(SEXES) else [""]
    counted = counted.assign(sex=counted["sex"] if len(sexes) == 2 else "")
    index = pd.MultiIndex.from_product([labels, sexes, first_ages])
    people = counted.groupby(["region", "sex", "age"])["value"].sum().reindex(index, fill_value=0).to_numpy()
    totals = totals_by_year(table)
    totals = {label: {when: count for when, count in totals.get(label, {}).items() if when <= year} for label in labels}
    districts = [
        District(**_named(label), population=own.tolist(), totals=totals[label])
        for label, own in zip(labels, people.reshape(len(labels), len(sexes), -1), strict=True)
    ]
    figures = DistrictFigures(place=baseline.region.sv[:100], year=year, first_ages=first_ages, districts=districts)
    return figures.read_from("population", name, checks)


def _named(label: str) -> dict[str, str]:
    code, name = code_and_name(label)
    return {"code": code[:100], "name": name[:100]}


def _table(
    source: Path | bytes, name: str, baseline: Baseline, limits: Limits, options: ReadOptions
) -> tuple[Table, list[Text]]:
    checks = []
    try:
        table = read_districts_table(source, name, limits, options._replace(measure="population"))
    except InputError as error:
        if not (error.remedy and error.remedy.option == "year"):
            raise
        in_name = re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", name)
        year = int(in_name[0]) if len(in_name) == 1 else baseline.base_year
        table = read_districts_table(source, name, limits, options._replace(measure="population", year=year))
        checks.append(
            Text(
                f"The table gives no year, so it is taken to be for 31 December {year}.",
                f"Tabellen anger inget år, så den antas gälla den 31 december {year}.",
            )
        )
    return table, checks + checks_of(table)


def read_districts_table(source: Path | bytes, name: str, limits: Limits, options: ReadOptions) -> Table:
    table = read_table(source, name=name, limits=limits, age_bands=True, small_areas=True, **options._asdict())
    return observed_only(table, name)


def totals_by_year(table: Table) -> dict[str, dict[int, float]]:
    """Each district's population, but not for a year that lacks cells or ages which usually hold over 1 % of it."""
    cells, missing = (each[each["measure"] == "population"] for each in (table.cells, table.missing))
    sums = cells.groupby(["region", "year"], sort=False)["value"].sum()
    cell = ["region", "sex", "age"]
    usual = cells.groupby(cell, dropna=False)["value"].mean().reset_index()
    has_age = pd.crosstab(cells["year"], cells["age"]).melt(ignore_index=False).reset_index()
    absent = has_age.loc[has_age["value"] == 0, ["year", "age"]].astype({"age": "Int64"}).merge(usual, on="age")
    lacking = pd.concat([missing.drop(columns="value").merge(usual, on=cell), absent])
    hidden = lacking.drop_duplicates([*cell, "year"]).groupby(["region", "year"])["value"].sum()
    return by_label_and_year(sums[hidden.reindex(sums.index, fill_value=0) <= _MOST_HIDDEN * sums])


def by_label_and_year(sums: "pd.Series[float]") -> dict[str, dict[int, float]]:
    series: dict[str, dict[int, float]] = {}
    for (label, year), count in zip(sums.index, sums, strict=True):
        if count > LARGEST_COUNT:
            raise InputError(
                f"The figure for {quote(label)} in {year} is far too large. Correct it.",
                f"Talet för {quote(label)} år {year} är alldeles för stort. Rätta det.",
            )
        if year >= FIRST_YEAR:
            series.setdefault(label, {})[int(year)] = float(count)
    return series


def checks_of(table: Table) -> list[Text]:
    """The reader's warnings, but for those on a whole among its parts, which is dealt with here."""
    return [warning for warning in table.warnings if "do not add them up" not in warning.en]


def _districts_among(sizes: "pd.Series[float]", year: int, baseline: Baseline, checks: list[Text]) -> list[str]:
    """The labels of the smallest units that make up the municipality, without the rows that sum them."""
    whole = baseline.population.sum()
    is_named_whole = sizes.index.map(lambda label: is_total(name := code_and_name(label)[1]) or says_whole_area(name))
    is_whole = (np.array(is_named_whole, bool) & (sizes > whole / 2)) | (sizes > 0.9 * whole) & (
        sizes.sum() > 1.8 * whole
    )
    chosen = sizes[~is_whole]
    if not _is_about(chosen.sum(), year, baseline):
        levels = defaultdict(list)
        for label in chosen.index:
            levels[re.sub(r"\d", "0", code_and_name(label)[0])].append(label)
        complete = [labels for labels in levels.values() if _is_about(chosen[labels].sum(), year, baseline)]
        if complete:
            chosen = chosen[max(complete, key=len)]
            names = listing(sizes.index.difference(chosen.index, sort=False))
            checks.append(
                Text(
                    f"The table has several levels. The {len(chosen)} smallest areas are used, and not {names}.",
                    f"Tabellen har flera nivåer. De {len(chosen)} minsta områdena används, och inte {names}.",
                )
            )
    if len(chosen) > MOST_DISTRICTS:
        raise InputError(
            f"There are {COUNT(len(chosen), 'en')} districts, and at most {COUNT(MOST_DISTRICTS, 'en')} can be "
            "projected. Sum them into larger ones.",
            f"Det finns {COUNT(len(chosen), 'sv')} delområden, och högst {COUNT(MOST_DISTRICTS, 'sv')} går att skriva "
            "fram. Slå ihop dem till större.",
        )
    if sums := listing(label for label in chosen.index if says_total(label)):
        checks.append(
            Text(
                f"{sums} is taken as a district of its own. If it is a sum of others, remove it.",
                f"{sums} räknas som ett eget delområde. Ta bort det om det är en summa av andra.",
            )
        )
    return list(chosen.index)


def _first_ages(counted: pd.DataFrame, table: Table) -> list[int]:
    """Single ages may be absent among the oldest, where a district has nobody. Any other gap is refused."""
    given = sorted(int(age) for age in counted["age"].unique())
    covered = {age for first in given for age in range(first, table.age_bands.get(first, first) + 1)}
    last = given[-1] if given[-1] == table.open_age else max(max(covered), 90)
    if absent := sorted(set(range(min(last, 90))) - covered):
        raise InputError(
            f"These ages are missing: {runs(absent)}. The districts need all ages.",
            f"De här åldrarna saknas: {runs(absent)}. Delområdena behöver alla åldrar.",
        )
    return sorted({*given, *(set(range(given[-1])) - covered)})

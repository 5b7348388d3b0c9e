"""The districts' totals and completed dwellings by year, from a user's tables."""

import re
from pathlib import Path

import pandas as pd

from popproj.baselines.districts.figures import DistrictFigures
from popproj.baselines.districts.matching import Finder, code_and_name, spans_scbs_divisions
from popproj.baselines.districts.population import by_label_and_year, checks_of, read_districts_table, totals_by_year
from popproj.errors import InputError
from popproj.formatting import COUNT
from popproj.intake import Limits, ReadOptions, Table
from popproj.intake.notes import listing, quote, runs
from popproj.intake.vocabulary.labels import is_total, says_whole_area
from popproj.intake.vocabulary.measure_names import BUILDINGS
from popproj.methods.district_trend import YEARS
from popproj.text import Text

_NEWER_DIVISION = re.compile(r"(\w+)_(?:RegSO|DeSO)\d{4}")
_MOST_DISAGREEMENT, _MOST_YEARLY_CHANGE = 0.1, 0.05
_MOST_BUILT = 0.05
"""Dwellings a year for each inhabitant. Sweden's quickest municipalities have reached half of it."""
_REDRAWN = Text(
    "SCB redrew its districts in 2024. Remove the earlier years, unless they are counted within today's borders.",
    "SCB ritade om sina områden 2024. Ta bort de tidigare åren, om de inte är räknade inom dagens gränser.",
)


def with_totals(
    figures: DistrictFigures, source: Path | bytes, name: str, limits: Limits, options: ReadOptions
) -> DistrictFigures:
    """A district that has only a code gets its name from this file."""
    table = read_districts_table(source, name, limits, options._replace(measure="population"))
    found, checks = _by_district(figures, totals_by_year(table), name, figures.year)
    districts = list(figures.districts)
    differing = []
    for place, (label, totals) in found.items():
        own = districts[place]
        counted = sum(map(sum, districts[place].population))
        apart, nearest = min((abs(year - figures.year), count) for year, count in totals.items())
        if (
            own.population
            and abs(nearest - counted) > (_MOST_DISAGREEMENT + _MOST_YEARLY_CHANGE * apart) * counted + 20
        ):
            differing.append(label)
        districts[place] = own.model_copy(update={"totals": totals, "name": own.name or code_and_name(label)[1][:100]})
    if 2 * len(differing) > len(found):
        raise InputError(
            f"{quote(name)[1:-1]}: the totals for {figures.year} are not those of the population by age, as for "
            f"{listing(differing)}. Give the whole population of the same districts.",
            f"{quote(name)[1:-1]}: totalerna för {figures.year} stämmer inte med folkmängden efter ålder, som för "
            f"{listing(differing)}. Ange hela folkmängden i samma delområden.",
        )
    if differing:
        checks.append(
            Text(
                f"The total for {figures.year} differs from the population by age in {listing(differing)}.",
                f"Totalen för {figures.year} skiljer sig från folkmängden efter ålder i {listing(differing)}.",
            )
        )
    if absent := listing(each.label for at, each in enumerate(districts) if each.population and at not in found):
        checks.append(Text(f"The file has no totals for {absent}.", f"Filen saknar totaler för {absent}."))
    if any(spans_scbs_divisions(each.code, [*each.totals, figures.year]) for each in districts):
        checks.append(_REDRAWN)
    # A district that did not yet exist has empty cells, which is as it should be.
    told = [check for check in checks_of(table) if "marked as missing" not in check.en]
    return figures.read_from("totals", name, checks + told, districts=districts)


def with_built(
    figures: DistrictFigures, source: Path | bytes, name: str, limits: Limits, options: ReadOptions
) -> DistrictFigures:
    table = read_districts_table(source, name, limits, options._replace(measure="dwellings"))
    found, checks = _by_district(figures, _dwellings_by_year(table), name, figures.year - YEARS)
    yearly = pd.DataFrame([built for _, built in found.values()]).sum().mean()
    people = sum(sum(map(sum, district.population)) for district in figures.districts)
    if yearly > _MOST_BUILT * people:
        raise InputError(
            f"{quote(name)[1:-1]}: {COUNT(yearly, 'en')} dwellings cannot be one year's building among "
            f"{COUNT(people, 'en')} people. Give the dwellings completed in each year, not all that exist.",
            f"{quote(name)[1:-1]}: {COUNT(yearly, 'sv')} bostäder kan inte vara ett års byggande bland "
            f"{COUNT(people, 'sv')} invånare. Ange färdigställda bostäder per år, inte hela beståndet.",
        )
    districts = [
        district.model_copy(update={"built": found[place][1] if place in found else {}})
        for place, district in enumerate(figures.districts)
    ]
    return figures.read_from("built", name, checks + checks_of(table), districts=districts)


def _dwellings_by_year(table: Table) -> dict[str, dict[int, float]]:
    """Where the cell of one kind of home is empty, the other kind is all that was built."""
    wholes, kinds = (
        table.cells[table.cells["measure"].isin(measures)].groupby(["region", "year"])["value"].sum()
        for measures in (["dwellings"], list(BUILDINGS))
    )
    return by_label_and_year(pd.concat([wholes, kinds.drop(wholes.index, errors="ignore")]).sort_index())


def _by_district(
    figures: DistrictFigures, series: dict[str, dict[int, float]], name: str, since: int
) -> tuple[dict[int, tuple[str, dict[int, float]]], list[Text]]:
    """By each district's place, its label in the file and its figures by year.

    An unknown district is told of if it has figures `since` that year.
    """
    # SCB's older division has the same codes without the ending, for areas that may have other borders.
    newer = {code[1] for label in series if (code := _NEWER_DIVISION.match(label))}
    find = Finder(figures.districts)
    places = {label: find(label) for label in series if code_and_name(label)[0] not in newer}
    found: dict[int, tuple[str, dict[int, float]]] = {}
    for label, place in places.items():
        if place is None:
            find.refuse_if_ambiguous(label)
            continue
        other, earlier = found.get(place, (label, {}))
        if twice := [year for year, count in series[label].items() if earlier.get(year, count) != count]:
            both = listing([other, label])
            title = quote(figures.districts[place].label)
            raise InputError(
                f"{quote(name)[1:-1]}: {both} both mean {title}, but differ in {runs(twice)}. Keep one of them.",
                f"{quote(name)[1:-1]}: {both} avser båda {title}, men skiljer sig {runs(twice)}. Behåll en av dem.",
            )
        found[place] = (max(other, label, key=len), dict(sorted((earlier | series[label]).items())))
    if not found:
        raise no_district_in(figures, name)
    names = {label: code_and_name(label)[1] for label, place in places.items() if place is None}
    unknown = [
        label
        for label, own in names.items()
        if not (is_total(own) or says_whole_area(own)) and max(series[label]) >= since
    ]
    left_out = Text(
        f"These are not among the districts, and are left out: {listing(unknown)}.",
        f"De här finns inte bland delområdena och utelämnas: {listing(unknown)}.",
    )
    return found, [left_out] * bool(unknown)


def no_district_in(figures: DistrictFigures, name: str) -> InputError:
    known = listing(district.label for district in figures.districts)
    return InputError(
        f"{quote(name)[1:-1]}: none of the districts is named in it. Use their codes or names: {known}.",
        f"{quote(name)[1:-1]}: inget av delområdena nämns där. Använd deras koder eller namn: {known}.",
    )

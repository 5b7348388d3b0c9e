"""The districts' totals and completed dwellings by year, from a user's tables."""

from pathlib import Path

import pandas as pd

from popproj.baselines.districts.figures import DistrictFigures
from popproj.baselines.districts.matching import Finder, code_and_name
from popproj.baselines.districts.population import checks_of, read_districts_table
from popproj.errors import InputError
from popproj.formatting import COUNT
from popproj.intake import Limits, ReadOptions
from popproj.intake.notes import listing, quote
from popproj.intake.vocabulary.labels import is_total, says_whole_area
from popproj.text import Text

_MOST_DISAGREEMENT = 0.1
_MOST_BUILT = 0.05
"""Dwellings a year for each inhabitant. Sweden's quickest municipalities have reached half of it."""


def with_totals(
    figures: DistrictFigures, source: Path | bytes, name: str, limits: Limits, options: ReadOptions
) -> DistrictFigures:
    """A district that has only a code gets its name from this file."""
    table = read_districts_table(source, name, limits, options._replace(measure="population"))
    found, checks = _by_district(figures, table.cells[table.cells["measure"] == "population"], name)
    districts, differing = list(figures.districts), []
    for place, (label, totals) in found.items():
        own, counted = districts[place], sum(map(sum, districts[place].population))
        if abs(totals.get(figures.year, counted) - counted) > _MOST_DISAGREEMENT * counted + 20:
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
    # A district that did not yet exist has empty cells, which is as it should be.
    told = [check for check in checks_of(table) if "marked as missing" not in check.en]
    return figures.read_from("totals", name, checks + told, districts=districts)


def with_built(
    figures: DistrictFigures, source: Path | bytes, name: str, limits: Limits, options: ReadOptions
) -> DistrictFigures:
    table = read_districts_table(source, name, limits, options._replace(measure="dwellings"))
    found, checks = _by_district(figures, table.cells[table.cells["measure"] == "dwellings"], name)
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


def _by_district(
    figures: DistrictFigures, cells: pd.DataFrame, name: str
) -> tuple[dict[int, tuple[str, dict[int, float]]], list[Text]]:
    """By each district's place, its label in the file and its figures by year."""
    find, sums = Finder(figures.districts), cells.groupby(["region", "year"], sort=False)["value"].sum()
    places = {label: find(label) for label in cells["region"].unique()}
    found = {
        place: (label, {int(year): float(count) for year, count in sums[label].sort_index().items()})
        for label, place in places.items()
        if place is not None
    }
    if not found:
        raise no_district_in(figures, name)
    names = {label: code_and_name(label)[1] for label, place in places.items() if place is None}
    unknown = [
        label
        for label, own in names.items()
        if not (is_total(own) or says_whole_area(own)) and sums[label].index.max() >= figures.year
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

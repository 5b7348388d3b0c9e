"""Finding SCB's current projections in its database, and downloading their stocks and flows."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

import numpy as np

from popproj.errors import InputError
from popproj.intake.notes import Notes, listing, quote
from popproj.intake.scb_api.client import Client, Listed
from popproj.intake.scb_api.table_metadata import Table
from popproj.intake.scb_api.troubles import ServerError, cause_of
from popproj.intake.vocabulary.labels import role_of_name
from popproj.intake.vocabulary.measure_names import MEASURES
from popproj.intake.vocabulary.regions import Region, find_region
from popproj.model.arrays import Array
from popproj.model.baseline import LAST_YEAR
from popproj.text import Text

_NATIONAL = ("population", "deaths", "immigrants", "emigrants")
_REGIONAL = (*_NATIONAL, "domestic_in", "domestic_out", "births")
_REGISTERS = ("TAB638", "TAB5557")  # To 2024, and from 2025.
_MOST_CANDIDATES = 40
_AXES = ("measure", "year", "group", "region", "sex", "age")


class Observed(NamedTuple):
    table: Table
    population: Array
    """[1, sex, age]"""


@dataclass(frozen=True, eq=False)
class Published:
    """A projection as SCB serves it. Flows are [year, group, sex, age], from the year after the base year."""

    tables: tuple[Table, ...]
    region: Region | None
    groups: Mapping[str, str]
    """Labels by code; none for a region."""
    base_year: int
    base: Array | None
    """[group, sex, age], where the table has the base year."""
    cells: Mapping[str, Array]
    """By measure. `population` is the stock at each year's end."""
    births: Array | None
    """[year, mother's group, mother's age], where they are served so."""
    newborns: Array | None
    """[year, sex], where they are served so."""
    observed: Mapping[int, Observed] = field(default_factory=dict)
    """A region's registered population by year, up to the base year, as far as it could be had."""
    warnings: Sequence[Text] = ()
    """Where other tables than the usual ones were used, or a table had to be done without."""
    incomplete: bool = False
    """Whether a table was done without that another try may bring."""


class _Wanted(NamedTuple):
    name: Text
    first_guess: str
    """SCB has so far kept an id for the current projection, and given the old one a new id."""
    keyword: Text
    lacks: Callable[[Table], Text | None]


def national_projection(client: Client) -> Published:
    name = Text("national projection", "framskrivning för riket")
    wanted = _Wanted(name, "TAB5958", Text("deaths", "döda"), lambda table: _lacks(table, _NATIONAL, "group"))
    notes = Notes()
    table = _find(client, wanted, notes)
    groups = table.groups()
    base_year, base, cells = _stocks_and_flows(client, table, _NATIONAL, {"group": list(groups)})
    years = range(base_year + 1, base_year + 1 + len(cells["population"]))
    _check_groups(client, table, years[0], cells["population"][0].sum())

    def lacks(other: Table) -> Text | None:
        # An older projection's births also cover these years, but start earlier.
        if not set(years) <= other.years().keys() or min(other.years()) < base_year:
            return Text(f"the years {years[0]}–{years[-1]}", f"åren {years[0]}–{years[-1]}")
        if len(other.groups()) != len(groups) or not 10 <= min(other.ages(), default=0) <= max(other.ages()) <= 70:
            return Text("the mother's birth group and age", "moderns födelseregion och ålder")
        return _lacks_measures(other, ["births"]) or _unsummed(other, "group")

    name = Text("projection of births", "framskrivning av födda")
    mothers = _find(client, _Wanted(name, "TAB5959", Text("births", "födda"), lacks), notes)
    by_label = {label: code for code, label in mothers.groups().items()}
    same = [by_label.get(label, code) for code, label in groups.items()]
    births = np.zeros((len(years), len(groups), cells["population"].shape[-1]))
    served = _download(client, mothers, ["births"], years, {"group": same})["births"]
    births[..., list(mothers.ages())] = _complete(served, "births", mothers, years[0])[:, :, 0]
    return Published((table, mothers), None, groups, base_year, base, cells, births, None, warnings=notes.warnings)


def regional_projection(client: Client, region: str) -> Published:
    """`region` is a code or a name."""
    notes = Notes()
    table = _regional_table(client, _REGIONAL, notes)
    regions = table.regions()
    try:
        area = find_region(list(regions), region)
    except InputError as error:
        en, sv = error.text
        raise InputError(en.replace("The file", table.id), sv.replace("Filen", table.id)) from None
    client.progress(f"Region: {quote(area.label)}")
    chosen = {"region": [regions[area]]}
    base_year, base, cells = _stocks_and_flows(client, table, _REGIONAL, chosen)
    # SCB puts births at age 0, by the child's sex. At any other age they can only be by the mother's.
    births = cells.pop("births")
    by_mother = births.sum(axis=2) if births[..., 1:].any() else None
    newborns = births[:, 0, :, 0] if by_mother is None and births.any() else None
    observed, incomplete = _observed(client, area, base_year, list(table.ages()), notes)
    return Published(
        (table,), area, {}, base_year, base, cells, by_mother, newborns, observed, notes.warnings, incomplete
    )


def projected_population(client: Client, code: str, notes: Notes) -> tuple[list[int], Array]:
    """The years of SCB's regional projection, and a region's population in them by [year, sex, age]."""
    table = _regional_table(client, ["population"], notes)
    if (region := table.region_code(code)) is None:
        raise table.lacking(Text(f"the region {code}", f"regionen {code}"))
    years = [year for year in table.years() if year <= LAST_YEAR]
    stocks = _download(client, table, ["population"], years, {"region": [region]})["population"]
    return years, _complete(stocks, "population", table, years[0])[:, 0]


def _regional_table(client: Client, measures: Sequence[str], notes: Notes) -> Table:
    name = Text("regional projection", "regionala framskrivning")
    wanted = _Wanted(name, "TAB698", Text("births", "födda"), lambda table: _lacks(table, measures, "region"))
    return _find(client, wanted, notes)


def _observed(
    client: Client, area: Region, until: int, ages: list[int], notes: Notes
) -> tuple[dict[int, Observed], bool]:
    """The register's years, and whether another try may bring more. The projection can do without them."""
    observed: dict[int, Observed] = {}
    faults: list[InputError] = []
    for name in _REGISTERS:
        try:
            if until not in observed:
                observed |= _registered(client, name, area, until, ages)
        except InputError as error:
            faults.append(error)
    if faults:
        cause = cause_of(faults[0])
        notes.warn(
            f"the registered population could not be read, so earlier years are missing. {cause.en}",
            f"den folkbokförda befolkningen gick inte att läsa, så tidigare år saknas. {cause.sv}",
        )
    return observed, any(isinstance(fault, ServerError) for fault in faults)


def _registered(client: Client, name: str, area: Region, until: int, ages: list[int]) -> dict[int, Observed]:
    if (table := client.table(name)) is None:
        raise InputError(f"{name} is gone.", f"{name} finns inte längre.")
    if not (years := [year for year in table.years() if 1900 < year <= until]):
        return {}
    region = table.region_code(area.code)
    lack = _lacks_cells(table, ["population"], "region")
    if lack or region is None or list(table.ages()) != ages:
        raise table.lacking(lack or Text("the projection's region or ages", "framskrivningens region eller åldrar"))
    stocks = _download(client, table, ["population"], years, {"region": [region]})["population"]
    # A municipality has zeros for the years before it was formed.
    known = ((stocks >= 0) & (stocks < 1e7)).all(axis=(1, 2, 3)) & stocks.any(axis=(1, 2, 3))
    return {years[t]: Observed(table, stocks[t]) for t in np.flatnonzero(known)}


def _find(client: Client, wanted: _Wanted, notes: Notes) -> Table:
    """The usual table if it will do. Another may stand in for it, with a warning, but never an older projection."""
    usual = wanted.first_guess
    earliest = 0
    listed = client.listed(usual)
    if (table := client.table(usual)) is None:
        fault = Text(f"{usual} is gone", f"{usual} finns inte längre")
    elif listed and listed.discontinued:
        fault = Text(f"{usual} is discontinued", f"{usual} uppdateras inte längre")
        earliest = min(table.years(), default=0)
    elif lack := wanted.lacks(table):
        fault = Text(f"{usual} lacks {lack.en}", f"{usual} saknar {lack.sv}")
        earliest = min(table.years(), default=0)
    else:
        client.progress(f"{table.id}: {quote(table.title)}, updated {quote(table.updated)}")
        return table
    client.progress(f"{fault.en}; searching")
    for name in islice(_candidates(client, wanted), _MOST_CANDIDATES):
        if (table := client.table(name)) and not wanted.lacks(table) and (first := min(table.years())) >= earliest:
            notes.warn(
                f"{fault.en}, so {name}, which begins in {first}, is used as SCB's {wanted.name.en}. It may not be "
                "the current one.",
                f"{fault.sv}, så {name}, som börjar {first}, används som SCB:s {wanted.name.sv}. Den är kanske inte "
                "den gällande.",
            )
            return table
    raise InputError(
        f"Found no table with SCB's {wanted.name.en}. {fault.en}. SCB may have changed its tables.",
        f"Hittade ingen tabell med SCB:s {wanted.name.sv}. {fault.sv}. SCB kan ha ändrat sina tabeller.",
    )


def _candidates(client: Client, wanted: _Wanted) -> Iterator[str]:
    """The tables that a search finds, and then all others; the newest projection first."""
    found = client.search(wanted.keyword("sv" if client.language == "sv" else "en"))
    seen = {wanted.first_guess}
    for tables in (found, client.search()):
        projections = filter(_may_be_projection, tables)
        for table in sorted(projections, key=lambda t: (t.first_period, t.updated or ""), reverse=True):
            if table.id not in seen and not table.discontinued:
                seen.add(table.id)
                yield table.id


def _may_be_projection(table: Listed) -> bool:
    """Whether it is by age, and reaches beyond the year when it was written."""
    last = table.last_period or ""
    by_age = not table.variables or "age" in map(role_of_name, table.variables)
    return bool(table.first_period) and last.isdigit() and last > (table.updated or "")[:4] and by_age


def _lacks(table: Table, measures: Sequence[str], split: str) -> Text | None:
    years = list(table.years())
    if len(years) < 2 or years[-1] - years[0] + 1 != len(years) or not 1900 < years[0] < LAST_YEAR:
        return Text("an unbroken run of years", "en obruten följd av år")
    return _lacks_cells(table, measures, split)


def _lacks_cells(table: Table, measures: Sequence[str], split: str) -> Text | None:
    ages = list(table.ages())
    if not table.sexes() or not ages or ages[0] != 0 or not 80 <= ages[-1] <= 120:
        return Text("women and men by single age", "kvinnor och män i ettårsklasser")
    if split == "group" and not 2 <= len(table.groups()) <= 10:
        return Text("birth groups", "födelseregioner")
    if split == "region" and not table.regions():
        return Text("regions", "regioner")
    return _lacks_measures(table, measures) or _unsummed(table, split)


def _content_codes(table: Table) -> dict[str, str]:
    codes = table.measures()
    if "region" not in table.variables:  # Whoever moves into the nation comes from abroad.
        same = {"immigrants": "in_moves", "emigrants": "out_moves"}
        codes = {name: codes[other] for name, other in same.items() if other in codes} | codes
    return codes


def _lacks_measures(table: Table, measures: Sequence[str]) -> Text | None:
    missing = [MEASURES[name] for name in measures if name not in _content_codes(table)]
    if not missing:
        return None
    en, sv = (", ".join(names) for names in zip(*missing, strict=True))
    has = listing(table.labels("measure").values(), most=10)
    return Text(f"{en} (it has {has})", f"{sv} (den har {has})")


def _unsummed(table: Table, split: str) -> Text | None:
    for role, variable in table.variables.items():
        needed = role in ("measure", "year", "age", split) or (role == "sex" and table.sexes())
        if not (needed or variable.optional or variable.total):
            return Text(f"a total of {quote(variable.code)}", f"en summa för {quote(variable.code)}")
    return None


def _download(
    client: Client, table: Table, measures: Sequence[str], years: Sequence[int], chosen: Mapping[str, Sequence[str]]
) -> dict[str, Array]:
    """[year, group, sex, age] for each measure. A variable that is not chosen is summed over."""
    contents = _content_codes(table)
    periods = table.years()
    codes = {
        **({"sex": table.sexes()} if table.sexes() else {}),
        "measure": [contents[name] for name in measures],
        "year": [periods[year] for year in years],
        "age": list(table.ages().values()),
        **chosen,
    }
    cells = client.data(table.id, table.selection({role: codes[role] for role in _AXES if role in codes}))
    shape = (len(measures), len(years), -1, len(codes.get("sex", "1")), len(codes["age"]))
    return dict(zip(measures, cells.reshape(shape), strict=True))


def _stocks_and_flows(
    client: Client, table: Table, measures: Sequence[str], chosen: Mapping[str, Sequence[str]]
) -> tuple[int, Array | None, dict[str, Array]]:
    years = [year for year in table.years() if year <= LAST_YEAR]
    cells = _download(client, table, measures, years, chosen)
    base = None
    if not np.nan_to_num(cells["deaths"][0]).any():  # A first year without flows is the base year.
        base = _complete(cells["population"][:1], "population", table, years[0])[0]
        cells = {name: values[1:] for name, values in cells.items()}
        years = years[1:]
    return years[0] - 1, base, {name: _complete(values, name, table, years[0]) for name, values in cells.items()}


def _complete(cells: Array, measure: str, table: Table, first_year: int) -> Array:
    """A flow that is blank in every year cannot occur, like births at age 70. Any other blank is a fault."""
    blank = np.isnan(cells)
    if measure == "births" or (measure != "population" and not blank.all()):
        cells = np.where(blank.all(axis=0), 0.0, cells)
    if len(faults := np.argwhere(~((cells >= 0) & (cells < 1e7)))):
        year = first_year + faults[0, 0]
        age = list(table.ages())[faults[0, -1]]
        name = MEASURES[measure]
        raise InputError(
            f"{table.id} has no usable figure for {name.en} at age {age} in {year}. Try again when SCB has mended it.",
            f"{table.id} saknar ett användbart värde för {name.sv} vid {age} års ålder år {year}. "
            "Försök igen när SCB har rättat tabellen.",
        )
    return cells


def _check_groups(client: Client, table: Table, year: int, population: float) -> None:
    """Groups that overlap would each balance, so only the table's own total can expose them."""
    if total := table.variables["group"].total:
        whole = np.nansum(_download(client, table, ["population"], [year], {"group": [total]})["population"])
        if whole and abs(population - whole) > 0.005 * whole:
            raise InputError(
                f"The birth groups of {table.id} sum to {population:.0f} in {year}, but its total is {whole:.0f}. "
                "They overlap, or one is missing.",
                f"Födelseregionerna i {table.id} summerar till {population:.0f} år {year}, men totalen är "
                f"{whole:.0f}. De överlappar, eller så saknas någon.",
            )

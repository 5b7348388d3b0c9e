"""Downloading what SCB's registers hold on one municipality or county."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
from pydantic import BaseModel

from popproj.errors import InputError
from popproj.intake.notes import Notes
from popproj.intake.scb_api.client import Client
from popproj.intake.scb_api.connection import UnavailableError, cause_of
from popproj.intake.scb_api.projection_tables import projected_population
from popproj.intake.scb_api.table_metadata import Table
from popproj.model.arrays import SEXES, Array
from popproj.text import Text

Subject = Literal["population", "births", "deaths", "moves", "foreign_born", "built"]
Report = Callable[[Text, float], None]
"""Told what is about to be read, and the share of the work that is done."""

_NOISE = 3
"""The most by which SCB is thought to move a figure from 2025."""
_DWELLING_TYPES = {"SMÅHUS": "houses", "FLERBO": "flats"}
_PROJECTION = Text("the regional projection", "den regionala framskrivningen")


class _Register(NamedTuple):
    name: Text
    tables: tuple[str, ...]
    """Most are split in two, since SCB began to add noise to its figures in 2025."""
    contents: Mapping[str, tuple[str, ...]]
    """Each measure's content codes, for a table whose labels do not name it."""


_REGISTERS: dict[Subject, _Register] = {
    "population": _Register(
        Text("the population", "folkmängden"), ("TAB638", "TAB5557"), {"population": ("BE0101N1", "000007ME")}
    ),
    "births": _Register(Text("births", "födda"), ("TAB1264", "TAB6401"), {"births": ("BE0101E2", "00000863")}),
    "deaths": _Register(Text("deaths", "döda"), ("TAB959", "TAB6756"), {"deaths": ("BE0101D8", "000008FN")}),
    "moves": _Register(
        Text("moves", "flyttningar"),
        ("TAB1212", "TAB6640"),
        {
            "domestic_in": ("BE0101A2", "0000086D"),
            "domestic_out": ("BE0101A3", "0000086E"),
            "immigrants": ("BE0101AX", "00000869"),
            "emigrants": ("BE0101AY", "00000867"),
        },
    ),
    "foreign_born": _Register(
        Text("the foreign-born", "utrikes födda"), ("TAB4823", "TAB6645"), {"foreign_born": ("000001NS", "0000086R")}
    ),
    "built": _Register(
        Text("completed dwellings", "färdigställda bostäder"), ("TAB2538",), {"dwellings": ("BO0101A5",)}
    ),
}


class Extract(BaseModel):
    """One region's figures from one table."""

    subject: Subject
    table: str
    updated: str
    measures: list[str]
    years: list[int]
    sexes: list[str]
    """An empty name stands for both."""
    ages: list[int | None]
    """None stands for all ages."""
    cells: list[list[list[list[float | None]]]]
    """[measure, year, sex, age]. None is a figure that SCB does not give."""
    totals: list[list[float | None]]
    """[measure, year]: SCB's own, which noise or unknown ages may set apart from the sum of the cells."""


class Projected(BaseModel):
    years: list[int]
    population: list[list[list[float]]]
    """[year, sex, age]"""


class Figures(BaseModel):
    """All that was read for one region. It is plain data, so that it can be kept as JSON."""

    extracts: list[Extract]
    projection: Projected | None
    warnings: list[Text]

    @property
    def totals(self) -> dict[int, float]:
        """The population by year. SCB has zeros for the years before a municipality was formed."""
        tables = (extract for extract in self.extracts if extract.subject == "population")
        return {year: total for each in tables for year, total in zip(each.years, each.totals[0], strict=True) if total}

    @property
    def last_year(self) -> int:
        return max(self.totals, default=0)


def download_register(client: Client, code: str, report: Report) -> Figures:
    """A table that is gone or not understood is left out with a warning, unless it has the population.

    Trouble that may pass ends the download instead, or the same area would differ from one fetch to the next.
    """
    tables = [(subject, name) for subject, register in _REGISTERS.items() for name in register.tables]
    extracts, projection, notes = [], None, Notes()
    for done, (subject, name) in enumerate(tables):
        report(_reading(_REGISTERS[subject].name, name), done / (len(tables) + 1))
        try:
            extracts.append(_extract(client, subject, name, code))
        except InputError as error:
            if subject == "population":
                raise
            _do_without(_REGISTERS[subject].name, error, notes)
    report(_reading(_PROJECTION), len(tables) / (len(tables) + 1))
    try:
        years, population = projected_population(client, code, notes)
        projection = Projected(years=years, population=population.tolist())
    except InputError as error:
        _do_without(_PROJECTION, error, notes)
    return Figures(extracts=extracts, projection=projection, warnings=notes.warnings)


def _reading(what: Text, table: str = "") -> Text:
    source = f" ({table})" if table else ""
    return Text(f"Reading {what.en} from SCB{source}", f"Hämtar {what.sv} från SCB{source}")


def _do_without(what: Text, error: InputError, notes: Notes) -> None:
    if isinstance(error, UnavailableError):
        raise error
    cause = cause_of(error)
    notes.warn(
        f"a table of {what.en} could not be read, and is left out. {cause.en}",
        f"en tabell över {what.sv} gick inte att läsa och utelämnas. {cause.sv}",
    )


def _extract(client: Client, subject: Subject, name: str, code: str) -> Extract:
    if (table := client.table(name)) is None:
        raise InputError(f"{name} is gone.", f"{name} finns inte längre.")
    region, years = table.region_code(code), table.years()
    if region is None or not years:
        raise table.lacking(Text(f"yearly figures for the region {code}", f"årsuppgifter för regionen {code}"))
    contents = {measure: _content(table, subject, measure) for measure in _REGISTERS[subject].contents}
    fixed = {"region": [region]} | ({"group": [_born_abroad(table)]} if subject == "foreign_born" else {})
    axes = {"measure": list(contents.values()), "year": list(years.values())}
    if subject == "built":
        measures, totals = _dwellings(client, table, axes, fixed)
        cells = totals[..., None, None]
    else:
        measures = list(contents)
        cells, totals = _by_sex_and_age(client, table, axes, fixed, by_sex=subject != "births")
    return Extract(
        subject=subject,
        table=name,
        updated=table.updated,
        measures=measures,
        years=list(years),
        sexes=list(SEXES) if cells.shape[2] == len(SEXES) else [""],
        ages=[None] if subject == "built" else list(table.ages()),
        cells=_with_none(cells),
        totals=_with_none(totals),
    )


def _content(table: Table, subject: Subject, measure: str) -> str:
    """The label decides. A known code is trusted only where the label names no other measure."""
    named, register = table.measures(), _REGISTERS[subject]
    # The foreign-born are a part of a table whose content may well be called the population.
    taken = {code for name, code in named.items() if (subject, name) != ("foreign_born", "population")}
    known = (code for code in register.contents[measure] if code in table.labels("measure").keys() - taken)
    if (code := named.get(measure) or next(known, None)) is None:
        raise table.lacking(Text(f"figures of {register.name.en}", f"uppgifter om {register.name.sv}"))
    return code


def _born_abroad(table: Table) -> str:
    if len(groups := list(table.groups())) != 2:
        raise table.lacking(
            Text("a division into born in Sweden and abroad", "uppdelning på inrikes och utrikes födda")
        )
    return groups[1]


def _dwellings(
    client: Client, table: Table, axes: Mapping[str, Sequence[str]], fixed: Mapping[str, Sequence[str]]
) -> tuple[list[str], Array]:
    """The measures, and their figures by [measure, year]."""
    for role, variable in table.variables.items():
        if variable.labels.keys() - {variable.total} == _DWELLING_TYPES.keys():
            by_type = {role: list(_DWELLING_TYPES), "year": axes["year"]}
            return list(_DWELLING_TYPES.values()), _cells(client, table, by_type, {**fixed, "measure": axes["measure"]})
    return ["dwellings"], _cells(client, table, axes, fixed)


def _by_sex_and_age(
    client: Client, table: Table, axes: Mapping[str, Sequence[str]], fixed: Mapping[str, Sequence[str]], *, by_sex: bool
) -> tuple[Array, Array]:
    """The cells by [measure, year, sex, age], and SCB's totals by [measure, year]. One call brings both."""
    sexes, ages = table.sexes(), list(table.ages().values())
    if not sexes or not ages:
        raise table.lacking(Text("women and men by single age", "kvinnor och män i ettårsklasser"))
    both, all_ages = ([total] if (total := table.variables[role].total) else [] for role in ("sex", "age"))
    served = _cells(client, table, {**axes, "sex": sexes + both, "age": ages + all_ages}, fixed)
    together = served[:, :, 2:] if both else served.sum(axis=2, keepdims=True)
    cells = (served[:, :, :2] if by_sex else together)[..., : len(ages)]
    sums = cells.sum(axis=(2, 3))
    totals = together[:, :, 0, -1] if all_ages else sums
    # Noise in n cells adds up to about √n times that of one. The 2 % leaves room for people of unknown age.
    if (np.abs(totals - sums) > 3 * _NOISE * np.sqrt(cells[0, 0].size) + 0.02 * totals).any():
        raise table.lacking(Text("cells that sum to its totals", "celler som summerar till totalerna"))
    return cells, totals


def _cells(
    client: Client, table: Table, axes: Mapping[str, Sequence[str]], fixed: Mapping[str, Sequence[str]]
) -> Array:
    """The cells along `axes`, for the one value of each `fixed` variable, and summed over all other variables."""
    served = client.data(table.id, table.selection({**axes, **fixed}))
    cells: Array = served.reshape(*served.shape[: len(axes)], -1).sum(axis=-1)
    if ((cells < 0) | (cells > 1e8)).any():
        raise table.lacking(Text("plausible figures", "rimliga värden"))
    return cells


def _with_none(cells: Array) -> Any:
    return np.where(np.isnan(cells), np.array(None), cells).tolist()

"""Downloading what SCB's registers hold on one municipality or county."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from popproj.errors import InputError
from popproj.intake.noise import MOST_IN_A_CELL
from popproj.intake.notes import Notes
from popproj.intake.scb_api.client import Client
from popproj.intake.scb_api.projection_tables import projected_population
from popproj.intake.scb_api.register_figures import PROJECTION, Extract, Figures, Gap, Projected, Subject
from popproj.intake.scb_api.table_metadata import Selection, Table
from popproj.intake.scb_api.troubles import ServerError, UnavailableError, detail_of
from popproj.model.arrays import SEXES, Array
from popproj.text import Text

Report = Callable[[Text, float], None]
"""Told what is about to be read, and the share of the work that is done."""

_DWELLING_TYPES = {"SMÅHUS": "houses", "FLERBO": "flats"}
_PROJECTION = Text("the regional projection", "den regionala framskrivningen")
_CHANGED = Text(
    "SCB has removed or changed the table, or it lacks this place.",
    "SCB har tagit bort eller ändrat tabellen, eller så saknar den området.",
)


class _Register(NamedTuple):
    name: Text
    tables: tuple[str, ...]
    """Most are split in two, since SCB began to add noise to its figures in 2025."""
    contents: Mapping[str, tuple[str, ...]]
    """Each measure's content codes, for a table whose labels do not name it."""


_REGISTERS: dict[Subject, _Register] = {
    "population": _Register(
        Text("the population", "folkmängden"),
        ("TAB638", "TAB5557"),
        {"population": ("BE0101N1", "000007ME", "000007Y7")},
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


_SUBJECTS = {name: subject for subject, register in _REGISTERS.items() for name in register.tables}


def download_register(client: Client, code: str, report: Report, begun: Figures | None = None) -> Figures:
    """A table that cannot be had becomes a gap, unless it has the population or the whole server is in trouble.

    Tables are added to `begun` as they come, and those that it has are not read again. A download that ends in an
    error can thus go on from where it stopped.
    """
    figures = begun or Figures()
    figures.gaps = []
    tables = [*_SUBJECTS, PROJECTION]
    for done, name in enumerate(tables):
        if any(extract.table == name for extract in figures.extracts) or (name == PROJECTION and figures.projection):
            continue
        content = content_of(name)
        report(Text(f"Reading from SCB: {content.en}", f"Hämtar från SCB: {content.sv}"), done / len(tables))
        try:
            _add(client, name, code, figures)
        except InputError as error:
            if _SUBJECTS.get(name) == "population" or isinstance(error, UnavailableError):
                raise
            figures.gaps.append(_gap(name, error))
    figures.extracts = in_usual_order(figures.extracts)
    return figures


def in_usual_order(extracts: Sequence[Extract]) -> list[Extract]:
    """The area must not depend on the order in which its tables came."""
    return [extract for name in _SUBJECTS for extract in extracts if extract.table == name]


def content_of(table: str) -> Text:
    """What a table holds, in words that can stand within a sentence."""
    if table == PROJECTION:
        return _PROJECTION
    register = _REGISTERS[_SUBJECTS[table]]
    what = register.name
    if len(register.tables) == 1:
        return what
    if table == register.tables[0]:
        return Text(f"{what.en} up to 2024", f"{what.sv} till och med 2024")
    return Text(f"{what.en} from 2025 on", f"{what.sv} från och med 2025")


def _add(client: Client, table: str, code: str, figures: Figures) -> None:
    if table != PROJECTION:
        figures.extracts.append(_extract(client, _SUBJECTS[table], table, code))
        return
    notes = Notes()
    years, population = projected_population(client, code, notes)
    figures.projection = Projected(years=years, population=population.tolist())
    figures.warnings = notes.warnings


def _gap(table: str, error: InputError) -> Gap:
    cause = error.trouble if isinstance(error, ServerError) else _CHANGED
    may_pass = isinstance(error, ServerError)
    return Gap(table=table, content=content_of(table), cause=cause, detail=detail_of(error), may_pass=may_pass)


def _extract(client: Client, subject: Subject, name: str, code: str) -> Extract:
    if (table := client.table(name)) is None:
        raise InputError(f"{name} is gone.", f"{name} finns inte längre.")
    region = table.region_code(code)
    years = table.years()
    if region is None or not years:
        raise table.lacking(Text(f"yearly figures for the region {code}", f"årsuppgifter för regionen {code}"))
    contents = {measure: content_code(table, subject, measure) for measure in _REGISTERS[subject].contents}
    fixed = {"region": [region]} | ({"group": [_born_abroad(table)]} if subject == "foreign_born" else {})
    axes = {"measure": list(contents.values()), "year": list(years.values())}
    if subject == "built":
        measures, totals = _dwellings(client, table, axes, fixed)
        cells = totals[..., None, None]
    else:
        measures = list(contents)
        ages = list(table.ages().values())
        cells, totals = by_sex_and_age(client, table, axes, fixed, ages, by_sex=subject != "births")
    if np.isnan(cells).all():
        raise table.lacking(Text(f"figures for the region {code}", f"uppgifter för regionen {code}"))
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


def content_code(table: Table, subject: Subject, measure: str) -> str:
    """The label decides. A known code is trusted only where the label names no other measure."""
    named = table.measures()
    register = _REGISTERS[subject]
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


def by_sex_and_age(
    client: Client, table: Table, axes: Selection, fixed: Selection, ages: list[str], *, by_sex: bool = True
) -> tuple[Array, Array]:
    """The cells by the two `axes`, sex and age, and SCB's totals by the `axes`. One call brings both."""
    sexes = table.sexes()
    if not sexes or not ages:
        raise table.lacking(Text("women and men by single age", "kvinnor och män i ettårsklasser"))
    both, all_ages = ([total] if (total := table.variables[role].total) else [] for role in ("sex", "age"))
    served = _cells(client, table, {**axes, "sex": sexes + both, "age": ages + all_ages}, fixed)
    together = served[:, :, 2:] if both else served.sum(axis=2, keepdims=True)
    cells = (served[:, :, :2] if by_sex else together)[..., : len(ages)]
    sums = cells.sum(axis=(2, 3))
    totals = together[:, :, 0, -1] if all_ages else sums
    # Noise in n cells adds up to about √n times that of one. The 2 % leaves room for people of unknown age.
    if (np.abs(totals - sums) > 3 * MOST_IN_A_CELL * np.sqrt(cells[0, 0].size) + 0.02 * totals).any():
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

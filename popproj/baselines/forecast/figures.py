"""A forecast's file, and the area's figures in it by year."""

from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd

from popproj.baselines.area import AreaFile
from popproj.baselines.area.files import choose_region
from popproj.baselines.places import find_place
from popproj.errors import InputError
from popproj.intake import COMMAND_LINE_LIMITS, Limits, ReadOptions, Region, Table, read_table
from popproj.intake.notes import listing, quote, runs
from popproj.methods.given_population import Counts
from popproj.model.arrays import SEXES, Array
from popproj.model.baseline import LAST_YEAR, Baseline
from popproj.text import Text

_FEW = 5
"""Cells that the file lacks are taken as empty where the area has fewer persons than this in each."""
_OLDEST_SHARE = 0.002
"""A table's last age stands for all above it, if these are at most this share of the area."""
_WHO = (Text("women", "kvinnor"), Text("men", "män"))
_PEOPLE = Text("those", "personer")


def read_forecast(
    source: Path | bytes, name: str = "", limits: Limits = COMMAND_LINE_LIMITS, options: ReadOptions | None = None
) -> AreaFile:
    """Unlike an area's files it keeps the years to come, and leaves out what is marked as an outcome."""
    name = name or (source.name if isinstance(source, Path) else "forecast")
    chosen = (options or ReadOptions())._replace(measure="population")._asdict()
    table = read_table(source, name=name, limits=limits, age_bands=True, compact=True, forecast=True, **chosen)
    return AreaFile("population", name, table)


def refusal(file: AreaFile, en: str, sv: str) -> InputError:
    name = quote(file.name)[1:-1]
    return InputError(f"{name}: {en}", f"{name}: {sv}")


def figures_by_year(file: AreaFile, area: Baseline, region: str | None) -> dict[int, Counts]:
    """In the order of the years."""
    cells = file.table.widened().cells
    cells = cells[(cells["region"] == _region_in(file, area, region).label) & (cells["measure"] == "population")]
    if cells.empty or cells["year"].max() > LAST_YEAR:
        raise refusal(
            file,
            f"The table needs the population of {area.region.en} by year, up to {LAST_YEAR} at most.",
            f"Tabellen behöver folkmängden i {area.region.sv} per år, längst till {LAST_YEAR}.",
        )
    usual = area.population.sum(axis=0)
    return {
        year: _counts(file, year, cells[cells["year"] == year], usual) for year in sorted(set(cells["year"].tolist()))
    }


def _region_in(file: AreaFile, area: Baseline, wanted: str | None) -> Region:
    """The area's own among the file's regions. One that is named is taken whatever it is called."""
    table = file.table
    if not any(each.label for each in table.regions):
        return table.regions[0]
    if wanted:
        return choose_region([file], wanted)
    for name in filter(None, (area.region_code, area.region.sv, "Riket" * area.national)):
        with suppress(InputError):
            return table.find_region(name)
    names = [each.label for each in table.regions]
    if all(map(_is_place, table.regions)) and (area.national or _is_place(Region(area.region_code, area.region.sv))):
        raise refusal(
            file,
            f"The forecast is for {listing(names, 3)}, and not for {area.region.en}. Choose that place instead.",
            f"Prognosen gäller {listing(names, 3)}, inte {area.region.sv}. Välj det området i stället.",
        )
    return choose_region([file], None)


def _is_place(region: Region) -> bool:
    with suppress(InputError):
        return bool(find_place(region.code or region.name))
    return region.level == "nation"


def _counts(file: AreaFile, year: int, rows: pd.DataFrame, usual: Array) -> Counts:
    """`usual` is the area's population by [sex, age], which tells whether a cell that is lacking matters."""
    is_by_sex = (rows["sex"] != "").any()
    group = np.full(usual.shape, -1)
    persons = list[float]()
    for sexes, label, who in zip([[0], [1]], SEXES, _WHO, strict=True) if is_by_sex else [([0, 1], "", _PEOPLE)]:
        own = rows[rows["sex"] == label]
        if own.empty:
            raise refusal(
                file,
                f"The forecast for {year} has no {who.en}. Give both sexes, or their sum.",
                f"Prognosen för {year} saknar {who.sv}. Ange båda könen, eller deras summa.",
            )
        first_ages, counts, lacking = _age_groups(own, file.table, usual[sexes].sum(axis=0))
        if lacking:
            raise refusal(
                file,
                f"The forecast for {year} has no figure for {who.en} aged {runs(lacking)}. Give all ages, or totals.",
                f"Prognosen för {year} saknar tal för {who.sv} i åldern {runs(lacking)}. "
                "Ange alla åldrar, eller bara summor.",
            )
        group[sexes] = len(persons) + np.searchsorted(first_ages, np.arange(usual.shape[-1]), side="right") - 1
        persons += counts
    return Counts(group, np.array(persons))


def _age_groups(rows: pd.DataFrame, table: Table, usual: Array) -> tuple[list[int], list[float], list[int]]:
    """Each group's first age and its persons, and the ages that are lacking."""
    aged = rows.dropna(subset="age")
    top = len(usual) - 1
    if aged.empty:
        return [0], [float(rows["value"].sum())], []
    covered = np.zeros(len(usual), bool)
    counts = dict[int, float]()
    for low, value in zip(aged["age"].tolist(), aged["value"].tolist(), strict=True):
        covered[min(low, top) : None if low == table.open_age else table.age_bands.get(low, low) + 1] = True
        counts[min(low, top)] = counts.get(min(low, top), 0) + value
    above = np.flatnonzero(covered)[-1] + 1
    covered[above:] = usual[above:].sum() <= max(_OLDEST_SHARE * usual.sum(), _FEW)
    empty = np.flatnonzero(~covered).tolist()
    counts = dict(sorted((dict.fromkeys(empty, 0.0) | counts).items()))
    # Those of unknown age are spread over the known ages.
    scale = float(rows["value"].sum() / max(aged["value"].sum(), 1e-9))
    is_lacking = any(usual[age] >= _FEW for age in empty)
    return list(counts), [scale * count for count in counts.values()], empty if is_lacking else []

"""From the figures that were downloaded for a place to its baseline."""

from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from popproj.baselines.area import Area, AreaFile, build_area, from_register, tidy_file
from popproj.baselines.area.nation import base_years
from popproj.baselines.area.records import with_scb_projection
from popproj.baselines.places import AreaName
from popproj.errors import InputError
from popproj.intake.noise import FIRST_NOISY_YEAR, factors_to
from popproj.intake.notes import runs
from popproj.intake.scb_api.register_figures import Extract, Figures
from popproj.model.baseline import ByAge, ScbProjection
from popproj.text import Text

_YEARS_BY_AGE = 20
"""How far before the base year the figures by age are kept. The rates rest on ten years, and the rest is for charts."""
_SCALED = Text(
    "From 2025 SCB adds a little noise to every figure, so the cells by sex and age do not quite sum to the published "
    "totals. They are scaled to do so.",
    "Från 2025 lägger SCB till lite brus i varje uppgift, så cellerna efter kön och ålder summerar inte riktigt till "
    "de publicerade totalerna. De har skalats så att de gör det.",
)


def build_from_register(figures: Figures, name: AreaName) -> Area:
    """The area, whose baseline is named with its base year."""
    totals = figures.totals
    base_year = _base_year(name, list(totals))
    long_series = pd.DataFrame({"year": list(totals), "value": list(totals.values())})
    files = [
        *(file for extract in figures.extracts if (file := _file(extract, base_year - _YEARS_BY_AGE))),
        tidy_file("totals", _name(figures.extracts[0]), long_series),
    ]
    area = build_area(files, name.place.label, base_year)
    baseline = from_register(area.baseline)
    if figures.projection:
        years = figures.projection.years
        people = np.array(figures.projection.population)
        # SCB publishes a regional projection in the course of its first year.
        scb = ScbProjection(years, people.sum(axis=(1, 2)), ByAge(years, people), published=years[0])
        baseline = with_scb_projection(baseline, scb)
    warnings = (*(gap.sentence for gap in figures.gaps), *figures.warnings)
    notes = (*baseline.notes, *warnings, *([_SCALED] if figures.last_year >= FIRST_NOISY_YEAR else []))
    baseline = replace(baseline, name=str(name._replace(base_year=base_year)), notes=notes)
    return area._replace(baseline=baseline, warnings=(*warnings, *area.warnings))


def _base_year(name: AreaName, counted: list[int]) -> int:
    possible = [year for year in counted if year in base_years() and year - 1 in counted]
    year = name.base_year or max(counted, default=0)
    if year not in possible:
        place = name.place.name
        choices = runs(possible)
        if not choices:
            raise InputError(f"SCB's register has no population for {place}.", f"SCB saknar folkmängd för {place}.")
        raise InputError(
            f"{place} cannot be projected from {year}. The base year may be {choices}.",
            f"{place} kan inte skrivas fram från {year}. Basåret kan vara {choices}.",
        )
    return year


def _file(extract: Extract, first_year: int) -> AreaFile | None:
    cells = np.array(extract.cells, float)
    cells = cells * factors_to(np.array(extract.totals, float), cells.sum(axis=(2, 3)))[..., None, None]
    axes = (extract.measures, extract.years, extract.sexes, extract.ages)
    rows = pd.DataFrame(product(*axes), columns=["measure", "year", "sex", "age"]).assign(value=cells.ravel())
    rows = rows[rows["year"] >= first_year]
    return tidy_file(extract.subject, _name(extract), rows) if rows["value"].notna().any() else None


def _name(extract: Extract) -> str:
    return f"SCB {extract.table}"

"""Downloading a municipality's districts, SCB's RegSO, as a CSV file of their population by sex and age group."""

import re

import numpy as np
import pandas as pd

from popproj.errors import InputError
from popproj.intake.noise import factors_to
from popproj.intake.scb_api.client import Client
from popproj.intake.scb_api.register_tables import Report, by_sex_and_age, content_code
from popproj.intake.scb_api.table_metadata import Table
from popproj.intake.tidying.figures import age_text
from popproj.model.arrays import SEXES, Array
from popproj.text import Text

TABLE = "TAB6574"
DIVISION, FIRST_YEAR = "RegSO2025", 2024
"""The older division has the same codes for areas that may have other borders. No year is counted in both, so a new
border cannot be told from growth, and the older one is never read."""
_READING = Text("Reading from SCB: the districts' population", "Hämtar från SCB: delområdenas folkmängd")


def download_districts(client: Client, code: str, report: Report) -> bytes:
    """Every year that the present division has figures for. `code` is the municipality's."""
    report(_READING, 0)
    if (table := client.table(TABLE)) is None:
        raise InputError(f"{TABLE} is gone.", f"{TABLE} finns inte längre.")
    districts = _districts(table, code)
    bands = table.age_bands()
    years = {year: own for year, own in table.years().items() if year >= FIRST_YEAR}
    if not districts or not years:
        raise table.lacking(Text(f"districts ({DIVISION}) in {code}", f"delområden ({DIVISION}) i {code}"))
    if not bands or not table.sexes():
        raise table.lacking(Text("women and men in age groups", "kvinnor och män i åldersgrupper"))
    report(_READING, 0.5)
    axes = {"region": list(districts), "year": list(years.values())}
    fixed = {"measure": [content_code(table, "population", "population")]}
    cells, totals = by_sex_and_age(client, table, axes, fixed, list(bands.values()))
    counted = (cells > 0).any(axis=(0, 2, 3))
    if not counted.any() or np.isnan(cells[:, counted]).any():
        raise table.lacking(Text(f"figures for some districts in {code}", f"uppgifter för några delområden i {code}"))
    index = pd.MultiIndex.from_product(
        [list(districts.values()), np.array(list(years))[counted].tolist(), SEXES, list(map(age_text, bands))],
        names=["district", "year", "sex", "age"],
    )
    people = pd.Series(_summing_to(totals[:, counted], cells[:, counted]).ravel(), index, int, "population")
    # The byte order mark makes Excel show å, ä and ö.
    return people.to_csv(lineterminator="\n").encode("utf-8-sig")


def _districts(table: Table, code: str) -> dict[str, str]:
    """By the table's code, a label such as `0114R001 Bollstanäs`, where SCB has `Upplands Väsby (Bollstanäs)`."""
    labels = {}
    for own, label in table.labels("region").items():
        if found := re.fullmatch(rf"({code}R\d+)_{DIVISION}", own):
            name = label.removeprefix(own).removeprefix(found[1]).strip()
            inner = re.fullmatch(r"[^(]*\((.+)\)", name)
            labels[own] = f"{found[1]} {inner[1] if inner else name}".strip()
    return labels


def _summing_to(totals: Array, cells: Array) -> Array:
    """Whole persons by [district, year, cell] that make each published total, which has less noise than their sum."""
    running = cells.reshape(*totals.shape, -1).cumsum(axis=-1)
    sums = running[..., -1:]
    totals = totals[..., None]
    running *= factors_to(totals, sums)
    return np.diff(running.round(), prepend=0)

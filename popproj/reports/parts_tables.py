"""The tables of several places, one below the other."""

from collections.abc import Iterable, Iterator
from typing import Literal

import pandas as pd

from popproj.baselines.places import Place
from popproj.intake import Region
from popproj.reports.tables import as_csv, table_of
from popproj.scenarios.result import Result

PartsTable = Literal["summary", "detail"]
ALL_MOVES = "The columns immigrants and emigrants count all who move in and out, also from within Sweden."


def tables_of(
    results: Iterable[tuple[Place | Region, Result]], name: PartsTable, decimals: int | None
) -> Iterator[pd.DataFrame]:
    """Each place's table, with its code and name in front. Without `decimals`, nothing is rounded."""
    for place, result in results:
        table = getattr(result, name)() if decimals is None else table_of(result, name, decimals)
        table.insert(0, "name", place.name)
        table.insert(0, "region", place.code)
        yield table


def as_one_csv(tables: Iterable[pd.DataFrame]) -> Iterator[str]:
    """Each table's lines, under the first one's headings."""
    for place, table in enumerate(tables):
        yield as_csv(table).partition("\n")[2] if place else as_csv(table)

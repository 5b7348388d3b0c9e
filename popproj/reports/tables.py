"""The summary and the detail, rounded for output."""

from typing import Any, Literal

import numpy as np
import pandas as pd

from popproj.formatting import COUNT
from popproj.model.rounding import FLOWS, apportion, whole
from popproj.planning.budget import budget_frame
from popproj.planning.services import services_frame
from popproj.reports.model_tables import MODEL_TABLES
from popproj.scenarios.measures import SUMMARY
from popproj.scenarios.result import Result

TableName = Literal["summary", "detail", "services", "budget", "cohorts", "returns", "marital"]
RATE_DECIMALS = 6


def table_of(result: Result, name: TableName, decimals: int = 0) -> pd.DataFrame:
    """With no decimals, counts are whole persons that add up to their totals. Rates keep at least six decimals."""
    if name in MODEL_TABLES:
        return MODEL_TABLES[name][1](result)
    if name == "services":
        return _services(result, decimals)
    if name == "budget":
        table = budget_frame(result, rounded=not decimals).round(decimals)
        return table if decimals else table.astype({"year_end": "Int64", "mean": "Int64"})
    table = result.summary() if name == "summary" else result.detail()
    if decimals == 0:
        rounded = whole(result.projection)
        if name == "summary":
            table = table.assign(**rounded.series)
        else:
            cells = result.cells()
            flows = {flow: apportion(cells[flow], rounded.series[flow]).ravel() for flow in FLOWS}
            table = table.assign(population=rounded.population.ravel(), **flows)
    for column in SUMMARY.keys() & set(table.columns):
        if SUMMARY[column].format != COUNT:
            table[column] = table[column].round(max(decimals, RATE_DECIMALS))
        else:
            # Adding zero turns a negative zero into a plain one.
            counts = table[column].round(decimals) + 0.0
            table[column] = counts if decimals else counts.astype("Int64")
    return table


def _services(result: Result, decimals: int) -> pd.DataFrame:
    table = services_frame(result).round(decimals)
    table["shortfall"] = (table["users"] - table["capacity"]).round(decimals) + 0.0
    return table if decimals else table.astype(dict.fromkeys(("users", "cost", "capacity", "shortfall"), "Int64"))


def as_csv(table: pd.DataFrame) -> str:
    # A spreadsheet would run a name such as "=1+1" as a formula.
    names = [column for column in ("service", "region", "name", "area") if column in table]
    table = table.assign(
        **{name: table[name].astype(str).str.replace(r"^(?=[-=+@])", "'", regex=True) for name in names}
    )
    return table.to_csv(index=False, lineterminator="\n", float_format=_plain)


def _plain(number: Any) -> str:
    return np.format_float_positional(number, trim="0")

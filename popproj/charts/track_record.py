"""Earlier projections of Sweden's population against what then happened."""

from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from popproj.baselines.catalogue import load_baseline, round_names
from popproj.baselines.observed import national_history
from popproj.charts import palette
from popproj.charts.chart import Line, LineChart
from popproj.charts.plotly_figure import OBSERVED
from popproj.model.rounding import whole
from popproj.resources import DATA
from popproj.scenarios.measures import PERSONS, SUMMARY
from popproj.scenarios.projecting import project
from popproj.text import Language, Text

COLUMNS = ("population", "tfr", "net_migration", "e0_women", "e0_men")
_FIRST_YEAR = 1980
_SOURCE = Text(
    "Sources: Statistics Sweden (SCB), UN World Population Prospects, World Bank. Lines computed by popproj",
    "Källor: SCB, FN:s World Population Prospects, Världsbanken. Linjerna är beräknade av popproj",
)


class Forecast(NamedTuple):
    name: Text
    quoted: bool
    """Whether it is quoted from a publication at some years, rather than computed by the engine."""
    series: dict[str, dict[int, float]]


class Miss(NamedTuple):
    """A forecast against the outcome, in the latest year that has both."""

    name: Text
    year: int
    projected: float
    observed: float


@cache
def forecasts() -> list[Forecast]:
    found = []
    for baseline in map(load_baseline, round_names()):
        result = project(baseline)
        columns = whole(result.projection).series
        series = {column: dict(zip(result.years[1:], columns[column][1:], strict=True)) for column in COLUMNS}
        found.append(Forecast(baseline.title, False, series))
    others = pd.read_csv(DATA / "other_projections.csv", comment="#")
    horizon = max(load_baseline(name).horizon for name in round_names())
    others = others[others["variant"].isin(["main", "medium"]) & (others["year"] <= horizon)]
    for name, rows in (
        (Text("SCB 2009", "SCB 2009"), pd.read_csv(DATA / "printed_2009.csv", comment="#")),
        (Text("SCB 2024", "SCB 2024"), others[others["publisher"] == "SCB"]),
        (Text("UN 2024", "FN 2024"), others[others["publisher"] == "UN"]),
    ):
        series = {
            column: dict(sorted(rows.loc[rows["measure"] == column, ["year", "value"]].itertuples(index=False)))
            for column in COLUMNS
        }
        found.append(Forecast(name, True, series))
    return found


def misses(column: str) -> list[Miss]:
    outcome = dict(zip(*national_history().known(column), strict=True))
    years = ((each, max(each.series[column].keys() & outcome.keys(), default=0)) for each in forecasts())
    return [Miss(each.name, year, each.series[column][year], outcome[year]) for each, year in years if year]


def track_record_chart(column: str, language: Language) -> LineChart:
    measure = SUMMARY[column]
    (years, outcome) = national_history().known(column)
    lines = [
        Line(
            name := forecast.name(language),
            list(points),
            np.array(list(points.values())),
            palette.category(place - 1) if place else palette.MAIN,
            name,
            "points" if forecast.quoted else "thin",
        )
        for place, forecast in enumerate(forecasts())
        if (points := forecast.series[column])
    ]
    start = sum(year < _FIRST_YEAR for year in years)
    lines.append(Line(OBSERVED(language), years[start:], outcome[start:], palette.OBSERVED))
    worst = max(misses(column), key=lambda miss: abs(miss.projected - miss.observed))
    size = measure.format.rough(abs(worst.projected - worst.observed), language)
    if column.startswith("e0"):
        size += f" {measure.unit(language)}"
    side = Text("too high", "för högt") if worst.projected > worst.observed else Text("too low", "för lågt")
    title = Text(
        f"{measure.label.en}: {worst.name.en} was {size} {side.en} for {worst.year}",
        f"{measure.label.sv}: {worst.name.sv} låg {size} {side.sv} för {worst.year}",
    )
    unit = (measure.label if measure.unit == PERSONS else measure.unit)(language)
    remark = Text("Sweden. Black: observed. Dots: printed figures.", "Sverige. Svart: utfall. Punkter: tryckta tal.")
    return LineChart(
        title=title(language),
        subtitle=f"{unit[0].upper()}{unit[1:]}, {remark(language)}",
        source=_SOURCE(language),
        language=language,
        format=measure.format,
        lines=lines,
        projected_from=years[-1],
    )

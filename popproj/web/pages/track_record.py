"""How each round fared against what then happened, and how often its bands held the outcome."""

from functools import cache
from itertools import groupby
from typing import NamedTuple

import numpy as np
import pandas as pd

from popproj.baselines.catalogue import load_baseline, round_names
from popproj.baselines.observed import national_history
from popproj.formatting import COUNT, YEAR
from popproj.model.rounding import whole
from popproj.resources import DATA
from popproj.scenarios.measures import SUMMARY
from popproj.scenarios.projecting import project
from popproj.scenarios.uncertainty import Coverage, coverage
from popproj.text import Text
from popproj.web.blocks import grid, note, number, row, table, working
from popproj.web.elements import Content, Element, Words, h
from popproj.web.figures.lines import Line, time_chart
from popproj.web.figures.measures import OBSERVED_NAME, topic_of
from popproj.web.figures.style import GREY, INK, Stroke, nth_stroke
from popproj.web.headlines import gap
from popproj.web.options import Choice
from popproj.web.view import View

BANDS_OF = Choice(
    "bands-of",
    Text("Rounds", "Framskrivningar"),
    {"latest": Text("The two latest with outcomes", "De två senaste med utfall"), "all": Text("All", "Alla")},
)
_COLUMNS = ("population", "tfr", "e0_women", "e0_men", "net_migration")
_SOURCE = Text(
    "Sweden · Sources: Statistics Sweden (SCB), UN World Population Prospects, World Bank. Lines computed by popproj.",
    "Sverige · Källor: SCB, FN:s World Population Prospects, Världsbanken. Linjerna är beräknade av popproj.",
)


class _Forecast(NamedTuple):
    name: Words
    stroke: Stroke
    symbol: str
    """If it is quoted from a publication at some years, rather than computed by the engine."""
    series: dict[str, dict[int, float]]


@cache
def _forecasts() -> list[_Forecast]:
    found = []
    for place, baseline in enumerate(map(load_baseline, round_names())):
        result = project(baseline)
        columns = whole(result.projection).series
        series = {column: dict(zip(result.years[1:], columns[column][1:], strict=True)) for column in _COLUMNS}
        found.append(_Forecast(baseline.title, nth_stroke(place), "", series))
    others = pd.read_csv(DATA / "other_projections.csv", comment="#")
    horizon = max(load_baseline(name).horizon for name in round_names())
    others = others[others["variant"].isin(["main", "medium"]) & (others["year"] <= horizon)]
    quoted = [
        (Text("SCB 2009, printed", "SCB 2009, tryckt"), pd.read_csv(DATA / "printed_2009.csv", comment="#"), GREY),
        (Text("SCB 2024, printed", "SCB 2024, tryckt"), others[others["publisher"] == "SCB"], nth_stroke(5).color),
        (Text("UN 2024, medium", "FN 2024, medel"), others[others["publisher"] == "UN"], INK),
    ]
    for (name, rows, color), symbol in zip(quoted, ("square", "circle", "diamond"), strict=True):
        series = {
            column: dict(sorted(rows.loc[rows["measure"] == column, ["year", "value"]].itertuples(index=False)))
            for column in _COLUMNS
        }
        found.append(_Forecast(name, Stroke(color), symbol, series))
    return found


def _chart(view: View, column: str) -> Element:
    years, outcome = national_history().known(column)
    lines = [
        Line(forecast.name, list(points), np.array(list(points.values())), forecast.stroke, symbol=forecast.symbol)
        for forecast in _forecasts()
        if (points := forecast.series[column])
    ]
    topic = topic_of(column.replace("_", "-"), SUMMARY[column])._replace(source=_SOURCE)
    return time_chart(
        view, topic, [*lines, Line(OBSERVED_NAME, years, outcome, Stroke(INK, 2))], projected_from=years[-1]
    )


def _errors() -> Element:
    rows: list[list[Content]] = []
    for column in _COLUMNS:
        measure, (years, values) = SUMMARY[column], national_history().known(column)
        outcome = dict(zip(years, values, strict=True))
        heading: Content = measure.label
        for forecast in _forecasts():
            if year := max(forecast.series[column].keys() & outcome.keys(), default=0):
                expected, came = np.array(forecast.series[column][year]), np.array(outcome[year])
                figures = [number(value, measure.format) for value in (expected, came)]
                rows.append([heading, forecast.name, number(year, YEAR), *figures, gap(measure, expected, came)])
                heading = h("span.unseen", measure.label)
    header = [
        *(Text("Measure", "Mått"), Text("Projection", "Framskrivning"), Text("Year", "År")),
        *(Text("Projected", "Framskrivet"), OBSERVED_NAME, Text("Error", "Fel")),
    ]
    title = Text("Against the outcome, in the latest year that has both", "Mot utfallet, det senaste året med båda")
    return table("errors", title, header, rows)


@cache
def _coverage(name: str) -> list[Coverage]:
    return coverage(load_baseline(name))


def _spans(years: tuple[int, ...]) -> str:
    runs = [[year for _, year in run] for _, run in groupby(enumerate(years), lambda pair: pair[1] - pair[0])]
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs) or "–"


def _coverage_table(name: str) -> Element:
    rows: list[list[Content]] = [
        [
            SUMMARY[found.measure].label,
            *(number(count, COUNT) for count in (len(found.years), found.held_80, found.held_95)),
            _spans(found.missed_95),
        ]
        for found in _coverage(name)
    ]
    header = [
        *(Text("Measure", "Mått"), Text("Years observed", "År med utfall")),
        *(Text("Within 80%", "Inom 80 %"), Text("Within 95%", "Inom 95 %"), Text("Outside 95%", "Utanför 95 %")),
    ]
    return table(f"coverage-{name}", load_baseline(name).title, header, rows)


def draw(view: View) -> Content:
    last = national_history().known("population")[0][-1]
    tested = [name for name in round_names() if load_baseline(name).base_year < last]
    latest = BANDS_OF(view) == "latest"
    return [
        h("h2", Text("How did the projections fare?", "Hur stod sig framskrivningarna?")),
        h("div.tall", _chart(view, "population")),
        grid([_chart(view, column) for column in ("tfr", "net_migration", "e0_women", "e0_men")]),
        _errors(),
        h("h2", Text("How often did the bands hold the outcome?", "Hur ofta rymde banden utfallet?")),
        row(BANDS_OF.control(view)),
        grid([_coverage_table(name) for name in (tested[:2] if latest else tested)])
        if view.may_be_slow()
        else working(),
        note(
            Text(
                "Each round's bands are fitted only to the years up to its base year. A miss in one year tends to "
                "last, so the years are not independent trials.",
                "Varje framskrivnings band bygger bara på åren fram till dess basår. En miss ett år brukar bestå, så "
                "åren är inte oberoende försök.",
            )
        ),
    ]

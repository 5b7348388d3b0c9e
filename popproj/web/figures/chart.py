"""A figure with all that goes with it: title, unit, legend and source."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

from popproj.formatting import Format
from popproj.scenarios.describe import caveats, changes_text
from popproj.scenarios.result import Result
from popproj.text import Text
from popproj.web.controls import explained
from popproj.web.elements import Element, Words, h, joined
from popproj.web.figures.style import Stroke
from popproj.web.view import View


class Topic(NamedTuple):
    """What a chart is about."""

    key: str
    """Unique on its page. It names the chart in an embed link, and the saved files."""
    title: Words
    unit: Words
    format: Format
    help: Words | None = None
    source: Words | None = None
    """By default the scenario on screen and its baseline's credit."""


def source_of(view: View, result: Result) -> Text:
    """The line under a saved or embedded chart: the area, the scenario, the credit and any caveats."""
    baseline = result.baseline
    about = changes_text(baseline, result.scenario, view.language)
    return joined(joined(baseline.region, about, baseline.credit, separator=" · "), *caveats(result), separator=" ")


def line_key(name: Words, stroke: Stroke, symbol: str = "") -> dict[str, Any]:
    return {"name": name, "shape": symbol or "line", **stroke._asdict()}


def area_key(name: Words, color: str) -> dict[str, Any]:
    return {"name": name, "shape": "area", "color": color}


def chart(
    view: View,
    topic: Topic,
    traces: Sequence[dict[str, Any]],
    layout: dict[str, Any],
    legend: Sequence[dict[str, Any]],
    *,
    scale: Text | None,
    kind: Literal["years", "ages", "other"],
    across: Words,
    sides: Sequence[Words] = (),
) -> Element:
    """`across` heads the first column of the chart's table, whose other columns are the traces that have a name.

    A chart by `ages` follows the year slider: a trace's `meta` then has its values for each of `view.years`.
    """
    return h(
        f"Chart.{kind}",
        explained(topic.title, topic.help) if topic.help else None,
        id=topic.key,
        title=topic.title,
        unit=topic.unit,
        scale=scale,
        format=topic.format,
        source=topic.source or source_of(view, view.result),
        figure={"data": traces, "layout": layout},
        legend=legend,
        yearly=kind == "ages",
        marked=kind == "years",
        across=across,
        sides=list(sides),
    )

"""Line charts, over the years or over anything else."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from popproj.model.arrays import Array
from popproj.text import Text
from popproj.web.elements import Element, Words, joined
from popproj.web.figures.chart import Topic, area_key, chart, line_key
from popproj.web.figures.style import AMBER, GREY, RULE, SHADE, Stroke, layout_of, see_through, value_axis
from popproj.web.view import View

YEAR = Text("Year", "År")
INTERVALS = ((Text("95%", "95 %"), 0, 4, 0.13), (Text("80%", "80 %"), 1, 3, 0.2))
"""Each interval's name, the places of its bounds among the five quantiles, and its opacity."""
BOUNDS = (Text("lower bound", "nedre gräns"), Text("upper bound", "övre gräns"))


class Line(NamedTuple):
    name: Words
    x: Sequence[int] | Array
    y: Array
    stroke: Stroke
    symbol: str = ""
    """For separate points rather than a line: `circle`, `square` or `diamond`."""
    bands: Array | None = None
    """[5, x], from a simulation."""


def interval_keys(color: str) -> list[dict[str, Any]]:
    return [
        area_key(name, see_through(color, opacity + (0.12 if place else 0)))
        for place, (name, _, _, opacity) in enumerate(INTERVALS)
    ]


def time_chart(
    view: View,
    topic: Topic,
    lines: Sequence[Line],
    *,
    legend: Sequence[dict[str, Any]] | None = None,
    from_zero: bool = False,
    projected_from: int | None = None,
    bars: bool = False,
) -> Element:
    """The years after `projected_from`, by default the base year, are shaded. `bars` stacks the lines' values."""
    x_axis, (first, last) = _x_axis(lines)
    start = view.baseline.base_year if projected_from is None else projected_from
    zones = [(max(start, first), Text("Projection", "Framskrivning"), SHADE)] if start < last else []
    if projected_from is None and last > view.baseline.horizon:
        zones.append((view.baseline.horizon, Text("Not official", "Ej officiellt"), AMBER))
    shapes = [
        {
            "type": "rect",
            **{"x0": year, "x1": x_axis["range"][1], "y0": 0, "y1": 1, "yref": "paper"},
            **{"fillcolor": see_through(color, 0.07), "line": {"width": 0}, "layer": "between"},
            "label": {"text": label, "textposition": "top left", "font": {"size": 10, "color": GREY}},
        }
        for year, label, color in zones
    ]
    title = joined(topic.title, f"{first}–{last}")
    return _chart(view, topic._replace(title=title), lines, x_axis, None, legend, from_zero, bars, shapes=shapes)


def line_chart(view: View, topic: Topic, lines: Sequence[Line], across: Words, *, from_zero: bool = True) -> Element:
    """Lines over something other than the calendar year, which `across` names: age, or year of birth."""
    x_axis = _x_axis(lines)[0] | {"title": {"text": across, "standoff": 6, "font": {"size": 11}}}
    return _chart(view, topic, lines, x_axis, across, None, from_zero, False)


def _x_axis(lines: Sequence[Line]) -> tuple[dict[str, Any], tuple[int, int]]:
    ends = [int(x) for line in lines if len(line.x) for x in (line.x[0], line.x[-1])] or [0]
    first, last = min(ends), max(ends)
    step = next((step for step in (1, 2, 5, 10, 20) if (last - first) / step <= 6), 25 if last - first < 140 else 40)
    axis = {
        "range": [first - 0.5, last + 0.5],
        **{"tick0": 0, "dtick": step, "tickformat": "d", "hoverformat": "d"},
        **{"ticks": "outside", "ticklen": 3, "tickcolor": RULE, "linecolor": RULE},
        **{"showgrid": False, "zeroline": False, "fixedrange": True, "spikethickness": 1, "spikedash": "solid"},
    }
    return axis, (first, last)


def _chart(
    view: View,
    topic: Topic,
    lines: Sequence[Line],
    x_axis: dict[str, Any],
    across: Words | None,
    legend: Sequence[dict[str, Any]] | None,
    from_zero: bool,
    bars: bool,
    **more: Any,
) -> Element:
    lines = [line for line in lines if len(line.x)]
    parts = [part.ravel() for line in lines for part in (line.y, line.bands) if part is not None]
    if bars:
        parts = [side(np.array(parts), 0).sum(axis=0) for side in (np.minimum, np.maximum)]
    values = np.concatenate([*parts, [0.0] if from_zero else []])
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if len(values) else (0, 1)
    # Room above the lines for the words that mark the projection.
    y_axis, scale = value_axis(low, high + (0 if across else (high - low) * 0.07), topic.format, view.language)
    traces = [trace for line in lines for trace in _band_traces(line)] + [_trace(line, bars) for line in lines]
    layout = layout_of(view.language, x_axis, y_axis, hovermode="x unified", barmode="relative", **more)
    if across:
        layout["margin"]["b"] = 40
    keys = [
        area_key(line.name, line.stroke.color) if bars else line_key(line.name, line.stroke, line.symbol)
        for line in lines
    ]
    banded = [line.stroke.color for line in lines if line.bands is not None]
    keys = [*(keys if legend is None else legend), *(interval_keys(banded[0]) if banded else [])]
    kind: Literal["years", "other"] = "other" if across else "years"
    return chart(view, topic, traces, layout, keys, scale=scale, kind=kind, across=across or YEAR)


def _trace(line: Line, bars: bool) -> dict[str, Any]:
    trace = {"name": line.name, "x": line.x, "y": line.y.round(6)}
    if bars:
        return trace | {"type": "bar", "marker": {"color": line.stroke.color}}
    if line.symbol or len(line.x) == 1:
        marker = {"color": line.stroke.color, "size": 7, "symbol": line.symbol or "circle"}
        return trace | {"type": "scatter", "mode": "markers", "marker": marker}
    return trace | {"type": "scatter", "mode": "lines", "line": line.stroke._asdict()}


def _band_traces(line: Line) -> list[dict[str, Any]]:
    if line.bands is None:
        return []
    return [
        {
            **{"type": "scatter", "mode": "lines", "name": joined(line.name, name, bound), "hoverinfo": "skip"},
            **{"x": line.x, "y": line.bands[place].round(6), "line": {"width": 0}},
            **({"fill": "tonexty", "fillcolor": see_through(line.stroke.color, opacity)} if place == upper else {}),
        }
        for name, lower, upper, opacity in INTERVALS
        for place, bound in zip((lower, upper), BOUNDS, strict=True)
    ]

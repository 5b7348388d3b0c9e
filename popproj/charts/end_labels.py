"""The labels at the ends of lines, moved apart so that they never collide."""

import textwrap
from typing import NamedTuple

import numpy as np

from popproj.charts.axes import Axis
from popproj.charts.chart import LineChart
from popproj.charts.palette import as_text

ROW_HEIGHT, _GAP, _LONGEST_ROW = 15, 3, 17
"""Two sizes in pixels, and one in characters."""


class EndLabel(NamedTuple):
    value: str
    rows: list[str]
    """The name in rows. The first is beside the value, and is empty if there is room to put the name below."""
    colour: str
    y: float
    """Where its middle stands, on the vertical axis."""


def end_labels(chart: LineChart, axis: Axis, height: float) -> list[EndLabel]:
    """For a plot that is at least `height` pixels high. A line that ends early has its last year in its label."""
    labels = []
    last = max((line.x[-1] for line in chart.lines if len(line.x)), default=0)
    for line in chart.lines:
        if line.label is not None and len(known := np.flatnonzero(np.isfinite(line.y))):
            x = line.x[known[-1]]
            y = float(line.y[known[-1]])
            value = chart.format.rough(y, chart.language, short=True) + f" ({x})" * (x < last)
            rows = textwrap.wrap(line.label, _LONGEST_ROW, max_lines=2, placeholder="…")
            labels.append(EndLabel(value, ["", *rows], as_text(line.colour), y))
    labels.sort(key=lambda label: label.y)
    if sum(len(label.rows) * ROW_HEIGHT + _GAP for label in labels) > 0.8 * height:
        labels = [label._replace(rows=[" ".join(label.rows).strip()]) for label in labels]
    pixel = (axis.high - axis.low) / height
    sizes = [(len(label.rows) * ROW_HEIGHT + _GAP) * pixel for label in labels]
    places = spread_out([label.y for label in labels], sizes, axis.low, axis.high + ROW_HEIGHT / 2 * pixel)
    return [label._replace(y=place) for label, place in zip(labels, places, strict=True)]


def spread_out(wanted: list[float], sizes: list[float], low: float, high: float) -> list[float]:
    """The middles of boxes that stay between `low` and `high`, in their order, as near as may be to where they want."""
    # Take away the room that the boxes below each one need. They then do not overlap if what is left never falls,
    # and the nearest such series comes from replacing each falling run with its mean.
    below = np.cumsum(sizes) - np.array(sizes) / 2
    runs: list[list[float]] = []
    for start in np.array(wanted) - below:
        runs.append([float(start)])
        while len(runs) > 1 and sum(runs[-2]) / len(runs[-2]) > sum(runs[-1]) / len(runs[-1]):
            runs[-2:] = [runs[-2] + runs[-1]]
    starts = [max(min(sum(run) / len(run), high - sum(sizes)), low) for run in runs for _ in run]
    return [start + float(offset) for start, offset in zip(starts, below, strict=True)]

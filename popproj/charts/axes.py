"""Axes with round ticks, written in the reader's language."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from popproj.charts.chart import AgeChart, LineChart
from popproj.formatting import Format
from popproj.text import Language, Text

_MILLIONS = Text("m", "\u00a0milj.")
_THOUSANDS = Text("k", "\u00a0tn")


class Axis(NamedTuple):
    low: float
    high: float
    ticks: list[float]
    labels: list[str]


def extremes(arrays: Iterable[ArrayLike | None]) -> tuple[float, float]:
    """The lowest and the highest finite value, or 0 and 1 if there is none."""
    values = np.concatenate([np.empty(0), *(np.ravel(array) for array in arrays if array is not None)])
    values = values[np.isfinite(values)]
    return (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)


def round_step(least: float) -> float:
    """The smallest of 1, 2, 5, 10, 20, … (and their tenths) that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(digit * power for digit in (1, 2, 5, 10) if digit * power >= least)


def value_axis(low: float, high: float, number_format: Format, language: Language, steps: float = 6) -> Axis:
    finest = 10.0**-number_format.places
    # A line that hardly moves would otherwise fill the chart with its ripples.
    margin = max(max(abs(high) / 25, 2 * finest) - (high - low), 0) / 2 + (high - low) / 25
    low = low if low == 0 else low - margin
    high = high + margin
    step = round_step(max((high - low) / steps, finest))
    ticks = [count * step for count in range(math.ceil(low / step), math.floor(high / step) + 1)]
    scale, suffix = (1e6, _MILLIONS(language)) if max(-low, high) >= 1.5e6 else (1, "")
    decimals = max(0, -math.floor(math.log10(step / scale * (100 if number_format.percent else 1)) + 1e-9))
    written = number_format._replace(decimals=decimals)
    return Axis(low, high, ticks, [written(tick / scale, language) + suffix if tick else "0" for tick in ticks])


def axes_of_lines(chart: LineChart) -> tuple[Axis, Axis]:
    """The horizontal axis and the vertical one."""
    lines = [line for line in chart.lines if len(line.x)]
    first, last = extremes((line.x[0], line.x[-1]) for line in lines)
    step = int(round_step(max((last - first) / 4.5, 1)))
    step = 25 if step == 50 and last - first < 125 else step
    ticks = list(range(math.ceil(first / step) * step, int(last) + 1, step))
    bars = [line for line in lines if line.style == "bars"]
    values = [chart.covers, *(part for line in lines for part in (line.y, line.bands)), *_stack_ends(chart)]
    across = Axis(first - 0.6 * bool(bars), last + 0.6 * bool(bars), [*ticks], [str(tick) for tick in ticks])
    return across, value_axis(*extremes(values), chart.format, chart.language)


def _stack_ends(chart: LineChart) -> list[list[float]]:
    """How far the stacked bars reach up and down, at each place along the axis."""
    ends: dict[tuple[int, bool], float] = {}
    for line in chart.lines:
        for x, y in zip(line.x, line.y, strict=True) if line.style == "bars" else ():
            ends[x, y > 0] = ends.get((x, y > 0), 0) + y
    return [[0, *ends.values()]] if ends else []


def axes_of_ages(chart: AgeChart) -> tuple[Axis, Axis]:
    """The axis of ages and that of the values."""
    top = chart.open_age
    ages = [*(range(0, top - 4, 10) if chart.is_pyramid else range(0, top - 9, 20)), top]
    bands = (None if layer.bands is None else layer.bands[[1, 3]] for layer in chart.layers)
    low, high = extremes([[0, *chart.covers], *(layer.values for layer in chart.layers), *bands])
    values = value_axis(low, high, chart.format, chart.language, 3.9 if chart.is_pyramid else 5)
    if chart.is_pyramid and high >= 20_000:
        short = [chart.format(tick / 1000, chart.language) + _THOUSANDS(chart.language) for tick in values.ticks]
        values = values._replace(labels=["0", *short[1:]])
    return Axis(-0.5, top + 0.5, [*ages], [*map(str, ages[:-1]), f"{top}+"]), values

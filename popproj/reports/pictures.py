"""A chart as a PNG or SVG picture with its title and source. Plotly cannot make one without a browser."""

import io
import logging
import textwrap
from functools import cache
from typing import Any, Literal

import matplotlib
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from popproj.charts import palette
from popproj.charts.axes import Axis, axes_of_ages, axes_of_lines
from popproj.charts.chart import AGE, AgeChart, Chart, LineChart, title_of
from popproj.charts.end_labels import end_labels
from popproj.charts.map_chart import MapChart
from popproj.charts.plotly_figure import OBSERVED, PROJECTED, WIDTHS
from popproj.model.arrays import MEN, WOMEN
from popproj.reports.map_picture import draw_map
from popproj.resources import ASSETS
from popproj.scenarios.measures import SEX_LABELS

Box = tuple[float, float, float, float]
_POINT = 0.75
"""Sizes are in the pixels of a screen, as in the dashboard, and this many points make one."""
_MARGIN, _TICK_ROOM = 12, 38
_SOURCE_SIZE = 11


@cache
def _typeface() -> list[str]:
    # The fallback for rare characters has no semibold, which matplotlib would report for every picture.
    logging.getLogger(font_manager.__name__).setLevel(logging.ERROR)
    for path in (ASSETS / "fonts").glob("*.ttf"):
        font_manager.fontManager.addfont(path)
    return ["Source Sans 3", "DejaVu Sans"]


def picture(
    chart: Chart, kind: Literal["png", "svg"] = "png", year: int | None = None, size: tuple[int, int] = (720, 440)
) -> bytes:
    """`size` is in the pixels of a screen. A PNG has two and a half times as many, so that it prints sharply."""
    width, height = size
    # A long list of assumptions makes the picture taller, so that it takes no room from the plot.
    height += round(_SOURCE_SIZE * 1.25 * max(len(_rows(chart.source, _SOURCE_SIZE, width)) - 2, 0))
    size = width, height
    # Without `parse_math`, a dollar sign in a user's name for a scenario would start a formula.
    settings = {
        "font.family": _typeface(),
        "font.size": 13 * _POINT,
        "text.parse_math": False,
        "svg.hashsalt": "popproj",
    }
    with matplotlib.rc_context(settings):  # type: ignore[arg-type]
        figure = Figure((width / 96, height / 96), facecolor="white")
        top, bottom = _captions(figure, chart, year, size)
        box = (_MARGIN / width, (bottom + 26) / height, 1 - 2 * _MARGIN / width, (height - top - bottom - 46) / height)
        if isinstance(chart, LineChart):
            _lines(figure, chart, box, size)
        elif isinstance(chart, MapChart):
            draw_map(figure, chart, chart.place_of(year), box)
        else:
            _by_age(figure, chart, chart.place_of(year), box, width)
        content = io.BytesIO()
        figure.savefig(content, format=kind, dpi=240, metadata={"Date": None} if kind == "svg" else None)
    return content.getvalue()


def _rows(text: str, pixels: float, width: int) -> list[str]:
    """Two rows are made even, so that no word stands alone in the second."""
    room = int((width - 2 * _MARGIN) / (0.47 * pixels))
    rows = textwrap.wrap(text, room, break_on_hyphens=False)
    if len(rows) != 2:
        return rows
    narrower = (textwrap.wrap(text, each, break_on_hyphens=False) for each in range(len(text) // 2, room))
    return next((each for each in narrower if len(each) == 2 and " ".join(each) == text), rows)


def _captions(figure: Figure, chart: Chart, year: int | None, size: tuple[int, int]) -> tuple[float, float]:
    """Writes the title, the subtitle and the source. Gives the room that they take above the plot and below it."""
    width, height = size

    def write(text: str, pixels: float, at: float, edge: str, colour: str, weight: int = 400) -> float:
        rows = _rows(text, pixels, width)
        style: dict[str, Any] = {"size": pixels * _POINT, "va": edge, "color": colour, "weight": weight}
        figure.text(_MARGIN / width, at / height, "\n".join(rows), **style)
        return len(rows) * pixels * 1.25 + 2

    top = _MARGIN + write(title_of(chart, year), 18, height - _MARGIN, "top", palette.TEXT, 600)
    top += write(chart.subtitle, 13, height - top, "top", palette.MUTED)
    return top, 8 + write(chart.source, _SOURCE_SIZE, 8, "bottom", palette.MUTED)


def _plot(figure: Figure, box: Box, across: Axis, up: Axis, grid: Literal["x", "y"] = "y") -> Axes:
    plot = figure.add_axes(box, xlim=(across.low, across.high), ylim=(up.low, up.high), frame_on=False)
    plot.set_xticks(across.ticks, across.labels)
    plot.set_yticks(up.ticks, up.labels)
    plot.tick_params(length=0, pad=4, labelcolor=palette.MUTED)
    plot.grid(axis=grid, color=palette.GRID, linewidth=_POINT)
    plot.set_axisbelow(True)
    return plot


def _narrowed(box: Box, left: list[str], right: list[str], width: int) -> Box:
    """The box without the room that these texts need to its left and right."""
    before, after = ((8 + 6.4 * max(map(len, texts), default=1)) / width for texts in (left, right))
    return box[0] + before, box[1], box[2] - before - after, box[3]


def _lines(figure: Figure, chart: LineChart, box: Box, size: tuple[int, int]) -> None:
    across, up = axes_of_lines(chart)
    labels = end_labels(chart, up, box[3] * size[1])
    texts = [f"{label.value} " + "\n".join(label.rows) for label in labels]
    box = _narrowed(box, up.labels, "\n".join(texts).splitlines(), size[0])
    every = 1 if box[2] * size[0] > _TICK_ROOM * len(across.ticks) else 2
    plot = _plot(figure, box, across._replace(ticks=across.ticks[::every], labels=across.labels[::every]), up)
    stacks: dict[tuple[int, bool], float] = {}
    for line in chart.lines:
        for low, high, opacity in palette.BAND_TINTS if line.bands is not None else ():
            plot.fill_between(line.x, *np.asarray(line.bands)[[low, high]], color=line.colour, alpha=opacity, lw=0)
        if line.style == "bars":
            keys = [(x, bool(y > 0)) for x, y in zip(line.x, line.y, strict=True)]
            plot.bar(line.x, line.y, 0.85, [stacks.get(key, 0) for key in keys], color=line.colour)
            stacks |= {key: stacks.get(key, 0) + y for key, y in zip(keys, np.nan_to_num(line.y), strict=True)}
        elif line.style == "points" or len(line.x) == 1:
            plot.plot(line.x, line.y, "o", color=line.colour, markersize=4, clip_on=False)
        else:
            dashes = "--" if line.style == "dashed" else "-"
            plot.plot(line.x, line.y, dashes, color=line.colour, linewidth=WIDTHS[line.style] * _POINT)
    for label, text in zip(labels, texts, strict=True):
        style: dict[str, Any] = {"va": "center", "color": label.colour, "weight": 600, "annotation_clip": False}
        plot.annotate(text, (across.high, label.y), (4, 0), textcoords="offset points", **style)
    if chart.projected_from is not None and chart.projected_from > across.low + 1:
        plot.axvline(chart.projected_from, color=palette.RULE, linewidth=_POINT, zorder=1)
        pixels_a_year = box[2] * size[0] / (across.high - across.low)
        for words, side, end in ((OBSERVED, "right", across.low), (PROJECTED, "left", across.high)):
            text = f" {words(chart.language)} "
            if abs(end - chart.projected_from) * pixels_a_year > 5 * len(text):
                plot.text(chart.projected_from, up.high, text, ha=side, va="bottom", color=palette.MUTED)


def _by_age(figure: Figure, chart: AgeChart, place: int, box: Box, width: int) -> None:
    ages, values = axes_of_ages(chart)
    each_age = np.arange(chart.open_age + 1)
    shown = [(layer, layer.values[place] if layer.values.ndim == 2 else layer.values) for layer in chart.layers]
    if not chart.is_pyramid:
        plot = _plot(figure, _narrowed(box, values.labels, ["10"], width), ages, values)
        for layer, counts in shown:
            plot.plot(each_age, counts, color=layer.colour, linewidth=WIDTHS[layer.style] * _POINT, label=layer.name)
        plot.legend(frameon=False, ncols=3, loc="lower left", bbox_to_anchor=(0, 0.98), borderaxespad=0)
        plot.set_xlabel(AGE(chart.language), color=palette.MUTED, loc="right", labelpad=1)
        return
    half = (box[2] - 36 / width) / 2
    for sex, left in ((MEN, box[0]), (WOMEN, box[0] + box[2] - half)):
        plot = _plot(figure, (left, box[1], half, box[3]), values, ages, grid="x")
        plot.tick_params(axis="y", labelleft=sex == WOMEN, pad=18 * _POINT)
        for label in plot.get_yticklabels():
            label.set_horizontalalignment("center")
        plot.xaxis.set_inverted(sex == MEN)
        side = "left" if sex == MEN else "right"
        colour = palette.SEXES_DARK[sex]
        plot.text(values.high, ages.high, SEX_LABELS[sex](chart.language), ha=side, va="top", color=colour, weight=600)
        for layer, counts in (each for each in shown if each[0].sex == sex):
            if layer.style == "outline":
                plot.stairs(
                    counts,
                    np.append(each_age, len(counts)) - 0.5,
                    orientation="horizontal",
                    baseline=None,
                    color=layer.colour,
                    lw=0.8,
                )
            else:
                plot.fill_betweenx(each_age, counts, step="mid", color=layer.colour, lw=0)
            if layer.bands is not None:
                low, high = layer.bands[[1, 3], place]
                plot.fill_betweenx(each_age, low, high, step="mid", color=palette.SEXES_PALE[sex], alpha=0.6, lw=0)

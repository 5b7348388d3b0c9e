"""A chart as a Plotly figure. It is a plain dict, which is built a hundred times faster than a `go.Figure`."""

from collections.abc import Callable
from html import escape
from typing import Any

import numpy as np

from popproj.charts import palette
from popproj.charts.axes import Axis, axes_of_ages, axes_of_lines
from popproj.charts.chart import AGE, AgeChart, Chart, Layer, Line, LineChart
from popproj.charts.end_labels import EndLabel, end_labels
from popproj.formatting import Format
from popproj.model.arrays import MEN, WOMEN, Array
from popproj.scenarios.measures import SEX_LABELS
from popproj.text import Text

Json = dict[str, Any]
OBSERVED = Text("Observed", "Utfall")
PROJECTED = Text("Projected", "Framskrivet")
WIDTHS = {"solid": 2.5, "thin": 1.6, "dashed": 1.6, "outline": 1.1, "line": 2, "filled": 0, "marked": 0}
_FONT = {"family": "'Source Sans 3', system-ui, sans-serif", "size": 12.5, "color": palette.MUTED}
_CHARACTER = 6.1
"""About how many pixels a character of that font takes."""
UNSEEN = {"hoverinfo": "skip", "showlegend": False}


def figure_of(chart: LineChart | AgeChart, year: int | None = None, height: float = 220) -> Json:
    """`year` is for a chart by age. `height` is the least that the plot gets, in pixels, which its labels must fit."""
    if isinstance(chart, LineChart):
        return _lines(chart, height)
    place = chart.place_of(year)
    return figure_by_age(chart, lambda values: values[place])


def _plain(text: str) -> str:
    """Plotly reads tags in a text, and a user's words must stay words."""
    return escape(text, quote=False)


def _compact(values: Array) -> Array:
    """Without digits that no one sees, as they would double what is sent."""
    if (values == np.rint(values)).all():
        return np.ascontiguousarray(values, dtype=np.int64)
    return np.ascontiguousarray(values.round(0 if np.abs(np.nan_to_num(values)).max() > 10_000 else 5))


def hover_format(value: str, number_format: Format) -> str:
    sign = "+" if number_format.signed else ""
    digits = ".1%" if number_format.percent else f",.{number_format.decimals}f" if number_format.decimals else ",.3~r"
    return f"%{{{value}:{sign}{digits}}}"


def _axis(axis: Axis, **settings: Any) -> Json:
    ticks = {"range": [axis.low, axis.high], "tickvals": axis.ticks, "ticktext": axis.labels, "tickangle": 0}
    ticks["ticklabeloverflow"] = "allow"  # The margins have room, and Plotly would otherwise measure every label.
    return {"type": "linear", **ticks, "fixedrange": True, "gridcolor": palette.GRID, "zeroline": False, **settings}


def plain_layout(chart: Chart, margin: tuple[float, float, float, float], **settings: Any) -> Json:
    return {
        "font": _FONT,
        "margin": {**dict(zip("trbl", margin, strict=True)), "autoexpand": settings.get("showlegend", False)},
        "separators": ",\u00a0" if chart.language == "sv" else ".,",
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "showlegend": False,
        "dragmode": False,
        "hoverlabel": {"bgcolor": "white", "bordercolor": palette.RULE, "font": {"color": palette.TEXT}},
        **settings,
    }


def _plain_axes(across: Axis, up: Axis) -> Json:
    spike = {"spikethickness": 1, "spikedash": "solid", "spikecolor": palette.RULE}
    return {
        "xaxis": _axis(across, showgrid=False, ticks="outside", ticklen=4, tickcolor=palette.RULE, **spike),
        "yaxis": _axis(up, zeroline=True, zerolinecolor=palette.RULE, zerolinewidth=1, ticklabelstandoff=4),
        "hovermode": "x unified",
    }


def _room_for(texts: list[str]) -> float:
    return 10 + _CHARACTER * max(map(len, texts), default=0)


def _lines(chart: LineChart, height: float) -> Json:
    across, up = axes_of_lines(chart)
    labels = end_labels(chart, up, height)
    lines = [line for line in chart.lines if len(line.x)]
    traces = [
        *(trace for line in lines if line.bands is not None for trace in _bands(line, line.bands)),
        *(_trace(line, chart) for line in lines),
        _words(chart, across, up, labels),
    ]
    rows = [row for label in labels for row in (f"{label.value} {label.rows[0]}", *label.rows[1:])]
    margin = (20, _room_for(rows) + 8, 24, _room_for(up.labels))
    layout = plain_layout(chart, margin, barmode="relative", bargap=0.15, **_plain_axes(across, up))
    if chart.projected_from is not None and chart.projected_from > across.low + 1:
        # The rule where the projection starts is a grid line, which is drawn quicker than a trace or a shape.
        # It stands a hair beside its year, since Plotly leaves out a minor line that falls on a labelled tick.
        layout["xaxis"]["minor"] = {
            "tickvals": [chart.projected_from + 0.01],
            "showgrid": True,
            "gridcolor": palette.RULE,
        }
    return {"data": traces, "layout": layout}


def _trace(line: Line, chart: LineChart) -> Json:
    trace = {"name": _plain(line.name), "x": np.asarray(line.x), "y": _compact(line.y)}
    trace["hovertemplate"] = hover_format("y", chart.format)
    if line.style == "bars":
        return trace | {"type": "bar", "marker": {"color": line.colour}}
    if line.style == "points" or len(line.x) == 1:
        return trace | {"mode": "markers", "marker": {"color": line.colour, "size": 6}, "cliponaxis": False}
    dash = "4px,3px" if line.style == "dashed" else "solid"
    return trace | {"mode": "lines", "line": {"color": line.colour, "width": WIDTHS[line.style], "dash": dash}}


def _bands(line: Line, bands: Array) -> list[Json]:
    known = np.isfinite(bands[0])
    x = np.asarray(line.x)[known]
    return [
        {
            "x": np.concatenate([x, x[::-1]]),
            "y": _compact(np.concatenate([bands[low, known], bands[high, known][::-1]])),
        }
        | {"mode": "none", "fill": "toself", "fillcolor": palette.tint(line.colour, opacity), **UNSEEN}
        for low, high, opacity in palette.BAND_TINTS
    ]


def _words(chart: LineChart, across: Axis, up: Axis, labels: list[EndLabel]) -> Json:
    """All the words in the plot as one trace, which Plotly draws much faster than annotations."""
    words = [
        (
            across.high,
            label.y,
            f"\u2002<b>{label.value}</b> " + "<br>\u2002".join(map(_plain, label.rows)),
            "middle right",
        )
        for label in labels
    ]
    colours = [label.colour for label in labels]
    if chart.projected_from is not None and chart.projected_from > across.low + 1:
        words.append((chart.projected_from, up.high, PROJECTED(chart.language), "top right"))
        if chart.projected_from - across.low > 0.3 * (across.high - across.low):
            words.append((chart.projected_from, up.high, OBSERVED(chart.language) + "\u2003", "top left"))
    trace: Json = {key: [word[place] for word in words] for place, key in enumerate(("x", "y", "text", "textposition"))}
    font = {"color": colours + [palette.MUTED] * (len(words) - len(labels))}
    return trace | {"mode": "text", "textfont": font, "cliponaxis": False, **UNSEEN}


def figure_by_age(chart: AgeChart, pick: Callable[[Array], object]) -> Json:
    """`pick` turns values by [year, age] into what the figure holds: one year's, or all for the browser to choose."""
    ages, values = axes_of_ages(chart)

    def trace(layer: Layer, array: Array, **style: Any) -> Json:
        shown = pick(_compact(array)) if array.ndim == 2 else _compact(array)
        if layer.sex is None:
            return {"y": shown, "mode": "lines", "hovertemplate": hover_format("y", chart.format), **style}
        side = {"x": shown, "xaxis": "x" if layer.sex == MEN else "x2"}
        return {**side, "mode": "lines", "hovertemplate": hover_format("x", chart.format), **style}

    traces = []
    for layer in chart.layers:
        line = {"color": layer.colour, "width": WIDTHS[layer.style], "shape": "vhv" if chart.is_pyramid else "linear"}
        fill = {} if line["width"] else {"fill": "tozerox", "fillcolor": layer.colour}
        name = {"name": _plain(layer.name), **(UNSEEN if layer.style == "marked" else {})}
        traces.append(trace(layer, layer.values, line=line, **fill, **name))
        if layer.bands is not None and layer.sex is not None:
            edge = {"line": {"width": 0, "shape": "vhv"}, "hovertemplate": None, **UNSEEN}
            tinted = {"fill": "tonextx", "fillcolor": palette.tint(palette.SEXES_PALE[layer.sex], 0.6)}
            traces += [trace(layer, layer.bands[1], **edge), trace(layer, layer.bands[3], **edge, **tinted)]
    if chart.is_pyramid:
        return {"data": traces + _sides(chart, ages, values), "layout": _pyramid_layout(chart, ages, values)}
    # Lines that move with the year cannot keep labels at their ends apart.
    legend = {"showlegend": True, "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"}}
    layout = plain_layout(chart, (28, 18, 40, _room_for(values.labels)), **_plain_axes(ages, values), **legend)
    layout["xaxis"]["title"] = {"text": AGE(chart.language), "standoff": 2, "font": _FONT}
    return {"data": traces, "layout": layout}


def _sides(chart: AgeChart, ages: Axis, values: Axis) -> list[Json]:
    return [
        {"x": [values.high], "y": [ages.high], "xaxis": axis, "text": [f"<b>{SEX_LABELS[sex](chart.language)}</b>"]}
        | {"mode": "text", "textposition": place, "textfont": {"color": palette.SEXES_DARK[sex], "size": 14}, **UNSEEN}
        for sex, axis, place in ((MEN, "x", "bottom right"), (WOMEN, "x2", "bottom left"))
    ]


def _pyramid_layout(chart: AgeChart, ages: Axis, values: Axis) -> Json:
    """Men to the left and women to the right, with the ages between them."""
    age = {"text": Text("Age %{y:d}", "%{y:d} år")(chart.language)}
    spike = {"spikethickness": 1, "spikedash": "solid", "spikecolor": palette.RULE}
    return plain_layout(
        chart,
        (10, 8, 24, 8),
        xaxis=_axis(values, domain=[0, 0.455], range=[values.high, 0]),
        xaxis2=_axis(values, domain=[0.545, 1]),
        yaxis=_axis(
            ages, anchor="free", position=0.5, showgrid=False, ticklabelstandoff=-9, unifiedhovertitle=age, **spike
        ),
        hovermode="y unified",
        hoversubplots="axis",
    )

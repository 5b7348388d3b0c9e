"""A map as a Plotly figure."""

from collections.abc import Callable
from html import escape

import numpy as np

from popproj.charts import palette
from popproj.charts.map_chart import MapChart
from popproj.charts.plotly_figure import UNSEEN, Json, hover_format, plain_layout
from popproj.charts.shapes import joined
from popproj.model.arrays import Array

_BORDER = {"color": palette.BORDER, "width": 0.5}
_FRAME = {"mode": "lines", "line": {"color": palette.MUTED, "width": 0.7}, **UNSEEN}


def choropleth(chart: MapChart, pick: Callable[[Callable[[int], object]], object]) -> Json:
    """For the dashboard. `pick` turns a function of a year's place among the years into what the figure holds.

    The figure has all that the table beside it shows, which `assets/map.js` takes from it: each place's rank and
    columns in `customdata`, and the rest in the layout's `meta`.
    """
    shapes = chart.shapes
    fills = chart.classes.fills
    last = chart.columns[-1]

    def figures(at: int) -> Array:
        """[place and then the whole, column]"""
        return np.column_stack([column.values[at].round(column.format.places) for column in chart.columns])

    def heads(at: int) -> Json:
        return {"headings": chart.headings(at), "whole": [chart.whole, *figures(at)[-1].tolist()]}

    outlines = {"type": "choropleth", "geojson": shapes.address, "showscale": False}
    value = hover_format(f"customdata[{len(chart.columns)}]", last.format)
    places = outlines | {
        "visible": bool(shapes.rings),
        "locations": chart.codes,
        "text": [escape(name, quote=False) for name in chart.names],
        "z": pick(lambda at: chart.classes.of(chart.values[at])),
        "customdata": pick(lambda at: np.column_stack([chart.ranks(at), figures(at)[:-1]])),
        "zmin": 0,
        "zmax": len(fills) - 1,
        "colorscale": [[place / (len(fills) - 1), fill] for place, fill in enumerate(fills)],
        "marker": {"line": _BORDER},
        "hovertemplate": f"%{{text}}: <b>{value}</b><extra></extra>",
    }
    traces = [places, *({"type": "scattergeo", **trace} for trace in _insets(chart, "lon", "lat"))]
    if chart.marked:
        clear = {"colorscale": [[end, "rgba(0,0,0,0)"] for end in (0, 1)], "z": [0] * len(chart.marked), **UNSEEN}
        for colour, width in palette.MARK:
            edge = {"marker": {"line": {"color": colour, "width": width}}}
            traces.append(outlines | clear | edge | {"locations": chart.marked})
    # Near the equator, Plotly's degrees on this projection are the units of a plane.
    left, bottom, right, top = shapes.bounds
    geo = {
        "visible": False,
        "projection": {"type": "equirectangular"},
        "fitbounds": False,
        "center": {"lat": (bottom + top) / 2, "lon": (left + right) / 2},
    }
    geo |= {"lonaxis": {"range": [left, right]}, "lataxis": {"range": [bottom, top]}}
    table = {
        "kind": chart.kind,
        "names": chart.names,
        "formats": [column.format._asdict() for column in chart.columns],
        "year": pick(heads),
    }
    return {"data": traces, "layout": plain_layout(chart, (0, 0, 0, 0), geo=geo, meta=table)}


def _insets(chart: MapChart, x: str, y: str) -> list[Json]:
    """Their frames, the windows that they enlarge, and their names. `x` and `y` are what the trace calls its axes."""
    if not (insets := chart.shapes.insets):
        return []
    across, up = joined(box.ring for inset in insets for box in (inset.window, inset.frame)).T.tolist()
    names: Json = {x: [each.frame.left for each in insets], y: [each.frame.top for each in insets]}
    names |= {"text": [each.name(chart.language) for each in insets], "mode": "text", "textposition": "top right"}
    return [{x: across, y: up, **_FRAME}, names | UNSEEN]


def filled_outlines(chart: MapChart, at: int) -> Json:
    """One year as a figure that stands alone, with a trace for each place and a legend.

    It is no choropleth, since Plotly fetches a map of the world from another host before it draws one.
    """
    labels = chart.classes.labels(chart.language)
    fills = chart.classes.fills
    last = chart.columns[-1]
    traces: list[Json] = []
    for code, name, value, number in zip(
        chart.codes, chart.names, chart.values[at], chart.classes.of(chart.values[at]), strict=True
    ):
        if code not in chart.shapes.rings:
            continue
        x, y = joined(chart.shapes.rings[code]).T
        text = f"{escape(name, quote=False)}: {last.format.rough(value, chart.language)}"
        look = {"mode": "lines", "fill": "toself", "fillcolor": fills[number], "line": _BORDER, "showlegend": False}
        traces.append({"x": x, "y": y, "name": name, "text": text, "hoveron": "fills", "hoverinfo": "text", **look})
    for label, fill in reversed(list(zip(labels, fills, strict=False))):
        swatch = {"color": fill, "symbol": "square", "size": 14, "line": _BORDER}
        traces.append({"x": [None], "y": [None], "name": label, "mode": "markers", "marker": swatch})
    axes = {"xaxis": {"visible": False}, "yaxis": {"visible": False, "scaleanchor": "x"}}
    legend = {"x": 0, "y": 1, "itemclick": False, "itemdoubleclick": False}
    layout = plain_layout(chart, (8, 8, 8, 8), showlegend=True, legend=legend, **axes)
    return {"data": traces + _insets(chart, "x", "y"), "layout": layout}

"""A map's ranking as a Plotly figure of bars, for places that have no outlines."""

from html import escape

import numpy as np

from popproj.charts import palette
from popproj.charts.map_chart import MapChart
from popproj.charts.plotly_figure import Json, hover_format, plain_layout


def ranked_bars(chart: MapChart, at: int) -> Json:
    """`at` is a place among the years. The highest value is on top."""
    order = np.argsort(chart.ranks(at), kind="stable")
    values = chart.values[at, order]
    written = chart.columns[-1].format
    bars = {"type": "bar", "orientation": "h", "x": values, "y": [escape(chart.names[p], quote=False) for p in order]}
    bars["marker"] = {"color": [chart.classes.fills[number] for number in chart.classes.of(values)]}
    bars["hovertemplate"] = f"%{{y}}: <b>{hover_format('x', written)}</b><extra></extra>"
    axes = {
        "xaxis": {"gridcolor": palette.GRID, "tickformat": "+.0%" if written.percent else "+,"},
        "yaxis": {"type": "category", "autorange": "reversed", "dtick": 1},
    }
    return {"data": [bars], "layout": plain_layout(chart, (8, 8, 24, 20 + 7 * max(map(len, chart.names))), **axes)}

"""The map in a picture. `pictures` writes the title and the source around it."""

from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.path import Path

from popproj.charts import palette
from popproj.charts.map_chart import MapChart

_LEGEND_WIDTH = 0.24
"""As a share of the picture's width."""


def draw_map(figure: Figure, chart: MapChart, at: int, box: tuple[float, float, float, float]) -> None:
    """`at` is a place among the years, and `box` is the left, bottom, width and height as shares of the picture."""
    shapes = chart.shapes
    fills = chart.classes.fills
    (left, bottom, width, height) = box
    plot = figure.add_axes((left + _LEGEND_WIDTH, bottom, width - _LEGEND_WIDTH, height), aspect="equal")
    plot.set(xlim=(shapes.bounds.left, shapes.bounds.right), ylim=(shapes.bounds.bottom, shapes.bounds.top))
    plot.set_axis_off()
    outlines = {
        code: Path.make_compound_path(*(Path(ring, closed=True) for ring in rings))
        for code, rings in shapes.rings.items()
    }
    numbers = dict(zip(chart.codes, chart.classes.of(chart.values[at]), strict=True))
    colours = [fills[numbers[code]] for code in outlines]
    plot.add_collection(PathCollection(list(outlines.values()), facecolor=colours, edgecolor=palette.BORDER, lw=0.3))
    marked = [outlines[code] for code in chart.marked]
    for colour, pixels in palette.MARK:
        plot.add_collection(PathCollection(marked, facecolor="none", edgecolor=colour, lw=0.75 * pixels))
    for inset in shapes.insets:
        for square in (inset.window, inset.frame):
            plot.plot(*square.ring.T, color=palette.MUTED, linewidth=0.5)
        corner = inset.frame.left, inset.frame.top
        plot.annotate(inset.name(chart.language), corner, (0, 3), textcoords="offset points", color=palette.MUTED)
    swatches = [
        Patch(facecolor=fill, label=label)
        for fill, label in zip(fills, chart.classes.labels(chart.language), strict=False)
    ]
    corner = left, bottom + height
    figure.legend(handles=swatches[::-1], loc="upper left", bbox_to_anchor=corner, frameon=False, borderaxespad=0)

"""One palette (Okabe and Ito's, which is safe for colour-blind readers), line styles and axes."""

import math
from typing import Any, NamedTuple

from popproj.formatting import Format
from popproj.text import Language, Text

BLUE, VERMILION, GREEN, PURPLE, AMBER, SKY = "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"
INK, GREY, RULE, SHADE = "#1c2733", "#5b6875", "#e3e8ed", "#5b84ad"
PALE_BLUE, DARK_BLUE = "#a9cfe8", "#2b83bd"
COLOURS = (BLUE, VERMILION, GREEN, PURPLE, AMBER, SKY, GREY, INK)
DASHES = ("solid", "9px,3px", "2px,2px", "9px,3px,2px,3px", "5px,5px", "14px,4px", "2px,5px", "5px,2px,2px,2px,2px,2px")


class Stroke(NamedTuple):
    color: str
    width: float = 2.5
    dash: str = "solid"

    @property
    def observed(self) -> "Stroke":
        return self._replace(width=1.25, dash="solid")

    @property
    def reference(self) -> "Stroke":
        return self._replace(width=1.5, dash="4px,3px")


SCENARIO, OBSERVED, REFERENCE = Stroke(BLUE), Stroke(INK).observed, Stroke(GREY).reference


def nth_stroke(place: int) -> Stroke:
    """Lines that differ in dash as well as in colour."""
    return Stroke(COLOURS[place % len(COLOURS)], 2 if place else 2.5, DASHES[place % len(DASHES)])


def see_through(color: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(color[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def plotly_format(number_format: Format) -> str:
    return f"{'+' if number_format.signed else ''},.{number_format.decimals}{'%' if number_format.percent else 'f'}"


class ValueAxis(NamedTuple):
    layout: dict[str, Any]
    scale: Text | None
    """Thousands or millions, if the ticks are written so."""


def value_axis(
    low: float, high: float, number_format: Format, language: Language, *, mirrored: bool = False
) -> ValueAxis:
    """Round ticks that cover the values. Mirrored, the negative side has positive labels."""
    least = max(abs(high) * 0.01, 10.0**-number_format.decimals * (0.04 if number_format.percent else 4))
    if high - low < least:
        low, high = (low, low + least) if low == 0 else (low - least / 2, high + least / 2)
    rough = (high - low) / (6.5 if mirrored else 5.5)
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * digit for digit in (1, 2, 5, 10) if power * digit >= rough)
    margin = (high - low) * 0.04
    low, high = (low if low == 0 else low - margin), high + margin
    ticks = [count * step for count in range(math.ceil(low / step), math.floor(high / step) + 1)]
    largest = max(abs(low), abs(high))
    divisor, scale = 1.0, None
    if largest >= 2e6:
        divisor, scale = 1e6, Text("millions", "miljoner")
    elif largest >= 2e4 and step >= 1000:
        divisor, scale = 1e3, Text("thousands", "tusental")
    decimals = max(0, -math.floor(math.log10(step / divisor * (100 if number_format.percent else 1)) + 1e-9))
    written = number_format._replace(decimals=decimals)
    layout = {
        "range": [low, high],
        "tickvals": ticks,
        "ticktext": [written((abs(tick) if mirrored else tick) / divisor, language) for tick in ticks],
        "hoverformat": plotly_format(number_format),
        "gridcolor": RULE,
        "zerolinecolor": "#aab4be",
        "fixedrange": True,
    }
    return ValueAxis(layout, scale)


def layout_of(language: Language, x_axis: dict[str, Any], y_axis: dict[str, Any], **more: Any) -> dict[str, Any]:
    widest = max(map(len, y_axis.get("ticktext", ["100"])), default=1)
    # The margins have room for every label, so Plotly need not measure each one at each redrawing.
    unmeasured = {"tickangle": 0, "ticklabeloverflow": "allow"}
    return {
        "xaxis": x_axis | unmeasured,
        "yaxis": y_axis | unmeasured,
        "margin": {"l": 10 + 7 * widest, "r": 14, "t": 6, "b": 22, "autoexpand": False},
        "font": {"family": "Inter, system-ui, Segoe UI, Roboto, sans-serif", "size": 11, "color": GREY},
        "separators": ",\u00a0" if language == "sv" else ".,",
        "hoverlabel": {"bgcolor": "white", "bordercolor": RULE, "font": {"size": 12, "color": INK}, "namelength": 40},
        "showlegend": False,
        "dragmode": False,
        **more,
    }

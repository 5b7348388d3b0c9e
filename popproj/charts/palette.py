"""The colours, each of which means one thing in every chart. The hues are Okabe and Ito's for colour-blind readers."""

from functools import cache

from popproj.model.arrays import MEN, WOMEN
from popproj.scenarios.levers import Part

OBSERVED = "#1c2430"
MAIN = "#0a64a8"
SCENARIO = "#d2500a"
OTHERS = "#6b7686"
"""Someone else's figures, and limits such as a capacity."""
COMPONENTS: dict[Part, str] = {"fertility": "#c2559a", "mortality": "#009470", "migration": "#dc9a00"}
SEXES = {WOMEN: "#9a82db", MEN: "#45b5c9"}
SEXES_DARK = {WOMEN: "#4e349c", MEN: "#0c6377"}
SEXES_PALE = {WOMEN: "#d3c8f1", MEN: "#b0dfe8"}
CATEGORIES = ("#332288", "#8c5a2b", "#44aa99", "#882255", "#8a8f1f", "#5b9bd0", "#6b7686")
"""For things without a colour of their own, such as kept scenarios and birth groups."""
DIVERGING = ("#8c510a", "#d09b4c", "#efd59e", "#dfe0dd", "#aadbd3", "#4fa89e", "#01665e")
"""For a map of change, from a fall to a rise. Brown against teal is after ColorBrewer's scheme BrBG."""
SEQUENTIAL = ("#e6e5f3", "#cdcce6", "#b0afd5", "#908fc2", "#6c6aab", "#49468d", "#282463")
"""For a map of levels, from low to high."""
NO_VALUE, BORDER = "#7f8896", "#ffffff"
MARK = ((BORDER, 3.6), (OBSERVED, 1.6))
"""The colours and widths of a place's outline. The white under the black sets it off from a dark fill."""
TEXT, MUTED, GRID, RULE = OBSERVED, "#56606e", "#e6e9ee", "#a3abb7"
BAND_TINTS = ((0, 4, 0.12), (1, 3, 0.2))
"""The rows that bound the 95 % and the 80 % band, and each band's opacity."""


def category(place: int) -> str:
    return CATEGORIES[place % len(CATEGORIES)]


def _channels(colour: str) -> bytes:
    return bytes.fromhex(colour[1:])


@cache
def towards_black(colour: str, share: float) -> str:
    pairs = zip(_channels(colour), _channels(OBSERVED), strict=True)
    return "#" + bytes(round(own + (black - own) * share) for own, black in pairs).hex()


@cache
def as_text(colour: str) -> str:
    """The colour, darkened until small text in it has WCAG's contrast of 4.5 against white."""
    red, green, blue = (((value / 255 + 0.055) / 1.055) ** 2.4 for value in _channels(colour))
    luminance = 0.2126 * red + 0.7152 * green + 0.0722 * blue
    return colour if 1.05 / (luminance + 0.05) >= 4.5 else as_text(towards_black(colour, 0.08))


def tint(colour: str, opacity: float) -> str:
    return "rgba({},{},{},{})".format(*_channels(colour), opacity)

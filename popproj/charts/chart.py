"""What a chart shows, apart from how it is drawn. All its words are already in one language."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeVar

from popproj.charts.map_chart import MapChart
from popproj.charts.years import nearest_place
from popproj.formatting import Format
from popproj.model.arrays import Array
from popproj.scenarios.result import Result
from popproj.text import Language, Text

Item = TypeVar("Item")
BAND_NAMES = (
    *(Text("Lower 95%", "Nedre 95 %"), Text("Lower 80%", "Nedre 80 %"), Text("Median", "Median")),
    *(Text("Upper 80%", "Övre 80 %"), Text("Upper 95%", "Övre 95 %")),
)
"""The five rows of a series' `bands`."""
AGE = Text("Age", "Ålder")
YEAR = Text("Year", "År")


class OnDemand(Sequence[Item]):
    """Items that are worked out when they are read, since a slider's reply needs one year's only."""

    def __init__(self, count: int, item_at: Callable[[int], Item]) -> None:
        self._places, self._item_at = range(count), item_at

    def __len__(self) -> int:
        return len(self._places)

    def __getitem__(self, place: Any) -> Any:
        return self._item_at(self._places[place])


class Line(NamedTuple):
    name: str
    """In full, for the tooltip and the table."""
    x: Sequence[int]
    y: Array
    colour: str
    label: str | None = None
    """What stands at the line's end under its value. With None, the end has no label at all."""
    style: Literal["solid", "thin", "dashed", "points", "bars"] = "solid"
    bands: Array | None = None
    """[5, x]"""


@dataclass(frozen=True, kw_only=True)
class LineChart:
    title: str
    """The finding."""
    subtitle: str
    """What is measured."""
    source: str
    results: Sequence[Result] = ()
    """The projections that it shows, whose assumptions must follow it out of the dashboard."""
    notes: Sequence[Text] = ()
    """What else must be said of the figures wherever they go."""
    language: Language
    format: Format
    lines: Sequence[Line]
    across: Text = YEAR
    projected_from: int | None = None
    covers: Sequence[float] = ()
    """Values that the vertical axis must reach, such as zero or the extremes of a neighbouring chart."""


class Layer(NamedTuple):
    name: str
    values: Array
    """[year, age], or [age] if it is the same in every year."""
    colour: str
    style: Literal["filled", "outline", "line", "marked"] = "filled"
    sex: int | None = None
    """Its side of a pyramid."""
    bands: Array | None = None
    """[5, year, age]"""


@dataclass(frozen=True, kw_only=True)
class AgeChart:
    """A chart by age that shows one year at a time, on axes that hold for all the years."""

    titles: Sequence[str]
    """The finding for each year."""
    subtitle: str
    source: str
    results: Sequence[Result] = ()
    """The projections that it shows, whose assumptions must follow it out of the dashboard."""
    notes: Sequence[Text] = ()
    """What else must be said of the figures wherever they go."""
    language: Language
    format: Format
    years: range
    layers: Sequence[Layer]
    covers: Sequence[float] = ()

    @property
    def is_pyramid(self) -> bool:
        return self.layers[0].sex is not None

    @property
    def open_age(self) -> int:
        return int(self.layers[0].values.shape[-1]) - 1

    def place_of(self, year: int | None) -> int:
        return nearest_place(self.years, year)


Chart = LineChart | AgeChart | MapChart


def title_of(chart: Chart, year: int | None = None) -> str:
    return chart.title if isinstance(chart, LineChart) else chart.titles[chart.place_of(year)]

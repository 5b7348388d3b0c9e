"""What a report is written from, and the blocks that its sections are made of."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from popproj.charts.chart import Chart
from popproj.charts.district_scene import DistrictScene
from popproj.charts.scene import Scene
from popproj.charts.shapes import Shapes
from popproj.reports.reading_table import Table
from popproj.scenarios.measures import Measure
from popproj.scenarios.result import Result
from popproj.scenarios.uncertainty import SpreadName
from popproj.text import Language, Text

NEAR_YEARS = 5
"""How far ahead the near year lies, unless it is chosen."""
_EVERY_YEAR = 25
"""So many years ahead have a column each. After them, every fifth year has one."""


class Points(NamedTuple):
    """A list with bullets."""

    items: list[str]


class Subheading(NamedTuple):
    text: str


class Note(NamedTuple):
    """Small print under a table."""

    text: str


class Charts(NamedTuple):
    """One row of charts, by the keys that an embed finds them by."""

    by_key: Mapping[str, Chart]


class Link(NamedTuple):
    address: str


Block = str | Points | Subheading | Note | Charts | Table | Link


class Section(NamedTuple):
    title: str
    blocks: Sequence[Block]
    new_page: bool = False


class Report(NamedTuple):
    title: str
    subtitle: str
    language: Language
    sections: list[Section]


@dataclass(frozen=True)
class Brief:
    """What every section is written from. The scene's result is the forecast, and its last year is the far one."""

    scene: Scene
    near_year: int | None = None
    spread: SpreadName = "record"
    link: Sequence[Block] = ()
    """How to get the figures again."""
    more: Mapping[str, Measure] = field(default_factory=dict)
    """Measures to compare the scenarios on, by their charts' keys."""
    districts: tuple[DistrictScene, Shapes] | None = None

    @property
    def language(self) -> Language:
        return self.scene.language

    @property
    def far(self) -> int:
        return self.scene.years[-1]

    @property
    def near(self) -> int:
        """It is the far year too in a report that is too short to have two."""
        years = self.scene.years
        return min(max(self.near_year or years[0] + NEAR_YEARS, years[1]), self.far)

    @property
    def key_years(self) -> list[int]:
        return sorted({self.scene.years[0], self.near, self.far})

    @property
    def table_years(self) -> list[int]:
        years = self.scene.years
        return [year for year in years if year - years[0] <= _EVERY_YEAR or year % 5 == 0 or year == self.far]

    @property
    def cases(self) -> list[Result]:
        """The other scenarios that start from the forecast's own baseline."""
        return [each for each in self.scene.compared()[1:] if each.baseline is self.scene.baseline]

    def section(self, title: Text, *blocks: Block | None, new_page: bool = False) -> Section:
        """Blocks that are empty are left out."""
        filled = [block for block in blocks if block and (isinstance(block, str) or block[0])]
        return Section(title(self.language), filled, new_page)


def in_pairs(charts: Mapping[str, Chart]) -> list[Block]:
    keys = list(charts)
    return [Charts({key: charts[key] for key in keys[first : first + 2]}) for first in range(0, len(keys), 2)]

"""What the districts' charts and tables are drawn from, and the words that they all share."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypedDict

from popproj.baselines.districts.projecting import Districts
from popproj.charts.scene import SOURCE
from popproj.planning.school_areas import Area
from popproj.scenarios.result import Result
from popproj.text import Language, Text

YEARS_AHEAD = 10
"""How far districts are shown unless more is asked for. Their misses are known for so many years."""
DISTRICT = Text("District", "Delområde")
_CREDIT = Text("Districts projected by popproj, not by SCB", "Delområden framskrivna av popproj, inte av SCB")
_MADE_UP = Text("Made-up districts, as an example", "Påhittade delområden, som exempel")


class Origin(TypedDict):
    """What a chart or a table says of where its figures come from."""

    source: str
    results: Sequence[Result]
    notes: Sequence[Text]
    language: Language


@dataclass(frozen=True)
class DistrictScene:
    districts: Districts
    language: Language = "en"
    areas: Sequence[Area] = ()

    @property
    def years(self) -> range:
        return self.districts.years

    @property
    def place(self) -> str:
        return self.districts.whole.baseline.region(self.language)

    @cached_property
    def titles(self) -> list[str]:
        return self.districts.titles(self.language)

    @cached_property
    def origin(self) -> Origin:
        districts = self.districts
        language = self.language
        credit = (_MADE_UP if districts.figures.made_up else _CREDIT)(language)
        source = f"{SOURCE(language)}{credit}. {self.place}: {districts.whole.baseline.credit(language)}"
        return {"source": source, "results": [districts.whole], "notes": districts.notes, "language": language}

"""What a page is, and the tabs that pages stand under."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from popproj.charts.chart import Chart
from popproj.reports.reading_table import Table
from popproj.text import Text
from popproj.web.view import View

Children = Any
"""What a Dash component takes as its children. Parts of it may be `years.by_year`."""
Exhibits = Mapping[str, Chart | Table | Children]

TABS = {
    "explore": Text("Explore", "Utforska"),
    "compare": Text("Compare", "Jämför"),
    "plan": Text("Plan", "Planera"),
    "assumptions": Text("Assumptions", "Antaganden"),
    "reliability": Text("Reliability", "Tillförlitlighet"),
}
PAGES: dict[str, "Page"] = {}
"""Every page that a module has declared, by its key in the link."""


@dataclass(frozen=True)
class Page:
    key: str
    tab: str | None
    title: Text
    lead: Text | None
    """A sentence or two under the heading."""
    layout: Callable[[View], Children]
    """The page's controls, and an empty slot for each exhibit. It is built when the page opens."""
    exhibits: Callable[[View], Exhibits]
    """The charts, tables and sentences that fill the slots. They are drawn again whenever the link changes."""
    sliders: bool = True
    year_control: bool = True

    def __post_init__(self) -> None:
        PAGES[self.key] = self

"""What a page is, and the tabs that pages stand under."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from popproj.charts.chart import Chart
from popproj.reports.reading_table import Table
from popproj.text import Text
from popproj.web.view import View

Children = Any
"""What a Dash component takes as its children. Parts of it may be `years.by_year`."""
Exhibits = Mapping[str, Chart | Table | Children]
"""A function among them gives a container of other slots, and is called once those have their exhibits."""
Size = Literal["small", "medium", "large"]
EMBED, REPORT = "embed", "report"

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
    """The page's controls, and a slot for each exhibit. It is built when the page opens."""
    exhibits: Callable[[View], Exhibits]
    """The charts, tables and sentences that fill the slots. They are drawn again after each edit."""
    charts: Mapping[str, Size] = field(default_factory=dict)
    texts: Sequence[str] = ()
    toggles: Sequence[str] = ()
    """These three name the slots that the page's callback has as Outputs: see `slots.py`."""
    sliders: bool = True
    year_control: bool = True
    shelf: str | None = None
    """The uploads that the page is drawn from, if any."""
    last_year: Callable[[View], int] | None = None
    """Where its year control ends, if that is before the scenario does."""

    def __post_init__(self) -> None:
        if self.key != EMBED:
            PAGES[self.key] = self

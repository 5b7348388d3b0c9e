"""The report for a council: its sections in their order. `word` writes it as a file, and the dashboard prints it."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date

from popproj.charts.attribution import credited
from popproj.charts.chart import Chart, LineChart
from popproj.charts.scene import Scene
from popproj.reports.blocks import Block, Brief, Charts, Report, Section
from popproj.reports.council import for_council
from popproj.reports.fitting import fitted
from popproj.reports.reading_table import Table
from popproj.reports.sections import (
    ages,
    alternatives,
    appendix,
    assumptions,
    districts,
    earlier_forecast,
    findings,
    last_year,
    method,
    services,
    uncertainty,
)
from popproj.text import Text

LONGEST_TITLE = 250
"""A Word file's properties hold no longer one."""
_LEAST_HISTORY = 15
SECTIONS: list[Callable[[Brief], Section | None]] = [
    findings.section,
    last_year.section,
    earlier_forecast.section,
    assumptions.section,
    alternatives.section,
    ages.section,
    services.section,
    uncertainty.section,
    method.section,
    districts.section,
    appendix.section,
]
"""One that has nothing to say gives None. Each has the same charts whether or not the scene's bands have come."""


def usual_title(scene: Scene) -> str:
    region = scene.baseline.region
    year = scene.years[-1]
    return Text(f"{region.en}: the population to {year}", f"{region.sv}: befolkningen till {year}")(scene.language)


def report(brief: Brief, title: str = "") -> Report:
    brief = replace(brief, scene=for_council(brief.scene))
    scene = brief.scene
    sections = [
        section._replace(blocks=[part for block in section.blocks for part in _for_paper(block)])
        for write in SECTIONS
        if (section := write(brief))
    ]
    subtitle = f"{scene.baseline.title(scene.language)} · {scene.name(scene.result)} · {date.today().isoformat()}"
    return Report(title or usual_title(scene), subtitle, scene.language, sections)


def _recent(chart: Chart) -> Chart:
    """With no more history than it has years ahead, so that a long series does not squeeze the forecast."""
    if not isinstance(chart, LineChart) or chart.projected_from is None or not chart.lines:
        return chart
    ahead = max(line.x[-1] for line in chart.lines) - chart.projected_from
    first = chart.projected_from - max(ahead, _LEAST_HISTORY)
    lines = []
    for line in chart.lines:
        start = sum(year < first for year in line.x)
        bands = None if line.bands is None else line.bands[:, start:]
        lines.append(line._replace(x=line.x[start:], y=line.y[start:], bands=bands))
    return replace(chart, lines=[line for line in lines if len(line.x)])


def _for_paper(block: Block) -> list[Block]:
    """Charts say whose scenario they show. Tables have whole persons, and are divided where they are too wide."""
    if isinstance(block, Charts):
        return [Charts({key: credited(_recent(chart)) for key, chart in block.by_key.items()})]
    return [*fitted(block._replace(in_full=True))] if isinstance(block, Table) else [block]

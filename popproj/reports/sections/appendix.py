"""The forecast year by year in whole persons: its changes, the planning groups, the young and the budget table."""

from popproj.charts.chart import AGE
from popproj.charts.scene import Scene, has
from popproj.formatting import COUNT
from popproj.model.indicators import People
from popproj.model.rounding import whole
from popproj.reports.blocks import Brief, Note, Section
from popproj.reports.reading_table import Table
from popproj.reports.sections.last_year import observed_series
from popproj.reports.year_tables import ALL, MEAN_HELP, Row, budget_tables, by_year, change_rows, year_table
from popproj.scenarios.measures import PLANNING_GROUPS, Measure, age_group
from popproj.text import Text

_OLDEST_SINGLE_AGE = 20
_HOW = Text(
    "The population is that of 31 December, by age on that day, and the forecast starts from {year}. Each flow is "
    "rounded on its own, so a year's flows may miss its change by a person or two.",
    "Folkmängden avser den 31 december och åldern vid årets slut, och prognosen utgår från {year}. Varje flöde "
    "avrundas för sig, så ett års flöden kan skilja sig från folkökningen med någon person.",
)
_EVERY_FIFTH = Text("The later years are shown for every fifth year.", "De senare åren visas för vart femte år.")


def section(brief: Brief) -> Section:
    scene = brief.scene
    language = brief.language
    years = brief.table_years
    thinned = f" {_EVERY_FIFTH(language)}" if len(years) < len(scene.years) else ""
    # The centenarians are also among those aged 80+, and the rows are to add up.
    groups = [group for key, group in PLANNING_GROUPS.items() if key != "100-"] + [age_group(People(), ALL)]
    ages = [age_group(People(age, age)) for age in range(_OLDEST_SINGLE_AGE + 1)]
    ages.append(age_group(People(0, _OLDEST_SINGLE_AGE)))
    return brief.section(
        Text("Appendix: the forecast year by year", "Bilaga: prognosen år för år"),
        _HOW(language, year=scene.years[0]) + thinned,
        _changes(scene, years),
        _counts(scene, Text("Planning groups by year", "Planeringsgrupper år för år"), groups, years),
        _counts(scene, Text("Single ages 0–20", "Ettårsklasser 0–20 år"), ages, years),
        *budget_tables(scene, years),
        Note(MEAN_HELP(language)),
        new_page=True,
    )


def _changes(scene: Scene, years: list[int]) -> Table:
    """The base year has the flows that were observed in it."""
    base = scene.years[0]
    observed = observed_series(scene.baseline, scene.years[0])
    series = {name: by_year(scene, values) for name, values in whole(scene.result.projection).series.items()}
    for name in (observed.keys() & series.keys()) - {"population"}:
        series[name] |= {year: count for year, count in observed[name].items() if year == base}
    if observed["population"].get(base) == series["population"][base]:
        series["population"] = {**observed["population"], **series["population"]}
    title = Text("The population and its changes", "Folkmängden och dess förändringar")
    return year_table(scene, title, change_rows(scene, series), years, summed=True)


def _counts(scene: Scene, title: Text, groups: list[Measure], years: list[int]) -> Table:
    told_apart = [group for group in groups if has(scene.result, group)]
    rows: list[Row] = [
        (group.label, by_year(scene, group.shown(scene.result.projection)), COUNT) for group in told_apart
    ]
    return year_table(scene, title, rows, years, AGE, summed=groups[-1] in told_apart)

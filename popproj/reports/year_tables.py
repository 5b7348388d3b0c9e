"""Tables in whole persons with a column for each year: the population's changes, age groups and the budget."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from popproj.charts.chart import AGE, YEAR
from popproj.charts.scene import Scene
from popproj.formatting import COUNT, Format
from popproj.model.arrays import Array
from popproj.model.indicators import People
from popproj.planning.budget import budget_for, budget_of
from popproj.reports.reading_table import Cell, Figures, Table
from popproj.scenarios.measures import SUMMARY, ages_text, summary_of
from popproj.text import Text

Row = tuple[Text, Mapping[int, float], Format]
"""A name, the figures by year, and how they are written."""
ALL = Text("All", "Totalt")
YEAR_END = Text("Population on 31 December", "Folkmängd 31 december")
MEAN = Text("Mean population", "Medelfolkmängd")
MEAN_HELP = Text(
    "The mean population is the mean of the population at the start of the year and at its end.",
    "Medelfolkmängden är medelvärdet av folkmängden vid årets början och vid dess slut.",
)


def by_year(scene: Scene, values: Array) -> dict[int, float]:
    return dict(zip(scene.years, values.tolist(), strict=True))


def year_table(
    scene: Scene, title: Text, rows: Iterable[Row], years: Sequence[int], heading: Text = YEAR, *, summed: bool = False
) -> Table:
    """A row without any figure is left out. With `summed`, the last row is a total."""
    language = scene.language
    cells: list[list[Cell]] = [
        [name(language), *(Figures(figures.get(year, np.nan), written) for year in years)]
        for name, figures, written in rows
        if any(np.isfinite(figures.get(year, np.nan)) for year in years)
    ]
    header = [heading(language), *map(str, years)]
    table = Table(title(language), header, cells, language, source=scene.source(), results=[scene.result])
    return table._replace(in_full=True, totals=[len(cells) - 1] * summed)


def change_rows(scene: Scene, series: Mapping[str, Mapping[int, float]], *, adjusted: bool = False) -> list[Row]:
    """The population and all that changes it, from series that are named as the summary's columns.

    With `adjusted`, a row shows what the flows leave unexplained, as late registrations do in observed years.
    """

    def less(one: Mapping[int, float], other: Mapping[int, float]) -> dict[int, float]:
        return {year: one[year] - other[year] for year in one.keys() & other.keys()}

    def of(column: str) -> Mapping[int, float]:
        return series.get(column, {})

    def row(column: str) -> Row:
        return summary_of(scene.baseline)[column].label, of(column), COUNT

    change = less(of("population"), {year + 1: count for year, count in of("population").items()})
    natural = less(of("births"), of("deaths"))
    moves = [row("immigrants"), row("emigrants")]
    if of("domestic_in") and of("domestic_out"):
        moves = [
            (Text("Moves in, domestic", "Inrikes inflyttade"), of("domestic_in"), COUNT),
            (Text("Moves out, domestic", "Inrikes utflyttade"), of("domestic_out"), COUNT),
            (SUMMARY["immigrants"].label, less(of("immigrants"), of("domestic_in")), COUNT),
            (SUMMARY["emigrants"].label, less(of("emigrants"), of("domestic_out")), COUNT),
        ]
    rest = less(less(change, natural), of("net_migration"))
    return [
        row("births"),
        row("deaths"),
        (Text("Births less deaths", "Födelsenetto"), natural, COUNT.difference),
        *moves,
        (SUMMARY["net_migration"].label, of("net_migration"), COUNT.difference),
        (Text("Adjustments", "Justeringar"), rest if adjusted and any(rest.values()) else {}, COUNT.difference),
        (Text("Change in the year", "Folkökning"), change, COUNT.difference),
        (YEAR_END, of("population"), COUNT),
    ]


def budget_tables(scene: Scene, years: Sequence[int]) -> tuple[Table, Table]:
    """The year-end population and the mean population, each with the whole population last."""
    groups = {ages_text(people): each for people, each in budget_of(scene.result).items() if people != People()}
    groups[ALL] = budget_for(scene.result, People())
    ends = [(name, by_year(scene, each.year_end), COUNT) for name, each in groups.items()]
    means = [(name, by_year(scene, each.mean), COUNT) for name, each in groups.items()]
    titles = (
        Text("Budget table: population on 31 December", "Budgettabell: folkmängd 31 december"),
        Text("Budget table: mean population", "Budgettabell: medelfolkmängd"),
    )
    return (
        year_table(scene, titles[0], ends, years, AGE, summed=True),
        year_table(scene, titles[1], means, years, AGE, summed=True),
    )

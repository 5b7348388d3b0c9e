"""A map's figures as a ranked table, and as a workbook with all the years."""

from collections.abc import Mapping, Sequence

import numpy as np

from popproj.charts.map_chart import MapChart, MapColumn
from popproj.formatting import COUNT
from popproj.reports.reading_table import Cell, Figures, Table
from popproj.reports.workbook import Book
from popproj.scenarios.describe import caveats, changes_of
from popproj.text import Text

RANK = Text("Rank", "Nr")
_CODE = Text("Code", "Kod")


def ranked_table(chart: MapChart, year: int | None = None) -> Table:
    """The places from the highest value to the lowest, and those without a value last."""
    at = chart.place_of(year)
    language = chart.language
    ranks = chart.ranks(at)
    rows: list[list[Cell]] = [
        [
            chart.names[place],
            chart.codes[place],
            Figures(ranks[place], COUNT),
            *(Figures(column.values[at, place], column.format) for column in chart.columns),
        ]
        for place in np.argsort(ranks, kind="stable")
    ]
    header = [chart.kind, _CODE(language), RANK(language), *chart.headings(at)]
    return Table(f"{chart.titles[at]}. {chart.subtitle}", header, rows, language, source=chart.source)


def map_workbook(
    chart: MapChart, year: int | None, by_year: Mapping[Text, MapColumn], link: str, notes: Sequence[Text] = ()
) -> bytes:
    """The ranked table, a sheet of places and years for each of `by_year`, and what the figures assume."""
    language = chart.language
    table = ranked_table(chart, year)
    book = Book(language, labelled=True, decimals=0)

    def sheet(name: Text, header: Sequence[object], rows: list[list[object]], columns: Sequence[MapColumn]) -> None:
        """`columns` give the formats of the last columns."""
        known = [[None if cell != cell else cell for cell in row] for row in rows]
        written = book.sheet(name, header, known, frozen=2)
        written.set_column(0, 0, 22)
        for place, column in enumerate(columns, len(header) - len(columns)):
            written.set_column(place, place, 12, book.numbers(column.format))

    ranked: list[list[object]] = [[c if isinstance(c, str) else float(c.values) for c in row] for row in table.rows]
    sheet(Text("Ranking", "Rangordning"), table.header, ranked, chart.columns)
    for name, column in by_year.items():
        rows = [list(place) for place in zip(chart.names, chart.codes, *column.values[:, :-1].tolist(), strict=True)]
        sheet(name, [chart.kind, _CODE(language), *chart.years], rows, [column] * len(chart.years))
    note = Text("Note", "Observera")(language)
    about = [
        (Text("Ranking", "Rangordning")(language), table.title),
        *(change for result in chart.results for change in changes_of(result.baseline, result.scenario, language)),
        *((note, text(language)) for text in (*(text for each in chart.results for text in caveats(each)), *notes)),
        (Text("Source", "Källa")(language), chart.source),
        (Text("Link", "Länk")(language), link),
    ]
    book.words(Text("About", "Om"), [Text("Term", "Begrepp"), Text("Meaning", "Betydelse")], about, [32, 110])
    book.book.close()
    return book.content.getvalue()

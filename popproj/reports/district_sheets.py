"""The districts' sheets in the workbook, in whole persons that add up both ways."""

from collections.abc import Iterable, Sequence

import numpy as np

from popproj.baselines.districts.files import SUBJECTS
from popproj.charts.chart import YEAR
from popproj.charts.district_scene import DISTRICT, DistrictScene
from popproj.charts.one_district import EXISTING, NEW
from popproj.formatting import COUNT
from popproj.planning.district_groups import GROUPS, groups_frame, totals_of
from popproj.planning.district_misses import MISSES, TESTED, miss_words
from popproj.planning.school_areas import areas_frame
from popproj.reports.district_tables import AREA_COLUMNS, understood
from popproj.reports.workbook import Book
from popproj.reports.year_tables import ALL
from popproj.scenarios.measures import SUMMARY, ages_text
from popproj.text import Text

_CODE = Text("Code", "Kod")
_NOTE = Text("Note", "Observera")
_GROUP_HEADINGS = (_CODE, DISTRICT, YEAR, SUMMARY["population"].label, EXISTING, NEW, *map(ages_text, GROUPS))
_AREA_HEADINGS = (
    *(AREA_COLUMNS["name"], AREA_COLUMNS["ages"], YEAR, Text("Pupils", "Elever")),
    *(AREA_COLUMNS["places"], Text("Pupils less places", "Elever minus platser")),
)
ADDS_UP = Text(
    "The figures are whole persons on 31 December. A district's age groups add up to its population, and the "
    "districts add up to the municipality in every year and group.",
    "Talen är hela personer den 31 december. Ett delområdes åldersgrupper summerar till dess folkmängd, och "
    "delområdena summerar till kommunen för varje år och grupp.",
)
PUPILS_ARE = Text(
    "An area's pupils are all who live in it and are of its ages, wherever they go to school.",
    "Ett områdes elever är alla som bor där och är i dess åldrar, var de än går i skolan.",
)


def add_districts(scene: DistrictScene, book: Book) -> None:
    districts = scene.districts
    language = scene.language
    totals = totals_of(scene.districts)

    def sheet(name: Text, header: Sequence[object], rows: Iterable[Sequence[object]], widths: Sequence[int]) -> None:
        """`widths` are those of the columns that come before the counts."""
        written = book.sheet(name, header, rows, frozen=len(widths))
        written.set_row(0, 32)
        for column, width in enumerate(widths):
            written.set_column(column, column, width)
        written.set_column(len(widths), len(header) - 1, 12, book.numbers(COUNT))

    def headings(labels: Sequence[Text], columns: Iterable[str]) -> list[str]:
        return [label(language) for label in labels] if book.labelled else list(columns)

    rows = [
        [each.code, title, *counts]
        for each, title, counts in zip(districts.districts, scene.titles, totals.T, strict=True)
    ]
    header = [*headings((_CODE, DISTRICT), ("region", "name")), *map(str, scene.years)]
    sheet(Text("Districts", "Delområden"), header, [*rows, ["", ALL(language), *totals.sum(axis=1)]], (12, 28))
    groups = groups_frame(districts).assign(name=np.repeat(scene.titles, len(scene.years)))
    name = Text("Districts by age group", "Delområden efter ålder")
    sheet(name, headings(_GROUP_HEADINGS, groups.columns), groups.itertuples(index=False), (12, 28, 8))
    if scene.areas:
        areas = areas_frame(districts, scene.areas)
        cells = areas.astype(object).where(areas.notna(), None).itertuples(index=False)
        sheet(Text("School areas", "Skolområden"), headings(_AREA_HEADINGS, areas.columns), cells, (28, 10, 8))
    _about(book, _facts(scene))


def add_omission(cause: Text, book: Book) -> None:
    """For districts that belong in the workbook, and could not be had."""
    _about(book, [(_NOTE(book.language), cause(book.language))])


def _about(book: Book, rows: list[tuple[str, str]]) -> None:
    header = [Text("Term", "Begrepp"), Text("Meaning", "Betydelse")]
    book.words(Text("About the districts", "Om delområdena"), header, rows, [32, 110])


def _facts(scene: DistrictScene) -> list[tuple[str, str]]:
    districts = scene.districts
    language = scene.language
    notes = (*districts.notes, ADDS_UP, *[PUPILS_ARE] * bool(scene.areas), TESTED)
    from_size = Text("From {size} inhabitants", "Från {size} invånare")
    return [
        *((_NOTE(language), note(language)) for note in notes),
        *((from_size(language, size=COUNT(m.smallest, language)), miss_words(m.smallest)(language)) for m in MISSES),
        *(
            (label(language), read)
            for subject, label in SUBJECTS.items()
            if (read := understood(districts.figures, subject, language))
        ),
        *((area.name, "; ".join(scene.titles[each] for each in area.members)) for area in scene.areas),
    ]

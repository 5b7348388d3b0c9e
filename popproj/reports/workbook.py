"""The Excel workbook: summary, all years by age, services, bands, assumptions, sources and the link."""

import io
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
import xlsxwriter

from popproj.baselines.area.inherited import notes_of
from popproj.charts.attribution import credit_of
from popproj.charts.chart import BAND_NAMES
from popproj.charts.scene import Scene, has
from popproj.errors import InputError
from popproj.formatting import Format
from popproj.model.arrays import SEXES
from popproj.model.indicators import People
from popproj.model.rounding import whole
from popproj.planning.budget import budget_for, budget_of
from popproj.planning.services import services_of
from popproj.reports.model_tables import MODEL_TABLES
from popproj.reports.tables import TableName, table_of
from popproj.reports.year_tables import ALL, MEAN, MEAN_HELP, YEAR_END
from popproj.scenarios.advanced import MODELS
from popproj.scenarios.advanced.setting import shown
from popproj.scenarios.describe import STATUS, caveats, changes_of, origin_of
from popproj.scenarios.measures import (
    AREA_SUMMARY,
    PLANNING_GROUPS,
    SEX_LABELS,
    SUMMARY,
    Measure,
    ages_text,
    summary_of,
)
from popproj.scenarios.projecting import inputs_of
from popproj.scenarios.result import Result
from popproj.scenarios.service_table import label_of
from popproj.scenarios.uncertainty import Countable, Simulation
from popproj.text import Language, Text

_KEYS = {
    "scenario": Text("Scenario", "Scenario"),
    "year": Text("Year", "År"),
    "birth_group": Text("Birth group", "Födelselandsgrupp"),
    "sex": Text("Sex", "Kön"),
    "age": Text("Age", "Ålder"),
    "service": Text("Service", "Verksamhet"),
    "group": Text("Age group", "Åldersgrupp"),
    "measure": Text("Measure", "Mått"),
}
_SERVICE_COLUMNS = {
    "users": Text("Users", "Brukare"),
    "cost": Text("Cost, SEK", "Kostnad, kr"),
    "capacity": Text("Places", "Platser"),
    "shortfall": Text("Users less places", "Brukare minus platser"),
}
_TABLES = {
    "detail": Text("Detail", "Detaljer"),
    "services": Text("Services", "Verksamheter"),
    "budget": Text("Budget", "Budget"),
    "cohorts": Text("Cohort fertility", "Kohortfruktsamhet"),
    "returns": Text("Return migration", "Återinvandring"),
    "marital": Text("Marital status", "Civilstånd"),
}
_ABROAD = {"from_abroad": SUMMARY["immigrants"], "to_abroad": SUMMARY["emigrants"]}
"""An area's immigrants and emigrants proper, which a labelled summary has beside its moves within Sweden."""
_LONGEST_CELL, _LONGEST_URL = 32_000, 2_000


class Book:
    def __init__(self, language: Language, labelled: bool, decimals: int) -> None:
        self.language, self.labelled, self.decimals = language, labelled, decimals
        self.content = io.BytesIO()
        # A user's text must never become a formula, a link or a number.
        options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
        self.book = xlsxwriter.Workbook(self.content, options)
        self.header = self.book.add_format({"bold": True, "text_wrap": True, "valign": "top", "bottom": 1})
        self.wrapped = self.book.add_format({"text_wrap": True, "valign": "top"})

    def sheet(self, name: Text, header: Sequence[object], rows: Iterable[Sequence[object]], frozen: int = 0) -> Any:
        sheet = self.book.add_worksheet(name(self.language))
        # `write` would still take "{=…}" for an array formula.
        sheet.add_write_handler(str, lambda sheet, *cell: sheet.write_string(*cell))
        sheet.write_row(0, 0, header, self.header)
        for number, row in enumerate(rows, 1):
            sheet.write_row(number, 0, row)
        sheet.freeze_panes(1, frozen)
        return sheet

    def words(self, name: Text, header: Sequence[Text], rows: Iterable[Sequence[str]], widths: Sequence[int]) -> Any:
        sheet = self.sheet(name, [text(self.language) for text in header], rows)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width, self.wrapped)
        return sheet

    def table(self, name: Text, table: pd.DataFrame, measures: dict[str, Measure] = SUMMARY) -> None:
        if self.labelled and "domestic_in" in table:
            table = _with_moves_abroad(table)
        labels = _KEYS | _SERVICE_COLUMNS | {column: each.label for column, each in (measures | _ABROAD).items()}
        header = [labels[c](self.language) if self.labelled and c in labels else c for c in table.columns]
        if self.labelled and "service" in table:
            table = table.assign(service=[label_of(name)(self.language) for name in table["service"]])
        rows = table.astype(object).where(table.notna(), None).itertuples(index=False, name=None)
        sheet = self.sheet(name, header, rows, frozen=sum(column in _KEYS for column in table.columns))
        sheet.set_row(0, 32)
        for place, column in enumerate(table.columns):
            if column in _KEYS or column in ("cohort", "completed_fertility", "mean_age"):
                sheet.set_column(place, place, {"year": 8, "age": 8, "measure": 27}.get(column, 22))
            else:
                sheet.set_column(place, place, 16, self.numbers(SUMMARY.get(column, SUMMARY["population"]).format))

    def numbers(self, number_format: Format) -> Any:
        decimals = number_format.decimals or self.decimals
        pattern = "#,##0" + ("." + "0" * decimals if decimals else "") + ("%" if number_format.percent else "")
        return self.book.add_format({"num_format": pattern})


def workbook(
    results: Sequence[Result],
    link: str,
    language: Language = "en",
    *,
    first: TableName = "summary",
    decimals: int = 0,
    labelled: bool = True,
    simulation: Simulation | None = None,
    add_sheets: Callable[[Book], None] | None = None,
) -> bytes:
    """The first result in full, and the others' summaries. Without `labelled`, columns have their CSV names."""
    book = Book(language, labelled, decimals)
    result = results[0]
    names = list(map(Scene(result, result, language).name, results))
    measures = summary_of(result.baseline)
    if first != "summary":
        book.table(_TABLES[first], table_of(result, first, decimals), measures)
    book.table(Text("Summary", "Översikt"), table_of(result, "summary", decimals), measures)
    book.table(Text("Age and sex", "Ålder och kön"), _by_age_and_sex(result, language, labelled, decimals))
    book.table(Text("Planning groups", "Planeringsgrupper"), _planning_groups(result, language, decimals))
    book.table(Text("Single ages", "Ettårsklasser"), _by_age(result, decimals))
    if first != "budget":
        budget = _budget(result, language, decimals) if labelled else table_of(result, "budget", decimals)
        book.table(_TABLES["budget"], budget)
    if first != "services":
        book.table(_TABLES["services"], table_of(result, "services", decimals))
    if add_sheets:
        add_sheets(book)
    if simulation:
        _bands(book, result, simulation)
    for name, (key, make) in MODEL_TABLES.items():
        if name != first and MODELS[key] in result.scenario.advanced.models:
            with suppress(InputError):  # a model that still lacks its inputs has no table
                book.table(_TABLES[name], make(result))
    if len(results) > 1:
        summaries = [table_of(each, "summary", decimals) for each in results]
        compared = pd.concat(summaries, keys=names, names=["scenario"]).reset_index(0)
        is_national = all(each.baseline.national for each in results)
        book.table(Text("Comparison", "Jämförelse"), compared, SUMMARY if is_national else AREA_SUMMARY)
    book.words(
        Text("Assumptions", "Antaganden"),
        [_KEYS["scenario"], Text("Setting", "Inställning"), Text("Value", "Värde")],
        [(name, *row) for name, each in zip(names, results, strict=True) for row in _settings(each, language)],
        [28, 32, 90],
    )
    book.words(
        Text("Sources", "Källor"),
        [
            Text("Baseline", "Framskrivning"),
            Text("Input", "Underlag"),
            Text("Status", "Status"),
            Text("Source", "Källa"),
        ],
        [
            (baseline.title(language), source.input(language), STATUS[source.status](language), source.source(language))
            for baseline in dict.fromkeys(each.baseline for each in results)
            for source in baseline.sources
        ],
        [20, 44, 12, 90],
    )
    _about(book, result, link)
    book.book.close()
    return book.content.getvalue()


def _with_moves_abroad(summary: pd.DataFrame) -> pd.DataFrame:
    """Sweden, compared with an area, has no domestic moves: all of its own cross the border."""
    return summary.assign(
        from_abroad=summary["immigrants"] - summary["domestic_in"].fillna(0),
        to_abroad=summary["emigrants"] - summary["domestic_out"].fillna(0),
    )


def _by_age_and_sex(result: Result, language: Language, labelled: bool, decimals: int) -> pd.DataFrame:
    cells = result.projection.population if decimals else whole(result.projection).population
    sexes = [SEX_LABELS[sex](language) if labelled else name for sex, name in enumerate(SEXES)]
    index = pd.MultiIndex.from_product([sexes, range(cells.shape[-1])], names=["sex", "age"])
    by_year = cells.sum(axis=1).reshape(len(cells), -1).T.round(decimals)
    return pd.DataFrame(by_year, index, [str(year) for year in result.years]).reset_index()


def _by_age(result: Result, decimals: int) -> pd.DataFrame:
    """Both sexes together, with an age in each row and a year in each column, as budget models take it."""
    cells = result.projection.population if decimals else whole(result.projection).population
    by_year = cells.sum(axis=(1, 2)).T.round(decimals)
    return pd.DataFrame(by_year, columns=[str(year) for year in result.years]).rename_axis("age").reset_index()


def _budget(result: Result, language: Language, decimals: int) -> pd.DataFrame:
    """A year in each column. The year-end figures come first and the means below them, each with the total."""
    groups = {ages_text(people): each for people, each in budget_of(result, rounded=not decimals).items()}
    groups[ALL] = budget_for(result, People(), rounded=not decimals)
    rows = [
        [measure(language), name(language), *each[place].round(decimals)]
        for place, measure in enumerate((YEAR_END, MEAN))
        for name, each in groups.items()
    ]
    return pd.DataFrame(rows, columns=["measure", "group", *map(str, result.years)])


def _planning_groups(result: Result, language: Language, decimals: int) -> pd.DataFrame:
    columns = {
        group.label(language): (group.exact if decimals else group.shown)(result.projection).round(decimals)
        for group in PLANNING_GROUPS.values()
        if group.people[0].first_age <= result.baseline.open_age
    }
    return pd.DataFrame({"year": result.years, **columns})


def banded_groups(result: Result) -> list[Countable]:
    """What the workbook's simulation must keep paths for, besides the summary."""
    services = services_of(result.baseline, result.scenario.services)
    return [*(group.people[0] for group in PLANNING_GROUPS.values()), *(service.users for service in services)]


def _bands(book: Book, result: Result, simulation: Simulation) -> None:
    scene = Scene(result, result, book.language, simulation)
    language = book.language
    projection = result.projection
    banded = [
        (measure.label(language), measure.shown(projection), found, 4 if measure.format.decimals else 0)
        for measure in (
            *(summary_of(result.baseline)[column] for column in simulation.columns),
            *PLANNING_GROUPS.values(),
        )
        if has(result, measure) and (found := scene.bands(measure)) is not None
    ]
    for service in services_of(result.baseline, result.scenario.services):
        name = f"{service.label(language)}: {_SERVICE_COLUMNS['users'](language).lower()}"
        banded.append((name, service.users.count(projection.population), simulation.bands(service.users), 0))
    rows = [
        [name, year, *np.round(values, decimals).tolist()]
        for name, own, bands, decimals in banded
        for year, *values in zip(result.years, own, *bands, strict=True)
        if np.isfinite(values).all()
    ]
    header = [Text("Measure", "Mått"), _KEYS["year"], _KEYS["scenario"], *BAND_NAMES]
    sheet = book.sheet(Text("Bands", "Intervall"), [text(language) for text in header], rows, frozen=2)
    sheet.set_column(0, 0, 34)
    sheet.set_column(2, len(header) - 1, 13)


def _settings(result: Result, language: Language) -> list[tuple[str, str]]:
    baseline = result.baseline
    note = Text("Note", "Observera")(language)
    return [
        (Text("Baseline", "Framskrivning")(language), f"{baseline.title(language)}. {baseline.description(language)}"),
        (Text("Years", "År")(language), f"{result.years[0]}–{result.years[-1]}"),
        *changes_of(baseline, result.scenario, language),
        *_model_inputs(result, language),
        *((note, text(language)) for text in (*caveats(result), *notes_of(baseline))),
    ]


def _model_inputs(result: Result, language: Language) -> Iterator[tuple[str, str]]:
    """Every input of the advanced models in use, in full, with where it came from."""
    for model in result.scenario.advanced.models:
        inputs = inputs_of(result.baseline, result.scenario, model)
        for key, setting in inputs.settings.items():
            if (value := inputs.value(key)) is not None:
                origin = origin_of(setting, key in inputs.given)(language)
                yield setting.label(language), f"{shown(value, language)} {setting.unit(language)} ({origin})"


def _about(book: Book, result: Result, link: str) -> None:
    language = book.language
    open_age = result.baseline.open_age
    ages = Text(
        f"Age on 31 December. {open_age} means {open_age} or older.",
        f"Ålder den 31 december. {open_age} avser {open_age} år och äldre.",
    )
    terms = {column: summary_of(result.baseline)[column] for column in result.series}
    if book.labelled and "domestic_in" in terms:
        terms |= _ABROAD
    rows = [
        (Text("Link", "Länk")(language), link[:_LONGEST_CELL]),
        *(("", link[start : start + _LONGEST_CELL]) for start in range(_LONGEST_CELL, len(link), _LONGEST_CELL)),
        (Text("Source", "Källa")(language), credit_of(result, language)),
        (_KEYS["age"](language), ages(language)),
        (MEAN(language) if book.labelled else "mean", MEAN_HELP(language)),
        *((each.label(language) if book.labelled else column, each.help(language)) for column, each in terms.items()),
    ]
    sheet = book.words(Text("About", "Om"), [Text("Term", "Begrepp"), Text("Meaning", "Betydelse")], rows, [32, 110])
    if link.startswith(("http://", "https://")) and len(link) <= _LONGEST_URL:
        sheet.write_url(1, 1, link, string=link)

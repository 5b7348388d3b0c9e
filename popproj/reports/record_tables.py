"""The track record in tables: errors against the outcome, how often the bands held, and the checks against SCB."""

from functools import cache
from itertools import groupby

from popproj.baselines.catalogue import load_baseline
from popproj.baselines.rounds.round import Round
from popproj.baselines.rounds.validate import Check, validate
from popproj.charts.track_record import COLUMNS, misses
from popproj.formatting import COUNT, PERCENT, YEAR, Format
from popproj.model.baseline import Baseline
from popproj.reports.reading_table import Cell, Figures, Table
from popproj.scenarios.measures import SUMMARY
from popproj.scenarios.uncertainty import Coverage, coverage, past_misses
from popproj.text import Language, Text

_UNITS = {
    "%": Text("per cent", "procent"),
    "years": Text("years", "år"),
    "children": Text("children", "barn"),
    "persons": Text("persons", "personer"),
}


def _table(
    language: Language, title: Text, header: list[Text], rows: list[list[Cell]], first_rows: int | None = None
) -> Table:
    return Table(title(language), [text(language) for text in header], rows, language, first_rows=first_rows)


def places_table(baseline: Baseline, language: Language) -> Table | None:
    own = past_misses(baseline)
    if own is None:
        return None
    rows: list[list[Cell]] = [
        [str(years), *(Figures(share, PERCENT) for share in shares)] for years, *shares in own.by_horizon
    ]
    header = [Text("Years ahead", "År framåt"), Text("Half were within", "Hälften låg inom")]
    header += [Text("4 in 5 within", "4 av 5 inom"), Text("19 in 20 within", "19 av 20 inom")]
    title = Text(
        "Error of the total population in places of this size", "Fel i folkmängden för områden av den här storleken"
    )
    return _table(language, title, header, rows)


def errors_table(language: Language) -> Table:
    rows: list[list[Cell]] = [
        [
            *(measure.label(language), miss.name(language), Figures(miss.year, YEAR)),
            *(Figures(value, measure.format) for value in (miss.projected, miss.observed)),
            Figures(miss.projected - miss.observed, measure.format.difference),
        ]
        for measure in (SUMMARY[column] for column in COLUMNS)
        for miss in misses(measure.column)
    ]
    header = [Text("Measure", "Mått"), Text("Projection", "Framskrivning"), Text("Year", "År")]
    header += [Text("Projected", "Framskrivet"), Text("Observed", "Utfall"), Text("Error", "Fel")]
    title = Text("Against the outcome, in the latest year that has both", "Mot utfallet, det senaste året som har båda")
    return _table(language, title, header, rows, len(misses(COLUMNS[0])))


@cache
def coverage_of(name: str, spread: str) -> list[Coverage]:
    return coverage(load_baseline(name), "scb" if spread == "scb" else "record")


def _spans(years: tuple[int, ...]) -> str:
    runs = [[year for _, year in run] for _, run in groupby(enumerate(years), lambda pair: pair[1] - pair[0])]
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs) or "–"


def coverage_table(name: str, found: list[Coverage], language: Language) -> Table:
    rows: list[list[Cell]] = [
        [
            SUMMARY[each.measure].label(language),
            *(Figures(count, COUNT) for count in (len(each.years), each.held_80, each.held_95)),
            _spans(each.missed_95),
        ]
        for each in found
    ]
    header = [
        Text("Measure", "Mått"),
        Text("Years", "Antal år"),
        Text("In 80%", "Inom 80 %"),
        Text("In 95%", "Inom 95 %"),
    ]
    return _table(language, load_baseline(name).title, [*header, Text("Outside 95%", "Utanför 95 %")], rows)


@cache
def checks_of(name: str) -> list[Check]:
    return validate(Round.open(name))


def checks_tables(checks: list[Check], language: Language) -> dict[str, Table | None]:
    def cells(check: Check) -> list[Cell]:
        written = COUNT if check.unit == "persons" else Format(4 if check.unit == "children" else 3)
        verdict = Text("Within the bound", "Inom gränsen") if check.passed else Text("Missed", "Utanför gränsen")
        return [
            *(check.label(language), Figures(check.figures, COUNT), Figures(check.error, written)),
            "" if check.bound is None else Figures(check.bound, written),
            _UNITS[check.unit](language) if check.unit in _UNITS else check.unit,
            (Text("Reported only", "Redovisas bara") if check.bound is None else verdict)(language),
        ]

    def table(title: Text, fitted: bool) -> Table | None:
        rows = [cells(check) for check in checks if check.fitted == fitted]
        return _table(language, title, header, rows) if rows else None

    header = [Text("Check", "Kontroll"), Text("Figures", "Antal tal"), Text("Error", "Fel"), Text("Bound", "Gräns")]
    header += [Text("Unit", "Enhet"), Text("Result", "Resultat")]
    return {
        "unfitted": table(Text("Independent checks", "Oberoende kontroller"), False),
        "fitted": table(Text("Figures that the calibration saw", "Tal som kalibreringen såg"), True),
    }

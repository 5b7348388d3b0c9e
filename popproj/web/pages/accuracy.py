"""The track record: how each round fared against what happened, and how closely popproj reproduces SCB's figures."""

from functools import cache
from itertools import groupby

from popproj.baselines.catalogue import load_baseline, round_names
from popproj.baselines.rounds.round import Round
from popproj.baselines.rounds.validate import Check, validate
from popproj.charts.scene import is_past_round
from popproj.charts.track_record import COLUMNS, misses, track_record_chart
from popproj.formatting import COUNT, PERCENT, YEAR, Format
from popproj.reports.reading_table import Cell, Figures, Table
from popproj.reports.scene_tables import sources_table
from popproj.scenarios.measures import SUMMARY
from popproj.scenarios.uncertainty import Coverage, coverage, past_misses
from popproj.text import Text
from popproj.web import controls
from popproj.web.controls import columns, row, section
from popproj.web.options import SPREAD, Choice, Option
from popproj.web.page import Children, Exhibits, Page, Size
from popproj.web.slots import chart_slot, table_slot, text_slot, toggle_slot
from popproj.web.view import View

_PART = Choice(
    "part",
    Text("Hold the figures against", "Jämför siffrorna med"),
    {"outcome": Text("What happened", "Utfallet"), "checks": Text("SCB's publications", "SCB:s publikationer")},
)
_ROUND = Option("checks-of", Text("Round", "Framskrivning"))
_BANDS_OF = Choice(
    "bands-of",
    Text("Rounds", "Framskrivningar"),
    {"latest": Text("The two latest with outcomes", "De två senaste med utfall"), "all": Text("All", "Alla")},
)
_UNITS = {
    "%": Text("per cent", "procent"),
    "years": Text("years", "år"),
    "children": Text("children", "barn"),
    "persons": Text("persons", "personer"),
}
_CHARTS: dict[str, Size] = {name.replace("_", "-"): "large" if name == "population" else "medium" for name in COLUMNS}
_WORKING = Text("Computing…", "Beräknar …")
_CALIBRATED = Text(
    "The usual bands were calibrated to the errors of the rounds of 2011, 2012 and 2016, so for those this is no "
    "independent test. A miss in one year tends to last, so the years are not independent trials either.",
    "De vanliga intervallen är kalibrerade mot felen i framskrivningarna 2011, 2012 och 2016, "
    "så för dem är detta inget "
    "oberoende prov. En miss ett år brukar bestå, så åren är inte heller oberoende försök.",
)
_FITTED = Text(
    "SCB does not print every input, so some were recovered by fitting to its results. "
    "A check that was fitted to shows "
    "only that the fit succeeded; the others test the model. The error is the largest, unless the check says mean.",
    "SCB trycker inte allt underlag, så en del har återskapats genom anpassning till resultaten. "
    "En anpassad kontroll visar "
    "bara att anpassningen lyckades; de andra prövar modellen. Felet är det största, om inte kontrollen säger medel.",
)


def _rounds(view: View) -> dict[str, Text]:
    """The round on screen comes first."""
    names = sorted(round_names(), key=lambda name: name != view.scenario.baseline)
    return {name: load_baseline(name).title for name in names}


def _tested(view: View) -> list[str]:
    names = [name for name in round_names() if is_past_round(load_baseline(name))]
    return names[:2] if _BANDS_OF(view.options) == "latest" else names


def layout(view: View) -> Children:
    first, *others = _CHARTS
    own = past_misses(view.baseline)
    return [
        controls.note(view, own and own.sentence, "answer"),
        table_slot(view, "places"),
        row(controls.select(view, _PART), toggle_slot(view, "round", controls.select(view, _ROUND, _rounds(view)))),
        text_slot(view, "checks", "container"),
        toggle_slot(
            view,
            "outcome",
            chart_slot(view, first),
            columns(*(chart_slot(view, key) for key in others)),
            table_slot(view, "errors"),
            section(
                view,
                Text("How often did the bands hold the outcome?", "Hur ofta rymde intervallen utfallet?"),
                row(controls.select(view, _BANDS_OF), controls.select(view, SPREAD)),
                text_slot(view, "coverage", "container"),
                lead=_CALIBRATED,
            ),
        ),
    ]


def exhibits(view: View) -> Exhibits:
    if _PART(view.options) == "checks":
        baseline = load_baseline(name := _ROUND.among(view.options, _rounds(view)))
        tables = _reproduction(view, name)
        notes = [controls.note(view, text) for text in (baseline.description, *baseline.notes)]
        return {
            **tables,
            "checks": lambda: [controls.note(view, _FITTED, "answer"), *(table_slot(view, k) for k in tables), *notes],
            "places": _places(view),
            "round": True,
        }
    coverages = {f"coverage-{name}": _coverage_table(view, name) for name in _tested(view)}
    return {
        **{key: track_record_chart(column, view.language) for key, column in zip(_CHARTS, COLUMNS, strict=True)},
        **coverages,
        "coverage": lambda: columns(*(table_slot(view, key) for key in coverages)),
        "places": _places(view),
        "errors": _errors(view),
        "outcome": True,
    }


def _table(view: View, title: Text, header: list[Text], rows: list[list[Cell]], first_rows: int | None = None) -> Table:
    return Table(view.say(title), [view.say(text) for text in header], rows, view.language, first_rows=first_rows)


def _places(view: View) -> Table | None:
    own = past_misses(view.baseline)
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
    return _table(view, title, header, rows)


def _errors(view: View) -> Table:
    rows: list[list[Cell]] = [
        [
            *(view.say(measure.label), view.say(miss.name), Figures(miss.year, YEAR)),
            *(Figures(value, measure.format) for value in (miss.projected, miss.observed)),
            Figures(miss.projected - miss.observed, measure.format.difference),
        ]
        for measure in (SUMMARY[column] for column in COLUMNS)
        for miss in misses(measure.column)
    ]
    header = [Text("Measure", "Mått"), Text("Projection", "Framskrivning"), Text("Year", "År")]
    header += [Text("Projected", "Framskrivet"), Text("Observed", "Utfall"), Text("Error", "Fel")]
    title = Text("Against the outcome, in the latest year that has both", "Mot utfallet, det senaste året som har båda")
    return _table(view, title, header, rows, len(misses(COLUMNS[0])))


@cache
def _coverage(name: str, spread: str) -> list[Coverage]:
    return coverage(load_baseline(name), "scb" if spread == "scb" else "record")


def _spans(years: tuple[int, ...]) -> str:
    runs = [[year for _, year in run] for _, run in groupby(enumerate(years), lambda pair: pair[1] - pair[0])]
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs) or "–"


def _coverage_table(view: View, name: str) -> Table | str:
    found = view.slowly(lambda: _coverage(name, SPREAD(view.options)))
    rows: list[list[Cell]] = [
        [
            view.say(SUMMARY[each.measure].label),
            *(Figures(count, COUNT) for count in (len(each.years), each.held_80, each.held_95)),
            _spans(each.missed_95),
        ]
        for each in found or ()
    ]
    header = [
        Text("Measure", "Mått"),
        Text("Years", "Antal år"),
        Text("In 80%", "Inom 80 %"),
        Text("In 95%", "Inom 95 %"),
    ]
    table = _table(view, load_baseline(name).title, [*header, Text("Outside 95%", "Utanför 95 %")], rows)
    return table if found else view.say(_WORKING)


@cache
def _checks(name: str) -> list[Check]:
    return validate(Round.open(name))


def _reproduction(view: View, name: str) -> Exhibits:
    def cells(check: Check) -> list[Cell]:
        written = COUNT if check.unit == "persons" else Format(4 if check.unit == "children" else 3)
        verdict = Text("Within the bound", "Inom gränsen") if check.passed else Text("Missed", "Utanför gränsen")
        return [
            *(view.say(check.label), Figures(check.figures, COUNT), Figures(check.error, written)),
            "" if check.bound is None else Figures(check.bound, written),
            view.say(_UNITS.get(check.unit, check.unit)),
            view.say(Text("Reported only", "Redovisas bara") if check.bound is None else verdict),
        ]

    def table(title: Text, fitted: bool) -> Table | str | None:
        rows = [cells(check) for check in checks or () if check.fitted == fitted]
        return view.say(_WORKING) if checks is None else _table(view, title, header, rows) if rows else None

    checks = view.slowly(lambda: _checks(name))
    header = [Text("Check", "Kontroll"), Text("Figures", "Antal tal"), Text("Error", "Fel"), Text("Bound", "Gräns")]
    header += [Text("Unit", "Enhet"), Text("Result", "Resultat")]
    return {
        "unfitted": table(Text("Independent checks", "Oberoende kontroller"), False),
        "fitted": table(Text("Figures that the calibration saw", "Tal som kalibreringen såg"), True),
        "sources": sources_table(load_baseline(name), view.language),
    }


PAGE = Page(
    "accuracy",
    "reliability",
    Text("Track record", "Träffsäkerhet"),
    Text(
        "How have SCB's projections fared against what happened, and how closely does popproj reproduce them?",
        "Hur har SCB:s framskrivningar stått sig mot utfallet, och hur nära återger popproj dem?",
    ),
    layout,
    exhibits,
    charts=_CHARTS,
    texts=["places", "checks", "errors", "coverage"],
    toggles=["round", "outcome"],
    sliders=False,
    year_control=False,
)

"""The track record: how each round fared against what happened, and how closely popproj reproduces SCB's figures."""

from functools import partial

from popproj.baselines.catalogue import load_baseline, round_names
from popproj.charts.scene import is_past_round
from popproj.charts.track_record import COLUMNS, track_record_chart
from popproj.reports.record_tables import (
    checks_of,
    checks_tables,
    coverage_of,
    coverage_table,
    errors_table,
    places_table,
)
from popproj.reports.scene_tables import sources_table
from popproj.scenarios.uncertainty import past_misses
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
    working = view.say(_WORKING)
    places = places_table(view.baseline, view.language)
    if _PART(view.options) == "checks":
        baseline = load_baseline(name := _ROUND.among(view.options, _rounds(view)))
        checks = view.slowly(lambda: checks_of(name))
        tables: dict[str, Children] = dict(checks_tables(checks, view.language)) if checks else {"unfitted": working}
        tables["sources"] = sources_table(baseline, view.language)
        notes = [controls.note(view, text) for text in (baseline.description, *baseline.notes)]
        return {
            **tables,
            "checks": lambda: [controls.note(view, _FITTED, "answer"), *(table_slot(view, k) for k in tables), *notes],
            "places": places,
            "round": True,
        }
    coverages: dict[str, Children] = {}
    for name in _tested(view):
        found = view.slowly(partial(coverage_of, name, SPREAD(view.options)))
        coverages[f"coverage-{name}"] = coverage_table(name, found, view.language) if found else working
    return {
        **{key: track_record_chart(column, view.language) for key, column in zip(_CHARTS, COLUMNS, strict=True)},
        **coverages,
        "coverage": lambda: columns(*(table_slot(view, key) for key in coverages)),
        "places": places,
        "errors": errors_table(view.language),
        "outcome": True,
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

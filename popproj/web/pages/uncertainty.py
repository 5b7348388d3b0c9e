"""How sure anyone can be: bands around the scenario, and the chance of passing a value."""

from dataclasses import replace

from dash import dcc, html

from popproj.charts import findings
from popproj.charts.by_age import pyramid
from popproj.charts.chance import chance_sentence
from popproj.charts.claims import likely_span_of
from popproj.charts.over_time import measure_chart
from popproj.reports.scene_tables import intervals_table
from popproj.scenarios.measures import Measure
from popproj.scenarios.uncertainty import SPREADS, bands_of, past_misses
from popproj.text import Text
from popproj.typed_numbers import NUMBER, PERCENT, PERSONS, RATIO, parse_number, write_number
from popproj.web import controls, people
from popproj.web.edits import Edit, view_edit
from popproj.web.link import set_parameter
from popproj.web.options import SPREAD, Number, Option
from popproj.web.page import Children, Exhibits, Page
from popproj.web.slots import chart_slot, table_slot, text_slot
from popproj.web.view import View
from popproj.web.wiring import (
    Json,
)
from popproj.web.years import by_year

_MEASURE = Option("chance-of", Text("Measure", "Mått"))
_ABOVE = Number(
    "above", Text("Chance of exceeding", "Sannolikhet att överstiga"), -1e9, 1e9, NUMBER._replace(percent=1)
)
_ROWS_IN_SIGHT = 6
_LIMITS = Text(
    "The bands do not allow for a wrong scenario, or for events unlike any in the observed years.",
    "Intervallen tar inte höjd för ett felaktigt scenario eller för händelser utan motstycke under de observerade "
    "åren.",
)


def _measures(view: View) -> dict[str, Measure]:
    flows = people.summary(view, "foreign_born", "births", "deaths", "net_migration", "tfr", "e0_women", "e0_men")
    return people.stocks(view) | flows


def layout(view: View) -> Children:
    spreads: list[Json] = [
        {"value": key, "label": html.Span([html.B(view.say(each.label)), html.Small(view.say(each.description))])}
        for key, each in SPREADS.items()
    ]
    spread = dcc.RadioItems(spreads, SPREAD(view.options), id=controls.setting(SPREAD.key), className="choices")
    record = controls.page_link(
        view.say(Text("See how often the bands have held.", "Se hur ofta intervallen har hållit.")), page="accuracy"
    )
    return [
        controls.row(
            *people.chooser(view, _MEASURE, _measures(view)),
            controls.field(view, _ABOVE.label, controls.box(_ABOVE.key, **view.values[_ABOVE.key])),
        ),
        text_slot(view, "chance", "answer"),
        controls.columns(chart_slot(view, "bands"), chart_slot(view, "pyramid"), look="wide-first"),
        controls.note(view, misses.sentence, "answer") if (misses := past_misses(view.baseline)) else None,
        table_slot(view, "intervals"),
        controls.section(view, Text("Two ways to draw the bands", "Två sätt att beräkna intervallen"), spread),
        html.P([view.say(_LIMITS), " ", record], className="note"),
    ]


def exhibits(view: View) -> Exhibits:
    measures = _measures(view)
    measure = people.chosen(view, _MEASURE, measures)
    scene = view.banded(measures.values(), pyramid=True, always=True)
    chart = measure_chart(scene, measure)
    paths = scene.paths(measure)
    rows = [each for key, each in measures.items() if key != people.OWN_RANGE or each is measure]
    chance: Children = (
        view.say(Text("Computing 1,000 random paths…", "Beräknar 1 000 slumpade banor …"))
        if scene.awaiting_bands
        else None
    )
    if paths is not None:
        bands = bands_of(paths)
        if likely := likely_span_of(view.years[-1], bands[:, -1]):
            chart = replace(chart, title=scene.title(findings.likely_span_words(likely, measure, view.language)))

        def sentence(place: int) -> str:
            return chance_sentence(
                scene, measure, paths[place], bands[:, place], view.years[place], _ABOVE(view.options)
            )

        chance = [by_year(view.years, sentence)]
    unit = "%" if measure.format.percent else ""
    view.values[_ABOVE.key] = {"value": controls.number_text(view, _ABOVE), "placeholder": unit}
    return {
        **people.asks_for_ages(view, _MEASURE),
        "chance": chance,
        "bands": chart,
        "pyramid": pyramid(scene),
        "intervals": intervals_table(scene, rows, _ROWS_IN_SIGHT),
    }


PAGE = Page(
    "uncertainty",
    "reliability",
    Text("Uncertainty", "Osäkerhet"),
    Text(
        "The bands come from 1,000 random paths around your scenario, in which fertility, "
        "mortality and migration all vary.",
        "Intervallen bygger på 1 000 slumpade banor kring ditt scenario, där fruktsamhet, "
        "dödlighet och migration varierar.",
    ),
    layout,
    exhibits,
    charts={"bands": "large", "pyramid": "large"},
    texts=["chance", "intervals"],
    toggles=[people.OWN_RANGE],
)


@view_edit(_MEASURE.key)
def choose_measure(view: View, edit: Edit) -> None:
    set_parameter(view, edit.key, edit.text)
    set_parameter(view, _ABOVE.key, "")


@view_edit(_ABOVE.key)
def type_threshold(view: View, edit: Edit) -> None:
    """The measure's unit settles what is meant by `100,000` or `0,850`."""
    written = people.chosen(view, _MEASURE, _measures(view)).format
    unit = PERCENT if written.percent else RATIO if written.decimals else PERSONS
    set_parameter(view, edit.key, edit.text.strip() and write_number(parse_number(edit.text, unit, view.language)))

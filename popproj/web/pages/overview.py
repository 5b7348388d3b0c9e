"""The first screen: the headline figures, the pyramid and four charts over time."""

from dash import html

from popproj.charts.by_age import pyramid
from popproj.charts.over_time import flows_chart, measure_chart
from popproj.charts.scene import Scene
from popproj.charts.standing import standing_sentences
from popproj.formatting import WHOLE_PERCENT, without_shared_unit
from popproj.model.indicators import ratio
from popproj.reports.reading_table import Figures, cell_text
from popproj.reports.scene_tables import difference, headline_measures
from popproj.scenarios.measures import SUMMARY, Measure
from popproj.text import Text
from popproj.web import controls, people
from popproj.web.page import Children, Exhibits, Page
from popproj.web.slots import chart_slot, text_slot
from popproj.web.view import FIRST_PAGE, View
from popproj.web.years import by_year

_HEADLINES = [f"headline-{number}" for number in range(1, 6)]


def _third(view: View) -> Measure:
    return SUMMARY["foreign_born_share" if people.summary(view, "foreign_born_share") else "age_65_plus"]


def _key(measure: Measure) -> str:
    return measure.column.replace("_", "-")


def layout(view: View) -> Children:
    def headline(measure: Measure, slot: str) -> html.Div:
        label: Children = [view.say(measure.label), controls.explained(view, measure.label, measure.help)]
        return html.Div(
            [html.Div(label, className="with-help"), text_slot(view, f"headline-{measure.column}", slot=slot)]
        )

    charts = [chart_slot(view, key) for key in ("pyramid", "population", "dependency")]
    charts += [chart_slot(view, _key(_third(view)), slot="third"), chart_slot(view, "flows")]
    return [
        text_slot(view, "standing"),
        html.Div(list(map(headline, headline_measures(view.scene), _HEADLINES)), className="headlines"),
        html.Div(charts, className="first-screen"),
    ]


def exhibits(view: View) -> Exhibits:
    scene = view.banded(pyramid=True)
    shown: dict[str, Children] = {
        "pyramid": pyramid(scene),
        "population": measure_chart(scene, SUMMARY["population"]),
        "dependency": measure_chart(scene, SUMMARY["dependency_ratio"]),
        "flows": flows_chart(scene),
    }
    if sentences := standing_sentences(view.result, view.language):
        shown["standing"] = [by_year(view.years, sentences)]
    shown[_key(_third(view))] = shown["third"] = measure_chart(scene, _third(view))
    for measure, slot in zip(headline_measures(scene), _HEADLINES, strict=True):
        shown[f"headline-{measure.column}"] = shown[slot] = _headline(scene, measure)
    return shown


def _headline(scene: Scene, measure: Measure) -> Children:
    """Such as "10.6 → 11.8 million (+11%)" in each year, and under it the difference from the reference."""
    language = scene.language
    values = measure.shown(scene.result.projection)

    change = Figures(ratio(values, values[:1]) - 1, WHOLE_PERCENT.difference)
    if measure.format.percent:
        change = difference(measure, values, values[:1])
    reference = scene.reference_for(measure)
    gaps = reference and difference(measure, values, scene.aligned(reference, measure.shown(reference.projection)))

    first = measure.format.rough(values[0], language)
    against = f"{Text('vs', 'mot')(language)} {scene.short_name(reference)}" if reference else ""

    def move(place: int) -> str:
        later = measure.format.rough(values[place], language)
        return f"{without_shared_unit(first, later)} → {later}" if place else first

    def remark(place: int) -> str:
        if gaps:
            return f"{cell_text(gaps, place, language)} {against}"
        return f"{scene.years[0]} → {scene.years[place]}" if place else str(scene.years[0])

    relative = by_year(scene.years, lambda place: f"({cell_text(change, place, language)})" if place else "")
    return [
        html.B([by_year(scene.years, move)]),
        " ",
        html.Span([relative]),
        html.Small([by_year(scene.years, remark)], className="gap" if reference else ""),
    ]


PAGE = Page(
    FIRST_PAGE,
    "explore",
    Text("Overview", "Översikt"),
    Text(
        "How many will live here, and how old will they be? Drag a slider to try another future, "
        "or search for your own municipality above.",
        "Hur många kommer att bo här, och hur gamla är de? Dra i ett reglage för att pröva en annan framtid, "
        "eller sök på din kommun här ovanför.",
    ),
    layout,
    exhibits,
    charts={"pyramid": "large", "population": "small", "dependency": "small", "third": "small", "flows": "small"},
    texts=["standing", *_HEADLINES],
)

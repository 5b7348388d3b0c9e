"""The first screen: the headline figures, the pyramid and four charts over time."""

from dash import html

from popproj.charts.by_age import pyramid
from popproj.charts.findings import without_shared_unit
from popproj.charts.over_time import flows_chart, measure_chart
from popproj.charts.scene import Scene
from popproj.formatting import WHOLE_PERCENT
from popproj.model.indicators import ratio
from popproj.reports.reading_table import Figures, cell_texts
from popproj.reports.scene_tables import difference, headline_measures
from popproj.scenarios.measures import SUMMARY, Measure
from popproj.text import Text
from popproj.web import controls, people
from popproj.web.page import Children, Exhibits, Page
from popproj.web.slots import SLOTS, age_chart_slot, chart_slot, drawn, fill_slots, text_slot
from popproj.web.view import FIRST_PAGE, View
from popproj.web.wiring import LINK, Json, callback, open_view
from popproj.web.years import by_year


def _over_time(view: View) -> dict[str, Measure]:
    share = people.summary(view, "foreign_born_share")
    third = {"foreign-born-share": SUMMARY["foreign_born_share"]} if share else {"age-65-plus": SUMMARY["age_65_plus"]}
    return {"population": SUMMARY["population"], "dependency": SUMMARY["dependency_ratio"], **third}


def layout(view: View) -> Children:
    def headline(measure: Measure) -> html.Div:
        label = html.Div(
            [view.say(measure.label), controls.explained(view, measure.label, measure.help)], className="with-help"
        )
        return html.Div([label, text_slot(f"headline-{measure.column}")])

    charts = [chart_slot(view, key, "small") for key in (*_over_time(view), "flows")]
    return [
        html.Div([headline(measure) for measure in headline_measures(view.scene)], className="headlines"),
        html.Div([age_chart_slot(view, "pyramid"), *charts], className="first-screen"),
    ]


def exhibits(view: View) -> Exhibits:
    scene = view.banded(pyramid=True)
    return {
        "pyramid": pyramid(scene),
        **{key: measure_chart(scene, measure) for key, measure in _over_time(view).items()},
        "flows": flows_chart(scene),
        **{f"headline-{measure.column}": _headline(scene, measure) for measure in headline_measures(scene)},
    }


def _headline(scene: Scene, measure: Measure) -> Children:
    """Such as "10.6 → 11.8 million (+11%)" in each year, and under it the difference from the reference."""
    language, values = scene.language, measure.shown(scene.result.projection)

    change = Figures(ratio(values, values[:1]) - 1, WHOLE_PERCENT.difference)
    if measure.format.percent:
        change = difference(measure, values, values[:1], language)
    shown = cell_texts(Figures(values, measure.format), language)
    moves = [f"{without_shared_unit(shown[0], later)} → {later}" for later in shown[1:]]
    line: Children = [
        html.B([by_year(scene.years, [shown[0], *moves])]),
        " ",
        html.Span([by_year(scene.years, ["", *(f"({text})" for text in cell_texts(change, language)[1:])])]),
    ]
    reference = scene.reference_for(measure)
    if reference is None:
        spans = [str(scene.years[0]), *(f"{scene.years[0]} → {year}" for year in scene.years[1:])]
        return [html.P(line), html.Small([by_year(scene.years, spans)])]
    gaps = difference(measure, values, scene.aligned(reference, measure.shown(reference.projection)), language)
    against = f" {Text('vs', 'mot')(language)} {scene.short_name(reference)}"
    return [html.P(line), html.Small([by_year(scene.years, cell_texts(gaps, language)), against], className="gap")]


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
)


@callback(drawn(PAGE.key), LINK, SLOTS)
def draw(link: Json, slots: list[Json]) -> Json:
    view = open_view(link)
    return fill_slots(view, slots, exhibits(view))

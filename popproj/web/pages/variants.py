"""The main projection against its alternatives."""

from popproj.charts.alternatives import all_alternatives_chart, alternatives_charts
from popproj.reports.scene_tables import variants_table
from popproj.scenarios.levers import PARTS
from popproj.scenarios.measures import SUMMARY, Measure
from popproj.text import Text
from popproj.web import controls, people
from popproj.web.options import Option
from popproj.web.page import Children, Exhibits, Page
from popproj.web.slots import chart_slot, table_slot
from popproj.web.view import View

_MEASURE = Option("variants-of", Text("Compare the alternatives on", "Jämför alternativen efter"))
_FIRST, _SECOND = "population", "second"


def _measures(view: View) -> dict[str, Measure]:
    stocks = ("dependency_ratio", "age_0_19", "age_20_64", "age_65_plus", "foreign_born_share")
    flows = ("births", "deaths", "net_migration", "tfr", "e0_women", "e0_men")
    return people.summary(view, *stocks) | people.planning_groups(view) | people.summary(view, *flows)


def layout(view: View) -> Children:
    def panels(key: str) -> Children:
        return controls.columns(*(chart_slot(view, f"{key}-{part}") for part in PARTS), look="three")

    return [
        panels(_FIRST),
        controls.row(controls.select(view, _MEASURE, {key: each.label for key, each in _measures(view).items()})),
        panels(_SECOND),
        table_slot(view, "variants"),
    ]


def exhibits(view: View) -> Exhibits:
    measures = {_FIRST: SUMMARY["population"], _SECOND: people.chosen(view, _MEASURE, _measures(view))}
    found = {
        f"{key}-{part}": chart
        for key, measure in measures.items()
        for part, chart in alternatives_charts(view.scene, measure).items()
    }
    if view.embedded:
        # Embeds that are in use name the charts that had all the alternatives in one plot.
        found |= {key: all_alternatives_chart(view.scene, measure) for key, measure in measures.items()}
    return {**found, "variants": variants_table(view.scene, list(measures.values()))}


PAGE = Page(
    "variants",
    "explore",
    Text("Alternatives", "Alternativ"),
    Text(
        "Each alternative changes one assumption and keeps the others. They show what matters, not how likely it is.",
        "Varje alternativ ändrar ett antagande och behåller de andra. De visar vad som spelar roll, "
        "inte hur troligt det är.",
    ),
    layout,
    exhibits,
    charts={f"{key}-{part}": "medium" for key in (_FIRST, _SECOND) for part in PARTS},
    texts=["variants"],
)

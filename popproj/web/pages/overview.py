"""The first screen."""

from popproj.scenarios.measures import SUMMARY, dependency_ratios
from popproj.text import Text
from popproj.web.elements import Content, h
from popproj.web.figures.measures import has, measure_chart, measures_chart, simulation_for, topic_of
from popproj.web.figures.pyramid import pyramid
from popproj.web.headlines import headlines
from popproj.web.page import Page
from popproj.web.view import FIRST_PAGE, View

RATIO_NAMES = (Text("Total", "Totalt"), Text("Young", "Yngre"), Text("Old", "Äldre"))
_FLOWS = [SUMMARY[column] for column in ("births", "deaths", "net_migration")]
_FLOWS_TOPIC = topic_of("flows", _FLOWS[0], Text("Births, deaths, migration", "Födda, döda, migration"))._replace(
    help=Text(
        "The population grows by births less deaths, plus net migration: those who move in less those who move out.",
        "Folkökningen är födda minus döda plus nettomigrationen, det vill säga inflyttade minus utflyttade.",
    )
)


def _draw(view: View) -> Content:
    ratios, share = dependency_ratios(), SUMMARY["foreign_born_share"]
    simulation = simulation_for(view, ratios, pyramid=True)
    fourth = share if has(view.result, share) else SUMMARY["age_65_plus"]
    region = view.baseline.region
    no_groups = Text(
        "This projection does not tell birth countries apart, so it has no foreign-born share.",
        "Framskrivningen skiljer inte på födelseländer och har därför ingen andel utrikes födda.",
    )
    return [
        h("YearBar", h("h1", Text(f"{region.en} in ", f"{region.sv} år "), h("Year"))),
        headlines(view),
        h(
            "div.first-screen",
            pyramid(view, view.result, outline=view.reference, simulation=simulation),
            measure_chart(view, "population", SUMMARY["population"], simulation),
            measures_chart(
                view, topic_of("dependency", ratios[0]), list(zip(RATIO_NAMES, ratios, strict=True)), simulation
            ),
            measure_chart(view, fourth.column.replace("_", "-"), fourth, simulation),
            measures_chart(view, _FLOWS_TOPIC, [(flow.label, flow) for flow in _FLOWS], simulation, from_zero=True),
        ),
        None if fourth is share else h("p.note", no_groups),
    ]


PAGE = Page(FIRST_PAGE, Text("Overview", "Översikt"), _draw)

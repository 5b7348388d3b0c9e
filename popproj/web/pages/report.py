"""The comparison as a report to print."""

from dash import html

from popproj.charts.by_age import pyramid
from popproj.charts.over_time import scenarios_chart
from popproj.reports import scene_tables
from popproj.scenarios.measures import SUMMARY
from popproj.text import Text
from popproj.web import controls
from popproj.web.page import Children, Exhibits, Page
from popproj.web.slots import age_chart_slot, chart_slot, fill_slots, slot_outputs, table_slot
from popproj.web.view import View
from popproj.web.wiring import LINK, Json, callback, open_view

_CHARTS = ("population", "dependency_ratio", "tfr", "net_migration")


def layout(view: View) -> Children:
    return [
        html.Button(view.say(Text("Print, or save as PDF", "Skriv ut eller spara som PDF")), className="primary print"),
        table_slot(view, "scenarios"),
        controls.columns(*(chart_slot(view, key.replace("_", "-")) for key in _CHARTS)),
        table_slot(view, "differences"),
        age_chart_slot(view, "pyramid-1"),
        table_slot(view, "sources"),
    ]


def exhibits(view: View) -> Exhibits:
    scene = view.banded(pyramid=True)
    return {
        "scenarios": scene_tables.scenarios_table(scene),
        **{key.replace("_", "-"): scenarios_chart(scene, SUMMARY[key]) for key in _CHARTS},
        "differences": scene_tables.differences_table(scene, scene_tables.headline_measures(scene)),
        "pyramid-1": pyramid(scene),
        "sources": scene_tables.sources_table(view.baseline, view.language),
    }


PAGE = Page("report", "plan", Text("Report", "Rapport"), None, layout, exhibits, sliders=False)


@callback(slot_outputs(PAGE.key), LINK)
def draw(link: Json) -> list[object]:
    view = open_view(link)
    return fill_slots(view, exhibits(view))

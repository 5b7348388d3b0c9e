"""The ages: the pyramid, the planning groups and the dependency ratio."""

from dataclasses import replace

from popproj.charts.by_age import pyramid
from popproj.charts.chart import Chart
from popproj.charts.over_time import measure_chart
from popproj.charts.scene import has
from popproj.reports.blocks import Brief, Section, in_pairs
from popproj.reports.scene_tables import groups_table
from popproj.scenarios.measures import PLANNING_GROUPS, SUMMARY
from popproj.text import Text


def section(brief: Brief) -> Section:
    """Its charts show the forecast alone, since the other scenarios have a section of their own."""
    scene = replace(brief.scene, reference=brief.scene.result)
    groups = {group.label: group for group in PLANNING_GROUPS.values() if has(scene.result, group)}
    measures = {
        "oldest": PLANNING_GROUPS["80-"],
        "dependency-ratio": SUMMARY["dependency_ratio"],
        "foreign-born-share": SUMMARY["foreign_born_share"],
    }
    if not has(scene.result, measures["foreign-born-share"]):
        measures["working-age"] = SUMMARY["age_20_64"]
    charts: dict[str, Chart] = {"pyramid": pyramid(scene)}
    charts |= {key: measure_chart(scene, each) for key, each in measures.items() if has(scene.result, each)}
    first, *rest = in_pairs(charts)
    table = groups_table(scene, Text("Planning groups", "Planeringsgrupper"), groups)
    return brief.section(Text("Ages", "Åldrar"), first, table, *rest)

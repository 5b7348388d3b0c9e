"""What the forecast assumes: its settings, its levels, and the building programme."""

from dataclasses import replace

import numpy as np

from popproj.charts.chart import LineChart
from popproj.charts.over_time import measure_chart, measured, values_of
from popproj.charts.plan import programme_chart, programme_effect_chart
from popproj.charts.scene import Scene
from popproj.reports.blocks import Block, Brief, Charts, Section
from popproj.reports.council import BASE_CASE
from popproj.reports.reading_table import Table
from popproj.reports.year_tables import Row, by_year, year_table
from popproj.scenarios.describe import changes_of
from popproj.scenarios.measures import SUMMARY, Measure
from popproj.text import Text


def section(brief: Brief) -> Section:
    scene = brief.scene
    charts = {column.replace("_", "-"): _chart(scene, SUMMARY[column]) for column in ("tfr", "net_migration")}
    return brief.section(
        Text("Assumptions", "Antaganden"),
        f"{scene.baseline.description(brief.language)} {_base_case(scene)}".strip(),
        _settings(brief),
        _levels(brief),
        Charts(charts),
        _programme(brief),
    )


def _base_case(scene: Scene) -> str:
    name = BASE_CASE(scene.language)
    words = Text(
        "Its main projection, without the assumptions below, is called “{name}” in this report.",
        "Dess huvudalternativ, utan antagandena nedan, kallas ”{name}” i den här rapporten.",
    )
    return words(scene.language, name=name) if name in map(scene.name, scene.compared()) else ""


def _chart(scene: Scene, measure: Measure) -> LineChart:
    """Without the reference where it would be hidden under the forecast."""
    own, other = (scene.aligned(each, measure.shown(each.projection)) for each in (scene.result, scene.reference))
    is_hidden = np.allclose(own, other, atol=1.5 * 10.0**-measure.format.places, rtol=0, equal_nan=True)
    return measure_chart(replace(scene, reference=scene.result) if is_hidden else scene, measure)


def _settings(brief: Brief) -> Table | None:
    scene = brief.scene
    language = brief.language
    rows = changes_of(scene.baseline, scene.result.scenario, language)
    name = scene.name(scene.result)
    title = Text(f"The assumptions that are added in “{name}”", f"Antaganden som läggs till i ”{name}”")
    header = [Text("Assumption", "Antagande")(language), Text("Value", "Värde")(language)]
    return Table(title(language), header, rows, language) if rows else None


def _levels(brief: Brief) -> Table:
    """As last observed, in the first projected year, and in the near and the far one."""
    scene = brief.scene
    name = brief.scene.name(brief.scene.result)
    rows: list[Row] = [
        (
            Text(label := measured(measure, scene), label),
            by_year(scene, values_of(scene.result, measure)),
            measure.format,
        )
        for measure in (SUMMARY[column] for column in ("tfr", "e0_women", "e0_men", "net_migration"))
    ]
    years = sorted({*brief.key_years, scene.years[1]})
    return year_table(
        scene, Text(f"The levels in “{name}”", f"Nivåerna i ”{name}”"), rows, years, Text("Assumption", "Antagande")
    )


def _programme(brief: Brief) -> Block | None:
    scene = brief.scene
    if scene.result.scenario.dwellings is None:
        return None
    return Charts({"programme": programme_chart(scene, brief.far), "effect": programme_effect_chart(scene, brief.far)})

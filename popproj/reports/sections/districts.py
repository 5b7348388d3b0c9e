"""The districts: their map, their population by year and planning group, and the school areas."""

from collections.abc import Sequence

import numpy as np

from popproj.charts.district_scene import DISTRICT, DistrictScene
from popproj.charts.districts_map import districts_map
from popproj.charts.one_district import NEW
from popproj.charts.school_places import areas_chart
from popproj.charts.shapes import Shapes
from popproj.formatting import COUNT
from popproj.model.arrays import Array
from popproj.model.indicators import People
from popproj.planning.district_groups import GROUPS, by_group, in_new_homes, totals_of
from popproj.planning.district_misses import ALL_SIZES, TESTED
from popproj.reports.blocks import Block, Brief, Charts, Note, Section, Subheading
from popproj.reports.district_sheets import ADDS_UP, PUPILS_ARE
from popproj.reports.district_tables import areas_table
from popproj.reports.reading_table import Cell, Figures, Table, in_last_year
from popproj.reports.year_tables import ALL
from popproj.scenarios.budget_groups import group_name
from popproj.text import Text

MOST_ROWS = 150
"""With more districts than this, the smallest share one row. The workbook has them all."""
_HOW = Text(
    "The forecast is divided among {count} districts up to {year}. Each keeps its own age profile and part of its "
    "recent trend, and together they have the municipality's births, deaths and moves.",
    "Prognosen är fördelad på {count} delområden fram till {year}. Vart och ett behåller sin åldersprofil och en del "
    "av sin senaste trend, och tillsammans har de kommunens födda, döda och flyttningar.",
)
_PLAN = Text(
    " The planned homes get full households, most of them from the rest of the municipality.",
    " De planerade bostäderna får fulla hushåll, de flesta från övriga kommunen.",
)
_SMALLEST = Text("The {count} smallest", "De {count} minsta")


def section(brief: Brief) -> Section | None:
    if brief.districts is None:
        return None
    (scene, shapes) = brief.districts
    language = brief.language
    districts = scene.districts
    years = scene.years
    totals = totals_of(districts)
    groups = by_group(districts)
    new = in_new_homes(districts)
    how = _HOW(language, count=len(districts.figures.districts), year=years[-1]) + _PLAN(language) * bool(new.any())
    names = [*(group_name(group).replace("-", "–") for group in GROUPS), ALL(language)]
    by_age = [
        _table(
            scene,
            Text(f"Districts by age group, {years[at]}", f"Delområden efter åldersgrupp, {years[at]}"),
            names + [NEW(language)] * bool(new[at].any()),
            np.column_stack([groups[at], totals[at], *[new[at]] * bool(new[at].any())]),
        )
        for at in (0, -1)
    ]
    return brief.section(
        Text("Districts", "Delområden"),
        *(note(language) for note in districts.notes),
        how,
        _map(scene, shapes),
        f"{ALL_SIZES(language)} {TESTED(language)}",
        *_school_areas(scene),
        _table(scene, Text("Districts year by year", "Delområden år för år"), list(map(str, years)), totals.T),
        *by_age,
        Note(ADDS_UP(language)),
        new_page=True,
    )


def _map(scene: DistrictScene, shapes: Shapes) -> Block:
    """Without boundaries, its finding stands as a sentence."""
    chart = districts_map(scene, shapes, People()).in_last_year()
    return Charts({"districts": chart}) if shapes.rings else f"{chart.titles[-1]}."


def _school_areas(scene: DistrictScene) -> list[Block]:
    chart = areas_chart(scene)
    table = areas_table(scene)
    if chart is None or table is None:
        return []
    heading = Subheading(Text("School and planning areas", "Skol- och planeringsområden")(scene.language))
    return [heading, PUPILS_ARE(scene.language), Charts({"school-areas": chart}), in_last_year(table)]


def _table(scene: DistrictScene, title: Text, headings: Sequence[str], counts: Array) -> Table:
    """`counts` are by [district, column]. The last row is their sum."""
    language = scene.language
    rows = list(zip(scene.titles, counts, strict=True))
    if len(rows) > MOST_ROWS:
        order = np.argsort(-totals_of(scene.districts).max(axis=0), kind="stable")
        largest, rest = np.split(order, [MOST_ROWS - 1])
        rows = [*(rows[at] for at in sorted(largest)), (_SMALLEST(language, count=len(rest)), counts[rest].sum(axis=0))]
    rows.append((ALL(language), counts.sum(axis=0)))
    cells: list[list[Cell]] = [[name, *(Figures(count, COUNT) for count in row.tolist())] for name, row in rows]
    return Table(title(language), [DISTRICT(language), *headings], cells, language, totals=[len(rows) - 1])

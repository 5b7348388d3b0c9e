"""Planning groups, the dependency ratio with movable limits, a cohort to follow, and further indicators."""

from popproj.charts.by_age import cohort_pyramid
from popproj.charts.chart import LineChart
from popproj.charts.over_time import as_index, by_sex_chart, measure_chart, ratios_chart
from popproj.charts.scene import Scene
from popproj.model.baseline import LAST_YEAR
from popproj.model.indicators import FIRST_OLD_AGE, FIRST_WORKING_AGE, People
from popproj.reports.scene_tables import groups_table
from popproj.scenarios.measures import FURTHER, Measure, age_group
from popproj.text import Text
from popproj.web import controls, people
from popproj.web.controls import columns, row, section
from popproj.web.options import Choice, Number, Option
from popproj.web.page import Children, Exhibits, Page
from popproj.web.slots import chart_slot, table_slot
from popproj.web.view import View

_GROUP = Option("group", Text("Age group", "Åldersgrupp"))
_SCALE = Choice("as", Text("Show as", "Visa som"), {"count": Text("Persons", "Antal"), "index": Text("Index", "Index")})
_COHORT = Number("cohort", Text("Year of birth", "Födelseår"), 1870, LAST_YEAR)
_USUAL_COHORT = 1990
_BY_SEX = {
    "e65": Text("Life expectancy at 65", "Återstående medellivslängd vid 65"),
    "cohort_e0": Text("Cohort life expectancy", "Kohortens medellivslängd"),
}
_INDICATOR = Choice(
    "indicator", Text("Indicator", "Mått"), {key: FURTHER[key].label for key in ("median_age", "sex_ratio")} | _BY_SEX
)


def _groups(view: View) -> dict[str, Measure]:
    """Preschool comes first, as the group that most planners come for."""
    groups = people.planning_groups(view)
    return {"1-5": groups["1-5"]} | groups | {people.OWN_RANGE: people.own_range(view)}


def layout(view: View) -> Children:
    born = {key: label for key, (label, _) in people.birth_groups(view).items()}
    limits = [
        controls.number(view, people.WORKING_AGE, str(FIRST_WORKING_AGE)),
        controls.number(view, people.OLD_AGE, str(FIRST_OLD_AGE)),
    ]
    return [
        row(
            *people.chooser(view, _GROUP, _groups(view)),
            controls.select(view, people.SEX),
            controls.select(view, people.BORN, born) if len(born) > 1 else None,
            controls.select(view, _SCALE),
        ),
        chart_slot(view, "group"),
        table_slot(view, "planning-groups"),
        columns(
            section(
                view,
                Text("Move the age limits", "Flytta åldersgränserna"),
                row(*limits),
                chart_slot(view, "dependency"),
            ),
            section(
                view,
                Text("More indicators", "Fler mått"),
                row(controls.select(view, _INDICATOR)),
                chart_slot(view, "indicator"),
            ),
        ),
        section(
            view,
            Text("Follow a cohort", "Följ en årskull"),
            row(controls.number(view, _COHORT, str(_USUAL_COHORT))),
            columns(chart_slot(view, "pyramid"), look="wide-first"),
        ),
    ]


def exhibits(view: View) -> Exhibits:
    group = people.narrowed(view, people.chosen(view, _GROUP, _groups(view)))
    ratios = people.ratios(view)
    scene = view.banded([group, *ratios, FURTHER["sex_ratio"]])
    index = _SCALE(view.options) == "index"
    groups = {each.label: people.narrowed(view, each) for each in people.planning_groups(view).values()}
    title = people.narrowed(view, age_group(People(), Text("Planning groups", "Planeringsgrupper"))).label
    chart = measure_chart(scene, group)
    return {
        "group": as_index(chart, scene, group) if index else chart,
        "planning-groups": groups_table(scene, title, groups, index=index),
        "dependency": ratios_chart(scene, ratios),
        "indicator": _indicator(scene, _INDICATOR(view.options)),
        "pyramid": cohort_pyramid(scene, _COHORT.whole_or(view.options, _USUAL_COHORT)),
        **people.asks_for_ages(view, _GROUP),
    }


def _indicator(scene: Scene, key: str) -> LineChart:
    if key in _BY_SEX:
        return by_sex_chart(scene, FURTHER[f"{key}_women"], FURTHER[f"{key}_men"], _BY_SEX[key])
    return measure_chart(scene, FURTHER[key])


PAGE = Page(
    "age-groups",
    "explore",
    Text("Age groups", "Åldersgrupper"),
    Text(
        "How many will be of an age for preschool, school or elderly care, and when do their numbers peak?",
        "Hur många är i åldern för förskola, skola eller äldreomsorg, och när är de som flest?",
    ),
    layout,
    exhibits,
    charts={"group": "large", "dependency": "medium", "indicator": "medium", "pyramid": "large"},
    texts=["planning-groups"],
    toggles=[people.OWN_RANGE],
)

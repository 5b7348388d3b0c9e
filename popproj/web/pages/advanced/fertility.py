"""The panels of birth order, and of the birth-country groups."""

import numpy as np

from popproj.model.arrays import TINY, WOMEN, Array
from popproj.reports.model_tables import cohort_table
from popproj.scenarios.advanced.birth_order import BirthOrder
from popproj.scenarios.advanced.groups import Groups
from popproj.scenarios.measures import SUMMARY
from popproj.scenarios.result import Result
from popproj.text import Text
from popproj.web.blocks import grid, note
from popproj.web.elements import Content, Element
from popproj.web.figures.chart import Topic
from popproj.web.figures.lines import Line, line_chart, time_chart
from popproj.web.figures.measures import observed_line, topic_of
from popproj.web.figures.pyramid import AGE
from popproj.web.figures.style import REFERENCE, SCENARIO, nth_stroke
from popproj.web.pages.advanced.panel import Panel
from popproj.web.view import View

_TFR = SUMMARY["tfr"]
_USUAL_AGE = 30


def _group_rates(result: Result) -> Array:
    """[year, group, age]"""
    run = result.projection
    return np.asarray(run.births / (run.exposure[:, :, WOMEN] + TINY))


def _birth_order(view: View) -> Content:
    cohorts, rates = cohort_table(view.result), _group_rates(view.result)[:, 0]
    cohorts = cohorts[cohorts["cohort"] + _USUAL_AGE <= view.years[-1]]
    completed = Text("Completed, women who turn 30", "Slutlig, kvinnor som fyller 30")
    lines = [
        observed_line(view, _TFR),
        Line(Text("Period TFR", "Årets fruktsamhet"), view.years[1:], rates.sum(axis=1), SCENARIO),
        Line(
            completed,
            cohorts["cohort"].to_numpy() + _USUAL_AGE,
            cohorts["completed_fertility"].to_numpy(),
            nth_stroke(1),
        ),
    ]
    who, year, ages = view.baseline.groups[0].label, view.years[-1], range(14, 50)
    by_age = [
        Line(view.name(result), ages, 1000 * _group_rates(result)[-1, 0, ages], stroke)
        for result, stroke in {
            view.main.projection: (view.main, REFERENCE),
            view.result.projection: (view.result, SCENARIO),
        }.values()
    ]
    title = Text(f"Period and cohort fertility: {who.en}", f"Period- och kohortfruktsamhet: {who.sv}")
    rates_topic = Topic(
        "birth-rates",
        Text(f"Birth rates by age, {year}", f"Fruktsamhet efter ålder, {year}"),
        Text("births per 1,000 women", "födda per 1 000 kvinnor"),
        SUMMARY["e0_men"].format,
    )
    return [
        grid(time_chart(view, topic_of("cohorts", _TFR, title), lines), line_chart(view, rates_topic, by_age, AGE)),
        note(
            Text(
                "Births up to the base year are estimated from the observed TFR of all women. Cohorts that are still "
                "fertile in the last year are completed as SCB did in 1986.",
                "Födslar fram till basåret är skattade ur alla kvinnors observerade fruktsamhet. Kohorter som ännu är "
                "i fruktsam ålder det sista året fullföljs så som SCB gjorde 1986.",
            )
        ),
    ]


def by_group(view: View, topic: Topic, values: Array) -> Element:
    """From [projected year, group]."""
    lines = [
        Line(group.label, view.years[1:], values[:, place], nth_stroke(place))
        for place, group in enumerate(view.baseline.groups)
    ]
    return time_chart(view, topic, lines)


def immigrants_by_group(view: View) -> Element:
    title = Text("Immigrants by group", "Invandrare efter grupp")
    counts = view.result.projection.immigrants.sum(axis=(2, 3))
    return by_group(view, topic_of("group-immigrants", SUMMARY["immigrants"], title), counts)


def _groups(view: View) -> Content:
    topic = topic_of("group-tfr", _TFR, Text("TFR by group", "Fruktsamhet efter grupp"))
    return grid(by_group(view, topic, _group_rates(view.result).sum(axis=2)), immigrants_by_group(view))


PANELS = (
    Panel(BirthOrder.key, _birth_order, folded=lambda key: key in ("reached-from-age", "settling-years")),
    Panel(Groups.key, _groups),
)

"""Planning groups, the dependency ratio with movable limits, a cohort to follow, and further indicators."""

import numpy as np

from popproj.formatting import COUNT, ONE_DECIMAL, PERCENT, YEAR
from popproj.model.arrays import Array
from popproj.model.indicators import FIRST_OLD_AGE, FIRST_WORKING_AGE, People, ratio
from popproj.scenarios.measures import FURTHER, SEX_LABELS, Measure, age_group
from popproj.scenarios.uncertainty import Simulation
from popproj.text import Text
from popproj.web.blocks import YEAR_CHOSEN, by_year, card, grid, number, row, table
from popproj.web.controls import button
from popproj.web.elements import Content, Element, Words, h
from popproj.web.figures.lines import time_chart
from popproj.web.figures.measures import (
    indexed,
    measure_chart,
    measure_lines,
    measures_chart,
    simulation_for,
    topic_of,
)
from popproj.web.figures.pyramid import by_sex_and_age, pyramid
from popproj.web.options import Choice, Option
from popproj.web.page import Page
from popproj.web.pages import people
from popproj.web.pages.overview import RATIO_NAMES
from popproj.web.view import View

_GROUP = Option("group", Text("Age group", "Åldersgrupp"))
_SCALE = Choice(
    "as", Text("Show as", "Visa som"), {"count": Text("Persons", "Personer"), "index": Text("Index", "Index")}
)
_BY_SEX = {
    "e65": Text("Life expectancy at 65", "Återstående medellivslängd vid 65"),
    "cohort_e0": Text("Cohort life expectancy", "Kohortens medellivslängd"),
}
_FURTHER = Choice(
    "indicator", Text("Indicator", "Mått"), {key: FURTHER[key].label for key in ("median_age", "sex_ratio")} | _BY_SEX
)


def _draw(view: View) -> Content:
    groups = people.planning_groups(view)
    # Preschool comes first, as the group that most planners come for.
    chosen, choice = people.choose(view, _GROUP, {"1-5": groups["1-5"]} | groups | {"range": people.own_range(view)})
    chosen, ratios = people.narrowed(view, chosen), people.ratios(view)
    simulation = simulation_for(view, [chosen, *ratios, FURTHER["sex_ratio"]])
    born = {key: label for key, (label, _) in people.birth_groups(view).items()}
    limits = row(
        people.WORKING_AGE.control(view, str(FIRST_WORKING_AGE)), people.OLD_AGE.control(view, str(FIRST_OLD_AGE))
    )
    named_ratios = list(zip(RATIO_NAMES, ratios, strict=True))
    return [
        row(
            choice,
            people.SEX.control(view),
            people.BORN.select(view, born) if len(born) > 1 else None,
            _SCALE.control(view),
        ),
        _group_chart(view, chosen, simulation),
        h("YearBar"),
        groups_table(view, choosable=True),
        grid(
            _cohort(view),
            h(
                "div.stack",
                card(
                    Text("Move the age limits", "Flytta åldersgränserna"),
                    limits,
                    measures_chart(view, topic_of("dependency", ratios[0]), named_ratios, simulation),
                ),
                card(Text("More indicators", "Fler mått"), row(_FURTHER.control(view)), _further(view, simulation)),
            ),
        ),
    ]


def _group_chart(view: View, measure: Measure, simulation: Simulation | None) -> Element:
    topic, lines = topic_of("group", measure), measure_lines(view, measure, simulation)
    if _SCALE(view) == "index":
        topic = topic._replace(unit=f"index, {view.years[0]} = 100", format=ONE_DECIMAL)
        lines = [indexed(line, float(lines[-1].y[0])) for line in lines]
    return time_chart(view, topic, lines)


def groups_table(view: View, choosable: bool = False) -> Element:
    def extreme(counts: Array, place: np.intp) -> list[Content]:
        return [number(view.years[place], YEAR), number(counts[place], COUNT)]

    rows = []
    for key, group in people.planning_groups(view).items():
        counts = people.narrowed(view, group).shown(view.result.projection)
        relative = ratio(counts, counts[:1])
        change = (
            number(relative * 100, ONE_DECIMAL) if _SCALE(view) == "index" else number(relative - 1, PERCENT.difference)
        )
        label = button(group.label, _GROUP.key, key, look="link") if choosable else group.label
        stocks = [label, number(counts[0], COUNT), number(counts, COUNT), change]
        rows.append([*stocks, *extreme(counts, counts.argmax()), *extreme(counts, counts.argmin())])
    header: list[Content] = [
        *(Text("Group", "Grupp"), str(view.years[0]), YEAR_CHOSEN),
        "Index" if _SCALE(view) == "index" else Text("Change", "Förändring"),
        *(Text("Peak year", "Toppår"), Text("At the peak", "Som mest")),
        *(Text("Trough year", "Bottenår"), Text("At the trough", "Som minst")),
    ]
    title = people.narrowed(view, age_group(People(), Text("Planning groups", "Planeringsgrupper"))).label
    return table("planning-groups", title, header, rows)


def _cohort(view: View) -> Element:
    born = people.COHORT.whole_or(view, 1990)
    counts, top = by_sex_and_age(view, view.result).sum(axis=1), view.baseline.open_age

    def sentence(place: int, year: int) -> Words:
        age = year - born
        if not 0 <= age < top:
            return Text(f"In {year} they are not in the pyramid.", f"År {year} syns de inte i pyramiden.")
        count = COUNT(counts[place, age], view.language)
        return Text(
            f"In {year} they turn {age} and number {count}.", f"År {year} fyller de {age} och är {count} personer."
        )

    return card(
        Text("Follow a cohort", "Följ en årskull"),
        row(
            people.COHORT.control(view, "1990"),
            h("p", by_year([sentence(*at) for at in enumerate(view.years)]), id="cohort-size"),
        ),
        h("YearBar"),
        pyramid(view, view.result, cohort=born),
    )


def _further(view: View, simulation: Simulation | None) -> Element:
    key = _FURTHER(view)
    if key in FURTHER:
        return measure_chart(view, "indicator", FURTHER[key], simulation)
    sexes = [(label, FURTHER[f"{key}_{label.en.lower()}"]) for label in SEX_LABELS.values()]
    return measures_chart(view, topic_of("indicator", sexes[0][1], _BY_SEX[key]), sexes)


PAGE = Page(
    "age-groups",
    Text("Age groups", "Åldersgrupper"),
    _draw,
    Text(
        "How many will need a preschool place, a classroom or elderly care, and when do their numbers peak?",
        "Hur många behöver förskola, skola eller äldreomsorg, och när är de som flest?",
    ),
    options=[_GROUP, _SCALE, _FURTHER, *people.OPTIONS],
)

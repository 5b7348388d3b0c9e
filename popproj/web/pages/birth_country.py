"""The foreign-born, by birth-country group and by age."""

import numpy as np

from popproj.formatting import COUNT, PERCENT
from popproj.model.arrays import NATIVE
from popproj.model.indicators import People, ratio
from popproj.model.rounding import whole
from popproj.scenarios.measures import SUMMARY, age_group
from popproj.scenarios.result import Result
from popproj.text import Text
from popproj.web.blocks import YEAR_CHOSEN, grid, note, number, table
from popproj.web.elements import Content, Element, h
from popproj.web.figures.chart import Topic, line_key
from popproj.web.figures.lines import Line, time_chart
from popproj.web.figures.measures import has, measure_chart, reference_for, simulation_for, topic_of
from popproj.web.figures.pyramid import age_chart, age_trace, pyramid
from popproj.web.figures.style import REFERENCE, SCENARIO, nth_stroke
from popproj.web.page import Page
from popproj.web.view import View

_SHARE = SUMMARY["foreign_born_share"]
_BANDS = (People(), People(0, 19), People(20, 64), People(65))


def _draw(view: View) -> Content:
    if not has(view.result, _SHARE):
        return note(
            Text(
                "This projection's data do not tell birth countries apart. Choose one that does, such as SCB 2026.",
                "Den här framskrivningens underlag skiljer inte på födelseländer. Välj en som gör det, som SCB 2026.",
            )
        )
    simulation = simulation_for(view, [])
    several = len(view.baseline.groups) > 2
    return [
        h("YearBar"),
        grid(
            measure_chart(view, "share", _SHARE, simulation),
            _by_group(view) if several else measure_chart(view, "foreign-born", SUMMARY["foreign_born"], simulation),
            pyramid(view, view.result, outline=view.reference),
            _share_by_age(view),
        ),
        _table(view),
    ]


def _by_group(view: View) -> Element:
    counts = whole(view.result.projection).population.sum(axis=(2, 3))
    lines = [
        Line(group.label, view.years, counts[:, place], nth_stroke(place - 1))
        for place, group in enumerate(view.baseline.groups)
        if place != NATIVE
    ]
    title = Text("Foreign-born by birth-country group", "Utrikes födda efter födelselandsgrupp")
    explanation = Text(
        "HDI is the UN's Human Development Index, by which SCB groups the countries outside Europe.",
        "HDI är FN:s index för mänsklig utveckling, som SCB använder för att gruppera länder utanför Europa.",
    )
    topic = topic_of("groups", SUMMARY["foreign_born"], title)._replace(help=explanation)
    return time_chart(view, topic, lines, from_zero=True)


def _share_by_age(view: View) -> Element:
    def shares(result: Result) -> np.ndarray:
        cells = view.aligned(result, result.projection.population.sum(axis=2))[..., : view.baseline.open_age + 1]
        return ratio(cells[:, NATIVE + 1 :].sum(axis=1), cells.sum(axis=1))

    reference = reference_for(view, _SHARE)
    shown = [*([(reference, REFERENCE)] if reference else []), (view.result, SCENARIO)]
    traces = [age_trace(view.name(result), shares(result), line=stroke._asdict()) for result, stroke in shown]
    highest = max(float(np.nan_to_num(shares(result)).max()) for result, _ in shown)
    topic = Topic(
        "share-by-age",
        Text("Foreign-born share by age", "Andel utrikes födda efter ålder"),
        Text("per cent of each age", "procent av varje ålder"),
        PERCENT,
        _SHARE.help,
    )
    return age_chart(view, topic, traces, [line_key(view.name(result), stroke) for result, stroke in shown], 0, highest)


def _table(view: View) -> Element:
    cells = whole(view.result.projection).population
    rows: list[list[Content]] = [
        [
            group.label,
            *(number(band.count(cells[:, place : place + 1]), COUNT) for band in _BANDS),
            number(ratio(cells[:, place].sum(axis=(1, 2)), _BANDS[0].count(cells)), PERCENT),
        ]
        for place, group in enumerate(view.baseline.groups)
    ]
    header = [Text("Group", "Grupp"), *(age_group(band).label for band in _BANDS), Text("Share", "Andel")]
    estimated = Text(" (the split is an estimate)", " (fördelningen är skattad)")
    title = [Text("Birth-country groups in ", "Födelselandsgrupper år "), YEAR_CHOSEN]
    return table("birth-groups", [title, estimated if view.baseline.groups_estimated else None], header, rows)


PAGE = Page(
    "birth-country",
    Text("Birth country", "Födelseland"),
    _draw,
    Text(
        "Every child born in Sweden counts as Sweden-born, wherever its parents were born.",
        "Alla barn som föds i Sverige räknas som inrikes födda, oavsett var föräldrarna är födda.",
    ),
)

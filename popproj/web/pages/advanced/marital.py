"""The panel of marital status."""

import numpy as np

from popproj.baselines.estimates.marital import marital_settings, marital_template
from popproj.errors import InputError
from popproj.formatting import COUNT
from popproj.methods.marital import STATUSES
from popproj.methods.published import table as published
from popproj.model.arrays import SEXES, Array
from popproj.model.indicators import People
from popproj.reports.model_tables import in_marital_age_groups
from popproj.scenarios.advanced.marital import SHIPPED_YEAR, STATUS_LABELS, Marital
from popproj.scenarios.measures import PERSONS, SEX_LABELS, ages_text
from popproj.text import Text
from popproj.web.blocks import YEAR_CHOSEN, grid, note, number, row, table
from popproj.web.controls import button
from popproj.web.elements import Content, Element, h, joined
from popproj.web.figures.chart import Topic
from popproj.web.figures.lines import Line, time_chart
from popproj.web.figures.style import nth_stroke
from popproj.web.options import Number
from popproj.web.pages.advanced.panel import Panel, form_actions, form_buttons
from popproj.web.view import View

_FROM_AGE = Number("marital-from-age", Text("From age", "Från ålder"), 15, 95)
_CHECKED_YEAR, _CHECKED_AGE = 2000, 80


def _results(view: View) -> Content:
    model = Marital()
    inputs = view.scenario.advanced.inputs(model, view.baseline)
    try:
        cells = model.statuses(inputs, view.result.projection)
    except InputError as error:
        cases = [name for name, each in view.library.served.items() if each.national and each.base_year == SHIPPED_YEAR]
        label = Text("See SCB's own case of 1985", "Se SCB:s eget fall från 1985")
        return h("div.answer", h("p", error.text), [button(label, "baseline", name) for name in cases[:1]])
    only_the_old = bool(model.first_age(inputs))
    first = min(_FROM_AGE.whole_or(view, _CHECKED_AGE if only_the_old else 15), view.baseline.open_age)
    counts, who = cells[..., first:].sum(axis=-1), ages_text(People(first))
    known = np.flatnonzero(np.isfinite(counts[:, 0, 0]))
    charts = [
        time_chart(
            view,
            Topic(f"marital-{SEXES[sex]}", joined(label, who), PERSONS, COUNT),
            [
                Line(
                    STATUS_LABELS[status],
                    (known + view.years[0]).tolist(),
                    counts[known, place, sex],
                    nth_stroke(place),
                )
                for place, status in enumerate(STATUSES)
            ],
            from_zero=True,
        )
        for sex, label in SEX_LABELS.items()
    ]
    partial = Text(
        "Statuses are known only for the old, so each age can be followed only until younger cohorts reach it.",
        "Civilstånd är bara kända för de äldre, så varje ålder kan följas bara tills yngre årskullar når den.",
    )
    shipped = view.baseline.base_year == SHIPPED_YEAR and _CHECKED_YEAR in view.years
    return [
        row(_FROM_AGE.control(view, str(first)), note(partial) if only_the_old else None),
        grid(charts) if len(known) else None,
        _against_scb(cells[view.years.index(_CHECKED_YEAR)]) if shipped and view.baseline.national else None,
        None if only_the_old else h("YearBar"),
        _by_age(cells[0], str(view.years[0])) if only_the_old else _by_age(cells, YEAR_CHOSEN),
    ]


def _against_scb(cells: Array) -> Element:
    printed = published("marital_results").query(f"year == {_CHECKED_YEAR} and age >= {_CHECKED_AGE}")
    rows: list[list[Content]] = [
        [
            joined(label, STATUS_LABELS[status]),
            number(cells[place, sex, _CHECKED_AGE:].sum(), COUNT),
            number(float(printed.loc[printed["sex"] == SEXES[sex], status].sum()), COUNT),
        ]
        for sex, label in SEX_LABELS.items()
        for place, status in enumerate(STATUSES)
    ]
    title = Text("Age 80+ in 2000, beside what SCB printed in 1986", "80+ år 2000, bredvid det som SCB tryckte 1986")
    return table("marital-check", title, [Text("Group", "Grupp"), Text("The model", "Modellen"), "SCB"], rows)


def _by_age(cells: Array, year: Content) -> Element:
    """From [status, sex, age], or the same by year."""
    ages, grouped = in_marital_age_groups(cells)
    columns = [(sex, place) for sex in SEX_LABELS for place in range(len(STATUSES))]
    rows: list[list[Content]] = [
        [
            ages_text(People(age, None if age == ages[-1] else age + 4)),
            *(number(grouped[..., place, sex, group].round(), COUNT) for sex, place in columns),
        ]
        for group, age in enumerate(ages)
        if np.isfinite(grouped[..., group]).any()
    ]
    header = [Text("Age", "Ålder"), *(joined(SEX_LABELS[sex], STATUS_LABELS[STATUSES[at]]) for sex, at in columns)]
    return table("marital", [Text("Marital status in ", "Civilstånd år "), year], header, rows)


PANELS = (
    Panel(
        Marital.key,
        _results,
        lambda _: form_buttons("marital"),
        folded=lambda key: key.endswith(("men", "year")),
        options=[_FROM_AGE],
        actions=form_actions("marital", marital_template, marital_settings),
    ),
)

"""The panel of Lee-Carter and the simple trend."""

from popproj.baselines.estimates.mortality import FIRST_AGE, LAST_AGE, Choices, pace_settings, read_counts
from popproj.errors import InputError
from popproj.formatting import TWO_DECIMALS
from popproj.intake import UPLOAD_LIMITS
from popproj.model.arrays import SEXES
from popproj.model.baseline import LAST_YEAR
from popproj.scenarios.advanced.mortality import MortalityPace, steps_of_2011
from popproj.scenarios.advanced.setting import written
from popproj.scenarios.levers import E0_SHIFT
from popproj.scenarios.link import ADVANCED
from popproj.scenarios.measures import SEX_LABELS, SUMMARY
from popproj.text import Text
from popproj.web import controls
from popproj.web.actions import uploaded
from popproj.web.blocks import grid, note, row
from popproj.web.elements import Content, h
from popproj.web.figures.chart import Topic
from popproj.web.figures.lines import Line, line_chart
from popproj.web.figures.measures import measures_chart, topic_of
from popproj.web.figures.pyramid import AGE
from popproj.web.figures.style import nth_stroke
from popproj.web.options import Choice, Number, Option
from popproj.web.pages.advanced.panel import Panel, set_all
from popproj.web.view import View

_FILES = {"deaths": Text("Deaths…", "Döda…"), "population": Text("Population…", "Folkmängd…")}
_METHOD = Choice(
    "estimate-by",
    Text("Method", "Metod"),
    {"lee-carter": "Lee-Carter", "trend": Text("Simple trend", "Enkel trend")},
)
_FIRST_YEAR = Number("estimate-from", Text("From year", "Från år"), 1750, LAST_YEAR)
_LAST_YEAR = Number("estimate-to", Text("To year", "Till år"), 1750, LAST_YEAR)
_FIRST_AGE = Number("estimate-from-age", Text("From age", "Från ålder"), 0, 110)
_LAST_AGE = Number("estimate-to-age", Text("To age", "Till ålder"), 0, 110)
_REGION = Option("estimate-region", Text("Region, if several", "Region, om flera"))


def _hold(view: View, kind: str, _: str) -> None:
    if kind not in _FILES:
        raise InputError("There is no such file to give.", "Någon sådan fil går inte att ange.")
    file = uploaded(view)
    view.notices += read_counts(kind, file.content, file.name, UPLOAD_LIMITS).warnings
    view.held[kind] = file


def _estimate(view: View, *_: str) -> None:
    if not view.held.keys() >= _FILES.keys():
        raise InputError("Choose both files first.", "Välj båda filerna först.")
    deaths, population = (read_counts(k, view.held[k].content, view.held[k].name, UPLOAD_LIMITS) for k in _FILES)
    choices = Choices(
        "trend" if _METHOD(view) == "trend" else "lee-carter",
        *(_FIRST_YEAR.whole_or(view, 0), _LAST_YEAR.whole_or(view, 0)),
        *(_FIRST_AGE.whole_or(view, FIRST_AGE), _LAST_AGE.whole_or(view, LAST_AGE)),
        _REGION.text(view),
    )
    set_all(view, pace_settings(deaths, population, choices, view.held["deaths"].name))


def _tools(view: View) -> Content:
    files = [
        [controls.upload(label, f"do:hold-history:{kind}"), note(view.held[kind].name) if kind in view.held else None]
        for kind, label in _FILES.items()
    ]
    ready = view.held.keys() >= _FILES.keys()
    steps = Text("Step down as SCB did in 2011", "Trappa ned som SCB gjorde 2011")
    return [
        h(
            "div.tool",
            h("h3", Text("Estimate from your files", "Skatta ur dina filer")),
            note(
                Text(
                    "Deaths and population by sex, single age and year, as SCB exports them. By default the last 27 "
                    "years are used. Younger ages than those chosen share one simple trend.",
                    "Döda och folkmängd efter kön, ettårsklass och år, som SCB exporterar dem. Som standard används de "
                    "senaste 27 åren. Yngre åldrar än de valda får en gemensam enkel trend.",
                )
            ),
            row(files),
            row(
                _METHOD.control(view),
                *(_FIRST_YEAR.control(view), _LAST_YEAR.control(view)),
                *(_FIRST_AGE.control(view, str(FIRST_AGE)), _LAST_AGE.control(view, str(LAST_AGE))),
                controls.labelled(_REGION.label, controls.field(_REGION.key, _REGION.text(view))),
                controls.button(Text("Estimate", "Skatta"), "do:estimate-pace", look="primary", off=not ready),
            ),
        ),
        row(controls.button(steps, f"{ADVANCED}pace-share", written(steps_of_2011(view.baseline)))),
    ]


def _results(view: View) -> Content:
    inputs, ages = view.scenario.advanced.inputs(MortalityPace(), view.baseline), range(view.baseline.open_age + 1)
    lines = [
        Line(label, ages, inputs.by_age(f"pace-{SEXES[sex]}"), nth_stroke(sex)) for sex, label in SEX_LABELS.items()
    ]
    title = Text("The model's fall in death rates", "Modellens minskning av dödstalen")
    sexes = [(label, SUMMARY[f"e0_{SEXES[sex]}"]) for sex, label in SEX_LABELS.items()]
    return grid(
        line_chart(view, Topic("pace", title, Text("per cent a year", "procent per år"), TWO_DECIMALS), lines, AGE),
        measures_chart(view, topic_of("life-expectancy", sexes[0][1], E0_SHIFT.label), sexes),
    )


PANELS = (
    Panel(
        MortalityPace.key,
        _results,
        _tools,
        options=(_METHOD, _FIRST_YEAR, _LAST_YEAR, _FIRST_AGE, _LAST_AGE, _REGION),
        actions={"hold-history": _hold, "estimate-pace": _estimate},
    ),
)

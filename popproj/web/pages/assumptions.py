"""Shaping a scenario: starting points, levels at chosen years, and goal seek."""

from functools import partial

from dash import html

from popproj.charts.over_time import by_sex_chart, measure_chart
from popproj.errors import InputError
from popproj.model.baseline import LAST_YEAR, MAIN
from popproj.model.rounding import whole
from popproj.scenarios import goal
from popproj.scenarios.levers import E0_SHIFT, LEVELS, NET_MIGRATION, PARTS, PHASE_IN, TFR, levels_of
from popproj.scenarios.losses import replaced
from popproj.scenarios.measures import SUMMARY
from popproj.scenarios.presets import PRESETS
from popproj.scenarios.projecting import last_year, project
from popproj.scenarios.scenario import Scenario
from popproj.scenarios.typed_tables import level_rows, read_levels
from popproj.text import Text
from popproj.typed_numbers import PERSONS, RATIO, parse_number, write_number
from popproj.web import controls, grids, placing
from popproj.web.controls import columns, row, section
from popproj.web.edits import Edit, view_edit
from popproj.web.link import one_of
from popproj.web.options import Choice, Number, Option
from popproj.web.page import Children, Exhibits, Page
from popproj.web.sidebar import NO_MIGRATION_EXPLAINED
from popproj.web.slots import chart_slot, text_slot, toggle_slot
from popproj.web.view import View

_GRID = "levels-table"
_EXTRA_YEARS = Option("level-years", Text("More years", "Fler år"))
_HEADINGS = (
    Text("Children per woman", "Barn per kvinna"),
    Text("Life exp., women", "Livslängd, kvinnor"),
    Text("Life exp., men", "Livslängd, män"),
    Text("Net migration", "Flyttnetto"),
)
_GOAL_LEVERS = {lever.key: lever for lever in (NET_MIGRATION, TFR)}
_GOAL_LEVER = Choice(
    "goal-by", Text("By changing", "Genom att ändra"), {key: each.label for key, each in _GOAL_LEVERS.items()}
)
_GOALS = {
    "population": Number("goal-population", Text("Goal", "Mål"), 0, 1e9, PERSONS),
    "dependency_ratio": Number("goal-ratio", Text("Goal", "Mål"), 0, 1000, RATIO),
}
_GOAL_MEASURE = Choice("goal-of", Text("Measure", "Mått"), {key: SUMMARY[key].label for key in _GOALS})
_GOAL_YEAR = Number("goal-year", Text("In the year", "Målår"), 1900, LAST_YEAR)


def layout(view: View) -> Children:
    scenario = view.scenario
    title = Text("Levels year by year", "Nivåer år för år")
    presets = [
        controls.edit_button(view, preset.label, {"preset": key}, title=view.say(preset.help))
        for key, preset in PRESETS.items()
    ]
    headings = {"year": Text("Year", "År")} | {lever.name: text for lever, text in zip(LEVELS, _HEADINGS, strict=True)}
    until = Text(f"Last year (up to {LAST_YEAR})", f"Slutår (högst {LAST_YEAR})")
    phase_in = Text("Years to phase in a slider", "År för att fasa in ett reglage")
    rows = level_rows(view.baseline, scenario, view.options.get(_EXTRA_YEARS.key, "").split(","), view.language)
    levels = section(
        view,
        title,
        grids.grid(view, _GRID, title, headings, rows, hints=_hints(view)),
        row(
            controls.typed(view, "until", until, str(scenario.until or ""), str(view.baseline.horizon)),
            controls.typed(view, PHASE_IN.key, phase_in, write_number(scenario.phase_in, view.language)),
        ),
        lead=Text(
            "Type or paste over the main projection's grey figures. The path runs straight through your levels, "
            "then stays flat.",
            "Skriv eller klistra in över huvudalternativets grå tal. "
            "Banan går rakt genom dina nivåer och ligger sedan still.",
        ),
    )
    seeking = section(
        view,
        Text("What would it take?", "Vad skulle krävas?"),
        row(
            controls.select(view, _GOAL_MEASURE),
            *(toggle_slot(view, option.key, controls.number(view, option)) for option in _GOALS.values()),
            controls.number(view, _GOAL_YEAR, str(view.years[-1])),
            controls.select(view, _GOAL_LEVER),
        ),
        text_slot(view, "goal", "answer", role="status"),
    )
    help_label = Text("Starting points", "Utgångslägen")
    explained = controls.explained(
        view, help_label, *(preset.help for preset in PRESETS.values()), NO_MIGRATION_EXPLAINED
    )
    return [
        row(html.B(view.say(Text("Start from", "Utgå från"))), *presets, explained),
        columns(levels, chart_slot(view, "tfr")),
        columns(chart_slot(view, "life-expectancy"), chart_slot(view, "net-migration")),
        seeking,
    ]


def _hints(view: View) -> grids.Texts:
    """For every year that a row can be given."""
    main = project(view.baseline, Scenario(baseline=view.scenario.baseline, until=LAST_YEAR))
    series = whole(main.projection).series
    return {
        str(year): {each.name: SUMMARY[each.name].format.rough(series[each.name][at], view.language) for each in LEVELS}
        for at, year in enumerate(main.years[1:], 1)
    }


def exhibits(view: View) -> Exhibits:
    scene = view.banded()
    view.values[_GOAL_YEAR.key] = {"placeholder": str(view.years[-1])}
    return {
        _GOALS[_GOAL_MEASURE(view.options)].key: True,
        "tfr": measure_chart(scene, SUMMARY["tfr"]),
        "net-migration": measure_chart(scene, SUMMARY["net_migration"]),
        "life-expectancy": by_sex_chart(scene, SUMMARY["e0_women"], SUMMARY["e0_men"], E0_SHIFT.label),
        "goal": _goal(view),
    }


def _goal(view: View) -> Children:
    lever = _GOAL_LEVERS[_GOAL_LEVER(view.options)]
    measure = SUMMARY[_GOAL_MEASURE(view.options)]
    wanted = _GOALS[measure.column](view.options)
    year = _GOAL_YEAR.whole_or(view.options, view.years[-1])
    if wanted is None:
        today = measure.format.rough(measure.shown(view.result.projection)[0], view.language)
        return view.say(
            Text(
                f"Type a goal. In {view.years[0]} it was {today}.",
                f"Skriv ett mål. År {view.years[0]} var värdet {today}.",
            )
        )
    if year < view.years[1]:
        return view.say(Text(f"Give a year from {view.years[1]} on.", f"Ange ett år från och med {view.years[1]}."))
    try:
        found = view.slowly(lambda: goal.seek(view.baseline, view.scenario, lever, measure.exact, wanted, year))
    except InputError as error:
        return view.say(error.text)
    if found is None:
        return view.say(Text("Searching…", "Söker …"))
    edits = {f"use-level.{lever.key}": write_number(found.level)}
    if year > last_year(view.baseline, view.scenario):
        edits["until"] = str(year)
    use = controls.page_link(view.say(Text("Use this level", "Använd nivån")), "primary", **edits)
    return [html.P(goal.answer(found, lever, measure, wanted, year, view.language)), use if found.reached else None]


PAGE = Page(
    "assumptions",
    "assumptions",
    Text("Levels and goals", "Nivåer och mål"),
    Text(
        "Set fertility, life expectancy and net migration year by year, or ask what it takes to reach a goal.",
        "Ange fruktsamhet, medellivslängd och flyttnetto år för år, eller ta reda på vad som krävs för att nå ett mål.",
    ),
    layout,
    exhibits,
    charts={"tfr": "large", "life-expectancy": "medium", "net-migration": "medium"},
    texts=["goal"],
    toggles=[option.key for option in _GOALS.values()],
    year_control=False,
)


@view_edit("preset", opens=True)
def start_from(view: View, edit: Edit) -> None:
    plain = view.scenario.without_moves().changed(variant=MAIN, advanced={})
    for part in PARTS:
        plain = plain.without(part)
    view.replace(plain.changed(**PRESETS[one_of(edit.text, PRESETS)].settings(view.baseline)))


@view_edit("use-level", opens=True)
def use_level(view: View, edit: Edit) -> None:
    lever = _GOAL_LEVERS[one_of(edit.item, _GOAL_LEVERS)]
    view.replace(goal.at_level(view.scenario, lever, parse_number(edit.text, lever.measured_in)))


@view_edit(_GRID)
def set_levels(view: View, edit: Edit) -> None:
    """The cells that can be used take effect, and the others are marked."""
    rows, column = grids.rows_of(view, edit, partial(placing.levels, view.language))
    scenario = view.scenario
    points, errors = read_levels(view.baseline, rows, view.language)
    # A cell that is typed in concerns its own component alone, whatever the other columns may still be showing.
    for part in [lever.part for lever in LEVELS if lever.name == column] or PARTS:
        given = {lever.name: points[lever] or None for lever in levels_of(part)}
        if any(given.values()) or scenario.has_levels(part):
            scenario = scenario.without(part).changed(**given)
    view.notices += replaced(view.scenario.changed(**{lever.name: None for lever in LEVELS}), scenario)
    view.scenario = scenario
    grids.mark(view, edit, rows, errors)

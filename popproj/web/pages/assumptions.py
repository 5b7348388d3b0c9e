"""Shaping a scenario: starting points, levels at chosen years, and goal seek."""

from dataclasses import replace

from dash import MATCH, Input, ctx, dcc, html

from popproj.charts.over_time import by_sex_chart, measure_chart
from popproj.errors import InputError
from popproj.model.baseline import LAST_YEAR, MAIN
from popproj.model.rounding import whole
from popproj.scenarios import goal
from popproj.scenarios.levers import E0_SHIFT, LEVELS, NET_MIGRATION, PARTS, PHASE_IN, TFR, Lever, levels_of
from popproj.scenarios.measures import SUMMARY
from popproj.scenarios.presets import PRESETS
from popproj.scenarios.projecting import last_year
from popproj.text import Text
from popproj.typed_numbers import PERSONS, RATIO, parse_number, write_number
from popproj.web import controls, grids
from popproj.web.controls import columns, row, section
from popproj.web.link import link_to
from popproj.web.options import Choice, Number, Option
from popproj.web.page import Children, Exhibits, Page
from popproj.web.sidebar import NO_MIGRATION_EXPLAINED
from popproj.web.slots import SLOTS, chart_slot, drawn, fill_slots, text_slot
from popproj.web.view import View
from popproj.web.wiring import HERE, LINK, Json, acting, callback, navigate, open_view

_LEVELS_GRID = {"grid": "levels"}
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
    scenario, title = view.scenario, Text("Levels year by year", "Nivåer år för år")
    presets = [
        controls.button(view, preset.label, {"preset": key}, title=view.say(preset.help))
        for key, preset in PRESETS.items()
    ]
    headings = {"year": Text("Year", "År")} | {lever.name: text for lever, text in zip(LEVELS, _HEADINGS, strict=True)}
    until = Text(f"Last year (up to {LAST_YEAR})", f"Slutår (högst {LAST_YEAR})")
    phase_in = Text("Years to phase in a slider", "År för att fasa in ett reglage")
    levels = section(
        view,
        title,
        grids.grid(view, _LEVELS_GRID, title, headings, _level_rows(view)),
        row(
            controls.typed(view, "until", until, str(scenario.until or ""), str(view.baseline.horizon), "page"),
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
            controls.select(view, _GOAL_MEASURE, redraw="page"),
            controls.number(view, _GOALS[_GOAL_MEASURE(view.options)]),
            controls.number(view, _GOAL_YEAR, str(view.years[-1])),
            controls.select(view, _GOAL_LEVER),
        ),
        text_slot("goal", "answer", role="status"),
    )
    help_label = Text("Starting points", "Utgångslägen")
    explained = controls.explained(
        view, help_label, *(preset.help for preset in PRESETS.values()), NO_MIGRATION_EXPLAINED
    )
    return [
        row(html.B(view.say(Text("Start from", "Utgå från"))), *presets, explained),
        columns(levels, chart_slot(view, "tfr", "large")),
        columns(chart_slot(view, "life-expectancy"), chart_slot(view, "net-migration")),
        seeking,
    ]


def _points(view: View, lever: Lever) -> dict[int, float]:
    """A bare number is the same as a point in the first projected year."""
    levels = getattr(view.scenario, lever.name)
    return {} if levels is None else dict(levels) if isinstance(levels, tuple) else {view.years[1]: levels}


def _level_rows(view: View) -> grids.Rows:
    points, years, main = (
        {lever: _points(view, lever) for lever in LEVELS},
        view.years,
        whole(view.main.projection).series,
    )
    extra = view.options.get(_EXTRA_YEARS.key, "").split(",")
    shown = {year for year in years[1:] if year % (10 if len(years) < 56 else 20) == 0 or str(year) in extra}
    return [
        {
            "year": str(year),
            **{lever.name: write_number(own[year], view.language) for lever, own in points.items() if year in own},
            "hints": {
                lever.name: SUMMARY[lever.name].format.rough(main[lever.name][year - years[0]], view.language)
                for lever in LEVELS
                if year in years
            },
        }
        for year in sorted(shown.union({years[1], years[-1]}, *points.values()))
    ]


def exhibits(view: View) -> Exhibits:
    scene = view.banded()
    return {
        "tfr": measure_chart(scene, SUMMARY["tfr"]),
        "net-migration": measure_chart(scene, SUMMARY["net_migration"]),
        "life-expectancy": by_sex_chart(scene, SUMMARY["e0_women"], SUMMARY["e0_men"], E0_SHIFT.label),
        "goal": _goal(view),
    }


def _goal(view: View) -> Children:
    lever, measure = _GOAL_LEVERS[_GOAL_LEVER(view.options)], SUMMARY[_GOAL_MEASURE(view.options)]
    wanted, year = _GOALS[measure.column](view.options), _GOAL_YEAR.whole_or(view.options, view.years[-1])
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
    scenario = goal.at_level(view.scenario, lever, found.level)
    if year > last_year(view.baseline, scenario):
        scenario = scenario.changed(until=year)
    use = dcc.Link(
        view.say(Text("Use this level", "Använd nivån")),
        link_to(replace(view, scenario=scenario, address="")),
        className="primary",
    )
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
    year_control=False,
)


@callback(drawn(PAGE.key), LINK, SLOTS)
def draw(link: Json, slots: list[Json]) -> Json:
    view = open_view(link)
    return fill_slots(view, slots, exhibits(view))


@callback(Input({"preset": MATCH}, "n_clicks"), HERE, prevent_initial_call=True)
def start_from(_clicks: int, here: Json) -> None:
    view = acting(here)
    plain = view.scenario.changed(variant=MAIN, advanced={})
    for part in PARTS:
        plain = plain.without(part)
    if plain != view.scenario:
        view.notices.append(
            Text(
                "Your earlier assumptions were replaced. The browser's Back button brings them back.",
                "Dina tidigare antaganden ersattes. Webbläsarens bakåtknapp tar tillbaka dem.",
            )
        )
    view.scenario = plain.changed(**PRESETS[ctx.triggered_id["preset"]].settings(view.baseline))
    navigate(view)


@callback(*grids.edited(_LEVELS_GRID), HERE, prevent_initial_call=True)
def set_levels(changed: list[Json], rows: grids.Rows, here: Json) -> None:
    """The cells that can be used take effect, and the others are marked."""
    view, edit, errors = acting(here), grids.Edit(changed, rows), {}
    points: dict[Lever, dict[int, float]] = {lever: {} for lever in LEVELS}
    for place, each in enumerate(edit.rows):
        for lever in (lever for lever in LEVELS if grids.cell(each, lever.name)):
            column = "year"
            try:
                year = grids.projected_year(view, grids.cell(each, "year"), points[lever])
                column = lever.name
                points[lever][year] = lever.check(
                    parse_number(grids.cell(each, column), lever.measured_in, view.language)
                )
            except InputError as error:
                errors[place, column] = error.text
    for part in PARTS:
        given = {lever.name: points[lever] or None for lever in levels_of(part)}
        if any(given.values()) or view.scenario.has_levels(part):
            view.scenario = view.scenario.without(part).changed(**given)
    edit.show(view, errors)
    navigate(view, "figures")

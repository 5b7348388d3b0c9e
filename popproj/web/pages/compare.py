"""Keeping scenarios, and seeing how they differ and why."""

from dash import MATCH, Input, State, ctx, html

from popproj.charts.by_age import compared_pyramids, difference_by_age, on_one_scale
from popproj.charts.chart import AgeChart
from popproj.charts.gap import gap_chart, gap_of, gap_sentence
from popproj.charts.over_time import scenarios_chart
from popproj.charts.scene import Scene, same
from popproj.errors import InputError
from popproj.reports.scene_tables import differences_table
from popproj.scenarios.describe import changes_text, is_plain_variant, variant_label
from popproj.scenarios.link import with_parameter
from popproj.scenarios.scenario import Scenario
from popproj.scenarios.stored import MOST_KEPT
from popproj.text import Text
from popproj.web import controls, people
from popproj.web.controls import box, button, columns, dropdown, field, row
from popproj.web.options import Choice, Option
from popproj.web.page import Children, Exhibits, Page
from popproj.web.slots import SLOTS, age_chart_slot, chart_slot, drawn, fill_slots, table_slot, text_slot
from popproj.web.view import View
from popproj.web.wiring import HERE, LINK, Json, acting, callback, navigate, open_view
from popproj.web.years import by_year

MEASURE = Option("compare", Text("Compare on", "Jämför efter"))
_PYRAMIDS = Choice(
    "pyramids",
    Text("Show the ages as", "Visa åldrarna som"),
    {
        "side-by-side": Text("Pyramids side by side", "Pyramider bredvid varandra"),
        "difference": Text("Differences", "Skillnader"),
    },
)
_ROWS_IN_SIGHT = 6
_NOTHING_TO_EXPLAIN = Text(
    "Move a slider or add an alternative, and the gap is split here into fertility, mortality and migration. "
    "That takes two scenarios from the same projection.",
    "Dra i ett reglage eller lägg till ett alternativ, så delas skillnaden upp här på fruktsamhet, dödlighet och "
    "migration. Det kräver två scenarier från samma framskrivning.",
)


def layout(view: View) -> Children:
    kind = "difference" if _PYRAMIDS(view.options) == "difference" else "pyramid"
    variants = {name: variant_label(view.baseline, name, view.language) for name in view.baseline.variants}
    names = {str(number): view.scene.name(result) for number, result in enumerate([view.main, *view.scene.kept])}
    reference = dropdown(view, controls.parameter("reference", "0"), str(view.reference_number), names)
    return [
        row(
            field(
                view,
                Text("Name for the scenario on screen", "Namn på scenariot du ser"),
                box("own-name", view.scenario.name, maxLength=60),
            ),
            button(view, Text("Keep it", "Spara det"), "keep", "primary"),
            field(
                view,
                Text("Add an alternative", "Lägg till ett alternativ"),
                dropdown(view, "keep-variant", None, variants, placeholder=view.say(controls.CHOOSE)),
            ),
            field(view, Text("Measure differences from", "Räkna skillnader från"), reference) if view.kept else None,
        ),
        html.Ol([_kept(view, place) for place in range(len(view.kept))], className="kept"),
        text_slot("why-sentence", "answer"),
        row(*people.chooser(view, MEASURE, people.stocks(view))),
        columns(chart_slot(view, "lines"), chart_slot(view, "why")),
        table_slot(view, "differences"),
        row(controls.select(view, _PYRAMIDS, redraw="page")),
        columns(*(age_chart_slot(view, f"{kind}-{number + 1}") for number in range(len(view.kept) + 2))),
    ]


def _kept(view: View, place: int) -> html.Li:
    result = view.scene.kept[place]
    name, label = view.scene.name(result), Text(f"Name of scenario {place + 1}", f"Namn på scenario {place + 1}")
    actions = [
        button(view, words, {"kept": place, "do": action}, "quiet", **controls.aria(label=f"{view.say(words)}: {name}"))
        for action, words in (("open", Text("Open", "Öppna")), ("remove", Text("Remove", "Ta bort")))
    ]
    rename = field(view, label, box({"rename": place}, result.scenario.name, name, maxLength=60))
    return html.Li(
        [rename, controls.note(view, changes_text(result.baseline, result.scenario, view.language)), *actions]
    )


def exhibits(view: View) -> Exhibits:
    measures = people.stocks(view)
    measure = people.chosen(view, MEASURE, measures)
    scene, gap = view.banded([measure]), gap_of(view.scene, measure)
    rows = [each for key, each in measures.items() if key != people.OWN_RANGE or each is measure]
    sentences = [gap_sentence(scene, gap, year) for year in view.years] if gap else None
    return {
        "lines": scenarios_chart(scene, measure),
        "why": gap_chart(scene, gap) if gap else None,
        "why-sentence": [by_year(view.years, sentences)] if sentences else view.say(_NOTHING_TO_EXPLAIN),
        "differences": differences_table(scene, rows, _ROWS_IN_SIGHT),
        **_by_age(view.scene, as_differences=_PYRAMIDS(view.options) == "difference"),
    }


def _by_age(scene: Scene, *, as_differences: bool) -> dict[str, AgeChart]:
    """One chart for each scenario, all on one scale."""
    if not as_differences:
        return {f"pyramid-{number}": chart for number, chart in enumerate(compared_pyramids(scene), 1)}
    others = [result for result in scene.compared() if not same(result, scene.reference)]
    charts = on_one_scale([difference_by_age(scene, result) for result in others or [scene.result]])
    return {f"difference-{number}": chart for number, chart in enumerate(charts, 1)}


PAGE = Page(
    "compare",
    "compare",
    Text("Compare scenarios", "Jämför scenarier"),
    Text(
        "Keep a scenario, move the sliders, and see how they differ and why. Kept scenarios travel in the link.",
        "Spara ett scenario, dra i reglagen och se hur de skiljer sig och varför. Sparade scenarier följer med länken.",
    ),
    layout,
    exhibits,
)


@callback(drawn(PAGE.key), LINK, SLOTS)
def draw(link: Json, slots: list[Json]) -> Json:
    view = open_view(link)
    return fill_slots(view, slots, exhibits(view))


def _add(view: View, scenario: Scenario) -> None:
    if len(view.kept) >= MOST_KEPT:
        raise InputError(
            f"At most {MOST_KEPT} scenarios can be kept. Remove one first.",
            f"Högst {MOST_KEPT} scenarier kan sparas. Ta bort ett först.",
        )
    view.kept.append(scenario)


@callback(
    Input("keep", "n_clicks"),
    Input("own-name", "n_submit"),
    State("own-name", "value"),
    HERE,
    prevent_initial_call=True,
)
def keep(_clicks: int, _submitted: int, name: str, here: Json) -> None:
    """Under a name that is taken, it replaces that scenario. Without a name, it is not kept twice."""
    view = acting(here)
    scenario = with_parameter(view.scenario, view.baseline, "name", name or "", view.notices)
    if not scenario.name and any(kept.changed(name="") == scenario for kept in view.kept):
        raise InputError("This scenario is already kept.", "Det här scenariot är redan sparat.")
    taken = {kept.name for kept in view.kept} - {""}
    if not scenario.name and not is_plain_variant(scenario):
        names = (f"Scenario {number}" for number in range(1, MOST_KEPT + 2))
        scenario = scenario.changed(name=next(name for name in names if name not in taken))
    if scenario.name in taken:
        view.kept = [scenario if kept.name == scenario.name else kept for kept in view.kept]
    else:
        _add(view, scenario)
    view.scenario = view.scenario.changed(name="")
    navigate(view)


@callback(Input("keep-variant", "value"), HERE, prevent_initial_call=True)
def keep_variant(name: str, here: Json) -> None:
    view = acting(here)
    view.baseline.assumptions(name)
    _add(view, Scenario(baseline=view.scenario.baseline, variant=name))
    navigate(view)


@callback(*controls.entered({"rename": MATCH}), HERE, prevent_initial_call=True)
def rename(_submitted: int, _left: int, name: str, here: Json) -> None:
    view, place = acting(here), ctx.triggered_id["rename"]
    view.kept[place] = with_parameter(
        view.kept[place], view.baseline_of(view.kept[place]), "name", name or "", view.notices
    )
    navigate(view)


@callback(Input({"kept": MATCH, "do": MATCH}, "n_clicks"), HERE, prevent_initial_call=True)
def open_or_remove(_clicks: int, here: Json) -> None:
    view, place = acting(here), ctx.triggered_id["kept"]
    if ctx.triggered_id["do"] == "open":
        view.scenario = view.kept[place]
    else:
        del view.kept[place]
        if view.reference_number > place:
            view.reference_number = 0 if view.reference_number == place + 1 else view.reference_number - 1
    navigate(view)

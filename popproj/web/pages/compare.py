"""Keeping scenarios, and seeing how they differ and why."""

from dash import html

from popproj.charts.by_age import compared_pyramids, difference_by_age, on_one_scale
from popproj.charts.chart import AgeChart
from popproj.charts.gap import explainable, gap_chart, gap_of, gap_sentence
from popproj.charts.over_time import scenarios_chart
from popproj.charts.scene import Scene, same
from popproj.errors import InputError
from popproj.reports.scene_tables import differences_table
from popproj.scenarios.describe import changes_text, variant_label
from popproj.scenarios.kept import identities, told_apart, with_kept
from popproj.scenarios.link import with_parameter
from popproj.scenarios.names import LONGEST_NAME
from popproj.scenarios.projecting import check_variant
from popproj.scenarios.result import Result
from popproj.scenarios.scenario import Scenario
from popproj.scenarios.stored import MOST_KEPT
from popproj.text import Text
from popproj.web import controls, people
from popproj.web.controls import columns, dropdown, edit_button, field, row
from popproj.web.edits import Edit, view_edit
from popproj.web.options import Choice, Option
from popproj.web.page import Children, Exhibits, Page
from popproj.web.slots import chart_slot, table_slot, text_slot, toggle_slot
from popproj.web.view import View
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
_EXPLAINED = Option("explain", Text("Explain the gap of", "Förklara skillnaden för"))
_NONE = "0"
"""In a list of kept scenarios, it stands for the choice that is not one of them."""
_ROWS_IN_SIGHT = 6
_NOTHING_TO_EXPLAIN = Text(
    "Move a slider or add an alternative, and the gap is split here into fertility, mortality and migration. "
    "That takes two scenarios from the same projection.",
    "Dra i ett reglage eller lägg till ett alternativ, så delas skillnaden upp här på fruktsamhet, dödlighet och "
    "migration. Det kräver två scenarier från samma framskrivning.",
)


def layout(view: View) -> Children:
    def follower(label: Text, key: str) -> html.Div:
        return field(view, label, dropdown(view, controls.setting(key), choices={}, **view.values[key]))

    variants = {name: variant_label(view.baseline, name, view.language) for name in view.baseline.variants}
    add = dropdown(view, controls.setting("keep-variant"), None, variants, placeholder=view.say(controls.CHOOSE))
    naming = Text("Name for the scenario on screen", "Namn på scenariot du ser")
    keeping = [
        controls.typed(view, "name", naming, view.scenario.name, maxLength=LONGEST_NAME),
        edit_button(view, Text("Keep it", "Spara det"), {"keep": ""}, "primary"),
    ]
    return [
        row(
            html.Div(keeping, className="enter-presses toggle"),
            field(view, Text("Add an alternative", "Lägg till ett alternativ"), add),
            follower(Text("Measure differences from", "Räkna skillnader från"), "reference") if view.kept else None,
        ),
        html.Ol([_kept(view, place, key) for place, key in enumerate(identities(view.kept))], className="kept"),
        text_slot(view, "why-sentence", "answer"),
        row(
            *people.chooser(view, MEASURE, people.stocks(view)),
            toggle_slot(view, "several", follower(_EXPLAINED.label, _EXPLAINED.key)),
        ),
        columns(chart_slot(view, "lines"), chart_slot(view, "why")),
        table_slot(view, "differences"),
        row(controls.select(view, _PYRAMIDS)),
        text_slot(view, "ages", "container"),
    ]


def _kept(view: View, place: int, key: str) -> html.Li:
    result = view.scene.kept[place]
    name = view.scene.name(result)
    label = Text(f"Name of scenario {place + 1}", f"Namn på scenario {place + 1}")
    actions = [
        edit_button(view, words, {kind: key}, "quiet", **controls.aria(label=f"{view.say(words)}: {name}"))
        for kind, words in (("open", Text("Open", "Öppna")), ("remove", Text("Remove", "Ta bort")))
    ]
    rename = controls.typed(view, f"rename.{key}", label, result.scenario.name, name, maxLength=LONGEST_NAME)
    changes = controls.note(view, changes_text(result.baseline, result.scenario, view.language))
    return html.Li([rename, changes, *actions])


def exhibits(view: View) -> Exhibits:
    measures = people.stocks(view)
    plain = view.scene
    measure = people.chosen(view, MEASURE, measures)
    kept = dict(zip(identities(view.kept), plain.kept, strict=True))
    for key, result in kept.items():
        view.values[f"rename.{key}"] = {"value": result.scenario.name}
    _offer(view, "reference", {_NONE: view.main} | kept, [_NONE, *kept][view.reference_number])
    gaps = {next((key for key in kept if kept[key] is each), _NONE): each for each in explainable(plain)}
    explained = _EXPLAINED.among(view.options, gaps or {_NONE: None})
    _offer(view, _EXPLAINED.key, gaps, explained)

    scene = view.banded([measure])
    gap = gap_of(plain, measure, gaps.get(explained))
    rows = [each for key, each in measures.items() if key != people.OWN_RANGE or each is measure]
    sentence = gap and [by_year(view.years, lambda place: gap_sentence(scene, gap, view.years[place]))]
    by_age = _by_age(plain, as_differences=_PYRAMIDS(view.options) == "difference")
    return {
        "lines": scenarios_chart(scene, measure),
        "why": gap_chart(scene, gap) if gap else None,
        "why-sentence": sentence or view.say(_NOTHING_TO_EXPLAIN),
        "differences": differences_table(scene, rows, _ROWS_IN_SIGHT),
        **by_age,
        "ages": lambda: columns(*(chart_slot(view, key, "large") for key in by_age)),
        "several": len(gaps) > 1,
        **people.asks_for_ages(view, MEASURE),
    }


def _offer(view: View, key: str, results: dict[str, Result], chosen: str) -> None:
    options = [{"value": value, "label": view.scene.name(result)} for value, result in results.items()]
    view.values[key] = {"options": options, "value": chosen}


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
    charts={"lines": "medium", "why": "medium"},
    texts=["why-sentence", "differences", "ages"],
    toggles=["several", people.OWN_RANGE],
)


def _place(view: View, key: str) -> int:
    if key not in (keys := identities(view.kept)):
        raise InputError("That scenario is no longer kept.", "Det scenariot är inte längre sparat.")
    return keys.index(key)


@view_edit("keep", opens=True)
def keep(view: View, _edit: Edit) -> None:
    view.kept = with_kept(view.kept, view.scenario, view.notices)
    view.scenario = view.scenario.changed(name="")


@view_edit("keep-variant", opens=True)
def keep_variant(view: View, edit: Edit) -> None:
    check_variant(view.baseline, edit.text)
    view.kept = with_kept(view.kept, Scenario(baseline=view.scenario.baseline, variant=edit.text), view.notices)


@view_edit("rename")
def rename(view: View, edit: Edit) -> None:
    place = _place(view, edit.item)
    renamed = with_parameter(view.kept[place], view.baseline_of(view.kept[place]), "name", edit.text, view.notices)
    if renamed.name and any(other.name == renamed.name for at, other in enumerate(view.kept) if at != place):
        raise InputError(
            f"Another scenario is called “{renamed.name}”. Choose a name of its own.",
            f"Ett annat scenario heter ”{renamed.name}”. Välj ett eget namn.",
        )
    view.kept[place] = renamed


@view_edit("reference")
def choose_reference(view: View, edit: Edit) -> None:
    view.reference_number = 0 if edit.text == _NONE else _place(view, edit.text) + 1


@view_edit("open", opens=True)
def open_kept(view: View, edit: Edit) -> None:
    """The services and the budget's groups change no population, so they stay unless the scenario has its own."""
    opened = told_apart(view.kept)[_place(view, edit.text)]
    before = view.scenario
    if opened.baseline == before.baseline:
        opened = opened.changed(services=opened.services or before.services, groups=opened.groups or before.groups)
    if any(each.changed(name="") == before.changed(name="") for each in view.kept):
        view.scenario = opened
    elif opened.baseline != before.baseline and len(view.kept) < MOST_KEPT:
        # Another projection, such as a forecast that was brought in, would otherwise leave the comparison.
        title = view.baseline.title
        view.kept = with_kept(
            view.kept, before.changed(name=before.name or view.say(title)[:LONGEST_NAME]), view.notices
        )
        view.scenario = opened
        view.notices.append(Text(f"“{title.en}” was kept for comparison.", f"”{title.sv}” sparades för jämförelse."))
    else:
        view.replace(opened)


@view_edit("remove", opens=True)
def remove(view: View, edit: Edit) -> None:
    if edit.text in identities(view.kept):
        del view.kept[place := _place(view, edit.text)]
        if view.reference_number > place:
            view.reference_number = 0 if view.reference_number == place + 1 else view.reference_number - 1

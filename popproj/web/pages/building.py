"""The building programme of an area, and the dwellings that its growth calls for."""

from functools import partial

from popproj.charts.plan import called_for_chart, programme_chart, programme_effect_chart
from popproj.formatting import COUNT, WHOLE_PERCENT
from popproj.reports.plan_tables import programme_by_age_table
from popproj.scenarios.levers import PAST_PACE, PERSONS_PER_DWELLING, SHARE_BUILT
from popproj.scenarios.programme import follows_growth, observed_pace, usual_houses
from popproj.scenarios.scenario import Scenario
from popproj.scenarios.typed_tables import programme_rows, with_typed_programme
from popproj.text import Text
from popproj.typed_numbers import write_number
from popproj.web import controls, grids, placing
from popproj.web.controls import columns, edit_button, row, section
from popproj.web.edits import OPENING_EDITS, Edit, view_edit
from popproj.web.options import Switch
from popproj.web.page import Children, Exhibits, Page
from popproj.web.pages.plan import ahead_control, horizon
from popproj.web.slots import chart_slot, table_slot, text_slot, toggle_slot
from popproj.web.view import View

_GRID = "programme-table"
_SPLIT = Switch("split", Text("Houses and flats apart", "Småhus och flerbostadshus för sig"))
OPENING_EDITS.add(_SPLIT.key)  # The table gets other columns.
_KINDS = {"houses": Text("Houses", "Småhus"), "flats": Text("Flats", "Lägenheter")}


def layout(view: View) -> Children:
    if view.baseline.national:
        choose = Text(
            "A building programme moves people between places. "
            "Choose a municipality or a county at the top of the page.",
            "Ett byggprogram flyttar människor mellan orter. Välj en kommun eller ett län högst upp på sidan.",
        )
        first = controls.note(view, choose, "answer")
        editing = None
        settings = []
    else:
        first = None
        editing = _programme(view)
        settings = _settings(view)
    called_for = section(
        view,
        Text("The dwellings that this scenario calls for", "Bostäderna som scenariot kräver"),
        chart_slot(view, "called-for"),
        lead=Text(
            "They follow from the growth in adults, before any programme. "
            "Demolition and any present shortage come on top.",
            "De följer av hur de vuxna ökar, före ett eventuellt program. "
            "Rivningar och dagens eventuella brist tillkommer.",
        ),
    )
    return [
        first,
        toggle_slot(view, "saved-earlier", _saved_earlier(view)),
        columns(editing, chart_slot(view, "programme"), look="wide-last"),
        text_slot(view, "mix", "note"),
        row(*settings, ahead_control(view)),
        columns(chart_slot(view, "effect"), table_slot(view, "effect-by-age")),
        toggle_slot(view, "other-growth", called_for),
    ]


def _saved_earlier(view: View) -> Children:
    words = Text(
        "This programme is set against the past pace of building, as it was when it was saved.",
        "Det här programmet jämförs med den tidigare byggtakten, som när det sparades.",
    )
    label = Text("Set it against what growth calls for", "Jämför det med vad tillväxten kräver")
    return row(controls.note(view, words, "caveat"), edit_button(view, label, {"follow-growth": ""}))


def _pace_box(view: View) -> Children:
    observed = observed_pace(view.baseline)
    given = view.scenario.past_pace
    hint = view.say(Text("Not used", "Används inte"))
    if observed and view.scenario.neutral_pace == "past":
        hint = f"{COUNT(observed.dwellings, view.language)} ({observed.years[0]}–{observed.years[-1]})"
    label = Text("Past pace, dwellings a year", "Tidigare takt, bostäder per år")
    return controls.typed(view, PAST_PACE.key, label, "" if given is None else write_number(given, view.language), hint)


def _mix(view: View) -> str:
    words = Text(
        "The projection is taken to hold {share} houses. A larger share brings more people, above all young families.",
        "Framskrivningen antas rymma {share} småhus. En större andel ger fler invånare, främst unga barnfamiljer.",
    )
    return words(view.language, share=WHOLE_PERCENT(usual_houses(view.baseline), view.language))


def _settings(view: View) -> Children:
    scenario = view.scenario
    share = view.scenario.share_built
    shares = {
        write_number(each): WHOLE_PERCENT(each, view.language)
        for each in sorted({share, *(tenths / 10 for tenths in range(3, 11))}, reverse=True)
    }
    built = controls.dropdown(view, controls.setting(SHARE_BUILT.key), write_number(share), shares)
    persons = write_number(scenario.persons_per_dwelling, view.language)
    evidence = Text(
        "In the 290 municipalities in 2015–19, each dwelling beyond those that the projected growth called for went "
        "with 1.15 newcomers. The starting value is lower, since homes are also built for growth that comes anyway.",
        "I de 290 kommunerna 2015–19 följdes varje bostad utöver den framskrivna tillväxtens behov av 1,15 nya "
        "invånare. Startvärdet är lägre, eftersom bostäder också byggs för en tillväxt som kommer ändå.",
    )
    return [
        controls.field(view, SHARE_BUILT.label, built),
        controls.typed(view, PERSONS_PER_DWELLING.key, PERSONS_PER_DWELLING.label, persons),
        controls.explained(view, PERSONS_PER_DWELLING.label, evidence),
        _pace_box(view),
        controls.explained(view, PAST_PACE.label, PAST_PACE.help),
    ]


def _programme(view: View) -> Children:
    rows = programme_rows(view.baseline, view.scenario, view.language)
    houses = view.scenario.houses is not None
    is_split = houses or _SPLIT(view.options)
    headings = (
        _KINDS | {"dwellings": Text("Or in all", "Eller totalt")}
        if is_split
        else {"dwellings": Text("Dwellings", "Bostäder")}
    )
    title = Text("Dwellings to be completed", "Bostäder som ska färdigställas")
    return section(
        view,
        title,
        grids.grid(view, _GRID, title, {"year": Text("Year", "År"), **headings}, rows, spare=1),
        row(
            controls.checkbox(view, _SPLIT, fixed_on=houses),
            edit_button(view, Text("Clear", "Töm"), {"clear-programme": ""}, "quiet"),
        ),
        lead=Text(
            "Type all that is built, not only the extra, or paste years or a list of projects. "
            "Empty years between yours follow a straight line.",
            "Skriv allt som byggs, inte bara tillskottet, eller klistra in år eller en projektlista. "
            "Tomma år mellan dina följer en rät linje.",
        ),
    )


def exhibits(view: View) -> Exhibits:
    until = horizon(view)
    scenario = view.scenario
    shown: dict[str, Children] = {"saved-earlier": scenario.neutral_pace == "past"}
    if not view.baseline.national:
        shown["programme"] = programme_chart(view.scene, until)
    # For the main projection, the programme's own chart already shows what the growth calls for.
    is_main = scenario.changed(until=None, dwellings=None, houses=None).content == Scenario().content
    if view.baseline.national or not (is_main and follows_growth(scenario)):
        shown |= {"other-growth": True, "called-for": called_for_chart(view.scene, until)}
    if scenario.houses is not None and scenario.neutral_pace == "growth":
        shown["mix"] = _mix(view)
    if scenario.dwellings is not None:
        shown["effect"] = programme_effect_chart(view.banded(), until)
        shown["effect-by-age"] = programme_by_age_table(view.scene, until)
    return shown


PAGE = Page(
    "building",
    "plan",
    Text("Building programme", "Byggprogram"),
    Text(
        "What if you build more, or less, than the projected growth calls for? This is a what-if more than a "
        "forecast: it assumes that the dwellings are built and filled.",
        "Vad händer om ni bygger mer, eller mindre, än den framskrivna tillväxten kräver? Det är mer ett räkneexempel "
        "än en prognos: det förutsätter att bostäderna byggs och fylls.",
    ),
    layout,
    exhibits,
    charts={"programme": "large", "effect": "medium", "called-for": "medium"},
    texts=["mix", "effect-by-age"],
    toggles=["saved-earlier", "other-growth"],
    year_control=False,
)


@view_edit(_GRID)
def set_dwellings(view: View, edit: Edit) -> None:
    rows, _ = grids.rows_of(view, edit, partial(placing.programme, view.baseline.base_year + 1, view.language))
    view.scenario, errors = with_typed_programme(view.baseline, view.scenario, rows, view.language)
    grids.mark(view, edit, rows, errors)


@view_edit("follow-growth", opens=True)
def follow_growth(view: View, _edit: Edit) -> None:
    view.scenario = view.scenario.changed(neutral_pace="growth", past_pace=None)


@view_edit("clear-programme", opens=True)
def clear(view: View, _edit: Edit) -> None:
    view.replace(view.scenario.changed(dwellings=None, houses=None))

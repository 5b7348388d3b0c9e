"""The building programme of an area, and the dwellings that its growth calls for."""

from functools import partial

from popproj.charts.plan import called_for_chart, programme_chart, programme_effect_chart
from popproj.formatting import COUNT, WHOLE_PERCENT
from popproj.reports.plan_tables import programme_by_age_table
from popproj.scenarios.building import PACE_YEARS, observed_pace, past_pace
from popproj.scenarios.levers import PAST_PACE, PERSONS_PER_DWELLING, SHARE_BUILT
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
_KINDS = {"houses": Text("Houses", "Småhus"), "flats": Text("Flats", "I flerbostadshus")}


def layout(view: View) -> Children:
    called_for = section(
        view,
        Text("The other way round", "Den omvända frågan"),
        chart_slot(view, "called-for"),
        lead=Text(
            "The dwellings that the projected growth calls for, if adults live as densely as in Sweden today. "
            "Demolition and any present shortage come on top.",
            "Bostäderna som den framskrivna tillväxten kräver, om vuxna bor lika tätt som i riket i dag. "
            "Rivningar och dagens eventuella brist tillkommer.",
        ),
    )
    national = view.baseline.national
    editing = columns(None if national else _programme(view), chart_slot(view, "programme"), look="wide-last")
    return [
        text_slot(view, "obstacle", "answer"),
        toggle_slot(view, "possible", editing),
        row(*([] if national else _settings(view)), ahead_control(view)),
        columns(chart_slot(view, "effect"), table_slot(view, "effect-by-age")),
        called_for,
    ]


def _obstacle(view: View) -> Text | None:
    if view.baseline.national:
        return Text(
            "A building programme moves people between places. "
            "Choose a municipality or a county at the top of the page.",
            "Ett byggprogram flyttar människor mellan orter. Välj en kommun eller ett län högst upp på sidan.",
        )
    if past_pace(view.baseline, view.scenario) is not None:
        return None
    year = view.baseline.base_year
    return Text(
        f"How many dwellings were completed a year in {year - PACE_YEARS + 1}–{year}? The trend already holds that "
        "pace, so it is needed before a programme can be entered.",
        f"Hur många bostäder färdigställdes per år {year - PACE_YEARS + 1}–{year}? Den takten ingår redan i "
        "trenden, så den behövs innan ett program kan anges.",
    )


def _pace_box(view: View) -> Children:
    observed, given = observed_pace(view.baseline), view.scenario.past_pace
    hint = f"{COUNT(observed.dwellings, view.language)} ({observed.years[0]}–{observed.years[-1]})" if observed else ""
    label, text = (
        Text("Past pace, dwellings a year", "Tidigare takt, bostäder per år"),
        "" if given is None else write_number(given, view.language),
    )
    return controls.typed(view, PAST_PACE.key, label, text, hint)


def _settings(view: View) -> Children:
    scenario, share = view.scenario, view.scenario.share_built
    shares = {
        write_number(each): WHOLE_PERCENT(each, view.language)
        for each in sorted({share, *(tenths / 10 for tenths in range(3, 11))}, reverse=True)
    }
    built = controls.dropdown(view, controls.setting(SHARE_BUILT.key), write_number(share), shares)
    persons = write_number(scenario.persons_per_dwelling, view.language)
    evidence = Text(
        "In the 290 municipalities in 2015–19, each dwelling beyond the past pace went with 0.7 newcomers, "
        "or 1.1 among "
        "municipalities of the same size. Its other residents would have lived in the area anyway.",
        "I de 290 kommunerna 2015–19 följdes varje bostad utöver tidigare takt av 0,7 nya invånare, eller 1,1 bland "
        "lika stora kommuner. Övriga som flyttar in i den hade bott i området ändå.",
    )
    return [
        controls.field(view, SHARE_BUILT.label, built),
        _pace_box(view),
        controls.typed(view, PERSONS_PER_DWELLING.key, PERSONS_PER_DWELLING.label, persons),
        controls.explained(view, PERSONS_PER_DWELLING.label, PAST_PACE.help, evidence),
    ]


def _programme(view: View) -> Children:
    rows, houses = programme_rows(view.baseline, view.scenario, view.language), view.scenario.houses is not None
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
    shown: dict[str, Children] = {"called-for": called_for_chart(view.scene, until)}
    if obstacle := _obstacle(view):
        shown["obstacle"] = view.say(obstacle)
    else:
        shown["possible"] = True
        shown["programme"] = programme_chart(view.scene, until)
    if view.scenario.dwellings is not None:
        shown["effect"] = programme_effect_chart(view.banded(), until)
        shown["effect-by-age"] = programme_by_age_table(view.scene, until)
    return shown


PAGE = Page(
    "building",
    "plan",
    Text("Building programme", "Byggprogram"),
    Text(
        "What if you build more, or less, than before? This is a what-if more than a forecast: it assumes that the "
        "dwellings are built and filled.",
        "Vad händer om ni bygger mer, eller mindre, än förr? Det är mer ett räkneexempel än en prognos: det "
        "förutsätter att bostäderna byggs och fylls.",
    ),
    layout,
    exhibits,
    charts={"programme": "large", "effect": "medium", "called-for": "medium"},
    texts=["obstacle", "effect-by-age"],
    toggles=["possible"],
    year_control=False,
)


@view_edit(_GRID)
def set_dwellings(view: View, edit: Edit) -> None:
    rows, _ = grids.rows_of(view, edit, partial(placing.programme, view.baseline.base_year + 1, view.language))
    view.scenario, errors = with_typed_programme(view.baseline, view.scenario, rows, view.language)
    grids.mark(view, edit, rows, errors)


@view_edit("clear-programme", opens=True)
def clear(view: View, _edit: Edit) -> None:
    view.replace(view.scenario.changed(dwellings=None, houses=None))

"""The building programme of an area, and the dwellings that its growth calls for."""

from dash import Input, dcc

from popproj.charts.plan import called_for_chart, programme_chart, programme_effect_chart
from popproj.errors import InputError
from popproj.formatting import COUNT, WHOLE_PERCENT
from popproj.reports.plan_tables import programme_by_age_table
from popproj.scenarios.building import PACE_YEARS, observed_pace, past_pace
from popproj.scenarios.levels import Levels
from popproj.scenarios.levers import DWELLINGS, PAST_PACE, PERSONS_PER_DWELLING, SHARE_BUILT
from popproj.text import Text
from popproj.typed_numbers import parse_number, write_number
from popproj.web import controls, grids
from popproj.web.controls import button, columns, row, section
from popproj.web.options import Switch
from popproj.web.page import Children, Exhibits, Page
from popproj.web.pages.plan import ahead_control, horizon
from popproj.web.slots import SLOTS, chart_slot, drawn, fill_slots, table_slot
from popproj.web.view import View
from popproj.web.wiring import HERE, LINK, Json, acting, callback, navigate, open_view

_GRID = {"grid": "dwellings"}
_SPLIT = Switch("split", Text("Houses and flats apart", "Småhus och flerbostadshus för sig"))
_YEARS_OFFERED = 8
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
    if view.baseline.national:
        words = Text(
            "A building programme moves people between places. "
            "Choose a municipality or a county at the top of the page.",
            "Ett byggprogram flyttar människor mellan orter. Välj en kommun eller ett län högst upp på sidan.",
        )
        return [controls.note(view, words, "answer"), row(ahead_control(view)), called_for]
    if past_pace(view.baseline, view.scenario) is None:
        year = view.baseline.base_year
        words = Text(
            f"How many dwellings were completed a year in {year - PACE_YEARS + 1}–{year}? The trend already holds that "
            "pace, so it is needed before a programme can be entered.",
            f"Hur många bostäder färdigställdes per år {year - PACE_YEARS + 1}–{year}? Den takten ingår redan i "
            "trenden, så den behövs innan ett program kan anges.",
        )
        return [controls.note(view, words, "answer"), row(_pace_box(view), ahead_control(view)), called_for]
    return [
        columns(_programme(view), chart_slot(view, "programme", "large"), look="wide-last"),
        _settings(view),
        columns(chart_slot(view, "effect"), table_slot(view, "effect-by-age")),
        called_for,
    ]


def _pace_box(view: View) -> Children:
    observed, given = observed_pace(view.baseline), view.scenario.past_pace
    hint = f"{COUNT(observed.dwellings, view.language)} ({observed.years[0]}–{observed.years[-1]})" if observed else ""
    label, text = (
        Text("Past pace, dwellings a year", "Tidigare takt, bostäder per år"),
        "" if given is None else write_number(given, view.language),
    )
    return controls.typed(view, PAST_PACE.key, label, text, hint, "figures" if observed else "page")


def _settings(view: View) -> Children:
    scenario, share = view.scenario, view.scenario.share_built
    shares = {
        write_number(each): WHOLE_PERCENT(each, view.language)
        for each in sorted({share, *(tenths / 10 for tenths in range(3, 11))}, reverse=True)
    }
    built = controls.dropdown(view, controls.parameter(SHARE_BUILT.key, "1"), write_number(share), shares)
    persons = write_number(scenario.persons_per_dwelling, view.language)
    evidence = Text(
        "In the 290 municipalities in 2015–19, each dwelling beyond the past pace went with 0.7 newcomers, "
        "or 1.1 among "
        "municipalities of the same size. Its other residents would have lived in the area anyway.",
        "I de 290 kommunerna 2015–19 följdes varje bostad utöver tidigare takt av 0,7 nya invånare, eller 1,1 bland "
        "lika stora kommuner. Övriga som flyttar in i den hade bott i området ändå.",
    )
    return row(
        controls.field(view, SHARE_BUILT.label, built),
        _pace_box(view),
        controls.typed(view, PERSONS_PER_DWELLING.key, PERSONS_PER_DWELLING.label, persons),
        controls.explained(view, PERSONS_PER_DWELLING.label, PAST_PACE.help, evidence),
        ahead_control(view),
    )


def _points(view: View, levels: Levels | None) -> dict[int, float]:
    return (
        {} if levels is None else dict(levels) if isinstance(levels, tuple) else dict.fromkeys(view.years[1:], levels)
    )


def _programme(view: View) -> Children:
    dwellings, houses = _points(view, view.scenario.dwellings), _points(view, view.scenario.houses)
    rows = []
    for year in sorted({*view.years[1 : _YEARS_OFFERED + 1], *dwellings}):
        counts = {"dwellings": dwellings[year]} if year in dwellings else {}
        if year in houses:
            counts = {"houses": houses[year], "flats": dwellings[year] - houses[year]}
        rows.append({"year": str(year), **{key: write_number(count, view.language) for key, count in counts.items()}})
    is_split = bool(houses) or _SPLIT(view.options)
    headings = (
        _KINDS | {"dwellings": Text("Or in all", "Eller totalt")}
        if is_split
        else {"dwellings": Text("Dwellings", "Bostäder")}
    )
    title = Text("Dwellings to be completed", "Bostäder som ska färdigställas")
    options: list[Children] = [{"value": "1", "label": view.say(_SPLIT.label), "disabled": bool(houses)}]
    split = dcc.Checklist(options, ["1"] * is_split, id=controls.parameter(_SPLIT.key, redraw="page"))
    return section(
        view,
        title,
        grids.grid(view, _GRID, title, {"year": Text("Year", "År"), **headings}, rows, spare=1),
        row(split, button(view, Text("Clear", "Töm"), "clear-programme", "quiet")),
        lead=Text(
            "Type or paste all that is built, not only the extra. Empty years between yours follow a straight line.",
            "Skriv eller klistra in allt som byggs, inte bara tillskottet. Tomma år mellan dina följer en rät linje.",
        ),
    )


def exhibits(view: View) -> Exhibits:
    until = horizon(view)
    shown: dict[str, Children] = {"called-for": called_for_chart(view.scene, until)}
    if not view.baseline.national and past_pace(view.baseline, view.scenario) is not None:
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
    year_control=False,
)


@callback(drawn(PAGE.key), LINK, SLOTS)
def draw(link: Json, slots: list[Json]) -> Json:
    view = open_view(link)
    return fill_slots(view, slots, exhibits(view))


def _count(view: View, text: str) -> float:
    count = parse_number(text, DWELLINGS.measured_in, view.language)
    if not 0 <= count <= DWELLINGS.highest:
        most = (COUNT(DWELLINGS.highest, language) for language in ("en", "sv"))
        raise InputError(
            f"Give a number of dwellings from 0 to {next(most)}.", f"Ange ett antal bostäder från 0 till {next(most)}."
        )
    return count


@callback(*grids.edited(_GRID), HERE, prevent_initial_call=True)
def set_dwellings(changed: list[Json], rows: grids.Rows, here: Json) -> None:
    """A year with a wrong cell stays as it was, and the other years take effect."""
    view, edit, errors = acting(here), grids.Edit(changed, rows), {}
    before = _points(view, view.scenario.dwellings), _points(view, view.scenario.houses)
    dwellings: dict[int, float] = {}
    houses: dict[int, float] = {}
    for place, each in enumerate(edit.rows):
        if not (given := [column for column in (*_KINDS, "dwellings") if grids.cell(each, column)]):
            continue
        column, year, counts = "year", 0, {}
        try:
            year = grids.projected_year(view, grids.cell(each, "year"), dwellings)
            for column in given:
                counts[column] = _count(view, grids.cell(each, column))
            parts = [counts[kind] for kind in _KINDS if kind in counts]
            if parts and counts.get("dwellings", sum(parts)) != sum(parts):
                raise InputError(
                    "The houses and flats do not add up to this. Empty the cell to use their sum.",
                    "Småhusen och lägenheterna ger en annan summa. Töm rutan för att använda den.",
                )
            dwellings[year] = DWELLINGS.check(counts.get("dwellings", sum(parts)))
            houses |= {year: counts.get("houses", 0)} if parts else {}
        except InputError as error:
            errors[place, column] = error.text
            for now, earlier in zip((dwellings, houses), before, strict=True):
                now |= {year: earlier[year]} if year in earlier else {}
    view.scenario = view.scenario.changed(dwellings=dwellings or None, houses=houses or None)
    edit.show(view, errors)
    navigate(view, "figures")


@callback(Input("clear-programme", "n_clicks"), HERE, prevent_initial_call=True)
def clear(_clicks: int, here: Json) -> None:
    view = acting(here)
    view.scenario = view.scenario.changed(dwellings=None, houses=None)
    navigate(view, "again")

"""Migration: each flow of moves, events, and net moves by age."""

from functools import partial

from popproj.charts.moves import flow_chart, net_by_age_chart
from popproj.charts.over_time import measure_chart
from popproj.formatting import COUNT
from popproj.methods.event_ages import PROFILES
from popproj.model.given_moves import flows_of
from popproj.reports.moves_table import net_by_age_table
from popproj.scenarios.events import PROFILE_LABELS, USUAL_PROFILE
from popproj.scenarios.flows import flows_in
from popproj.scenarios.levers import FLOWS
from popproj.scenarios.measures import SUMMARY
from popproj.scenarios.typed_moves import event_rows, flow_rows, with_typed_events, with_typed_flows
from popproj.text import Text
from popproj.web import controls, grids, placing
from popproj.web.controls import columns, edit_button, row, section
from popproj.web.edits import Edit, view_edit
from popproj.web.options import Choice
from popproj.web.page import Children, Exhibits, Page, Size
from popproj.web.slots import chart_slot, table_slot
from popproj.web.view import View

_FLOW_GRID, _EVENT_GRID = "flows-table", "events-table"
_COMPARED = Choice(
    "moves-years",
    Text("Years to compare", "År att jämföra"),
    {str(years): Text(f"{years} year" + "s" * (years > 1), f"{years} år") for years in (5, 1, 2, 3, 10)},
)
_EVENT_HEADINGS = {
    "name": Text("Name", "Namn"),
    "years": Text("Years", "År"),
    "net": Text("Net a year", "Netto per år"),
    "ages": Text("Ages or profile", "Åldrar eller profil"),
}
_FLOW_CHARTS: dict[str, Size] = {lever.key: "medium" for lever in FLOWS}
_EVENT_WIDTHS = {"name": 66, "years": 88, "ages": 70}


def layout(view: View) -> Children:
    order = {key: _COMPARED.choices[key] for key in sorted(_COMPARED.choices, key=int)}
    compared = controls.dropdown(view, controls.setting(_COMPARED.key), _COMPARED(view.options), order)
    by_age = section(
        view,
        Text("Who moves", "Vilka som flyttar"),
        row(controls.field(view, _COMPARED.label, compared)),
        columns(chart_slot(view, "by-age"), table_slot(view, "by-age-group")),
        lead=Text(
            "The last observed years against the first projected ones. Correct an age group with an event.",
            "De senaste årens utfall mot de första framskrivna åren. Justera en åldersgrupp med en händelse.",
        ),
    )
    return [
        columns(_flows(view), chart_slot(view, "population")),
        columns(*(chart_slot(view, lever.key) for lever in FLOWS)),
        columns(_events(view), chart_slot(view, "net-migration"), look="wide-first"),
        by_age,
    ]


def _flows(view: View) -> Children:
    title = Text("Moves in and out", "In- och utflyttning")
    main = flows_of(view.main.projection)
    headings = {"year": Text("Year", "År")} | {lever.name: label for lever, label in flows_in(view.baseline).items()}
    hints = {
        str(year): {name: COUNT.rough(persons[at], view.language) for name, persons in main.items()}
        for at, year in enumerate(view.years[1:])
    }
    explained = controls.explained(
        view,
        title,
        Text(
            "For half the immigration in all years, type 50% in the first row. For a dip, type 80% in one year and "
            "100% in a later one. A per cent is of the alternative that you start from.",
            "Skriv 50 % på första raden för halva invandringen alla år. Skriv 80 % ett år och 100 % ett senare år för "
            "en svacka. Procenten gäller det alternativ som du utgår från.",
        ),
        Text(
            "Moves out that you leave empty follow the population, so when fewer come, fewer leave later. "
            "The slider for net migration, events and a building programme come on top.",
            "Utflyttning som du lämnar tom följer folkmängden, så när färre kommer flyttar färre ut senare. "
            "Reglaget för flyttnetto, händelser och byggprogram läggs ovanpå.",
        ),
    )
    rows = flow_rows(view.baseline, view.scenario, view.language)
    return section(
        view,
        title,
        grids.grid(view, _FLOW_GRID, title, headings, rows, spare=1, hints=hints),
        row(edit_button(view, Text("Clear the flows", "Töm flyttströmmarna"), {"clear-flows": ""}, "quiet"), explained),
        lead=Text(
            "Type or paste persons, or a per cent such as 90%, over the main projection's grey figures. "
            "The path runs straight through your levels, then keeps the last.",
            "Skriv eller klistra in personer, eller procent som 90 %, över huvudalternativets grå tal. "
            "Banan går rakt genom dina nivåer, och den sista gäller sedan.",
        ),
    )


def _events(view: View) -> Children:
    title = Text("Events", "Händelser")
    year = view.years[0] + 3
    profiles = [
        f"{view.say(PROFILE_LABELS[name])}: " + ", ".join(f"{a}–{b} ({share})" for (a, b), share in shares.items())
        for name, shares in PROFILES.items()
    ]
    explained = controls.explained(
        view,
        title,
        Text(
            "An event leaves all other moves as they are, so those who come stay, age and have children. "
            "Give ages such as 0–15 or 65+, or the first letters of a profile.",
            "En händelse lämnar alla andra flyttningar orörda, så de som kommer stannar, åldras och får barn. "
            "Ange åldrar som 0–15 eller 65+, eller de första bokstäverna i en profil.",
        ),
        Text(
            "The profiles are popproj's assumptions, not statistics. Their ages, with per cent in brackets:",
            "Profilerna är popprojs antaganden, inte statistik. Deras åldrar, med procent inom parentes:",
        ),
        *profiles,
    )
    hints = {"*": {"ages": view.say(PROFILE_LABELS[USUAL_PROFILE])}}
    rows = event_rows(view.scenario, view.language)
    return section(
        view,
        title,
        grids.grid(view, _EVENT_GRID, title, _EVENT_HEADINGS, rows, hints=hints, named=True, wide=_EVENT_WIDTHS),
        row(edit_button(view, Text("Clear the events", "Töm händelserna"), {"clear-events": ""}, "quiet"), explained),
        lead=Text(
            f"People who come on top of the rest, or leave (−), in each of some years: Factory, {year}–{year + 1}, "
            "500, 20–44. In place of ages, type workers, students or retirees, whose ages are assumed.",
            f"De som flyttar in utöver de övriga, eller ut (−), under vart och ett av några år: Fabrik, {year}–"
            f"{year + 1}, 500, 20–44. I stället för åldrar kan du skriva arbetande, studenter eller pensionärer, "
            "vars åldrar är antagna.",
        ),
    )


def exhibits(view: View) -> Exhibits:
    banded = view.banded()
    years = int(_COMPARED(view.options))
    return {
        "population": measure_chart(banded, SUMMARY["population"]),
        **{lever.key: flow_chart(view.scene, lever) for lever in flows_in(view.baseline)},
        "net-migration": measure_chart(banded, SUMMARY["net_migration"]),
        "by-age": net_by_age_chart(view.scene, years),
        "by-age-group": net_by_age_table(view.scene, years),
    }


PAGE = Page(
    "migration",
    "assumptions",
    Text("Migration", "Flyttningar"),
    Text(
        "Set each flow of moves, add an event such as a new factory, and see at which ages people move.",
        "Ange varje flyttström, lägg till en händelse som en ny fabrik och se i vilka åldrar människor flyttar.",
    ),
    layout,
    exhibits,
    charts={"population": "large", "net-migration": "medium", "by-age": "large", **_FLOW_CHARTS},
    texts=["by-age-group"],
    year_control=False,
)


@view_edit(_FLOW_GRID)
def set_flows(view: View, edit: Edit) -> None:
    names = [lever.name for lever in flows_in(view.baseline)]
    rows, _ = grids.rows_of(view, edit, partial(placing.flows, names, view.language))
    view.scenario, errors = with_typed_flows(view.baseline, view.scenario, rows, view.language)
    grids.mark(view, edit, rows, errors)


@view_edit(_EVENT_GRID)
def set_events(view: View, edit: Edit) -> None:
    rows, _ = grids.rows_of(view, edit, placing.events)
    view.scenario, ages, errors = with_typed_events(view.baseline, view.scenario, rows, view.language)
    grids.mark(view, edit, rows, errors, {"ages": ages})


@view_edit("clear-flows", opens=True)
def clear_flows(view: View, _edit: Edit) -> None:
    view.replace(view.scenario.without_moves().changed(events=view.scenario.events))


@view_edit("clear-events", opens=True)
def clear_events(view: View, _edit: Edit) -> None:
    view.replace(view.scenario.changed(events=None))

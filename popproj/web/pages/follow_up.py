"""A projection against its outcome. A later year's files go into a copy of the baseline, which the browser keeps."""

from dash import Input, Output, State, html

from popproj.baselines import area
from popproj.baselines.catalogue import round_names
from popproj.baselines.file import write_baseline
from popproj.baselines.forecast import ESTIMATED_FLOWS
from popproj.baselines.places import AreaName, places
from popproj.charts.outcome import causes_chart, outcome_chart
from popproj.planning.follow_up import CAUSES, age_label, follow_up, gap_finding
from popproj.planning.outcome import outcome_of_files, outcome_warnings, with_outcome
from popproj.reports.plan_tables import lines_table
from popproj.text import Text
from popproj.web import controls, held_files
from popproj.web.controls import button, columns, row, section
from popproj.web.edits import Draft, Edit, link_edit
from popproj.web.held_files import area_files, read_shelf
from popproj.web.library import open_own
from popproj.web.link import joined, split
from popproj.web.options import Option
from popproj.web.page import Children, Exhibits, Page
from popproj.web.slots import chart_slot, table_slot, text_slot
from popproj.web.view import View, heavy_work
from popproj.web.wiring import CHANGE, LINK, Json, action, callback, change, draft_in, running

_YEAR = Option("outcome-year", Text("Outcome in", "Utfall år"))
_SHELF = "outcome"
_KINDS: tuple[area.Kind, ...] = ("population", "births", "deaths")
_YEARS_BACK = (1, 3, 5)


def _years(view: View) -> dict[str, str]:
    return {str(each.year): str(each.year) for each in reversed(follow_up(view.result))}


def layout(view: View) -> Children:
    base_year = view.baseline.base_year
    years = _years(view)
    words = Text(
        f"This projection starts from {base_year}, and it holds no later outcome yet.",
        f"Framskrivningen utgår från {base_year} och har ännu inget senare utfall.",
    )
    buttons = [controls.edit_button(view, label, {"place": name}) for name, label in _earlier(view).items()]
    own = controls.edit_button(view, Text("A forecast of your own…", "En egen prognos …"), {"page": "forecast"})
    earlier = section(
        view, Text("Follow up an earlier projection", "Följ upp en tidigare framskrivning"), row(*buttons, own)
    )
    return [
        row(controls.select(view, _YEAR, years)) if years else controls.note(view, words, "answer"),
        text_slot(view, "finding", "answer"),
        *(controls.note(view, warning, "caveat") for warning in outcome_warnings(view.baseline)),
        columns(chart_slot(view, "outcome"), chart_slot(view, "causes")),
        columns(table_slot(view, "ages"), table_slot(view, "flows")),
        controls.note(view, ESTIMATED_FLOWS) if years and ESTIMATED_FLOWS in view.baseline.notes else None,
        earlier,
        _adding(view),
    ]


def _earlier(view: View) -> dict[str, Text]:
    """SCB's earlier rounds, or the same area from earlier base years."""
    own = view.scenario.baseline or ""
    if view.baseline.national:
        return {name: view.library[name].title for name in round_names()[1:] if name != own}
    place = next((place for place in places() if place.name == view.baseline.region.sv), None)
    years = [view.baseline.base_year - back for back in _YEARS_BACK]
    return {str(AreaName(place, year)): Text(f"From {year}", f"Från {year}") for year in years} if place else {}


def _adding(view: View) -> Children:
    uploads = [
        held_files.upload_to(view, _SHELF, kind, Text(*(f"{name} …" for name in area.LABELS[kind][0])))
        for kind in _KINDS
    ]
    return section(
        view,
        Text("Add a later year's figures", "Lägg till ett senare års uppgifter"),
        row(*uploads),
        html.Ul(id="outcome-files", className="files"),
        row(button(view, Text("Compare with the projection", "Jämför med framskrivningen"), "add-outcome", "primary")),
        held_files.shelf(_SHELF),
        lead=Text(
            "The population by sex and single age is needed, and one year is enough. Births and deaths for every year "
            "since the start tell what made the gap. The projection itself stays as it is.",
            "Folkmängden efter kön och ettårsklass krävs, och ett år räcker. Födda och döda för varje år sedan starten "
            "visar vad avvikelsen beror på. Själva framskrivningen ändras inte.",
        ),
    )


def exhibits(view: View) -> Exhibits:
    if not (choices := _years(view)):
        return {}
    years = [each for each in follow_up(view.result) if each.year <= int(_YEAR.among(view.options, choices))]
    last = years[-1]
    scene = view.banded()
    first = view.years[1]
    projected = Text("Projected", "Framskrivet")
    observed = Text("Outcome", "Utfall")
    ages = {age_label(name): line for name, line in last.ages.items()} | {Text("All", "Alla"): last.total}
    flows = {
        CAUSES[cause]: line for cause, line in last.causes.items() if round(line.projected) or round(line.observed)
    }
    span = f"{first}–{last.year}" if last.year > first else first
    by_age = Text(f"By age in {last.year}", f"Efter ålder {last.year}")
    by_cause = Text(f"The changes in {span}", f"Förändringarna {span}")
    return {
        "finding": str(gap_finding(last, view.language)),
        "outcome": outcome_chart(scene, last),
        "causes": causes_chart(scene, years),
        "ages": lines_table(scene, by_age, (Text("Age", "Ålder"), projected, observed), ages),
        "flows": lines_table(scene, by_cause, (Text("Cause", "Orsak"), projected, observed), flows) if flows else None,
    }


PAGE = Page(
    "follow-up",
    "plan",
    Text("Follow-up", "Uppföljning"),
    Text(
        "How did the projection turn out, and was it births, deaths or moves that made the gap?",
        "Hur väl stämde framskrivningen, och berodde avvikelsen på födda, döda eller flyttningar?",
    ),
    layout,
    exhibits,
    charts={"outcome": "medium", "causes": "medium"},
    texts=["finding", "ages", "flows"],
    year_control=False,
)


@callback(Output("outcome-files", "children"), Input({"shelf": _SHELF}, "data"), LINK, running=running())
def list_files(shelved: object, link: list[Json]) -> Children:
    return read_shelf(draft_in(link).stand_in(), _SHELF, shelved)[0]


@action(CHANGE, Input("add-outcome", "n_clicks"), State({"shelf": _SHELF}, "data"))
def add_outcome(view: View, shelved: object) -> Json:
    """It is the same place and the same projection, so the scenario on screen and those kept on it go along."""
    with heavy_work():
        outcome = outcome_of_files(view.baseline, area_files(view, shelved))
    file = open_own(write_baseline(with_outcome(view.baseline, outcome), packed=True))
    return change(view, {"with-outcome": file.name}, keep=file)


@link_edit("with-outcome")
def take_outcome(draft: Draft, edit: Edit) -> None:
    scenarios, settings = split(draft.parameters)
    names = [each.get("baseline", draft.library.default) for each in scenarios]
    moved = [
        each | {"baseline": edit.text} if name == names[0] else each
        for each, name in zip(scenarios, names, strict=True)
    ]
    draft.parameters = joined(moved, settings | {_YEAR.key: ""})

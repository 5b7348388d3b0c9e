"""A forecast that the planner already has, as a baseline that the browser keeps."""

from dash import Input, State, html

from popproj.baselines.area import AreaFile, regions_in
from popproj.baselines.file import write_baseline
from popproj.baselines.forecast import Forecast, build_forecast
from popproj.errors import InputError
from popproj.model.baseline import LAST_YEAR
from popproj.scenarios.kept import with_kept
from popproj.scenarios.names import LONGEST_NAME
from popproj.scenarios.scenario import Scenario
from popproj.scenarios.stored import MOST_KEPT
from popproj.text import Text
from popproj.web import controls, held_files
from popproj.web.controls import button, row, section
from popproj.web.edits import Edit, view_edit
from popproj.web.held_files import FORECAST, area_files, read_shelf
from popproj.web.library import open_own
from popproj.web.options import Number, Option
from popproj.web.page import Children, Exhibits, Page
from popproj.web.slots import text_slot, toggle_slot
from popproj.web.view import View, heavy_work
from popproj.web.wiring import CHANGE, Json, action, change

_REGION = Option("forecast-area", Text("Area in the file", "Område i filen"))
_BASE_YEAR = Number("forecast-from", Text("Last year that was known", "Sista kända år"), 1900, LAST_YEAR)


def layout(view: View) -> Children:
    region = view.baseline.region
    giving = section(
        view,
        Text(f"1. Add the forecast for {region.en}", f"1. Lägg till prognosen för {region.sv}"),
        row(held_files.upload_to(view, FORECAST, FORECAST, Text("Add a file…", "Lägg till en fil …"))),
        text_slot(view, "files", "container"),
        held_files.shelf(FORECAST),
        lead=Text(
            "A table of the population on 31 December, by year: by sex and single age, in age groups, or as totals. "
            "For another place, choose that place at the top of the page.",
            "En tabell med folkmängden den 31 december, per år: efter kön och ettårsklass, i åldersgrupper eller som "
            "summor. Gäller den ett annat område väljer du det högst upp på sidan.",
        ),
    )
    search = view.say(Text("Search by name or code", "Sök på namn eller kod"))
    regions = controls.searchable(view, controls.setting(_REGION.key), None, [], placeholder=search)
    choices = row(
        toggle_slot(view, "several", controls.field(view, _REGION.label, regions)),
        controls.number(view, _BASE_YEAR, Text("automatic", "automatiskt")),
    )
    use = button(view, Text("Use the forecast", "Använd prognosen"), "use-forecast", "primary")
    checking = section(
        view,
        Text("2. Check it and use it", "2. Granska och använd den"),
        text_slot(view, "check", "container"),
        toggle_slot(view, "choices", choices, row(use)),
    )
    return [giving, checking]


def _forecast(view: View, files: list[AreaFile]) -> Forecast:
    if len(files) != 1:
        raise InputError("Give the forecast in one file, and no more.", "Ange prognosen i en enda fil.")
    with heavy_work():
        base_year = _BASE_YEAR.whole_or(view.options, 0) or None
        return build_forecast(files[0], view.baseline, _chosen_region(view, files), base_year)


def _chosen_region(view: View, files: list[AreaFile]) -> str | None:
    chosen = view.options.get(_REGION.key)
    return chosen if chosen in [each.label for each in regions_in(files)] else None


def exhibits(view: View) -> Exhibits:
    rows, files = read_shelf(view, FORECAST, view.shelved)
    shown: dict[str, Children] = {"files": html.Ul(rows, className="files")}
    if not rows:
        waiting = Text(
            "Add the file, and what was understood is shown here.", "Lägg till filen, så visas här hur den har tolkats."
        )
        return shown | {"check": controls.note(view, waiting)}
    if len(files) < len(rows):
        return shown | {"check": controls.note(view, held_files.MEND_FIRST)}
    regions = [controls.findable(each.label, each.label) for each in regions_in(files)]
    view.values[_REGION.key] = {"options": regions, "value": _chosen_region(view, files)}
    shown |= {"choices": True, "several": len(regions) > 1}
    try:
        forecast = _forecast(view, files)
    except InputError as error:
        return shown | {"check": html.P(view.say(error.text), className="caveat", role="alert")}
    facts = [html.P(view.say(fact)) for fact in forecast.facts]
    return shown | {"check": [*facts, *(controls.note(view, warning, "caveat") for warning in forecast.warnings)]}


PAGE = Page(
    "forecast",
    "plan",
    Text("Existing forecast", "Befintlig prognos"),
    Text(
        "Bring in a forecast that you already have. It keeps its figures, and can then be drawn, compared, followed "
        "up, given services and moved by the sliders.",
        "Läs in en prognos som ni redan har. Den behåller sina tal och går sedan att rita, jämföra, följa upp, koppla "
        "till verksamheter och ändra med reglagen.",
    ),
    layout,
    exhibits,
    texts=["files", "check"],
    toggles=["choices", "several"],
    shelf=FORECAST,
    sliders=False,
    year_control=False,
)


@action(CHANGE, Input("use-forecast", "n_clicks"), State({"shelf": FORECAST}, "data"))
def use_forecast(view: View, shelved: object) -> Json:
    forecast = _forecast(view, area_files(view, shelved))
    file = open_own(write_baseline(forecast.baseline, packed=True))
    return change(view, {"open-forecast": file.name}, keep=file)


@view_edit("open-forecast", opens=True)
def open_forecast(view: View, edit: Edit) -> None:
    """The forecast opens as it was given, with the place's services. What was on screen is kept beside it."""
    name = view.library.find(edit.text)
    before = view.scenario
    if name is None:
        raise InputError("The forecast is not in this browser.", "Prognosen finns inte i den här webbläsaren.")
    title = view.say(view.library[name].title)[:LONGEST_NAME]
    opened = Scenario(name=title, baseline=name, services=before.services)
    if before.baseline == name or len(view.kept) >= MOST_KEPT:
        view.replace(opened)
    else:
        horizon = view.library[name].horizon
        if before.until is None and view.baseline.base_year < horizon < view.baseline.horizon:
            before = before.changed(until=horizon)
        if all(each.changed(name="", until=None) != before.changed(name="", until=None) for each in view.kept):
            view.kept = with_kept(view.kept, before, view.notices)
        view.scenario = opened
        view.notices.append(
            Text(
                "The forecast is on screen. The projection that you had is kept beside it, under Compare.",
                "Nu visas prognosen. Framskrivningen du hade är sparad bredvid den, under Jämför.",
            )
        )
    view.options = {key: text for key, text in view.options.items() if key not in (_REGION.key, _BASE_YEAR.key)}
    view.page, view.year = "compare", None

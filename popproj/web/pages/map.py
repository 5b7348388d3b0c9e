"""All municipalities or counties on a map that the sliders move, with a ranked table beside it."""

from dash import Input, html

from popproj.baselines.municipalities.all_places import Places, project_places
from popproj.baselines.municipalities.figures import ROUND
from popproj.baselines.municipalities.texts import ESTIMATED
from popproj.baselines.places import places
from popproj.charts.attribution import attributed
from popproj.charts.map_chart import MapChart, MapColumn
from popproj.charts.places_map import LEVELS, Colouring, Growth, persons, places_map
from popproj.formatting import COUNT
from popproj.model.indicators import People
from popproj.reports.map_tables import map_workbook
from popproj.scenarios.measures import PLANNING_GROUPS, SUMMARY, age_group, ages_text
from popproj.scenarios.national import has_own_changes, whole_of
from popproj.text import Text
from popproj.web import controls, maps, people
from popproj.web.exports import saved
from popproj.web.link import link_to
from popproj.web.national import MAP_PAGE, OPEN_PLACE, scenario_of_map, shown_on_map
from popproj.web.options import Choice
from popproj.web.page import Children, Exhibits, Page
from popproj.web.slots import EXPORTS, chart_slot, toggle_slot
from popproj.web.view import View, heavy_work
from popproj.web.wiring import DOWNLOAD, Json, action

_CHART, _BY_AGE, _AGES_AGAINST_MAIN = "places", "ages", "ages-difference"
_LEVELS = {key.replace("_", "-"): level for key, level in LEVELS.items()}
_COLOUR = Choice(
    "colour",
    Text("Colour by", "Färga efter"),
    {
        "growth": Text("Change in population", "Förändrad folkmängd"),
        _BY_AGE: Text("Change in an age group", "En åldersgrupps förändring"),
        **{key: level.label for key, level in _LEVELS.items()},
        "difference": Text("Difference from the main projection", "Skillnad mot huvudalternativet"),
        _AGES_AGAINST_MAIN: Text("That difference, in an age group", "Den skillnaden, i en åldersgrupp"),
    },
)
_PLACES = Choice(
    "places",
    Text("Places to show", "Områden att visa"),
    {"municipalities": Text("All municipalities", "Alla kommuner"), "counties": Text("All counties", "Alla län")}
    | {
        county.code: Text(county.name, county.name)
        for county in sorted(places(), key=lambda place: place.name)
        if county.kind == "county"
    },
)
_GROUPS = {key: PLANNING_GROUPS[key] for key in ("1-5", *PLANNING_GROUPS) if key != "100-"}
_GROUPS["6-15"] = age_group(People(6, 15), Text("Compulsory school, 6–15", "Grundskola, 6–15 år"))
_GROUP = Choice(
    "ages",
    Text("Age group", "Åldersgrupp"),
    {key: group.label for key, group in _GROUPS.items()} | {people.OWN_RANGE: Text("Any ages…", "Valfria åldrar …")},
)
_ROUNDED = Text(
    "Each place is rounded to whole persons by itself, so their sum may differ from Sweden's by a few.",
    "Varje område avrundas för sig till hela personer, så summan kan skilja sig från rikets med några få.",
)


def layout(view: View) -> Children:
    open_age = view.library[ROUND].open_age
    limits = [controls.number(view, people.FIRST_AGE, "0"), controls.number(view, people.LAST_AGE, f"{open_age}+")]
    choices = controls.row(
        controls.select(view, _COLOUR),
        controls.select(view, _PLACES),
        toggle_slot(view, _BY_AGE, controls.select(view, _GROUP)),
        toggle_slot(view, people.OWN_RANGE, *limits),
    )
    csv = html.Button("CSV", className="quiet", value="csv", title=view.say(EXPORTS["csv"]))
    workbook = view.say(Text("All years as an Excel workbook", "Alla år som Excel-arbetsbok"))
    table = maps.ranked_table(
        view,
        _CHART,
        Text("The places, ranked. Enter opens one.", "Områdena i rangordning. Enter öppnar ett av dem."),
        html.Span(csv, **controls.data(exhibit=_CHART)),
        controls.button(view, "Excel", "save-map", "quiet", title=workbook),
    )
    hint = Text("Click a place to open it under this scenario.", "Klicka på ett område för att öppna det i scenariot.")
    beside = [choices, table, controls.note(view, Text(f"{hint.en} {ESTIMATED.en}", f"{hint.sv} {ESTIMATED.sv}"))]
    return [_whose_map(view), maps.with_table(chart_slot(view, _CHART), beside, OPEN_PLACE)]


def _whose_map(view: View) -> Children:
    """Says what becomes of the projection on screen, unless it is Sweden's."""
    (en, sv) = view.baseline.title
    sweden = view.library[ROUND].title
    if scenario_of_map(view) is None:
        words = Text(
            f"You have {en} open, but the map is built on {sweden.en} and shows its main projection. "
            "Your settings are kept.",
            f"Du har {sv} framme, men kartan bygger på {sweden.sv} och visar dess huvudalternativ. "
            "Dina inställningar finns kvar.",
        )
        onward = Text(f"Go to {sweden.en} to move the sliders", f"Gå till {sweden.sv} för att dra i reglagen")
        link = controls.page_link(view.say(onward), place=ROUND)
        return html.P([view.say(words), " ", link], className="caveat without-sliders")
    if whole_of(view.baseline) and has_own_changes(view.scenario):
        words = Text(
            f"Here the sliders steer all of Sweden. Your changes for {en} alone are kept, but are not on the map.",
            f"Här styr reglagen hela Sverige. Dina ändringar för enbart {sv} finns kvar, men syns inte på kartan.",
        )
        return controls.note(view, words, "caveat")
    if whole_of(view.baseline):
        words = Text(
            f"Here the sliders steer all of Sweden, and not {en} alone.",
            f"Här styr reglagen hela Sverige, och inte bara {sv}.",
        )
        return controls.note(view, words, "lead")
    return None


def _places(view: View) -> Places:
    shown = _PLACES(view.options)
    return project_places(shown_on_map(view), counties=shown == "counties", within=shown if shown.isdigit() else None)


def _ages(view: View) -> People:
    if (key := _GROUP(view.options)) in _GROUPS:
        return _GROUPS[key].people[0]
    return people.own_ages(view.options, view.library[ROUND].open_age)


def _colouring(view: View) -> Colouring:
    key = _COLOUR(view.options)
    if key in _LEVELS:
        return _LEVELS[key]
    ages = _ages(view) if key in (_BY_AGE, _AGES_AGAINST_MAIN) else People()
    return Growth(ages, "main" if key in ("difference", _AGES_AGAINST_MAIN) else "base year")


def _chart(view: View, shown: Places) -> MapChart:
    chosen = view.library.place_of(view.scenario.baseline or "")
    return places_map(shown, _colouring(view), view.language, chosen.code if chosen else None)


def exhibits(view: View) -> Exhibits:
    by_age = _COLOUR(view.options) in (_BY_AGE, _AGES_AGAINST_MAIN)
    asks_for_ages = by_age and _GROUP(view.options) == people.OWN_RANGE
    return {_CHART: _chart(view, _places(view)), _BY_AGE: by_age, people.OWN_RANGE: asks_for_ages}


PAGE = Page(
    MAP_PAGE,
    "explore",
    Text("Map", "Karta"),
    None,
    layout,
    exhibits,
    charts={_CHART: "large"},
    toggles=[_BY_AGE, people.OWN_RANGE],
)
maps.connect_table(PAGE.key, _CHART)


@action(DOWNLOAD, Input("save-map", "n_clicks"))
def save_workbook(view: View) -> Json:
    with heavy_work():
        shown = _places(view)
        groups = {SUMMARY["population"].label: People()}
        groups |= {ages_text(ages): ages for ages in (_ages(view), *(group.people[0] for group in _GROUPS.values()))}
        sheets = {name: MapColumn("", persons(shown, ages), COUNT) for name, ages in groups.items()}
        sheets |= {level.label: MapColumn("", level.of(shown), level.format) for level in LEVELS.values()}
        content = map_workbook(attributed(_chart(view, shown)), view.year, sheets, link_to(view), [ESTIMATED, _ROUNDED])
    return saved("popproj-map.xlsx", content)

"""A municipality's districts: a ranked table with a map, one district in detail, and school areas."""

from dash import html

from popproj.baselines.districts.plan import has_programme_of
from popproj.charts.district_scene import DistrictScene
from popproj.charts.districts_map import Unit, districts_map
from popproj.charts.one_district import district_chart, district_pyramid
from popproj.charts.school_places import areas_chart
from popproj.errors import InputError
from popproj.model.indicators import People
from popproj.planning.district_groups import GROUPS, totals_of
from popproj.planning.district_misses import TESTED, miss_words
from popproj.reports.district_sheets import PUPILS_ARE
from popproj.reports.district_tables import age_groups_table, areas_table
from popproj.scenarios.budget_groups import group_name
from popproj.scenarios.measures import ages_text
from popproj.text import Text
from popproj.web import controls, district_files, maps, school_areas
from popproj.web.controls import columns, edit_button, note, row, section
from popproj.web.district_changes import RESTORE
from popproj.web.district_options import AHEAD, CHOSEN, FILE, PAGE_KEY, SHOWS_FILES
from popproj.web.edits import OPENING_EDITS
from popproj.web.options import Choice
from popproj.web.own_districts import EXAMPLES, is_held, last_year, scene_of
from popproj.web.page import Children, Exhibits, Page
from popproj.web.slots import EXPORTS, chart_slot, table_slot, text_slot, toggle_slot
from popproj.web.view import View

_MAP = "ranking"
_USUAL = (People(), People(1, 5), People(6, 15), People(16, 18), People(19, 64), People(65, 79), People(80))
_PEOPLE = {group_name(people).replace("+", "-"): people for people in (*_USUAL, *GROUPS)}
_AGES = Choice(
    "district-ages", Text("Age group", "Åldersgrupp"), {key: ages_text(people) for key, people in _PEOPLE.items()}
)
_UNIT = Choice(
    "district-change",
    Text("Change in", "Förändring i"),
    {"persons": Text("Persons", "Personer"), "percent": Text("Per cent", "Procent")},
)
OPENING_EDITS.update([AHEAD.key, FILE.key])  # The year control gets another end, and the map other outlines.
_PICK_A_PLACE = Text(
    "Districts lie in a municipality. Choose one at the top of the page.",
    "Delområden ligger i en kommun. Välj en högst upp på sidan.",
)


def layout(view: View) -> Children:
    if view.baseline.national:
        return _without_districts(view, [note(view, _PICK_A_PLACE, "answer")])
    if FILE.key not in view.options:
        return _without_districts(view, district_files.beginning(view))
    if not is_held(view) and view.options[FILE.key] not in EXAMPLES:
        return _without_districts(view, district_files.asking_for_file(view))
    try:
        shown = scene_of(view)
    except InputError as error:
        return _without_districts(view, district_files.refusal(view, error.text))
    assert shown is not None
    scene, shapes = shown
    return [
        toggle_slot(view, "closed", district_files.summary_line(view, scene.districts.figures)),
        toggle_slot(view, "files", district_files.panel(view, scene.districts.figures)),
        text_slot(view, "notes", "container"),
        _ranking(view, has_map=bool(shapes.rings)),
        _one_district(view, scene),
        _areas(view),
    ]


def _without_districts(view: View, content: list[Children]) -> Children:
    """The page's callback still needs its slots."""
    slots: list[Children] = [chart_slot(view, key) for key in PAGE.charts]
    slots += [*(text_slot(view, key) for key in PAGE.texts), *(toggle_slot(view, key) for key in PAGE.toggles)]
    return [*content, html.Div(slots, hidden=True, className="no-districts")]


def _ranking(view: View, *, has_map: bool) -> Children:
    ages = {key: _AGES.choices[key] for key in sorted(_PEOPLE, key=lambda key: _order(_PEOPLE[key]))}
    ahead = {key: AHEAD.choices[key] for key in sorted(AHEAD.choices, key=int)}
    years = controls.dropdown(view, controls.setting(AHEAD.key), AHEAD(view.options), ahead)
    choices = row(
        controls.select(view, _AGES, ages), controls.select(view, _UNIT), controls.field(view, AHEAD.label, years)
    )
    csv = html.Button("CSV", className="quiet", value="csv", title=view.say(EXPORTS["csv"]))
    label = Text(
        "The districts, ranked. Enter shows one below.", "Delområdena i rangordning. Enter visar ett nedanför."
    )
    table = maps.ranked_table(view, _MAP, label, html.Span(csv, **controls.data(exhibit=_MAP)))
    return maps.with_table(chart_slot(view, _MAP), [choices, table], CHOSEN.key, "" if has_map else "mapless")


def _order(people: People) -> tuple[int, int]:
    """By first age, and a wide group before those that it is made of."""
    return people.first_age, -(200 if people.last_age is None else people.last_age)


def _one_district(view: View, scene: DistrictScene) -> Children:
    options = [
        controls.findable(key, title, key) for key, title in zip(scene.districts.keys, scene.titles, strict=True)
    ]
    chooser = controls.searchable(view, controls.setting(CHOSEN.key), options=options, **view.values[CHOSEN.key])
    misses = [text_slot(view, "misses", "answer"), note(view, TESTED)]
    return html.Section(
        [
            row(controls.field(view, Text("One district", "Ett delområde"), chooser)),
            columns(chart_slot(view, "district"), chart_slot(view, "district-pyramid")),
            columns(
                table_slot(view, "district-ages"), section(view, Text("How sure is it?", "Hur säkert är det?"), *misses)
            ),
        ]
    )


def _areas(view: View) -> Children:
    how = Text(
        "Name an area, and list its districts by name or code with commas between, or paste a table.",
        "Namnge ett område och räkna upp dess delområden med namn eller kod och komma emellan, "
        "eller klistra in en tabell.",
    )
    return section(
        view,
        school_areas.TITLE,
        school_areas.grid(view),
        text_slot(view, "area-faults", "container", role="alert"),
        chart_slot(view, "school-areas"),
        table_slot(view, "pupils"),
        lead=f"{view.say(how)} {view.say(PUPILS_ARE)}",
    )


def _chosen(view: View, scene: DistrictScene) -> int:
    """Until one is chosen it is the largest today, which no slider changes."""
    key = view.options.get(CHOSEN.key)
    keys = scene.districts.keys
    return keys.index(key) if key in keys else int(totals_of(scene.districts)[0].argmax())


def _notes(view: View, scene: DistrictScene) -> Children:
    districts = scene.districts
    notes = note(view, "\n".join(map(view.say, districts.notes)), "caveat")
    if has_programme_of(districts.figures, view.scenario):
        return [notes]
    restore = Text("Make the plan's sum the programme again", "Gör planens summa till byggprogram igen")
    return [notes, row(edit_button(view, restore, {RESTORE: ""}))]


def exhibits(view: View) -> Exhibits:
    try:
        shown = None if view.baseline.national else scene_of(view)
    except InputError as error:
        view.notices += [error.text] * view.embedded  # A whole page has it in its layout.
        return {}
    if shown is None:
        return {}
    scene, shapes = shown
    district = _chosen(view, scene)
    people = _PEOPLE[_AGES(view.options)]
    unit: Unit = "percent" if _UNIT(view.options) == "percent" else "persons"
    view.values[CHOSEN.key] = {"value": scene.districts.keys[district]}
    return {
        "closed": not SHOWS_FILES(view.options),
        "files": SHOWS_FILES(view.options),
        "notes": _notes(view, scene),
        _MAP: districts_map(scene, shapes, people, unit, district),
        "district": district_chart(scene, district, people),
        "district-pyramid": district_pyramid(scene, district),
        "district-ages": age_groups_table(scene, district),
        "misses": view.say(miss_words(totals_of(scene.districts)[0, district])),
        "area-faults": school_areas.not_counted(view),
        "school-areas": areas_chart(scene),
        "pupils": areas_table(scene),
    }


PAGE = Page(
    PAGE_KEY,
    "plan",
    Text("Districts", "Delområden"),
    None,
    layout,
    exhibits,
    charts={_MAP: "large", "district": "medium", "district-pyramid": "medium", "school-areas": "medium"},
    texts=["notes", "district-ages", "misses", "area-faults", "pupils"],
    toggles=["closed", "files"],
    last_year=last_year,
)
maps.connect_table(PAGE.key, _MAP)

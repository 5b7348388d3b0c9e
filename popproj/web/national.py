"""The scenario for Sweden: the sliders steer it on the map, and a bundled place runs under it on the other pages."""

from collections.abc import Callable
from dataclasses import replace
from functools import wraps

from dash import html

from popproj.baselines.municipalities.all_places import project_places
from popproj.baselines.municipalities.figures import BASE_YEAR, ROUND
from popproj.baselines.places import BundledName, named_place
from popproj.scenarios.describe import national_changes
from popproj.scenarios.link import SWEDEN, parameters_of
from popproj.scenarios.losses import left_for_another
from popproj.scenarios.national import national_scenario, whole_of, with_national
from popproj.scenarios.scenario import Scenario
from popproj.text import Text
from popproj.web import controls
from popproj.web.edits import Draft, Edit, view_edit
from popproj.web.library import Library
from popproj.web.link import joined, split
from popproj.web.page import Children
from popproj.web.view import FIRST_PAGE, View

MAP_PAGE, OPEN_PLACE = "map", "open-place"
_OF_ONE_PLACE = ("goal-population", "above", "refine")
"""Options that mean nothing for another place."""
_Handler = Callable[[View, Edit], None]


def scenario_of_map(view: View) -> Scenario | None:
    """The user's scenario for Sweden, or None if the projection on screen is not one that the map is built on."""
    if view.scenario.baseline == ROUND:
        return view.scenario
    return national_scenario(view.scenario).changed(baseline=ROUND) if whole_of(view.baseline) else None


def shown_on_map(view: View) -> Scenario:
    """The user's scenario for Sweden, or else the main projection up to the view's last year."""
    return scenario_of_map(view) or Scenario(baseline=ROUND, until=max(view.years[-1], BASE_YEAR + 1))


def bare_map(view: View) -> View | None:
    """The view of a map without the changes and files that only the place on screen has."""
    if view.page != MAP_PAGE or view.scenario.baseline == ROUND:
        return None
    national = shown_on_map(view)
    if whole_of(view.baseline):
        return replace(view, scenario=Scenario(baseline=view.scenario.baseline, until=national.until, sweden=national))
    return replace(view, scenario=national, year=view.year and max(view.year, BASE_YEAR))


def steered(view: View) -> View:
    """The view that the sliders belong to. On a place's map it is Sweden's, so the place's own changes are left be."""
    if view.page == MAP_PAGE and whole_of(view.baseline):
        return replace(view, scenario=national_scenario(view.scenario).changed(baseline=ROUND), kept=[])
    return view


def of_sliders(handle: _Handler) -> _Handler:
    """Makes an edit in the view that the sliders belong to."""

    @wraps(handle)
    def in_steered_view(view: View, edit: Edit) -> None:
        national = steered(view)
        handle(national, edit)
        if national is not view:
            view.scenario = with_national(view.scenario, national.scenario)
            # Run here, it is kept for the map. Reading the link would run all places too, but keep less of it.
            project_places(national.scenario)

    return in_steered_view


def banner(view: View) -> Children:
    """Says which of Sweden's assumptions the place on screen runs under. They change only with a new layout."""
    if view.page == MAP_PAGE or not view.scenario.sweden:
        return None
    changes = [
        f"{setting}: {value}" for setting, value in national_changes(view.baseline, view.scenario, view.language)
    ]
    return html.P(
        [
            html.B(view.say(Text("Under your scenario for all of Sweden.", "I ditt scenario för hela Sverige."))),
            f" {' · '.join(changes)}. ",
            controls.page_link(view.say(Text("Back to the map", "Tillbaka till kartan")), page=MAP_PAGE),
            controls.edit_button(view, Text("Drop the scenario", "Ta bort scenariot"), {"drop-sweden": ""}, "quiet"),
        ],
        id="under-sweden",
    )


@view_edit("drop-sweden", opens=True)
def drop_national_scenario(view: View, _edit: Edit) -> None:
    view.scenario = view.scenario.changed(sweden=None)


@view_edit(OPEN_PLACE, opens=True)
def open_place(view: View, edit: Edit) -> None:
    _go_to(view, str(BundledName(named_place(edit.text))))
    view.page = FIRST_PAGE


def is_bundled(library: Library, name: str) -> bool:
    """Whether a name in a link is that of a place which can follow a scenario for Sweden."""
    place = library.place_of(name)
    return place is not None and library.find(name) == str(BundledName(place))


def moved(draft: Draft, name: str) -> dict[str, str] | None:
    """The link after a choice in the list of places, if the scenario for Sweden is what goes along.

    That is so on the map, which must stay as it is, and when a place that runs under one is left for Sweden itself.
    """
    library = draft.library
    parameters = draft.parameters
    names = [parameters.get("baseline", library.default), name]
    is_on_map = parameters.get("page") == MAP_PAGE
    goes_up = name == ROUND and any(key.startswith(SWEDEN) for key in parameters)
    if not ((is_on_map or goes_up) and all(each == ROUND or is_bundled(library, each) for each in names)):
        return None
    # The kept scenarios are not read, since their baselines need not be at hand.
    (own, *kept), settings = split(parameters)
    view = draft.view(own)
    _go_to(view, library.find(name) or name)
    return joined([parameters_of(view.scenario), *kept], settings | dict.fromkeys(_OF_ONE_PLACE, ""))


def _go_to(view: View, name: str) -> None:
    """To Sweden or a bundled place, with the figures that it has on the map. Another place's changes stay behind."""
    before = view.scenario
    national = scenario_of_map(view)
    if name == before.baseline:
        return
    shared = {"baseline": name, "services": before.for_another_area().services, "groups": before.groups}
    if national is None:
        after = Scenario(**shared)
        view.year = None
    elif name == ROUND:
        after = national.changed(**shared)
    else:
        after = Scenario(**shared, name=national.name, until=national.until, sweden=national)
    if before.baseline == ROUND:
        own = Scenario(services=before.services)
    else:
        own = with_national(before, Scenario()) if national else before
    view.notices += left_for_another(own, Scenario(**shared))
    view.scenario = after
    view.options = {key: text for key, text in view.options.items() if key not in _OF_ONE_PLACE}

"""The searchable list of places and projections in the header."""

from functools import cache

from dash import Input, dcc

from popproj.baselines.catalogue import round_names
from popproj.baselines.places import AreaName, parse_area_name, places
from popproj.model.baseline import Baseline
from popproj.text import Language, Text
from popproj.web import controls
from popproj.web.view import FIRST_PAGE, View
from popproj.web.wiring import HERE, Json, acting, callback, navigate

_OWN_FILES = "~"
_KINDS = {"municipality": Text("municipality", "kommun"), "county": Text("county", "län")}


def _label(baseline: Baseline, language: Language) -> str:
    region, title = baseline.region(language), baseline.title(language)
    return title if region in title else f"{region} · {title}"


@cache
def _places(language: Language) -> list[Json]:
    by_name = sorted(places(), key=lambda place: (place.kind == "county", place.name.replace("Ä", "Æ")))
    return [
        controls.findable(str(AreaName(place)), place.name, place.code, _KINDS[place.kind](language))
        for place in by_name
    ]


def picker(view: View, chosen: str | None = None) -> dcc.Dropdown:
    """`chosen` is for a place that is still being fetched."""
    library, language, value = view.library, view.language, chosen or view.scenario.baseline or ""
    served = [controls.findable(name, _label(baseline, language)) for name, baseline in library.served.items()]
    own = [
        controls.findable(name, view.say(Text(*held.title)) + view.say(Text(" (your file)", " (din fil)")))
        for name, held in library.held.items()
    ]
    upload = controls.findable(_OWN_FILES, view.say(Text("Your own files…", "Egna filer …")))
    area = parse_area_name(value)
    fetched = [controls.findable(value, f"{area.place.name} {area.base_year}")] if area and area.base_year else []
    options = [served[0], upload, *fetched, *own, *served[1:], *_places(language)]
    return controls.searchable(view, "place", value, options)


@callback(Input("place", "value"), HERE, prevent_initial_call=True)
def pick(name: str, here: Json) -> None:
    view = acting(here, unloaded_too=True)
    if name == _OWN_FILES:
        navigate(view, "again", page="own-area", baseline=view.scenario.baseline or "")
    else:
        go_to(view, name)


def go_to(view: View, name: str, keep: Json | None = None) -> None:
    """The scenario goes along, as far as it makes sense there. The page that opens repairs the rest, and says so."""
    if view.scenario.steers("migration") and not (view.baseline.national and name in round_names()):
        view.scenario = view.scenario.without("migration")
        view.notices.append(
            Text(
                "Net migration was reset, as it counted persons in another area.",
                "Flyttnettot återställdes, eftersom det avsåg personer i ett annat område.",
            )
        )
    if name != view.scenario.baseline and (elsewhere := view.scenario.for_another_area()) != view.scenario:
        view.scenario = elsewhere
        view.notices.append(
            Text(
                "Your dwellings, places and users were left behind, as they belong to another projection. "
                "The browser's Back button returns to them.",
                "Dina bostäder, platser och brukare följde inte med, eftersom de hör till en annan framskrivning. "
                "Webbläsarens bakåtknapp tar dig tillbaka till dem.",
            )
        )
    view.year, view.page = None, FIRST_PAGE if view.page == "own-area" else view.page
    navigate(view, "again", keep, baseline=name)

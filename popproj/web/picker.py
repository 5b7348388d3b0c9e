"""The searchable list of places and projections in the header."""

from functools import cache

from dash import dcc

from popproj.baselines.catalogue import round_names
from popproj.baselines.municipalities.figures import FULLER
from popproj.baselines.places import BundledName, Place, places
from popproj.model.baseline import Baseline
from popproj.scenarios.losses import left_behind, without_sweden
from popproj.text import Language, Text
from popproj.web import controls, national
from popproj.web.edits import Draft, Edit, link_edit
from popproj.web.link import joined, split
from popproj.web.options import REFINE
from popproj.web.view import View
from popproj.web.wiring import Json

_OWN_FILES = "~"
_OWN = Text(" (own)", " (egen)")
_YOUR_FILE = Text(" (your file)", " (din fil)")
_KINDS = {"municipality": "municipality kommun stad", "county": "county län lan region"}


def _label(baseline: Baseline, language: Language) -> str:
    region = baseline.region(language)
    title = baseline.title(language)
    return title if region in title else f"{region} · {title}"


@cache
def _places() -> dict[Place, Json]:
    """Each is found as its council writes it too, such as "Göteborgs stad" and "Region Skåne"."""
    by_name = sorted(places(), key=lambda place: (place.kind == "county", place.name.replace("Ä", "Æ")))
    options = {}
    for place in by_name:
        genitive = f"{place.name}s" if place.kind == "municipality" else ""
        words = (genitive, place.code, _KINDS[place.kind], *place.aliases)
        options[place] = controls.findable(str(BundledName(place)), place.name, *words)
    return options


def picker(view: View, chosen: str | None = None) -> dcc.Dropdown:
    """`chosen` is for a place that is still being fetched."""
    library = view.library
    language = view.language
    value = chosen or view.scenario.baseline or ""
    served = [
        controls.findable(name, _label(baseline, language))
        for name, baseline in library.served.items()
        if name not in FULLER.values()
    ]
    own = [
        controls.findable(name, view.say(library.title(name)).replace(view.say(_OWN), "") + view.say(_YOUR_FILE))
        for name in library.held
    ]
    upload = controls.findable(_OWN_FILES, view.say(Text("Your own files…", "Egna filer …")))
    # A place is listed once, so its entry stands for whichever of its projections is on screen.
    shown = library.place_of(value)
    listed = [option | {"value": value} if place == shown else option for place, option in _places().items()]
    options = [served[0], upload, *own, *served[1:], *listed]
    return controls.searchable(view, controls.setting("place"), value, options)


@link_edit("place")
def go_to(draft: Draft, edit: Edit) -> None:
    if edit.text == _OWN_FILES:
        draft.parameters["page"] = "own-area"
        return
    if draft.parameters.get("page") == "own-area":
        del draft.parameters["page"]
    _move(draft, edit.text)


def _move(draft: Draft, name: str) -> None:
    """The scenario goes along, as far as it makes sense there. The page that opens repairs the rest, and says so."""
    draft.parameters.pop(REFINE.key, None)
    (own, *kept), settings = split(draft.parameters)
    if name != (left := own.get("baseline", draft.library.default)):
        if moved := national.moved(draft, name):
            draft.parameters = moved
            return
        if not national.is_bundled(draft.library, name):
            own, notices = without_sweden(own)
            draft.notices += notices
        if (place := draft.library.place_of(name)) and place == draft.library.place_of(left):
            draft.parameters = joined([own | {"baseline": name}, *kept], settings)
            return
        same_people = {left, name} <= set(round_names())
        own, notices = left_behind(own, same_people=same_people)
        draft.notices += notices
        settings |= dict.fromkeys(("year",) if same_people else ("year", "goal-population", "above"), "")
    draft.parameters = joined([own | {"baseline": name}, *kept], settings)


@link_edit("without")
def go_without(draft: Draft, edit: Edit) -> None:
    """Takes a baseline that cannot be had out of the link, with the kept scenarios that were made on it."""
    (own, *kept), settings = split(draft.parameters)
    staying = [str(number) for number, each in enumerate(kept, 1) if each.get("baseline") != edit.text]
    reference = settings.get("reference")
    settings["reference"] = str(staying.index(reference) + 1) if reference in staying else ""
    draft.parameters = joined([own, *(kept[int(number) - 1] for number in staying)], settings)
    if len(staying) < len(kept):
        draft.notices.append(
            Text(
                "The kept scenarios of that projection were left out.",
                "De sparade scenarierna för den framskrivningen togs bort.",
            )
        )
    if own.get("baseline") == edit.text:
        _move(draft, draft.library.default)

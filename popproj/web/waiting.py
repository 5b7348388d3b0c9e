"""A link whose baseline is not at hand: an area that is being read from SCB, or a file that the user must supply."""

from dash import Input, Output, State, dcc, html, no_update

from popproj.baselines.places import BundledName, parse_area_name
from popproj.baselines.register_areas import Status
from popproj.text import Text
from popproj.web import controls
from popproj.web.controls import page_link
from popproj.web.edits import Draft, setting
from popproj.web.library import open_own
from popproj.web.link import baselines_in, missing_file
from popproj.web.page import Children
from popproj.web.refining import USE_BUNDLED
from popproj.web.view import View
from popproj.web.wiring import CHANGE, LINK, Json, callback, change, draft_in, running, uploaded

ANOTHER_FILE = Text(
    "This is not the very file that the link was made with, so the figures may differ from the sender's.",
    "Det här är inte exakt den fil som länken gjordes med, så talen kan skilja sig från avsändarens.",
)
_WITHOUT = Text("Go on without it", "Fortsätt utan den")


def awaited(draft: Draft) -> tuple[str, Children] | None:
    """The first baseline that is not at hand, and what is shown meanwhile. Each area gets its base year in the link."""
    if missing := missing_file(draft.parameters, draft.library):
        return missing, _asking_for(draft.stand_in(), missing)
    for key, name in baselines_in(draft.parameters).items():
        if name not in draft.library.served and (area := parse_area_name(name)):
            status = draft.library.register.start(name)
            if status.state != "ready":
                return name, _fetching(draft, name, status)
            draft.parameters[key] = status.name
            draft.notices += [status.message] * status.stale
            # A whole page has a lasting note on the place on screen, but an embed and a kept scenario have none.
            if draft.embedded or key != "baseline":
                draft.notices += [Text(*(f"{area.place.name}: {words}" for words in gap)) for gap in status.missing]
    return None


def missing_tables(view: View) -> Children:
    """Says which of SCB's tables the place on screen is projected without."""
    name = view.scenario.baseline
    if not name or name in view.library.served or not parse_area_name(name):
        return None
    missing = view.library.register.status(name).missing
    return html.P("\n".join(map(view.say, missing)), id="missing-tables", className="caveat") if missing else None


def _fetching(draft: Draft, name: str, status: Status) -> Children:
    area = parse_area_name(name)
    return [
        html.H1(area.place.name if area else ""),
        html.Div(_progress(draft, name, status), id="progress", role="status"),
        dcc.Interval("polling", 500, max_intervals=int(status.is_running)),
        dcc.Store("awaited", data=name),
    ]


def _progress(draft: Draft, name: str, status: Status) -> Children:
    view = draft.stand_in()
    if status.is_running:
        bar = html.Progress(value=str(status.fraction), max=1, **controls.aria(label=view.say(status.message)))
        return [bar, controls.note(view, status.message)]
    again = page_link(view.say(Text("Try again", "Försök igen")), "plain", set="")
    if draft.parameters.get("baseline") != name:
        cause = Text("One of the kept scenarios is for this place.", "Ett av de sparade scenarierna gäller området.")
        onward = page_link(view.say(_WITHOUT), "primary", without=name)
        return [
            controls.note(view, status.message, "caveat"),
            controls.note(view, cause, ""),
            controls.row(onward, again),
        ]
    place = view.library.place_of(name)
    assert place is not None
    offer = Text(
        "popproj's built-in figures for the place work without SCB, but they give a somewhat different projection.",
        "popprojs inbyggda uppgifter om området fungerar utan SCB, men de ger en något annan framskrivning.",
    )
    bundled = page_link(view.say(USE_BUNDLED), "primary", place=str(BundledName(place)))
    upload = view.say(Text("Upload your own files", "Ladda upp egna filer"))
    return [
        controls.note(view, status.message, "caveat"),
        controls.note(view, offer, ""),
        controls.row(bundled, page_link(upload, "plain", without=name, page="own-area"), again),
    ]


@callback(
    [Output("progress", "children"), Output("polling", "max_intervals"), CHANGE],
    Input("polling", "n_intervals"),
    [State("awaited", "data"), LINK],
)
def poll(ticks: int, name: str, link: list[Json]) -> tuple[Children, int, Children]:
    """Each reply allows one more tick, so no request outdates the one before it."""
    draft = draft_in(link)
    status = draft.library.register.status(name)
    if status.state in ("ready", "absent"):
        return no_update, ticks, change(draft.stand_in(), {"set": ""})
    return _progress(draft, name, status), ticks + status.is_running, no_update


def _asking_for(view: View, name: str) -> Children:
    shown = name.partition("~")[0][:60]
    explanation = Text(
        f"It was made with someone's own projection, “{shown}”. The server stores no such files. "
        "Ask the sender for the file, and open it here.",
        f"Den gjordes med någons egen framskrivning, ”{shown}”. Servern sparar inga sådana filer. "
        "Be avsändaren om filen och öppna den här.",
    )
    return [
        html.H1(view.say(Text("This link needs a file", "Länken behöver en fil"))),
        controls.note(view, explanation, "lead"),
        controls.row(
            controls.upload(view, Text("Open the file", "Öppna filen"), "supply-file", "primary"),
            controls.edit_button(view, _WITHOUT, {"without": name}),
        ),
    ]


@callback(CHANGE, Input("supply-file", "contents"), LINK, running=running("supply-file"))
def supply(contents: str, link: list[Json]) -> Json:
    draft = draft_in(link)
    file = open_own(uploaded(contents))
    missing = missing_file(draft.parameters, draft.library)
    keys = [key for key, name in baselines_in(draft.parameters).items() if name == missing]
    return change(
        draft.stand_in(), setting(dict.fromkeys(keys, file.name)), [ANOTHER_FILE] * (file.name != missing), file
    )

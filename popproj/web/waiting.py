"""A link whose baseline is not at hand: an area that is being read from SCB, or a file that the user must supply."""

from dash import Input, Output, State, dcc, html, no_update

from popproj.baselines.places import parse_area_name
from popproj.baselines.register import Status
from popproj.text import Text
from popproj.web import controls
from popproj.web.library import Library, open_own
from popproj.web.link import baselines_in, parameters_in
from popproj.web.page import Children
from popproj.web.view import View
from popproj.web.wiring import HERE, Json, callback, change_link, read_visit, stand_in, to_keep, uploaded


def missing_file(parameters: dict[str, str], library: Library) -> str | None:
    """One of the user's own baselines that the link names and the browser does not hold."""
    return next((name for name in baselines_in(parameters).values() if "~" in name and not library.find(name)), None)


def with_areas(parameters: dict[str, str], library: Library, notices: list[Text]) -> tuple[str, Status] | None:
    """Names each area with its base year, and starts to fetch the first that is not at hand, which it gives."""
    for key, name in baselines_in(parameters).items():
        if name not in library.served and parse_area_name(name):
            status = library.register.start(name)
            if status.state != "ready":
                return name, status
            parameters[key] = status.name
            notices += [status.message] * status.stale
    return None


def fetching(view: View, name: str, status: Status) -> Children:
    area = parse_area_name(name)
    return [
        html.H1(area.place.name if area else ""),
        html.Div(_progress(view, name, status), id="progress", role="status"),
        dcc.Interval("polling", 500, disabled=status.state == "failed"),
        dcc.Store("awaited", data=name),
    ]


def _progress(view: View, name: str, status: Status) -> Children:
    if status.state != "failed":
        bar = html.Progress(value=str(status.fraction), max=1, **controls.aria(label=view.say(status.message)))
        return [bar, controls.note(view, status.message)]
    area, served = parse_area_name(name), view.library.served.items()
    bundled = [
        controls.page_link(view, Text(f"Open {each.title.en}", f"Öppna {each.title.sv}"), "plain", baseline=key)
        for key, each in served
        if area and each.region.sv == area.place.name
    ]
    offer = Text(
        "You can still project it from files that you download from SCB's statistical database.",
        "Du kan ändå göra en framskrivning med filer som du hämtar i SCB:s statistikdatabas.",
    )
    upload = controls.page_link(
        view,
        Text("Upload your own files", "Ladda upp egna filer"),
        "primary",
        baseline=view.library.default,
        page="own-area",
    )
    again = controls.page_link(view, Text("Try again", "Försök igen"), "plain", baseline=name)
    return [
        controls.note(view, status.message, "caveat"),
        controls.note(view, offer, ""),
        controls.row(upload, *bundled, again),
    ]


@callback(
    Output("progress", "children"),
    Output("polling", "disabled"),
    Input("polling", "n_intervals"),
    State("awaited", "data"),
    HERE,
    prevent_initial_call=True,
)
def poll(_ticks: int, name: str, here: Json) -> tuple[Children, bool]:
    view = stand_in(here)
    status = view.library.register.status(name)
    if status.state in ("ready", "absent"):
        change_link({}, "again")
        return no_update, True
    return _progress(view, name, status), status.state == "failed"


def asking_for(view: View, name: str) -> Children:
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
            controls.button(view, Text("Go on without it", "Fortsätt utan den"), "without-file"),
        ),
    ]


@callback(Input("supply-file", "contents"), Input("without-file", "n_clicks"), HERE, prevent_initial_call=True)
def supply(contents: str | None, without: int | None, here: Json) -> None:
    visit, library = read_visit(here)
    parameters = parameters_in(visit.query)
    missing = missing_file(parameters, library)
    keys = [key for key, name in baselines_in(parameters).items() if name == missing]
    if without:
        change_link(dict.fromkeys(keys, library.default))
    elif contents:
        file = open_own(uploaded(contents))
        another = Text(
            "This is not the very file that the link was made with, so the figures may differ from the sender's.",
            "Det här är inte exakt den fil som länken gjordes med, så talen kan skilja sig från avsändarens.",
        )
        notices = [stand_in(here).say(another)] * (file.name != missing)
        change_link(dict.fromkeys(keys, file.name), "again", notices=notices, keep=to_keep(file))

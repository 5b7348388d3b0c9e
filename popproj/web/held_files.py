"""Uploaded tables. The browser keeps them over a reload (`assets/files.js`), and sends them with what needs them."""

import hashlib

from dash import ALL, MATCH, Input, Output, State, dcc, html
from pydantic import Base64Bytes, BaseModel, Field, TypeAdapter

from popproj.baselines import area
from popproj.baselines.area.assembling import MOST_FILES
from popproj.baselines.area.kinds import LABELS
from popproj.baselines.forecast import read_forecast
from popproj.errors import InputError
from popproj.intake import UPLOAD_LIMITS, ReadOptions
from popproj.scenarios.cache import Cache
from popproj.text import Text
from popproj.web import controls
from popproj.web.page import Children
from popproj.web.view import View, heavy_work
from popproj.web.wiring import in_browser


class HeldFile(BaseModel):
    kind: str
    name: str = Field(max_length=300)
    content: Base64Bytes
    answers: list[tuple[str, str]] = Field([], max_length=20)
    """What the user has answered when the reader had to ask, as (option, value)."""

    @property
    def options(self) -> ReadOptions:
        options = ReadOptions()
        for option, value in self.answers:
            options = options.given(option, value)
        return options


FORECAST = "forecast"
"""The kind of a file that is read for its years to come."""
MEND_FIRST = Text("Settle or remove the marked files first.", "Åtgärda eller ta bort de markerade filerna först.")
_MOST_CELLS = 4_000_000
"""No further file is read beyond this, since zipped files would let one request hold any number of large tables."""
_FILES = TypeAdapter(list[HeldFile])
_read: Cache[area.AreaFile] = Cache(
    32 * 2**20, lambda file: 10_000 + 20 * (len(file.table.cells) + len(file.table.missing))
)


def held(sent: object) -> list[HeldFile]:
    """To be called once in a request, since it frees the files' text, which is larger than the files."""
    files = _FILES.validate_python(sent or [])
    if isinstance(sent, list):
        sent.clear()
    return files


def shelf(name: str) -> dcc.Store:
    """Holds the files that are uploaded to it."""
    return dcc.Store({"shelf": name})


def upload_to(view: View, name: str, kind: str, label: Text, look: str = "plain") -> dcc.Upload:
    return controls.upload(view, label, {"shelf": name, "upload": kind}, look, multiple=True)


def file_row(view: View, name: str, file: HeldFile, error: InputError | None = None) -> html.Li:
    """A file with its error, if it has one, and a control for the choice that would settle it."""
    which = f"{file.kind}/{file.name}"
    remove = controls.button(view, Text("Remove", "Ta bort"), {"shelf": name, "remove": which}, "quiet")
    parts: list[Children] = [
        html.Div([html.Span([html.B(file.name), _slot_of(view, file)]), remove], className="spread")
    ]
    if error:
        parts.append(html.P(view.say(error.text), className="caveat", role="alert"))
    if error and (remedy := error.remedy):
        identity = {"shelf": name, "answer": which, "option": remedy.option}
        choose = controls.dropdown(view, identity, None, remedy.choices, placeholder=view.say(controls.CHOOSE))
        answer = choose if remedy.choices else dcc.Input("", id=identity, debounce=True)
        parts.append(controls.field(view, remedy.question, answer))
    return html.Li(parts)


def _slot_of(view: View, file: HeldFile) -> str:
    return "".join(f" · {view.say(label)}" for kind, (label, _) in LABELS.items() if kind == file.kind)


def area_files(view: View, shelved: object) -> list[area.AreaFile]:
    rows, files = read_shelf(view, "", shelved)
    if len(files) < len(rows):
        raise InputError(*MEND_FIRST)
    return files


def _area_file(file: HeldFile) -> area.AreaFile:
    def read() -> area.AreaFile:
        with heavy_work():
            if file.kind == FORECAST:
                return read_forecast(file.content, file.name, UPLOAD_LIMITS, file.options)
            return area.read_file(kind, file.content, file.name, UPLOAD_LIMITS, file.options)

    kind: area.Kind = next((kind for kind in area.KINDS if kind == file.kind), "population")
    return _read.get((file.kind, file.name, file.options, hashlib.sha256(file.content).digest()), read)


def read_shelf(view: View, name: str, shelved: object) -> tuple[list[html.Li], list[area.AreaFile]]:
    """A row for each of an area's files, and those that could be read."""
    rows: list[html.Li] = []
    files: list[area.AreaFile] = []
    for file in held(shelved):
        try:
            if len(rows) >= MOST_FILES or sum(len(each.table.cells) for each in files) >= _MOST_CELLS:
                raise InputError(
                    "The files before this one are all that can be read at once. Remove some of them.",
                    "Filerna före den här är allt som går att läsa på en gång. Ta bort några av dem.",
                )
            files.append(_area_file(file))
            rows.append(file_row(view, name, file))
        except InputError as error:
            rows.append(file_row(view, name, file, error))
    return rows, files


in_browser(
    "shelve",
    Output({"shelf": MATCH}, "data"),
    Input({"shelf": MATCH, "upload": ALL}, "contents"),
    Input({"shelf": MATCH, "remove": ALL}, "n_clicks"),
    Input({"shelf": MATCH, "answer": ALL, "option": ALL}, "value"),
    State({"shelf": MATCH, "upload": ALL}, "filename"),
    State({"shelf": MATCH}, "data"),
    initial=True,
)

"""The actions that add a file to the districts, take one away, or save them all as one."""

import base64
from functools import partial

from dash import Input, Output, State, dcc, html, no_update

from popproj.baselines.districts.figures import DistrictFigures, Subject, read_districts, write_districts
from popproj.baselines.districts.files import SUBJECTS, checked, is_saved, with_file, without
from popproj.baselines.districts.plan import with_plan
from popproj.errors import InputError
from popproj.intake import UPLOAD_LIMITS
from popproj.intake.plans.lines import pasted_lines
from popproj.text import Text
from popproj.web import controls
from popproj.web.district_changes import adopted
from popproj.web.district_options import AREAS, CHOSEN, FILE, SHOWS_FILES, areas_in, areas_text
from popproj.web.exports import SAVE_DISTRICTS, saved
from popproj.web.held_files import HeldFile
from popproj.web.own_districts import file_of, named_file
from popproj.web.page import Children
from popproj.web.view import View, heavy_work
from popproj.web.waiting import ANOTHER_FILE
from popproj.web.wiring import (
    CHANGE,
    DOWNLOAD,
    LINK,
    Json,
    action,
    callback,
    change,
    running,
    uploaded,
    view_for_action,
)

ADD = {subject: f"add-district-{subject}" for subject in SUBJECTS}
REMOVE = {subject: f"remove-district-{subject}" for subject in SUBJECTS if subject != "population"}
PASTED, USE_PASTED, SUPPLY = "pasted-plan", "use-pasted-plan", "supply-districts"
SAVE = "save-these-districts"
_TROUBLE, _PENDING, _ANSWER = "district-trouble", "district-pending", "district-answer"
_ALL = (*ADD.values(), *REMOVE.values(), USE_PASTED)
"""Each of these starts from the link's districts, so two at once would undo each other."""
_READING = [CHANGE, Output(_TROUBLE, "children", allow_duplicate=True), Output(_PENDING, "data", allow_duplicate=True)]


def trouble_slot() -> list[Children]:
    """Where a file that was refused is told of, and kept while the reader has a question on it."""
    return [html.Div(id=_TROUBLE, role="alert"), dcc.Store(_PENDING, data=None)]


def _figures(view: View) -> DistrictFigures:
    if file := named_file(view):
        return file.figures
    raise InputError("Add the districts' population first.", "Lägg först till delområdenas folkmängd.")


def with_upload(view: View, file: HeldFile) -> Json:
    """What to give to `CHANGE`. A saved file replaces everything, and so does a population after the example."""
    subject: Subject = next((subject for subject in SUBJECTS if subject == file.kind), "population")
    earlier = held.figures if (held := named_file(view)) else None
    with heavy_work():
        figures = with_file(earlier, subject, file.content, file.name, view.baseline, UPLOAD_LIMITS, file.options)
        is_whole = subject == "population" and is_saved(file.content)
        settings = {SHOWS_FILES.key: "" if is_whole else "1"}
        if is_whole or (earlier and earlier.made_up and not figures.made_up):
            settings |= {AREAS.key: areas_text(figures.areas), CHOSEN.key: ""}
        return adopted(view, figures, settings)


def _read(view: View, file: HeldFile) -> list[Children]:
    """The values of `_READING`."""
    try:
        return [with_upload(view, file), [], None]
    except InputError as error:
        told: list[Children] = [controls.note(view, error.text, "caveat")]
        if not (remedy := error.remedy):
            return [no_update, told, None]
        choose = controls.dropdown(view, _ANSWER, None, remedy.choices, placeholder=view.say(controls.CHOOSE))
        answer = choose if remedy.choices else dcc.Input("", id=_ANSWER, debounce=True)
        pending = {"file": file.model_dump(mode="json"), "option": remedy.option}
        return [no_update, [*told, controls.row(controls.field(view, remedy.question, answer))], pending]


def _add(subject: Subject, contents: str, link: list[Json], name: str | None) -> list[Children]:
    view = view_for_action(contents, link, None)
    file = HeldFile(kind=subject, name=(name or subject)[:100], content=base64.b64encode(uploaded(contents)))
    return [*_read(view, file), None]


@callback(_READING, Input(_ANSWER, "value"), LINK, State(_PENDING, "data"), running=running(*_ALL))
def answer(value: str, link: list[Json], pending: Json) -> list[Children]:
    view = view_for_action(value and pending, link, None)
    file = HeldFile.model_validate(pending["file"])
    file.answers.append((pending["option"], value))
    return _read(view, file)


def _remove(subject: Subject, view: View) -> Json:
    with heavy_work():
        return adopted(view, without(_figures(view), subject), {})


for _subject, _upload in ADD.items():
    callback(
        [*_READING, Output(_upload, "contents")],  # Emptied, it takes the same file again.
        *(Input(_upload, "contents"), LINK, State(_upload, "filename")),
        running=running(*_ALL),
    )(partial(_add, _subject))
for _subject, _button in REMOVE.items():
    action(CHANGE, Input(_button, "n_clicks"), disabling=_ALL)(partial(_remove, _subject))


@action(CHANGE, Input(USE_PASTED, "n_clicks"), State(PASTED, "value"), disabling=_ALL)
def use_pasted_plan(view: View, text: str | None) -> Json:
    if not text or not text.strip():
        raise InputError("Paste the projects in the box first.", "Klistra först in projekten i rutan.")
    name = view.say(Text("Pasted text", "Inklistrad text"))
    with heavy_work():
        return adopted(view, with_plan(_figures(view), pasted_lines(text), name, view.baseline.base_year), {})


@action(CHANGE, Input(SUPPLY, "contents"))
def supply(view: View, content: bytes) -> Json:
    """The link's own school areas and programme stay, since they may be newer than the file's."""
    with heavy_work():
        figures = checked(read_districts(content), view.baseline)
        if (file := file_of(figures)).name == view.options.get(FILE.key):
            return change(view, {"set": ""}, keep=file)
        areas = view.options.get(AREAS.key) or areas_text(figures.areas)
        return adopted(view, figures, {AREAS.key: areas}, [ANOTHER_FILE])


@action(DOWNLOAD, Input(SAVE, "n_clicks"))
@action(DOWNLOAD, Input(SAVE_DISTRICTS, "n_clicks"))
def save(view: View) -> Json:
    figures = _figures(view)
    return saved(
        f"popproj-{file_of(figures).stem}.json.gz", write_districts(figures.changed(areas=areas_in(view.options)))
    )

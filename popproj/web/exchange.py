"""One request and its reply: a link and some edits in, the new link and the page out."""

import base64
import copy
from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import Base64Bytes, BaseModel, ConfigDict, Field, StringConstraints, ValidationError, field_validator

from popproj.errors import InputError
from popproj.model.baseline import Baseline
from popproj.scenarios.link import query_of
from popproj.text import Language, Text
from popproj.web import frame, missing_file
from popproj.web.actions import ACTIONS
from popproj.web.elements import as_json, joined
from popproj.web.library import FileNeededError, Library
from popproj.web.link import LONGEST_LINK, Reader, language_in, missing_files, parameters_in, query_for
from popproj.web.options import BANDS, EMBEDDED_CHART
from popproj.web.pages import PAGES
from popproj.web.view import File, View

MOST_NOTICES = 8
_Short = Annotated[str, StringConstraints(max_length=300)]
_OPTIONS = {o.key: o for o in (BANDS, EMBEDDED_CHART, *(o for page in PAGES.values() for o in page.options))}
_READER = Reader(PAGES, _OPTIONS)
_ACTIONS = ACTIONS | {name: action for page in PAGES.values() for name, action in page.actions.items()}


class _Model(BaseModel):
    model_config = ConfigDict(extra="forbid")


class _Upload(_Model):
    name: _Short
    content: Base64Bytes


class _Own(_Model):
    digest: _Short
    title: tuple[_Short, _Short]
    content: Base64Bytes | None = None


class Request(_Model):
    number: int = Field(0, ge=0, le=2**50)
    """Sent back, so that the browser can tell which request a reply answers."""
    link: str = ""
    edits: list[tuple[_Short, Annotated[str, StringConstraints(max_length=LONGEST_LINK)]]] = Field([], max_length=30)
    language: Language = "en"
    address: Annotated[str, StringConstraints(max_length=500, pattern=r"^(https?://[!-~]+)?$")] = ""
    embedded: bool = False
    own: dict[_Short, _Own] = Field({}, max_length=100)
    upload: _Upload | None = None
    held: dict[_Short, _Upload] = Field({}, max_length=8)

    @field_validator("edits")
    @classmethod
    def _one_action(cls, edits: list[tuple[str, str]]) -> list[tuple[str, str]]:
        if sum(key.startswith("do:") for key, _ in edits) > 1:
            raise ValueError("a request may hold one action")
        return edits

    @property
    def heavy(self) -> bool:
        """Whether it reads or writes files, and so must wait its turn."""
        writes = any(key.startswith(("do:save-", "do:build-")) for key, _ in self.edits)
        return writes or bool(self.upload or self.held) or any(own.content for own in self.own.values())


def read_request(posted: object) -> Request:
    try:
        return Request.model_validate(posted)
    except ValidationError as error:
        first = error.errors()[0]
        cause = f"{'.'.join(f'{step!r:.40}' for step in first['loc'])}: {first['msg']}"
        raise InputError(f"The request was refused ({cause}).", f"Begäran avvisades ({cause}).") from None


def refusal(number: int, reason: Text, language: Language) -> str:
    """A reply that leaves the page as it is."""
    return as_json({"number": number, "refused": reason}, language)


def answer(request: Request, served: Mapping[str, Baseline], patient: bool = False) -> str:
    """The reply, as JSON."""
    library = Library(served)
    language = request.language
    try:
        parameters, notices = parameters_in(request.link), []
    except InputError as error:
        parameters, notices = {}, [error.text]
    try:
        language = language_in(parameters, language)
        for name, own in request.own.items():
            sent = library.receive(own.content).digest if own.content is not None else own.digest
            library.digests[name], library.titles[name] = sent, Text(*own.title)
        upload = File(request.upload.name, request.upload.content) if request.upload else None
        edits = request.edits
        if missing_files(parameters, library):
            parameters, edits = missing_file.resolve(parameters, library, edits, upload, notices), []
            language = language_in(parameters, language)
        if missing := missing_files(parameters, library):
            page = frame.bare(missing_file.draw(missing[0]), language)
            reply = {"link": query_of(parameters), "page": page, "notices": notices, "title": "popproj"}
            return as_json({"number": request.number, "language": language, **reply, **library.changes()}, language)
        view = _READER.view(parameters, library, language)
        view.notices[:0] = notices
        view.address, view.upload, view.patient = request.address, upload, patient
        view.held = {slot: File(file.name, file.content) for slot, file in request.held.items()}
        for key, text in edits:
            view = _edited(view, key, text)
        return as_json({"number": request.number, **_reply(view, request.embedded)}, view.language)
    except FileNeededError as needed:
        return as_json({"number": request.number, "send": str(needed)}, language)
    except InputError as error:
        return refusal(request.number, error.text, language)


def _edited(view: View, key: str, text: str) -> View:
    prefix, name, argument = [*key.split(":", 2), "", ""][:3]
    if prefix != "do" or name not in _ACTIONS:
        _READER.edit(view, key, text)
        for outdated in _OPTIONS[key].outdates if key in _OPTIONS else ():
            view.options.pop(outdated, None)
        return view
    # The action works on a copy, so that one which fails halfway changes nothing.
    trial = copy.copy(view)
    trial.kept, trial.options, trial.held = list(view.kept), dict(view.options), dict(view.held)
    try:
        _ACTIONS[name](trial, argument, text.strip())
    except InputError as error:
        named = view.upload is not None and not error.text.en.startswith(view.upload.name)
        view.notices.append(joined(view.upload.name if view.upload and named else "", error.text, separator=": "))
        return view
    for drawn in ("result", "main", "reference"):
        vars(trial).pop(drawn, None)
    return trial


def _reply(view: View, embedded: bool) -> dict[str, Any]:
    page = frame.embedded(view) if embedded else frame.whole(view)
    download = view.download
    return {
        "link": query_for(view),
        "language": view.language,
        "title": joined(PAGES[view.page].title, view.baseline.title, "popproj", separator=" · "),
        "years": [view.years[0], view.years[-1]],
        "year": view.year,
        "page": page,
        "notices": list(dict.fromkeys(view.notices))[:MOST_NOTICES],
        "later": view.put_off,
        "held": {slot: file is view.upload for slot, file in view.held.items()},
        "download": download and {"name": download.name, "content": base64.b64encode(download.content).decode()},
        **view.library.changes(),
    }

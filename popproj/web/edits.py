"""The edits at the end of a link, such as `edit.tfr-level=1,3`, and working them into its parameters in their order."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple
from urllib.parse import parse_qsl, urlencode

from popproj.errors import InputError
from popproj.scenarios.projecting import last_year
from popproj.text import Language, Text
from popproj.web import district_options, link
from popproj.web.library import AreaNeededError, Library
from popproj.web.options import LAST_REPORTED
from popproj.web.page import REPORT
from popproj.web.view import View

PREFIX = "edit."
MOST_EDITS = 200
OPENING_EDITS = {"page", "lang"}
"""After these edits the browser asks for a new layout."""


class Edit(NamedTuple):
    key: str
    text: str
    """As it was typed."""

    @property
    def item(self) -> str:
        """What follows the kind of edit in its key, as `first-births` does in `a.first-births`."""
        return self.key.partition(".")[2]


@dataclass
class Draft:
    """A link while its edits are worked in. Its baselines need not be at hand."""

    library: Library
    browser_language: Language
    address: str = ""
    embedded: bool = False
    parameters: dict[str, str] = field(default_factory=dict)
    postponed: list[Edit] = field(default_factory=list)
    """Edits that cannot be understood until a baseline has come."""
    notices: list[Text] = field(default_factory=list)
    causes: dict[Text, str] = field(default_factory=dict)
    marks: dict[str, dict[str, object]] = field(default_factory=dict)
    outdated: bool = False

    def view(self, parameters: Mapping[str, str] | None = None) -> View:
        blank = View(self.library, self.browser_language, self.address, self.embedded, self.notices, self.causes)
        blank.marks, blank.outdated = self.marks, self.outdated
        return link.read_into(blank, self.parameters if parameters is None else parameters)

    def stand_in(self) -> View:
        """A view with only the link's language, for as long as its baseline is not at hand."""
        return self.view({"lang": link.language_in(self.parameters, self.browser_language)})


_OF_VIEW: dict[str, Callable[[View, Edit], None]] = {}
_OF_LINK: dict[str, Callable[[Draft, Edit], None]] = {}


def view_edit(*kinds: str, opens: bool = False) -> Callable[[Callable[[View, Edit], None]], None]:
    """Declares what an edit does to the view. An edit that is not declared sets the parameter of its name."""
    OPENING_EDITS.update(kinds * opens)
    return lambda handle: _OF_VIEW.update(dict.fromkeys(kinds, handle))


def link_edit(*kinds: str) -> Callable[[Callable[[Draft, Edit], None]], None]:
    """Declares an edit of the bare parameters, which also works when the link's baselines cannot be had."""
    OPENING_EDITS.update(kinds)
    return lambda handle: _OF_LINK.update(dict.fromkeys(kinds, handle))


@link_edit("page", "lang", "set")
def _set_parameters(draft: Draft, edit: Edit) -> None:
    """`set` takes a query, in which an empty parameter is removed."""
    changes = dict(parse_qsl(edit.text, keep_blank_values=True)) if edit.key == "set" else {edit.key: edit.text}
    if changes.get("page") == REPORT and "year" in draft.parameters:
        # The year slider of another page must not pass for the last year that `year` is in a stored link to the report.
        draft.parameters.setdefault(LAST_REPORTED.key, "0")
    draft.parameters = {key: text for key, text in (draft.parameters | changes).items() if text}


def setting(after: Mapping[str, str], before: Mapping[str, str] = {}) -> dict[str, str]:
    """The edit that sets some parameters, and removes those that only `before` has."""
    changed = [key for key in {**before, **after} if before.get(key) != after.get(key)]
    return {"set": urlencode({key: after.get(key, "") for key in changed})}


def worked_in(query: str, draft: Draft) -> Draft:
    """Each edit meets the link as the one before left it, so the result is the same however they are sent."""
    try:
        pairs = link.pairs_in(query)
    except InputError as error:
        pairs = []
        draft.notices.append(error.text)
    draft.parameters = {key: text for key, text in pairs if text and not key.startswith(PREFIX)}
    edits = [Edit(key.removeprefix(PREFIX), text) for key, text in pairs if key.startswith(PREFIX)]
    if len(edits) > MOST_EDITS:
        draft.notices.append(
            Text(f"Only the first {MOST_EDITS} changes were made.", f"Bara de första {MOST_EDITS} ändringarna gjordes.")
        )
    postponed = [edit for edit in edits[:MOST_EDITS] if not _work_in(draft, edit)]
    # A later edit may have led to another place, which is at hand.
    draft.postponed = [edit for edit in postponed if not _work_in(draft, edit)]
    return draft


def _work_in(draft: Draft, edit: Edit) -> bool:
    """Whether the edit could be dealt with."""
    before = dict(draft.parameters)
    is_done = _apply(draft, edit)
    draft.notices += district_options.leave_behind(draft.library, before, draft.parameters)
    return is_done


def _apply(draft: Draft, edit: Edit) -> bool:
    if edit.key in _OF_LINK:
        _OF_LINK[edit.key](draft, edit)
        return True
    if link.missing_file(draft.parameters, draft.library):
        return False
    try:
        view = draft.view()
    except AreaNeededError:
        return False
    told = len(view.notices)
    try:
        _OF_VIEW.get(edit.key.partition(".")[0], _set_parameter)(view, edit)
    except InputError as error:
        view.notices.append(error.text)
    draft.causes.update(dict.fromkeys(view.notices[told:], edit.key))
    if view.year and view.year > last_year(view.baseline, view.scenario):
        view.year = None
    draft.parameters, draft.outdated = link.parameters_for(view), view.outdated
    return True


def _set_parameter(view: View, edit: Edit) -> None:
    link.set_parameter(view, edit.key, edit.text, view.language)

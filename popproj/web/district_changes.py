"""Taking districts into the link or out of it, with what that does to the building programme."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from urllib.parse import parse_qsl, urlencode

from popproj.baselines.districts.example import example_for
from popproj.baselines.districts.figures import DistrictFigures, read_districts, write_districts
from popproj.baselines.districts.plan import has_programme_of, programme_of_plan, with_programme_of
from popproj.errors import InputError
from popproj.scenarios.programme import programme_of
from popproj.text import Text
from popproj.web import link
from popproj.web.district_options import AREAS, FETCH, FILE, OF_ONE_PLACE, areas_text
from popproj.web.edits import Edit, view_edit
from popproj.web.own_districts import EXAMPLES, file_of, named_file
from popproj.web.view import View
from popproj.web.wiring import Json, change

USE, RESTORE = "use-districts", "plan-programme"
_IS_PROGRAMME = Text(
    "The plan's sum is now the municipality's building programme, on all pages.",
    "Planens summa är nu kommunens byggprogram, på alla sidor.",
)
_PROGRAMME_GOES = Text(
    "The building programme was the plan's sum, and went with it.",
    "Byggprogrammet var planens summa och togs bort med den.",
)
_PROGRAMME_STAYS = Text(
    "The building programme was kept, since you had changed it.",
    "Byggprogrammet finns kvar, eftersom du hade ändrat det.",
)
_AREAS_REPLACED = Text(
    "Your school areas were taken out with the earlier districts. The Back button returns to them.",
    "Dina skolområden togs bort med de tidigare delområdena. Bakåtknappen tar dig till dem.",
)


def using(name: str, settings: Mapping[str, str] = {}) -> dict[str, str]:
    """One edit for all of it, so that the Back button undoes it in one step."""
    return {USE: urlencode({FILE.key: name, FETCH.key: "", **settings})}


NO_DISTRICTS = using("", dict.fromkeys(OF_ONE_PLACE, ""))


def example_edit(view: View) -> dict[str, str]:
    name = next(name for name, language in EXAMPLES.items() if language == view.language)
    return using(name, {AREAS.key: areas_text(example_for(view.baseline, view.language).areas)})


def adopted(view: View, figures: DistrictFigures, settings: Mapping[str, str], notices: Iterable[Text] = ()) -> Json:
    """What an action gives to `CHANGE`: the figures for the browser to keep, and the edit that shows them."""
    if figures.plan:
        programme_of(view.baseline, with_programme_of(figures, view.scenario), 1)  # It raises if that is refused.
    # Read back as it will be after a reload, which also refuses figures that have grown too large.
    file = file_of(read_districts(write_districts(figures)))
    return change(view, using(file.name, settings), notices, file)


def _planned(view: View) -> DistrictFigures | None:
    """The link's districts, if they have a plan. A damaged file can still be taken out of the link."""
    with suppress(InputError):
        if (file := named_file(view)) and file.figures.plan:
            return file.figures
    return None


@view_edit(USE, opens=True)
def use_districts(view: View, edit: Edit) -> None:
    before = _planned(view)
    areas = view.options.get(AREAS.key)
    was_example = view.options.get(FILE.key) in EXAMPLES
    for key, text in parse_qsl(edit.text, keep_blank_values=True):
        if key in OF_ONE_PLACE:
            link.set_parameter(view, key, text)
    view.notices += [_AREAS_REPLACED] * (not was_example and areas not in (None, view.options.get(AREAS.key)))
    after = _planned(view)
    if after and not (before and programme_of_plan(before.plan) == programme_of_plan(after.plan)):
        _take_programme(view)
    elif before and not after and has_programme_of(before, view.scenario):
        view.scenario = view.scenario.changed(dwellings=None, houses=None)
        view.notices.append(_PROGRAMME_GOES)
    elif before and not after and view.scenario.dwellings is not None:
        view.notices.append(_PROGRAMME_STAYS)


@view_edit(RESTORE)
def restore_programme(view: View, _edit: Edit) -> None:
    _take_programme(view)


def _take_programme(view: View) -> None:
    if (figures := _planned(view)) and not has_programme_of(figures, view.scenario):
        view.notices.append(_IS_PROGRAMME)
        view.replace(with_programme_of(figures, view.scenario))

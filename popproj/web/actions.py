"""The actions that any page can offer: starting again, and files in and out."""

from popproj.errors import InputError
from popproj.reports.workbook import workbook
from popproj.scenarios.levers import PARTS
from popproj.scenarios.link import parameters_of, scenario_from
from popproj.scenarios.scenario import Scenario
from popproj.scenarios.stored import read_scenarios, write_scenarios
from popproj.text import Text
from popproj.web.link import move_to, query_for
from popproj.web.page import Action
from popproj.web.view import FIRST_PAGE, File, View

_LONGEST_QUERY = 3000
"""Servers refuse long addresses, so a longer link stands after a #, which browsers do not send. As in store.js."""


def full_link(view: View) -> str:
    query = query_for(view) + (f"&year={view.year}" if view.year else "")
    return view.address + ("#" if len(query) > _LONGEST_QUERY else "?") + query


def uploaded(view: View) -> File:
    if view.upload is None:
        raise InputError("Choose a file first.", "Välj en fil först.")
    return view.upload


def open_baseline(view: View, content: bytes) -> None:
    """Have the browser keep a baseline file, and show it."""
    _show_baseline(view, view.library.add(content))


def _show_baseline(view: View, name: str, _: str = "") -> None:
    view.library.file(name)
    move_to(view, name)
    view.page, view.year = FIRST_PAGE, None


def _reset(view: View, part: str, _: str) -> None:
    own = next((known for known in PARTS if known == part), None)
    view.scenario = view.scenario.without(own) if own else Scenario(baseline=view.scenario.baseline)


def _save_workbook(view: View, *_: str) -> None:
    results = [view.run(scenario) for scenario in (view.scenario, *view.kept)]
    view.download = File(f"popproj-{view.baseline.name}.xlsx", workbook(results, full_link(view), view.language))


def _save_scenarios(view: View, *_: str) -> None:
    view.download = File("popproj-scenarios.json", write_scenarios([view.scenario, *view.kept]))


def _open_scenarios(view: View, *_: str) -> None:
    opened = []
    for scenario in read_scenarios(uploaded(view).content):
        name = view.library.find(scenario.baseline or view.scenario.baseline or "")
        if name is None:
            raise InputError(
                f"It needs the baseline {scenario.baseline!r}. Open that file under Your area first.",
                f"Den behöver framskrivningen {scenario.baseline!r}. Öppna först den filen under Ditt område.",
            )
        opened.append(scenario_from(parameters_of(scenario), name, view.library[name], view.notices))
    view.scenario, *view.kept = opened
    view.reference_number = 0
    view.notices.append(
        Text(
            "The file is open. The browser's Back button returns to what you had.",
            "Filen är öppnad. Webbläsarens bakåtknapp tar dig till det du hade.",
        )
    )


def _save_baseline(view: View, name: str, _: str) -> None:
    file = view.library.file(name)
    packed = file.content.startswith(b"\x1f\x8b")
    view.download = File(f"{file.baseline.name}.json{'.gz' if packed else ''}", file.content)


def _forget_baseline(view: View, name: str, _: str) -> None:
    if any(scenario.baseline == name for scenario in view.kept):
        raise InputError(
            "A kept scenario uses that baseline. Remove the scenario under Compare first.",
            "Ett sparat scenario använder den framskrivningen. Ta först bort scenariot under Jämför.",
        )
    if view.scenario.baseline == name:
        move_to(view, view.library.default)
    view.library.remove(name)


ACTIONS: dict[str, Action] = {
    "reset": _reset,
    "save-workbook": _save_workbook,
    "save-scenarios": _save_scenarios,
    "open-scenarios": _open_scenarios,
    "open-baseline": lambda view, *_: open_baseline(view, uploaded(view).content),
    "show-baseline": _show_baseline,
    "save-baseline": _save_baseline,
    "forget-baseline": _forget_baseline,
}

"""The view as a link, and back. A parameter that cannot be used is repaired or left out, and a notice says so."""

import re
from collections.abc import Mapping
from urllib.parse import parse_qsl

from popproj.errors import InputError
from popproj.scenarios import link as scenario_link
from popproj.scenarios.link import parameters_of, query_of, scenario_from, unused, with_parameter, within
from popproj.scenarios.projecting import last_year
from popproj.scenarios.scenario import Scenario
from popproj.scenarios.stored import MOST_KEPT
from popproj.text import Language, Text
from popproj.typed_numbers import parse_number
from popproj.web.library import Library
from popproj.web.options import Option
from popproj.web.view import FIRST_PAGE, View

LONGEST_LINK = 400_000
MOST_PARAMETERS = 1000
_KEPT = re.compile(rf"s([1-{MOST_KEPT}])\.(.+)")
_ADDED_BY_OTHERS = re.compile(r"utm_.*|fbclid|gclid|mc_.*")


def parameters_in(query: str) -> dict[str, str]:
    if len(query) > LONGEST_LINK or query.count("&") >= MOST_PARAMETERS:
        raise InputError(
            f"A link may have at most {LONGEST_LINK:,} characters and {MOST_PARAMETERS:,} settings.",
            f"En länk får ha högst {LONGEST_LINK} tecken och {MOST_PARAMETERS} inställningar.",
        )
    return dict(parse_qsl(query))


def missing_files(parameters: Mapping[str, str], library: Library) -> list[str]:
    """The user's own baselines that the link names and the browser does not hold."""
    named = (name for key, name in parameters.items() if key.rpartition(".")[2] == "baseline")
    return [name for name in dict.fromkeys(named) if "~" in name and not library.find(name)]


def language_in(parameters: Mapping[str, str], browser: Language) -> Language:
    languages: dict[str, Language] = {"en": "en", "sv": "sv"}
    return languages.get(parameters.get("lang", ""), browser)


def query_for(view: View) -> str:
    """The link, but for the year, which the browser adds."""
    parameters = parameters_of(view.scenario)
    for number, scenario in enumerate(view.kept, 1):
        parameters |= {f"s{number}.{key}": text for key, text in parameters_of(scenario).items()}
    if view.reference_number:
        parameters["reference"] = str(view.reference_number)
    if view.page != FIRST_PAGE:
        parameters["page"] = view.page
    return query_of(parameters | view.options | {"lang": view.language})


class Reader:
    """Reads links and edits alike, so that nothing can be posted that a link could not say."""

    def __init__(self, pages: Mapping[str, object], options: Mapping[str, Option]) -> None:
        self._pages, self._options = pages, options

    def view(self, parameters: Mapping[str, str], library: Library, browser: Language) -> View:
        notices: list[Text] = []
        scenarios: dict[int, dict[str, str]] = {0: {}}
        settings = {}
        for key, text in parameters.items():
            number, name = (int(kept[1]), kept[2]) if (kept := _KEPT.fullmatch(key)) else (0, key)
            if name == "baseline" or scenario_link.is_scenarios(name):
                scenarios.setdefault(number, {})[name] = text
            elif not _ADDED_BY_OTHERS.fullmatch(key):
                settings[key] = text
        own, *others = (_scenario(scenarios[number], library, notices) for number in sorted(scenarios))
        view = View(library, language_in(parameters, browser), own, others, notices=notices)
        for key, text in settings.items():
            self.edit(view, key, text)
        return view

    def edit(self, view: View, key: str, text: str) -> None:
        text = text.strip()
        if scenario_link.is_scenarios(key):
            view.scenario = with_parameter(view.scenario, view.baseline, key, text, view.notices)
            return
        try:
            self._set(view, key, text)
        except InputError as error:
            label = self._options[key].label if key in self._options else Text(key[:40], key[:40])
            view.notices.append(unused(label, error))

    def _set(self, view: View, key: str, text: str) -> None:
        if key in self._options:
            value = text and self._options[key].read(text, view.notices)
            view.options = {name: kept for name, kept in (view.options | {key: value}).items() if kept}
        elif key == "baseline":
            move_to(view, _baseline_name(text, view.library))
        elif key == "page":
            view.page = _one_of(text, self._pages)
        elif key == "lang":
            view.language = "sv" if _one_of(text, {"en": 0, "sv": 0}) == "sv" else "en"
        elif key == "reference":
            view.reference_number = int(_one_of(text or "0", dict.fromkeys(map(str, range(len(view.kept) + 1)))))
        elif key == "year":
            first, last = view.baseline.base_year, last_year(view.baseline, view.scenario)
            view.year = round(within(parse_number(text), first, last, Text("Year", "År"), view.notices))
        elif key != "v":
            raise InputError("There is no such setting.", "Inställningen finns inte.")
        elif text != str(scenario_link.VERSION):
            view.notices.append(
                Text(
                    "The link has a version that this popproj does not know. What could be understood is shown.",
                    "Länken har en version som denna popproj inte känner till. Det som gick att tolka visas.",
                )
            )


def move_to(view: View, name: str) -> None:
    """Carry the scenario over to another baseline, as far as it makes sense there."""
    before, baseline, scenario = view.baseline, view.library[name], view.scenario
    if baseline.region != before.region and scenario.steers("migration"):
        scenario = scenario.without("migration")
        view.notices.append(
            Text(
                "Net migration was reset, as it counted persons in another area.",
                "Nettomigrationen återställdes, eftersom den avsåg personer i ett annat område.",
            )
        )
    view.scenario = scenario_from(parameters_of(scenario), name, baseline, view.notices)


def _one_of(text: str, choices: Mapping[str, object]) -> str:
    if text not in choices:
        names = ", ".join(choices)
        raise InputError(f"{text[:40]!r} is not one of {names}.", f"{text[:40]!r} är inte något av {names}.")
    return text


def _baseline_name(text: str, library: Library) -> str:
    name = library.find(text)
    if name is None:
        raise InputError(
            f"There is no baseline {text[:60]!r} here. If it is your own, open its file under Your area.",
            f"Framskrivningen {text[:60]!r} finns inte här. Om den är din egen öppnar du filen under Ditt område.",
        )
    return name


def _scenario(parameters: Mapping[str, str], library: Library, notices: list[Text]) -> Scenario:
    try:
        name = _baseline_name(parameters.get("baseline", library.default), library)
    except InputError as error:
        name = library.default
        title = library[name].title
        notices.append(Text(f"{error.text.en} {title.en} is shown.", f"{error.text.sv} {title.sv} visas."))
    return scenario_from(parameters, name, library[name], notices)

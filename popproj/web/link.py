"""The view as a link, and back. A parameter that cannot be used is repaired or left out, and a notice says so."""

import re
from collections.abc import Iterable, Mapping
from urllib.parse import parse_qsl

from popproj.errors import InputError
from popproj.scenarios import link as scenario_link
from popproj.scenarios.link import parameters_of, query_of, scenario_from, unused, with_parameter, within
from popproj.scenarios.projecting import last_year
from popproj.scenarios.scenario import Scenario
from popproj.scenarios.stored import MOST_KEPT
from popproj.text import Language, Text
from popproj.typed_numbers import WHOLE, parse_number
from popproj.web.library import Library
from popproj.web.options import LAST_REPORTED, OPTIONS
from popproj.web.page import PAGES, REPORT
from popproj.web.view import FIRST_PAGE, View

LONGEST_LINK = 400_000
MOST_PARAMETERS = 1000
_LONGEST_QUERY = 3000
"""Servers refuse long addresses, so a longer link stands after a #, which browsers do not send. As in link.js."""
_KEPT = re.compile(rf"s([1-{MOST_KEPT}])\.(.+)")
_LABELS = {
    "page": Text("Page", "Sida"),
    "lang": Text("Language", "Språk"),
    "reference": Text("Scenario to compare with", "Scenario att jämföra med"),
    "year": Text("Year", "År"),
}
_ADDED_BY_OTHERS = re.compile(r"utm_.*|fbclid|gclid|mc_.*")


def pairs_in(query: str) -> list[tuple[str, str]]:
    if len(query) > LONGEST_LINK or query.count("&") >= MOST_PARAMETERS:
        raise InputError(
            f"A link may have at most {LONGEST_LINK:,} characters and {MOST_PARAMETERS:,} settings.",
            f"En länk får ha högst {LONGEST_LINK} tecken och {MOST_PARAMETERS} inställningar.",
        )
    return parse_qsl(query, keep_blank_values=True)


def baselines_in(parameters: Mapping[str, str]) -> dict[str, str]:
    """The parameters that name a baseline."""
    return {key: name for key, name in parameters.items() if key.rpartition(".")[2] == "baseline"}


def missing_file(parameters: Mapping[str, str], library: Library) -> str | None:
    """One of the user's own baselines that the link names and the browser does not hold."""
    return next((name for name in baselines_in(parameters).values() if "~" in name and not library.find(name)), None)


def language_in(parameters: Mapping[str, str], browser: Language) -> Language:
    languages: dict[str, Language] = {"en": "en", "sv": "sv"}
    return languages.get(parameters.get("lang", ""), browser)


def split(parameters: Mapping[str, str]) -> tuple[list[dict[str, str]], dict[str, str]]:
    """The parameters of each scenario, with the one on screen first, and those of the view."""
    scenarios: dict[int, dict[str, str]] = {0: {}}
    settings = {}
    for key, text in parameters.items():
        number, name = (int(kept[1]), kept[2]) if (kept := _KEPT.fullmatch(key)) else (0, key)
        if name == "baseline" or scenario_link.is_scenarios(name):
            scenarios.setdefault(number, {})[name] = text
        elif not _ADDED_BY_OTHERS.fullmatch(key):
            settings[key] = text
    return [scenarios[number] for number in sorted(scenarios)], settings


def joined(scenarios: Iterable[Mapping[str, str]], settings: Mapping[str, object]) -> dict[str, str]:
    numbered = {f"s{n}.{key}" if n else key: text for n, each in enumerate(scenarios) for key, text in each.items()}
    return {key: str(value) for key, value in {**numbered, **settings}.items() if value}


def parameters_for(view: View) -> dict[str, str]:
    page = "" if view.page == FIRST_PAGE else view.page
    rest = {"reference": view.reference_number, "page": page, **view.options, "lang": view.language, "year": view.year}
    return joined(map(parameters_of, (view.scenario, *view.kept)), rest)


def link_to(view: View, path: str = "", **changes: str) -> str:
    """The whole address of the view, or of `path` beside it."""
    query = query_of({key: text for key, text in (parameters_for(view) | changes).items() if text})
    return view.address + path + ("#" if len(query) > _LONGEST_QUERY else "?") + query


def read_into(view: View, parameters: Mapping[str, str]) -> View:
    scenarios, settings = split(parameters)
    view.language = language_in(parameters, view.language)
    view.scenario, *view.kept = (_scenario(each, view.library, view.notices) for each in scenarios)
    for key, text in settings.items():
        set_parameter(view, key, text)
    if view.page == REPORT and view.year and not view.embedded:
        # In a stored link to the report, `year` is its last year.
        view.options.setdefault(LAST_REPORTED.key, str(view.year))
    return view


def set_parameter(view: View, key: str, text: str, language: Language | None = None) -> None:
    """Boxes go through here too, with their `language`, so that nothing can be typed that a link could not say."""
    text = text.strip()
    if scenario_link.is_scenarios(key):
        view.scenario = with_parameter(view.scenario, view.baseline, key, text, view.notices)
        return
    try:
        _set(view, key, text, language)
    except InputError as error:
        view.notices.append(
            unused(OPTIONS[key].label if key in OPTIONS else _LABELS.get(key, Text(key[:40], key[:40])), error)
        )


def _set(view: View, key: str, text: str, language: Language | None) -> None:
    if key in OPTIONS:
        value = text and OPTIONS[key].read(text, view.notices, language)
        view.options = {name: kept for name, kept in (view.options | {key: value}).items() if kept}
    elif key == "page":
        view.page = one_of(text, PAGES)
    elif key == "lang":
        one_of(text, ("en", "sv"))
    elif key == "reference":
        view.reference_number = int(one_of(text or "0", map(str, range(len(view.kept) + 1))))
    elif key == "year":
        first = view.baseline.base_year
        last = last_year(view.baseline, view.scenario)
        view.year = round(within(parse_number(text, WHOLE), first, last, _LABELS[key], view.notices))
    elif key != "v":
        raise InputError("There is no such setting.", "Inställningen finns inte.")
    elif text != str(scenario_link.VERSION):
        view.notices.append(
            Text(
                "The link has a version that this popproj does not know. What could be understood is shown.",
                "Länken har en version som denna popproj inte känner till. Det som gick att tolka visas.",
            )
        )


def one_of(text: str, choices: Iterable[str]) -> str:
    if text not in (names := list(choices)):
        listed = ", ".join(names)
        raise InputError(f"{text[:40]!r} is not one of {listed}.", f"{text[:40]!r} är inte något av {listed}.")
    return text


def _scenario(parameters: Mapping[str, str], library: Library, notices: list[Text]) -> Scenario:
    asked = parameters.get("baseline", library.default)
    name = library.find(asked)
    if name is None:
        name = library.default
        title = library[library.default].title
        notices.append(
            Text(
                f"There is no baseline {asked[:60]!r} here, so {title.en} is shown. If it is your own, "
                "choose “Your own files” in the list of places and open its file.",
                f"Framskrivningen {asked[:60]!r} finns inte här, så {title.sv} visas. Om den är din egen "
                "väljer du ”Egna filer” i listan över områden och öppnar filen.",
            )
        )
    return scenario_from(parameters, name, library[name], notices)

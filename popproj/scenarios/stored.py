"""The scenario file, and the versioned JSON envelope that it shares with the baseline file."""

from collections.abc import Sequence
from typing import Any

import orjson

from popproj.errors import InputError
from popproj.scenarios.levers import BUILDING, FLOWS
from popproj.scenarios.scenario import UNSAID_PACE, Scenario
from popproj.text import Text

FORMAT, VERSION = "popproj-scenarios", 3
_SINCE = dict.fromkeys(("services", *(lever.name for lever in BUILDING)), 2)
_SINCE |= dict.fromkeys(("sweden", "neutral_pace", "groups", "events", *(lever.name for lever in FLOWS)), 3)
"""The version that each later setting came in."""
LARGEST_FILE = 2 * 2**20
MOST_KEPT = 6
_KINDS = {
    FORMAT: Text("scenario file", "scenariofil"),
    "popproj-baseline": Text("baseline file", "framskrivningsfil"),
    "popproj-districts": Text("districts file", "delområdesfil"),
}


def open_document(content: bytes, kind: str, version: int, largest: int) -> dict[str, Any]:
    """A stored file's fields, once its size, syntax, format and version are known to be right."""
    en, sv = _KINDS[kind]
    if len(content) > largest:
        size = largest // 2**20
        raise InputError(f"A {en} may be at most {size} MB.", f"En {sv} får vara högst {size} MB.")
    try:
        # Notepad adds a byte-order mark, and PowerShell saves as UTF-16.
        text = content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        document = orjson.loads(text)
    except UnicodeDecodeError:
        raise InputError(
            f"This is not a {en}: it is not text in UTF-8.",
            f"Det här är ingen {sv}: den är inte text i UTF-8.",
        ) from None
    except orjson.JSONDecodeError as error:
        raise InputError(
            f"This is not a {en}: the JSON is broken at line {error.lineno}, column {error.colno}.",
            f"Det här är ingen {sv}: JSON-texten är trasig på rad {error.lineno}, kolumn {error.colno}.",
        ) from None
    found = document.pop("format", None) if isinstance(document, dict) else None
    if found != kind:
        if isinstance(found, str) and found in _KINDS:
            other = _KINDS[found]
            raise InputError(f"This is a {other.en}, not a {en}.", f"Det här är en {other.sv}, inte en {sv}.")
        raise InputError(
            f'This is not a {en}: it lacks "format": "{kind}".',
            f'Det här är ingen {sv}: "format": "{kind}" saknas.',
        )
    stated = document.pop("version", None)
    if type(stated) is not int or not 1 <= stated <= version:
        raise InputError(
            f"The {en} has version {stated!r:.20}, and this popproj reads up to version {version}. Upgrade popproj.",
            f"Filen har version {stated!r:.20}, och denna popproj läser till och med version {version}. Uppgradera.",
        )
    fields: dict[str, Any] = document
    return fields


def write_scenarios(scenarios: Sequence[Scenario], reference: int = 0) -> bytes:
    """In the lowest version that holds them, so that an older popproj opens what it can.

    `reference` is the place of the kept scenario that differences are measured from. An older popproj passes it over.
    """
    stored = [scenario.stored_settings("json") for scenario in scenarios]
    version = max((_SINCE.get(name, 1) for settings in stored for name in settings), default=1)
    document = {"format": FORMAT, "version": version, "scenarios": stored}
    if reference:
        document["reference"] = reference
    return orjson.dumps(document, option=orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE)


def read_scenarios(content: bytes) -> tuple[Scenario, ...]:
    """The scenarios of a file: the one on screen when it was saved, then those kept for comparison."""
    stored = open_document(content, FORMAT, VERSION, LARGEST_FILE).get("scenarios")
    most = MOST_KEPT + 1
    if not isinstance(stored, list) or not 0 < len(stored) <= most or not all(isinstance(s, dict) for s in stored):
        raise InputError(
            f'A scenario file needs "scenarios": a list of 1 to {most} scenarios.',
            f'En scenariofil behöver "scenarios": en lista med 1 till {most} scenarier.',
        )
    for settings in stored:
        if settings.get("dwellings") is not None:
            settings.setdefault("neutral_pace", UNSAID_PACE)
    return tuple(Scenario(**settings) for settings in stored)


def read_reference(content: bytes) -> int:
    """The place of the file's reference among its scenarios, or 0 for the main projection."""
    reference = open_document(content, FORMAT, VERSION, LARGEST_FILE).get("reference", 0)
    if type(reference) is not int or not 0 <= reference < len(read_scenarios(content)):
        raise InputError(
            'The scenario file\'s "reference" must be the number of one of its kept scenarios.',
            'Scenariofilens "reference" måste vara numret på ett av dess sparade scenarier.',
        )
    return reference

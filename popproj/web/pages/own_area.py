"""Your area: build a baseline from SCB's files, and open, save or forget those that the browser holds."""

import hashlib

from popproj.baselines.area import Area, AreaFile, Kind, build_area, read_file
from popproj.baselines.area.example import template
from popproj.baselines.file import write_baseline
from popproj.errors import InputError
from popproj.formatting import COUNT
from popproj.intake import UPLOAD_LIMITS
from popproj.model.baseline import LAST_YEAR
from popproj.scenarios.cache import Cache
from popproj.text import Text
from popproj.web import controls
from popproj.web.actions import open_baseline, uploaded
from popproj.web.blocks import card, note, row, sources_table, working
from popproj.web.elements import Content, Element, Words, h, joined
from popproj.web.options import Number, Option
from popproj.web.page import Page
from popproj.web.view import File, View

_REGION = Option("area", Text("Area", "Område"))
_BASE_YEAR = Number("base-year", Text("Base year", "Basår"), 1900, LAST_YEAR)
_FILES: dict[Kind, tuple[Text, Text]] = {
    "population": (
        Text("Population", "Folkmängd"),
        Text(
            "Needed. By sex and single age, for two years or more; eleven is best.",
            "Krävs. Efter kön och ettårsklass, för minst två år; elva är bäst.",
        ),
    ),
    "births": (Text("Births", "Födda"), Text("Best by the mother's age.", "Helst efter moderns ålder.")),
    "deaths": (Text("Deaths", "Döda"), Text("Best by sex and age.", "Helst efter kön och ålder.")),
    "moves": (
        Text("Moves", "Flyttningar"),
        Text("In and out, best by sex and age.", "In och ut, helst efter kön och ålder."),
    ),
}
# SCB's tables break at 2025, so each kind may come in two files.
_SLOTS: dict[str, Kind] = {f"{kind}{suffix}": kind for kind in _FILES for suffix in ("", "-2")}
_read: Cache[AreaFile] = Cache(32 * 2**20, lambda file: 10_000 + 60 * (len(file.table.cells) + len(file.table.missing)))


def _file(kind: Kind, file: File) -> AreaFile:
    key = (kind, file.name, hashlib.sha256(file.content).digest())
    return _read.get(key, lambda: read_file(kind, file.content, file.name, UPLOAD_LIMITS))


def _files(view: View) -> dict[str, AreaFile]:
    return {slot: _file(kind, view.held[slot]) for slot, kind in _SLOTS.items() if slot in view.held}


def _hold(view: View, slot: str, _: str) -> None:
    if slot not in _SLOTS:
        raise InputError("There is no such file to give.", "Någon sådan fil går inte att ange.")
    _file(_SLOTS[slot], uploaded(view))
    view.held[slot] = uploaded(view)


def _drop(view: View, slot: str, _: str) -> None:
    view.held.pop(slot, None)


def _regions(files: dict[str, AreaFile]) -> list[str]:
    return next(([each.label for each in file.table.regions if each.label] for file in files.values()), [])


def _area(view: View) -> Area:
    files, region = _files(view), _REGION.text(view)
    if (regions := _regions(files)) and region not in regions:
        region = regions[0]
    return build_area(list(files.values()), region, _BASE_YEAR.whole_or(view, 0) or None)


def _build(view: View, *_: str) -> None:
    open_baseline(view, write_baseline(_area(view).baseline, packed=True))


def _build_example(view: View, *_: str) -> None:
    example = read_file("population", template(view.language, filled=True), "Luleå")
    open_baseline(view, write_baseline(build_area([example]).baseline, packed=True))


def _save_template(view: View, filled: str, _: str) -> None:
    name = "made-up-example" if filled else "template"
    view.download = File(f"popproj-area-{name}.csv", template(view.language, filled=bool(filled)))


def _slot(kind: Kind, files: dict[str, AreaFile]) -> Element:
    (label, explanation), slots = _FILES[kind], [slot for slot in _SLOTS if _SLOTS[slot] == kind]
    given = [
        h(
            "div.understood",
            h(
                "div.spread",
                h("b", file.name),
                controls.button(Text("Remove", "Ta bort"), f"do:drop-area:{slot}", look="quiet"),
            ),
            h("ul.note", [h("li", fact) for fact in file.table.notes if fact not in file.table.warnings]),
            [h("p.caveat", warning) for warning in file.table.warnings],
        )
        for slot, file in files.items()
        if slot in slots
    ]
    action = Text("Add more years…", "Lägg till fler år…") if given else Text("Choose a file…", "Välj en fil…")
    free = [slot for slot in slots if slot not in files][:1]
    look = "primary" if kind == "population" and not given else "plain"
    choose = [controls.upload([action, h("span.unseen", label)], f"do:hold-area:{slot}", look=look) for slot in free]
    return h("div.tool", h("h3", label), note(explanation), given, choose)


def _preview(view: View, files: dict[str, AreaFile]) -> Content:
    if not any(file.kind == "population" for file in files.values()):
        return note(
            Text(
                "What was understood is shown here before anything is built.",
                "Här visas vad som har tolkats, innan något byggs.",
            )
        )
    regions: dict[str, Words] = {region: region for region in _regions(files)}
    named = controls.labelled(
        _REGION.label,
        controls.field(_REGION.key, _REGION.text(view), placeholder=Text("Its name", "Dess namn"), words=True),
    )
    choices = row(
        _REGION.select(view, regions) if regions else named, _BASE_YEAR.control(view, Text("the last", "det sista"))
    )
    if not view.may_be_slow():
        return [choices, working()]
    try:
        baseline, _, facts, warnings = _area(view)
    except InputError as error:
        return [choices, h("p.caveat", error.text, role="alert")]
    people = COUNT(baseline.population.sum(), view.language)
    size = Text(f"{people} inhabitants in {baseline.base_year}", f"{people} invånare år {baseline.base_year}")
    return [
        choices,
        sources_table("area", joined(baseline.region, size, separator=": "), baseline.sources),
        [note(fact) for fact in facts],
        [h("p.caveat", warning) for warning in warnings],
        controls.button(Text("Build the projection", "Bygg framskrivningen"), "do:build-area", look="primary"),
    ]


def _kept(view: View) -> Element:
    held = [
        h(
            "li",
            h("b", title),
            controls.button(Text("Show", "Visa"), f"do:show-baseline:{name}", look="quiet"),
            controls.button(Text("Save as a file", "Spara som fil"), f"do:save-baseline:{name}", look="quiet"),
            controls.button(Text("Forget", "Glöm"), f"do:forget-baseline:{name}", look="quiet"),
        )
        for name, title in view.library.titles.items()
    ]
    return card(
        Text("In this browser", "I den här webbläsaren"),
        h("ul.kept", held) if held else None,
        controls.upload(Text("Open a baseline file", "Öppna en framskrivningsfil"), "do:open-baseline"),
        lead=Text(
            "The server stores nothing. What you build stays in this browser; save it as a file to keep or share it.",
            "Servern sparar ingenting. Det du bygger stannar i webbläsaren; spara det som fil för att dela det.",
        ),
    )


def _draw(view: View) -> Content:
    files = _files(view)
    return [
        card(
            Text("1. Give your files", "1. Ange dina filer"),
            h("div.slots", [_slot(kind, files) for kind in _FILES]),
            row(
                h("span.row-label", Text("No files at hand?", "Inga filer till hands?")),
                controls.button(Text("Try a made-up example", "Prova ett påhittat exempel"), "do:build-example"),
                controls.button(Text("Download a template", "Hämta en mall"), "do:save-area-template"),
                controls.button(Text("Download the example", "Hämta exemplet"), "do:save-area-template:filled"),
            ),
            lead=Text(
                "Export them from SCB's statistical database, under Population statistics, and give them as they are: "
                "CSV, Excel, PC-Axis or JSON-stat, at most 16 MB each. One file may hold all four.",
                "Exportera dem från Statistikdatabasen, under Befolkningsstatistik, och ange dem som de är: "
                "CSV, Excel, PC-Axis eller JSON-stat, högst 16 MB var. En fil kan innehålla alla fyra.",
            ),
        ),
        card(Text("2. Check and build", "2. Kontrollera och bygg"), _preview(view, files)),
        _kept(view),
    ]


PAGE = Page(
    "own-area",
    Text("Your area", "Ditt område"),
    _draw,
    Text(
        "Project a municipality or a county from SCB's files. The result is your own projection, not SCB's.",
        "Skriv fram en kommun eller ett län från SCB:s filer. Resultatet är din egen framskrivning, inte SCB:s.",
    ),
    options=[_REGION, _BASE_YEAR],
    actions={
        "hold-area": _hold,
        "drop-area": _drop,
        "build-area": _build,
        "build-example": _build_example,
        "save-area-template": _save_template,
    },
    sliders=False,
)

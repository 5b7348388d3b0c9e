"""Keeping scenarios, and choosing what to compare. The comparison itself is in comparison.py."""

from popproj.errors import InputError
from popproj.scenarios.describe import changes_text, is_plain_variant, variant_label
from popproj.scenarios.link import with_parameter
from popproj.scenarios.scenario import Scenario
from popproj.scenarios.stored import MOST_KEPT
from popproj.text import Text
from popproj.web import controls
from popproj.web.blocks import card, grid, row
from popproj.web.elements import Content, Element, Words, h, joined
from popproj.web.figures.measures import results_chart, simulation_for
from popproj.web.options import Choice
from popproj.web.page import Page
from popproj.web.pages import comparison, people
from popproj.web.view import View

_PYRAMIDS = Choice(
    "pyramids",
    Text("Pyramids", "Pyramider"),
    {"side-by-side": Text("Side by side", "Bredvid varandra"), "difference": Text("As a difference", "Som skillnad")},
)
_NAME = Text("Name", "Namn")


def _add(view: View, scenario: Scenario) -> None:
    if len(view.kept) >= MOST_KEPT:
        raise InputError(
            f"At most {MOST_KEPT} scenarios can be kept. Remove one first.",
            f"Högst {MOST_KEPT} scenarier kan sparas. Ta bort ett först.",
        )
    view.kept.append(scenario)


def _keep(view: View, *_: str) -> None:
    scenario, taken = view.scenario, {kept.name for kept in view.kept}
    if not scenario.name and not is_plain_variant(scenario):
        names = (f"Scenario {number}" for number in range(1, MOST_KEPT + 2))
        scenario = scenario.changed(name=next(name for name in names if name not in taken))
    if scenario.name in taken - {""}:
        view.kept = [scenario if kept.name == scenario.name else kept for kept in view.kept]
    else:
        _add(view, scenario)
    view.scenario = view.scenario.changed(name="")


def _keep_variant(view: View, _: str, name: str) -> None:
    view.baseline.assumptions(name)
    _add(view, Scenario(baseline=view.scenario.baseline, variant=name))


def _place(view: View, number: str) -> int:
    if number not in [str(place + 1) for place in range(len(view.kept))]:
        raise InputError("That scenario is no longer kept.", "Det scenariot är inte längre sparat.")
    return int(number) - 1


def _rename(view: View, number: str, name: str) -> None:
    scenario = view.kept[place := _place(view, number)]
    view.kept[place] = with_parameter(scenario, view.baseline_of(scenario), "name", name, view.notices)


def _remove(view: View, number: str, _: str) -> None:
    del view.kept[place := _place(view, number)]
    if view.reference_number > place:
        view.reference_number = 0 if view.reference_number == place + 1 else view.reference_number - 1


def _open(view: View, number: str, _: str) -> None:
    view.scenario = view.kept[_place(view, number)]


def _kept(view: View) -> Element:
    baseline, language, full = view.baseline, view.language, len(view.kept) >= MOST_KEPT
    names = [view.name(view.run(scenario)) for scenario in view.kept]
    items = [
        h(
            "li",
            controls.field(
                f"do:rename:{number}", scenario.name, name=joined(_NAME, str(number)), placeholder=name, words=True
            ),
            h("span.note", changes_text(view.baseline_of(scenario), scenario, language)),
            [
                controls.button(label, f"do:{action}:{number}", look="quiet", name=joined(label, name, separator=": "))
                for action, label in (("edit-kept", Text("Open", "Öppna")), ("remove", Text("Remove", "Ta bort")))
            ],
        )
        for number, (scenario, name) in enumerate(zip(view.kept, names, strict=True), 1)
    ]
    variants: dict[str, Words] = {"": Text("Choose…", "Välj…")}
    variants |= {name: variant_label(baseline, name, language) for name in baseline.variants}
    references = {str(number): name for number, name in enumerate([view.name(view.main), *names])}
    updates = view.scenario.name in {kept.name for kept in view.kept} - {""}
    keep = Text("Update it", "Uppdatera det") if updates else Text("Keep it", "Spara det")
    own_name = controls.field("name", view.scenario.name, placeholder=view.name(view.result), words=True)
    return card(
        Text(f"Kept scenarios, {len(items)} of {MOST_KEPT}", f"Sparade scenarier, {len(items)} av {MOST_KEPT}"),
        h("ol.kept", items) if items else None,
        row(
            controls.labelled(Text("Name the scenario on screen", "Namnge scenariot på skärmen"), own_name),
            controls.button(keep, "do:keep", look="primary", off=full and not updates),
            controls.labelled(
                Text("Add a variant", "Lägg till ett alternativ"), controls.select("do:keep-variant", "", variants)
            ),
            controls.labelled(
                Text("Reference", "Referens"),
                controls.select("reference", str(view.reference_number), references),
                Text(
                    "What differences are measured from, on every page.",
                    "Det som skillnader räknas från, på alla sidor.",
                ),
            ),
        ),
    )


def _draw(view: View) -> Content:
    measure, choice = people.choose(view, comparison.MEASURE, people.stocks(view))
    results = comparison.compared(view)
    return [
        _kept(view),
        h("YearBar", choice),
        grid(
            results_chart(view, "lines", measure, results, simulation_for(view, [measure])),
            comparison.why_chart(view, measure),
        ),
        comparison.why_sentence(view, measure),
        comparison.differences(view, results),
        row(_PYRAMIDS.control(view)),
        grid(
            (comparison.pyramid_difference if _PYRAMIDS(view) == "difference" else comparison.pyramids)(view, results)
        ),
    ]


PAGE = Page(
    "compare",
    Text("Compare", "Jämför"),
    _draw,
    Text(
        "Keep a scenario, move the sliders, and see how they differ and why. Kept scenarios travel in the link.",
        "Spara ett scenario, dra i reglagen och se hur de skiljer sig och varför. Sparade scenarier följer med länken.",
    ),
    options=[comparison.MEASURE, _PYRAMIDS],
    actions={"keep": _keep, "keep-variant": _keep_variant, "rename": _rename, "remove": _remove, "edit-kept": _open},
)

"""How good is it? How closely the engine reproduces each publication, and how each round then fared."""

from functools import cache

from popproj.baselines.catalogue import load_baseline, round_names
from popproj.baselines.rounds.round import Round
from popproj.baselines.rounds.validate import Check, validate
from popproj.formatting import COUNT, Format
from popproj.text import Text
from popproj.web.blocks import note, number, row, sources_table, table, working
from popproj.web.elements import Content, Element, h, joined
from popproj.web.options import Choice, Option
from popproj.web.page import Page
from popproj.web.pages import track_record
from popproj.web.view import View

_ROUND = Option("checks-of", Text("Round", "Framskrivning"))
_PART = Choice(
    "part",
    Text("Part", "Del"),
    {
        "outcome": Text("Against what happened", "Mot utfallet"),
        "checks": Text("Against SCB's publications", "Mot SCB:s publikationer"),
    },
)
_UNITS = {
    "%": Text("per cent", "procent"),
    "years": Text("years", "år"),
    "children": Text("children", "barn"),
    "persons": Text("persons", "personer"),
}


@cache
def _checks(name: str) -> list[Check]:
    return validate(Round.open(name))


def _checks_table(key: str, title: Text, checks: list[Check]) -> Element | None:
    def cells(check: Check) -> list[Content]:
        written = COUNT if check.unit == "persons" else Format(4 if check.unit == "children" else 3)
        verdict = Text("Within the bound", "Inom gränsen") if check.passed else h("b.missed", Text("Missed", "Utanför"))
        return [
            *(check.label, number(check.figures, COUNT), number(check.error, written)),
            None if check.bound is None else number(check.bound, written),
            _UNITS.get(check.unit, check.unit),
            Text("Reported only", "Redovisas bara") if check.bound is None else verdict,
        ]

    header: list[Content] = [
        *(Text("Check", "Kontroll"), Text("Figures", "Antal tal"), Text("Error", "Fel"), Text("Bound", "Gräns")),
        *(Text("Unit", "Enhet"), Text("Result", "Resultat")),
    ]
    return table(key, title, header, [cells(check) for check in checks]) if checks else None


def _reproduction(view: View) -> Content:
    titles = {name: load_baseline(name).title for name in round_names()}
    own = view.scenario.baseline or ""
    titles = {own: titles[own]} | titles if own in titles else titles
    name = _ROUND.among(view, titles)
    baseline = load_baseline(name)
    tables: Content = working()
    if view.may_be_slow():
        checks = _checks(name)
        unfitted = Text("Not fitted to: independent checks", "Inte anpassade: oberoende kontroller")
        fitted = Text("Fitted to: the calibration saw these figures", "Anpassade: kalibreringen såg dessa tal")
        tables = [
            _checks_table("unfitted", unfitted, [check for check in checks if not check.fitted]),
            _checks_table("fitted", fitted, [check for check in checks if check.fitted]),
        ]
    return [
        h("h2", Text("Does the engine reproduce what SCB published?", "Återger modellen det som SCB publicerade?")),
        h(
            "p.lead",
            Text(
                "SCB does not print every input, so some are recovered by fitting to its results. A check that was "
                "fitted to shows that the fit succeeded; only the others test the model. The error is the largest, "
                "unless the check says mean.",
                "SCB trycker inte allt underlag, så en del har återskapats genom anpassning till resultaten. En "
                "anpassad kontroll visar att anpassningen lyckades; bara de andra prövar modellen. Felet är det "
                "största, om inte kontrollen säger medel.",
            ),
        ),
        row(_ROUND.select(view, titles), note(baseline.description)),
        tables,
        sources_table("sources", joined(baseline.title, Text("inputs", "underlag"), separator=": "), baseline.sources),
        [note(text) for text in baseline.notes],
    ]


def _draw(view: View) -> Content:
    parts = [
        h("Button.plain", label, edit=_PART.key, text=key, aria_pressed=key == _PART(view))
        for key, label in _PART.choices.items()
    ]
    return [h("div.row.tabs", parts), _reproduction(view) if _PART(view) == "checks" else track_record.draw(view)]


PAGE = Page(
    "accuracy",
    Text("How good is it?", "Hur bra är den?"),
    _draw,
    Text(
        "Two questions: how have SCB's projections fared against what happened, and how closely does popproj "
        "reproduce them?",
        "Två frågor: hur har SCB:s framskrivningar stått sig mot utfallet, och hur nära återger popproj dem?",
    ),
    options=[_PART, _ROUND, track_record.BANDS_OF],
    sliders=False,
)

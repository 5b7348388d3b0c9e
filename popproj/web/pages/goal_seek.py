"""The goal seek of the Assumptions page: which net migration, or TFR, reaches a goal?"""

from popproj.errors import InputError
from popproj.formatting import TWO_DECIMALS
from popproj.model.baseline import LAST_YEAR
from popproj.scenarios.goal import at_level, seek
from popproj.scenarios.levers import NET_MIGRATION, TFR
from popproj.scenarios.measures import SUMMARY
from popproj.scenarios.projecting import last_year
from popproj.text import Text
from popproj.typed_numbers import parse_number, write_number
from popproj.web.blocks import card, note, row, working
from popproj.web.controls import button
from popproj.web.elements import Content, Element, h
from popproj.web.options import Choice, Number
from popproj.web.view import View

_LEVERS = {lever.key: lever for lever in (NET_MIGRATION, TFR)}
_LEVER = Choice("goal-by", Text("Find the", "Sök"), {key: lever.label for key, lever in _LEVERS.items()})
_MEASURE = Choice(
    "goal-of", Text("Measure", "Mått"), {key: SUMMARY[key].label for key in ("population", "dependency_ratio")}
)
_PERSONS = Number("goal-population", Text("Goal", "Mål"), 0, 1e9)
_RATIO = Number("goal-ratio", Text("Goal", "Mål"), 0, 1000, whole=False)
_YEAR = Number("goal-year", Text("Year of the goal", "Målår"), 1900, LAST_YEAR)
OPTIONS = (_LEVER, _MEASURE, _PERSONS, _RATIO, _YEAR)


def use_level(view: View, key: str, text: str) -> None:
    if key not in _LEVERS:
        raise InputError("There is no such level.", "Den nivån finns inte.")
    view.scenario = at_level(view.scenario, _LEVERS[key], parse_number(text))
    if (year := _YEAR.whole_or(view, 0)) > last_year(view.baseline, view.scenario):
        view.scenario = view.scenario.changed(until=year)


def draw(view: View) -> Element:
    measure = SUMMARY[_MEASURE(view)]
    target = _PERSONS if measure.column == "population" else _RATIO
    today = measure.format(measure.shown(view.result.projection)[0], view.language)
    wanted = target(view)
    return card(
        Text("Goal seek", "Målsökning"),
        row(
            _LEVER.control(view),
            _MEASURE.control(view),
            target.control(view),
            _YEAR.control(view, placeholder=str(view.years[-1])),
        ),
        h(
            "div.answer",
            note(
                Text(f"Type a goal. In {view.years[0]} it was {today}.", f"Skriv ett mål. År {view.years[0]}: {today}.")
            )
            if wanted is None
            else _answer(view, wanted),
            id="goal-answer",
            aria_live="polite",
        ),
    )


def _answer(view: View, wanted: float) -> Content:
    lever, measure, language = _LEVERS[_LEVER(view)], SUMMARY[_MEASURE(view)], view.language
    first, year = view.years[1], _YEAR.whole_or(view, view.years[-1])
    if year < first:
        return note(Text(f"Give a year from {first} on.", f"Ange ett år från och med {first}."))
    if not view.may_be_slow():
        return working()
    try:
        goal = seek(view.baseline, view.scenario, lever, measure.exact, wanted, year)
    except InputError as error:
        return note(error.text)
    written = SUMMARY[lever.name].format if lever.counts_persons else TWO_DECIMALS
    level, lowest, highest = (written(value, language) for value in (goal.level, goal.lowest, goal.highest))
    value, asked = measure.format(goal.value, language), measure.format(wanted, language)
    unit, by, of = (text(language).lower() for text in (lever.unit, lever.label, measure.label))
    if not goal.reached:
        return h(
            "p",
            Text(
                f"No {by} between {lowest} and {highest} {unit} brings the {of} to {asked} in {year}. "
                f"The nearest is {value}, at {level}.",
                f"Ingen {by} mellan {lowest} och {highest} {unit} ger en {of} på {asked} år {year}. "
                f"Närmast är {value}, vid {level}.",
            ),
        )
    return [
        h(
            "p",
            Text(f"A {by} of ", f"En {by} på "),
            h("b", f"{level} {unit}"),
            Text(
                f" from {first} on brings the {of} to {asked} in {year}, other things being as in your scenario.",
                f" från {first} ger en {of} på {asked} år {year}, med allt annat som i ditt scenario.",
            ),
        ),
        button(
            Text("Use this level", "Använd nivån"),
            f"do:use-level:{lever.key}",
            write_number(goal.level),
            look="primary",
        ),
    ]

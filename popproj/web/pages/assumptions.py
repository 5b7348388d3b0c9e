"""Shaping a scenario: starting points, levels at chosen years, and goal seek."""

from popproj.errors import InputError
from popproj.formatting import typed
from popproj.model.baseline import LAST_YEAR
from popproj.model.rounding import whole
from popproj.scenarios.levels import parse_year, write_levels
from popproj.scenarios.levers import E0_MEN, E0_SHIFT, E0_WOMEN, LEVELS, PHASE_IN, Lever
from popproj.scenarios.link import with_parameter
from popproj.scenarios.measures import SEX_LABELS, SUMMARY
from popproj.scenarios.presets import PRESETS
from popproj.scenarios.scenario import Scenario
from popproj.text import Text
from popproj.typed_numbers import parse_number
from popproj.web import controls
from popproj.web.blocks import card, grid, row
from popproj.web.elements import Content, Element, h, joined
from popproj.web.figures.measures import measure_chart, measures_chart, simulation_for, topic_of
from popproj.web.options import Option
from popproj.web.page import Page
from popproj.web.pages import goal_seek
from popproj.web.view import View

_EXTRA_YEARS = Option("level-years", Text("Add a year", "Lägg till ett år"))
_COLUMNS = (
    Text("Children per woman", "Barn per kvinna"),
    # With soft hyphens, for a phone.
    Text("Life expect\u00adancy, women", "Medellivs\u00adlängd, kvinnor"),
    Text("Life expect\u00adancy, men", "Medellivs\u00adlängd, män"),
    Text("Net migration", "Netto\u00admigration"),
)


def _points(view: View, lever: Lever) -> dict[int, float]:
    """A bare number is the same as a point in the first projected year."""
    levels = getattr(view.scenario, lever.name)
    if levels is None:
        return {}
    return dict(levels) if isinstance(levels, tuple) else {view.baseline.base_year + 1: levels}


def _set_level(view: View, argument: str, text: str) -> None:
    key, _, year = argument.partition(":")
    lever = next((lever for lever in LEVELS if lever.key == key), None)
    if lever is None:
        raise InputError("There is no such level.", "Den nivån finns inte.")
    points = _points(view, lever)
    points.pop(parse_year(year), None)
    if text:
        points[parse_year(year)] = parse_number(text, lever.measured_in)
    levels = write_levels(tuple(sorted(points.items())))
    view.scenario = with_parameter(view.scenario, view.baseline, key, levels, view.notices)


def _add_year(view: View, _: str, text: str) -> None:
    year, first, last = parse_year(text), view.years[1], view.years[-1]
    if not first <= year <= last:
        raise InputError(f"Give a year from {first} to {last}.", f"Ange ett år från {first} till {last}.")
    view.options[_EXTRA_YEARS.key] = ",".join([*_EXTRA_YEARS.text(view).split(",")[-15:], str(year)]).strip(",")


def _start_from(view: View, key: str, _: str) -> None:
    if key not in PRESETS:
        raise InputError("There is no such starting point.", "Den utgångspunkten finns inte.")
    scenario = view.scenario
    view.scenario = Scenario(baseline=scenario.baseline, until=scenario.until, **PRESETS[key].settings(view.baseline))


def _levels_table(view: View) -> Element:
    points = {lever: _points(view, lever) for lever in LEVELS}
    first, last = view.years[1], view.years[-1]
    added = _EXTRA_YEARS.text(view).split(",")
    shown = {first, last, *(year for year in view.years[1:] if str(year) in added)}
    shown |= {year for year in view.years[2:-1] if year % (10 if last - first < 55 else 20) == 0}
    series = whole(view.result.projection).series

    def cell(lever: Lever, year: int) -> Element:
        own = points[lever].get(year)
        level = series[lever.name][view.years.index(year)] if year <= last else float("nan")
        value = "" if own is None else typed(own, view.language)
        placeholder = SUMMARY[lever.name].format(level, view.language)
        name = joined(lever.label, str(year))
        return h("td", controls.field(f"do:level:{lever.key}:{year}", value, name=name, placeholder=placeholder))

    head = [h("th", label, scope="col") for label in (Text("Year", "År"), *_COLUMNS)]
    rows = [
        h("tr", h("th", str(year), scope="row"), [cell(lever, year) for lever in LEVELS])
        for year in sorted(shown.union(*points.values()))
    ]
    return h("table.levels", h("thead", h("tr", head)), h("tbody", rows))


def _draw(view: View) -> Content:
    scenario, simulation = view.scenario, simulation_for(view, [])
    presets = [
        h(
            "div.caption",
            controls.button(preset.label, f"do:preset:{key}"),
            controls.explained(preset.label, preset.help),
        )
        for key, preset in PRESETS.items()
    ]
    until = controls.labelled(
        Text("Last year", "Slutår"),
        controls.field("until", str(scenario.until or ""), placeholder=str(view.baseline.horizon)),
        Text(
            f"Up to {LAST_YEAR}. The years after {view.baseline.horizon} are not official.",
            f"Högst {LAST_YEAR}. Åren efter {view.baseline.horizon} är inte officiella.",
        ),
    )
    phase_in = controls.labelled(
        joined(PHASE_IN.label, PHASE_IN.unit),
        controls.field(PHASE_IN.key, typed(scenario.phase_in, view.language)),
        PHASE_IN.help,
    )
    sexes = [(label, SUMMARY[lever.name]) for label, lever in zip(SEX_LABELS.values(), (E0_WOMEN, E0_MEN), strict=True)]
    levels = card(
        Text("Levels at chosen years", "Nivåer för valda år"),
        _levels_table(view),
        row(controls.labelled(_EXTRA_YEARS.label, controls.field("do:level-year", "")), until, phase_in),
        lead=Text(
            "Type over a grey figure. The path runs straight from the base year through your levels, then stays flat.",
            "Skriv över ett grått tal. Banan går rakt från basåret genom dina nivåer och ligger sedan still.",
        ),
    )
    advanced = controls.page_link(Text("Advanced assumptions", "Avancerade antaganden"), "advanced")
    return [
        row(h("span.row-label", Text("Start from", "Utgå från")), presets, h("p.onward", advanced)),
        h(
            "div.shaping",
            levels,
            measure_chart(view, "tfr", SUMMARY["tfr"], simulation),
            measure_chart(view, "net-migration", SUMMARY["net_migration"], simulation),
        ),
        grid(
            goal_seek.draw(view),
            measures_chart(view, topic_of("life-expectancy", sexes[0][1], E0_SHIFT.label), sexes, simulation),
        ),
    ]


PAGE = Page(
    "assumptions",
    Text("Assumptions", "Antaganden"),
    _draw,
    Text(
        "Set fertility, life expectancy and net migration year by year, or ask what it takes to reach a goal.",
        "Sätt fruktsamhet, medellivslängd och nettomigration år för år, eller fråga vad som krävs för att nå ett mål.",
    ),
    options=[_EXTRA_YEARS, *goal_seek.OPTIONS],
    actions={"level": _set_level, "level-year": _add_year, "preset": _start_from, "use-level": goal_seek.use_level},
)

"""How sure anyone can be: bands around the scenario, and the chance of passing a value."""

import numpy as np

from popproj.formatting import Format
from popproj.scenarios.measures import SUMMARY, Measure
from popproj.scenarios.uncertainty import Simulation
from popproj.text import Text
from popproj.web import controls
from popproj.web.blocks import YEAR_CHOSEN, by_year, note, number, table, working
from popproj.web.elements import Content, Element, Words, h
from popproj.web.figures.measures import bands_for, has, measure_chart, paths_of
from popproj.web.figures.pyramid import pyramid
from popproj.web.options import Number, Option
from popproj.web.page import Page
from popproj.web.pages import people
from popproj.web.view import View

_MEASURE = Option("chance-of", Text("Measure", "Mått"), outdates=("above",))
_ABOVE = Number("above", Text("Chance that it exceeds", "Sannolikhet att överstiga"), -1e9, 1e9, whole=False)
_FROM_SUMMARY = ("foreign_born", "foreign_born_share", "births", "deaths", "net_migration", "tfr", "e0_women", "e0_men")


def _draw(view: View) -> Content:
    measures = people.stocks(view) | {key: SUMMARY[key] for key in _FROM_SUMMARY if has(view.result, SUMMARY[key])}
    measure, choice = people.choose(view, _MEASURE, measures)
    groups = [part for each in measures.values() if each.column not in SUMMARY for part in each.parts]
    simulation = view.simulation(groups, pyramid=True)
    return [
        h("YearBar", choice, _ABOVE.control(view, unit="%" if measure.format.percent else None)),
        h("div.answer", _chance(view, measure, simulation) if simulation else working(), id="chance", aria_live="off"),
        h(
            "div.grid.tall",
            measure_chart(view, "bands", measure, simulation),
            pyramid(view, view.result, simulation=simulation),
        ),
        _table(view, [each for key, each in measures.items() if key != people.OWN_RANGE], simulation),
        note(
            Text(
                "The paths vary as much as the past did. They do not allow for a wrong scenario, or for events unlike "
                "any in the observed years. See how often such bands held under ",
                "Banorna varierar lika mycket som historien gjorde. De tar inte höjd för ett felaktigt scenario, eller "
                "för händelser utan motstycke under de observerade åren. Se hur ofta sådana band har hållit under ",
            ),
            controls.page_link(Text("How good is it?", "Hur bra är den?"), "accuracy"),
        ),
    ]


def _chance(view: View, measure: Measure, simulation: Simulation) -> Element:
    paths, bands, language = paths_of(simulation, measure), bands_for(simulation, measure), view.language
    assert paths is not None and bands is not None
    above, what = _ABOVE(view), measure.label(language)
    limit = None if above is None else above / (100 if measure.format.percent else 1)

    def sentence(place: int, year: int) -> Words:
        if not place or np.isnan(bands[2, place]):
            return Text(f"For {year} there are no random paths.", f"För {year} finns inga slumpade banor.")
        low, high = (measure.format(bands[bound, place], language) for bound in (1, 3))
        spread = Text(
            f"{what} in {year}: 80% of the paths lie between {low} and {high}.",
            f"{what} år {year}: 80 % av banorna ligger mellan {low} och {high}.",
        )(language)
        if limit is None:
            return spread
        share = float(np.mean(paths[place] > limit))
        # A thousand paths cannot tell a very small chance from none.
        chance = Format(0, percent=True)(min(max(share, 0.01), 0.99), language)
        chance = f"{'under ' if share < 0.01 else Text('over ', 'över ')(language) if share > 0.99 else ''}{chance}"
        shown = measure.format(limit, language)
        return Text(
            f"{spread} The chance that it exceeds {shown} is {chance}.",
            f"{spread} Sannolikheten att överstiga {shown} är {chance}.",
        )

    return h("p", by_year([sentence(*at) for at in enumerate(view.years)]))


def _table(view: View, measures: list[Measure], simulation: Simulation | None) -> Element:
    rows: list[list[Content]] = []
    for measure in measures:
        bands = bands_for(simulation, measure)
        bounds = np.full((5, len(view.years)), np.nan) if bands is None else bands
        own = number(measure.shown(view.result.projection), measure.format)
        rows.append([measure.label, own, *(number(bound.round(6), measure.format) for bound in bounds)])
    header: list[Content] = [
        *(Text("Measure", "Mått"), "Scenario", Text("Lower 95%", "Nedre 95 %"), Text("Lower 80%", "Nedre 80 %")),
        *("Median", Text("Upper 80%", "Övre 80 %"), Text("Upper 95%", "Övre 95 %")),
    ]
    return table("intervals", [Text("Intervals in ", "Intervall år "), YEAR_CHOSEN], header, rows)


PAGE = Page(
    "uncertainty",
    Text("Uncertainty", "Osäkerhet"),
    _draw,
    Text(
        "1,000 random paths around your scenario, in which fertility, mortality and migration vary as in the past.",
        "1 000 slumpade banor kring ditt scenario, där fruktsamhet, dödlighet och migration varierar som de har gjort.",
    ),
    options=[_MEASURE, _ABOVE],
)

"""The link of an embedded chart. Anyone can read it, so it holds nothing of the user's that the chart does not show."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from popproj.charts.chart import AgeChart, LineChart
from popproj.charts.map_chart import MapChart
from popproj.scenarios.scenario import Scenario
from popproj.web.national import bare_map
from popproj.web.options import BANDS, SPREAD
from popproj.web.page import PAGES
from popproj.web.view import View

_FOR_BANDS = (BANDS.key, SPREAD.key)
"""These options are always kept. A trial draws no bands, so it cannot tell that they matter."""


def narrowed_to(view: View, key: str) -> tuple[View, str]:
    """The view without whatever the chart can do without, and the chart's key there.

    Each thing is left out on trial, so a new page or chart needs no list of what it depends on.
    """
    view = replace(view, does_slow_work=False)
    wanted = _contents(view).get(key)
    trials: list[Callable[[View], View | None]] = [
        *(partial(_without_kept, place=place) for place in reversed(range(len(view.kept)))),
        _without_scenario,
        bare_map,
        _without_services,
        *(partial(_without_option, option=option) for option in view.options if option not in _FOR_BANDS),
    ]
    for trial in trials:
        if (smaller := trial(view)) is not None:
            alike = [name for name, content in _contents(smaller).items() if content == wanted]
            if alike:
                view = smaller
                key = key if key in alike else alike[0]
    return view, key


def _without_kept(view: View, place: int) -> View:
    number = view.reference_number
    number = 0 if number == place + 1 else number - (number > place)
    return replace(view, kept=[*view.kept[:place], *view.kept[place + 1 :]], reference_number=number)


def _without_scenario(view: View) -> View | None:
    plain = Scenario(baseline=view.scenario.baseline, until=view.scenario.until)
    return None if plain == view.scenario else replace(view, scenario=plain)


def _without_services(view: View) -> View | None:
    if not any(each.services for each in (view.scenario, *view.kept)):
        return None
    scenario, *kept = (each.changed(services=None) for each in (view.scenario, *view.kept))
    return replace(view, scenario=scenario, kept=kept)


def _without_option(view: View, option: str) -> View:
    return replace(view, options={name: text for name, text in view.options.items() if name != option})


def _contents(view: View) -> dict[str, object]:
    """By the keys of the page's charts: their words, their figures and their scenarios."""
    contents: dict[str, object] = {}
    for key, chart in PAGES[view.page].exhibits(replace(view, notices=[], values={})).items():
        if isinstance(chart, LineChart):
            drawn = [chart.title, *((line.name, line.y.tobytes()) for line in chart.lines)]
        elif isinstance(chart, AgeChart):
            drawn = [chart.titles[-1], *((layer.name, layer.values.tobytes()) for layer in chart.layers)]
        elif isinstance(chart, MapChart):
            drawn = [chart.titles[-1], *((column.heading, column.values.tobytes()) for column in chart.columns)]
        else:
            continue
        contents[key] = drawn, chart.subtitle, chart.source, [result.scenario.content for result in chart.results]
    return contents

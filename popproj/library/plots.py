"""The dashboard's charts as Plotly figures that stand alone, with their title and source."""

import textwrap
from html import escape

from plotly.graph_objects import Figure

from popproj.baselines.districts.matching import Finder
from popproj.baselines.districts.projecting import Districts, project_districts
from popproj.baselines.municipalities.all_places import Places
from popproj.charts import by_age, over_time, palette
from popproj.charts.attribution import attributed
from popproj.charts.chart import Chart, title_of
from popproj.charts.choropleth import filled_outlines
from popproj.charts.district_scene import YEARS_AHEAD, DistrictScene
from popproj.charts.districts_map import districts_map, outlines_of
from popproj.charts.map_chart import MapChart
from popproj.charts.one_district import district_chart, district_pyramid
from popproj.charts.places_map import LEVELS, Colouring, Growth, places_map
from popproj.charts.plotly_figure import figure_of
from popproj.charts.ranked_bars import ranked_bars
from popproj.charts.scene import Scene
from popproj.charts.school_places import areas_chart
from popproj.errors import InputError
from popproj.library.measure_names import AGES, measure_named
from popproj.model.indicators import People
from popproj.planning.school_areas import checked_areas
from popproj.scenarios.measures import SUMMARY, summary_of
from popproj.scenarios.projecting import project
from popproj.scenarios.result import Result
from popproj.scenarios.scenario import Scenario
from popproj.scenarios.uncertainty import simulate
from popproj.text import Language

_PLOT_HEIGHT, _MAP_HEIGHT, _LINE_HEIGHT, _BAR_HEIGHT = 360, 640, 22, 18


def plot(result: Result, what: str, year: int | None, bands: bool, language: Language) -> Figure:
    baseline = result.baseline
    years = result.years
    _check_language(language)
    if year is not None and (what != "pyramid" or year not in years):
        raise InputError(f"Only the pyramid takes a year, and it must be between {years[0]} and {years[-1]}.")
    main = project(baseline, Scenario(until=result.scenario.until))
    if what == "pyramid":
        simulation = simulate(baseline, result.scenario, pyramid=True) if bands else None
        return _figure(by_age.pyramid(Scene(result, main, language, simulation)), year)
    measure = measure_named(what, baseline, also="pyramid, ")
    measure = summary_of(baseline).get(what, measure)
    if bands and not (measure.people or measure.column in SUMMARY):
        raise InputError(f"There are no bands for {what}. The summary's columns and age groups have them.")
    simulation = simulate(baseline, result.scenario, groups=measure.parts) if bands else None
    return _figure(over_time.measure_chart(Scene(result, main, language, simulation), measure), None)


def plot_places(places: Places, what: str, year: int | None, language: Language) -> Figure:
    _check_language(language)
    if year is not None and year not in places.years:
        raise InputError(f"The year must be between {places.years[0]} and {places.years[-1]}.")
    named: dict[str, Colouring] = {"growth": Growth(), **LEVELS, "difference": Growth(since="main")}
    if what in named:
        colouring = named[what]
    elif AGES.fullmatch(str(what)):
        colouring = Growth(measure_named(what, places.sweden.baseline).people[0])
    else:
        raise InputError(
            f"A map cannot be coloured by {str(what)[:40]!r}. "
            f"Give ages such as '6-15' or '80+', or one of: {', '.join(named)}."
        )
    return _figure(places_map(places, colouring, language), year)


def plot_districts(
    districts: Districts, what: str, district: str | None, year: int | None, language: Language
) -> Figure:
    _check_language(language)
    whole = districts.whole
    years = districts.years
    if year is not None and year not in years:
        raise InputError(f"The year must be between {years[0]} and {years[-1]}.")
    last = max(year or min(years[0] + YEARS_AHEAD, years[-1]), years[1])
    shown = project_districts(project(whole.baseline, whole.scenario.changed(until=last)), districts.figures)
    areas = checked_areas(shown.figures.areas, shown.districts) if what == "areas" else ()
    scene = DistrictScene(shown, language, areas)
    if chart := areas_chart(scene):
        return _figure(chart, year)
    place = None if district is None else Finder(shown.districts)(str(district))
    if place is None and (district is not None or what == "pyramid"):
        raise InputError(f"Give the code or the name of a district, such as district={scene.titles[0]!r}.")
    if what == "pyramid" and place is not None:
        return _figure(district_pyramid(scene, place), year)
    if what not in ("growth", "population") and not AGES.fullmatch(str(what)):
        raise InputError(
            f"Districts have no chart {str(what)[:40]!r}. Give growth, ages such as '6-15', pyramid or areas."
        )
    people = measure_named(what, whole.baseline).people[0] if AGES.fullmatch(str(what)) else People()
    if place is None:
        return _figure(districts_map(scene, outlines_of(shown), people), year)
    return _figure(district_chart(scene, place, people), year)


def _check_language(language: str) -> None:
    if language not in ("en", "sv"):
        raise InputError(f"The language must be 'en' or 'sv', not {language!r}.")


def _lines(text: str, width: int) -> list[str]:
    return [escape(line, quote=False) for line in textwrap.wrap(text, width)]


def _figure(chart: Chart, year: int | None) -> Figure:
    """The dashboard sets the title and the source around the plot, so here they are given room in its margins."""
    chart = attributed(chart)
    if isinstance(chart, MapChart) and not chart.shapes.rings:
        figure = Figure(ranked_bars(chart, chart.place_of(year)))
        height = _BAR_HEIGHT * (len(chart.codes) + 4)
    elif isinstance(chart, MapChart):
        figure = Figure(filled_outlines(chart, chart.place_of(year)))
        height = _MAP_HEIGHT
    else:
        figure = Figure(figure_of(chart, year, _PLOT_HEIGHT))
        height = _PLOT_HEIGHT
    title = _lines(title_of(chart, year), 70)
    subtitle = _lines(chart.subtitle, 100)
    source = _lines(chart.source, 110)
    margin = figure.layout.margin
    top = margin.t + _LINE_HEIGHT * (len(title) + len(subtitle) + 1)
    below_axis = margin.b
    figure.update_layout(
        template="none",
        height=top + height + below_axis + _LINE_HEIGHT * len(source),
        margin={"t": top, "b": below_axis + _LINE_HEIGHT * len(source)},
        title={
            "text": "<br>".join(title),
            "subtitle": {"text": "<br>".join(subtitle)},
            "font": {"size": 17, "color": palette.TEXT},
            **{"x": 0, "y": 1, "xanchor": "left", "yanchor": "top", "pad": {"t": _LINE_HEIGHT, "l": 8}},
        },
    )
    place = {"x": 0, "y": 0, "xref": "paper", "yref": "paper", "xanchor": "left", "yanchor": "top", "align": "left"}
    return figure.add_annotation(
        text="<br>".join(source), showarrow=False, xshift=8 - margin.l, yshift=-below_axis, font={"size": 11}, **place
    )

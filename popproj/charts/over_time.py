"""A measure over time: what was observed, the scenario with its bands, and what it is compared with."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from popproj.baselines.area.inherited import dips_in, inherited_dip
from popproj.charts import findings, palette
from popproj.charts.chart import Line, LineChart
from popproj.charts.claims import largest_of, natural_change_of, span_of
from popproj.charts.plotly_figure import OBSERVED
from popproj.charts.scene import Scene, counted, has, observed, same
from popproj.formatting import ONE_DECIMAL
from popproj.model.arrays import Array
from popproj.model.baseline import Baseline
from popproj.model.rounding import whole
from popproj.scenarios.measures import PERSONS, SEX_LABELS, SUMMARY, Measure
from popproj.scenarios.result import Result
from popproj.text import Text


def measured(measure: Measure, scene: Scene) -> str:
    label = measure.label(scene.language)
    return label if measure.unit == PERSONS else f"{label}, {measure.unit(scene.language)}"


def values_of(result: Result, measure: Measure) -> Array:
    """By year. A flow or a rate has no projected value in the base year, so the observed one stands there."""
    values = measure.shown(result.projection)
    years, known = result.baseline.history.known(measure.column, result.years[0])
    return np.concatenate([known[-1:], values[1:]]) if np.isnan(values[0]) and result.years[0] in years[-1:] else values


def observed_line(scene: Scene, measure: Measure) -> Line:
    years, values = observed(scene.baseline, measure)
    return Line(OBSERVED(scene.language), years, values, palette.OBSERVED, style="thin")


def result_line(scene: Scene, result: Result, measure: Measure) -> Line:
    bands = scene.bands(measure) if same(result, scene.result) else None
    line = Line(scene.name(result), result.years, values_of(result, measure), scene.colour(result), bands=bands)
    return line._replace(label=scene.short_name(result))


def _scb_line(baseline: Baseline, measure: Measure, scene: Scene) -> list[Line]:
    """SCB's own projection for an area, where it gives the measure."""
    scb = baseline.scb_projection
    if scb is None:
        return []
    years, values = counted(*scb.by_age, measure) if scb.by_age else ([], np.empty(0))
    if measure.column == "population":
        years = scb.years
        values = scb.totals
    shown = sum(year <= scene.years[-1] for year in years)
    name = Text("SCB's regional projection", "SCB:s regionala framskrivning")(scene.language)
    return [Line(name, years[:shown], values[:shown], palette.OTHERS, f"SCB {scb.published or ''}".strip(), "dashed")]


def line_chart(
    scene: Scene, measure: Measure, title: str, lines: Sequence[Line], results: Sequence[Result], what: str = ""
) -> LineChart:
    return LineChart(
        title=scene.title(title),
        subtitle=scene.subtitle(what or measured(measure, scene), any(line.bands is not None for line in lines)),
        source=scene.source(*results),
        results=results,
        language=scene.language,
        format=measure.format,
        lines=[line for line in lines if len(line.x)],
        projected_from=scene.years[0],
    )


def _with_reference(scene: Scene, measure: Measure) -> list[Result]:
    return [result for result in (scene.reference_for(measure), scene.result) if result]


def _lines_of(scene: Scene, measure: Measure, results: Sequence[Result]) -> list[Line]:
    return [observed_line(scene, measure), *(result_line(scene, result, measure) for result in results)]


def measure_chart(scene: Scene, measure: Measure) -> LineChart:
    results = _with_reference(scene, measure)
    lines = [*_scb_line(scene.baseline, measure, scene), *_lines_of(scene, measure, results)]
    title = findings.finding(measure, scene.years, lines[-1].y, scene.language)
    return _explained(line_chart(scene, measure, title, lines, results), scene, measure)


def _explained(chart: LineChart, scene: Scene, measure: Measure) -> LineChart:
    """A chart of net migration says why it dips, if one of its lines does."""
    dip = inherited_dip(scene.baseline) if measure.column == "net_migration" else None
    if dip is None or not any(dips_in(result, dip.year) for result in chart.results):
        return chart
    return replace(chart, subtitle=f"{chart.subtitle} {dip.note(scene.language)}")


def as_index(chart: LineChart, scene: Scene, measure: Measure) -> LineChart:
    """The chart on a scale where the base year is 100."""
    base = measure.shown(scene.result.projection)[0]
    factor = 100 / base if base else np.nan
    lines = [
        line._replace(y=line.y * factor, bands=None if line.bands is None else line.bands * factor)
        for line in chart.lines
    ]
    what = f"{measure.label(scene.language)}, index ({scene.years[0]} = 100)"
    subtitle = scene.subtitle(what, lines[-1].bands is not None)
    return replace(chart, lines=lines, format=ONE_DECIMAL, subtitle=subtitle)


def scenarios_chart(scene: Scene, measure: Measure) -> LineChart:
    """One measure in all the scenarios that are compared."""
    results = [result for result in scene.compared() if has(result, measure)]
    if len(results) == 1:
        return measure_chart(scene, measure)
    ends = [scene.aligned(result, measure.shown(result.projection))[-1] for result in results]
    if span := span_of(scene.years[-1], ends):
        title = findings.span_words(span, measure, scene.language)
    else:
        title = findings.blank_words(measure, scene.years[-1], scene.language)
    if span and not np.isfinite(ends).all():
        title += Text(", of those that have a figure", ", av dem som har ett värde")(scene.language)
    lines = [observed_line(scene, measure), *(result_line(scene, result, measure) for result in results[::-1])]
    return _explained(line_chart(scene, measure, title, lines, results), scene, measure)


def _together(scene: Scene, named: Sequence[tuple[Text, Measure, str]], title: str, what: Text) -> LineChart:
    """Several measures told apart by colour. The reference is dashed, and bands are left out where they would mix."""
    lines: list[Line] = []
    results = _with_reference(scene, named[0][1])
    for label, measure, colour in named:
        history, *references, own = _lines_of(scene, measure, results)
        name = label(scene.language)
        styled = [
            history._replace(colour=palette.towards_black(colour, 0.65)),
            *(line._replace(colour=colour, style="dashed", label=None) for line in references),
            own._replace(colour=colour, label=name),
        ]
        lines += [line._replace(name=f"{name}: {line.name}") for line in styled]
    bands = sorted((line.bands for line in lines if line.bands is not None), key=lambda band: band[2, -1])
    if any((lower[4] > upper[0]).any() for lower, upper in pairwise(bands)):
        lines = [line._replace(bands=None) for line in lines]
    chart = line_chart(scene, named[0][1], title, lines, results, what(scene.language))
    if any(line.style == "dashed" for line in lines):
        dashed = Text("Dashed", "Streckat")(scene.language)
        return replace(chart, subtitle=f"{chart.subtitle} {dashed}: {scene.short_name(scene.reference).rstrip('.')}.")
    return chart


def flows_chart(scene: Scene) -> LineChart:
    series = whole(scene.result.projection).series
    claim = natural_change_of(scene.years[1:], births=series["births"][1:], deaths=series["deaths"][1:])
    title = findings.natural_change_words(claim, scene.language)
    flows = zip(
        (SUMMARY[name] for name in ("births", "deaths", "net_migration")), palette.COMPONENTS.values(), strict=True
    )
    named = [(measure.label, measure, colour) for measure, colour in flows]
    chart = _together(
        replace(scene, simulation=None, awaiting_bands=False), named, title, Text("Persons a year", "Personer per år")
    )
    return replace(chart, covers=[0])


def by_sex_chart(scene: Scene, women: Measure, men: Measure, what: Text) -> LineChart:
    """`what` names the measure, which is in years."""
    ends = [
        measure.format.rough(measure.shown(scene.result.projection)[-1], scene.language) for measure in (women, men)
    ]
    title = Text(
        "{what} is {women} for women and {men} for men in {year}",
        "{what} år {year}: {women} år för kvinnor och {men} för män",
    )(scene.language, what=what(scene.language), women=ends[0], men=ends[1], year=scene.years[-1])
    named = [
        (SEX_LABELS[sex], measure, palette.SEXES[sex]) for sex, measure in zip(SEX_LABELS, (women, men), strict=True)
    ]
    return _together(scene, named, title, Text(f"{what.en}, years", f"{what.sv}, år"))


def ratios_chart(scene: Scene, ratios: Sequence[Measure]) -> LineChart:
    """The dependency ratio with its two parts, the young and the old."""
    chart = measure_chart(scene, ratios[0])
    lines = list(chart.lines)
    for place, part in enumerate(ratios[1:]):
        name = part.label(scene.language)
        own = result_line(scene, scene.result, part)
        history = observed_line(scene, part)
        lines += [
            history._replace(name=f"{name}: {history.name}"),
            own._replace(
                name=f"{name}: {own.name}", colour=palette.category(place), label=name, style="thin", bands=None
            ),
        ]
    return replace(chart, lines=[line for line in lines if len(line.x)], covers=[0])


def birth_groups_chart(scene: Scene) -> LineChart:
    """The foreign-born, by birth-country group."""
    counts = whole(scene.result.projection).population.sum(axis=(2, 3))
    language = scene.language
    lines = [
        Line(name := group.label(language), scene.years, counts[:, place + 1], palette.category(place), name)
        for place, group in enumerate(scene.baseline.groups[1:])
    ]
    largest = largest_of({line.name: line.y[-1] for line in lines})
    title = Text(f"The largest group in {scene.years[-1]}: {largest}", f"Största gruppen {scene.years[-1]}: {largest}")
    if largest is None:
        title = Text(f"In {scene.years[-1]}, nobody is foreign-born", f"År {scene.years[-1]} finns inga utrikes födda")
    what = Text(
        "Foreign-born by birth-country group (HDI is the UN's Human Development Index)",
        "Utrikes födda efter födelselandsgrupp (HDI är FN:s index för mänsklig utveckling)",
    )
    chart = line_chart(scene, SUMMARY["foreign_born"], title(language), lines, [scene.result], what(language))
    return replace(chart, covers=[0])

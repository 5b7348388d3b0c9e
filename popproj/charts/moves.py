"""Each flow of moves beside its history, and net moves by age, observed against assumed."""

from dataclasses import replace

import numpy as np

from popproj.charts import findings, palette
from popproj.charts.chart import AgeChart, Layer, Line, LineChart
from popproj.charts.over_time import line_chart
from popproj.charts.plotly_figure import OBSERVED
from popproj.charts.scene import Scene, same
from popproj.formatting import COUNT, ONE_DECIMAL
from popproj.intake.notes import runs
from popproj.model.given_moves import flows_of
from popproj.scenarios.flows import flows_in, is_split, observed_flow
from popproj.scenarios.levers import Lever
from popproj.scenarios.measures import SUMMARY, summary_of
from popproj.scenarios.moves_by_age import assumed_net, largest_net, observed_net, widest_gap
from popproj.scenarios.result import Result
from popproj.text import Text

_COLUMNS = {"immigration": "immigrants", "emigration": "emigrants"}
_YEARS_OBSERVED = 30
_OPEN_AGE = 100
_GAP = Text(
    "The widest gap is at ages {ages}: {observed} a year observed, and {assumed} assumed",
    "Störst skillnad vid {ages} år: {observed} per år i utfall, och {assumed} antaget",
)
_LARGEST = Text(
    "Net moves are largest at ages {ages}: {assumed} a year", "Flyttnettot är störst vid {ages} år: {assumed} per år"
)
_NO_NET = Text("No age group gains or loses by moves", "Ingen åldersgrupp ökar eller minskar genom flyttningar")
_NO_HISTORY = Text("The projection has no observed figures for it.", "Framskrivningen har inget utfall för den.")
_FROM_COHORTS = Text(
    "Observed is the change in each cohort that births and deaths do not explain.",
    "Utfallet är den förändring i varje årskull som inte förklaras av födda och döda.",
)
_NOT_OBSERVED = Text(
    "Nothing observed can be shown, as that takes the population by age for two years in a row.",
    "Inget utfall kan visas, eftersom det kräver folkmängd efter ålder för två år i följd.",
)


def with_reference(scene: Scene) -> list[Result]:
    """The result last. A reference on another baseline has other flows and other years, and is left out."""
    is_shown = scene.reference.baseline is scene.baseline and not same(scene.reference, scene.result)
    return [scene.reference, scene.result] if is_shown else [scene.result]


def flow_chart(scene: Scene, lever: Lever) -> LineChart:
    baseline = scene.baseline
    results = with_reference(scene)
    base_year = scene.years[0]
    measure = (SUMMARY if is_split(baseline) else summary_of(baseline))[_COLUMNS.get(lever.name, lever.name)]
    known = dict(zip(*observed_flow(baseline, lever), strict=True))
    years = [year for year in known if year >= base_year - _YEARS_OBSERVED]
    lines = [Line(OBSERVED(scene.language), years, np.array([known[y] for y in years]), palette.OBSERVED, style="thin")]
    for result in results:
        persons = np.append(known.get(base_year, np.nan), np.rint(flows_of(result.projection)[lever.name]))
        lines.append(Line(scene.name(result), result.years, persons, scene.colour(result), scene.short_name(result)))
    title = findings.finding(measure, scene.years, lines[-1].y, scene.language)
    what = f"{flows_in(baseline)[lever](scene.language)}, {lever.unit(scene.language)}"
    chart = line_chart(scene, measure, title, lines, results, what)
    return chart if years else replace(chart, subtitle=f"{chart.subtitle} {_NO_HISTORY(scene.language)}")


def ages_label(first: int, last: int | None) -> str:
    return f"{first}+" if last is None else f"{first}–{last}"


def net_by_age_chart(scene: Scene, years: int) -> AgeChart:
    """The last so many observed years against the first so many projected ones."""
    language = scene.language
    results = with_reference(scene)
    observed = observed_net(scene.baseline, years)
    nets = [assumed_net(each.projection, years) for each in results]
    top = min(_OPEN_AGE, *(len(each.net) - 1 for each in (observed, *nets) if each))
    layers = [
        Layer(f"{scene.short_name(result)}, {runs(net.years)}", net.up_to(top), scene.colour(result), "line")
        for result, net in zip(results, nets, strict=True)
    ]
    if observed:
        name = f"{OBSERVED(language)}, {runs(observed.years)}"
        layers.append(Layer(name, observed.up_to(top), palette.OBSERVED, "outline"))
    ages = widest_gap(observed, nets[-1]) if observed else largest_net(nets[-1])
    title = (_GAP if observed else _LARGEST if round(nets[-1].aged(*ages)) else _NO_NET)(
        language,
        ages=ages_label(*ages),
        assumed=COUNT.difference.rough(nets[-1].aged(*ages), language),
        observed=observed and COUNT.difference.rough(observed.aged(*ages), language),
    )
    what = Text("Net moves a year, by age at the year's end", "Flyttnetto per år, efter ålder vid årets slut")
    return AgeChart(
        titles=[scene.title(title)] * len(scene.years),
        subtitle=scene.subtitle(what(language), False, _FROM_COHORTS if observed else _NOT_OBSERVED),
        source=scene.source(),
        results=results,
        language=language,
        format=ONE_DECIMAL if max(np.abs(layer.values).max() for layer in layers) < 20 else COUNT,
        years=scene.years,
        layers=layers,
    )

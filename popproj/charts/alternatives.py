"""The main projection against its alternatives: one small panel for each component, all on one scale."""

from dataclasses import replace

from popproj.charts import findings, palette
from popproj.charts.axes import extremes
from popproj.charts.chart import LineChart
from popproj.charts.claims import span_of
from popproj.charts.over_time import line_chart, observed_line, result_line, scenarios_chart
from popproj.charts.scene import Scene
from popproj.model.baseline import MAIN, NO_MIGRATION
from popproj.scenarios.around import parts_varied
from popproj.scenarios.describe import is_plain_variant
from popproj.scenarios.levers import PARTS, Part
from popproj.scenarios.measures import Measure
from popproj.scenarios.projecting import project
from popproj.scenarios.result import Result
from popproj.scenarios.scenario import Scenario
from popproj.text import Text

COMPONENT_NAMES: dict[Part, Text] = {
    "fertility": Text("Fertility", "Fruktsamhet"),
    "mortality": Text("Mortality", "Dödlighet"),
    "migration": Text("Migration", "Migration"),
}
_SHORT = {"low": Text("Low", "Låg"), "high": Text("High", "Hög")}
_YEARS_OF_HISTORY = 25


def variant_results(scene: Scene) -> dict[str, Result]:
    """Every variant of the scene's baseline, over the scene's years."""
    plain = Scenario(baseline=scene.result.scenario.baseline, until=scene.result.scenario.until)
    return {name: project(scene.baseline, plain.changed(variant=name)) for name in scene.baseline.variants}


def alternatives_charts(
    scene: Scene, measure: Measure, results: dict[str, Result] | None = None, years_back: int = _YEARS_OF_HISTORY
) -> dict[Part, LineChart]:
    """`results` may stand in for the baseline's variants, under their names."""
    results = results or variant_results(scene)
    # Bands would hide the alternatives, and they answer another question.
    plain = replace(scene, simulation=None, awaiting_bands=False, reference=results[MAIN])
    charts = {part: _panel(plain, measure, part, results, years_back) for part in PARTS}
    scale = extremes(line.y for chart in charts.values() for line in chart.lines)
    return {part: replace(chart, covers=scale) for part, chart in charts.items()}


def all_alternatives_chart(scene: Scene, measure: Measure) -> LineChart:
    """The three panels in one, where there is room for only one chart."""
    results = [result for name, result in variant_results(scene).items() if name != NO_MIGRATION]
    return scenarios_chart(replace(scene, reference=results[0], kept=results), measure)


def _panel(scene: Scene, measure: Measure, part: Part, results: dict[str, Result], years_back: int) -> LineChart:
    language = scene.language
    component = COMPONENT_NAMES[part]
    names = [name for name in results if name != NO_MIGRATION and parts_varied(scene.baseline, name)[:1] == [part]]
    history = observed_line(scene, measure)
    start = sum(year < scene.years[0] - min(years_back, len(scene.years)) for year in history.x)
    lines = [history._replace(x=history.x[start:], y=history.y[start:])]
    for name in names:
        line = result_line(scene, results[name], measure)._replace(colour=palette.COMPONENTS[part])
        short = _SHORT.get(name.removesuffix(f"-{part}"))
        lines.append(line._replace(label=short(language)) if short else line)
    lines.append(result_line(scene, results[MAIN], measure))
    span = span_of(scene.years[-1], [line.y[-1] for line in lines[1:]])
    results_shown = [results[MAIN], *(results[name] for name in names)]
    if not is_plain_variant(scene.result.scenario) and results[MAIN] is not scene.result:
        lines.append(result_line(scene, scene.result, measure)._replace(style="thin"))
        results_shown.append(scene.result)
    if not names:
        title = Text(f"{component.en}: no alternatives in this round", f"{component.sv}: alternativ saknas")
    elif span is None:
        title = Text(f"{component.en}: nobody left to count", f"{component.sv}: ingen kvar att räkna")
    else:
        low, high = findings.ends_of(span, measure.format, language)
        reach = low if low == high else f"{low}–{high}".replace("–−", " – −")
        title = Text(f"{component.en}: {reach} in {span.year}", f"{component.sv}: {reach} år {span.year}")
    chart = line_chart(scene, measure, title(language), lines, results_shown)
    if scene.baseline.official and not all(scene.baseline.variants[name].official for name in names):
        ours = Text("Alternatives by popproj, not by SCB.", "Alternativen är popprojs, inte SCB:s.")
        return replace(chart, subtitle=f"{chart.subtitle} {ours(language)}")
    return chart

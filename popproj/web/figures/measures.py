"""A measure over time: what was observed, the scenario with its bands, and the reference."""

from collections.abc import Sequence

import numpy as np

from popproj.model.arrays import Array
from popproj.model.baseline import History
from popproj.scenarios.measures import COLUMN_OF, SUMMARY, Measure
from popproj.scenarios.result import Result
from popproj.scenarios.uncertainty import Simulation, bands_of
from popproj.text import Text
from popproj.web.elements import Element, Words, joined
from popproj.web.figures.chart import Topic, line_key
from popproj.web.figures.lines import Line, time_chart
from popproj.web.figures.style import COLOURS, GREY, OBSERVED, REFERENCE, SCENARIO, Stroke, nth_stroke
from popproj.web.options import BANDS
from popproj.web.view import View

OBSERVED_NAME = Text("Observed", "Utfall")


def topic_of(key: str, measure: Measure, title: Words | None = None) -> Topic:
    return Topic(key, title or measure.label, measure.unit, measure.format, measure.help)


def observed(history: History, measure: Measure) -> tuple[list[int], Array]:
    """The years in which the measure is known, and its values."""
    if measure.column or not measure.people or any(COLUMN_OF.get(p) not in history.series for p in measure.parts):
        return history.known(measure.column)
    values = measure.from_counts(lambda people: history.series[COLUMN_OF[people]])
    return History(history.first_year, {"": values}).known("")


def observed_line(view: View, measure: Measure) -> Line:
    return Line(OBSERVED_NAME, *observed(view.baseline.history, measure), OBSERVED)


def simulation_for(view: View, measures: Sequence[Measure], pyramid: bool = False) -> Simulation | None:
    """The paths for all of a page's measures at once, if the user wants bands and there is time for them."""
    groups = [people for measure in measures if measure.column not in SUMMARY for people in measure.parts]
    return view.simulation(groups, pyramid) if BANDS(view) else None


def paths_of(simulation: Simulation, measure: Measure) -> Array | None:
    if measure.column in SUMMARY:
        return simulation.paths(measure.column)
    return measure.from_counts(simulation.paths) if measure.people else None


def bands_for(simulation: Simulation | None, measure: Measure) -> Array | None:
    paths = paths_of(simulation, measure) if simulation else None
    return None if paths is None else bands_of(paths)


def has(result: Result, measure: Measure) -> bool:
    """Whether the result's baseline tells apart all whom the measure counts."""
    baseline = result.baseline
    if measure.column.startswith("foreign_born"):
        return len(baseline.groups) > 1
    return all(max(people.first_age, (people.last_age or 0) + 1) <= baseline.open_age for people in measure.parts)


def reference_for(view: View, measure: Measure) -> Result | None:
    """The reference, unless it is the scenario itself or lacks the measure."""
    reference = view.reference
    by_group = any(people.groups for people in measure.parts) and reference.baseline.groups != view.baseline.groups
    return (
        None if by_group or reference.projection is view.result.projection or not has(reference, measure) else reference
    )


def result_line(view: View, result: Result, measure: Measure, stroke: Stroke) -> Line:
    return Line(view.name(result), result.years, measure.shown(result.projection), stroke)


def measure_lines(view: View, measure: Measure, simulation: Simulation | None = None) -> list[Line]:
    reference = reference_for(view, measure)
    return [
        observed_line(view, measure),
        *([result_line(view, reference, measure, REFERENCE)] if reference else []),
        result_line(view, view.result, measure, SCENARIO)._replace(bands=bands_for(simulation, measure)),
    ]


def measure_chart(
    view: View, key: str, measure: Measure, simulation: Simulation | None = None, title: Words | None = None
) -> Element:
    return time_chart(view, topic_of(key, measure, title), measure_lines(view, measure, simulation))


def measures_chart(
    view: View,
    topic: Topic,
    measures: Sequence[tuple[Words, Measure]],
    simulation: Simulation | None = None,
    *,
    from_zero: bool = False,
) -> Element:
    """Several measures, told apart by colour; thin is observed, and dashed is the reference."""
    lines, legend = [], []
    for (label, measure), color in zip(measures, COLOURS, strict=False):
        legend.append(line_key(label, Stroke(color)))
        lines += [
            line._replace(name=joined(label, line.name), stroke=line.stroke._replace(color=color))
            for line in measure_lines(view, measure, simulation)
        ]
    if any(reference_for(view, measure) for _, measure in measures):
        legend.append(line_key(view.name(view.reference), Stroke(GREY).reference))
    return time_chart(view, topic, lines, legend=legend, from_zero=from_zero)


def results_chart(
    view: View, key: str, measure: Measure, results: Sequence[Result], simulation: Simulation | None = None
) -> Element:
    """One measure in several scenarios. The bands are around the first."""
    lines = [
        result_line(view, result, measure, nth_stroke(place))._replace(
            bands=None if place else bands_for(simulation, measure)
        )
        for place, result in enumerate(results)
        if has(result, measure)
    ]
    return time_chart(view, topic_of(key, measure), [observed_line(view, measure), *lines])


def indexed(line: Line, base: float) -> Line:
    """The line as an index, on which `base` is 100."""
    factor = 100 / base if base else np.nan
    return line._replace(y=line.y * factor, bands=None if line.bands is None else line.bands * factor)

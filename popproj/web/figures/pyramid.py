"""Charts by age, which follow the year slider without asking the server: the pyramid and its relatives."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from popproj.formatting import COUNT
from popproj.model.arrays import MEN, NATIVE, WOMEN, Array
from popproj.model.baseline import ABROAD, SWEDEN
from popproj.model.rounding import whole
from popproj.scenarios.measures import PERSONS, SEX_LABELS
from popproj.scenarios.result import Result
from popproj.scenarios.uncertainty import Simulation
from popproj.text import Text
from popproj.web.elements import Element, Words, joined
from popproj.web.figures.chart import Topic, area_key, chart, line_key
from popproj.web.figures.lines import BOUNDS, INTERVALS, interval_keys
from popproj.web.figures.style import (
    AMBER,
    DARK_BLUE,
    INK,
    PALE_BLUE,
    RULE,
    VERMILION,
    Stroke,
    layout_of,
    see_through,
    value_axis,
)
from popproj.web.view import View

AGE = Text("Age", "Ålder")
PYRAMID = Topic(
    "pyramid",
    Text("Population by age and sex", "Befolkning efter ålder och kön"),
    PERSONS,
    COUNT,
    Text(
        "Each step is one year of age on 31 December, and the top one holds all who are older.",
        "Varje steg är en ettårsklass den 31 december; det översta rymmer alla äldre.",
    ),
)
_OUTLINE = Stroke(INK, 1)


def by_sex_and_age(view: View, result: Result, first_group: int = 0) -> Array:
    """[year on screen, sex, age], with the open age of the baseline on screen. Ages it cannot tell apart are NaN."""
    counts = view.aligned(result, whole(result.projection).population[:, first_group:].sum(axis=1))
    top, own_top = view.baseline.open_age, result.baseline.open_age
    if own_top >= top:
        return np.concatenate([counts[..., :top], counts[..., top:].sum(axis=-1, keepdims=True)], axis=-1)
    return np.concatenate([counts[..., :-1], np.full((*counts.shape[:-1], top - own_top + 1), np.nan)], axis=-1)


def pyramid(
    view: View,
    result: Result,
    topic: Topic = PYRAMID,
    *,
    outline: Result | None = None,
    simulation: Simulation | None = None,
    cohort: int | None = None,
    beside: Sequence[Result] = (),
) -> Element:
    """`beside` are other pyramids that share its axes."""
    total = by_sex_and_age(view, result)
    layers, legend = [(Text("All", "Alla"), total, PALE_BLUE)], []
    if len(result.baseline.groups) > 1:
        layers.append((ABROAD.label, by_sex_and_age(view, result, NATIVE + 1), DARK_BLUE))
        legend = [area_key(SWEDEN.label, PALE_BLUE), area_key(ABROAD.label, DARK_BLUE)]
    traces = [
        trace
        for name, counts, color in layers
        for trace in _both_sexes(name, counts, fill="tozerox", fillcolor=color, line={"width": 0, "shape": "vhv"})
    ]
    widths = [total, *(by_sex_and_age(view, other) for other in beside)]
    if simulation:
        widths.append(bands := simulation.pyramid_bands().round())
        traces += _band_traces(bands)
        legend += interval_keys(VERMILION)
    if outline:
        widths.append(by_sex_and_age(view, outline))
        traces += _both_sexes(view.name(outline), widths[-1], line={**_OUTLINE._asdict(), "shape": "vhv"})
        legend.append(line_key(view.name(outline), _OUTLINE))
    if cohort is not None:
        traces.append(_cohort_trace(view, total, cohort))
        legend.append(line_key(Text(f"Born in {cohort}", f"Födda {cohort}"), Stroke(AMBER, 4)))
    widest = max(float(np.nan_to_num(counts).max()) for counts in widths)
    return age_chart(view, topic, traces, legend, -widest, widest, mirrored=True)


def age_chart(
    view: View,
    topic: Topic,
    traces: Sequence[dict[str, Any]],
    legend: Sequence[dict[str, Any]],
    low: float,
    high: float,
    *,
    mirrored: bool = False,
) -> Element:
    top = view.baseline.open_age
    x_axis, scale = value_axis(low, high, topic.format, view.language, mirrored=mirrored)
    ages = [*range(0, top - 3, 10), top]
    y_axis = {
        **{"range": [-0.3, top + 0.5], "tickvals": ages, "ticktext": [*map(str, ages[:-1]), f"{top}+"]},
        **{"gridcolor": RULE, "zeroline": False, "fixedrange": True, "spikethickness": 1, "spikedash": "solid"},
        "unifiedhovertitle": {"text": Text("Age %{y:d}", "%{y:d} år")},
    }
    divide = {"type": "line", "x0": 0, "x1": 0, "y0": 0, "y1": 1, "yref": "paper", "line": {"color": "white"}}
    layout = layout_of(view.language, x_axis, y_axis, hovermode="y unified", shapes=[divide] if mirrored else [])
    sides = [SEX_LABELS[MEN], SEX_LABELS[WOMEN]] if mirrored else []
    return chart(view, topic, traces, layout, legend, scale=scale, kind="ages", across=AGE, sides=sides)


def age_trace(name: Words, values: Array, *, left: bool = False, **style: Any) -> dict[str, Any]:
    """From [year on screen, age]."""
    meta: dict[str, Any] = {"left": left}
    if (values == np.rint(values)).all():
        # Most of a reply is these counts, and a cohort's change since the year before has half as many digits.
        changes = values.astype(np.int64)
        changes[1:, 1:] -= changes[:-1, :-1].copy()
        meta["cohort_changes"] = changes
    else:
        meta["by_year"] = values.round(5)
    return {"type": "scatter", "mode": "lines", "name": name, "y0": 0, "dy": 1, "meta": meta, **style}


def _both_sexes(name: Words, counts: Array, **style: Any) -> list[dict[str, Any]]:
    return [age_trace(joined(SEX_LABELS[sex], name), counts[:, sex], left=sex == MEN, **style) for sex in (MEN, WOMEN)]


def _band_traces(bands: Array) -> list[dict[str, Any]]:
    traces = []
    for name, lower, upper, opacity in INTERVALS:
        style: dict[str, Any] = {"line": {"width": 0, "shape": "vhv"}, "hoverinfo": "skip"}
        fill = {"fill": "tonextx", "fillcolor": see_through(VERMILION, opacity + 0.05)}
        inner = _both_sexes(joined(name, BOUNDS[0]), bands[lower], **style)
        outer = _both_sexes(joined(name, BOUNDS[1]), bands[upper], **style, **fill)
        traces += [trace for pair in zip(inner, outer, strict=True) for trace in pair]
    return traces


def _cohort_trace(view: View, total: Array, born: int) -> dict[str, Any]:
    ages = [year - born if 0 <= year - born < view.baseline.open_age else None for year in view.years]
    ends = [[] if age is None else [-total[t, MEN, age], total[t, WOMEN, age]] for t, age in enumerate(ages)]
    meta = {"by_year": ends, "age_by_year": ages}
    return {"type": "scatter", "mode": "lines", "line": Stroke(AMBER, 4)._asdict(), "hoverinfo": "skip", "meta": meta}

"""The chosen year's headline figures, each with its difference from the reference."""

import numpy as np

from popproj.formatting import ONE_DECIMAL
from popproj.model.arrays import Array
from popproj.scenarios.measures import SUMMARY, Measure
from popproj.text import Text
from popproj.web.blocks import number
from popproj.web.controls import explained
from popproj.web.elements import Content, Element, h
from popproj.web.figures.measures import has
from popproj.web.view import View

_COLUMNS = ("population", "age_0_19", "age_20_64", "age_65_plus", "dependency_ratio", "foreign_born_share")


def gap(measure: Measure, values: Array, reference: Array) -> Content:
    """The difference between two figures as they are shown, so that a reader's own subtraction agrees with it."""
    decimals = measure.format.decimals + (2 if measure.format.percent else 0)
    difference = np.round(values, decimals) - np.round(reference, decimals)
    if measure.format.percent:
        return [number(difference * 100, ONE_DECIMAL.difference), Text(" points", " p.e.")]
    return number(difference, measure.format.difference)


def headlines(view: View) -> Element:
    reference, items = view.reference, []
    alone = reference.projection is view.result.projection
    for measure in (SUMMARY[column] for column in _COLUMNS if has(view.result, SUMMARY[column])):
        values = measure.shown(view.result.projection)
        other = view.aligned(reference, measure.shown(reference.projection))
        items.append(
            h(
                "div",
                h("dt.caption", h("span", measure.label), explained(measure.label, measure.help)),
                h("dd.value", number(values, measure.format)),
                h("dd.gap", gap(measure, values, other)),
                id=f"headline-{measure.column}",
            )
        )
    name = view.name(reference)
    against = Text(f"Under each figure: its difference from “{name}”", f"Under varje tal: skillnaden mot ”{name}”")
    hint = Text("Move a slider to see what changes.", "Dra i ett reglage för att se vad som ändras.")
    return h("section.headlines", h("dl.alone" if alone else "dl", items), h("p.against", hint if alone else against))

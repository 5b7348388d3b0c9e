"""Telling a table's outcome from its forecast."""

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from popproj.errors import InputError, Remedy
from popproj.intake.formats.cube import Cube, Dimension
from popproj.intake.notes import Notes, listing, quote
from popproj.intake.vocabulary.periods import parse_period
from popproj.intake.vocabulary.qualifiers import says_forecast, says_outcome, without_outcome
from popproj.intake.vocabulary.spelling import fold
from popproj.text import Text

_MOST_LABELS = 300
_YES = {"ja", "yes", "true", "sant", "1"}
_NO = {"nej", "no", "false", "falskt", "0"}


def without_forecast(cube: Cube, notes: Notes) -> tuple[Cube, str]:
    """The outcome, where labels tell it from a forecast. Otherwise all, with any text that calls it a forecast."""
    for position, dimension in enumerate(cube.dimensions):
        labels = dimension.labels
        if len(labels) > _MOST_LABELS or dimension.is_summed:
            continue
        is_forecast = np.array([says_forecast(label) or _is_marked(label, dimension, cube) for label in labels])
        if is_forecast.all():
            return cube, labels[0]
        has_outcome = any(map(says_outcome, labels))
        if not (is_forecast.any() or has_outcome):
            continue
        # Beside "Outcome", a label such as "High" or "Budget" is one of the forecast's alternatives.
        if has_outcome and not any(map(parse_period, labels)):
            is_bare = all(not without_outcome(label) for label in labels if says_outcome(label))
            is_forecast |= [is_bare and not says_outcome(label) and _is_alternative(label) for label in labels]
        if is_forecast.any():
            left = listing(label for label, is_left in zip(labels, is_forecast, strict=True) if is_left)
            if set(map(fold, labels)) <= _YES | _NO:
                left = quote(dimension.name)
            notes.warn(f"the forecast is left out: {left}.", f"prognosen utelämnas: {left}.")
            cube = _without_empty_years(cube.only(~_forecast_cells(cube, dimension, is_forecast)))
        return _unmarked(cube, position), ""
    return cube, next((title for title in cube.titles if says_forecast(title)), "")


def only_forecast(cube: Cube) -> Cube:
    """The forecast without its mark, and without the outcome that labels tell from it. Marked years are all kept."""
    for position, dimension in enumerate(cube.dimensions):
        labels = dimension.labels
        if len(labels) > _MOST_LABELS or dimension.is_summed:
            continue
        is_marked = any(says_forecast(x) or says_outcome(x) or _is_marked(x, dimension, cube) for x in labels)
        if not (is_marked or (dimension.across and _are_alternatives(labels))):
            continue
        years = [re.findall(r"\b(?:19|2[01])\d\d\b", label) for label in labels]
        is_time = not any(all(map(parse_period, each.labels)) for each in cube.dimensions if each is not dimension)
        if is_time and all(len(found) == 1 for found in years) and len({found[0] for found in years}) == len(labels):
            dimensions = cube.dimensions.copy()
            dimensions[position] = replace(dimension, labels=[found[0] for found in years])
            return replace(cube, dimensions=dimensions)
        is_outcome = np.array([says_outcome(label) or fold(label) in _NO for label in labels])
        if not is_outcome.all():
            cube = _without_empty_years(cube.only(~is_outcome[dimension.index]))
        left = list(filter(None, cube.dimensions[position].labels))
        if len(left) > 1 and _are_alternatives(left):
            raise InputError(
                f"The table has several alternatives: {listing(left)}. Choose one of them.",
                f"Tabellen har flera alternativ: {listing(left)}. Välj ett av dem.",
                remedy=Remedy("select", Text("Alternative", "Alternativ"), {x: Text(x, x) for x in left}),
            )
        return cube.without(position) if len(left) <= 1 else cube
    return cube


def _are_alternatives(labels: list[str]) -> bool:
    """Such as "Forecast, high" beside "Forecast, low" or a plain "Forecast"."""
    rests = [[word for word in re.findall(r"\w+", label) if not says_forecast(word)] for label in labels]
    return any(rests) and all(not words or any(map(_is_alternative, words)) for words in rests)


def _forecast_cells(cube: Cube, dimension: Dimension, is_forecast: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """An unmarked year belongs to the forecast too, if the outcome has ended and the forecast has begun."""
    cells: NDArray[np.bool_] = is_forecast[dimension.index]
    is_outcome = np.array(list(map(says_outcome, dimension.labels)))[dimension.index]
    time = next((each for each in cube.dimensions if all(map(parse_period, each.labels))), None)
    if time is None or not is_outcome.any():
        return cells
    years = np.array([period.year for label in time.labels if (period := parse_period(label))])[time.index]
    is_unmarked: NDArray[np.bool_] = np.array([not label for label in dimension.labels])[dimension.index]
    is_later: NDArray[np.bool_] = (years > years[is_outcome].max()) & (years >= years[cells].min())
    return cells | (is_unmarked & is_later)


def _is_marked(label: str, dimension: Dimension, cube: Cube) -> bool:
    """Whether a label is a yes under the heading "Forecast", or a year whose star a footnote explains so."""
    if fold(label) in _YES and says_forecast(dimension.name):
        return set(map(fold, dimension.labels)) <= _YES | _NO
    stars = label[len(label.rstrip("*")) :]
    if not (stars and parse_period(label)):
        return False
    return any(re.match(rf"{re.escape(stars)}[^*]", x) and says_forecast(x) for x in (*cube.titles, *cube.footnotes))


def _is_alternative(label: str) -> bool:
    return bool(re.search(r"(?i)alternativ|scenario|variant|^(?:hög|låg|bas|huvud|high|low|main|medium|plan)", label))


def _unmarked(cube: Cube, position: int) -> Cube:
    """ "Population, outcome" is the population, and a dimension that only says "Outcome" divides nothing."""
    dimension = cube.dimensions[position]
    labels = [without_outcome(label) for label in dimension.labels]
    if not any(labels):
        return cube.without(position)
    if not all(labels):
        return cube
    dimensions = cube.dimensions.copy()
    dimensions[position] = replace(dimension, labels=labels)
    return replace(cube, dimensions=dimensions)


def _without_empty_years(cube: Cube) -> Cube:
    """A column of the outcome beside one of the forecast is empty in the forecast's years."""
    for dimension in cube.dimensions:
        if all(map(parse_period, dimension.labels)):
            has_figure = np.bincount(dimension.index, ~np.isnan(cube.values)) > 0
            return cube.only(has_figure[dimension.index]) if has_figure.any() else cube
    return cube

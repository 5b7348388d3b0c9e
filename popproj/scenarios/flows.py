"""The path of a flow of moves as people type it, in persons or in per cent of its own: `2027:90%,2030:100%`."""

import re

import numpy as np

from popproj.errors import InputError
from popproj.model.arrays import Array
from popproj.model.baseline import Baseline
from popproj.scenarios.levels import parse_points, path_of
from popproj.scenarios.levers import EMIGRATION, FLOWS, IMMIGRATION, Lever
from popproj.text import Language, Text
from popproj.typed_numbers import PERCENT, parse_number, write_number

FlowLevel = float | str
"""Persons, or a per cent such as `"90%"`."""
FlowLevels = FlowLevel | tuple[tuple[int, FlowLevel], ...]
"""One level for every year, or (year, level) points in order."""

HIGHEST_PERCENT = 1000
_IS_PERCENT = re.compile(r"%|per ?cent|procent", re.IGNORECASE)
_ALL_MOVES = {
    IMMIGRATION: Text("All moves in", "All inflyttning"),
    EMIGRATION: Text("All moves out", "All utflyttning"),
}


def is_split(baseline: Baseline) -> bool:
    """Whether moves within Sweden are told apart from those to and from abroad."""
    migration = baseline.main.migration
    return migration.domestic_in_share is not None and migration.domestic_out_share is not None


def flows_in(baseline: Baseline) -> dict[Lever, Text]:
    """The flows that can be set, with their names. An area that does not tell four apart has all moves in two."""
    if is_split(baseline):
        return {lever: lever.label for lever in FLOWS}
    return {lever: lever.label if baseline.national else label for lever, label in _ALL_MOVES.items()}


def check_flow(baseline: Baseline, lever: Lever) -> None:
    if lever in flows_in(baseline):
        return
    cause = Text(
        "the projection does not tell moves within Sweden from those abroad. Set all moves in or out, as immigration "
        "or emigration, or build the area with a file of moves that has both kinds.",
        "framskrivningen skiljer inte inrikes flyttningar från utrikes. Ange all in- eller utflyttning, eller läs in "
        "området med en fil över flyttningar som har båda slagen.",
    )
    if baseline.national:
        cause = Text(
            "moves within Sweden leave its population as it is, so choose a municipality or a county.",
            "flyttningar inom Sverige ändrar inte rikets folkmängd, så välj en kommun eller ett län.",
        )
    raise InputError(f"{lever.label.en}: {cause.en}", f"{lever.label.sv}: {cause.sv}")


def parse_flow_level(value: object, lever: Lever, language: Language | None = None) -> FlowLevel:
    is_percent = isinstance(value, str) and bool(_IS_PERCENT.search(value))
    number = parse_number(value, PERCENT if is_percent else lever.measured_in, language)
    # A sign is meant as a change, and 0.5 as a half. Taken as levels, both would all but stop the flow.
    is_change = number < 0 or str(value).strip().startswith("+")
    if is_change or (number > HIGHEST_PERCENT if is_percent else number < 5 and not number.is_integer()):
        shown = str(value).strip()[:40]
        raise InputError(
            f"Give the whole flow in persons, or from 0% to {HIGHEST_PERCENT}% of its own path, not {shown}. "
            "A tenth less is 90%.",
            f"Ange hela flödet i personer, eller från 0 till {HIGHEST_PERCENT} % av dess egen bana, inte {shown}. "
            "En tiondel mindre är 90 %.",
        )
    return f"{write_number(number)}%" if is_percent else lever.check(number)


def parse_flow(value: object, lever: Lever) -> FlowLevels:
    """From a number, a text, a mapping of years to levels, or pairs."""
    return parse_points(value, lambda level: parse_flow_level(level, lever))


def levels_in(levels: FlowLevels) -> list[FlowLevel]:
    return [level for _, level in levels] if isinstance(levels, tuple) else [levels]


def percent_of(level: str) -> float:
    return float(level.removesuffix("%"))


def flow_path(levels: FlowLevels, base_year: int, observed: float | None, own: Array) -> Array:
    """[year]: the persons. A path that starts in per cent starts from 100, and one in persons from what was `observed`.

    Each point is so many persons plus a share of `own`, and both parts follow straight lines, so the two kinds can mix.
    """

    def persons(level: FlowLevel) -> float:
        return 0.0 if isinstance(level, str) else level

    def share(level: FlowLevel) -> float:
        return percent_of(level) / 100 if isinstance(level, str) else 0.0

    if not isinstance(levels, tuple):
        return persons(levels) + share(levels) * own
    start: FlowLevel = "100%" if isinstance(levels[0][1], str) else float(own[0]) if observed is None else observed
    fixed, shares = (
        path_of(tuple((year, part(level)) for year, level in levels), base_year, part(start), len(own))
        for part in (persons, share)
    )
    return np.asarray(fixed + shares * own)


def observed_flow(baseline: Baseline, lever: Lever) -> tuple[list[int], Array]:
    """The years in which the flow is known, and its persons. An area's history has moves abroad only in its totals."""
    column, within = {"immigration": ("immigrants", "domestic_in"), "emigration": ("emigrants", "domestic_out")}.get(
        lever.name, (lever.name, "")
    )
    years, values = baseline.history.known(column)
    if not (within and is_split(baseline)):
        return years, values
    domestic = dict(zip(*baseline.history.known(within), strict=True))
    abroad = {year: value - domestic[year] for year, value in zip(years, values, strict=True) if year in domestic}
    return list(abroad), np.array(list(abroad.values()))

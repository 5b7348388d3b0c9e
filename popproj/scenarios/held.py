"""The parts of a whole under a scenario for the whole, through caches that are keyed by content."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from popproj.model.assumptions import Assumptions
from popproj.model.parts import Parts
from popproj.model.projection import project_freely
from popproj.scenarios.cache import MEGABYTE, Cache
from popproj.scenarios.result import Result
from popproj.scenarios.scenario import Scenario
from popproj.subareas.alone import assumptions_alone
from popproj.subareas.run import Run, run_parts
from popproj.subareas.step import Scales

_ROOM = 48 * MEGABYTE
_runs: Cache[Run] = Cache(_ROOM, lambda run: min(run.by_age.nbytes, _ROOM))
_scales: Cache[list[Scales]] = Cache(12 * MEGABYTE, lambda years: 5 * len(years) * years[0]["deaths"].nbytes)


def run_under(parts: Parts, whole: Result) -> Run:
    """`whole` is a result on `parts.whole`."""
    return _runs.get(_key(parts, whole), lambda: run_parts(parts, whole.projection))


def assumptions_under(parts: Parts, whole: Result, members: Sequence[int]) -> Assumptions:
    """The rates that give some of the parts, as one area, the figures that they have among all."""
    key = _key(parts, whole)
    # The scales are a small part of a run, so they are kept for many more scenarios.
    scales = _scales.get(key, lambda: (_runs.peek(key) or run_parts(parts, whole.projection)).scales)
    return next(assumptions_alone(parts, whole.projection, scales, [members]))


def results_under(parts: Parts, whole: Result, areas: Sequence[Sequence[int]]) -> Iterator[Result]:
    """Every birth, death and move in each of many areas. The baselines have the whole's texts, so use the figures."""
    rates = assumptions_alone(parts, whole.projection, run_under(parts, whole).scales, areas)
    for area, own in zip(areas, rates, strict=True):
        population = parts.population.take(area, axis=-1).sum(axis=-1)
        baseline = replace(parts.whole, population=population, main=own, alternatives={}, convention="competing-risks")
        yield Result(baseline, Scenario(), project_freely(baseline, own))


def _key(parts: Parts, whole: Result) -> tuple[str, str, int]:
    return parts.fingerprint, whole.scenario.model_copy(update={"until": None}).content, len(whole.years)

"""The parts of a whole under a scenario for the whole, through caches that are keyed by content."""

from collections.abc import Sequence

from popproj.model.assumptions import Assumptions
from popproj.model.parts import Parts
from popproj.scenarios.cache import MEGABYTE, Cache
from popproj.scenarios.result import Result
from popproj.subareas.alone import assumptions_alone
from popproj.subareas.run import Run, run_parts
from popproj.subareas.step import Scales

_runs: Cache[Run] = Cache(48 * MEGABYTE, lambda run: run.by_age.nbytes)
_scales: Cache[list[Scales]] = Cache(12 * MEGABYTE, lambda years: 5 * len(years) * years[0]["deaths"].nbytes)


def run_under(parts: Parts, whole: Result) -> Run:
    """`whole` is a result on `parts.whole`."""
    return _runs.get(_key(parts, whole), lambda: run_parts(parts, whole.projection))


def assumptions_under(parts: Parts, whole: Result, members: Sequence[int]) -> Assumptions:
    """The rates that give some of the parts, as one area, the figures that they have among all."""
    key = _key(parts, whole)
    # The scales are a small part of a run, so they are kept for many more scenarios.
    scales = _scales.get(key, lambda: (_runs.peek(key) or run_parts(parts, whole.projection)).scales)
    return assumptions_alone(parts, whole.projection, scales, members)


def _key(parts: Parts, whole: Result) -> tuple[str, str]:
    return parts.fingerprint, whole.scenario.content

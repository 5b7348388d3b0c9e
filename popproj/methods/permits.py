"""Immigration by reason for residence, and what a change in the reasons does to emigration later on."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from popproj.methods.published import table
from popproj.model import engine
from popproj.model.arrays import TINY, Array
from popproj.model.assumptions import Assumptions, Migration
from popproj.model.baseline import Baseline


class Permits(NamedTuple):
    """More permits of one kind, or fewer. Each permit is one immigrant."""

    extra: Array
    """[year] from the first projected year, and zero after its end."""
    profile: Array
    """[group, sex, age], or the same by year, summing to 1."""
    relative_risk: float
    """The holders' emigration rate over that of others of their group, sex and age."""


def relative_risks(risks: Array, shares: Array) -> Array:
    """[reason]: over the mean risk of the usual mix of reasons, which a baseline's emigration rates stand for."""
    return np.asarray(risks / (risks @ shares / (shares.sum() + TINY) + TINY))


def usual_relative_risk(reason: str) -> float:
    reasons = table("reasons")
    relative = relative_risks(reasons["risk"].to_numpy(float), reasons["share"].to_numpy(float))
    return float(relative[list(reasons["reason"]).index(reason)])


def with_permits(baseline: Baseline, assumptions: Assumptions, kinds: Sequence[Permits]) -> Migration:
    """Each emigration rate becomes the mean over the holders and the rest, weighted by exposure.

    No cell loses more immigrants than it has. Where emigration is a count it stays as it is.
    """
    before = assumptions.migration
    years = assumptions.years
    wanted = np.stack([np.pad(k.extra, (0, years))[:years, None, None, None] * k.profile for k in kinds], axis=-1)
    added = np.maximum(wanted, 0)
    removed = np.maximum(-wanted, 0)
    removed *= np.minimum(before.immigration / (removed.sum(axis=-1) + TINY), 1)[..., None]
    immigration = np.maximum(before.immigration + (added - removed).sum(axis=-1), 0)
    if baseline.convention != "competing-risks":
        return replace(before, immigration=immigration)

    batch = engine.single(baseline.population, assumptions, baseline.boys_share, baseline.convention)
    others = engine.run(batch).exposure[..., 0]
    risks = np.array([kind.relative_risk for kind in kinds])
    # The holders alone, without their later children, with a scenario for each kind. The step is linear in them.
    alone = batch._replace(
        population=np.zeros_like(batch.population),
        fertility=np.zeros_like(batch.fertility),
        immigration=added - removed,
        emigration=batch.emigration * risks,
    )
    holders = engine.run(alone).exposure
    # Taking away nearly everyone in a cell would leave a boundless rate for the last few.
    everyone = np.maximum(others + holders.sum(axis=-1), 0.1 * others)
    factor = np.maximum(1 + holders @ (risks - 1) / (everyone + TINY), 0)
    return replace(before, immigration=immigration, emigration=before.emigration * factor)

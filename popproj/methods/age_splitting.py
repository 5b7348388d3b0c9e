"""Counts in age groups, divided into single ages."""

import numpy as np
from numpy.typing import NDArray

from popproj.model.arrays import TINY, Array

_ROUNDS = 20


def split(counts: Array, group: NDArray[np.int_], pattern: Array) -> Array:
    """[..., age] from `counts` by [..., group], where `group` gives each age's group. Every group keeps its count.

    The ages follow `pattern`, such as Sweden's population, times a ratio that changes smoothly from group to group.
    With one ratio for each group, every fifth cohort would seem to jump as it passes from one group to the next.
    """
    members = (group[:, None] == np.arange(counts.shape[-1])).astype(float)
    pattern = pattern + TINY
    ratio = (counts / (pattern @ members + TINY))[..., group]
    for _ in range(_ROUNDS):
        padded = np.concatenate([ratio[..., :1], ratio, ratio[..., -1:]], axis=-1)
        ratio = (padded[..., :-2] + 2 * ratio + padded[..., 2:]) / 4
        ratio *= (counts / ((ratio * pattern) @ members + TINY))[..., group]
    return np.asarray(ratio * pattern)

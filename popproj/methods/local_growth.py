"""How the moves into a place follow its size and its cohorts, and how they are bent towards its long trend."""

import numpy as np

from popproj.model.arrays import TINY, Array

FOLLOWING = 0.5
"""Moves in follow the place's share of the whole to this power: the homes that people leave behind still draw some."""
TREND_WEIGHT = 0.5
"""The long trend's weight in each year's growth. The place's ages and moves have the rest."""
MOST_BENT = 1.5
_LEAVING_HOME = ((14, 17, 28, 35), (0, 1, 1, 0))


def replacing_share(arrivals: Array, departures: Array) -> Array:
    """[..., age]: the part of the moves in that follows the size of the place's own cohort.

    It is the young adults who only replace those who leave, many of them on their way home again. A surplus, such as
    a university's new students, comes whatever the size of the cohort.
    """
    young = np.interp(np.arange(arrivals.shape[-1]), *_LEAVING_HOME)
    return np.asarray(young * np.minimum(departures / (arrivals + TINY), 1))


def bent_further(bend: Array, missing: Array, moves: Array) -> Array:
    """The factor that comes nearer to adding the `missing` persons, with moves in times it and moves out over it.

    A factor k adds about ln(k) times all moves, so a few rounds reach the goal.
    """
    step = np.clip(missing / (moves + TINY), -1, 1)
    return np.asarray(np.clip(bend * np.exp(step), 1 / MOST_BENT, MOST_BENT))

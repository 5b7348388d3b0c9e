"""The choices in the area method that have changed between releases. docs/own-area.md gives the reasons for them."""

from typing import NamedTuple

import numpy as np


class Method(NamedTuple):
    unusual_years: range = range(2014, 2018)
    """Years whose moves set no area's rates. In these, refugees were housed in small towns, and then moved on."""
    half_life: float = 5.0
    """The moves of so many years before the base year count half as much as the base year's own."""
    follows_cohorts: bool = True
    """Whether the young adults who move in follow the size of the area's own cohorts."""
    lasting_trend: bool = True
    """Whether the long trend is a rate that lasts, rather than a straight line whose weight fades."""
    years: frozenset[int] = frozenset()
    """The user's own choice of years for all the rates, which then count alike."""


METHODS = {1: Method(range(0), np.inf, follows_cohorts=False, lasting_trend=False), 2: Method()}
"""By version. The bundled `lulea` is built with the first, so that links to it keep their figures."""
LATEST = METHODS[max(METHODS)]

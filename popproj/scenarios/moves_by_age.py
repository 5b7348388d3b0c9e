"""Net moves by age at the year's end: as the counted population shows them, and as a projection assumes them."""

from typing import NamedTuple

import numpy as np

from popproj.model.arrays import NATIVE, TINY, Array
from popproj.model.baseline import Baseline
from popproj.model.projection import Projection
from popproj.model.step import aged

AGE_GROUPS = (0, 5), (6, 15), (16, 18), (19, 24), (25, 44), (45, 64), (65, None)
"""The old are one group, since the ages of the dead are estimated, and the error would outweigh their few moves."""


class NetByAge(NamedTuple):
    years: list[int]
    net: Array
    """[age]: the mean of those years. The last age is open."""

    def aged(self, first: int, last: int | None) -> float:
        return float(self.net[first : None if last is None else last + 1].sum())

    def up_to(self, open_age: int) -> Array:
        """[age], with a lower open age."""
        return np.append(self.net[:open_age], self.net[open_age:].sum())


def assumed_net(projection: Projection, years: int) -> NetByAge:
    """In the first projected years."""
    net = (projection.immigrants[:years] - projection.emigrants[:years]).sum(axis=(1, 2))
    return NetByAge(list(projection.years[1 : years + 1]), net.mean(axis=0))


def observed_net(baseline: Baseline, years: int) -> NetByAge | None:
    """In the last years up to the base year, if any has its population by age at both ends.

    It is the change in each cohort that births and deaths do not explain. A year's deaths are divided among the ages by
    the baseline's first death rates. Where births are not known, the children aged 0 stand in.
    """
    counted = dict(zip(*baseline.observed, strict=True)) if baseline.observed else {}
    followed = [year for year in counted if year - 1 in counted and 0 <= baseline.base_year - year < years]
    if not followed:
        return None
    births, deaths, totals = (
        dict(zip(*baseline.history.known(name), strict=True)) for name in ("births", "deaths", "net_migration")
    )
    ages = counted[followed[0]].shape[-1]
    death_rate = baseline.main.mortality.rates[0, NATIVE].take(range(ages), axis=-1, mode="clip")
    nets = []
    for year in followed:
        end = counted[year]
        residents = aged(counted[year - 1][None])[0]
        change = (end - residents).sum(axis=0)
        change[0] -= births.get(year, change[0])
        expected = (death_rate * (residents + end) / 2).sum(axis=0)
        died = deaths.get(year, totals[year] - change.sum() if year in totals else expected.sum())
        nets.append(change + max(died, 0) * expected / (expected.sum() + TINY))
    return NetByAge(followed, np.mean(nets, axis=0))


def widest_gap(observed: NetByAge, assumed: NetByAge) -> tuple[int, int | None]:
    """The age group whose assumed net is furthest from the observed."""
    return max(AGE_GROUPS, key=lambda ages: abs(observed.aged(*ages) - assumed.aged(*ages)))


def largest_net(assumed: NetByAge) -> tuple[int, int | None]:
    """The age group that gains or loses most."""
    return max(AGE_GROUPS, key=lambda ages: abs(assumed.aged(*ages)))

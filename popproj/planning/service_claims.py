"""What may be claimed of a service, decided apart from any wording. `service_findings` puts it into words."""

from typing import NamedTuple

import numpy as np

from popproj.model.arrays import Array

_LEAST_TURN = 0.03
"""A peak or trough is told if it lies this share of today's users beyond both ends."""


class Count(NamedTuple):
    year: int
    persons: float


class Demand(NamedTuple):
    today: Count
    end: Count
    fewest: Count | None
    most: Count | None
    chance_of_more: float | None
    """The share of the random paths that end above today."""

    @property
    def change(self) -> float | None:
        """None if there is no user today to compare with."""
        return self.end.persons / self.today.persons - 1 if round(self.today.persons) else None


def demand_of(years: range, users: Array, paths: Array | None = None) -> Demand:
    """`paths` are the users by [year, path]."""

    def turn(place: np.intp) -> Count | None:
        distance = np.abs(users[place] - users[[0, -1]]).min()
        return Count(years[place], float(users[place])) if distance > max(_LEAST_TURN * users[0], 1) else None

    return Demand(
        today=Count(years[0], float(users[0])),
        end=Count(years[-1], float(users[-1])),
        fewest=turn(users.argmin()),
        most=turn(users.argmax()),
        chance_of_more=None if paths is None else float(np.mean(paths[-1] > paths[0])),
    )


class Chances(NamedTuple):
    """Shares of the random paths."""

    year: int
    """The projected year with the largest shortage, or if none has any, with the most empty places."""
    is_shortage: bool
    of_gap: float
    """That of a gap of this kind in that year."""
    later_years: range
    """All the projected years."""
    of_later_shortage: float
    """That of a shortage in any of them."""


class Places(NamedTuple):
    years: range
    missing_today: float
    shortages: list[range]
    """Each run of years with more users than places. The base year counts."""
    largest_shortage: Count | None
    most_empty: Count | None
    chances: Chances | None


def places_of(years: range, users: Array, capacity: float, paths: Array | None = None) -> Places:
    missing = np.round(users - capacity)
    edges = np.flatnonzero(np.diff(missing > 0, prepend=False, append=False)) + years[0]
    worst = int(missing.argmax())
    emptiest = int(missing.argmin())
    return Places(
        years=years,
        missing_today=max(float(missing[0]), 0.0),
        shortages=[range(first, stop) for first, stop in edges.reshape(-1, 2).tolist()],
        largest_shortage=Count(years[worst], float(missing[worst])) if missing[worst] > 0 else None,
        most_empty=Count(years[emptiest], float(-missing[emptiest])) if missing[emptiest] < 0 else None,
        chances=None if paths is None else _chances(years[1:], missing[1:], np.round(paths[1:] - capacity)),
    )


def _chances(years: range, missing: Array, paths: Array) -> Chances:
    """All three leave out the base year, which is no matter of chance."""
    is_shortage = bool(missing.max() > 0)
    place = int(missing.argmax() if is_shortage else missing.argmin())
    has_gap = paths[place] > 0 if is_shortage else paths[place] < 0
    return Chances(years[place], is_shortage, float(has_gap.mean()), years, float((paths > 0).any(axis=0).mean()))


class Costs(NamedTuple):
    """Each pair is the base year's and the last year's."""

    years: tuple[int, int]
    total: tuple[float, float]
    olds_share: tuple[float, float]
    youngs_change: float | None
    olds_change: float | None
    """None if nothing is spent on them today."""


def costs_of(years: range, *, young: Array, working: Array, old: Array) -> Costs | None:
    """From the costs in the first year and the last. None if either year costs nothing."""
    total = young + working + old
    if not total.all():
        return None

    def change(cost: Array) -> float | None:
        return float(cost[1] / cost[0] - 1) if cost[0] else None

    shares = old / total
    return Costs((years[0], years[-1]), (total[0], total[1]), (shares[0], shares[1]), change(young), change(old))

"""The users and the cost of services: the population by sex and age times a use rate, and that times a cost."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from popproj.formatting import COUNT
from popproj.model.arrays import SEXES, Array
from popproj.model.baseline import Baseline
from popproj.model.indicators import FIRST_OLD_AGE, FIRST_WORKING_AGE, People
from popproj.scenarios.result import Result
from popproj.scenarios.service_table import Row, Table, label_of, starting_table
from popproj.text import Text


@dataclass(frozen=True)
class Weighted:
    """A weighted sum of parts of the population. `simulate` takes it among its `groups`."""

    terms: tuple[tuple[People, float], ...]

    def count(self, cells: Array) -> Array:
        return sum((people.count(cells) * weight for people, weight in self.terms), np.zeros(cells.shape[:-3]))

    def aged(self, first: int, last: int | None = None) -> "Weighted":
        """The part of the sum that falls in these ages."""
        terms = []
        for people, weight in self.terms:
            top = min((age for age in (people.last_age, last) if age is not None), default=None)
            terms.append((People(max(people.first_age, first), top, people.sex), weight))
        return Weighted(tuple(terms))


class Service(NamedTuple):
    name: str
    users: Weighted
    cost: Weighted | None
    capacity: float | None
    warning: Text | None

    @property
    def label(self) -> Text:
        return label_of(self.name)


def services_of(baseline: Baseline, table: Table | None) -> list[Service]:
    """Without a table, the starting values."""
    rows = table or starting_table()
    names = dict.fromkeys(row.service for row in rows)
    return [_service(baseline, [row for row in rows if row.service == name]) for name in names]


def _service(baseline: Baseline, rows: list[Row]) -> Service:
    def given(column: str) -> float | None:
        return next((value for row in rows if (value := getattr(row, column)) is not None), None)

    people = [People(row.span[0], row.span[-1], SEXES.index(row.sex) if row.sex else None) for row in rows]
    present = np.array([part.count(baseline.population) for part in people])
    rates = np.array([r.use_rate for r in rows])
    label = label_of(rows[0].service)
    today = given("users")
    cost = given("cost_per_user")
    warning = None
    if today is not None and present @ rates > 0:
        rates *= today / (present @ rates)
    if today is not None and (today > present.sum() or not np.isclose(present @ rates, today)):
        counts = [(COUNT(today, language), COUNT(present[rates > 0].sum(), language)) for language in ("en", "sv")]
        warning = Text(
            "{}: there are {} users today, but only {} inhabitants of the ages that use it.".format(
                label.en, *counts[0]
            ),
            "{}: det finns {} brukare i dag, men bara {} invånare i de berörda åldrarna.".format(label.sv, *counts[1]),
        )
    elif any(
        baseline.open_age < part.first_age or baseline.open_age <= row.span[-1] < 110
        for part, row in zip(people, rows, strict=True)
    ):
        warning = Text(
            f"{label.en}: all who are {baseline.open_age} or older count as {baseline.open_age} years old.",
            f"{label.sv}: alla som är {baseline.open_age} år eller äldre räknas som {baseline.open_age} år.",
        )
    users = Weighted(tuple(zip(people, rates.tolist(), strict=True)))
    if cost is None:
        return Service(rows[0].service, users, None, given("capacity"), warning)
    costs = rates * [cost if row.cost_per_user is None else row.cost_per_user for row in rows]
    spent = Weighted(tuple(zip(people, costs.tolist(), strict=True)))
    return Service(rows[0].service, users, spent, given("capacity"), warning)


def total_cost(services: list[Service]) -> Weighted:
    """Of those that have a cost."""
    return Weighted(tuple(term for service in services if service.cost for term in service.cost.terms))


def cost_by_age(services: list[Service]) -> tuple[Weighted, Weighted, Weighted]:
    """What is spent on the young, on those of working age, and on the old."""
    total = total_cost(services)
    return (
        total.aged(0, FIRST_WORKING_AGE - 1),
        total.aged(FIRST_WORKING_AGE, FIRST_OLD_AGE - 1),
        total.aged(FIRST_OLD_AGE),
    )


def services_frame(result: Result) -> pd.DataFrame:
    cells = result.projection.population
    frames = []
    for service in services_of(result.baseline, result.scenario.services):
        users = service.users.count(cells)
        capacity = np.nan if service.capacity is None else service.capacity
        columns = {"users": users, "cost": service.cost.count(cells) if service.cost else np.nan, "capacity": capacity}
        frames.append(
            pd.DataFrame({"year": result.years, "service": service.name, **columns, "shortfall": users - capacity})
        )
    return pd.concat(frames).sort_values("year", kind="stable", ignore_index=True)

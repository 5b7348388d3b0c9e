"""Made-up districts for any municipality, to try the page without files."""

import numpy as np

from popproj.baselines.districts.figures import District, DistrictFigures, Project, SchoolArea
from popproj.model.baseline import Baseline
from popproj.model.rounding import nearest_summing_to
from popproj.text import Language, Text

MADE_UP = Text(
    "These districts are made up, and so are their boundaries, plan and schools. Only their sum is the municipality's.",
    "De här delområdena är påhittade, liksom deras gränser, byggplan och skolor. Bara summan är kommunens.",
)
_FIRST_AGES = (0, 6, 16, 19, 25, 35, 45, 65, 80)
_DISTRICTS = (
    # The name, its weight in each age group, and the yearly change in its share.
    (Text("Town centre", "Centrum"), (8, 6, 7, 22, 26, 14, 15, 20, 28), 0.004),
    (Text("Campus", "Campus"), (3, 2, 3, 30, 14, 4, 2, 1, 1), 0),
    (Text("Garden suburb", "Villastaden"), (26, 30, 29, 9, 11, 27, 25, 20, 15), -0.004),
    (Text("High-rise estate", "Höghusen"), (27, 25, 25, 21, 22, 22, 18, 16, 18), -0.002),
    (Text("Harbour", "Hamnen"), (4, 2, 2, 4, 8, 4, 3, 3, 2), 0),
    (Text("Countryside", "Landsbygden"), (32, 35, 34, 14, 19, 29, 37, 40, 36), -0.006),
)
_CORNERS = (
    ((3, 3), (3, 6), (6, 6.5), (6.5, 3)),
    ((3, 6), (2, 9), (6, 10), (6, 6.5)),
    ((0, 2), (-1, 7), (2, 9), (3, 6), (3, 3)),
    ((6.5, 3), (6, 6.5), (6, 10), (10, 8), (10, 4)),
    ((0, 2), (3, 3), (6.5, 3), (5, 0), (1, 0)),
    ((5, 0), (6.5, 3), (10, 4), (13, 1), (9, -2)),
)
_AREAS = ((Text("North school", "Norra skolan"), (0, 1, 2)), (Text("South school", "Södra skolan"), (3, 4, 5)))
_YEARS = range(2, 10)
_DWELLINGS_A_PERSON = 0.003
"""A year. It is near what Sweden built in the last decades."""


def example_for(baseline: Baseline, language: Language) -> DistrictFigures:
    year = baseline.base_year
    by_age = baseline.population.sum(axis=(0, 1))
    weights = np.array([own for _, own, _ in _DISTRICTS], float).T
    people = nearest_summing_to(weights, np.add.reduceat(by_age, _FIRST_AGES).round()).T
    counted = dict(zip(*baseline.history.known("population", year), strict=True))
    districts = [
        District(
            code=str(number),
            name=name(language),
            population=[own.tolist()],
            totals={
                past: round(own.sum() / people.sum() * counted[past] * np.exp(rate * (past - year)))
                for past in range(year - 10, year + 1)
                if past in counted
            },
            shape=[[[(x / 100, y / 100) for x, y in (*corners, corners[0])]]],
        )
        for number, ((name, _, rate), corners, own) in enumerate(zip(_DISTRICTS, _CORNERS, people, strict=True), 1)
    ]
    yearly = max(by_age.sum() * _DWELLINGS_A_PERSON, 4)
    plan = [
        Project(district=district, year=year + ahead, kind=kind, dwellings=round(share * yearly))
        for ahead in _YEARS
        for district, kind, share in ((4, "flats", 0.6), (0, "flats", 0.15), (5, "houses", 0.25))
    ]
    areas = [
        SchoolArea(
            name=name(language),
            districts=", ".join(districts[member].name for member in members),
            ages="6-15",
            places=str(int(round(people[list(members), 1].sum() * spare, -1))),
        )
        for (name, members), spare in zip(_AREAS, (1.05, 0.97), strict=True)
    ]
    return DistrictFigures(
        place=baseline.region.sv[:100],
        year=year,
        first_ages=list(_FIRST_AGES),
        districts=districts,
        plan=plan,
        areas=areas,
        made_up=True,
    )

"""The districts by year and planning group, in whole persons that add up both ways."""

from itertools import pairwise
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from popproj.baselines.districts.projecting import Districts
from popproj.model.arrays import Array, read_only
from popproj.model.indicators import People
from popproj.model.rounding import apportion, both_ways, nearest_summing_to, whole
from popproj.scenarios.budget_groups import group_name

_FIRST_AGES = (0, 1, 6, 7, 10, 13, 16, 19, 25, 40, 65, 80)
GROUPS = (*(People(first, after - 1) for first, after in pairwise(_FIRST_AGES)), People(_FIRST_AGES[-1]))
_EVERYONE = People()
_by_group: WeakKeyDictionary[Districts, Array] = WeakKeyDictionary()


def totals_of(districts: Districts) -> Array:
    """[year, district]. Each year sums to the municipality's population in its own tables."""
    return nearest_summing_to(districts.aged(), whole(districts.whole.projection).series["population"])


def in_new_homes(districts: Districts, people: People = _EVERYONE) -> Array:
    """[year, district]. In a district that has only new homes, it is everyone."""
    everyone = persons_aged(districts, people)
    new = districts.aged(people.first_age, people.last_age, only_new=True)
    is_all_new = districts.aged(people.first_age, people.last_age) - new < 0.5
    return np.where(is_all_new & (new > 0), everyone, np.minimum(np.rint(new), everyone))


def by_group(districts: Districts) -> Array:
    """[year, district, group]. It sums to `totals_of`, and to the municipality's own groups."""
    if districts not in _by_group:
        _by_group[districts] = _rounded_groups(districts)
        read_only(_by_group[districts])
    return _by_group[districts]


def _rounded_groups(districts: Districts) -> Array:
    cells = np.stack([districts.aged(group.first_age, group.last_age) for group in GROUPS], axis=-1)
    municipality = whole(districts.whole.projection).population
    return both_ways(cells, totals_of(districts), np.stack([group.count(municipality) for group in GROUPS], axis=-1))


def persons_aged(districts: Districts, people: People) -> Array:
    """[year, district]: whole persons. Ages that are made of planning groups have the figures of `by_group`."""
    if people == People():
        return totals_of(districts)
    firsts = [group.first_age for group in GROUPS]
    lasts = [group.last_age for group in GROUPS]
    if people.first_age in firsts and people.last_age in lasts:
        return np.asarray(
            by_group(districts)[..., firsts.index(people.first_age) : lasts.index(people.last_age) + 1].sum(axis=-1)
        )
    exact = districts.aged(people.first_age, people.last_age)
    return nearest_summing_to(exact, people.count(whole(districts.whole.projection).population))


def by_sex_and_age(districts: Districts, district: int) -> Array:
    """[year, sex, age] in one district. Each planning group sums to its figure in `by_group`."""
    exact = districts.result(district).projection.population.sum(axis=1) + 1e-6
    groups = by_group(districts)[:, district]
    pieces = np.split(exact, _FIRST_AGES[1:], axis=-1)
    rounded = [apportion(piece, total) for piece, total in zip(pieces, groups.T, strict=True) if piece.size]
    return np.concatenate(rounded, axis=-1)


def groups_frame(districts: Districts) -> pd.DataFrame:
    """One row for each district and year: its population, in existing and in new homes, and in each group."""
    totals = totals_of(districts)
    new = in_new_homes(districts)
    groups = by_group(districts)
    columns = {"population": totals, "existing_homes": totals - new, "new_homes": new}
    columns |= {group_name(group): groups[..., place] for place, group in enumerate(GROUPS)}
    count = len(districts.years)
    labels = {
        "region": np.repeat([district.code for district in districts.districts], count),
        "name": np.repeat(districts.names, count),
        "year": np.tile(districts.years, len(districts.districts)),
    }
    return pd.DataFrame(labels | {name: values.T.ravel().astype(int) for name, values in columns.items()})

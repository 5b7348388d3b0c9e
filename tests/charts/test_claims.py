"""Every kind of claim against its series, on series far odder than any projection gives."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from popproj.charts import claims
from popproj.charts.claims import first_turn
from popproj.formatting import COUNT, THREE_DECIMALS
from popproj.planning.service_claims import costs_of, demand_of, places_of
from popproj.scenarios.decomposition import causes_of
from popproj.scenarios.levers import PARTS
from popproj.scenarios.oddities import oddities_of

often = settings(max_examples=150)
persons = st.integers(0, 6) | st.integers(95, 105) | st.integers(0, 5000)
counts = st.lists(persons, min_size=2, max_size=10).map(lambda values: np.array(values, float))
ratios = st.lists(st.just(math.nan) | st.floats(0.5, 0.502) | st.floats(0, 3), min_size=2, max_size=6).map(np.array)


def years_of(values):
    return range(2025, 2025 + len(values))


def by_year(values):
    return dict(zip(years_of(values), values.tolist(), strict=True))


def paths_around(users):
    return users[:, None] + np.random.default_rng(0).integers(-20, 21, (len(users), 40))


@often
@given(counts)
def test_the_course_of_a_count(values):
    claim, series = claims.course_of(years_of(values), values, COUNT, is_count=True), by_year(values)
    if not values[-1]:
        last_there = max((year for year, value in series.items() if value), default=None)
        assert claim == (last_there and claims.Vanishing(last_there + 1))
        return
    first_year, start, year, end = claim.change
    assert (first_year, start, end) == (2025, values[0], series[year])
    assert claim.turns == (year < max(series))
    sign = {"up": 1, "down": -1, "level": 0}[claim.direction]
    if not sign:
        assert end == pytest.approx(start, rel=0.01)
        return
    assert sign * (end - start) >= max(0.005 * start, 1)
    if claim.turns:
        assert all(sign * (end - series[before]) > 0 for before in range(2025, year))
        assert any(sign * (end - value) >= 0.03 * start for later, value in series.items() if later > year)


@pytest.mark.parametrize(
    ("values", "year"),
    [([100, 120, 110, 115], 2026), ([100, 80, 70, 90], 2027), ([100, 102, 100, 101], 2028), ([100, 150, 145], 2027)],
)
def test_a_turn_is_told_if_it_is_three_per_cent_and_a_quarter_of_the_range(values, year):
    assert claims.course_of(years_of(values), np.array(values, float), COUNT, is_count=True).change.year == year


@often
@given(ratios)
def test_the_course_of_a_ratio(values):
    claim = claims.course_of(years_of(values), values, THREE_DECIMALS, is_count=False)
    known = {year: value for year, value in by_year(values).items() if not math.isnan(value)}
    if math.isnan(values[-1]):
        assert claim == (claims.Vanishing(max(known) + 1) if known else None)
        return
    start, end = known[min(known)], known[max(known)]
    assert claim.change == (min(known), start, max(known), end) and not claim.turns
    assert {"up": end > start, "down": end < start, "level": abs(end - start) < 0.01}[claim.direction]


@often
@given(st.floats(0, 1))
def test_one_in_so_many_is_near_the_share(share):
    near = [count for count in (2, 3, 4, 5, 6, 7, 8, 10) if 0.97 / count < share < 1.03 / count]
    assert [claims.one_in(share)] == (near or [None])


@often
@given(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 3)), min_size=1, max_size=6))
def test_natural_change(pairs):
    births, deaths = np.array(pairs, float).T
    claim = claims.natural_change_of(years_of(pairs), births=births, deaths=deaths)
    shrinking = [year for year, (born, dead) in zip(years_of(pairs), pairs, strict=True) if dead > born]
    assert claim[:3] == (len(pairs), sum(born > dead for born, dead in pairs), len(shrinking))
    lasts = shrinking and shrinking == list(range(shrinking[0], 2025 + len(pairs)))
    assert claim.more_deaths_from == (shrinking[0] if lasts else None)


@given(ratios)
def test_a_span_runs_between_the_known_values(values):
    known = sorted(value for value in values if not math.isnan(value))
    assert claims.span_of(2070, values) == ((2070, known[0], known[-1]) if known else None)


@given(st.integers(0, 1000), st.booleans())
def test_a_likely_span_holds_as_many_paths_as_it_says(seed, wide):
    paths = np.random.default_rng(seed).lognormal(size=1000)
    span = claims.likely_span_of(2070, np.quantile(paths, [0.025, 0.1, 0.5, 0.9, 0.975]), wide=wide)
    assert span.some / span.every == (0.95 if wide else 0.8)
    assert sum(span.low <= path <= span.high for path in paths) == 1000 * span.some / span.every
    assert claims.chance_of_exceeding(paths, span.high) == (0.025 if wide else 0.1)


@given(st.dictionaries(st.sampled_from([0, 19, 20, 64, 65, 100]), persons))
def test_age_shares(by_age):
    shares = claims.age_shares_of(np.array([by_age.get(age, 0) for age in range(101)], float))
    parts = [by_age.get(first, 0) + by_age.get(last, 0) for first, last in ((0, 19), (20, 64), (65, 100))]
    expected = pytest.approx([part / sum(parts) for part in parts]) if sum(parts) else None
    assert (shares and [shares.young, shares.working, shares.old]) == expected


@often
@given(st.dictionaries(st.sampled_from([0, 40, 89, 90, 100]), st.floats(0, 1)))
def test_a_peak_is_the_highest_share_under_ninety(by_age):
    peak = claims.peak_of(np.array([by_age.get(age, np.nan) for age in range(101)]))
    highest = max((share for age, share in by_age.items() if age < 90), default=0)
    assert (peak is None) == (highest == 0)
    if peak:
        assert peak.age < 90 and peak.share == by_age[peak.age] == highest
        assert peak.is_passed_later == (max(by_age.values()) > highest)


@given(st.dictionaries(st.sampled_from("abc"), st.just(math.nan) | st.integers(-3, 3)))
def test_the_largest_is_farthest_from_zero(sizes):
    farthest = max((abs(size) for size in sizes.values() if not math.isnan(size)), default=0)
    assert abs(sizes.get(claims.largest_of(sizes), 0)) == farthest
    assert (claims.largest_of(sizes) is None) == (farthest == 0)


@often
@given(st.tuples(*[st.just(0.0) | st.floats(-0.001, 0.001) | st.floats(-0.1, 0.1)] * 3))
def test_causes_keep_every_digit_that_a_share_is_shown_with(sizes):
    parts = dict(zip(PARTS, sizes, strict=True))
    causes = causes_of(sum(sizes), parts, 3)
    assert causes.total == pytest.approx(sum(sizes), abs=0.00051)
    assert {part: causes.parts.get(part, 0) for part in parts} == pytest.approx(parts, abs=0.00051)
    assert all(causes.parts.values()) and list(causes.parts.values()) == sorted(
        causes.parts.values(), key=abs, reverse=True
    )
    assert causes.is_slight == (causes.total == 0 and abs(sum(sizes)) > 1e-9)


@often
@given(counts, st.sampled_from([0, 3, 100, 2500]))
def test_places_tell_of_every_year_with_a_shortage_today_included(users, capacity):
    paths, series = paths_around(users), by_year(users)
    claim = places_of(years_of(users), users, capacity, paths)
    short = [year for year, count in series.items() if count > capacity]
    assert [year for shortage in claim.shortages for year in shortage] == short
    assert all(shortage.stop not in short for shortage in claim.shortages)
    assert claim.missing_today == max(users[0] - capacity, 0)
    fullest, emptiest = max(series, key=series.get), min(series, key=series.get)
    assert claim.largest_shortage == ((fullest, max(users) - capacity) if short else None)
    assert claim.most_empty == ((emptiest, capacity - min(users)) if min(users) < capacity else None)

    chances = claim.chances
    assert chances.is_shortage == (max(users[1:]) > capacity) and chances.year > 2025
    assert series[chances.year] == (max if chances.is_shortage else min)(users[1:])
    then = paths[chances.year - 2025]
    assert chances.of_gap == sum(then > capacity if chances.is_shortage else then < capacity) / 40
    assert chances.of_later_shortage == sum(max(path[1:]) > capacity for path in paths.T) / 40


@often
@given(counts)
def test_demand(users):
    paths, series = paths_around(users), by_year(users)
    claim = demand_of(years_of(users), users, paths)
    assert (claim.today, claim.end) == ((2025, users[0]), (max(series), users[-1]))
    assert claim.change == (pytest.approx((users[-1] - users[0]) / users[0]) if users[0] else None)
    assert claim.chance_of_more == sum(path[-1] > path[0] for path in paths.T) / 40
    for turn, extreme in ((claim.fewest, min), (claim.most, max)):
        stands_out = abs(extreme(users) - extreme(users[0], users[-1])) > max(0.03 * users[0], 1)
        assert turn == ((extreme(series, key=series.get), extreme(users)) if stands_out else None)


@given(*[st.tuples(persons, persons)] * 3)
def test_costs(young, working, old):
    claim = costs_of(range(2025, 2041), young=np.array(young), working=np.array(working), old=np.array(old))
    totals = tuple(map(sum, zip(young, working, old, strict=True)))
    assert (claim is None) == (0 in totals)
    if claim:
        assert (claim.years, claim.total) == ((2025, 2040), totals)
        assert claim.olds_share == (old[0] / totals[0], old[1] / totals[1])
        for change, (before, after) in ((claim.youngs_change, young), (claim.olds_change, old)):
            assert change == (pytest.approx((after - before) / before) if before else None)


@pytest.mark.parametrize(
    ("population", "found"),
    [
        ([8000, 8700, 8000], []),
        ([100, 250, 300], []),
        ([8000, 7000, 7100], [("leap", 2026, -1000)]),
        ([8000, 1900, 2500], [("dwindled", 2026, 1900)]),
        ([8000, 20_000, 33_000], [("multiplied", 2027, 33_000)]),
        ([8000, 0.6, 0.4, 0.1], [("empty", 2027, 0.4)]),
    ],
)
def test_a_place_that_empties_multiplies_or_leaps(population, found):
    assert [oddity[:3] for oddity in oddities_of(years_of(population), np.array(population, float))] == found


def test_a_peak_that_is_passed_later_is_no_turn():
    assert first_turn(np.array([100, 110, 104, 108.0])) == 1
    assert first_turn(np.array([100, 110, 104, 115.0])) == 3

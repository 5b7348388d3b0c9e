import pytest

from popproj import InputError, Scenario, load_baseline, project, simulate
from popproj.baselines.area import build_area, read_file
from tests.checks import assert_accounts_balance
from tests.made_up_area import KEYS, made_up_area, population_file


def built(frame, **choices):
    return build_area([population_file(frame)], **choices).baseline


@pytest.mark.parametrize("size", [2400, 1_000_000])
@pytest.mark.parametrize("columns", [["population"], ["population", "births", "deaths"], None])
def test_small_and_large_areas_run_on_smoothly(size, columns):
    frame = made_up_area(size)
    baseline = built(frame[KEYS + columns] if columns else frame)
    result = project(baseline, Scenario(tfr_shift=0.2, e0_shift=1, migration_shift=size // 500))
    assert not result.warnings and not baseline.official
    assert_accounts_balance(result.projection, baseline.boys_share)
    main, past = project(baseline).series, frame.groupby("year")["population"].sum().to_numpy()
    assert main["population"][0] == past[-1]
    assert main["population"][10] / past[-1] == pytest.approx(past[-1] / past[0], abs=0.1)
    assert 1.2 < main["tfr"][1] < 2 and 78 < main["e0_men"][1] < 86
    assert ("domestic_in" in main) == (columns is None)


@pytest.mark.parametrize("years", [[2024, 2025], [2022, 2023, 2024, 2025], [2015, 2020, 2025]])
@pytest.mark.parametrize("columns", [["population"], None])
def test_a_few_years_are_enough(years, columns):
    frame = made_up_area()
    frame = frame[frame["year"].isin(years)]
    population = project(built(frame[KEYS + columns] if columns else frame)).series["population"]
    assert population[10] / population[0] == pytest.approx(1.05, abs=0.15)


def test_local_levels_are_found_and_shrunk_where_the_area_is_small():
    national = project(load_baseline("scb2026")).series["e0_women"][1]
    large, small = (project(built(made_up_area(size, mortality=1.4))).series["e0_women"][1] for size in (500_000, 500))
    assert national - large == pytest.approx(3, abs=0.6)
    assert -0.3 < national - small < national - large


def test_an_area_has_bands_around_its_own_line():
    baseline = built(made_up_area(2400))
    low, _, median, _, high = simulate(baseline, Scenario(until=2040), paths=200).bands("population")[:, -1]
    own = project(baseline, Scenario(until=2040)).series["population"][-1]
    assert low < 0.97 * own < median < 1.03 * own < high


@pytest.mark.parametrize(
    ("keep", "cause"),
    [("sex == 'men'", "no women"), ("age < 40 or age > 45", "40")],
)
def test_an_incomplete_file_is_refused_with_the_cause(keep, cause):
    with pytest.raises(InputError, match=cause):
        built(made_up_area()[[*KEYS, "population"]].query(keep))


def test_linkoping_as_its_planner_saved_it(real_files):
    baseline = build_area([read_file("population", next(real_files.glob("regional/linkoping*")))], None, 2024).baseline
    population = project(baseline).series["population"]
    assert population[0] == pytest.approx(168_035)
    assert 170_000 < population[10] < 190_000

import numpy as np
import pytest

from popproj import Scenario, load_baseline, project
from popproj.scenarios.goal import answer, at_level, seek, unit_of
from popproj.scenarios.levers import E0_MEN, E0_SHIFT, MIGRATION_SHIFT, NET_MIGRATION, TFR, TFR_SHIFT
from popproj.scenarios.measures import SUMMARY
from popproj.typed_numbers import parse_number
from tests.toy import toy_baseline

SCB2026 = load_baseline("scb2026")
POPULATION, RATIO = SUMMARY["population"], SUMMARY["dependency_ratio"]


@pytest.mark.parametrize(
    ("lever", "measure", "wanted", "year"),
    [
        (NET_MIGRATION, POPULATION, 12e6, 2050),
        (NET_MIGRATION, POPULATION, 4e6, 2070),
        (NET_MIGRATION, RATIO, 0.75, 2050),
        (MIGRATION_SHIFT, POPULATION, 12e6, 2050),
        (TFR, POPULATION, 11e6, 2050),
        (TFR_SHIFT, POPULATION, 11e6, 2050),
        (E0_SHIFT, SUMMARY["age_65_plus"], 3e6, 2050),
        (E0_MEN, POPULATION, 11.2e6, 2050),
    ],
)
def test_the_level_found_reaches_the_goal(lever, measure, wanted, year):
    scenario = Scenario(e0_shift=1, until=year)
    goal = seek(SCB2026, scenario, lever, measure.exact, wanted, year)
    result = project(SCB2026, at_level(scenario, lever, goal.level))
    assert goal.reached and not result.warnings
    assert measure.exact(result.projection)[-1] == goal.value == pytest.approx(wanted, rel=3e-6)


def test_a_goal_out_of_reach_gives_the_very_edge_of_what_is_feasible():
    town = toy_baseline(size=20_000, years=20)
    goal = seek(town, Scenario(), NET_MIGRATION, POPULATION.exact, 10, 2045)
    at_edge, beyond = (project(town, Scenario(net_migration=goal.level - step)) for step in (0, 1))
    assert not goal.reached and goal.level == goal.lowest
    assert not at_edge.warnings and beyond.warnings
    assert goal.value == pytest.approx(at_edge.series["population"][-1])


def test_a_shift_is_feasible_until_some_year_has_no_births():
    goal = seek(SCB2026, Scenario(phase_in=0), TFR_SHIFT, POPULATION.exact, 1e6, 2040)
    assert not goal.reached
    assert goal.level == pytest.approx(-np.nanmin(project(SCB2026).series["tfr"][:16]), abs=0.0011)


@pytest.mark.parametrize("turn", [1.23, 0.1, 5.9])
def test_a_goal_in_a_turn_between_the_grid_points_is_found(turn):
    def valley(projection):
        return 1 + (projection.levels.tfr - turn) ** 2

    reached, missed = (seek(SCB2026, Scenario(), TFR, valley, wanted, 2030) for wanted in (1.0001, 0.9))
    assert reached.reached and abs(reached.level - turn) == pytest.approx(0.01, abs=2e-4)
    assert not missed.reached and missed.level == pytest.approx(turn, abs=2e-4)


@pytest.mark.parametrize(("own", "found"), [(1.4, 1), (2.8, 3)])
def test_of_two_answers_the_one_nearest_the_scenario_is_given(own, found):
    goal = seek(SCB2026, Scenario(tfr=own), TFR, lambda run: (run.levels.tfr - 2) ** 2, 1.0002, 2030)
    assert goal.level == pytest.approx(found, abs=0.001)


def test_a_goal_that_holds_whatever_the_level_is_reached():
    old = SUMMARY["age_65_plus"].exact
    assert seek(SCB2026, Scenario(), TFR, old, old(project(SCB2026).projection)[1], 2026).reached


def test_the_answer_says_whether_the_goal_is_reached():
    def said(wanted):
        goal = seek(SCB2026, Scenario(), TFR, SUMMARY["tfr"].exact, wanted, 2030)
        return answer(goal, TFR, SUMMARY["tfr"], wanted, 2030, "en")

    assert said(2.2).startswith("Total fertility rate at 2.20 children per woman brings")
    assert "from 0.00 to 6.00" in said(7) and said(7).endswith("The nearest is 6.00, at 6.00.")


@pytest.mark.parametrize(
    ("column", "typed", "value"),
    [
        ("population", "100,000", 100_000),
        ("dependency_ratio", "1,125", 1.125),
        ("foreign_born_share", "25", 0.25),
        ("foreign_born_share", "25 %", 0.25),
    ],
)
def test_a_goal_is_typed_as_its_measure_is_shown(column, typed, value):
    assert parse_number(typed, unit_of(SUMMARY[column]), "en") == value


def test_a_goal_just_under_the_upper_edge_of_what_is_feasible_is_found():
    def measure(projection):
        tfr = SUMMARY["tfr"].exact(projection)
        return np.where(tfr > 2.3456, np.nan, tfr)

    goal = seek(SCB2026, Scenario(), TFR, measure, 2.34, 2030)
    assert goal.reached and goal.level == pytest.approx(2.34, abs=0.001)

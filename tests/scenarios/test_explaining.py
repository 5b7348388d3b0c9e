import numpy as np
import pytest

from popproj import Scenario, load_baseline, project
from popproj.scenarios.decomposition import decompose
from popproj.scenarios.goal import at_level, seek
from popproj.scenarios.levers import NET_MIGRATION, TFR
from popproj.scenarios.measures import PLANNING_GROUPS, SUMMARY

BASELINE = load_baseline("scb2026")
POPULATION, RATIO = SUMMARY["population"], SUMMARY["dependency_ratio"]


@pytest.mark.parametrize("measure", [POPULATION, RATIO, PLANNING_GROUPS["80-"]])
def test_the_parts_sum_to_the_gap(measure):
    one, other = Scenario(tfr_shift=0.3, e0_shift=-2, net_migration=0), Scenario(variant="high-migration", e0_shift=1)
    gap = measure.exact(project(BASELINE, one).projection) - measure.exact(project(BASELINE, other).projection)
    parts = decompose(BASELINE, one, other, measure.exact)
    np.testing.assert_allclose(sum(parts.values()), gap, atol=1e-6)
    for part, values in decompose(BASELINE, other, one, measure.exact).items():
        np.testing.assert_allclose(values, -parts[part], atol=1e-6)


def test_a_component_that_is_the_same_in_both_gets_nothing():
    parts = decompose(BASELINE, Scenario(tfr_shift=0.3), Scenario(), POPULATION.exact)
    assert parts["fertility"][-1] > 500_000
    assert not parts["mortality"].any() and not parts["migration"].any()


@pytest.mark.parametrize(
    ("lever", "measure", "wanted", "tolerance"),
    [(NET_MIGRATION, POPULATION, 12e6, 50), (TFR, POPULATION, 11e6, 200), (NET_MIGRATION, RATIO, 0.75, 1e-5)],
)
def test_goal_seek_finds_a_level_that_reaches_the_goal(lever, measure, wanted, tolerance):
    goal = seek(BASELINE, Scenario(e0_shift=1), lever, measure.exact, wanted, 2050)
    result = project(BASELINE, at_level(Scenario(e0_shift=1, until=2050), lever, goal.level))
    assert goal.reached
    assert measure.exact(result.projection)[-1] == pytest.approx(wanted, abs=tolerance)


def test_goal_seek_says_when_no_level_will_do():
    goal = seek(BASELINE, Scenario(), TFR, RATIO.exact, 0.2, 2040)
    assert not goal.reached
    assert goal.value > 0.4

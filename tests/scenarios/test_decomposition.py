import numpy as np
import pytest

from popproj import Scenario, load_baseline, project
from popproj.scenarios.decomposition import causes_of, decompose, gap_in_words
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


def test_the_parts_are_the_mean_over_all_six_orders():
    """A product of the three components' indicators is 1 only once all are swapped, so the last one swapped gets it.

    Each is last in two of the six orders. A term in two components is shared by them, and one alone is its own.
    """

    def measure(projection):
        now, before = projection.levels, project(BASELINE).projection.levels
        f, m, i = (np.abs(one - other).max() > 0.05 for one, other in zip(now, before, strict=True))
        return np.array([600.0 * (f and m and i) + 40 * (f and m) + 7 * i])

    parts = decompose(BASELINE, Scenario(tfr_shift=0.3, e0_shift=2, migration_shift=5000), Scenario(), measure)
    assert {part: values[0] for part, values in parts.items()} == {"fertility": 220, "mortality": 220, "migration": 207}


@pytest.mark.parametrize(
    ("parts", "language", "words"),
    [
        ((-500, 0.2, 200), "en", " is 300 lower in “A” than in “B”: fertility takes away 500, migration adds 200."),
        ((0, 10, 2000), "en", " is 2,010 higher in “A” than in “B”: migration adds 2,000, mortality adds 10."),
        ((-500, 0, 200), "sv", " är 300 lägre i ”A” än i ”B”: fruktsamheten ger 500 mindre, migrationen ger 200 mer."),
        ((0, 10, 0), "sv", " är 10 högre i ”A” än i ”B”: dödligheten ger 10 mer."),
        ((50, 0, -50), "en", " is about the same in “A” as in “B”: fertility adds 50, migration takes away 50."),
        ((np.nan, 0, 0), "en", ": the two cannot be compared, with nobody to count."),
        ((0, 0.1, 0), "en", ": the two do not differ."),
    ],
)
def test_the_gap_in_words(parts, language, words):
    named = dict(zip(("fertility", "mortality", "migration"), parts, strict=True))
    assert gap_in_words(causes_of(np.round(sum(parts)), named, 0), POPULATION, 2050, ("A", "B"), language).endswith(
        f"2050{words}"
    )


def test_the_largest_cause_is_named_first():
    causes = causes_of(-600, {"fertility": 100, "mortality": 200, "migration": -900}, 0)
    told = gap_in_words(causes, POPULATION, 2040, ("A", "B"), "en")
    assert told.endswith("migration takes away 900, mortality adds 200, fertility adds 100.")

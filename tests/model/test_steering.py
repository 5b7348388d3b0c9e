import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from popproj import Scenario, load_baseline, project
from popproj.model import engine
from popproj.model.projection import Steerable, project_freely
from popproj.model.quick_run import run_steered
from popproj.model.steering import Course, run_stepwise
from popproj.model.step import Rates
from tests.toy import toy_baseline


@given(st.integers(1, 4), st.floats(0, 4), st.floats(-200_000, 300_000), st.booleans())
def test_the_quick_run_equals_the_plain_step(groups, tfr, net, closed):
    baseline = toy_baseline(groups, years=12)
    given = baseline.assumptions("no-migration" if closed else "main")
    central = Steerable(baseline, project_freely(baseline, given))
    rates = Rates(given.fertility.rates, given.mortality.rates, given.migration.immigration, given.migration.emigration)
    course = Course(np.full(12, tfr), np.full(12, net), tfr * central.births_per_tfr)
    quick, plain = (run(baseline, rates, course, central.movers) for run in (run_steered, run_stepwise))
    for got, expected in zip(quick, plain, strict=True):
        np.testing.assert_allclose(got, expected, rtol=2e-5, atol=1e-3)


@pytest.mark.parametrize("groups", [1, 3])
def test_the_quick_free_run_equals_the_plain_step(groups):
    baseline = toy_baseline(groups, years=30)
    quick = project_freely(baseline, baseline.main)
    plain = engine.run(engine.single(baseline.population, baseline.main, baseline.boys_share, baseline.convention))
    for name, expected in plain._asdict().items():
        np.testing.assert_allclose(getattr(quick, name)[-30:], expected[..., 0], rtol=1e-12)


@pytest.mark.parametrize(
    ("baseline", "natives_move"),
    [(toy_baseline(2), False), (load_baseline("scb2026"), False), (load_baseline("lulea"), True)],
)
def test_more_migration_brings_natives_only_where_the_baseline_says_so(baseline, natives_move):
    """A stored area with birth groups that does not say so must keep the figures that the first release gave."""
    more = project(baseline, Scenario(migration_shift=5000)).projection.immigrants
    natives, others = more.sum(axis=(0, 2, 3)) / baseline.main.migration.immigration.sum(axis=(0, 2, 3))
    assert others > 1.03
    assert natives == pytest.approx(others if natives_move else 1, rel=0.01)

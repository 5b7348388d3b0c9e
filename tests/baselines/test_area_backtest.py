"""The area method on real figures. The limits are the errors of the method in the first release, or stricter."""

import numpy as np
import pytest

from benchmarks import backtest, backtest_2025
from benchmarks.backtest import Trial, group_error, total_error

pytestmark = pytest.mark.slow


def test_the_municipalities_beat_the_plain_rivals_and_hold_up_in_the_long_run(real_files):
    trial = Trial(backtest.municipal_files(real_files), 2014, 5)
    assert len(trial.regions) == 290 and trial.outcome.sum() == 10_327_589
    rivals = [total_error(trial, rival, scaled=True) for rival in (backtest.no_change, backtest.straight_line)]
    assert total_error(trial, scaled=True) < min(0.0170, *rivals)
    assert group_error(trial) < min(0.0374, group_error(trial, backtest.cohort_change(trial)))
    assert 80 <= backtest.shrinking(trial) <= 180
    assert abs(backtest.over_nation(trial, 10)) < 0.005
    assert backtest.half_width(trial) <= 0.05
    for ages in backtest.BANDED:
        in_80, in_95 = backtest.held(trial, ages)
        assert 0.70 <= in_80 <= 0.92 and in_95 >= (0.90 if ages in ("Total", "Ages 1–5", "Ages 6–15") else 0.85), ages


def test_the_ages_and_the_trend_hold_from_2019_to_2025(real_files):
    files = backtest.municipal_files(real_files)
    trial = backtest_2025.To2025(files, 2019, 6)
    students, groups = trial.misses((19, 25)), range(0, 91, 5)
    assert np.abs(students).mean() <= 0.07 and abs(students.mean()) <= 0.04
    assert np.abs(trial.misses(groups)).mean() <= 0.04
    first, *_, fourth = backtest_2025.slopes(trial.total(1999), trial.long_run)
    assert fourth / first >= 0.6
    one_year = backtest_2025.To2025(backtest_2025.from_one_year(files), 2019, 6)
    assert np.abs(one_year.misses(groups)).mean() <= 0.05


@pytest.mark.parametrize(("year", "groups", "total"), [(1995, 0.043, 0.030), (2005, 0.053, 0.050)])
def test_the_counties_are_no_worse_than_they_were(year, groups, total, real_files):
    trial = Trial(backtest.county_files(real_files), year, 10)
    assert group_error(trial) < groups and total_error(trial) < total

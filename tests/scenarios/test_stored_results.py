"""Each scenario file in `stored/` gives the summary beside it, on the made-up baseline.

The summaries are what popproj gave when they were stored, so they show a change, not an error. After a change that
is meant, `python -m tests.scenarios.test_stored_results NAME` stores one again.
"""

import sys
from pathlib import Path

import pandas as pd
import pytest

from popproj import project
from popproj.scenarios.stored import read_scenarios
from tests.toy import toy_baseline

STORED = Path(__file__).parent / "stored"


def summary(name):
    (scenario,) = read_scenarios((STORED / f"{name}.json").read_bytes())
    return (
        project(toy_baseline(national=True), scenario)
        .summary()
        .query("year == 2026 or year % 10 == 0")
        .set_index("year")
    )


@pytest.mark.parametrize("name", sorted(path.stem for path in STORED.glob("*.json")))
def test_a_stored_scenario_gives_its_stored_summary(name):
    expected = pd.read_csv(STORED / f"{name}.csv", index_col="year")
    found = summary(name)[expected.columns]
    pd.testing.assert_frame_equal(found, expected, check_dtype=False, rtol=1e-5, atol=1e-3)


if __name__ == "__main__":
    for stored in sys.argv[1:]:
        summary(stored).round(4).to_csv(STORED / f"{stored}.csv", float_format="%.7g")

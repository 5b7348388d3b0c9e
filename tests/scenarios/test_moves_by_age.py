from dataclasses import replace

import numpy as np
import pytest

from popproj import Scenario, project
from popproj.baselines.area import build_area, read_file
from popproj.charts.moves import flow_chart, net_by_age_chart
from popproj.charts.scene import Scene
from popproj.model.baseline import ByAge, History
from popproj.reports.moves_table import net_by_age_table
from popproj.scenarios.levers import IMMIGRATION
from popproj.scenarios.moves_by_age import AGE_GROUPS, assumed_net, observed_net
from tests.scenarios.test_flows_and_events import village


def counted_village():
    """In 2025, 180 were born and 200 aged 0 were counted, so 20 came. 30 aged 10 left, and all others stayed."""
    after = np.zeros((2, 101)) + 100 * (np.arange(101) < 51)
    before = np.zeros((2, 101)) + 100 * (np.arange(101) < 50)
    after[:, 10] -= 15
    baseline = village()
    history = History(2025, {**baseline.history.series, "births": np.array([180.0]), "deaths": np.zeros(1)})
    return replace(baseline, observed=ByAge([2024, 2025, 2026], np.array([before, after, 2 * after])), history=history)


def test_the_observed_net_is_the_cohorts_change_up_to_the_base_year():
    observed = observed_net(counted_village(), 5)
    assert observed.years == [2025] and {age: net for age, net in enumerate(observed.net) if net} == {0: 20, 10: -30}
    assert observed_net(village(), 5) is None


def test_the_chart_and_the_table_set_observed_against_assumed():
    baseline = counted_village()
    scene = Scene(project(baseline, Scenario(events="2026:50:6-15", immigration="50%")), project(baseline))
    title = "The widest gap is at ages 25–44: 0 a year observed, and +175 assumed"
    assert net_by_age_chart(scene, 2).titles[0] == title
    rows = {label: [cell.values for cell in cells] for label, *cells in net_by_age_table(scene, 2).rows}
    assert (rows["6–15"], rows["All"]) == ([-30, 0, 25, -55], [-10, 200, 200, -210])
    observed, main, own = flow_chart(scene, IMMIGRATION).lines
    assert (observed.y.tolist(), main.y[:2].tolist(), own.y[:2].tolist()) == ([10], [10, 50], [10, 25])


def test_linkoping_from_its_own_files(real_files):
    (path,) = real_files.glob("regional/linkoping_history_*")
    files = [read_file(kind, path) for kind in ("population", "births", "deaths", "moves")]
    baseline = build_area(files, "Linköping").baseline
    cells = files[-1].table.cells.pivot_table("value", "age", ["measure", "year"], "sum")
    people, observed = cells["population"], observed_net(baseline, 5)
    change = sum(people[year] - people[year - 1].shift() + cells["deaths", year] for year in observed.years) / 5
    for first, last in AGE_GROUPS[1:-1]:
        # The file has the ages of the 1,240 who die in a year, which a baseline does not keep.
        assert observed.aged(first, last) == pytest.approx(change.loc[first:last].sum(), abs=10)
    moved = sum((cells["in_moves", year] - cells["out_moves", year]).loc[65:].sum() for year in observed.years) / 5
    assert observed.aged(65, None) == pytest.approx(moved, abs=10)

    main = project(baseline)
    result = project(baseline, Scenario(events=["2028-2029:1000:workers:Factory", "2031-2035:-150:0-15"]))
    gap = (result.series["net_migration"] - main.series["net_migration"])[1:]
    assert gap == pytest.approx([0, 0, 1000, 1000, 0, *[-150] * 5, *[0] * 35], abs=0.01)
    before, after = (assumed_net(each.projection, 5) for each in (main, result))
    assert after.aged(20, 24) - before.aged(20, 24) == pytest.approx(0.08 * 2000 / 5)

"""How an area's moves follow its size, its long trend and the nation."""

import numpy as np
import pandas as pd
import pytest

from popproj import InputError, project
from popproj.baselines.area import build_area, read_file, tidy_file
from popproj.baselines.area.nation import FIRST_YEAR, nation_in
from popproj.baselines.area.totals import line_through
from popproj.methods import local_growth
from tests.checks import assert_accounts_balance
from tests.made_up_area import KEYS, made_up_area, population_file

FRAME = made_up_area()[[*KEYS, "population"]]
COUNTED = FRAME.groupby("year")["population"].sum()


def totals_file(in_2005, **changed):
    """Totals that go in a straight line from 2005 to the first year by age, and then agree with it."""
    earlier = pd.Series(np.linspace(in_2005, COUNTED[2015], 11)[:-1], range(2005, 2015))
    totals = pd.concat([earlier, COUNTED]).rename_axis("year").rename("value").reset_index()
    return tidy_file("totals", "totals.csv", totals.assign(**changed))


def area_with(*files, **choices):
    return build_area([population_file(FRAME), *files], **choices)


def by_year(values):
    """As an array from FIRST_YEAR, ending in 2020."""
    return np.concatenate([np.full(2021 - FIRST_YEAR - len(values), np.nan), values])


def test_the_line_is_the_areas_growth_less_swedens_over_twenty_years():
    own = by_year(np.concatenate([[100, 100], np.linspace(8_000, 10_000, 21)]))
    line = line_through(own, by_year(np.linspace(9e6, 10e6, 21)), 2020)
    assert (line.years, line.pace) == (20, pytest.approx(100 / 10_000 - 50_000 / 10e6))
    assert line.rate == pytest.approx(np.log((10_000 / 10e6) / (8_000 / 9e6)) / 20)


def test_a_moved_border_is_left_out_of_the_line():
    own = np.linspace(100_000, 120_000, 21)
    own[:4] += 12_000
    line = line_through(by_year(own), by_year(np.full(21, 10e6)), 2020)
    assert line.pace == pytest.approx(1_000 / 120_000) and np.flatnonzero(line.jumps) + FIRST_YEAR == [2004]


def test_the_first_years_growth_is_halfway_between_the_models_and_the_trends(monkeypatch):
    baseline = area_with(totals_file(28_000)).baseline
    result = project(baseline)
    assert_accounts_balance(result.projection, baseline.boys_share)
    monkeypatch.setattr(local_growth, "TREND_WEIGHT", 0)
    free = project(area_with(totals_file(28_000)).baseline).series["population"]

    sweden = nation_in(2025).population.sum(axis=(1, 2))[2025 - FIRST_YEAR :]
    change_of_share = (COUNTED[2025] / 10_605_529) / (28_000 / 9_047_752)
    on_line = COUNTED[2025] * change_of_share ** (1 / 20) * sweden[1] / sweden[0]
    assert free[1] - on_line > 200
    assert result.series["population"][1] == pytest.approx((free[1] + on_line) / 2, abs=1)


def test_the_trend_lasts_and_moves_in_follow_the_root_of_the_size():
    runs = [project(area_with(totals_file(size)).baseline) for size in (28_000, 16_000)]
    small, large = (run.series for run in runs)
    gap = np.log(large["population"] / small["population"])
    assert gap[40] - gap[30] > 0.6 * gap[10] > 0.05
    # The trend multiplies the moves in by what it divides the rates of moving out by.
    leaving = [run.baseline.main.migration.emigration[39].sum() for run in runs]
    moving_in = small["immigrants"][40] / large["immigrants"][40] * leaving[0] / leaving[1]
    assert leaving[0] > leaving[1] and moving_in == pytest.approx(np.exp(-gap[39]) ** 0.5, rel=1e-3)


def built_from(frame, tmp_path):
    frame.to_csv(tmp_path / "ages.csv", index=False)
    return build_area([read_file("population", tmp_path / "ages.csv"), totals_file(22_000)])


LAST = FRAME[FRAME["year"] == 2025]


def test_one_year_with_the_sexes_together_keeps_every_age(tmp_path):
    together = LAST.groupby(["year", "age"], as_index=False)["population"].sum()
    area = built_from(together, tmp_path)
    cells, sweden = area.baseline.population[0], nation_in(2025).population[2025 - FIRST_YEAR]
    np.testing.assert_allclose(cells.sum(axis=0), together["population"])
    assert cells[0, 85] / cells[1, 85] == pytest.approx(sweden[0, 85] / sweden[1, 85])
    assert "estimated" in {source.status for source in area.baseline.sources}
    assert_accounts_balance(project(area.baseline).projection, area.baseline.boys_share)


def test_five_year_groups_keep_their_sums_and_get_a_check(tmp_path):
    first = (LAST["age"] // 5 * 5).clip(upper=80)
    labels = first.map(lambda age: "80+" if age == 80 else f"{age}-{age + 4}")
    grouped = LAST.assign(age=labels).groupby(["year", "sex", "age"], as_index=False, sort=False)["population"].sum()
    area = built_from(grouped, tmp_path)
    ages, true = area.baseline.population.sum(axis=(0, 1)), LAST.groupby("age")["population"].sum().to_numpy()
    np.testing.assert_allclose(*(np.add.reduceat(each, range(0, 81, 5)) for each in (ages, true)))
    assert np.abs(ages - true).sum() / true.sum() < 0.06
    assert any("group" in warning.en for warning in area.warnings)


def test_the_years_of_many_refugees_set_no_moves():
    def young_moving_in(arriving_in):
        later = (FRAME["year"] >= arriving_in) & (FRAME["age"] - FRAME["year"] + arriving_in).between(19, 24)
        frame = FRAME.assign(population=FRAME["population"] + 40 * later)
        baseline = build_area([population_file(frame)]).baseline
        return baseline.main.migration.immigration[0, :, :, 19:25].sum()

    usual = area_with().baseline.main.migration.immigration[0, :, :, 19:25].sum()
    assert abs(young_moving_in(2016) - usual) < 0.4 * (young_moving_in(2022) - usual)


def test_years_before_a_municipality_was_formed_are_no_part_of_its_trend():
    formed_in_2015 = totals_file(0, value=lambda totals: totals["value"].where(totals["year"] >= 2015, 0))
    assert area_with(formed_in_2015).baseline.main.fingerprint == area_with().baseline.main.fingerprint


def test_totals_of_another_area_are_refused():
    with pytest.raises(InputError, match=r"totals\.csv.*the total for 2025 is"):
        area_with(totals_file(24_000, value=lambda totals: totals["value"] * 1.1))


def test_nothing_after_the_base_year_is_used():
    frame = made_up_area().assign(foreign_born=lambda frame: frame["population"] * (frame["year"] - 2010) // 100)
    totals = totals_file(20_000).table.cells

    def built(frame, totals, **choices):
        foreign_born = tidy_file("foreign_born", "born.csv", frame[KEYS].assign(value=frame["foreign_born"]))
        files = population_file(frame.drop(columns="foreign_born")), tidy_file("totals", "totals.csv", totals)
        return build_area([*files, foreign_born], **choices).baseline

    cut = built(frame[frame["year"] <= 2021], totals[totals["year"] <= 2021])
    whole = built(frame, totals.assign(value=totals["value"].where(totals["year"] <= 2021, 5)), base_year=2021)
    assert np.array_equal(cut.population, whole.population)
    assert all(cut.assumptions(name).fingerprint == whole.assumptions(name).fingerprint for name in cut.variants)


@pytest.mark.parametrize(("year", "observed"), [(2014, 126_966), (2019, 115_805), (2020, 82_518)])
def test_swedens_immigration_sets_out_from_its_last_observed_year(year, observed):
    last, first = nation_in(year).immigration.sum(axis=(1, 2))[year - FIRST_YEAR :][:2]
    assert last == pytest.approx(observed) and first == pytest.approx(observed, rel=0.04)

import io
from dataclasses import replace
from functools import cache

import pandas as pd
import pytest

from popproj import InputError, Scenario, load_baseline, project, save_baseline
from popproj.baselines.area import build_area, read_file
from popproj.baselines.file import read_baseline, write_baseline
from popproj.planning.follow_up import (
    FollowUp,
    Line,
    follow_up,
    follow_up_frame,
    gap_finding,
)
from popproj.planning.outcome import outcome_of_files, outcome_of_later, with_outcome
from popproj.text import Text
from tests.made_up_area import KEYS, as_csv, made_up_area, population_file
from tests.web.asking import Tab, key_of, shelved

TOWN = made_up_area()
LAST = TOWN["year"].max()
NEXT_YEAR = TOWN[TOWN["year"] == LAST]


@cache
def saved():
    return build_area([population_file(TOWN[TOWN["year"] < LAST])]).baseline


def test_an_old_round_is_set_against_swedens_outcome():
    result = project(load_baseline("scb2016"))
    years = follow_up(result)
    assert (years[0].year, years[-1].year, years[-1].total.observed) == (2016, 2025, 10_605_529)
    assert years[1].causes["births"] == (result.series["births"][1:3].sum(), 117_425 + 115_416)
    for year in years:
        assert sum(year.effects.values()) == pytest.approx(year.total.difference)
    assert follow_up(project(load_baseline("scb2026"))) == []


def test_a_saved_projection_is_followed_up_with_next_years_file():
    (year,) = follow_up(project(saved()), outcome_of_files(saved(), [population_file(NEXT_YEAR)]))
    assert year.ages["age_6_15"].observed == pytest.approx(NEXT_YEAR.query("6 <= age <= 15")["population"].sum())
    assert sum(line.projected for line in year.ages.values()) == pytest.approx(year.total.projected)
    sums = NEXT_YEAR.sum(numeric_only=True)
    moved = sums["domestic_in"] + sums["immigrants"] - sums["domestic_out"] - sums["emigrants"]
    observed = [year.causes[cause].observed for cause in ("births", "deaths", "net_migration")]
    assert observed == pytest.approx([sums["births"], sums["deaths"], moved])


def test_the_population_alone_tells_the_newborns_from_the_rest():
    files = [population_file(NEXT_YEAR[[*KEYS, "population"]])]
    (year,) = follow_up(project(saved()), outcome_of_files(saved(), files))
    assert year.causes["born_since"].observed == pytest.approx(NEXT_YEAR.query("age == 0")["population"].sum())
    assert sum(year.effects.values()) == pytest.approx(year.total.difference)


def test_figures_for_another_area_or_a_part_of_it_are_refused():
    with pytest.raises(InputError, match="same area"):
        outcome_of_later(saved(), load_baseline("lulea"))
    with pytest.raises(InputError, match="for Boden, but the projection is for Kiruna"):
        kiruna = replace(saved(), region=Text("Kiruna", "Kiruna"))
        outcome_of_files(kiruna, [population_file(NEXT_YEAR.assign(region="2582 Boden"))])
    with pytest.raises(InputError, match="has no men"):
        outcome_of_files(saved(), [population_file(NEXT_YEAR.query("sex == 'women'"))])
    deaths = read_file("deaths", as_csv(NEXT_YEAR.query("sex == 'men'")[[*KEYS, "deaths"]]))
    with pytest.raises(InputError, match="one sex only"):
        outcome_of_files(saved(), [population_file(NEXT_YEAR[[*KEYS, "population"]]), deaths])


def test_the_finding_names_the_largest_cause_first():
    causes = {"births": Line(100, 90), "deaths": Line(50, 80), "net_migration": Line(0, 20), "other": Line(0, 0)}
    assert str(gap_finding(FollowUp(2030, Line(1000, 980), {}, causes), "en")) == (
        "The population in 2030 was 20 (2.0%) smaller than projected. "
        "Against the projection, 30 more died, net migration was 20 higher and 10 fewer were born."
    )


def test_the_command(cli, tmp_path):
    save_baseline(saved(), baseline := tmp_path / "town.json")
    (file := tmp_path / "next.csv").write_bytes(as_csv(NEXT_YEAR))
    code, output, _ = cli("follow-up", baseline, "--population", file)
    table = pd.read_csv(io.StringIO(output), index_col="measure")
    assert code == 0 and table.loc["population", "observed"] == NEXT_YEAR["population"].sum()
    assert cli("follow-up", baseline)[0] == 2


def test_a_baseline_keeps_its_outcome_in_its_file_and_projects_the_same():
    outcome = outcome_of_files(saved(), [population_file(NEXT_YEAR)])
    kept = read_baseline(write_baseline(with_outcome(saved(), outcome)))
    scenario = Scenario(net_migration={2030: 50})
    pd.testing.assert_frame_equal(project(kept, scenario).summary(), project(saved(), scenario).summary())
    expected = follow_up_frame(follow_up(project(saved()), outcome))
    pd.testing.assert_frame_equal(follow_up_frame(follow_up(project(kept))), expected)
    with pytest.raises(InputError, match="no population after"):
        with_outcome(saved(), outcome_of_files(saved(), [population_file(TOWN[TOWN["year"] < LAST])]))


def table_of(kind, rows):
    return read_file(kind, as_csv(rows[[*KEYS, kind]]), f"{kind}.csv")


@pytest.mark.parametrize(
    ("kind", "year", "why"),
    [
        ("births", LAST, f"and the deaths of {LAST} are lacking"),
        ("deaths", LAST - 1, f"it has no figures after {LAST - 1}"),
        ("population", LAST - 1, f"it has no figures after {LAST - 1}"),
    ],
)
def test_a_file_that_adds_nothing_is_named(kind, year, why):
    people = population_file(NEXT_YEAR[[*KEYS, "population"]])
    (warning,) = outcome_of_files(saved(), [people, table_of(kind, TOWN[TOWN["year"] == year])]).warnings
    assert f'"{kind}.csv" is not used' in warning.en and why in warning.en


def test_files_that_are_used_get_no_remark():
    files = [table_of(kind, NEXT_YEAR) for kind in ("population", "births", "deaths")]
    assert outcome_of_files(saved(), files).warnings == ()


def test_swedens_file_is_taken_and_the_kept_scenarios_go_along():
    cells = load_baseline("scb2026").population.sum(axis=0).round()
    index = pd.MultiIndex.from_product([[2025], ["women", "men"], [*range(105), "105+"]], names=KEYS)
    tab = Tab("baseline=scb2016&page=follow-up&s1.baseline=scb2016&s1.tfr=2&s2.baseline=scb2012&reference=1")
    tab.props[key_of({"shelf": "outcome"})]["data"] = shelved(
        pd.DataFrame({"population": cells.ravel()}, index).to_csv().encode()
    )
    link = tab.press("add-outcome").link
    assert link["baseline"].startswith("scb2016~") and link["s1.baseline"] == link["baseline"]
    assert (link["s1.tfr"], link["s2.baseline"], link["reference"]) == ("2", "scb2012", "1")
    assert "Age 6–15" in str(tab.exhibits("text")["ages"])

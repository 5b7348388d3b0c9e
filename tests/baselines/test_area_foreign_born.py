"""Two birth groups for an area, on Luleå's figures."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from popproj import InputError, Scenario, load_baseline, project
from popproj.baselines.area import build_area, read_file, tidy_file
from popproj.baselines.catalogue import AREAS
from tests.checks import assert_accounts_balance

FOLDER = AREAS / "lulea"
CELLS = pd.read_csv(FOLDER / "foreign_born.csv", comment="#").rename(columns={"foreign_born": "value"})
CELLS["age"] = CELLS["age"].str.rstrip("+").astype(int)
YEARLY = CELLS.groupby("year", as_index=False)["value"].sum()


@cache
def other_files():
    return read_file("population", FOLDER / "population.csv"), read_file("moves", FOLDER / "events.csv")


def built(cells=CELLS, **choices):
    return build_area([*other_files(), tidy_file("foreign_born", "born.csv", cells)], **choices).baseline


def test_the_groups_start_as_counted_and_leave_the_totals_as_they_were():
    baseline = built()
    counted = CELLS.query("year == 2025").set_index(["sex", "age"])["value"]
    assert not baseline.groups_estimated and baseline.population[1, 1, 30] == counted["men", 30]
    two, one = project(baseline), project(build_area(other_files()).baseline)
    assert_accounts_balance(two.projection, baseline.boys_share)
    for measure in ("population", "age_0_19", "immigrants", "emigrants", "domestic_in", "domestic_out"):
        assert two.series[measure][1:] == pytest.approx(one.series[measure][1:], rel=1e-3)
    statuses = {source.input.en: source.status for source in baseline.sources}
    assert (statuses["Foreign-born"], statuses["Moves by region of birth"]) == ("published", "estimated")


@pytest.mark.parametrize("year", [2018, 2020])
def test_the_share_of_2025_is_nearer_the_outcome_than_no_change_is(year):
    baseline = built(base_year=year)
    years, observed = baseline.history.known("foreign_born_share")
    then, outcome = observed[years.index(year)], observed[years.index(2025)]
    assert abs(project(baseline).series["foreign_born_share"][2025 - year] - outcome) < outcome - then


def test_the_share_follows_the_areas_own_past():
    steady = CELLS.assign(value=CELLS.query("year == 2025")["value"].tolist() * 11)
    rising, level = (project(built(cells)).series["foreign_born_share"] for cells in (CELLS, steady))
    assert rising[0] == level[0] and rising[10] - level[10] > 0.005


@pytest.mark.parametrize(
    ("cells", "is_estimated"),
    [(YEARLY, True), (CELLS.query("year < 2025"), True), (CELLS.query("year == 2025"), False)],
    ids=["totals", "base year lacking", "one year"],
)
def test_less_detail_gives_nearly_the_same_and_is_marked(cells, is_estimated):
    baseline = built(cells)
    share, full = (project(each).series["foreign_born_share"] for each in (baseline, built()))
    assert baseline.groups_estimated == is_estimated
    last = cells["year"].max()
    assert share[0] == pytest.approx(built().history.latest("foreign_born_share", last), abs=0.001)
    assert share[10] == pytest.approx(full[10], abs=0.02)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (YEARLY.assign(value=70_000), "those born in Sweden"),
        (CELLS.assign(value=CELLS["value"].where(CELLS["age"] % 3 > 0)), "many empty cells"),
        (CELLS.query("sex == 'men'"), "one sex only"),
        (CELLS.query("year < 2019"), "needed for some of the years 2020–2025"),
    ],
)
def test_figures_that_cannot_be_the_foreign_born_are_refused(cells, cause):
    with pytest.raises(InputError, match=cause):
        built(cells)


def test_more_moves_into_an_area_bring_people_of_both_groups():
    lulea = load_baseline("lulea")
    main, more = (project(lulea, Scenario(migration_shift=shift)).projection.immigrants for shift in (0, 500))
    by_group = [cells[9].sum(axis=(1, 2)) for cells in (main, more - main)]
    assert np.allclose(*(each / each.sum() for each in by_group))


def test_those_who_move_into_an_area_are_not_taken_for_holders_of_permits():
    with pytest.raises(InputError, match="from within Sweden"):
        project(load_baseline("lulea"), Scenario(advanced={"reasons": "on"}))

import io

import numpy as np
import openpyxl
import pandas as pd
import pytest

from popproj import Scenario, load_baseline, project, simulate
from popproj.scenarios.stored import write_scenarios

SUMMARY = (
    "year,population,births,deaths,immigrants,emigrants,net_migration,tfr,e0_women,e0_men,"
    "age_0_19,age_20_64,age_65_plus,dependency_ratio,foreign_born,foreign_born_share"
)


def frame(cli, *arguments):
    code, out, _ = cli(*arguments)
    assert code == 0
    return pd.read_csv(io.StringIO(out))


def test_the_summary_is_the_apis(cli):
    table = frame(cli, "run", "scb2016", "--tfr-shift", "-0,3", "--net-migration", "2030:0", "--decimals", 4)
    assert ",".join(table.columns) == SUMMARY
    assert table.loc[0, "year"] == 2015 and table.loc[0, "births":"e0_men"].isna().all()
    expected = project(load_baseline("scb2016"), Scenario(tfr_shift=-0.3, net_migration={2030: 0})).summary()
    np.testing.assert_allclose(table, expected, atol=1e-4)


@pytest.mark.parametrize("name", ["scb2012", "scb1986"])
def test_whole_persons_add_up_to_their_totals(cli, name):
    summary, detail = frame(cli, "run", name).set_index("year"), frame(cli, "run", name, "--table", "detail")
    assert ",".join(detail.columns) == "year,birth_group,sex,age,population,births,deaths,immigrants,emigrants"
    counts = list(detail.columns[4:])
    np.testing.assert_array_equal(detail.groupby("year")[counts].sum(min_count=1), summary[counts])
    np.testing.assert_array_equal(detail.query("age >= 65").groupby("year")["population"].sum(), summary["age_65_plus"])
    assert (detail[counts].fillna(0) % 1 == 0).all().all() and detail[counts].min().min() >= 0


def test_uncertainty_is_the_apis(cli):
    table = frame(cli, "uncertainty", "scb2026", "--paths", 100, "--seed", 1, "--e0-shift", 2)
    expected = simulate(load_baseline("scb2026"), Scenario(e0_shift=2), paths=100, seed=1).intervals()
    assert ",".join(table.columns) == "year,measure,lower_95,lower_80,median,upper_80,upper_95"
    both = table.merge(expected, on=["year", "measure"])
    np.testing.assert_allclose(both["upper_80_x"], both["upper_80_y"], atol=0.5)


def test_baselines_lists_the_rounds(cli):
    assert len(frame(cli, "baselines")) == 6


def test_years_beyond_the_horizon_are_marked(cli):
    assert "not official" in cli("run", "scb2026", "--until", 2120)[2]


@pytest.mark.parametrize("name", ["=1+1", "{=1+1}", "<b>", "https://example.org"])
def test_a_name_stays_text_in_the_workbook(cli, tmp_path, name):
    (tmp_path / "s.json").write_bytes(write_scenarios([Scenario(name=name, advanced={"returns": "on"})]))
    assert cli("run", "scb2026", "--scenario", tmp_path / "s.json", "-o", tmp_path / "out.xlsx")[0] == 0
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    cell = book["Assumptions"]["A2"]
    assert (cell.value, cell.data_type, cell.hyperlink) == (name, "s", None)
    assert sum(row[-1] for row in list(book["Age and sex"].values)[1:]) == list(book["Summary"].values)[-1][1]
    assert any("Estimated" in str(row[2]) for row in book["Assumptions"].values)
    assert "Return migration" in book.sheetnames


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["run", "scb1900"], "no baseline"),
        (["run", "scb2026", "--tfr", "9"], "between 0 and 6"),
        (["run", "scb2026", "--until", "2000"], "between 2026 and 2120"),
        (["run", "scb2026", "--scenario", "nowhere.json"], "nowhere.json"),
        (["run", "scb2026", "--set", "colour=red"], "no advanced setting"),
        (["run", "scb2026", "--table", "marital"], "template"),
        (["run", "scb2026", "-o", "out.pdf"], ".csv or .xlsx"),
        (["uncertainty", "scb2026", "--paths", "100000"], "10000"),
        (["validate", "nothing"], "no round"),
    ],
)
def test_bad_input_exits_2_and_names_the_cause(cli, arguments, cause):
    code, out, err = cli(*arguments)
    assert (code, out) == (2, "")
    assert cause in err and "Traceback" not in err

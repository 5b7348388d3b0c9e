"""The budget table through every door, and the note on one rate for all aged 80+."""

import io
from pathlib import Path
from urllib.parse import parse_qsl

import openpyxl
import orjson
import pandas as pd
import pytest

from popproj import InputError, Scenario, project
from popproj.baselines.file import read_baseline
from popproj.planning.oldest import age_mix_note
from popproj.planning.services import services_of
from popproj.scenarios.stored import read_scenarios, write_scenarios
from tests.charts.reading import read, text_of
from tests.web.asking import Tab

FROZEN = Path(__file__).parents[1] / "frozen"


def aged(result, first, last=200):
    return result.detail().query("@first <= age <= @last").groupby("year")["population"].sum()


def test_the_mean_is_that_of_the_years_two_ends():
    result = project("lulea", Scenario(until=2030, migration_shift=500))
    table = result.budget(["0", "1–5 år", "80-89", "90-", "80+"])
    assert list(table.columns) == ["year", "group", "year_end", "mean"]
    assert table["group"].tolist() == ["0", "1-5", "80-89", "90+", "80+"] * 6
    for name, ages in {"0": (0, 0), "1-5": (1, 5), "90+": (90,), "80+": (80,)}.items():
        own, ends = table[table["group"] == name], aged(result, *ages)
        assert own["year_end"].tolist() == pytest.approx(ends.tolist())
        assert own["mean"].tolist() == pytest.approx(ends.rolling(2).mean().tolist(), nan_ok=True)


@pytest.mark.parametrize("name", ["lulea", "scb2026"])
def test_the_usual_groups_are_whole_persons_that_add_up(cli, name):
    table, summary = (pd.read_csv(io.StringIO(cli("run", name, "--table", each)[1])) for each in ("budget", "summary"))
    ends, means = (table.pivot(index="year", columns="group", values=column) for column in ("year_end", "mean"))
    assert {"80-89", "90+"} <= set(ends.columns) and ends.sum(axis=1).tolist() == summary["population"].tolist()
    assert (means.iloc[1:] % 1 == 0).all().all() and (means - ends.rolling(2).mean()).abs().max().max() <= 0.5
    assert (means.sum(axis=1) - ends.sum(axis=1).rolling(2).mean()).abs().max() <= 0.5


@pytest.mark.parametrize(
    ("groups", "cause"),
    [
        ("5-1", "'5-1' is not an age group"),
        ("0 1-5", "commas between"),
        ("90-104", "End with 100+"),
        ("100", "all aged 100 or more"),
        (",".join(map(str, range(121))), "at most 120"),
    ],
)
def test_wrong_groups_are_refused_by_cause(cli, groups, cause):
    status, printed, message = cli("run", "lulea", "--table", "budget", "--groups", groups)
    assert (status, printed) == (2, "") and cause in message
    tab = Tab("baseline=lulea&page=budget&groups=0,1-5").edit("groups", groups)
    assert cause in tab.notices[0] and tab.link["groups"] == "0,1-5"


def test_the_usual_groups_end_with_a_baselines_own_highest_age():
    baseline = read_baseline((FROZEN / "baseline-v1.json.gz").read_bytes())
    result = project(baseline)
    assert result.budget().groupby("year")["year_end"].sum().tolist() == pytest.approx(result.series["population"])
    with pytest.raises(InputError, match=f"End with {baseline.open_age}"):
        result.budget("125+")


def test_the_page_and_the_workbook_have_the_commands_figures(cli):
    printed = cli("run", "lulea", "--until", "2027", "--table", "budget", "--groups", "1-5,90+")[1]
    _, _, year_end, mean = printed.splitlines()[-2].split(",")
    tab = Tab("baseline=lulea&until=2027&page=budget").edit("groups", "1-5; 90+")
    shown = {key: text_of(content) for key, content in tab.exhibits("text").items()}
    assert f"{int(year_end):,} Age 90+" in shown["year-end"] and f"{int(mean):,} Age 90+" in shown["mean"]
    rows = list(openpyxl.load_workbook(io.BytesIO(tab.press("save-workbook").download))["Budget"].values)
    assert rows[0] == ("Measure", "Age group", "2025", "2026", "2027") and rows[3][1:3] == ("All", 80_304)
    assert [row[-1] for row in rows if row[1] == "Age 1–5"] == [int(year_end), int(mean)]


def test_the_groups_are_stored_and_outlast_other_changes():
    link, stored = (FROZEN / "link-v1-groups.txt").read_text().strip(), (FROZEN / "scenarios-v3-groups.json")
    tab = Tab(link)
    assert (tab.link, tab.notices) == (dict(parse_qsl(link)), [])
    assert orjson.loads(tab.press("save-scenarios").download) == orjson.loads(stored.read_bytes())
    assert orjson.loads(write_scenarios(read_scenarios(stored.read_bytes()))) == orjson.loads(stored.read_bytes())
    assert tab.edit("place", "scb2026").link["groups"] == "0,1-5,80-89,90+"
    other = write_scenarios([Scenario(baseline="lulea")])
    assert "budgetens åldersgrupper" in tab.upload("open-scenarios", other).notices[0]


@pytest.mark.parametrize(("name", "until", "errs"), [("scb2016", 2025, "overstates"), ("scb2026", 2040, "understates")])
def test_one_rate_from_80_errs_as_the_oldest_grow(name, until, errs):
    result = project(name)
    *others, housing = services_of(result.baseline, None)
    nineties, eighties = (each[until] / each.iloc[0] - 1 for each in (aged(result, 90), aged(result, 80, 89)))
    assert (nineties > eighties) == (errs == "understates")
    note = age_mix_note(housing, result, "en", until)
    assert read(note, r"80\+ (\w+) the need in #.* by #, against #") == [errs, until, nineties, eighties]
    assert [age_mix_note(each, result, "en", until) for each in others] == [""] * 4

from urllib.parse import urlencode

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from popproj import Scenario, load_baseline, project
from popproj.scenarios.advanced import MODELS
from popproj.scenarios.link import FIELDS
from popproj.web import options
from popproj.web.page import PAGES
from tests.web.asking import Tab, components

OPTIONS, SCB2026 = sorted(options.OPTIONS), load_baseline("scb2026")
ADVANCED = [f"a.{each.key}" for model in MODELS.values() for each in model.settings_on(SCB2026, SCB2026.main)]
texts = st.one_of(
    st.sampled_from(
        ["0", "1", "-1", "1,5", "80", "2030", "2120", "1e9", "nan", "", "on", "2030:0", "0:0,60:100", "range"]
    ),
    st.sampled_from(["scb1986", "scb2012", "no-migration", "../x", "a~b", "<b>", "=1+1"]),
    st.floats(-200, 200).map(str),
    st.text(max_size=8),
)
keys = st.one_of(
    *map(st.sampled_from, ([*FIELDS], ["baseline", "year", "reference", "lang", "v", "bands"], OPTIONS, ADVANCED)),
    st.sampled_from([*FIELDS, "baseline"]).map("s1.{}".format),
    st.text(max_size=5),
)
views = st.sampled_from([*(f"page={key}" for key in PAGES), *(f"page=advanced&model={key}" for key in MODELS)])


@pytest.mark.slow
@settings(max_examples=120)
@given(views, st.dictionaries(keys, texts, max_size=6))
def test_any_link_opens_a_view_whose_own_link_needs_no_repair(view, parameters):
    tab = Tab(f"{view}&{urlencode(parameters)}")
    again = Tab(tab.query)
    assert (again.query, again.notices) == (tab.query, [])


@pytest.mark.slow
@settings(max_examples=100)
@given(views, texts, st.data())
def test_any_text_in_any_box_is_taken_or_refused_by_name(view, text, data):
    tab = Tab(f"{view}&until=2030&s1.tfr=2")
    boxes = [each["props"]["id"] for each in components(tab.layout) if each["type"] == "Input"]
    if boxes:
        tab.edit(data.draw(st.sampled_from(boxes)).removeprefix("box-"), text)
    assert Tab(tab.query).notices == []


@pytest.mark.parametrize(
    ("link", "opened", "told"),
    [
        ("tfr-shift=99", {"tfr-shift": "3"}, "changed to 3"),
        ("tfr-shift=abc&e0-shift=1", {"e0-shift": "1"}, "not a number"),
        ("baseline=scb1900", {"baseline": "scb2026"}, "SCB 2026 is shown"),
        ("baseline=pyproject.toml", {"baseline": "scb2026"}, "no baseline"),
        ("baseline=data/rounds/scb2016", {"baseline": "scb2026"}, "no baseline"),
        ("variant=asylum-a", {}, "no variant"),
        ("until=3000", {"until": "2120"}, "changed to 2120"),
        ("a.first-births=150", {"a.first-births": "100"}, "changed to 100"),
        ("v=7&e0-shift=1", {"e0-shift": "1"}, "version"),
        ("s7.tfr=2", {}, "no such setting"),
        ("x=1&" * 2000, {}, "at most"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_broken_link_opens_the_nearest_view_and_says_what_was_changed(link, opened, told):
    tab = Tab(link)
    assert tab.link == {"v": "1", "baseline": "scb2026", "lang": "en"} | opened
    assert told in tab.notices[0]


def test_at_most_six_scenarios_are_kept():
    tab = Tab("page=compare&until=2030")
    for number in range(7):
        tab.edit("tfr-shift", f"0.{number + 1}", "keep", "")
    assert tab.link["s6.tfr-shift"] == "0.6" and "At most 6" in tab.notices[0]


def test_a_kept_scenario_can_be_opened_and_updated():
    tab = Tab("page=compare&s1.name=Low&s1.tfr-shift=-0.3").click("Open")
    link = tab.edit("tfr-level", "1.33").click("Keep it").link
    assert float(link["s1.tfr-shift"]) == pytest.approx(-0.4, abs=0.005) and "s2.baseline" not in link
    assert "The earlier “Low” was replaced" in tab.notices[0]


def test_a_second_press_does_not_keep_the_scenario_again():
    tab = Tab("page=compare&name=Low&tfr-shift=-0.3").click("Keep it").click("Keep it")
    assert tab.link["s1.name"] == "Low" and "s2.baseline" not in tab.link and "already kept" in tab.notices[0]


def test_a_threshold_is_read_in_its_measures_unit():
    assert Tab("page=uncertainty").edit("above", "100,000").link["above"] == "100000"
    assert Tab("page=uncertainty&lang=sv&chance-of=tfr").edit("above", "1,850").link["above"] == "1.85"
    assert Tab("above=25+%25&chance-of=foreign_born_share").link["above"] == "25"


def test_a_goal_beyond_the_last_year_moves_it():
    tab = Tab("page=assumptions&goal-year=2100&goal-population=13000000", waits=True).click("Use this level")
    scenario = Scenario(until=tab.link["until"], net_migration=tab.link["net-migration"])
    assert scenario.until == 2100 and project(SCB2026, scenario).series["population"][-1] == pytest.approx(
        13e6, abs=100
    )


def test_persons_of_net_migration_do_not_follow_to_another_area():
    tab = Tab("tfr-shift=0.1&migration-shift=20000").edit("place", "scb2016")
    assert tab.link["migration-shift"] == "20000"
    assert "migration-shift" not in tab.edit("place", "lulea").link and tab.link["tfr-shift"] == "0.1"
    assert "Left behind with the earlier projection: net migration." in tab.notices[0]


def test_levels_in_a_link_replace_a_shift_and_start_in_the_first_projected_year():
    tab = Tab("tfr-shift=0.2&tfr=2025:1.4,2026:1.5&until=2020")
    assert (tab.link["tfr"], tab.link["until"]) == ("2026:1.5", "2026") and "tfr-shift" not in tab.link
    assert any("levels before 2026" in notice for notice in tab.notices)

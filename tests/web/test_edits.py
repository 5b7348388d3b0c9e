"""What each edit does to the link, and that nothing of the user's goes without a word."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from popproj import Scenario, project
from popproj.scenarios.kept import identities
from tests.web.asking import Tab, components

PLAN = "baseline=lulea&until=2035&dwellings=2027:600&services=A,,1,0.5,,70"
SERVICES = ("service", "ages", "use_rate", "cost_per_user")
KEYS = """tfr-level e0-shift migration-level reset reset-all variant until name keep keep-variant open remove rename.x
reference preset use-level.tfr levels-table services-table programme-table model-table.groups:tfr-of place
a.first-births shortcut.groups use-model leave-model above without page lang set year bands other"""
keys = st.sampled_from(KEYS.split())
texts = st.sampled_from(
    ["", "0", "1,3", "85", "2040", "-500", "x", "fertility", "low-fertility", "lulea", "scb2012", "area-2584", "sv"]
) | st.sampled_from(["today", "groups", "compare", "tfr=2", "\n", "tfr\nid\tyear\ttfr\tdwellings\n0\t2030\t1.5\t9"])


@pytest.mark.slow
@settings(max_examples=80)
@given(st.lists(st.tuples(keys, texts), min_size=2, max_size=5))
def test_edits_give_the_same_link_whether_they_are_sent_together_or_one_by_one(edits):
    together, apart = Tab("page=birth-country&until=2030"), Tab("page=birth-country&until=2030")
    together.edit(*(part for edit in edits for part in edit))
    for edit in edits:
        apart.edit(*edit)
    assert together.link == apart.link


def test_a_typed_level_is_in_what_is_kept_straight_after_it():
    link = Tab("page=compare").edit("tfr-level", "1.3", "name", "Few", "keep", "").link
    kept = project("scb2026", Scenario(tfr_shift=link["s1.tfr-shift"]))
    assert link["s1.name"] == "Few" and kept.series["tfr"][-1] == pytest.approx(1.3, abs=0.001)


def test_a_slider_says_which_levels_it_replaced():
    tab = Tab("e0-women=2030:86,2040:87&tfr=2030:1.5").edit("e0-shift", "0.1")
    assert tab.notices == [
        "This replaced the levels of women's life expectancy. The browser's Back button returns to what you had."
    ]
    assert tab.link["tfr"] == "2030:1.5" and tab.edit("e0-shift", "0.2").notices == []


def test_levels_say_that_they_replaced_a_slider_and_leave_the_other_components_alone():
    tab = Tab("page=assumptions&tfr-shift=0.2&e0-shift=1&lang=sv")
    tab.type_table("levels-table", ("year", "tfr", "e0_men"), ("2030", "1,5", "84"), column="tfr")
    assert tab.notices[0].startswith("Det här ersatte reglaget för fruktsamhet.")
    assert (tab.link["tfr"], tab.link["e0-shift"]) == ("2030:1.5", "1") and "e0-men" not in tab.link


def test_resetting_everything_keeps_the_plan_and_says_so():
    tab = Tab(f"{PLAN}&tfr-shift=0.2").click("Reset everything")
    assert (tab.link["dwellings"], tab.link["services"]) == ("2027:600", "A,,1,0.5,,70")
    assert "tfr-shift" not in tab.link and "programme was kept" in tab.notices[0]


def test_opening_a_kept_scenario_keeps_the_services_and_names_what_it_replaces():
    tab = Tab(f"{PLAN}&page=compare&s1.baseline=lulea&s1.name=A&s1.tfr-shift=0.2").click("Open")
    assert tab.link["services"] == "A,,1,0.5,,70" and "dwellings" not in tab.link
    assert tab.notices[0].startswith("This replaced the building programme.")


def test_an_opened_and_changed_scenario_is_told_from_the_kept_one():
    tab = Tab("page=compare&s1.name=A&s1.tfr-shift=0.2&reference=1").click("Open").edit("tfr-shift", "0.1")
    assert "lower in “A (changed)” than in “A”" in tab.exhibits("text")["why-sentence"][0]


def test_no_two_kept_scenarios_go_by_one_name():
    tab = Tab("page=compare&s1.name=A&s1.tfr-shift=0.2&s2.name=A&s2.tfr-shift=0.3&s3.tfr=2")
    assert [each["label"] for each in tab.status["values"]["reference"]["options"]][1:] == ["A", "A (2)", "Scenario 1"]
    link = tab.edit("name", "A", "e0-shift", "1", "keep", "").link
    assert (link["s1.e0-shift"], link["s2.tfr-shift"]) == ("1", "0.3") and "s2.e0-shift" not in link
    (third,) = identities([Scenario(baseline="scb2026", tfr=2)])
    assert "Another scenario is called “A”" in tab.edit(f"rename.{third}", "A").notices[0] and "s3.name" not in tab.link


def test_a_scenario_is_removed_once_however_often_it_is_asked_and_the_reference_follows_its_scenario():
    (first,) = identities([Scenario(baseline="scb2026", tfr=1)])
    link = Tab("page=compare&s1.tfr=1&s2.tfr=2&s3.tfr=3&reference=3").edit("remove", first, "remove", first).link
    assert (link["s1.tfr"], link["s2.tfr"], link["reference"]) == ("2", "3", "2")


def test_the_gap_of_any_kept_scenario_can_be_explained():
    tab = Tab("page=compare&s1.name=Few&s1.tfr-shift=-0.2&s2.name=Long&s2.e0-shift=2")
    assert [trace.get("name") for trace in tab.exhibits("figure")["why"]["data"]] == ["Fertility", None]
    tab.edit("explain", tab.status["values"]["explain"]["options"][1]["value"])
    assert [trace.get("name") for trace in tab.exhibits("figure")["why"]["data"]] == ["Mortality", None]
    assert "higher in “Long”" in tab.exhibits("text")["why-sentence"][0]


def test_numbers_of_persons_stay_behind_with_their_place_and_rates_go_along():
    group = project("scb2026").baseline.groups[1].id
    link = f"a.immigrants-of-{group}=50000&a.first-births=85&goal-population=12000000&above=11000000"
    tab = Tab(link).edit("place", "lulea")
    assert tab.link == {"v": "1", "baseline": "lulea", "a.first-births": "85", "lang": "en"}
    assert "the numbers of persons in SCB's models" in tab.notices[0]


def test_there_is_a_way_past_a_kept_scenario_whose_place_cannot_be_fetched():
    tab = Tab("page=compare&tfr-shift=0.1&s1.baseline=area-2584-2025&s2.tfr=2&reference=2").click("Go on without it")
    assert (tab.link["tfr-shift"], tab.link["s1.tfr"], tab.link["reference"]) == ("0.1", "2", "1")
    assert "s2.baseline" not in tab.link and "were left out" in tab.notices[0]


def test_a_level_that_is_typed_while_a_place_is_awaited_waits_with_it():
    tab = Tab().edit("place", "area-2584", "tfr-level", "1.3")
    assert tab.link["edit.tfr-level"] == "1.3"
    assert tab.edit("place", "lulea").status["values"]["tfr-level"] == {"value": "1.30"}


def test_a_service_with_a_wrong_cell_stays_as_it_was_and_a_small_rate_says_how_it_was_read():
    tab = Tab("page=plan&until=2030&services=A,,1,0.5;A,,2,0.9")
    rows = SERVICES, ("A", "1", "140", ""), ("A", "2", "80", ""), ("B", "6-15", "0.5", "9 000")
    marks = tab.type_table("services-table", *rows).status["marks"]["services-table"]
    assert tab.link["services"] == "A,,1,0.5;A,,2,0.9;B,,6-15,0.5,9000" and list(marks["errors"]) == ["0 use_rate"]
    assert marks["readAs"]["use_rate"] == {"140": "140 %", "80": "80 %", "0.5": "50 %"}
    assert tab.notices == []
    tab.type_table("services-table", SERVICES, ("A", "1", "0,7", ""), ("A", "2", "0,9", ""), ("B", "3", "1 %", ""))
    assert tab.notices == ["The use rate 0,7 was read as 70 %. Type 0,7 % if that is what you mean."]


def test_opening_a_scenario_file_names_the_kept_scenarios_that_it_replaces():
    saved = Tab("s1.name=A&s1.tfr=2").press("save-scenarios").download
    tab = Tab("e0-shift=1&s1.name=A&s1.tfr=2&s2.name=Mine&s2.tfr=3").upload("open-scenarios", saved)
    assert tab.notices[0].startswith("This replaced the slider for life expectancy and the kept scenario “Mine”.")


def test_own_projections_with_one_title_are_told_apart():
    held = {"title": ["A", "A"], "content": ""}
    own = {"a~1": held | {"digest": "1111", "added": "2026-01-02 10:00"}, "a~2": held | {"digest": "2222"}}
    (picker,) = (each for each in components(Tab(own=own).layout) if each["props"].get("id") == {"setting": "place"})
    labels = [option["label"] for option in picker["props"]["options"] if "~" in option["value"][1:]]
    assert labels == ["A · 2026-01-02 10:00 (your file)", "A · 2222 (your file)"]

"""Sentences that were once false, empty or in the program's own terms."""

import re

import pytest

from popproj import Scenario, project
from popproj.charts.subjects import subject
from popproj.errors import InputError
from popproj.formatting import change_words, share_words
from popproj.model.arrays import MEN, WOMEN
from popproj.model.indicators import People
from popproj.scenarios.measures import age_group
from popproj.web.page import PAGES
from tests.charts.reading import text_of
from tests.web.asking import Tab, components

EMPTIED = ["baseline=lulea&net-migration=-5000&until=2120", "baseline=scb1986&net-migration=-300000"]


def title(link, key):
    return text_of(Tab(link).exhibits("text")[key][0])


@pytest.mark.slow
@pytest.mark.parametrize("link", [*EMPTIED, "s1.baseline=scb1986&reference=1&pyramids=difference&lang=sv"])
def test_no_title_has_a_hole_in_it(link):
    for page in PAGES:
        tab = Tab(f"{link}&page={page}&s2.baseline=scb2012")
        titles = [text_of(each) for each in components(tab.layout) if each["type"] in ("H2", "Li")]
        assert tab.notices == [] and not [each for each in titles if re.search(r"(^|\s)–([\s,.]|$)|\bnan\b", each)]
        assert "nan," not in str(tab.layout)


def test_ratios_of_nobody_are_blank_and_the_place_is_said_to_be_empty():
    result = project("lulea", Scenario(net_migration=-5000, until=2120))
    summary = result.summary().set_index("year")
    assert summary["dependency_ratio"].isna().equals(summary["age_20_64"].round() == 0)
    is_empty = summary["population"].round() == 0
    assert summary["foreign_born_share"].isna().equals(is_empty)
    assert f"Luleå is empty in {is_empty.idxmax()}" in text_of(Tab(EMPTIED[0]).layout)


def test_fertility_is_blank_without_women_but_may_be_zero_with_them():
    assert "Fertility is blank from" in title(f"{EMPTIED[1]}&page=assumptions", "tfr")
    assert project("scb1986", Scenario(tfr=0)).series["tfr"][-1] == 0


def test_an_absurd_result_is_warned_of_and_no_alternative_is():
    (warning,) = project("lulea", Scenario(net_migration=900_000)).warnings
    assert re.match(r"Luleå grows from 80,300 inhabitants in 2025 to \d\d\.\d million in 2070. That is not", warning.en)
    for name in ("lulea", "scb2026"):
        variants = project(name).baseline.variants
        assert not any(project(name, Scenario(variant=each, until=2120)).warnings for each in variants)


@pytest.mark.parametrize(
    ("people", "en", "sv"),
    [
        (People(0, 5, WOMEN), "girls aged 0–5", "flickor 0–5 år"),
        (People(6, 6, MEN, (0,)), "Sweden-born boys aged 6", "inrikes födda pojkar 6 år"),
        (People(1, 5, None, (1,)), "foreign-born children aged 1–5", "utrikes födda barn 1–5 år"),
        (People(0, 64, WOMEN), "girls and women aged 0–64", "flickor och kvinnor 0–64 år"),
        (People(80, None, MEN), "men aged 80+", "män 80+ år"),
        (People(sex=WOMEN), "women", "kvinnor"),
    ],
)
def test_people_are_called_what_they_are(people, en, sv):
    assert subject(age_group(people)) == (f"The number of {en}", f"Antalet {sv}")


def test_a_share_or_a_fall_reads_as_none_or_all_only_if_it_is():
    assert [share_words(share, "en") for share in (0, 0.004, 0.996, 1)] == ["0%", "under 1%", "over 99%", "100%"]
    assert [change_words(change, "en") for change in (0.996, -0.996, -0.25)] == ["100%", "over 99%", "25%"]


def test_a_birth_group_is_named_in_the_title():
    group = project("scb2012").baseline.groups[1]
    told = title(f"baseline=scb2012&page=age-groups&born={group.id}", "group")
    assert f"foreign-born children aged 1–5 in the group “{group.label.en}”" in told


@pytest.mark.parametrize("language", ["en", "sv"])
@pytest.mark.parametrize(
    "setting", ["variant=x", "tfr=2030:99,2020:1", "e0-men=x", "until=x", "services=A,,1,x", "reference=9", "lang=x"]
)
def test_a_notice_calls_a_setting_by_its_label(setting, language):
    notices = Tab(f"baseline=scb2016&lang={language}&{setting}").notices
    assert notices and all(notice[0].isupper() for notice in notices)
    assert not re.search(r"scb2016|tfr|e0|until|\w_\w", " ".join(notices))


def test_a_program_is_told_both_the_label_and_the_name_that_it_used():
    with pytest.raises(InputError, match=r"Total fertility rate \(tfr\): the value must be between") as refused:
        Scenario(tfr=99)
    assert refused.value.text.sv.startswith("Summerad fruktsamhet: värdet måste ligga mellan")


@pytest.mark.parametrize("link", ["page=compare&tfr=2&name={}", "page=plan&services={},,1,1", "page=report&title={}"])
def test_a_name_cannot_turn_a_sentence_backwards(link):
    titles = [text_of(each) for each in components(Tab(link.format("A%E2%80%AEb")).layout) if each["type"] == "H2"]
    assert any("Ab" in each for each in titles) and "\u202e" not in "".join(titles)


def test_an_area_says_why_its_net_migration_dips():
    why = "Net migration dips in 2027, since SCB assumes a passing peak of emigration"
    before, dip, after = project("lulea").series["net_migration"][1:4]
    assert dip < min(before, after)
    assert why in text_of(Tab("baseline=lulea&page=assumptions").exhibits("text")["net-migration"])
    assert why in text_of(Tab("baseline=lulea").layout)
    assert why not in text_of(Tab("baseline=scb2016&page=assumptions").layout)


def test_the_dependency_ratio_has_one_unit_in_its_title_axis_and_label():
    tab, ratio = Tab(), project("scb2026").series["dependency_ratio"][-1]
    figure = tab.exhibits("figure")["dependency"]
    assert text_of(tab.exhibits("text")["dependency"]).startswith(f"{ratio:.3f} young and old per person")
    assert f"<b>{ratio:.3f}</b>" in figure["data"][-1]["text"][0] and "0.8" in str(
        figure["layout"]["yaxis"]["ticktext"]
    )

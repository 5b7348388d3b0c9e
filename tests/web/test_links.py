from urllib.parse import parse_qsl, urlencode

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from popproj.scenarios.advanced import MODELS
from popproj.scenarios.link import FIELDS
from popproj.web.actions import ACTIONS
from popproj.web.pages import PAGES
from tests.web.asking import ask, served

OPTIONS = sorted({option.key for page in PAGES.values() for option in page.options})
ADVANCED = [
    f"a.{s.key}" for model in MODELS.values() for s in model.settings_on(served()["scb2026"], served()["scb2026"].main)
]
DO = [f"do:{name}" for name in (*ACTIONS, *(name for page in PAGES.values() for name in page.actions))]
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


@settings(max_examples=300)
@given(views, st.dictionaries(keys, texts, max_size=6))
def test_any_link_opens_a_view_whose_own_link_needs_no_repair(view, parameters):
    reply = ask(f"{view}&{urlencode(parameters)}")
    again = ask(reply["link"])
    assert (again["link"], again["notices"], again["page"]) == (reply["link"], [], reply["page"])


@settings(max_examples=150)
@given(views, st.one_of(keys, st.tuples(st.sampled_from(DO), texts).map(":".join)), texts)
def test_any_edit_gives_a_page_or_a_named_refusal(view, key, text):
    reply = ask(f"{view}&until=2030", (key, text))
    assert reply.get("page") or reply["refused"]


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
    reply = ask(link)
    assert dict(parse_qsl(reply["link"])) == {"v": "1", "baseline": "scb2026", "lang": "en"} | opened
    assert told in reply["notices"][0]


def test_at_most_six_scenarios_are_kept():
    reply = {"link": ""}
    for _ in range(7):
        reply = ask(reply["link"], ("do:keep-variant", "low-fertility"))
    assert "s6.variant" in reply["link"] and "At most 6" in reply["notices"][0]


def test_a_kept_scenario_can_be_opened_and_updated():
    opened = ask("s1.name=Low&s1.tfr-shift=-0.3", ("do:edit-kept:1", ""))
    link = ask(opened["link"], ("tfr-shift", "-0.4"), ("do:keep", ""))["link"]
    assert "s1.tfr-shift=-0.4" in link and "s2." not in link


def test_a_threshold_goes_with_its_measure():
    assert "above" not in ask("above=12000000", ("chance-of", "tfr"))["link"]
    assert "above=25" in ask("above=25+%25&chance-of=foreign_born_share")["link"]


def test_a_goal_beyond_the_last_year_moves_it():
    assert "until=2100" in ask("goal-year=2100", ("do:use-level:tfr", "2"))["link"]

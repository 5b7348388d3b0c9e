"""What users have stored must open in every later release. The files in tests/frozen never change."""

import gzip
from pathlib import Path
from urllib.parse import parse_qsl

import numpy as np
import orjson
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from popproj import InputError, Scenario, load_baseline, project, simulate
from popproj.baselines.file import read_baseline, write_baseline
from popproj.scenarios.stored import read_scenarios, write_scenarios
from popproj.web.page import PAGES
from tests.web.asking import Tab

FROZEN = Path(__file__).parent / "frozen"
SCENARIOS, BASELINE = (FROZEN / "scenarios-v1.json").read_bytes(), (FROZEN / "baseline-v1.json.gz").read_bytes()
LINK = (FROZEN / "link-v1.txt").read_text().strip()


def test_a_link_of_version_1_opens_whole():
    tab = Tab(LINK)
    assert (tab.link, tab.notices) == (dict(parse_qsl(LINK)), [])


def test_a_scenario_file_of_version_1_opens_whole():
    first, second = read_scenarios(SCENARIOS)
    assert (first.name, first.variant, first.until, first.tfr_shift) == ("Låg & <b>", "low-mortality", 2080, -0.25)
    assert orjson.loads(write_scenarios([first, second])) == orjson.loads(SCENARIOS)
    assert project(load_baseline("scb2012"), second).series["tfr"][-1] == pytest.approx(1.7)
    opened = Tab("lang=sv").upload("open-scenarios", SCENARIOS).link
    assert opened.items() <= dict(parse_qsl(LINK)).items() and "s1.a.pace-men" in opened


def test_a_baseline_file_of_version_1_opens_whole():
    baseline = read_baseline(BASELINE)
    assert orjson.loads(write_baseline(baseline)) == orjson.loads(gzip.decompress(BASELINE))
    assert project(baseline, Scenario(variant="low-fertility")).series["population"][-1] == pytest.approx(2818.7633)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (SCENARIOS.replace(b'"version": 1', b'"version": 4'), "Upgrade"),
        (SCENARIOS[:200], "broken at line"),
        (gzip.decompress(BASELINE), "is a baseline file"),
        (b" " * 3_000_000, "at most 2 MB"),
    ],
    ids=["newer", "cut", "other", "large"],
)
def test_a_wrong_file_is_named_for_what_it_is(content, cause):
    with pytest.raises(InputError, match=cause):
        read_scenarios(content)


def test_a_baseline_that_unpacks_beyond_the_limit_is_refused():
    with pytest.raises(InputError, match="at most 30 MB"):
        read_baseline(gzip.compress(b" " * 40_000_000, 1))


values = st.sampled_from(
    [None, True, 0, -1, 1.5, 1e-300, 19, 2026, 1e9, 1e300, "", "x", "2030:1", [], [0], [[1, 2]], {}]
)


@st.composite
def damaged(draw, content):
    """The document with one value, at any depth, replaced or taken away."""
    document = parent = orjson.loads(content)
    while True:
        key = draw(st.sampled_from(list(parent) if isinstance(parent, dict) else range(len(parent))))
        if not (parent[key] and isinstance(parent[key], dict | list) and draw(st.integers(0, 9))):
            break
        parent = parent[key]
    if draw(st.integers(0, 4)):
        parent[key] = draw(values)
    else:
        del parent[key]
    return orjson.dumps(document)


@settings(max_examples=200)
@given(damaged(SCENARIOS))
def test_any_scenario_file_gives_a_result_or_a_named_error(content):
    try:
        for scenario in read_scenarios(content):
            assert np.isfinite(
                project(load_baseline("scb2012"), scenario.changed(baseline=None)).series["population"]
            ).all()
    except InputError as error:
        assert error.text.en and error.text.sv


@settings(max_examples=200)
@given(damaged(gzip.decompress(BASELINE)), st.sampled_from(list(PAGES)))
def test_any_baseline_file_gives_a_result_or_a_named_error(content, page):
    tab = Tab("tfr-shift=0.1&page=own-area").upload("open-baseline", content)
    if not tab.own:
        assert tab.notices
    else:
        assert Tab(f"{tab.query}&page={page}", tab.own).layout
        assert np.isfinite(simulate(read_baseline(content), paths=5).bands("population")).all()


def test_a_link_with_edits_as_they_were_typed_opens_whole():
    tab = Tab((FROZEN / "link-v1-edits.txt").read_text().strip())
    assert tab.notices == [] and (tab.link["page"], tab.link["s1.name"]) == ("assumptions", "Färre")
    assert (tab.link["tfr"], tab.link["a.first-births"]) == ("2030:1.6", "85.5")
    kept = Scenario(tfr_shift=tab.link["s1.tfr-shift"])
    assert project("lulea", kept).series["tfr"][-1] == pytest.approx(1.3, abs=0.001)


def test_a_scenario_file_keeps_its_reference():
    stored = (FROZEN / "scenarios-v1-reference.json").read_bytes()
    tab = Tab("s1.tfr=2&reference=1").upload("open-scenarios", stored)
    assert (tab.link["reference"], tab.link["s2.name"]) == ("2", "High") and "s1.tfr" not in tab.link
    assert orjson.loads(tab.press("save-scenarios").download) == orjson.loads(stored)
    assert "reference" not in tab.upload("open-scenarios", SCENARIOS).link
    assert "one of its kept" in tab.upload("open-scenarios", stored.replace(b": 2\n", b": 3\n")).notices[0]


def test_a_place_under_a_scenario_for_sweden_opens_whole_and_keeps_its_figures():
    link, stored = (FROZEN / "link-v1-place.txt").read_text().strip(), (FROZEN / "scenarios-v3.json").read_bytes()
    tab = Tab(link)
    assert (tab.link, tab.notices) == (dict(parse_qsl(link)), [])
    (scenario,) = read_scenarios(stored)
    assert scenario.sweden == Scenario(variant="low-migration", tfr_shift=0.2) and scenario.e0_shift == 1
    assert orjson.loads(write_scenarios([scenario])) == orjson.loads(stored)
    assert Tab("lang=sv").upload("open-scenarios", stored).link.items() <= tab.link.items()
    assert project(scenario.baseline, scenario).series["population"][25] == pytest.approx(89_911, abs=1)


def test_a_stored_programme_keeps_its_figures():
    """The figures are those of the release that wrote the files, for 2040."""
    link = (FROZEN / "link-v1-programme.txt").read_text().strip()
    stored = (FROZEN / "scenarios-v2-programme.json").read_bytes()
    scenarios = (*read_scenarios(stored), *read_scenarios((FROZEN / "scenarios-v2.json").read_bytes()))
    figures = [project("lulea", each).series[name][15] for each in scenarios for name in ("population", "age_0_19")]
    assert figures == pytest.approx([81519.89, 14776.2, 81285.16, 14715.18, 80650.47, 14560.62], abs=0.01)
    tab = Tab(link)
    assert (tab.link, tab.notices) == (dict(parse_qsl(link)), [])
    assert "than at the past pace" in str(tab.exhibits("text")["programme"])
    assert orjson.loads(Tab(f"{link}&page=compare").press("save-scenarios").download) == orjson.loads(stored)


def test_a_programme_follows_the_growth_once_it_is_entered_anew(cli):
    link = (FROZEN / "link-v1-programme.txt").read_text().strip()
    assert "neutral-pace" not in Tab(link).edit("share-built", "0.9", "reset-all", "").link
    assert Tab(link).click("Set it against what growth calls for").link["neutral-pace"] == "growth"
    anew = Tab(link).click("Clear").type_table("programme-table", ["year", "dwellings"], ["2027", "300"]).link
    assert anew["neutral-pace"] == "growth" and "s1.neutral-pace" not in anew
    flags = ("run", "lulea", "--until", "2030")
    from_file = cli(*flags, "--scenario", FROZEN / "scenarios-v2-programme.json", "--dwellings", "400")[1]
    assert from_file == cli(*flags, "--dwellings", "400")[1]
    assert from_file != cli(*flags, "--dwellings", "400", "--neutral-pace", "past")[1]


def test_a_programme_that_follows_the_growth_opens_whole():
    link, stored = (
        (FROZEN / "link-v1-growth.txt").read_text().strip(),
        (FROZEN / "scenarios-v3-growth.json").read_bytes(),
    )
    tab, scenarios = Tab(link), read_scenarios(stored)
    assert (tab.link, tab.notices) == (dict(parse_qsl(link)), [])
    assert [each.neutral_pace for each in scenarios] == ["growth", "past"]
    assert orjson.loads(write_scenarios(scenarios)) == orjson.loads(stored)
    assert Tab("lang=en&page=building").upload("open-scenarios", stored).link == tab.link


def test_flows_and_events_open_whole():
    link, stored = (FROZEN / "link-v1-moves.txt").read_text().strip(), (FROZEN / "scenarios-v3-moves.json").read_bytes()
    tab = Tab(link)
    assert (tab.link, tab.notices) == (dict(parse_qsl(link)), [])
    (scenario,) = read_scenarios(stored)
    assert (scenario.emigration, scenario.domestic_in) == (1200, ((2027, "90%"), (2030, "100%")))
    assert scenario.events == (("2028-2029", 1000, "workers", "Fabrik; etapp 1"), ("2026-2030", -150, "0-15", ""))
    assert scenario.sweden == Scenario(immigration="50%")
    assert orjson.loads(write_scenarios([scenario])) == orjson.loads(stored)
    assert Tab("lang=sv").upload("open-scenarios", stored).link == tab.link

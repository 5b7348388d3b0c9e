"""Flows and events, on a village whose figures can be worked out by hand, and on Sweden and its places."""

import io
import math
from dataclasses import replace
from urllib.parse import parse_qsl

import numpy as np
import pandas as pd
import pytest

import popproj
from popproj import InputError, Scenario, decompose, load_baseline, project, seek, simulate
from popproj.methods.event_ages import PROFILES
from popproj.model.assumptions import Assumptions, Fertility, Migration, Mortality
from popproj.model.baseline import History
from popproj.model.given_moves import flows_of
from popproj.scenarios.describe import caveats, changes_of, is_plain_variant
from popproj.scenarios.events import Event
from popproj.scenarios.link import link_to, scenario_from
from popproj.scenarios.losses import left_behind, replaced
from popproj.scenarios.stored import read_scenarios, write_scenarios
from tests.toy import toy_baseline

LINKOPING = "place-0580-2025"


def village(leaving=0.0, split=True):
    """10,000 people aged 0–49. Nobody is born or dies. 200 come a year, aged 30, three in four from Sweden."""
    cells, age = (6, 1, 2, 101), np.arange(101)
    shares = (np.full(cells, 0.75), np.full(cells, 0.6)) if split else ()
    migration = Migration(np.zeros(cells) + 100 * (age == 30), np.full(cells, leaving), *shares)
    main = Assumptions(Fertility(np.zeros((6, 1, 101))), Mortality(np.full(cells, 1e-12)), migration)
    history = History(2025, {"immigrants": np.array([130.0]), "domestic_in": np.array([120.0])})
    people = np.zeros(cells[1:]) + 100 * (age < 50)
    return replace(toy_baseline(groups=1), population=people, main=main, history=history)


def flows(baseline, **settings):
    return flows_of(project(baseline, Scenario(**settings)).projection)


def net_by_age(result):
    return (result.projection.immigrants - result.projection.emigrants).sum(axis=(1, 2))


@pytest.mark.parametrize(
    ("settings", "name", "expected"),
    [
        ({"immigration": "50%"}, "immigration", [25] * 6),
        ({"domestic_in": 300}, "domestic_in", [300] * 6),
        ({"domestic_in": "2027:80%,2029:100%"}, "domestic_in", [135, 120, 135, 150, 150, 150]),
        ({"domestic_in": "2028:180"}, "domestic_in", [140, 160, 180, 180, 180, 180]),  # From the 120 observed.
        ({"immigration": {2027: 30}}, "immigration", [20, 30, 30, 30, 30, 30]),  # From the 130 − 120 observed.
        ({"domestic_in": "2026:250,2028:100%"}, "domestic_in", [250, 200, 150, 150, 150, 150]),
    ],
)
def test_moves_in_follow_their_path_and_the_other_flow_stays(settings, name, expected):
    result = project(village(), Scenario(**settings))
    got = flows_of(result.projection)
    other, usual = ("domestic_in", 150) if name == "immigration" else ("immigration", 50)
    assert got[name] == pytest.approx(expected) and got[other] == pytest.approx([usual] * 6)
    assert result.series["population"][-1] == pytest.approx(10_000 + sum(expected) + 6 * usual)


def test_moves_out_have_their_number_and_those_not_set_keep_their_rate():
    # With nobody coming, 10,000 (1 − e^−z) leave at the rate z. If the domestic rate stays 0.06 and the one abroad is
    # 0.14, then z = 0.2, and they are 3 and 7 in 10 of those who leave.
    leave = 10_000 * (1 - math.exp(-0.2))
    got = flows(village(0.1), immigration=0, domestic_in=0, emigration=0.7 * leave)
    assert got["emigration"] == pytest.approx([0.7 * leave] * 6, abs=0.01)
    assert got["domestic_out"][0] == pytest.approx(0.3 * leave, abs=0.01)


def test_an_event_adds_its_people_at_its_ages_in_its_years():
    main, result = (project(village(0.1), Scenario(events=each)) for each in (None, "2027-2028:1000:20-44"))
    added = np.zeros((6, 101))
    added[1:3, 20:45] = 1000 / 25
    assert net_by_age(result) - net_by_age(main) == pytest.approx(added, abs=1e-3)
    gap = result.series["population"] - main.series["population"]
    assert gap == pytest.approx([0, 0, 1000, 2000, 2000, 2000, 2000], abs=0.01)
    assert (result.series["domestic_in"] - main.series["domestic_in"])[1:] == pytest.approx([0, 1000, 1000, 0, 0, 0])


def test_those_who_leave_are_drawn_from_the_residents():
    result = project(village(), Scenario(events=["2026:-150:6-15", "2026:100:students"]))
    net = net_by_age(result)[0]
    assert net[6:16] == pytest.approx([-15] * 10, abs=1e-3)
    assert net[19:30] == pytest.approx([50 / 3] * 3 + [32 / 3] * 3 + [18 / 5] * 5)
    assert result.series["domestic_out"][1:3] == pytest.approx([150, 0], abs=1e-3)
    assert all(sum(shares.values()) == 100 for shares in PROFILES.values())


def test_what_cannot_be_had_is_told_with_its_year():
    # 2,000 are aged 6–15, and 10,000 in all.
    assert (
        "Events: the target cannot be met in 2027"
        in project(village(), Scenario(events="2027:-2500:6-15")).warnings[0].en
    )
    result = project(village(0.1), Scenario(domestic_out=6000, migration_shift=1))
    assert "Domestic moves out: the target cannot be met in 2027 (6,000 asked for" in result.warnings[0].en
    assert result.projection.population.min() >= 0
    assert "Emigration: the target cannot be met in 2026" in project(village(), Scenario(emigration=10)).warnings[0].en


def test_flows_events_and_a_shift_add_up_and_levels_overrule_them():
    settings = {"immigration": "50%", "events": "2027:70:30", "phase_in": 0}
    got = flows(village(), **settings, migration_shift=40)
    assert got["immigration"] == pytest.approx([25] * 6)
    assert got["domestic_in"] == pytest.approx([190, 260, 190, 190, 190, 190])
    # The 150 who come from Sweden are used up, and the rest is more moves out.
    got = flows(village(0.1), immigration="50%", emigration=300, migration_shift=-200, phase_in=0)
    alone = flows(village(0.1), immigration="50%", emigration=300)
    assert got["domestic_in"] == pytest.approx([0] * 6) and got["emigration"] == pytest.approx([300] * 6)
    assert got["domestic_out"] == pytest.approx(alone["domestic_out"] + 50, abs=0.01)
    result = project(village(), Scenario(**settings, net_migration=10))
    assert result.series["net_migration"][1:] == pytest.approx([10] * 6)
    assert "have no effect" in caveats(result)[-1].en


def test_a_building_programme_adds_to_the_flows_and_events():
    # 100 dwellings beyond the pace bring 0.7 persons each. Nobody leaves the village unless a flow says so.
    programme = {"dwellings": 150, "past_pace": 50, "persons_per_dwelling": 0.7}
    result = project(village(), Scenario(domestic_in=0, events="2027:10:5", **programme))
    assert result.series["net_migration"][1:] == pytest.approx([120, 130, 120, 120, 120, 120])
    newcomers = net_by_age(project(village(), Scenario(**programme))) - net_by_age(project(village()))
    assert net_by_age(result)[0] == pytest.approx(newcomers[0] + 50 * (np.arange(101) == 30), abs=1e-6)


@pytest.mark.parametrize("name", ["scb2026", "scb1986", LINKOPING])
@pytest.mark.parametrize("others", [{}, {"tfr_shift": 0.3, "e0_shift": 2}])
def test_on_real_baselines(name, others):
    baseline = load_baseline(name)
    year, own, before = baseline.base_year, flows(baseline), project(baseline, Scenario(**others))

    idle = Scenario(**others, immigration="100%", emigration=f"{year + 5}:100 %", events=f"{year + 1}:0")
    assert np.array_equal(project(baseline, idle).projection.population, before.projection.population)
    nudged = project(baseline, Scenario(**others, immigration="99.999%", events=f"{year + 1}:1"))
    assert nudged.series["net_migration"][1:] == pytest.approx(before.series["net_migration"][1:], abs=1.5)
    if not others:
        assert nudged.series["population"] == pytest.approx(before.series["population"], rel=1e-5)

    result = project(baseline, Scenario(**others, immigration="50%", emigration="80%"))
    got = flows_of(result.projection)
    assert got["immigration"] == pytest.approx(own["immigration"] / 2, abs=0.01)
    assert got["emigration"] == pytest.approx(own["emigration"] * 0.8, abs=0.01)
    assert result.warnings == ()
    for level in ("tfr", "e0_women"):
        assert result.series[level][1:] == pytest.approx(before.series[level][1:], abs=1e-3)

    events = [f"{year + 3}-{year + 4}:1000:workers", f"{year + 4}:-150:0-15"]
    after = project(baseline, Scenario(**others, events=events)).projection
    untouched = [t for t in range(len(after.births)) if t not in (2, 3)]
    for moves in ("immigrants", "emigrants"):
        assert np.abs(getattr(after, moves) - getattr(before.projection, moves))[untouched].max() < 1e-3
    assert (after.levels.net_migration - before.projection.levels.net_migration)[2:4] == pytest.approx([1000, 850])


def test_a_flow_can_be_set_where_the_variant_has_none():
    got = flows("scb2026", variant="no-migration", immigration=1000, emigration=400, until=2030)
    assert (got["immigration"], got["emigration"]) == (pytest.approx([1000] * 5), pytest.approx([400] * 5))


def test_swedens_flows_and_events_reach_its_places(cli):
    flags = ["--immigration", "50%", "--event", "2027:20000:20-44", "--until", 2028]
    code, out, _ = cli("places", *flags, "--counties", "--decimals", 3)
    counties = pd.read_csv(io.StringIO(out)).groupby("year").sum(numeric_only=True)
    usual = project("scb2026").series["immigrants"][1:4]
    assert code == 0
    assert (counties["immigrants"] - counties["domestic_in"]).tolist()[1:] == pytest.approx(
        usual / 2 + [0, 20_000, 0], abs=1
    )

    link = {"sweden.immigration": "50%", "until": "2028"}
    scenario = scenario_from(link, LINKOPING, load_baseline(LINKOPING), notices := [])
    halved = flows_of(project(LINKOPING, scenario).projection)["immigration"]
    assert not notices and halved == pytest.approx(flows(LINKOPING, until=2028)["immigration"] / 2, abs=0.01)
    among_all = popproj.places(Scenario(immigration="50%", until=2028), within="05").summary().query("region == '0580'")
    assert among_all["population"].tolist() == pytest.approx(project(LINKOPING, scenario).series["population"])
    assert cli("run", LINKOPING, "--sweden", "event=2027:5", "--sweden", "immigration=50%", "--until", 2028)[0] == 0


def test_bands_decomposition_and_goal_seek_follow():
    scenario = Scenario(domestic_in="95%", events="2028-2029:1000", until=2032)
    own = project(LINKOPING, scenario).series["population"]
    for spread in ("record", "scb"):
        mean = simulate(LINKOPING, scenario, paths=200, spread=spread).paths("population").mean(axis=1)
        usual = simulate(LINKOPING, Scenario(until=2032), paths=200, spread=spread).paths("population").mean(axis=1)
        assert mean - usual == pytest.approx(own - project(LINKOPING).series["population"][:8], abs=200)
    parts = decompose(LINKOPING, scenario).iloc[4]
    assert parts["migration"] == pytest.approx(parts["total"]) and parts["fertility"] == pytest.approx(0, abs=1e-6)
    found = seek(LINKOPING, scenario, value=180_000, year=2032, lever="migration_shift")
    assert found.events == scenario.events
    assert project(LINKOPING, found).series["population"][-1] == pytest.approx(180_000, abs=1)


@pytest.mark.parametrize(
    ("typed", "event"),
    [
        ("2028–2029:1 000:20–44 år:Fabrik: etapp 1", Event("2028-2029", 1000, "20-44", "Fabrik: etapp 1")),
        ("2028-29:−150:0-15", Event("2028-2029", -150, "0-15")),
        ("2030-:50:65+", Event("2030-2120", 50, "65+")),
        ("2030:+50:Pensionärer", Event("2030", 50, "retirees")),
        ({"years": 2030, "net": 5, "ages": 0}, Event("2030", 5, "0")),
        ("2030:5", Event("2030", 5, "workers")),
    ],
)
def test_events_as_they_are_typed(typed, event):
    assert Scenario(events=[typed]).events == (event,)


@pytest.mark.parametrize(
    ("baseline", "settings", "cause"),
    [
        ("scb2026", {"immigration": "-10%"}, "A tenth less is 90%"),
        ("scb2026", {"immigration": "+10%"}, "A tenth less is 90%"),
        ("scb2026", {"immigration": 0.5}, "not 0.5"),
        ("scb2026", {"emigration": "2020:90%"}, "first projected year is 2026"),
        ("scb2026", {"domestic_in": "100%"}, "choose a municipality"),
        (LINKOPING, {"sweden": {"domestic_out": 5}}, "choose a municipality"),
        ("scb2026", {"events": "2029-2028:5"}, "end before they start"),
        ("scb2026", {"events": "2025-2028:5"}, "first projected year is 2026"),
        ("scb2026", {"events": "2028:5:44-20"}, "Give ages"),
        ("scb2026", {"events": "2028:5%"}, "percentage"),
        ("scb2026", {"events": "2028"}, "is written as"),
    ],
)
def test_refusals_name_their_cause(baseline, settings, cause):
    with pytest.raises(InputError, match=cause):
        project(baseline, Scenario(**settings))


def test_an_area_without_the_split_sets_all_its_moves_and_says_so():
    result = project(village(split=False), Scenario(immigration="50%"))
    assert result.series["immigrants"][1] == pytest.approx(100) and "are all moves" in caveats(result)[-1].en
    with pytest.raises(InputError, match="does not tell"):
        project(village(split=False), Scenario(domestic_in="50%"))


def test_they_are_stored_described_and_counted_when_lost():
    baseline = load_baseline(LINKOPING)
    events = ["2028-2029:1000:workers:A; 5%3B", "2026:-150:0-15"]
    scenario = Scenario(baseline=LINKOPING, immigration="2027:90,5 %,2030:1500", domestic_out="95%", events=events)
    link = dict(parse_qsl(link_to(scenario)[1:]))
    assert scenario_from(link, LINKOPING, baseline, []) == scenario == read_scenarios(write_scenarios([scenario]))[0]
    assert not is_plain_variant(scenario)
    assert changes_of(baseline, scenario, "en") == [
        ("Immigration", "2027: 90.5%; 2030: 1,500 (persons a year, or per cent of its own path)"),
        ("Domestic moves out", "95% of its own path"),
        ("Event “A; 5%3B”", "2028–2029: +1,000 persons a year, workers with families (assumed ages)"),
        ("Event", "2026: −150 persons, aged 0–15"),
    ]
    lost = "the levels of immigration, the levels of domestic moves out and the events"
    assert lost in replaced(scenario, Scenario())[0].en
    kept, (notice,) = left_behind(link, same_people=False)
    assert kept.keys() == {"v", "baseline", "domestic-out"} and "immigration and the events" in notice.en


def test_a_link_keeps_what_can_be_used():
    link = {"events": "2024-2027:5;2020:5;junk;2030:7:6", "domestic-in": "90%", "immigration": "2020:5,2030:80%"}
    scenario = scenario_from(link, "scb2026", load_baseline("scb2026"), notices := [])
    assert scenario == Scenario(baseline="scb2026", events="2026-2027:5;2030:7:6", immigration="2030:80%")
    assert len(set(notices)) == 4

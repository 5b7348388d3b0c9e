"""The sentences of seeded odd scenarios, each held to the tables that `popproj run` prints for the same scenario."""

import random
import re
from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest

from popproj import Scenario, load_baseline, project, simulate
from popproj.charts import by_age, over_time, plan
from popproj.charts.alternatives import alternatives_charts
from popproj.charts.chance import chance_sentence
from popproj.charts.chart import title_of
from popproj.charts.gap import gap_chart, gap_of, gap_sentence
from popproj.charts.scene import Scene, has
from popproj.planning.service_findings import cost_finding, service_finding
from popproj.planning.services import services_frame, services_of
from popproj.reports.main_findings import main_findings
from popproj.reports.plan_tables import compared_services_table, services_table
from popproj.reports.tables import table_of
from popproj.scenarios.measures import SUMMARY
from tests.charts.reading import read

SEEDS = range(14)
COLUMNS = ["population", "births", "deaths", "net_migration", "tfr", "e0_men", "age_0_19", "age_65_plus"]
COLUMNS += ["dependency_ratio", "foreign_born", "foreign_born_share"]
ONE_IN = {"two": 2, "three": 3, "four": 4, "five": 5, "six": 6, "seven": 7, "eight": 8, "ten": 10}


@cache
def odd(seed):
    """From a quiet future to one in which the place empties or multiplies."""
    draw = random.Random(seed)
    baseline = load_baseline(["lulea", "scb2026", "lulea", "scb1986", "lulea", "scb2016"][seed % 6])
    size = baseline.population.sum()
    until = baseline.base_year + draw.choice([1, 8, 25, 45, 70])
    scenario = Scenario(
        until=until,
        tfr=draw.choice([None, 0, 0.9, 3.5]),
        e0_shift=draw.choice([0, -5, 4]),
        net_migration=[(baseline.base_year + 5, round(size * [-0.06, 0.004, 0.09, -0.005, 0][seed % 5]))],
        services=[
            ("School", "", "6-15", 1, 1e5, round(size * draw.uniform(0.09, 0.12))),
            ("Care", "", "80+", 0.2, 9e5),
        ],
    )
    result, main = project(baseline, scenario), project(baseline, Scenario(until=until))
    return SimpleNamespace(
        scene=Scene(result, main),
        last=until,
        summary=table_of(result, "summary").set_index("year").astype(float),
        main=table_of(main, "summary").set_index("year").astype(float),
        detail=table_of(result, "detail").astype({"population": float}),
        services=services_frame(result).set_index(["service", "year"]),
    )


@pytest.fixture(params=SEEDS)
def case(request):
    return odd(request.param)


def measures_of(case):
    return [SUMMARY[column] for column in COLUMNS if has(case.scene.result, SUMMARY[column])]


def test_the_scenarios_are_odd_enough():
    growth = [odd(seed).summary["population"].iloc[-1] / odd(seed).summary["population"].iloc[0] for seed in SEEDS]
    assert min(growth) == 0 and max(growth) > 4 and any(0.9 < each < 1.1 for each in growth)


def test_a_title_over_time(case):
    for measure in measures_of(case):
        title, series = over_time.measure_chart(case.scene, measure).title, case.summary[measure.column].copy()
        first = series.index[0]
        if np.isnan(series[first]):
            series[first] = dict(zip(*case.scene.baseline.history.known(measure.column), strict=True)).get(first)
        start, end = series.dropna().iloc[0], series[case.last]
        if found := read(title, r"(grows|falls) # to # by #$"):
            assert found == ["grows" if end > start else "falls", abs(end / start - 1), end, case.last]
        elif found := read(title, r"(grows|falls) # by #, then (falls|rises)$"):
            year = int(found[2])
            is_peak = series[year] > start
            assert found == ["grows" if is_peak else "falls", abs(series[year] / start - 1), year, found[3]]
            assert found[3] == ("falls" if is_peak else "rises")
            assert series.loc[year:].min() < series[year] if is_peak else series.loc[year:].max() > series[year]
        elif found := read(title, r"(rises|falls) from # to # by #$"):
            assert found == ["rises" if end > start else "falls", start, end, case.last]
        elif found := read(title, r"is # in #, about as in #$"):
            assert found[:2] == [end, case.last] and series[int(found[2])] == pytest.approx(end, rel=0.01)
        elif found := read(title, r"# young and old per person of working age by #, (up from|down from|against) #$"):
            assert [found[0], found[1], found[3]] == [end, case.last, start]
            assert {"up from": end > start, "down from": end < start, "against": found[0] == start}[found[2]]
        elif found := read(title, r"# are foreign-born by #$"):
            assert found == [end, case.last]
        elif found := read(title, r"One in (\w+) is foreign-born by #$"):
            assert end == pytest.approx(1 / ONE_IN[found[0]], rel=0.03) and found[1] == case.last
        else:
            kind, year = read(title, r"is (zero|blank) from #")
            is_gone = series == 0 if kind == "zero" else series.isna()
            assert is_gone.loc[int(year) :].all() and not is_gone[int(year) - 1]


def test_births_against_deaths(case):
    title, flows = over_time.flows_chart(case.scene).title, case.summary.iloc[1:]
    shrinking = flows.index[flows["deaths"] > flows["births"]].tolist()
    if found := read(title, "Deaths outnumber births from #$"):
        assert shrinking == list(range(int(found[0]), case.last + 1)) != flows.index.tolist()
    elif title.endswith("Deaths outnumber births in every year ahead"):
        assert shrinking == flows.index.tolist()
    elif found := read(title, "Deaths outnumber births in # of # years$"):
        assert found == [len(shrinking), len(flows)]
    else:
        assert (
            title.endswith("Births outnumber deaths in every year ahead") and (flows["births"] > flows["deaths"]).all()
        )


def test_the_titles_by_age(case):
    scene, year = case.scene, case.scene.years[len(case.scene.years) // 2]
    for each in (year, case.last):
        row, title = case.summary.loc[each], title_of(by_age.pyramid(scene), each)
        if row["population"]:
            shares = [row[band] / row["population"] for band in ("age_65_plus", "age_0_19")]
            assert read(title, "In #, # are 65 or older and # under 20$") == [each, *shares]
        else:
            assert title.endswith(f"In {each}, nobody is left")
    cells = case.detail[case.detail["year"] == year]
    everyone = cells.groupby("age")["population"].sum()
    title = title_of(by_age.cohort_pyramid(scene, year - 70), year)
    assert read(title, "In #, those born in # turn # and number #$") == [year, year - 70, 70, everyone[70]]

    main = table_of(scene.reference, "detail").query("year == @year").groupby("age")["population"].sum()
    title = title_of(by_age.difference_by_age(scene, scene.result), year)
    assert read(title, "the gap in # is widest at age #") == [year, (everyone - main).abs().idxmax()]

    foreign = cells[~cells["birth_group"].isin([scene.baseline.groups[0].id])].groupby("age")["population"].sum()
    if foreign.loc[:89].sum():
        title = title_of(by_age.foreign_born_pyramid(scene), year)
        assert read(title, "In #, # of the foreign-born") == [year, foreign.loc[20:64].sum() / foreign.sum()]
        shares, title = (foreign / everyone).loc[:89], title_of(by_age.foreign_share_by_age(scene), year)
        assert read(title, "peaks at age #, at #$") == [shares.idxmax(), shares.max()]


def test_a_comparison(case):
    for measure in (each for each in measures_of(case) if each.column.endswith(("population", "ratio", "share"))):
        own, main = (table.loc[case.last, measure.column] for table in (case.summary, case.main))
        gap = gap_of(case.scene, measure)
        sentence, chart = gap_sentence(case.scene, gap, case.last), gap_chart(case.scene, gap)
        if np.isnan(own):
            assert "cannot be compared" in sentence and "cannot be split" in chart.title
            continue
        title = over_time.scenarios_chart(case.scene, measure).title
        span = read(re.sub(r"(from [\d.]+)( to [\d.]+ million)", r"\1 million\2", title), "in # runs from # to # ")
        assert span == [case.last, *sorted((own, main))] if span else read(title, "is # in #$") == [own, case.last]
        if found := read(sentence, "in # is # (higher|lower) in “Your scenario” than in “Main projection”"):
            assert found == [case.last, abs(own - main), "higher" if own > main else "lower"]
        else:
            assert own == pytest.approx(main, abs=0.00051)
        bars = {line.name: line.y[-1] / (100 if measure.format.percent else 1) for line in chart.lines}
        if np.isfinite(list(bars.values())).all() and max(map(abs, bars.values())) > 0.0005:
            assert sum(bars.values()) == pytest.approx(own - main, abs=2e-6)
            assert f"{max(bars, key=lambda name: abs(bars[name]))} weighs most" in chart.title
            for name, size in ((name, size) for name, size in bars.items() if abs(size) > 0.0005):
                told = read(sentence, f"{name.lower()} (adds|takes away) #")
                assert told == ["adds" if size > 0 else "takes away", abs(size)]


@pytest.mark.parametrize("name", ["scb2012", "lulea", "Sundsvall"])
def test_an_alternatives_panel_spans_its_own_variants(name):
    main = project(name)
    for part, chart in alternatives_charts(Scene(main, main), SUMMARY["births"]).items():
        ends = [project(name, Scenario(variant=f"{side}-{part}")).series["births"][-1] for side in ("low", "high")]
        found = read(chart.title, f"{part.title()}: #–# in #$")
        assert found == [*sorted(ends), main.years[-1]] if found else read(chart.title, ": # in") == [ends[0]]


def test_the_first_page_of_the_report(case):
    text, (start, end) = " ".join(main_findings(case.scene)), (case.summary.iloc[place] for place in (0, -1))
    growth = end / start - 1
    assert read(text, r"The population goes from # in # to # in # \(#\)") == [
        *(start["population"], start.name, end["population"], case.last, growth["population"])
    ]
    for ages, column in (("0–19", "age_0_19"), ("20–64", "age_20_64")):
        assert read(text, rf"aged {ages} goes from # to # \(#\)") == [start[column], end[column], growth[column]]
    means = case.summary[["births", "deaths", "net_migration"]].mean().tolist()
    assert read(text, "# are born and # die, and net migration is #") == means
    ratio = read(text, "there are # young and old in #, against # in #")
    if np.isnan(end["dependency_ratio"]):
        assert f"The dependency ratio is blank in {case.last}" in text
    else:
        assert ratio == [end["dependency_ratio"], case.last, start["dependency_ratio"], start.name]
    if not np.isnan(end["foreign_born_share"]):
        assert read(text, "share goes from # to #") == [start["foreign_born_share"], end["foreign_born_share"]]


def test_the_services(case):
    result, last = case.scene.result, case.last
    school, care = services = services_of(result.baseline, result.scenario.services)
    told, short = (
        str(service_finding(school, result, "en", until=last)),
        case.services.loc["School", "shortfall"].round(),
    )
    assert (read(told, "Today the shortage is #") or [0]) == [max(short.iloc[0], 0)]
    assert ("the places suffice" in told) == (short.max() <= 0)
    if short.idxmax() > short.index[0] and short.max() > 0:
        assert read(told, "The shortage is largest in #, at #") == [short.idxmax(), short.max()]
    if short.min() == short.iloc[0] < 0:
        assert read(told, "Today the surplus is #") == [-short.min()]
    elif short.min() < 0:
        assert read(told, "Empty places peak in #, at #") == [short.idxmin(), -short.min()]
    if short.iloc[0] <= 0 < short.max():
        assert read(told, "run short from #") == [(short > 0).idxmax()]
    endings = [year for year in short.index[1:] if short[year - 1] > 0 >= short[year]]
    assert list(map(int, re.findall(r"ends in (\d+)", told))) == endings

    users, told = case.services.loc["Care", "users"], str(service_finding(care, result, "en", until=last))
    assert read(told, "There are # users in # and # in #") == [users.iloc[0], users.index[0], users[last], last]
    if found := read(told, "the need (grows|falls) # by #"):
        change = users[last] / users.iloc[0] - 1
        assert found == ["grows" if change > 0 else "falls", abs(change), last]

    if cost := cost_finding(services, result, "en", last):
        young, old = (case.services.loc[name, "cost"].iloc[[0, -1]].to_numpy() for name in ("School", "Care"))
        shares = old / (young + old)
        assert read(cost.headline, "take # of the cost in #, against #") == [shares[1], last, shares[0]]
        assert read(cost.detail, "# for the young and # for the old") == [young[1] / young[0] - 1, old[1] / old[0] - 1]
    else:
        assert case.summary.loc[last, "population"] == 0

    assert services_table(case.scene, last).rows[0][-1].values == pytest.approx(-short[last], abs=0.5)
    name, spare, _ = compared_services_table(case.scene, last).rows[1]
    assert name == "School: spare places" and spare.values == pytest.approx(-short[last], abs=0.5)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_bands_hold_as_many_paths_as_the_sentence_says(seed):
    result, last, population = odd(seed).scene.result, odd(seed).last, SUMMARY["population"]
    groups = [service.users for service in services_of(result.baseline, result.scenario.services)]
    simulation = simulate(result.baseline, result.scenario, paths=200, groups=groups)
    scene, paths = Scene(result, result, simulation=simulation), simulation.paths("population")[-1]

    def in_full(sentence):
        return re.sub(r"(between [\d.]+)( and [\d.]+ million)", r"\1 million\2", sentence)

    limit = float(np.quantile(paths, 0.7))
    told = in_full(chance_sentence(scene, population, paths, scene.bands(population)[:, -1], last, limit))
    assert read(told, "in # is between # and # in 19 futures out of 20") == [last, *np.quantile(paths, [0.025, 0.975])]
    assert told.endswith("is 30%.")
    told = in_full(" ".join(main_findings(scene)))
    assert read(told, "In 8 futures out of 10 it ends between # and #") == list(np.quantile(paths, [0.1, 0.9]))


@pytest.mark.parametrize("dwellings", [0, 200, 900])
def test_a_building_programme(dwellings):
    result = project("lulea", Scenario(dwellings=dwellings, past_pace=200, until=2035))
    main = project("lulea", Scenario(until=2035))
    scene, side = Scene(result, main), "more" if dwellings > 200 else "fewer"
    built, effect = plan.programme_chart(scene).title, plan.programme_effect_chart(scene).title
    if dwellings == 200:
        assert built.startswith("As many dwellings by 2035") and "does not change the population" in effect
    else:
        gain = result.series["population"][-1] - main.series["population"][-1]
        assert read(built, r"# (\w+) dwellings by #") == [abs(dwellings - 200) * 10, side, 2035]
        assert read(effect, r"gives # (\w+) inhabitants in #") == [abs(gain), side, 2035]


def test_a_building_programme_against_the_growth():
    main = project("lulea", Scenario(until=2035))
    adults = main.series["age_20_64"] + main.series["age_65_plus"]
    # Luleå had 1.96 persons per household in 2025.
    needed = np.diff(adults).clip(0).sum() / (1.96 * adults[0] / main.series["population"][0])
    assert read(plan.programme_chart(Scene(main, main)).title, "calls for # dwellings a year") == [needed / 10]
    scene = Scene(project("lulea", Scenario(dwellings=600, until=2035)), main)
    assert read(plan.programme_chart(scene).title, "# more dwellings by # than growth") == [6000 - needed, 2035]
    assert read(plan.called_for_chart(scene).title, "calls for # dwellings a year") == [needed / 10]

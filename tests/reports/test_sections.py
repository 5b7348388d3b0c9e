"""What each of the report's sections says, held to figures that are worked out from the result or its files."""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from popproj import Scenario, build_area, forecast, load_baseline, project
from popproj.baselines.area.example import template
from popproj.charts.chart import LineChart, title_of
from popproj.charts.scene import Scene
from popproj.reports.blocks import Brief, Charts, Link, Points
from popproj.reports.fitting import texts_of
from popproj.reports.reading_table import Table
from popproj.reports.report import report
from popproj.reports.sections.last_year import review
from popproj.scenarios.around import alternatives_around
from popproj.scenarios.describe import variant_label
from tests.charts.reading import read, text_of
from tests.made_up_area import made_up_area
from tests.web.asking import Tab

SERVICES = "Play,,1-5,0.8,185000,3000;Beds,women,80+,0.12,900000,600,550;Beds,men,80+,0.08;Club,,10-12,0.4"
PLAN = Scenario(until=2040, dwellings={2027: 600, 2032: 600}, tfr_shift=0.1, services=SERVICES, groups="1-5,85+")


def made(result, *kept, language="en", near=None):
    main = project(result.baseline, Scenario(until=result.scenario.until))
    return report(Brief(Scene(result, main, language, kept=kept), near))


@cache
def planned():
    result = project("lulea", PLAN)
    return result, made(result, project("lulea", PLAN.changed(name="High", migration_shift=300)), near=2029)


def blocks_of(written, heading=""):
    return [block for each in written.sections if each.title.startswith(heading) for block in each.blocks]


def words_of(written, heading=""):
    """All that a reader reads, but for the link."""
    words = [] if heading else [written.title, written.subtitle]
    for block in blocks_of(written, heading):
        if isinstance(block, Table):
            words += [block.title, *(text for row in texts_of(block) for text in row)]
        elif isinstance(block, Charts):
            for chart in block.by_key.values():
                labels = [line.label or "" for line in chart.lines] if isinstance(chart, LineChart) else []
                words += [title_of(chart), chart.subtitle, chart.source, *labels]
        elif not isinstance(block, Link):
            words += block.items if isinstance(block, Points) else [block if isinstance(block, str) else block.text]
    return "\n".join(words)


def number(text):
    digits = text.replace(",", "").replace("−", "-").removesuffix("%")
    return np.nan if text == "–" else float(digits) if re.fullmatch(r"[-+]?[\d.]+", digits) else text


def table(written, title):
    """By the rows' names, with the parts of a divided table put together again. The header is under ""."""
    rows = {}
    for part in (each for each in blocks_of(written) if isinstance(each, Table) and each.title.startswith(title)):
        for place, (name, *cells) in enumerate(texts_of(part)):
            rows.setdefault(name if place else "", []).extend(map(number, cells))
    return rows


def aged(result, first, last=200):
    return result.detail().query("@first <= age <= @last").groupby("year")["population"].sum()


def test_it_opens_with_the_base_population_and_the_budgets_figures():
    result, written = planned()
    start, first, second = np.rint(result.series["population"][:3])
    assert blocks_of(written)[0] == (
        f"Luleå had 80,304 inhabitants on 31 December 2025. The forecast gives {first:,.0f} at the end of 2026 and "
        f"{second:,.0f} at the end of 2027. The mean population, for the budget, is "
        f"{np.ceil((start + first) / 2):,.0f} in 2026 and {np.ceil((first + second) / 2):,.0f} in 2027."
    )


def test_the_findings_are_for_a_near_and_a_far_year():
    result, written = planned()
    near, far = words_of(written, "Findings").split("Up to 2029")[1].split("Up to 2040")
    summary = result.summary().set_index("year")
    for text, year in ((near, 2029), (far, 2040)):
        assert read(text, "population goes from # in 2025 to # in #") == [80_304, summary["population"][year], year]
        assert read(text, r"aged 80\+ goes from # to #") == aged(result, 80)[[2025, year]].tolist()
        assert read(text, "# are born and # die") == summary.loc[:year, ["births", "deaths"]].round().mean().tolist()
    spare = 3000 - 0.8 * aged(result, 1, 5)[2029]
    assert spare > 0 and read(near, "Play: a surplus of # places in 2029") == [spare]
    short = result.services().query("service == 'Beds' and year == 2029")["shortfall"].item()
    assert short > 0 and read(near, "Beds: a shortage of # places in 2029") == [short]
    high = project("lulea", PLAN.changed(migration_shift=300)).series["population"][-1]
    assert read(far, "With other assumptions it is # in “High”") == [high]
    assert re.search(r"^Beds: .* One rate for all aged 80\+ understates the need in 2040", far, re.MULTILINE)
    assert "“Base case” is the projection without the added assumptions." in far
    brief, oldest = table(written, "The forecast in brief"), aged(result, 90)
    assert brief[""][:5] == [2025, 2026, 2027, 2029, 2040]
    assert brief["Age 90+"][:5] == pytest.approx(oldest[[2025, 2026, 2027, 2029, 2040]].tolist(), abs=2)
    assert brief["Age 90+"][5:] == pytest.approx((100 * oldest[[2029, 2040]] / oldest[2025] - 100).tolist(), abs=0.8)


def test_last_year_in_review_has_scbs_figures():
    """As in data/areas/lulea: events.csv and totals.csv."""
    written = planned()[1]
    told = blocks_of(written, "2025 in review")[0]
    assert told.startswith("In 2025 the population grew by 659 (0.8%), to 80,304.")
    assert "Births numbered 681 and deaths 769, so births less deaths came to −88." in told
    assert "Net migration was +754: +308 against the rest of Sweden and +446 against other countries." in told
    rows = table(written, "The population's changes in 2020–2025")
    parts = np.array([rows[name] for name in ("Births less deaths", "Net migration", "Adjustments")])
    assert parts.sum(axis=0).tolist() == rows["Change in the year"]
    assert np.diff(rows["Population on 31 December"]).tolist() == rows["Change in the year"][1:]


@pytest.mark.parametrize(
    ("births", "told"),
    [
        ([50, *[70] * 11, 60], "the fewest since 2013."),
        ([*[70] * 12, 60], "the fewest since at least 2013."),
        ([80, *[70] * 11, 80], "the most since 2013."),
        ([*[70] * 5, 60, *[70] * 6, 60], None),
    ],
)
def test_the_review_tells_a_fall_and_a_record(births, told):
    years = range(2013, 2026)
    series = {name: {} for name in ("net_migration", "domestic_in", "domestic_out")}
    series |= {"births": dict(zip(years, births, strict=True)), "deaths": {2025: 70}}
    series["population"] = {2019: 1050, 2024: 1000, 2025: 980}
    growth, _, *record = review(series, 2025, "en")
    assert growth.endswith("fell by 20 (2.0%), to 980. In 2020–2024 it changed by −10 a year on average.")
    assert record == ([f"The births were {told}"] if told else [])


def test_the_appendix_has_every_year_in_whole_persons():
    result, written = planned()
    changes, series = table(written, "The population and its changes"), result.series
    assert changes[""] == list(range(2025, 2041))
    assert changes["Population on 31 December"] == np.rint(series["population"]).tolist()
    flows = {"Births": series["births"], "Deaths": series["deaths"], "Moves in, domestic": series["domestic_in"]}
    flows["Emigrants"] = series["emigrants"] - series["domestic_out"]
    for name, values in flows.items():
        assert changes[name][1:] == pytest.approx(values[1:].tolist(), abs=1)
    assert changes["Births"][0] == 681
    assert np.add(changes["Births less deaths"], changes["Net migration"])[1:] == pytest.approx(
        changes["Change in the year"][1:], abs=2
    )
    _, *groups, everyone = table(written, "Planning groups by year").values()
    assert np.sum(groups, axis=0).tolist() == everyone == changes["Population on 31 December"]
    _, *ages, young = table(written, "Single ages").values()
    assert len(ages) == 21 and np.sum(ages, axis=0).tolist() == young
    assert ages[7] == pytest.approx(aged(result, 7, 7).tolist(), abs=3)
    means = table(written, "Budget table: mean")
    assert list(means) == ["", "Age 1–5", "Age 85+", "All"]
    assert means["Age 85+"][1:] == pytest.approx(aged(result, 85).rolling(2).mean().tolist()[1:], abs=2)


def test_the_services_cost_can_be_checked_from_the_planners_own_figures():
    result, written = planned()
    inputs = next(each for each in blocks_of(written) if isinstance(each, Table) and each.title.startswith("From inh"))
    play, women, men, club = ([number(cell) for cell in row] for row in texts_of(inputs)[1:])
    assert (play[:2], play[3], play[5]) == (["Play", "Age 1–5"], 80, 185_000) and np.isnan(club[5:]).all()
    assert women[1] == "Age 80+, women" and women[4] + men[4] == 550 and women[3] / men[3] == pytest.approx(1.5, 0.01)
    for _, _, inhabitants, rate, users, each, cost in (play, women, men):
        assert inhabitants * rate / 100 == pytest.approx(users, abs=1)
        assert users * each / 1e6 == pytest.approx(cost, abs=each / 2e6 + 0.05)
    costs, children = table(written, "Cost, SEK million"), aged(result, 1, 5)[[2025, 2029, 2040]]
    assert costs["Play"][:3] == pytest.approx((children * 0.8 * 0.185).tolist(), abs=0.05)
    assert costs["All"][:3] == pytest.approx(np.add(costs["Play"], costs["Beds"])[:3]) and "Club" not in costs
    users = table(written, "Users")["Play"]
    assert users[4:7] == [3000, 3000 - users[1], 3000 - users[2]]


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("lulea", {"dwellings": 50, "migration_shift": -300}),
        ("lulea", {"tfr": 1.1, "e0_women": 84, "net_migration": 900}),
        ("lulea", {"variant": "low-fertility", "dwellings": 900}),
        ("lulea", {"variant": "high-migration", "events": ["2028:900:20-44"]}),
        ("lulea", {"immigration": 300, "emigration": 200, "events": ["2028-2029:-500:20-44"]}),
        ("Sundsvall", {"sweden": Scenario(tfr=1.2)}),
        ("Sundsvall", {"sweden": Scenario(variant="high-migration")}),
        ("scb2026", {"variant": "low-mortality", "tfr_shift": 0.4}),
    ],
    ids=str,
)
def test_the_alternatives_stand_around_the_forecast(name, settings):
    result, plain = project(name, Scenario(until=2040, **settings)), Scenario(until=2040)
    rows, end = table(made(result), "The alternatives in figures"), result.series["population"][-1]
    for variant, alternative in alternatives_around(result).items():
        usual, main = (project(name, each).summary() for each in (plain.changed(variant=variant), plain))
        gap = alternative.result.series["population"][-1] - end
        assert gap * (usual["population"].iloc[-1] - main["population"].iloc[-1]) > 0, variant
        level = {"fertility": "tfr", "mortality": "e0_women", "migration": "net_migration"}[variant.partition("-")[2]]
        moved = (alternative.result.summary() - result.summary())[level].mean()
        assert moved == pytest.approx((usual - main)[level].mean(), rel=0.1), variant
        for kept in ("dwellings", "events", "flows"):
            assert getattr(alternative.result.scenario, kept) == getattr(result.scenario, kept)
        assert (alternative.result.scenario.net_migration is None) == (result.scenario.net_migration is None)
        assert rows[variant_label(result.baseline, variant, "en")][2:4] == pytest.approx([end + gap, gap], abs=1)


def test_it_says_when_the_forecasts_own_level_was_moved():
    told = [blocks_of(made(project("lulea", Scenario(until=2030, **each))), "Alt")[0] for each in ({}, {"tfr": 1.5})]
    assert "own level" not in told[0] and "For fertility, the forecast's own level is moved" in told[1]


def test_other_scenarios_are_told_by_how_they_differ():
    rows = table(planned()[1], "How the scenarios differ")
    assert rows["High"] == ["Change in net migration: +300 persons a year."]
    assert rows["Base case"] == ["None of the added assumptions."]
    fewer = project("lulea", PLAN.changed(name="Fewer", tfr_shift=0))
    assert "Left out: Change in fertility (+0.1 children per woman)" in words_of(
        made(planned()[0], fewer), "Alternatives"
    )


@pytest.mark.parametrize(
    ("settings", "told"),
    [
        ({}, "knows nothing of planned housing"),
        ({"tfr_shift": 0.1}, "No building programme is included."),
        ({"events": ["2028:100:20-44:Mine"]}, "The forecast allows for the event “Mine”."),
        ({"dwellings": 500}, "Planned housing is included"),
        ({"dwellings": 500, "net_migration": 100}, "adds the assumptions that are listed above.\n"),
    ],
)
def test_the_method_says_whether_planned_housing_is_in_the_forecast(settings, told):
    words = words_of(made(project("lulea", Scenario(until=2030, **settings))), "Method")
    assert told in words and ("knows nothing" in words) == (not settings)


@pytest.mark.parametrize(
    ("events", "named", "side"),
    [
        (["2027:500:20-44:Mine", "2029:300:20-44:Port"], "the events “Mine” and “Port”", "more"),
        (["2027:-500:20-44"], "the assumed event", "fewer"),
    ],
)
def test_the_findings_tell_what_the_events_add(events, named, side):
    result, main = (project("lulea", Scenario(until=2032, events=each)) for each in (events, None))
    words = words_of(made(result), "Findings")
    gain = round(result.series["population"][-1]) - round(main.series["population"][-1])
    assert read(words, rf"With {named}, there are # (\w+) inhabitants in 2032") == [abs(gain), side]
    assert (gain > 0) == (side == "more") and "than in “Base case”" not in words


def test_another_scenarios_caveat_is_not_taken_for_the_forecasts():
    housed = project("lulea", Scenario(name="Built", until=2030, dwellings=900))
    caveats = blocks_of(made(project("lulea", Scenario(until=2030)), housed, project("Sundsvall")), "Findings")[-1]
    assert "Built: A building programme is a what-if" in caveats and "birth-country" not in caveats


@pytest.fixture(scope="module")
def town():
    """This year's baseline and last year's, from the same made-up figures."""
    figures = made_up_area()
    people, last = figures[["year", "sex", "age", "population"]], int(figures["year"].max())
    built = [build_area(people, region="Skissvik", base_year=year) for year in (last, last - 1)]
    return *built, people.query("year == @last")


def test_last_years_forecast_is_set_against_the_outcome(town):
    now, before, outcome = town
    result, earlier = project(now, Scenario(until=2035)), project(before, Scenario(name="Old", migration_shift=900))
    written = made(result, earlier)
    projected, observed = round(earlier.series["population"][1]), outcome["population"].sum()
    told = blocks_of(written, "Last year's forecast")[0]
    assert f"gave {projected:,} inhabitants at the end of {now.base_year}. The outcome was {observed:,}." in told
    assert told.startswith("“Old”") and ("smaller" if observed < projected else "larger") in told
    _, *ages, everyone = (rows := table(written, "Forecast and outcome by age")).values()
    assert np.sum(ages, axis=0)[:3].tolist() == everyone[:3] == [projected, observed, observed - projected]
    assert rows["Age 6–15"][1] == outcome.query("6 <= age <= 15")["population"].sum()
    assert blocks_of(made(earlier), "The forecast against the outcome so far")[0] == told


def test_a_forecast_that_was_brought_in_says_that_its_flows_are_estimates(town, tmp_path):
    now, before, outcome = town
    totals = [f"{now.base_year + n},{outcome['population'].sum() + 40 * (n + 1)}" for n in range(8)]
    (path := tmp_path / "forecast.csv").write_text("\n".join(["year,population", *totals]))
    earlier = project(forecast(path, area=before))
    words = words_of(made(project(now, Scenario(until=2030)), earlier), "Last year's forecast")
    assert read(words, "was # .* smaller than projected") == [40]
    assert re.search("Births, deaths, moves .* are popproj's estimates", words)


def test_only_an_earlier_forecast_for_the_same_place_is_followed_up(town):
    now, before, _ = town
    result = project(now, Scenario(until=2035))
    elsewhere, larger = (
        replace(before, region=load_baseline("lulea").region),
        replace(before, population=before.population * 2),
    )
    for kept in (project(now, Scenario(tfr=2, until=2035)), project(elsewhere), project(larger), project("scb2016")):
        assert not any("outcome" in each.title for each in made(result, kept).sections)


@pytest.mark.parametrize(("language", "name"), [("en", "The forecast"), ("sv", "Prognosen")])
def test_it_speaks_to_the_council(language, name, tmp_path):
    (path := tmp_path / "secret.csv").write_bytes(template(filled=True))
    for baseline in (build_area(path), load_baseline("lulea")):
        written = made(project(baseline, PLAN.changed(past_pace=10)), language=language)
        assert f" · {name} · " in written.subtitle
        assert not re.findall(r"(?i).*(?:\b(?:your?|user's|du|din|ditt|dina|användarens)\b|\.csv).*", words_of(written))


def test_wide_tables_are_divided_and_keep_every_figure():
    names = [f"Befolkningsalternativet {number}" for number in range(6)]
    kept = [project("scb2026", Scenario(name=name, tfr_shift=0.1 * (n + 1))) for n, name in enumerate(names)]
    written = made(project("scb2026"), *kept)
    rows = table(written, "Users in each scenario")
    assert rows[""] == ["Main projection", *names]
    assert rows["Compulsory school"][1:] == [round(aged(each, 6, 15)[2070]) for each in kept]
    assert "Users in each scenario in 2070 (continued)" in words_of(written)
    assert table(written, "Single ages")[""] == [*range(2025, 2051), *range(2055, 2071, 5)]


def title_in(tab):
    return re.search(r"population to (\d+)", text_of(tab.exhibits("text")["parts"]))[1]


def test_the_last_year_is_the_reports_own_and_a_stored_link_keeps_its():
    tab = Tab("baseline=lulea&year=2031").edit("page", "report")
    assert title_in(tab) == title_in(Tab(tab.query)) == "2040" and tab.link["year"] == "2031"
    assert title_in(tab.edit("last-year", "2035")) == "2035"
    assert title_in(Tab("v=1&baseline=lulea&page=report&year=2031")) == "2031"


def test_kept_scenarios_end_with_the_report_and_the_name_is_set_on_its_page():
    tab = Tab(
        "baseline=lulea&page=report&last-year=2035&compare=1-5&s1.baseline=place-2580-2025&s2.baseline=lulea&s2.tfr=2"
    )
    figures = tab.edit("name", "Plan A").exhibits("figure")
    assert len(figures["1-5"]["data"]) >= 4
    assert max(max(trace["x"]) for trace in figures["1-5"]["data"] if len(trace.get("x", ()))) == 2035
    assert "Luleå 2025 · Plan A" in text_of(tab.exhibits("text")["parts"])

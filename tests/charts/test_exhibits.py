"""What the lines, labels, tables and pictures show, each held to figures that are worked out from the result."""

from functools import cache

import numpy as np
import pytest
from matplotlib.axes import Axes

from popproj import Scenario, project, simulate
from popproj.charts import by_age, over_time, plan
from popproj.charts.alternatives import alternatives_charts
from popproj.charts.outcome import causes_chart
from popproj.charts.scene import Scene
from popproj.model.arrays import MEN, WOMEN
from popproj.planning.follow_up import follow_up
from popproj.planning.service_findings import service_finding
from popproj.planning.services import services_of
from popproj.reports.main_findings import main_findings
from popproj.reports.pictures import picture
from popproj.reports.reading_table import chart_table
from popproj.reports.scene_tables import groups_table
from popproj.scenarios.measures import SUMMARY
from popproj.text import Text
from tests.charts.reading import read

POPULATION = SUMMARY["population"]


def scene_of(name, **settings):
    result = project(name, Scenario(**settings))
    return Scene(result, result)


@cache
def growing():
    """Each year differs from the last by more than a sentence's rounding."""
    result = project("lulea", Scenario(net_migration=3000, until=2030))
    groups = [service.users for service in services_of(result.baseline, None)]
    simulation = simulate(result.baseline, result.scenario, paths=200, groups=groups, pyramid=True)
    return Scene(result, result, simulation=simulation)


def test_an_index_is_a_hundred_in_the_base_year():
    scene = growing()
    own = over_time.as_index(over_time.measure_chart(scene, POPULATION), scene, POPULATION).lines[-1]
    persons = scene.result.series["population"]
    assert own.y == pytest.approx(100 * persons / persons[0], abs=0.01)
    assert own.bands[:, 0] == pytest.approx(100, abs=0.01)


def test_each_alternative_has_its_own_label():
    for part, chart in alternatives_charts(scene_of("scb2012"), POPULATION).items():
        ends = {line.label: line.y[-1] for line in chart.lines}
        for side in ("low", "high"):
            expected = project("scb2012", Scenario(variant=f"{side}-{part}")).series["population"][-1]
            assert ends[side.title()] == pytest.approx(expected, abs=1)


def test_a_programmes_effect_is_that_of_the_year_that_the_title_names():
    scene = scene_of("lulea", dwellings=900, past_pace=200, until=2060)
    gains = scene.result.series["population"] - project("lulea", Scenario(until=2060)).series["population"]
    title = plan.programme_effect_chart(scene, 2030).title
    assert read(title, "gives # more inhabitants in #") == [gains[scene.years.index(2030)], 2030]


def test_the_causes_of_a_miss_point_the_way_of_the_outcome_and_add_up_to_it():
    scene = scene_of("scb2016")
    years = follow_up(scene.result)
    bars = {line.name: line.y[-1] for line in causes_chart(scene, years).lines}
    span = range(2016, years[-1].year + 1)
    for name, column, sign in (("Births", "births", 1), ("Deaths", "deaths", -1)):
        observed = dict(zip(*scene.baseline.history.known(column), strict=True))
        projected = dict(zip(scene.years, scene.result.series[column], strict=True))
        assert bars[name] == pytest.approx(sign * sum(observed[year] - projected[year] for year in span), abs=1)
    assert sum(bars.values()) == pytest.approx(years[-1].total.observed - years[-1].total.projected, abs=2)


def test_a_need_that_surely_grows_is_said_to():
    scene = growing()
    care = services_of(scene.baseline, None)[-1]
    paths = scene.simulation.paths(care.users)
    assert (paths[-1] > paths[0]).all()
    told = service_finding(care, scene.result, "en", scene.simulation).detail
    assert told.endswith("The chance of more users in 2030 than in 2025 is over 95%.")


def test_the_reports_band_is_that_of_its_last_year():
    ends = growing().simulation.paths("population")[-1]
    told = " ".join(main_findings(growing()))
    assert read(told, "it ends between # and #") == list(np.quantile(ends, [0.1, 0.9]))


def test_a_groups_highest_and_lowest_stand_under_their_headings():
    scene = scene_of("lulea", until=2060)
    table = groups_table(scene, Text("", ""), {Text("Young", "Unga"): SUMMARY["age_0_19"]})
    young = scene.result.series["age_0_19"]
    for heading, place in (("Highest", young.argmax()), ("Lowest", young.argmin())):
        count, year = table.rows[0][table.header.index(heading) :][:2]
        assert (count.values, year.values) == (pytest.approx(young[place], abs=1), scene.years[place])


def test_a_charts_table_heads_each_bound_by_its_name():
    scene = growing()
    names = ["Lower 95%", "Lower 80%", "Median", "Upper 80%", "Upper 95%"]
    table = chart_table(over_time.measure_chart(scene, POPULATION))
    last = dict(zip(table.header, table.rows[-1], strict=True))
    bounds = np.quantile(scene.simulation.paths("population")[-1], [0.025, 0.1, 0.5, 0.9, 0.975])
    assert [last[f"Your scenario: {name}"].values for name in names] == pytest.approx(bounds, abs=1)
    table = chart_table(by_age.pyramid(scene), 2028)
    newborn = dict(zip(table.header, table.rows[0], strict=True))
    bounds = scene.simulation.pyramid_bands()[:, scene.years.index(2028), WOMEN, 0]
    assert [newborn[f"Women: {name}"].values for name in names] == pytest.approx(bounds, abs=0.5)


def test_a_pictured_pyramid_has_the_men_to_the_left_and_the_band_that_its_subtitle_names(monkeypatch):
    drawn = []
    monkeypatch.setattr(Axes, "fill_betweenx", lambda plot, _, *edges, **style: drawn.append((plot, edges)))
    scene = growing()
    chart = by_age.pyramid(scene)
    picture(chart, "svg", 2028)
    assert "Pale edge: 80% band." in chart.subtitle
    bands = sorted(((plot.get_position().x0, edges) for plot, edges in drawn if len(edges) == 2), key=lambda x: x[0])
    _, lower_80, _, upper_80, _ = scene.simulation.pyramid_bands()[:, scene.years.index(2028)]
    for sex, (_, edges) in zip((MEN, WOMEN), bands, strict=True):
        assert np.array(edges) == pytest.approx(np.array([lower_80[sex], upper_80[sex]]), abs=0.5)


@pytest.mark.parametrize("ages", ["6-15", "80+"])
def test_the_cost_of_the_young_or_the_old_alone_is_told_in_kronor(ages):
    scene = scene_of("lulea", until=2040, services=[("Service", "", ages, 1, 1000)])
    cost = scene.result.services().set_index("year")["cost"]
    told = read(plan.cost_chart(scene).title, "The cost is SEK # in #, against SEK # in #")
    assert told == [cost[2040], 2040, cost[2025], 2025]

"""The parts sum to the whole under any scenario, and a part is the same alone as among all."""

import numpy as np
import pytest

from popproj import Scenario, project
from popproj.baselines.municipalities.all_places import project_places
from popproj.baselines.municipalities.bundle import municipalities
from popproj.model.step import aged
from popproj.subareas.estimates import born_abroad, fitted
from popproj.subareas.step import WholeYear, step
from tests.checks import assert_accounts_balance

SCENARIOS = {
    "main": Scenario(until=2040),
    "sliders": Scenario(until=2040, tfr_shift=0.5, e0_shift=-3, migration_shift=40_000),
    "closed": Scenario(until=2035, variant="no-migration"),
    "emptying": Scenario(until=2045, net_migration=-700_000),
    "long": Scenario(until=2120, variant="low-fertility"),
}


@pytest.mark.parametrize("name", SCENARIOS)
def test_every_event_sums_to_the_wholes_and_the_quick_step_is_the_plain_one(name):
    parts, places = municipalities(), project_places(SCENARIOS[name])
    whole, population = places.sweden.projection, parts.population
    for t in range(len(whole.births)):
        residents = aged(population)
        year = step(
            residents, parts.habits, parts.course.of_year(t), WholeYear.of(whole, t, parts.whole.boys_share), {}
        )
        population = year.population
        assert min(cells.min() for cells in year) > -1e-9
        np.testing.assert_allclose(population.sum(axis=-1), whole.population[t + 1], rtol=1e-6, atol=1e-3)
        np.testing.assert_allclose(year.moves_in.sum(axis=-1), year.moves_out.sum(axis=-1), rtol=1e-6, atol=1e-3)
        for event in (
            ("births", "immigrants") if name == "emptying" else ("births", "immigrants", "deaths", "emigrants")
        ):
            summed = getattr(year, event).sum(axis=-1)
            np.testing.assert_allclose(summed, getattr(whole, event)[t], rtol=1e-6, atol=1e-3, err_msg=event)
        change = year.immigrants + year.moves_in - year.deaths - year.emigrants - year.moves_out
        born = (population - residents - change).sum(axis=(0, 1, 2))
        np.testing.assert_allclose(born, year.births.sum(axis=(0, 1)), atol=1e-6)
        np.testing.assert_allclose(places.run.by_age[t + 1], population.sum(axis=(0, 1)), rtol=1e-7, atol=1e-6)


@pytest.mark.parametrize("name", SCENARIOS)
@pytest.mark.parametrize("code", ["2403", "2580", "0180", "12"])
def test_a_place_alone_has_the_figures_that_it_has_among_all(code, name):
    national = SCENARIOS[name]
    everyone = project_places(national, counties=len(code) == 2)
    column = [place.code for place in everyone.places].index(code)
    alone = project(code, Scenario(until=national.until, sweden=national))
    assert_accounts_balance(alone.projection, alone.baseline.boys_share)
    for measure, among_all in (
        ("population", everyone.aged()),
        ("age_65_plus", everyone.aged(65)),
        ("foreign_born", everyone.foreign_born),
    ):
        np.testing.assert_allclose(alone.series[measure], among_all[:, column], rtol=1e-6, atol=0.01)


def test_a_county_is_the_sum_of_its_municipalities():
    scenario = Scenario(until=2035, migration_shift=-20_000)
    county = project("Jämtlands län", Scenario(until=2035, sweden=scenario)).series
    towns = [result.series for _, result in project_places(scenario, within="23").results()]
    assert len(towns) == 8
    for measure in ("population", "births", "deaths", "net_migration", "age_0_19"):
        np.testing.assert_allclose(county[measure][1:], sum(town[measure][1:] for town in towns), atol=0.01)


def test_less_immigration_is_felt_most_where_the_foreign_born_live():
    main, less = (project_places(Scenario(until=2040, migration_shift=shift)) for shift in (0, -20_000))
    effect = less.aged()[-1] / main.aged()[-1] - 1
    assert effect.max() < 0
    assert np.corrcoef(effect, main.foreign_born[0] / main.aged()[0])[0, 1] < -0.7


def test_a_place_can_change_its_own_assumptions_on_top_of_swedens():
    national = Scenario(tfr_shift=0.3)
    under, on_top = (project("Sundsvall", Scenario(sweden=national, tfr_shift=shift)) for shift in (0, -0.1))
    assert on_top.series["tfr"][15] == pytest.approx(under.series["tfr"][15] - 0.1, abs=0.001)
    assert under.series["tfr"][15] - project("Sundsvall").series["tfr"][15] == pytest.approx(0.3, abs=0.03)


def test_a_fitted_table_has_both_margins_and_keeps_the_seeds_odds():
    table = fitted(np.array([[4.0, 1], [1, 1]]), cells=np.array([30.0, 30]), totals=np.array([30.0, 30]))
    np.testing.assert_allclose(table, [[20, 10], [10, 20]])


def test_no_cell_has_more_foreign_born_than_people():
    people = np.array([[[10.0, 100], [100, 100]]])
    abroad = born_abroad(people, cells=np.array([[100.0, 60]]), totals=np.array([60.0, 100]))
    np.testing.assert_allclose([*abroad.sum(axis=-1)[0], *abroad.sum(axis=(0, 1))], [100, 60, 60, 100], rtol=1e-4)
    assert (abroad < people).all()

"""The bundled municipalities and counties, against SCB's figures, and by name in the command and in Python."""

import io

import numpy as np
import pandas as pd
import pytest

import popproj
from popproj import InputError, Scenario, load_baseline, project, simulate
from popproj.baselines.file import read_baseline, write_baseline
from popproj.baselines.municipalities.all_places import project_places
from popproj.baselines.municipalities.bundle import FILE, municipalities, read_parts
from popproj.baselines.municipalities.figures import figures
from popproj.scenarios.advanced import MODELS
from popproj.web.page import PAGES
from tests.web.asking import Tab

SUNDSVALL = "baseline=place-2281-2025"


def test_the_base_year_has_scbs_totals_and_ages_and_sums_to_swedens_cells():
    cells = municipalities().population
    np.testing.assert_allclose(cells.sum(axis=-1), load_baseline("scb2026").population, atol=1e-6)
    np.testing.assert_array_equal(cells.sum(axis=(0, 1, 2)).round(), figures("totals")[2025])
    counted, ages = figures("population_2025_by_age").to_numpy()[:, :90], cells.sum(axis=(0, 1)).T[:, :90]
    assert (np.abs(ages - counted) <= 1 + 0.01 * counted).all()


def test_the_foreign_born_keep_their_counted_shares():
    cells, counted = municipalities().population, figures("foreign_born")[2023] / figures("totals")[2023]
    shares = cells[1].sum(axis=(0, 1)) / cells.sum(axis=(0, 1, 2))
    assert (shares / counted).drop("2580").dropna().between(1.0, 1.03).all()


def test_lulea_has_its_counted_sexes_and_its_old_name_keeps_its_figures():
    bundled, earlier = load_baseline("2580"), load_baseline("lulea")
    np.testing.assert_allclose(bundled.population[..., :100], earlier.population[..., :100], atol=0.01)
    assert not bundled.groups_estimated and load_baseline("Sundsvall").groups_estimated
    assert project(earlier).series["population"][25] == pytest.approx(82_040, abs=0.5)


def test_the_levels_of_fertility_and_life_expectancy_follow_the_published_ones():
    first = {place.code: result.series for place, result in project_places(Scenario(until=2026), within="01").results()}
    tfr, e0 = (pd.Series({code: series[name][1] for code, series in first.items()}) for name in ("tfr", "e0_men"))
    assert tfr.corr(figures("tfr").loc[tfr.index, 2021:].mean(axis=1)) > 0.95
    published = figures("life_expectancy").filter(like="men").iloc[:, -1]
    assert e0.corr(published[e0.index]) > 0.95


@pytest.mark.slow
def test_the_command_builds_the_bundle_again(cli, tmp_path):
    assert cli("calibrate", "municipalities", "-o", tmp_path)[0] == 0
    again, bundled = read_parts(tmp_path / "municipalities" / FILE), municipalities()
    for new, old in zip(
        (again.population, *again.habits, *again.course),
        (bundled.population, *bundled.habits, *bundled.course),
        strict=True,
    ):
        np.testing.assert_allclose(new, old, rtol=1e-4, atol=1e-7)


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("Sundsvall", "2281"),
        ("2281", "2281"),
        ("22", "22"),
        ("Malmo", "1280"),
        ("Malmö kommun", "1280"),
        ("Göteborgs stad", "1480"),
        ("Region Skåne", "12"),
        ("Falu kommun", "2080"),
        ("Håbo", "0305"),
        ("Stockholms län", "01"),
    ],
)
def test_a_place_is_loaded_by_its_name_or_code(name, code):
    baseline = load_baseline(name)
    assert (baseline.region_code, baseline.name, baseline.base_year) == (code, f"place-{code}-2025", 2025)


@pytest.mark.parametrize(("name", "choices"), [("habo", "0305 Håbo.*0643 Habo"), ("Sundsval", "2281 Sundsvall")])
def test_an_unclear_name_gets_the_choices(name, choices):
    with pytest.raises(InputError, match=choices):
        load_baseline(name)


def test_the_command_names_the_county_when_it_runs_the_city(cli):
    code, out, err = cli("run", "Stockholm", "--until", 2026)
    assert code == 0 and "For Stockholms län, give 01" in err
    assert pd.read_csv(io.StringIO(out))["population"][0] == figures("totals").loc["0180", 2025]


def test_the_command_lists_a_countys_places_with_the_figures_that_they_have_alone(cli):
    def table(*arguments):
        return pd.read_csv(io.StringIO(cli(*arguments, "--until", 2030, "--decimals", 3)[1]), dtype={"region": str})

    listed = table("places", "--within", "Västernorrland", "--tfr-shift", 0.2)
    assert list(listed.columns[:3]) == ["region", "name", "year"] and listed["region"].nunique() == 7
    alone = table("run", "Sundsvall", "--sweden", "tfr-shift=0.2")
    np.testing.assert_allclose(listed[listed["name"] == "Sundsvall"][alone.columns], alone, atol=0.002)


def test_the_counties_in_python_sum_to_sweden():
    scenario = Scenario(until=2030, e0_shift=2)
    summary, sweden = popproj.places(scenario, counties=True).summary(), project("scb2026", scenario).summary()
    assert summary["region"].nunique() == 21
    columns = ["population", "births", "deaths", "net_migration", "foreign_born"]
    np.testing.assert_allclose(summary.groupby("year")[columns].sum()[1:], sweden[columns][1:], atol=0.01)


def test_a_saved_place_gives_the_same_figures():
    stored = read_baseline(write_baseline(load_baseline("Bjurholm")))
    for variant in ("main", "low-fertility"):
        ours, saved = (project(each, Scenario(variant=variant)).series for each in ("Bjurholm", stored))
        np.testing.assert_allclose(saved["population"], ours["population"], rtol=1e-5)


@pytest.mark.parametrize("code", ["2403", "2580", "01"])
def test_the_bands_lie_around_a_places_projection(code):
    baseline, scenario = load_baseline(code), Scenario(until=2035)
    _, lower, median, upper, _ = simulate(baseline, scenario, paths=200).bands("population")[:, -1]
    projected = project(baseline, scenario).series["population"][-1]
    assert 0.85 * projected < lower < projected < upper < 1.15 * projected
    assert median == pytest.approx(projected, rel=0.02)


@pytest.mark.parametrize("place", ["2403", "2580", "22"])
@pytest.mark.parametrize("page", [*PAGES, *(f"advanced&model={key}" for key in MODELS)])
def test_a_place_has_every_page(place, page):
    tab = Tab(f"baseline=place-{place}-2025&until=2035&page={page}")
    assert tab.notices == [] and tab.link.get("page", "overview") == page.partition("&")[0]


def test_the_first_page_says_what_is_estimated():
    assert "The split by sex, the ages of the foreign-born and the moves are estimates" in str(Tab(SUNDSVALL).layout)


def test_the_scenario_stays_whole_between_two_projections_of_one_place():
    tab = Tab("baseline=lulea&migration-shift=100&dwellings=2027:300").click("Use the built-in figures")
    assert tab.link["baseline"] == "place-2580-2025" and tab.notices == []
    assert (tab.link["migration-shift"], tab.link["dwellings"]) == ("100", "2027:300")


def test_a_place_stays_on_screen_when_it_cannot_be_refined():
    tab = Tab(f"{SUNDSVALL}&tfr-shift=0.1&refine=1")
    assert tab.link.keys() == {"v", "baseline", "tfr-shift", "lang"} and tab.link["baseline"] == "place-2281-2025"
    assert "offline" in tab.notices[0] and "still shown" in tab.notices[0]


def test_the_infants_do_not_jump_in_the_first_year():
    infants = project_places(Scenario(until=2026)).aged(0, 0)
    change = np.log(infants[1] / infants[1].sum() / (infants[0] / infants[0].sum()))
    assert abs(change[infants[0] < 100].mean()) < 0.03 and np.abs(change[infants[0] > 1000]).max() < 0.09

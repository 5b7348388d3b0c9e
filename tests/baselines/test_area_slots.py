"""Files that are not what they were given as, that have gaps, or that reach into the future."""

import pandas as pd
import pytest

from popproj import InputError, Scenario, project
from popproj.baselines.area import build_area, observed_years, read_file
from popproj.planning.follow_up import follow_up
from popproj.planning.outcome import outcome_of_files, outcome_warnings, with_outcome
from popproj.scenarios.programme import observed_pace
from tests.made_up_area import KEYS, as_csv, made_up_area, population_file

FRAME = made_up_area()
LAST = int(FRAME["year"].max())
POPULATION = FRAME[[*KEYS, "population"]]


@pytest.fixture(autouse=True)
def _the_year_after_the_last(monkeypatch):
    monkeypatch.setattr(observed_years, "last_ended_year", lambda: LAST)


def area_with(kind, content, base_year=None):
    return build_area([population_file(POPULATION), read_file(kind, content)], base_year=base_year)


def yearly(heading, counts):
    return "\n".join([f"year,{heading}", *(f"{year},{count}" for year, count in counts.items())]).encode()


def checks(area):
    return " ".join(warning.en for warning in area.warnings)


def ten_years(count, last=LAST):
    return yearly("Completed dwellings", dict.fromkeys(range(last - 9, last + 1), count))


def test_the_dwelling_stock_is_not_a_years_building():
    with pytest.raises(InputError, match=r"11,500 a year .* cannot be one year's building"):
        area_with("built", ten_years(11_500))
    assert "1,500 completed dwellings a year are very many" in checks(area_with("built", ten_years(1_500)))
    assert "dwellings" not in checks(area_with("built", ten_years(400)))


def test_absent_years_of_building_are_named_with_both_paces():
    built = {LAST - 9: 120, LAST - 6: 40, LAST - 3: 200, LAST: 140}
    said = checks(area_with("built", yearly("Completed dwellings", built)))
    assert "6 of the 10 years" in said and "125 a year" in said and "it is 50" in said
    filled = area_with("built", yearly("Completed dwellings", dict.fromkeys(range(LAST - 9, LAST), 0) | built))
    assert "dwellings" not in checks(filled) and observed_pace(filled.baseline).dwellings == 50


def test_the_pace_is_judged_by_the_years_up_to_the_chosen_base_year():
    assert "dwellings" not in checks(area_with("built", ten_years(100, LAST - 4), base_year=LAST - 4))


def test_totals_of_another_area_are_refused_though_they_share_no_year():
    with pytest.raises(InputError, match="same area"):
        area_with("totals", yearly("Population", dict.fromkeys(range(LAST - 25, LAST - 11), 90_000)))


def test_deaths_from_65_only_are_refused():
    with pytest.raises(InputError, match="lack the ages 0–64"):
        area_with("deaths", as_csv(FRAME.query("age >= 65")[[*KEYS, "deaths"]]))


def test_a_few_absent_ages_are_estimated_and_not_zero():
    deaths = FRAME[[*KEYS, "deaths"]]
    is_absent = deaths["age"].between(50, 64)
    tables = deaths, deaths[~is_absent], deaths.assign(deaths=deaths["deaths"].mask(is_absent, 0))
    areas = [area_with("deaths", as_csv(table)) for table in tables]
    whole, lacking, zero = (project(area.baseline, Scenario(until=LAST + 1)).series["deaths"][1] for area in areas)
    assert abs(lacking - whole) < 0.25 * (whole - zero)
    assert "lack the ages 50–64" in checks(areas[1])


def test_rows_without_events_may_be_left_out():
    deaths = FRAME[[*KEYS, "deaths"]]
    whole, sparse = (area_with("deaths", as_csv(table)) for table in (deaths, deaths.query("deaths > 0")))
    assert "lack the ages" not in checks(sparse)
    ends = [project(area.baseline).series["population"][-1] for area in (whole, sparse)]
    assert ends[1] == pytest.approx(ends[0])


def test_the_foreign_born_of_working_age_are_not_all_of_them():
    some = POPULATION.query("15 <= age <= 74")
    with pytest.raises(InputError, match=r"lack the ages 0–14, 75–100\+"):
        area_with("foreign_born", as_csv(some.assign(foreign_born=some["population"] // 8).drop(columns="population")))


def with_forecast():
    last = POPULATION[POPULATION["year"] == LAST]
    return pd.concat([POPULATION, *(last.assign(year=LAST + step) for step in (1, 2, 3))])


def test_a_year_that_has_not_ended_is_never_the_base_year():
    area = build_area([population_file(with_forecast())])
    assert area.baseline.base_year == LAST
    assert f"the figures for {LAST + 1}–{LAST + 3} are left out" in checks(area)


def test_a_forecast_is_left_out_though_its_years_have_ended():
    frame = with_forecast()
    marked = frame.assign(kind=frame["year"].map(lambda year: "Outcome" if year <= LAST - 2 else "Forecast"))
    area = build_area([population_file(marked)])
    assert area.baseline.base_year == LAST - 2 and "the forecast is left out" in checks(area)


def test_a_table_that_calls_itself_a_forecast_is_refused():
    with pytest.raises(InputError, match='is a forecast \\("Befolkningsprognos"\\)'):
        read_file("population", b"Befolkningsprognos\n" + as_csv(with_forecast()))


def test_only_years_that_have_ended_are_followed_up():
    baseline = build_area([population_file(POPULATION)], base_year=LAST - 1).baseline
    outcome = outcome_of_files(baseline, [population_file(with_forecast())])
    kept = with_outcome(baseline, outcome)
    for years in (follow_up(project(baseline), outcome), follow_up(project(kept))):
        assert [each.year for each in years] == [LAST]
    assert outcome_warnings(kept) == list(outcome.warnings)
    assert "has not ended" in outcome.warnings[0].en


@pytest.mark.parametrize(
    ("deaths", "fault"),
    [(FRAME.query("age >= 65"), "lack the ages 0–64"), (FRAME.assign(deaths=10 * FRAME["deaths"]), "another area")],
)
def test_an_outcomes_events_are_held_against_its_population(deaths, fault):
    baseline = build_area([population_file(POPULATION)], base_year=LAST - 2).baseline
    with pytest.raises(InputError, match=fault):
        outcome_of_files(
            baseline, [population_file(POPULATION), read_file("deaths", as_csv(deaths[[*KEYS, "deaths"]]))]
        )

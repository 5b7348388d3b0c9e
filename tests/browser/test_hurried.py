"""A planner in a hurry ends where a careful one does, however slow the network is."""

import pytest

from popproj.baselines.area.example import template
from tests import made_up_districts
from tests.browser.hands import Hands
from tests.made_up_area import as_csv, made_up_area

pytestmark = pytest.mark.slow
DELAYS = (0, 150, 700)
"""Milliseconds that are added to each request."""
LULEA = "baseline=lulea&until=2035"
SCRIPTS = {}


def script(link, **expected):
    """`expected` are parameters that the link must end with, where None means that it must not have one."""
    wanted = {key.replace("__", ".").replace("_", "-"): text for key, text in expected.items()}
    return lambda perform: SCRIPTS.setdefault(perform.__name__, (link, perform, wanted))


@script("until=2040", e0_shift="0.3", variant="high-migration", page="variants", variants_of="births", lang="sv")
def overview_and_alternatives(do):
    do.type("Fertility", "1.3")
    do.slide("Life expectancy", "ArrowRight", "ArrowRight", "ArrowRight")
    do.choose("Start from the alternative", "High migration")
    do.type("Net migration", "45000")
    do.follow("Alternatives")
    do.type("Fertility", "1.45")
    do.choose("Compare the alternatives on", "Births")
    do.follow("Svenska")


@script("page=age-groups&until=2040", from_age="7", to_age="15", old_age="70", cohort="2001", page="birth-country")
def age_groups_and_country_of_birth(do):
    do.choose("Age group", "Any ages")
    do.type("From age", "7\t15")
    do.choose("Sex", "Women")
    do.type("Working age from", "25\t70")
    do.type("Year of birth", "2001")
    do.follow("Country of birth")
    do.type("Net migration", "0\n")


@script(
    "page=map&until=2040",
    baseline="place-1281-2025",
    page="map",
    sweden__tfr_shift=None,
    sweden__e0_shift="0.2",
    places="12",
    colour="ages",
    ages="range",
    to_age="15",
)
def map_and_table(do):
    do.type("Fertility", "1.3")
    do.choose("Colour by", "Change in an age group")
    do.choose("^Age group", "Any ages")
    do.type("From age", "6\t15")
    do.choose("Places to show", "Skåne")
    do.search("Search the table", "lund")
    do.click_row("Lund", twice=True)
    do.press("Drop the scenario")
    do.follow("Map")
    do.slide("Life expectancy", "ArrowRight", "ArrowRight")


@script("page=map&places=counties&until=2040", baseline="place-23-2025", page="map", sweden__variant="low-migration")
def map_and_back(do):
    do.choose("Start from the alternative", "Low migration")
    do.type("Fertility", "1.3")
    do.click_place("23")
    do.follow("Back to the map")


@script("page=compare&until=2040", s1__name="Fewer", s2__name="Long", s3__baseline=None, reference="2", name="Fewer")
def compare(do):
    do.type("Fertility", "1.3")
    do.type("Name for the scenario", "Few")
    do.press("Keep it")
    do.press("Reset everything")
    do.choose("Add an alternative", "Low migration")
    do.type("Life expectancy", "88")
    do.type("Name for the scenario", "Long\n")
    do.type("Name of scenario 1", "Fewer")
    do.press("Remove: Low migration", twice=True)
    do.choose("Measure differences from", "Long")
    do.press("Open: Few")


@script(
    f"{LULEA}&page=plan&services=A,,1,0.5;A,,2,0.9;B,,6-15,1;C,,80%2B,0.1",
    services="Play,,1,0.5,185000,3300,3400;Play,,2,0.85;B,,6-15,1;Club,,10-12,0.4",
    ahead="5",
)
def services(do):
    do.type_cells(0, "cost_per_user", "185000\t3300\t3400\n")
    do.type_cells(1, "use_rate", "85\n")
    do.type_cells(0, "service", "Play\n")
    do.type_cells(4, "service", "Club\t\t10-12\t40")
    do.click_cell(3, "remove", twice=True)
    do.choose("Look ahead", "5 years")


@script(
    f"{LULEA}&page=building",
    dwellings="2026:450,2027:600,2028:1250",
    past_pace="380",
    title="Plan 2035",
    name="Main plan",
    near_year="2028",
    last_year="2030",
)
def building_and_report(do):
    do.type_cells(0, "dwellings", "450\t\t600\t\t1250")
    do.type("Newcomers per", "1.1")
    do.type("Past pace", "380")
    do.choose("Share of the plan", "80%")
    do.follow("Report")
    do.type("Your title", "Plan 2035")
    do.choose("Last year", "2030")
    do.type("The scenario's name", "Main plan")
    do.choose("Near year", "2028")


@script(f"{LULEA}&page=budget", groups="0,1-5,85+", ahead="5", migration_shift=None)
def budget(do):
    do.type("The budget's age groups", "0; 1–5; 85-\n")
    do.choose("Look ahead", "5 years")


@script(
    f"{LULEA}&page=plan&services=A,,1,0.5;A,,2,0.9;B,,6-15,1;C,,80%2B,0.1",
    services="Play,,1,0.009,,3300;Play,,2,0.12;B,,6-15,1,146900,8400",
    page="building",
)
def pasted_services(do):
    do.paste(0, "service", "Verksamhet\tPlatser\tKostnad (tkr)\nB\t8500\t146,9\nA\t3300\t\n")
    do.type_cells(2, "capacity", "8400\n")
    do.type_cells(0, "service", "Play\n")
    do.click_cell(3, "remove")
    do.paste(0, "use_rate", "0,9\n12\n")
    do.follow("Building programme")


@script(f"{LULEA}&page=building&dwellings=2033:900", dwellings="2026:300,2027:75,2028:450", past_pace="380")
def pasted_projects(do):
    do.paste(0, "year", "Projekt\tAntal\tÅr\nKajen\t100\t2026\nÄngen\t450\t2028\nTorget\t200\t2026\n")
    do.type_cells(1, "dwellings", "75\n")
    do.type("Past pace", "380")


@script(f"{LULEA}&page=building&dwellings=2033:900", dwellings="2026:300,2027:75,2033:900", neutral_pace="growth")
def stored_programme(do):
    do.type_cells(0, "dwellings", "300\n")
    do.press("Set it against what growth calls for")
    do.type_cells(1, "dwellings", "75\n")


@script(
    "page=assumptions&until=2050", tfr=None, tfr_shift="0.01", net_migration="2026:450,2030:12000", e0_men="2030:84"
)
def pasted_levels(do):
    do.paste(0, "year", "\t2026\t2030\nNet migration\t450\t12000\nTFR\t1.5\t1.6\n")
    do.type_cells(1, "e0_men", "84\n")
    do.slide("Fertility", "ArrowRight")


@script("page=assumptions&until=2050", tfr=None, tfr_shift="0.01", net_migration="2026:450,2030:12000", phase_in="5")
def levels(do):
    do.press("Replacement fertility")
    do.type_cells(0, "tfr", "1.5\t85\t82\t450\t\t1.6\t86\t83\t12000")
    do.slide("Fertility", "ArrowRight")
    do.type_cells(1, "e0_men", "84")
    do.type("Years to phase in", "5")
    do.type("Goal", "11000000\t2045\n")


@script(
    "page=migration&until=2035&events=2027:5:6:Old",
    immigration="2026:50%",
    emigration="2026:60000,2027:90%",
    events="2028-2029:1000:students:Campus;2030:-140:0-15:Children",
    moves_years="3",
)
def flows_and_events(do):
    do.type_cells(0, "immigration", "50%\t70000\n")
    do.paste(0, "emigration", "60000\n90%\n")
    do.type_cells(1, "name", "Campus\t2028-29\t1000\tstu\n", grid=1)
    do.paste(2, "name", "Name\tYear\tAges\tNet\nChildren\t2030\t0-15\t-150\n", grid=1)
    do.type_cells(2, "net", "-140\n", grid=1)
    do.click_cell(0, "remove", twice=True, grid=1)
    do.choose("Years to compare", "3 years")


@script("page=migration&until=2035&emigration=90%25&events=2027:5", emigration=None, events=None, immigration="2026:0")
def cleared_flows_and_events(do):
    do.press("Clear the events")
    do.press("Clear the flows")
    do.type_cells(0, "immigration", "0\n")


@script("page=advanced&until=2040", a__first_births="85", a__third_births="20", a__fourth_births="5.5")
def models(do):
    do.type("At least one child", "85\t65\t20\t5.5")
    do.choose("Model", "Lee-Carter")
    do.type_cells(0, "pace-women", "2.5\t2.25\n")


@script("page=uncertainty&until=2035", above="100000", chance_of="births", page="accuracy", checks_of="scb1986")
def uncertainty_and_track_record(do):
    do.type("Chance of exceeding", "11000000")
    do.choose("Measure", "Births")
    do.type("Chance of exceeding", "100,000")
    do.follow("Track record")
    do.choose("Hold the figures against", "publications")
    do.choose("^Round$", "1986")


@script("baseline=scb2012&page=follow-up&until=2030", baseline="scb2016", outcome_year="2020")
def follow_up(do):
    do.type("Fertility", "1.7")
    do.press("SCB 2016")
    do.type("Life expectancy", "85")
    do.choose("Outcome in", "2020")


@script(f"{LULEA}&page=forecast", s1__baseline="lulea", page="follow-up", forecast_from=None)
def existing_forecast(do):
    forecast = b"Year;Forecast\n2025;80100\n2026;80600\n2030;82000\n"
    do.upload("Add a file", {"wrong.csv": b"Year;Forecast\n2030;9000\n", "forecast.csv": forecast})
    do.press("Remove", twice=True)
    do.type("Last year that was known", "2023")
    do.press("Use the forecast")
    do.user.page.get_by_text("Luleå, forecast 2024–2030").first.wait_for()
    do.follow("Plan")
    do.follow("Follow-up")


@script(
    "baseline=place-2281-2025&page=districts&until=2045",
    district="2",
    district_ages="6-15",
    district_change="percent",
    districts_ahead="15",
    school_areas="North school,Town centre%2C Campus%2C Garden suburb,6-12,3000;Quay,5,6-15,400",
    e0_shift="0.2",
)
def example_districts(do):
    do.press("Try a made-up example", twice=True)
    do.choose("^Age group", "Age 6–15")
    do.choose("Look ahead", "15 years")
    do.choose("Change in", "Per cent")
    do.click_row("Harbour")
    do.choose("One district", "Campus")
    do.type_cells(0, "ages", "6-12\t3000\n")
    do.paste(1, "name", "Quay\t5\t6-15\t400\n")
    do.slide("Life expectancy", "ArrowRight", "ArrowRight")


@script("baseline=place-2281-2025&page=districts&until=2040", dwellings="2027:80", district_files=None, district="20")
def own_districts(do):
    people, totals = made_up_districts.population(), made_up_districts.totals(Campus=500)
    do.upload("Add their population", {"people.csv": made_up_districts.as_file(people)})
    do.upload("Add…", {"totals.csv": made_up_districts.as_file(totals)})
    do.type("Fertility", "1.3")
    do.unfold("Paste a building plan")
    do.type("Projects with", "Delområde;År;Bostäder\n20;2027;80")
    do.press("Use this plan", twice=True)
    do.user.page.get_by_text("Pasted text").wait_for()
    do.press("Done")
    do.click_row("Campus")


@script("page=own-area", page=None, base_year=None, area_years=None)
def own_files(do):
    people = made_up_area()[["year", "sex", "age", "population"]]
    do.upload("Add a file", {"wrong.csv": template(filled=True), "people.csv": as_csv(people)})
    do.press("Remove", twice=True)
    do.type("Name of the area", "Skissvik")
    do.type("Base year", str(people["year"].max() - 1))
    do.type("Years that the rates", "2019-2023")
    do.press("Build the projection")
    do.user.page.get_by_text(f"Skissvik {people['year'].max() - 1} (your file)").first.wait_for()


@pytest.mark.parametrize("name", SCRIPTS)
def test_hurry_changes_nothing(visit, name):
    link, perform, wanted = SCRIPTS[name]
    user = visit(link)
    perform(Hands(user, careful=True))
    careful = user.everything()
    assert {key: user.link.get(key) for key in wanted} == wanted
    for delay in DELAYS:
        user.forget().open(link)
        with user.delayed(delay):
            perform(Hands(user, careful=False))
            assert user.everything() == careful, f"with {delay} ms added"

import io
from dataclasses import replace
from datetime import date
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import parse_qsl

import numpy as np
import openpyxl
import orjson
import pandas as pd
import pytest

from popproj import InputError, Scenario, load_baseline, project, simulate
from popproj.charts.scene import Scene
from popproj.planning.service_findings import cost_finding, kronor, service_finding
from popproj.planning.services import cost_by_age, services_of
from popproj.planning.services_file import read_services
from popproj.reports.plan_tables import services_table
from popproj.scenarios.link import link_to, scenario_from
from popproj.scenarios.service_table import Row, check_rows, sources_of, starting_table
from popproj.scenarios.stored import read_scenarios, write_scenarios
from tests.toy import toy_baseline

FROZEN = Path(__file__).parents[1] / "frozen"
EVEN = toy_baseline(years=4, population=np.full((2, 2, 106), 25.0))
"""A hundred persons of each age, half of them women."""
CARE = [("Care", "women", "80+", "10 %", 1000, 150), ("care", "men", "80-89", 0.2)]


def first_year(rows):
    return project(EVEN, Scenario(services=rows)).services().iloc[0].to_dict()


def test_users_are_people_times_rates_and_cost_is_users_times_cost():
    users = 26 * 50 * 0.1 + 10 * 50 * 0.2
    expected = {"users": users, "cost": 1000 * users, "capacity": 150, "shortfall": users - 150}
    assert first_year(CARE) == pytest.approx({"year": 2025, "service": "Care", **expected})
    result = project(EVEN, Scenario(services=[("School", "", "6-15", 1)]))
    by_year = result.detail().query("6 <= age <= 15").groupby("year")["population"].sum()
    np.testing.assert_allclose(result.services()["users"], by_year)
    assert result.services()[["cost", "capacity", "shortfall"]].isna().all(axis=None)


def test_todays_users_scale_the_rates_and_the_cost():
    rows = [("Care", "", "70", 0.1, 10, None, 60), ("Care", "", "71", 0.3, 20)]
    assert (first_year(rows)["users"], first_year(rows)["cost"]) == pytest.approx((60, 15 * 10 + 45 * 20))
    too_many = Scenario(services=[("Care", "", "70", 0.1, 10, None, 600)])
    assert "only 100 inhabitants" in services_of(EVEN, too_many.services)[0].warning.en


def test_cost_is_split_at_the_ages_20_and_65():
    parts = cost_by_age(services_of(EVEN, Scenario(services=[("All", "", "18-67", 1, 1)]).services))
    assert [part.count(EVEN.population) for part in parts] == [200, 4500, 300]


def test_the_starting_rates_give_the_national_levels_that_they_were_derived_from():
    sweden = load_baseline("scb2026")
    users = {service.name: service.users for service in services_of(sweden, None)}

    def share(name, age):
        return users[name].aged(age).count(sweden.population) / sweden.population[..., age:].sum()

    assert share("home_care", 80) + share("special_housing", 80) == pytest.approx(0.255, abs=0.001)
    assert share("special_housing", 65) == pytest.approx(0.0382, abs=0.0005)


def test_a_value_that_is_replaced_loses_its_source():
    table = [row._replace(use_rate=0.4) if row.ages == "1" else row for row in starting_table()]
    assert [source.input.en for source in sources_of("preschool", table)] == ["Cost per user"]
    assert len(sources_of("home_care", table)) == 2


@pytest.mark.parametrize(
    ("cells", "column", "cause"),
    [
        ({"use_rate": "140 %"}, "use_rate", "0 to 100 %"),
        ({"use_rate": ""}, "use_rate", "Give a use rate"),
        ({"ages": "5-7"}, "ages", "overlap 1-5"),
        ({"ages": "5", "sex": "kvinnor"}, "ages", "overlap 1-5"),
        ({"ages": "9-7"}, "ages", "6-15"),
        ({"ages": "2026-05-01"}, "ages", "is a date"),
        ({"sex": "x"}, "sex", "not a sex"),
        ({"cost_per_user": "-1"}, "cost_per_user", "from 0"),
        ({"capacity": "70"}, "capacity", "another number"),
    ],
)
def test_a_wrong_cell_is_named_and_the_other_rows_are_kept(cells, column, cause):
    good = {"service": "A", "ages": "1-5", "use_rate": "1", "capacity": "50"}
    rows, faults = check_rows([good, {}, good | {"ages": "6"} | cells, good | {"service": "B"}])
    assert [row.service for row in rows] == ["A", "B"] and list(faults) == [(2, column)]
    assert cause in faults[2, column].en


def finding(users, capacity, spread=None):
    """Of a service whose users are given, with twenty paths spread evenly around them."""
    users = np.array(users, float)
    cells = np.zeros((len(users), 1, 2, 2))
    cells[:, 0, 0, 0] = users
    result = SimpleNamespace(years=range(2025, 2025 + len(users)), projection=SimpleNamespace(population=cells))
    paths = (
        SimpleNamespace(
            paths=lambda _: users[:, None] + np.arange(len(users))[:, None] * np.linspace(-spread, spread, 20)
        )
        if spread
        else None
    )
    service = services_of(EVEN, (Row("A", "", "0", 1, None, capacity),))[0]
    return str(service_finding(service, result, "en", paths))


@pytest.mark.parametrize(
    ("users", "capacity", "spread", "said"),
    [
        (
            [90, 100, 110, 130, 120],
            100,
            0,
            "from 2027. Today the surplus is 10. The shortage is largest in 2028, at 30.",
        ),
        ([90, 110], 100, 20, "The chance of a shortage in 2026 is about 75%."),
        ([90, 70, 110], 100, 0, "from 2027. Empty places peak in 2026, at 30. The shortage is largest in 2027"),
        ([110, 120, 105], 100, 0, "already short. Today the shortage is 10. The shortage is largest in 2026, at 20."),
        (
            [110, 105, 95, 60],
            100,
            0,
            "but suffice from 2027. Today the shortage is 10. The shortage ends in 2027. Empty places peak in 2028",
        ),
        ([95, 90], 100, 20, "suffice to 2026. Empty places peak in 2026, at 10."),
        ([95, 90], 100, 20, "in 2026 is about 75%. That of a shortage is about 25%."),
        ([95, 90, 80], 100, 20, "in 2027 is about 75%. That of a shortage in some year of 2026–2027 is about 25%."),
        (
            [3400, 3200, 3250, 3450],
            3300,
            0,
            "A: places are short today, and again from 2028. Today the shortage is 100. "
            "The shortage ends in 2026 and returns in 2028. Empty places peak in 2026, at 100. "
            "The shortage is largest in 2028, at 150.",
        ),
        ([110, 100], 100, 0, "A: places are short today, but suffice from 2026. Today the shortage is 10."),
        ([100, 100], 100, 0, "A: the places just suffice."),
        ([0, 40], None, 0, "A: the need grows from none to 40 by 2026."),
        ([40, 0], None, 0, "A: no users in 2026."),
        (
            [100, 70, 80],
            None,
            0,
            "falls 20% by 2027. There are 100 users in 2025 and 80 in 2027. They are fewest in 2026",
        ),
    ],
)
def test_the_finding_gives_the_year_how_many_and_the_chance(users, capacity, spread, said):
    assert said in finding(users, capacity, spread)


def test_a_service_has_paths_around_its_users():
    service = services_of(EVEN, Scenario(services=CARE).services)[0]
    lower, _, _, _, upper = simulate(EVEN, paths=50, groups=[service.users]).bands(service.users)
    users = service.users.count(project(EVEN).projection.population)
    assert lower[0] == pytest.approx(230) and (lower < users)[1:].all() and (users < upper)[1:].all()


def test_the_cost_finding_gives_the_olds_share():
    services = services_of(EVEN, Scenario(services=[("A", "", "1", 1, 3e6), ("B", "", "70", 1, 1e6)]).services)
    result = project(EVEN)
    cells = np.array([EVEN.population] * 5)
    cells[-1, ..., 70] *= 3
    found = cost_finding(services, replace(result, projection=replace(result.projection, population=cells)), "en")
    assert "50% of the cost in 2029, against 25%" in found.headline and "SEK 400 million in 2025" in found.detail
    assert kronor(4.123e9, "sv") == "4,12 miljarder kr"


def test_a_plan_of_scenario_file_2_and_its_link_open_whole():
    stored, link = (FROZEN / "scenarios-v2.json").read_bytes(), (FROZEN / "link-v1-plan.txt").read_text().strip()
    (scenario,) = read_scenarios(stored)
    assert scenario.services[0] == Row("Vård, 100%; <b>&", "women", "80+", 0.115, 1122432.5, 520, 500)
    assert (scenario.dwellings, scenario.share_built) == (((2027, 300), (2030, 500)), 0.8)
    assert orjson.loads(write_scenarios([scenario])) == orjson.loads(stored)
    notices = []
    assert scenario_from(dict(parse_qsl(link)), "lulea", load_baseline("lulea"), notices) == scenario and not notices
    assert link_to(scenario) == f"?{link}"


def test_a_link_keeps_the_rows_that_are_right():
    notices = []
    scenario = scenario_from({"services": "A,,1,1.4;B,,2,0.5"}, "toy", EVEN, notices)
    assert scenario.services == (Row("B", "", "2", 0.5),) and "Row 1, Use rate" in notices[0].en


def test_another_area_gets_the_rates_but_not_the_places_users_or_dwellings():
    scenario = Scenario(services=[("A", "", "1", 0.5, 9, 70, 60)], dwellings=5, houses=1, past_pace=3, tfr_shift=0.1)
    assert scenario.for_another_area() == Scenario(services=[("A", "", "1", 0.5, 9)], tfr_shift=0.1)


def test_a_file_is_read_as_swedish_excel_saves_it():
    text = "Plan 2026\r\n\r\nVerksamhet;Kön;Ålder;Nyttjandegrad;Kostnad per brukare\r\n"
    text += "Förskola;;1;50,5 %;199 200 kr\r\n;;05-feb;0,9;\r\nSkola;;jun-15;1;\r\n"
    expected = Row("Förskola", "", "1", 0.505, 199200), Row("Förskola", "", "2-5", 0.9), Row("Skola", "", "6-15", 1)
    assert read_services(text.encode("cp1252")) == expected
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in (("service", "ages", "use_rate"), ("Skola", date(2026, 6, 15), 1)):
        book.active.append(row)
    book.save(content)
    assert read_services(content.getvalue()) == expected[2:]
    with pytest.raises(InputError, match=r"Row 3, use_rate: .* Row 4, ages: "):
        read_services(b"service,ages,use_rate\nA,1-5,1\nB,1,140%\nA,5,1\n")


def test_the_command_writes_the_table_with_names_as_text(cli, tmp_path):
    (path := tmp_path / "services.csv").write_text("service,sex,ages,use_rate,cost_per_user,capacity\n=1+1,,0+,1,2,\n")
    code, output, said = cli("run", "lulea", "--table", "services", "--services", path, "--until", 2026)
    table, people = pd.read_csv(io.StringIO(output)), round(load_baseline("lulea").population.sum())
    assert code == 0 and list(table) == ["year", "service", "users", "cost", "capacity", "shortfall"]
    assert table.iloc[0, :4].tolist() == [2025, "'=1+1", people, 2 * people] and "users in 2026" in said


def test_a_part_of_a_service_keeps_its_sex():
    care = services_of(EVEN, Scenario(services=CARE).services)[0]
    assert care.users.aged(85, 94).count(EVEN.population) == pytest.approx(10 * 50 * 0.1 + 5 * 50 * 0.2)


def test_users_that_no_rate_can_give_are_warned_of():
    reachable, not_so = (Scenario(services=[("Care", "", "70", rate, 10, None, 60)]).services for rate in (0.1, 0))
    assert services_of(EVEN, reachable)[0].warning is None
    assert "60 users today, but only 0 inhabitants" in services_of(EVEN, not_so)[0].warning.en


def test_a_fault_names_its_row():
    with pytest.raises(InputError, match=r"(?i)row 2\b"):
        Scenario(services=[("A", "", "1", 1), ("B", "", "1", "140 %")])


def test_without_places_the_finding_gives_the_chance_of_growth():
    """The paths end 10 above the start, give or take 20, and 15 of the 20 are above it."""
    told = finding([100, 110], None, 20)
    assert "the need grows 10% by 2026" in told and "more users in 2026 than in 2025 is about 75%." in told


def test_the_table_of_services_gives_the_difference_from_the_main_projection():
    school = [{"service": "School", "ages": "6-15", "use_rate": 1}]
    main, fewer = (project("Sundsvall", Scenario(until=2040, services=school, tfr_shift=shift)) for shift in (0, -0.3))
    table = services_table(Scene(fewer, main))
    pupils = [each.projection.population[-1, ..., 6:16].sum() for each in (fewer, main)]
    assert table.header[4] == "Against Main" and table.rows[0][4].values == pytest.approx(pupils[0] - pupils[1])
    assert len(services_table(Scene(main, main)).header) == 4

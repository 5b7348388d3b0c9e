import json

import numpy as np
import pytest

from popproj.errors import InputError
from popproj.intake.formats.jsonstat import categories
from popproj.intake.scb_api.client import Client
from popproj.intake.scb_api.projection_tables import national_projection, regional_projection
from popproj.intake.scb_api.table_metadata import Table
from tests.scb_server import Reply, ServedTable, problem, scb  # noqa: F401
from tests.scb_tables import area, nation, national_tables, regional_table, register_table

# ruff: noqa: F811


def national(server):
    server.clock.sleep(1)
    with Client(server.url) as client:
        return national_projection(client)


def regional(server, region="0998"):
    server.clock.sleep(1)
    with Client(server.url) as client:
        return regional_projection(client, region)


@pytest.mark.parametrize("english", [False, True])
def test_codes_are_found_by_their_labels_and_totals_left_out(scb, english):
    scb.config["languages"] = [{"id": "en" if english else "sv"}]
    scb.tables = national_tables(english=english) | {"TAB698": regional_table(years=3, english=english)}
    published = national(scb)
    assert list(published.groups) == ["300", "310", "320", "330", "340"]
    assert (published.base_year, published.base) == (2025, None)
    np.testing.assert_equal(published.cells, nation().cells)
    np.testing.assert_equal(published.births, nation().births)

    published, made = regional(scb), area(40_000, 3).cells
    assert len(published.cells) == 6
    for name, cells in published.cells.items():
        np.testing.assert_allclose(cells, made[name], atol=1e-4)
    np.testing.assert_allclose(published.newborns, made["births"][:, 0, :, 0], atol=1e-4)


def test_a_first_year_without_flows_is_the_base(scb):
    scb.tables = national_tables(with_base=True)
    published = national(scb)
    assert published.base_year == 2025
    np.testing.assert_equal(published.base, nation().base)


@pytest.mark.parametrize("usual", ["gone", "discontinued", "something else"])
def test_the_newest_projection_is_searched_for_when_the_usual_tables_fail(scb, usual):
    scb.largest_page = 2
    scb.tables = national_tables(first=2027, ids=("TAB1", "TAB2")) | {"TAB3": regional_table(years=9)}
    scb.tables |= national_tables(first=2029, ids=("TAB8", "TAB9"))
    if usual == "discontinued":
        scb.tables |= national_tables()
        scb.tables["TAB5958"].discontinued = True
    if usual == "something else":
        scb.tables["TAB5958"] = register_table()
    published = national(scb)
    assert [table.id for table in published.tables] == ["TAB8", "TAB9"]
    assert published.base_year == 2028
    assert "so TAB8, which begins in 2029, is used" in published.warnings[0].en


def test_one_passing_404_brings_neither_an_older_round_nor_a_lost_history(scb):
    scb.tables = national_tables() | national_tables(first=2024, ids=("TAB5337", "TAB5270"))
    scb.fail_with(problem(404, "Non-existent table"), at="TAB5958/metadata")
    published = national(scb)
    assert ([table.id for table in published.tables], published.warnings) == (["TAB5958", "TAB5959"], [])
    scb.tables = {"TAB698": regional_table(years=3), "TAB638": register_table()}
    scb.fail_with(problem(404, "Non-existent table"), at="TAB638/metadata")
    assert list(regional(scb).observed) == list(range(2015, 2024))


@pytest.mark.parametrize("fault", ["out of order", "TAB5958 is discontinued", "TAB5958 lacks emigrants"])
def test_an_older_round_never_stands_in_for_a_table_that_is_there(scb, fault):
    scb.tables = national_tables() | national_tables(nation(years=12), first=2024, ids=("TAB5337", "TAB5270"))
    if "order" in fault:
        scb.fail_with(*[problem(404, "Non-existent table")] * 100, at="TAB5958/metadata")
    elif "discontinued" in fault:
        scb.tables["TAB5958"].discontinued = True
    else:
        scb.tables["TAB5958"].variables["ContentsCode"][1]["00009X00"] = "Avresta"
    with pytest.raises(InputError, match=fault):
        national(scb)


def test_a_total_among_the_birth_groups_is_left_out(scb):
    scb.tables = national_tables(with_total=True)
    np.testing.assert_equal(national(scb).cells, nation().cells)


def test_all_tables_are_listed_when_the_search_misses(scb):
    scb.tables = {"TAB7": regional_table(years=9)}
    scb.tables["TAB7"].title = "Översikt"
    assert regional(scb).tables[0].id == "TAB7"


def test_births_from_another_projection_are_not_used(scb):
    scb.tables = national_tables() | national_tables(nation(years=12), first=2024, ids=("TAB1", "TAB5959"))
    with pytest.raises(InputError, match="TAB5959 lacks the years 2026–2033"):
        national(scb)


def test_a_label_that_is_not_understood_is_shown(scb):
    scb.tables = national_tables()
    scb.tables["TAB5958"].variables["ContentsCode"][1]["00009X00"] = "Avresta"
    with pytest.raises(InputError, match=r'TAB5958 lacks emigrants \(it has .*"Avresta"'):
        national(scb)


def test_a_label_outranks_a_code_that_once_meant_something_else(scb):
    scb.tables = national_tables()
    variables = scb.tables["TAB5958"].variables
    codes = ("000005MR", "000005MQ", "000004LE", "000004LG", "000004LK")
    variables["ContentsCode"] = ("tabellinnehåll", dict(zip(codes, variables["ContentsCode"][1].values(), strict=True)))
    np.testing.assert_equal(national(scb).cells, nation().cells)


def test_groups_that_overlap_are_refused(scb):
    scb.tables = national_tables(with_total=True)
    scb.tables["TAB5958"].cells[3] += scb.tables["TAB5958"].cells[4]
    with pytest.raises(InputError, match="overlap"):
        national(scb)


@pytest.mark.parametrize("value", [np.nan, -1, 1e12])
def test_an_unusable_figure_is_placed(scb, value):
    scb.tables = national_tables()
    scb.tables["TAB5958"].cells[2, 1, 80, 1, 3] = value
    with pytest.raises(InputError, match="deaths at age 80 in 2029"):
        national(scb)


def test_births_that_are_blank_above_age_0_are_zero(scb):
    scb.tables = {"TAB698": regional_table(years=3)}
    scb.tables["TAB698"].cells[:, :, 1:, 1] = np.nan
    assert regional(scb).newborns.min() > 100


@pytest.mark.parametrize(("asked", "code"), [("999", "0999"), ("småby", "0999"), ("9", "09"), ("Påhittade län", "09")])
def test_a_region_is_found_by_code_or_name(scb, asked, code):
    scb.tables = {"TAB698": regional_table(years=3)}
    assert regional(scb, asked).region.code == code


def test_an_unknown_region_gets_a_suggestion(scb):
    scb.tables = {"TAB698": regional_table(years=3)}
    with pytest.raises(InputError, match=r'no region "Smoby"\. Did you mean "0999 Småby"'):
        regional(scb, "Smoby")
    assert not scb.statuses("/data")


def test_the_register_is_summed_over_marital_status_and_can_be_done_without(scb):
    scb.tables = {"TAB698": regional_table(years=3), "TAB638": register_table()}
    observed = regional(scb).observed
    assert list(observed) == list(range(2015, 2024))
    np.testing.assert_allclose(observed[2023].population, area(40_000).base)
    scb.fail_with(*[problem(400, "No")] * 2, at="TAB638/data")
    published = regional(scb)
    assert (published.observed, published.incomplete) == ({}, True)
    assert "earlier years are missing" in published.warnings[0].en and "was refused" in published.warnings[0].en


@pytest.fixture
def recorded(real_files):
    return lambda name: (real_files / "api" / f"{name}.json").read_bytes()


def test_recorded_config_and_search(scb, recorded):
    scb.interfere = lambda path: Reply(recorded({"/config": "config", "/tables": "search"}[path]))
    with Client(scb.url) as client:
        for _ in range(3):
            found = list(client.search("befolkning"))
    assert (len(found), found[0].id, found[0].last_period) == (10, "TAB4552", "2024")
    assert [when for when, _, _ in scb.log] == [0, 0, 0, 1]


def test_recorded_first_page_leads_on_to_the_second(scb, recorded):
    scb.fail_with(Reply(recorded("tables")), Reply(recorded("search")), at="/tables")
    with Client(scb.url) as client:
        assert len(list(client.search())) == 30


def test_recorded_metadata_with_bands_and_totals_among_the_ages(recorded):
    table = Table.of("TAB6471", json.loads(recorded("TAB6471_metadata")))
    assert list(table.ages().values()) == [*map(str, range(100)), "100+"]
    assert (table.sexes(), table.measures()) == (["2", "1"], {"population": "000007SF"})
    assert (len(table.regions()), table.years(), table.updated) == (312, {}, "2026-06-08")


def test_recorded_data(scb, recorded):
    dataset = json.loads(recorded("TAB6471_data"))
    scb.fail_with(Reply(recorded("TAB6471_data")))
    with Client(scb.url) as client:
        cells = client.data("TAB6471", {name: list(categories(dataset, name)) for name in reversed(dataset["id"])})
    assert cells.T.ravel().tolist() == dataset["value"]


@pytest.mark.parametrize(("name", "ages"), [("Dodstal", range(106)), ("FruktTot", range(15, 50))])
def test_recorded_labels_of_the_2026_projection(recorded, name, ages):
    old = json.loads(recorded(f"v1_BefProg{name}Nb_metadata"))
    variables = {v["code"]: (v["text"], dict(zip(v["values"], v["valueTexts"], strict=True))) for v in old["variables"]}
    table = Table.of("T", ServedTable(old["title"], variables, None).dataset())
    assert list(table.groups()) == ["300", "310", "320", "330", "340"]
    assert (list(table.ages()), list(table.years())) == (list(ages), list(range(2026, 2121)))
    assert list(table.measures()) == ["death_rate" if name == "Dodstal" else "fertility_rate"]

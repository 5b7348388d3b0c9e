"""The Districts page without a browser: its files, its link and what leaves it."""

import io
from pathlib import Path
from urllib.parse import parse_qsl

import docx
import numpy as np
import orjson
import pandas as pd
import pytest

from popproj import Scenario, project
from popproj.baselines.districts.figures import read_districts
from popproj.baselines.file import write_baseline
from popproj.web import own_districts
from tests.charts.reading import text_of
from tests.made_up_districts import TOWN, as_file, boundaries, in_two_scenarios, plan, population, totals
from tests.web.asking import CALLBACK, Tab, client

PAGE = "baseline=place-2281-2025&page=districts"
FROZEN = Path(__file__).parents[1] / "frozen"
PLAN = as_file(plan(("20", 2027, 100, "flerbostadshus"), ("Nya kajen", 2029, 40, "småhus")))
HEADINGS = ["name", "districts", "ages", "places"]


def with_files(link=PAGE, **files):
    tab = Tab(link).upload("add-district-population", as_file(population()))
    for subject, content in files.items():
        tab.upload(f"add-district-{subject}", content)
    return tab


def said(tab):
    return text_of(tab.layout)


def ranking(tab):
    """Each district's base year, shown year and change, by name."""
    figure = tab.exhibits("figure")["ranking"]
    rows = figure["data"][0]["customdata"]
    return {name: row[1:] for name, row in zip(figure["layout"]["meta"]["names"], rows, strict=True)}


def exported(tab, exhibit, kind="csv"):
    return tab.send("export", "data", {"exhibit": exhibit, "kind": kind}).download


def sheets(tab):
    return pd.read_excel(io.BytesIO(tab.press("save-workbook").download), sheet_name=None, engine="openpyxl")


def test_sweden_is_told_to_pick_a_municipality_and_a_municipality_is_offered_a_start():
    assert "Choose one at the top" in said(Tab("page=districts&districts=example-en"))
    assert "Try a made-up example" in said(Tab(PAGE)) and "RegSO" not in said(Tab(PAGE))


def test_the_page_opens_ten_years_ahead_and_sums_to_the_municipality_under_a_slider():
    tab = with_files(f"{PAGE}&year=2060")
    assert tab.props["year"]["max"] == tab.props["year"]["value"] == 2035
    for shift in (0, 500):
        shown = np.array(list(ranking(tab.edit("migration-shift", str(shift))).values()))
        whole = project(TOWN, Scenario(migration_shift=shift)).series["population"]
        assert shown[:, :2].sum(axis=0).tolist() == [round(whole[0]), round(whole[10])]
    assert tab.edit("districts-ahead", "25").props["year"]["max"] == 2050


def test_the_classes_hold_still_under_a_slider():
    tab = with_files()
    legend = tab.exhibits("text")["ranking"][2]
    assert tab.edit("migration-shift", "2000").exhibits("text")["ranking"][2] == legend


def test_the_districts_work_under_the_users_own_baseline():
    tab = Tab("page=own-area").upload("open-baseline", write_baseline(TOWN)).edit("page", "districts")
    tab.upload("add-district-population", as_file(population()))
    assert "~" in tab.link["baseline"] and list(ranking(tab)) == ["Centrum", "Campus", "Villastaden", "Landet"]
    place = tab.props['{"setting":"place"}']["options"]
    assert sum("(your file)" in option["label"] for option in place) == 1


def test_each_file_is_added_and_removed_and_boundaries_come_only_with_the_layout():
    tab = with_files(totals=as_file(totals(Campus=500)), boundaries=boundaries())
    assert "2015–2025, 4 of 4 districts" in said(tab) and "3 of 4 districts" in said(tab)
    assert "These have no boundary" in said(tab)
    (outlines,) = tab.props["opened"]["data"]["outlines"].values()
    assert [each["id"] for each in outlines["features"]] == ["10", "20", "30"]
    reply = client().post(CALLBACK, json=tab.request(tab.store, "data", tab.visit()))
    assert "choropleth" in reply.text and "coordinates" not in reply.text
    assert exported(tab, "ranking", "png").startswith(b"\x89PNG")
    with_trend = ranking(tab)["Campus"][1]
    tab.press("remove-district-totals").press("remove-district-boundaries")
    assert ranking(tab) == ranking(with_files()) and ranking(tab)["Campus"][1] < with_trend
    assert "mapless" in str(tab.layout)


def test_a_refused_file_changes_nothing_and_a_question_can_be_answered():
    tab = with_files()
    before = tab.link
    tab.upload("add-district-population", as_file(population()[:2]))
    assert tab.link == before and "The districts add up to" in said(tab)
    tab = Tab(PAGE).upload("add-district-population", as_file(in_two_scenarios()))
    assert "districts" not in tab.link
    assert ranking(tab.send("district-answer", "value", "Low")) == ranking(with_files())


def test_another_towns_boundaries_are_refused_though_one_name_recurs():
    others = [f"Trakt {letter}" for letter in "ABCDEFG"]
    people = pd.concat([population(), population().loc[[0] * 4].assign(Delområde=others[:4])])
    people.iloc[4:, 2:] = 0
    shape = orjson.loads(boundaries())["features"][0]
    features = [shape, *(shape | {"properties": {"name": f"Annan {name}"}} for name in others)]
    tab = Tab(PAGE).upload("add-district-population", as_file(people))
    assert "only 1 of its 8 shapes" in said(tab.upload("add-district-boundaries", orjson.dumps({"features": features})))


def test_a_plan_becomes_the_programme_which_can_be_changed_restored_and_removed():
    tab = with_files(f"{PAGE}&dwellings=2030:900", plan=PLAN)
    assert (tab.link["dwellings"], tab.link["houses"]) == ("2027:100,2028:0,2029:40", "2027:0,2028:0,2029:40")
    assert "This replaced the building programme" in str(tab.notices) and "not the sum" not in said(tab)
    assert ranking(tab)["Nya kajen"][0] == 0 < ranking(tab)["Nya kajen"][1]
    planned = tab.link

    assert "not the sum of the districts' plan" in said(tab.edit("dwellings", "2027:500,2028:0,2029:40"))
    assert b"not the sum of the districts' plan" in exported(tab, "ranking")
    assert tab.upload("add-district-boundaries", boundaries()).link["dwellings"].startswith("2027:500")
    tab.press("remove-district-boundaries").click("Make the plan's sum the programme again")
    assert tab.link == planned and "not the sum" not in said(tab)
    assert "dwellings" not in tab.press("remove-district-plan").link and "went with it" in str(tab.notices)


def test_a_programme_that_the_user_has_changed_outlives_the_plan():
    tab = with_files(plan=PLAN).edit("dwellings", "2027:500,2028:0,2029:40").press("remove-district-plan")
    assert tab.link["dwellings"].startswith("2027:500") and "was kept" in str(tab.notices)


def test_a_pasted_plan_is_read_as_its_file_is():
    tab = with_files()
    tab.props["pasted-plan"]["value"] = PLAN.decode().replace(",", "\t")
    assert ranking(tab.press("use-pasted-plan")) == ranking(with_files(plan=PLAN))


def test_school_areas_stand_in_the_link_as_typed_and_a_wrong_row_is_named():
    rows = (["A; 100%", "Centrum, 20", "", "2 000"], ["B", "Villan", "6-12", ""], ["C", "30", "1-5", ""])
    tab = with_files().type_table("school-areas-table", HEADINGS, *rows)
    assert list(tab.status["marks"]["school-areas-table"]["errors"]) == ["1 districts"]
    again = Tab(tab.query, tab.own)
    grid = again.props["grid-school-areas-table"]
    assert [[row[key] for key in HEADINGS] for row in grid["rowData"][:3]] == list(rows)
    assert list(grid["dashGridOptions"]["context"]["errors"]) == ["1 districts"] and "“B” is not counted" in said(again)
    pupils = pd.read_csv(io.BytesIO(exported(again, "pupils")), nrows=2)
    by_district = ranking(again.edit("district-ages", "6-15"))
    assert pupils["Area"].tolist() == ["A; 100%", "C"]
    assert pupils["2035"][0] == by_district["Centrum"][1] + by_district["Campus"][1] == 2000 - pupils["Spare places"][0]


def test_a_pasted_key_between_districts_and_areas_is_gathered():
    tab = with_files().paste("Delområde\tSkolområde\n10\tNorr\n30\tSöder\n20\tNorr\n", grid=1)
    assert tab.link["school-areas"] == "Norr,10%3B 20;Söder,30"


def test_a_saved_file_carries_the_areas_and_opens_a_shared_link():
    tab = with_files(plan=PLAN, boundaries=boundaries()).type_table(
        "school-areas-table", HEADINGS, ["N", "10", "", "9"]
    )
    saved = tab.press("save-districts").download
    assert read_districts(saved).areas[0].places == "9" and "needs their file" in said(tab)

    opened = Tab(PAGE).upload("add-district-population", saved)
    assert opened.link.items() <= tab.link.items() and {"districts", "school-areas", "dwellings"} <= opened.link.keys()
    shared = Tab(tab.edit("school-areas", "S,20").query)
    assert "needs a districts file" in said(shared)
    assert "does not have their file" in sheets(shared)["About the districts"].iloc[0, 1]
    shared.upload("supply-districts", saved)
    assert (shared.link, shared.notices, ranking(shared)) == (tab.link, [], ranking(tab))
    other = Tab(with_files().query).upload("supply-districts", saved)
    assert "not the very file" in str(other.notices) and other.link["districts"] == tab.link["districts"]


def test_a_worker_that_lacks_the_file_asks_for_it():
    tab = with_files()
    own_districts._opened.clear()
    lacking = client().post(CALLBACK, json=tab.request(tab.store, "data", tab.visit() | {"files": None}))
    assert lacking.status_code == 202
    tab.edit("tfr-shift", "0.1")
    held = client().post(CALLBACK, json=tab.request(tab.store, "data", tab.visit() | {"files": None}))
    assert held.status_code == 200


@pytest.mark.parametrize(
    "edits",
    [
        ("place", "place-2580-2025"),
        ("place", "scb2026"),
        ("page", "map", "open-place", "2580"),
        ("page", "map", "place", "place-2580-2025"),
        ("set", "baseline=lulea"),
    ],
)
def test_the_districts_stay_behind_with_their_municipality(edits):
    tab = with_files().edit("school-areas", "N,10", "district", "20").edit(*edits)
    assert not {"districts", "school-areas", "district"} & tab.link.keys() and "stayed behind" in str(tab.notices)
    assert list(ranking(Tab(PAGE, tab.own).click("Show"))) == ["Centrum", "Campus", "Villastaden", "Landet"]


def test_districts_that_do_not_fit_the_place_are_refused_on_the_page():
    tab = with_files()
    elsewhere = Tab(tab.query.replace("2281", "2580"), tab.own)
    assert "The districts add up to" in said(elsewhere)
    assert "districts" not in elsewhere.click("Go on without the districts").link


def test_the_example_needs_no_file_and_is_called_made_up_everywhere():
    tab = Tab(Tab(PAGE).click("Try a made-up example").query)
    assert "These districts are made up" in said(tab) and tab.own == {}
    for exhibit in ("ranking", "district", "district-pyramid", "district-ages", "school-areas", "pupils"):
        assert b"These districts are made up" in exported(tab, exhibit)
    assert "made up" in str(sheets(tab)["About the districts"].values)
    tab.upload("add-district-population", as_file(population()))
    assert "made up" not in said(tab) and not {"school-areas", "dwellings"} & tab.link.keys()


def test_an_embedded_map_has_its_outlines():
    tab = Tab(f"{PAGE}&districts=example-en&chart=ranking", embedded=True)
    address = tab.exhibits("figure")["ranking"]["data"][0]["geojson"]
    assert len(tab.props["opened"]["data"]["outlines"][address]["features"]) == 6 and tab.props["year"]["max"] == 2035


def test_page_workbook_and_report_agree_and_add_up_both_ways():
    tab = with_files(f"{PAGE}&tfr-shift=0.2", plan=PLAN, boundaries=boundaries()).edit("school-areas", "N,10,,2000")
    book = sheets(tab)
    groups = book["Districts by age group"].set_index(["Year", "District"]).drop(columns="Code")
    ages = groups.filter(like="Age ")
    assert (ages.sum(axis=1) == groups["Population"]).all() and (groups.dtypes == np.int64).all()
    assert (groups["Existing homes"] + groups["New homes"] == groups["Population"]).all()
    assert groups["Existing homes"].xs("Nya kajen", level=1).eq(0).all()
    single = book["Single ages"]["2035"].to_numpy()
    firsts = [0, 1, 6, 7, 10, 13, 16, 19, 25, 40, 65, 80]
    assert ages.loc[2035].sum().tolist() == np.add.reduceat(single, firsts).tolist()
    assert groups["Population"][2035].to_dict() == {name: row[1] for name, row in ranking(tab).items()}
    assert book["Districts"]["2035"].tolist() == [*groups["Population"][2035], single.sum()]
    assert book["School areas"]["Pupils"].iloc[-1] == ages.loc[2035, "Centrum"].iloc[2:6].sum()

    pyramid = tab.edit("district", "20").exhibits("figure")["district-pyramid"]["data"]
    by_age = sum(np.array(trace["x"]) for trace in pyramid if trace.get("name") in ("Men", "Women"))
    assert np.add.reduceat(by_age, firsts).tolist() == ages.loc[2035, "Campus"].tolist()

    tables = docx.Document(io.BytesIO(tab.press("save-report").download)).tables
    rows = [[cell.text.replace(",", "") for cell in row.cells] for table in tables for row in table.rows]
    printed = [cell for row in rows if row[0] == "Campus" for cell in row[1:]]
    campus = groups.xs("Campus", level=1)
    last = [*ages.loc[2035, "Campus"], *campus.loc[2035, ["Population", "New homes"]]]
    expected = [*campus["Population"], *ages.loc[2025, "Campus"], campus["Population"][2025], *last]
    assert printed == list(map(str, expected))


def test_a_stored_link_and_a_stored_file_open_whole():
    link = (FROZEN / "link-v1-districts.txt").read_text().strip()
    tab = Tab(link)
    assert (tab.link, tab.notices) == (dict(parse_qsl(link)), [])
    assert "Hamnen: antalet barn 6–15 år" in said(tab) and "Norra skolan" in text_of(tab.exhibits("text")["pupils"])
    stored = (FROZEN / "districts-v1.json.gz").read_bytes()
    opened = Tab(PAGE).upload("add-district-population", stored)
    assert opened.link["districts"] == "districts-example~def304f3f6"
    assert read_districts(opened.press("save-districts").download) == read_districts(stored)

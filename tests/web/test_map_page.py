"""The map page, and how a scenario for Sweden goes between it and the places."""

import html
import io
import re
from urllib.parse import parse_qsl

import docx
import numpy as np
import pandas as pd
import pytest

import popproj
from popproj import Scenario, project
from popproj.baselines.file import write_baseline
from popproj.web.page import PAGES
from tests.toy import toy_baseline
from tests.web.asking import Tab, components

SUNDSVALL, LUND = "place-2281-2025", "place-1281-2025"
UNDER = f"baseline={SUNDSVALL}&sweden.migration-shift=-15000&until=2035"
ASSUMED = "Change in net migration, all of Sweden: −15,000 persons a year"


def settings(tab):
    return {key: text for key, text in tab.link.items() if key not in ("v", "lang")}


def on_map(tab):
    """Each place's population in the year that is shown."""
    places = tab.exhibits("figure")["places"]["data"][0]
    return {code: row[2] for code, row in zip(places["locations"], places["customdata"], strict=True)}


def on_overview(tab):
    lines = {trace.get("name"): trace["y"] for trace in tab.exhibits("figure")["population"]["data"]}
    return lines["Your scenario"][-1]


def exported(tab, exhibit, kind):
    return tab.send("export", "data", {"exhibit": exhibit, "kind": kind})


def embed_link(tab):
    dialog = exported(tab, "places", "embed").props["dialog"]["children"]
    code = next(each["props"]["children"] for each in components(dialog) if each["props"].get("id") == "embed-code")
    return html.unescape(re.search(r'src="[^?]*\?(.*?)"', code)[1])


@pytest.mark.parametrize("code", ["2281", "22"])
@pytest.mark.parametrize("scenario", ["migration-shift=-15000&tfr=2030:1.2", "variant=low-migration&a.first-births=70"])
def test_a_place_opens_with_the_figure_that_it_has_on_the_map(scenario, code):
    tab = Tab(f"page=map&until=2035&{scenario}&places={'counties' if len(code) == 2 else 'municipalities'}")
    figure = on_map(tab)[code]
    tab.edit("open-place", code)
    assert tab.notices == [] and on_overview(tab) == figure
    assert {f"sweden.{key}": text for key, text in parse_qsl(scenario)}.items() <= tab.link.items()
    assert on_map(tab.click("Back to the map"))[code] == figure


@pytest.mark.parametrize("page", [key for key in PAGES if key != "map"])
def test_every_page_of_the_place_names_the_scenario_for_sweden_and_can_drop_it(page):
    tab = Tab(f"{UNDER}&tfr-shift=0.1&page={page}")
    assert "Change in net migration: −15,000 persons a year" in str(tab.props["under-sweden"])
    tab.click("Drop the scenario")
    assert "under-sweden" not in tab.props and "sweden" not in tab.query and tab.link["tfr-shift"] == "0.1"


@pytest.mark.slow
def test_the_places_exports_and_report_name_the_scenario_for_sweden():
    assert ASSUMED in exported(Tab(UNDER), "population", "csv").download.decode()
    assert ASSUMED in str(Tab(f"{UNDER}&chart=population", embedded=True).exhibits("text"))
    sheet = pd.read_excel(io.BytesIO(Tab(UNDER).press("save-workbook").download), "Assumptions", engine="openpyxl")
    assert ASSUMED in (sheet["Setting"] + ": " + sheet["Value"]).tolist()
    report = docx.Document(io.BytesIO(Tab(UNDER).press("save-report").download))
    assert ASSUMED in [": ".join(cell.text for cell in row.cells) for table in report.tables for row in table.rows]


def test_on_a_places_map_the_sliders_steer_sweden_and_the_places_own_changes_stay():
    own = f"baseline={SUNDSVALL}&until=2035&tfr-shift=0.3&dwellings=2027:600"
    tab = Tab(own).edit("page", "map")
    assert tab.notices == [] and "are kept, but are not on the map" in str(tab.layout)
    assert on_map(tab) == on_map(Tab("page=map&until=2035"))
    edits = "tfr-level", "1.2", "migration-shift", "-15000", "variant", "low-mortality"
    sweden = Tab("page=map&until=2035").edit(*edits)
    assert on_map(tab.edit(*edits)) == on_map(sweden) and tab.status["values"] == sweden.status["values"]
    assert tab.notices == [] and tab.link["sweden.variant"] == "low-mortality"
    assert settings(tab.edit("reset-all", "", "open-place", "2281")) == settings(Tab(own))


@pytest.mark.parametrize("own", ["immigration=50%25", "events=2028-2029:1000:20-44", "variant=no-migration"])
def test_the_map_and_the_overview_say_when_a_place_has_changes_of_its_own(own):
    assert "for Sundsvall alone" in str(Tab(f"{UNDER}&{own}").exhibits("text")["standing"])
    assert "for Sundsvall alone" in str(Tab(f"{UNDER}&{own}&page=map").layout)
    assert "for Sundsvall alone" not in str([Tab(UNDER).layout, Tab(f"{UNDER}&page=map").layout])


def test_a_places_alternative_is_swedens_on_the_map_and_overrules_the_one_in_the_banner():
    tab = Tab(f"{UNDER}&sweden.variant=low-fertility&variant=high-fertility")
    assert "fertility" not in str(tab.props["under-sweden"]).lower()
    assert on_overview(tab) == on_map(tab.edit("page", "map"))["2281"]
    tab.edit("variant", "main")
    assert "variant" not in tab.query


def test_another_place_on_the_map_leaves_the_first_ones_changes_behind_and_says_so():
    tab = Tab(f"{UNDER}&tfr-shift=0.3&dwellings=2027:600&services=A,,1,0.5,,300&groups=0-5,6%2B&page=map")
    figure = on_map(tab)["1281"]
    tab.edit("open-place", "1281")
    assert on_overview(tab) == figure and (tab.link["services"], tab.link["groups"]) == ("A,,1,0.5", "0-5,6+")
    (notice,) = tab.notices
    assert all(lost in notice for lost in ("slider for fertility", "building programme", "places and users"))
    assert "the alternative" in Tab(f"{UNDER}&variant=no-migration&page=map").edit("open-place", "1281").notices[0]
    assert Tab(f"{UNDER}&variant=low-fertility&page=map").edit("open-place", "1281").notices == []


def test_the_list_of_places_takes_the_scenario_for_sweden_along_or_says_that_it_stays():
    moved = Tab(UNDER).edit("place", LUND)
    assert moved.notices == [] and moved.link["sweden.migration-shift"] == "-15000"
    assert settings(moved.edit("place", "scb2026")) == {
        "baseline": "scb2026",
        "until": "2035",
        "migration-shift": "-15000",
    }
    assert settings(moved.edit("page", "map", "place", SUNDSVALL)) == settings(Tab(f"{UNDER}&page=map"))
    for start, other in ((UNDER, "scb2016"), (UNDER, "lulea"), (UNDER.replace("2281", "2580"), "lulea")):
        left = Tab(start).edit("place", other)
        assert "sweden" not in left.query and len(left.notices) == 1 and "scenario for Sweden" in left.notices[0]


@pytest.mark.parametrize("baseline", ["lulea", "scb2016"])
def test_a_projection_that_the_map_is_not_built_on_keeps_its_settings(baseline):
    tab = Tab(f"baseline={baseline}&until=2035&tfr-shift=0.3").edit("page", "map")
    assert tab.link["tfr-shift"] == "0.3" and "shows its main projection" in str(tab.layout)
    assert on_map(tab) == on_map(Tab("page=map&until=2035"))
    assert "slider for fertility" in tab.edit("open-place", "2281").notices[0]


def test_an_unknown_place_changes_nothing():
    tab = Tab("page=map&tfr-shift=0.1&until=2030").edit("open-place", "9999")
    assert tab.link["page"] == "map" and tab.link["tfr-shift"] == "0.1" and "9999" in tab.notices[0]


@pytest.mark.parametrize("ages", ["from-age=105", "from-age=120&to-age=0", "from-age=104&to-age=104"])
def test_ages_that_some_places_lack_have_no_rank_and_come_last(ages):
    tab = Tab(f"page=map&until=2030&colour=ages&ages=range&{ages}")
    table = pd.read_csv(io.BytesIO(exported(tab, "places", "csv").download), nrows=290)
    assert (table["Rank"].isna() == (table["2025"] == 0)).all()
    assert ("Dark grey" in str(tab.exhibits("text")["places"])) == table["Rank"].isna().any()
    assert table["Rank"].fillna(999).is_monotonic_increasing
    assert len(pd.read_excel(io.BytesIO(tab.press("save-map").download), "Ranking", engine="openpyxl")) == 290


def test_the_workbook_has_every_year_and_the_assumptions():
    tab = Tab("page=map&places=counties&migration-shift=-15000&until=2035&year=2030").press("save-map")
    sheets = pd.read_excel(io.BytesIO(tab.download), None, engine="openpyxl", dtype={"Code": str})
    summary = popproj.places(popproj.Scenario(migration_shift=-15000, until=2035), counties=True).summary()
    for sheet, column, tolerance in (("Population", "population", 0.5), ("Dependency ratio", "dependency_ratio", 1e-6)):
        expected = summary.pivot(index="region", columns="year", values=column)
        np.testing.assert_allclose(
            sheets[sheet].set_index("Code").loc[expected.index, expected.columns], expected, atol=tolerance
        )
    assert dict(sheets["Ranking"][["Code", "2030"]].to_numpy()) == on_map(tab)
    assert "−15,000 persons a year" in sheets["About"]["Meaning"].tolist()


def test_an_embedded_map_holds_nothing_that_only_the_place_has():
    link = embed_link(Tab(f"{UNDER}&dwellings=2027:600&name=Secret&page=map"))
    assert "dwellings" not in link and "Secret" not in link
    assert on_map(Tab(link, embedded=True)) == on_map(Tab(f"{UNDER}&page=map"))
    own = Tab("page=own-area").upload("open-baseline", write_baseline(toy_baseline())).edit("page", "map")
    assert dict(parse_qsl(embed_link(own)))["baseline"] == "scb2026"


def test_the_difference_from_the_main_projection_can_be_of_an_age_group():
    tab = Tab("until=2040&variant=low-migration&page=map&places=22&colour=ages-difference&ages=6-15")
    figure = tab.exhibits("figure")["places"]["data"][0]
    _, main, own, _ = figure["customdata"][figure["locations"].index("2281")]
    pupils = [project("Sundsvall", Scenario(until=2040, variant=name)) for name in ("main", "low-migration")]
    assert [main, own] == [round(each.projection.population[-1, ..., 6:16].sum()) for each in pupils]

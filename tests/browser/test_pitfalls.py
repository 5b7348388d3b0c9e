"""Ways in which a planner could get a wrong number, or lose work, without noticing."""

import html
import io
import re

import openpyxl
import pytest
from playwright.sync_api import expect

from popproj.baselines.area.example import template
from tests.made_up_area import as_csv, made_up_area


def workbook(user):
    return openpyxl.load_workbook(io.BytesIO(user.menu("download").download(user.button("Excel workbook"))))


def add_population(user, content, name="population.csv"):
    return user.upload(user.page.get_by_role("group", name="Population", exact=True).locator("button"), content, name)


def test_a_box_takes_the_level_and_not_a_shift(visit):
    user = visit("page=assumptions").type("Fertility", "1,42").type("Life expectancy", "90")
    for migration in (30_000, 0):
        user.type("Net migration", str(migration))
        assert user.traces("net-migration")["Your scenario"]["y"][-1] == pytest.approx(migration, abs=1)
    assert user.traces("tfr")["Your scenario"]["y"][-1] == pytest.approx(1.42, abs=0.001)
    spans = [user.traces("life-expectancy")[f"{sex}: Your scenario"]["y"][-1] for sex in ("Women", "Men")]
    assert sum(spans) / 2 == pytest.approx(90, abs=0.01)
    assert float(user.slider("Fertility").get_attribute("aria-valuenow")) == pytest.approx(-0.31, abs=0.005)


def test_back_brings_back_the_levels_that_a_preset_replaced(visit):
    user = visit("page=assumptions").type_in_cell(3, "tfr", "1,9")
    assert user.link["tfr"] == "2050:1.9"
    assert "Back button" in user.press("Replacement fertility").notices and user.link["tfr"] != "2050:1.9"
    assert user.back().link["tfr"] == "2050:1.9" and user.cell(3, "tfr").inner_text() == "1.9"


def test_uploaded_files_outlast_a_reload_and_a_copied_link_warns_of_the_file(visit):
    user = add_population(visit("page=own-area"), template(filled=True))
    # SCB's cells for 2025 carry noise, and add up to 17 more than its total.
    assert "Luleå had 80,321 inhabitants at the end of 2025" in (understood := user.text("#exhibit-check"))
    assert user.open(user.page.url).text("#exhibit-check") == understood

    user.press("Build the projection").type("Net migration", "100").menu("share")
    assert "needs its file too" in user.text(".share .popup")
    link, headlines = user.text("#shared-link"), user.text(".headlines")
    saved = user.download(user.button("as a file"))
    assert user.open(link).text(".headlines") == headlines

    stranger = visit(link)
    assert stranger.text("h1") == "This link needs a file"
    assert stranger.upload(stranger.button("Open the file"), saved).text(".headlines") == headlines


def test_the_comparison_workbook_has_the_reference_and_no_scenario_twice(visit):
    user = visit("page=compare&tfr-shift=0.2&until=2030").type("Name for the scenario", "More children")
    names = [row[0] for row in workbook(user)["Comparison"].iter_rows(min_row=2, values_only=True)]
    assert names == ["More children"] * 6 + ["Main projection"] * 6


def test_bands_on_screen_are_in_the_charts_table_the_workbook_and_the_report(visit):
    user = visit("until=2040")
    user.page.get_by_text("Show uncertainty").click()
    exported = user.wait().csv(user.chart_menu("population", "CSV")).iloc[-1]
    user.chart_menu("population", "Show as a table").click()
    expect(user.page.locator("dialog thead")).to_contain_text("Lower 95%", timeout=30_000)
    user.press("Close")
    last = [row for row in workbook(user)["Bands"].values if row[:2] == ("Population", 2040)]
    # The paths are in single precision, which holds seven digits.
    assert list(last[0][2:]) == pytest.approx(list(exported.iloc[2:]), rel=2e-7)
    assert last[0][3] < last[0][2] < last[0][-1]
    assert "Shaded: 80% and 95% bands" in user.menu("download").follow("Report").text("main")


def test_an_embed_works_on_a_page_opened_from_a_local_file(visit, tmp_path):
    user = visit("tfr-shift=0.2&name=%3Cb%3E")
    user.chart_menu("population", "Embed").click()
    (tmp_path / "page.html").write_text(code := user.text("#embed-code"), encoding="utf-8")
    title, drawn = user.text("#exhibit-population h2"), user.traces("population")
    assert user.open(html.unescape(re.search('src="([^"]+)"', code)[1])).traces("population") == drawn
    user.page.goto((tmp_path / "page.html").as_uri())
    expect(user.page.frame_locator("iframe").locator(".chart h2")).to_have_text(title, timeout=60_000)
    user.requests.remove((tmp_path / "page.html").as_uri())


def test_no_migration_is_told_apart_from_net_migration_zero(visit):
    user = visit().type("Net migration", "0")
    assert "as many in as out" in user.text(".caveats")
    user.press("Reset everything")
    assert user.text(".caveats") == ""
    assert "nobody moves in or out" in user.choose("Start from", "No migration").text(".caveats")


def test_an_advanced_table_takes_a_paste_and_marks_a_bad_cell(visit):
    user = visit("page=advanced&model=mortality-pace").paste(0, "at", "Age\tWomen\tMen\r\n0\t2,0\t3\r\n100+\t1\t1\r\n")
    assert (user.link["a.pace-women"], user.link["a.pace-men"]) == ("0:2,100:1", "0:3,100:1")
    assert user.traces("pace")["Men"]["y"][50] == 2
    user.type_in_cell(1, "pace-men", "fast")
    assert "Row 2" in user.text(".cell-errors") and "wrong" in user.cell(1, "pace-men").get_attribute("class")
    assert user.cell(0, "pace-men").inner_text() == "3" and user.link["a.pace-men"] == "0:3,100:1"


def test_regions_are_searched_by_name_and_old_rounds_are_named(visit):
    people = made_up_area()[["year", "sex", "age", "population"]]
    people = people.assign(year=people["year"] - people["year"].max() + 2019)
    first, second = (as_csv(people.assign(region=name)) for name in ("0114 Upplands Väsby", "2580 Luleå"))
    user = add_population(visit("page=own-area"), first + second.partition(b"\n")[2])
    assert "inhabitants" not in user.text("#exhibit-check")
    assert "Luleå had" in user.choose("Area", "2580 Luleå", search="lulea").text("#exhibit-check")
    assert "national assumptions of 2016" in user.text("#exhibit-check")
    assert "national assumptions of 2016" in user.press("Build the projection").text("main > .caveat")

    user.choose("Place and projection", "SCB 2012", search="2012")
    assert "what was expected in 2012, not what happened" in user.text("main > .caveat")
    assert user.text("#exhibit-population h2").startswith("SCB 2012: ")

"""The map in Chromium. `visit` fails any test in which the browser calls another host."""

import io
import re

import pandas as pd
import pytest
from playwright.sync_api import expect

from popproj.formatting import COUNT, PERCENT

TITLE = "#exhibit-places h2"
_FILLS = """() => Object.fromEntries(
  [...document.querySelectorAll(".trace.choropleth:first-child .choroplethlocation")]
    .map((path) => [path.__data__.loc, getComputedStyle(path).fill])
)"""
_POINTED = """() => [...document.querySelectorAll(".choroplethlocation")]
  .find((path) => path.getAttribute("d") === document.querySelector("path.pointed")?.getAttribute("d"))?.__data__.loc"""


def cells(user, code):
    return user.page.locator(f'.ranked .ag-row[row-id="{code}"] .ag-cell').all_inner_texts()


def test_a_slider_repaints_the_map_and_its_table_with_the_commands_figures(visit, cli, language):
    user = visit("until=2040", language=language)
    user.follow(user.says("Map", "Karta"))
    before, legend = user.page.evaluate(_FILLS), user.page.locator(".legend").get_attribute("aria-label")
    user.drag(user.says("Net migration", "Flyttnetto"), 0.1)
    fills = user.page.evaluate(_FILLS)
    assert len(fills) == 290 and sum(fills[code] != before[code] for code in fills) > 20
    assert user.page.locator(".legend").get_attribute("aria-label") == legend

    printed = cli("places", "--until=2040", f"--migration-shift={user.link['migration-shift']}")[1]
    table = pd.read_csv(io.StringIO(printed), dtype={"region": str}).pivot(
        index="region", columns="year", values="population"
    )
    change = table[2040] / table[2025] - 1
    assert f" {(change < 0).sum()} {user.says('of', 'av')} 290 " in user.text(TITLE)
    assert cells(user, "whole")[-1] == PERCENT.difference.rough(table[2040].sum() / table[2025].sum() - 1, language)
    user.page.get_by_role("searchbox").fill("malmo")
    expect(user.page.locator(".ranked .ag-row:not(.ag-row-pinned)")).to_have_count(1)
    assert cells(user, "1280") == [
        str((change > change["1280"]).sum() + 1),
        "Malmö",
        *(COUNT.rough(table.at["1280", year], language) for year in (2025, 2040)),
        PERCENT.difference.rough(change["1280"], language),
    ]


def test_sweden_has_its_true_shape_and_the_smallest_municipality_can_be_pointed_at(visit):
    user = visit("page=map&places=counties")
    outline = user.page.locator(".trace.choropleth").bounding_box()
    # Sweden is 1,530 km from south to north in SWEREF 99 TM, and 650 km from west to east.
    assert outline["height"] / outline["width"] == pytest.approx(1530 / 650, rel=0.02)
    assert outline["height"] > 480 and outline["y"] + outline["height"] < 768
    user.choose("Places to show", "All municipalities").point_at("0183")
    expect(user.page.locator(".hovertext")).to_contain_text("Sundbyberg")


def test_pointing_at_a_place_in_the_map_or_the_table_marks_it_in_the_other(visit):
    user = visit("page=map")
    user.point_at("2584")
    expect(user.page.locator(".ag-row.pointed .name")).to_have_text("Kiruna")
    expect(user.page.locator(".ag-row.pointed .name")).to_be_in_viewport()
    user.page.get_by_role("searchbox").fill("Åre")
    user.row("Åre").hover()
    assert user.wait().page.evaluate(_POINTED) == "2321"
    user.page.mouse.move(5, 5)
    expect(user.page.locator(".pointed")).to_have_count(0)


def test_the_year_moves_and_plays_without_the_server(visit):
    user = visit("page=map")
    asked, last = len(user.requests), user.page.evaluate(_FILLS)
    user.slider("Year").press("Home")
    expect(user.page.locator(TITLE)).to_contain_text("2025")
    assert len(set(user.wait().page.evaluate(_FILLS).values())) == 1
    user.button("Play or pause").click()
    user.point_at("2584")
    expect(user.page.locator(TITLE)).to_contain_text("In 204", timeout=30_000)
    year = user.press("Play or pause").text("#year-shown")
    assert f"In {year}" in user.text(TITLE) and year in user.text(".ranked .ag-header")
    assert last != user.page.evaluate(_FILLS) and len(set(user.page.evaluate(_FILLS).values())) > 3
    assert len(user.requests) == asked


def test_the_keyboard_opens_a_place_from_the_table_and_back_returns_to_the_map(visit):
    user = visit("page=map&migration-shift=-15000&year=2050")
    user.page.get_by_role("searchbox").fill("sundsv")
    user.button("Excel").focus()
    user.wait()
    for key in ("Tab", "ArrowDown"):
        user.page.keyboard.press(key)
    assert user.wait().page.evaluate(_POINTED) == "2281"
    on_map = cells(user, "2281")
    user.page.keyboard.press("Enter")
    expect(user.page.locator("#under-sweden")).to_contain_text("Change in net migration: −15,000")
    assert f"{on_map[2]} → {on_map[3]}" in user.wait().text("#exhibit-headline-population")
    assert f"ranks {on_map[0]} of 290" in user.text("#exhibit-standing")
    last_chart = user.page.locator("#exhibit-flows").bounding_box()
    assert last_chart["y"] + last_chart["height"] <= 768
    assert user.back().link["migration-shift"] == "-15000"
    assert user.follow("Svenska").text(".ranked .ag-header").split()[:2] == ["Nr", "Kommun"]
    assert cells(user, "whole")[1] == "Sverige"


def test_on_a_phone_the_map_stands_above_the_sliders_and_no_figure_is_cut_off(visit):
    user = visit("page=map", language="sv", width=360, height=760)
    outline, sliders = (user.page.locator(part).bounding_box() for part in (".trace.choropleth", ".levers"))
    assert outline["y"] + outline["height"] <= sliders["y"] + 1
    for cell in user.page.locator(".ag-row-pinned .ag-cell").all():
        assert cell.evaluate(
            "(cell) => cell.scrollWidth <= cell.clientWidth && cell.getBoundingClientRect().right <= 345"
        )
    assert len(cells(user, "whole")) == 4


def test_the_map_leaves_the_dashboard_with_its_assumptions(visit):
    user = visit("page=map&e0-shift=2&colour=share-80-plus&places=22&year=2050")
    table = user.csv(user.button("CSV"))
    assert list(table.columns) == ["Municipality", "Code", "Rank", "2025", "2050"] and len(table) == 7
    assert f"in {table['Municipality'][0]}" in user.text(TITLE)
    assert user.download(user.chart_menu("places", "Picture (PNG)")).startswith(b"\x89PNG")
    title = user.wait().text(TITLE)
    user.chart_menu("places", "Embed").click()
    address = re.search('src="(.*?)"', user.wait().text("#embed-code"))[1].replace("&amp;", "&")
    expect(user.open(address).page.locator(".choroplethlocation")).to_have_count(7)
    assert user.text(TITLE) == title and "Change in life expectancy: +2" in user.text("figcaption small")

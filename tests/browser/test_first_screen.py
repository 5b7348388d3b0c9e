import io
import re

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect


def test_each_slider_gives_the_commands_numbers(visit, cli):
    user = visit()
    for label, share in (("Fertility", 0.3), ("Life expectancy", 0.8), ("Net migration", 0.7)):
        user.drag(label, share)
    flags = [f"--{key}={value}" for key, value in user.link.items() if key.endswith("shift")]
    assert len(flags) == 3
    summary, detail, main = (
        pd.read_csv(io.StringIO(cli("run", "scb2026", *more)[1])) for more in (flags, [*flags, "--table=detail"], [])
    )
    for chart, trace, column in (
        ("population", "Your scenario", "population"),
        ("dependency", "Your scenario", "dependency_ratio"),
        ("foreign-born-share", "Your scenario", "foreign_born_share"),
        ("flows", "Births: Your scenario", "births"),
        ("flows", "Net migration: Your scenario", "net_migration"),
    ):
        np.testing.assert_allclose(user.traces(chart)[trace]["y"][1:], summary[column][1:], atol=1e-4)
    women = detail.query("year == 2070 and sex == 'women'").groupby("age")["population"].sum()
    assert user.traces("pyramid")["Women"]["x"] == women.tolist()
    end, gap = summary["population"].iloc[-1], summary["population"].iloc[-1] - main["population"].iloc[-1]
    headline = user.text("#exhibit-headline-population")
    assert f"10.6 → {end / 1e6:.1f} million ({end / summary['population'][0] - 1:+.0%})" in headline
    assert float(re.search(r"([\d,.]+) (million )?vs SCB 2026", headline)[1].replace(",", "")) in [
        pytest.approx(abs(gap) / unit, rel=0.005) for unit in (1, 1e6)
    ]


def test_the_link_holds_the_whole_view_and_back_undoes_each_change(visit):
    user = visit(language="sv").type("Fruktsamhet", "1,43")
    assert "−0,30 mot SCB 2026" in user.text("aside")
    user.choose("Utgå från alternativ", "Hög migration")
    user.slider("År").press("Home")
    user.slider("År").press("ArrowRight")
    expect(user.page).to_have_url(re.compile("year=2026"))
    assert visit(user.page.url, language="en").text(".body") == user.text(".body")

    assert "tfr-shift" not in user.press("Återställ: Fruktsamhet").link
    assert "tfr-shift" in user.back().link
    assert "variant" not in user.back().link and user.box("Fruktsamhet").input_value() == "1,43"
    assert user.back().box("Fruktsamhet").input_value() == "1,73"
    assert user.follow("English").follow("Compare").link == {
        "v": "1",
        "baseline": "scb2026",
        "page": "compare",
        "lang": "en",
    }


def test_years_are_scrubbed_and_played_without_the_server(visit):
    user, axis = visit(), "document.querySelector('.js-plotly-plot').layout.xaxis.range"
    asked, before = len(user.requests), user.page.evaluate(axis)
    user.slider("Year").press("Home")
    expect(user.page.locator("#exhibit-pyramid h2")).to_contain_text("In 2025")
    first = user.wait().traces("pyramid")
    assert sum(first["Women"]["x"]) + sum(first["Men"]["x"]) == pytest.approx(10_605_529, abs=50)
    user.button("Play or pause").click()
    expect(user.page.locator("#exhibit-pyramid h2")).to_contain_text("In 203", timeout=30_000)
    assert user.press("Play or pause").traces("pyramid")["Women"] != first["Women"]
    assert f"2025 → {user.text('#year-shown')}" in user.text("#exhibit-headline-population")
    assert user.page.evaluate(axis) == before and len(user.requests) == asked


def test_a_slow_reply_never_overwrites_a_newer_one(visit):
    user, held = visit(), []
    user.page.route(re.compile("_dash-update"), lambda route: route.continue_() if held else held.append(route))
    with user.page.expect_request(re.compile("_dash-update")):
        user.slider("Fertility").press("ArrowRight")
    user.slider("Fertility").press("End")
    expect(user.page.locator(".fertility .remark")).to_have_text("+1.00 vs SCB 2026", timeout=30_000)
    newer = user.text("#exhibit-headline-population")
    held[0].continue_()
    assert user.wait().text("#exhibit-headline-population") == newer and user.box("Fertility").input_value() == "2.73"


def test_bad_input_is_told_and_nothing_is_lost(visit):
    user = visit("e0-shift=2&until=9999")
    assert "changed to 2120" in user.notices
    assert "not a number" in user.type("Life expectancy", "much").notices and user.link["e0-shift"] == "2"
    assert user.press("Close").notices == ""


def test_the_first_screen_shows_sliders_and_charts_together(visit, language):
    parts = visit("tfr-shift=0.1", language=language).page.locator(".chart, .lever, .headlines").all()
    assert len(parts) == 9
    for part in parts:
        expect(part).to_be_in_viewport(ratio=1)


def test_on_a_phone_the_sliders_are_in_reach_while_a_chart_is_in_sight(visit):
    page = visit(width=360, height=640).page
    chart = page.locator("#exhibit-dependency")
    chart.evaluate("(chart) => chart.scrollIntoView()")
    for slider in page.locator(".lever [role=slider]").all():
        expect(slider).to_be_in_viewport(ratio=1)
    box = chart.bounding_box()
    assert 0 <= box["y"] < box["y"] + box["height"] <= page.locator(".levers").bounding_box()["y"]


@pytest.mark.parametrize(("width", "height"), [(360, 640), (390, 664)])
def test_a_phones_first_screen_has_a_whole_chart_and_all_three_sliders(visit, language, width, height):
    page = visit(language=language, width=width, height=height).page
    chart = page.locator("#exhibit-population").bounding_box()
    assert 0 <= chart["y"] < chart["y"] + chart["height"] <= page.locator(".levers").bounding_box()["y"]
    assert page.locator("#exhibit-population .plot").bounding_box()["height"] > 130
    for slider in page.locator(".lever [role=slider]").all():
        expect(slider).to_be_in_viewport(ratio=1)

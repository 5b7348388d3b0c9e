import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from popproj.scenarios.advanced import MODELS
from popproj.web import pages  # noqa: F401
from popproj.web.page import PAGES

VIEWS = [*(f"page={key}" for key in PAGES), *(f"page=advanced&model={key}" for key in list(MODELS)[1:])]
VIEWS += ["page=accuracy&part=checks", "page=advanced&model=marital&baseline=scb1986", "baseline=gone~1", "until=9999"]
VIEWS += ["baseline=area-2584", "baseline=lulea&page=building"]
VIEWS += ["baseline=2281&sweden.e0-shift=2", "baseline=2281&page=map&colour=ages&ages=range&places=22"]
WCAG = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], "resultTypes": ["violations"]}


def faults(page):
    found = Axe().run(page, options=WCAG).response["violations"]
    return [(fault["id"], fault["nodes"][0]["html"][:200]) for fault in found]


@pytest.mark.parametrize("views", [VIEWS[::2], VIEWS[1::2]], ids=["some", "others"])
@pytest.mark.parametrize(("language", "width"), [("en", 1366), ("sv", 360)])
def test_axe_finds_no_fault_and_nothing_sticks_out(visit, views, language, width):
    user, found = visit("page=own-area", language=language, width=width), {}
    for view in views:
        page = user.switch_to(f"v=1&tfr-shift=0.2&s1.variant=high-migration&{view}").page
        found[view] = faults(page) + ["too wide"] * (page.evaluate("document.documentElement.scrollWidth") > width)
        assert page.locator("html").get_attribute("lang") == language
    assert {view: each for view, each in found.items() if each} == {}


def test_menus_dialogs_and_the_embed_view(visit, server):
    user = visit()
    table = user.chart_menu("pyramid", "Show as a table")
    assert faults(user.page) == []
    table.click()
    assert faults(user.wait().page) == []
    assert faults(user.open(f"{server.url}embed?chart=pyramid").page) == []


def test_the_keyboard_alone_is_enough(visit):
    user = visit()
    keys = user.page.keyboard

    def tab_to(selector):
        for _ in range(70):
            keys.press("Tab")
            if user.page.evaluate("(s) => document.activeElement.matches(s)", selector):
                return
        pytest.fail(f"{selector} is out of the keyboard's reach")

    tab_to('[aria-label="Explain: Fertility"]')
    keys.press("Enter")
    expect(user.page.get_by_text("Type the level that you want")).to_be_visible()
    keys.press("Escape")
    tab_to('[role=slider][aria-label="Life expectancy"]')
    keys.press("End")
    assert user.wait().link["e0-shift"] == "6"
    expect(user.slider("Life expectancy")).to_be_focused()
    tab_to("#exhibit-population .exports > summary")
    for key in ("Enter", "Tab", "Enter"):
        keys.press(key)
    expect(user.page.locator("dialog table")).to_be_visible(timeout=30_000)
    keys.press("Escape")
    expect(user.page.locator("#exhibit-population .exports > summary")).to_be_focused()
    tab_to(".place .dash-dropdown")
    keys.press("Enter")
    user.wait()
    keys.type("lule", delay=50)
    user.wait()
    keys.press("Enter")
    assert user.wait().link["baseline"] == "place-2580-2025"
    expect(user.page.locator(".place .dash-dropdown")).to_be_focused()

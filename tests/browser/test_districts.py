"""The districts in a browser: its store, the map's outlines, and a fetch from the stand-in for SCB."""

import os

from playwright.sync_api import expect

from tests.made_up_districts import as_file, boundaries, population, totals
from tests.scb_districts import DISTRICTS, districts_table
from tests.scb_register import register_server
from tests.servers import Server

PAGE = "baseline=place-2281-2025&page=districts"
_STORED = """() => new Promise((done) => {
  indexedDB.open("popproj", 1).onsuccess = ({ target }) => {
    const keys = target.result.transaction("baselines").objectStore("baselines").getAllKeys();
    keys.onsuccess = () => done(keys.result);
  };
})"""


def add(user, subject, content):
    return user.upload(user.page.get_by_role("group", name=subject).get_by_role("button").first, content)


def test_districts_survive_a_reload_and_back_and_are_shared_with_their_file(visit):
    user = visit(PAGE)
    user.upload(user.button("Add their population"), as_file(population()))
    add(user, "Boundaries", boundaries()).press("Done")
    user.point_at("30")
    user.wait().page.mouse.down()  # Plotly takes a moment to see what is pointed at.
    user.page.mouse.up()
    shown = user.wait().type_in_cell(0, "name", "Campus").everything()
    assert user.link["district"] == "30" and "Villastaden" in user.text(".field:has-text('One district')")
    typed, shown = shown, user.open(user.page.url).everything()
    # A new layout gives the grid its spare rows again, and each has a ×.
    assert set(shown["words"]) == set(typed["words"]) and shown | {"words": []} == typed | {"words": []}

    user.menu("share")
    saved = user.download(user.button("Save the districts"))
    other = visit(user.page.url)
    assert other.upload(other.button("Open the file"), saved).everything() == shown

    user.choose("Place and projection", "Kiruna", search="kiru")
    assert "stayed behind" in user.notices and "Sundsvall" in user.text(".kept")
    assert user.back().everything() == shown
    user.follow("Report").page.locator("#exhibit-districts .choroplethlocation").first.wait_for()


def test_old_editions_do_not_pile_up_and_all_can_be_removed(visit):
    user = visit(PAGE)
    user.upload(user.button("Add their population"), as_file(population()))
    for lost in range(9):
        add(user, "Totals by year", as_file(totals(Campus=100 * lost)))
    stored = user.page.evaluate(_STORED)
    assert len(stored) == 8 and user.link["districts"] in stored
    user.press("Go on without the districts").page.locator(".asks summary").click()
    assert user.press("Yes, remove them").page.evaluate(_STORED) == []


def test_scbs_districts_are_fetched_and_a_failure_is_told(visit, tmp_path):
    with (
        register_server() as scb,
        Server(env=os.environ | {"POPPROJ_API_URL": scb.url, "POPPROJ_CACHE": str(tmp_path)}) as ours,
    ):
        scb.tables["TAB6574"] = districts_table()
        user = visit(PAGE, ours.url)
        assert scb.log == []
        user.button("Fetch SCB's RegSO").click()  # The stand-in has no districts for Sundsvall.
        expect(user.page.locator("#notices")).to_contain_text("SCB", timeout=60_000)
        assert not {"districts", "fetch-districts"} & user.wait().link.keys()

        user.choose("Place and projection", "Kiruna", search="kiru")
        with user.delayed(700):
            user.button("Fetch SCB's RegSO").click()
            expect(user.page.locator(".district-files")).to_contain_text("regso-2584.csv", timeout=60_000)
        assert f"{DISTRICTS['2584']} districts" in user.wait().text(".district-files")
        assert "fetch-districts" not in user.link and "fetched from SCB" in user.notices

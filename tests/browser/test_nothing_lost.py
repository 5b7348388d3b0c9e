"""Edits and stored files that only a browser can lose."""

import base64
import hashlib
import io
from pathlib import Path

import docx
import pytest
from playwright.sync_api import expect

from tests.browser.hands import Hands

pytestmark = pytest.mark.slow
FROZEN = Path(__file__).parents[1] / "frozen"
STORE = """([database, name, records]) => new Promise((done) => {
  const opening = indexedDB.open(database, 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore(name, { keyPath: "name" });
  opening.onsuccess = () => {
    const writing = opening.result.transaction(name, "readwrite");
    records.forEach((record) => writing.objectStore(name).put(record));
    writing.oncomplete = () => done(opening.result.close());
  };
})"""


def test_a_level_that_was_just_typed_is_in_the_shared_link_and_in_a_new_tab(visit):
    user = visit("until=2030")
    with user.delayed(700):
        Hands(user, careful=False).type("Fertility", "1.3")
        user.page.locator(".share > summary").click()
        shared = user.text("#shared-link")
        Hands(user, careful=False).type("Life expectancy", "85")
        with user.page.context.expect_page() as opened:
            user.page.get_by_role("link", name="Compare").click(modifiers=["Control"])
    opened.value.wait_for_url("**/?*")
    address = opened.value.url
    opened.value.close()
    assert "page" not in user.wait().link
    assert user.open(shared).box("Fertility").input_value() == "1.30"
    assert user.open(address).link["page"] == "compare"
    assert [user.box(name).input_value() for name in ("Fertility", "Life expectancy")] == ["1.30", "85.0"]


def test_a_title_that_is_still_in_its_box_is_used_and_the_button_shows_that_it_works(visit):
    user = visit("page=report&until=2026")
    Hands(user, careful=False).type("Your title", "Just typed")
    with user.delayed(700), user.page.expect_download() as started:
        user.button("Save as a Word file").click()
        expect(user.page.locator("#save-this-report")).to_be_disabled()
        expect(user.page.locator("#working")).to_have_text("Working…")
    assert docx.Document(io.BytesIO(started.value.path().read_bytes())).paragraphs[0].text == "Just typed"
    expect(user.page.locator("#working")).to_be_hidden()


def test_after_a_quick_drag_with_a_finger_the_thumb_is_at_the_value_in_use(visit):
    user = visit("until=2030", width=360, height=640)
    touch, thumb = user.page.context.new_cdp_session(user.page), user.slider("Fertility").bounding_box()
    touch.send("Emulation.setTouchEmulationEnabled", {"enabled": True})
    with user.delayed(150):
        for kind, moved in (("Start", 0), ("Move", 15), ("Move", 30), ("Move", 40), ("End", 40)):
            points = [{"x": thumb["x"] + 8 + moved, "y": thumb["y"] + 8}] * (kind != "End")
            touch.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
        assert user.wait().link["tfr-shift"] == user.slider("Fertility").get_attribute("aria-valuenow")
    assert float(user.link["tfr-shift"]) > 0.5


def test_pasted_rows_replace_the_table_and_hints_follow_their_years(visit):
    user = visit("page=assumptions")
    hint_of_2070 = user.cell(5, "e0_women").inner_text()
    user.paste(0, "year", "Year\tTFR\r\n2070\t1,9\r\n2030\t1,5\r\n")
    assert user.link["tfr"] == "2030:1.5,2070:1.9" and user.cell(1, "e0_women").inner_text() == hint_of_2070
    user.paste(1, "year", "2035\t1\t85\t82\t0\n2045\t2\t86\t83\t0\n")
    assert user.link["tfr"] == "2030:1.5,2035:1,2045:2" and user.page.locator(".ag-row").count() == 4
    for text, cause in (("1\t2", "wider than the table"), ("1\n" * 400, "at most 280 rows")):
        assert cause in user.paste(0, "net_migration", text).notices
    assert user.link["net-migration"] == "2035:0,2045:0"


def test_a_service_is_not_merged_split_or_stripped_of_its_cost_unasked(visit):
    user = visit("page=plan&until=2030&services=A,,1,0.5;B,,2,0.9,100;B,,3,0.8")
    assert (
        "needs the name" in user.type_in_cell(1, "service", "").notices and user.cell(1, "service").inner_text() == "B"
    )
    assert user.type_in_cell(1, "service", "C").link["services"] == "A,,1,0.5;C,,2,0.9,100;C,,3,0.8"
    user.cell(1, "users").click()
    user.page.keyboard.press("ArrowRight")
    user.page.keyboard.press("Enter")
    assert user.wait().link["services"] == "A,,1,0.5;C,,3,0.8,100"


def test_what_a_released_dashboard_stored_opens_and_is_renamed_and_removed_only_after_a_question(visit):
    content = (FROZEN / "baseline-v1.json.gz").read_bytes()
    digest = hashlib.sha256(content).hexdigest()
    record = {"name": f"toy~{digest[:10]}", "digest": digest, "title": ["Toy", "Leksak"]}
    table = base64.b64encode(b"year,sex,age,population\n2024,men,0,5\n").decode()
    shelf = {"name": "area", "files": [{"kind": "population", "name": "old.csv", "content": table, "answers": []}]}
    user = visit("page=own-area")
    user.page.evaluate(STORE, ["popproj", "baselines", [record | {"content": base64.b64encode(content).decode()}]])
    user.page.evaluate(STORE, ["popproj-uploads", "shelves", [shelf]])
    assert "old.csv" in user.open("page=own-area").text("#exhibit-files")

    user.type("Name in the list", "Our town").open("page=own-area").press("Show")
    assert user.link["baseline"] == record["name"] and "Our town (your file)" in user.text(".place")
    user.choose("Place and projection", "Your own files").page.locator(".asks > summary").click()
    assert "Remove “Our town”" in user.text(".asks .popup") and user.link["baseline"] == record["name"]
    assert user.press("Yes, remove it").link["baseline"] == "scb2026"
    assert user.open("page=own-area").page.locator(".kept li").count() == 0


def test_an_unfinished_row_is_named_when_its_page_is_left(visit):
    user = visit("page=plan&until=2030&services=A,,1,0.5")
    Hands(user, careful=True).type_cells(1, "service", "Club\t\t6-9\n")
    assert "These cells were not used:\nRow 2: Give a use rate" in user.follow("Compare").notices

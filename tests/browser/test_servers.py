"""The dashboard when its server, or SCB's, is away, and behind a proxy."""

import os

import pytest
from playwright.sync_api import expect

from popproj.baselines.area.example import template
from tests.scb_register import register_server
from tests.scb_server import page
from tests.servers import Server, proxy


def test_a_lost_connection_is_shown_and_recovered_from(visit):
    with Server() as own:
        user = visit("tfr-shift=0.2", own.url)
        own.stop()
        user.slider("Life expectancy").press("End")
        expect(user.page.locator("#offline")).to_contain_text("does not answer", timeout=30_000)
        own.start()
        expect(user.page.locator(".mortality .remark")).to_have_text("+6.0 vs SCB 2026", timeout=60_000)
        assert user.wait().text("#offline") == "" and user.link["tfr-shift"] == "0.2"
    # The browser and Dash report each lost request.
    user.errors[:] = [error for error in user.errors if "net::ERR_" not in error and "server did not" not in error]


def test_two_instances_take_turns_behind_a_proxy_under_a_prefix(visit):
    with Server("--prefix", "/tools/pop") as one, Server("--prefix", "/tools/pop") as two:
        for strip in (True, False):
            with proxy([one, two], "/tools/pop", strip) as address:
                user = visit("page=own-area", address)
                user.upload(user.button("Add a file"), template(filled=True)).press("Build the projection")
                assert user.drag("Fertility", 0.8).page.url.startswith(f"{address}?")
                assert user.text("main") == user.open(user.page.url).text("main")


def test_a_place_is_refined_from_the_register_and_its_link_works_for_anyone(visit, tmp_path):
    with register_server() as scb:
        settings = {"POPPROJ_API_URL": scb.url, "POPPROJ_CACHE": str(tmp_path)}
        with Server(env=os.environ | settings) as ours:
            user = visit(address=ours.url)
            user.choose("Place and projection", "Kiruna", search="kiru").drag("Fertility", 0.8)
            shift = user.link["tfr-shift"]
            assert scb.log == [] and user.link["baseline"] == "place-2584-2025"
            with user.delayed(700):  # A reply then comes later than the next poll would be due.
                user.page.get_by_role("link", name="Refine from SCB's register").click()
                expect(user.page.locator("#origin")).to_contain_text("built from SCB's register", timeout=60_000)
            assert user.wait().link["baseline"] == "area-2584-2025" and "refine" not in user.link
            assert user.link["tfr-shift"] == shift
            drawn = user.traces("population")
            assert drawn["Main projection"]["y"][0] == pytest.approx(0.3 * 80_304, rel=0.01)
            assert "SCB's regional projection" in drawn and "foreign-born" in user.text(
                "#exhibit-foreign-born-share h2"
            )
            assert "places of this size" in user.text("footer") or "municipalities" in user.text("footer")

            scb.go_down()
            assert visit(user.page.url, ours.url).traces("population") == drawn
            user.choose("Place and projection", "Bjurholm", search="2403")
            bundled = user.traces("population")
            user.page.get_by_role("link", name="Refine from SCB's register").click()
            expect(user.page.locator("#notices")).to_contain_text("built-in figures are still shown", timeout=30_000)
            assert user.wait().traces("population") == bundled and "refine" not in user.link

            user.page.goto(f"{ours.url}?baseline=area-2403")
            expect(user.page.locator("#progress .caveat")).to_contain_text("SCB", timeout=30_000)
            assert user.follow("Use the built-in figures").link["baseline"] == "place-2403-2025"


@pytest.mark.parametrize(
    ("typed", "found"),
    [
        ("Malmö kommun", ["Malmö"]),
        ("Malmo", ["Malmö"]),
        ("Göteborgs stad", ["Göteborg"]),
        ("Region Skåne", ["Skåne län"]),
        ("Jämt", ["Jämtlands län"]),
        ("Falu kommun", ["Falun"]),
        ("Lule", ["Luleå"]),
        ("habo", ["Habo", "Håbo"]),
        ("Stockholm", ["Stockholm", "Stockholms län"]),
    ],
)
def test_the_picker_finds_a_place_once_however_it_is_written(visit, typed, found):
    page = visit("baseline=lulea").page
    page.locator(".place button.dash-dropdown").click()
    page.locator(".dash-dropdown-content [type=search]").fill(typed)
    expect(page.locator(".dash-dropdown-option")).to_have_text(found)


def test_a_table_that_did_not_come_is_named_on_every_page_and_in_an_embed(visit, tmp_path):
    with register_server() as scb:
        scb.fail_with(*[page(403)] * 100, at="TAB6640/data")
        with Server(env=os.environ | {"POPPROJ_API_URL": scb.url, "POPPROJ_CACHE": str(tmp_path)}) as ours:
            user = visit("baseline=area-2584", ours.url)
            expect(user.page.locator("#missing-tables")).to_contain_text("moves from 2025 on", timeout=60_000)
            other = visit("baseline=area-2584-2025&page=report&lang=sv", ours.url)
            assert "flyttningar från och med 2025 saknas" in other.text("#missing-tables")
            embedded = user.open(f"{ours.url}embed?baseline=area-2584-2025")
            assert "Kiruna: The figures on moves from 2025 on are missing" in embedded.text("#notices")

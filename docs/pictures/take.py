"""Follows the planner's guide in Chromium, in both languages, and takes its pictures: `make pictures`.

It prints the findings that the guide quotes.
"""

import io
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from tests.browser.chromium import launch
from tests.browser.visitor import Visitor, new_profile
from tests.servers import Server

HERE = Path(__file__).parent


def follow_the_guide(user):
    say = user.says

    def picture(name, *findings, around=None):
        user.page.mouse.move(0, 0)
        user.page.evaluate("document.activeElement.blur(), scrollTo(0, 0)")
        shot = (user.wait().page.locator(around) if around else user.page).screenshot()
        few_colours = Image.open(io.BytesIO(shot)).convert("RGB").quantize(method=Image.Quantize.FASTOCTREE)
        few_colours.save(HERE / f"{name}-{user.language}.png", optimize=True)
        print(name, *(" ".join(user.text(finding).split()) for finding in findings), sep="\n  ")

    user.open("")
    if user.language == "en":
        picture("sweden")
        user.open("page=map&year=2050")
        picture("map", "#exhibit-places h2")
        user.open("")

    user.choose(say("Place and projection", "Område och framskrivning"), "Luleå", search="Lule")
    assert user.link["baseline"] == "place-2580-2025"
    user.slider(say("Year", "År")).press("Home")
    for _ in range(2025, 2040):
        user.slider(say("Year", "År")).press("ArrowRight")
    picture("lulea", ".headlines", "footer .answer")

    user.type(say("Net migration", "Flyttnetto"), "500").follow(say("Compare", "Jämför"))
    user.type(say("Name for the scenario", "Namn på scenariot"), say("More move in", "Fler flyttar in"))
    user.press(say("Reset everything", "Återställ allt"))
    picture("compare", "#exhibit-why-sentence")

    user.press(say("Remove", "Ta bort")).follow(say("Reliability", "Tillförlitlighet"))
    user.type(say("Chance of exceeding", "Sannolikhet att överstiga"), "85 000")
    picture("uncertainty", "#exhibit-chance", "#exhibit-bands h2")

    user.follow(say("Plan", "Planera")).type_in_cell(11, "capacity", "700")
    picture("service", "#exhibit-service-5 h2", "#exhibit-finding-5", around=".service:has(#exhibit-service-5)")

    user.follow(say("Building programme", "Byggprogram")).type_in_cell(1, "dwellings", "600")
    user.type_in_cell(6, "dwellings", "600")
    picture("building", "#exhibit-programme h2", "#exhibit-effect h2")

    user.follow(say("Report", "Rapport"))
    user.type(say("Your title", "Din rubrik"), say("Luleå's population to 2040", "Luleås befolkning till 2040"))
    picture("report")


def main():
    with Server() as server, sync_playwright() as playwright:
        browser = launch(playwright)
        for language in ("en", "sv"):
            follow_the_guide(Visitor(new_profile(browser, language), server.url, language))


if __name__ == "__main__":
    main()

"""The dashboard beside a bare Dash page in Chromium: a slider's release, and a first visit."""

import os
import sys
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

from tests.browser.chromium import launch
from tests.browser.visitor import Visitor, new_profile
from tests.servers import Server

BARE = [sys.executable, "-m", "gunicorn", "benchmarks.bare_page:server", "--bind", "127.0.0.1:{port}"]
WATCH_LOADING = """
window.shown = new Promise((done) => {
  const look = () => {
    const drawn = [...document.querySelectorAll(".js-plotly-plot")].filter((plot) => plot.querySelector(".trace"));
    drawn.length >= 5 ? setTimeout(() => done(performance.now())) : requestAnimationFrame(look);
  };
  look();
});"""
WATCH_REPAINT = """() => {
  window.repainted = new Promise((done) => {
    const plots = [...document.querySelectorAll(".js-plotly-plot")].filter((plot) => plot.offsetParent);
    let start, left = plots.length;
    addEventListener("keydown", () => (start = performance.now()), { capture: true, once: true });
    const painted = () => --left || requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)));
    plots.forEach((plot) => plot.once("plotly_afterplot", painted));
  });
}"""
BYTES = "performance.getEntries().reduce((sum, entry) => sum + (entry.transferSize ?? 0), 0)"


def first_visit(browser, address):
    page = browser.new_context(viewport={"width": 1366, "height": 768}).new_page()
    page.add_init_script(WATCH_LOADING)
    page.goto(address)
    return page, page.evaluate("shown"), page.evaluate(BYTES)


def open_map(browser, address):
    page = browser.new_context(viewport={"width": 1366, "height": 768}).new_page()
    page.goto(f"{address}?page=map")
    for drawn in (".choroplethlocation", ".ranked .ag-row"):
        page.locator(drawn).first.wait_for()
    return page


def open_districts(browser, address, folder):
    """Linköping's 71, with their totals and boundaries."""
    user = Visitor(new_profile(browser, "en"), address).open("baseline=place-0580-2025&page=districts")
    user.upload(user.button("Add their population"), (folder / "linkoping_ages_2025.csv").read_bytes())
    for subject, name in (("Totals by year", "linkoping_totals_1970-2025.csv"), ("Boundaries", "linkoping.geojson")):
        add = user.page.get_by_role("group", name=subject).get_by_role("button", name="Add")
        user.upload(add, (folder / name).read_bytes(), name)
    return user.press("Done").page


def move(page, slider):
    page.bring_to_front()
    page.locator(slider).first.focus()
    page.evaluate(WATCH_REPAINT)
    page.keyboard.press("ArrowRight")
    took = page.evaluate("repainted")
    page.wait_for_timeout(600)  # The other years come meanwhile, and must not slow the next page down.
    return took


def main():
    with Server() as ours, Server(command=BARE) as bare, sync_playwright() as playwright:
        browser, visits = launch(playwright), {ours: [], bare: []}
        for server in [ours, bare] * 8:
            page, *measured = first_visit(browser, server.url)
            visits[server].append(measured)
            page.context.close()
        # The map has a slider of its own, so that it never gets a projection that the first page has left in a cache.
        pages = {
            ".fertility [role=slider]": first_visit(browser, ours.url)[0],
            ".mortality [role=slider]": open_map(browser, ours.url),
            "[role=slider]": first_visit(browser, bare.url)[0],
        }
        if real_files := os.environ.get("POPPROJ_REAL_FILES"):
            pages[".migration [role=slider]"] = open_districts(browser, ours.url, Path(real_files) / "districts")
        moves = [[move(page, slider) for slider, page in pages.items()] for _ in range(60)]
    repaint, map_repaint, bare_repaint, *of_districts = (median(times) for times in zip(*moves[5:], strict=True))
    visit, bare_visit = (median(took for took, _ in visits[server][1:]) for server in (ours, bare))
    print("| Browser | Measured | Target |\n|---|--:|--:|")
    print(f"| Slider to five repainted charts: times the bare page | {repaint / bare_repaint:.2f} | at most 1.4 |")
    print(f"| Slider to a repainted map: times the bare page | {map_repaint / bare_repaint:.2f} | at most 2 |")
    for took in of_districts:
        print(f"| Slider to Linköping's 71 districts: times the bare page | {took / bare_repaint:.2f} | at most 2 |")
    print(f"| First visit to visible charts: times the bare page | {visit / bare_visit:.2f} | at most 1.5 |")
    print(f"| First visit, MB transferred | {visits[ours][-1][1] / 1e6:.2f} | at most 2.3 |")
    print(f"\nA repaint took {repaint:.0f} ms, the map's {map_repaint:.0f} ms, and a first visit {visit:.0f} ms.")


if __name__ == "__main__":
    main()

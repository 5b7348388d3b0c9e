"""A user at the dashboard."""

import io
import re
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pandas as pd

_STILL = """() => new Promise((done) => requestAnimationFrame(() => setTimeout(() => {
  const inSight = (selector) => [...document.querySelectorAll(selector)].filter((each) => each.offsetParent);
  done(
    Boolean(document.querySelector("main")) && !document.body.matches(".busy, .asking")
    && inSight(".plot").every((plot) => plot.querySelector(".js-plotly-plot")?.data)
    && inSight(".named-slider, .grid").every((each) => each.querySelector("[role=slider], .ag-row"))
    && inSight(".mapped").every((each) => each.querySelector(".ag-row-pinned"))
    && inSight(".mapped .plot").every((each) => each.querySelector(".choroplethlocation"))
    && !inSight(".dash-graph--pending").length
  );
}, 30)))"""
_SHOWN = """() => {
  const all = (selector) => [...document.querySelectorAll(selector)].filter((each) => each.offsetParent);
  return {
    boxes: all(".body input[type=text]").map((box) => box.value),
    sliders: all("[role=slider]").map((thumb) => thumb.ariaValueNow),
    words: document.querySelector(".body").innerText.split("\\n"),
    figures: all(".js-plotly-plot").map((plot) => plot.data.map(({name, x, y, z}) => ({name, x, y, z}))),
  };
}"""
_MIDDLE_OF_PLACE = """(code) => {
  const plot = document.querySelector(".js-plotly-plot");
  const [x, y] = plot._fullLayout.geo._subplot.projection(plot.calcdata[0].find(({loc}) => loc === code).ct);
  return [plot.getBoundingClientRect().left + x, plot.getBoundingClientRect().top + y];
}"""


def new_profile(browser, language):
    return browser.new_context(locale={"en": "en-GB", "sv": "sv-SE"}[language])


class Visitor:
    def __init__(self, profile, address, language="en", width=1366, height=768):
        self.page = profile.new_page()
        self.page.set_viewport_size({"width": width, "height": height})
        self.address, self.language, self.errors, self.requests, self._open = address, language, [], [], set()
        self.page.set_default_timeout(60_000)
        self.page.on("console", lambda message: message.type == "error" and self.errors.append(message.text))
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("request", lambda request: (self.requests.append(request.url), self._open.add(request)))
        self.page.on("requestfinished", lambda request: self._open.discard(request))
        self.page.on("requestfailed", lambda request: self._open.discard(request))

    def open(self, link):
        self.page.goto(link if link.startswith("http") else f"{self.address}?{link}")
        self._open.clear()
        return self.wait()

    def switch_to(self, link):
        """Another whole link, without loading the scripts again."""
        self.page.evaluate(
            "(link) => { history.pushState(null, '', link); dispatchEvent(new Event('popstate')); }", f"?{link}"
        )
        return self.wait()

    def wait(self):
        """Until nothing has been on its way or being drawn for three looks in a row."""
        calm = 0
        # Playwright's own waiting evaluates text, which the page's security policy forbids.
        for _ in range(1200):
            calm = calm + 1 if self.page.evaluate(_STILL) and not self._open else 0
            if calm == 3:
                return self
        raise TimeoutError((self.notices, self.errors))

    def forget(self):
        """Empties what the browser has stored for the dashboard."""
        parts = urlsplit(self.address)
        stored = {"origin": f"{parts.scheme}://{parts.netloc}", "storageTypes": "all"}
        self.page.context.new_cdp_session(self.page).send("Storage.clearDataForOrigin", stored)
        return self

    @contextmanager
    def delayed(self, milliseconds):
        """Adds so much to each request."""
        session = self.page.context.new_cdp_session(self.page)
        unlimited = {"offline": False, "downloadThroughput": -1, "uploadThroughput": -1}
        session.send("Network.enable")
        session.send("Network.emulateNetworkConditions", unlimited | {"latency": milliseconds})
        yield
        session.detach()

    def everything(self):
        """The link, the figures and what the controls show, once the user has left the last one."""
        self.page.evaluate("document.activeElement.blur()")
        return {"link": self.wait().link, **self.page.evaluate(_SHOWN)}

    def says(self, en, sv):
        return sv if self.language == "sv" else en

    @property
    def link(self):
        address = urlsplit(self.page.url)
        return dict(parse_qsl(address.fragment or address.query))

    @property
    def notices(self):
        return self.text("#notices")

    def box(self, label):
        return self.page.get_by_role("textbox", name=label).first

    def type(self, label, text):
        self.box(label).fill(text)
        self.box(label).press("Enter")
        return self.wait()

    def choose(self, label, option, search=None):
        self.page.locator(".field", has=self.page.locator("label", has_text=label)).get_by_role("button").first.click()
        if search:
            self.page.locator(".dash-dropdown-search").fill(search)
        self.page.locator(".dash-dropdown-option", has_text=option).first.click()
        return self.wait()

    def button(self, name):
        return self.page.get_by_role("button", name=name).first

    def press(self, name):
        self.button(name).click()
        return self.wait()

    def follow(self, name):
        self.page.get_by_role("link", name=name).first.click()
        return self.wait()

    def back(self):
        self.page.go_back()
        return self.wait()

    def menu(self, name):
        """Opens Download or Share."""
        self.page.locator(f".menu.{name} > summary").click()
        return self.wait()

    def slider(self, label):
        return self.page.get_by_role("slider", name=label).first

    def drag(self, label, share):
        """To a share of the slider's length."""
        track = self.page.get_by_role("group", name=label).first.locator(".dash-slider-track").bounding_box()
        self.slider(label).hover()
        self.page.mouse.down()
        self.page.mouse.move(track["x"] + track["width"] * share, track["y"], steps=4)
        self.page.mouse.up()
        return self.wait()

    def cell(self, row, column, grid=0):
        return self.page.locator(".grid").nth(grid).locator(f'[row-index="{row}"] [col-id="{column}"]')

    def row(self, name):
        """In the table beside a map."""
        return self.page.locator(".ranked").get_by_role("gridcell", name=name, exact=True)

    def point_at(self, code):
        """Moves the mouse to a place on the map, or to its copy in an inset, which is larger."""
        self.page.locator(".choroplethlocation").first.wait_for()
        self.page.mouse.move(*self.page.evaluate(_MIDDLE_OF_PLACE, code), steps=2)

    def type_in_cell(self, row, column, text, grid=0):
        self.cell(row, column, grid).dblclick()
        self.cell(row, column, grid).locator("input").fill(text)
        self.page.keyboard.press("Enter")
        return self.wait()

    def paste(self, row, column, text, grid=0):
        self.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.cell(row, column, grid).click()
        self.page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
        self.page.keyboard.press("Control+V")
        return self.wait()

    def upload(self, button, content, name="file.csv"):
        with self.page.expect_file_chooser() as chooser:
            button.click()
        with self.page.expect_response(re.compile("_dash-update")):
            chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": content})
        return self.wait()

    def download(self, button):
        with self.page.expect_download() as started:
            button.click()
        return Path(started.value.path()).read_bytes()

    def chart_menu(self, chart, choice):
        self.page.locator(f"#exhibit-{chart} .exports > summary").click()
        return self.page.locator(f"#exhibit-{chart} .exports").get_by_role("button", name=choice)

    def csv(self, button):
        """Without the title and the source, which stand under an empty row."""
        marks = {"sep": ";", "decimal": ","} if self.language == "sv" else {}
        return pd.read_csv(io.BytesIO(self.download(button).partition(b"\r\n\r\n")[0]), encoding="utf-8-sig", **marks)

    def traces(self, chart):
        """What Plotly has drawn, by name."""
        plot = self.page.locator(f"#exhibit-{chart} .js-plotly-plot")
        drawn = plot.evaluate("p => p.data.map(({name, x, y}) => ({name, x, y}))")
        return {trace["name"]: trace for trace in drawn if trace.get("name")}

    def text(self, selector):
        return self.page.locator(selector).first.inner_text()

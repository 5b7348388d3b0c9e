"""Edits by key and mouse, made either with a wait for calm after each one, or with no pause at all."""

import re

KEY_TIME = 80
"""Milliseconds."""
_KEYS = {"\t": "Tab", "\n": "Enter"}


class Hands:
    def __init__(self, user, careful):
        self.user, self._page, self._careful = user, user.page, careful

    def _done(self):
        if self._careful:
            self.user.wait()

    def _keys(self, text):
        for part in filter(None, re.split("([\t\n])", text)):
            if part in _KEYS:
                self._page.keyboard.press(_KEYS[part], delay=KEY_TIME)
                self._done()
            else:
                self._page.keyboard.type(part, delay=KEY_TIME)

    def _click(self, target, twice=False):
        # A careful user leaves a box, and sees what it did, before the next click.
        if self._careful:
            self._page.evaluate("document.activeElement.blur()")
            self.user.wait()
        target.dblclick(delay=60) if twice and not self._careful else target.click()
        self._done()

    def type(self, label, text):
        """Tabs and line breaks in the text are the keys Tab and Enter."""
        self._click(self.user.box(label))
        self._page.keyboard.press("Control+A")
        self._keys(text)

    def type_cells(self, row, column, text, grid=0):
        self._click(self.user.cell(row, column, grid))
        self._keys(text)

    def paste(self, row, column, text, grid=0):
        self._page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self._page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
        self._click(self.user.cell(row, column, grid))
        self._page.keyboard.press("Control+V")
        self._done()

    def click_cell(self, row, column, twice=False, grid=0):
        self._click(self.user.cell(row, column, grid), twice)

    def search(self, label, text):
        self._click(self._page.get_by_role("searchbox", name=label))
        self._keys(text)

    def click_row(self, name, twice=False):
        self._click(self.user.row(name), twice)

    def click_place(self, code):
        if self._careful:
            self._page.evaluate("document.activeElement.blur()")
            self.user.wait()
        self.user.point_at(code)
        self._page.mouse.down()
        self._page.mouse.up()
        self._done()

    def slide(self, label, *keys):
        for key in keys:
            self.user.slider(label).press(key, delay=KEY_TIME)
            self._done()

    def choose(self, label, option):
        field = self._page.locator(".field", has=self._page.locator("label", has_text=re.compile(label)))
        self._click(field.get_by_role("button").first)
        self._page.locator(".dash-dropdown-option", has_text=option).first.click()
        self._done()

    def press(self, name, twice=False):
        self._click(self.user.button(name), twice)

    def unfold(self, name):
        self._click(self._page.locator("summary", has_text=name))

    def follow(self, name):
        self._click(self._page.get_by_role("link", name=name).first)

    def upload(self, name, files):
        for file, content in files.items():
            with self._page.expect_file_chooser() as chooser:
                self._click(self.user.button(name))
            chooser.value.set_files({"name": file, "mimeType": "text/plain", "buffer": content})
            self._done()
        self._page.get_by_text(file).first.wait_for()

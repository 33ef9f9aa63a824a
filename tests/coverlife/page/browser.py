"""The page in Chromium, worked as a user would."""

import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

WAIT = 120_000
"""Milliseconds. The first run compiles the solver."""
expect.set_options(timeout=WAIT)


def chromium_path():
    names = ("chromium", "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        yield (browser := playwright.chromium.launch(executable_path=chromium_path()))
        browser.close()


class Server:
    def __init__(self, folder, *arguments):
        self.folder, self._errors = (
            Path(folder),
            Path(folder).parent / f"{Path(folder).name}.stderr",
        )
        command = [sys.executable, "-m", "coverlife", "open", "--no-browser", *map(str, arguments)]
        with self._errors.open("w") as errors:
            self.process = subprocess.Popen(
                command, cwd=folder, stdout=subprocess.PIPE, stderr=errors, text=True
            )
        self.address = self.process.stdout.readline().strip()
        assert self.address, self.errors

    @property
    def errors(self):
        return self._errors.read_text()

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()


class User:
    """`slips` are the browser's errors, and its requests to anywhere else."""

    def __init__(self, browser, address):
        self.page, self.slips = browser.new_page(viewport={"width": 1366, "height": 768}), []
        own = (address.partition("/?")[0], "data:", "blob:")
        self.page.set_default_timeout(WAIT / 4)
        self.page.on("pageerror", lambda error: self.slips.append(str(error)))
        self.page.on("console", lambda said: said.type == "error" and self.slips.append(said.text))
        self.page.on(
            "request", lambda asked: asked.url.startswith(own) or self.slips.append(asked.url)
        )
        self.page.goto(address)

    def click(self, name, within=None):
        (within or self.page).get_by_role("button", name=name).first.click()

    def step(self, title):
        tab = self.page.get_by_role("navigation", name="Steps").get_by_role("button", name=title)
        tab.click()
        expect(tab).to_have_attribute("aria-current", "step")

    def field(self, key):
        return self.page.locator(f".field[data-key='{key}']")

    def type(self, key, text, part=""):
        control = self.field(key).locator(f"input[aria-label$='{part}']" if part else "input").first
        control.fill(text)
        control.blur()

    def fill(self, texts):
        for key, text in texts.items():
            self.type(key, text)

    def choose(self, control, option):
        control.click()
        self.page.get_by_role("option", name=option, exact=True).click()
        expect(self.page.get_by_role("listbox")).to_have_count(0)

    def pick(self, key, option, kind="wide"):
        self.choose(self.field(key).locator(f".q-select.{kind}"), option)

    def spread(self, key, mean, family, cov):
        self.type(key, mean)
        self.pick(key, family, "family")
        self.type(key, cov, "CoV")

    def menu(self, button, item, within=None):
        self.click(button, within)
        self.page.locator(".q-menu").get_by_text(item, exact=True).click()

    def add_option(self, name, work, **keys):
        self.page.get_by_label("Name of an option to add").fill(name)
        self.menu("Add an option", work)
        for key, text in keys.items():
            (self.pick if key == "material" else self.type)(
                f"strategies.{name}.works.1.{key}", text
            )

    def drop(self, kind, file):
        card = self.page.locator(f"[data-site={kind}]")
        with self.page.expect_file_chooser() as chooser:
            card.get_by_text("Drop a file here").click()
        chooser.value.set_files(file)
        expect(card.locator(".file")).to_be_visible()
        return card

    def slider(self, key):
        return self.page.locator(f"[data-slider='{key}']")

    def press(self, slider, key, times=1):
        self.slider(slider).get_by_role("slider").focus()
        for _ in range(times):
            self.page.keyboard.press(key)

    def wait_for(self, state):
        expect(self.page.locator(".status")).to_have_attribute("data-state", state)

    @property
    def answer(self):
        return self.page.locator(".answer.live")

    def download(self, form, folder):
        with self.page.expect_download(timeout=WAIT) as arriving:
            self.click(f"Download the report: {form}")
        arriving.value.save_as(path := Path(folder) / arriving.value.suggested_filename)
        return path

    def save_as(self, name):
        self.click("Save")
        self.page.get_by_label("Name of the file").fill(name)
        self.click("Save the file")
        expect(self.page.locator(".saved")).to_have_text(f"{name}.toml")

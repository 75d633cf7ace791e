"""A real dashboard server, and a browser that uses it as a planner would."""

import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path
from urllib.error import URLError
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, build_opener

import openpyxl
import pytest
from playwright.sync_api import expect

from engine.models.network.opening_questions import QUESTIONS

ROOT = Path(__file__).parents[2]
CASES, MESSY = ROOT / "tests" / "cases", ROOT / "tests" / "messy"
CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
# Generous, for a busy machine. Speed is measured in benchmarks/.
PATIENCE_MS = 60_000

expect.set_options(timeout=PATIENCE_MS)


def require(program, name):
    if program is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"There is no {name} on PATH.")


def launch(playwright):
    flags = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
    return playwright.chromium.launch(executable_path=CHROMIUM, args=flags)


class Server:
    def __init__(self, home):
        self.home = Path(home)
        self.environment = {**os.environ, "ALPHACUT_HOME": str(home), "ALPHACUT_CLUSTER": ""}
        self.log = self.home / "server.log"
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.process = None
        self.url = f"http://localhost:{self.port}"

    def start(self):
        command = [sys.executable, "-m", "streamlit", "run", str(ROOT / "app.py")]
        command += ["--server.headless=true", f"--server.port={self.port}"]
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                command, cwd=self.home, env=self.environment, stdout=log, stderr=log
            )
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while time.monotonic() < deadline and self.process.poll() is None:
            try:
                build_opener(ProxyHandler({})).open(f"{self.url}/_stcore/health", timeout=5).close()
            except (URLError, OSError):
                time.sleep(0.1)
            else:
                return self
        self.kill()
        raise RuntimeError(f"The server did not start:\n{self.log.read_text()}")

    def kill(self):
        if self.process:
            self.process.kill()
            self.process.wait()

    def faults(self):
        text = self.log.read_text() if self.log.exists() else ""
        return text if "Traceback" in text else ""


class Planner:
    """One browser with its own cookies. It notes every request, and blocks any that leaves localhost."""

    def __init__(self, browser, server, **settings):
        self.server = server
        self.context = browser.new_context(viewport={"width": 1366, "height": 768}, **settings)
        self.context.set_default_timeout(PATIENCE_MS)
        self.requests = []
        self.context.on("request", lambda request: self.requests.append(request.url))
        self.context.route(is_outside, lambda route: route.abort())
        self.page = self.context.new_page()

    def visit(self, address=""):
        self.page.goto(f"{self.server.url}/{address}")
        expect(self.page.get_by_role("heading", level=1)).to_be_visible()
        self.settle()

    def settle(self):
        expect(self.page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")

    def go(self, title):
        self.page.get_by_test_id("stTopNavLink").filter(has_text=title).last.click()
        expect(self.page.get_by_role("heading", level=1)).to_have_text(title)
        self.settle()

    def button(self, name):
        return self.page.get_by_role("button", name=name).filter(visible=True).first

    def press(self, name):
        self.button(name).click()

    def sees(self, text):
        expect(self.page.get_by_text(text).filter(visible=True).first).to_be_visible()

    def text(self):
        return self.page.get_by_test_id("stMain").inner_text()

    def open_sample(self, model):
        """By the name of a question, or of a model."""
        button = self.page.locator(f".st-key-sample-{model} button")
        if model not in QUESTIONS and not button.is_visible():
            self.expand("published studies")
        button.click()
        self.opened()

    def upload(self, path):
        self.page.locator("input[type=file]").set_input_files(path)

    def open_workbook(self, path):
        self.upload(path)
        self.opened()

    def opened(self):
        expect(self.button("Make a plan")).to_be_visible()
        self.settle()

    def make_plan(self):
        self.press("Make a plan")
        self.solved()

    def solved(self):
        expect(self.page.locator(".st-key-status")).to_contain_text("Solved")
        self.settle()

    def figures(self, within=".st-key-current-plan"):
        return self.page.locator(f"{within} .ac-card-value span")

    def slider(self, label):
        return self.page.get_by_role("slider", name=label)

    def slide(self, label, value):
        """Moves a slider of a hundred steps by the keyboard."""
        slider = self.slider(label)
        step = float(slider.get_attribute("max")) / 100
        tens, ones = divmod(round(value / step), 10)
        for key in ["Home"] + ["PageUp"] * tens + ["ArrowRight"] * ones:
            slider.press(key)
        expect(slider).to_have_value(f"{value:g}")

    def expand(self, title):
        summary = self.page.locator("summary").filter(has_text=title)
        # While a page is drawn again, the old one may still stand beside the new.
        expect(summary).to_have_count(1)
        summary.click()

    def fill(self, label, text):
        field = self.page.get_by_role("textbox", name=label)
        field.fill(text)
        field.press("Enter")

    def choose(self, label, option):
        self.page.get_by_role("combobox", name=label).click()
        self.page.get_by_role("option", name=option).click()
        expect(self.page.get_by_role("listbox")).to_have_count(0)
        self.settle()

    def select_cell(self, row, column):
        """The grid is drawn on a canvas, but says in a hidden table which cell is selected."""
        self.settle()
        self.page.get_by_test_id("stDataFrame").first.click(position={"x": 60, "y": 50})
        self.page.keyboard.press("Control+Home")
        path = [(down, 0) for down in range(row + 1)] + [(row, right) for right in range(1, column + 1)]
        for step, (down, right) in enumerate(path):
            if step:
                self.page.keyboard.press("ArrowRight" if right else "ArrowDown")
            cell = self.page.get_by_test_id(f"glide-cell-{right + 1}-{down}")
            expect(cell).to_have_attribute("aria-selected", "true")

    def type_in_grid(self, row, column, text):
        self.select_cell(row, column)
        self.page.keyboard.press("Enter")
        field = self.page.locator("#portal").locator("input, textarea")
        field.fill(text)
        field.press("Enter")

    def paste_in_grid(self, row, column, text):
        """As from a spreadsheet, with tabs between cells."""
        self.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.select_cell(row, column)
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.page.keyboard.press("Control+V")

    def show_sheet(self, name):
        self.page.get_by_role("radio", name=name, exact=True).click()
        self.settle()

    def pick(self, menu, item):
        self.press(menu)
        self.page.get_by_role("menuitem", name=item).first.click()
        self.settle()

    def find_trade_offs(self, detail="Quick"):
        self.choose("Detail", detail)
        self.press("Find the trade-offs")
        self.study_done("pareto")

    def start_long_run(self):
        """Returns once it has found something."""
        self.choose("Detail", "Fine")
        self.choose("Search", "Exact search")
        self.press("Find the trade-offs")
        expect(self.button("Cancel")).to_be_visible()
        expect(self.page.locator(".st-key-current-pareto")).to_be_visible()

    def click_point(self, order):
        """Clicks the point of the front that comes first in this order of places on the screen."""
        points = self.page.locator(".js-plotly-plot").first.locator(".scatterlayer .point")
        expect(points.nth(1)).to_be_visible()
        box = min((point.bounding_box() for point in points.all()), key=order)
        self.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        expect(self.page.locator(".hovertext")).to_be_visible()
        self.page.mouse.down()
        self.page.mouse.up()

    def note_badges(self):
        """The page notes in `badges` when each of the plan's badges came, as one may be gone in a blink."""
        self.page.evaluate(
            """() => {
                window.badges = {}
                new MutationObserver(() => {
                    const badge = document.querySelector('.st-key-status .stMarkdownBadge')?.lastChild
                    const label = badge?.textContent.trim()
                    if (label && label != window.lastBadge) badges[label] = performance.now()
                    window.lastBadge = label ?? window.lastBadge
                }).observe(document.body, {subtree: true, childList: true, characterData: true})
            }"""
        )

    def study_done(self, kind):
        expect(self.page.locator(f".st-key-current-{kind}")).to_be_visible()
        expect(self.page.get_by_role("button", name="Cancel")).to_have_count(0)
        self.settle()

    def tab(self, name):
        tab = self.page.get_by_role("tab", name=name).first
        tab.click()
        expect(tab).to_have_attribute("aria-selected", "true")
        self.settle()

    def download(self, name):
        with self.page.expect_download() as caught:
            self.press(name)
        target = self.server.home / f"{time.monotonic_ns()}-{caught.value.suggested_filename}"
        caught.value.save_as(target)
        return target

    def report(self, *formats):
        self.press("Report")
        paths = [self.download(name) for name in formats]
        self.page.keyboard.press("Escape")
        return paths

    def save(self, name):
        self.press("Save run")
        self.page.get_by_label("Name of this run").fill(name)
        self.page.get_by_test_id("stFormSubmitButton").get_by_role("button").filter(visible=True).click()
        expect(self.page.get_by_label("Name of this run")).to_be_hidden()
        self.settle()


def cells_of(path):
    return [cell for sheet in openpyxl.load_workbook(path) for row in sheet.values for cell in row]


def is_outside(url):
    parts = urlsplit(url)
    return parts.scheme in ("http", "https", "ws", "wss") and parts.hostname != "localhost"

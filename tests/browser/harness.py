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
from playwright.sync_api import expect

ROOT = Path(__file__).parents[2]
CASES, MESSY = ROOT / "tests" / "cases", ROOT / "tests" / "messy"
CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
# Generous, for a busy machine. Speed is measured in benchmarks/.
PATIENCE_MS = 25_000

expect.set_options(timeout=PATIENCE_MS)


def launch(playwright):
    flags = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
    return playwright.chromium.launch(executable_path=CHROMIUM, args=flags)


class Server:
    def __init__(self, home):
        self.home = Path(home)
        self.log = self.home / "server.log"
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.process = None
        self.url = f"http://localhost:{self.port}"

    def start(self):
        command = [sys.executable, "-m", "streamlit", "run", str(ROOT / "app.py")]
        command += ["--server.headless=true", f"--server.port={self.port}"]
        environment = {**os.environ, "ALPHACUT_HOME": str(self.home), "ALPHACUT_CLUSTER": ""}
        with self.log.open("a") as log:
            self.process = subprocess.Popen(command, cwd=self.home, env=environment, stdout=log, stderr=log)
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
        self.page.locator(f".st-key-sample-{model} button").click()
        expect(self.button("Make a plan")).to_be_visible()

    def upload(self, path):
        self.page.locator("input[type=file]").set_input_files(path)

    def make_plan(self):
        self.press("Make a plan")
        self.solved()

    def solved(self):
        expect(self.page.locator(".st-key-status")).to_contain_text("Solved")
        self.settle()

    def figures(self, within=".st-key-current-plan"):
        return self.page.locator(f"{within} .ac-card-value span")

    def slider(self, key):
        return self.page.locator(f".st-key-{key}").get_by_role("slider")

    def set_weight(self, goal, weight):
        slider = self.slider(f"weight-{goal}")
        while step := weight - int(slider.input_value()):
            slider.press(
                ("PageUp", "PageDown")[step < 0] if abs(step) >= 10 else ("ArrowRight", "ArrowLeft")[step < 0]
            )
            self.settle()

    def choose(self, label, option):
        self.page.get_by_role("combobox", name=label).click()
        self.page.get_by_role("option", name=option).click()
        self.settle()

    def type_in_grid(self, row, column, text):
        """The grid is drawn on a canvas, so its cell is reached from the first one by the keyboard."""
        self.page.get_by_test_id("stDataFrame").first.click(position={"x": 60, "y": 50})
        for key in ["ArrowDown"] * row + ["ArrowRight"] * column + ["Enter"]:
            self.page.keyboard.press(key, delay=100)
        field = self.page.locator("#portal").locator("input, textarea")
        field.fill(text)
        field.press("Enter")

    def find_trade_offs(self):
        self.press("Find the trade-offs")
        self.sees("what to do")
        expect(self.button("Find the trade-offs")).to_be_enabled()
        self.settle()

    def tab(self, name):
        tab = self.page.get_by_role("tab", name=name).first
        tab.click()
        expect(tab).to_have_attribute("aria-selected", "true")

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
        self.sees("It is on the Saved runs page")


def cells_of(path):
    return [cell for sheet in openpyxl.load_workbook(path) for row in sheet.values for cell in row]


def is_outside(url):
    parts = urlsplit(url)
    return parts.scheme in ("http", "https", "ws", "wss") and parts.hostname != "localhost"

"""How a server knows a browser, where nobody signs in."""

import shutil
import sqlite3
import time
from contextlib import closing
from pathlib import Path

from playwright.sync_api import expect

from engine.runs.storage.upkeep import DAY, WORKSPACE_KEPT_DAYS
from tests.browser.harness import Server

TOKEN = "5a" * 24


def test_work_left_in_the_first_release_is_found_and_a_second_server_does_not_touch_it(
    new_planner, own_server
):
    path = shutil.copy(
        Path(__file__).parents[1] / "runs/storage/format-1.sqlite", own_server.home / "runs.sqlite"
    )
    with closing(sqlite3.connect(path)) as file, file:
        file.execute("UPDATE desks SET token = ?, used = strftime('%s', 'now')", [TOKEN])
        file.execute("UPDATE jobs SET desk = ? WHERE desk IS NOT NULL", [TOKEN])
        [(title,)] = file.execute("SELECT title FROM desks JOIN cases ON key = case_key")
    planner = new_planner(own_server.start())
    planner.context.add_cookies([{"name": "alphacut_desk", "value": TOKEN, "url": own_server.url}])
    planner.visit("case")
    expect(planner.page.locator(".ac-case")).to_contain_text(title)

    planner.server = Server(own_server.home).start()
    try:
        planner.visit("plan")
        planner.sees("No case is open")
        planner.go("Case")
        planner.open_sample("perishable")
    finally:
        planner.server.kill()

    planner.server = own_server
    planner.visit("case")
    expect(planner.page.locator(".ac-case")).to_contain_text(title)
    # Only a server can set such a cookie, and Safari shortens only those that a script sets.
    [cookie] = [one for one in planner.context.cookies() if one["name"] == f"alphacut_{own_server.port}"]
    assert cookie["httpOnly"]
    assert cookie["expires"] > time.time() + WORKSPACE_KEPT_DAYS * DAY

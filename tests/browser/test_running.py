"""Long runs, reloads, two browsers, and a server that is cold or killed."""

import time

import psutil
import pytest
from playwright.sync_api import expect

from pages.widgets.navigation import PAGES
from tests.support.processes import survivors

CANCEL_SECONDS = 2


@pytest.mark.parametrize("address", PAGES)
def test_a_page_opens_by_its_own_address_on_a_cold_server(new_planner, own_server, address):
    planner = new_planner(own_server.start())
    planner.visit(address)
    expect(planner.page.get_by_role("heading", level=1)).to_have_text(PAGES[address][0])
    planner.sees("Your own files" if address == "case" else "Choose a case")
    expect(planner.page.get_by_test_id("stTopNavLink").filter(visible=True).first).to_contain_text("Case")
    expect(planner.page.get_by_role("dialog")).to_have_count(0)


def test_a_long_run_is_cancelled_within_two_seconds_and_keeps_what_it_found(planner, long_case):
    planner.open_workbook(long_case)
    planner.go("Trade-offs")
    took = []
    # A busy machine can hold up one try, but a slow cancel fails them all.
    while len(took) < 3 and min(took, default=CANCEL_SECONDS) >= CANCEL_SECONDS:
        planner.start_long_run()
        planner.press("Cancel")
        pressed = time.monotonic()
        planner.page.wait_for_function("document.body.innerText.includes('found by then is below')")
        took.append(time.monotonic() - pressed)
    assert min(took) < CANCEL_SECONDS
    expect(planner.figures(".st-key-point")).to_have_count(3)
    expect(planner.button("Report")).to_be_enabled()


def test_a_long_run_survives_a_reload_and_is_hidden_from_a_browser_that_it_does_not_block(
    planner, new_planner, long_case
):
    planner.open_workbook(long_case)
    planner.go("Trade-offs")
    planner.start_long_run()
    title = planner.page.locator(".ac-case").inner_text()

    other = new_planner(planner.server)
    other.page.goto(planner.page.url)
    other.sees("No case is open")
    other.go("Saved runs")
    assert title not in other.text()
    other.go("Case")
    other.open_sample("perishable")
    other.make_plan()
    assert title not in other.text()

    planner.go("Saved runs")
    planner.sees(f"Trade-offs: {title}")
    planner.go("Trade-offs")
    planner.page.reload()
    expect(planner.page.locator(".ac-case")).to_have_text(title)
    expect(planner.page.get_by_role("combobox", name="Detail")).to_have_value("Fine")
    planner.press("Cancel")
    planner.sees("What it had found by then is below")


def test_a_job_that_must_wait_says_so_and_starts_by_itself(new_planner, own_server, long_case):
    own_server.environment["ALPHACUT_LONG_JOBS"] = "1"
    first, second = new_planner(own_server.start()), new_planner(own_server)
    for planner in (first, second):
        planner.visit()
        planner.open_workbook(long_case)
        planner.go("Trade-offs")
    first.start_long_run()
    second.choose("Detail", "Fine")
    second.press("Find the trade-offs")
    second.sees("This is next in the queue")
    first.press("Cancel")
    expect(second.page.get_by_text("in the queue")).to_have_count(0)
    expect(second.button("Cancel")).to_be_visible()

    workers = psutil.Process(own_server.process.pid).children(recursive=True)
    own_server.kill()
    assert workers
    assert survivors(workers, seconds=60) == []


def test_runs_are_saved_and_compared_and_outlive_a_server_killed_mid_run(new_planner, own_server, long_case):
    planner = new_planner(own_server.start())
    planner.visit()
    planner.open_sample("recycling-network")
    planner.make_plan()
    figures = planner.figures().all_inner_texts()
    planner.save("Usual")
    planner.slider("How cautious").press("Home")
    expect(planner.figures()).to_have_count(3)
    expect(planner.page.locator(".st-key-current-plan")).not_to_contain_text(figures[0])
    planner.solved()
    planner.save("Bold")
    planner.go("Case")
    planner.press("Open another")
    planner.open_workbook(long_case)
    planner.go("Trade-offs")
    planner.start_long_run()

    own_server.kill()
    own_server.start()
    planner.visit("saved_runs")
    planner.sees("Interrupted")
    planner.page.locator("[class*=st-key-open-job] button").click()
    planner.sees("Alphacut was closed during this run")
    expect(planner.figures(".st-key-point")).to_have_count(3)
    planner.visit("saved_runs")
    planner.page.locator("[class*=st-key-run-]").filter(has_text="Bold").get_by_role(
        "button", name="Open"
    ).click()
    planner.solved()
    expect(planner.slider("How cautious")).to_have_value("0")

    colleague = new_planner(own_server)
    colleague.visit("saved_runs")
    colleague.tab("Compare two")
    colleague.sees("Caution was 0.8 and is now 0")
    colleague.sees(figures[0])
    assert "Interrupted" not in colleague.text()

    colleague.tab("All runs")
    colleague.press("Rename")
    colleague.fill("New name", "Rash")
    colleague.sees("Rash")
    colleague.press("Delete")
    colleague.press("Delete this run")
    expect(colleague.page.locator(".ac-heading")).to_have_text(["Usual"])
    colleague.press("Open")
    colleague.solved()
    expect(colleague.figures()).to_have_text(figures)

"""Long runs, reloads, two browsers, and a server that is cold or killed."""

import pytest
from playwright.sync_api import expect

from pages.parts.navigation import PAGES
from tests.browser.harness import CASES


def start_long_run(planner):
    planner.upload(CASES / "engine-oil.xlsx")
    planner.sees("Make a plan")
    planner.go("Trade-offs")
    planner.choose("Detail", "Fine")
    planner.choose("Search", "Exact search")
    planner.press("Find the trade-offs")
    planner.sees("what to do")
    expect(planner.button("Cancel")).to_be_visible()


@pytest.mark.parametrize("address", PAGES)
def test_a_page_opens_by_its_own_address_on_a_cold_server(new_planner, own_server, address):
    planner = new_planner(own_server.start())
    planner.visit(address)
    expect(planner.page.get_by_role("heading", level=1)).to_have_text(PAGES[address][0])
    planner.sees("Upload your workbook" if address == "case" else "Choose a case")
    expect(planner.page.get_by_test_id("stTopNavLink").filter(visible=True).first).to_contain_text("Case")
    expect(planner.page.get_by_role("dialog")).to_have_count(0)


def test_a_long_run_survives_a_reload_blocks_no_other_browser_and_can_be_cancelled(planner, new_planner):
    start_long_run(planner)
    title = planner.page.locator(".ac-case").inner_text()

    other = new_planner(planner.server)
    other.page.goto(planner.page.url)
    other.sees("No case is open")
    other.go("Saved runs")
    assert "unfinished" not in other.text()
    other.go("Case")
    other.open_sample("recycling-network")
    other.make_plan()
    assert title not in other.text()

    planner.go("Case")
    planner.go("Trade-offs")
    planner.page.reload()
    expect(planner.page.locator(".ac-case")).to_have_text(title)
    expect(planner.page.get_by_label("Detail", exact=True)).to_have_value("Fine")
    planner.press("Cancel")
    planner.sees("What it had found by then is below")
    expect(planner.figures(".st-key-point")).to_have_count(3)


def test_runs_are_saved_and_compared_and_outlive_a_server_killed_mid_run(new_planner, own_server):
    planner = new_planner(own_server.start())
    planner.visit()
    planner.open_sample("recycling-network")
    planner.make_plan()
    figures = planner.figures().all_inner_texts()
    planner.save("Usual")
    planner.slider("alpha").press("Home")
    expect(planner.figures()).not_to_have_text(figures)
    planner.solved()
    planner.save("Bold")
    planner.go("Case")
    planner.press("Open another")
    start_long_run(planner)

    own_server.kill()
    own_server.start()
    planner.visit("saved_runs")
    planner.sees("Interrupted")
    planner.press("Open")
    planner.sees("Alphacut was closed during this run")
    expect(planner.figures(".st-key-point")).to_have_count(3)

    colleague = new_planner(own_server)
    colleague.visit("saved_runs")
    colleague.tab("Compare two")
    colleague.sees("The settings differ in caution")
    colleague.sees(figures[0])
    assert "Interrupted" not in colleague.text()
    colleague.tab("All runs")
    colleague.page.locator(".st-key-open-1 button").click()
    colleague.solved()
    expect(colleague.figures()).to_have_text(figures)

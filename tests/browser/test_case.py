"""Opening a case, editing it, and keeping its settings."""

from playwright.sync_api import expect

import engine
from tests.browser.harness import CASES, MESSY, cells_of


def test_a_faulty_workbook_is_refused_by_sheet_and_cell(planner):
    planner.upload(MESSY / "misspelt-site.xlsx")
    expect(planner.page.get_by_role("row").filter(has_text="Firuzabad plant")).to_contain_text("LanesA2")
    assert "A2" in cells_of(planner.download("Download this list"))
    assert "network" in cells_of(planner.download("Blank template"))


def test_an_edit_is_checked_marks_results_stale_and_downloads(planner):
    planner.open_sample("perishable")
    planner.go("Trade-offs")
    planner.find_trade_offs()
    planner.go("Case")
    planner.sees("Demand: the estimates")

    planner.type_in_grid(row=0, column=2, text="99999")
    planner.sees("Your latest edits are not in use yet")
    planner.sees("1: Demand")
    planner.type_in_grid(row=0, column=2, text="13500")
    planner.sees("1 change since it was opened")
    edited = engine.load_case(planner.download("Download"))
    assert edited["Demand"]["demand"][0].tolist() == [12000, 13500, 13500, 14000]

    planner.go("Trade-offs")
    planner.sees("The data has been edited")
    expect(planner.button("Make this my plan")).to_be_disabled()
    planner.go("Case")
    planner.press("Undo all edits")
    expect(planner.page.get_by_role("button", name="Undo all edits")).to_have_count(0)
    planner.go("Trade-offs")
    expect(planner.button("Make this my plan")).to_be_enabled()


def test_a_firm_figure_becomes_an_estimate_and_a_setting_is_edited(planner):
    planner.open_sample("scenario-network")
    planner.page.get_by_role("radio", name="Demand").click()
    planner.page.get_by_text("Low and high for all").click()
    expect(planner.page.locator("canvas table")).to_contain_text("Demand: low")
    planner.type_in_grid(row=0, column=3, text="0")
    planner.sees("Your latest edits are not in use yet")
    planner.type_in_grid(row=0, column=5, text="900")
    planner.sees("Demand: the estimates")

    planner.page.get_by_role("radio", name="Settings").click()
    planner.fill("Title", "Next year")
    expect(planner.page.locator(".ac-case")).to_have_text("Next year (edited)")
    before = engine.load_case(CASES / "cars.xlsx")["Demand"]["demand"]
    after = engine.load_case(planner.download("Download"))["Demand"]["demand"]
    assert after.tolist() == [[0, before[0, 1], before[0, 1], 900], *before[1:].tolist()]


def test_a_row_is_added(planner):
    planner.open_sample("perishable")
    planner.page.get_by_test_id("stDataFrame").hover()
    planner.press("Add row")
    planner.type_in_grid(row=3, column=0, text="4")
    planner.sees("4: Demand")
    planner.type_in_grid(row=3, column=2, text="500")
    planner.sees("1 change since it was opened")
    demand = engine.load_case(planner.download("Download"))["Demand"]
    assert (list(demand.text["period"]), demand["demand"][3].tolist()) == (list("1234"), [500] * 4)


def test_settings_hold_when_a_page_is_drawn_again_before_its_controls_have_loaded(planner):
    page = planner.page
    planner.open_sample("recycling-network")
    planner.slide("How cautious", 0.7)
    planner.go("Trade-offs")
    planner.choose("Detail", "Quick")
    planner.press("Find the trade-offs")
    planner.study_done("pareto")

    held = []
    page.route("**/Slider.*.js", lambda route: held.append(route))
    page.reload()
    planner.tab("Every plan")
    planner.sees("(the gap) is the most")
    assert held
    for route in held:
        route.continue_()
    expect(planner.slider("How cautious")).to_have_value("0.7")
    planner.tab("Quality and settings")
    planner.sees("Coverage")
    assert "Out of date" not in planner.text()

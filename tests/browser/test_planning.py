"""From a workbook to a plan, a front and a report."""

import re

import openpyxl
import pytest
from playwright.sync_api import expect

import engine
from engine.models.registry import MODELS
from tests.browser.harness import CASES, MESSY, cells_of


def test_an_upload_becomes_a_plan_a_front_and_a_report(planner):
    page = planner.page
    planner.upload(CASES / "fresh-produce.xlsx")
    planner.make_plan()
    planner.press("Advanced")
    planner.slider("alpha").press("Home")
    page.get_by_text("Weights, with a fair deal").click()
    planner.slider("weight-profit").press("Home")
    expect(planner.figures().first).not_to_have_text("5,104,438")

    planner.slider("alpha").press("End")
    page.get_by_text("Weights alone", exact=True).click()
    for goal, weight in (("profit", 80), ("emissions", 10), ("workforce_change", 10)):
        planner.set_weight(goal, weight)
    expect(planner.figures()).to_have_text(["5,104,438", "94,025", "2,545"])
    planner.solved()
    expect(page.locator(".js-plotly-plot").first).to_contain_text("Forest")
    assert "Desert" not in planner.text()

    planner.go("Trade-offs")
    planner.choose("Detail", "Quick")
    planner.find_trade_offs()
    # The leftmost point is the plan that ships nothing.
    points = [point.bounding_box() for point in page.locator(".scatterlayer .point").all()]
    box = min(points, key=lambda box: box["x"])
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, delay=100)
    expect(planner.figures(".st-key-point")).to_have_text(["-2,451,753", "0", "0"])

    [report] = planner.report("Excel")
    assert "Front" in openpyxl.load_workbook(report).sheetnames
    assert any("5,104,438" in str(cell) for cell in cells_of(report))

    planner.press("Make this my plan")
    planner.solved()
    expect(planner.figures()).to_have_text(["-2,451,753", "0", "0"])


@pytest.mark.parametrize("model", MODELS)
def test_each_sample_reaches_a_plan_in_two_clicks_and_then_a_report(planner, model):
    planner.open_sample(model)
    planner.make_plan()
    expect(planner.figures()).to_have_count(len(MODELS[model].objectives))
    expect(planner.page.locator(".js-plotly-plot").first).to_be_visible()
    first = float(planner.figures().first.inner_text().replace(",", ""))
    [report] = planner.report("Excel")
    assert any(isinstance(cell, int | float) and abs(cell - first) <= 0.5 for cell in cells_of(report))


def test_a_moved_weight_is_previewed_and_then_solved(planner):
    planner.open_sample("supplier-selection")
    planner.make_plan()
    before = planner.figures().all_inner_texts()
    # The preview may be gone before a poll could see it, so the page itself takes note.
    planner.page.evaluate(
        """() => new MutationObserver(() => {
            window.previewed ||= document.querySelector('.st-key-status').innerText.includes('Preview')
        }).observe(document.body, {subtree: true, childList: true, characterData: true})"""
    )
    planner.slider("weight-cost").press("End")
    planner.page.wait_for_function("window.previewed")
    planner.solved()
    expect(planner.figures()).not_to_have_text(before)


def test_a_case_with_no_plan_is_explained_and_fixed_in_one_click(planner):
    planner.upload(CASES / "engine-oil-printed.xlsx")
    planner.press("Make a plan")
    planner.sees("Apply the suggested fix")
    assert re.findall(r"Budgets, cell (\w+)", planner.text()) == ["C4", "C5"]
    planner.press("Apply the suggested fix")
    planner.solved()


def test_a_faulty_workbook_is_refused_by_sheet_and_cell(planner):
    planner.upload(MESSY / "misspelt-site.xlsx")
    expect(planner.page.get_by_role("row").filter(has_text="Firuzabad plant")).to_contain_text("LanesA2")
    assert "A2" in cells_of(planner.download("Download this list"))


def test_an_edit_is_checked_marks_results_stale_and_downloads(planner):
    planner.open_sample("perishable")
    planner.go("Trade-offs")
    planner.choose("Detail", "Quick")
    planner.find_trade_offs()
    planner.go("Case")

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

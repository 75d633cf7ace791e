"""From a workbook to a plan, a front and a report."""

import re

import openpyxl
import pytest
from playwright.sync_api import expect

from engine.models.registry import MODELS
from tests.browser.harness import CASES, cells_of

# The published plan for fresh-produce, and the one that ships nothing.
PUBLISHED, IDLE = ["5,104,438", "94,025", "2,545"], ["-2,451,753", "0", "0"]


def test_an_upload_becomes_a_plan_a_front_and_a_report(planner):
    page = planner.page
    planner.open_workbook(CASES / "fresh-produce.xlsx")
    planner.make_plan()
    # The workbook starts at the published settings, so they are moved away before they are set.
    planner.slide("How cautious", 0)
    planner.slide("Profit", 0)
    planner.expand("Advanced")
    page.get_by_text("Weights, with a fair deal").click()
    expect(planner.slider("Care for the worst")).to_be_enabled()
    expect(planner.figures()).not_to_have_text(PUBLISHED)

    planner.slide("How cautious", 1)
    page.get_by_text("Weights alone", exact=True).click()
    for goal, weight in (("Profit", 80), ("Emissions", 10), ("Workforce", 10)):
        planner.slide(goal, weight)
    expect(planner.figures()).to_have_text(PUBLISHED)
    planner.solved()
    expect(page.locator(".js-plotly-plot").first).to_contain_text("Forest")
    assert "Desert" not in planner.text()

    planner.go("Trade-offs")
    planner.find_trade_offs()
    planner.click_point(lambda box: box["x"])
    expect(planner.figures(".st-key-point")).to_have_text(IDLE)

    [report] = planner.report("Excel")
    assert "Front" in openpyxl.load_workbook(report).sheetnames
    assert any(PUBLISHED[0] in str(cell) for cell in cells_of(report))

    planner.press("Make this my plan")
    planner.solved()
    expect(planner.figures()).to_have_text(IDLE)
    planner.press("Clear the limits")
    expect(planner.figures()).to_have_text(PUBLISHED)


@pytest.mark.parametrize("model", [name for name in MODELS if name != "network"])
def test_each_published_model_reaches_a_plan_and_then_a_report(planner, model):
    planner.expand("published studies")
    planner.sees(MODELS[model].family)
    planner.sees(MODELS[model].description)
    planner.open_sample(model)
    planner.make_plan()
    expect(planner.figures()).to_have_count(len(MODELS[model].objectives))
    expect(planner.page.locator(".js-plotly-plot").first).to_be_visible()
    first = float(planner.figures().first.inner_text().replace(",", ""))
    [report] = planner.report("Excel")
    assert any(isinstance(cell, int | float) and abs(cell - first) <= 0.5 for cell in cells_of(report))


def test_a_moved_weight_is_previewed_and_a_moved_caution_marks_the_plan_stale(planner):
    planner.open_sample("supplier-selection")
    planner.make_plan()
    before = planner.figures().all_inner_texts()
    planner.note_badges()
    planner.slide("Cost", 100)
    planner.page.wait_for_function("'Preview' in badges")
    planner.solved()
    expect(planner.figures()).not_to_have_text(before)

    planner.slider("How cautious").press("Home")
    planner.page.wait_for_function("'Out of date' in badges")
    planner.solved()


def test_charts_follow_a_change_of_theme(planner):
    planner.open_sample("perishable")
    label = planner.page.locator(".js-plotly-plot .xtitle").first
    light = label.evaluate("label => getComputedStyle(label).fill")
    planner.page.get_by_test_id("stMainMenu").click()
    planner.page.get_by_text("Dark").click()
    expect(label).not_to_have_css("fill", light)


def test_a_limit_is_typed_as_people_write_numbers_and_an_impossible_one_is_mended(planner):
    planner.open_sample("perishable")
    planner.make_plan()
    planner.expand("Limits on the goals")
    planner.fill("Profit at least", "plenty")
    planner.sees("is not a number")
    planner.fill("Profit at least", "6,000,000")
    planner.sees("Limited to profit at least 6,000,000")
    planner.press("Apply the suggested fix")
    planner.solved()
    expect(planner.figures().first).to_have_text(re.compile("^5,1"))


def test_a_case_with_no_plan_is_explained_and_fixed_in_one_click(planner):
    planner.open_workbook(CASES / "engine-oil-printed.xlsx")
    planner.press("Make a plan")
    planner.sees("Apply the suggested fix")
    planner.settle()
    assert re.findall(r"Budgets, cell (\w+)", planner.text()) == ["C4", "C5"]
    [report] = planner.report("Excel")
    assert any("C4" in str(cell) for cell in cells_of(report))
    planner.press("Apply the suggested fix")
    planner.solved()
    planner.go("Case")
    planner.sees("2 changes since it was opened")


def test_an_evolved_front_and_another_caution_are_laid_over_an_exact_front(planner):
    planner.open_sample("recycling-network")
    planner.go("Trade-offs")
    planner.choose("Search", "Exact search")
    planner.find_trade_offs()
    planner.tab("Compare fronts")
    for offer in ("Evolved search", "Caution 0.5"):
        planner.press(offer)
        # Not by role: the list of fronts gets a button that removes this one, with its name in it.
        expect(planner.page.get_by_test_id("stButton").filter(has_text=offer)).to_have_count(0)
    for name in ("Caution 0.8, exact", "Caution 0.8, evolved", "Caution 0.5, exact"):
        expect(planner.page.locator(".js-plotly-plot").first).to_contain_text(name)
        expect(planner.page.get_by_role("cell", name=name, exact=True)).to_be_visible()
    expect(planner.page.get_by_role("columnheader", name="Coverage")).to_be_visible()
    expect(planner.slider("How cautious")).to_have_value("0.8")
    assert "Out of date" not in planner.text()

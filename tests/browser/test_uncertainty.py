"""The Sensitivity and Stress test pages."""

from playwright.sync_api import expect

from tests.browser.harness import cells_of


def test_a_papers_study_takes_one_click_and_a_changed_control_marks_it_out_of_date(planner):
    planner.open_sample("recycling-network")
    planner.go("Sensitivity")
    planner.press("Five levels of caution")
    planner.sees("Going from caution 0.55 to caution 1 raises cost by 3.8%")
    assert "Out of date" not in planner.text()
    planner.tab("In figures")
    planner.sees("153,458")
    planner.tab("Stable decisions")
    planner.sees("Sepidan collection")
    [report] = planner.report("Excel workbook")
    assert "Sensitivity to caution" in cells_of(report)

    planner.choose("Plan for", "Cost alone")
    planner.sees("This was run with other choices than those above")
    planner.page.get_by_text("What if one figure is different?").click()
    planner.sees("This scales it step by step")
    planner.press("Run the study")
    planner.sees("There is no plan with demand +10%, +20% or +30%")


def test_the_stress_test_recommends_a_caution_that_one_click_applies(planner):
    planner.open_sample("recycling-network")
    planner.go("Stress test")
    planner.sees("only as good as those ranges")
    planner.choose("Random outcomes", "200")
    planner.choose("How sure do you want to be?", "99% sure")
    planner.press("Test the plan")
    planner.sees("To be 99% sure of meeting all demand, set caution (α) to 0.3")
    expect(planner.figures(".st-key-current-stress").first).to_have_text("100%")
    planner.tab("The price of caution")
    planner.sees("What caution buys")
    planner.press("Plan with caution 0.3")
    planner.solved()
    expect(planner.slider("How cautious?")).to_have_value("0.3")

from playwright.sync_api import expect

from engine import load_case
from engine.case.rows import case_to_rows
from engine.core.locations import sample_path
from engine.workbook.reader import case_from_rows
from engine.workbook.writing.writer import write_case


def test_the_trade_offs_page_of_one_goal_offers_the_number_of_sites_or_a_second_goal(planner, tmp_path):
    case = load_case(sample_path("depots.xlsx"))
    path = tmp_path / "cost.xlsx"
    path.write_bytes(write_case(case_from_rows(case.book, {**case_to_rows(case), "Goals": [["goal"]]})))
    planner.open_workbook(path)
    planner.go("Trade-offs")
    planner.sees("This case has one goal, cost")
    planner.press("Try each number of sites")
    planner.study_done("sweep")
    expect(planner.page.locator(".js-plotly-plot").first).to_contain_text("Number of depots")
    planner.press("Add this goal")
    expect(planner.button("Find the trade-offs")).to_be_visible()

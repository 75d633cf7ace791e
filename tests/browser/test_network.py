"""A planner's own network: its question, its sheets, its goals and its rules."""

import openpyxl
import pytest
from playwright.sync_api import expect

import engine
from engine.models.network.opening_questions import QUESTIONS

# Leeds alone costs 160, and both depots 240.
SHEETS = {
    "Sites": "site,level,fixed_cost\nLeeds,depot,100\nBristol,depot,120",
    "Demand": "customer,demand\nSheffield,10\nCardiff,10",
    "Lanes": "from,to,cost\nLeeds,Sheffield,1\nLeeds,Cardiff,5\nBristol,Sheffield,1e9\nBristol,Cardiff,1",
}


def open_small(planner, folder, sheets=SHEETS):
    for name, text in sheets.items():
        (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    planner.open_workbook(sorted(folder.glob("*.csv")))


@pytest.mark.parametrize(
    "name", [name if name == "depots" else pytest.param(name, marks=pytest.mark.slow) for name in QUESTIONS]
)
def test_each_question_has_a_small_template_and_reaches_a_plan_in_two_clicks(planner, name):
    planner.sees(QUESTIONS[name].text)
    with planner.page.expect_download() as caught:
        planner.page.locator(f".st-key-template-{name} button").click()
    with caught.value.path().open("rb") as template:
        assert set(openpyxl.load_workbook(template).sheetnames) == {
            *QUESTIONS[name].columns,
            *("Instructions", "Settings"),
        }
    planner.open_sample(name)
    planner.make_plan()
    expect(planner.page.locator("[class*=st-key-weight-]")).to_have_count(planner.figures().count())


def test_rules_and_goals_are_made_as_sentences_and_removed_again(planner, tmp_path):
    page, weights = planner.page, planner.page.locator("[class*=st-key-weight-]")
    open_small(planner, tmp_path)
    planner.show_sheet("Rules")
    planner.press("Add this rule")
    planner.sees("Fill in every figure")
    planner.choose("Bound", "At least")
    planner.fill("How many", "2")
    planner.press("Add this rule")
    planner.sees("At least 2 of depot are open")
    planner.make_plan()
    expect(planner.figures()).to_have_text(["240"])
    expect(weights).to_have_count(0)

    planner.go("Case")
    page.locator(".st-key-remove-rule-0 button").click()
    expect(page.get_by_text("At least 2 of depot are open")).to_have_count(0)
    planner.show_sheet("Goals")
    planner.choose("Goal", "Jobs")
    expect(page.get_by_role("textbox", name="Unit")).to_have_value("people")
    planner.settle()
    planner.fill("How much", "7,5")
    planner.press("Add this goal")
    planner.sees("as high as possible")
    planner.make_plan()
    expect(weights).to_have_count(2)
    planner.slide("Cost", 0)
    expect(planner.figures()).to_have_text(["240", "15"])

    planner.go("Case")
    page.locator(".st-key-remove-goal-1 button").click()
    planner.sees("The case already has its figures")
    planner.make_plan()
    expect(planner.figures()).to_have_text(["160"])


def test_plain_figures_become_estimates_and_sheets_and_columns_are_added(planner, tmp_path):
    open_small(planner, tmp_path)
    planner.press("Remove 1 row")
    planner.sees("1 change since it was opened")

    planner.sees("This changes nothing yet")
    planner.press("Make estimates")
    planner.fill("Per cent higher", "12,5")
    planner.sees("Demand could now be 10% lower or 12.5% higher")
    expect(planner.page.get_by_text("This changes nothing yet")).to_have_count(0)

    planner.pick("Add a sheet", "Supply")
    planner.sees("Where goods enter")
    planner.show_sheet("Sites")
    planner.pick("Add a column", "Capacity")
    expect(planner.page.locator("canvas table")).to_contain_text("Capacity")
    planner.type_in_grid(row=0, column=3, text="15")
    planner.sees("4 changes since it was opened")
    case = engine.load_case(planner.download("Download"))
    assert case["Demand"]["demand"].tolist() == [[9, 10, 10, 11.25]] * 2
    assert (len(case["Lanes"]), case["Sites"].crisp("capacity")[0]) == (3, 15)


def test_a_recycling_case_becomes_a_network(planner):
    planner.open_sample("recycling-network")
    planner.press("Turn it into a network")
    expect(planner.page.get_by_role("radio", name="Pickups")).to_be_visible()
    assert engine.load_case(planner.download("Download")).model == "network"


def test_roads_are_allowed_for_at_one_click(planner, tmp_path):
    # A degree along the equator is 111.2 km.
    sheets = {
        "Sites": "site,latitude,longitude\nDepot,0,10",
        "Customers": "customer,latitude,longitude\nShop,0,11",
        "Demand": "customer,demand\nShop,10",
        "Lanes": "from,to,cost_per_km\nDepot,Shop,1",
    }
    open_small(planner, tmp_path, sheets)
    planner.make_plan()
    expect(planner.figures()).to_have_text(["1,112"])
    planner.press("Add 30% for roads")
    expect(planner.figures()).to_have_text(["1,446"])
    expect(planner.page.get_by_role("button", name="for roads")).to_have_count(0)


def test_places_are_found_by_name_and_a_least_service_is_offered(planner, tmp_path):
    sheets = {
        "Sites": "site,unit_co2\nDüsseldorf,2",
        "Demand": "customer,demand,shortage_cost\nStuttgart,10,50",
        "Lanes": "from,to,cost\nDüsseldorf,Stuttgart,1",
    }
    open_small(planner, tmp_path, sheets)
    planner.expand("Find 2 places")
    planner.press("Use these places")
    planner.sees("Placed 2 of 2")
    case = engine.load_case(planner.download("Download"))
    assert case["Customers"].crisp("latitude")[0] == pytest.approx(48.78, abs=0.05)

    planner.press("Add a goal")
    planner.press("Add this goal")
    planner.sees("is now a goal")
    planner.make_plan()
    planner.slide("Cost", 0)
    expect(planner.figures()).to_have_text(["500", "0"])
    planner.press("Deliver at least 90%")
    expect(planner.figures()).to_have_text(["59", "18"])

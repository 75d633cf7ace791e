"""The questions that follow a plan, from the menu beside it."""

import pytest
from playwright.sync_api import expect

from tests.browser.harness import cells_of


def ask(planner, question):
    planner.press("Ask")
    planner.press(question)


def test_a_pin_is_answered_stays_in_sight_and_is_reported_and_targets_replace_the_weights(planner):
    planner.open_sample("depots")
    planner.make_plan()
    assert "Why not" not in planner.text()
    planner.press("Ask")
    planner.page.get_by_role("combobox", name="Why not").click()
    planner.page.get_by_role("option", name="Milan depot", exact=True).click()
    planner.sees("With Milan depot forced in, the plan raises cost by 41,974 EUR")
    planner.solved()
    [report] = planner.report("Excel workbook")
    assert "The decisions that moved" in cells_of(report)
    planner.go("Stress test")
    planner.press("Milan depot forced in")
    expect(planner.page.locator(".st-key-pins")).to_have_count(0)

    planner.go("Plan")
    planner.solved()
    [report] = planner.report("Excel workbook")
    assert {"Recommendation", "What if: Milan depot forced in"} <= set(cells_of(report))
    planner.press("Ask")
    planner.fill("Cost near", "4,050,000")
    planner.sees("The plan meets your target for cost")
    expect(planner.slider("Distance to customers")).to_have_count(0)


@pytest.mark.slow
def test_losses_become_scenarios_and_centres_of_demand_become_candidates(planner):
    planner.open_sample("depots")
    planner.make_plan()
    ask(planner, "Where else could a depot go?")
    planner.sees("Demand around it")
    planner.press("Add them and plan again")
    planner.sees("of 11 depot")
    planner.solved()

    ask(planner, "What if we lose a site?")
    planner.sees("The worst loss is Rotterdam port")
    planner.press("Plan for losing")
    planner.sees("on average across the scenarios")


@pytest.mark.slow
def test_the_cover_that_makes_a_perishable_plan_sure_is_applied_in_one_click(planner):
    planner.open_sample("perishable")
    planner.make_plan()
    ask(planner, "How do I get to 95% sure?")
    planner.sees("set the minimum cover (min_cover) to")
    planner.go("Plan")
    planner.sees("Do not count on the planned profit")
    planner.go("Stress test")
    planner.press("Plan with minimum cover")
    planner.solved()
    planner.sees("edited")

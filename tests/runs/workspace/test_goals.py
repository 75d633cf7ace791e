"""Goals come and go, and the settings, the earlier results and the comparison of runs follow."""

import pytest

from engine.core.errors import InvalidInput
from engine.runs.workspace.compare import compare, side_of
from engine.runs.workspace.differences import differences, setting_changes
from engine.runs.workspace.editing import records_of, with_row
from engine.runs.workspace.goals import goal_name, goals_to_offer, needs_figures, remove_goal, with_goal


def add_jobs(workspace):
    workspace.edit_case(with_goal(workspace.case, "jobs", True, "people", ("Sites", "fixed_cost", 7.0)))


def test_a_new_goal_is_counted_and_gets_a_weight(network, ended):
    workspace = network()
    add_jobs(workspace)
    assert workspace.choices.weights == {"cost": 0.5, "jobs": 0.5}
    payoff = workspace.result(ended(workspace.plan_job())).payoff
    assert payoff.rows["cost"] == pytest.approx({"cost": 160, "jobs": 7})
    assert payoff.rows["jobs"] == pytest.approx({"cost": 240, "jobs": 14})
    assert {(one.sheet, one.after) for one in differences(workspace.original, workspace.case)} == {
        ("Goals", "added"),
        ("Sites", "7"),
    }


def test_a_removed_goal_takes_its_settings_along_and_is_offered_again(network):
    workspace = network()
    add_jobs(workspace)
    workspace.set_options(weights={"jobs": 1.0}, caps={"jobs": 10, "cost": 300}, targets={"jobs": 14})
    before = workspace.choices
    remove_goal(workspace, "jobs")
    after = workspace.choices
    assert (after.weights, after.caps, after.targets) == ({"cost": 1}, {"cost": 300}, {})
    assert ("Limit on jobs", "10", "Not set") in setting_changes(workspace.case, before, after)
    assert (goals_to_offer(workspace.case)[0], needs_figures(workspace.case, "jobs")) == ("jobs", False)

    workspace.edit_case(with_goal(workspace.case, "jobs", True, "people"))
    assert workspace.case["Sites"].crisp("fixed_jobs").tolist() == [7, 7]
    workspace.undo_edits()
    assert workspace.choices.weights == {"cost": 1}


def test_a_price_turns_cost_into_profit_which_keeps_its_weight_but_not_its_limit(network):
    workspace = network()
    add_jobs(workspace)
    workspace.set_options(weights={"cost": 0.8, "jobs": 0.2}, caps={"cost": 300})
    rows = workspace.rows("Demand")
    workspace.edit_sheet("Demand", with_row(rows[:1], *(row | {"price": 50.0} for row in records_of(rows))))
    assert workspace.choices.weights == pytest.approx({"profit": 0.8, "jobs": 0.2})
    assert not workspace.choices.caps


def test_a_pin_on_a_removed_site_goes_with_it(network):
    workspace = network(Lanes=[["from", "to", "cost"], ["depot", None, 1]])
    workspace.set_options(pins={"North": True, "South": False})
    workspace.edit_sheet("Sites", workspace.rows("Sites")[:2])
    assert workspace.choices.pins == {"North": True}


def test_a_front_from_before_a_goal_was_added_can_still_be_shown(network, ended):
    workspace = network()
    add_jobs(workspace)
    job = ended(workspace.start("pareto", grid=2))
    workspace.edit_case(with_goal(workspace.case, "service", True, ""))
    assert not workspace.is_current(job)
    assert set(workspace.result(job).points[0].objectives) == {"cost", "jobs"}


def test_runs_with_different_goals_are_compared(network, ended):
    workspace = network()
    ended(workspace.plan_job())
    first = workspace.save("Cost")
    add_jobs(workspace)
    workspace.set_options(method="weighted", weights={"cost": 0.1, "jobs": 0.9})
    ended(workspace.plan_job())
    second = workspace.save("Jobs")
    runs = {run.id: side_of(workspace.store, run) for run in workspace.store.saved_runs()}
    for pair, jobs in (
        ((first, second), ["Not a goal", "14 people"]),
        ((second, first), ["14 people", "Not a goal"]),
    ):
        [table] = next(one for one in compare(*map(runs.get, pair)) if one.key == "objectives").exhibits
        assert [column.values[1] for column in table.columns[1:3]] == jobs
        assert "by 80" in table.columns[3].values[0]


def test_a_goal_that_cannot_be_counted_changes_nothing(network):
    with pytest.raises(InvalidInput, match="distance"):
        with_goal(network().case, "co2", False, "kg", ("Lanes", "cost_per_km", 0.1))


def test_a_goal_is_neither_offered_nor_taken_twice(network):
    case = network(Sites=[["site", "fixed_co2"], ["North", 1], ["South", 2]], Goals=[["goal"], ["CO2"]]).case
    assert "co2" not in map(str.casefold, goals_to_offer(case))
    for name in ("co2", "profit"):
        with pytest.raises(InvalidInput, match=r"a goal already|first goal"):
            with_goal(case, name, False, "", ("Lanes", "cost", 1.0))


def test_a_typed_name_becomes_one_that_columns_can_carry():
    assert [goal_name(typed) for typed in (" Water  use", "CO₂", "Late deliveries")] == [
        "water_use",
        "co2",
        "late",
    ]

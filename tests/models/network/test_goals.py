"""The planner's own goals, and the columns that come and go with them."""

import pytest
from pytest import approx

from engine import InvalidInput, load_case, solve
from engine.case.goal_columns import offered_goals, with_goal_renamed
from engine.case.rows import case_to_rows
from engine.case.stored import case_from_json, case_to_json, fingerprint
from engine.case.used_sheets import in_use
from engine.models.registry import BOOKS, model_of
from engine.workbook.reader import case_from_rows
from engine.workbook.writing.writer import write_case
from tests.models.network.cases import EXACT, best, network, uploaded

GREEN = {
    "Lanes": "from|to|cost|CO2 e \n Near|Shop|1|5 \n Far|Shop|3|2",
    "Goals": "goal|unit \n CO2 e|{kg}",
    "settings": {"weight_cost": 0.2, "weight CO2 e": 0.8},
}


def with_goals(case, *goals):
    return case_from_rows(case.book, case_to_rows(case) | {"Goals": [["goal"], *([goal] for goal in goals)]})


def test_a_goal_is_summed_from_its_twins_and_has_a_weight():
    solution = solve(case := uploaded(**GREEN), EXACT)
    assert solution.choices.weights == {"cost": 0.2, "CO2 e": 0.8}
    assert solution.payoff.best == approx({"cost": 100, "CO2 e": 200})
    assert case.unit_of(model_of(case).objectives[1].unit) == "{kg}"


@pytest.mark.parametrize(
    "copied",
    [
        lambda case: case_from_json(case_to_json(case), BOOKS),
        lambda case: case_from_rows(case.book, case_to_rows(case)),
        lambda case: case_from_rows(BOOKS["network"], case_to_rows(case)),
        lambda case: load_case(write_case(case), name="case.xlsx"),
    ],
)
def test_a_case_keeps_its_goals_when_stored_or_written(copied):
    case = uploaded(**GREEN)
    copy = copied(case)
    assert (fingerprint(copy), copy.book.goals, copy.warnings) == (fingerprint(case), case.book.goals, ())


def test_removing_a_goal_keeps_its_figures_on_offer():
    without = with_goals(case := network(**GREEN))
    assert (model_of(without).objective_names, offered_goals(without)) == (("cost",), ["CO2 e"])
    assert best(without).objectives == approx({"cost": 100})
    assert best(with_goals(without, "co2e"), "co2e").objectives["co2e"] == approx(
        best(case, "CO2 e").objectives["CO2 e"]
    )


def test_a_goal_added_in_the_editor_gets_columns_and_leaves_none_behind():
    added = with_goals(case := network(), "water")
    assert "water" in in_use(added)["Lanes"]
    assert ["No figure counts" in warning.message for warning in added.warnings] == [True]
    assert model_of(load_case(write_case(added), name="case.xlsx")).objective_names == ("cost", "water")
    removed = with_goals(added)
    assert (removed.book.goals, removed.warnings, fingerprint(removed)) == ({}, (), fingerprint(case))


def test_a_renamed_goal_takes_its_figures_and_weight_along():
    renamed = with_goal_renamed(network(**GREEN), "CO2 e", "carbon")
    solution = solve(case_from_rows(renamed.book, case_to_rows(renamed)), EXACT)
    assert (solution.payoff.best["carbon"], solution.choices.weights["carbon"]) == (approx(200), 0.8)


def test_a_price_makes_profit_the_first_goal():
    plan = best(network(Demand="customer|demand|price \n Shop|100|5"))
    assert plan.components["profit"] == approx({"sales": 500, "transport": -100})


@pytest.mark.parametrize(("risk_level", "expected"), [(0, 120), (0.8, 200), (0.9, 300), (1, 300)])
def test_the_bad_case_is_the_mean_of_the_worst_scenarios(risk_level, expected):
    case = network(
        {"risk_level": risk_level},
        Scenarios="scenario|probability \n calm|0.9 \n storm|0.1 \n never|0",
        Outages="scenario|site|lost \n storm|Near|1",
        Demand="customer|scenario|demand \n Shop||100 \n Shop|never|900",
        Goals="goal \n Bad case cost",
    )
    assert best(case, "bad_case_cost").objectives["bad_case_cost"] == approx(expected)


def test_only_the_groups_with_estimates_have_an_alpha():
    case = network(Demand="customer|demand \n Shop|1;2;3", Lanes="from|to|cost \n Near|Shop|1;2;3")
    assert list(model_of(case).groups(case)) == ["demand"]
    assert list(model_of(case).groups(with_goals(case, "bad_case_cost"))) == ["demand", "cost"]


def test_a_goal_that_a_changed_figure_leaves_unbounded_gets_no_optimum():
    case = network(Supply="site|unit_cost \n plant|2", Outlets="site|unit_cost \n Near|-1.5")
    assert best(case).objectives["cost"] == approx(300)
    with pytest.raises(InvalidInput, match="no bound"):
        best(case.with_entry("Outlets", "unit_cost", 0, [-3] * 4))

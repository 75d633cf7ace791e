"""What holds a plan back, against easing every limit by hand."""

import numpy as np
import pytest
from pytest import approx

from engine import InvalidInput, Options, solve, sweep
from engine.analysis.sweeps.binding_limits import limit_figure
from tests.analysis.cases import one_supplier, sample
from tests.support.five_plants import PLANTS, best_of, best_score, designs, five_plants

COST_ALONE = np.array([1.0, 0, 0])


def eased(name):
    return {"capacity": {name: 1.1 * PLANTS[name][1]}}


def test_the_full_plants_are_ranked_by_what_easing_each_saves():
    result = sweep(five_plants(), "limits", objective="cost")
    least = best_of(designs(), COST_ALONE)[0]
    sites = solve(five_plants(), objective="cost").plan.tables["sites"]
    full = set(sites.site[sites.utilisation > 0.95])
    savings = {name: 1 - best_of(designs(), COST_ALONE, **eased(name))[0] / least for name in full}
    assert {step.subject: step.figures["gain"] for step in result.steps} == approx(
        {f"Capacity of {name}": saving for name, saving in savings.items()}, abs=1e-6
    )
    assert max(savings.values()) > 0
    assert result.steps[0].subject == f"Capacity of {max(savings, key=savings.get)}"
    assert f"most is the capacity of {max(savings, key=savings.get)}." in result.findings[0]


def test_a_balanced_plan_gains_on_its_own_scale():
    usual, result = solve(five_plants()), sweep(five_plants(), "limits")
    assert result.steps[0].figures["gain"] > 0
    for step in result.steps:
        score = best_score(designs(), usual.payoff, **eased(step.subject.split()[-1]))
        assert step.figures["gain"] == approx(score - usual.score, abs=2e-4)


def test_a_count_is_eased_by_one_and_a_minimum_falls():
    result = sweep(sample("engine-oil"), "limits", vary=["max_suppliers", "min_order"], objective="cost")
    steps = {step.subject: step for step in result.steps}
    count = steps["Maximum suppliers"]
    assert count.figures["eased"] == count.figures["now"] + 1
    assert count.cell.startswith("Settings!B")
    orders = [step.figures for name, step in steps.items() if name.startswith("Minimum order")]
    assert orders and all(own["eased"] == approx(0.9 * own["now"]) for own in orders)


def test_a_cap_on_a_goal_is_a_limit_too():
    result = sweep(five_plants(), "limits", Options(caps={"impact": 600}), objective="cost")
    [step] = (step for step in result.steps if step.subject == "Your limit on environmental impact")
    expected = best_of(designs(), COST_ALONE, limits=np.array([1e9, 660, 1e9]))[0]
    assert step.objectives["cost"] == approx(expected)


def test_a_plan_with_room_to_spare_is_held_back_by_nothing():
    result = sweep(one_supplier(), "limits")
    assert result.steps == () and result.status == "optimal"
    assert result.findings[0].startswith("No limit holds this plan back")


@pytest.mark.parametrize(
    "arguments", [{"values": [0.9]}, {"vary": ["demand"]}, {"grid": 3}, {"spread": True}]
)
def test_a_bad_request_is_refused(arguments):
    with pytest.raises(InvalidInput):
        sweep(five_plants(), "limits", **arguments)


def test_a_limit_is_told_in_its_own_unit():
    case = sample("sourcing")
    result = sweep(case, "limits", vary=["Rules.at_most", "Stock.safety"], objective="cost")
    told = {step.subject: limit_figure(case, step, "now") for step in result.steps}
    assert told["The rule “No vendor above 60% of a part”"] == "60%"
    assert told["Safety stock of Stores (Motor)"] == "100 parts"

"""The baseline that plans are compared with."""

from dataclasses import replace

import pytest
from pytest import approx

from engine import pareto, solve
from engine.core.errors import AuditFailed
from engine.models.network.audit import Audit
from engine.models.registry import model_of
from tests.models.network.cases import EXACT, network

FIXED = "site|level|fixed_cost|closing_cost|status \n Near|plant|10 \n Far|plant|20|1|closed"


def test_today_opens_exactly_its_sites_whatever_the_status_and_rules():
    case = network(
        Sites=FIXED,
        Today="from|to \n Far|Shop",
        Rules="rule|measure|from|at_most \n Little from afar|flow|Far|10",
    )
    solution = solve(case, EXACT)
    assert (solution.plan.objectives["cost"], solution.today.plan.objectives["cost"]) == approx((111, 320))
    changes = model_of(case).against_today(case, solution.plan, solution.today.plan)
    assert changes.sentences == [
        "It opens Near, and closes Far.",
        "1 of 1 customer is served from elsewhere.",
    ]
    assert '"Little from afar" (it has 100 units)' in changes.notices[0].text
    with pytest.raises(AuditFailed, match="those that were fixed"):
        Audit(replace(case, as_today=True), solution.choices.caution)(solution.plan.columns)


@pytest.mark.parametrize(("quantities", "cost"), [(("3", "1"), 150), (("3", ""), 100), (("0", "1"), 300)])
def test_a_place_is_fed_in_todays_proportions_where_every_pair_has_one(quantities, cost):
    today = "from|to|quantity \n Near|Shop|{} \n Far|Shop|{}".format(*quantities)
    solution = solve(network({"single_source": "yes"}, Today=today), EXACT)
    assert solution.today.plan.objectives["cost"] == approx(cost)


def test_the_audit_holds_a_baseline_to_the_proportions():
    loose = solve(network(Today="from|to \n Near|Shop \n Far|Shop"), EXACT)
    case = network(Today="from|to|quantity \n Near|Shop|1 \n Far|Shop|1")
    with pytest.raises(AuditFailed, match="proportions"):
        Audit(replace(case, as_today=True), loose.choices.caution)(loose.today.plan.columns)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"Sites": "site|capacity \n Near \n Far|60"}, "The capacity of Far is 60. It must be at least 100."),
        (
            {"Demand": "customer|demand \n Shop|1 \n Hut|1", "Lanes": "from|cost \n plant|1"},
            "no pair that leads to Hut",
        ),
    ],
)
def test_a_baseline_without_a_plan_is_said_and_is_no_failure(changes, words):
    solution = solve(network(Today="from|to \n Far|Shop", **changes), EXACT)
    assert (solution.plan.status, solution.today.plan) == ("optimal", None)
    assert words in solution.today.why_none


def test_a_front_has_the_baseline_too_and_a_case_without_today_has_none():
    assert pareto(network(Today="from|to \n Far|Shop"), EXACT).today.plan.objectives == approx({"cost": 300})
    assert solve(network(), EXACT).today is None

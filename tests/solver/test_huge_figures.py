"""A lane too dear to use, or a limit too large to bind, changes no goal's best value."""

import random

import numpy as np
import pytest
from pytest import approx

from engine import NoPlan, Options, load_case, pareto, solve
from engine.models.registry import MODELS, model_of
from tests.support.sheets import CASES, as_case, as_sheets

EXACT = Options(gap=0, workers=1)
# By model, the sheet that says where goods may go, and the column that prices it.
LANES = {
    "supplier-selection": ("Prices", "price"),
    "perishable": ("Transport", "cost_per_km"),
    "recycling-network": ("Lanes", "cost"),
    "repair-network": ("Lanes", "cost"),
    "scenario-network": ("Lanes", "unit_cost"),
    "network": ("Lanes", "cost"),
}
LIMITS = ("capacity", "fleet", "budget", "limit", "storage")


def huge(name):
    return load_case(CASES / "huge" / f"{name}.xlsx")


def best(case, objective):
    plan = solve(case, EXACT, objective=objective).plan
    assert plan.status == "optimal" and plan.gap < 1e-6
    return plan.objectives[objective]


@pytest.mark.parametrize(("name", "cost"), [("lane-1e9", 78.271), ("lane-1e12", 2177), ("lane-1e20", 200)])
def test_the_least_cost_beside_forbidden_lanes(name, cost):
    assert best(huge(name), "cost") == approx(cost, rel=1e-6)


def test_a_front_keeps_its_cheapest_plan_beside_one_that_costs_1e14():
    assert pareto(huge("lane-1e12"), grid=3).points[0].objectives["cost"] == approx(2177)


def test_the_best_score_where_one_goal_wants_the_forbidden_lane():
    assert solve(huge("lane-1e10")).score == approx(0.6923, abs=1e-4)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", MODELS)
def test_a_lane_too_dear_to_use_changes_no_least_cost(name, seed):
    sheets, dice = as_sheets(MODELS[name].generate(1, seed)), random.Random(seed)
    sheet, column = LANES[name]
    if name == "network":
        pairs = [
            {"from": f"Depot {depot}", "to": f"Customer {at}"} for depot in (1, 2) for at in range(1, 11)
        ]
        sheets[sheet] = [*sheets[sheet], *({**sheets[sheet][-1], **pair} for pair in pairs)]
    first = model_of(as_case(sheets)).objective_names[0]
    dear: set[int] = set()

    def priced(price):
        rows = [row | {column: price} if at in dear else row for at, row in enumerate(sheets[sheet])]
        return as_case(sheets | {sheet: rows})

    # As many lanes are forbidden as can be done without: the best value then no longer moves with the price.
    for at in dice.sample(range(len(sheets[sheet])), min(len(sheets[sheet]), 5)):
        dear.add(at)
        try:
            if best(priced(1e5), first) != approx(best(priced(2e5), first), rel=1e-7):
                dear.remove(at)
        except NoPlan:
            dear.remove(at)
    assert dear
    expected = best(priced(1e5), first)
    for price in (1e9, 1e12, 1e14):
        assert best(priced(price), first) == approx(expected, rel=1e-6)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", MODELS)
def test_a_limit_too_large_to_bind_changes_no_best_value(name, seed):
    case = MODELS[name].generate(1, seed)

    def bests(limit):
        sheets = as_sheets(case)
        for rows in (rows for sheet, rows in sheets.items() if sheet != "Settings"):
            for row in rows:
                row.update({column: limit for column in LIMITS if column in row})
        return [best(as_case(sheets), objective) for objective in model_of(case).objective_names]

    assert bests(1e12) == approx(bests(1e6), rel=1e-6, abs=1e-6)


@pytest.mark.parametrize("name", ["soft-drinks", "appliances"])
def test_no_table_of_a_front_lists_a_flow_of_next_to_nothing(name):
    for point in pareto(load_case(CASES / f"{name}.xlsx"), grid=4).points:
        flows = np.abs(point.columns["flows"]["quantity"])
        assert not np.any((flows > 0) & (flows < 1e-4))

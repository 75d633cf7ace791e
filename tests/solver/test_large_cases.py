"""The methods for large cases, made to run on small ones, where a separate formulation knows the truth."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from engine import NoPlan, Options, Watch, load_case, pareto, solve
from engine.fuzzy.defuzzify import Caution
from engine.models.registry import MODELS
from engine.planning import crisp_case
from engine.solver import first_order, first_order_search, program
from engine.solver.clock import Clock
from engine.solver.first_order import FirstOrder
from engine.solver.loading import Task
from engine.solver.program import Subproblem
from engine.solver.relaxation import Relaxation
from tests.support.judge import (
    REFERENCES,
    best_score,
    check_compromise,
    check_front,
    check_row,
    exact,
    reference_of,
    solvable_problem,
)
from tests.support.sheets import CASES, as_case, as_sheets

NETWORKS = ["recycling-network", "repair-network", "scenario-network"]
OPTIONS = exact(rule="jimenez", alpha=0.8)


@pytest.fixture
def large(monkeypatch):
    monkeypatch.setattr(program, "LARGE", 0)
    monkeypatch.setattr(program, "MANY_LINKS", 1)
    # Bounds hold however rough the first-order solution is, and these cases are too small for it to pay.
    monkeypatch.setattr(first_order, "ROOT_ROUNDS", 5)
    monkeypatch.setattr(first_order, "NODE_ROUNDS", 1)
    monkeypatch.setattr(first_order_search, "STALL_NODES", 3)
    monkeypatch.setattr(first_order_search, "MOST_STALLS", 3)
    monkeypatch.setattr(crisp_case, "_recent", crisp_case.OrderedDict())


@pytest.fixture
def huge(large, monkeypatch):
    monkeypatch.setattr(program, "HUGE", 0)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", NETWORKS)
def test_any_prices_bound_the_optimum_and_the_first_order_ones_come_close(name, seed):
    case = MODELS[name].generate(3, seed)
    built = crisp_case.CrispCase(case, Caution("jimenez", 0.8, {}))
    count = len(built.program.offsets)
    limits = np.full(count, np.inf)
    reference = reference_of(as_sheets(case), OPTIONS)
    wanted = []
    for objective in built.program.steps:
        limits[objective], wanted = -1, [(reference.loss("service"), -1 + 1e-9)]
    task = Task(built.program, Subproblem(np.eye(count)[0], limits, 0))
    rough, best = FirstOrder(task, 1e-4), reference.least(reference.loss("cost"), wanted)
    exact = Relaxation(task, None)
    exact.add_links(np.arange(built.program.links.shape[0]))
    exact.solve(Clock())
    rough.solve(Clock())
    assert 0.995 * exact.value < rough.value <= exact.value * (1 + 1e-9) <= best * (1 + 2e-9)

    prices, luck = np.zeros(len(rough.pricing.row_lower)), np.random.default_rng(seed)
    prices[rough.state.rows] = rough.state.prices
    for noise in (1e-6, 1e-3, 1):
        shaken = prices + noise * luck.normal(size=len(prices))
        assert rough.pricing.bound(shaken, task.lower, built.program.upper)[0] <= exact.value * (1 + 1e-9)


def check_exact(sheets, options):
    reference, solution = reference_of(sheets, options), solve(as_case(sheets), options)
    check_compromise(reference, solution)
    for first, row in solution.payoff.rows.items():
        check_row(reference, first, row)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", REFERENCES)
def test_a_large_case_ends_at_the_exact_answer(large, name, seed):
    check_exact(*solvable_problem(name, seed))


@pytest.mark.parametrize("seed", range(2, 4))
@pytest.mark.parametrize("name", REFERENCES)
def test_the_tree_on_the_simplex_ends_at_the_exact_answer(monkeypatch, name, seed):
    monkeypatch.setattr(program, "FEW_SWITCHES", 1)
    monkeypatch.setattr(crisp_case, "_recent", crisp_case.OrderedDict())
    check_exact(*solvable_problem(name, seed))


@pytest.mark.parametrize("name", REFERENCES)
def test_a_huge_case_proves_each_best_value_and_its_score(huge, name):
    sheets, options = solvable_problem(name, 1)
    reference, solution = reference_of(sheets, options), solve(as_case(sheets), options)
    for objective, best in solution.payoff.best.items():
        assert reference.signs[objective] * best == approx(
            reference.least(reference.loss(objective)), abs=1e-5
        )
    assert solution.score == approx(best_score(reference, solution.choices, solution.payoff), abs=1e-4)


@pytest.mark.parametrize("name", REFERENCES)
def test_the_early_plans_of_a_huge_case_have_true_gaps(huge, name):
    case, seen = MODELS[name].generate(1, 2), []
    solve(case, OPTIONS, watch=Watch(found=seen.append))
    for early in (seen[0], seen[-1]):
        best = best_score(reference_of(as_sheets(case), OPTIONS), early.choices, early.payoff)
        assert early.score - 1e-6 <= best <= early.score * (1 + early.plan.gap) + 1e-6


@pytest.mark.parametrize("gap", [0, 0.3])
@pytest.mark.parametrize("method", ["auto", "augmecon"])
@pytest.mark.parametrize("name", REFERENCES)
def test_the_gaps_of_a_huge_front_are_true_bounds(huge, name, method, gap):
    case, options = MODELS[name].generate(1, 2), replace(OPTIONS, gap=gap)
    front = pareto(case, options, method=method, grid=3)
    check_front(reference_of(as_sheets(case), options), front)
    assert all(point.gap is not None for point in front.points)
    assert front.status == "feasible" or max(point.gap for point in front.points) <= gap + 1e-6


def test_a_huge_front_has_the_cheapest_plan_for_every_service_level(huge):
    sheets = as_sheets(MODELS["scenario-network"].generate(2, 0))
    sheets["Settings"]["min_service"] = 0
    reference, front = reference_of(sheets, OPTIONS), pareto(as_case(sheets), OPTIONS, grid=2)
    products = len({row["product"] for row in sheets["Demand"]})
    for level in np.linspace(0, 1, products + 1):
        best = reference.least(reference.loss("cost"), [(reference.loss("service"), 1e-9 - level)])
        costs = [p.objectives["cost"] for p in front.points if p.objectives["service"] > level - 1e-9]
        assert min(costs) == approx(best, rel=1e-6)


def test_a_huge_front_is_evenly_filled(huge):
    """Where greener modes cost more in a fixed ratio, the front is nearly one straight line."""
    front = pareto(load_case(CASES / "appliances.xlsx"), Options(gap=0.02))
    span = front.payoff.worst["co2"] - front.payoff.best["co2"]
    assert len(front.points) >= 10
    assert np.abs(np.diff([point.objectives["co2"] for point in front.points])).max() < 0.2 * span


@pytest.mark.parametrize("method", ["auto", "nsga2"])
def test_a_huge_front_keeps_a_cap_or_explains_it(huge, method):
    case = MODELS["repair-network"].generate(2, 0)
    payoff = pareto(case, OPTIONS, grid=2).payoff
    cap = (payoff.best["co2"] + payoff.worst["co2"]) / 2
    front = pareto(case, replace(OPTIONS, caps={"co2": cap}), method=method, grid=2)
    assert max(point.objectives["co2"] for point in front.points) <= cap * (1 + 1e-6)
    with pytest.raises(NoPlan):
        pareto(case, replace(OPTIONS, caps={"co2": payoff.best["co2"] / 2}), method=method, grid=2)

"""Fronts and caps on every model, judged by the reference formulations."""

from dataclasses import replace

import pytest
from pytest import approx

from engine import pareto, solve
from engine.models.registry import MODELS
from tests.support import changes
from tests.support.judge import (
    PAPERS,
    check_compromise,
    check_front,
    check_row,
    exact,
    no_worse_than,
    reference_of,
    solvable_problem,
)
from tests.support.mending import diagnosis_of, with_caps
from tests.support.sheets import Dice, as_case, as_sheets

# With these at zero, nothing pulls against the first objective.
RIVALS = {
    "supplier-selection": "pollution_rate employment_rate min_employment_rate",
    "perishable": "emission_per_km disposal_emission initial_workers price lost_sale_cost backorder_cost",
    "recycling-network": "impact unit_impact jobs accidents",
    "repair-network": "co2",
    "scenario-network": "impact rework_impact",
}


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", PAPERS)
def test_no_front_holds_a_dominated_point(name, seed):
    sheets, options = solvable_problem(name, seed)
    check_front(reference_of(sheets, options), pareto(as_case(sheets), options, method="augmecon", grid=3))


@pytest.mark.parametrize("name", PAPERS)
def test_the_front_of_a_generated_case_reaches_each_best_value(name):
    case, options = MODELS[name].generate(1, 2), exact(rule="jimenez", alpha=0.8)
    front = pareto(case, options, grid=3)
    check_front(reference_of(as_sheets(case), options), front)
    assert len(front.points) > 1
    for objective, best in front.payoff.best.items():
        assert any(point.objectives[objective] == approx(best, rel=1e-6) for point in front.points)


@pytest.mark.parametrize("method", ["auto", "augmecon"])
@pytest.mark.parametrize("name", PAPERS)
def test_objectives_that_do_not_conflict_give_one_point(name, method):
    sheets = changes.multiplied(as_sheets(MODELS[name].generate(2, 1)), RIVALS[name].split(), 0)
    if name == "scenario-network":
        sheets["Settings"]["min_service"] = 1
    case = as_case(sheets)
    [point] = pareto(case, exact(), method=method).points
    solution = solve(case, exact())
    assert solution.plan.objectives == approx(point.objectives, rel=1e-6)
    assert (solution.score, set(solution.satisfaction.values())) == (approx(1), {1})


@pytest.mark.parametrize("seed", range(3, 5))
@pytest.mark.parametrize("name", PAPERS)
def test_caps_are_kept_or_explained(name, seed):
    sheets, options = solvable_problem(name, seed)
    case, reference, dice = as_case(sheets), reference_of(sheets, options), Dice(seed)
    payoff = solve(case, options).payoff
    caps = {
        objective: best + dice.choice([0, 0.2, 0.6]) * (payoff.worst[objective] - best)
        for objective, best in dice.sample(sorted(payoff.best.items()), dice.randint(1, 2))
    }
    capped = replace(options, caps=caps)
    if reference.least(0, no_worse_than(reference, caps)) is None:
        capped = with_caps(capped, diagnosis_of(case, capped).causes)
    solution, first = solve(case, capped), dice.choice(list(payoff.best))
    assert solution.payoff == payoff
    check_compromise(reference, solution)
    check_row(reference, first, solve(case, capped, objective=first).plan.objectives, capped.caps)


@pytest.mark.parametrize("name", PAPERS)
def test_a_front_keeps_to_a_cap(name):
    case, options = MODELS[name].generate(1, 2), exact(rule="jimenez", alpha=0.8)
    payoff, capped = solve(case, options).payoff, MODELS[name].objectives[1]
    cap = (payoff.best[capped.name] + payoff.worst[capped.name]) / 2
    front = pareto(case, replace(options, caps={capped.name: cap}), grid=3)
    check_front(reference_of(as_sheets(case), options), front)
    sign = -1 if capped.maximise else 1
    assert max(sign * (point.objectives[capped.name] - cap) for point in front.points) <= 1e-6 * abs(cap)

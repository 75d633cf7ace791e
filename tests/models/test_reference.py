"""Small random cases of every model, against formulations that share nothing with the engine."""

import pytest
from pytest import approx

from engine import NoPlan, solve
from engine.models.registry import MODELS
from tests.support.judge import (
    REFERENCES,
    check_compromise,
    check_row,
    exact,
    random_problem,
    reference_of,
    solvable_problems,
)
from tests.support.sheets import as_sheets


def test_every_model_has_a_reference():
    assert list(REFERENCES) == list(MODELS)


def check_random_case(name, seed):
    sheets, case, options = random_problem(name, seed)
    reference = reference_of(sheets, options)
    if reference.least(0) is None:
        with pytest.raises(NoPlan):
            solve(case, options)
        return
    solution = solve(case, options)
    for first, row in solution.payoff.rows.items():
        check_row(reference, first, row)
    check_compromise(reference, solution)


@pytest.mark.parametrize("seed", range(16))
@pytest.mark.parametrize("name", MODELS)
def test_payoff_rows_and_compromise_are_optimal(name, seed):
    check_random_case(name, seed)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(16, 300))
@pytest.mark.parametrize("name", MODELS)
def test_many_more_cases(name, seed):
    check_random_case(name, seed)


@pytest.mark.parametrize("name", MODELS)
def test_tiny_cases_equal_brute_force_over_the_yes_no_decisions(name):
    tiny = (
        problem
        for problem in solvable_problems(name, 200, most=1)
        if 2 <= len(problem[0].free_switches) <= 10
    )
    for _ in range(1 if name == "scenario-network" else 3):
        reference, case, options = next(tiny)
        for objective, sign in reference.signs.items():
            best = sign * reference.least(reference.loss(objective), enumerate_switches=True)
            assert solve(case, options, objective=objective).plan.objectives[objective] == approx(
                best, rel=1e-6, abs=1e-6
            )
            if name == "scenario-network":
                break


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("name", MODELS)
def test_generated_cases_equal_the_reference(name, seed):
    case, options = MODELS[name].generate(1, seed), exact(rule="necessity", alpha=0.7)
    reference = reference_of(as_sheets(case), options)
    for first in reference.objectives:
        check_row(reference, first, solve(case, options, objective=first).plan.objectives)

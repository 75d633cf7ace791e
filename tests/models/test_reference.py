"""Small random cases of every model, against formulations that share nothing with the engine."""

from itertools import count, islice

import pytest
from pytest import approx

from engine import NoPlan, solve
from engine.models.registry import MODELS
from tests.support.changes import in_other_units
from tests.support.judge import (
    PAPERS,
    REFERENCES,
    check_compromise,
    check_row,
    exact,
    random_problem,
    reference_of,
    solvable_problem,
)
from tests.support.sheets import as_case, as_sheets


def test_every_paper_has_a_reference():
    assert list(REFERENCES) == [name for name in MODELS if name != "network"]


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


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("name", PAPERS)
def test_payoff_rows_and_compromise_are_optimal(name, seed):
    check_random_case(name, seed)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(5, 300))
@pytest.mark.parametrize("name", PAPERS)
def test_many_more_cases(name, seed):
    check_random_case(name, seed)


@pytest.mark.parametrize("name", PAPERS)
def test_tiny_cases_equal_brute_force_over_the_yes_no_decisions(name):
    problems = (solvable_problem(name, seed, most=1) for seed in count())
    tiny = (problem for problem in problems if 2 <= len(reference_of(*problem).free_switches) <= 10)
    # Even its smallest network has ten switches.
    quick = name != "scenario-network"
    for sheets, options in islice(tiny, 3 if quick else 1):
        reference = reference_of(sheets, options)
        for objective, sign in islice(reference.signs.items(), None if quick else 1):
            best = sign * reference.least(reference.loss(objective), enumerate_switches=True)
            found = solve(as_case(sheets), options, objective=objective).plan.objectives[objective]
            assert found == approx(best, rel=1e-6, abs=1e-6)


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("name", PAPERS)
def test_generated_cases_equal_the_reference(name, seed):
    case, options = MODELS[name].generate(1, seed), exact(rule="necessity", alpha=0.7)
    reference = reference_of(as_sheets(case), options)
    for first in reference.objectives:
        check_row(reference, first, solve(case, options, objective=first).plan.objectives)


@pytest.mark.parametrize(("seed", "goods"), [(51, 1), (187, 1), (200, 1), (155, 1e-6)])
def test_cases_that_sit_on_the_solvers_tolerance(seed, goods):
    """A held objective has about as much room as the default tolerance, which misleads presolve."""
    sheets, options = solvable_problem("recycling-network", seed)
    for first, row in solve(as_case(in_other_units(sheets, goods)), options).payoff.rows.items():
        check_row(reference_of(sheets, options), first, row)


@pytest.mark.parametrize(("name", "seed"), [("supplier-selection", 121), ("perishable", 124)])
def test_tariff_breaks_stay_apart_when_goods_are_counted_in_millions(name, seed):
    sheets, options = solvable_problem(name, seed)
    for first, row in solve(as_case(in_other_units(sheets, 1e-6)), options).payoff.rows.items():
        check_row(reference_of(sheets, options), first, row)

"""The bounds on a shipment cut off no plan worth having."""

import pytest

from engine import pareto, solve
from tests.support.judge import check_front, check_row, reference_of, solvable_problem
from tests.support.sheets import as_case


def check_ample_fleet(seed):
    sheets, options = solvable_problem("perishable", seed)
    sheets["Vehicles"] = [row | {"fleet": 12, "capacity": 400} for row in sheets["Vehicles"]]
    case, reference = as_case(sheets), reference_of(sheets, options)
    for first, row in solve(case, options).payoff.rows.items():
        check_row(reference, first, row)
    check_front(reference, pareto(case, options, grid=2))


@pytest.mark.parametrize("seed", range(3))
def test_with_an_ample_fleet_the_plans_equal_those_of_the_unbounded_reference(seed):
    check_ample_fleet(seed)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3, 80))
def test_many_more_ample_fleets(seed):
    check_ample_fleet(seed)

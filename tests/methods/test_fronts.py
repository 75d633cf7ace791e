"""The front methods and measures on bare programs, against enumeration and figures worked by hand."""

from itertools import product

import numpy as np
import pytest
from pytest import approx

from engine import Options, load_case, solve
from engine.methods.measures import efficient, measure
from engine.methods.payoff import Span
from tests.support.programs import knapsack
from tests.support.sheets import CASES


def random_knapsack(seed, objectives):
    luck = np.random.default_rng(seed)
    profits, weights = luck.integers(1, 30, (objectives, 9)), luck.integers(1, 30, (1, 9))
    capacity = weights.sum(axis=1) // 2
    packs = np.array([pack for pack in product((0, 1), repeat=9) if weights @ pack <= capacity])
    return knapsack(profits, weights, capacity), np.unique(packs @ profits.T, axis=0)


def unbeaten(values):
    return sorted(own.tolist() for own in values if np.all(values >= own, axis=1).sum() == 1)


@pytest.mark.parametrize("objectives", [2, 3])
@pytest.mark.parametrize("seed", range(3))
def test_the_complete_front_equals_enumeration(seed, objectives):
    problem, values = random_knapsack(seed, objectives)
    assert problem.front("all", workers=2)[0] == unbeaten(values)


@pytest.mark.parametrize("seed", range(3))
def test_skipping_loses_no_grid_point_and_workers_change_nothing(seed):
    problem, values = random_knapsack(seed, 3)
    corners = problem.values(problem.payoff().plans)
    points, solves = problem.front(6)
    assert (points, solves) == problem.front(6, workers=3)
    assert solves < 36
    assert all(point in unbeaten(values) for point in points)
    for floors in product(*np.linspace(corners.min(axis=0), corners.max(axis=0), 6).T[1:]):
        best = [
            own[np.all(own[:, 1:] >= floors, axis=1), 0].max(initial=-1) for own in (values, np.array(points))
        ]
        assert best[0] == best[1]


def test_duplicates_and_beaten_points_are_dropped():
    values = np.array([[3, 1], [1, 3], [1 + 1e-12, 3], [3, 3], [1 - 1e-12, 4], [2, 2]], dtype=float)
    assert efficient(values).tolist() == [1, 5, 0]


def test_measures_of_a_front_worked_by_hand():
    span = Span(np.array([10.0, 0.0]), np.array([20.0, 100.0]))
    found = measure(np.array([[20.0, 0.0], [10.0, 100.0], [13.0, 60.0]]), span)
    steps = 0.5, 0.85**0.5
    mid, spacing = (2 + 0.45**0.5) / 3, (steps[1] - steps[0]) / sum(steps)
    assert found == approx(
        {
            "hypervolume": 0.3 * 0.1 + 0.7 * 0.5 + 0.1 * 1.1,
            "mid": mid,
            "spacing": spacing,
            "diversity": 2**0.5,
            "saw": (1 / mid + 1 / spacing + 2**0.5) / 3,
        }
    )


def test_one_point_has_no_spacing():
    found = measure(np.array([[5.0, 5.0]]), Span(np.full(2, 5.0), np.full(2, 5.0)))
    assert (found["spacing"], found["saw"], found["hypervolume"]) == (None, None, approx(1.21))


@pytest.mark.parametrize("objective", ["cost", "co2", None])
def test_the_room_of_a_held_objective_leaves_no_dust_in_the_plan(objective):
    options = Options(method="weighted", weights={"cost": 1})
    plan = solve(load_case(CASES / "appliances.xlsx"), options, objective=objective).plan
    assert plan.tables["flows"]["quantity"].min() > 0.1

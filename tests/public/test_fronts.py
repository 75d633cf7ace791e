"""Published multi-objective examples."""

import json

import numpy as np
import pytest
from pytest import approx

from tests.support.programs import Bare, knapsack
from tests.support.sheets import public


def test_the_two_variable_example():
    data = json.loads(public("worked_examples", "mavrotas_2var.json").read_text())
    problem = Bare(data["objectives"], data["A_ub"], data["b_ub"], [1000, 1000], -1)
    assert problem.values(problem.payoff().plans)[::-1] == approx(np.array(data["front_endpoints"]), rel=1e-6)
    points, _ = problem.front(5)
    assert np.array(points) == approx(np.linspace(*data["front_endpoints"], 5), rel=1e-5)


def test_the_power_example():
    data = json.loads(public("worked_examples", "mavrotas_power.json").read_text())
    pairs = [(source, load) for source in data["sources"] for load in data["may_serve"][source]]
    rows = [[float(own == source) for own, _ in pairs] for source in data["sources"]]
    rows += [[-float(own == load) for _, own in pairs] for load in data["loads"]]
    objectives = [
        [rates[data["sources"].index(own)] for own, _ in pairs] for rates in data["objectives"].values()
    ]
    limits = [*data["capacity"], *(-load for load in data["loads"].values())]
    problem = Bare(objectives, rows, limits, np.full(len(pairs), max(data["capacity"])), 1)
    assert problem.values(problem.payoff().plans) == approx(np.array(data["payoff_table"]), rel=1e-6)
    points, solves = problem.front(10)
    assert all(any(point == approx(row, rel=1e-6) for point in points) for row in data["payoff_table"])
    assert 3 < len(points) <= solves + 3 < 100


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("2kp50", 35),
        *(pytest.param(*big, marks=pytest.mark.slow) for big in (("2kp100", 121), ("3kp40", 389))),
    ],
)
def test_complete_knapsack_fronts(name, count):
    data = json.loads(public("mokp", f"{name}.json").read_text())
    points, _ = knapsack(data["profits"], data["weights"], data["capacities"]).front("all", workers=2)
    assert len(points) == count
    assert points == sorted(data["front"])

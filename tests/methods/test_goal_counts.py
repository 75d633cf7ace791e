"""Every method takes from one goal to five."""

import itertools

import numpy as np
import pytest
from pytest import approx

from engine import InvalidInput, Options, pareto, solve
from engine.methods import nsga2
from engine.models.network.sheets import BOOK
from engine.workbook.reader import case_from_rows

OTHERS = ("co2", "water", "waste", "noise")
# By plant, the figure per unit for each goal. Each goal has a plant of its own that is best for it.
RATES = np.random.default_rng(0).integers(5, 10, (5, 5)) * (1 - np.eye(5)) + np.eye(5)
DEMAND = 10


def plants(goals):
    columns = [f"unit_{goal}" for goal in ("cost", *OTHERS)[:goals]]
    rows = [[f"Plant {at}", 3, *rates[:goals].tolist()] for at, rates in enumerate(RATES)]
    return case_from_rows(
        BOOK,
        {
            "Settings": [["setting", "value"], ["model", "network"]],
            "Sites": [["site", "fixed_cost", *columns], *rows],
            "Demand": [["customer", "demand"], ["Town", DEMAND]],
            "Lanes": [["to", "cost"], ["Town", 0]],
            "Goals": [["goal"], *([goal] for goal in OTHERS[: goals - 1])],
        },
    )


@pytest.mark.parametrize("method", ["auto", "augmecon", "nsga2"])
def test_one_goal_has_a_front_of_its_best_plan(method):
    front = pareto(plants(1), method=method)
    assert [point.objectives for point in front.points] == [{"cost": DEMAND + 3}]
    assert (front.status, front.recommended, front.points[0].gap) == ("optimal", 0, 0)


def test_one_goal_is_fully_satisfied():
    solution = solve(plants(1))
    assert (solution.plan.objectives, solution.score) == ({"cost": DEMAND + 3}, 1)
    assert solution.satisfaction == {"cost": 1}


@pytest.mark.parametrize("method", ["auto", "nsga2"])
def test_five_goals_have_a_front_of_modest_size_with_each_best_value(monkeypatch, method):
    monkeypatch.setattr(nsga2, "breeding_for", lambda _: nsga2.Breeding(population=12, generations=2))
    front = pareto(plants(5), Options(workers=1), method=method)
    values = np.array([list(point.objectives.values()) for point in front.points])
    assert values.min(axis=0) == approx([DEMAND + 3, *[DEMAND] * 4])
    assert len(values) > 5 and front.solves < 150
    assert not any(np.all(one <= other) for one, other in itertools.permutations(values, 2))


def test_a_grid_of_millions_of_cells_is_refused():
    with pytest.raises(InvalidInput, match="too many points"):
        pareto(plants(5), method="augmecon", grid=50)

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from engine import Options, load_case, pareto, solve
from engine.methods.measures import efficient
from engine.models.registry import model_of
from engine.planning.recommending import with_solved_plan
from engine.planning.scores import minimised
from tests.support.sheets import CASES

LEANING = {"cost": 5, "impact": 3, "social": 1}


@cache
def case_of(name):
    return load_case(CASES / f"{name}.xlsx")


def recommended(front):
    return front.points[front.recommended]


def is_sound(case, front):
    """No point beats another, and they run from the best first goal to the worst."""
    values = np.array([minimised(model_of(case), plan.objectives) for plan in front.points])
    return efficient(values).tolist() == list(range(len(values)))


@pytest.mark.parametrize(
    ("name", "method", "options"),
    [
        ("soft-drinks", "auto", Options()),
        ("soft-drinks", "augmecon", Options(weights=LEANING, method="weighted")),
        ("soft-drinks", "augmecon", Options(weights={"impact": 1, "social": 1})),
        ("soft-drinks", "augmecon", Options(targets={"cost": 159_000})),
        ("soft-drinks", "augmecon", Options(caps={"cost": 159_000})),
        ("engine-oil", "auto", Options()),
        ("fresh-produce", "auto", Options()),
    ],
)
def test_the_front_recommends_the_plan_that_solve_gives(name, method, options):
    case = case_of(name)
    front = pareto(case, options, method=method, grid=3)
    assert recommended(front).objectives == pytest.approx(solve(case, options).plan.objectives, rel=1e-6)
    assert is_sound(case, front)
    assert front.status == "optimal"
    assert recommended(front).gap <= options.gap + 1e-6


@pytest.fixture(scope="module")
def later():
    """A front, and a plan that was solved afterwards for other weights, which the front is then given."""
    case = case_of("soft-drinks")
    solution = solve(case, Options(weights={"cost": 8, "impact": 1, "social": 1}, gamma=0.1, gap=0.02))
    front = pareto(case, Options(gap=0.02), method="augmecon", grid=2)
    return case, replace(front, choices=solution.choices), solution


def test_a_plan_solved_later_joins_the_front_once_with_a_gap_that_holds(later):
    case, front, solution = later
    joined = with_solved_plan(case, front, solution)
    own = solution.plan.objectives
    assert own not in [plan.objectives for plan in front.points]
    assert recommended(joined).objectives == own and is_sound(case, joined)
    assert len(with_solved_plan(case, joined, solution).points) == len(joined.points)
    caps = {"impact": own["impact"] * (1 + 1e-9), "social": own["social"] * (1 - 1e-9)}
    least = solve(case, Options(caps=caps, gap=0), objective="cost").plan.objectives["cost"]
    assert own["cost"] * (1 - recommended(joined).gap) <= least * (1 + 1e-7)


def test_a_plan_for_other_settings_or_a_beaten_one_stays_off_the_front(later):
    case, front, solution = later
    first = front.points[0].objectives
    beaten = replace(solution.plan, objectives={**first, "cost": first["cost"] + 1})
    for other in (
        replace(solution, choices=replace(solution.choices, alpha=0.1)),
        replace(solution, objective="cost"),
        replace(solution, plan=beaten),
    ):
        assert with_solved_plan(case, front, other) is front

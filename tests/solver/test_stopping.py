"""Time limits and cancelling keep what was found. How quickly they take hold is for the benchmarks."""

import subprocess
import sys

import pytest

from engine import NoPlanInTime, Options, Watch, pareto, solve
from engine.models.registry import MODELS


def stopped_at_the_first_result():
    seen = []

    def found(result):
        seen.append(result)
        watch.stop.set()

    watch = Watch(found=found)
    return watch, seen


def test_a_cancelled_front_keeps_its_points_and_is_not_called_optimal():
    watch, seen = stopped_at_the_first_result()
    front = pareto(MODELS["recycling-network"].generate(12, 5), watch=watch)
    assert front.status == "feasible"
    assert [point.objectives for point in front.points] == [point.objectives for point in seen[0].points]


def test_a_large_case_shows_an_early_plan_whose_gap_holds():
    case, (watch, seen) = MODELS["recycling-network"].generate(60, 5), stopped_at_the_first_result()
    early = solve(case, objective="cost", watch=watch).plan
    best = solve(case, objective="cost").plan.objectives["cost"]
    assert early.objectives == seen[0].plan.objectives
    assert early.status == "feasible"
    assert early.objectives["cost"] * (1 - early.gap) <= best <= early.objectives["cost"]


@pytest.mark.parametrize("call", [solve, pareto])
def test_no_time_at_all_is_not_taken_for_no_plan(call):
    with pytest.raises(NoPlanInTime):
        call(MODELS["repair-network"].generate(3, 77), Options(time_limit=1e-9))


def test_solving_loads_no_library_that_it_does_not_need():
    script = """
import sys, engine
from engine.models.registry import MODELS
engine.pareto(MODELS["recycling-network"].generate(2, 0), grid=2)
print(*sorted({"scipy.stats", "pandas", "pymoo", "matplotlib", "streamlit"} & set(sys.modules)))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == ""

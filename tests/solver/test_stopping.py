"""Time limits and cancelling keep what was found. How quickly they take hold is for the benchmarks."""

import math
import subprocess
import sys
from threading import Event
from unittest.mock import Mock

import pytest

from engine import NoPlanInTime, Options, Watch, pareto, solve
from engine.models.registry import MODELS
from engine.planning import solving
from engine.planning.crisp_case import CrispCase
from engine.solver import clock, stoppable_highs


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


def test_without_a_limit_a_run_ends_with_its_first_plan_if_that_takes_longer_than_usual(monkeypatch):
    monkeypatch.setattr(solving, "PLAN_SECONDS", 1e-9)
    plan = solve(MODELS["recycling-network"].generate(60, 6), objective="cost").plan
    assert plan.status == "feasible" and 0 < plan.gap < 1


@pytest.mark.parametrize(
    ("call", "options", "seconds"),
    [
        (solve, Options(), 60),
        (pareto, Options(), 120),
        (solve, Options(time_limit=500), 500),
        (solve, Options(gap=1e-4), math.inf),
        (pareto, Options(gap=0.01), math.inf),
    ],
)
def test_the_time_that_a_run_is_given(monkeypatch, call, options, seconds):
    given, table = [], CrispCase.payoff_table

    def noted(crisp, gap, executor, clock, *more, **named):
        given.append(clock.left)
        return table(crisp, gap, executor, clock, *more, **named)

    monkeypatch.setattr(CrispCase, "payoff_table", noted)
    monkeypatch.setattr(clock, "now", lambda: 0.0)
    call(MODELS["recycling-network"].generate(1, 0), options)
    assert 0.9 * seconds <= given[0] <= seconds


def test_a_search_that_was_cut_short_goes_on_from_its_plan():
    case, (watch, _) = MODELS["recycling-network"].generate(60, 7), stopped_at_the_first_result()
    early = solve(case, objective="cost", watch=watch).plan
    again = solve(case, Options(time_limit=1e-9), objective="cost").plan
    assert (again.objectives, again.gap) == (early.objectives, early.gap)


def test_a_search_that_does_not_hear_the_stop_is_left_with_its_last_plan():
    stop, released = Event(), Event()

    class Deaf:
        cbMipInterrupt, cbMipImprovingSolution = Mock(), Mock()

        def run(self):
            [report] = self.cbMipImprovingSolution.subscribe.call_args.args
            report(Mock(data_out=Mock(mip_solution=[1.0, 2.0])))
            stop.set()
            released.wait()

    search = stoppable_highs.WatchedSearch(Deaf(), clock.Clock(stop=stop))
    assert not search.run() and stoppable_highs.is_winding_down()
    released.set()
    assert search.x.tolist() == [1, 2]

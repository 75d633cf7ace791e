"""The same case and settings give the same plan, whatever was asked or stopped before."""

from contextlib import suppress
from dataclasses import replace

import pytest
from pytest import approx

from engine import NoPlanInTime, Options, Watch, load_case, pareto, solve
from engine.planning import crisp_case
from tests.support.sheets import CASES

PAPER = Options(alpha=1, method="weighted", weights={"profit": 80, "emissions": 10, "workforce_change": 10})


@pytest.fixture
def case():
    crisp_case._recent.clear()
    return load_case(CASES / "fresh-produce.xlsx")


def stopped_at(activity):
    def progress(share, text):
        if text.startswith(activity):
            watch.stop.set()

    watch = Watch(progress)
    return watch


def test_a_small_case_gets_its_best_plan_and_not_a_neighbour_within_the_gap(case):
    assert list(solve(case, PAPER).plan.objectives.values()) == approx([5_104_438.33, 94_025, 2_545])


@pytest.mark.parametrize(("call", "activity"), [(solve, "Balancing"), (pareto, "Tracing")])
def test_a_run_that_was_stopped_at_once_changes_no_later_answer(case, monkeypatch, call, activity):
    monkeypatch.setattr(crisp_case, "WORTH_KEEPING_SECONDS", 600)
    alone = solve(case, PAPER).plan
    crisp_case._recent.clear()
    with suppress(NoPlanInTime):
        call(case, replace(PAPER, method="th"), watch=stopped_at(activity))
    [crisp] = crisp_case._recent.values()
    assert not crisp.plans
    after = solve(case, PAPER).plan
    assert (after.objectives, after.gap) == (alone.objectives, alone.gap)


def test_a_long_search_that_was_stopped_leaves_its_plans_to_the_next(case, monkeypatch):
    monkeypatch.setattr(crisp_case, "WORTH_KEEPING_SECONDS", 0)
    stopped = solve(case, PAPER, watch=stopped_at("Balancing")).plan
    [crisp] = crisp_case._recent.values()
    assert stopped.status == "feasible"
    assert stopped.objectives in [crisp.plan(x).objectives for x in crisp.plans]

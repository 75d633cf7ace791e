"""Background jobs, in real worker processes."""

import os
import signal
from pathlib import Path

import pytest

import engine
from engine.models.registry import MODELS
from engine.runs.jobs import pool as pools
from engine.runs.workspace.workspace import Workspace

CASES = Path(__file__).parents[2] / "cases"


@pytest.fixture
def long_job(workspace, until):
    """A front far too fine to finish, once it has some points."""
    workspace.open_case(MODELS["recycling-network"].generate(30, 1))
    job = workspace.start("pareto", method="augmecon", grid=100)
    until(lambda: workspace.store.job(job.id).revision)
    yield job
    if workspace.store.job(job.id).running:
        workspace.pool.cancel(job.id)


def worker_of(pool, job):
    return next(worker for worker in pool._workers if worker.job == job.id)


def test_a_job_gives_what_the_engine_gives(workspace, ended):
    job = ended(workspace.plan_job())
    direct = engine.solve(workspace.case, workspace.options)
    assert job.state == "finished"
    assert workspace.result(job).plan.objectives == pytest.approx(direct.plan.objectives)
    assert workspace.result(job).plan.tables.keys() == direct.plan.tables.keys()


def test_a_workspace_keeps_its_worker(workspace, ended):
    first = workspace.plan_job()
    worker = worker_of(workspace.pool, first)
    ended(first)
    workspace.set_options(alpha=0.61)
    assert worker_of(workspace.pool, workspace.plan_job()) is worker


def test_no_plan_comes_back_as_a_diagnosis(workspace, ended):
    workspace.open_case(engine.load_case(CASES / "engine-oil-printed.xlsx"))
    diagnosis = workspace.store.outcome(ended(workspace.plan_job())).diagnosis
    assert {cause.cell for cause in diagnosis.causes} == {"C4", "C5"}


def test_a_bad_request_comes_back_as_its_problem(workspace, ended):
    job = ended(workspace.start("pareto", method="guess"))
    assert job.state == "failed"
    assert "guess" in workspace.store.outcome(job).problems[0].message


def test_a_fault_is_reported_without_its_traceback(workspace, ended):
    job = ended(workspace.start("pareto", no_such_keyword=1))
    assert (job.state, "no_such_keyword" in workspace.store.outcome(job).failure) == ("failed", False)
    assert ended(workspace.plan_job()).state == "finished"


def test_a_solve_with_no_time_still_gives_the_best_plan_that_the_workspace_knows(workspace, long_job, ended):
    workspace.pool.cancel(long_job.id)
    point = workspace.result(ended(long_job)).points[-1]
    workspace.set_options(caps=dict(point.objectives), time_limit=0.001)
    solution = workspace.result(ended(workspace.plan_job()))
    assert solution.plan.objectives == pytest.approx(point.objectives)
    assert solution.plan.status == "feasible"


def test_cancelling_keeps_what_was_found(workspace, long_job, ended):
    workspace.pool.cancel(long_job.id)
    job = ended(long_job)
    assert (job.state, workspace.result(job).status) == ("cancelled", "feasible")
    assert workspace.result(job).points


@pytest.mark.skipif(not hasattr(signal, "SIGSTOP"), reason="freezes a process with SIGSTOP")
def test_a_worker_that_ignores_a_cancel_is_ended_and_its_successor_runs(workspace, long_job, ended):
    process = worker_of(workspace.pool, long_job).process
    # Frozen while the test holds the write lock, so that it cannot be frozen holding that lock itself.
    with workspace.store.database.transaction():
        os.kill(process.pid, signal.SIGSTOP)
    successor = workspace.start("pareto", grid=2)
    assert ended(long_job).state == "cancelled"
    assert workspace.result(ended(long_job)).points
    assert ended(successor).state == "finished"
    assert process.poll() is not None


def test_a_worker_that_dies_leaves_its_job_interrupted(workspace, long_job, ended):
    worker_of(workspace.pool, long_job).process.kill()
    job = ended(long_job)
    assert job.state == "interrupted"
    assert workspace.result(job).points


def test_a_worker_leaves_when_its_server_does(workspace, long_job, ended):
    process = worker_of(workspace.pool, long_job).process
    process.stdin.close()
    assert process.wait(60) == 0
    job = ended(long_job)
    assert (job.state, workspace.store.outcome(job).failure) == ("interrupted", "")
    assert workspace.result(job).points


def test_a_long_job_holds_up_neither_its_own_workspace_nor_another(workspace, long_job, drinks, ended):
    other = Workspace("other", workspace.pool)
    other.open_case(drinks)
    assert [ended(job).state for job in (other.plan_job(), workspace.plan_job())] == ["finished", "finished"]
    assert workspace.store.job(long_job.id).running


def test_an_idle_worker_is_let_go(workspace, ended, until, monkeypatch):
    job = workspace.plan_job()
    process = worker_of(workspace.pool, job).process
    ended(job)
    monkeypatch.setattr(pools, "IDLE_SECONDS", 0)
    until(lambda: process.poll() is not None)
    assert workspace.store.job(job.id).state == "finished"

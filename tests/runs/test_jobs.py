"""Background jobs, in real worker processes."""

import os
import signal
from pathlib import Path

import pytest

import engine
from engine.models.registry import MODELS
from engine.runs import pool as pools
from engine.runs.desk import Desk

CASES = Path(__file__).parents[1] / "cases"


@pytest.fixture
def long_job(desk, until):
    """A front far too fine to finish, once it has some points."""
    desk.open_case(MODELS["recycling-network"].generate(30, 1))
    job = desk.start("pareto", method="augmecon", grid=100)
    until(lambda: desk.store.job(job.id).revision)
    yield job
    if desk.store.job(job.id).running:
        desk.pool.cancel(job.id)


def worker_of(pool, job):
    return next(worker for worker in pool._workers if worker.job == job.id)


def test_a_job_gives_what_the_engine_gives(desk, ended):
    job = ended(desk.plan_job())
    direct = engine.solve(desk.case, desk.options)
    assert job.state == "finished"
    assert desk.result(job).plan.objectives == pytest.approx(direct.plan.objectives)
    assert desk.result(job).plan.tables.keys() == direct.plan.tables.keys()


def test_a_desk_keeps_its_worker(desk, ended):
    first = desk.plan_job()
    worker = worker_of(desk.pool, first)
    ended(first)
    desk.set_options(alpha=0.61)
    assert worker_of(desk.pool, desk.plan_job()) is worker


def test_no_plan_comes_back_as_a_diagnosis(desk, ended):
    desk.open_case(engine.load_case(CASES / "engine-oil-printed.xlsx"))
    diagnosis = desk.store.outcome(ended(desk.plan_job())).diagnosis
    assert {cause.cell for cause in diagnosis.causes} == {"C4", "C5"}


def test_a_bad_request_comes_back_as_its_problem(desk, ended):
    job = ended(desk.start("pareto", method="guess"))
    assert job.state == "failed"
    assert "guess" in desk.store.outcome(job).problems[0].message


def test_a_fault_is_reported_without_its_traceback(desk, ended):
    job = ended(desk.start("pareto", no_such_keyword=1))
    assert (job.state, "no_such_keyword" in desk.store.outcome(job).failure) == ("failed", False)
    assert ended(desk.plan_job()).state == "finished"


def test_a_solve_with_no_time_still_gives_the_best_plan_that_the_desk_knows(desk, long_job, ended):
    desk.pool.cancel(long_job.id)
    point = desk.result(ended(long_job)).points[-1]
    desk.set_options(caps=dict(point.objectives), time_limit=0.001)
    solution = desk.result(ended(desk.plan_job()))
    assert solution.plan.objectives == pytest.approx(point.objectives)
    assert solution.plan.status == "feasible"


def test_cancelling_keeps_what_was_found(desk, long_job, ended):
    desk.pool.cancel(long_job.id)
    job = ended(long_job)
    assert (job.state, desk.result(job).status) == ("cancelled", "feasible")
    assert desk.result(job).points


@pytest.mark.skipif(not hasattr(signal, "SIGSTOP"), reason="freezes a process with SIGSTOP")
def test_a_worker_that_ignores_a_cancel_is_ended_and_its_successor_runs(desk, long_job, ended):
    process = worker_of(desk.pool, long_job).process
    # Frozen while the test holds the write lock, so that it cannot be frozen holding that lock itself.
    with desk.store.database.transaction():
        os.kill(process.pid, signal.SIGSTOP)
    successor = desk.start("pareto", grid=2)
    assert ended(long_job).state == "cancelled"
    assert desk.result(ended(long_job)).points
    assert ended(successor).state == "finished"
    assert process.poll() is not None


def test_a_worker_that_dies_leaves_its_job_interrupted(desk, long_job, ended):
    worker_of(desk.pool, long_job).process.kill()
    job = ended(long_job)
    assert job.state == "interrupted"
    assert desk.result(job).points


def test_a_worker_leaves_when_its_server_does(desk, long_job, ended):
    process = worker_of(desk.pool, long_job).process
    process.stdin.close()
    assert process.wait(60) == 0
    job = ended(long_job)
    assert (job.state, desk.store.outcome(job).failure) == ("interrupted", "")
    assert desk.result(job).points


def test_a_long_job_holds_up_neither_its_own_desk_nor_another(desk, long_job, drinks, ended):
    other = Desk("other", desk.pool)
    other.open_case(drinks)
    assert [ended(job).state for job in (other.plan_job(), desk.plan_job())] == ["finished", "finished"]
    assert desk.store.job(long_job.id).running


def test_an_idle_worker_is_let_go(desk, ended, until, monkeypatch):
    job = desk.plan_job()
    process = worker_of(desk.pool, job).process
    ended(job)
    monkeypatch.setattr(pools, "IDLE_SECONDS", 0)
    until(lambda: process.poll() is not None)
    assert desk.store.job(job.id).state == "finished"

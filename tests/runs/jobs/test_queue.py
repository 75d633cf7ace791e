"""Who goes next: the rules by themselves, and a pool that follows them with workers that do no work."""

import math
import random
import time
from contextlib import closing
from types import SimpleNamespace

import pytest

from engine.core.errors import InvalidInput
from engine.core.options import Options
from engine.models.registry import MODELS
from engine.runs.jobs import pool as pools
from engine.runs.jobs import process
from engine.runs.jobs.queue import Length, Places, Ticket, in_turn, likely_length, places_here
from engine.runs.storage.records import JobRequest, JobResult, WorkspaceContents

SHORT, MEDIUM, LONG = Length


def tickets(*lengths):
    return [Ticket(job, f"person {job}", "solve", length, job) for job, length in enumerate(lengths)]


@pytest.fixture(scope="module")
def large():
    return MODELS["recycling-network"].generate(50, 1)


def test_length_is_guessed_from_the_kind_of_job_and_the_size_of_the_case(drinks, large):
    guesses = [likely_length(case, kind) for case in (drinks, large) for kind in ("solve", "pareto")]
    assert guesses == [SHORT, MEDIUM, MEDIUM, LONG]


@pytest.mark.parametrize(
    ("running", "admitted"),
    [
        ([LONG], [SHORT, MEDIUM, LONG]),
        ([LONG, LONG], [SHORT, MEDIUM]),
        ([LONG, LONG, MEDIUM], [SHORT]),
        ([MEDIUM, MEDIUM, MEDIUM], [SHORT]),
        ([LONG, SHORT, SHORT, SHORT], []),
    ],
)
def test_the_last_places_are_for_the_shortest(running, admitted):
    assert [
        new.length for new in tickets(*Length) if Places(2, 2).has_room(new, tickets(*running))
    ] == admitted


@pytest.mark.parametrize(
    ("running", "new", "sent_back"),
    [
        ([LONG, LONG, LONG], SHORT, []),
        ([LONG, LONG, LONG, LONG], SHORT, [3]),
        ([LONG, LONG, LONG, LONG], MEDIUM, [2, 3]),
        ([LONG, LONG, LONG, LONG], LONG, []),
        ([LONG, LONG, LONG, MEDIUM], MEDIUM, []),
        ([LONG, LONG, SHORT, SHORT], SHORT, []),
    ],
)
def test_a_job_is_sent_back_only_where_that_lets_a_shorter_one_start(running, new, sent_back):
    assert [one.job for one in Places(2, 2).in_the_way(*tickets(new), tickets(*running))] == sent_back


def test_short_jobs_go_first_and_people_take_turns():
    asked = [("busy", LONG), ("eager", LONG), ("eager", LONG), ("calm", LONG), ("busy", SHORT)]
    waiting = [Ticket(job, person, "sweep", length) for job, (person, length) in enumerate(asked)]
    assert [one.job for one in in_turn(waiting, [Ticket(9, "busy", "pareto", LONG)])] == [4, 1, 3, 2, 0]


@pytest.mark.parametrize("asked", ["0", "-1", "2.5", "many"])
def test_the_number_of_long_jobs_can_be_set_but_not_to_nonsense(monkeypatch, asked):
    monkeypatch.setenv("ALPHACUT_LONG_JOBS", " 7 ")
    assert places_here().long == 7
    monkeypatch.setenv("ALPHACUT_LONG_JOBS", asked)
    with pytest.raises(InvalidInput, match="ALPHACUT_LONG_JOBS"):
        places_here()


class IdleWorker(process.Worker):
    """It has no process, so its job runs until the test ends it."""

    def __init__(self, path):
        self.process = SimpleNamespace(poll=lambda: None, kill=lambda: None)
        self.ticket = self.last = None
        self.lowered, self.deadline, self.used = False, math.inf, time.monotonic()

    def _order(self, line):
        pass

    def end(self):
        pass


@pytest.fixture
def queue(store, drinks, large, monkeypatch):
    monkeypatch.setattr(pools, "Worker", IdleWorker)
    monkeypatch.setattr(pools, "SHORT_SECONDS", math.inf)
    monkeypatch.setattr(pools, "SPARE_AFTER_SECONDS", 0)
    keys = {"small": store.put_case(drinks), "large": store.put_case(large)}

    def start(person, kind="pareto", size="large"):
        store.put_contents(person, WorkspaceContents())
        return pool.start(person, keys[size], JobRequest(kind, Options()))

    with closing(pools.Pool(store, Places(1, 2))) as pool:
        yield SimpleNamespace(
            pool=pool, start=start, places=lambda jobs: [store.job(j).waiting for j in jobs]
        )


def test_waiting_jobs_know_their_place_and_move_up(queue, store, until):
    jobs = [queue.start(f"person {number}") for number in range(4)]
    assert queue.places([*jobs, queue.start("newcomer", "solve", "small")]) == [0, 1, 2, 3, 0]
    assert {worker.job for worker in queue.pool._workers if worker.lowered} == {jobs[0]}
    queue.pool.cancel(jobs[2])
    store.update_job(jobs[0], "finished")
    until(lambda: queue.places([jobs[1], jobs[3]]) == [0, 1])
    assert [store.job(job).state for job in jobs] == ["finished", "running", "cancelled", "running"]


def test_one_person_alone_waits_for_nothing_and_gives_way_to_nobody(queue):
    queue.pool.places = places_here()
    assert (
        queue.places([queue.start("alone", kind) for kind in ("pareto", "sweep", "stress", "solve")])
        == [0] * 4
    )
    assert not any(worker.lowered for worker in queue.pool._workers)


def test_asking_again_replaces_a_waiting_job(queue, store):
    queue.start("first")
    earlier, later = queue.start("second"), queue.start("second")
    assert (store.job(earlier).state, store.job(later).waiting) == ("cancelled", 1)


def test_plans_that_turn_out_long_make_room_and_keep_what_they_found(queue, store, until, monkeypatch):
    monkeypatch.setattr(pools, "SHORT_SECONDS", 0)
    jobs = [queue.start(f"person {number}", "solve", "small") for number in range(3)]
    store.update_job(jobs[2], "running", JobResult(failure="noted"))
    newcomer = queue.start("newcomer", "solve", "small")
    until(lambda: queue.places([*jobs, newcomer]) == [0, 0, 1, 0])
    assert store.outcome(store.job(jobs[2])).failure == "noted"
    for job in (*jobs[:2], newcomer):
        store.update_job(job, "finished")
    until(lambda: queue.places([jobs[2]]) == [0])


def test_closing_marks_waiting_jobs_as_interrupted(queue, store):
    jobs = [queue.start("first"), queue.start("second")]
    queue.pool.close()
    assert [store.job(job).state for job in jobs] == ["interrupted"] * 2


def test_however_many_ask_the_processes_are_bounded_and_every_job_gets_its_turn(queue, store, until):
    chance, pool = random.Random(1), queue.pool
    jobs = []
    for number in range(60):
        jobs.append(
            queue.start(
                f"person {number}", chance.choice(["solve", "sweep"]), chance.choice(["small", "large"])
            )
        )
        assert len(pool._workers) <= pool.places.total + 1

    def finish_those_at_work():
        with pool._lock:
            assert len(pool._running()) <= pool.places.total >= len(pool._workers) - 1
            for ticket in pool._running():
                store.update_job(ticket.job, "finished")
        return all(store.job(job).state == "finished" for job in jobs)

    until(finish_those_at_work)

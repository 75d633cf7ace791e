"""Worker processes for background jobs: who runs what, cancelling, and clearing up after a crash."""

import logging
import time
from collections.abc import Callable
from threading import Event, RLock, Thread

from engine.runs.jobs.process import Worker
from engine.runs.jobs.queue import SHORT_SECONDS, Length, Places, Ticket, in_turn, likely_length, places_here
from engine.runs.storage.database import StoreUnusable
from engine.runs.storage.records import Job, JobRequest, JobResult
from engine.runs.storage.store import Store
from engine.runs.storage.upkeep import prune

IDLE_SECONDS = 15 * 60
# A new spare's imports would compete with the job that took the last one.
SPARE_AFTER_SECONDS = 3.0
ROLL_CALL_SECONDS = 2.0
CHECKPOINT_SECONDS = 20.0
PRUNE_SECONDS = 3600.0


class Pool:
    """There is at most a process for each place, and one spare. A waiting job is only a row in the store."""

    def __init__(self, store: Store, places: Places | None = None) -> None:
        self.store, self.places = store, places or places_here()
        self._lock = RLock()
        self._closed = Event()
        self._workers = [Worker(store.database.path)]
        # Each with its place in the queue as last recorded.
        self._waiting: dict[Ticket, int] = {}
        self._spare_due = 0.0
        self._keeper = Thread(target=self._keep, name="alphacut-pool", daemon=True)
        self._keeper.start()

    def start(self, workspace: str, case_key: str, request: JobRequest) -> int:
        """Start a job, or queue it. One of the same kind that this workspace still has is stopped first."""
        length = likely_length(self.store.case(case_key), request.kind)
        with self._lock:
            self._settle()
            ticket = Ticket(self.store.add_job(workspace, case_key, request), workspace, request.kind, length)
            for earlier in filter(ticket.replaces, [*self._running(), *self._waiting]):
                self.cancel(earlier.job)
            self._waiting[ticket] = 0
            self._dispatch()
            return ticket.job

    def cancel(self, job: int) -> None:
        """Ask a job to stop; its process is ended if it does not. What it had found is kept."""
        with self._lock:
            for worker in self._workers:
                if worker.job == job:
                    worker.stop()
                    return
            self.store.update_job(job, "cancelled")
            self._waiting = {ticket: place for ticket, place in self._waiting.items() if ticket.job != job}

    def close(self) -> None:
        self._closed.set()
        self._keeper.join()
        with self._lock:
            unfinished = [*self._running(), *self._waiting]
            for worker in list(self._workers):
                self._end(worker)
            self._waiting.clear()
            for ticket in unfinished:
                self.store.update_job(ticket.job, "interrupted")

    def _running(self) -> list[Ticket]:
        return [worker.ticket for worker in self._workers if worker.ticket]

    def _unfinished(self, ticket: Ticket) -> Job | None:
        found = self.store.job(ticket.job)
        return found if found and found.running else None

    def _dispatch(self) -> None:
        """Start the jobs that there is room for, and tell the others where they stand."""
        place = 0
        for ticket in in_turn(list(self._waiting), self._running()):
            if any(map(ticket.replaces, self._running())):
                continue  # Its forerunner is stopping, and will leave it a warm worker.
            self._make_room(ticket)
            if self.places.has_room(ticket, self._running()):
                self._run(ticket)
                continue
            place += 1
            if self._waiting[ticket] != place:
                self.store.report_waiting(ticket.job, place)
                self._waiting[ticket] = place
        self._give_way()

    def _make_room(self, ticket: Ticket) -> None:
        """A job that is sent back to the queue keeps what it has found, until it starts afresh."""
        in_the_way = self.places.in_the_way(ticket, self._running())
        for worker in list(self._workers):
            if worker.ticket and worker.ticket in in_the_way and not worker.stopping:
                self._end(worker)
                self._waiting[worker.ticket] = 0

    def _run(self, ticket: Ticket) -> None:
        worker = self._worker_for(ticket)
        self.store.report_started(ticket.job)
        del self._waiting[ticket]
        worker.run(ticket)
        self._spare_due = time.monotonic() + SPARE_AFTER_SECONDS

    def _worker_for(self, ticket: Ticket) -> Worker:
        """An idle one, since a new process takes seconds to start: the workspace's own if it can be."""
        short = ticket.length == Length.SHORT
        hurried = short and bool(self._running())

        def fitness(worker: Worker) -> tuple[float, ...]:
            last = worker.last
            own = last is not None and last.workspace == ticket.workspace
            return (
                not (hurried and worker.lowered),
                last is not None and ticket.replaces(last),
                own,
                # The spare is left for a plan while a worker that has already given way is free.
                not short and worker.lowered,
                last is None,
                -worker.used,
            )

        if not any(worker.ticket is None for worker in self._workers):
            self._workers.append(Worker(self.store.database.path))
        return max((worker for worker in self._workers if worker.ticket is None), key=fitness)

    def _give_way(self) -> None:
        """While several people are at work, longer jobs get only the cores that pages and plans leave."""
        if len({ticket.workspace for ticket in [*self._running(), *self._waiting]}) > 1:
            for worker in self._workers:
                if worker.ticket and worker.ticket.length > Length.SHORT:
                    worker.lower()

    def _settle(self) -> None:
        """Note the jobs that have ended or overrun, and end the workers that died or did not stop in time."""
        now = time.monotonic()
        for worker in list(self._workers):
            if ticket := worker.ticket:
                if now - ticket.started > SHORT_SECONDS:
                    ticket.length = Length.LONG
                if not self._unfinished(ticket):
                    worker.rest()
            if now > worker.deadline or worker.process.poll() is not None:
                self._bury(worker)

    def _bury(self, worker: Worker) -> None:
        if worker.ticket and (job := self._unfinished(worker.ticket)):
            # First, or a worker that hangs while it writes would keep the store locked.
            worker.process.kill()
            if worker.stopping:
                self.store.update_job(job.id, "cancelled")
            else:
                failure = "The calculation stopped without warning. The computer may have run out of memory."
                found = self.store.outcome(job).result
                self.store.update_job(job.id, "interrupted", JobResult(found, failure=failure))
        self._end(worker)
        self._spare_due = time.monotonic() + SPARE_AFTER_SECONDS

    def _end(self, worker: Worker) -> None:
        self._workers.remove(worker)
        worker.end()

    def _trim(self) -> None:
        """Let idle workers go, and keep one spare that has its imports done."""
        now = time.monotonic()
        for worker in list(self._workers):
            if worker.last and not worker.ticket and now - worker.used > IDLE_SECONDS:
                self._end(worker)
        if now < self._spare_due or any(worker.last is None for worker in self._workers):
            return
        if len(self._workers) > self.places.total:
            idle = [worker for worker in self._workers if not worker.ticket]
            if not all(worker.lowered for worker in idle):
                return  # That one serves as the spare.
            self._end(min(idle, key=lambda worker: worker.used))
        self._workers.append(Worker(self.store.database.path))

    def _roll_call(self) -> None:
        with self._lock:
            self.store.roll_call([ticket.job for ticket in [*self._running(), *self._waiting]])

    def _keep(self) -> None:
        chores: dict[Callable[[], None], float] = {
            self._roll_call: ROLL_CALL_SECONDS,
            self.store.database.checkpoint: CHECKPOINT_SECONDS,
            lambda: prune(self.store.database): PRUNE_SECONDS,
        }
        due = dict.fromkeys(chores, 0.0)
        while not self._closed.wait(0.05):
            try:
                with self._lock:
                    self._settle()
                    self._dispatch()
                    self._trim()
                for chore, seconds in chores.items():
                    if (now := time.monotonic()) > due[chore]:
                        due[chore] = now + seconds
                        chore()
            except (StoreUnusable, OSError) as error:
                logging.warning("%s", error)
                self._closed.wait(ROLL_CALL_SECONDS)
            except Exception:  # Without this thread, the queue would stand still for everyone.
                logging.exception("The job queue hit a fault")
                self._closed.wait(ROLL_CALL_SECONDS)

"""Worker processes for background jobs: who runs what, cancelling, and clearing up after a crash."""

import logging
import math
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from threading import Event, RLock, Thread

from engine.runs.database import StoreUnusable
from engine.runs.records import Job, Kind, Outcome, Request
from engine.runs.store import Store

# How long a cancelled job has to stop by itself. The page must show that it has within two seconds.
GRACE_SECONDS = 0.8
IDLE_SECONDS = 15 * 60
MOST_IDLE_WORKERS = 6
# A new spare's imports would compete with the job that took the last one.
SPARE_AFTER_SECONDS = 3.0
ROLL_CALL_SECONDS = 2.0
PRUNE_SECONDS = 3600.0


class Worker:
    """One process. It runs one job at a time; `next_job` waits for a replaced job to stop."""

    def __init__(self, path: Path) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-m", "engine.runs.worker", str(path)],
            stdin=subprocess.PIPE,
            cwd=Path(__file__).parents[2],
            bufsize=0,
        )
        self.desk: str | None = None
        self.kind: Kind | None = None
        self.job: int | None = None
        self.next_job: int | None = None
        self.deadline = math.inf
        self.used = time.monotonic()

    def run(self, job: int) -> None:
        self.job, self.next_job, self.deadline = job, None, math.inf
        self._order(f"run {job}")

    def stop(self) -> None:
        self.deadline = min(self.deadline, time.monotonic() + GRACE_SECONDS)
        self._order(f"stop {self.job}")

    def end(self) -> None:
        assert self.process.stdin
        # On Windows the process may be only a launcher; the closed pipe is what ends the worker behind it.
        with suppress(OSError):
            self.process.stdin.close()
        self.process.kill()
        self.process.wait()

    def _order(self, line: str) -> None:
        assert self.process.stdin
        with suppress(OSError):  # A dead worker is dealt with on the pool's next round.
            self.process.stdin.write(f"{line}\n".encode())


class Pool:
    """Gives each desk its own workers, so that no browser waits for another and each keeps a warm cache."""

    def __init__(self, store: Store) -> None:
        self.store = store
        self._lock = RLock()
        self._closed = Event()
        self._workers = [Worker(store.database.path)]
        self._spare_due = 0.0
        self._keeper = Thread(target=self._keep, name="alphacut-pool", daemon=True)
        self._keeper.start()

    def start(self, desk: str, case_key: str, request: Request) -> int:
        """Start a job. One of the same kind that this desk still has running is stopped first."""
        with self._lock:
            job = self.store.add_job(desk, case_key, request)
            self._assign(job, desk, request.kind)
            return job

    def cancel(self, job: int) -> None:
        """Ask a job to stop; its process is ended if it does not. What it had found is kept."""
        with self._lock:
            for worker in self._workers:
                if worker.job == job:
                    worker.stop()
                    return
            self.store.update_job(job, "cancelled")

    def close(self) -> None:
        self._closed.set()
        self._keeper.join()
        with self._lock:
            for worker in self._workers:
                worker.end()
                for job in filter(None, (worker.job, worker.next_job)):
                    self.store.update_job(job, "interrupted")
            self._workers.clear()

    def _assign(self, job: int, desk: str, kind: Kind) -> None:
        self._settle()
        usable = [
            worker
            for worker in self._workers
            if worker.desk in (desk, None) and (worker.job is None or worker.kind == kind)
        ]
        if not usable:
            usable.append(Worker(self.store.database.path))
            self._workers += usable
        worker = max(usable, key=lambda one: (one.job is not None, one.kind == kind, one.desk == desk))
        worker.desk, worker.kind = desk, kind
        self._spare_due = time.monotonic() + SPARE_AFTER_SECONDS
        if worker.job is None:
            worker.run(job)
            return
        if worker.next_job:
            self.store.update_job(worker.next_job, "cancelled")
        worker.next_job = job
        worker.stop()

    def _settle(self) -> None:
        """Note the jobs that have ended, and end the workers that died or did not stop in time."""
        now = time.monotonic()
        for worker in list(self._workers):
            if worker not in self._workers:
                continue
            if worker.job and not self._running(worker.job):
                worker.job, worker.deadline, worker.used = None, math.inf, now
                if worker.next_job:
                    worker.run(worker.next_job)
            if now > worker.deadline or worker.process.poll() is not None:
                self._bury(worker)

    def _bury(self, worker: Worker) -> None:
        self._workers.remove(worker)
        self._spare_due = time.monotonic() + SPARE_AFTER_SECONDS
        if worker.job and (job := self._running(worker.job)):
            if worker.deadline < math.inf:
                self.store.update_job(job.id, "cancelled")
            else:
                failure = "The calculation stopped without warning. The computer may have run out of memory."
                found = self.store.outcome(job).result
                self.store.update_job(job.id, "interrupted", Outcome(found, failure=failure))
        worker.end()
        if worker.next_job and worker.desk and worker.kind:
            self._assign(worker.next_job, worker.desk, worker.kind)

    def _running(self, job: int) -> Job | None:
        found = self.store.job(job)
        return found if found and found.running else None

    def _trim(self) -> None:
        """Let idle workers go, and keep one spare that has its imports done."""
        now = time.monotonic()
        idle = sorted((one for one in self._workers if one.desk and not one.job), key=lambda one: -one.used)
        for rank, worker in enumerate(idle):
            if rank >= MOST_IDLE_WORKERS or now - worker.used > IDLE_SECONDS:
                self._workers.remove(worker)
                worker.end()
        if now > self._spare_due and all(worker.desk for worker in self._workers):
            self._workers.append(Worker(self.store.database.path))

    def _keep(self) -> None:
        roll_call_due = prune_due = 0.0
        while not self._closed.wait(0.05):
            try:
                with self._lock:
                    self._settle()
                    self._trim()
                    if (now := time.monotonic()) > roll_call_due:
                        roll_call_due = now + ROLL_CALL_SECONDS
                        jobs = [job for one in self._workers for job in (one.job, one.next_job) if job]
                        self.store.roll_call(jobs)
                if now > prune_due:
                    prune_due = now + PRUNE_SECONDS
                    self.store.prune()
            except (StoreUnusable, OSError) as error:
                logging.warning("%s", error)
                self._closed.wait(ROLL_CALL_SECONDS)

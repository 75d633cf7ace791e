"""The process that runs jobs: `python -m engine.runs.jobs.worker FILE`.

It reads `run ID`, `stop ID`, `lower` and `end` from standard input and writes all that it finds to the store.
It stays alive between jobs, so the engine's compiled models and payoff tables serve the next one.
"""

import logging
import os
import signal
import sys
import time
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from queue import SimpleQueue
from threading import Event, Thread
from typing import TextIO, cast

from engine import api
from engine.case.case import Case
from engine.core.errors import AlphacutError, InvalidInput, NoPlanInTime
from engine.core.options import Options, Watch
from engine.core.results import NoPlan, Plan, Solution
from engine.models.registry import model_of
from engine.planning.choices import choose
from engine.runs.jobs.preview import best_known, outcomes_under
from engine.runs.jobs.priority import lower_priority
from engine.runs.storage.records import Job, JobResult, Result, State
from engine.runs.storage.store import Store

REPORT_SECONDS = 0.2
WRITING_SHARE = 0.1


class Reporter:
    """Writes a job's latest news from its own thread, so that a long solver step cannot hold it back."""

    def __init__(self, store: Store, job: int) -> None:
        self.store, self.job = store, job
        self.stop, self.over = Event(), Event()
        self.latest: Result | None = None
        self._progress = (0.0, "")

    def progress(self, share: float, activity: str) -> None:
        self._progress = (share, activity)

    def found(self, result: object) -> None:
        self.latest = cast(Result, result)

    def report(self) -> None:
        told, written, due = self._progress, None, 0.0
        while not self.over.wait(REPORT_SECONDS):
            if self._progress != told:
                told = self._progress
                self.store.report_progress(self.job, *told)
            start = time.monotonic()
            if self.latest is not written and (start >= due or self.stop.is_set()):
                written = self.latest
                self.store.update_job(self.job, "running", JobResult(written))
                due = start + (time.monotonic() - start) / WRITING_SHARE


def report_each(reporters: SimpleQueue[Reporter]) -> None:
    """Its thread keeps its priority, or it could be starved while it has the store locked for everyone."""
    while True:
        try:
            reporters.get().report()
        except Exception:  # The next job needs this thread too.
            logging.exception("A job's progress could not be written")


def cluster_address() -> str | None:
    """It belongs to the server, so no stored run holds it."""
    return os.environ.get("ALPHACUT_CLUSTER", "").strip() or None


def carry_out(store: Store, job: Job, reporter: Reporter) -> tuple[State, JobResult]:
    request, stop = job.request, reporter.stop
    # Once stored, the usual gap looks like one that was asked for, which would lift the usual time limits.
    gap = Options.gap if request.options.gap == Options.gap else request.options.gap
    options = replace(request.options, gap=gap, cluster=cluster_address())
    try:
        case = store.case(job.case_key)
        watch = Watch(reporter.progress, reporter.found, stop)
        if request.kind == "solve":
            result = _solve(store, job, options, watch)
        else:
            result = getattr(api, request.kind)(case, options=options, watch=watch, **request.arguments)
        reporter.found(result)
        state: State = "cancelled" if stop.is_set() else "finished"
        return state, JobResult(result, _extremes(case, options, result, stop))
    except NoPlan as error:
        return "finished", JobResult(diagnosis=error.diagnosis)
    except InvalidInput as error:
        return "failed", JobResult(problems=error.problems)
    except AlphacutError as error:
        if stop.is_set() and isinstance(error, NoPlanInTime):
            return "cancelled", JobResult(reporter.latest)
        return "failed", JobResult(reporter.latest, failure=str(error))
    except MemoryError:
        return "failed", JobResult(reporter.latest, failure="The computer ran out of memory on this case.")
    except Exception:
        logging.exception("Job %s failed", job.id)
        failure = "Alphacut hit a fault of its own. The details are in the window where it was started."
        return "failed", JobResult(reporter.latest, failure=failure)


def _solve(store: Store, job: Job, options: Options, watch: Watch) -> Solution:
    """A search cut short may not find again a plan that the workspace has, such as a point of a front."""
    case = store.case(job.case_key)

    def known(*own: JobResult) -> Solution | None:
        outcomes = [*own, *outcomes_under(store, store.jobs_beside(job.id), job.case_key, options)]
        return best_known(model_of(case), choose(case, options), outcomes, time.time() - job.started)

    try:
        solution = api.solve(case, options, watch=watch)
    except NoPlanInTime:
        if earlier := known():
            return earlier
        raise
    if solution.plan.status == "optimal" or (best := known(JobResult(solution))) is None:
        return solution
    return solution if best.plan.objectives == solution.plan.objectives else best


def _extremes(case: Case, options: Options, result: Result, stop: Event) -> tuple[Plan, ...]:
    """The plans behind the payoff table, which the engine still holds. They widen the next preview."""
    if not isinstance(result, Solution) or result.payoff is None or result.plan.status != "optimal":
        return ()
    if options.pins:
        return ()
    alone = replace(options, caps={}, cluster=None, time_limit=1.0)
    try:
        return tuple(
            api.solve(case, alone, objective=name, watch=Watch(stop=stop)).plan for name in result.payoff.rows
        )
    except AlphacutError:
        return ()


def listen(orders: TextIO, store: Store, queue: SimpleQueue[Reporter], writer: Thread) -> None:
    reporter = None
    try:
        for line in orders:
            match line.split():
                case ["run", job]:
                    reporter = Reporter(store, int(job))
                    queue.put(reporter)
                case ["stop", job] if reporter and reporter.job == int(job):
                    reporter.stop.set()
                case ["lower"]:
                    lower_priority(but=writer.native_id)
                case ["end"]:
                    return
        # The pipe has closed, so the server has gone.
        if reporter and not reporter.over.is_set():
            store.update_job(reporter.job, "interrupted", JobResult(reporter.latest))
    finally:
        os._exit(0)


def main(path: str) -> None:
    # Ctrl-C is for the server. Its end closes the pipe, which ends this process in good order.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # On Windows, loading a library hangs while another thread waits on standard input, so wait on a copy.
    orders = os.fdopen(os.dup(0))
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    store = Store(Path(path))
    queue, reporters = SimpleQueue[Reporter](), SimpleQueue[Reporter]()
    writer = Thread(target=report_each, args=(reporters,), daemon=True)
    writer.start()
    Thread(target=listen, args=(orders, store, queue, writer), daemon=True).start()
    # A solve imports this late, for the command line's sake. A spare has the time now.
    import_module("scipy.sparse.csgraph")
    while True:
        reporter = queue.get()
        if (job := store.job(reporter.job)) and job.running:
            # One that was sent back to the queue has found something before.
            reporter.latest = store.outcome(job).result
            reporters.put(reporter)
            store.update_job(job.id, *carry_out(store, job, reporter))
        reporter.over.set()


if __name__ == "__main__":
    main(sys.argv[1])

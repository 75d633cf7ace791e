"""The process that runs jobs: `python -m engine.runs.worker FILE`.

It reads `run ID` and `stop ID` from standard input and writes all that it finds to the store. It stays alive
between jobs, so the engine's compiled models and payoff tables serve the next one.
"""

import logging
import os
import signal
import sys
import time
from dataclasses import replace
from pathlib import Path
from queue import SimpleQueue
from threading import Event, Thread
from typing import TextIO, cast

from engine import api
from engine.errors import AlphacutError, InvalidInput, NoPlanInTime
from engine.models.registry import model_of
from engine.options import Options, Watch
from engine.planning.choices import choose
from engine.results import NoPlan, Plan, Solution
from engine.runs.preview import best_known, outcomes_under
from engine.runs.records import Job, Outcome, Result, State
from engine.runs.store import Store
from engine.workbook.case import Case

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
                self.store.update_job(self.job, "running", Outcome(written))
                due = start + (time.monotonic() - start) / WRITING_SHARE


def cluster_address() -> str | None:
    """It belongs to the server, so no stored run holds it."""
    return os.environ.get("ALPHACUT_CLUSTER", "").strip() or None


def carry_out(store: Store, job: Job, reporter: Reporter) -> tuple[State, Outcome]:
    request, stop = job.request, reporter.stop
    options = replace(request.options, cluster=cluster_address())
    try:
        case = store.case(job.case_key)
        watch = Watch(reporter.progress, reporter.found, stop)
        if request.kind == "solve":
            result = _solve(store, job, options, watch)
        else:
            result = getattr(api, request.kind)(case, options=options, watch=watch, **request.arguments)
        reporter.found(result)
        state: State = "cancelled" if stop.is_set() else "finished"
        return state, Outcome(result, _extremes(case, options, result, stop))
    except NoPlan as error:
        return "finished", Outcome(diagnosis=error.diagnosis)
    except InvalidInput as error:
        return "failed", Outcome(problems=error.problems)
    except AlphacutError as error:
        if stop.is_set() and isinstance(error, NoPlanInTime):
            return "cancelled", Outcome(reporter.latest)
        return "failed", Outcome(reporter.latest, failure=str(error))
    except MemoryError:
        return "failed", Outcome(reporter.latest, failure="The computer ran out of memory on this case.")
    except Exception:
        logging.exception("Job %s failed", job.id)
        failure = "Alphacut hit a fault of its own. The details are in the window where it was started."
        return "failed", Outcome(reporter.latest, failure=failure)


def _solve(store: Store, job: Job, options: Options, watch: Watch) -> Solution:
    """A search that is cut short may not find again a plan that the desk has, such as a point of a front."""
    case = store.case(job.case_key)

    def known(*own: Outcome) -> Solution | None:
        outcomes = [*own, *outcomes_under(store, store.jobs_beside(job.id), job.case_key, options)]
        return best_known(model_of(case), choose(case, options), outcomes, time.time() - job.started)

    try:
        solution = api.solve(case, options, watch=watch)
    except NoPlanInTime:
        if earlier := known():
            return earlier
        raise
    if solution.plan.status == "optimal" or (best := known(Outcome(solution))) is None:
        return solution
    return solution if best.plan.objectives == solution.plan.objectives else best


def _extremes(case: Case, options: Options, result: Result, stop: Event) -> tuple[Plan, ...]:
    """The plans behind the payoff table, which the engine still holds. They widen the next preview."""
    if not isinstance(result, Solution) or result.payoff is None or result.plan.status != "optimal":
        return ()
    alone = replace(options, caps={}, cluster=None, time_limit=1.0)
    try:
        return tuple(
            api.solve(case, alone, objective=name, watch=Watch(stop=stop)).plan for name in result.payoff.rows
        )
    except AlphacutError:
        return ()


def listen(orders: TextIO, store: Store, queue: SimpleQueue[Reporter]) -> None:
    reporter = None
    try:
        for line in orders:
            order, job = line.split()
            if order == "run":
                reporter = Reporter(store, int(job))
                queue.put(reporter)
            elif reporter and reporter.job == int(job):
                reporter.stop.set()
        # The pipe has closed, so the server has gone or has let this worker go.
        if reporter and not reporter.over.is_set():
            store.update_job(reporter.job, "interrupted", Outcome(reporter.latest))
    finally:
        os._exit(0)


def main(path: str) -> None:
    # Ctrl-C is for the server. Its end closes the pipe, which ends this process in good order.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # On Windows, loading a library hangs while another thread waits on standard input, so wait on a copy.
    orders = os.fdopen(os.dup(0))
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    store = Store(Path(path))
    queue: SimpleQueue[Reporter] = SimpleQueue()
    Thread(target=listen, args=(orders, store, queue), daemon=True).start()
    while True:
        reporter = queue.get()
        if (job := store.job(reporter.job)) and job.running:
            Thread(target=reporter.report, daemon=True).start()
            store.update_job(job.id, *carry_out(store, job, reporter))
        reporter.over.set()


if __name__ == "__main__":
    main(sys.argv[1])

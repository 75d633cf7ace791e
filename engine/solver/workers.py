"""Opens the threads or the cluster that a run solves on."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from engine.solver.executor import Executor, Threads


@contextmanager
def open_executor(workers: int | None, cluster: str | None) -> Iterator[Executor]:
    executor: Executor
    if cluster:
        from engine.solver.cluster import Cluster

        executor = Cluster(cluster, workers)
    else:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        # Even one worker gets a thread, so that the caller can take Ctrl-C while the solver runs.
        executor = Threads(workers or cores or 1)
    try:
        yield executor
    finally:
        executor.close()

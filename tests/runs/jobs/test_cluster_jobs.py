"""Apart from the other tests of jobs, whose pool would hand this environment to its next worker."""

import socket
from contextlib import closing

from engine.runs.jobs import pool as pools
from engine.runs.workspace.workspace import Workspace


def test_jobs_go_to_the_servers_cluster_and_say_when_it_is_not_there(store, drinks, until, monkeypatch):
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        monkeypatch.setenv("ALPHACUT_CLUSTER", address)
        with closing(pools.Pool(store)) as pool:
            workspace = Workspace("workspace", pool)
            workspace.open_case(drinks)
            until(lambda: not workspace.plan_job().running)
            job = workspace.plan_job()
    assert address in store.outcome(job).problems[0].message
    assert job.request.options.cluster is None

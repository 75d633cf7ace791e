"""Against a real Dask scheduler and two workers on loopback."""

import json
import socket
import subprocess
import sys
from dataclasses import replace
from threading import Timer

import pytest

from engine import InvalidInput, NoPlanInTime, Options, Watch, load_case, pareto, solve, stress, sweep
from engine.cli import main
from engine.methods import nsga2
from tests.support.sheets import CASES

DRINKS = CASES / "soft-drinks.xlsx"


def free_address():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"tcp://127.0.0.1:{probe.getsockname()[1]}"


@pytest.fixture
def cluster(tmp_path):
    """Options that name the scheduler, and the workers' processes."""
    from distributed import Client

    address, local = free_address(), ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    commands = [["scheduler", "--host", address, *local]]
    commands += 2 * [["worker", address, "--host", "127.0.0.1", "--nthreads", "1", "--no-nanny", *local]]
    with (tmp_path / "dask.log").open("w") as log:
        processes = [
            subprocess.Popen([sys.executable, "-m", "dask", *words], cwd=tmp_path, stdout=log, stderr=log)
            for words in commands
        ]
    try:
        with Client(address, timeout=120, set_as_default=False) as client:
            client.wait_for_workers(2, 120)
        yield Options(cluster=address), processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def objectives(results):
    return [dict(result.objectives) for result in results]


def test_a_cluster_gives_the_local_answers_even_when_a_worker_is_killed(cluster, monkeypatch):
    monkeypatch.setattr(nsga2, "breeding_for", lambda program: nsga2.Breeding(population=16, generations=2))
    options, workers = cluster
    case, local = load_case(DRINKS), Options()
    # An unusual α, so that no other test has left its payoff table behind.
    remote = pareto(case, replace(options, alpha=0.61))
    assert objectives(remote.points) == objectives(pareto(case, replace(local, alpha=0.61)).points)
    assert objectives(sweep(case, "alpha", options).steps) == objectives(sweep(case, "alpha", local).steps)
    far, near = (stress(case, own, draws=200).trial for own in (options, local))
    assert (far.percentiles, far.mean_share_met) == (near.percentiles, near.mean_share_met)

    def kill_one(share, text):
        if share > 0.2 and workers[0].poll() is None:
            workers[0].kill()
            workers[0].wait()

    for method in ("augmecon", "nsga2"):
        front = pareto(case, options, method=method, watch=Watch(progress=kill_one))
        assert workers[0].poll() is not None
        assert objectives(front.points) == objectives(pareto(case, local, method=method).points)


def test_a_limit_and_a_stop_hold_while_the_cluster_is_busy_with_other_work(cluster):
    from distributed import Client, Event

    options, case, watch = replace(cluster[0], alpha=0.62), load_case(DRINKS), Watch()
    with Client(options.cluster, set_as_default=False) as client:
        free, holding = Event("free", client), {one: Event(one, client) for one in client.nthreads()}
        busy = [
            client.submit(lambda own: (own.set(), free.wait()), own, workers=[one], pure=False)
            for one, own in holding.items()
        ]
        assert all(own.wait(120) for own in holding.values())
        with pytest.raises(NoPlanInTime):
            solve(case, replace(options, time_limit=1))
        Timer(1, watch.stop.set).start()
        with pytest.raises(NoPlanInTime):
            solve(case, options, watch=watch)
        assert not any(task.done() for task in busy)
        free.set()


def test_an_absent_scheduler_is_a_clear_error(capsys):
    address = free_address()
    assert main(["pareto", str(DRINKS), "--cluster", address, "--json"]) == 2
    [problem] = json.loads(capsys.readouterr().out)["problems"]
    assert f"No Dask scheduler answers at {address}" in problem["message"]


def test_an_address_that_is_none_is_a_clear_error():
    with pytest.raises(InvalidInput, match="No Dask scheduler"):
        pareto(load_case(DRINKS), Options(cluster="tcp://127.0.0.1:port"))

import time

import pytest

import engine
from engine.core.locations import sample_path
from engine.models.registry import MODELS
from engine.runs.jobs.pool import Pool
from engine.runs.storage.store import Store
from engine.runs.workspace.workspace import Workspace


@pytest.fixture(scope="session")
def drinks():
    return engine.load_case(sample_path(MODELS["recycling-network"].sample))


@pytest.fixture
def store(tmp_path):
    opened = Store(tmp_path / "runs.sqlite")
    yield opened
    opened.database.close()


@pytest.fixture(scope="module")
def pool(tmp_path_factory):
    opened = Pool(Store(tmp_path_factory.mktemp("pool") / "runs.sqlite"))
    yield opened
    opened.close()
    opened.store.database.close()


@pytest.fixture
def workspace(pool, drinks):
    """One token for a whole module, so that its tests share a warm worker."""
    opened = Workspace("workspace", pool)
    opened.open_case(drinks)
    return opened


@pytest.fixture(scope="session")
def until():
    def wait(condition):
        deadline = time.monotonic() + 120
        while not (value := condition()):
            assert time.monotonic() < deadline, "it never happened"
            time.sleep(0.03)
        return value

    return wait


@pytest.fixture
def ended(pool, until):
    def wait(job):
        until(lambda: not pool.store.job(job.id).running)
        return pool.store.job(job.id)

    return wait

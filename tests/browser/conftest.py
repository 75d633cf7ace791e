import pytest
from playwright.sync_api import sync_playwright

from engine.models.registry import MODELS
from engine.workbook.writing.writer import write_case
from tests.browser.harness import CHROMIUM, Planner, Server, is_outside, launch, require


@pytest.fixture(scope="package")
def browser():
    require(CHROMIUM, "Chromium")
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    started = Server(tmp_path_factory.mktemp("server")).start()
    yield started
    started.kill()
    assert not started.faults()


@pytest.fixture(scope="package")
def long_case(tmp_path_factory):
    """A workbook whose front starts to fill at once, and takes minutes to finish."""
    path = tmp_path_factory.mktemp("cases") / "long.xlsx"
    path.write_bytes(write_case(MODELS["recycling-network"].generate(50, 1)))
    return path


@pytest.fixture
def own_server(browser, tmp_path):
    """One that has not been started, for a test that needs it cold or means to kill it."""
    fresh = Server(tmp_path)
    yield fresh
    fresh.kill()
    assert not fresh.faults()


@pytest.fixture
def new_planner(browser):
    planners = []

    def new(server, **settings):
        planners.append(Planner(browser, server, **settings))
        return planners[-1]

    yield new
    for planner in planners:
        planner.context.close()
    assert [url for planner in planners for url in planner.requests if is_outside(url)] == []


@pytest.fixture
def planner(new_planner, server):
    visitor = new_planner(server)
    visitor.visit()
    return visitor

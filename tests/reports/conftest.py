from functools import cache
from pathlib import Path

import pytest

from engine import api
from engine.core.options import Options

TESTS = Path(__file__).parents[1]


@cache
def _case(name):
    paths = (TESTS / folder / f"{name}.xlsx" for folder in ("cases", "messy"))
    return api.load_case(next(path for path in paths if path.exists()))


@cache
def _solved(name, objective=None, alpha=None):
    return _case(name), api.solve(_case(name), Options(alpha=alpha, gap=0.01), objective=objective)


@pytest.fixture(scope="session")
def load():
    return _case


@pytest.fixture(scope="session")
def solved():
    """A test case by its name, with its plan. A loose gap is enough for telling the plan."""
    return _solved


@pytest.fixture(scope="session")
def drinks_front():
    return _case("soft-drinks"), api.pareto(_case("soft-drinks"), method="augmecon", grid=4)

"""Marks the everyday tests, which `make quick` runs, and those that get a second try."""

from pathlib import Path

import pytest

TESTS = Path(__file__).parent
# These start browsers, servers or other programs, or solve many cases.
LONG = (
    *("browser", "package", "public", "docs", "pages/server", "runs/jobs", "workbook/test_libreoffice.py"),
    *("solver/test_large_cases.py", "solver/test_cluster.py", "methods/test_nsga2.py", "analysis/diagnosis"),
    *("analysis/stress", "analysis/sweeps/test_ready_made.py", "analysis/test_", "reports/test_formats.py"),
    *("models/test_reference.py", "models/test_vast_limits.py", "models/test_trade_offs.py"),
    *("models/test_degenerate.py", "models/test_invariance.py", "models/network/test_known_answers.py"),
    *("models/network/test_analyses.py", "importing/test_damaged_tables.py"),
    *("models/test_constraints.py", "models/test_outages.py", "solver/test_huge_figures.py", "planning"),
    *("runs/workspace/test_workspace.py", "runs/workspace/test_overlays.py", "cli"),
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if not item.path.relative_to(TESTS).as_posix().startswith(LONG):
            item.add_marker("quick")
        if item.path.is_relative_to(TESTS / "browser"):
            # A script is quicker than any planner, and can reach a control just as the page replaces it.
            item.add_marker(pytest.mark.flaky(reruns=1))

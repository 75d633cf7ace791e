import pytest

from engine.models.network.sheets import BOOK
from engine.runs.workspace.workspace import Workspace
from engine.workbook.reader import case_from_rows

# North alone costs 100 + 10·1 + 10·5, South alone 120 + 10·5 + 10·1, and both 220 + 20.
SMALL = {
    "Sites": [["site", "level", "fixed_cost"], ["North", "depot", 100], ["South", "depot", 120]],
    "Demand": [["customer", "demand"], ["Leeds", 10], ["Bath", 10]],
    "Lanes": [
        ["from", "to", "cost"],
        ["North", "Leeds", 1],
        ["North", "Bath", 5],
        ["South", "Leeds", 5],
        ["South", "Bath", 1],
    ],
}


@pytest.fixture
def network(pool):
    """Opens a network of two depots and two customers, with any sheets given in place of its own."""

    def opened(**sheets):
        workspace = Workspace("network", pool)
        workspace.open_case(case_from_rows(BOOK, SMALL | sheets))
        return workspace

    return opened

"""What a scenario-network workbook is refused for, or warned of."""

import pytest

from tests.support.problems import refusal_of

REFUSED = [
    ("Scenarios", 0, {"probability": 0.6}, "Scenarios!B2: The probabilities sum to 1.1"),
    ("Items", 0, {"scrap_share": 0.1}, "Items!D2: Only products are inspected"),
    ("Items", -1, {"scrap_share": 0.95}, "leave nothing for customers"),
    ("Bom", 0, {"component": "Car 1"}, "Bom!B2: Part 1 (part) cannot be built from"),
    ("Demand", 0, {"product": "Part 1"}, "Demand!B2: Customers order products"),
    ("Capacity", 0, {"site": "Yard 1"}, "Sites!A2: Mill 1 has no capacity in Scenario 1"),
    ("Capabilities", 0, {"item": "Car 1"}, "Capabilities!B2: Mill 1 (supplier) handles"),
    ("Lanes", 0, {"item": "Car 1"}, "Lanes!C2: Mill 1 (supplier) ships materials"),
    ("Lanes", -1, {"fixed_cost": 5}, "A lane to rework or disposal has no fixed cost"),
    ("Lanes", None, {"scenario": "Scenario 2", "fixed_cost": 1}, "differs from E2"),
    ("Lanes", 0, {"unit_cost": -1}, "Lanes!F2: unit_cost can be negative only"),
]


@pytest.mark.parametrize(("sheet", "row", "cells", "words"), REFUSED)
def test_refusals_name_the_cell(sheet, row, cells, words):
    assert words in refusal_of("scenario-network", sheet, row, cells)

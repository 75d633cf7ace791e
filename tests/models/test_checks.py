"""What a model refuses, or warns of, beyond what its declarations say."""

import pytest

from engine import InvalidInput
from engine.models.registry import MODELS
from tests.support.sheets import as_case, as_sheets


def changed(name, sheet, row, cells):
    """A generated case with some cells replaced; row None adds a changed copy of the first row."""
    sheets = as_sheets(MODELS[name].generate(2, 0))
    if row is None:
        sheets[sheet].append(sheets[sheet][0] | cells)
    else:
        sheets[sheet][row] |= cells
    return sheets


def problems_of(sheets):
    try:
        return as_case(sheets).warnings
    except InvalidInput as refusal:
        return refusal.problems


REFUSED = [
    ("perishable", "PriceTiers", 0, {"from_quantity": 5}, "PriceTiers!A2: The first tier starts at 5"),
    ("recycling-network", "Lanes", 0, {"to": "Centre 1"}, "Lanes!A2: No lane can run from Plant 1"),
    ("repair-network", "Lanes", 0, {"to": "Zone 1"}, "Lanes!A2: No lane can run from Supplier 1"),
    ("repair-network", "Lanes", -1, {"product": "Product 1"}, "A lane to a buyer carries raw material"),
    ("repair-network", "Processing", 1, {"centre": "Repair 1", "product": "Product 1"}, "Recycling!A2: Proc"),
    ("scenario-network", "Scenarios", 0, {"probability": 0.6}, "Scenarios!B2: The probabilities sum to 1.1"),
    ("scenario-network", "Items", 0, {"scrap_share": 0.1}, "Items!D2: Only products are inspected"),
    ("scenario-network", "Items", -1, {"scrap_share": 0.95}, "leave nothing for customers"),
    ("scenario-network", "Bom", 0, {"component": "Car 1"}, "Bom!B2: Part 1 (part) cannot be built from"),
    ("scenario-network", "Demand", 0, {"product": "Part 1"}, "Demand!B2: Customers order products"),
    ("scenario-network", "Capacity", 0, {"site": "Yard 1"}, "Sites!A2: Mill 1 has no capacity in Scenario 1"),
    ("scenario-network", "Capabilities", 0, {"item": "Car 1"}, "Capabilities!B2: Mill 1 (supplier) handles"),
    ("scenario-network", "Lanes", 0, {"item": "Car 1"}, "Lanes!C2: Mill 1 (supplier) ships materials"),
    ("scenario-network", "Lanes", -1, {"fixed_cost": 5}, "A lane to rework or disposal has no fixed cost"),
    ("scenario-network", "Lanes", None, {"scenario": "Scenario 2", "fixed_cost": 1}, "differs from E2"),
]


@pytest.mark.parametrize(("name", "sheet", "row", "cells", "words"), REFUSED)
def test_refusals_name_the_cell(name, sheet, row, cells, words):
    [error] = [p for p in problems_of(changed(name, sheet, row, cells)) if p.severity == "error"]
    assert error.cell and words in str(error)


def test_returns_need_somewhere_to_go():
    sheets = as_sheets(MODELS["recycling-network"].generate(1, 0))
    lanes = [lane for lane in sheets["Lanes"] if "Recycler" not in lane["to"]]
    [problem] = problems_of(sheets | {"Recyclers": [], "Locations": [], "Lanes": lanes})
    assert str(problem).startswith("Customers!C2: Products are returned, so Recyclers needs rows")


def test_a_centre_cannot_be_forced_open_in_two_sizes():
    sheets = changed("repair-network", "Distribution", 0, {"status": "open"})
    sheets["Distribution"][1]["status"] = "open"
    [problem] = problems_of(sheets)
    assert str(problem).startswith("Distribution!E3: Depot 1 is forced open in two sizes")


def test_a_supplier_that_can_get_no_orders_is_warned_of():
    sheets = as_sheets(MODELS["supplier-selection"].generate(1, 0))
    [warning] = as_case(sheets | {"Prices": sheets["Prices"][1:]}).warnings
    assert str(warning).startswith("Suppliers!A2: Supplier 1 has no row in Prices")


def test_periods_out_of_order_are_warned_of():
    sheets = as_sheets(MODELS["repair-network"].generate(2, 0))
    [warning] = as_case(sheets | {"Demand": sheets["Demand"][1:]}).warnings
    assert str(warning).startswith("Demand!C4: Zone 2 has Quarter 2 after Quarter 1")


@pytest.mark.parametrize("name", MODELS)
def test_generators_are_seeded_and_make_sound_cases_of_any_size(name):
    model = MODELS[name]
    assert (
        as_sheets(model.generate(3, 1)) == as_sheets(model.generate(3, 1)) != as_sheets(model.generate(3, 2))
    )
    cases = [model.generate(size, 0) for size in (1, 4, 13)]
    assert not any(case.warnings for case in cases)
    assert model.size(cases[0]) < model.size(cases[1]) < model.size(cases[2])

"""What a repair-network workbook is refused for, or warned of."""

import pytest

from engine.models.registry import MODELS
from tests.support.problems import changed, problems_of, refusal_of
from tests.support.sheets import as_case, as_sheets

REFUSED = [
    ("Lanes", 0, {"to": "Zone 1"}, "Lanes!A2: No lane can run from Supplier 1"),
    ("Lanes", -1, {"product": "Product 1"}, "A lane to a buyer carries raw material"),
    ("Processing", 1, {"centre": "Repair 1", "product": "Product 1"}, "Recycling!A2: Proc"),
]


@pytest.mark.parametrize(("sheet", "row", "cells", "words"), REFUSED)
def test_refusals_name_the_cell(sheet, row, cells, words):
    assert words in refusal_of("repair-network", sheet, row, cells)


def test_a_centre_cannot_be_forced_open_in_two_sizes():
    sheets = changed("repair-network", "Distribution", 0, {"status": "open"})
    sheets["Distribution"][1]["status"] = "open"
    [problem] = problems_of(sheets)
    assert str(problem).startswith("Distribution!E3: Depot 1 is forced open in two sizes")


def test_periods_out_of_order_are_warned_of():
    sheets = as_sheets(MODELS["repair-network"].generate(2, 0))
    seasons = {"Quarter 1": "Wet", "Quarter 2": "Dry"}
    sheets["Demand"] = [row | {"period": seasons[row["period"]]} for row in sheets["Demand"]]
    [warning] = as_case(sheets | {"Demand": sheets["Demand"][1:]}).warnings
    assert str(warning).startswith("Demand!C4: Zone 2 has Dry after Wet")


def test_returns_need_a_collection_centre():
    sheets = as_sheets(MODELS["repair-network"].generate(1, 0))
    lanes = [lane for lane in sheets["Lanes"] if "Collection" not in lane["from"] + lane["to"]]
    [problem] = problems_of(sheets | {"Collection": [], "Locations": [], "Lanes": lanes})
    assert str(problem).startswith("Demand!E3: Products are returned, so Collection needs rows")

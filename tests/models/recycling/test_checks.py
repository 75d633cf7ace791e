"""What a recycling-network workbook is refused for, or warned of."""

import pytest

from engine.models.registry import MODELS
from tests.support.problems import problems_of, refusal_of
from tests.support.sheets import as_sheets

REFUSED = [
    ("Lanes", 0, {"to": "Centre 1"}, "Lanes!A2: No lane can run from Plant 1"),
]


@pytest.mark.parametrize(("sheet", "row", "cells", "words"), REFUSED)
def test_refusals_name_the_cell(sheet, row, cells, words):
    assert words in refusal_of("recycling-network", sheet, row, cells)


def test_returns_need_somewhere_to_go():
    sheets = as_sheets(MODELS["recycling-network"].generate(1, 0))
    lanes = [lane for lane in sheets["Lanes"] if "Recycler" not in lane["to"]]
    [problem] = problems_of(sheets | {"Recyclers": [], "Locations": [], "Lanes": lanes})
    assert str(problem).startswith("Customers!C2: Products are returned, so Recyclers needs rows")

"""What a perishable workbook is refused for, or warned of."""

import pytest

from tests.support.problems import refusal_of

REFUSED = [
    ("PriceTiers", 0, {"from_quantity": 5}, "PriceTiers!A2: The first tier starts at 5"),
    ("DisposalTiers", 1, {"cost": -900}, "DisposalTiers!B3: Waste earns more here than goods cost"),
]


@pytest.mark.parametrize(("sheet", "row", "cells", "words"), REFUSED)
def test_refusals_name_the_cell(sheet, row, cells, words):
    assert words in refusal_of("perishable", sheet, row, cells)

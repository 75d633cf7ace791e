"""What a supplier-selection workbook is refused for, or warned of."""

from engine.models.registry import MODELS
from tests.support.sheets import as_case, as_sheets


def test_a_supplier_that_can_get_no_orders_is_warned_of():
    sheets = as_sheets(MODELS["supplier-selection"].generate(1, 0))
    [warning] = as_case(sheets | {"Prices": sheets["Prices"][1:]}).warnings
    assert str(warning).startswith("Suppliers!A2: Supplier 1 has no row in Prices")

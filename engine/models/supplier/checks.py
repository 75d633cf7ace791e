"""What a supplier-selection workbook must satisfy beyond its declarations."""

from collections.abc import Iterator

from engine.case.case import Case
from engine.core.errors import Problem
from engine.models.common.checks import check_demand_spread


def check(case: Case) -> Iterator[Problem]:
    yield from check_demand_spread(case["Demand"])
    suppliers = case["Suppliers"]
    for sheet in ("Offers", "Prices", "Lanes"):
        listed = set(case[sheet].text["supplier"])
        for row, name in enumerate(suppliers.text["supplier"]):
            if name not in listed and suppliers.text["status"][row] != "closed":
                yield suppliers.problem(
                    "supplier", row, f"{name} has no row in {sheet}, so it can get no orders.", "warning"
                )

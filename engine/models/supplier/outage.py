"""Orders placed again after a supplier is lost."""

from engine.case.case import Case
from engine.fuzzy.defuzzify import Caution
from engine.models.common.constraints import keep
from engine.models.common.formulation import Formulation, total
from engine.models.common.outages import UNCOLLECTED, UNMET
from engine.models.model import Tables, Tabulate
from engine.models.supplier.formulation import SupplierBuilder

ASSUMPTIONS = (
    "Orders are placed afresh, but only with the suppliers that the plan uses, and within the same budgets "
    "and limits. The employment floor is set aside, and demand that is not met carries no cost."
)


def formulate(case: Case, caution: Caution, plan: Tables, lost: str | None, form: Formulation) -> Tabulate:
    orders = SupplierBuilder(case, caution, form)
    remaining = set(plan["orders"]["supplier"]) - {lost}
    keep(orders.placed[[key[3] not in remaining for key in orders.tiers.keys]], 0)
    orders.orders_keep_their_limits()
    demands = orders.figures.demand[orders.wanted]
    short = form.quantities("short", demands)
    for row, missing, demand in zip(orders.wanted, short, demands.tolist(), strict=True):
        covered = total(orders.quantity[orders.of_demand[row]]) + missing
        form.require("demand_is_met_or_short", covered == demand if orders.per_unit else covered >= demand)
    form.objective(UNMET, total(short))
    form.objective(UNCOLLECTED, total([]))
    orders.objectives()
    return orders.tabulate

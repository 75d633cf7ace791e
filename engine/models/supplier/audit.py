"""Checks a supplier-selection plan from the case and the table of orders alone."""

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Flags, Floats
from engine.fuzzy.defuzzify import Caution
from engine.fuzzy.numbers import ev
from engine.models.common import auditing as check
from engine.models.model import Components, Tables


class Audit:
    def __init__(self, case: Case, caution: Caution) -> None:
        self.case, self.caution = case, caution
        self.demand = caution.high(case["Demand"]["demand"], "demand")
        self.demand_row = {key: row for row, key in enumerate(case["Demand"].keys) if self.demand[row] > 0}
        self.supplier_row = check.numbered(case["Suppliers"].text["supplier"])
        self.per_unit, self.floor = case.word("score_per") == "unit", case.number("min_employment_rate")

    def __call__(self, tables: Tables) -> Components:
        case, caution, orders = self.case, self.caution, tables["orders"]
        keys = list(check.rows_of(orders, "customer", "supplier", "product", "period"))
        check.holds(len(set(keys)) == len(keys), "each order is listed once")
        quantity = orders["quantity"]
        demand_row = check.looked_up(
            self.demand_row, ((c, p, t) for c, _, p, t in keys), "orders serve a demand"
        )
        supplier = check.looked_up(self.supplier_row, (key[1] for key in keys), "suppliers exist")
        offer = case["Offers"].find_all(key[1:] for key in keys)
        price_row = case["Prices"].find_all(keys)
        lane = case["Lanes"].find_all(key[:3] for key in keys)
        check.holds(
            (offer >= 0) & (price_row >= 0) & (lane >= 0), "an order has an offer, a price and a lane"
        )
        offers = {name: corners[offer] for name, corners in case["Offers"].numbers.items()}

        rows = len(self.demand)
        self._check_demand(check.summed(demand_row, quantity, rows))
        own = case["Demand"].crisp("max_suppliers")
        allowed = np.nan_to_num(np.where(np.isnan(own), case.number("max_suppliers"), own), nan=np.inf)
        check.at_most(np.bincount(demand_row, minlength=rows), allowed, "few suppliers share a demand")

        supplies = check.numbered(key[1:] for key in keys)
        supply = [supplies[key[1:]] for key in keys]
        capacity = caution.low(offers["capacity"], "capacity")
        check.at_most(
            check.summed(supply, quantity, len(supplies))[supply], capacity, "capacity is respected"
        )
        check.at_least(quantity, case["Suppliers"].crisp("min_order")[supplier], "orders reach their minimum")
        self._check_suppliers(np.bincount(supplier, minlength=len(self.supplier_row)) > 0)

        if not np.isnan(ceiling := case.number("max_pollution_rate")):
            polluted = caution.high(offers["pollution_rate"], "pollution") * quantity
            check.at_most(polluted, ceiling * self.demand[demand_row], "pollution is within its limit")
        if not np.isnan(self.floor):
            employed = check.summed(
                demand_row, caution.low(offers["employment_rate"], "employment") * quantity, rows
            )
            check.at_least(employed, self.floor * self.demand, "employment reaches its floor")

        paid_for = quantity * (1 - self._discounts(keys, quantity))
        carried = quantity * case["Lanes"].crisp("distance")[lane]
        costs = {
            "purchase": case["Prices"]["price"][price_row] * paid_for[:, None],
            "transport": case["Lanes"]["transport_cost"][lane] * carried[:, None],
            "ordering": offers["order_cost"],
        }
        accounts = check.numbered((key[0], key[3]) for key in keys)
        cautious = np.sum([caution.high(cost, "budget") for cost in costs.values()], axis=0)
        spent = check.summed([accounts[key[0], key[3]] for key in keys], cautious, len(accounts))
        budgets = np.append(caution.low(case["Budgets"]["budget"], "budget"), np.inf)
        check.at_most(spent, budgets[case["Budgets"].find_all(accounts)], "bills are within budget")
        check.equal(orders["bill"], np.sum([ev(cost) for cost in costs.values()], axis=0), "bills add up")

        scored = quantity if self.per_unit else np.ones(len(keys))

        def by_supplier(rate: str) -> dict[str, float]:
            scores = check.summed(supplier, ev(offers[rate]) * scored, len(self.supplier_row))
            return dict(zip(self.supplier_row, scores.tolist(), strict=True))

        return {
            "cost": {name: float(ev(cost).sum()) for name, cost in costs.items()},
            "pollution": by_supplier("pollution_rate"),
            "employment": by_supplier("employment_rate"),
        }

    def _check_demand(self, delivered: Floats) -> None:
        (check.equal if self.per_unit else check.at_least)(delivered, self.demand, "demand is met")

    def _check_suppliers(self, used: Flags) -> None:
        check.status_respected(self.case["Suppliers"], used)

    def _discounts(self, keys: list[tuple[str, ...]], quantity: Floats) -> Floats:
        sheet = self.case["Discounts"]
        first_rows = sheet.find_all(key[1:] for key in keys)
        discount = np.zeros(len(keys))
        for first in np.unique(first_rows[first_rows >= 0]):
            listed = [key == sheet.keys[first] for key in sheet.keys]
            breaks, shares = sheet.crisp("from_quantity")[listed], sheet.crisp("discount")[listed]
            if breaks.min() > 0:
                breaks, shares = np.append(breaks, 0), np.append(shares, 0)
            discount[first_rows == first] = check.tariff_rate(
                breaks, shares, quantity[first_rows == first], True
            )
        return discount


class OutageAudit(Audit):
    """The same, with only the suppliers of `plan` but a lost one, and room to fall short."""

    def __init__(self, case: Case, caution: Caution, plan: Tables, lost: str | None) -> None:
        super().__init__(case, caution)
        self.floor, planned = np.nan, set(plan["orders"]["supplier"])
        self.remaining = np.array([name in planned and name != lost for name in self.supplier_row])

    def __call__(self, tables: Tables) -> Components:
        components, orders = super().__call__(tables), tables["orders"]
        rows = [self.demand_row[key] for key in check.rows_of(orders, "customer", "product", "period")]
        delivered = np.minimum(check.summed(rows, orders["quantity"], len(self.demand)), self.demand)
        return components | check.shortfalls(self.demand.sum(), delivered.sum())

    def _check_demand(self, delivered: Floats) -> None:
        if self.per_unit:
            check.at_most(delivered, self.demand, "no more is delivered than is wanted")

    def _check_suppliers(self, used: Flags) -> None:
        check.holds(self.remaining[used], "only the plan's other suppliers get orders")

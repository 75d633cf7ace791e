"""Supplier selection as a mixed-integer programme.

Each order line is split by discount tier, with a quantity and a yes/no for each tier that can be reached.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from engine.arrays import Floats
from engine.fuzzy.numbers import ev
from engine.fuzzy.rules import Caution
from engine.models.formulation import Formulation, positions, total
from engine.models.model import Tabulate
from engine.models.supplier.lines import find_lines
from engine.models.supplier.tables import tabulate
from engine.models.tabulating import share_of
from engine.workbook.case import Case


def formulate(case: Case, caution: Caution, form: Formulation) -> Tabulate:
    orders = _Orders(case, caution, form)
    orders.order_sizes()
    orders.demands()
    orders.rates()
    orders.suppliers()
    orders.budgets()
    orders.objectives()
    return partial(tabulate, case, caution, orders.lines, orders.line)


class _Orders:
    """Arrays named for a sheet's column hold a value per tier of each line."""

    def __init__(self, case: Case, caution: Caution, form: Formulation) -> None:
        self.case, self.caution, self.form, self.limits = case, caution, form, form.limits
        self.per_unit = case.word("score_per") == "unit"
        self.needed = caution.high(case["Demand"]["demand"], "demand")
        self.lines = lines = find_lines(case, self.needed)
        offers = case["Offers"]
        self.capacity = caution.low(offers["capacity"], "capacity")
        self.pollution = caution.high(offers["pollution_rate"], "pollution")
        self.employment = caution.low(offers["employment_rate"], "employment")

        tiers = [
            (line, start, end, discount)
            for line, (breaks, discounts) in enumerate(lines.tariffs)
            for start, end, discount in zip(breaks, [*breaks[1:], np.inf], discounts, strict=True)
        ]
        line_of, start, end, discount = np.array(tiers).reshape(-1, 4).T
        line = line_of.astype(np.int64)
        demand, offer = self.needed[lines.demand[line]], lines.offer[line]
        min_order = case["Suppliers"].crisp("min_order")[lines.supplier[line]]
        least = np.maximum(start, self.limits.firm(min_order, 0.0))

        # More than the demand is of use only to reach a minimum order, a discount or the employment rate.
        for_employment = share_of(
            np.nan_to_num(case.number("min_employment_rate")) * demand, self.employment[offer]
        )
        useful = demand if self.per_unit else np.max([demand, for_employment, start, min_order], axis=0)
        with np.errstate(divide="ignore", invalid="ignore"):
            clean = case.number("max_pollution_rate") * demand / self.pollution[offer]
        most = np.minimum(np.minimum(end, useful), self.limits.firm(np.fmin(self.capacity[offer], clean)))
        reachable = least <= most * (1 + 1e-12)

        self.line, self.discount = line[reachable], discount[reachable]
        self.least, self.most = least[reachable], np.maximum(most, least)[reachable]
        self.demand, self.offer = demand[reachable], offer[reachable]
        self.keys = [lines.keys[index] for index in self.line]
        self.quantity = form.quantities("quantity", self.most)
        self.placed = form.switches("placed", len(self.line), design=True)
        self.by_demand = positions(lines.demand[self.line].tolist())

    def order_sizes(self) -> None:
        suppliers = self.case["Suppliers"]
        for tier, (quantity, placed) in enumerate(zip(self.quantity, self.placed, strict=True)):
            self.form.require("only_placed_orders_deliver", quantity <= float(self.most[tier]) * placed)
            if self.least[tier] > 0:
                self.form.require("order_reaches_its_minimum", quantity >= float(self.least[tier]) * placed)
            if self.limits.elastic:
                row = self.lines.supplier[self.line[tier]]
                minimum = float(suppliers.crisp("min_order")[row])
                eased = self.limits.less(
                    suppliers, "min_order", row, minimum, f"The minimum order of {self.keys[tier][3]}"
                )
                self.form.require("order_reaches_its_minimum", quantity >= minimum * placed - eased)
        for tiers in positions(self.line.tolist()).values():
            if len(tiers) > 1:
                self.form.require("one_tier_per_order", total(self.placed[tiers]) <= 1)

    def demands(self) -> None:
        form, sheet = self.form, self.case["Demand"]
        # Surplus meets no demand. Saying so stops a relaxation from buying a fraction of a discounted lot.
        counted = self.quantity.copy()
        surplus = np.flatnonzero(self.most > self.demand)
        counted[surplus] = form.quantities("counted", self.demand[surplus])
        for tier in surplus:
            form.require("counted_is_ordered", counted[tier] <= self.quantity[tier])
            form.require(
                "surplus_is_not_counted", counted[tier] <= float(self.demand[tier]) * self.placed[tier]
            )

        for row in np.flatnonzero(self.needed > 0).tolist():
            tiers, needed = self.by_demand[row], float(self.needed[row])
            customer, product, period = sheet.keys[row]
            if not tiers:
                subject = (
                    f"No supplier has an offer, a price and a lane for {product} to {customer} "
                    f"in period {period}. Add what is missing, or drop the demand. The demand"
                )
                form.require(
                    "demand_is_met", self.limits.less(sheet, "demand", row, needed, subject, True) >= needed
                )
                continue
            delivered = total(counted[tiers])
            form.require("demand_is_met", delivered == needed if self.per_unit else delivered >= needed)
            own = not np.isnan(sheet.crisp("max_suppliers")[row])
            table, place = (sheet, row) if own else (self.case.settings, 0)
            if not np.isnan(allowed := float(table.crisp("max_suppliers")[place])):
                subject = "The most suppliers for one demand"
                extra = self.limits.more(table, "max_suppliers", place, allowed, subject, len(tiers))
                form.require("few_suppliers_per_demand", total(self.placed[tiers]) <= allowed + extra)

    def rates(self) -> None:
        settings = self.case.settings
        ceiling, floor = self.case.number("max_pollution_rate"), self.case.number("min_employment_rate")
        # In an ordinary solve the pollution limit is the bound on each order's quantity.
        if self.limits.elastic and not np.isnan(ceiling):
            for quantity, most, rate, demand in zip(
                self.quantity, self.most, self.pollution[self.offer], self.demand, strict=True
            ):
                subject = "The pollution limit"
                extra = self.limits.more(
                    settings, "max_pollution_rate", 0, ceiling, subject, rate * most / demand
                )
                self.form.require(
                    "pollution_within_limit", float(rate / demand) * quantity <= ceiling + extra
                )
        if floor > 0:
            eased = self.limits.less(
                settings, "min_employment_rate", 0, floor, "The required employment rate"
            )
            for row, tiers in self.by_demand.items():
                if tiers:
                    employed = total(self.quantity[tiers], self.employment[self.offer[tiers]])
                    self.form.require(
                        "employment_reaches_floor", employed >= (floor - eased) * float(self.needed[row])
                    )

    def suppliers(self) -> None:
        form, sheet = self.form, self.case["Suppliers"]
        for (product, period, supplier), tiers in positions(key[1:] for key in self.keys).items():
            row = self.offer[tiers[0]]
            capacity, subject = (
                float(self.capacity[row]),
                f"The capacity of {supplier} for {product} in period {period}",
            )
            extra = self.limits.more(
                self.case["Offers"], "capacity", row, capacity, subject, self.most[tiers].sum()
            )
            form.require("supplier_within_capacity", total(self.quantity[tiers]) <= capacity + extra)

        by_supplier = positions(key[3] for key in self.keys)
        for row, (supplier, status) in enumerate(
            zip(sheet.text["supplier"], sheet.text["status"], strict=True)
        ):
            if status == "candidate":
                continue
            placed = self.placed[by_supplier[supplier]]
            freed = self.limits.instead(
                sheet, "status", row, "candidate", f"{supplier} is forced to be {status}"
            )
            if status == "open":
                form.require("required_supplier_is_used", total(placed) + freed >= 1)
            else:
                form.require("barred_supplier_is_unused", total(placed) <= len(placed) * freed)

    def budgets(self) -> None:
        sheet = self.case["Budgets"]
        budget = self.caution.low(sheet["budget"], "budget")
        per_unit, per_order = self._bills(partial(self.caution.high, group="budget"))
        for (customer, period), tiers in positions((key[0], key[2]) for key in self.keys).items():
            if (row := sheet.find(customer, period)) >= 0:
                bills = total(self.quantity[tiers], per_unit[tiers]) + total(
                    self.placed[tiers], per_order[tiers]
                )
                dearest = per_unit[tiers] @ self.most[tiers] + per_order[tiers].sum()
                when = f"in period {period}" if sheet.text["period"][row] else "per period"
                extra = self.limits.more(
                    sheet, "budget", row, budget[row], f"The budget of {customer} {when}", dearest
                )
                self.form.require("bills_within_budget", bills <= float(budget[row]) + extra)

    def objectives(self) -> None:
        per_unit, per_order = self._bills(ev)
        self.form.objective("cost", total(self.quantity, per_unit) + total(self.placed, per_order))
        scored = self.quantity if self.per_unit else self.placed
        for name in ("pollution", "employment"):
            self.form.objective(name, total(scored, ev(self.case["Offers"][f"{name}_rate"])[self.offer]))

    def _bills(self, read: Callable[[Floats], Floats]) -> tuple[Floats, Floats]:
        """Each tier's cost per unit and per order."""
        lanes = self.case["Lanes"]
        price = read(self.case["Prices"]["price"])[self.lines.price[self.line]]
        transport = (lanes.crisp("distance") * read(lanes["transport_cost"]))[self.lines.lane[self.line]]
        return price * (1 - self.discount) + transport, read(self.case["Offers"]["order_cost"])[self.offer]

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
from engine.models.supplier.mixes import cheapest_mixes
from engine.models.supplier.obstacles import note_shortages, offer_label, why_unserved
from engine.models.supplier.tables import tabulate
from engine.models.tabulating import share_of
from engine.models.telling import period_name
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
        self.unit_bill, self.order_bill = self._bills(ev)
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
        for row in np.flatnonzero(self.needed > 0).tolist():
            tiers, needed = self.by_demand[row], float(self.needed[row])
            customer, product, period = sheet.keys[row]
            if not tiers:
                subject = f"the demand of {customer} for {product} in {period_name(period)}"
                dropped = self.limits.less(
                    sheet, "demand", row, needed, subject, partial(why_unserved, self.case, row)
                )
                form.require("demand_is_met", dropped >= needed)
                continue
            delivered = total(self.quantity[tiers])
            form.require("demand_is_met", delivered == needed if self.per_unit else delivered >= needed)
            own = not np.isnan(sheet.crisp("max_suppliers")[row])
            table, place = (sheet, row) if own else (self.case.settings, 0)
            if not np.isnan(allowed := float(table.crisp("max_suppliers")[place])):
                whose = f"{product} to {customer} in {period_name(period)}" if own else "one demand"
                subject = f"The number of suppliers allowed for {whose}"
                extra = self.limits.more(table, "max_suppliers", place, allowed, subject, len(tiers))
                form.require("few_suppliers_per_demand", total(self.placed[tiers]) <= allowed + extra)
            if not self.limits.elastic:
                self._tighten(row, tiers, allowed)

    def _tighten(self, row: int, tiers: list[int], allowed: float) -> None:
        """Rows that every plan keeps anyway, and that bring the relaxation close to a real plan."""
        form, needed, price = self.form, float(self.needed[row]), self.unit_bill[tiers]
        mixes = cheapest_mixes(self.line[tiers], self.least[tiers], self.most[tiers], price, needed, allowed)
        if mixes is None:
            enough = total(self.placed[tiers], np.minimum(self.most[tiers], needed)) >= needed
            form.require("implied_by_demand", enough)
            return
        shares = form.quantities(f"mix_{row}", np.ones(len(mixes)))
        form.require("implied_by_demand", total(shares) == 1)
        for place, placed in enumerate(self.placed[tiers]):
            form.require("implied_by_demand", total(shares, [place in mix for mix in mixes]) == placed)
        cheapest = total(shares, list(mixes.values()))
        form.require("implied_by_demand", total(self.quantity[tiers], price) >= cheapest)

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
        if self.limits.elastic:
            note_shortages(self.case, self.needed, self.capacity, self.limits)
        for tiers in positions(key[1:] for key in self.keys).values():
            row = self.offer[tiers[0]]
            capacity, subject = float(self.capacity[row]), f"The capacity of {offer_label(self.case, row)}"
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
            freed = self.limits.freed(sheet, row, supplier)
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
                when = f"in {period_name(period)}" if sheet.text["period"][row] else "per period"
                extra = self.limits.more(
                    sheet, "budget", row, budget[row], f"The budget of {customer} {when}", dearest
                )
                self.form.require("bills_within_budget", bills <= float(budget[row]) + extra)

    def objectives(self) -> None:
        form, offers = self.form, self.case["Offers"]
        form.objective("cost", total(self.quantity, self.unit_bill) + total(self.placed, self.order_bill))
        scored = self.quantity
        rates = ev(np.stack([offers["pollution_rate"], offers["employment_rate"]], axis=1))[self.offer]
        if not self.per_unit:
            # Orders with the same scores are counted together: branching on a count settles many at once.
            alike = positions(map(tuple, rates.tolist()))
            scored = form.counts("orders", [len(set(self.line[tiers])) for tiers in alike.values()])
            for count, tiers in zip(scored, alike.values(), strict=True):
                form.require("orders_are_counted", count == total(self.placed[tiers]))
            rates = np.array(list(alike)).reshape(-1, 2)
        form.objective("pollution", total(scored, rates[:, 0]))
        form.objective("employment", total(scored, rates[:, 1]))

    def _bills(self, read: Callable[[Floats], Floats]) -> tuple[Floats, Floats]:
        """Each tier's cost per unit and per order."""
        lanes = self.case["Lanes"]
        price = read(self.case["Prices"]["price"])[self.lines.price[self.line]]
        transport = (lanes.crisp("distance") * read(lanes["transport_cost"]))[self.lines.lane[self.line]]
        return price * (1 - self.discount) + transport, read(self.case["Offers"]["order_cost"])[self.offer]

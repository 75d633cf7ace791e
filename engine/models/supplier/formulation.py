"""Supplier selection as a mixed-integer program."""

from collections.abc import Callable
from functools import partial

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Floats
from engine.fuzzy.defuzzify import Caution
from engine.fuzzy.numbers import ev
from engine.models.common.candidates import ARROW
from engine.models.common.formulation import Formulation, positions, total
from engine.models.model import Tabulate
from engine.models.supplier.bounds import Tiers, cheapest_mixes
from engine.models.supplier.figures import Figures, find_lines
from engine.models.supplier.infeasibility import SupplierLimits
from engine.models.supplier.tables import tabulate


def formulate(case: Case, caution: Caution, form: Formulation) -> Tabulate:
    orders = SupplierBuilder(case, caution, form)
    orders.orders_keep_their_limits()
    orders.demand_is_met()
    orders.employment_reaches_its_floor()
    orders.status_is_respected()
    orders.objectives()
    if form.limits.elastic:
        orders.limit.loosen_bounds(form, orders.tiers, orders.quantity, orders.placed)
        orders.limit.note_shortages()
    else:
        orders.each_demand_takes_whole_orders()
    return orders.tabulate


class SupplierBuilder:
    """Each tier of each order line has a `quantity`, and a yes/no that says whether it is `placed`."""

    def __init__(self, case: Case, caution: Caution, form: Formulation) -> None:
        self.case, self.caution, self.form = case, caution, form
        self.per_unit = case.word("score_per") == "unit"
        self.figures = figures = Figures(case, caution)
        self.lines = lines = find_lines(case, figures.demand)
        self.tiers = tiers = Tiers(case, lines, figures, form.limits)
        self.limit = SupplierLimits(case, figures, form.limits)
        self.tabulate = partial(tabulate, case, caution, lines, tiers.line)
        self.unit_bill, self.order_bill = self._bills(ev)
        self.wanted = np.flatnonzero(figures.demand > 0).tolist()
        self.of_demand = positions(tiers.demand.tolist())

        self.quantity = form.quantities("quantity", tiers.most)
        self.placed = form.switches("placed", len(tiers.line), design=True)
        for (customer, _, _, supplier), placed in zip(tiers.keys, self.placed, strict=True):
            form.choice("supplier", supplier, [placed])
            form.choice("route", f"{supplier}{ARROW}{customer}", [placed])

    def orders_keep_their_limits(self) -> None:
        """Every constraint that holds however much of the demand is met."""
        self._orders_have_their_size()
        self._few_suppliers_share_a_demand()
        self._suppliers_keep_within_capacity()
        self._bills_keep_within_budget()

    def _orders_have_their_size(self) -> None:
        """least·placed ≤ quantity ≤ most·placed, in at most one tier. `most` holds the pollution limit."""
        form, tiers = self.form, self.tiers
        for quantity, placed, least, most in zip(
            self.quantity, self.placed, tiers.least.tolist(), tiers.most.tolist(), strict=True
        ):
            form.require("only_placed_orders_deliver", quantity <= most * placed)
            if least > 0:
                form.require("order_reaches_its_minimum", quantity >= least * placed)
        for own in positions(tiers.line.tolist()).values():
            if len(own) > 1:
                form.require("one_tier_per_order", total(self.placed[own]) <= 1)

    def _few_suppliers_share_a_demand(self) -> None:
        """Σ placed ≤ max_suppliers"""
        for row in self.wanted:
            own = self.of_demand[row]
            if self.figures.max_suppliers[row] < len(own):
                allowed = self.limit.max_suppliers(row, len(own))
                self.form.require("few_suppliers_per_demand", total(self.placed[own]) <= allowed)

    def _suppliers_keep_within_capacity(self) -> None:
        """Σ quantity ≤ capacity, for each supplier, product and period."""
        for own in positions(key[1:] for key in self.tiers.keys).values():
            capacity = self.limit.capacity(self.tiers.offer[own[0]], self.tiers.most[own].sum())
            self.form.require("supplier_within_capacity", total(self.quantity[own]) <= capacity)

    def _bills_keep_within_budget(self) -> None:
        """Σ bills at cautious prices ≤ budget, for each customer and period."""
        per_unit, per_order = self._bills(partial(self.caution.high, group="budget"))
        for (customer, period), own in positions((key[0], key[2]) for key in self.tiers.keys).items():
            if (row := self.case["Budgets"].find(customer, period)) >= 0:
                bills = total(self.quantity[own], per_unit[own]) + total(self.placed[own], per_order[own])
                dearest = per_unit[own] @ self.tiers.most[own] + per_order[own].sum()
                if self.figures.budget[row] < dearest:
                    self.form.require("bills_within_budget", bills <= self.limit.budget(row, dearest))

    def demand_is_met(self) -> None:
        """Σ quantity ≥ demand; equal to it where scores count per unit, so that no surplus buys any."""
        for row in self.wanted:
            own = self.of_demand[row]
            delivered, demand = total(self.quantity[own]), self.limit.demand(row, can_be_served=bool(own))
            self.form.require("demand_is_met", delivered == demand if self.per_unit else delivered >= demand)

    def employment_reaches_its_floor(self) -> None:
        """Σ employment_rate·quantity ≥ min_employment_rate·demand"""
        for row in self.wanted if self.case.number("min_employment_rate") > 0 else ():
            if own := self.of_demand[row]:
                employed = total(self.quantity[own], self.figures.employment[self.tiers.offer[own]])
                required = self.limit.min_employment_rate() * float(self.figures.demand[row])
                self.form.require("employment_reaches_floor", employed >= required)

    def status_is_respected(self) -> None:
        """Σ placed ≥ 1 with a supplier that is `open`, and = 0 with one that is `closed`."""
        form, sheet, of_supplier = self.form, self.case["Suppliers"], positions(self.tiers.supplier.tolist())
        for row in np.flatnonzero(~sheet.having("status", "candidate")).tolist():
            placed, freed = self.placed[of_supplier[row]], form.limits.freed(sheet, row, sheet.keys[row][0])
            if sheet.text["status"][row] == "open":
                form.require("required_supplier_is_used", total(placed) + freed >= 1)
            else:
                form.require("barred_supplier_is_unused", total(placed) <= len(placed) * freed)

    def each_demand_takes_whole_orders(self) -> None:
        """Rows that every plan keeps anyway, and that bring the relaxation close to a real plan."""
        form, tiers = self.form, self.tiers
        for row in self.wanted:
            own, demand = self.of_demand[row], float(self.figures.demand[row])
            price, allowed = self.unit_bill[own], self.figures.max_suppliers[row]
            mixes = cheapest_mixes(tiers.line[own], tiers.least[own], tiers.most[own], price, demand, allowed)
            if mixes is None:
                self._partial_orders_need_company(row)
                continue
            shares = form.quantities(f"mix_{row}", np.ones(len(mixes)))
            form.require("implied_by_demand", total(shares) == 1)
            for place, placed in enumerate(self.placed[own]):
                form.require("implied_by_demand", total(shares, [place in mix for mix in mixes]) == placed)
            cheapest = total(shares, list(mixes.values()))
            form.require("implied_by_demand", total(self.quantity[own], price) >= cheapest)

    def _partial_orders_need_company(self, row: int) -> None:
        """Where the mixes are too many: the orders together can meet the demand, and one that cannot do so
        alone needs another."""
        own, demand = self.of_demand[row], float(self.figures.demand[row])
        placed, line, most = self.placed[own], self.tiers.line[own], self.tiers.most[own]
        alone = most >= demand * (1 - 1e-9)
        self.form.require("implied_by_demand", total(placed, np.minimum(most, demand)) >= demand)
        self.form.require("implied_by_demand", total(placed, 1 + alone) >= 2)
        for partial_line in np.unique(line[~alone]):
            self.form.require("implied_by_demand", total(placed[alone | (line != partial_line)]) >= 1)

    def objectives(self) -> None:
        """cost = Σ bills; pollution and employment = Σ rate·placed, or Σ rate·quantity if per unit."""
        form, offers = self.form, self.case["Offers"]
        form.objective("cost", total(self.quantity, self.unit_bill) + total(self.placed, self.order_bill))
        scored = self.quantity
        rates = ev(np.stack([offers["pollution_rate"], offers["employment_rate"]], axis=1))[self.tiers.offer]
        if not self.per_unit:
            # Orders with the same scores are counted together: branching on a count settles many at once.
            alike = positions(map(tuple, rates.tolist()))
            scored = form.counts("orders", [len(set(self.tiers.line[own])) for own in alike.values()])
            for count, own in zip(scored, alike.values(), strict=True):
                form.require("orders_are_counted", count == total(self.placed[own]))
            rates = np.array(list(alike)).reshape(-1, 2)
        form.objective("pollution", total(scored, rates[:, 0]))
        form.objective("employment", total(scored, rates[:, 1]))

    def _bills(self, read: Callable[[Floats], Floats]) -> tuple[Floats, Floats]:
        """Each tier's cost per unit and per order."""
        lanes, tiers = self.case["Lanes"], self.tiers
        price = read(self.case["Prices"]["price"])[self.lines.price[tiers.line]]
        transport = (lanes.crisp("distance") * read(lanes["transport_cost"]))[self.lines.lane[tiers.line]]
        return price * (1 - tiers.discount) + transport, read(self.case["Offers"]["order_cost"])[tiers.offer]

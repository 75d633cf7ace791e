"""The scenario network as a two-stage mixed-integer programme."""

import math
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from engine.fuzzy.numbers import ev
from engine.fuzzy.rules import Caution
from engine.models.checking import numbered
from engine.models.formulation import Formulation, positions, total
from engine.models.model import Tabulate
from engine.models.scenario.checks import HANDLES
from engine.models.scenario.network import Network
from engine.models.scenario.obstacles import limit_label, note_shortages, why_uncovered, why_unserved
from engine.models.scenario.tables import tabulate
from engine.workbook.case import Case


def formulate(case: Case, caution: Caution, form: Formulation) -> Tabulate:
    chain = _Chain(case, caution, form)
    chain.contracts()
    chain.capacities()
    chain.building()
    chain.inspection()
    chain.service()
    if case.word("cover_expected_demand") == "yes":
        chain.cover()
    chain.objectives()
    if form.limits.elastic:
        chain.elastic_limits()
        note_shortages(case, caution, chain.network, form.limits)
    return partial(tabulate, case, chain.network)


class _Chain:
    """`flow` has a row per lane and `shipped` one per capability; both have a column per scenario."""

    def __init__(self, case: Case, caution: Caution, form: Formulation) -> None:
        self.case, self.form, self.limits = case, form, form.limits
        self.network = network = Network(case, caution)
        self.scenarios = range(len(network.scenarios))
        self.site_row = numbered(case["Sites"].text["site"])
        self.rework, self.scrap = case["Items"].crisp("rework_share"), case["Items"].crisp("scrap_share")
        self.capacity = caution.low(case["Capacity"]["capacity"], "capacity")
        self.capacity_row = {
            site: case["Capacity"].find_all((site, name) for name in network.scenarios)
            for site in self.site_row
        }
        self.listed = network.capability_row.max(axis=1)
        self.use = caution.high(case["Capabilities"]["resource_use"], "capacity")[self.listed]
        self.limit = {
            sheet: np.nan_to_num(caution.low(case[sheet]["limit"], "capacity"), nan=np.inf)
            for sheet in ("Capabilities", "Lanes")
        }
        self.working = [
            row for row, (site, _) in enumerate(network.capabilities) if network.levels[site] != "disposal"
        ]
        self.forward = np.flatnonzero(network.forward)
        self._bound_flows()

        self.flow = form.quantities("flow", self.most_flow)
        self.shipped = form.quantities("shipped", self.most_shipped)
        self.site = form.switches("site", len(self.site_row), design=True)
        self.capability = form.switches("capability", len(network.capabilities), design=True)
        self.lane = form.switches("lane", len(self.forward), design=True)
        self.filled = form.counts("filled", network.demand > 0)
        self.extra_capacity: dict[str, list[Any]] = {}
        # Lanes by site, item and the level at the other end.
        self.leaving = positions((start, item, network.levels[end]) for start, end, item in network.lanes)
        self.arriving = positions((end, item, network.levels[start]) for start, end, item in network.lanes)

    def _bound_flows(self) -> None:
        """No more of an item moves than all orders call for, nor than its site and limits allow."""
        network, firm = self.network, self.limits.firm
        inspected = network.ordered() / (1 - self.rework - self.scrap)[:, None]
        needed = network.exploded(inspected * (1 - self.rework)[:, None]) + inspected * self.rework[:, None]
        self.most_shipped = np.zeros(network.capability_row.shape)
        for row in self.working:
            (site, item), rows = network.capabilities[row], network.capability_row[row]
            affordable = self.capacity[self.capacity_row[site]] / self.use[row] if self.use[row] else np.inf
            allowed = firm(np.minimum(affordable, self.limit["Capabilities"][rows]))
            self.most_shipped[row] = np.minimum(needed[network.items[item]], allowed) * (rows >= 0)

        order = numbered(network.orders)
        most = self.most_shipped[network.handler]
        for lane, (_, end, item) in enumerate(network.lanes):
            level, product = network.levels[end], network.items[item]
            if level == "customer":
                most[lane] = (
                    np.minimum(most[lane], network.demand[order[end, item]]) if (end, item) in order else 0
                )
            elif not network.forward[lane]:
                most[lane] = inspected[product] * (self.rework if level == "plant" else self.scrap)[product]
        self.most_flow = np.minimum(most, firm(self.limit["Lanes"][network.lane_row])) * (
            network.lane_row >= 0
        )

    def contracts(self) -> None:
        form, network = self.form, self.network
        for site, row in self.site_row.items():
            self.limits.respect_status(self.case["Sites"], row, self.site[row], site)
        for row, (site, _) in enumerate(network.capabilities):
            form.require(
                "capabilities_need_their_site", self.capability[row] <= self.site[self.site_row[site]]
            )
        for lane, chosen in zip(self.forward.tolist(), self.lane, strict=True):
            form.require("lanes_need_their_capability", chosen <= self.capability[network.handler[lane]])
            for flow, most in zip(self.flow[lane], self.most_flow[lane].tolist(), strict=True):
                form.link("flows_need_their_lane", [flow], most, chosen)
        for lane, (_, end, _) in enumerate(network.lanes):
            if (
                network.levels[end] == "disposal"
                and self.case["Sites"].text["status"][self.site_row[end]] == "closed"
            ):
                for flow, most in zip(self.flow[lane], self.most_flow[lane].tolist(), strict=True):
                    form.require(
                        "closed_disposal_takes_nothing", flow <= most * self.site[self.site_row[end]]
                    )

    def capacities(self) -> None:
        form, limits, network, sheet = self.form, self.limits, self.network, self.case["Capacity"]
        sending = positions(network.handler[self.forward].tolist())
        for row in self.working:
            lanes = self.forward[sending[row]]
            for shipped, flows, most in zip(
                self.shipped[row], self.flow[lanes].T, self.most_shipped[row].tolist(), strict=True
            ):
                form.require("shipments_add_up", shipped == total(flows))
                form.require("shipments_need_their_capability", shipped <= most * self.capability[row])

        for site, own in positions(site for site, _ in network.capabilities).items():
            if network.levels[site] == "disposal":
                continue
            self.extra_capacity[site] = []
            for scenario, row in enumerate(self.capacity_row[site]):
                capacity = float(self.capacity[row])
                most = float(self.use[own] @ self.most_shipped[own, scenario])
                when = f" in {name}" if (name := sheet.text["scenario"][row]) else ""
                extra = limits.more(sheet, "capacity", row, capacity, f"The capacity of {site}{when}", most)
                self.extra_capacity[site].append(extra)
                if most > capacity:
                    used = total(self.shipped[own, scenario], self.use[own])
                    form.require(
                        "site_within_capacity", used <= capacity * self.site[self.site_row[site]] + extra
                    )

    def elastic_limits(self) -> None:
        """The limits of capabilities and lanes as rows that can give way. Ordinarily they are bounds."""
        for sheet, rows, amounts in (
            ("Capabilities", self.network.capability_row, self.shipped),
            ("Lanes", self.network.lane_row, self.flow),
        ):
            table, limited = self.case[sheet], (rows >= 0) & np.isfinite(self.limit[sheet][rows])
            for row, amount in zip(rows[limited], amounts[limited], strict=True):
                limit = float(self.limit[sheet][row])
                extra = self.limits.more(table, "limit", row, limit, limit_label(table, row), amount.ub)
                self.form.require("within_limit", amount <= limit + extra)

    def building(self) -> None:
        """A part maker or plant receives exactly the components of what it builds."""
        form, network = self.form, self.network
        sources = {"part maker": "supplier", "plant": "part maker"}
        makes = positions(site for site, _ in network.capabilities)
        for site, level in network.levels.items():
            if level not in sources:
                continue
            own = makes[site]
            items = [network.capabilities[row][1] for row in own]
            returning = [self.arriving[site, item, "distribution"] for item in items]
            for row, lanes in zip(own, returning, strict=True):
                if lanes:
                    for shipped, flows in zip(self.shipped[row], self.flow[lanes].T, strict=True):
                        form.require("rework_is_shipped_again", total(flows) <= shipped)
            reworked = [lane for lanes in returning for lane in lanes]
            for component, place in network.items.items():
                if self.case["Items"].text["kind"][place] != HANDLES[sources[level]]:
                    continue
                quantity = network.components[place, [network.items[item] for item in items]]
                rates = np.append(quantity, -np.repeat(quantity, [len(lanes) for lanes in returning]))
                incoming = self.flow[self.arriving[site, component, sources[level]]]
                for scenario in self.scenarios:
                    built = total([*self.shipped[own, scenario], *self.flow[reworked, scenario]], rates)
                    form.require("components_match_what_is_built", total(incoming[:, scenario]) == built)

    def inspection(self) -> None:
        network, products = self.network, self.case["Items"].having("kind", "product")
        for depot in (site for site, level in network.levels.items() if level == "distribution"):
            for item in (item for item, place in network.items.items() if products[place]):
                rework, scrap = self.rework[network.items[item]], self.scrap[network.items[item]]
                arrivals = self.flow[self.arriving[depot, item, "plant"]]
                for level, share in (
                    ("plant", rework),
                    ("disposal", scrap),
                    ("customer", 1 - rework - scrap),
                ):
                    for flows, arrived in zip(
                        self.flow[self.leaving[depot, item, level]].T, arrivals.T, strict=True
                    ):
                        self.form.require(
                            "arrivals_are_sorted",
                            total(flows) == total(arrived, np.full(len(arrived), share)),
                        )

    def service(self) -> None:
        form, network = self.form, self.network
        wanted = network.demand > 0
        for order, scenario in zip(*np.nonzero(wanted), strict=True):
            customer, product = network.orders[order]
            delivered = total(self.flow[self.arriving[customer, product, "distribution"], scenario])
            form.require(
                "orders_are_whole",
                delivered == float(network.demand[order, scenario]) * self.filled[order, scenario],
            )

        customers = positions(customer for customer, _ in network.orders).values()
        baskets = [
            self.filled[own, scenario][wanted[own, scenario]]
            for own in customers
            for scenario in self.scenarios
        ]
        sizes = {len(basket) for basket in baskets} - {0} or {1}
        # Service can only be k out of a customer's n products. A switch per level keeps the relaxation tight.
        levels = sorted({Fraction(k, n) for n in sizes for k in range(1, n + 1)})
        reached = form.switches("service_reached", len(levels))
        for lower, higher in pairwise(reached):
            form.require("levels_are_reached_in_order", higher <= lower)
        for basket in baskets:
            needed = np.diff([0, *(math.ceil(level * len(basket)) for level in levels)])
            form.require("service_is_the_least_share", total(basket) >= total(reached, needed))
        form.stepped_objective("service", [float(level) for level in levels], reached)

        floor = self.case.number("min_service")
        if self.limits.elastic:
            why = partial(why_unserved, self.case, network)
            eased = self.limits.less(self.case.settings, "min_service", 0, floor, "the required service", why)
            form.require("service_reaches_its_floor", form.draft.objectives["service"] >= floor - eased)
            return
        for below, switch in zip([Fraction(0), *levels], reached, strict=False):
            if below < floor - 1e-6:
                switch.setlb(1)

    def cover(self) -> None:
        network, limits = self.network, self.limits
        why = partial(why_uncovered, self.case, network)
        excused = limits.instead(self.case.settings, "cover_expected_demand", 0, "no", why, last_resort=True)
        expected = network.exploded(network.ordered() @ network.chance)
        able = positions((network.levels[site], item) for site, item in network.capabilities)
        for level in ("supplier", "part maker", "plant", "distribution"):
            for item, place in network.items.items():
                needed = float(expected[place])
                if self.case["Items"].text["kind"][place] != HANDLES[level] or not needed:
                    continue
                covered = needed * excused
                for row in able[level, item]:
                    site, _ = network.capabilities[row]
                    use, chosen = float(self.use[row]), self.capability[row]
                    capacity = float(self.capacity[self.capacity_row[site]] @ network.chance)
                    covered += (min(capacity / use, needed) if use else needed) * chosen
                    if use and limits.elastic:
                        extra = sum(
                            float(p) * more
                            for p, more in zip(network.chance, self.extra_capacity[site], strict=True)
                        )
                        covered += limits.only_if(extra / use, needed, chosen)
                self.form.require("expected_demand_is_covered", covered >= needed)

    def objectives(self) -> None:
        network, lanes, capabilities = self.network, self.case["Lanes"], self.case["Capabilities"]
        charged = ~self.case["Sites"].having("level", "disposal")
        fixed = (
            total(self.site, ev(self.case["Sites"]["fixed_cost"]) * charged)
            + total(self.capability[self.working], ev(capabilities["fixed_cost"])[self.listed[self.working]])
            + total(self.lane, ev(lanes["fixed_cost"])[network.lane_row.max(axis=1)[self.forward]])
        )
        weight = network.chance * (network.lane_row >= 0)
        self.form.objective(
            "cost",
            fixed + total(self.flow.ravel(), (ev(lanes["unit_cost"])[network.lane_row] * weight).ravel()),
        )
        to_rework = (
            np.array([network.levels[lane[1]] == "plant" for lane in network.lanes], dtype=bool)
            & ~network.forward
        )
        rows = network.capability_row[network.handler]
        at_site = np.where(
            to_rework[:, None], ev(capabilities["rework_impact"])[rows], ev(capabilities["impact"])[rows]
        )
        impact = (ev(lanes["impact"])[network.lane_row] + at_site) * weight
        self.form.objective("impact", total(self.flow.ravel(), impact.ravel()))

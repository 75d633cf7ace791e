"""The scenario network as a two-stage mixed-integer program."""

import math
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from engine.case.case import Case
from engine.fuzzy.defuzzify import Caution
from engine.fuzzy.numbers import ev
from engine.models.common.constraints import site_switches
from engine.models.common.formulation import Formulation, positions, total
from engine.models.model import Tabulate
from engine.models.scenario.bounds import Bounds
from engine.models.scenario.checks import COMPONENT, FORWARD, HANDLES
from engine.models.scenario.figures import Figures, Topology
from engine.models.scenario.infeasibility import ScenarioLimits
from engine.models.scenario.tables import tabulate


def formulate(case: Case, caution: Caution, form: Formulation) -> Tabulate:
    supply = ScenarioBuilder(case, caution, form)
    supply.chain()
    supply.orders_are_whole()
    supply.service_is_the_least_share()
    supply.service_reaches_its_floor()
    if case.word("cover_expected_demand") == "yes":
        supply.expected_demand_is_covered()
    supply.objectives()
    if form.limits.elastic:
        supply.limit.loosen_bounds(form, supply.shipped, supply.flow)
        supply.limit.note_shortages()
    return supply.tabulate


class ScenarioBuilder:
    """`flow` has a row per lane, `shipped` one per capability and `filled` one per order; all three have a
    column per scenario. `site`, `capability` and `lane` are the contracts, the last for forward lanes only.
    """

    def __init__(self, case: Case, caution: Caution, form: Formulation) -> None:
        self.case, self.form = case, form
        self.topology = topology = Topology(case)
        self.figures = figures = Figures(case, caution, topology)
        self.most = Bounds(topology, figures, form.limits)
        self.limit = ScenarioLimits(case, topology, figures, form.limits)
        self.tabulate = partial(tabulate, case, topology, figures)
        self.scenarios, self.forward = range(len(topology.scenarios)), np.flatnonzero(topology.forward)
        self.working = [
            row for row, (site, _) in enumerate(topology.capabilities) if topology.levels[site] != "disposal"
        ]
        self.of_site = positions(site for site, _ in topology.capabilities)
        # Lanes by site, item and the level at the other end.
        self.leaving = positions((start, item, topology.levels[end]) for start, end, item in topology.lanes)
        self.arriving = positions((end, item, topology.levels[start]) for start, end, item in topology.lanes)

        self.flow = form.quantities("flow", self.most.flow)
        self.shipped = form.quantities("shipped", self.most.shipped)
        self.site = site_switches(form, "site", case["Sites"], list(topology.sites))
        self.capability = form.switches("capability", len(topology.capabilities), design=True)
        self.lane = form.switches("lane", len(self.forward), design=True)
        self.filled = form.counts("filled", figures.demand > 0)
        self.scrapping = positions(
            end if topology.levels[end] == "disposal" else "" for _, end, _ in topology.lanes
        )
        for site, row in topology.sites.items():
            level = topology.levels[site]
            form.choice(
                level,
                site,
                self.flow[self.scrapping[site]].ravel() if level == "disposal" else [self.site[row]],
            )

    def delivered(self, order: int, scenario: int) -> Any:
        customer, product = self.topology.orders[order]
        return total(self.flow[self.arriving[customer, product, "distribution"], scenario])

    def chain(self) -> None:
        """Every constraint that holds whichever orders are filled."""
        self._only_contracts_are_used()
        self._sites_keep_within_capacity()
        self._components_match_what_is_built()
        self._arrivals_are_sorted()

    def _only_contracts_are_used(self) -> None:
        """capability ≤ site, lane ≤ capability, and flow ≤ most·lane. A disposal site may be kept closed."""
        form, topology, closed = self.form, self.topology, self.case["Sites"].having("status", "closed")
        for capability, (site, _) in zip(self.capability, topology.capabilities, strict=True):
            form.require("capabilities_need_their_site", capability <= self.site[topology.sites[site]])
        for lane, chosen in zip(self.forward.tolist(), self.lane, strict=True):
            form.require("lanes_need_their_capability", chosen <= self.capability[topology.handler[lane]])
            for flow, most in zip(self.flow[lane], self.most.flow[lane].tolist(), strict=True):
                form.link("flows_need_their_lane", [flow], most, chosen)
        for site, row in topology.sites.items():
            lanes = self.scrapping[site] if closed[row] else []
            for flow, most in zip(self.flow[lanes].flat, self.most.flow[lanes].ravel().tolist(), strict=True):
                form.require("closed_disposal_takes_nothing", flow <= most * self.site[row])

    def _sites_keep_within_capacity(self) -> None:
        """shipped = Σ forward flow, and Σ resource_use·shipped ≤ capacity·site."""
        form, topology, use = self.form, self.topology, self.figures.use
        sending = positions(topology.handler[self.forward].tolist())
        for row in self.working:
            flows, most = self.flow[self.forward[sending[row]]].T, self.most.shipped[row].tolist()
            for scenario, shipped in enumerate(self.shipped[row]):
                form.require("shipments_add_up", shipped == total(flows[scenario]))
                form.require("implied_by_capabilities", shipped <= most[scenario] * self.capability[row])
        for site, own in self.of_site.items():
            for scenario in self.scenarios if topology.levels[site] != "disposal" else ():
                busiest = float(use[own] @ self.most.shipped[own, scenario])
                capacity, extra = self.limit.capacity(site, scenario, busiest)
                if busiest > capacity:
                    used, room = (
                        total(self.shipped[own, scenario], use[own]),
                        capacity * self.site[topology.sites[site]],
                    )
                    form.require("site_within_capacity", used <= room + extra)

    def _components_match_what_is_built(self) -> None:
        """Σ flow in of a component = Σ quantity·(shipped - reworked), and reworked ≤ shipped."""
        form, topology = self.form, self.topology
        for source, level in FORWARD[:2]:
            components = np.flatnonzero(self.case["Items"].having("kind", COMPONENT[HANDLES[level]]))
            for site in (site for site, own in topology.levels.items() if own == level):
                own = self.of_site[site]
                items = [topology.capabilities[row][1] for row in own]
                returning = [self.arriving[site, item, "distribution"] for item in items]
                for row, lanes in zip(own, returning, strict=True):
                    for scenario in self.scenarios if lanes else ():
                        returned = total(self.flow[lanes, scenario])
                        form.require("rework_is_shipped_again", returned <= self.shipped[row, scenario])
                reworked = [lane for lanes in returning for lane in lanes]
                for component in components.tolist():
                    quantity = topology.components[component, [topology.items[item] for item in items]]
                    rates = np.append(quantity, -np.repeat(quantity, [len(lanes) for lanes in returning]))
                    incoming = self.flow[
                        self.arriving[site, self.case["Items"].text["item"][component], source]
                    ]
                    for scenario in self.scenarios:
                        built = total([*self.shipped[own, scenario], *self.flow[reworked, scenario]], rates)
                        form.require("components_match_what_is_built", total(incoming[:, scenario]) == built)

    def _arrivals_are_sorted(self) -> None:
        """At a depot, Σ flow to plants, to disposal and to customers each = their share·Σ flow in."""
        topology, products = self.topology, self.case["Items"].having("kind", "product")
        for depot in (site for site, level in topology.levels.items() if level == "distribution"):
            for item in (item for item, place in topology.items.items() if products[place]):
                arrivals = self.flow[self.arriving[depot, item, "plant"]].T
                for level, share in topology.sorted_shares(item).items():
                    onward = self.flow[self.leaving[depot, item, level]].T
                    for flows, arrived in zip(onward, arrivals, strict=True):
                        due = total(arrived, np.full(len(arrived), share))
                        self.form.require("arrivals_are_sorted", total(flows) == due)

    def orders_are_whole(self) -> None:
        """Σ flow in = demand·filled"""
        for order, scenario in np.argwhere(self.figures.demand > 0).tolist():
            wanted = float(self.figures.demand[order, scenario]) * self.filled[order, scenario]
            self.form.require("orders_are_whole", self.delivered(order, scenario) == wanted)

    def service_is_the_least_share(self) -> None:
        """Σ filled ≥ ⌈service·orders⌉, for each customer and scenario.

        Service can only be k out of a customer's n products. A switch per level keeps the relaxation tight.
        """
        form, wanted = self.form, self.figures.demand > 0
        customers = positions(customer for customer, _ in self.topology.orders).values()
        baskets = [self.filled[own, at][wanted[own, at]] for own in customers for at in self.scenarios]
        sizes = {len(basket) for basket in baskets} - {0} or {1}
        levels = sorted({Fraction(k, n) for n in sizes for k in range(1, n + 1)})
        self.levels, self.reached = list(map(float, levels)), form.switches("service_reached", len(levels))
        for lower, higher in pairwise(self.reached):
            form.require("levels_are_reached_in_order", higher <= lower)
        for basket in baskets:
            needed = np.diff([0, *(math.ceil(level * len(basket)) for level in levels)])
            form.require("service_is_the_least_share", total(basket) >= total(self.reached, needed))
        form.stepped_objective("service", self.levels, self.reached)

    def service_reaches_its_floor(self) -> None:
        """service ≥ min_service"""
        floor = self.limit.min_service()
        if self.form.limits.elastic:
            self.form.require("service_reaches_its_floor", self.form.draft.objectives["service"] >= floor)
            return
        for below, switch in zip([0.0, *self.levels], self.reached, strict=False):
            if below < floor - 1e-6:
                switch.setlb(1)

    def expected_demand_is_covered(self) -> None:
        """Σ expected capacity / resource_use·capability ≥ the expected need, for each level and item."""
        topology, kinds = self.topology, self.case["Items"].text["kind"]
        able = positions((topology.levels[site], item) for site, item in topology.capabilities)
        for level, _ in FORWARD:
            for item, kind, needed in zip(
                topology.items, kinds, self.figures.expected_need.tolist(), strict=True
            ):
                if kind == HANDLES[level] and needed:
                    covered = sum(
                        self.limit.cover(row, self.capability[row], needed) for row in able[level, item]
                    )
                    self.form.require("expected_demand_is_covered", covered >= self.limit.to_cover(needed))

    def objectives(self) -> None:
        """cost = Σ fixed_cost·contract + E[Σ unit_cost·flow], and impact = E[Σ (lane's + site's)·flow]."""
        topology, sites, lanes, capabilities = (
            self.topology,
            self.case["Sites"],
            self.case["Lanes"],
            self.case["Capabilities"],
        )
        listed = topology.capability_row[self.working].max(axis=1)
        fixed = (
            total(self.site, ev(sites["fixed_cost"]) * ~sites.having("level", "disposal"))
            + total(self.capability[self.working], ev(capabilities["fixed_cost"])[listed])
            + total(self.lane, ev(lanes["fixed_cost"])[topology.lane_row.max(axis=1)[self.forward]])
        )
        weight, rows = topology.chance * (topology.lane_row >= 0), topology.capability_row[topology.handler]
        cost = ev(lanes["unit_cost"])[topology.lane_row] * weight
        self.form.objective("cost", fixed + total(self.flow.ravel(), cost.ravel()))
        at_site = np.where(
            topology.is_rework[:, None],
            ev(capabilities["rework_impact"])[rows],
            ev(capabilities["impact"])[rows],
        )
        impact = (ev(lanes["impact"])[topology.lane_row] + at_site) * weight
        self.form.objective("impact", total(self.flow.ravel(), impact.ravel()))

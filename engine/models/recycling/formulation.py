"""The recycling network as a mixed-integer programme."""

from functools import partial
from typing import Any

import numpy as np

from engine.arrays import Floats
from engine.fuzzy.numbers import ev
from engine.fuzzy.rules import Caution
from engine.models.formulation import Formulation, positions, total
from engine.models.model import Tabulate
from engine.models.recycling.network import Network, lane_rates, material_of
from engine.models.recycling.obstacles import why_uncollected, why_unserved
from engine.models.recycling.tables import tabulate
from engine.workbook.case import Case, Table


def formulate(case: Case, caution: Caution, form: Formulation) -> Tabulate:
    network = Network(case, caution)
    flows = _Flows(case, caution, network, form)
    flows.customers()
    plants = flows.sites(case["Plants"], "plant", network.demand, flows.leaving)
    centres = flows.sites(case["Collection"], "centre", network.returns, flows.arriving)
    flows.recycling()

    def of_open_sites(column: str) -> Any:
        return total(plants, ev(case["Plants"][column])) + total(centres, ev(case["Collection"][column]))

    form.objective("cost", of_open_sites("fixed_cost") + total(flows.flow, lane_rates(case, "cost")))
    form.objective("impact", total(flows.flow, lane_rates(case, "impact")))
    form.objective("social", of_open_sites("jobs") - of_open_sites("accidents"))
    return partial(tabulate, case, network)


class _Flows:
    def __init__(self, case: Case, caution: Caution, network: Network, form: Formulation) -> None:
        self.case, self.caution, self.network = case, caution, network
        self.form, self.limits = form, form.limits
        lanes = case["Lanes"]
        self.leaving, self.arriving = positions(lanes.text["from"]), positions(lanes.text["to"])
        self.share = dict(
            zip(case["Materials"].text["material"], case["Materials"].crisp("share"), strict=True)
        )
        self.material = material_of(case)

        self.most = np.zeros(len(lanes))
        for row, customer in enumerate(case["Customers"].text["customer"]):
            self.most[self.arriving[customer]] = network.demand[row]
            self.most[self.leaving[customer]] = network.returns[row]
        for recycler, material in self.material.items():
            self.most[self.arriving[recycler]] = self.share[material] * network.returns.sum()
        plants = set(case["Plants"].text["plant"])
        for site, capacity in network.capacity.items():
            own = self.leaving[site] if site in plants else self.arriving[site]
            self.most[own] = np.minimum(self.most[own], self.limits.firm(capacity))
        self.flow = form.quantities("flow", self.most)

    def customers(self) -> None:
        sheet, limits = self.case["Customers"], self.limits
        sold = self.caution.high(sheet["demand"], "returns")
        for row, customer in enumerate(sheet.text["customer"]):
            demand, returns = float(self.network.demand[row]), float(self.network.returns[row])
            why = partial(why_unserved, customer)
            dropped = limits.less(sheet, "demand", row, demand, f"the demand of {customer}", why)
            self.form.require("demand_is_met", total(self.flow[self.arriving[customer]]) == demand - dropped)
            rate, why = returns and returns / sold[row], partial(why_uncollected, self.case, customer)
            eased = limits.less(sheet, "return_rate", row, rate, f"the return rate of {customer}", why)
            collected = total(self.flow[self.leaving[customer]])
            self.form.require("returns_are_collected", collected == returns - float(sold[row]) * eased)

    def sites(self, sheet: Table, kind: str, needs: Floats, lanes_of: dict[str, list[int]]) -> Any:
        """Open plants or centres, each within its capacity; returns their switches."""
        form, limits, needed = self.form, self.limits, float(needs.sum())
        opened = form.switches(f"{kind}_open", len(sheet), design=True)
        capacity = np.array([self.network.capacity[site] for site in sheet.text[kind]])
        for row, site in enumerate(sheet.text[kind]):
            limits.respect_status(sheet, row, opened[row], site)
            lanes = lanes_of[site]
            extra = limits.more(sheet, "capacity", row, capacity[row], f"The capacity of {site}", needed)
            room = float(min(capacity[row], needed)) * opened[row]
            room += limits.only_if(extra, needed, opened[row])
            form.require(f"{kind}_within_capacity", total(self.flow[lanes]) <= room)
            for lane in lanes:
                form.link("lanes_need_open_sites", [self.flow[lane]], self.most[lane], opened[row])
        if not limits.elastic and needed > 0:
            # Implied, but the solver derives strong cuts from it.
            form.require("enough_sites_are_open", total(opened, np.minimum(capacity, needed)) >= needed)
        available = capacity[~sheet.having("status", "closed")].sum()
        limits.compare(
            f"The {kind}s that may open can handle",
            available,
            "demand" if kind == "plant" else "returns",
            needed,
        )
        return opened

    def recycling(self) -> None:
        ends, sheet = self.case["Lanes"].text["to"], self.case["Recyclers"]
        for centre in self.case["Collection"].text["centre"]:
            taken = self.flow[self.arriving[centre]]
            for material, share in self.share.items():
                onward = [lane for lane in self.leaving[centre] if self.material[ends[lane]] == material]
                recovered = total(taken, np.full(len(taken), share))
                self.form.require("materials_are_recycled", total(self.flow[onward]) == recovered)
        for material, share in self.share.items():
            room = sum(self.network.capacity[name] for name, own in self.material.items() if own == material)
            recovered = share * self.network.returns.sum()
            self.limits.compare(f"The recyclers of {material} can take", room, "returns", recovered)
        for row, (recycler, material) in enumerate(self.material.items()):
            capacity = self.network.capacity[recycler]
            most = self.share[material] * self.network.returns.sum()
            extra = self.limits.more(sheet, "capacity", row, capacity, f"The capacity of {recycler}", most)
            self.form.require(
                "recycler_within_capacity", total(self.flow[self.arriving[recycler]]) <= capacity + extra
            )

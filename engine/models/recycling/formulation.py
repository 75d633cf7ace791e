"""The recycling network as a mixed-integer program."""

from functools import partial
from typing import Any

import numpy as np

from engine.case.case import Case
from engine.fuzzy.defuzzify import Caution
from engine.fuzzy.numbers import ev
from engine.models.common import constraints
from engine.models.common.formulation import Formulation, total
from engine.models.model import Tabulate
from engine.models.recycling.bounds import most_carried
from engine.models.recycling.figures import SITE_SHEETS, Figures, Topology
from engine.models.recycling.infeasibility import note_shortages, why_uncollected, why_unserved
from engine.models.recycling.tables import KIND, tabulate


def formulate(case: Case, caution: Caution, form: Formulation) -> Tabulate:
    loop = RecyclingBuilder(case, caution, form)
    loop.customers_are_served()
    loop.sites_keep_within_capacity()
    loop.enough_sites_are_open()
    loop.materials_are_recycled()
    loop.recyclers_keep_within_capacity()
    loop.objectives()
    note_shortages(case, loop.topology, loop.figures, form.limits)
    return loop.tabulate


class RecyclingBuilder:
    """`flow` has an entry per lane, and `opened` a yes/no per row of Plants and of Collection."""

    def __init__(self, case: Case, caution: Caution, form: Formulation) -> None:
        self.case, self.form = case, form
        self.topology, self.figures = topology, figures = Topology(case), Figures(case, caution)
        self.tabulate = partial(tabulate, case, topology, figures)
        self.most = most_carried(case, topology, figures, form.limits)
        self.flow = form.quantities("flow", self.most)
        self.needed = {"Plants": float(figures.demand.sum()), "Collection": float(figures.returns.sum())}
        self.names = {sheet: case[sheet].text[key] for sheet, key in SITE_SHEETS.items()}
        self.opened = {
            sheet: constraints.site_switches(
                form, f"{SITE_SHEETS[sheet]}_open", case[sheet], self.names[sheet]
            )
            for sheet in self.needed
        }
        for sheet, opened in self.opened.items():
            for site, switch in zip(self.names[sheet], opened, strict=True):
                form.choice(KIND[sheet], site, [switch])
        for recycler in topology.material:
            form.choice("recycler", recycler, self.flow[topology.handled[recycler]])

    def taken(self, site: str) -> Any:
        return total(self.flow[self.topology.arriving[site]])

    def sent(self, site: str) -> Any:
        return total(self.flow[self.topology.leaving[site]])

    def customers_are_served(self) -> None:
        """Σ flow in = demand, and Σ flow out = returns."""
        form, sheet, figures = self.form, self.case["Customers"], self.figures
        for row, customer in enumerate(sheet.text["customer"]):
            demand, returns, sold = (
                float(own[row]) for own in (figures.demand, figures.returns, figures.sold)
            )
            why = partial(why_unserved, customer)
            constraints.demand_is_met(form, self.taken(customer), demand, sheet, row, customer, why)
            why = partial(why_uncollected, self.case, self.topology, customer)
            constraints.returns_are_collected(
                form, self.sent(customer), returns, sold, sheet, row, customer, why
            )

    def sites_keep_within_capacity(self) -> None:
        """Σ flow handled ≤ capacity·open, at each plant and collection centre."""
        form = self.form
        for sheet, opened in self.opened.items():
            sites, capacity = self.names[sheet], self.figures.capacity[sheet]
            rooms = constraints.site_capacity(
                form, self.case[sheet], "capacity", sites, capacity, self.needed[sheet], opened
            )
            for site, room, switch in zip(sites, rooms, opened, strict=True):
                lanes = self.topology.handled[site]
                form.require(f"{SITE_SHEETS[sheet]}_within_capacity", total(self.flow[lanes]) <= room)
                for lane in lanes:
                    form.link("implied_by_open_sites", [self.flow[lane]], self.most[lane], switch)

    def enough_sites_are_open(self) -> None:
        for sheet, opened in self.opened.items():
            constraints.enough_sites_are_open(
                self.form, opened, self.figures.capacity[sheet], self.needed[sheet]
            )

    def materials_are_recycled(self) -> None:
        """Σ flow to the recyclers of a material = its share·Σ flow in, at each collection centre."""
        topology, ends = self.topology, self.case["Lanes"].text["to"]
        for centre in self.names["Collection"]:
            taken = self.flow[topology.arriving[centre]]
            for material, share in topology.share.items():
                onward = [
                    lane for lane in topology.leaving[centre] if topology.material[ends[lane]] == material
                ]
                recovered = total(taken, np.full(len(taken), share))
                self.form.require("materials_are_recycled", total(self.flow[onward]) == recovered)

    def recyclers_keep_within_capacity(self) -> None:
        """Σ flow in ≤ capacity"""
        sheet, capacities = self.case["Recyclers"], self.figures.capacity["Recyclers"]
        for row, (recycler, material) in enumerate(self.topology.material.items()):
            most, subject = (
                self.topology.share[material] * self.needed["Collection"],
                f"The capacity of {recycler}",
            )
            capacity = self.form.limits.ceiling(sheet, "capacity", row, capacities[row], subject, most)
            self.form.require("recycler_within_capacity", self.taken(recycler) <= capacity)

    def objectives(self) -> None:
        """cost = Σ fixed_cost·open + Σ (cost + unit_cost)·flow; impact likewise, with nothing fixed;
        social = Σ (jobs - accidents)·open."""
        case = self.case

        def of_open_sites(column: str) -> Any:
            return sum(total(opened, ev(case[sheet][column])) for sheet, opened in self.opened.items())

        def of_flows(figure: str) -> Any:
            handling = np.concatenate([ev(case[sheet][f"unit_{figure}"]) for sheet in SITE_SHEETS])
            return total(self.flow, ev(case["Lanes"][figure]) + handling[self.topology.handler])

        self.form.objective("cost", of_open_sites("fixed_cost") + of_flows("cost"))
        self.form.objective("impact", of_flows("impact"))
        self.form.objective("social", of_open_sites("jobs") - of_open_sites("accidents"))

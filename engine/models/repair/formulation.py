"""The repair network as a mixed-integer program."""

from functools import partial
from typing import Any

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Floats
from engine.fuzzy.defuzzify import Caution
from engine.fuzzy.numbers import ev
from engine.models.common import constraints
from engine.models.common.formulation import Formulation, positions, total
from engine.models.common.summaries import period_name
from engine.models.model import Tabulate
from engine.models.repair.bounds import Bounds
from engine.models.repair.figures import HOURS, MATERIAL, Figures, Topology, leg_costs
from engine.models.repair.infeasibility import note_shortage, repair_excused, why_uncollected, why_unserved
from engine.models.repair.sheets import FACTORY
from engine.models.repair.tables import tabulate


def formulate(case: Case, caution: Caution, form: Formulation) -> Tabulate:
    loop = RepairBuilder(case, caution, form)
    loop.chain()
    loop.customers_are_served()
    loop.enough_centres_are_open()
    loop.objectives()
    note_shortage(case, loop.figures, form.limits)
    return loop.tabulate


class RepairBuilder:
    """`flow` has a row per leg, and `made` one per product; both have a column per period.

    `built` is a yes/no per row of Distribution, `open` one per centre, and `machines` a count per site.
    """

    def __init__(self, case: Case, caution: Caution, form: Formulation) -> None:
        self.case, self.form = case, form
        self.topology = topology = Topology(case)
        self.figures = Figures(case, caution, topology)
        self.most = Bounds(case, topology, self.figures, form.limits)
        self.tabulate = partial(tabulate, case, topology, self.figures)
        goods, sizes = topology.product.tolist(), case["Distribution"]
        self.leaving = positions(zip((leg[0] for leg in topology.legs), goods, strict=True))
        self.arriving = positions(zip((leg[1] for leg in topology.legs), goods, strict=True))
        self.slots = list(np.ndindex(len(topology.products), len(topology.periods)))
        self.depots = positions(sizes.text["centre"])
        self.sized = [f"{centre} ({size})" for centre, size in sizes.keys]
        self.centres = {
            kind: case[kind.title()].text["centre"] for kind in ("collection", "repair", "recycling")
        }

        self.flow = form.quantities("flow", self.most.carried)
        self.made = form.quantities("made", self.most.taken["factory"])
        self.built = constraints.site_switches(form, "size_built", sizes, self.sized)
        self.open = dict(zip(self.depots, form.switches("distribution_open", len(self.depots)), strict=True))
        for kind, centres in self.centres.items():
            opened = constraints.site_switches(form, f"{kind}_open", case[kind.title()], centres)
            self.open.update(zip(centres, opened, strict=True))
        self.machines: dict[str, Any] = {}
        for kind in HOURS:
            sites = self.centres.get(kind, [FACTORY])
            counts = form.counts(f"{kind}_machines", np.full(len(sites), self.most.machines[kind]))
            self.machines.update(zip(sites, counts, strict=True))

        for centre, switch in self.open.items():
            form.choice(f"{topology.kinds[centre]} centre", centre, [switch])
        for (start, _, mode), flows in zip(topology.legs, self.flow, strict=True):
            form.choice("transport mode", mode, flows)
            if topology.kinds[start] == "supplier":
                form.choice("supplier", start, flows)

    def sent(self, site: str, product: int, period: int) -> Any:
        return total(self.flow[self.leaving[site, product], period])

    def taken(self, site: str, product: int, period: int) -> Any:
        return total(self.flow[self.arriving[site, product], period])

    def _weighted(self, legs_of: dict[Any, list[int]], site: str, per_unit: Floats) -> list[Any]:
        """Σ per_unit·flow over a site's legs of every product, for each period."""
        legs = [leg for product in range(len(per_unit)) for leg in legs_of[site, product]]
        return [total(flows, per_unit[self.topology.product[legs]]) for flows in self.flow[legs].T]

    def chain(self) -> None:
        """Every constraint that holds however much of the demand and the returns is served."""
        self._suppliers_keep_within_capacity()
        self._goods_move_on()
        self._depots_keep_within_volume()
        self._closed_centres_handle_nothing()
        self._the_repairable_is_repaired()
        self._machines_suffice()
        self._material_is_sold()

    def _suppliers_keep_within_capacity(self) -> None:
        """sent ≤ capacity, for each product and period."""
        for (supplier, name), capacity in zip(
            self.case["Suppliers"].keys, self.figures.supplier_capacity, strict=True
        ):
            product = self.topology.products[name]
            for period in np.flatnonzero(capacity < self.figures.sold[product]).tolist():
                self.form.require(
                    "supplier_within_capacity", self.sent(supplier, product, period) <= float(capacity)
                )

    def _goods_move_on(self) -> None:
        """made + bought = sent at the factory, and taken = sent at every centre but those that recycle."""
        for slot in self.slots:
            supplied = self.made[slot] + self.taken(FACTORY, *slot)
            self.form.require("factory_ships_all", supplied == self.sent(FACTORY, *slot))
        for centre in self.open:
            if (kind := self.topology.kinds[centre]) != "recycling":
                for slot in self.slots:
                    self.form.require(
                        f"{kind}_passes_all_on", self.taken(centre, *slot) == self.sent(centre, *slot)
                    )

    def _depots_keep_within_volume(self) -> None:
        """Σ built = open, and Σ volume·sent ≤ Σ volume·built in each period."""
        form, sheet = self.form, self.case["Distribution"]
        rooms = constraints.site_capacity(
            form, sheet, "volume", self.sized, sheet.crisp("volume"), self.figures.peak_volume, self.built
        )
        for centre, rows in self.depots.items():
            form.require("one_size_per_centre", total(self.built[rows]) == self.open[centre])
            for volume in self._weighted(self.leaving, centre, self.case["Products"].crisp("volume")):
                form.require("depot_within_volume", volume <= sum(rooms[row] for row in rows))

    def _closed_centres_handle_nothing(self) -> None:
        """taken ≤ most·open; and the same for all the modes between one customer and one centre."""
        form, topology = self.form, self.topology
        for kind, centres in self.centres.items():
            for centre in centres:
                for slot in self.slots:
                    room = float(self.most.taken[kind][slot]) * self.open[centre]
                    form.require("closed_centres_take_nothing", self.taken(centre, *slot) <= room)
        pairs = zip(topology.legs, topology.product.tolist(), strict=True)
        for (start, end, _), legs in positions((*leg[:2], product) for leg, product in pairs).items():
            if start in topology.customers or end in topology.customers:
                is_open = self.open[start if end in topology.customers else end]
                for flows, most in zip(self.flow[legs].T, self.most.carried[legs[0]], strict=True):
                    form.link("closed_centres_serve_no_one", flows, most, is_open)

    def _the_repairable_is_repaired(self) -> None:
        """least share·taken ≤ sent to repair ≤ most share·taken; the first only under `must_repair`."""
        form, topology, figures = self.form, self.topology, self.figures
        must_repair = self.case.word("must_repair") == "yes"
        excused = repair_excused(self.case, topology, figures, form.limits) if must_repair else 0
        for centre in self.centres["collection"]:
            for product, period in self.slots:
                onward = self.leaving[centre, product]
                legs = [leg for leg in onward if topology.kinds[topology.legs[leg][1]] == "repair"]
                taken, repaired = self.taken(centre, product, period), total(self.flow[legs, period])
                least, most = (float(shares[product]) for shares in figures.repairable)
                form.require("only_the_repairable_is_repaired", repaired <= most * taken)
                if must_repair:
                    spared = float(figures.returned[product, period]) * excused
                    form.require("the_repairable_is_repaired", repaired >= least * taken - spared)

    def _machines_suffice(self) -> None:
        """Σ hours·units ≤ machine_hours·machines, at each site and in each period."""
        for site, machines in self.machines.items():
            kind = self.topology.kinds[site]
            hours = self.figures.unit_hours[kind]
            if site == FACTORY:
                work = [total(made, hours) for made in self.made.T]
            else:
                work = self._weighted(self.arriving, site, hours)
                most = float(self.most.machines[kind])
                self.form.require("implied_by_open_centres", machines <= most * self.open[site])
            for worked in work:
                self.form.require(f"{kind}_has_machines", worked <= self.most.machine_hours[kind] * machines)

    def _material_is_sold(self) -> None:
        """material sent = Σ material_yield·taken, at each recycling centre."""
        yields = self.case["Products"].crisp("material_yield")
        for centre in self.centres["recycling"]:
            for period, recovered in enumerate(self._weighted(self.arriving, centre, yields)):
                self.form.require("material_is_sold", self.sent(centre, MATERIAL, period) == recovered)

    def customers_are_served(self) -> None:
        """taken = demand, and sent = returns."""
        form, topology, figures, sheet = self.form, self.topology, self.figures, self.case["Demand"]
        for row, (customer, product, period) in enumerate(sheet.keys):
            slot = topology.products[product], topology.periods[period]
            place, whose = (
                (topology.customers[customer], *slot),
                f"{customer} for {product} in {period_name(period)}",
            )
            demand, returns, sold = (
                float(own[place]) for own in (figures.demand, figures.returns, figures.sold_before)
            )
            why = partial(why_unserved, topology, customer, slot[0])
            constraints.demand_is_met(form, self.taken(customer, *slot), demand, sheet, row, whose, why)
            if returns:
                why, sent = partial(why_uncollected, topology, customer, slot[0]), self.sent(customer, *slot)
                constraints.returns_are_collected(form, sent, returns, sold, sheet, row, whose, why)

    def enough_centres_are_open(self) -> None:
        """Implied: Σ volume·built ≥ the peak's volume, and Σ open ≥ 1 for collection if anything returns."""
        form, volume = self.form, self.case["Distribution"].crisp("volume")
        constraints.enough_sites_are_open(form, self.built, volume, self.figures.peak_volume)
        collecting = [self.open[centre] for centre in self.centres["collection"]]
        constraints.enough_sites_are_open(
            form, collecting, np.ones(len(collecting)), float(self.figures.returned.any())
        )

    def objectives(self) -> None:
        """cost = centres + machines + Σ rate·made + Σ rate·flow, and co2 = Σ co2·flow."""
        case, products = self.case, self.case["Products"]
        invested = total(self.built, ev(case["Distribution"]["fixed_cost"]))
        invested += total([self.machines[FACTORY]], ev(case.settings["factory_machine_cost"]))
        for kind, centres in self.centres.items():
            sheet = case[kind.title()]
            invested += total(map(self.open.get, centres), ev(sheet["fixed_cost"]))
            if kind in HOURS:
                invested += total(map(self.machines.get, centres), ev(sheet["machine_cost"]))

        def every_period(variables: Any, rates: Floats) -> Any:
            return total(variables.ravel(), np.repeat(rates, len(self.topology.periods)))

        making = ev(products["production_cost"]) + ev(products["defect_rate"]) * ev(
            products["defect_penalty"]
        )
        moving = every_period(self.flow, leg_costs(case, self.topology))
        self.form.objective("cost", invested + every_period(self.made, making) + moving)
        self.form.objective("co2", every_period(self.flow, ev(case["Lanes"]["co2"])[self.topology.lane]))

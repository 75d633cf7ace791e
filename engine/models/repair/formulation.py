"""The repair network as a mixed-integer programme."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from engine.arrays import Floats
from engine.fuzzy.numbers import ev
from engine.fuzzy.rules import Caution
from engine.models.formulation import Formulation, positions, total
from engine.models.model import Tabulate
from engine.models.repair.network import MATERIAL, Network
from engine.models.repair.obstacles import why_uncollected, why_unrepaired, why_unserved
from engine.models.repair.sheets import FACTORY
from engine.models.repair.tables import tabulate
from engine.models.telling import period_name
from engine.workbook.case import Case


def formulate(case: Case, caution: Caution, form: Formulation) -> Tabulate:
    loop = _Loop(case, caution, form)
    loop.supply()
    loop.distribution()
    loop.customers()
    loop.collection()
    loop.workshops("Repair")
    loop.workshops("Recycling")
    loop.objectives()
    return partial(tabulate, case, caution, loop.network)


class _Loop:
    """`flow` has a row per leg and a column per period. Bounds have a row per product."""

    def __init__(self, case: Case, caution: Caution, form: Formulation) -> None:
        self.case, self.caution, self.form, self.limits = case, caution, form, form.limits
        self.network = network = Network(case, caution)
        products, goods = case["Products"], network.product.tolist()
        self.leaving = positions(zip((leg[0] for leg in network.legs), goods, strict=True))
        self.arriving = positions(zip((leg[1] for leg in network.legs), goods, strict=True))
        self.slots = list(np.ndindex(len(products), len(network.periods)))
        self.repairable = caution.band(products["repairable_share"], "repair_share")
        self.must_repair = case.word("must_repair") == "yes"

        self.sold, self.returned = network.demand.sum(axis=0), network.returns.sum(axis=0)
        surely_repaired = self.limits.firm(self.repairable[0] * self.must_repair, 0.0)
        self.most_taken = {
            "repair": np.minimum(self.returned * self.repairable[1][:, None], self.sold),
            "recycling": self.returned * (1 - surely_repaired[:, None]),
        }
        self.most = np.array([self._most_carried(leg) for leg in range(len(goods))]).reshape(
            -1, len(network.periods)
        )
        self.flow = form.quantities("flow", self.most)
        self.made = form.quantities("made", self.sold)
        self.open: dict[str, Any] = {}
        self.investments: list[Any] = []

    def _most_carried(self, leg: int) -> Floats:
        network = self.network
        (start, end, _), product = network.legs[leg], network.product[leg]
        if product == MATERIAL:
            return np.asarray(self.case["Products"].crisp("material_yield") @ self.most_taken["recycling"])
        if end in network.customers:
            return np.asarray(network.demand[network.customers[end], product])
        if start in network.customers:
            return np.asarray(network.returns[network.customers[start], product])
        return np.asarray(self.most_taken.get(network.kinds[end], self.sold)[product])

    def _sent(self, site: str, product: int, period: int) -> Any:
        return total(self.flow[self.leaving[site, product], period])

    def _taken(self, site: str, product: int, period: int) -> Any:
        return total(self.flow[self.arriving[site, product], period])

    def supply(self) -> None:
        sheet = self.case["Suppliers"]
        capacity = self.caution.low(sheet["capacity"], "capacity")
        for row, (supplier, product) in enumerate(sheet.keys):
            for period in self.network.periods.values():
                sent = self._sent(supplier, self.network.products[product], period)
                self.form.require("supplier_within_capacity", sent <= float(capacity[row]))
        for slot in self.slots:
            self.form.require(
                "factory_ships_all",
                self.made[slot] + self._taken(FACTORY, *slot) == self._sent(FACTORY, *slot),
            )
        hours, machine = self._hours("production_hours", "factory")
        machines = self.form.counts("factory_machines", [np.ceil((hours @ self.sold).max() / machine)])
        for made in self.made.T:
            self.form.require("factory_has_machines", total(made, hours) <= machine * machines[0])
        self.investments.append(total(machines, ev(self.case.settings["factory_machine_cost"])))

    def distribution(self) -> None:
        form, limits, sheet = self.form, self.limits, self.case["Distribution"]
        volume = self.case["Products"].crisp("volume")
        busiest = float((volume @ self.sold).max())
        built = form.switches("size_built", len(sheet), design=True)
        centres = positions(sheet.text["centre"])
        opened = form.switches("distribution_open", len(centres))
        usable = np.minimum(sheet.crisp("volume"), busiest)
        for (centre, rows), is_open in zip(centres.items(), opened, strict=True):
            self.open[centre] = is_open
            form.require("one_size_per_centre", total(built[rows]) == is_open)
            room = total(built[rows], usable[rows])
            for row in rows:
                name = f"{centre} ({sheet.text['size'][row]})"
                limits.respect_status(sheet, row, built[row], name)
                extra = limits.more(
                    sheet, "volume", row, sheet.crisp("volume")[row], f"The volume of {name}", busiest
                )
                room += limits.only_if(extra, busiest, built[row])
            for slot in self.slots:
                form.require("depots_pass_all_on", self._taken(centre, *slot) == self._sent(centre, *slot))
            legs = [leg for product in range(len(volume)) for leg in self.leaving[centre, product]]
            for flows in self.flow[legs].T:
                form.require("depot_within_volume", total(flows, volume[self.network.product[legs]]) <= room)
        if not limits.elastic:
            # Implied, but the solver derives strong cuts from it.
            form.require("enough_volume_is_built", total(built, usable) >= busiest)
        allowed = sheet.crisp("volume") * ~sheet.having("status", "closed")
        largest = sum(allowed[rows].max() for rows in centres.values())
        limits.compare("The distribution centres can ship a volume of", largest, "a peak", busiest)
        self.investments.append(total(built, ev(sheet["fixed_cost"])))

    def customers(self) -> None:
        form, limits, network, sheet = self.form, self.limits, self.network, self.case["Demand"]
        for customer, position in network.customers.items():
            for slot in self.slots:
                place = (position, *slot)
                if (row := network.demand_row[place]) < 0:
                    continue
                demand, returns = float(network.demand[place]), float(network.returns[place])
                _, product, period = sheet.keys[row]
                what = f"{customer} for {product} in {period_name(period)}"
                why = partial(why_unserved, network, customer, slot[0])
                dropped = limits.less(sheet, "demand", row, demand, f"the demand of {what}", why)
                form.require("demand_is_met", self._taken(customer, *slot) == demand - dropped)
                if returns:
                    sold = float(network.sold_before[place])
                    why = partial(why_uncollected, network, customer, slot[0])
                    subject = f"the return rate of {what}"
                    eased = limits.less(sheet, "return_rate", row, returns / sold, subject, why)
                    form.require(
                        "returns_are_collected", self._sent(customer, *slot) == returns - sold * eased
                    )

    def collection(self) -> None:
        form, network, sheet = self.form, self.network, self.case["Collection"]
        # Dearer than freeing a site, so that a closed repair centre is named before the rule.
        why = partial(why_unrepaired, network, self.repairable[0])
        excused = (
            self.limits.instead(self.case.settings, "must_repair", 0, "no", why, 1.5)
            if self.must_repair
            else 0
        )
        for centre in self._centres("Collection"):
            for product, period in self.slots:
                taken = self._taken(centre, product, period)
                form.require("collected_goods_move_on", taken == self._sent(centre, product, period))
                legs = [
                    leg
                    for leg in self.leaving[centre, product]
                    if network.kinds[network.legs[leg][1]] == "repair"
                ]
                repaired = total(self.flow[legs, period])
                least, most = (float(shares[product]) for shares in self.repairable)
                form.require("only_the_repairable_is_repaired", repaired <= most * taken)
                if self.must_repair:
                    spared = float(self.returned[product, period]) * excused
                    form.require("the_repairable_is_repaired", repaired >= least * taken - spared)
        if not self.limits.elastic and self.returned.any():
            form.require(
                "some_centre_collects", total(self.open[centre] for centre in sheet.text["centre"]) >= 1
            )
        self._only_open_centres_serve()

    def _only_open_centres_serve(self) -> None:
        """One link for all the modes between a customer and a distribution or collection centre."""
        form, network = self.form, self.network
        served = positions(
            (*leg[:2], product) for leg, product in zip(network.legs, network.product.tolist(), strict=True)
        )
        for (start, end, _), legs in served.items():
            if start in network.customers or end in network.customers:
                is_open = self.open[start if end in network.customers else end]
                for flows, most in zip(self.flow[legs].T, self.most[legs[0]], strict=True):
                    form.link("closed_centres_serve_no_one", flows, most, is_open)
        for centre in self.case["Collection"].text["centre"]:
            self._only_if_open(centre, self.returned)

    def workshops(self, sheet_name: str) -> None:
        form, sheet, kind = self.form, self.case[sheet_name], sheet_name.lower()
        hours, machine = self._hours(f"{kind}_hours", kind)
        most_machines = float(np.ceil((hours @ self.most_taken[kind]).max() / machine))
        machines = form.counts(f"{kind}_machines", np.full(len(sheet), most_machines))
        material_yield = self.case["Products"].crisp("material_yield")
        for row, centre in enumerate(self._centres(sheet_name)):
            self._only_if_open(centre, self.most_taken[kind])
            form.require("machines_stand_in_open_centres", machines[row] <= most_machines * self.open[centre])
            legs = [leg for product in range(len(hours)) for leg in self.arriving[centre, product]]
            goods = self.network.product[legs]
            for period, flows in enumerate(self.flow[legs].T):
                form.require(f"{kind}_has_machines", total(flows, hours[goods]) <= machine * machines[row])
                if kind == "recycling":
                    recovered = total(flows, material_yield[goods])
                    form.require("material_is_sold", self._sent(centre, MATERIAL, period) == recovered)
            if kind == "repair":
                for slot in self.slots:
                    form.require(
                        "repaired_goods_move_on", self._taken(centre, *slot) == self._sent(centre, *slot)
                    )
        self.investments.append(total(machines, ev(sheet["machine_cost"])))

    def objectives(self) -> None:
        case, network = self.case, self.network
        products, suppliers, buyers = case["Products"], case["Suppliers"], case["Buyers"]
        names, penalty = products.text["product"], ev(products["defect_penalty"])
        buying, defects = ev(suppliers["price"]), ev(suppliers["defect_rate"])
        processing, selling = ev(case["Processing"]["unit_cost"]), ev(buyers["price"])
        rate = ev(case["Lanes"]["cost"])[network.lane]
        for leg, ((start, end, _), product) in enumerate(zip(network.legs, network.product, strict=True)):
            if network.kinds[start] == "supplier":
                row = suppliers.find(start, names[product])
                rate[leg] += buying[row] + defects[row] * penalty[product]
            elif network.kinds[end] in ("repair", "recycling"):
                rate[leg] += processing[case["Processing"].find(end, names[product])]
            elif product == MATERIAL:
                rate[leg] -= selling[buyers.find(end)]

        def every_period(variables: Any, rates: Floats) -> Any:
            return total(variables.ravel(), np.repeat(rates, len(network.periods)))

        making = ev(products["production_cost"]) + ev(products["defect_rate"]) * penalty
        self.form.objective(
            "cost", sum(self.investments) + every_period(self.made, making) + every_period(self.flow, rate)
        )
        self.form.objective("co2", every_period(self.flow, ev(case["Lanes"]["co2"])[network.lane]))

    def _hours(self, column: str, place: str) -> tuple[Floats, float]:
        """Hours per unit of each product, and of one machine."""
        machine = self.caution.low(self.case.settings[f"{place}_machine_hours"][0], "capacity")
        return self.caution.high(self.case["Products"][column], "capacity"), float(machine)

    def _centres(self, sheet_name: str) -> Sequence[str]:
        sheet = self.case[sheet_name]
        opened = self.form.switches(f"{sheet_name.lower()}_open", len(sheet), design=True)
        for row, centre in enumerate(sheet.text["centre"]):
            self.open[centre] = opened[row]
            self.limits.respect_status(sheet, row, opened[row], centre)
        self.investments.append(total(opened, ev(sheet["fixed_cost"])))
        return sheet.text["centre"]

    def _only_if_open(self, centre: str, most: Floats) -> None:
        for slot in self.slots:
            self.form.require(
                "closed_centres_take_nothing",
                self._taken(centre, *slot) <= float(most[slot]) * self.open[centre],
            )

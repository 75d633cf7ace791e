"""Perishable inventory and transport as a mixed-integer programme."""

from functools import partial
from typing import Any

import numpy as np

from engine.arrays import Floats
from engine.fuzzy.numbers import ev
from engine.fuzzy.rules import Caution
from engine.models.formulation import Formulation, total
from engine.models.model import Tabulate
from engine.models.perishable.figures import find_trips, period_cost
from engine.models.perishable.obstacles import note_shortage
from engine.models.perishable.tables import tabulate
from engine.models.tabulating import share_of
from engine.workbook.case import Case, Table


def formulate(case: Case, caution: Caution, form: Formulation) -> Tabulate:
    season = _Season(case, caution, form)
    season.transport()
    season.inventory()
    season.objectives()
    return partial(tabulate, case, season.trips)


class _Season:
    """Variables have a row per period and, where they have columns, one per trip."""

    def __init__(self, case: Case, caution: Caution, form: Formulation) -> None:
        self.case, self.form, self.limits = case, form, form.limits
        self.trips = trips = find_trips(case)
        self.periods = periods = len(case["Demand"])
        settings, vehicles = case.settings, case["Vehicles"]
        self.transit_decay = case["Transport"]["transit_decay"][trips.transport]
        self.transit_band = caution.band(self.transit_decay, "decay")
        self.storage_band = caution.band(settings["storage_decay"][0], "decay")
        self.waiting_band = caution.band(settings["backorder_share"][0], "backorder")
        self.demand_band = caution.band(case["Demand"]["demand"], "demand")
        self.cover = caution.high(case["Demand"]["demand"], "cover")
        self.opening = case.number("initial_stock")

        # The most that can be wanted, shipped and held in each period.
        self.most_wanted = self.demand_band[1].copy()
        self.most_wanted[0] += max(-self.opening, 0)
        for period in range(1, periods):
            self.most_wanted[period] += self.waiting_band[1] * self.most_wanted[period - 1]
        useful = self._most_worth_shipping()
        self.load = np.minimum(vehicles.crisp("capacity"), useful)
        self.fleet = vehicles.crisp("fleet")
        arriving = self.load * (1 - self.transit_band[0].max(initial=0))
        enough = np.ceil(
            share_of(np.full(len(vehicles), case.number("min_cover") * self.cover.max()), arriving)
        )
        self.most_vehicles = self.limits.firm(self.fleet, np.maximum(self.fleet, enough))
        self.most_shipped = min(
            useful, float((self.load * self.most_vehicles)[np.unique(trips.vehicle)].sum())
        )
        self.most_held = np.full(periods, self.most_shipped)
        self.most_held[0] += max(self.opening, 0)
        for period in range(1, periods):
            self.most_held[period] += max(self.most_held[period - 1] - self.demand_band[0][period - 1], 0)
        self.most_stock = np.maximum(self.most_held - self.demand_band[0], 0)

        per_trip = np.ones((periods, 1)) * self.most_vehicles[trips.vehicle]
        self.vehicles = form.counts("vehicles", per_trip)
        self.shipped = form.quantities(
            "shipped", np.minimum(per_trip * self.load[trips.vehicle], self.most_shipped)
        )
        self.ordered = form.switches("ordered", periods, design=True)
        self.most_workers = np.ceil(self.most_shipped / case.number("units_per_worker")) + 1
        self.workers = form.counts("workers", np.full(periods, self.most_workers))
        self.sales = form.quantities("sales", np.minimum(self.most_wanted, self.most_held))
        self.stock = form.quantities("stock", self.most_stock)
        self.short = form.quantities("short", self.most_wanted)

    def _most_worth_shipping(self) -> float:
        """Cutting any period's shipment down to this harms no objective.

        It covers all demand to the end after decay, keeps the first workforce busy, and still makes enough
        waste to reach the cheapest disposal tier.
        """
        case = self.case
        last_break = case["DisposalTiers"].crisp("from_quantity").max()
        transit, storage = ev(self.transit_decay), float(ev(case.settings["storage_decay"][0]))
        needed = self.most_wanted.sum() + case.number("min_cover") * self.cover.max()
        needed += last_break / storage if storage else 0
        surviving = (1 - self.storage_band[1]) ** self.periods * (1 - self.transit_band[1].max(initial=0))
        return float(
            max(
                needed / surviving if surviving > 0 else np.inf,
                last_break / transit[transit > 0].min(initial=np.inf),
                case.number("initial_workers") * case.number("units_per_worker"),
            )
        )

    def transport(self) -> None:
        form, sheet, per_worker = self.form, self.case["Vehicles"], self.case.number("units_per_worker")
        for shipped, vehicles, ordered, workers in zip(
            self.shipped, self.vehicles, self.ordered, self.workers, strict=True
        ):
            for trip, row in enumerate(self.trips.vehicle):
                form.require("load_fits_vehicles", shipped[trip] <= float(self.load[row]) * vehicles[trip])
            for row in np.unique(self.trips.vehicle):
                own, fleet, most = self.trips.vehicle == row, float(self.fleet[row]), self.most_vehicles[row]
                extra = self.limits.more(
                    sheet, "fleet", row, fleet, f"The fleet of {sheet.text['vehicle'][row]}", most
                )
                form.require("vehicles_within_fleet", total(vehicles[own]) <= fleet + extra)
            form.require("shipping_needs_an_order", total(shipped) <= self.most_shipped * ordered)
            form.require("workers_suffice", total(shipped) <= per_worker * workers)
            form.require("no_idle_workers", total(shipped) >= per_worker * (workers - 1))

    def inventory(self) -> None:
        form, min_cover = self.form, self.case.number("min_cover")
        demand = form.quantities("demand", self.demand_band[1], self.demand_band[0])
        lost = form.quantities("lost", np.full(self.periods, self.most_shipped))
        spoiled = form.quantities("spoiled", np.append(0, self.most_stock[:-1]))
        backlog = max(-self.opening, 0)
        waiting = form.quantities(
            "waiting",
            np.append(backlog, self.most_wanted[:-1]),
            np.append(backlog, np.zeros(self.periods - 1)),
        )
        stocked = form.switches("stocked", self.periods)
        eased = self.limits.less(
            self.case.settings, "min_cover", 0, min_cover, "The required cover of demand"
        )
        if self.limits.elastic:
            note_shortage(self.case, self.trips, self.transit_band[0], self.cover, self.limits)

        for period, shipped in enumerate(self.shipped):
            # Only the sum of the trips' losses matters, so one variable stands for them all.
            self._within(
                "transit_loss", lost[period], *(total(shipped, share) for share in self.transit_band)
            )
            last_stock = self.stock[period - 1] if period else max(self.opening, 0)
            if period:
                self._within(
                    "storage_loss",
                    spoiled[period],
                    *(float(share) * last_stock for share in self.storage_band),
                )
                last_short = self.short[period - 1]
                self._within(
                    "backorders", waiting[period], *(float(share) * last_short for share in self.waiting_band)
                )
            on_hand = last_stock - spoiled[period] + total(shipped) - lost[period]
            sales, stock, short = self.sales[period], self.stock[period], self.short[period]
            form.require("goods_are_sold_or_stocked", on_hand == sales + stock)
            # Lot sizing's classic cut: what arrives without being stocked must be wanted now, and ordered.
            wanted = float(self.most_wanted[period]) * self.ordered[period]
            form.require("implied_by_ordering", total(shipped) - lost[period] <= wanted + stock)
            form.require("demand_is_sold_or_short", demand[period] + waiting[period] == sales + short)
            form.require(
                "no_stock_beside_shortage", stock <= float(self.most_stock[period]) * stocked[period]
            )
            form.require(
                "no_stock_beside_shortage", short <= float(self.most_wanted[period]) * (1 - stocked[period])
            )
            if min_cover > 0:
                form.require(
                    "demand_is_covered", sales + stock >= (min_cover - eased) * float(self.cover[period])
                )

    def objectives(self) -> None:
        case, form, trips = self.case, self.form, self.trips
        setting = {name: float(ev(corners[0])) for name, corners in case.settings.numbers.items()}
        transit, storage = ev(self.transit_decay), setting["storage_decay"]
        waste = [
            total(shipped, transit) + storage * stock
            for shipped, stock in zip(self.shipped, self.stock, strict=True)
        ]
        most_waste = transit.max(initial=0) * self.most_shipped + storage * self.most_stock
        revenue = self._tariff(
            "sales", case["PriceTiers"], "price", self.sales, np.minimum(self.most_wanted, self.most_held)
        )
        disposal = self._tariff("waste", case["DisposalTiers"], "cost", waste, most_waste)

        def driving(column: str) -> Any:
            per_trip = (
                ev(case["Transport"][column])[trips.transport] * case["Routes"].crisp("distance")[trips.route]
            )
            return total(self.vehicles.ravel(), np.tile(per_trip, self.periods))

        waits = setting["backorder_share"]
        shortage_cost = (1 - waits) * setting["lost_sale_cost"] + waits * setting["backorder_cost"]
        form.objective(
            "profit",
            revenue
            - total(self.ordered, ev(period_cost(case, "order_cost")))
            - total(self.shipped.ravel(), np.repeat(ev(period_cost(case, "unit_cost")), len(trips.keys)))
            - total(self.stock, ev(period_cost(case, "holding_cost")))
            - shortage_cost * total(self.short)
            - driving("cost_per_km")
            - disposal,
        )
        form.objective("emissions", driving("emission_per_km") + setting["disposal_emission"] * sum(waste))

        change = self._change("workers", setting["initial_workers"], self.workers, self.most_workers)
        sheet = case["Vehicles"]
        for row, (crew, initial) in enumerate(
            zip(sheet.crisp("crew"), sheet.crisp("initial_count"), strict=True)
        ):
            counts = [total(vehicles[trips.vehicle == row]) for vehicles in self.vehicles]
            change += float(crew) * self._change(
                f"vehicles_{row}", float(initial), counts, self.most_vehicles[row]
            )
        form.objective("workforce_change", change)

    def _within(self, name: str, amount: Any, lower: Any, upper: Any) -> None:
        self.form.require(f"{name}_at_least", amount >= lower)
        self.form.require(f"{name}_at_most", amount <= upper)

    def _change(self, name: str, initial: float, counts: Any, most: float) -> Any:
        """The sum of absolute changes in a count, from its initial value on."""
        change = self.form.quantities(f"change_in_{name}", np.full(self.periods, max(most, initial)))
        for step, before, after in zip(change, [initial, *counts[:-1]], counts, strict=True):
            self.form.require("rises_are_counted", step >= after - before)
            self.form.require("falls_are_counted", step >= before - after)
        return total(change)

    def _tariff(self, name: str, tiers: Table, column: str, amounts: Any, most: Floats) -> Any:
        """The money of an all-units tariff. A break belongs to both its tiers, so the better rate wins."""
        order = np.argsort(tiers.crisp("from_quantity"))
        starts, rates = tiers.crisp("from_quantity")[order], ev(tiers[column])[order]
        ends = np.minimum(np.append(starts[1:], np.inf), most[:, None])
        parts = self.form.quantities(f"{name}_in_tier", ends)
        chosen = self.form.counts(f"{name}_tier", starts <= ends * (1 + 1e-9))
        for period, amount in enumerate(amounts):
            self.form.require(f"{name}_is_charged", total(parts[period]) == amount)
            self.form.require(f"{name}_has_one_tier", total(chosen[period]) == 1)
            for part, tier, start, end in zip(
                parts[period], chosen[period], starts, ends[period], strict=True
            ):
                self.form.require(f"{name}_below_next_break", part <= float(end) * tier)
                if start > 0:
                    self.form.require(f"{name}_reaches_its_break", part >= float(start) * tier)
        return total(parts.ravel(), np.tile(rates, self.periods))

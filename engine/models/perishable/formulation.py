"""Perishable inventory and transport as a mixed-integer program."""

from functools import partial
from typing import Any

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Floats
from engine.fuzzy.defuzzify import Caution
from engine.models.common.constraints import Tariff
from engine.models.common.formulation import Formulation, total
from engine.models.model import Tabulate
from engine.models.perishable.bounds import Bounds
from engine.models.perishable.figures import Figures, find_trips, period_cost
from engine.models.perishable.infeasibility import PerishableLimits
from engine.models.perishable.tables import tabulate

# Where a smaller share of buyers waits, the bounds are tight already and more rows only slow the search.
MANY_WAIT = 0.1


def formulate(case: Case, caution: Caution, form: Formulation) -> Tabulate:
    season = PerishableBuilder(case, caution, form)
    season.loads_fit_the_fleet()
    season.workers_match_the_shipments()
    season.goods_spoil_and_buyers_wait()
    season.goods_are_sold_or_stocked()
    season.demand_is_covered()
    season.service_reaches_its_floor()
    season.arrivals_are_wanted_or_stocked()
    if season.figures.waiting_band[1] > MANY_WAIT:
        season.only_waiting_buyers_raise_sales()
    season.objectives()
    season.limit.note_shortages(season.trips)
    return partial(tabulate, case, season.trips, season.figures)


class PerishableBuilder:
    """Variables have a row per period and, where they have columns, one per trip."""

    def __init__(self, case: Case, caution: Caution, form: Formulation) -> None:
        self.case, self.form = case, form
        self.trips = trips = find_trips(case)
        self.figures = figures = Figures(case, caution, trips)
        self.most = most = Bounds(case, trips, figures, form.limits)
        self.limit = PerishableLimits(case, figures, form.limits)
        self.periods = periods = len(case["Demand"])

        per_trip = np.ones((periods, 1)) * most.vehicles[trips.vehicle]
        self.vehicles = form.counts("vehicles", per_trip)
        self.shipped = form.quantities(
            "shipped", np.minimum(per_trip * most.load[trips.vehicle], most.shipped)
        )
        self.ordered = form.switches("ordered", periods, design=True)
        self.workers = form.counts("workers", np.full(periods, most.workers))
        self.sales = form.quantities("sales", most.sales)
        self.stock = form.quantities("stock", most.stock)
        self.short = form.quantities("short", most.wanted)
        self.stocked = form.switches("stocked", periods)
        self.demand = form.quantities("demand", figures.demand_band[1], figures.demand_band[0])
        self.lost = form.quantities("lost", np.full(periods, most.shipped))
        self.spoiled = form.quantities("spoiled", np.append(0, most.stock[:-1]))
        self.waiting = form.quantities(
            "waiting",
            np.append(figures.backlog, most.wanted[:-1]),
            np.append(figures.backlog, np.zeros(periods - 1)),
        )
        self.revenue = Tariff(form, "sales", *figures.prices, self.sales, most.sales)
        for (vehicle, route), sent in zip(trips.keys, self.vehicles.T, strict=True):
            form.choice("vehicle", vehicle, sent)
            form.choice("route", route, sent)

    def _in_use(self, vehicle: int) -> list[Any]:
        """The vehicles of one type that are sent in each period."""
        return [total(sent) for sent in self.vehicles[:, self.trips.vehicle == vehicle]]

    def _unstocked(self, now: int) -> Any:
        return total(self.shipped[now]) - self.lost[now] - self.stock[now]

    def loads_fit_the_fleet(self) -> None:
        """shipped ≤ capacity·vehicles; Σ vehicles ≤ fleet; and nothing is shipped unless ordered."""
        form, loads = self.form, self.most.load[self.trips.vehicle].tolist()
        for shipped, vehicles, ordered in zip(self.shipped, self.vehicles, self.ordered, strict=True):
            for trip, load in enumerate(loads):
                form.require("load_fits_vehicles", shipped[trip] <= load * vehicles[trip])
            form.require("shipping_needs_an_order", total(shipped) <= self.most.shipped * ordered)
        for vehicle in np.unique(self.trips.vehicle).tolist():
            fleet = self.limit.fleet(vehicle, self.most.vehicles[vehicle])
            for sent in self._in_use(vehicle):
                form.require("vehicles_within_fleet", sent <= fleet)

    def workers_match_the_shipments(self) -> None:
        """workers - 1 ≤ Σ shipped / units_per_worker ≤ workers"""
        per_worker = self.figures.setting["units_per_worker"]
        for shipped, workers in zip(self.shipped, self.workers, strict=True):
            self.form.require(
                "workers_suffice", total(shipped) <= min(per_worker, self.most.shipped) * workers
            )
            if self.most.workers > 1:
                self.form.require("no_idle_workers", total(shipped) >= per_worker * (workers - 1))

    def goods_spoil_and_buyers_wait(self) -> None:
        """lost / shipped, spoiled / last stock and waiting / last short each lie in their band."""
        figures = self.figures

        def within(name: str, amount: Any, lower: Any, upper: Any) -> None:
            self.form.require(f"{name}_at_least", amount >= lower)
            self.form.require(f"{name}_at_most", amount <= upper)

        # Only the sum of the trips' losses matters, so one variable stands for them all.
        for lost, shipped in zip(self.lost, self.shipped, strict=True):
            within("transit_loss", lost, *(total(shipped, share) for share in figures.transit_band))
        for spoiled, stock in zip(self.spoiled[1:], self.stock, strict=False):
            within("storage_loss", spoiled, *(float(share) * stock for share in figures.storage_band))
        for waiting, short in zip(self.waiting[1:], self.short, strict=False):
            within("backorders", waiting, *(float(share) * short for share in figures.waiting_band))

    def goods_are_sold_or_stocked(self) -> None:
        """last stock - spoiled + Σ shipped - lost = sales + stock; demand + waiting = sales + short;
        and stock and short are not both above 0."""
        form, most = self.form, self.most
        for now, last_stock in enumerate([self.figures.opening_stock, *self.stock[:-1]]):
            sales, stock, short, stocked = (
                self.sales[now],
                self.stock[now],
                self.short[now],
                self.stocked[now],
            )
            on_hand = last_stock - self.spoiled[now] + total(self.shipped[now]) - self.lost[now]
            form.require("goods_are_sold_or_stocked", on_hand == sales + stock)
            form.require("demand_is_sold_or_short", self.demand[now] + self.waiting[now] == sales + short)
            form.require("no_stock_beside_shortage", stock <= float(most.stock[now]) * stocked)
            form.require("no_stock_beside_shortage", short <= float(most.wanted[now]) * (1 - stocked))

    def demand_is_covered(self) -> None:
        """sales + stock ≥ min_cover·cautious demand"""
        if self.figures.setting["min_cover"] > 0:
            for sales, stock, demand in zip(self.sales, self.stock, self.figures.cover.tolist(), strict=True):
                self.form.require("demand_is_covered", sales + stock >= self.limit.min_cover() * demand)

    def service_reaches_its_floor(self) -> None:
        """Σ sales ≥ min_service·(Σ demand + the opening backlog)"""
        if self.figures.setting["min_service"] > 0:
            required = self.limit.required_sales(total(self.demand) + self.figures.backlog)
            self.form.require("service_reaches_its_floor", total(self.sales) >= required)

    def arrivals_are_wanted_or_stocked(self) -> None:
        """Lot sizing's classic cut: what arrives without being stocked is wanted now, so it takes a whole
        order and, where one could carry it all, a whole vehicle."""
        loads = self.most.load[self.trips.vehicle]
        for now, wanted in enumerate(self.most.wanted.tolist()):
            unstocked = self._unstocked(now)
            self.form.require("implied_by_ordering", unstocked <= wanted * self.ordered[now])
            if (loads > wanted).any():
                carried = total(self.vehicles[now], np.minimum(loads, wanted))
                self.form.require("implied_by_vehicles", unstocked <= carried)

    def only_waiting_buyers_raise_sales(self) -> None:
        """Implied: what arrives unstocked, or is sold in a high tier, ≤ demand·chosen + waiting; and a tier
        that ends below the demand leaves a shortage and so no stock.

        Else a relaxation would count on the most buyers who could ever wait, and blend high tiers with low.
        """
        for now, demand in enumerate(self.figures.demand_band[1].tolist()):
            wanted = demand * self.ordered[now] + self.waiting[now]
            self.form.require("implied_by_ordering", self._unstocked(now) <= wanted)
        form, tariff = self.form, self.revenue
        for now, (parts, chosen, ends) in enumerate(
            zip(tariff.parts, tariff.chosen, tariff.ends, strict=True)
        ):
            least, most = (float(band[now]) for band in self.figures.demand_band)
            for first in np.flatnonzero(ends > most).tolist():
                beyond = total(parts[first:]) - most * total(chosen[first:])
                form.require("implied_by_prices", beyond <= self.waiting[now])
            if (below := ends < least * (1 - 1e-6)).any():
                form.require(
                    "implied_by_prices", least * total(chosen[below]) - total(parts[below]) <= self.short[now]
                )
                form.require("implied_by_prices", total(chosen[below]) + self.stocked[now] <= 1)

    def objectives(self) -> None:
        """With waste = Σ transit_decay·shipped + storage_decay·stock in each period:

        profit = sales at their tier's price - ordering - buying - holding - shortage - trips - disposal
        emissions = Σ emission per trip·vehicles + disposal_emission·Σ waste
        workforce_change = Σ |change in workers| + Σ crew·|change in vehicles|
        """
        case, form, figures, most = self.case, self.form, self.figures, self.most
        setting, transit, storage = figures.setting, figures.transit_decay, figures.setting["storage_decay"]
        waste = [
            total(shipped, transit) + storage * stock
            for shipped, stock in zip(self.shipped, self.stock, strict=True)
        ]
        most_waste = transit.max(initial=0) * most.shipped + storage * most.stock

        def driving(per_trip: Floats) -> Any:
            return total(self.vehicles.ravel(), np.tile(per_trip, self.periods))

        form.objective(
            "profit",
            self.revenue.money
            - total(self.ordered, period_cost(case, "order_cost"))
            - total(self.shipped.ravel(), np.repeat(period_cost(case, "unit_cost"), len(transit)))
            - total(self.stock, period_cost(case, "holding_cost"))
            - figures.shortage_cost * total(self.short)
            - driving(figures.trip_cost)
            - Tariff(form, "waste", *figures.disposal, waste, most_waste).money,
        )
        form.objective(
            "emissions", driving(figures.trip_emission) + setting["disposal_emission"] * sum(waste)
        )

        change = self._change("workers", setting["initial_workers"], list(self.workers), most.workers)
        sheet = case["Vehicles"]
        for row in np.flatnonzero(sheet.crisp("crew")).tolist():
            crew, initial = float(sheet.crisp("crew")[row]), float(sheet.crisp("initial_count")[row])
            change += crew * self._change(f"vehicles_{row}", initial, self._in_use(row), most.vehicles[row])
        form.objective("workforce_change", change)

    def _change(self, name: str, initial: float, counts: list[Any], most: float) -> Any:
        """The sum of absolute changes in a count, from its initial value on."""
        change = self.form.quantities(f"change_in_{name}", np.full(self.periods, max(most, initial)))
        for step, before, after in zip(change, [initial, *counts[:-1]], counts, strict=True):
            self.form.require("rises_are_counted", step >= after - before)
            self.form.require("falls_are_counted", step >= before - after)
        return total(change)

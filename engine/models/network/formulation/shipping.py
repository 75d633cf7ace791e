"""What is shipped: lanes, their limits, trips, and the pairs that are chosen once."""

from typing import Any

import numpy as np

from engine.core.arrays import Flags, Floats, Ints
from engine.core.indexing import summed
from engine.models.network.formulation.builder import Builder, grouped, only
from engine.solver.linear import Term


class Shipping:
    """Each shipment is `size` times its `column`.

    That is a plain quantity, a whole number of multiples or, where a single-sourced customer's whole need
    can come only one way from a site, the switch that chooses the site.
    """

    def __init__(self, builder: Builder) -> None:
        self.builder, self.form, self.figures = builder, builder.form, builder.figures
        self.net, self.ships = builder.net, builder.bounds.shipments
        ships, figures, most = self.ships, self.figures, builder.bounds.shipped
        self.row, self.pair = self.net.lanes.row[ships.lane], self.net.lanes.pair[ships.lane]
        # The shipments that serve a customer, and what each unit counts towards the customer's need.
        if self.net.collects_only:
            self.serves, self.customer, self.site, self.counts = (
                ships.collects,
                ships.origin,
                ships.end,
                np.ones(len(ships)),
            )
        else:
            self.serves, self.customer, self.site, self.counts = (
                ships.delivers,
                ships.end,
                ships.origin,
                ships.arrives,
            )

        self._single = self._single_sourced()
        chosen_once = self._single | self._limited_sources()
        self.chosen = builder.columns("chosen", summed(self.pair, chosen_once, len(self.net.lanes)) > 0, True)
        multiple, whole_need = figures.multiple[ships.lane], self._carries_the_whole_need()
        self.size = np.where(multiple > 0, multiple, 1.0)
        plain = builder.columns("shipped", most * (multiple == 0) * ~whole_need)
        lots = builder.columns("lots", np.floor(most / self.size + 1e-9) * (multiple > 0), whole=True)
        self.column = np.where(whole_need, self.chosen[self.pair], np.maximum(plain, lots))
        self.size[whole_need] = figures.wanted.ravel()[self.serves[whole_need]] / self.counts[whole_need]
        self.most = self.size * builder.upper(self.column)
        builder.needs_switch(np.where(whole_need, -1, self.column), self.chosen[self.pair])

        self.trip, self.first_of_trip = np.full(len(ships), -1), np.zeros(0, dtype=np.int64)
        self.trips = np.zeros(0, dtype=np.int64)

    def term(self, rows: Ints, per_unit: Floats | float = 1.0) -> Term:
        """Σ per_unit·shipped, each shipment in its row."""
        return rows, self.column, self.size * per_unit

    def closed_sites_neither_ship_nor_receive(self, opened: Ints) -> None:
        switch = np.append(opened, np.full(len(self.net.places.customers), -1))
        for place in (self.ships.origin, self.ships.end):
            self.builder.needs_switch(self.column, switch[place])

    def single_sourced_customers_have_one_site(self) -> None:
        """Σ chosen ≤ 1"""
        builder, own = self.builder, np.flatnonzero(self._single)
        own = own[np.unique(self.pair[own], return_index=True)[1]]
        customers, row, pairs = np.unique(self.customer[own], return_inverse=True, return_counts=True)
        freed = builder.slacks(customers if builder.elastic else np.full(len(customers), -1), self._freed)
        terms = (row, self.chosen[self.pair[own]], 1), (np.arange(len(pairs)), freed, 1 - pairs)
        self.form.rows(len(customers), *terms, upper=1)

    def shipments_are_nothing_or_at_least_the_minimum(self) -> None:
        """min_flow·sent ≤ shipped ≤ most·sent"""
        builder, least = self.builder, self.figures.min_flow[self.ships.lane]
        if not least.any():
            return
        sent, rows = builder.columns("sent", least > 0, whole=True), only(least > 0)
        eased = builder.less("Lanes.min_flow", self.row)
        self.form.rows(
            rows.max(initial=-1) + 1, self.term(rows), (rows, sent, -least), (rows, eased, 1), lower=0
        )
        self.form.rows(rows.max(initial=-1) + 1, self.term(rows), (rows, sent, -self.most), upper=0)

    def lanes_keep_within_capacity(self) -> None:
        """Σ volume·shipped ≤ capacity, for one product and for all together."""
        ships, lanes = self.ships, self.net.lanes
        load = (self.pair, lanes.mode[ships.lane], ships.period, ships.scenario)
        for capacity, rows, keys in (
            (self.figures.own_capacity, lanes.row, (*load, ships.product)),
            (self.figures.shared_capacity, lanes.shared_row, load),
        ):
            if np.isfinite(capacity).any():
                group, first = grouped(*keys)
                most, limit = summed(group, self.most * ships.volume, len(first)), capacity[ships.lane[first]]
                row = only(most > limit)
                more = self.builder.more("Lanes.capacity", rows[ships.lane[first]], most)
                terms = self.term(row[group], ships.volume), (row, more, -1)
                self.form.rows(int((most > limit).sum()), *terms, upper=limit[most > limit])

    def loads_travel_in_whole_trips(self) -> None:
        """Σ volume·shipped ≤ vehicle_capacity·trips. Trips that no goal counts are worked out afterwards."""
        builder, ships, figures = self.builder, self.ships, self.figures
        own = np.flatnonzero(figures.vehicle[ships.lane] > 0)
        modes = self.net.lanes.mode[ships.lane]
        self.trip[own], first = grouped(self.pair[own], modes[own], ships.period[own], ships.scenario[own])
        self.first_of_trip = first = own[first]
        most = summed(self.trip[own], (self.most * ships.volume)[own], len(first))
        holds, distance = (
            np.minimum(figures.vehicle[ships.lane[first]], most),
            figures.distance[ships.lane[first]],
        )
        costs = {"trip_cost": np.ones(len(first)), "trip_cost_per_km": distance}
        counted = np.any([figures.is_charged("Modes", cost, modes[first]) for cost in costs], axis=0) & (
            most > 0
        )
        self.trips = builder.columns(
            "trips", np.ceil(most / np.where(counted, holds, np.inf) - 1e-9), whole=True
        )
        rows = np.append(only(counted), -1)
        self.form.rows(
            int(counted.sum()),
            self.term(rows[self.trip], ships.volume),
            (rows[:-1], self.trips, -holds),
            upper=0,
        )
        for cost, amounts in costs.items():
            owner = np.arange(len(first))
            builder.charge(
                f"Modes.{cost}", modes[first], self.trips, amounts, ships.scenario[first], ("trip", owner)
            )

    def charge(self) -> None:
        ships = self.ships
        handled = self.size * ships.volume
        haul = handled * self.figures.distance[ships.lane]
        for cost, rows, amounts in (
            ("Lanes.cost", self.row, self.size),
            ("Lanes.cost_per_km", self.row, haul),
            (
                "Modes.cost_per_km",
                self.net.lanes.mode[ships.lane] if len(self.builder.case["Modes"]) else -1,
                haul,
            ),
            ("Sites.unit_cost", np.where(ships.leaves >= 0, ships.origin, -1), handled),
        ):
            self.builder.charge(
                cost, rows, self.column, amounts, ships.scenario, ("shipment", np.arange(len(ships)))
            )

    def _single_sourced(self) -> Flags:
        """The shipments of single-sourced customers that have a choice of site."""
        own = (
            (self.serves >= 0)
            & self.net.single_sourced[self.customer]
            & self.builder.terms.keeps_single_sources
        )
        firsts = np.flatnonzero(own)[np.unique(self.pair[own], return_index=True)[1]]
        return own & (np.bincount(self.customer[firsts], minlength=len(self.net.places)) > 1)[self.customer]

    def _limited_sources(self) -> Flags:
        ships, limited = self.ships, np.zeros(len(self.ships), dtype=bool)
        for rule in self.net.rules if self.builder.terms.keeps_rules else ():
            if rule.measure == "sources":
                limited |= rule.group_of((ships.origin, ships.end, ships.product, ships.period)) >= 0
        return limited

    def _carries_the_whole_need(self) -> Flags:
        if self.builder.may_fall_short or not self._single.any():
            return np.zeros(len(self.ships), dtype=bool)
        figures, lane = self.figures, self.ships.lane
        group, _ = grouped(self.pair, self.serves + 1)
        own = (
            self._single
            & (np.bincount(group)[group] == 1)
            & (self.counts > 0)
            & (figures.multiple[lane] == 0)
        )
        return np.asarray(own if self.net.collects_only else own & ~figures.may_be_short.ravel()[self.serves])

    def _freed(self, place: int) -> Any:
        """1 if the cell that makes this customer single-sourced says no instead."""
        case, row = self.builder.case, place - self.figures.sites
        table, why = case["Customers"], f"No single site can serve all of {self.net.places.names[place]}."
        if row >= len(table) or not table.text["single_source"][row]:
            table, row, why = case.settings, 0, "Not every customer can be served from a single site."
        return self.form.limits.instead(table, "single_source", row, "no", lambda: why, penalty=0.5)

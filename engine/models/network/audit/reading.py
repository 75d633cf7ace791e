"""A plan's tables and the case's figures as arrays, read afresh for the audit."""

import math
from collections.abc import Sequence

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Columns, Floats, Ints
from engine.core.indexing import numbered
from engine.fuzzy.defuzzify import Caution
from engine.models.common.auditing import holds, looked_up
from engine.models.model import Tables
from engine.models.network.structure import Structure


class Data:
    """Each reading has a figure for every row, and then one for row -1, where none applies."""

    def __init__(self, case: Case, caution: Caution, net: Structure) -> None:
        self.case, self.caution, self.net = case, caution, net
        self.sites = len(net.places.sites)
        self.shape = (self.sites, len(net.products), len(net.periods), len(net.scenarios))
        self.demand = self.high("Demand", "demand", "demand")[net.demand_row]
        self.pickups = self.high("Pickups", "quantity", "returns")[net.pickup_row]
        self.wanted = self.pickups if net.collects_only else self.demand
        product_rows = [case["Products"].find(name) for name in net.products]
        self.volume = self.crisp("Products", "volume", 1.0)[product_rows]
        self.decay = self.high("Products", "decay", "decay")[product_rows]

    def crisp(self, sheet: str, column: str, blank: float = 0.0) -> Floats:
        return _filled(self.case[sheet].crisp(column), blank)

    def high(self, sheet: str, column: str, group: str) -> Floats:
        return _filled(self.caution.high(self.case[sheet][column], group), 0.0)

    def limit(self, sheet: str, column: str = "capacity", group: str = "capacity") -> Floats:
        return _filled(self.caution.low(self.case[sheet][column], group), math.inf)


def _filled(values: Floats, blank: float) -> Floats:
    return np.append(np.where(np.isnan(values), blank, values), blank)


class Route:
    """The rows of a table of flows or trips, by number."""

    def __init__(self, net: Structure, table: Columns) -> None:
        places, rule = net.places, "goods move only between the case's places"
        self.returns, self.delivers = table["leg"] == "return", table["leg"] == "delivery"
        either = {(name, False): at for name, at in places.site_index.items()}
        either |= {(name, True): at for name, at in places.customer_index.items()}
        self.origin = looked_up(either, zip(table["from"], self.returns.tolist(), strict=True), rule)
        self.end = looked_up(either, zip(table["to"], self.delivers.tolist(), strict=True), rule)
        self.mode, self.period, self.scenario = (
            _numbers(table, key, names, len(self.end))
            for key, names in (("mode", net.modes), ("period", net.periods), ("scenario", net.scenarios))
        )
        sizes = len(places), len(places), len(net.modes), len(net.periods), len(net.scenarios)
        self.load = np.ravel_multi_index(
            (self.origin, self.end, self.mode, self.period, self.scenario), sizes
        )


class Flows(Route):
    def __init__(self, data: Data, table: Columns) -> None:
        net, lanes = data.net, data.net.lanes
        super().__init__(net, table)
        self.product = _numbers(table, "product", net.products, len(self.end))
        sizes = len(net.places), len(net.places), len(net.products), len(net.modes)
        known = np.ravel_multi_index((lanes.origin, lanes.end, lanes.product, lanes.mode), sizes)
        wanted = np.ravel_multi_index((self.origin, self.end, self.product, self.mode), sizes)
        self.lane = np.searchsorted(known, wanted)
        holds(np.append(known, -1)[self.lane] == wanted, "goods move only on lanes")
        holds(
            len(set(zip(self.load, self.product, strict=True))) == len(wanted), "each shipment is listed once"
        )
        self.row, self.distance = lanes.row[self.lane], np.nan_to_num(lanes.distance[self.lane])
        self.quantity = table["quantity"]
        holds(self.quantity >= 0, "no shipment is negative")
        self.arrived = self.quantity * (1 - data.high("Lanes", "loss", "loss")[self.row])
        self.volume = self.quantity * data.volume[self.product]
        self.arrival = self.period + data.crisp("Lanes", "lead_time")[self.row].astype(np.int64)
        holds(self.arrival < len(net.periods), "nothing arrives after the last period")
        # How each customer is served: by deliveries or, in a case without demand, by pickups.
        if net.collects_only:
            self.serves, self.site, self.customer = self.returns, self.end, self.origin
            self.served, self.served_in = self.quantity * self.serves, self.period
        else:
            self.serves, self.site, self.customer = self.delivers, self.origin, self.end
            self.served, self.served_in = self.arrived * self.serves, self.arrival


class Plan:
    """Arrays by site (or customer), product (or recipe or size), period and scenario."""

    def __init__(self, data: Data, tables: Tables) -> None:
        self._net, self._tables = net, _ = data.net, tables
        holds(tables["sites"]["site"].tolist() == net.places.sites, "every site is listed")
        self.open = tables["sites"]["open"]
        self.flows = flows = Flows(data, tables["flows"])
        self.bought, self.let_out, self.stock = (
            self._spread(name, "site", "product", "quantity") for name in ("purchases", "outlets", "stock")
        )
        self.runs = self._spread("production", "site", "recipe", "runs")
        self.short = self._spread("shortages", "customer", "product", "quantity")
        self.parts = self._spread("sizes", "site", "size", "handled")
        self.taken = self._spread("sizes", "site", "size", None).sum(axis=(2, 3)) > 0

        everywhere = (len(net.places), *data.shape[1:])
        shipped, arrived = np.zeros((2, *everywhere))
        np.add.at(shipped, (flows.origin, flows.product, flows.period, flows.scenario), flows.quantity)
        np.add.at(arrived, (flows.end, flows.product, flows.arrival, flows.scenario), flows.arrived)
        self.shipped, self.sent_back = np.split(shipped, [data.sites])
        self.arrived, self.delivered = np.split(arrived, [data.sites])
        self.handled = ((self.shipped + self.let_out) * data.volume[:, None, None]).sum(axis=1)

    def _spread(self, name: str, place: str, kind: str, column: str | None) -> Floats:
        net = self._net
        axes = {
            place: net.places.sites if place == "site" else net.places.customers,
            kind: {"product": net.products, "recipe": net.recipes, "size": net.sizes}[kind],
            "period": net.periods,
            "scenario": net.scenarios,
        }
        amounts = np.zeros([len(names) for names in axes.values()])
        if table := self._tables.get(name):
            given = table[column] if column else np.ones(len(table[place]))
            holds(given >= 0, f"nothing in {name} is negative")
            np.add.at(
                amounts, tuple(_numbers(table, key, names, len(given)) for key, names in axes.items()), given
            )
        return amounts


def _numbers(table: Columns, key: str, names: Sequence[str], count: int) -> Ints:
    return looked_up(numbered(names), table.get(key, [""] * count), f"every {key} is one of the case's")

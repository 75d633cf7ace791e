"""The shape of a scenario network, and the figures that it plans with."""

from collections.abc import Sequence

import numpy as np

from engine.case.case import Case
from engine.case.table import InputTable
from engine.core.arrays import Floats, Ints
from engine.core.indexing import numbered
from engine.fuzzy.defuzzify import Caution
from engine.models.scenario.checks import FORWARD, site_levels


def by_scenario(table: InputTable, scenarios: Sequence[str]) -> tuple[list[tuple[str, ...]], Ints]:
    """The distinct keys of a sheet without their scenario, and the row of each in each scenario, or -1."""
    keys = numbered(key[:-1] for key in table.keys)
    place = numbered(scenarios)
    rows = np.full((len(keys), len(scenarios)), -1)
    general = np.full((len(keys), 1), -1)
    for row, key in enumerate(table.keys):
        if key[-1]:
            rows[keys[key[:-1]], place[key[-1]]] = row
        else:
            general[keys[key[:-1]]] = row
    return list(keys), np.where(rows >= 0, rows, general)


class Topology:
    """What connects to what. Each `*_row` has a column per scenario.

    `handler` is the capability whose site answers for a lane: the sender's on a forward lane, else the
    receiver's. A lane has no row in a scenario where that capability is not listed.
    """

    def __init__(self, case: Case) -> None:
        self.scenarios = case["Scenarios"].text["scenario"]
        self.chance = case["Scenarios"].crisp("probability")
        self.levels = site_levels(case)
        self.items = numbered(case["Items"].text["item"])
        self.orders, self.order_row = by_scenario(case["Demand"], self.scenarios)
        self.capabilities, self.capability_row = by_scenario(case["Capabilities"], self.scenarios)

        lanes, rows = by_scenario(case["Lanes"], self.scenarios)
        capability = numbered(self.capabilities)
        forward = np.array(
            [(self.levels[start], self.levels[end]) in FORWARD for start, end, _ in lanes], dtype=bool
        )
        handler = np.array(
            [
                capability.get((lane[0] if ahead else lane[1], lane[2]), -1)
                for lane, ahead in zip(lanes, forward, strict=True)
            ]
        )
        rows = np.where((handler[:, None] >= 0) & (self.capability_row[handler] >= 0), rows, -1)
        usable = np.flatnonzero(rows.max(axis=1) >= 0)
        self.lanes = [lanes[index] for index in usable]
        self.forward, self.handler, self.lane_row = forward[usable], handler[usable], rows[usable]

        self.is_rework = ~self.forward & np.array(
            [self.levels[lane[1]] == "plant" for lane in self.lanes], dtype=bool
        )

        self.sites = numbered(case["Sites"].text["site"])
        self.capacity_row = {
            site: case["Capacity"].find_all((site, name) for name in self.scenarios) for site in self.sites
        }
        self.rework, self.scrap = case["Items"].crisp("rework_share"), case["Items"].crisp("scrap_share")
        self.components = np.zeros((len(self.items), len(self.items)))
        for (item, component), quantity in zip(case["Bom"].keys, case["Bom"].crisp("quantity"), strict=True):
            self.components[self.items[component], self.items[item]] = quantity

    def sorted_shares(self, product: str) -> dict[str, float]:
        """The share of what reaches a depot that goes on to each level."""
        rework, scrap = self.rework[self.items[product]], self.scrap[self.items[product]]
        return {"plant": rework, "disposal": scrap, "customer": 1 - rework - scrap}

    def exploded(self, products: Floats) -> Floats:
        """Quantities of products by item, with the parts and materials that go into them."""
        parts = self.components @ products
        return products + parts + self.components @ parts


class Figures:
    """`demand` has a row per order and `ordered` one per item; both have a column per scenario.

    `capacity` and each `limit` have an entry per row of their sheet, and `use` one per capability.
    """

    def __init__(self, case: Case, caution: Caution, topology: Topology) -> None:
        rows = topology.order_row
        self.demand: Floats = caution.high(case["Demand"]["demand"], "demand")[rows] * (rows >= 0)
        self.ordered = np.zeros((len(topology.items), len(topology.scenarios)))
        np.add.at(self.ordered, [topology.items[product] for _, product in topology.orders], self.demand)
        self.expected_need = topology.exploded(self.ordered @ topology.chance)
        self.capacity = caution.low(case["Capacity"]["capacity"], "capacity")
        listed = topology.capability_row.max(axis=1)
        self.use = caution.high(case["Capabilities"]["resource_use"], "capacity")[listed]
        self.limit = {
            sheet: np.nan_to_num(caution.low(case[sheet]["limit"], "capacity"), nan=np.inf)
            for sheet in ("Capabilities", "Lanes")
        }


def size(case: Case) -> int:
    kinds = sum(len({key[:-1] for key in case[sheet].keys}) for sheet in ("Lanes", "Capabilities", "Demand"))
    return kinds * (len(case["Scenarios"]) + 1) + len(case["Sites"])

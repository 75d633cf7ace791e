"""The figures that a scenario network plans with."""

from collections.abc import Sequence

import numpy as np

from engine.arrays import Floats, Ints
from engine.fuzzy.rules import Caution
from engine.models.checking import numbered
from engine.models.scenario.checks import FORWARD, site_levels
from engine.workbook.case import Case, Table


def by_scenario(table: Table, scenarios: Sequence[str]) -> tuple[list[tuple[str, ...]], Ints]:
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


class Network:
    """Each `*_row` and each quantity has a column per scenario.

    `handler` is the capability whose site answers for a lane: the sender's on a forward lane, else the
    receiver's. A lane has no row in a scenario where that capability is not listed.
    """

    def __init__(self, case: Case, caution: Caution) -> None:
        self.scenarios = case["Scenarios"].text["scenario"]
        self.chance = case["Scenarios"].crisp("probability")
        self.levels = site_levels(case)
        self.items = numbered(case["Items"].text["item"])
        self.orders, self.order_row = by_scenario(case["Demand"], self.scenarios)
        self.demand: Floats = caution.high(case["Demand"]["demand"], "demand")[self.order_row] * (
            self.order_row >= 0
        )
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

        self.components = np.zeros((len(self.items), len(self.items)))
        for (item, component), quantity in zip(case["Bom"].keys, case["Bom"].crisp("quantity"), strict=True):
            self.components[self.items[component], self.items[item]] = quantity

    def exploded(self, products: Floats) -> Floats:
        """Quantities of products by item, with the parts and materials that go into them."""
        parts = self.components @ products
        return products + parts + self.components @ parts

    def ordered(self) -> Floats:
        """All customers' demand, by item and scenario."""
        totals = np.zeros((len(self.items), len(self.scenarios)))
        np.add.at(totals, [self.items[product] for _, product in self.orders], self.demand)
        return totals


def size(case: Case) -> int:
    kinds = sum(len({key[:-1] for key in case[sheet].keys}) for sheet in ("Lanes", "Capabilities", "Demand"))
    return kinds * (len(case["Scenarios"]) + 1) + len(case["Sites"])

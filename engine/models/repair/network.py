"""The figures that a repair network plans with."""

import numpy as np

from engine.arrays import Floats
from engine.fuzzy.rules import Caution
from engine.models.checking import numbered
from engine.models.sites import site_kinds
from engine.workbook.case import EVERY, Case

MATERIAL = -1


class Network:
    """Demand and returns are indexed by customer, product and period.

    A leg is one product on one lane and mode: (from, to, mode), its row in Lanes, and the product's
    position, or `MATERIAL` on the way to a buyer.
    """

    def __init__(self, case: Case, caution: Caution) -> None:
        demand = case["Demand"]
        self.kinds = site_kinds(case)
        self.products = numbered(case["Products"].text["product"])
        self.periods = numbered(demand.text["period"])
        self.customers = numbered(demand.text["customer"])

        shape = (len(self.customers), len(self.products), len(self.periods))
        where = tuple(
            np.array([(self.customers[c], self.products[p], self.periods[t]) for c, p, t in demand.keys]).T
        )
        self.demand_row = np.full(shape, -1)
        self.demand_row[where] = np.arange(len(demand))
        sold, rate = np.zeros((*shape, 4)), np.zeros((*shape, 4))
        sold[where], rate[where] = demand["demand"], demand["return_rate"]
        sold_before = np.concatenate([np.zeros_like(sold[:, :, :1]), sold[:, :, :-1]], axis=2)
        self.demand: Floats = caution.high(sold, "demand")
        self.sold_before: Floats = caution.high(sold_before, "returns")
        self.returns: Floats = caution.high(sold_before * rate, "returns")

        lanes, self.legs, found = case["Lanes"], [], []
        for start, end, mode in dict.fromkeys(key[:3] for key in lanes.keys):
            carried = {EVERY: MATERIAL} if self.kinds[end] == "buyer" else self.products
            for product, position in carried.items():
                offered = self.kinds[start] != "supplier" or case["Suppliers"].find(start, product) >= 0
                if offered and (row := lanes.find(start, end, mode, product)) >= 0:
                    self.legs.append((start, end, mode))
                    found.append((row, position))
        self.lane, self.product = np.array(found, dtype=np.int64).reshape(-1, 2).T


def size(case: Case) -> int:
    products, periods = len(case["Products"]), len(set(case["Demand"].text["period"]))
    general = {key[:3] for key in case["Lanes"].keys if key[3] == EVERY}
    specific = sum(key[:3] not in general for key in case["Lanes"].keys)
    centres = sum(len(case[sheet]) for sheet in ("Distribution", "Collection", "Repair", "Recycling"))
    customers = len(set(case["Demand"].text["customer"]))
    return periods * (max(len(general), customers) * products + specific + products) + 2 * centres

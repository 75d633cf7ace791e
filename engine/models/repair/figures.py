"""The shape of a repair network, and the figures that it plans with."""

import numpy as np

from engine.case.case import Case
from engine.case.table import EVERY
from engine.core.arrays import Floats
from engine.core.indexing import numbered
from engine.fuzzy.defuzzify import Caution
from engine.fuzzy.numbers import ev
from engine.models.common.sites import site_kinds

MATERIAL = -1
# The column of Products that gives the machine hours of one unit, by the kind of site that does the work.
HOURS = {"factory": "production_hours", "repair": "repair_hours", "recycling": "recycling_hours"}


class Topology:
    """What connects to what. `demand_row` is indexed by customer, product and period, and is -1 for none.

    A leg is one product on one lane and mode: (from, to, mode), its row in Lanes, and the product's
    position, or `MATERIAL` on the way to a buyer.
    """

    def __init__(self, case: Case) -> None:
        demand = case["Demand"]
        self.kinds = site_kinds(case)
        self.products = numbered(case["Products"].text["product"])
        self.periods = numbered(demand.text["period"])
        self.customers = numbered(demand.text["customer"])
        self.demand_row = np.full((len(self.customers), len(self.products), len(self.periods)), -1)
        for row, (customer, product, period) in enumerate(demand.keys):
            self.demand_row[self.customers[customer], self.products[product], self.periods[period]] = row

        lanes, self.legs, found = case["Lanes"], [], []
        for start, end, mode in dict.fromkeys(key[:3] for key in lanes.keys):
            carried = {EVERY: MATERIAL} if self.kinds[end] == "buyer" else self.products
            for product, position in carried.items():
                offered = self.kinds[start] != "supplier" or case["Suppliers"].find(start, product) >= 0
                if offered and (row := lanes.find(start, end, mode, product)) >= 0:
                    self.legs.append((start, end, mode))
                    found.append((row, position))
        self.lane, self.product = np.array(found, dtype=np.int64).reshape(-1, 2).T


class Figures:
    """Demand and returns are indexed as `demand_row` is. `sold` and `returned` sum over the customers."""

    def __init__(self, case: Case, caution: Caution, topology: Topology) -> None:
        rows, products = topology.demand_row, case["Products"]
        sold, rate = (
            case["Demand"][name][rows] * (rows >= 0)[..., None] for name in ("demand", "return_rate")
        )
        sold_before = np.concatenate([np.zeros_like(sold[:, :, :1]), sold[:, :, :-1]], axis=2)
        self.demand: Floats = caution.high(sold, "demand")
        self.sold_before: Floats = caution.high(sold_before, "returns")
        self.returns: Floats = caution.high(sold_before * rate, "returns")
        self.sold, self.returned = self.demand.sum(axis=0), self.returns.sum(axis=0)
        self.peak_volume = float((products.crisp("volume") @ self.sold).max())
        self.supplier_capacity = caution.low(case["Suppliers"]["capacity"], "capacity")
        self.repairable = caution.band(products["repairable_share"], "repair_share")
        self.unit_hours = {kind: caution.high(products[name], "capacity") for kind, name in HOURS.items()}
        self.machine_hours = {
            kind: float(caution.low(case.settings[f"{kind}_machine_hours"][0], "capacity")) for kind in HOURS
        }


def leg_costs(case: Case, topology: Topology) -> Floats:
    """The cost of one unit on each leg, with that of buying or processing it, or less what it sells for."""
    suppliers, buyers, processing = case["Suppliers"], case["Buyers"], case["Processing"]
    names, penalty = list(topology.products), ev(case["Products"]["defect_penalty"])
    buying, defects = ev(suppliers["price"]), ev(suppliers["defect_rate"])
    working, selling = ev(processing["unit_cost"]), ev(buyers["price"])
    cost = ev(case["Lanes"]["cost"])[topology.lane]
    for leg, ((start, end, _), product) in enumerate(zip(topology.legs, topology.product, strict=True)):
        if topology.kinds[start] == "supplier":
            row = suppliers.find(start, names[product])
            cost[leg] += buying[row] + defects[row] * penalty[product]
        elif topology.kinds[end] in ("repair", "recycling"):
            cost[leg] += working[processing.find(end, names[product])]
        elif product == MATERIAL:
            cost[leg] -= selling[buyers.find(end)]
    return cost


def size(case: Case) -> int:
    products, periods = len(case["Products"]), len(set(case["Demand"].text["period"]))
    general = {key[:3] for key in case["Lanes"].keys if key[3] == EVERY}
    specific = sum(key[:3] not in general for key in case["Lanes"].keys)
    centres = sum(len(case[sheet]) for sheet in ("Distribution", "Collection", "Repair", "Recycling"))
    customers = len(set(case["Demand"].text["customer"]))
    return periods * (max(len(general), customers) * products + specific + products) + 2 * centres

"""The order lines of a case (a demand and a supplier that could serve it), and its planning figures."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from engine.case.case import Case
from engine.case.table import EVERY
from engine.core.arrays import Floats, Ints
from engine.fuzzy.defuzzify import Caution
from engine.models.common.formulation import positions


@dataclass(frozen=True)
class Lines:
    """Per line, its names (customer, product, period, supplier) and its row in each sheet."""

    keys: list[tuple[str, str, str, str]]
    demand: Ints
    supplier: Ints
    offer: Ints
    price: Ints
    lane: Ints
    tariffs: list[tuple[Floats, Floats]]


class Figures:
    """Each has an entry per row of its sheet. `max_suppliers` is infinite where there is no limit."""

    def __init__(self, case: Case, caution: Caution) -> None:
        offers, own = case["Offers"], case["Demand"].crisp("max_suppliers")
        self.demand = caution.high(case["Demand"]["demand"], "demand")
        self.max_suppliers = np.nan_to_num(
            np.where(np.isnan(own), case.number("max_suppliers"), own), nan=np.inf
        )
        self.capacity = caution.low(offers["capacity"], "capacity")
        self.pollution = caution.high(offers["pollution_rate"], "pollution")
        self.employment = caution.low(offers["employment_rate"], "employment")
        self.budget = caution.low(case["Budgets"]["budget"], "budget")


def discount_lists(case: Case) -> dict[int, tuple[Floats, Floats]]:
    """Rising breaks and their discounts, by the list's first row; under -1, no discount."""
    discounts = case["Discounts"]
    lists = {-1: (np.zeros(1), np.zeros(1))}
    for rows in positions(discounts.keys).values():
        tiers = {0.0: 0.0} | dict(
            sorted(
                zip(discounts.crisp("from_quantity")[rows], discounts.crisp("discount")[rows], strict=True)
            )
        )
        lists[rows[0]] = (np.array(list(tiers)), np.array(list(tiers.values())))
    return lists


def find_lines(case: Case, demand: Floats) -> Lines:
    supplier_row = {name: row for row, name in enumerate(case["Suppliers"].text["supplier"])}
    lanes, lists = case["Lanes"], discount_lists(case)
    reaching = {
        customer: sorted({lanes.text["supplier"][row] for row in rows}, key=supplier_row.__getitem__)
        for customer, rows in positions(lanes.text["customer"]).items()
    }
    keys, rows, tariffs = [], [], []
    for row in np.flatnonzero(demand > 0):
        customer, product, period = case["Demand"].keys[row]
        for supplier in reaching.get(customer, ()):
            found = (
                case["Offers"].find(supplier, product, period),
                case["Prices"].find(customer, supplier, product, period),
                lanes.find(customer, supplier, product),
            )
            if min(found) >= 0:
                keys.append((customer, product, period, supplier))
                rows.append((row, supplier_row[supplier], *found))
                tariffs.append(lists[case["Discounts"].find(supplier, product, period)])
    demands, suppliers, offers, prices, lane_rows = np.array(rows, dtype=np.int64).reshape(-1, 5).T
    return Lines(keys, demands, suppliers, offers, prices, lane_rows, tariffs)


def size(case: Case) -> int:
    """A quantity and a yes/no for each demand and each supplier with a lane and an offer for it."""
    demands = Counter(key[:2] for key in case["Demand"].keys)
    for (customer, _), count in list(demands.items()):
        demands[customer, EVERY] += count
    offering = set(case["Offers"].text["supplier"])
    lanes = case["Lanes"].keys
    general = {(customer, supplier) for customer, supplier, product in lanes if product == EVERY}
    return 2 * sum(
        demands[customer, product]
        for customer, supplier, product in lanes
        if supplier in offering and (product == EVERY or (customer, supplier) not in general)
    )

"""The trips that a perishable case allows, and the figures that it plans with."""

from dataclasses import dataclass

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Floats, Ints
from engine.fuzzy.defuzzify import Caution
from engine.fuzzy.numbers import ev, expected_interval


@dataclass(frozen=True)
class Trips:
    """The allowed pairs of vehicle and route, with each one's row in the three sheets."""

    keys: list[tuple[str, str]]
    vehicle: Ints
    route: Ints
    transport: Ints


def find_trips(case: Case) -> Trips:
    vehicles, routes = case["Vehicles"].text["vehicle"], case["Routes"].text["route"]
    rows = [
        (vehicle_row, route_row, row)
        for vehicle_row, vehicle in enumerate(vehicles)
        for route_row, route in enumerate(routes)
        if (row := case["Transport"].find(vehicle, route)) >= 0
    ]
    vehicle_rows, route_rows, transport = np.array(rows, dtype=np.int64).reshape(-1, 3).T
    return Trips([(vehicles[v], routes[r]) for v, r, _ in rows], vehicle_rows, route_rows, transport)


def period_cost(case: Case, column: str) -> Floats:
    """An expected cost for every period: its own where given, else that of Settings."""
    own = case["Demand"][column]
    return ev(np.where(np.isnan(own), case.settings[column], own))


def tariff(case: Case, sheet: str, column: str) -> tuple[Floats, Floats]:
    """Rising breaks and their expected rates. A sheet with no rows charges nothing."""
    if not len(tiers := case[sheet]):
        return np.zeros(1), np.zeros(1)
    order = np.argsort(tiers.crisp("from_quantity"))
    return tiers.crisp("from_quantity")[order], ev(tiers[column])[order]


def cost_of_surplus(case: Case) -> tuple[float, float]:
    """The least that a unit which is never sold costs to buy, and to hold once, less what its waste earns."""
    earned, decay = max(-tariff(case, "DisposalTiers", "cost")[1].min(), 0), case.settings["storage_decay"][0]
    buying = period_cost(case, "unit_cost").min() - earned * ev(case["Transport"]["transit_decay"]).max()
    holding = period_cost(case, "holding_cost").min() - earned * ev(decay)
    periods_held = 1 / max(float(expected_interval(decay)[0]), 1 / len(case["Demand"]))
    return float(buying + min(holding, 0) * periods_held), float(max(holding, 0))


class Figures:
    """A band is a pair: the least and the most that a plan may assume. Arrays are by period, or by trip."""

    def __init__(self, case: Case, caution: Caution, trips: Trips) -> None:
        settings, transport, demand = case.settings, case["Transport"], case["Demand"]["demand"]
        self.setting = {name: float(ev(corners[0])) for name, corners in settings.numbers.items()}
        self.opening_stock = max(self.setting["initial_stock"], 0)
        self.backlog = max(-self.setting["initial_stock"], 0)
        self.demand_band, self.cover = caution.band(demand, "demand"), caution.high(demand, "cover")
        self.transit_band = caution.band(transport["transit_decay"][trips.transport], "decay")
        self.storage_band = caution.band(settings["storage_decay"][0], "decay")
        self.waiting_band = caution.band(settings["backorder_share"][0], "backorder")
        self.transit_decay = ev(transport["transit_decay"])[trips.transport]
        distance = case["Routes"].crisp("distance")[trips.route]
        self.trip_cost = ev(transport["cost_per_km"])[trips.transport] * distance
        self.trip_emission = ev(transport["emission_per_km"])[trips.transport] * distance
        waits = self.setting["backorder_share"]
        self.shortage_cost = (1 - waits) * self.setting["lost_sale_cost"] + waits * self.setting[
            "backorder_cost"
        ]
        self.prices, self.disposal = (
            tariff(case, "PriceTiers", "price"),
            tariff(case, "DisposalTiers", "cost"),
        )


def size(case: Case) -> int:
    vehicles, tiers = len(case["Vehicles"]), len(case["PriceTiers"]) + max(len(case["DisposalTiers"]), 1)
    keys = case["Transport"].keys
    pairs = sum(
        (1 if vehicle else vehicles) * (1 if route else len(case["Routes"])) for vehicle, route in keys
    )
    return len(case["Demand"]) * (2 * min(pairs, vehicles * len(case["Routes"])) + 2 * tiers + vehicles + 11)

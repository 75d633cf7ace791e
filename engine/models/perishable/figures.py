"""Figures of a perishable case that take more than one sheet to find."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Ints
from engine.workbook.case import Case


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
    """A cost for every period: its own where given, else that of Settings."""
    own = case["Demand"][column]
    return np.where(np.isnan(own), case.settings[column], own)


def size(case: Case) -> int:
    vehicles, tiers = len(case["Vehicles"]), len(case["PriceTiers"]) + len(case["DisposalTiers"])
    keys = case["Transport"].keys
    pairs = sum(
        (1 if vehicle else vehicles) * (1 if route else len(case["Routes"])) for vehicle, route in keys
    )
    return len(case["Demand"]) * (2 * min(pairs, vehicles * len(case["Routes"])) + 2 * tiers + vehicles + 11)

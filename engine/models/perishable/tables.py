"""A perishable plan as tables."""

import numpy as np

from engine.fuzzy.numbers import ev
from engine.models.checking import tariff_rate
from engine.models.model import Decisions, Tables
from engine.models.perishable.figures import Trips
from engine.models.tabulating import key_columns, names, share_of
from engine.workbook.case import Case


def tabulate(case: Case, trips: Trips, decisions: Decisions) -> Tables:
    periods = names(case["Demand"].text["period"])
    shipped, vehicles, stock = decisions["shipped"], decisions["vehicles"], decisions["stock"]
    period, trip = np.nonzero(vehicles)
    room = vehicles * case["Vehicles"].crisp("capacity")[trips.vehicle]
    waste = shipped @ ev(case["Transport"]["transit_decay"])[trips.transport]
    waste += ev(case.settings["storage_decay"][0]) * stock
    prices = case["PriceTiers"]
    return {
        "shipments": {
            "period": periods[period],
            **key_columns(("vehicle", "route"), [trips.keys[index] for index in trip]),
            "vehicles": vehicles[period, trip].astype(np.int64),
            "shipped": shipped[period, trip],
            "load_factor": share_of(shipped, room)[period, trip],
        },
        "periods": {
            "period": periods,
            "demand": decisions["demand"],
            "waiting": decisions["waiting"],
            "shipped": shipped.sum(axis=1),
            "lost_in_transit": decisions["lost"],
            "spoiled_in_store": decisions["spoiled"],
            "sales": decisions["sales"],
            "stock": stock,
            "short": decisions["short"],
            "waste_charged": waste,
            "price": tariff_rate(
                prices.crisp("from_quantity"), ev(prices["price"]), decisions["sales"], True
            ),
            "workers": decisions["workers"].astype(np.int64),
        },
    }


def choices_made(case: Case, tables: Tables) -> dict[str, dict[str, bool]]:
    shipments = tables["shipments"]
    return {
        kind: {name: name in set(shipments[kind]) for name in case[sheet].text[kind]}
        for kind, sheet in (("route", "Routes"), ("vehicle", "Vehicles"))
    }

"""A perishable plan as tables."""

import numpy as np

from engine.case.case import Case
from engine.models.common.candidates import Candidates
from engine.models.common.tables import key_columns, names, share_of
from engine.models.common.tariffs import all_units_rate
from engine.models.model import Decisions, Tables
from engine.models.perishable.figures import Figures, Trips


def tabulate(case: Case, trips: Trips, figures: Figures, decisions: Decisions) -> Tables:
    periods = names(case["Demand"].text["period"])
    shipped, vehicles, stock = decisions["shipped"], decisions["vehicles"], decisions["stock"]
    period, trip = np.nonzero(vehicles)
    room = vehicles * case["Vehicles"].crisp("capacity")[trips.vehicle]
    waste = shipped @ figures.transit_decay + figures.setting["storage_decay"] * stock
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
            "price": all_units_rate(*figures.prices, decisions["sales"], 1),
            "workers": decisions["workers"].astype(np.int64),
        },
    }


def candidates(case: Case) -> Candidates:
    return Candidates(
        transport={"route": case["Routes"].text["route"], "vehicle": case["Vehicles"].text["vehicle"]}
    )


def choices_made(case: Case, tables: Tables) -> dict[str, dict[str, bool]]:
    shipments = tables["shipments"]
    return {
        kind: {name: name in set(shipments[kind]) for name in own}
        for kind, own in candidates(case).transport.items()
    }

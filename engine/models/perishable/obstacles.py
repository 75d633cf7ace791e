"""What the data alone says about a perishable case with no plan."""

import numpy as np

from engine.arrays import Floats
from engine.models.limits import Limits
from engine.models.perishable.figures import Trips
from engine.models.telling import period_name
from engine.wording import listing
from engine.workbook.case import Case


def note_shortage(case: Case, trips: Trips, least_decay: Floats, demand: Floats, limits: Limits) -> None:
    """Only the cover can rule out every plan, and the first period has no earlier stock to draw on."""
    vehicles, surviving = case["Vehicles"], np.zeros(len(case["Vehicles"]))
    if idle := [name for row, name in enumerate(vehicles.text["vehicle"]) if row not in trips.vehicle]:
        limits.findings.append(f"Transport allows no route for {listing(idle)}.")
    np.maximum.at(surviving, trips.vehicle, 1 - least_decay)
    brought = float((vehicles.crisp("fleet") * vehicles.crisp("capacity")) @ surviving)
    first = period_name(case["Demand"].text["period"][0])
    limits.compare(
        f"In {first} the opening stock and the whole fleet can provide",
        brought + max(case.number("initial_stock"), 0),
        "a required cover",
        case.number("min_cover") * demand[0],
    )

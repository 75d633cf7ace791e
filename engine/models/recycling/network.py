"""The figures that a recycling network plans with."""

import numpy as np

from engine.arrays import Floats
from engine.fuzzy.numbers import ev
from engine.fuzzy.rules import Caution
from engine.workbook.case import Case

SITE_SHEETS = {"Plants": "plant", "Collection": "centre", "Recyclers": "recycler"}


def material_group(material: str) -> str:
    return "_".join([*material.casefold().split(), "capacity"])


def material_of(case: Case) -> dict[str, str]:
    """The material that each recycler takes."""
    recyclers = case["Recyclers"].text
    return dict(zip(recyclers["recycler"], recyclers["material"], strict=True))


class Network:
    """Demand and returns by customer row, and capacity by the name of a plant, centre or recycler."""

    def __init__(self, case: Case, caution: Caution) -> None:
        customers, recyclers = case["Customers"], case["Recyclers"]
        self.demand = caution.high(customers["demand"], "demand")
        self.returns = caution.high(customers["demand"] * customers["return_rate"], "returns")
        groups = {
            "Plants": ["plant_capacity"] * len(case["Plants"]),
            "Collection": ["collection_capacity"] * len(case["Collection"]),
            "Recyclers": [material_group(material) for material in recyclers.text["material"]],
        }
        self.capacity = {
            site: float(caution.low(corners, group))
            for sheet, key in SITE_SHEETS.items()
            for site, corners, group in zip(
                case[sheet].text[key], case[sheet]["capacity"], groups[sheet], strict=True
            )
        }


def lane_rates(case: Case, figure: str) -> Floats:
    """The `cost` or `impact` of one unit on each lane, with that of the site that handles it."""
    handling = {
        site: rate
        for sheet, key in SITE_SHEETS.items()
        for site, rate in zip(case[sheet].text[key], ev(case[sheet][f"unit_{figure}"]), strict=True)
    }
    at_site = [handling[end if end in handling else start] for start, end in case["Lanes"].keys]
    return ev(case["Lanes"][figure]) + np.array(at_site, dtype=np.float64)


def size(case: Case) -> int:
    return len(case["Lanes"]) + len(case["Plants"]) + len(case["Collection"])

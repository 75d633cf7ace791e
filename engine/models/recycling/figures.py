"""The shape of a recycling network, and the figures that it plans with."""

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Floats
from engine.core.indexing import numbered
from engine.fuzzy.defuzzify import Caution
from engine.models.common.formulation import positions

SITE_SHEETS = {"Plants": "plant", "Collection": "centre", "Recyclers": "recycler"}


def material_group(material: str) -> str:
    return "_".join([*material.casefold().split(), "capacity"])


class Topology:
    """What connects to what. `sites` numbers the plants, then the centres, then the recyclers.

    A lane's `handler` is the site that does the work on its goods: the plant that sends them, or the centre
    or recycler that takes them. `handled` lists each site's such lanes.
    """

    def __init__(self, case: Case) -> None:
        lanes, recyclers, materials = case["Lanes"], case["Recyclers"].text, case["Materials"]
        self.sites = numbered(site for sheet, key in SITE_SHEETS.items() for site in case[sheet].text[key])
        self.material = dict(zip(recyclers["recycler"], recyclers["material"], strict=True))
        self.share = dict(zip(materials.text["material"], materials.crisp("share").tolist(), strict=True))
        self.leaving, self.arriving = positions(lanes.text["from"]), positions(lanes.text["to"])
        handlers = [end if end in self.sites else start for start, end in lanes.keys]
        self.handled = positions(handlers)
        self.handler = np.array([self.sites[site] for site in handlers], dtype=np.int64)


class Figures:
    """Demand, returns and what is `sold` to make them, by customer; and the capacities of each sheet."""

    def __init__(self, case: Case, caution: Caution) -> None:
        customers, recyclers = case["Customers"], case["Recyclers"]
        self.demand = caution.high(customers["demand"], "demand")
        self.sold = caution.high(customers["demand"], "returns")
        self.returns = caution.high(customers["demand"] * customers["return_rate"], "returns")
        taking = zip(recyclers["capacity"], recyclers.text["material"], strict=True)
        self.capacity: dict[str, Floats] = {
            "Plants": caution.low(case["Plants"]["capacity"], "plant_capacity"),
            "Collection": caution.low(case["Collection"]["capacity"], "collection_capacity"),
            "Recyclers": np.array([caution.low(own, material_group(name)) for own, name in taking]),
        }
        self.site_capacity: Floats = np.concatenate(list(self.capacity.values()))


def size(case: Case) -> int:
    return len(case["Lanes"]) + len(case["Plants"]) + len(case["Collection"])

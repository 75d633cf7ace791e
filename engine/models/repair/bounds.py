"""The most that a repair network's sites can be asked to take, and its lanes to carry."""

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Floats
from engine.models.common.elastic_limits import HEADROOM, Limits
from engine.models.repair.figures import MATERIAL, Figures, Topology


class Bounds:
    """`taken` is by kind of site, then product and period. `carried` has a row per leg."""

    def __init__(self, case: Case, topology: Topology, figures: Figures, limits: Limits) -> None:
        least, most = figures.repairable
        surely_repaired = limits.firm(least * (case.word("must_repair") == "yes"), 0.0)
        self.taken: dict[str, Floats] = {
            "factory": figures.sold,
            "distribution": figures.sold,
            "collection": figures.returned,
            "repair": np.minimum(figures.returned * most[:, None], figures.sold),
            "recycling": figures.returned * (1 - surely_repaired[:, None]),
        }
        self.taken = {kind: own * HEADROOM for kind, own in self.taken.items()}
        material = case["Products"].crisp("material_yield") @ self.taken["recycling"]
        self.carried = np.zeros((len(topology.legs), len(topology.periods)))
        for leg, ((start, end, _), product) in enumerate(zip(topology.legs, topology.product, strict=True)):
            if product == MATERIAL:
                self.carried[leg] = material
            elif end in topology.customers:
                self.carried[leg] = figures.demand[topology.customers[end], product]
            elif start in topology.customers:
                self.carried[leg] = figures.returns[topology.customers[start], product]
            else:
                self.carried[leg] = self.taken[topology.kinds[end]][product]

        # One machine has use for no more hours than the busiest period's work.
        busiest = {kind: float((own @ self.taken[kind]).max()) for kind, own in figures.unit_hours.items()}
        self.machine_hours = {kind: min(figures.machine_hours[kind], work) for kind, work in busiest.items()}
        self.machines = {kind: np.ceil(work / figures.machine_hours[kind]) for kind, work in busiest.items()}

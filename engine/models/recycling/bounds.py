"""The most that each lane of a recycling network can carry."""

import numpy as np

from engine.case.case import Case
from engine.core.arrays import Floats
from engine.models.common.elastic_limits import HEADROOM, Limits
from engine.models.recycling.figures import Figures, Topology


def most_carried(case: Case, topology: Topology, figures: Figures, limits: Limits) -> Floats:
    """What the customers call for, or else the capacity of the site that handles it."""
    most = np.zeros(len(case["Lanes"]))
    for row, customer in enumerate(case["Customers"].text["customer"]):
        most[topology.arriving[customer]] = figures.demand[row]
        most[topology.leaving[customer]] = figures.returns[row]
    for recycler, material in topology.material.items():
        most[topology.arriving[recycler]] = topology.share[material] * figures.returns.sum() * HEADROOM
    return np.asarray(np.minimum(most, limits.firm(figures.site_capacity[topology.handler])))

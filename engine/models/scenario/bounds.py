"""The most that a scenario network's sites can ship, and its lanes carry."""

import numpy as np

from engine.core.arrays import Floats
from engine.core.indexing import numbered
from engine.models.common.elastic_limits import HEADROOM, Limits
from engine.models.common.formulation import positions
from engine.models.scenario.figures import Figures, Topology


class Bounds:
    """No more of an item moves than all orders call for, nor than its site and limits allow.

    `shipped` has a row per capability and `flow` one per lane; both have a column per scenario.
    """

    def __init__(self, topology: Topology, figures: Figures, limits: Limits) -> None:
        rework, scrap = topology.rework[:, None], topology.scrap[:, None]
        inspected = HEADROOM * figures.ordered / (1 - rework - scrap)
        needed = topology.exploded(inspected * (1 - rework)) + inspected * rework
        self.shipped = np.zeros(topology.capability_row.shape)
        for row, (site, item) in enumerate(topology.capabilities):
            if topology.levels[site] != "disposal":
                rows, use = topology.capability_row[row], figures.use[row]
                affordable = figures.capacity[topology.capacity_row[site]] / use if use else np.inf
                allowed = limits.firm(np.minimum(affordable, figures.limit["Capabilities"][rows]))
                self.shipped[row] = np.minimum(needed[topology.items[item]], allowed) * (rows >= 0)

        order, most = numbered(topology.orders), self.shipped[topology.handler]
        of_site = positions(site for site, _ in topology.capabilities)
        usable = {
            site: self._usable_at(site, of_site[site], topology, figures, limits) for site in topology.sites
        }
        for lane, (_, end, item) in enumerate(topology.lanes):
            product = topology.items[item]
            if topology.levels[end] == "customer":
                wanted = figures.demand[order[end, item]] if (end, item) in order else 0
                most[lane] = np.minimum(most[lane], wanted)
            elif topology.forward[lane]:
                most[lane] = np.minimum(most[lane], HEADROOM * usable[end][product])
            else:
                most[lane] = inspected[product] * (rework if topology.is_rework[lane] else scrap)[product]
        allowed = limits.firm(figures.limit["Lanes"][topology.lane_row])
        self.flow = np.minimum(most, allowed) * (topology.lane_row >= 0)

    def _usable_at(
        self, site: str, own: list[int], topology: Topology, figures: Figures, limits: Limits
    ) -> Floats:
        """The most of each item that a site could take in, by scenario. `own` are its capabilities.

        Where contracts are dear, this is what makes a relaxation pay for each lane that it uses.
        """
        if not own or topology.levels[site] == "disposal":
            return np.zeros(figures.ordered.shape)
        items = [topology.items[topology.capabilities[row][1]] for row in own]
        if topology.levels[site] == "distribution":
            taken = np.diag(1 / (1 - topology.rework - topology.scrap))[:, items]
        else:
            taken = topology.components[:, items]
        most, use = taken @ self.shipped[own], figures.use[own]
        capacity = limits.firm(figures.capacity[topology.capacity_row[site]])
        if use.all() and np.isfinite(capacity).all():
            most = np.minimum(most, np.outer((taken / use).max(axis=1), capacity))
        return np.asarray(most)

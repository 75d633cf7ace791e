"""Passes a plan's costs along its flows to the customers who cause them."""

import numpy as np
from scipy import sparse

from engine.core.arrays import Flags, Floats, Ints
from engine.core.indexing import summed
from engine.models.common.tables import share_of
from engine.models.network.formulation.objectives import rates_of
from engine.models.network.goals import COST
from engine.models.network.tables.clean_decisions import Settled


def cost_to_serve(plan: Settled) -> Floats:
    """By customer. It adds up to the expected cost.

    A cost follows the goods downstream in proportion to volume. Where goods go on to no customer, as returns
    and by-products do, it goes back up to whoever sent them. What concerns no flow, such as closing a site,
    is shared by volume among all.
    """
    graph, figures = _Graph(plan), plan.figures
    costs = np.zeros(graph.size)
    chances = np.append(figures.probability, 1.0)
    for charge, rates in rates_of(plan.builder, COST.name):
        if charge.column != "price":
            paid = rates * plan.values[charge.columns] * chances[charge.scenario]
            own = paid != 0
            costs += graph.placed(charge.owner, charge.owners[own], paid[own])
    borne = graph.passed_on(costs)
    volumes = np.einsum("cptk,p,k->c", figures.demand + figures.pickups, figures.volume, figures.probability)
    weights = volumes if volumes.any() else np.ones(len(volumes))
    return np.asarray(borne + (costs.sum() - borne.sum()) * weights / weights.sum())


class _Graph:
    """Its nodes are the customers, each product at each site and time, the runs, shipments, and a spare."""

    def __init__(self, plan: Settled) -> None:
        self._plan, figures, ships = plan, plan.figures, plan.network.shipping.ships
        self._customers = len(figures.demand)
        sizes = [self._customers, plan.stock.size, plan.runs.size, len(ships)]
        self._first = dict(
            zip(
                ("customer", "goods", "run", "shipment", "spare"),
                np.cumsum([0, *sizes]).tolist(),
                strict=True,
            )
        )
        self.size = sum(sizes) + 1
        goods = self._first["goods"] + np.arange(plan.stock.size).reshape(plan.stock.shape)
        # What takes no room still carries its cost.
        volume = np.where(figures.volume > 0, figures.volume, 1.0)

        self._used = used = np.flatnonzero(plan.shipped)
        shipment, load = self._first["shipment"] + used, plan.shipped[used] * volume[ships.product[used]]
        start = np.where(
            ships.leaves >= 0, ships.leaves + self._first["goods"], ships.origin - figures.sites
        )[used]
        end = np.where(ships.reaches >= 0, ships.reaches + self._first["goods"], ships.end - figures.sites)[
            used
        ]
        held = np.nonzero(plan.stock[:, :, :-1])
        ran = np.flatnonzero(plan.runs)
        site, recipe, period, scenario = np.unravel_index(ran, plan.runs.shape)
        at, product = np.nonzero(figures.yields[recipe])
        run, part = self._first["run"] + ran[at], goods[site[at], product, period[at], scenario[at]]
        amount = figures.yields[recipe[at], product] * plan.runs.flat[ran[at]] * volume[product]
        edges = [
            (start, shipment, load),
            (shipment, end, load),
            (goods[held], goods[held] + figures.shape[3], plan.stock[held] * volume[held[1]]),
            (np.where(amount > 0, run, part), np.where(amount > 0, part, run), np.abs(amount)),
        ]
        self._start, self._end, self._load = map(np.concatenate, zip(*edges, strict=True))
        # A return is its customer's doing, whatever is made of it later.
        self._is_return = self._start < self._customers

    def placed(self, owner: str, owners: Ints, paid: Floats) -> Floats:
        """Costs by node. Those of a trip or a site are shared among its shipments by volume."""
        if owner in self._first:
            return summed(self._first[owner] + owners, paid, self.size)
        plan, used, costs = self._plan, self._used, np.zeros(self.size)
        shipping, sites = plan.network.shipping, plan.figures.sites
        ships = shipping.ships
        load = plan.shipped[used] * ships.volume[used] * plan.figures.probability[ships.scenario[used]]
        if owner == "trip":
            count, groups = len(plan.trips) + 1, shipping.trip[used] % (len(plan.trips) + 1)
        else:
            # A site that only takes goods in, such as a landfill, serves those who send them.
            ships_out = np.isin(np.arange(len(plan.net.places)), ships.origin[used])
            takes_only = (ships.end[used] < sites) & ~ships_out[ships.end[used]]
            used, load = np.append(used, used[takes_only]), np.append(load, load[takes_only])
            count, groups = (
                len(ships_out),
                np.append(ships.origin[self._used], ships.end[self._used][takes_only]),
            )
        each = summed(owners, paid, count)[groups] * share_of(load, summed(groups, load, count)[groups])
        costs += summed(self._first["shipment"] + used, each, self.size)
        costs[-1] = paid.sum() - each.sum()
        return costs

    def passed_on(self, costs: Floats) -> Floats:
        from scipy.sparse.linalg import spsolve

        start, end, load = self._start, self._end, self._load
        returns = np.isin(np.arange(self.size), end[self._is_return])
        forward = ~self._is_return & ~returns[start]
        delivers = self._reaches_a_customer(start[forward], end[forward])
        down, up = forward & delivers[end], ~delivers[end]
        start, end = np.append(start[down], end[up]), np.append(end[down], start[up])
        load = np.append(load[down], load[up])
        reaches = self._reaches_a_customer(start, end)
        start, end, load = start[reaches[end]], end[reaches[end]], load[reaches[end]]

        reaches[: self._customers] = True
        number, count = np.cumsum(reaches) - 1, int(reaches.sum())
        shares = sparse.csc_array(
            (load / summed(start, load, self.size)[start], (number[end], number[start])), (count, count)
        )
        passing = spsolve(sparse.eye_array(count, format="csc") - shares, costs[reaches])
        return np.atleast_1d(passing)[: self._customers]

    def _reaches_a_customer(self, start: Ints, end: Ints) -> Flags:
        reaches = np.arange(self.size) < self._customers
        while (new := reaches[end] & ~reaches[start]).any():
            reaches[start[new]] = True
        return reaches

"""The shipments that a plan could make, and an upper bound for everything that it decides."""

import math

import numpy as np

from engine.core.arrays import Flags, Floats, Ints
from engine.core.indexing import summed
from engine.models.network.figures import Figures, units_in
from engine.models.network.formulation.product_bounds import needs
from engine.models.network.structure.fixed_design import Terms

# Each pass carries the limits one level further up and down the network.
_PASSES = 4


class Shipments:
    """An entry for each lane, period of dispatch and scenario.

    `leaves` and `reaches` number the site, product, period and scenario at each end, and are -1 at a
    customer; `collects` and `delivers` do the same for customers.
    """

    def __init__(self, figures: Figures, lane: Ints, period: Ints, scenario: Ints) -> None:
        lanes, sites = figures.net.lanes, figures.sites
        self.lane, self.period, self.scenario = lane, period, scenario
        self.origin, self.end, self.product = lanes.origin[lane], lanes.end[lane], lanes.product[lane]
        self.arrival = period + lanes.lead_time[lane]
        self.arrives, self.volume = figures.arrives[lane], figures.volume[self.product]
        shape, first = (len(figures.net.places), *figures.shape[1:]), math.prod(figures.shape)
        start = np.ravel_multi_index((self.origin, self.product, period, scenario), shape)
        finish = np.ravel_multi_index((self.end, self.product, self.arrival, scenario), shape)
        self.leaves, self.collects = np.where(self.origin < sites, start, -1), (start - first).clip(min=-1)
        self.reaches, self.delivers = np.where(self.end < sites, finish, -1), (finish - first).clip(min=-1)

    def __len__(self) -> int:
        return len(self.lane)


class Bounds:
    """Bounds come from what is needed, so a vast limit never becomes a coefficient.

    While limits give way (`elastic`) they bound nothing.
    """

    def __init__(self, figures: Figures, terms: Terms, usable: Flags, elastic: bool) -> None:
        self._figures, self._elastic, net = figures, elastic, figures.net
        most, runs = needs(figures, usable)
        self._most = most[None, :, :, None] * usable[:, None, None, None]
        self.working = figures.working.copy()
        if terms.lost is not None:
            self.working[terms.lost] = 0
        on = (self.working > 0)[:, None] * usable[:, None, None, None]

        room = self._firm(figures.room(terms.sizes))
        self._room = np.where(self.working > 0, room[:, None, None], 0) * self.working
        each = figures.volume[None, :, None, None]
        self._handles = np.where(on, units_in(self._room[:, None], each), 0.0)

        def within(limit: Floats, most: Floats, possible: Flags) -> Floats:
            return np.minimum(np.where(possible, self._firm(limit), 0.0)[..., None], most) * on

        self.bought = within(figures.supply, self._most, net.supplies)
        self.let_out = np.minimum(within(figures.outlet, self._most, net.takes_out), self._handles)
        self.runs = within(figures.runs, runs[None, :, :, None], net.production_row >= 0)
        stores = (figures.storage > 0) | ~np.isnan(figures.case["Sites"].crisp("storage"))
        storage = np.where(stores, self._firm(figures.storage), 0.0)[:, None, None, None]
        self.stock = np.minimum(units_in(storage, each), self._most) * np.ones(figures.shape)

        self.shipments = self._possible(terms, usable)
        self.shipped = self._first_bounds()
        for _ in range(_PASSES):
            before = self.shipped.sum() + self.bought.sum() + self.stock.sum()
            self._by_what_can_come()
            self._by_what_can_go()
            if self.shipped.sum() + self.bought.sum() + self.stock.sum() == before:
                break
        self._drop_impossible()
        out = np.minimum(self._at_sites(self.shipments.leaves, self.shipped) + self.let_out, self._most)
        self.handled: Floats = np.minimum((out * each).sum(axis=1), self._room)

    def _firm(self, limits: Floats) -> Floats:
        return np.full(limits.shape, math.inf) if self._elastic else limits.copy()

    def _possible(self, terms: Terms, usable: Flags) -> Shipments:
        figures, lanes = self._figures, self._figures.net.lanes
        everywhere = np.broadcast_to(usable[:, None, None, None], figures.shape)
        sends = np.concatenate([self._handles > 0, figures.returnable > 0])
        takes = np.concatenate([everywhere, figures.demand > 0])
        allowed = np.ones(len(lanes), dtype=bool) if terms.lanes is None else terms.lanes
        found = []
        for period in range(figures.shape[2]):
            own = np.flatnonzero(allowed & (period + lanes.lead_time < figures.shape[2]))
            product, arrival = lanes.product[own], period + lanes.lead_time[own]
            at, scenario = np.nonzero(
                sends[lanes.origin[own], product, period] & takes[lanes.end[own], product, arrival]
            )
            found.append((own[at], np.full(len(at), period), scenario))
        return Shipments(figures, *map(np.concatenate, zip(*found, strict=True)))

    def _first_bounds(self) -> Floats:
        figures, ships = self._figures, self.shipments
        carried = self._firm(np.minimum(figures.shared_capacity, figures.own_capacity))[ships.lane]
        ends = [
            units_in(carried, ships.volume),
            _at(self._handles, ships.leaves),
            _at(figures.returnable, ships.collects),
            units_in(_at(figures.demand, ships.delivers), ships.arrives),
        ]
        return np.asarray(np.min(ends, axis=0))

    def _at_sites(self, cells: Ints, amounts: Floats) -> Floats:
        shape = self._figures.shape
        return summed(cells + 1, amounts, math.prod(shape) + 1)[1:].reshape(shape)

    def _by_what_can_come(self) -> None:
        figures, ships = self._figures, self.shipments
        arriving = np.where(ships.arrives > 0, self.shipped, 0.0) * ships.arrives
        have = self._at_sites(ships.reaches, arriving) + self.bought + self._through(figures.yields)
        kept = figures.initial[:, :, None]
        for period in range(figures.shape[2]):
            have[:, :, period] = np.minimum(have[:, :, period] + kept, self._most[:, :, period])
            self.stock[:, :, period] = np.minimum(self.stock[:, :, period], have[:, :, period])
            kept = self.stock[:, :, period] * figures.kept[:, None]
        self.shipped = np.minimum(self.shipped, _at(have, ships.leaves))
        self.let_out = np.minimum(self.let_out, have)
        self._limit_runs(have, -figures.yields)

    def _by_what_can_go(self) -> None:
        figures, ships = self._figures, self.shipments
        gone = np.minimum(self._at_sites(ships.leaves, self.shipped) + self.let_out, self._handles)
        gone += self._through(-figures.yields)
        for period in reversed(range(figures.shape[2])):
            gone[:, :, period] += self.stock[:, :, period]
            if period:
                fits = units_in(gone[:, :, period], figures.kept[:, None])
                self.stock[:, :, period - 1] = np.minimum(self.stock[:, :, period - 1], fits)
        self.shipped = np.minimum(self.shipped, units_in(_at(gone, ships.reaches), ships.arrives))
        self.bought = np.minimum(self.bought, gone)
        self._limit_runs(gone, figures.yields)

    def _through(self, per_run: Floats) -> Floats:
        return np.asarray(np.einsum("rp,srtk->sptk", per_run.clip(min=0), self.runs))

    def _limit_runs(self, units: Floats, per_run: Floats) -> None:
        for recipe, product in zip(*np.nonzero(per_run > 0), strict=True):
            self.runs[:, recipe] = np.minimum(
                self.runs[:, recipe], units[:, product] / per_run[recipe, product]
            )

    def _drop_impossible(self) -> None:
        figures, ships = self._figures, self.shipments
        least = np.maximum(figures.multiple, 0 if self._elastic else figures.min_flow)[ships.lane]
        kept = (self.shipped > 0) & (self.shipped >= least * (1 - 1e-9))
        self.shipments = Shipments(figures, ships.lane[kept], ships.period[kept], ships.scenario[kept])
        self.shipped = np.maximum(self.shipped, least)[kept]


def _at(values: Floats, cells: Ints) -> Floats:
    """No limit where the cell is -1."""
    return np.asarray(np.append(values, math.inf)[cells])

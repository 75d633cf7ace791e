"""The solver's decisions, without its dust and without anything paid for and not used."""

import numpy as np

from engine.core.arrays import Flags, Floats, Ints
from engine.core.indexing import summed
from engine.core.tolerance import allowance
from engine.models.model import Decisions
from engine.models.network.formulation import Network

# Below this share of its bound, or of one unit if that is less, a quantity is the solver's rounding.
_DUST = 2e-7


class Settled:
    """`values` holds every column. The rest are shaped as the columns that they come from."""

    def __init__(self, network: Network, decisions: Decisions) -> None:
        self.network, self.builder = network, network.builder
        self.figures, self.net = self.builder.figures, self.builder.net
        self.values = values = self.builder.values(decisions)
        values[values < _DUST * np.minimum(self.builder.upper(np.arange(len(values))), 1)] = 0
        sites, shipping, goods = network.sites, network.shipping, network.goods
        self._drop_trickles()
        self.shipped = values[shipping.column] * shipping.size
        self.bought, self.runs, self.let_out, self.stock = (
            values[columns] for columns in (goods.bought, goods.runs, goods.let_out, goods.stock)
        )
        self.short = values[network.customers.short]
        ships, shape = shipping.ships, self.figures.shape
        gone = summed(ships.leaves + 1, self.shipped, self.stock.size + 1)[1:].reshape(shape) + self.let_out
        self.handled: Floats = np.einsum("sptk,p->stk", gone, self.figures.volume)

        self.open: Flags = (values[sites.open] > 0.5) & ~self._open_for_nothing(gone)
        self.taken: Flags = (values[sites.taken] > 0.5) & self.open[self.net.size_site]
        self.trips = self._trips()
        self.discount = self._discounts()
        self._set(goods.ordered, self.bought > 0)
        self._set(goods.set_up, self.runs > 0)

    def _set(self, columns: Ints, to: Floats | Flags) -> None:
        self.values[columns[columns >= 0]] = to[columns >= 0]

    def _drop_trickles(self) -> None:
        """A shipment too small to show beside the others at both its ends."""
        shipping, ships = self.network.shipping, self.network.shipping.ships
        shipped = self.values[shipping.column] * shipping.size
        ends = (ships.leaves, ships.collects), (ships.reaches, ships.delivers)
        beside = [sum(np.bincount(one + 1, shipped)[one + 1] * (one >= 0) for one in end) for end in ends]
        self.values[shipping.column[(shipped > 0) & (shipped < _DUST * np.min(beside, axis=0))]] = 0

    def _open_for_nothing(self, gone: Floats) -> Flags:
        """Idle sites whose opening counts for no goal or rule, which the solver opens or closes at will."""
        case, net, figures = self.builder.case, self.net, self.figures
        if self.builder.terms.open is not None or case.pins.counts:
            return np.zeros(figures.sites, dtype=bool)
        every = np.arange(figures.sites)
        idle = ~(gone + self.stock).any(axis=(1, 2, 3)) & ~self.runs.any(axis=(1, 2, 3))
        idle &= case["Sites"].having("status", "candidate")
        for cost in ("fixed_cost", "closing_cost"):
            idle &= ~figures.is_charged("Sites", cost, every)
        idle[net.size_site[figures.is_charged("Sizes", "fixed_cost", net.size_row)]] = False
        for rule in net.rules:
            if rule.measure == "open" and rule.least > 0:
                idle &= ~rule.covers[0][every]
        return idle

    def _trips(self) -> Floats:
        shipping, ships = self.network.shipping, self.network.shipping.ships
        first = shipping.first_of_trip
        self.load = summed(shipping.trip + 1, self.shipped * ships.volume, len(first) + 1)[1:]
        needed = np.ceil(self.load / self.figures.vehicle[ships.lane[first]] * (1 - _DUST))
        trips = np.where(shipping.trips >= 0, np.minimum(needed, self.values[shipping.trips].round()), needed)
        self._set(shipping.trips, trips)
        return trips

    def _discounts(self) -> Floats:
        """An order that sits on a break gets the better of the two discounts."""
        table, discount = self.builder.case["Discounts"], np.zeros(self.bought.shape)
        for key, rows in self.net.tariffs.items():
            starts, offs = (np.append(0.0, table.crisp(name)[rows]) for name in ("from_quantity", "discount"))
            unit, amount = min(1.0, starts[-1]), self.bought[key]
            ends = np.append(starts[1:], np.inf)
            fits = (amount[..., None] >= starts - allowance(starts, unit)) & (
                amount[..., None] <= ends + allowance(ends, unit)
            )
            fits[..., 0] &= starts[1] > 0
            sign = np.where(self.figures.read("Supply", "unit_cost")[self.net.supply_row[key]] < 0, -1, 1)
            best = np.where(fits, sign[:, None, None] * offs, -np.inf).argmax(axis=-1)
            discount[key] = offs[best]
            self._set(self.network.goods.tiers[key], amount * (np.arange(len(offs))[:, None, None] == best))
        return discount

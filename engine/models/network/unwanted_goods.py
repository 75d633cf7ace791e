"""Whether a goal gains from goods that no customer wants, as when scrap sells for more than it costs."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from engine.case.goal_columns import twin_name
from engine.core.arrays import Flags, Floats, Ints
from engine.models.model import Objective
from engine.models.network.figures import Figures
from engine.models.network.goals import BAD_CASE, COST, DISTANCE, SERVICE, objectives_of, own_goals

_PER_UNIT = {
    "Sites": ("unit_cost", "holding_cost"),
    "Sizes": ("unit_cost",),
    "Supply": ("unit_cost",),
    "Production": ("unit_cost",),
    "Outlets": ("unit_cost",),
    "Lanes": ("cost", "cost_per_km"),
    "Modes": ("cost_per_km",),
}
# A rate this many times the largest gain is as good as a ban, and a larger one would only upset the solver.
_PROHIBITIVE = 1e7

Cell = tuple[str, str, int]


@dataclass(frozen=True, eq=False)
class _Charge:
    sheet: str
    column: str
    rows: Ints
    activities: Ints
    amounts: Floats


def scale_of(figures: Figures) -> float:
    """All that is demanded, returned or in stock, in units or volume, whichever is more."""
    units = (figures.demand + figures.returnable).sum(axis=(0, 1, 2)).max() + figures.initial.sum()
    return max(float(units), 1.0) * max(float(figures.volume.max()), 1.0)


def gainful_goals(figures: Figures) -> list[Objective]:
    """The goals for which one more unit, somewhere, is a gain."""
    goals = [goal for goal in objectives_of(figures.case)[1:] if goal not in (SERVICE, DISTANCE)]
    return [
        goal
        for goal in (COST, *goals)
        if any(
            (_sign(goal) * figures.rate(goal.name, sheet, column) < 0).any()
            for sheet, columns in _PER_UNIT.items()
            for column in columns
        )
    ]


def _sign(goal: Objective) -> float:
    return -1.0 if goal.maximise else 1.0


class Surplus:
    """The ways to buy, make, move, keep and let out goods that meet no limit up to `ignoring`.

    They form a cone. A goal that gains anywhere in it gains without end, unless a larger limit stops it.
    """

    def __init__(self, figures: Figures, ignoring: float, usable: Flags, keep_rules: bool) -> None:
        self._figures, net, lanes = figures, figures.net, figures.net.lanes
        self._nodes = np.arange(np.prod(figures.shape[:3])).reshape(figures.shape[:3])
        self._entries: list[tuple[Ints, Ints, Floats]] = []
        self._charges: list[_Charge] = []
        self._shares: list[sparse.csr_array] = []
        self._count, nodes, periods = 0, self._nodes, figures.shape[2]

        free_size = figures.size_capacity > ignoring
        self._handles = (figures.capacity > ignoring) & usable
        self._handles[net.size_site] &= np.isin(net.size_site, net.size_site[free_size])
        self._free_size, on = free_size, usable[:, None, None]

        at = np.nonzero((figures.supply > ignoring) & on)
        bought = self._add(nodes[at], 1.0)
        best = np.zeros(figures.shape[:2])
        for key, rows in net.tariffs.items():
            best[key] = figures.case["Discounts"].crisp("discount")[rows[-1]]
        self._charges.append(_Charge("Supply", "unit_cost", net.supply_row[at], bought, 1 - best[at[:2]]))

        at = np.nonzero((figures.outlet > ignoring) & self._handles[:, None, None])
        let_out = self._add(nodes[at], -1.0)
        self._charges.append(_Charge("Outlets", "unit_cost", net.outlet_row[at], let_out, np.ones(1)))
        self._handled = [(at[0], let_out, figures.volume[at[1]])]

        site, recipe, period = at = np.nonzero((figures.runs > ignoring) & on)
        runs = self._add(nodes[site, :, period].T, figures.yields[recipe].T)
        self._charges.append(_Charge("Production", "unit_cost", net.production_row[at], runs, np.ones(1)))

        site, product, period = at = np.nonzero(
            np.broadcast_to((figures.storage > ignoring)[:, None, None] & on, nodes.shape)
        )
        held = self._add(nodes[at], -1.0)
        self._entries.append(
            (nodes[at] + (period < periods - 1), held, figures.kept[product] * (period < periods - 1))
        )
        self._charges.append(_Charge("Sites", "holding_cost", site, held, figures.volume[product]))

        customers = np.zeros(len(net.places.customers), dtype=bool)
        free = np.append(self._handles, customers)[lanes.origin] & np.append(usable, customers)[lanes.end]
        free &= np.minimum(figures.shared_capacity, figures.own_capacity) > ignoring
        lane, period = np.nonzero(free[:, None] & (np.arange(periods) + lanes.lead_time[:, None] < periods))
        self._ship(lane, period, ignoring, keep_rules)

    def _ship(self, lane: Ints, period: Ints, ignoring: float, keep_rules: bool) -> None:
        figures, lanes, rules = self._figures, self._figures.net.lanes, self._figures.net.rules
        for rule in rules if keep_rules else ():
            if rule.measure == "flow" and rule.most <= ignoring:
                free = rule.group_of((lanes.origin[lane], lanes.end[lane], lanes.product[lane], period)) < 0
                lane, period = lane[free], period[free]
        origin, end, product, _ = cells = lanes.origin[lane], lanes.end[lane], lanes.product[lane], period
        shipped, volume = self._add(self._nodes[origin, product, period], -1.0), figures.volume[product]
        arrival = self._nodes[end, product, period + lanes.lead_time[lane]]
        self._entries.append((arrival, shipped, figures.arrives[lane]))
        self._handled.append((origin, shipped, volume))
        haul, vehicle = volume * figures.distance[lane], figures.vehicle[lane]
        trips = np.divide(volume, vehicle, out=np.zeros(len(lane)), where=vehicle > 0)
        for sheet, column, amounts in (
            ("Lanes", "cost", np.ones(1)),
            ("Lanes", "cost_per_km", haul),
            ("Modes", "cost_per_km", haul),
            ("Modes", "trip_cost", trips),
            ("Modes", "trip_cost_per_km", trips * figures.distance[lane]),
        ):
            rows = (lanes.row if sheet == "Lanes" else lanes.mode)[lane]
            self._charges.append(_Charge(sheet, column, rows, shipped, amounts))

        def sums(groups: Ints, count: int) -> sparse.csr_array:
            counted = groups >= 0
            return sparse.csr_array(
                (np.ones(counted.sum()), (groups[counted], shipped[counted])), (count, self._count)
            )

        for rule in rules if keep_rules else ():
            if rule.measure == "share" and rule.count:
                part = sums(rule.group_of(cells), rule.count)
                whole = sums(rule.base_of(cells), rule.bases)[np.arange(rule.count) % rule.bases]
                self._shares += [part - rule.most * whole] if rule.most >= 0 else []
                self._shares += [rule.least * whole - part] if rule.least >= 0 else []

    def gain(self, goal: Objective) -> list[Cell]:
        """The cells by which the goal gains without end, the largest gain first; none if it cannot."""
        charges = [*self._charges, *self._handling(goal)]
        rates = [
            _sign(goal) * self._figures.rate(goal.name, one.sheet, one.column)[one.rows] * one.amounts
            for one in charges
        ]
        cost = np.zeros(self._count)
        for charge, rate in zip(charges, rates, strict=True):
            np.add.at(cost, charge.activities, rate)
        if cost.min(initial=0) >= 0 or (direction := self._best(cost / -cost.min())) is None:
            return []
        gains: dict[Cell, float] = {}
        is_own = goal is not BAD_CASE and goal in own_goals(self._figures.case)
        for charge, rate in zip(charges, rates, strict=True):
            column = twin_name(charge.column, goal.name) if is_own else charge.column
            amounts = rate * direction[charge.activities]
            for at in np.flatnonzero(amounts < 0).tolist():
                cell = (charge.sheet, column, int(charge.rows[at]))
                gains[cell] = gains.get(cell, 0.0) + amounts[at]
        return sorted(gains, key=gains.__getitem__)

    def _handling(self, goal: Objective) -> list[_Charge]:
        figures, net = self._figures, self._figures.net
        rates = _sign(goal) * figures.rate(goal.name, "Sizes", "unit_cost")[net.size_row]
        order = [at for at in np.argsort(-rates).tolist() if self._free_size[at]]
        cheapest = np.full(figures.sites, -1)
        cheapest[net.size_site[order]] = net.size_row[order]
        return [
            _Charge(sheet, "unit_cost", rows, activities, volume)
            for site, activities, volume in self._handled
            for sheet, rows in (("Sites", site), ("Sizes", cheapest[site]))
        ]

    def _add(self, nodes: Ints, amounts: Floats | float) -> Ints:
        """New activities, one for each entry of the last axis of `nodes`."""
        activities = self._count + np.arange(nodes.shape[-1])
        self._count += len(activities)
        self._entries.append(
            (
                nodes.ravel(),
                np.broadcast_to(activities, nodes.shape).ravel(),
                np.broadcast_to(amounts, nodes.shape).ravel(),
            )
        )
        return activities

    def _best(self, cost: Floats) -> Floats | None:
        from scipy.optimize import linprog

        nodes, activities, amounts = map(np.concatenate, zip(*self._entries, strict=True))
        balance = sparse.csr_array((amounts, (nodes, activities)), (self._nodes.size, self._count))
        shares = sparse.vstack([sparse.csr_array((0, self._count)), *self._shares])
        sides = np.zeros(shares.shape[0]), np.zeros(balance.shape[0])
        found = linprog(cost.clip(max=_PROHIBITIVE), shares, sides[0], balance, sides[1], bounds=(0, 1))
        return np.asarray(found.x) if found.success and found.fun < -1e-7 else None

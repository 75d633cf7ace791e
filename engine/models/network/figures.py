"""The figures that a network plans with, at one level of caution."""

import math

import numpy as np

from engine.case.case import Case
from engine.case.goal_columns import twin_name
from engine.core.arrays import Flags, Floats, Ints
from engine.core.indexing import summed
from engine.fuzzy.defuzzify import Caution
from engine.fuzzy.numbers import ev
from engine.models.network.goals import BAD_CASE, COST, PROFIT, own_goals
from engine.models.network.structure import Structure, structure_of
from engine.models.network.structure.precedence import NAME


class Figures:
    """Arrays by place, product (or recipe), period and scenario. A limit is infinite where there is none.

    A stress test passes a case of drawn figures with the original's structure, and one `scenario`.
    """

    def __init__(
        self, case: Case, caution: Caution, net: Structure | None = None, scenario: int | None = None
    ) -> None:
        self.case, self.caution = case, caution
        self.net = net = net or structure_of(case)
        self._rates: dict[tuple[str, str, str], Floats] = {}
        self._summed = [goal.name for goal in (COST, *own_goals(case))]
        chosen = slice(None) if scenario is None else slice(scenario, scenario + 1)
        self.probability = net.probability if scenario is None else np.ones(1)
        self.sites, products = len(net.places.sites), len(net.products)
        self.shape = (self.sites, products, len(net.periods), len(self.probability))

        self.demand_row, self.pickup_row = net.demand_row[..., chosen], net.pickup_row[..., chosen]
        self.demand = self.read("Demand", "demand")[self.demand_row]
        self.may_be_short: Flags = np.append(~np.isnan(case["Demand"].crisp("shortage_cost")), False)[
            self.demand_row
        ]
        self.pickups = self.read("Pickups", "quantity")[self.pickup_row]
        self.return_rate = self.read("Returns", "rate")[net.returns[3]]
        self.returnable = self.pickups.copy()
        customer, delivered, back, _ = net.returns
        np.add.at(
            self.returnable,
            (customer, back),
            self.return_rate[:, None, None] * self.demand[customer, delivered],
        )

        listed = case["Products"].find_all((name,) for name in net.products)
        self.volume = self.read("Products", "volume", 1.0)[listed]
        self.kept = 1 - self.read("Products", "decay")[listed]
        self.yields = net.makes - net.uses

        self.capacity = self.read("Sites", "capacity", math.inf)[:-1]
        self.size_capacity = self.read("Sizes", "capacity", math.inf)[net.size_row]
        self.min_volume = case["Sites"].crisp("min_volume")
        self.working = 1 - self.read("Outages", "lost")[net.outage_row[..., chosen]]
        holds = (case["Sites"]["holding_cost"][:, 3] > 0) | (net.stock_row >= 0).any(axis=1)
        is_blank = np.isnan(case["Sites"].crisp("storage"))
        self.storage = np.where(is_blank & ~holds, 0.0, self.read("Sites", "storage", math.inf)[:-1])
        self.initial, self.safety = (
            self.read("Stock", name)[net.stock_row] for name in ("initial", "safety")
        )

        self.supply = self._limit("Supply", net.supply_row, net.supplies)
        self.outlet = self._limit("Outlets", net.outlet_row, net.takes_out)
        self.runs = self._limit("Production", net.production_row, net.production_row >= 0)
        self.min_order = self.read("Supply", "min_order")[net.supply_row]

        lanes, capacity = net.lanes, self.read("Lanes", "capacity", math.inf)
        self.arrives = 1 - self.read("Lanes", "loss")[lanes.row]
        self.min_flow, self.multiple = (
            self.read("Lanes", name)[lanes.row] for name in ("min_flow", "multiple")
        )
        self.shared_capacity = capacity[lanes.shared_row]
        self.own_capacity = np.where(lanes.keys[2].rank[lanes.row] == NAME, capacity[lanes.row], math.inf)
        self.vehicle = self.read("Modes", "vehicle_capacity")[lanes.mode]
        # The checks have made sure that no unknown distance counts.
        self.distance = np.nan_to_num(lanes.distance)

    @property
    def wanted(self) -> Floats:
        """What `distance` and `within` are shares of."""
        return self.pickups if self.net.collects_only else self.demand

    def room(self, taken: Flags | None = None) -> Floats:
        """The most that each site can handle in a period, in these sizes or else in its largest."""
        site, room = self.net.size_site, self.capacity.copy()
        sizes = self.size_capacity if taken is None else np.where(taken, self.size_capacity, 0.0)
        largest = np.zeros(self.sites)
        np.maximum.at(largest, site, sizes)
        together = np.minimum(
            summed(site, sizes, self.sites), largest * self.case["Sites"].crisp("max_sizes")
        )
        room[site] = np.minimum(room, together)[site]
        return room

    def expected(self, amounts: Floats) -> float:
        return float((amounts @ self.probability).sum())

    def read(self, sheet: str, column: str, missing: float = 0.0) -> Floats:
        """A figure for each row as α reads it, and then `missing`, which a row of -1 finds."""
        table = self.case[sheet]
        declared, corners = table.sheet.numbers[column], table[column]
        given = np.isfinite(corners).all(axis=1)
        values = np.full(len(corners) + 1, missing)
        values[:-1][np.isinf(corners).any(axis=1)] = math.inf
        if declared.read == "ev":
            values[:-1][given] = ev(corners[given])
        else:
            reading = self.caution.high if declared.read == "high" else self.caution.low
            values[:-1][given] = reading(corners[given], declared.group)
        return values

    def rate(self, goal: str, sheet: str, column: str) -> Floats:
        """What a cost column counts towards a goal, by row as in `read`. Profit reads the costs."""
        if (goal, sheet, column) not in self._rates:
            self._rates[goal, sheet, column] = self._rate(goal, sheet, column)
        return self._rates[goal, sheet, column]

    def is_charged(self, sheet: str, column: str, rows: Ints) -> Flags:
        """Whether any goal counts this cost column in these rows."""
        return np.asarray(
            np.any([self.rate(goal, sheet, column) != 0 for goal in self._summed], axis=0)[rows]
        )

    def _rate(self, goal: str, sheet: str, column: str) -> Floats:
        if goal == BAD_CASE.name:
            reading = self.caution.low if column == "price" else self.caution.high
            return np.append(reading(np.nan_to_num(self.case[sheet][column]), "cost"), 0.0)
        return self.read(sheet, column if goal in (COST.name, PROFIT.name) else twin_name(column, goal))

    def _limit(self, sheet: str, rows: Ints, possible: Flags) -> Floats:
        return np.where(possible, self.read(sheet, "capacity", math.inf)[rows], 0.0)


def units_in(volume: Floats, each: Floats) -> Floats:
    """How many units fit in a volume. What takes no room always fits."""
    volume, each = np.broadcast_arrays(volume, each)
    return np.asarray(np.divide(volume, each, out=np.full(volume.shape, math.inf), where=each > 0))


def size(case: Case) -> int:
    """The variables of a case, counted without building them."""
    net = structure_of(case)
    lanes, sites, products = net.lanes, len(net.places.sites), len(net.products)
    times = len(net.periods) * len(net.scenarios)
    wanted = np.vstack([np.full((sites, products), times), (net.demand_row >= 0).sum(axis=(2, 3))])
    flows = int(wanted[lanes.end, lanes.product].sum())
    stocked = (np.nan_to_num(case["Sites"].crisp("storage")) + case["Sites"].crisp("holding_cost") > 0).sum()
    by_period = sum(int(one.sum()) for one in (net.supplies, net.takes_out, net.production_row >= 0))
    design = sites + len(net.size_row)
    return flows + by_period * len(net.scenarios) + int(stocked) * products * times + design

"""Re-plans a fixed network's flows in each draw.

The aims, in order: least unmet demand, fewest returns left, least departure from the plan, least cost.
Without the third, a plan that pays for cleaner transport would be tested as if it did not.
"""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy.sparse import csr_array

from engine.arrays import Flags, Floats
from engine.errors import SolverFailed
from engine.models.checking import allowance
from engine.models.simulating import Outcomes, by_name, ever, share_met
from engine.results import Solution
from engine.solver.clock import Clock
from engine.solver.highs import Ending, Highs

# One number for all draws, or one for each.
Figure = float | Floats
Entries = dict[tuple[Hashable, int], Figure]
Kind = Literal["balance", "at most", "limit", "demand", "returns"]

RETURNS_LEFT = "some returns cannot be collected, and no cost is counted for those"
# Quantities are scaled so that the largest demand is about this, which suits the solver's tolerances.
LARGEST = 1000.0
# What a unit of planned flow earns for staying: far more than the dearest flow costs, or else so little
# beside a usual cost that it only breaks ties.
FIRM, LOOSE = 100.0, 1e-5


def is_for_cost_alone(solution: Solution) -> bool:
    """Such a plan pays for nothing else, so its flows are free to follow the costs."""
    choices = solution.choices
    by_weights = choices.weights["cost"] == 1 and (choices.method == "weighted" or not choices.gamma)
    return set(choices.caps) <= {"cost"} and (
        solution.objective == "cost" if solution.objective else by_weights
    )


def how_rerouted(solution: Solution) -> str:
    if is_for_cost_alone(solution):
        return "In each outcome the flows are re-planned to meet the most demand, at the least cost."
    return (
        "In each outcome the flows meet the most demand that they can. They keep to the plan as far as "
        "that allows, and what has to change is changed at the least cost."
    )


@dataclass(frozen=True, eq=False)
class Rerouted:
    """`flows` has a row per draw, and `demand` and `short` a column per demand, in the order given."""

    flows: Floats
    demand: Floats
    short: Floats
    failed: Mapping[str, Flags]
    returns_left: Flags
    done: int

    def total(self, rates: Floats) -> Floats:
        return np.asarray((self.flows * rates).sum(axis=1))

    def outcomes(self, **objectives: Floats) -> Outcomes:
        met, alarms = ~ever(self.short > 0), {RETURNS_LEFT: self.returns_left}
        return Outcomes(objectives, met, share_met(self.demand, self.short), self.failed, alarms, self.done)


class Rerouting:
    """A linear programme over numbered flows. Rows go by any key, and one never declared is a balance."""

    def __init__(self, draws: int, solution: Solution) -> None:
        self._draws, self._is_firm = draws, not is_for_cost_alone(solution)
        self._rows: dict[Hashable, tuple[Kind, Figure, str]] = {}
        self._entries: Entries = {}

    def row(self, key: Hashable, kind: Kind, amount: Figure = 0.0, name: str = "") -> None:
        """A `demand` or `returns` row may fall short of its amount, and a `limit` is blamed for that."""
        self._rows[key] = (kind, amount, name)

    def add(self, key: Hashable, flow: int, coefficient: Figure = 1.0) -> None:
        self._rows.setdefault(key, ("balance", 0.0, ""))
        self._entries[key, flow] = self._entries.get((key, flow), 0.0) + coefficient

    def solve(self, cost: Floats, planned: Floats, clock: Clock, usable: Flags | bool = True) -> Rerouted:
        """`cost` has a row per draw. So may the `planned` flows, and whether each flow is `usable`."""
        prices = np.abs(cost[cost != 0])
        cost = cost / _power_of_two(float(np.median(prices)) if prices.size else 0)
        room = np.where(np.broadcast_to(usable, cost.shape), np.inf, 0.0)
        # A flow that the plan uses gets a twin, which carries up to the planned amount and earns a reward.
        width, used = cost.shape[1], np.flatnonzero(np.atleast_2d(planned).any(axis=0))
        twins = {int(flow): twin for twin, flow in enumerate(used, width)}
        entries = self._entries | {
            (key, twins[flow]): value for (key, flow), value in self._entries.items() if flow in twins
        }
        reward = FIRM * np.abs(cost).max(initial=1) if self._is_firm else LOOSE
        result = self._solve(
            entries,
            np.hstack([cost, cost[:, used] - reward]),
            np.hstack([room, np.minimum(room, planned)[:, used]]),
            clock,
        )
        result.flows[:, used] += result.flows[:, width:]
        return replace(result, flows=result.flows[:, :width])

    def _solve(self, entries: Entries, cost: Floats, room: Floats, clock: Clock) -> Rerouted:
        kinds = np.array([kind for kind, _, _ in self._rows.values()])
        names = np.array([name for _, _, name in self._rows.values()], dtype=object)
        amounts = self._by_draw([amount for _, amount, _ in self._rows.values()])
        place, width = {key: row for row, key in enumerate(self._rows)}, cost.shape[1]
        rows, columns = np.array([(place[key], flow) for key, flow in entries], int).reshape(-1, 2).T
        values = self._by_draw(list(entries.values()))

        elastic = np.flatnonzero(np.isin(kinds, ("demand", "returns")))
        is_demand = kinds[elastic] == "demand"
        unit = _power_of_two(amounts[:, elastic].max(initial=0) / LARGEST)
        sizes = np.zeros(len(kinds))
        np.maximum.at(sizes, rows, np.abs(values).max(axis=0))
        sizes[(sizes == 0) | (kinds != "limit")] = 1
        upper = amounts / unit / sizes
        lower = np.where(np.isin(kinds, ("limit", "at most")), -np.inf, upper)
        room = room / unit

        # Each elastic row gets a column for its shortfall, which also counts in one of two rows of totals.
        gaps = width + np.arange(len(elastic))
        where = (
            np.concatenate([rows, elastic, len(kinds) + ~is_demand]),
            np.concatenate([columns, gaps, gaps]),
        )
        values = np.hstack([values / sizes[rows], np.ones((self._draws, 2 * len(gaps)))])
        stages = _Stages(len(kinds), width, is_demand, clock)
        x, blamed = np.zeros((self._draws, width + len(gaps))), np.zeros(upper.shape, dtype=bool)
        done = 0
        try:
            while done < self._draws:
                if not done or not np.array_equal(values[done], values[done - 1]):
                    stages.load(csr_array((values[done], where), (len(kinds) + 2, x.shape[1])))
                x[done], blamed[done] = stages.solve(lower[done], upper[done], room[done], cost[done])
                done += 1
        except _Stopped:
            pass

        short = np.where(x[:, width:] > allowance(upper[:, elastic]), x[:, width:] * unit, 0)
        limits = kinds == "limit"
        failed = by_name(names[limits], blamed[:, limits] & ever(short > 0)[:, None])
        failed |= by_name(names[elastic], short > 0)
        demand, left = amounts[:, elastic[is_demand]], ever(short[:, ~is_demand] > 0)
        return Rerouted(x[:, :width] * unit, demand, short[:, is_demand], failed, left, done)

    def _by_draw(self, figures: list[Figure]) -> Floats:
        table = np.empty((self._draws, len(figures)))
        for column, figure in enumerate(figures):
            table[:, column] = figure
        return table


def _power_of_two(size: float) -> float:
    """Scaling by one loses no digits."""
    return float(2.0 ** np.round(np.log2(size))) if size > 0 else 1.0


class _Stopped(Exception):
    pass


class _Stages:
    """Solves one draw after another, each from the basis of the one before."""

    def __init__(self, height: int, width: int, is_demand: Flags, clock: Clock) -> None:
        self._height, self._clock = height, clock
        self._shortfalls: list[Floats] = [np.append(np.zeros(width), own) for own in (is_demand, ~is_demand)]
        self._gaps = np.zeros(len(is_demand))
        self._highs: Highs | None = None

    def load(self, matrix: csr_array) -> None:
        rows, columns = (np.zeros(size) for size in matrix.shape)
        highs = Highs(matrix, (rows, rows), (columns, columns), columns)
        highs.set(presolve="off")
        if self._highs:
            highs.basis = self._highs.basis
        self._highs = highs

    def solve(self, lower: Floats, upper: Floats, room: Floats, cost: Floats) -> tuple[Floats, Flags]:
        """The flows and shortfalls, and the rows that stood in the way of a smaller shortfall."""
        highs, height, free = self._highs, self._height, np.full(2, np.inf)
        assert highs is not None
        cost, room = np.append(cost, self._gaps), np.append(room, self._gaps + np.inf)
        highs.bound_columns(np.arange(len(room)), np.zeros(len(room)), room)
        highs.bound_rows(np.arange(height + 2), np.append(lower, -free), np.append(upper, [0.0, 0.0]))
        blamed = np.zeros(height, dtype=bool)
        # Most draws leave nothing short, and then one solve is enough.
        if self._minimise(highs, cost, may_fail=True):
            return highs.x, blamed
        highs.bound_rows([height, height + 1], -free, free)
        for row, shortfall in enumerate(self._shortfalls, height):
            self._minimise(highs, shortfall)
            least = max(highs.objective, 0.0)
            if least > allowance(0):
                blamed |= np.abs(highs.row_duals[:height]) > 1e-7
            highs.bound_rows([row], -free[:1], np.array([least * (1 + 1e-11) + 1e-8]))
        self._minimise(highs, cost)
        return highs.x, blamed

    def _minimise(self, highs: Highs, cost: Floats, may_fail: bool = False) -> bool:
        highs.set_cost(cost)
        # Listening for a stop would cost a small network more than its solve.
        ending = highs.run_surely(self._clock, interruptible=len(cost) > 5000)
        if ending is Ending.STOPPED:
            raise _Stopped
        if ending is not Ending.OPTIMAL and not may_fail:
            raise SolverFailed(
                "The solver could not re-route the flows in one outcome. "
                "Look for figures that are far too large or small beside the rest."
            )
        return ending is Ending.OPTIMAL

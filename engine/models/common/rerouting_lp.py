"""The linear program behind `Rerouting`, scaled and solved one draw after another."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from engine.core.arrays import Flags, Floats, Ints
from engine.core.errors import SolverFailed
from engine.core.tolerance import allowance
from engine.solver.clock import Clock
from engine.solver.highs import Ending, Highs

# Quantities are scaled so that the largest demand is about this, which suits the solver's tolerances.
LARGEST = 1000.0
# What a unit of planned flow earns for staying: far more than the dearest flow costs, or else so little
# beside a usual cost that it only breaks ties.
FIRM, LOOSE = 100.0, 1e-5
# Listening for a stop would cost a network with fewer columns more than its solve.
INTERRUPTIBLE_WIDTH = 5000


@dataclass(frozen=True, eq=False)
class Rows:
    """`amounts` and `coefficients` have a row per draw. An entry is a row, a flow and a coefficient."""

    kinds: NDArray[Any]
    amounts: Floats
    entries: Ints
    coefficients: Floats

    @property
    def elastic(self) -> Ints:
        """The rows that may fall short."""
        return np.flatnonzero(np.isin(self.kinds, ("demand", "returns")))


class Stopped(Exception):
    """Time ran out, or the run was cancelled."""


class ReroutingLP:
    """Its columns are the flows, a twin for each planned flow, and a shortfall for each elastic row.

    A twin carries up to the planned amount and earns a reward, which is what holds the flows to the plan.
    Two last rows total the unmet demand and the returns left. Each draw starts from the basis of the last.
    """

    def __init__(self, rows: Rows, cost: Floats, planned: Floats, is_firm: bool, clock: Clock) -> None:
        self._rows, self._cost, self._planned, self._clock = rows, cost, planned, clock
        self._elastic, self._kept = rows.elastic, np.flatnonzero(planned.any(axis=0))
        self._unit = _power_of_two(rows.amounts[:, self._elastic].max(initial=0) / LARGEST)
        prices = np.abs(cost[0, cost[0] != 0])
        self._price = _power_of_two(float(np.median(prices)) if prices.size else 0)
        self._reward = FIRM * max(np.abs(cost).max(initial=0) / self._price, 1) if is_firm else LOOSE

        height, width = len(rows.kinds), cost.shape[1]
        twins = rows.entries[np.isin(rows.entries[:, 1], self._kept)]
        twins[:, 1] = width + np.searchsorted(self._kept, twins[:, 1])
        at, columns, self._places = np.vstack([rows.entries, twins]).T
        # A limit in hours or litres is scaled so that its largest coefficient is 1.
        self._sizes = np.zeros(height)
        np.maximum.at(self._sizes, at, np.abs(rows.coefficients).max(axis=0)[self._places])
        self._sizes[(self._sizes == 0) | (rows.kinds != "limit")] = 1
        self._divisors = self._sizes[at]

        self._first_gap = width + len(self._kept)
        gaps = self._first_gap + np.arange(len(self._elastic))
        is_returns = rows.kinds[self._elastic] == "returns"
        self._where = np.hstack([at, self._elastic, height + is_returns]), np.hstack([columns, gaps, gaps])
        self._shape = height + 2, self._first_gap + len(gaps)
        self._shortfalls: list[Floats] = [
            np.append(np.zeros(self._first_gap), own) for own in (~is_returns, is_returns)
        ]
        self._is_ceiling = np.isin(rows.kinds, ("limit", "at most"))
        self._highs: Highs | None = None

    def solve(self, draw: int, usable: Flags) -> tuple[Floats, Floats, Flags]:
        """The flows, each elastic row's shortfall, and the rows that stood in the way of a smaller one."""
        highs, kept, gaps = self._loaded(draw), self._kept, np.zeros(len(self._elastic))
        room, cost = np.where(usable, np.inf, 0.0), self._cost[draw] / self._price
        room = np.hstack([room, np.minimum(room, self._planned[draw] / self._unit)[kept], gaps + np.inf])
        highs.bound_columns(np.arange(len(room)), np.zeros(len(room)), room)
        upper = self._rows.amounts[draw] / self._unit / self._sizes
        lower = np.where(self._is_ceiling, -np.inf, upper)
        highs.bound_rows(np.arange(self._shape[0]), np.append(lower, [-np.inf] * 2), np.append(upper, [0, 0]))
        blamed = self._in_stages(highs, np.hstack([cost, cost[kept] - self._reward, gaps]))

        flows, twins, short = np.split(highs.x, [len(cost), self._first_gap])
        flows[kept] += twins
        return (
            flows * self._unit,
            np.where(short > allowance(upper[self._elastic]), short * self._unit, 0),
            blamed,
        )

    def _loaded(self, draw: int) -> Highs:
        coefficients = self._rows.coefficients
        if self._highs is None or not np.array_equal(coefficients[draw], coefficients[draw - 1]):
            values = np.append(
                coefficients[draw, self._places] / self._divisors, np.ones(2 * len(self._elastic))
            )
            rows, columns = map(np.zeros, self._shape)
            highs = Highs(
                csr_array((values, self._where), self._shape), (rows, rows), (columns, columns), columns
            )
            highs.set(presolve="off")
            if self._highs:
                highs.basis = self._highs.basis
            self._highs = highs
        return self._highs

    def _in_stages(self, highs: Highs, cost: Floats) -> Flags:
        height, free = len(self._sizes), np.full(2, np.inf)
        blamed = np.zeros(height, dtype=bool)
        # Most draws leave nothing short, and then one solve is enough.
        if self._minimise(highs, cost, may_fail=True):
            return blamed
        highs.bound_rows([height, height + 1], -free, free)
        for row, shortfall in enumerate(self._shortfalls, height):
            self._minimise(highs, shortfall)
            least = max(highs.objective, 0.0)
            if least > allowance(0):
                blamed |= np.abs(highs.row_duals[:height]) > 1e-7
            highs.bound_rows([row], -free[:1], np.array([least * (1 + 1e-11) + 1e-8]))
        self._minimise(highs, cost)
        return blamed

    def _minimise(self, highs: Highs, cost: Floats, may_fail: bool = False) -> bool:
        highs.set_cost(cost)
        ending = highs.run_surely(self._clock, interruptible=len(cost) > INTERRUPTIBLE_WIDTH)
        if ending is Ending.STOPPED:
            raise Stopped
        if ending is not Ending.OPTIMAL and not may_fail:
            raise SolverFailed(
                "The solver could not re-route the flows in one outcome. "
                "Look for figures that are far too large or small beside the rest."
            )
        return ending is Ending.OPTIMAL


def _power_of_two(size: float) -> float:
    """Scaling by one loses no digits."""
    return float(2.0 ** np.round(np.log2(size))) if size > 0 else 1.0

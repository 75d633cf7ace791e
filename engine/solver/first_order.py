"""The relaxation of a program with many links, solved roughly by a first-order method.

The simplex method needs a pivot for nearly every link, which takes minutes on a national network. The
primal-dual hybrid gradient method (with Halpern's anchor and reflection) comes within 0.1% in a few hundred
matrix products. Its solution is only a guide, but its prices give a true bound however rough they are.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from engine.core.arrays import Flags, Floats, Ints
from engine.solver.clock import Clock
from engine.solver.fixed import closed_bounds
from engine.solver.highs import Ending
from engine.solver.loading import Task
from engine.solver.prices import Pricing

# Steps between restarts, at first. Each restart prices the columns that were left out, and rescales.
STEPS = 80
ROOT_ROUNDS, NODE_ROUNDS = 30, 5
# At first, each row has only so many of its flows: the cheapest.
FIRST_FLOWS = 6
# A step is sized by the column's value plus this share of its range, and by the row's price plus this
# share of a usual one.
RANGE_SHARE, PRICE_SHARE = 0.02, 0.3


@dataclass(frozen=True, eq=False)
class Iterate:
    """Where the method stands, on the columns and rows that are in play. `balance` weighs the two sides."""

    columns: Ints
    x: Floats
    rows: Ints
    prices: Floats
    balance: float
    weights: Floats


class FirstOrder:
    """It branches on the design alone. `reduced` holds the reduced costs that go with the bound `value`."""

    tolerance = 0.01

    def __init__(self, task: Task, accuracy: float, start: object = None) -> None:
        self.task, self.program, self.accuracy = task, task.program, accuracy
        self.pricing = Pricing(task)
        self.whole = np.flatnonzero(self.program.design & (task.lower < self.program.upper))
        self.x: Floats = task.lower
        self.value, self.reduced = -math.inf, task.cost
        self.has_converged, self._most_balance = False, 2.0
        self.worth = self._column_worth()
        # Prices from other weights would be further off than none.
        fits = isinstance(start, Iterate) and np.allclose(start.weights, task.subproblem.weights, 0.01, 1e-3)
        self.state = start if fits and isinstance(start, Iterate) else self._first_iterate()

    @property
    def levels(self) -> Floats:
        return self.x[self.whole]

    @property
    def resolution(self) -> float:
        """The difference in value that the method sets out to see."""
        subproblem, values = self.task.subproblem, self.program.values(self.x)
        finest = min(self.accuracy, 1e-4) * abs(subproblem.value(values))
        return max(self.accuracy * subproblem.size(values), finest)

    @property
    def standing(self) -> tuple[Iterate, Floats, float, Floats, bool]:
        """All that a solve changes, to go back to."""
        return self.state, self.x, self.value, self.reduced, self.has_converged

    @standing.setter
    def standing(self, standing: tuple[Iterate, Floats, float, Floats, bool]) -> None:
        self.state, self.x, self.value, self.reduced, self.has_converged = standing

    def solve(self, clock: Clock, cutoff: float = math.inf) -> Ending:
        ending = self._converge(self.task.lower, self.program.upper, cutoff, ROOT_ROUNDS, clock)
        self._most_balance = min(6 * self.state.balance, 2.0)
        return ending

    def solve_node(self, lower: Floats, upper: Floats, cutoff: float, start: object, clock: Clock) -> Ending:
        """As `solve`, with these bounds on the design. It goes on from `start`, if that is an iterate."""
        if isinstance(start, Iterate):
            self.state = start
        least, most = self.task.lower.copy(), self.program.upper.copy()
        least[self.whole], most[self.whole] = lower, upper
        if not self.pricing.propagate(least, most):
            return Ending.INFEASIBLE
        return self._converge(least, closed_bounds(self.program, most), cutoff, NODE_ROUNDS, clock)

    def _converge(self, lower: Floats, upper: Floats, cutoff: float, rounds: int, clock: Clock) -> Ending:
        task, self.value = self.task, -math.inf
        wanted = np.zeros(len(lower), dtype=bool)
        wanted[self.state.columns] = True
        needed = np.append(self.pricing.is_limited, lower[self.program.link_switch] < 1)
        for turn in range(rounds):
            if clock.expired:
                return Ending.STOPPED
            columns = np.flatnonzero(wanted & (upper > 0))
            breach = self._round(columns, needed, lower, upper, STEPS * (1 + turn // 8))
            state = self.state
            self.x = _spread(state.columns, state.x, len(lower))
            prices = _spread(state.rows, state.prices, len(needed))
            bound, margins, reduced = self.pricing.bound(prices, lower, upper)
            if bound > self.value:
                self.value, self.reduced = bound, reduced
            error = abs(task.value(self.x) - self.value) + breach * task.unit
            self.has_converged = error <= self.resolution
            if self.value >= cutoff or self.has_converged:
                break
            if turn > 1 and error > 50 * self.resolution and self.pricing.rules_out(prices, lower, upper):
                return Ending.INFEASIBLE
            kept = wanted & (margins < 0.1 * self.worth)
            wanted = ~self.pricing.is_flow | (self.x > 0) | (margins < 0) | kept
        return Ending.OPTIMAL

    def _round(self, columns: Ints, needed: Flags, lower: Floats, upper: Floats, steps: int) -> float:
        """Takes steps on these columns. Returns what the rows that are still broken are worth."""
        pricing, state = self.pricing, self.state
        matrix = pricing.by_column[:, columns]
        flows = np.bincount(matrix[:, pricing.is_flow[columns]].indices, minlength=len(needed))
        flows[: len(pricing.is_limited)] = 1
        rows = np.flatnonzero(needed & (flows > 0))
        matrix = sparse.csr_array(matrix)[rows]
        least, most = lower[columns], upper[columns]
        x = np.clip(_spread(state.columns, state.x, len(lower))[columns], least, most)
        prices = _spread(state.rows, state.prices, len(needed))[rows]

        sizes = abs(matrix)
        amount = np.abs(x) + RANGE_SHARE * np.where(np.isfinite(most), most, 1.0)
        usual = self._row_worth(sizes, columns)
        # Where no plan exists the prices rise for ever, and must not do so ever faster.
        worth = np.minimum(np.abs(prices), 100 * usual) + PRICE_SHARE * usual
        # Pock and Chambolle's diagonal steps, in units of each column's amount and each row's worth.
        across = np.sqrt(amount / np.maximum(sizes.T @ worth, 1e-9 * self.worth[columns]))
        down = np.sqrt(worth / np.maximum(sizes @ amount, 1e-9))
        matrix.data *= np.repeat(down, np.diff(matrix.indptr)) * across[matrix.indices]
        sides = pricing.row_lower[rows] * down, pricing.row_upper[rows] * down
        start = x / across, prices / down
        cost, bounds = self.task.cost[columns] * across, (least / across, most / across)
        x, prices = _steps(matrix, cost, bounds, sides, start, state.balance, steps)

        moved = [
            math.sqrt(np.square(after - before).sum())
            for after, before in zip((x, prices), start, strict=True)
        ]
        balance = math.sqrt(state.balance * moved[1] / moved[0]) if min(moved) > 1e-9 else state.balance
        # While a design is just short of feasible only the prices move, which must not run away.
        balance = min(max(balance, state.balance / 2, 1e-3), state.balance * 2, self._most_balance)
        self.state = Iterate(columns, x * across, rows, prices * down, balance, state.weights)
        activity = matrix @ x
        return float((np.abs(activity - np.clip(activity, *sides)) / down * np.abs(prices * down)).sum())

    def _column_worth(self) -> Floats:
        """What one unit of each column is usually worth: its goods at the mean price, or a switch's cost."""
        program, cost = self.program, np.abs(self.task.cost)
        goods = np.where(program.whole, self.pricing.largest, 1.0)
        priced = ~program.design & np.isfinite(program.upper) & (program.upper > 0) & (cost > 0)
        price = 1.0
        if priced.any():
            rates = cost[priced] / goods[priced]
            # Forbidden lanes, of which there may be many, must not set it.
            rates = np.minimum(rates, 1e3 * np.quantile(rates, 0.05))
            price = float(np.average(rates, weights=(goods * program.upper)[priced]))
        return np.where(program.design, np.maximum(cost, price), price * goods)

    def _row_worth(self, sizes: sparse.csr_array, columns: Ints) -> Floats:
        """The least that a unit of each row is worth to any of its columns, switches aside."""
        filled, worth = np.diff(sizes.indptr) > 0, np.ones(sizes.shape[0])
        each = self.worth[columns][sizes.indices] / sizes.data
        starts, is_switch = sizes.indptr[:-1][filled], self.program.design[columns][sizes.indices]
        of_goods = np.minimum.reduceat(np.where(is_switch, np.inf, each), starts)
        worth[filled] = np.where(np.isfinite(of_goods), of_goods, np.minimum.reduceat(each, starts))
        return worth

    def _first_iterate(self) -> Iterate:
        entries, is_flow = self.task.matrix.tocoo(), self.pricing.is_flow
        own = is_flow[entries.col] & (self.program.upper[entries.col] > 0)
        row, column = entries.row[own], entries.col[own]
        order = np.lexsort((self.task.cost[column] / np.abs(entries.data[own]), row))
        rank = np.arange(len(order)) - np.searchsorted(row[order], row[order])
        columns = np.union1d(np.flatnonzero(~is_flow), column[order][rank < FIRST_FLOWS])
        no_prices = np.zeros(0, dtype=np.int64), np.zeros(0)
        return Iterate(columns, np.zeros(len(columns)), *no_prices, 1.0, self.task.subproblem.weights)


def _spread(places: Ints, values: Floats, length: int) -> Floats:
    spread = np.zeros(length)
    spread[places] = values
    return spread


def _steps(
    matrix: sparse.csr_array,
    cost: Floats,
    bounds: tuple[Floats, Floats],
    sides: tuple[Floats, Floats],
    start: tuple[Floats, Floats],
    balance: float,
    steps: int,
) -> tuple[Floats, Floats]:
    """The matrix has a norm of at most 1. Single precision is twice as quick, and no proof rests on it."""
    primal, dual = 0.99 / balance, 0.99 * balance
    forward, backward = (matrix * dual).astype(np.float32), (matrix.T * primal).tocsr().astype(np.float32)
    pull, least, most, low, high, first_x, first_y = (
        np.clip(part, -1e30, 1e30).astype(np.float32)
        for part in (cost * primal, *bounds, sides[0] * dual, sides[1] * dual, *start)
    )
    x, y = first_x.copy(), first_y.copy()
    # In place, since these few lines take most of a large run's time.
    for step in range(steps):
        next_x = backward @ y
        next_x -= pull
        next_x += x
        np.minimum(np.maximum(next_x, least, out=next_x), most, out=next_x)
        np.subtract(next_x + next_x, x, out=x)
        activity = forward @ x
        activity -= y
        next_y = np.maximum(activity, low)
        np.minimum(next_y, high, out=next_y)
        next_y -= activity
        np.subtract(next_y + next_y, y, out=y)
        for moving, anchor in ((x, first_x), (y, first_y)):
            moving -= anchor
            moving *= (step + 1) / (step + 2)
            moving += anchor
    return next_x.astype(float), next_y.astype(float)

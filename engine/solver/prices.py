"""What any prices on a program's rows prove about it: a Lagrangian bound, and reduced costs."""

import numpy as np
from scipy import sparse

from engine.core.arrays import Flags, Floats
from engine.solver.loading import Task

PROPAGATIONS = 4


class Pricing:
    """The rows are the task's and then all the links. A price is positive where the lower side holds."""

    def __init__(self, task: Task) -> None:
        self.task, program, links = task, task.program, task.program.links
        count = links.shape[0]
        self.by_column = sparse.vstack([task.matrix, links], format="csr").tocsc()
        self.row_lower = np.append(task.row_lower, np.full(count, -np.inf))
        self.row_upper = np.append(task.row_upper, np.zeros(count))
        self.is_limited: Flags = np.isfinite(task.row_lower) | np.isfinite(task.row_upper)
        self.largest: Floats = np.maximum(abs(program.matrix).max(axis=0).toarray().ravel(), 1e-9)

        link, is_flow = np.repeat(np.arange(count), np.diff(links.indptr)), links.data > 0
        self.is_flow = np.zeros(len(task.cost), dtype=bool)
        self.is_flow[links.indices[is_flow]] = True
        self.is_flow[program.link_switch] = False
        self.is_flow &= task.lower == 0
        # One link of each flow that has it to itself is priced here, at the best that the other prices allow.
        alone = np.flatnonzero(is_flow & (np.diff(links.indptr) == 2)[link] & self.is_flow[links.indices])
        self._flows, first = np.unique(links.indices[alone], return_index=True)
        self._links, self._switches = (
            link[alone[first]] + len(task.row_lower),
            program.link_switch[link[alone[first]]],
        )
        self._most = -links.data[~is_flow][link[alone[first]]] / links.data[alone[first]]
        self._reach = abs(self.by_column) @ np.nan_to_num(program.upper, posinf=1.0)
        self._unbounded = np.flatnonzero(np.isinf(task.lower) | np.isinf(program.upper))

        of_design = abs(task.matrix) @ ~program.design == 0
        own = task.matrix[of_design]
        sides = np.append(task.row_upper[of_design], -task.row_lower[of_design])
        self._rules = sparse.vstack([own, -own], format="csr")[np.isfinite(sides)].tocoo()
        self._sides = sides[np.isfinite(sides)]

    def bound(self, prices: Floats, lower: Floats, upper: Floats) -> tuple[float, Floats, Floats]:
        """A bound on the task within these bounds, and two sets of reduced costs.

        The first says which flows would pay if their switch were on. With the second, moving any column
        off its cheaper bound raises the bound by as much.
        """
        total, margins, reduced = self._least(self.task.cost, prices, lower, upper)
        return (total + self.task.offset) * self.task.unit, margins, reduced

    def rules_out(self, prices: Floats, lower: Floats, upper: Floats) -> bool:
        """Whether these prices show that the rows cannot be kept, even to the solver's tolerance (Farkas)."""
        sides = np.nan_to_num(np.where(prices > 0, self.row_lower, self.row_upper), posinf=0, neginf=0)
        doubt = float((np.abs(prices) * (1e-6 + 1e-9 * np.abs(sides))).sum())
        return self._least(np.zeros(len(lower)), prices, lower, upper)[0] > doubt

    def _least(
        self, cost: Floats, prices: Floats, lower: Floats, upper: Floats
    ) -> tuple[float, Floats, Floats]:
        prices = prices.copy()
        prices[self._links] = 0
        prices[np.isinf(np.where(prices > 0, self.row_lower, self.row_upper))] = 0
        for column in self._unbounded:
            # Its reduced cost must be nil, so the prices of its rows are stretched to make it so.
            own = self.by_column[:, [column]]
            if (paid := float(own.data @ prices[own.indices])) * cost[column] > 0:
                prices[own.indices] *= cost[column] / paid
        margins = cost - self.by_column.T @ prices
        margins[self._unbounded] *= np.abs(margins[self._unbounded]) > 1e-12 * np.abs(cost[self._unbounded])

        gains = np.minimum(margins[self._flows], 0) * (upper[self._flows] > 0)
        reduced = margins + np.bincount(self._switches, gains * self._most, len(margins))
        reduced[self._flows] -= gains
        priced = np.flatnonzero(prices)
        sides = np.where(prices[priced] > 0, self.row_lower[priced], self.row_upper[priced])
        cheaper = np.where(reduced > 0, lower, np.where(reduced < 0, upper, 0.0))
        total = (sides * prices[priced]).sum() + (cheaper * reduced).sum()
        # Less what rounding could have added, which only enormous prices make felt.
        return float(total - 1e-14 * (np.abs(prices) * self._reach).sum()), margins, reduced

    def propagate(self, lower: Floats, upper: Floats) -> bool:
        """Tightens the design's bounds by the rows that hold nothing else. False if these cannot be kept."""
        row, column, rate = self._rules.row, self._rules.col, self._rules.data
        for _ in range(PROPAGATIONS):
            least = rate * np.where(rate > 0, lower[column], upper[column])
            room = self._sides - np.bincount(row, least, len(self._sides)) + 1e-6
            if np.any(room < 0):
                return False
            stuck = (np.abs(rate) > room[row]) & (lower[column] < upper[column])
            if not stuck.any():
                break
            down, up = column[stuck & (rate > 0)], column[stuck & (rate < 0)]
            upper[down], lower[up] = lower[down], upper[up]
        return bool(np.all(lower[column] <= upper[column]))

"""Branch and bound on one hot relaxation.

Where a few switches govern many flows, a handful of nodes closes the gap in less time than HiGHS takes to
presolve and cut. HiGHS takes over wherever it does not.
"""

import heapq
import math
from dataclasses import dataclass, field

import numpy as np

from engine.core.arrays import Floats
from engine.solver.clock import Clock
from engine.solver.first_order import FirstOrder
from engine.solver.highs import Ending
from engine.solver.relaxation import Relaxation

# A first-order solution to start from takes megabytes, so only so many open nodes keep theirs.
MOST_STARTS = 200


@dataclass(order=True)
class _Node:
    """Bounds on the whole variables. It came from moving one of them by `distance`, down (0) or up (1)."""

    bound: float
    number: int
    lower: Floats = field(compare=False)
    upper: Floats = field(compare=False)
    moved: tuple[int, int] | None = field(compare=False, default=None)
    distance: float = field(compare=False, default=1.0)
    start: object = field(compare=False, default=None)


class BranchAndBound:
    def __init__(self, relaxation: Relaxation | FirstOrder) -> None:
        self.relaxation, whole = relaxation, relaxation.whole
        bounds = relaxation.task.lower[whole], relaxation.program.upper[whole]
        self._open = [_Node(relaxation.value, 0, *bounds, start=relaxation.state)]
        self.latest = bounds
        self._made = 1
        # The least bound of the nodes that were left without being ruled out.
        self._left = math.inf
        # Pseudo-costs: how much the bound rose for each unit that a variable was moved, and how often.
        self._rise, self._seen = np.zeros((2, len(whole))), np.zeros((2, len(whole)))
        # Until a variable has been moved, it is taken to matter in proportion to its cost.
        cost = np.abs(relaxation.task.cost[whole])
        self._weight = cost + (0.1 * cost.mean() if cost.any() else 1.0)

    @property
    def is_exhausted(self) -> bool:
        return not self._open

    @property
    def bound(self) -> float:
        return min(self._open[0].bound if self._open else math.inf, self._left)

    def grow(self, cutoff: float, clock: Clock) -> Floats | None:
        """Solves the node with the least bound. Returns its solution, if that is whole and below `cutoff`."""
        node, relaxation = heapq.heappop(self._open), self.relaxation
        ending = relaxation.solve_node(node.lower, node.upper, cutoff, node.start, clock)
        self.latest = node.lower, node.upper
        if ending is not Ending.OPTIMAL:
            self._left = min(self._left, math.inf if ending is Ending.INFEASIBLE else node.bound)
            return None
        value, level = max(relaxation.value, node.bound), relaxation.levels
        if node.moved:
            self._rise[node.moved] += (value - node.bound) / node.distance
            self._seen[node.moved] += 1
        distance = np.array([level - np.floor(level), np.ceil(level) - level])
        fractional = distance.min(axis=0) > relaxation.tolerance
        if value >= cutoff or not fractional.any():
            self._left = min(self._left, value)
            return relaxation.x if value < cutoff else None

        usual = self._weight * (self._rise.sum() / ((self._seen * self._weight).sum() or 1.0) or 1.0)
        rate = np.where(self._seen > 0, self._rise / np.maximum(self._seen, 1), usual)
        promise = np.maximum(rate * distance, 1e-6 * usual).prod(axis=0)
        chosen = int(np.argmax(np.where(fractional, promise, -1)))
        start = relaxation.state if len(self._open) < MOST_STARTS else None
        for side in (0, 1):
            bounds = [node.lower.copy(), node.upper.copy()]
            bounds[1 - side][chosen] = np.floor(level[chosen]) + side
            self._made += 1
            move = (side, chosen), distance[side, chosen]
            child = _Node(value, -self._made, bounds[0], bounds[1], *move, start)
            heapq.heappush(self._open, child)
        return None

"""A program and a goal, as the arrays that HiGHS takes."""

from typing import Any

import numpy as np
from scipy import sparse

from engine.arrays import Flags, Floats
from engine.solver.highs import Highs
from engine.solver.program import Goal, Program, typical


class Task:
    """The solver minimises the goal's value divided by `unit`. The objectives are the last of the rows."""

    def __init__(self, program: Program, goal: Goal) -> None:
        self.program, self.goal = program, goal
        cost = np.einsum("i,ij->j", goal.weights, program.costs)
        # Sized by the objectives of the model: a balance column is one large coefficient among many small.
        own = np.count_nonzero(program.costs, axis=1) > 1
        self.unit = float((goal.weights * program.units)[own].max(initial=0)) or typical(cost)
        self.cost: Floats = cost / self.unit
        self.offset = goal.value(program.offsets) / self.unit
        self.limits = program.reachable(goal.limits)
        self.lower = program.lower_under(self.limits)
        self.row_lower = np.append(program.row_lower, np.full(len(self.limits), -np.inf))
        self.row_upper = np.append(program.row_upper, (self.limits - program.offsets) / program.units)

    def value(self, x: Floats) -> float:
        return self.goal.value(self.program.values(x))

    def admits(self, x: Floats) -> bool:
        return bool(self.program.allows(self.limits, self.program.values(x)))

    def load(self, links: Any, lower: Floats, upper: Floats, whole: Flags | None = None) -> Highs:
        """An instance with these of the program's links, after the other rows."""
        matrix, count = self.program.rows_with_objectives, links.shape[0]
        rows = np.append(self.row_lower, np.full(count, -np.inf)), np.append(self.row_upper, np.zeros(count))
        if count:
            matrix = sparse.vstack([matrix, links], format="csr")
        return Highs(matrix, rows, (lower, upper), self.cost, self.offset, whole)

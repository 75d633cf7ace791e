"""A program and a subproblem, as the arrays that HiGHS takes.

HiGHS's tolerances are absolute, so figures of very different sizes must not meet in one row or objective.
A column that a limit leaves no room for is shut. A cost far above the rest is cut down, which keeps every
bound true, and is taken in full only if the best plan turns out to pay it.
"""

from typing import Any

import numpy as np
from scipy import sparse

from engine.core.arrays import Flags, Floats
from engine.solver.highs import Highs
from engine.solver.program import SPREAD, Program, Subproblem, typical

# A whole column's cost is not multiplied by a rounding error, so it may be this much larger still.
WHOLE_SPREAD = 2.0**8


class Task:
    """The solver minimises the subproblem's value divided by `unit`. The objectives are the last rows."""

    def __init__(self, program: Program, subproblem: Subproblem, least_unit: float = 0.0) -> None:
        self.subproblem, self.limits = subproblem, program.reachable(subproblem.limits)
        self.program = program = program.within(self.limits)
        self.lower = program.lower_under(self.limits)
        self.matrix, units = program.rows_under(self.limits)
        self.row_lower = np.append(program.row_lower, np.full(len(self.limits), -np.inf))
        self.row_upper = np.append(program.row_upper, (self.limits - program.offsets) / units)

        self._full = full = np.einsum("i,ij->j", subproblem.weights, program.costs)
        ceiling = np.where(program.whole, SPREAD * WHOLE_SPREAD, SPREAD)
        # Sized by the objectives of the model: a balance column is one large coefficient among many small.
        usual = float((subproblem.weights * program.units)[program.is_sum].max(initial=0)) or typical(full)
        uncuttable = ((full < 0) | (self.lower < 0)) & (self.lower < program.upper)
        self.unit = max(usual, least_unit, float(np.abs(full / ceiling)[uncuttable].max(initial=0)))
        self.cost: Floats = np.clip(full / self.unit, -ceiling, ceiling)
        self._cut = np.flatnonzero(self.cost != full / self.unit)
        unavoidable = float((full / self.unit - self.cost)[self._cut] @ self.lower[self._cut])
        self.offset = subproblem.value(program.offsets) / self.unit + unavoidable

    def value(self, x: Floats) -> float:
        return self.subproblem.value(self.program.values(x))

    def admits(self, x: Floats) -> bool:
        return bool(self.program.allows(self.limits, self.program.values(x)))

    def unit_for(self, x: Floats) -> float:
        """A larger unit if this plan pays a cost that was cut down, and otherwise 0."""
        paid = self._cut[x[self._cut] > self.lower[self._cut]]
        return float(self._full[paid].max(initial=0) / SPREAD**0.5)

    def load(self, links: Any, lower: Floats, upper: Floats, whole: Flags | None = None) -> Highs:
        """An instance with these of the program's links, after the other rows."""
        matrix, count = self.matrix, links.shape[0]
        rows = np.append(self.row_lower, np.full(count, -np.inf)), np.append(self.row_upper, np.zeros(count))
        if count:
            matrix = sparse.vstack([matrix, links], format="csr")
        return Highs(matrix, rows, (lower, upper), self.cost, self.offset, whole)

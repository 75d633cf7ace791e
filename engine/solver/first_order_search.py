"""The search on a program with many links: first-order bounds on the design, exact solves on small parts."""

import math
from collections.abc import Callable

import numpy as np

from engine.core.arrays import Floats
from engine.solver.branch_and_bound import BranchAndBound
from engine.solver.clock import Clock
from engine.solver.first_order import FirstOrder
from engine.solver.fixed import settle
from engine.solver.highs import Ending
from engine.solver.incumbent import Incumbent
from engine.solver.narrowing import Narrowed, design_alone, narrowed
from engine.solver.program import Outcome, Program
from engine.solver.rounding import dive, neighbourhoods, with_one_more

# The tree dives for a plan every so many nodes while that pays, and gives way if so many do little.
DIVE_NODES, STALL_NODES = 12, 36
# A slower dive finds a better plan where switches are many, and is tried if the quick one falls short.
QUICK, SLOW = 0.25, 0.03
MOST_STALLS, MOST_ADDED = 25, 4

# Solves the subproblem on a smaller program: to a proof from a given plan, or else quickly to a given gap.
Exactly = Callable[[Program, Floats | None, float], Outcome]


class FirstOrderSearch:
    def __init__(self, best: Incumbent, exactly: Exactly, clock: Clock) -> None:
        self.best, self.exactly, self.clock = best, exactly, clock
        self.relaxation = FirstOrder(best.task, min(max(best.enough / 10, 2e-5), 2e-3), best.warm)

    def run(self, sketch: bool) -> None:
        best, relaxation = self.best, self.relaxation
        self._try_the_design_alone()
        if best.is_done:
            return
        ending = relaxation.solve(self.clock, best.cutoff)
        best.raise_bound(math.inf if ending is Ending.INFEASIBLE and best.x is None else relaxation.value)
        best.warm = relaxation.state
        if ending is not Ending.OPTIMAL or best.is_done:
            return
        root, tree = (relaxation.value, relaxation.reduced), BranchAndBound(relaxation)
        start = relaxation.standing
        if not best.rounded:
            self._dive(tree)
            best.rounded = not self.clock.expired
        if sketch or best.x is None:
            return
        if not best.is_done:
            relaxation.standing = start
            self._dive(tree, SLOW)
        gap, next_dive = best.cutoff - best.bound, DIVE_NODES
        for node in range(1, MOST_STALLS * STALL_NODES):
            if best.is_done or tree.is_exhausted or self.clock.expired:
                break
            if tree.grow(best.cutoff, self.clock) is not None:
                self._complete()
            elif node >= next_dive and relaxation.value < best.cutoff:
                before = best.cutoff
                self._dive(tree)
                next_dive = node + DIVE_NODES if best.cutoff < before - relaxation.resolution else 2 * node
            best.raise_bound(tree.bound)
            if node % STALL_NODES == 0:
                # On a huge program, HiGHS would hardly get past its own root.
                if best.cutoff - best.bound > 0.85 * gap and not self._left(*root).program.is_huge:
                    break
                gap = best.cutoff - best.bound
        if not (best.is_done or self.clock.expired):
            self._finish(self._left(*root))

    def _try_the_design_alone(self) -> None:
        """The method cannot see a value as tiny beside the flows' costs as that of delivering nothing."""
        best = self.best
        if (part := design_alone(best.task)) is not None:
            found = self.exactly(part.program, None, best.enough / 2)
            if found.x is not None:
                best.offer(settle(best.task, part.widened(found.x), self.clock))
                best.raise_bound(found.bound)

    def _dive(self, tree: BranchAndBound, pace: float = QUICK) -> None:
        """A design may be short of room by less than the method can see. It then gets another switch."""
        relaxation, best = self.relaxation, self.best
        bounds: tuple[Floats, Floats] | None = tree.latest
        for _ in range(MOST_ADDED):
            if not bounds or not dive(relaxation, *bounds, best.value, pace, self.clock) or self._complete():
                return
            bounds = with_one_more(relaxation)
            if bounds and relaxation.solve_node(*bounds, best.value, None, self.clock) is not Ending.OPTIMAL:
                return

    def _complete(self) -> bool:
        """Finds the quantities and other whole decisions for the design. False if it has none."""
        for part in neighbourhoods(self.relaxation):
            found = self.exactly(part.program, None, max(self.best.enough / 5, 1e-4))
            self.best.offer(None if found.x is None else part.widened(found.x))
            if not found.is_infeasible:
                return True
        return False

    def _left(self, root: float, reduced: Floats) -> Narrowed:
        """The best plan, and all that the root's reduced costs do not rule out."""
        task, x = self.best.task, self.best.x
        assert x is not None
        program = task.program
        ruled_out = program.whole & (root + np.abs(reduced) * task.unit > self.best.cutoff)
        lower = np.where(ruled_out & (reduced < 0) & (x == program.upper), x, task.lower)
        upper = np.where(ruled_out & (reduced > 0) & (x == task.lower), x, program.upper)
        return narrowed(program, lower, upper)

    def _finish(self, part: Narrowed) -> None:
        best, cutoff = self.best, self.best.cutoff
        assert best.x is not None
        found = self.exactly(part.program, best.x[part.columns], 0.0)
        best.offer(None if found.x is None else part.widened(found.x))
        best.raise_bound(min(found.bound, cutoff))
        best.finished = found.proven

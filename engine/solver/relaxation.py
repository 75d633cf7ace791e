"""The linear relaxation of a subproblem: a proven bound, and a guide to a first plan."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import Floats, Ints
from engine.solver.clock import Clock
from engine.solver.fixed import closed_bounds
from engine.solver.highs import Basis, Ending
from engine.solver.loading import Task

FRACTION = 1e-6


@dataclass(frozen=True, eq=False)
class Warm:
    """The links that a relaxation came to need, and its last basis."""

    links: Ints
    basis: Basis


class Relaxation:
    """Starts with no links, or with those of a nearby subproblem, and takes more as they are broken."""

    tolerance, state = FRACTION, None

    def __init__(self, task: Task, warm: Warm | None) -> None:
        self.task, self.program = task, task.program
        self.links = np.zeros(0, dtype=np.int64) if warm is None else warm.links
        self.highs = task.load(self.program.links[self.links], task.lower, self.program.upper)
        if warm is not None:
            self.highs.basis = warm.basis
        self.x: Floats = task.lower
        self.value = -np.inf
        self.whole = np.flatnonzero(self.program.whole)
        self._shut = np.zeros(len(self.x), dtype=bool)
        links = self.program.links
        self._most: Floats = -links.data[links.data < 0]

    def solve(self, clock: Clock) -> Ending:
        ending = self.highs.run_surely(clock, self.program.is_large)
        if ending is Ending.OPTIMAL:
            self.x, self.value = self.highs.x, self.highs.objective * self.task.unit
        return ending

    @property
    def levels(self) -> Floats:
        return self.x[self.whole]

    def solve_node(self, lower: Floats, upper: Floats, cutoff: float, start: object, clock: Clock) -> Ending:
        """Solve within these bounds, with all the links that it takes to reach the `cutoff`."""
        ending = self.solve_within(lower, upper, clock)
        while ending is Ending.OPTIMAL and self.value < cutoff and self.add_broken_links():
            ending = self.solve(clock)
        return ending

    def add_broken_links(self) -> bool:
        broken = np.setdiff1d(np.flatnonzero(self.program.links @ self.x > 1e-5), self.links)
        self.add_links(broken)
        return bool(broken.size)

    def add_links(self, links: Ints) -> None:
        if links.size:
            self.highs.add_rows(self.program.links[links], np.zeros(links.size))
            self.links = np.append(self.links, links)

    def turn_to(self, task: Task) -> None:
        """Go on from this basis with a task that differs only in its limits."""
        self.task = task
        self.highs.bound_rows(np.arange(len(task.row_upper)), task.row_lower, task.row_upper)

    @property
    def warm(self) -> Warm:
        return Warm(self.links, self.highs.basis)

    def needed(self) -> Floats:
        """The solution with each switch raised as far as its links call for."""
        program, x = self.program, self.x.copy()
        np.maximum.at(x, program.link_switch, x[program.link_switch] + (program.links @ x) / self._most)
        return np.minimum(x, program.upper)

    def dive(
        self,
        clock: Clock,
        pace: float,
        at_least: Floats | None = None,
        at_most: Floats | None = None,
        thrift: float = 0.0,
    ) -> Floats | None:
        """Round up the largest fractions, a share `pace` of them at a time, until none is left.

        A batch that leaves no solution is halved, and a single variable that does is rounded down instead.
        So is, where it can be, a count whose fraction is below `thrift`.
        The relaxation is left as it was found, but for its basis.
        """
        whole = self.whole
        lower = (self.task.lower if at_least is None else at_least)[whole]
        upper = (self.program.upper if at_most is None else at_most)[whole]
        before, found = (self.x, self.value), None
        ending = self.solve_within(lower, upper, clock)
        while ending is Ending.OPTIMAL:
            level = self.needed()[whole]
            fraction = level - np.floor(level + FRACTION)
            open_ones = np.flatnonzero(fraction > FRACTION)
            if not open_ones.size:
                found = np.where(self.program.whole, np.round(self.needed()), self.x)
                break
            ranked = open_ones[np.argsort(-fraction[open_ones], kind="stable")]
            if fraction[last := ranked[0]] < thrift and self.program.upper[whole[last]] > 1:
                lowered = np.where(np.arange(len(whole)) == last, np.floor(level), upper)
                if self.solve_within(lower, lowered, clock) is Ending.OPTIMAL:
                    upper = lowered
                    continue
            count = max(int(np.ceil(pace * len(ranked))), int(np.sum(fraction > 0.9)))
            while True:
                raised = lower.copy()
                raised[ranked[:count]] = np.ceil(level[ranked[:count]])
                ending = self.solve_within(raised, upper, clock)
                if ending is not Ending.INFEASIBLE or count == 1:
                    break
                count //= 2
            if ending is Ending.INFEASIBLE:
                raised, upper = lower, upper.copy()
                upper[ranked[0]] = np.floor(level[ranked[0]])
                ending = self.solve_within(raised, upper, clock)
            lower = raised
        self._bound(self.task.lower[whole], self.program.upper[whole])
        self.x, self.value = before
        return found

    def solve_within(self, lower: Floats, upper: Floats, clock: Clock) -> Ending:
        """Solve with these bounds on the whole variables."""
        self._bound(lower, upper)
        return self.solve(clock)

    def _bound(self, lower: Floats, upper: Floats) -> None:
        """A switch that is off shuts its flows, since its links may not have been added."""
        program, bounds = self.program, self.program.upper.copy()
        self.highs.bound_columns(self.whole, lower, upper)
        bounds[self.whole] = upper
        bounds = closed_bounds(program, bounds)
        shut = (bounds < program.upper) & ~program.whole
        if (changed := np.flatnonzero(shut != self._shut)).size:
            self.highs.bound_columns(changed, program.lower[changed], bounds[changed])
        self._shut = shut

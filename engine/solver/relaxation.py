"""The linear relaxation of a goal: a proven bound, and a guide to a first plan."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Ints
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
    """Starts with no links, or with those of a nearby goal, and takes more as they are broken."""

    def __init__(self, task: Task, warm: Warm | None) -> None:
        self.task, self.program = task, task.program
        self.links = np.zeros(0, dtype=np.int64) if warm is None else warm.links
        self.highs = task.load(self.program.links[self.links], task.lower, self.program.upper)
        if warm is not None:
            self.highs.basis = warm.basis
        self.x: Floats = task.lower
        self.value = -np.inf

    def solve(self, clock: Clock) -> Ending:
        ending = self.highs.run_surely(clock, self.program.is_large)
        if ending is Ending.OPTIMAL:
            self.x, self.value = self.highs.x, self.highs.objective * self.task.unit
        return ending

    def add_broken_links(self) -> bool:
        broken = np.setdiff1d(np.flatnonzero(self.program.links @ self.x > 1e-5), self.links)
        if broken.size:
            self.highs.add_rows(self.program.links[broken], np.zeros(broken.size))
            self.links = np.append(self.links, broken)
        return bool(broken.size)

    @property
    def warm(self) -> Warm:
        return Warm(self.links, self.highs.basis)

    def needed(self) -> Floats:
        """The solution with each switch raised as far as its links call for."""
        program, x = self.program, self.x.copy()
        most = -program.links.data[program.links.data < 0]
        np.maximum.at(x, program.link_switch, x[program.link_switch] + (program.links @ x) / most)
        return np.minimum(x, program.upper)

    def dive(self, clock: Clock, pace: float) -> Floats | None:
        """Round up the largest fractions, a share `pace` of them at a time, until none is left.

        A batch that leaves no solution is halved, and a single variable that does is rounded down instead.
        The relaxation is left as it was found, but for its basis.
        """
        whole = np.flatnonzero(self.program.whole)
        lower, upper = self.task.lower[whole], self.program.upper[whole]
        before, found = (self.x, self.value), None
        while True:
            level = self.needed()[whole]
            fraction = level - np.floor(level + FRACTION)
            open_ones = np.flatnonzero(fraction > FRACTION)
            if not open_ones.size:
                found = self.needed()
                break
            ranked = open_ones[np.argsort(-fraction[open_ones], kind="stable")]
            count = max(int(np.ceil(pace * len(ranked))), int(np.sum(fraction > 0.9)))
            while True:
                raised = lower.copy()
                raised[ranked[:count]] = np.ceil(level[ranked[:count]])
                ending = self._solve_within(whole, raised, upper, clock)
                if ending is not Ending.INFEASIBLE or count == 1:
                    break
                count //= 2
            if ending is Ending.INFEASIBLE:
                raised, upper = lower, upper.copy()
                upper[ranked[0]] = np.floor(level[ranked[0]])
                ending = self._solve_within(whole, raised, upper, clock)
            if ending is not Ending.OPTIMAL:
                break
            lower = raised
        self.highs.bound_columns(np.arange(len(self.x)), self.task.lower, self.program.upper)
        self.x, self.value = before
        return found

    def _solve_within(self, whole: Ints, lower: Floats, upper: Floats, clock: Clock) -> Ending:
        self.highs.bound_columns(whole, lower, upper)
        if np.any(upper[np.searchsorted(whole, self.program.link_switch)] == 0):
            bounds = self.program.upper.copy()
            bounds[whole] = upper
            shut = np.flatnonzero((closed_bounds(self.program, bounds) == 0) & ~self.program.whole)
            self.highs.bound_columns(shut, np.zeros(shut.size), np.zeros(shut.size))
        return self.solve(clock)

"""The best plan and the best bound that a search has so far."""

import math

from engine.core.arrays import Floats
from engine.solver.loading import Task
from engine.solver.program import INFEASIBLE, Outcome


class Incumbent:
    """A gap of `enough` ends the search. `finished` says that a complete search found nothing better."""

    def __init__(self, task: Task, enough: float, known: Outcome) -> None:
        self.task, self.enough = task, enough
        self.x: Floats | None = None
        self.value, self.bound, self.finished = math.inf, known.bound, False
        self.warm, self.rounded = known.warm, known.rounded
        self.offer(known.x)

    def offer(self, x: Floats | None) -> None:
        if x is not None and self.task.admits(x) and (value := self.task.value(x)) < self.value:
            self.x, self.value = x, value

    def raise_bound(self, bound: float) -> None:
        self.bound = max(self.bound, min(bound, self.value))

    def _is_within(self, gap: float) -> bool:
        task, x = self.task, self.x
        return x is not None and task.subproblem.gap_at(task.program.values(x), self.bound) <= gap + 1e-9

    @property
    def is_proven(self) -> bool:
        if self.x is None:
            return self.bound == math.inf
        return self.finished or self._is_within(self.task.subproblem.gap)

    @property
    def is_done(self) -> bool:
        return self.is_proven or self._is_within(self.enough)

    @property
    def cutoff(self) -> float:
        """A part of the search whose bound reaches this holds nothing that the gap asks for."""
        if self.x is None:
            return math.inf
        return self.value - 0.99 * self.enough * self.task.subproblem.size(self.task.program.values(self.x))

    def matches(self, claimed: float) -> bool:
        """Whether the plan in hand is as good as this, but for the solver's rounding."""
        return self.value <= claimed + 1e-7 * abs(claimed) + 1e-6 * self.task.unit

    def outcome(self) -> Outcome:
        if self.x is None and self.bound == math.inf:
            return INFEASIBLE
        bound = min(self.bound, self.value)
        return Outcome(self.x, bound, self.is_proven, self.warm, self.task.subproblem, self.rounded)

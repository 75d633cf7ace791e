"""Solves a goal period by period, or scenario by scenario: a bound, and plans that come close to it."""

from dataclasses import replace

import numpy as np

from engine.arrays import Floats
from engine.solver.blocks import Block, blocks_of
from engine.solver.clock import Clock
from engine.solver.highs import Ending
from engine.solver.loading import Task
from engine.solver.program import Goal
from engine.solver.relaxation import Relaxation

# A switch that no block uses yet is priced as if this share of it would be used.
FIRST_USE = 0.1
# A design with more switches than this is rounded up in one go.
CAREFUL_SWITCHES = 300


def is_separable(task: Task) -> bool:
    """A limit on a sum over all the blocks would tie them together."""
    limited = set(np.flatnonzero(np.isfinite(task.limits)).tolist())
    return limited <= task.program.steps.keys() and len(blocks_of(task.program)) > 1


class Decomposition:
    def __init__(self, task: Task) -> None:
        self.task, self.blocks = task, blocks_of(task.program)
        self.parts = [self._relaxed(block) for block in self.blocks]
        self._use = np.zeros((len(self.blocks), len(task.cost)))

    def _relaxed(self, block: Block) -> Relaxation:
        cost = self.task.cost[block.columns] * block.share
        own = replace(
            block.program, costs=cost[None], offsets=np.zeros(1), lower=self.task.lower[block.columns]
        )
        return Relaxation(Task(own, Goal(np.ones(1), np.full(1, np.inf), 0.0)), None)

    def bound(self, clock: Clock) -> float:
        """Each block picks its own design, which can only cost less. Infinite if one has no solution."""
        for place, part in enumerate(self.parts):
            ending = part.solve(clock)
            if ending is Ending.INFEASIBLE:
                part.highs.set(presolve="off")
                ending = part.solve(clock)
            if ending is not Ending.OPTIMAL:
                return np.inf if ending is Ending.INFEASIBLE else -np.inf
            self._note_use(place)
        return (sum(part.value for part in self.parts) + self.task.offset) * self.task.unit

    def design(self, clock: Clock) -> Floats | None:
        """Whole decisions for one block after another, each keeping what the earlier ones switched on."""
        x = self.task.lower.copy()
        for block, part in zip(self.blocks, self.parts, strict=True):
            pace = 0.3 if block.shared.sum() <= CAREFUL_SWITCHES else 1.0
            own = part.dive(clock, pace, at_least=x[block.columns])
            if own is None:
                return None
            x[block.columns] = own
        return x

    def reprice(self, clock: Clock) -> bool:
        """Slope scaling: spread each fixed cost over what its switch carried, so that little-used ones go.

        A switch that other blocks use too is nearly free, which draws the blocks to the same design.
        """
        for place, (block, part) in enumerate(zip(self.blocks, self.parts, strict=True)):
            use = self._use[:, block.columns]
            users = np.count_nonzero(use, axis=0)
            mean = np.where(users > 0, use.sum(axis=0) / np.maximum(users, 1), FIRST_USE)
            sharing = users + (use[place] == 0)
            cost = self.task.cost[block.columns]
            charged = block.shared & (cost > 0) & (block.program.upper == 1)
            part.charge(np.where(charged, 2 * cost / mean / sharing**2, cost) / part.task.unit)
            if part.solve(clock) is not Ending.OPTIMAL:
                return False
            self._note_use(place)
        return True

    def _note_use(self, place: int) -> None:
        use = self.parts[place].use()
        self._use[place, self.blocks[place].columns] = np.where(use > 1e-6, use, 0.0)

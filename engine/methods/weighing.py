"""A front from weighted sums, for programs that a limit on an objective would make too slow.

A weighted sum can be solved in parts, and its bound holds for every other point too. It misses plans in
the hollows of a front, which are slight in a large network. A stepped objective is taken level by level.
"""

import math
from collections.abc import Iterator
from concurrent.futures import Future
from dataclasses import dataclass, replace
from itertools import count, islice, product

import numpy as np

from engine.arrays import Floats
from engine.methods.harvest import Harvest
from engine.methods.payoff import PayoffTable
from engine.solver.clock import Clock
from engine.solver.executor import Executor
from engine.solver.program import Goal, Outcome, Program, earlier_try
from engine.solver.search import SKETCH_GAP, Request, minimise


def suits_weighing(program: Program) -> bool:
    return program.is_huge or (program.is_large and bool(program.steps))


@dataclass(eq=False)
class _Trial:
    """An `anchor` is the best for the first objective alone, at one level of the stepped objectives."""

    goal: Goal
    anchor: bool
    outcome: Outcome | None = None
    gap: float = math.inf
    tries: int = 0
    proven: bool = False
    shown: Floats | None = None


class Weighing:
    """`size` is about the number of plans wanted along each objective; 1 gives the anchors alone."""

    def __init__(
        self, program: Program, table: PayoffTable, caps: Floats, size: int, gap: float, harvest: Harvest
    ) -> None:
        self.program, self.harvest, self.rough = program, harvest, max(gap, SKETCH_GAP)
        self.plans = list(table.plans)
        span, alone = table.span, np.eye(len(caps))[0]
        levels = list(_level_limits(program, table, caps))
        weighed = [k for k in range(1, len(caps)) if k not in program.steps and not span.is_held[k]]
        wanted = -(-size // len(levels)) - 1 if len(levels) > 1 else (len(weighed) + 1) * (size - 1)
        self.trials = [_Trial(Goal(alone, limits, gap), anchor=True) for limits in levels]
        for shares in islice(_blends(len(weighed)), wanted if weighed else 0):
            weights = alone.copy()
            weights[weighed] = shares * span.width[0] / span.width[weighed]
            self.trials += [_Trial(Goal(weights, limits, gap, of_first=True), False) for limits in levels]

        stages = [replace(stage, x=row.x) for row in table.rows for stage in row.stages]
        asked = [trial.goal for trial in self.trials]
        # The table's other corners are points of the front too, and need their gaps proved like the rest.
        self.trials += [
            _Trial(stage.goal, False)
            for stage in stages
            if stage.goal is not None
            and stage.goal.weights[0] > 0
            and not np.isfinite(caps).any()
            and not any(map(stage.goal.asks_the_same, asked))
        ]
        for trial in self.trials:
            if (outcome := earlier_try(trial.goal, stages)) is not None:
                self._record(trial, outcome)

    def run(self, executor: Executor, clock: Clock, sketch: bool = False) -> None:
        """A first plan for every goal, then the worst gaps first. A `sketch` stops after the first plans."""
        running: dict[Future[Outcome], _Trial] = {}
        while True:
            while len(running) < executor.workers and not clock.expired:
                waiting = [
                    trial
                    for trial in self.trials
                    if not trial.proven and trial not in running.values() and not (sketch and trial.tries)
                ]
                if not waiting:
                    break
                trial = min(waiting, key=lambda one: (self._urgency(one), one.tries, -one.gap))
                rivals = sum(self._urgency(other) == self._urgency(trial) for other in waiting)
                seconds = max(clock.left * executor.workers / (rivals + executor.workers), 1.0)
                # A first plan is worth more than any proof, so it may take what time it needs.
                seconds = seconds if trial.tries else math.inf
                running[executor.submit(minimise, self.program, self._request(trial), clock, seconds)] = trial
            if not running:
                break
            for future in executor.finished(running):
                self.harvest.add(future.result(), shown=False)
                self._record(running.pop(future), future.result())
            done = sum(bool(trial.tries) + trial.proven for trial in self.trials)
            self.harvest.report(done / 2 / len(self.trials))
        self.harvest.proven = all(trial.proven for trial in self.trials)

    def _urgency(self, trial: _Trial) -> int:
        if trial.tries > 1 or (trial.tries and trial.gap <= self.rough):
            return 4
        if not trial.tries:
            return 0 if trial.anchor else 2
        return 1 if trial.anchor and self.program.steps else 3

    def _request(self, trial: _Trial) -> Request:
        goal = trial.goal if self._urgency(trial) == 4 else replace(trial.goal, gap=self.rough)
        first = not trial.tries
        return Request(
            trial.goal if first else goal, list(self.plans), sketch=first, doubt=True, earlier=trial.outcome
        )

    def _record(self, trial: _Trial, outcome: Outcome) -> None:
        trial.outcome, trial.tries = outcome, trial.tries + 1
        if outcome.x is not None:
            self.plans.append(outcome.x)
            trial.gap = trial.goal.gap_at(self.program.values(outcome.x), outcome.bound)
        fully_asked = outcome.goal is None or outcome.goal.gap <= trial.goal.gap
        trial.proven = trial.gap <= trial.goal.gap or (outcome.proven and fully_asked)
        self._show()

    def _show(self) -> None:
        """Beside a plan for every level, further plans are shown only once they are as well proved."""
        anchors = [trial.gap for trial in self.trials if trial.anchor and math.isfinite(trial.gap)]
        worst = max(self.rough, *anchors, 0.0) if self.program.steps else math.inf
        for trial in self.trials:
            x = None if trial.outcome is None else trial.outcome.x
            if x is not None and x is not trial.shown and (trial.anchor or trial.gap <= worst):
                # A better plan for the same weights need not dominate the one that it replaces.
                self.harvest.plans[:] = [plan for plan in self.harvest.plans if plan is not trial.shown] + [x]
                trial.shown = x


def _level_limits(program: Program, table: PayoffTable, caps: Floats) -> Iterator[Floats]:
    """The caps, with each combination of the stepped objectives' levels that the payoff table spans."""
    span, choices = table.span, []
    for objective, cap in enumerate(caps):
        levels = program.levels(objective) if objective in program.steps else np.zeros(0)
        between = (levels < min(span.worst[objective], cap) - 1e-6) & (levels > span.best[objective] - 1e-6)
        choices.append([cap, *levels[between]])
    return map(np.array, product(*choices))


def _blends(others: int) -> Iterator[Floats]:
    """Weights of the other objectives beside a first of 1: all equal, then on ever finer lattices."""
    if others > 1:
        yield np.ones(others)
    for parts in (2**power for power in count(1)):
        for blend in product(range(parts), repeat=others):
            if 0 < sum(blend) < parts and any(part % 2 for part in blend):
                yield np.array(blend) / (parts - sum(blend))

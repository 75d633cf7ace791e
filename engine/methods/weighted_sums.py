"""A front with a stepped objective, level by level, with weighted sums of the other objectives within each.

A grid over all the levels at once would step over the trade-offs within each. A weighted sum's bound holds
for every other point too.
"""

import math
from collections.abc import Iterator
from concurrent.futures import Future
from dataclasses import dataclass, replace
from enum import IntEnum, auto
from itertools import count, islice, product

import numpy as np

from engine.core.arrays import Floats
from engine.methods.archive import PlanArchive
from engine.methods.payoff import PayoffTable
from engine.solver.clock import Clock
from engine.solver.executor import Executor
from engine.solver.program import Outcome, Program, Subproblem, earlier_try
from engine.solver.search import SKETCH_GAP, Search, minimise

# A sum that the solver's precision keeps from being proved must not be tried for ever.
MOST_TRIES = 8


def suits_weighted_sums(program: Program) -> bool:
    return program.is_large and bool(program.steps)


class _Urgency(IntEnum):
    """What to work on, most urgent first. A rough plan is one whose gap is wider than a sketch aims for."""

    FIRST_ANCHOR = auto()
    ROUGH_ANCHOR = auto()
    FIRST_PLAN = auto()
    ROUGH_PLAN = auto()
    PROOF = auto()


@dataclass(eq=False)
class _Trial:
    """An `anchor` is the best for the first objective alone, at one level of the stepped objectives."""

    subproblem: Subproblem
    anchor: bool
    outcome: Outcome | None = None
    gap: float = math.inf
    tries: int = 0
    proven: bool = False
    shown: Floats | None = None


class WeightedSums:
    """`size` is about the number of plans wanted along each objective."""

    def __init__(
        self, program: Program, table: PayoffTable, caps: Floats, size: int, gap: float, archive: PlanArchive
    ) -> None:
        self.program, self.archive, self.rough = program, archive, max(gap, SKETCH_GAP)
        self.plans, self.others = list(table.plans), list(archive.plans)
        span, alone = table.span, np.eye(len(caps))[0]
        levels = list(_level_limits(program, table, caps))
        weighed = [k for k in range(1, len(caps)) if k not in program.steps and not span.is_held[k]]
        wanted = -(-size // len(levels)) - 1 if len(levels) > 1 else (len(weighed) + 1) * (size - 1)
        self.trials = [_Trial(Subproblem(alone, limits, gap), anchor=True) for limits in levels]
        for shares in islice(_blends(len(weighed)), wanted if weighed else 0):
            weights = alone.copy()
            weights[weighed] = shares * span.width[0] / span.width[weighed]
            self.trials += [
                _Trial(Subproblem(weights, limits, gap, of_first=True), False) for limits in levels
            ]

        stages = [replace(stage, x=row.x) for row in table.rows for stage in row.stages]
        asked = [trial.subproblem for trial in self.trials]
        # The table's other corners are points of the front too, and need their gaps proved like the rest.
        self.trials += [
            _Trial(stage.subproblem, False)
            for stage in stages
            if stage.subproblem is not None
            and stage.subproblem.weights[0] > 0
            and not np.isfinite(caps).any()
            and not any(map(stage.subproblem.asks_the_same, asked))
        ]
        for trial in self.trials:
            if (outcome := earlier_try(trial.subproblem, stages)) is not None:
                self._record(trial, outcome)

    def run(self, executor: Executor, clock: Clock, sketch: bool = False) -> None:
        """A first plan for every sum, then the worst gaps first. A `sketch` stops after the first plans."""
        running: dict[Future[Outcome], _Trial] = {}
        most_tries = 1 if sketch else MOST_TRIES
        while True:
            while len(running) < executor.workers and not clock.expired:
                waiting = [
                    trial
                    for trial in self.trials
                    if not trial.proven and trial not in running.values() and trial.tries < most_tries
                ]
                if not waiting:
                    break
                trial = min(
                    waiting, key=lambda one: (self._urgency(one), one.tries - 2 * one.anchor, -one.gap)
                )
                rivals = sum(self._urgency(other) == self._urgency(trial) for other in waiting)
                # A search that is cut short starts afresh, so a few long turns beat many short ones.
                seconds = max(clock.left / min(rivals / executor.workers + 1, 4), 1.0)
                # A first plan is worth more than any proof, so it may take what time it needs.
                seconds = seconds if trial.tries else math.inf
                running[executor.submit(minimise, self.program, self._request(trial), clock, seconds)] = trial
            if not running:
                break
            for future in executor.finished(running):
                self.archive.add(future.result(), shown=False)
                self._record(running.pop(future), future.result())
            done = sum(bool(trial.tries) + trial.proven for trial in self.trials)
            self.archive.report(done / 2 / len(self.trials))
        self.archive.proven = all(trial.proven for trial in self.trials)

    def _urgency(self, trial: _Trial) -> _Urgency:
        if not trial.tries:
            return _Urgency.FIRST_ANCHOR if trial.anchor else _Urgency.FIRST_PLAN
        if trial.tries > 1 or trial.gap <= self.rough:
            return _Urgency.PROOF
        return _Urgency.ROUGH_ANCHOR if trial.anchor else _Urgency.ROUGH_PLAN

    def _request(self, trial: _Trial) -> Search:
        request = Search(trial.subproblem, list(self.plans), doubt=True, earlier=trial.outcome)
        if not trial.tries:
            return replace(request, sketch=True)
        return (
            request
            if self._urgency(trial) >= _Urgency.PROOF
            else replace(request, subproblem=replace(trial.subproblem, gap=self.rough))
        )

    def _record(self, trial: _Trial, outcome: Outcome) -> None:
        trial.outcome, trial.tries = outcome, trial.tries + 1
        if outcome.x is not None:
            self.plans.append(outcome.x)
            values = self.program.values(outcome.x)
            trial.gap = trial.subproblem.gap_at(values, outcome.bound)
        fully_asked = outcome.subproblem is None or outcome.subproblem.gap <= trial.subproblem.gap
        trial.proven = trial.gap <= trial.subproblem.gap or (outcome.proven and fully_asked)
        self._show()

    def _show(self) -> None:
        """Beside a plan for every level, further plans are shown only once they are as well proved."""
        anchors = [trial.gap for trial in self.trials if trial.anchor and math.isfinite(trial.gap)]
        worst = max([self.rough, *anchors])
        for trial in self.trials:
            x = None if trial.outcome is None else trial.outcome.x
            if x is not None and (trial.anchor or trial.gap <= worst):
                trial.shown = x
                # A better plan for the same sum takes this one's place, though it need not dominate it.
                self.others = [plan for plan in self.others if plan is not x]
        self.archive.plans = [
            *self.others,
            *(trial.shown for trial in self.trials if trial.shown is not None),
        ]


def _level_limits(program: Program, table: PayoffTable, caps: Floats) -> Iterator[Floats]:
    """The caps, with each combination of the stepped objectives' levels that the payoff table spans."""
    span, choices = table.span, []
    for objective, cap in enumerate(caps):
        levels = span.levels(program, objective) if objective in program.steps else np.zeros(0)
        choices.append([cap, *levels[levels < min(span.worst[objective], cap) - 1e-6]])
    return map(np.array, product(*choices))


def _blends(others: int) -> Iterator[Floats]:
    """Weights of the other objectives beside a first of 1: all equal, then on ever finer lattices."""
    if others > 1:
        yield np.ones(others)
    for parts in (2**power for power in count(1)):
        for blend in product(range(parts), repeat=others):
            if 0 < sum(blend) < parts and any(part % 2 for part in blend):
                yield np.array(blend) / (parts - sum(blend))

"""A front from weighted sums, for programs that a limit on an objective would make too slow.

A weighted sum can be solved in parts, and its bound holds for every other point too. It finds only the
corners of a front, so holes between them are filled within their neighbours' designs. A stepped objective
is taken level by level.
"""

import math
from collections.abc import Iterator
from concurrent.futures import Future
from dataclasses import dataclass, replace
from enum import IntEnum, auto
from itertools import count, islice, product

import numpy as np

from engine.arrays import Floats
from engine.methods.augmecon import augmented_weights
from engine.methods.harvest import Harvest
from engine.methods.lexicographic import held
from engine.methods.measures import efficient, widest_hole
from engine.methods.payoff import PayoffTable
from engine.solver.clock import Clock
from engine.solver.executor import Executor
from engine.solver.program import Goal, Outcome, Program, earlier_try, relative_gap
from engine.solver.search import SKETCH_GAP, Request, minimise

# A goal that the solver's precision keeps from being proved must not be tried for ever.
MOST_TRIES = 8


def suits_weighing(program: Program) -> bool:
    return program.is_huge or (program.is_large and bool(program.steps))


class _Urgency(IntEnum):
    """What to work on, most urgent first. A rough plan is one whose gap is wider than a sketch aims for."""

    FIRST_ANCHOR = auto()
    ROUGH_ANCHOR = auto()
    FIRST_PLAN = auto()
    ROUGH_PLAN = auto()
    PROOF = auto()
    FILLER = auto()


@dataclass(eq=False)
class _Trial:
    """An `anchor` is the best for the first objective alone, at one level of the stepped objectives.

    One that fills a hole has the `neighbours` on either side of it.
    """

    goal: Goal
    anchor: bool
    neighbours: tuple[Floats, ...] = ()
    outcome: Outcome | None = None
    gap: float = math.inf
    tries: int = 0
    proven: bool = False
    shown: Floats | None = None


class Weighing:
    """`size` is about the number of plans wanted along each objective."""

    def __init__(
        self, program: Program, table: PayoffTable, caps: Floats, size: int, gap: float, harvest: Harvest
    ) -> None:
        self.program, self.harvest, self.rough = program, harvest, max(gap, SKETCH_GAP)
        self.table, self.caps, self.size = table, caps, size
        self.plans, self.others = list(table.plans), list(harvest.plans)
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
        most_tries = 1 if sketch else MOST_TRIES
        while True:
            while len(running) < executor.workers and not clock.expired:
                self._add_filler()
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
                self.harvest.add(future.result(), shown=False)
                self._record(running.pop(future), future.result())
            done = sum(bool(trial.tries) + trial.proven for trial in self.trials)
            self.harvest.report(done / 2 / len(self.trials))
        self.harvest.proven = all(trial.proven for trial in self.trials)

    def _add_filler(self) -> None:
        """Once every sum has a plan, aims at the point between two plans that is farthest from any."""
        program, span = self.program, self.table.span
        fillers = [trial for trial in self.trials if trial.neighbours]
        unsolved = any(not trial.tries for trial in self.trials if not trial.neighbours)
        plans = [x for x in self.harvest.plans if program.allows(self.caps, program.values(x))]
        if program.steps or unsolved or len(plans) < 2 or len(fillers) >= 4 * self.size:
            return
        values = np.array([program.values(x) for x in plans])
        # A place is aimed at again only if the plan that was found for it has since been beaten.
        standing = {id(plans[place]) for place in efficient(values)} | {id(None)}
        aims = [trial.goal.limits[1:] for trial in fillers if id(trial.shown) in standing]
        if pair := widest_hole(values, aims, span.width, 0.7 / self.size):
            middle = values[list(pair)].mean(axis=0)
            limits = np.append(self.caps[0], np.minimum(held(middle), self.caps)[1:])
            goal = Goal(augmented_weights(span), limits, self.trials[0].goal.gap, of_first=True)
            self.trials.append(_Trial(goal, False, (plans[pair[0]], plans[pair[1]])))

    def _urgency(self, trial: _Trial) -> _Urgency:
        if not trial.tries:
            return _Urgency.FIRST_ANCHOR if trial.anchor else _Urgency.FIRST_PLAN
        if trial.neighbours:
            return _Urgency.FILLER
        if trial.tries > 1 or trial.gap <= self.rough:
            return _Urgency.PROOF
        return _Urgency.ROUGH_ANCHOR if trial.anchor and self.program.steps else _Urgency.ROUGH_PLAN

    def _request(self, trial: _Trial) -> Request:
        request = Request(trial.goal, list(self.plans), doubt=True, earlier=trial.outcome)
        if not trial.tries:
            return replace(request, sketch=True, designs=trial.neighbours)
        return (
            request
            if self._urgency(trial) >= _Urgency.PROOF
            else replace(request, goal=replace(trial.goal, gap=self.rough))
        )

    def _record(self, trial: _Trial, outcome: Outcome) -> None:
        trial.outcome, trial.tries = outcome, trial.tries + 1
        if outcome.x is not None:
            self.plans.append(outcome.x)
            values = self.program.values(outcome.x)
            trial.gap = trial.goal.gap_at(values, outcome.bound)
            if trial.neighbours:
                [least] = self.harvest.least_first(self.program, values[None])
                trial.gap = relative_gap(values[0], least)
        fully_asked = outcome.goal is None or outcome.goal.gap <= trial.goal.gap
        trial.proven = trial.gap <= trial.goal.gap or (outcome.proven and fully_asked)
        self._show()

    def _show(self) -> None:
        """Beside a plan for every level, further plans are shown only once they are as well proved."""
        anchors = [trial.gap for trial in self.trials if trial.anchor and math.isfinite(trial.gap)]
        worst = max(self.rough, *anchors, 0.0) if self.program.steps else math.inf
        for trial in self.trials:
            x = None if trial.outcome is None else trial.outcome.x
            if x is not None and (trial.anchor or trial.gap <= worst):
                trial.shown = x
                # A better plan for the same goal takes this one's place, though it need not dominate it.
                self.others = [plan for plan in self.others if plan is not x]
        self.harvest.plans = [
            *self.others,
            *(trial.shown for trial in self.trials if trial.shown is not None),
        ]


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

"""Optimises objectives in turn, each keeping what the earlier ones reached."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.solver.clock import Clock
from engine.solver.program import Goal, Outcome, Program
from engine.solver.search import Request, minimise

HOLD = 1e-8


def held(values: Floats) -> Floats:
    """Limits that keep these values, with just enough room for the solver's rounding."""
    return values + HOLD * np.abs(values)


@dataclass(frozen=True, eq=False)
class Ranking:
    """Objectives in order of priority, within limits. `earlier` is a previous try at the same ranking."""

    order: Sequence[int]
    limits: Floats
    gap: float
    sketch: bool = False
    earlier: "Ranked | None" = None


@dataclass(frozen=True, eq=False)
class Ranked:
    """One outcome per objective of a ranking, as far as it got."""

    stages: tuple[Outcome, ...]
    proven: bool

    @property
    def x(self) -> Floats | None:
        return self.stages[-1].x

    @property
    def is_infeasible(self) -> bool:
        return self.stages[0].is_infeasible


def rank(program: Program, ranking: Ranking, clock: Clock) -> Ranked:
    limits, stages = ranking.limits.copy(), []
    earlier = ranking.earlier
    plans = [] if earlier is None or earlier.x is None else [earlier.x]
    warm, bound = (None, -math.inf) if earlier is None else (earlier.stages[0].warm, earlier.stages[0].bound)
    for place, objective in enumerate(ranking.order):
        goal = Goal(np.eye(len(limits))[objective], limits.copy(), ranking.gap)
        request = Request(goal, plans, bound, warm, ranking.sketch, doubt=True)
        # With a plan in hand, each stage leaves time for those after it.
        last = place == len(ranking.order) - 1
        outcome = minimise(program, request, clock if last or not plans else clock.share(0.7))
        stages.append(outcome)
        if outcome.x is None:
            break
        limits[objective] = min(limits[objective], held(program.values(outcome.x))[objective])
        plans, warm, bound = [outcome.x], outcome.warm, -math.inf
    return Ranked(tuple(stages), all(stage.proven for stage in stages))
